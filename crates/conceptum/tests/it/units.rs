//! The same-result rule between translation units.

use expect_test::expect;

use crate::{render, session_named};

const HEADER: &str = "template <class T> concept Printable = requires(T t) { print(t); };\nstruct Shared {};";

fn compare(first: &str, second: &str) -> String {
    let results = |name, text| {
        let session = session_named(name, &format!("#include \"shared.hpp\"\n{text}\n//- shared.hpp\n{HEADER}"));
        assert_eq!(session.check().diagnostics, []);
        session.snapshot().atom_results().unwrap()
    };
    render(&results("a.cpp", first).merge(results("b.cpp", second)))
}

#[test]
fn an_overload_that_one_unit_lacks_is_a_violation() {
    let found =
        compare("void print(Shared&);\nstatic_assert(Printable<Shared>);", "static_assert(!Printable<Shared>);");
    expect![[r#"
        b.cpp:2:16: error[unstable-satisfaction]: the constraint `requires(T t) { print(t); }` of `Printable<Shared>` is not satisfied in b.cpp, but satisfied in a.cpp
          a.cpp:3:15: it is satisfied here, in a.cpp
          shared.hpp:1:40: this atomic constraint must have one result for the same arguments throughout the program
    "#]].assert_eq(&found);
}

#[test]
fn types_that_each_unit_has_for_itself_are_not_compared() {
    for (printable, plain) in [
        (
            "namespace { struct S {}; void print(S&) {} } static_assert(Printable<S>);",
            "namespace { struct S {}; } static_assert(!Printable<S>);",
        ),
        (
            "void print(Shared&); static void f() { struct S : Shared {}; static_assert(Printable<S>); }",
            "static void f() { struct S {}; static_assert(!Printable<S>); }",
        ),
        (
            "void print(auto&); auto f = [] {}; static_assert(Printable<decltype(f)>);",
            "auto f = [] {}; static_assert(!Printable<decltype(f)>);",
        ),
        (
            "namespace a { struct S {}; void print(S&); } static_assert(Printable<a::S>);",
            "namespace b { struct S {}; } static_assert(!Printable<b::S>);",
        ),
    ] {
        assert_eq!(compare(printable, plain), "", "{printable}");
    }
}
