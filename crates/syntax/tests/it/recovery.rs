//! Half-typed code: each mistake is reported once, and what follows it is still declared.

use expect_test::{Expect, expect};

fn check(text: &str, expect: Expect) {
    expect.assert_eq(&crate::outline(&format!("{text}\ntemplate <class T> concept After = true;")));
}

#[test]
fn a_missing_semicolon() {
    check(
        "
int a = 1
struct S { int m; }
S make();",
        expect![[r#"
            declares a S m make After
            error at struct: expected `;`
            error at S: expected `;`
        "#]],
    );
}

#[test]
fn an_unclosed_parameter_list() {
    check(
        "
void f(int a {
  a++;
}",
        expect![[r#"
            declares f After
            error at {: expected `)`
        "#]],
    );
}

#[test]
fn an_unclosed_call() {
    check(
        "
void f() {
  g(1, 2;
  h();
}",
        expect![[r#"
            declares f After
            error at ;: expected `)`
        "#]],
    );
}

#[test]
fn an_unclosed_block_in_a_namespace() {
    check(
        "
namespace n {
void f() {
  for (;;) {
    g();
}
int inside;
}",
        expect![[r#"
            declares n f inside After
            error at }: expected `}`
        "#]],
    );
}

#[test]
fn a_function_that_was_just_opened() {
    check(
        "
struct Flat {
int m;
};
void f() {
  int local;",
        expect![[r#"
            declares Flat m f After
            error at template: expected `}`
        "#]],
    );
}

#[test]
fn a_function_with_nothing_in_it_yet() {
    check(
        "void f() {",
        expect![[r#"
        declares f After
        error at template: expected `}`
    "#]],
    );
}

#[test]
fn an_unclosed_class() {
    check(
        "
struct S {
public:
  int m;",
        expect![[r#"
            declares S m After
            error at template: expected `}`
        "#]],
    );
}

#[test]
fn an_unclosed_requires_expression() {
    check(
        "
template <class T> concept C = requires(T t) {
  t + 1;",
        expect![[r#"
            declares C After
            error at template: expected `}`
        "#]],
    );
}

#[test]
fn an_unfinished_name() {
    check(
        "
namespace n {}
n::",
        expect![[r#"
            declares n After
            error at template: expected a name
        "#]],
    );
}

#[test]
fn an_unfinished_member_initializer() {
    check(
        "
struct S { S(); };
S::S() : a(1),",
        expect![[r#"
            declares S (constructor) (constructor) After
            error at template: expected a name
        "#]],
    );
}

#[test]
fn an_unclosed_template_argument_list() {
    check(
        "
template <class> struct V;
V<int v;",
        expect![[r#"
            declares V v After
            error at v: expected `>`
        "#]],
    );
}

#[test]
fn a_stray_closer() {
    check(
        "int a; } ) int b;",
        expect![[r#"
            declares a b After
            error at }: expected a declaration
        "#]],
    );
}

#[test]
fn a_bad_enumerator() {
    check(
        "enum E { a, 1, b c };",
        expect![[r#"
        declares E a b c After
        error at 1: expected a name
        error at c: expected `,`
    "#]],
    );
}

#[test]
fn a_constraint_that_needs_parentheses() {
    check(
        "template <class T> requires sizeof(T) > 1 void f();",
        expect![[r#"
        declares f After
        error at sizeof: this expression needs parentheses in a requires-clause
    "#]],
    );
}
