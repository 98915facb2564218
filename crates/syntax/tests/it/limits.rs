//! Input that is deep or long. A parser that backtracked exponentially would not finish these.

const DEEP: usize = 200_000;

/// The outline of `text` and one more declaration, parsed on a stack as large as callers provide.
fn outline(text: String) -> String {
    let parse = move || crate::outline(&(text + " int after;"));
    std::thread::Builder::new().stack_size(256 << 20).spawn(parse).unwrap().join().unwrap()
}

/// `pattern` with the text between its first two `$` and that between its last two repeated.
fn repeated(pattern: &str, count: usize) -> String {
    pattern.split('$').enumerate().map(|(index, part)| part.repeat(if index % 2 == 1 { count } else { 1 })).collect()
}

#[test]
fn too_deep_is_one_error_and_the_rest_still_parses() {
    for pattern in [
        "int x = $($1$)$;",
        "int x = ${$$}$;",
        "int x = $!$1;",
        "int x = $(int)$1;",
        "int x = a$.b()$;",
        "int x = $a = $1;",
        "int x = $a ? b : $c;",
        "int x = $u<$1$>()$;",
        "int $*$x;",
        "int x$[1]$;",
        "int $($x$)$;",
        "void f$(void$$)$;",
        "void f() { $if (a) $; }",
        "void f() ${$$}$",
        "auto x = $[] { return $1$; }$;",
        "template <class> struct A; $A<$int$>$ x;",
        "struct T; void f() { $T($1$)$; }",
        "$namespace a {$$}$",
        "namespace a$::a$ {}",
        "$struct a {$$};$",
    ] {
        let outline = outline(repeated(pattern, DEEP));
        let errors: Vec<&str> = outline.lines().filter(|line| line.starts_with("error")).collect();
        assert!(matches!(errors[..], [only] if only.contains("-fbracket-depth")), "{pattern}: {errors:?}");
        assert!(outline.lines().next().unwrap().ends_with(" after"), "{pattern}");
    }
}

#[test]
fn long_chains_are_not_deep() {
    for pattern in [
        "bool x = a$ && a$;",
        "bool x = $a < 1 && $b;",
        "int x = (a$, a$);",
        "void f(int a) { $if (a < 1) a; else $; }",
    ] {
        assert!(!outline(repeated(pattern, 20_000)).contains("error"), "{pattern}");
    }
}

#[test]
fn nested_ambiguities_are_decided_once() {
    for pattern in [
        "template <auto> struct A; int x = $A<$1$>(1)$;",
        "template <int> int f(); int x = $f<$1$>()$;",
        "int x = $u<$1 > 2;",
        "struct T; void f() { $T($1$)$; }",
        "struct T; T x($T($1$)$);",
        "struct T; int x = $(T($1$))$;",
        "int x = $decltype($1$)(1)$;",
        "template <auto> struct A; void f() { $A<[] { $$}>(x); $}",
        "void f() { $struct a { void f() { $$} }; $}",
    ] {
        assert!(!outline(repeated(pattern, 100)).contains("error"), "{pattern}");
    }
}
