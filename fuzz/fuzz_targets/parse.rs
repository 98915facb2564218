//! Parses any text with all its bodies, and lowers every declaration.

#![no_main]

use conceptum_base::test_database;
use conceptum_hir::{ItemKind, bindings, body, checked_declarations, dump, focus, item, members, syntax_errors};
use conceptum_ir::{Part, Site, with_large_stack};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| with_large_stack(|| {
    let db = &test_database(&String::from_utf8_lossy(bytes), conceptum_fuzz::options());
    for error in syntax_errors(db) {
        assert!(error.span.file.text(db).get(error.span.range()).is_some());
    }
    let mut pending = checked_declarations(db).to_vec();
    while let Some(decl) = pending.pop() {
        dump(db, decl);
        focus(db, Site::of(decl));
        bindings(db, decl, Part::Head);
        if body(db, decl).is_some() {
            bindings(db, decl, Part::Body);
        }
        if matches!(item(db, decl).kind, ItemKind::Class(_)) {
            pending.extend(members(db, decl).all().iter().map(|member| member.decl));
        }
    }
}));
