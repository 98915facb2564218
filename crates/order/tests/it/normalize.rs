//! Snapshots of normal forms.

use conceptum_ir::{Arg, DeclId, FoldOp};
use conceptum_normalize::{FoldPack, FormKind, NormalForm};
use expect_test::{Expect, expect};

use crate::toy::Compiler;
use crate::{compile, form_of, last};

/// A normal form on one line, with the parts in `shared` by their number.
pub(crate) fn print(db: &Compiler, form: NormalForm, owner: DeclId, shared: &[NormalForm]) -> String {
    let operand = |operand: &NormalForm| match shared.iter().position(|known| known == operand) {
        Some(index) => format!("#{index}"),
        None => print(db, *operand, owner, shared),
    };
    let operands: Vec<String> = form.kind(db).operands().iter().map(operand).collect();
    match form.kind(db) {
        FormKind::Atom(atom) | FormKind::ConceptDependent(atom) => {
            let mapping: Vec<String> = atom.mapping.iter().map(|(_, arg)| db.text(*arg, Some(owner))).collect();
            let mark = if form.is_eligible(db) { "" } else { "dependent " };
            format!("{mark}{} {{{}}}", db.leaf_text(atom.site), mapping.join(", "))
        }
        FormKind::Fold(fold) => {
            let pack = |pack: &FoldPack| match pack {
                FoldPack::List(list) => db.text(Arg::Pack(*list), Some(owner)),
                FoldPack::Param(param) => format!("${}", param.index),
                other => format!("{other:?}"),
            };
            let (op, packs) = (if fold.op == FoldOp::And { "all" } else { "any" }, fold.packs.iter().map(pack));
            format!("{op} of {}: ({})", packs.collect::<Vec<_>>().join(" and "), operands[0])
        }
        FormKind::And(_) => format!("and({})", operands.join(", ")),
        _ => format!("or({})", operands.join(", ")),
    }
}

/// Checks the normal form of the last declaration.
fn check(text: &str, expected: Expect) {
    let db = &compile(text);
    let [decl] = last(db);
    let printed = match form_of(db, decl) {
        Ok(form) => {
            let shared = form.shared_parts(db);
            let named =
                shared.iter().enumerate().map(|(n, part)| format!("#{n} = {}\n", print(db, *part, decl, &shared)));
            named.chain([print(db, form, decl, &shared)]).collect()
        }
        Err(failure) => format!("{:?}: {}", failure.severity(), db.reason(&failure)),
    };
    expected.assert_eq(&printed);
}

#[test]
fn chains_are_flat_and_shared_parts_are_one_node() {
    check(
        "concept Base<T> = can(T, a) || can(T, b)
         concept Left<T> = Base<T> && can(T, left)
         concept Top<U> = (Left<U> && (Base<U> && Base<U*>)) && can(U, top)",
        expect![[r#"
            #0 = or(can(T, a) {U}, can(T, b) {U})
            and(and(#0, can(T, left) {U}), #0, or(can(T, a) {U*}, can(T, b) {U*}), can(U, top) {U})"#]],
    );
}

#[test]
fn mapping_holds_only_the_parameters_that_appear() {
    check(
        "concept First<T, U> = can(T, a)\n concept C<A, B> = First<B, A> && First<B, A**>",
        expect![[r#"
        #0 = can(T, a) {B}
        and(#0, #0)"#]],
    );
}

#[test]
fn invalid_mapping_has_the_real_cause() {
    check(
        "concept Atom<T> = can(T, a)
         concept Pass<U, T> = Atom<T>
         concept Pointee<T> = Pass<T**, T*>
         concept Bad<T> = Pointee<T*>",
        expect!["IllFormed: InvalidMapping: PointerToPointer"],
    );
}

#[test]
fn folds_stay_unexpanded_over_types() {
    check(
        "type Int
         concept Has<T, Us...> = any(can(T, a) && can(Us, b))
         concept C<Ts..., Us...> = all(Has<Ts, Us*...>) && Has<Int, Int, Us...>",
        expect![
            "and(all of $0: (any of $1: (and(can(T, a) {Ts}, can(Us, b) {Us*}))), any of [Int, Us...]: (and(can(T, a) {Int}, can(Us, b) {one of [Int, Us...]})))"
        ],
    );
}

#[test]
fn known_concepts_are_normalized_in_place() {
    let head = "concept A<T> = can(T, a)\n concept B<T> = can(T, b)\n concept Every<T, concept Rs...> = all(Rs<T>)\n";
    check(
        &format!("{head} concept C<T> = Every<T*, A, B> || Every<T>"),
        expect!["or(and(can(T, a) {T*}, can(T, b) {T*}), and())"],
    );
    check(
        &format!("{head} concept C<T, concept R> = Every<T, A, R>"),
        expect!["and(can(T, a) {T}, dependent Rs<T> {T, R})"],
    );
    check(
        &format!("{head} concept C<T, concept Qs...> = Every<T, Qs...>"),
        expect!["all of $1: (dependent Rs<T> {T, Qs})"],
    );
}

#[test]
fn fold_cannot_mix_concepts_and_types() {
    check("concept C<concept Rs..., Ts...> = all(Rs<Ts>)", expect!["IllFormed: MixedPackFold"]);
}

#[test]
fn long_chain_is_one_node() {
    let operands: Vec<String> = (0..20_000).map(|index| format!("can(T, a{index})")).collect();
    let db = &compile(&format!("concept C<T> = {}", operands.join(" && ")));
    assert_eq!(form_of(db, last::<1>(db)[0]).map(|form| form.parts(db).len()), Ok(20_001));
}
