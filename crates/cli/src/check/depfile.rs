//! The files by which a build engine knows when to check again.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::output;

/// Writes a rule in the form that Make and Ninja read. Each dependency also gets an empty rule, so that Make goes on
/// once it is deleted.
pub fn write(path: &Path, stamp: &Path, dependencies: &[PathBuf]) -> Result<()> {
    let mut seen = HashSet::new();
    let names: Vec<String> = dependencies.iter().filter(|it| seen.insert(*it)).map(|it| escaped(it)).collect();
    let prerequisites: String = names.iter().map(|name| format!(" \\\n  {name}")).collect();
    let empty_rules: String = names.iter().map(|name| format!("{name}:\n")).collect();
    output::write_file(path, &format!("{}:{prerequisites}\n{empty_rules}", escaped(stamp)))
}

pub fn remove_stamp(path: &Path) -> Result<()> {
    match std::fs::remove_file(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(Error::unwritable(path, &error)),
        _ => Ok(()),
    }
}

fn escaped(path: &Path) -> String {
    path.to_string_lossy().replace('$', "$$").replace(' ', "\\ ").replace('#', "\\#")
}
