//! The questions of a snapshot.

use conceptum::{Outcome, QueryError, Snapshot, Target};
use expect_test::expect;

use crate::session;

const SOURCE: &str = r#"#include "small.hpp"
template <class T> concept Odd = Small<T> && (sizeof(T) == 1 || sizeof(T) == 3);
template <class... Ts> concept All = (Odd<Ts> && ...) && Small<int>;
struct Box { Box(int); };
int f(long);
int f(Small auto);
int f(Odd auto);
int f(auto*);
int a = f('a');
template <class T> void g(T t) { f(t); }
void h() { g(1); auto box = [] { return Box(Small<Box>); }; }
template <class T> struct S { template <class U> void m() requires Odd<T> && Small<T> && Small<U>; };
//- small.hpp
template <class T> concept Small = sizeof(T) <= 4;
"#;

fn snapshot() -> Snapshot {
    session(SOURCE).snapshot()
}

#[test]
fn a_tree_shows_what_holds_fails_and_is_skipped() {
    expect![[r#"
        [failed] All<char, short, long>
          [failed] (Odd<Ts> && ...)  (main.cpp:3)
            [ok] Odd<char>  (main.cpp:3)
              [ok] Small<char>  (main.cpp:2)
                [ok] sizeof(T) <= 4 with T = char  (small.hpp:1)
              [ok] any of
                [ok] sizeof(T) == 1 with T = char  (main.cpp:2)
                [skipped] sizeof(T) == 3 with T = char  (main.cpp:2)
            [failed] Odd<short>  (main.cpp:3)
              [ok] Small<short>  (main.cpp:2)
                [ok] sizeof(T) <= 4 with T = short  (small.hpp:1)
              [failed] any of
                [failed] sizeof(T) == 1 with T = short  (main.cpp:2)
                  because `sizeof(T) == 1` is false with T = short: it is `2 == 1`  (main.cpp:2)
                [failed] sizeof(T) == 3 with T = short  (main.cpp:2)
                  because `sizeof(T) == 3` is false with T = short: it is `2 == 3`  (main.cpp:2)
            [skipped] Odd<Ts>  (main.cpp:3)
          [skipped] Small<int>  (main.cpp:3)
    "#]]
    .assert_eq(&snapshot().explain("All<char, short, long>", None, usize::MAX).unwrap().to_string());
    expect![[r#"
        [failed] Odd<long>
          [failed] Small<long> …  (main.cpp:2)
          [skipped] any of …
    "#]]
    .assert_eq(&snapshot().explain("Odd<long>", Some(3), 1).unwrap().to_string());
}

#[test]
fn a_call_is_explained_candidate_by_candidate() {
    let at = |line| snapshot().explain_at(&Target::Line(line), 1).unwrap()[0].to_string();
    expect![[r#"
        [ok] the call of `f` with `(char)`  (main.cpp:9)
          [ok] f(char): chosen …  (main.cpp:7)
          [ok] f(long): viable, but needs a worse conversion  (main.cpp:5)
          [ok] f(char): viable, but less constrained …  (main.cpp:6)
          [failed] f(auto*): argument 1, an rvalue of type `char`, does not match `auto:1*`  (main.cpp:8)
        [ok] the call of `f` with `(int&)`: in `g<int>`  (main.cpp:10)
          [ok] f(int): chosen …  (main.cpp:6)
          [ok] f(long): viable, but needs a worse conversion  (main.cpp:5)
          [failed] f(Odd auto): not viable …  (main.cpp:7)
          [failed] f(auto*): argument 1, an lvalue of type `int`, does not match `auto:1*`  (main.cpp:8)
    "#]]
    .assert_eq(&(at(9) + &at(10)));
}

#[test]
fn uses_cover_bodies_and_lambdas() {
    let line = |it: &conceptum::Use| format!("{} {:?} {}\n", it.focus, it.outcome, it.text);
    expect![[r#"
        main.cpp:9:9 Satisfied the call of `f` with `(char)`
        main.cpp:11:12 Satisfied the call of `g` with `(int)`
        main.cpp:11:41 Satisfied the initialization of `Box` from `(bool)`
        main.cpp:11:45 Satisfied Small<Box>
    "#]]
    .assert_eq(&snapshot().uses().unwrap().iter().map(line).collect::<String>());
    let offset = SOURCE.find("Small<Box>").unwrap();
    let innermost = snapshot().explain_at(&Target::Offset(offset), 0).unwrap();
    assert!(matches!(&innermost[..], [only] if only.text == "Small<Box>" && only.outcome == Outcome::Satisfied));
}

#[test]
fn a_normal_form_prints_shared_parts_once() {
    let form = |target| snapshot().normal_form(&target).unwrap().to_string();
    expect![[r#"
        S<T>::m()
          all of
            #1 = sizeof(T) <= 4 with T = T  (Small, small.hpp:1)
            any of
              sizeof(T) == 1 with T = T  (Odd, main.cpp:2)
              sizeof(T) == 3 with T = T  (Odd, main.cpp:2)
            #1
            sizeof(T) <= 4 with T = U  (Small, small.hpp:1)
        All<Ts...>
          all of
            for every element
              all of
                sizeof(T) <= 4 with T = Ts  (Small, small.hpp:1)
                any of
                  sizeof(T) == 1 with T = Ts  (Odd, main.cpp:2)
                  sizeof(T) == 3 with T = Ts  (Odd, main.cpp:2)
            sizeof(T) <= 4 with T = int  (Small, small.hpp:1)
    "#]]
    .assert_eq(&(form(Target::Line(12)) + &form("All".into())));
}

#[test]
fn subsumption_has_a_proof_or_a_counterexample() {
    let order = snapshot().order(&"Odd".into(), &Target::Line(6)).unwrap();
    assert_eq!(order.ordering, Some(std::cmp::Ordering::Greater));
    expect![[r#"
        Odd<T> subsumes f(Small auto)
        both require:
          sizeof(T) <= 4 with T = auto:1  (Small, small.hpp:1)
        f(Small auto) does not subsume Odd<T>
        the first is satisfied where only these hold:
          sizeof(T) <= 4 with T = auto:1  (Small, small.hpp:1)
        the second then lacks:
          sizeof(T) == 1 with T = T  (Odd, main.cpp:2)
          sizeof(T) == 3 with T = T  (Odd, main.cpp:2)
    "#]]
    .assert_eq(&format!("{}{}", order.forward, order.backward));
}

#[test]
fn names_are_escaped_in_each_picture() {
    let source = r#"void f(auto); void f(auto x) requires (sizeof(x) < sizeof("\"&"));"#;
    let graph = session(source).snapshot().graph(&"f".into()).unwrap();
    expect![[r##"
        digraph subsumption {
          rankdir=BT;
          node [shape=box];
          n0 [label="f(auto)"];
          n1 [label="f(auto) requires sizeof(x) < sizeof(\"\\\"&amp;\")"];
          n1 -> n0;
        }
        flowchart BT
          n0["f(auto)"]
          n1["f(auto) requires sizeof(x) #60; sizeof(#34;#92;#34;#38;#34;)"]
          n1 --> n0
        <svg xmlns="http://www.w3.org/2000/svg" width="396" height="140" viewBox="0 0 396 140" font-family="monospace" font-size="13">
        <rect width="396" height="140" fill="#ffffff"/>
        <path d="M198 92 C198 74 198 74 198 55 L198 55" fill="none" stroke="#57606a"/>
        <path d="M198 48 l-4 8 h8 z" fill="#57606a"/>
        <rect x="160" y="20" width="76" height="28" rx="5" fill="#eef4fc" stroke="#3b6ea5"/>
        <text x="198" y="38" text-anchor="middle" fill="#1f2328">f(auto)</text>
        <rect x="20" y="92" width="356" height="28" rx="5" fill="#eef4fc" stroke="#3b6ea5"/>
        <text x="198" y="110" text-anchor="middle" fill="#1f2328">f(auto) requires sizeof(x) &lt; sizeof("\"&amp;")</text>
        </svg>
    "##]].assert_eq(&(graph.to_dot() + &graph.to_mermaid() + &graph.to_svg()));
}

#[test]
fn a_wrong_question_gets_a_message() {
    let errors = [
        snapshot().normal_form(&"Smal".into()).unwrap_err(),
        snapshot().normal_form(&"f".into()).unwrap_err(),
        snapshot().normal_form(&Target::Line(99)).unwrap_err(),
        snapshot().explain("Small<Bix>", None, 1).unwrap_err(),
        snapshot().explain("Small<int, int>", None, 1).unwrap_err(),
        snapshot().explain("Small<int", None, 1).unwrap_err(),
        snapshot().explain_at(&Target::Line(0), 1).unwrap_err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, QueryError::NotFound(_))));
    expect![[r#"
        `Smal` is not declared; did you mean `Small`?
        `f` has several declarations; choose one by its line
        no template or constrained declaration is there
        `Bix` is not declared; did you mean `Box`?
        there are too many template arguments for `Small`
        the question is not a concept-id or a constant condition there
        no assertion, concept-id or call is decided there
    "#]]
    .assert_eq(&errors.map(|error| format!("{error}\n")).concat());
}
