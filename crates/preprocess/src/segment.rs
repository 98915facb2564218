//! The output of the preprocessor.

use conceptum_base::SourceFile;

use crate::{Diagnostic, Token};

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
