//! Macro replacement.

use expect_test::expect;

use crate::check;

#[test]
fn a_macro_is_not_replaced_within_itself() {
    check(
        "#define ping pong + 1
#define pong ping * 2
#define id(x) x
#define wrap(x) [x wrap]
ping id(id(pong)) wrap(1)(2) id(id)(3)",
        expect!["ping * 2 + 1 pong + 1 * 2 [ 1 wrap ] ( 2 ) id ( 3 )"],
    );
}

#[test]
fn rescanning_takes_in_the_rest_of_the_file() {
    check(
        "#define twice(x) x x
#define pick twice
#define open twice(
#define nothing
pick
(a) open b) twice nothing (c)",
        expect!["a a b b twice ( c )"],
    );
}

#[test]
fn an_argument_is_replaced_once_and_only_if_needed() {
    check(
        "#define both(x) x x #x
#define drop(x)
both(__COUNTER__) drop(__COUNTER__) __COUNTER__",
        expect![[r#"0 0 "__COUNTER__" 1"#]],
    );
}

#[test]
fn stringizing_keeps_single_spaces() {
    check(
        r#"#define str(...) #__VA_ARGS__
#define xstr(...) str(__VA_ARGS__)
#define nothing
#define pair(a, b) a b.
str(  a  +/**/b,"q\n" '\\' ) str() xstr(a nothing+b) xstr(pair(x,)) str(<: >>=)"#,
        expect![[r#""a + b,\"q\\n\" '\\\\'" "" "a +b" "x ." "<: >>=""#]],
    );
}

#[test]
fn pasting_forms_one_token() {
    check(
        r#"#define cat(a, b, c) a ## b ## c
#define ab 7
cat(a, b,) cat(,,) cat(1, ., e) cat(x y, , z w) cat(<, <, =) cat(L, "s",) cat(+, -,) cat(/, /,)"#,
        expect![[r#"
            7 1.e x yz w <<= L"s" + - / /
            main.cpp:3:75: `##` forms `+-`, which is not one token
            main.cpp:3:86: `##` forms `//`, which is not one token"#]],
    );
}

#[test]
fn va_opt_depends_on_the_replaced_arguments() {
    check(
        "#define nothing
#define call(f, ...) f(0 __VA_OPT__(, (__VA_ARGS__)))
#define glue(a, ...) a ## __VA_OPT__(b c) ## d #__VA_OPT__(a  a)
call(f) call(g, nothing) call(h, 1, 2) glue(x) glue(x, 1)",
        expect![[r#"f ( 0 ) g ( 0 ) h ( 0 , ( 1 , 2 ) ) xd "" xb cd "x x""#]],
    );
}

#[test]
fn gnu_variadics() {
    check(
        "#define log(format, rest...) print(format, ## rest)
#define only(...) (0, ## __VA_ARGS__)
log(a) log(a,) log(a, b, c) only() only(1)",
        expect!["print ( a ) print ( a , ) print ( a , b , c ) ( 0 ) ( 0 , 1 )"],
    );
}

#[test]
fn a_conditional_may_stand_among_arguments() {
    check(
        "#define list(...) {__VA_ARGS__}
list(a,
#if 0
b
#else
c
#endif
)",
        expect!["{ a , c }"],
    );
}

#[test]
fn a_faulty_definition_is_reported_without_a_use() {
    check(
        "#define a(x, x)
#define b(x) #y
#define c ## x
#define d(x
#define e(...) __VA_OPT__(
#define 1",
        expect![[r#"
            main.cpp:1:14: two parameters of the macro have this name
            main.cpp:2:14: `#` is not followed by a parameter of the macro
            main.cpp:3:11: `##` has no left operand
            main.cpp:4:12: expected `)` after the parameters
            main.cpp:5:27: `__VA_OPT__` lacks its `)`
            main.cpp:6:9: expected a macro name"#]],
    );
}

#[test]
fn a_faulty_invocation_is_dropped() {
    check(
        "#define two(a, b) a b
two(1) x two(1, 2, 3) y two(1,",
        expect![[r#"
            x y
            main.cpp:2:1: wrong number of arguments for macro `two`: expected 2, found 1
            main.cpp:2:10: wrong number of arguments for macro `two`: expected 2, found 3
            main.cpp:2:25: unterminated macro invocation"#]],
    );
}

#[test]
fn push_and_pop_restore_a_macro() {
    check(
        r#"#define a 1
#pragma push_macro("a")
#undef a
a _Pragma("pop_macro(\"a\")") a"#,
        expect!["a 1"],
    );
}
