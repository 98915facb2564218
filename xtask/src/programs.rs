//! Finds and runs conceptum and its peers.

use std::fs::File;
use std::io::{Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::Duration;

use wait_timeout::ChildExt;

use crate::{Result, root};

/// Builds the `conceptum` binary and returns its path, unless `$CONCEPTUM` names one.
pub fn conceptum(release: bool) -> Result<PathBuf> {
    if let Some(path) = std::env::var_os("CONCEPTUM").map(PathBuf::from) {
        return Ok(if path.components().count() > 1 { std::path::absolute(path)? } else { path });
    }
    let mut build = cargo(&["build", "--package", "conceptum-cli", "--message-format", "json-render-diagnostics"]);
    let output = build.args(release.then_some("--release")).stderr(Stdio::inherit()).output()?;
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
    let built = messages.flatten().filter_map(|message| Some(PathBuf::from(message["executable"].as_str()?))).last();
    built.filter(|_| output.status.success()).ok_or_else(|| "conceptum does not build".into())
}

/// A cargo command for this workspace.
pub fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.current_dir(root()).args(arguments);
    command
}

/// The newest installed version of a program, which Debian names `NAME-VERSION`, or else `NAME` itself.
pub fn installed(name: &str) -> Option<String> {
    let path = std::env::var_os("PATH")?;
    let files = std::env::split_paths(&path).filter_map(|directory| directory.read_dir().ok()).flatten().flatten();
    let versioned = |file: String| match file.strip_prefix(name)? {
        "" => Some((0, file)),
        suffix => Some((suffix.strip_prefix('-')?.parse::<u32>().ok()?, file)),
    };
    files.filter_map(|file| versioned(file.file_name().into_string().ok()?)).max().map(|(_, file)| file)
}

/// GCC and Clang, as far as they are installed.
pub fn compilers() -> Vec<String> {
    ["g++", "clang++"].into_iter().filter_map(installed).collect()
}

/// What a program did.
pub struct Finished {
    /// Its exit status; `None` if a signal ended it.
    pub code: Option<i32>,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
}

/// Runs a program with `input` on its standard input; `None` if it takes longer than `timeout`.
pub fn run(command: &mut Command, input: &str, timeout: Duration) -> Result<Option<Finished>> {
    // Files cannot fill up and block the program, as pipes can.
    let (mut stdin, stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?, tempfile::tempfile()?);
    stdin.write_all(input.as_bytes())?;
    stdin.rewind()?;
    command.stdin(stdin).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let mut child = command.spawn().map_err(|error| format!("cannot run {:?}: {error}", command.get_program()))?;
    let Some(status) = child.wait_timeout(timeout)? else {
        child.kill()?;
        child.wait()?;
        return Ok(None);
    };
    let read = |mut file: File| {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes)).map(|_| String::from_utf8_lossy(&bytes).into_owned())
    };
    Ok(Some(Finished { code: status.code(), stdout: read(stdout)?, stderr: read(stderr)? }))
}

/// Whether `conceptum` finds a standard library with these flags.
pub fn has_library(conceptum: &Path, flags: &[&str]) -> Result<bool> {
    let mut command = Command::new(conceptum);
    command.args(["check", "-", "--", "-std=c++20"]).args(flags);
    let probe = "#if !__has_include(<concepts>) || !__has_include(<stdlib.h>)\n#error\n#endif\n";
    Ok(run(&mut command, probe, Duration::from_secs(60))?.is_some_and(|done| done.code == Some(0)))
}

/// Applies `work` to each item on all cores, and keeps the order.
pub fn parallel_map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let mut results: Vec<Option<R>> = items.iter().map(|_| None).collect();
    let queue = Mutex::new(items.iter().zip(&mut results));
    let next = || queue.lock().ok()?.next();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| std::iter::from_fn(next).for_each(|(item, slot)| *slot = Some(work(item))));
        }
    });
    results.into_iter().flatten().collect()
}
