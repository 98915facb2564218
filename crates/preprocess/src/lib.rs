//! Translation phases 1 to 4: from files to preprocessed tokens.
//!
//! This crate is internal to conceptum and has no stable API.

mod traits;

pub use traits::{BuiltinTemplate, TypeTrait, ValueTrait};
