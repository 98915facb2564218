//! What a check or a request works with, away from the main loop.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use conceptum::{Snapshot, Span};
use gen_lsp_types::{Location, Position, Range, Uri};
use rustc_hash::FxHashMap;

use crate::client::Client;

/// One state of one document's translation unit.
pub(crate) struct Context {
    pub(crate) snapshot: Snapshot,
    pub(crate) path: PathBuf,
    /// The client's version of the document.
    pub(crate) version: i32,
    pub(crate) client: Arc<Client>,
    /// The open documents, by the URIs that the client spelled.
    pub(crate) uris: Arc<FxHashMap<PathBuf, Uri>>,
}

impl Context {
    /// The offset of a position in the document.
    pub(crate) fn offset(&self, position: Position) -> usize {
        self.client.encoding.offset(self.snapshot.text(&self.path), position)
    }

    pub(crate) fn range(&self, span: &Span) -> Range {
        let text = self.snapshot.text(&span.file);
        let position =
            |line: u32, offset| Position { line: line - 1, character: self.client.encoding.column(text, offset) };
        Range { start: position(span.start.line, span.bytes.start), end: position(span.end.line, span.bytes.end) }
    }

    /// `None` for what is built in, as no editor could open it.
    pub(crate) fn location(&self, span: &Span) -> Option<Location> {
        Some(Location { uri: self.uri(&span.file)?, range: self.range(span) })
    }

    pub(crate) fn uri(&self, path: &Path) -> Option<Uri> {
        self.uris.get(path).cloned().or_else(|| path.is_file().then(|| crate::uri::from_path(path)))
    }
}
