//! The order of points, and the way back from a site to its text.

use conceptum_base::{Options, test_database};
use conceptum_hir::{extent, focus, item, position, span, text};
use conceptum_ir::{Point, Site};
use expect_test::expect;

use crate::named;

#[test]
fn points_come_in_program_order() {
    let db = &test_database("struct S { int m; } a, b = 1; void f() { struct L {}; }", Options::default());
    let [class, m, a, b, f, local] = ["S", "m", "a", "b", "f", "L"].map(|name| named(db, name));
    let mut points = vec![Point::First, Point::Start(class), Point::Declared(class), Point::Start(m), Point::End(m)];
    points.extend([Point::End(class), Point::Start(a), Point::Declared(a)]);
    points.extend([b, f].into_iter().flat_map(|decl| [Point::Start(decl), Point::Declared(decl), Point::End(decl)]));
    points.push(Point::Last);
    assert!(points.iter().map(|point| position(db, *point)).is_sorted_by(|a, b| a < b));
    assert_eq!(position(db, Point::End(local)), position(db, Point::Declared(f)));
}

#[test]
fn a_site_has_a_span_a_focus_and_a_text() {
    let source = "#define TWICE(x) x + x\ntemplate <int> int v = n::f<1>(a.b) >>\n   TWICE(2);";
    let db = &test_database(source, Options::default());
    let decl = named(db, "v");
    let sites =
        (0..item(db, decl).store.exprs.len() as u32).map(|index| Site::expr(decl, index)).chain([Site::of(decl)]);
    let line = |site| {
        let [whole, part] = [span(db, site), focus(db, site)].map(|span| &source[span.unwrap().range()]);
        format!("{} | {whole:?} | {part}\n", text(db, site))
    };
    expect![[r#"
        1 | "1" | 1
        n::f<1> | "n::f<1>" | f
        a | "a" | a
        a.b | "a.b" | b
        n::f<1>(a.b) | "n::f<1>(a.b)" | f
        2 | "TWICE(2)" | TWICE(2)
        2 | "TWICE(2)" | TWICE(2)
        2 + 2 | "TWICE(2)" | TWICE(2)
        n::f<1>(a.b) >> 2 + 2 | "n::f<1>(a.b) >>\n   TWICE(2)" | >>
        v | "v" | v
    "#]]
    .assert_eq(&sites.map(line).collect::<String>());
    assert_eq!(extent(db, decl).unwrap().range(), source.find("template").unwrap()..source.len());
}
