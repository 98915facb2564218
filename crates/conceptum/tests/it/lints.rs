//! Lints, their fixes and their silencing.

use conceptum::Code;

use crate::session;

const SMALL: &str =
    "template <class T> concept Small = sizeof(T) <= 4; template <class T> concept Int = __is_integral(T);\n";

fn codes(source: &str) -> Vec<Code> {
    session(&format!("{SMALL}{source}")).check().diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}

#[test]
fn a_fix_leaves_code_without_a_warning() {
    for (before, after) in [
        (
            "template <class T> concept C = requires { Small<T>; };",
            "template <class T> concept C = requires { requires Small<T>; };",
        ),
        (
            "template <class T> requires Small<T> || Int<T> || Small<T> void f();",
            "template <class T> requires Small<T> || Int<T> void f();",
        ),
    ] {
        let mut session = session(&format!("{SMALL}{before}"));
        let fix = session.check().diagnostics[0].fixes[0].clone();
        session.edit_file("main.cpp", fix.span.bytes, &fix.replacement).unwrap();
        assert_eq!(session.text("main.cpp").unwrap(), format!("{SMALL}{after}"));
        assert_eq!(session.check().diagnostics, []);
    }
}

#[test]
fn members_bodies_packs_and_partial_specializations_are_covered() {
    for (source, code) in [
        ("template <class T> bool f() { return requires { Int<T>; }; }", Code::MissingRequires),
        (
            "template <class T> struct S { void f() requires (T::a); void f() requires (T::a && T::b); };",
            Code::LookalikeAtom,
        ),
        (
            "template <class> struct S; template <Small T> struct S<T*>; template <Int T> requires (sizeof(T) <= 4) struct S<T*>;",
            Code::LookalikeAtom,
        ),
        ("template <Int... Ts> void f(Ts&&...);", Code::ConceptOnForwardingReference),
    ] {
        assert_eq!(codes(source), [code], "{source}");
    }
}

#[test]
fn correct_code_gets_no_warning() {
    for source in [
        "template <class T> concept Rvalue = !__is_reference(T); void f(Rvalue auto&&);",
        "void f(Small auto&&); void g(const Int auto&); template <Int T> struct S { void h(T&&); };",
        "template <class T> requires (sizeof(T) > 1) void f(T); template <class T> requires (sizeof(T) > 1) void f(T) {}",
        "template <class T> requires (sizeof(T) > 1) void f(T*); template <Int T> requires (sizeof(T) > 1) void f(T);",
        "template <Small T> requires Small<T> void f(); void g(Small auto, Small auto);",
        "#define A true\n#define B true\ntemplate <class T> requires A && B void f();",
    ] {
        assert_eq!(codes(source), [], "{source}");
    }
}

#[test]
fn a_comment_silences_a_warning_and_no_error() {
    let (lint, comment) = ("void f(Int auto&&);", "// conceptum: allow(undecided, concept-on-forwarding-reference)");
    assert_eq!(codes(&format!("{lint} {comment}")), []);
    assert_eq!(codes(&format!("{comment}\n{lint}")), []);
    assert_eq!(codes(&format!("int a; {comment}\n{lint}")), [Code::ConceptOnForwardingReference]);
    assert_eq!(codes("static_assert(false); // conceptum: allow(static-assert)"), [Code::StaticAssert]);
}
