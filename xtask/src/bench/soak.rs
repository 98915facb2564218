//! Long sessions with the language server: it must answer after every keystroke, and its memory must stay bounded.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use xtask::Result;

use super::client::Client;
use super::{Family, median};

const EARLY_EDITS: usize = 20;
const EDITS: usize = 2000;
/// The greatest ratio of the memory after any number of edits to that after [`EARLY_EDITS`].
const TOLERATED_GROWTH: f64 = 1.5;
/// A keystroke that takes longer counts as a hang.
const PATIENCE: Duration = Duration::from_secs(60);

pub fn run(conceptum: &Path, files: &[PathBuf], modules: usize) -> Result<()> {
    for file in files {
        type_in(conceptum, file).map_err(|error| format!("{}: {error}", file.display()))?;
    }
    if files.is_empty() { watch_memory(conceptum, modules) } else { Ok(()) }
}

/// Types a file from nothing, with the requests that an editor makes on the way.
fn type_in(conceptum: &Path, file: &Path) -> Result<()> {
    let (text, mut editor) = (std::fs::read_to_string(file)?, Editor::open(conceptum, "")?);
    let (mut line, mut column, mut times) = (0, 0, Vec::new());
    for character in text.chars() {
        let (at, began) = (json!({"line": line, "character": column}), Instant::now());
        let place = |error| format!("line {}, column {}: {error}", line + 1, column + 1);
        editor.edit(json!({"range": {"start": at, "end": at}, "text": character})).map_err(place)?;
        times.push(began.elapsed().as_secs_f64());
        let next = if character == '\n' { (line + 1, 0) } else { (line, column + character.len_utf16()) };
        let after = json!({"line": next.0, "character": next.1});
        let range = json!({"start": {"line": 0, "character": 0}, "end": after});
        let rare = ["documentSymbol", "inlayHint", "references"].into_iter().filter(|_| matches!(character, '(' | ';'));
        for method in ["completion", "hover", "definition"].into_iter().chain(rare) {
            let position = if method == "completion" { &after } else { &at };
            let context = json!({"includeDeclaration": true, "triggerKind": 1});
            editor.request(method, json!({"position": position, "range": range, "context": context})).map_err(place)?;
        }
        (line, column) = next;
    }
    let (count, slowest) = (times.len(), times.iter().copied().fold(0.0, f64::max) * 1e3);
    let (name, typical) = (file.file_name().unwrap_or_default().display(), median(times) * 1e3);
    println!("{name}: {count} keystrokes; to diagnostics: median {typical:.1} ms, slowest {slowest:.0} ms");
    Ok(())
}

/// Each edit renames a class, so that all that was computed about the old one is garbage.
fn watch_memory(conceptum: &Path, size: usize) -> Result<()> {
    let original = Family::Project.generate(size);
    let mut modules: Vec<String> = original.split_inclusive("\nnamespace m").map(str::to_owned).collect();
    let (pristine, mut editor) = (modules.clone(), Editor::open(conceptum, &original)?);
    let (mut memory, mut times) = (Vec::new(), Vec::new());
    for edit in 1..=EDITS {
        let module = modules.len() - 1 - edit * 13 % size;
        modules[module] = pristine[module].replace("Item", &format!("Item{edit}"));
        let began = Instant::now();
        if editor.edit(json!({"text": modules.concat()}))? > 0 {
            return Err(format!("diagnostics in a valid file after edit {edit}").into());
        }
        times.push(began.elapsed().as_secs_f64());
        memory.push(editor.resident_mebibytes()?);
    }
    let (early, last, peak) = (memory[EARLY_EDITS - 1], memory[EDITS - 1], memory.iter().copied().fold(0.0, f64::max));
    println!("memory: {early:.0} MiB after {EARLY_EDITS} edits, {last:.0} MiB after {EDITS}, at most {peak:.0} MiB");
    let (slowest, typical) = (times.iter().copied().fold(0.0, f64::max), median(times.clone()));
    let slow = times.iter().filter(|&&time| time > 5.0 * typical).count();
    println!(
        "edits: median {:.1} ms, slowest {:.0} ms; {slow} took over five times the median",
        typical * 1e3,
        slowest * 1e3
    );
    if peak <= early * TOLERATED_GROWTH { Ok(()) } else { Err("memory grows too much".into()) }
}

/// A server with one open document.
struct Editor {
    client: Client,
    uri: String,
    version: usize,
    /// Tells the watchdog of progress.
    progress: mpsc::Sender<usize>,
    _directory: tempfile::TempDir,
}

impl Editor {
    fn open(conceptum: &Path, text: &str) -> Result<Editor> {
        let (directory, mut client) = (tempfile::tempdir()?, Client::start(Command::new(conceptum).arg("lsp"))?);
        let (uri, (progress, watched)) = (format!("file://{}/main.cpp", directory.path().display()), mpsc::channel());
        std::thread::spawn(move || {
            let mut version = 0;
            loop {
                match watched.recv_timeout(PATIENCE) {
                    Ok(latest) => version = latest,
                    Err(RecvTimeoutError::Disconnected) => return,
                    Err(RecvTimeoutError::Timeout) => break,
                }
            }
            // The server ends with its input.
            eprintln!("the server hangs at edit {version}");
            std::process::exit(1);
        });
        client.send(json!({"id": 0, "method": "initialize", "params": {"capabilities": {}}}))?;
        let document = json!({"uri": uri, "languageId": "cpp", "version": 0, "text": text});
        client.send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}))?;
        client.wait_for(|message| message["params"]["version"] == 0)?;
        Ok(Editor { client, uri, version: 0, progress, _directory: directory })
    }

    /// Makes a change, and returns the number of its diagnostics.
    fn edit(&mut self, change: Value) -> Result<usize> {
        self.version += 1;
        self.progress.send(self.version)?;
        let params = json!({"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]});
        self.client.send(json!({"method": "textDocument/didChange", "params": params}))?;
        let published = self.client.wait_for(|message| message["params"]["version"] == self.version)?;
        let diagnostics = &published["params"]["diagnostics"];
        if diagnostics.to_string().contains("has an internal error") {
            return Err(diagnostics.to_string().into());
        }
        Ok(diagnostics.as_array().map_or(0, Vec::len))
    }

    fn request(&mut self, method: &str, mut params: Value) -> Result<()> {
        params["textDocument"] = json!({"uri": self.uri});
        self.client.send(json!({"id": method, "method": format!("textDocument/{method}"), "params": params}))?;
        let reply = self.client.wait_for(|message| message["id"] == method)?;
        let has_failed = !reply["error"].is_null() || reply.to_string().contains("has an internal error");
        if has_failed { Err(reply.to_string().into()) } else { Ok(()) }
    }

    fn resident_mebibytes(&self) -> Result<f64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.client.server.id()))?;
        let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.split_whitespace().next());
        Ok(kibibytes.ok_or("the server has ended")?.parse::<f64>()? / 1024.0)
    }
}
