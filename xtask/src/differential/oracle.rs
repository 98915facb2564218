//! Asks the installed compilers.

use std::collections::{HashMap, HashSet};
use std::process::Command;
use std::time::Duration;

use regex_lite::Regex;
use xtask::{Result, programs};

use super::Answers;

pub struct Oracle {
    compilers: Vec<String>,
}

impl Oracle {
    pub fn new() -> Result<Oracle> {
        let compilers = programs::compilers();
        if compilers.is_empty() { Err("neither g++ nor clang++ is installed".into()) } else { Ok(Oracle { compilers }) }
    }

    /// Whether every compiler accepts the lines.
    pub fn accepts(&self, lines: &[String]) -> Result<bool> {
        let outputs = programs::parallel_map(&self.compilers, |compiler| errors(compiler, lines));
        Ok(outputs.into_iter().collect::<Result<Vec<_>>>()?.iter().all(String::is_empty))
    }

    /// The questions that all compilers answer alike, each once.
    pub fn agreed_answers(&self, head: &[String], mut questions: Vec<String>) -> Result<Answers> {
        let mut seen = HashSet::new();
        questions.retain(|question| seen.insert(question.clone()));
        let all = programs::parallel_map(&self.compilers, |compiler| answers(compiler, head, questions.clone()));
        let all = all.into_iter().collect::<Result<Vec<_>>>()?;
        let agreed = |question: String| {
            let value = *all[0].get(&question)?;
            all.iter().all(|answers| answers.get(&question) == Some(&value)).then_some((question, value))
        };
        Ok(questions.into_iter().filter_map(agreed).collect())
    }
}

/// The value of each question. Those that are hard errors are left out.
fn answers(compiler: &str, head: &[String], mut questions: Vec<String>) -> Result<HashMap<String, bool>> {
    let (is_false, line_number) = (Regex::new(r"error: .*Answer<false, (\d+)>")?, Regex::new(r"<stdin>:(\d+):")?);
    let numbers = |pattern: &Regex, text: &str| -> HashSet<usize> {
        pattern.captures_iter(text).filter_map(|found| found[1].parse().ok()).collect()
    };
    loop {
        // An undefined template reports `false` in one line, without the notes of an assertion.
        let mut lines = head.to_vec();
        lines.push("template <bool, int> struct Answer; template <int N> struct Answer<true, N> {};".into());
        let first_line = lines.len() + 1;
        lines.extend(questions.iter().enumerate().map(|(index, it)| format!("Answer<{it}, {index}> answer{index};")));
        let output = errors(compiler, &lines)?;
        let rest = output.lines().filter(|line| !line.contains("Answer<false")).collect::<Vec<_>>().join("\n");
        if !rest.contains("error: ") {
            let falses = numbers(&is_false, &output);
            return Ok(questions.into_iter().enumerate().map(|(index, it)| (it, !falses.contains(&index))).collect());
        }
        let (broken, asked, mut lines) = (numbers(&line_number, &rest), questions.len(), first_line..);
        questions.retain(|_| lines.next().is_some_and(|line| !broken.contains(&line)));
        if questions.len() == asked {
            return Err(format!("the declarations of this seed do not compile with {compiler}; take another").into());
        }
    }
}

/// The diagnostics, which are empty where the lines compile.
fn errors(compiler: &str, lines: &[String]) -> Result<String> {
    let mut command = Command::new(compiler);
    command.arg(if compiler.contains("clang") { "-ferror-limit=0" } else { "-fmax-errors=0" });
    command.args(["-std=c++20", "-fsyntax-only", "-w", "-x", "c++", "-"]).env("LC_ALL", "C");
    let done = programs::run(&mut command, &(lines.join("\n") + "\n"), Duration::from_secs(600))?;
    let done = done.ok_or_else(|| format!("{compiler} takes too long"))?;
    Ok(if done.code == Some(0) { String::new() } else { done.stderr })
}
