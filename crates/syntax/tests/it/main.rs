//! Tests of the parser: C++ in, a tree or its errors out.

mod limits;
mod recovery;
mod trees;

use conceptum_base::{Options, test_database};
use conceptum_syntax::{Detail, Parse, SegmentId, parse, parse_body};
use expect_test::Expect;

/// The parse of the main segment and of each body that it skips, as `show` writes them.
fn shown(text: &str, show: impl Fn(&salsa::DatabaseImpl, &Parse) -> String) -> String {
    let db = test_database(text, Options::default());
    let main = parse(&db, SegmentId::Main);
    let bodies: Vec<Parse> = main.entries().filter_map(|(id, _)| parse_body(&db, main, id)).collect();
    std::iter::once(main).chain(&bodies).map(|parse| show(&db, parse)).collect()
}

fn errors(db: &salsa::DatabaseImpl, parse: &Parse) -> String {
    let tokens = &SegmentId::Main.get(db).tokens;
    let found = |index: u32| tokens.get(index as usize).map_or("the end", |token| token.text.text(db));
    parse.errors().iter().map(|error| format!("error at {}: {}\n", found(error.token), error.kind)).collect()
}

/// Compares the trees and their errors.
fn check(text: &str, expect: Expect) {
    expect.assert_eq(&shown(text, |db, parse| {
        let tree = parse.tree(db, parse.root(), Detail::Everything);
        tree.root().dump(db, &SegmentId::Main.get(db).tokens) + &errors(db, parse)
    }));
}

/// The names that are declared outside blocks, and the errors.
fn outline(text: &str) -> String {
    shown(text, |db, parse| {
        let names: Vec<&str> =
            parse.entries().map(|(_, entry)| entry.name.text(db)).filter(|name| !name.is_empty()).collect();
        let declared = if names.is_empty() { String::new() } else { format!("declares {}\n", names.join(" ")) };
        declared + &errors(db, parse)
    })
}
