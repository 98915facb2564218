//! A file gives the same result however it was saved and named.

use crate::Project;

const SOURCE: &str = "// Größe\n#define LIMIT \\\n  4\nconst char* unit = \"°\";\n\
    template <class T> concept Small = sizeof(T) <= LIMIT;\nstatic_assert(Small<long>);\n";

fn report(name: &str, bytes: &[u8]) -> String {
    let project = Project::new(&[]);
    std::fs::write(project.path().join(name), bytes).unwrap();
    let mut command = std::process::Command::new(crate::BINARY);
    let done = crate::finish(command.current_dir(project.path()).args(["check", "--format", "json", name]), "");
    assert_eq!((done.code, done.stderr.as_str()), (Some(1), ""));
    done.stdout.replace(name, "FILE")
}

#[test]
fn encodings_line_ends_and_names_change_nothing() {
    let clean = report("a.cpp", SOURCE.as_bytes());
    assert!(clean.contains("static-assert") && clean.lines().count() == 1, "{clean}");
    let marked = format!("\u{feff}{SOURCE}");
    let forms: [Vec<u8>; 8] = [
        marked.clone().into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        SOURCE.chars().map(|latin1| latin1 as u8).collect(),
        SOURCE.replace('\n', "\r\n").into(),
        SOURCE.replace('\n', "\r").into(),
        SOURCE.replacen('\n', "\r\n", 2).into(),
        SOURCE.trim_end().into(),
    ];
    for form in forms {
        assert_eq!(report("a.cpp", &form), clean, "{form:?}");
    }
    for name in ["with space.cpp", "概念.cc", "no-extension", "a.txt"] {
        assert_eq!(report(name, SOURCE.as_bytes()), clean, "{name}");
    }
    assert_eq!(Project::new(&[]).pipe("check --format json -", SOURCE).stdout.replace("<stdin>", "FILE"), clean);
}

#[test]
fn a_character_from_a_word_processor_is_named() {
    let output = report("a.cpp", "int\u{a0}größe = 1;\nconst char* s = \u{201c}a\u{201d};\n".as_bytes()).to_lowercase();
    assert!(output.contains("no-break space") && output.contains("u+201c"), "{output}");
}
