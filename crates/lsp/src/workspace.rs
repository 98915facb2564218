//! The open documents, kept in step with the editor and the disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::{DidChangeTextDocumentParams, TextDocumentContentChangeEvent as Change, TextDocumentItem, Uri};
use rustc_hash::FxHashMap;

use crate::client::Client;
use crate::context::Context;
use crate::document::{Buffer, Buffers, Document};
use crate::flags::{Databases, Stamp};
use crate::uri;

/// Each open document is the main file of a unit, and an unsaved header to all the others.
#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) client: Arc<Client>,
    pub(crate) buffers: Buffers,
    pub(crate) documents: FxHashMap<PathBuf, Document>,
    pub(crate) uris: Arc<FxHashMap<PathBuf, Uri>>,
    pub(crate) databases: Databases,
    serial: u64,
}

impl Workspace {
    pub(crate) fn open(&mut self, item: TextDocumentItem) -> Result<(), String> {
        let (path, settings) = (uri::to_path(&item.uri), &self.client.settings);
        let stamp = Stamp::of(&path, settings);
        let options = self.databases.options(&path, stamp.as_ref(), settings).unwrap_or_default();
        let document = Document::new(&path, options, stamp).map_err(|error| error.to_string())?;
        let serial = self.next_serial();
        self.documents.insert(path.clone(), document);
        self.buffers.insert(path.clone(), Buffer { text: item.text, version: item.version, serial });
        Arc::make_mut(&mut self.uris).insert(path, item.uri);
        // It may be a header that some unit has missed so far.
        self.update(|_| true);
        Ok(())
    }

    pub(crate) fn change(&mut self, params: DidChangeTextDocumentParams) -> Result<(), String> {
        let (uri, serial) = (params.text_document.text_document_identifier.uri, self.next_serial());
        let path = uri::to_path(&uri);
        let buffer = self.buffers.get_mut(&path).ok_or_else(|| format!("`{uri}` is not open"))?;
        for change in params.content_changes {
            match change {
                Change::TextDocumentContentChangeWholeDocument(whole) => buffer.text = whole.text,
                Change::TextDocumentContentChangePartial(part) => {
                    let range = self.client.encoding.offsets(&buffer.text, part.range);
                    buffer.text.replace_range(range, &part.text);
                }
            }
        }
        (buffer.version, buffer.serial) = (params.text_document.version, serial);
        self.update(|document| document.may_read(&path));
        Ok(())
    }

    pub(crate) fn close(&mut self, uri: &Uri) {
        let path = uri::to_path(uri);
        self.buffers.remove(&path);
        Arc::make_mut(&mut self.uris).remove(&path);
        if let Some(mut document) = self.documents.remove(&path) {
            // The change cancels its work.
            document.session.remove_file(&path);
        }
        self.update(|document| document.may_read(&path));
    }

    /// Reads again what these files hold on disk, unless they are open.
    pub(crate) fn reload_files(&mut self, uris: impl Iterator<Item = Uri>) {
        for path in uris.map(|uri| uri::to_path(&uri)).filter(|path| !self.buffers.contains_key(path)) {
            self.documents.values_mut().for_each(|document| document.session.reload_file(&path));
        }
        self.update(|_| true);
        self.reload_flags();
    }

    /// Reads again all that a document takes from disk, for the sake of clients that watch no files.
    pub(crate) fn saved(&mut self, uri: &Uri) {
        if let Some(document) = self.documents.get_mut(&uri::to_path(uri)) {
            document.session.reload();
            document.update(&self.buffers);
        }
        self.reload_flags();
    }

    /// Reads the flags of each document whose database has changed. One that is half written changes nothing.
    pub(crate) fn reload_flags(&mut self) {
        let settings = &self.client.settings;
        for (path, document) in &mut self.documents {
            let stamp = Stamp::of(path, settings);
            if stamp != document.stamp {
                if let Some(options) = self.databases.options(path, stamp.as_ref(), settings) {
                    document.session.set_options(options);
                    document.update(&self.buffers);
                }
                document.stamp = stamp;
            }
        }
    }

    /// An open document, and its present state for another thread.
    pub(crate) fn context(&self, path: &Path) -> Option<(&Document, Context)> {
        let document = self.documents.get(path)?;
        let (snapshot, client, uris) = (document.session.snapshot(), self.client.clone(), self.uris.clone());
        Some((document, Context { snapshot, path: path.to_owned(), version: self.buffers[path].version, client, uris }))
    }

    pub(crate) fn next_serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }

    fn update(&mut self, is_affected: impl Fn(&Document) -> bool) {
        let affected = self.documents.values_mut().filter(|document| is_affected(document));
        affected.for_each(|document| document.update(&self.buffers));
    }
}
