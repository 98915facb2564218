//! Lookup in namespaces. Each line shows the line of a name, the name, and the declarations that it finds.

use conceptum_base::{Db, Name, Options, test_database};
use conceptum_hir::{
    Found, associated_functions, bindings, definition, elsewhere, guides, home_namespace, lookup_operator,
    lookup_qualified, namespace_members, redeclarations, text,
};
use conceptum_ir::{DeclId, Node, Part, Site};
use expect_test::{Expect, expect};

use crate::{all_declarations, describe, describe_all, line_of, named, stores};

fn show(db: &Db, found: &Found) -> String {
    match found {
        Found::Namespace(namespace) => format!("namespace {}", describe(db, *namespace)),
        Found::Decls(decls) => describe_all(db, decls),
        other => format!("{other:?}"),
    }
}

/// Compares what each name after the line `// ---` finds.
fn check(source: &str, expect: Expect) {
    let db = &test_database(source, Options::default());
    let first = source.lines().position(|line| line.contains("// ---")).unwrap_or(0);
    let mut lines = String::new();
    for owner in all_declarations(db) {
        for (part, store) in stores(db, owner) {
            for (path, _) in store.paths.iter() {
                let site = Site { owner, part, node: Node::Path(path.into_raw().into_u32()) };
                if let Some(line) = line_of(db, site).filter(|line| *line > first) {
                    lines +=
                        &format!("{line}: {} = {}\n", text(db, site), show(db, &bindings(db, owner, part)[path].found));
                }
            }
        }
    }
    expect.assert_eq(&lines);
}

#[test]
fn only_what_precedes_is_visible() {
    check(
        "
int v; void f(int); struct T;
namespace n {
auto f() -> decltype(f(1)) { f(); later; }
T T = T;
enum { v = v, w = v };
struct S : S::base { S* m() { return later; } };
int later;
}",
        expect![[r#"
            3: f = ::f@1
            3: f = ::n::f@3
            3: later = Nothing
            4: T = ::T@1
            4: T = ::n::T@4
            5: v = ::v@1
            5: v = ::n::::v@5
            6: S::base = ::n::S@6
            6: S = ::n::S@6
            6: later = Nothing
        "#]],
    );
}

#[test]
fn a_directive_acts_in_the_nearest_common_namespace() {
    check(
        "
namespace lib { int a, b, c; void f(int); }
int b; void f(char);
namespace user { int a; // ---
int before = c;
namespace inner { using namespace lib; int x = a + b + c + f(1); }
}",
        expect![[r#"
            4: c = Nothing
            5: lib = namespace ::lib
            5: a = ::user::a@3
            5: b = Ambiguous
            5: c = ::lib::c@1
            5: f = ::lib::f@1 ::f@2
        "#]],
    );
}

#[test]
fn qualified_lookup_follows_directives_only_as_far_as_it_must() {
    check(
        "
namespace a { int x, y; } namespace b { using namespace a; int x; } namespace a { using namespace b; }
namespace c { using namespace b; } namespace d = c; // ---
int v = d::x + d::y + ::c::none;",
        expect![[r#"
            3: d::x = ::b::x@1
            3: d::y = ::a::y@1
            3: ::c::none = Nothing
        "#]],
    );
}

#[test]
fn inline_and_unnamed_namespaces() {
    check(
        "
namespace s { inline namespace v { namespace r { int a; } void f(int); } }
namespace s { namespace r { int b; } void f(char); namespace { int u; } } // ---
int v = s::v::r::b + s::r::a + s::f + s::u;",
        expect![[r#"
            3: s::v::r::b = ::s::v::r::b@2
            3: s::r::a = ::s::v::r::a@1
            3: s::f = ::s::v::f@1 ::s::f@2
            3: s::u = ::s::::u@2
        "#]],
    );
}

#[test]
fn a_using_declaration_is_a_snapshot() {
    check(
        "
namespace a { void f(int); struct S { enum class E { x, y }; }; using F = S::E; }
using a::f; using a::f; using a::F::x; using a::none __attribute__((using_if_exists));
namespace a { void f(char); } namespace b { using enum a::F; } // ---
int v = f + a::f + x + b::y + none;",
        expect![[r#"
            4: f = ::a::f@1
            4: a::f = ::a::f@1 ::a::f@3
            4: x = ::a::S::E::x@1
            4: b::y = ::a::S::E::y@1
            4: none = Nothing
        "#]],
    );
}

#[test]
fn a_class_is_hidden_only_from_ordinary_lookup() {
    check(
        "
struct s;
struct s { int m; }; int s(); typedef struct t {} t; namespace n { typedef ::t t; } using namespace n; // ---
struct s* a = s() + s::m;
t b;",
        expect![[r#"
            3: s = ::s@1
            3: s = ::s@2
            3: s::m = ::s@1
            4: t = ::t@2
        "#]],
    );
}

#[test]
fn blocks_have_directives_and_aliases() {
    check(
        "
namespace a { int x; namespace b { int y; } } // ---
void f() {
    x;
    { using namespace a; namespace c = b; [] { struct L { int m = x + c::y; }; }; }
    x;
}",
        expect![[r#"
            3: x = Nothing
            4: a = namespace ::a
            4: b = namespace ::a::b
            4: x = ::a::x@1
            4: c = namespace ::a::b
            5: x = Nothing
            4: x = ::a::x@1
            4: c = namespace ::a::b
            4: x = ::a::x@1
            4: c::y = ::a::b::y@1
        "#]],
    );
}

#[test]
fn an_out_of_line_declaration_looks_in_its_qualifier_after_its_name() {
    check(
        "
struct T; namespace n { struct T; struct S { ::T f(T); }; template <class> struct H; } // ---
T n::S::f(T) { T t; }
template <> struct n::H<T> { T m; };",
        expect![[r#"
            2: n::S::f = ::n::S@1
            2: T = ::T@1
            2: T = ::n::T@1
            2: T = ::n::T@1
            3: T = ::T@1
            3: n::H<T> = ::n::H@1
            3: T = ::n::T@1
        "#]],
    );
}

#[test]
fn elaborated_and_befriended_classes() {
    check(
        "
class F;
namespace n {
struct A { friend class F; friend class G; struct P* p; };
class G; P* q;
}",
        expect![[r#"
            3: F = ::n::F
            3: G = ::n::G@4
            3: P = ::n::P@3
            4: P = ::n::P@3
        "#]],
    );
}

#[test]
fn names_that_no_plain_declarator_declares() {
    check(
        "
static union { int u; }; auto [a, b] = u; // ---
template <class T> auto v = u + b + T::u + v<T>.u + __type_pack_element<0, T>();",
        expect![[r#"
            2: u = ::::u@1
            2: b = ::::b@1
            2: T::u = Nothing
            2: T = Nothing
            2: v<T> = ::v@2
            2: u = Nothing
            2: T = Nothing
            2: __type_pack_element<0, T> = ::__type_pack_element
        "#]],
    );
}

#[test]
fn open_sets_are_whole_and_in_order() {
    let source = "namespace o { void f(char); }
namespace n { inline namespace v { template <class> struct S; void f(int); } using o::f; using namespace o; }
namespace n::v { template <class> struct S { void m(); }; S() -> S<int>; extern int x; }
template <class T> void n::S<T>::m() { using namespace n; }
template <> struct n::S<int>;
namespace n { void f(); bool operator!(S<int>); inline namespace v { int x; } }
void user() { using namespace n; }";
    let db = &test_database(source, Options::default());
    let name = |text| Name::new(db, text);
    let (class, n) = (named(db, "S"), DeclId::global(db).namespace(db, name("n")));
    let others = ["m", "S"].map(|text| elsewhere(db, name(text)).all()).concat();
    let lines = [
        describe_all(db, associated_functions(db, home_namespace(db, class), name("f")).all()),
        describe_all(db, redeclarations(db, class).all()),
        describe_all(
            db,
            [class, named(db, "x")].iter().map(|first| definition(db, *first).unwrap()).collect::<Vec<_>>().iter(),
        ),
        describe_all(db, guides(db, n, name("S")).all()),
        describe_all(db, others.iter().map(|other| &other.decl)),
        describe(db, home_namespace(db, others[0].decl)),
        show(db, lookup_qualified(db, n, name("f"))),
        describe_all(db, lookup_operator(db, named(db, "user"), Part::Body, Name::OP_NOT)),
        describe_all(db, &namespace_members(db, n)),
    ];
    expect![[r#"
        ::n::v::f@1 ::o::f@0 ::n::f@5
        ::n::v::S@1 ::n::v::S@2
        ::n::v::S@2 ::n::v::x@5
        ::n::v::S@2
        ::m@3 ::S@4
        ::n::v
        ::n::v::f@1 ::o::f@0 ::n::f@5
        ::n::operator!@5
        ::n::v ::n::v::S@1 ::n::v::f@1 ::o::f@0 ::n::v::x@2 ::n::f@5 ::n::operator!@5"#]]
    .assert_eq(&lines.join("\n"));
    let facts: Vec<_> = others.iter().map(|other| (other.qualifier, other.is_specialization)).collect();
    assert_eq!(facts, [(Some(name("S")), false), (Some(name("n")), true)]);
    assert_eq!(lookup_operator(db, others[0].decl, Part::Body, Name::OP_NOT), []);
}
