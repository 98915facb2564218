//! Declarations, bodies and scopes: syntax lowered on demand to position-free data with stable ids.
//!
//! This crate is internal to conceptum and has no stable API.

mod data;

pub use data::*;
