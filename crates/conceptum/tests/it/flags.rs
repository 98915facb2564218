//! Compiler flags and compilation databases.

use std::fs;
use std::path::{Path, PathBuf};

use conceptum::{CompileDatabase, FlagError, Flags, Limit, MacroFlag, Options, Standard, Stdlib};

fn parse(line: &str) -> Result<Flags, FlagError> {
    Flags::parse(line.split(' '), "/build")
}

#[test]
fn flags_are_read_joined_and_apart() {
    let line = "ccache g++ -std=gnu++2b -Ia -I /b -isystem c -iquoted -DX=1 -U Y -Wp,-DZ -include e.h --sysroot=/s \
                -stdlib=libc++ -fno-exceptions -fno-rtti -frtti -funsigned-char -fno-char8_t -nostdinc++ \
                -Xclang -include-pch -Xclang p.pch -o -Dout -O2 -Wall -c main.cpp";
    let mut expected = Options::default();
    (expected.standard, expected.gnu_extensions, expected.stdlib) = (Standard::Cxx23, true, Stdlib::Libcxx);
    expected.include_dirs = vec!["/build/a".into(), "/b".into()];
    (expected.system_dirs, expected.quote_dirs) = (vec!["/build/c".into()], vec!["/build/d".into()]);
    expected.macros =
        vec![MacroFlag::Define("X=1".into()), MacroFlag::Undefine("Y".into()), MacroFlag::Define("Z".into())];
    (expected.forced_includes, expected.sysroot) = (vec!["e.h".into()], Some("/s".into()));
    (expected.exceptions, expected.char_is_signed, expected.char8_t, expected.nostdincxx) = (false, false, false, true);
    assert_eq!(parse(line).unwrap().options, expected);
}

#[test]
fn every_limit_has_a_flag() {
    for (&limit, separator) in Limit::ALL.iter().flat_map(|limit| [(limit, "="), (limit, " ")]) {
        assert_eq!(parse(&format!("{}{separator}7", limit.flag())).unwrap().options.limits.get(limit), 7);
    }
}

#[test]
fn what_cannot_be_followed_gets_a_message() {
    let old = parse("-std=c++17").unwrap();
    assert_eq!((old.options.standard, old.warnings.len()), (Standard::Cxx20, 1));
    for (line, message) in [
        ("-I", "`-I` needs a value"),
        ("-ftemplate-depth=many", "`-ftemplate-depth=many` is not valid"),
        ("-std=c11", "`-std=c11` is not valid"),
        ("@gone.rsp", "cannot read the response file"),
    ] {
        assert!(parse(line).unwrap_err().to_string().starts_with(message), "{line}");
    }
}

#[test]
fn response_files_nest_but_not_without_end() {
    let directory = tempfile::tempdir().unwrap();
    for (name, text) in [("a", "\u{feff}'-DA=x y'\r\n@b"), ("b", "-DB"), ("endless", "@endless @endless")] {
        fs::write(directory.path().join(name), text).unwrap();
    }
    let macros = Flags::parse(["@a"], directory.path()).unwrap().options.macros;
    assert_eq!(macros, ["A=x y", "B"].map(|text| MacroFlag::Define(text.into())));
    assert!(Flags::parse(["@endless"], directory.path()).is_err());
}

#[test]
fn a_database_is_found_upward_and_lends_its_flags_to_headers() {
    let directory = tempfile::tempdir().unwrap();
    let root = directory.path();
    fs::create_dir(root.join("build")).unwrap();
    let entries = r#"[
        {"directory": ".", "file": "../src/a.cpp", "command": "ccache c++ -DA=\\\"a\\\" -c ../src/a.cpp"},
        {"directory": ".", "file": "../src/c.c", "arguments": ["cc", "-std=c11", "-c", "../src/c.c"]},
        {"directory": ".", "file": "../src/x.c", "arguments": ["cc", "-x", "c++", "-c", "../src/x.c"]},
        {"directory": "..", "file": "lib/b.cc", "arguments": ["c++", "-Iinc", "-c", "lib/b.cc"]}]"#;
    fs::write(root.join("build/compile_commands.json"), entries).unwrap();
    let load = |file: &str| CompileDatabase::load(CompileDatabase::find(root.join(file)).unwrap()).unwrap();
    let options = |file: &str| load(file).command_for(root.join(file)).unwrap().flags().unwrap().options;

    let files: Vec<PathBuf> = load("src/a.cpp").commands().iter().map(|command| command.file.clone()).collect();
    assert_eq!(files, ["src/a.cpp", "src/x.c", "lib/b.cc"].map(|file| root.join(file)));
    assert_eq!(options("src/a.cpp").macros, [MacroFlag::Define("A=\"a\"".into())]);
    assert_eq!(options("lib/other.hpp").include_dirs, [root.join("inc")]);

    fs::create_dir(root.join("lib")).unwrap();
    fs::write(root.join("lib/compile_flags.txt"), "-I\r\nwith space\r\n\r\n").unwrap();
    assert_eq!(options("lib/b.cc").include_dirs, [root.join(Path::new("lib/with space"))]);
}
