//! A library's own classes by the typedefs that users know, such as `std::list<int>::iterator`.

use conceptum_ir::{Arg, Ty, TyKind};
use conceptum_sema::inspect;
use rustc_hash::FxHashSet;

use super::{Diagnostic, Words, printable};
use conceptum_sema::print::is_reserved;

/// How many types are searched for typedefs.
const SEARCHED: usize = 64;

/// Renames in a diagnostic each internal class that is a public typedef of a class in `subjects`.
pub(super) fn prefer(words: Words<'_>, subjects: impl Iterator<Item = Arg>, diagnostic: &mut Diagnostic) {
    let (db, mut seen) = (words.db, FxHashSet::default());
    let mut parts: Vec<Arg> = subjects.filter(|subject| seen.insert(*subject)).collect();
    let (mut index, mut classes) = (0, Vec::new());
    while let Some(&part) = parts.get(index).filter(|_| classes.len() < SEARCHED) {
        part.for_each_part(db, &mut |inner| parts.extend(seen.insert(inner).then_some(inner)));
        let is_known = |ty: &Ty| matches!(ty.kind(db), TyKind::Class(it) if !words.is_internal(*it));
        classes.extend(part.as_type().filter(is_known).map(Ty::unqualified));
        index += 1;
    }
    for class in classes {
        for (name, ty) in inspect::member_typedefs(db, class) {
            if !matches!(ty.kind(db), TyKind::Class(it) if words.is_internal(*it) && it.args(db).is_some()) {
                continue;
            }
            let (internal, class) = (printable(&words.printer.arg(ty)), printable(&words.printer.arg(class)));
            // A name that is cut short could be that of another type.
            if !is_reserved(db, name) && !internal.contains('…') && !class.contains(&internal) {
                let notes = diagnostic.notes.iter_mut().map(|note| &mut note.message);
                for text in notes.chain([&mut diagnostic.message]).chain(&mut diagnostic.label) {
                    *text = text.replace(&internal, &printable(&format!("{class}::{}", name.text(db))));
                }
            }
        }
    }
}
