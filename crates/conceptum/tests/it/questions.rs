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
    expect![[""]].assert_eq(&snapshot().explain("All<char, short, long>", None, usize::MAX).unwrap().to_string());
    expect![[""]].assert_eq(&snapshot().explain("Odd<long>", Some(3), 1).unwrap().to_string());
}

#[test]
fn a_call_is_explained_candidate_by_candidate() {
    let at = |line| snapshot().explain_at(&Target::Line(line), 1).unwrap()[0].to_string();
    expect![[""]].assert_eq(&(at(9) + &at(10)));
}

#[test]
fn uses_cover_bodies_and_lambdas() {
    let line = |it: &conceptum::Use| format!("{} {:?} {}\n", it.focus, it.outcome, it.text);
    expect![[""]].assert_eq(&snapshot().uses().unwrap().iter().map(line).collect::<String>());
    let offset = SOURCE.find("Small<Box>").unwrap();
    let innermost = snapshot().explain_at(&Target::Offset(offset), 0).unwrap();
    assert!(matches!(&innermost[..], [only] if only.text == "Small<Box>" && only.outcome == Outcome::Satisfied));
}

#[test]
fn a_normal_form_prints_shared_parts_once() {
    let form = |target| snapshot().normal_form(&target).unwrap().to_string();
    expect![[""]].assert_eq(&(form(Target::Line(12)) + &form("All".into())));
}

#[test]
fn subsumption_has_a_proof_or_a_counterexample() {
    let order = snapshot().order(&"Odd".into(), &Target::Line(6)).unwrap();
    assert_eq!(order.ordering, Some(std::cmp::Ordering::Greater));
    expect![[""]].assert_eq(&format!("{}{}", order.forward, order.backward));
}

#[test]
fn names_are_escaped_in_each_picture() {
    let source = r#"void f(auto); void f(auto x) requires (sizeof(x) < sizeof("\"&"));"#;
    let graph = session(source).snapshot().graph(&"f".into()).unwrap();
    expect![[""]].assert_eq(&(graph.to_dot() + &graph.to_mermaid() + &graph.to_svg()));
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
    expect![[""]].assert_eq(&errors.map(|error| format!("{error}\n")).concat());
}
