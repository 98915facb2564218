//! `cargo xtask codegen`: the node kinds and typed nodes of the syntax tree, from its grammar.

use std::fmt::Write;
use std::fs;

use conceptum_preprocess::TokenKind;
use ungrammar::{Grammar, Rule};

use crate::{Result, root};

const GRAMMAR: &str = "crates/syntax/cpp.ungram";
const OUTPUT: &str = "crates/syntax/src/ast/generated.rs";

/// Writes the generated file.
pub(crate) fn run() -> Result<()> {
    Ok(fs::write(root().join(OUTPUT), generate()?)?)
}

fn generate() -> Result<String> {
    let grammar: Grammar = fs::read_to_string(root().join(GRAMMAR))?.parse()?;
    let (mut nodes, mut choices) = (String::new(), String::new());
    for node in grammar.iter().map(|node| &grammar[node]) {
        if let Some(variants) = variants(&grammar, &node.rule) {
            writeln!(choices, "    {} {{", node.name)?;
            for line in variants.chunks(5) {
                writeln!(choices, "        {},", line.join(", "))?;
            }
            writeln!(choices, "    }}")?;
        } else {
            let mut fields = Fields { grammar: &grammar, seen: Vec::new(), text: String::new() };
            fields.collect(&node.rule, None, false)?;
            let end = if fields.text.is_empty() { "" } else { "\n    " };
            writeln!(nodes, "    {} {{{}{end}}}", node.name, fields.text)?;
        }
    }
    let header = "//! Generated from `cpp.ungram` by `cargo xtask codegen`. Edit the grammar, not this file.";
    Ok(format!("{header}\n\nnodes! {{\n{nodes}}}\n\nchoices! {{\n{choices}}}\n"))
}

/// The alternatives of a rule that only chooses between nodes.
fn variants<'a>(grammar: &'a Grammar, rule: &Rule) -> Option<Vec<&'a str>> {
    let Rule::Alt(alternatives) = rule else { return None };
    let name = |rule: &Rule| if let Rule::Node(node) = rule { Some(grammar[*node].name.as_str()) } else { None };
    alternatives.iter().map(name).collect()
}

/// The accessors of one node: one for each node that its rule mentions, and one for each labelled token.
struct Fields<'a> {
    grammar: &'a Grammar,
    /// The types of the accessors so far. A later child of the same type is found by counting.
    seen: Vec<&'a str>,
    text: String,
}

impl Fields<'_> {
    fn collect(&mut self, rule: &Rule, label: Option<&str>, repeated: bool) -> Result<()> {
        match rule {
            Rule::Labeled { label, rule } => self.collect(rule, Some(label), repeated)?,
            Rule::Opt(rule) => self.collect(rule, label, repeated)?,
            Rule::Rep(rule) => self.collect(rule, label, true)?,
            Rule::Seq(rules) | Rule::Alt(rules) => {
                rules.iter().try_for_each(|rule| self.collect(rule, label, repeated))?
            }
            Rule::Token(token) => {
                let Some(label) = label else { return Ok(()) };
                let spelling = &self.grammar[*token].name;
                let kind = TokenKind::ALL.iter().find(|kind| kind.describe() == spelling);
                write!(self.text, "\n        {label}: token({:?}),", kind.ok_or(format!("no token is `{spelling}`"))?)?;
            }
            Rule::Node(node) => {
                let ty = self.grammar[*node].name.as_str();
                let name = label.map_or_else(|| snake_case(ty) + if repeated { "s" } else { "" }, str::to_owned);
                let earlier = self.seen.iter().filter(|seen| **seen == ty).count();
                self.seen.push(ty);
                let shape = if repeated { format!("many({ty})") } else { format!("nth({ty}, {earlier})") };
                write!(self.text, "\n        {name}: {shape},")?;
            }
        }
        Ok(())
    }
}

fn snake_case(name: &str) -> String {
    let mut result = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && !result.is_empty() {
            result.push('_');
        }
        result.push(letter.to_ascii_lowercase());
    }
    result
}

#[test]
fn the_committed_copy_is_current() {
    let committed = fs::read_to_string(root().join(OUTPUT)).unwrap().replace("\r\n", "\n");
    assert!(committed == generate().unwrap(), "{OUTPUT} is stale: run `cargo xtask codegen`");
}
