//! What the fuzz targets share.
//!
//! Under `cfg(fuzzing)` no file is read from disk, whatever an input includes. libfuzzer-sys aborts in its panic
//! hook, so a target also sees the panics that the library would catch.

use conceptum_base::{Limit, Options};

/// No installed headers, and limits that an input reaches within milliseconds.
pub fn options() -> Options {
    let mut options = Options::default();
    options.nostdinc = true;
    for (limit, value) in [
        (Limit::FileSize, 1 << 20),
        (Limit::IncludeDepth, 4),
        (Limit::MacroExpansion, 1 << 12),
        (Limit::InstantiationDepth, 48),
        (Limit::PackSize, 1 << 8),
        (Limit::ConstexprSteps, 1 << 14),
        (Limit::ConstexprDepth, 32),
        (Limit::ConstexprMemory, 1 << 12),
    ] {
        options.limits.set(limit, value);
    }
    options
}
