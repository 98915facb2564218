//! Inputs that would not end, or would exhaust the stack.

use conceptum_base::Limit;
use expect_test::expect;

use crate::{check, check_with};

/// Macros `m0` to `m44`, each defined by `step` in terms of the one before, which is `$`.
fn tower(base: &str, step: &str) -> String {
    let level = |n: usize| format!("#define m{n}{}\n", step.replace('$', &format!("m{}", n - 1)));
    format!("#define glue(x) x ## x\n#define m0{base}\n{}", (1..=44).map(level).collect::<String>())
}

#[test]
fn a_macro_that_doubles_is_dropped() {
    for (base, step, invocation) in [
        (" x", " $ $", "m44"),
        ("", " $ $", "m44"),
        ("(x) x", "(x) $(x x)", "m44(y)"),
        ("(x) glue(x)", "(x) $($(x))", "m44(y)"),
    ] {
        check(
            &format!("{}a {invocation} b", tower(base, step)),
            expect![[r#"
                a b
                main.cpp:47:3: the limit on macro expansion size is passed; -fmax-macro-tokens=N raises it"#]],
        );
    }
}

#[test]
fn deep_nesting_does_not_overflow_the_stack() {
    let nest = |open: &str, depth| format!("{}1{}", open.repeat(depth), ")".repeat(depth));
    check(&format!("#define f(x) x\n{}", nest("f(", 1000)), expect!["1"]);
    check(
        &format!("#define f(x) x\n{} b", nest("f(", 2000)),
        expect![[r#"
        b
        main.cpp:2:1: the limit on nesting depth is passed; -fbracket-depth=N raises it"#]],
    );
    check(
        &format!("#define f(x) x\n{} b", nest("f(", 200_000)),
        expect![[r#"
        b
        main.cpp:2:1: the limit on macro expansion size is passed; -fmax-macro-tokens=N raises it"#]],
    );
    check(
        &format!("#if {}\n#endif\nb", nest("(", 200_000)),
        expect![[r#"
        b
        main.cpp:1:1030: the limit on nesting depth is passed; -fbracket-depth=N raises it"#]],
    );
    check(&format!("#if {}1\nb\n#endif", "1 && ".repeat(20_000)), expect!["b"]);
}

#[test]
fn a_file_that_includes_itself_twice_ends() {
    check(
        r#"#include "a.h"
b
//- a.h
#include "a.h"
#include "a.h""#,
        expect![[r#"
            b
            a.h:1:10: the limit on include depth is passed; -fmax-include-depth=N raises it"#]],
    );
}

#[test]
fn a_large_file_is_refused() {
    check_with(
        r#"#include "a.h"
b
//- a.h
this text is longer than the limit"#,
        |options| options.limits.set(Limit::FileSize, 20),
        expect![[r#"
            b
            main.cpp:1:10: the limit on file size is passed; -fmax-file-size=N raises it"#]],
    );
}
