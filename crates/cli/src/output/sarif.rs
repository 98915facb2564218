//! Diagnostics as a log in the Static Analysis Results Interchange Format, version 2.1.0.

use std::path::Path;

use conceptum::{Code, Diagnostic, Fix, Note, Span};
use serde_json::{Value, json};

use super::relative;

pub fn log(results: Vec<Value>) -> Value {
    let rule = |code: &Code| {
        json!({
            "id": code.name(),
            "shortDescription": {"text": code.summary()},
            "defaultConfiguration": {"level": code.severity().name()},
        })
    };
    let rules: Value = Code::ALL.iter().map(rule).collect();
    json!({
        "$schema": "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "conceptum", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

pub fn result(diagnostic: &Diagnostic) -> Value {
    let related = |(id, note): (usize, &Note)| {
        let mut related = note.span.as_ref().map_or_else(|| json!({}), location);
        related["id"] = id.into();
        related["message"] = message(&note.message);
        related
    };
    let mut place = location(&diagnostic.span);
    diagnostic.label.iter().for_each(|label| place["message"] = message(label));
    json!({
        "ruleId": diagnostic.code.name(),
        "level": diagnostic.severity.name(),
        "message": message(&diagnostic.message),
        "locations": [place],
        "relatedLocations": diagnostic.notes.iter().enumerate().map(related).collect::<Value>(),
        "fixes": diagnostic.fixes.iter().map(fix).collect::<Value>(),
    })
}

fn fix(fix: &Fix) -> Value {
    let place = &location(&fix.span)["physicalLocation"];
    let replacement = json!({"deletedRegion": place["region"], "insertedContent": {"text": fix.replacement}});
    json!({
        "description": message(&fix.message),
        "artifactChanges": [{"artifactLocation": place["artifactLocation"], "replacements": [replacement]}],
    })
}

/// Braces would mark placeholders in a message string, so they are doubled.
fn message(text: &str) -> Value {
    json!({"text": text.replace('{', "{{").replace('}', "}}")})
}

fn location(span: &Span) -> Value {
    let (start, end) = (span.start, span.end);
    json!({"physicalLocation": {
        "artifactLocation": {"uri": uri(relative(&span.file))},
        "region": {"startLine": start.line, "startColumn": start.column, "endLine": end.line, "endColumn": end.column},
    }})
}

fn uri(path: &Path) -> String {
    let text = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let encode = |byte: u8| match byte {
        b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'/' | b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = text.bytes().map(encode).collect();
    if path.is_absolute() { format!("file:///{}", encoded.trim_start_matches('/')) } else { encoded }
}
