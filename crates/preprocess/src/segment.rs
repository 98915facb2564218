//! The two queries of the preprocessor, and their output.

use conceptum_base::{SourceFile, Unit};

use crate::engine::{Preprocessor, State};
use crate::location::{LocationMap, Source};
use crate::preamble::preamble;
use crate::{Diagnostic, Token, built_in};

/// The tokens of the built-in prelude, the `-include` files and the main file's preamble.
///
/// It reads the main file only through the text of the preamble's directives, so no other edit there runs it again.
#[salsa::tracked(returns(ref))]
pub fn prefix(db: &dyn salsa::Database) -> Segment {
    let mut preprocessor = Preprocessor::new(db, None);
    preprocessor.run_prelude();
    preprocessor.run(Source::File(built_in::predefined(db)), 0);
    preprocessor.run(Source::Flags, 0);
    preprocessor.run(Source::MacroFlags, 0);
    for path in &Unit::get(db).options(db).forced_includes {
        preprocessor.run_forced_include(path);
    }
    preprocessor.run(Source::Preamble, 0);
    preprocessor.finish()
}

/// The tokens of the main file after its preamble, and of the headers that this part includes.
#[salsa::tracked(returns(ref))]
pub fn main(db: &dyn salsa::Database) -> Segment {
    let mut preprocessor = Preprocessor::new(db, Some(prefix(db)));
    preprocessor.run(Source::File(Unit::get(db).main(db)), preamble(db).end);
    Segment { state: State::default(), ..preprocessor.finish() }
}

/// One of the two runs of tokens that make up a unit: `prefix(db)` and then `main(db)`, each a `&Segment`.
#[derive(Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// The tokens, with no end marker.
    pub tokens: Vec<Token>,
    /// What went wrong, in order.
    pub diagnostics: Vec<Diagnostic>,
    /// The changes that `#pragma pack` makes, in order. One that is in force when a segment begins stands at token 0.
    pub packing: Vec<PackEvent>,
    /// The files that were read, each once and in order, without the built-in ones.
    pub files: Vec<SourceFile>,
    pub(crate) locations: LocationMap,
    pub(crate) state: State,
}

impl Segment {
    /// The greatest alignment, in bytes, that `#pragma pack` allows a member of a class defined at a token.
    pub fn packing_at(&self, token: usize) -> Option<u8> {
        let events = &self.packing[..self.packing.partition_point(|event| event.token as usize <= token)];
        events.last()?.alignment
    }
}

/// A change of the packing alignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PackEvent {
    /// The index of the first token that it applies to.
    pub token: u32,
    /// The greatest alignment of a member in bytes, or `None` for the natural one.
    pub alignment: Option<u8>,
}
