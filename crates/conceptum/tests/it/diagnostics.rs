//! Codes, places and words.

use conceptum::Code;
use expect_test::{Expect, expect};

use crate::{render, session};

fn check(fixture: &str, expected: Expect) {
    expected.assert_eq(&render(&session(fixture).check().diagnostics));
}

#[test]
fn candidates_say_why_they_are_not_viable() {
    check(
        "template <class T> concept Small = sizeof(T) < 4;
void f(int, int);
void f(char*);
template <class T> void f(T*);
template <Small T> void f(T);
void g(double d) { f(d); }",
        expect![],
    );
}

#[test]
fn a_hard_error_gives_its_code_to_the_use_that_reaches_it() {
    check("template <class T> concept C = sizeof(T);\nstatic_assert(C<int>);", expect![]);
}

#[test]
fn a_long_chain_is_folded() {
    let report = session("template <int N> struct A : A<N + 1> {};\nA<0> a;").check();
    let [diagnostic] = &report.diagnostics[..] else { panic!("{report:?}") };
    assert_eq!((diagnostic.code, diagnostic.span.start.line), (Code::Limit, 2));
    assert!(diagnostic.message.contains("-ftemplate-depth") && diagnostic.notes.len() < 12, "{diagnostic:?}");
}

#[test]
fn a_missing_header_is_one_error() {
    check("#include \"gone.hpp\"\nGone<int> a;\nint b = gone(1);\nstatic_assert(sizeof(int) == 1);", expect![]);
}

#[test]
fn an_import_is_one_warning() {
    check("static_assert(false);\nimport std;\nstd::vector<int> v;\nstatic_assert(std::integral<int>);", expect![]);
}

#[test]
fn control_characters_are_escaped() {
    check("#warning a\u{1b}[2J\u{9b}\u{202e}b\nstatic_assert(false, \"\\x1b[2J\\n\");", expect![]);
}

#[test]
fn an_unstable_atom_shows_both_points_and_the_change() {
    check(
        "template <class T> concept Complete = requires { sizeof(T); };
struct S;
constexpr bool before = Complete<S>;
struct S {};
constexpr bool after = Complete<S>;",
        expect![],
    );
}
