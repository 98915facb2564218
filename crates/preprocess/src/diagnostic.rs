//! What the preprocessor reports, as data.

use std::path::PathBuf;

use conceptum_base::{FileError, Limit};

use crate::Location;

/// A problem and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// The token at fault.
    pub location: Location,
    /// What is wrong.
    pub problem: Problem,
}

/// What the preprocessor can find wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// No directory holds a header.
    MissingHeader {
        /// The name between the delimiters.
        name: String,
        /// The directories that were tried, in order.
        searched: Vec<PathBuf>,
    },
    /// A file exists but has no text.
    Unreadable(PathBuf, FileError),
    /// A limit was passed.
    Limit(Limit),
    /// `#error`, with its text.
    ErrorDirective(String),
    /// `#warning`, with its text.
    WarningDirective(String),
}
