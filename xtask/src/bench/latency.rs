//! The time from an edit to its diagnostics, in `conceptum lsp` and in clangd.
//!
//! Each edit adds a line at the top of one of 100 modules and negates that module's assertion. The clock stops when
//! the diagnostics of that version arrive, and they must be right.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use serde_json::json;
use xtask::{Result, programs};

use super::client::Client;
use super::{Family, median};

const MODULES: usize = 100;
const EDITS: usize = 5;

pub fn run(conceptum: &Path) -> Result<()> {
    let clangd = programs::installed("clangd").map(|clangd| {
        median_latency(Command::new(clangd).args(["--background-index=false", "--clang-tidy=false", "--log=error"]))
    });
    let theirs = clangd.transpose()?.inspect(|seconds| println!("edit to diagnostics: clangd {:.1} ms", seconds * 1e3));
    let ours = median_latency(Command::new(conceptum).arg("lsp"))?;
    let ratio = theirs.map(|theirs| format!("; ratio {:.3}", ours / theirs)).unwrap_or_default();
    println!("edit to diagnostics: conceptum {:.1} ms{ratio}", ours * 1e3);
    Ok(())
}

fn median_latency(server: &mut Command) -> Result<f64> {
    let directory = tempfile::tempdir()?;
    let (root, mut text) = (directory.path().canonicalize()?, Family::Project.generate(MODULES));
    std::fs::write(root.join("main.cpp"), &text)?;
    std::fs::write(root.join("compile_flags.txt"), "-std=c++20\n")?;
    let root = format!("file://{}", root.display());
    let (mut client, uri) = (Client::start(server)?, format!("{root}/main.cpp"));

    let capabilities = json!({"textDocument": {"publishDiagnostics": {"versionSupport": true}}});
    let params = json!({"processId": null, "rootUri": root, "capabilities": capabilities});
    client.send(json!({"id": 1, "method": "initialize", "params": params}))?;
    client.wait_for(|message| message["id"] == 1 && message["method"].is_null())?;
    client.send(json!({"method": "initialized", "params": {}}))?;
    let document = json!({"uri": uri, "languageId": "cpp", "version": 0, "text": text});
    client.send(json!({"method": "textDocument/didOpen", "params": {"textDocument": document}}))?;
    client.expect_errors(&uri, 0, &text)?;

    let mut times = Vec::new();
    for version in 1..=EDITS {
        let opening = format!("namespace m{} {{\n", version * 13 % MODULES);
        let (before, after) = text.split_once(&opening).ok_or("a module is missing")?;
        text =
            format!("{before}{opening}struct Added;\n{}", after.replacen("(Weighted<Item>)", "(!Weighted<Item>)", 1));
        let document = json!({"uri": uri, "version": version});
        let params = json!({"textDocument": document, "contentChanges": [{"text": text}], "wantDiagnostics": true});
        let began = Instant::now();
        client.send(json!({"method": "textDocument/didChange", "params": params}))?;
        client.expect_errors(&uri, version, &text)?;
        times.push(began.elapsed().as_secs_f64());
    }
    Ok(median(times))
}

impl Client {
    /// Waits for the diagnostics of a version, whose errors must stand on the negated assertions of `text`.
    fn expect_errors(&mut self, uri: &str, version: usize, text: &str) -> Result<()> {
        let message = self.wait_for(|message| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && message["params"]["version"] == version
        })?;
        let errors = message["params"]["diagnostics"].as_array().into_iter().flatten().filter(|it| it["severity"] == 1);
        let found: BTreeSet<u64> = errors.filter_map(|error| error["range"]["start"]["line"].as_u64()).collect();
        let negated = (0..).zip(text.lines()).filter(|(_, line)| line.contains("(!Weighted")).map(|(line, _)| line);
        if found == negated.collect() { Ok(()) } else { Err(format!("wrong diagnostics for version {version}").into()) }
    }
}
