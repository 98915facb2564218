//! Include search, guards and flags.

use std::fs;
use std::path::Path;

use conceptum_base::{MacroFlag, Stdlib};
use expect_test::expect;

use crate::{check, check_with, database, output, tokens};

#[test]
fn directories_are_searched_in_order() {
    check_with(
        r#"#include "a.h"
#include <a.h>
#define NAME <sub/b.h>
#include NAME
#include "absent.h"
//- quote/a.h
quote
//- user/a.h
user
#include_next <a.h>
//- system/a.h
system __has_include_next(<a.h>)
//- user/sub/b.h
#include "../c.h"
//- user/c.h
c __INCLUDE_LEVEL__
"#,
        |options| {
            options.quote_dirs = vec!["quote".into()];
            options.include_dirs = vec!["system".into(), "user".into()];
            options.system_dirs = vec!["system".into()];
        },
        expect![[r#"
            quote user system 0 c 2
            main.cpp:5:10: cannot find `absent.h`; looked in ., quote, user, system"#]],
    );
}

#[test]
fn a_guard_holds_only_while_it_is_defined_and_covers_the_file() {
    check(
        r#"#include "guarded.h"
#include "once.h"
#include "leaky.h"
then
#include "guarded.h"
#include "./once.h"
#include "leaky.h"
#undef G
#include "guarded.h"
//- guarded.h
#if !defined(G)
#define G
guarded
#endif
//- once.h
#pragma once
once
//- leaky.h
#ifndef L
#define L
#endif
leaky
"#,
        expect!["guarded once leaky then leaky guarded"],
    );
}

#[test]
fn the_preamble_may_end_inside_a_conditional() {
    check(
        r#"#ifndef MAIN
#define MAIN
#if 0
#include "absent.h"
skipped
#else
kept
#endif
#endif"#,
        expect!["kept"],
    );
    check(
        r#"#if 1
#include "a.h"
//- a.h
#endif"#,
        expect![[r#"
            a.h:1:2: no `#if` is open here
            main.cpp:1:1: unterminated conditional: it has no `#endif`"#]],
    );
}

#[test]
fn flags_define_macros_and_include_files() {
    check_with(
        "A B F(1) C
//- first.h
first A",
        |options| {
            let define = |text: &str| MacroFlag::Define(text.into());
            options.macros =
                vec![define("A"), define("B=2"), define("F(x)=[x]"), define("C"), MacroFlag::Undefine("C".into())];
            options.forced_includes = vec!["first.h".into(), "absent.h".into()];
        },
        expect![[r#"
            first 1 1 2 [ 1 ] C
            main.cpp:1:1: cannot find `absent.h`; looked in ."#]],
    );
}

#[test]
fn a_binary_header_is_refused() {
    check(
        "#include \"a.o\"\nrest\n//- a.o\nELF\0",
        expect![[r#"
        rest
        main.cpp:1:10: cannot read `a.o`: it is a binary file, not source text"#]],
    );
}

#[test]
fn a_token_is_in_a_system_header_by_its_place_of_use() {
    let text =
        "#include <s.h>\n#include \"p.h\"\nM\n//- sys/s.h\n#define M m\ns\n//- p.h\na\n#pragma GCC system_header\nb";
    let db = database(text, |options| options.system_dirs = vec!["sys".into()]);
    let flags: Vec<_> = tokens(&db).iter().map(|token| (token.text.text(&db), token.in_system_header())).collect();
    assert_eq!(flags, [("s", true), ("a", false), ("b", true), ("m", false)]);
}

#[test]
fn the_newest_installed_library_is_found_in_each_layout() {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("layouts");
    for (layout, stdlib, library, configuration) in [
        ("debian", Stdlib::Libstdcxx, "include/c++/13", "include/x86_64-linux-gnu/c++/13"),
        ("fedora", Stdlib::Libstdcxx, "include/c++/14", "include/c++/14/x86_64-redhat-linux"),
        ("arch", Stdlib::Libstdcxx, "include/c++/15.1.1", "include/c++/15.1.1/x86_64-pc-linux-gnu"),
        ("llvm", Stdlib::Libcxx, "lib/llvm-20/include/c++/v1", "lib/llvm-20/include/x86_64-unknown-linux-gnu/c++/v1"),
    ] {
        let usr = root.join(layout).join("usr");
        for (directory, name, text) in [
            ("include/c++/9", "type_traits", "old"),
            ("include/c++/99", "leftover", ""),
            (library, "type_traits", "#include <site.h>\n#include <libc.h>"),
            (library, "__config", ""),
            (configuration, "site.h", "site"),
            ("include", "libc.h", "libc"),
        ] {
            fs::create_dir_all(usr.join(directory)).unwrap();
            fs::write(usr.join(directory).join(name), text).unwrap();
        }
        let db = database("#include <type_traits>", |options| {
            (options.nostdinc, options.stdlib, options.sysroot) = (false, stdlib, Some(root.join(layout)));
        });
        assert_eq!(output(&db), "site libc", "{layout}");
    }
}
