//! Four-byte handles for interned values that are never reclaimed.
//!
//! A salsa id is an index and a generation. With `revisions = usize::MAX` the generation stays zero, so the index
//! alone names the value.

use salsa::plumbing::{AsId, FromId};

/// The index of an interned value that is never reclaimed.
#[inline]
pub fn index_of(interned: impl AsId) -> u32 {
    interned.as_id().index()
}

/// The inverse of [`index_of`].
#[inline]
pub fn from_index<T: FromId>(index: u32) -> T {
    T::from_id(salsa::Id::from_index(index))
}
