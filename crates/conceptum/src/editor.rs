//! What the language server asks. It is hidden from the documentation, and no part of the crate's promises.

use std::path::Path;

use conceptum_base::Unit;
use conceptum_ide::Locator;
pub use conceptum_ide::editor::*;

use crate::{Cancelled, Session, Snapshot, Span};

#[doc(hidden)]
impl Snapshot {
    /// The decoded text of a file, which is empty if it has none.
    pub fn text(&self, path: &Path) -> &str {
        let read = || Unit::get(&self.db).known_file(&self.db, path).map(|file| file.text(&self.db));
        salsa::Cancelled::catch(std::panic::AssertUnwindSafe(read)).ok().flatten().unwrap_or_default()
    }

    /// The header name of the `#include` in the main file that first leads to `header`.
    pub fn inclusion(&self, header: &Path) -> Result<Option<Span>, Cancelled> {
        self.ask(|db| {
            let chain = conceptum_preprocess::include_chain(db, Unit::get(db).known_file(db, header)?);
            Some(Locator::new(db).span(*chain.last()?))
        })
    }

    /// See [`definitions`].
    pub fn definitions(&self, offset: usize) -> Result<Vec<Span>, Cancelled> {
        self.ask(|db| definitions(db, offset))
    }

    /// See [`references`].
    pub fn references(&self, offset: usize, with_declarations: bool) -> Result<Vec<Span>, Cancelled> {
        self.ask(|db| references(db, offset, with_declarations))
    }

    /// See [`hover`].
    pub fn hover(&self, offset: usize) -> Result<Option<Hover>, Cancelled> {
        self.ask(|db| hover(db, offset))
    }

    /// See [`concept_at`].
    pub fn concept_at(&self, offset: usize) -> Result<Option<Concept>, Cancelled> {
        self.ask(|db| concept_at(db, offset))
    }

    /// See [`related_concepts`].
    pub fn related_concepts(&self, key: &str, direction: Direction) -> Result<Vec<Concept>, Cancelled> {
        self.ask(|db| related_concepts(db, key, direction))
    }

    /// See [`symbols`].
    pub fn symbols(&self) -> Result<Vec<Symbol>, Cancelled> {
        self.ask(|db| symbols(db))
    }

    /// See [`completions`].
    pub fn completions(&self, offset: usize) -> Result<Option<Completions>, Cancelled> {
        self.ask(|db| completions(db, offset))
    }
}

#[doc(hidden)]
impl Session {
    /// The bytes of its interned values and memos, without what they hold on the heap. No edit reclaims any of them.
    /// Like a change, this cancels the work of all snapshots.
    pub fn footprint(&mut self) -> usize {
        let usage = <dyn salsa::Database>::memory_usage(&mut self.db);
        usage.structs.iter().chain(usage.queries.values()).map(|it| it.size_of_fields() + it.size_of_metadata()).sum()
    }
}
