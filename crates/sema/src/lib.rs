//! The meaning of C++ source: the [`Host`](conceptum_ir::Host) that decides atoms.
//!
//! This crate is internal to conceptum and has no stable API.

pub mod code;
pub mod eval;
pub mod layout;
pub mod program;
