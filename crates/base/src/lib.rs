//! The inputs of a database, and the vocabulary that every stage shares: names, spans and limits.
//!
//! This crate is internal to conceptum and has no stable API.

mod compact;
mod limits;
mod name;

pub use compact::{from_index, index_of};
pub use limits::{Limit, Limits};
pub use name::Name;

/// The database as the stages that need no host see it. One database holds one translation unit.
pub type Db = dyn salsa::Database;
