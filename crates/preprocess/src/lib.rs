//! Translation phases 2 to 4: from files to preprocessed tokens.
//!
//! A unit is two queries. [`prefix`] covers the built-in prelude, the `-include` files and the leading includes of the
//! main file; [`main`] covers the rest. An edit below the includes runs only the second.
//!
//! This crate is internal to conceptum and has no stable API.

mod built_in;
mod diagnostic;
mod engine;
mod features;
mod kind;
mod lexer;
mod location;
mod preamble;
mod search;
mod segment;
mod symbols;
mod token;
mod toolchain;
mod traits;

pub use diagnostic::{Diagnostic, Problem};
pub use kind::TokenKind;
pub use location::{Location, include_chain};
pub use preamble::pin_preamble;
pub use segment::{PackEvent, Segment, main, prefix};
pub use token::{Token, TokenFlags, render};
pub use traits::{BuiltinTemplate, TypeTrait, ValueTrait};
