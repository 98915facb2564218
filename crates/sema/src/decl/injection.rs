//! Friend injection: a class template that defines a function which lookup finds without it, [temp.inst]/5.
//!
//! Whether such a function is defined depends on which classes have been instantiated, and no question knows that.

use conceptum_hir::Definition;

use super::arity;
use crate::prelude::*;
use crate::types::declarator_of;

impl Sema<'_, '_> {
    /// Whether a function that has no visible definition could get one that matters from an instantiation.
    pub(super) fn may_be_injected(&mut self, function: Entity) -> bool {
        let (db, decl) = (self.db, function.decl(self.db));
        let is_free = function.parent(db).is_none() || hir::item(db, decl).specifiers.has(Specifiers::FRIEND);
        let is_needed = self.is_constexpr(function) || self.signature(function).is_ok_and(|it| it.is_deduced);
        let is_alike =
            |other: &DeclId| other.is_template(db) == decl.is_template(db) && arity(db, *other) == arity(db, decl);
        is_free
            && is_needed
            && !decl.origin(db).is_system()
            && friend_definitions(db, self.namespace_of(function), decl.name(db)).iter().any(is_alike)
    }
}

/// The friends of this name that the user's class templates in a namespace define.
#[salsa::tracked]
fn friend_definitions(db: &dyn salsa::Database, namespace: DeclId, name: Name) -> Vec<DeclId> {
    let is_class = |decl: &DeclId| decl.kind(db) == DeclKind::Class && !decl.origin(db).is_system();
    let is_defined = |decl: &&DeclId| {
        declarator_of(hir::item(db, **decl)).is_some_and(|(function, _)| function.definition == Definition::Body)
    };
    let is_in_namespace = |decl: &DeclId| is_class(decl) && hir::home_namespace(db, *decl) == namespace;
    let mut classes: Vec<DeclId> = hir::checked_declarations(db).iter().copied().filter(is_in_namespace).collect();
    let mut friends = Vec::new();
    while let Some(class) = classes.pop() {
        let members = hir::members(db, class);
        if class.ancestors(db).any(|outer| outer.is_template(db)) {
            friends.extend(members.friend_functions(name).iter().filter(is_defined));
        }
        classes.extend(members.all().iter().map(|member| member.decl).filter(is_class));
    }
    friends
}
