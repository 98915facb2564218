//! `cargo xtask replay`. The work is done by an example of the library, so that this crate builds without the engine.

use std::path::PathBuf;

use xtask::{Result, programs, root};

/// Apply a fixture of edits to one session, and show which queries ran after each
#[derive(clap::Args)]
pub struct Arguments {
    /// The fixture [default: test_data/replay/edits.txt]
    fixture: Option<PathBuf>,
    /// List each query by name
    #[arg(long)]
    verbose: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let fixture = arguments.fixture.clone().unwrap_or_else(|| root().join("test_data/replay/edits.txt"));
    let mut command = programs::cargo(&["run", "--quiet", "--package", "conceptum", "--example", "replay", "--"]);
    command.arg(std::path::absolute(fixture)?).args(arguments.verbose.then_some("--verbose"));
    if command.status()?.success() { Ok(()) } else { Err("the replay failed".into()) }
}
