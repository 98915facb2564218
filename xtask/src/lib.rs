//! What the development commands share with the tests: marked cases, and running programs.

pub mod cases;
pub mod programs;

use std::path::Path;

/// The result of a development command.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The root of the repository.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate lies in the repository")
}
