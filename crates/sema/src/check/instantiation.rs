//! Checking what a use instantiates, [temp.inst], and the local classes and lambdas of a function.

use conceptum_hir::Definition;
use conceptum_ir::Event;

use super::Findings;
use crate::body::BODY;
use crate::context::own_view;
use crate::prelude::*;

questions! {
    pub(super) static INSTANTIATION(Entity) -> Arc<Findings>, AGAIN = check_instantiation;
}

impl Sema<'_, '_> {
    fn check_instantiation(&mut self, entity: Entity) -> Res<Arc<Findings>> {
        let db = self.db;
        if !entity.is_templated() {
            // What is local to a function that is no template is read at that function's point.
            let view = own_view(db, entity.decl(db), Part::Body);
            if view != self.asker.view() {
                let mut asker = self.asker.moved_to(view);
                let findings = asker.ask_here(&INSTANTIATION, entity);
                asker.trace().into_iter().for_each(|trace| self.asker.record(Event::Nested(trace)));
                return findings;
            }
        }
        let failures = match entity.kind(db) {
            DeclKind::Class => self.instantiate_class(entity)?,
            DeclKind::Variable => Vec::from_iter(self.instantiate_variable(entity).err()),
            DeclKind::Function | DeclKind::Implicit(_) => return self.instantiate_function(entity).map(Arc::new),
            _ => Vec::new(),
        };
        Ok(Arc::new(Findings { failures, decided: self.decided }))
    }

    fn instantiate_function(&mut self, function: Entity) -> Res<Findings> {
        let db = self.db;
        // An explicit specialization is checked where it is written.
        let is_own = |definition: &Entity| definition.is_templated() == function.is_templated();
        let Some(definition) = self.function_definition(function)?.filter(is_own) else {
            return Ok(Findings::default());
        };
        if self.written_definition(definition.decl(db)) == Definition::Defaulted {
            return self.asker.ask(&BODY, definition).map(|_| Findings::default());
        }
        if !function.is_templated() {
            self.asker.ask_here(&crate::decl::SIGNATURE, definition)?;
        }
        self.begin(*definition.data(db));
        self.check_function_definition(definition)
    }

    fn instantiate_class(&mut self, entity: Entity) -> Res<Vec<Failure>> {
        let db = self.db;
        let class = Ty::new(db, TyKind::Class(entity));
        let Some(scope) =
            self.class_scope(class).absorb()?.filter(|scope| scope.is_templated() == entity.is_templated())
        else {
            return Ok(Vec::new());
        };
        let (is_checked, is_local) = (
            self.is_checked(scope.decl(db)),
            entity.parent(db).is_some_and(|parent| parent.ancestors(db).any(|outer| outer.class(db).is_none())),
        );
        let members = hir::members(db, scope.decl(db));
        let mut failures = Vec::new();
        if !entity.is_templated() && self.has_base_clause(scope) {
            self.asker.ask_here(&crate::class::BASES, entity)?;
        }
        if !is_checked {
            self.bases(class)?
                .iter()
                .filter_map(|base| base.ty.class(db))
                .for_each(|base| self.asker.record(Event::Demand(base)));
        }
        for member in members.all().iter().filter(|member| !member.decl.is_template(db)) {
            let (kind, member) = (member.decl.kind(db), Entity::new(db, member.decl, Some(scope), None));
            if is_checked || kind == DeclKind::StaticAssert {
                self.begin(*member.data(db));
                failures.extend(self.check_declared(member).err());
            }
            // [temp.inst]/2: the members of a local class are instantiated with their function.
            if is_checked
                && is_local
                && matches!(kind, DeclKind::Function | DeclKind::Class)
                && self.written_definition(member.decl(db)) != Definition::Defaulted
            {
                self.demand(member);
            }
        }
        if members
            .named(Name::DESTRUCTOR)
            .iter()
            .any(|member| crate::constraints::associated_constraints(db, member.decl).is_some())
        {
            failures.extend(self.destructor(class).err());
        }
        Ok(failures)
    }

    fn instantiate_variable(&mut self, variable: Entity) -> Res<()> {
        match self.instantiated_definition(variable)? {
            Some(definition) if definition.is_templated() => self.checked_initializer(definition).map(drop),
            _ => Ok(()),
        }
    }
}
