//! Subsumption and the order of declarations.

use conceptum_ir::{Failure, Limit};
use conceptum_normalize::NormalForm;
use conceptum_order::{Because, Subsumption, subsumes, subsumes_by};
use expect_test::{Expect, expect};

use crate::normalize::print;
use crate::toy::Compiler;
use crate::{check_calls, compile, form_of, last};

const ATOMS: &str = "concept A<T> = can(T, a)\n concept B<T> = can(T, b)\n concept C<T> = can(T, c)\n";

/// The normal forms of the last two declarations.
fn pair(db: &Compiler) -> [NormalForm; 2] {
    last(db).map(|decl| form_of(db, decl).expect("the constraint is valid"))
}

fn check(p: &str, q: &str, expected: Expect) {
    let db = &compile(&format!("{ATOMS} concept P<T, Ts..., Us...> = {p}\n concept Q<T, Ts..., Us...> = {q}"));
    let ([p, q], [owner]) = (pair(db), last(db));
    let list =
        |forms: &[NormalForm]| forms.iter().map(|form| print(db, *form, owner, &[])).collect::<Vec<_>>().join("; ");
    let printed = match subsumes(db, p, q).expect("the check is small") {
        Subsumption::Refuted(case) => format!("holds: {}\nmissing: {}", list(&case.holding), list(&case.missing)),
        Subsumption::Proved(steps) => {
            let because = |because: &Because| match because {
                Because::Required(_) => "required".to_owned(),
                Because::Alternative(form) | Because::Fold(form) => format!("from {}", list(&[*form])),
                Because::Cases(forms) => format!("by cases on {}", list(forms)),
                other => format!("{other:?}"),
            };
            steps.iter().map(|step| format!("{}: {}\n", list(&[step.goal]), because(&step.because))).collect()
        }
    };
    expected.assert_eq(&printed);
}

#[test]
fn proofs_and_counterexamples() {
    check(
        "A<T> && B<T>",
        "B<T> && (C<T> || A<T>)",
        expect![[r#"
        can(T, b) {T}: required
        or(can(T, c) {T}, can(T, a) {T}): from can(T, a) {T}
    "#]],
    );
    check(
        "A<T> && (B<T> || C<T>)",
        "(A<T> && B<T>) || (A<T> && C<T>)",
        expect![[r#"
        or(and(can(T, a) {T}, can(T, b) {T}), and(can(T, a) {T}, can(T, c) {T})): by cases on can(T, a) {T}; can(T, b) {T}; can(T, c) {T}
    "#]],
    );
    check(
        "A<T> && (B<T> || C<T>)",
        "A<T> && B<T>",
        expect![[r#"
        holds: can(T, a) {T}; can(T, c) {T}
        missing: can(T, b) {T}"#]],
    );
    check(
        "A<T>",
        "A<T*>",
        expect![[r#"
        holds: can(T, a) {T}
        missing: can(T, a) {T*}"#]],
    );
}

#[test]
fn folds_need_one_operator_and_a_common_pack() {
    check(
        "all(A<Ts> && B<Ts>)",
        "all(A<Ts>)",
        expect![[r#"
        all of $1: (can(T, a) {Ts}): from all of $1: (and(can(T, a) {Ts}, can(T, b) {Ts}))
    "#]],
    );
    check(
        "all(A<Ts>)",
        "any(A<Ts>)",
        expect![[r#"
        holds: all of $1: (can(T, a) {Ts})
        missing: any of $1: (can(T, a) {Ts})"#]],
    );
    check(
        "all(A<T> && A<Ts>)",
        "all(A<T> || A<Us>)",
        expect![[r#"
        holds: all of $1: (and(can(T, a) {T}, can(T, a) {Ts}))
        missing: all of $2: (or(can(T, a) {T}, can(T, a) {Us}))"#]],
    );
}

#[test]
fn atoms_that_are_spelled_alike_are_identical_only_by_a_key() {
    let db = &compile("fn f<T> = can(T, a) && can(T, b)\n fn f<T> = can(T, a)");
    let [p, q] = pair(db);
    assert_eq!(subsumes(db, p, q).map(|result| result.holds()), Ok(false));
    let alike = subsumes_by(db, p, q, |atom| (db.leaf_text(atom.site), atom.mapping.clone()));
    let Ok(Subsumption::Proved(steps)) = alike else { panic!("{alike:?}") };
    assert_eq!((steps[0].goal, &steps[0].because), (q, &Because::Required(p.kind(db).operands()[0])));
}

#[test]
fn concept_dependent_constraints_subsume_nothing() {
    check_calls(
        &format!(
            "{ATOMS} type Int\n impl Int a\n impl Int b
             concept Obeys<concept R, T> = R<T>
             fn plain<concept R, T>\n fn plain<concept R, T> = R<T>
             fn eligible<concept R, T> = B<T>\n fn eligible<concept R, T> = R<T>
             fn neither<concept R, T> = Obeys<R, T>\n fn neither<concept R, T> = Obeys<R, T> && B<T>
             call plain<A, Int>\n call eligible<A, Int>\n call neither<A, Int>"
        ),
        expect![[r#"
            line 14: plain<A, Int> calls line 9
            line 15: eligible<A, Int> calls line 10
            line 16: neither<A, Int> error: ambiguous"#]],
    );
}

/// Asserts that the last declaration is strictly more constrained than the one before it.
fn check_second_wins(db: &Compiler) {
    let [weaker, stronger] = pair(db);
    let holds = |p, q| subsumes(db, p, q).map(|result| result.holds());
    assert_eq!((holds(stronger, weaker), holds(weaker, stronger)), (Ok(true), Ok(false)));
}

fn atoms(prefix: &str, count: usize) -> String {
    (0..count).map(|index| format!("concept {prefix}{index}<T> = can(T, a)\n")).collect()
}

#[test]
fn both_normal_forms_are_exponential() {
    let all = (0..200).map(|n| format!("(A{n}<T> || B{n}<T>)")).collect::<Vec<_>>().join(" && ");
    let any: String = (0..200).map(|n| format!(" || (C{n}<T> && D{n}<T>)")).collect();
    // The second is written with another shape, so that no node of it is shared.
    let nested = (0..200).map(|n| format!("((A{n}<T> && E0<T>) || B{n}<T>)")).collect::<Vec<_>>().join(" && ");
    let head = ["A", "B", "C", "D", "E"].map(|prefix| atoms(prefix, 200)).concat();
    check_second_wins(&compile(&format!("{head} fn f<T> = ({all}){any}\n fn f<T> = (({nested}){any}) && E1<T>")));
}

/// "At least half" and "more than half" of `count` atoms, counted from opposite ends.
fn thresholds(count: usize) -> Compiler {
    let mut text = atoms("A", count);
    for name in ["Up", "Down"] {
        for seen in 1..=count {
            let atom = if name == "Up" { seen - 1 } else { count - seen };
            for least in 1..=seen.min(count / 2 + 1) {
                let rest = if least > 1 { format!(" && {name}{}_{}<T>", seen - 1, least - 1) } else { String::new() };
                let without = if least < seen { format!(" || {name}{}_{least}<T>", seen - 1) } else { String::new() };
                text += &format!("concept {name}{seen}_{least}<T> = (A{atom}<T>{rest}){without}\n");
            }
        }
    }
    compile(&format!("{text} fn f<T> = Up{count}_{}<T>\n fn f<T> = Down{count}_{}<T>", count / 2, count / 2 + 1))
}

#[test]
fn thresholds_need_a_search() {
    check_second_wins(&thresholds(32));
}

#[test]
fn search_stops_at_its_limit() {
    let mut db = thresholds(16);
    db.limits.set(Limit::SubsumptionEffort, 3);
    let [weaker, stronger] = pair(&db);
    assert_eq!(subsumes(&db, stronger, weaker), Err(Failure::limit(Limit::SubsumptionEffort)));
}

#[test]
fn diamond_is_linear() {
    let level = |n| ["L", "R"].map(|side| format!("concept {side}{n}<T> = L{0}<T> && R{0}<T> && can(T, a)\n", n - 1));
    let levels: String = (1..=200).flat_map(level).collect();
    let db = &compile(&format!("{}{}{levels} fn f<T> = L199<T>\n fn f<T> = L200<T>", atoms("L", 1), atoms("R", 1)));
    check_second_wins(db);
    assert_eq!(pair(db)[1].parts(db).len(), 800);
}

#[test]
fn chain_of_overloads_picks_the_last_viable() {
    let concepts: String = (1..200).map(|n| format!("concept C{n}<T> = C{}<T> && can(T, a)\n", n - 1)).collect();
    let overloads: String = (0..200).map(|n| format!("fn f<T> = C{n}<T>\n")).collect();
    let db = compile(&format!("type Int\n impl Int a\n{}{concepts}{overloads} call f<Int>", atoms("C", 1)));
    assert_eq!(db.check(), ["line 403: f<Int> calls line 402"]);
}
