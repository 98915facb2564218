//! Translation phases 1 to 4: from files to preprocessed tokens.
//!
//! This crate is internal to conceptum and has no stable API.

mod diagnostic;
mod kind;
mod segment;
mod token;
mod traits;

pub use diagnostic::{Diagnostic, Problem};
pub use kind::TokenKind;
pub use segment::{PackEvent, Segment};
pub use token::{Location, Token, TokenFlags};
pub use traits::{BuiltinTemplate, TypeTrait, ValueTrait};
