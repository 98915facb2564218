//! The output and the exit status of `check`.

use std::process::{Command, Stdio};

use expect_test::expect;
use serde_json::Value;

use crate::{BINARY, Project, finish};

const UNSATISFIED: &str =
    "template <class T> concept Small = sizeof(T) < 4;\ntemplate <Small T> struct Box {};\n/* é */ Box<long> box;\n";

#[test]
fn the_example_of_the_readme_passes_until_it_has_its_mistake() {
    let check = |flag| {
        finish(Command::new(BINARY).current_dir(xtask::root()).args(["check", "examples/shapes.cpp", "--", flag]), "")
    };
    assert_eq!((check("-nostdinc").code, check("-DMISTAKE").code), (Some(0), Some(1)));
}

#[test]
fn each_format() {
    let project = Project::new(&[("a.cpp", UNSATISFIED)]);
    expect![[r#"
        error[unsatisfied]: `sizeof(T) < 4` is false with T = long: it is `8 < 4`
         --> a.cpp:3:9
          |
        3 | /* é */ Box<long> box;
          |         ^^^^^^^^^ the constraints of `Box<long>` are not satisfied
          |
        note: it is required here
         --> a.cpp:1:36
          |
        1 | template <class T> concept Small = sizeof(T) < 4;
          |                                    ^^^^^^^^^^^^^
        note: so `Small<long>` is not satisfied

        1 file: 1 error, 0 warnings; 0 questions decided, 0 undecided
    "#]]
    .assert_eq(&project.run("check a.cpp").stdout);
    expect![[r#"
        {"severity":"error","code":"unsatisfied","message":"`sizeof(T) < 4` is false with T = long: it is `8 < 4`","file":"a.cpp","line":3,"column":9,"end_line":3,"end_column":18,"notes":[{"message":"it is required here","file":"a.cpp","line":1,"column":36,"end_line":1,"end_column":49},{"message":"so `Small<long>` is not satisfied"}],"label":"the constraints of `Box<long>` are not satisfied"}
    "#]].assert_eq(&project.run("check --format json a.cpp").stdout);
    let log: Value = serde_json::from_str(&project.pipe("check --format sarif -", UNSATISFIED).stdout).unwrap();
    let result = &log["runs"][0]["results"][0];
    assert_eq!((&log["version"], &result["ruleId"]), (&"2.1.0".into(), &"unsatisfied".into()));
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "%3Cstdin%3E");
}

#[test]
fn the_exit_status_follows_what_is_allowed_and_denied() {
    let project = Project::new(&[("error.cpp", UNSATISFIED), ("warning.cpp", "#warning careful")]);
    for (arguments, code) in [
        ("check error.cpp", 1),
        ("check error.cpp --allow unsatisfied", 0),
        ("check warning.cpp", 0),
        ("check warning.cpp --deny-warnings", 1),
        ("check warning.cpp --deny-warnings --allow undecided,warning-directive", 0),
        ("check warning.cpp --allow no-such-code", 2),
        ("check warning.cpp missing.cpp", 2),
        ("check warning.cpp -- -fmax-file-size=4", 1),
        ("--version", 0),
        ("completions bash", 0),
    ] {
        assert_eq!(project.run(arguments).code, Some(code), "{arguments}");
    }
}

#[test]
fn a_wrong_input_gets_a_message() {
    let project =
        Project::new(&[("a.o", "\x7fELF\x02\x01\0\0"), ("src/a.cpp", ""), ("bad/compile_commands.json", "[{")]);
    let calls =
        ["check", "check src", "check a.o", "check gone.cpp", "check -p src", "check -p bad", "check - -- -std=c++9"];
    let message = |arguments| {
        let done = project.run(arguments);
        assert_eq!((done.code, done.stdout.as_str()), (Some(2), ""), "{arguments}");
        done.stderr
    };
    expect![[r#"
        conceptum: error: name a file to check, or a build directory with -p
        conceptum: error: `src` is a directory; name files, or a build directory with -p
        conceptum: error: cannot read `a.o`: it is a binary file, not source text
        conceptum: error: cannot read `gone.cpp`: no such file
        conceptum: error: `src` holds no compile_commands.json; CMake writes one with -DCMAKE_EXPORT_COMPILE_COMMANDS=ON
        conceptum: error: `bad/compile_commands.json` is not a valid compilation database: EOF while parsing an object at line 1 column 2
        conceptum: error: `-std=c++9` is not valid: the flag takes c++20, c++23 or c++26, or one of them with gnu++
    "#]].assert_eq(&calls.map(message).concat());
}

#[test]
fn control_characters_do_not_reach_the_output() {
    for format in ["human", "json", "sarif"] {
        let source = "static_assert(false, \"\u{1b}[2J\u{9b}\u{7}\"); // \u{1b}]0;title\u{7}\u{9d}\n";
        let output = Project::new(&[]).pipe(&format!("check --format {format} -"), source).stdout;
        assert!(
            output.contains("static-assert") && !output.contains(|it: char| it.is_control() && it != '\n'),
            "{output:?}"
        );
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let project = Project::new(&[("a.cpp", UNSATISFIED)]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = Command::new(BINARY);
    let output =
        command.current_dir(project.path()).args(["check", "a.cpp"]).stdin(Stdio::null()).stdout(writer).output();
    assert_eq!(String::from_utf8_lossy(&output.unwrap().stderr), "");
}

#[test]
fn statistics_and_profiles_name_stages_and_concepts() {
    let project = Project::new(&[("a.cpp", UNSATISFIED)]);
    let tables = project.run("check a.cpp --stats --profile --trace trace.json").stderr;
    assert!(
        ["preprocess", "parse", "lower", "satisfy", "Small", "Box<long>"].iter().all(|it| tables.contains(it)),
        "{tables}"
    );
    let trace: Value = serde_json::from_str(&project.read("trace.json")).unwrap();
    assert_eq!(trace["traceEvents"][0]["args"]["name"], "a.cpp");
}
