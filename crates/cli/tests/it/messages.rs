//! The messages that the documentation shows, and those for mistakes with the real standard library.

use std::process::Command;

use conceptum::Code;
use expect_test::expect_file;
use serde_json::Value;
use xtask::{programs, root};

use crate::{BINARY, Project, finish, skip};

/// The text of the first fenced block of this language.
fn block<'a>(text: &'a str, language: &str) -> &'a str {
    text.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
}

#[test]
fn each_code_has_an_example_that_gives_its_message() {
    let page = std::fs::read_to_string(root().join("docs/diagnostics.md")).unwrap();
    for code in Code::ALL {
        let section =
            page.split_once(&format!("### `{}`\n", code.name())).unwrap_or_else(|| panic!("{code:?} has no section")).1;
        let (output, message) =
            (Project::new(&[]).pipe("check - -- -nostdinc", block(section, "cpp")).stdout, block(section, "text"));
        assert!(output.starts_with(message) && message.contains(&format!("[{}]", code.name())), "{output}");
    }
}

#[test]
fn the_readme_shows_a_real_message() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let output =
        finish(Command::new(BINARY).current_dir(root()).args(["check", "examples/shapes.cpp", "--", "-DMISTAKE"]), "");
    assert!(readme.contains(output.stdout.split_once("\n\n").unwrap().0), "{}", output.stdout);
}

/// Only the leading sentences are compared, since the way to them differs from library to library.
#[test]
fn typical_mistakes_name_the_same_cause_with_each_library() {
    for flags in [&[][..], &["-stdlib=libc++"]] {
        if !programs::has_library(BINARY.as_ref(), flags).unwrap() {
            skip(&format!("the messages for the library of the flags {flags:?}"));
            continue;
        }
        let arguments = ["check", "test_data/messages/mistakes.cpp", "--format", "json", "--"];
        let output = finish(Command::new(BINARY).current_dir(root()).args(arguments).args(flags), "").stdout;
        let line = |text| {
            let diagnostic: Value = serde_json::from_str(text).unwrap();
            format!("{}: {}\n", diagnostic["line"], diagnostic["message"].as_str().unwrap())
        };
        expect_file![root().join("test_data/messages/mistakes.txt")]
            .assert_eq(&output.lines().map(line).collect::<String>());
    }
}

/// The libraries spell these requirements in different ways, so only what both sentences must hold is compared.
#[test]
fn a_cause_is_found_behind_a_trait_and_behind_a_stored_argument() {
    let source = r#"#include <ranges>
        struct Counter { using difference_type = unsigned; Counter& operator++(); void operator++(int); };
        static_assert(std::weakly_incrementable<Counter>);
        auto first_few(int (&numbers)[4]) { return numbers | std::views::take("three"); }"#;
    for flags in [&[][..], &["-stdlib=libc++"]] {
        if !programs::has_library(BINARY.as_ref(), flags).unwrap() {
            skip(&format!("the causes for the library of the flags {flags:?}"));
            continue;
        }
        let output = finish(Command::new(BINARY).args(["check", "-", "--"]).args(flags), source).stdout;
        let leads: Vec<_> = output.lines().filter(|line| line.starts_with("error")).collect();
        let [signed, count] = leads[..] else { panic!("{output}") };
        assert!(signed.contains("is_signed_v<unsigned int>") || signed.contains("is not signed"), "{signed}");
        assert!(count.contains("`const char*") && count.ends_with("does not convert to `long`"), "{count}");
    }
}
