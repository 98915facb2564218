//! What the language server asks. It is hidden from the documentation, and no part of the crate's promises.

use std::path::Path;

use conceptum_base::Unit;
use conceptum_ide::Locator;

use crate::{Cancelled, Snapshot, Span};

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
}
