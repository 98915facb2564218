//! Satisfaction, its explanation, the same-result rule, and reuse after an edit.

use conceptum_ir::{Arg, Asker, Entity, Event, Point, Site, Trace, Verdict};
use conceptum_satisfy::{Check, Explanation, Finding, Replay, Use, explain, satisfy};
use expect_test::{Expect, expect};

use crate::toy::Compiler;
use crate::{check_calls, compile, last};

fn print(db: &Compiler, asker: &mut Asker<'_>, explanation: &Explanation, depth: usize, out: &mut String) {
    let (label, inner) = match &explanation.check {
        Check::And(operands) => ("and".to_owned(), operands.clone()),
        Check::Or(operands) => ("or".to_owned(), operands.clone()),
        Check::Fold(fold) => ("fold".to_owned(), fold.elements.clone()),
        Check::Concept(id) => (
            id.concept.map_or_else(|| db.leaf_text(id.site), |concept| db.text(Arg::Entity(concept), None)),
            id.expand(asker).into_iter().collect(),
        ),
        Check::Atom(atom) => (format!("{} {{{}}}", db.leaf_text(atom.site), db.text(atom.mapping[0].1, None)), vec![]),
        other => (format!("{other:?}"), Vec::new()),
    };
    let verdict = match &explanation.verdict {
        None => "skipped".to_owned(),
        Some(Verdict::Unsatisfied(Some(failure))) => format!("no, {}", db.reason(failure)),
        Some(Verdict::Unsatisfied(None)) => "no".to_owned(),
        Some(Verdict::Satisfied) => "yes".to_owned(),
        Some(other) => format!("{other:?}"),
    };
    out.push_str(&format!("{}{label}: {verdict}\n", "  ".repeat(depth)));
    inner.iter().for_each(|inner| print(db, asker, inner, depth + 1, out));
}

/// Checks the explanation of the one candidate of the last line, and that it agrees with the verdict.
fn check_explanation(text: &str, expected: Expect) {
    let db = &compile(text);
    let (candidate, asker) = (db.candidates(Site::expr(last::<1>(db)[0], 0))[0], &mut Asker::new(db, Point::Last));
    let (explanation, mut printed) = (explain(asker, candidate), String::new());
    assert_eq!(explanation.verdict == Some(Verdict::Satisfied), satisfy(asker, candidate) == Verdict::Satisfied);
    print(db, asker, &explanation, 0, &mut printed);
    expected.assert_eq(&printed);
}

#[test]
fn nothing_is_checked_after_a_short_circuit() {
    check_calls(
        "type Yes\n type No\n impl Yes a
         concept Strict<T> = must(T, a)
         fn and<T, U> = can(T, a) && Strict<U>
         fn or<T, U> = can(T, a) || Strict<U>
         fn every<T, Us...> = all(can(Us, a) && must(T, a))
         fn some<Us...> = any(must(Us, a))
         call and<No, No>\n call and<Yes, No>\n call or<Yes, No>
         call every<No>\n call every<No, No, Yes>\n call some<>\n call some<Yes, No>\n call some<No, Yes>",
        expect![[r#"
            line 9: and<No, No> error: no viable overload
            line 10: and<Yes, No> error: in and<Yes, No>: in Strict<No>: Lacks
            line 11: or<Yes, No> calls line 6
            line 12: every<No> calls line 7
            line 13: every<No, No, Yes> error: no viable overload
            line 14: some<> error: no viable overload
            line 15: some<Yes, No> calls line 8
            line 16: some<No, Yes> error: in some<[No, Yes]>: Lacks"#]],
    );
}

#[test]
fn packs_of_unequal_size_are_unsatisfied() {
    check_calls(
        "type Int\n impl Int a
         concept Zip<Ts..., Us...> = any(can(Ts, a) && can(Us, a))
         fn f<Ts...> = Zip<Ts..., Int, Int>
         call f<Int, Int>\n call f<Int>",
        expect![[r#"
            line 5: f<Int, Int> calls line 4
            line 6: f<Int> error: no viable overload"#]],
    );
}

#[test]
fn invalid_argument_fails_only_the_atoms_that_use_it() {
    check_explanation(
        "type Int\n impl Int a
         concept Inner<T, U> = can(T, a) && (can(U, deref) || can(T, b))
         concept Outer<U, T> = Inner<T, U*>
         fn f<T> = Outer<T**, T> && Inner<T, T>
         call f<Int>",
        expect![[r#"
            and: no
              Outer<invalid, Int>: no
                Inner<Int, invalid>: no
                  and: no
                    can(T, a) {Int}: yes
                    or: no
                      can(U, deref) {invalid}: no, PointerToPointer
                      can(T, b) {Int}: no
              Inner<T, T>: skipped
        "#]],
    );
}

#[test]
fn explanation_names_the_element_of_a_fold() {
    check_explanation(
        "type Int\n impl Int a
         concept A<T> = can(T, a)
         fn f<concept R, Ts...> = all(R<Ts>)
         call f<A, Int, Int*, Int>",
        expect![[r#"
            fold: no
              A<Int>: yes
                can(T, a) {Int}: yes
              A<Int*>: no
                can(T, a) {Int*}: no
              R<Ts>: skipped
        "#]],
    );
}

#[test]
fn changed_answer_is_reported_once_with_its_declaration() {
    check_calls(
        "type Date\n type Time
         concept Ordered<T> = can(T, less)
         fn sort<T> = Ordered<T>
         fn search<T> = can(T, hash) || Ordered<T>
         call sort<Date>
         impl Time less\n impl Date print\n impl Date less\n impl Date parse
         call sort<Time>\n call search<Date>\n call sort<Date>",
        expect![[r#"
            line 6: sort<Date> error: no viable overload
            line 11: sort<Time> calls line 4
            line 12: search<Date> calls line 5
            line 12: error: can(T, less) with [Date] is true, but was false on line 6; line 9 changed it
            line 13: sort<Date> calls line 4"#]],
    );
}

#[test]
fn atom_that_was_skipped_may_change() {
    check_calls(
        "type Date
         fn f<T> = can(T, b) && can(T, a)
         fn g<T> = can(T, a)
         call f<Date>\n impl Date a\n call g<Date>\n call f<Date>",
        expect![[r#"
            line 4: f<Date> error: no viable overload
            line 6: g<Date> calls line 3
            line 7: f<Date> error: no viable overload"#]],
    );
}

#[test]
fn replay_yields_each_demand_once_at_its_outermost_use() {
    let db = &compile("type A\n type B\n type User\n type Template");
    let [a, b, user, template] = last(db);
    let entity = |decl| Entity::new(db, decl, None, None);
    let trace = |events: &[Event]| Trace::new(db, events).expect("there are events");
    let [first, second] =
        [a, b].map(|decl| Event::Instantiation(conceptum_ir::Instantiation(0), trace(&[Event::Demand(entity(decl))])));
    let inner = trace(&[Event::At(Site::expr(template, 7), trace(&[first]))]);
    let outer = trace(&[Event::At(Site::expr(user, 3), inner), second, Event::Demand(entity(a))]);
    let (mut replay, used) = (Replay::new(), Use::new(Site::of(user), Point::Start(user)));
    let findings = replay.feed(db, used, outer);
    let [Finding::Demand(demanded, at)] = findings[..] else { panic!("{findings:?}") };
    assert_eq!((demanded, at.site, at.via), (entity(a), Site::expr(user, 3), Some(Site::expr(template, 7))));
    assert_eq!(replay.feed(db, used, outer), []);
}

#[test]
fn edit_computes_only_what_depends_on_it() {
    let text = "type A\n type B\n impl A step\n impl B step
        concept Stepping<T> = can(T, step)
        concept Jumping<T> = Stepping<T> && can(T, jump)
        fn f<T> = Stepping<T>\n fn f<T> = Jumping<T>
        impl B jump
        call f<A>\n call f<B>";
    let mut db = compile(text);
    let mut edit = |text: &str| {
        db.set_text(text);
        assert_eq!(db.check(), compile(text).check());
        db.take_computed().join("\n")
    };
    edit(text);
    assert_eq!(edit(&format!("type Unrelated\n{text}")), "");
    expect![[r#"
        satisfaction Stepping<A>
        satisfaction f<A>
        satisfaction f<A>
        satisfaction Stepping<A>
        satisfaction Jumping<A>
        satisfaction f<A>
        satisfaction f<A>
        satisfaction Jumping<A>"#]]
    .assert_eq(&edit(&text.replace("impl B jump", "impl B jump\n impl A jump")));
}
