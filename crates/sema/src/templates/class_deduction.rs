//! Class template argument deduction, [over.match.class.deduct].

use super::deduce::unguarded;
use super::{Deducer, params_of};
use crate::decl::{SIGNATURE, Signature, arity};
use crate::fault::{CallKind, Rejection};
use crate::init::Init;
use crate::overload::{Attempt, Candidate, Chosen, GuideKind, Resolution, Role, Selection, or_reject};
use crate::prelude::*;
use crate::types::ALIAS;

/// The class or alias template whose arguments are deduced.
struct Target {
    template: Entity,
    /// The class that it denotes with its parameters at depth 1.
    pattern: Ty,
    /// The template of that class.
    class: Entity,
    /// The scope of its primary definition, with the arguments of `pattern`.
    scope: Option<Scope>,
    count: usize,
}

impl Sema<'_, '_> {
    pub(crate) fn deduce_class_arguments(&mut self, template: Entity, init: &Init) -> Res<Ty> {
        let db = self.db;
        let target = self.deduction_target(template)?;
        let (args, list, is_copy) = match init {
            Init::Copy(Input::List(list)) | Init::DirectList(list) => (&list.items[..], Some(list), false),
            Init::Copy(input) => (std::slice::from_ref(input), None, true),
            Init::Direct(inputs) => (&inputs[..], None, false),
            Init::Default | Init::Elements(_) => (&[][..], None, false),
        };
        let kind = CallKind::Deduction(template);
        let mut resolution = Resolution::new(kind);
        if let Some(list) = list.filter(|list| !list.items.is_empty() && list.designators.is_empty()) {
            let is_copied = match args {
                [Input::Value(only)] => self.copy_guide(&target, *only)?.is_some(),
                _ => false,
            };
            if !is_copied {
                self.add_guides(&mut resolution, &target, &Attempt::new(&[Input::List(list.clone())]), true)?;
            }
        }
        if resolution.viable.is_empty() && list.is_none_or(|list| list.designators.is_empty()) {
            resolution.rejected.clear();
            self.add_guides(&mut resolution, &target, &Attempt { no_explicit: is_copy, ..Attempt::new(args) }, false)?;
        }
        // The copy deduction candidate is the most specialized of all that take their argument as it is, so only a
        // written guide that is as good competes with it.
        if let [Input::Value(only)] = args
            && let Some(class) = self.copy_guide(&target, *only)?
        {
            let is_rival = |candidate: &Candidate| {
                let takes_own = |chosen: &Chosen| {
                    chosen
                        .signature
                        .function(db)
                        .params
                        .first()
                        .is_some_and(|param| param.bare(db) == only.ty.unqualified())
                };
                let is_general = |this: &mut Self, chosen: &Chosen| {
                    let pattern = this.pattern_signature(this.intern(chosen.found.entity));
                    pattern.is_ok_and(|p| {
                        p.function(db).params.first().is_some_and(|first| {
                            let first = Arg::Type(*first);
                            first
                                .pattern(db)
                                .unwrap_or(first)
                                .as_type()
                                .is_some_and(|ty| matches!(ty.bare(db).kind(db), TyKind::Param(_)))
                        })
                    })
                };
                let is_written = matches!(candidate.role, Role::Guide(GuideKind::Written, _));
                candidate.chosen.as_ref().is_some_and(|chosen| {
                    takes_own(chosen)
                        && if class == only.ty.unqualified() { is_written && !is_general(self, chosen) } else { true }
                })
            };
            resolution.viable.retain(is_rival);
            if resolution.viable.is_empty() {
                return Ok(class);
            }
        }
        match self.select_best(resolution)? {
            Selection::None(rejected) => {
                match self.deduce_from_aggregate(&target, args, list.map(|list| &list.designators[..]))? {
                    Some(class) => Ok(class),
                    None => Selection::None(rejected).into_best(kind, None, args).and_then(|_| Fault::reported()),
                }
            }
            selection => match selection.into_best(kind, None, args)? {
                Candidate { role: Role::Guide(_, class), .. } => Ok(class),
                _ => Fault::reported(),
            },
        }
    }

    /// /3: the guides of an alias are those of its class, with the arguments of the alias substituted.
    fn deduction_target(&mut self, template: Entity) -> Res<Target> {
        let db = self.db;
        let Some(args) = self.identity_arguments(template.decl(db), 1) else {
            return Rule::UndeducedPlaceholder.fail();
        };
        let pattern = unguarded(db, self.denoted_type(template.with_args(db, args))?);
        let Some(class) = pattern.class(db).filter(|class| class.args(db).is_some()) else {
            return match pattern.kind(db) {
                TyKind::Applied(..) => unsupported("this deduction for an alias template"),
                _ => Rule::UndeducedPlaceholder.fail(),
            };
        };
        let scope = self
            .defining_declaration(class)?
            .map(|definition| self.definition_scope(definition, class.decl(db)))
            .transpose()?;
        Ok(Target { template, pattern, class: class.template(db), scope, count: args.items(db).len() })
    }

    fn denoted_type(&mut self, specialization: Entity) -> Res<Ty> {
        match specialization.kind(self.db) {
            DeclKind::Class => Ok(Ty::new(self.db, TyKind::Class(specialization))),
            DeclKind::Alias => self.asker.ask(&ALIAS, specialization),
            _ => Rule::UndeducedPlaceholder.fail(),
        }
    }

    /// /3.3: whether the target can denote `class`.
    fn is_deducible(&mut self, target: &Target, class: Ty) -> Res<bool> {
        let mut deducer = Deducer::new(target.count, 0);
        Ok(target.template == target.class
            || (deducer.types(self.db, target.pattern, class, false)
                && self.deduced_class(target, &deducer).absorb()? == Some(class)))
    }

    /// What the copy deduction candidate deduces.
    fn copy_guide(&mut self, target: &Target, operand: Operand) -> Res<Option<Ty>> {
        let mut deducer = Deducer::new(target.count, 0);
        if !self.deduce_from_argument(&mut deducer, target.pattern, &operand.into())? {
            return Ok(None);
        }
        self.deduced_class(target, &deducer).absorb()
    }

    fn deduced_class(&mut self, target: &Target, deducer: &Deducer) -> Res<Ty> {
        let class = self.complete_deduction(*target.template.data(self.db), &deducer.slots[..target.count])?;
        self.require_satisfied(class)?;
        self.denoted_type(class)
    }

    fn add_guides(
        &mut self,
        resolution: &mut Resolution,
        target: &Target,
        attempt: &Attempt,
        lists_only: bool,
    ) -> Res<()> {
        let db = self.db;
        let EntityData { decl, parent, .. } = *target.class.data(db);
        let written = match parent {
            Some(scope) => hir::members(db, scope.decl(db)).guides(decl.name(db)),
            None => self.asker.visible(hir::guides(db, hir::home_namespace(db, decl), decl.name(db))),
        };
        for &decl in written {
            let found = Found::free(EntityData { decl, parent, args: None });
            if !lists_only || self.takes_initializer_list(found.entity)? {
                let before = resolution.viable.len();
                self.add_candidate(resolution, &found, attempt, Role::Plain)?;
                let Some(chosen) = resolution.viable.get(before).and_then(|it| it.chosen.as_ref()) else { continue };
                let class = chosen.signature.function(db).ret;
                if self.is_deducible(target, class)? {
                    resolution.viable[before].role = Role::Guide(GuideKind::Written, class);
                } else {
                    resolution.viable.truncate(before);
                    resolution.rejected.push((found.entity, Rejection::Excluded));
                }
            }
        }
        let constructors =
            target.scope.map_or(&[][..], |scope| hir::members(db, scope.decl(db)).named(Name::CONSTRUCTOR));
        for member in constructors.iter().filter(|member| member.decl.kind(db) == DeclKind::Function) {
            let constructor = EntityData { decl: member.decl, parent: target.scope, args: None };
            if !lists_only || self.takes_initializer_list(constructor).unwrap_or(false) {
                match self.implicit_guide(target, constructor, attempt)? {
                    Ok(candidate) => resolution.viable.push(candidate),
                    Err(rejection) => resolution.rejected.push((constructor, rejection)),
                }
            }
        }
        // /1.2
        if constructors.is_empty()
            && attempt.args.is_empty()
            && let Some(class) = self.deduced_class(target, &Deducer::new(target.count, 0)).absorb()?
        {
            let role = Role::Guide(GuideKind::Constructor, class);
            resolution.viable.push(Candidate { chosen: None, conversions: SmallVec::new(), after: None, role });
        }
        Ok(())
    }

    /// /1.1: the parameters of the class and of the constructor are deduced together.
    fn implicit_guide(
        &mut self,
        target: &Target,
        constructor: EntityData,
        attempt: &Attempt,
    ) -> Res<Result<Candidate, Rejection>> {
        let db = self.db;
        let (arity, args) = (arity(db, constructor.decl), attempt.args);
        let (true, Some(generic)) = ((arity.least..=arity.most).contains(&args.len()), target.scope) else {
            return Ok(Err(Rejection::Arity));
        };
        let pattern = self.pattern_signature(self.intern(constructor))?;
        let mut deducer = Deducer::new(target.count, params_of(db, constructor.decl).len());
        if let Err(rejection) = self.deduce_from_call(&mut deducer, &pattern.function(db).params, args)? {
            return Ok(Err(rejection));
        }
        let class = or_reject!(self.deduced_class(target, &deducer));
        let definition =
            EntityData { args: class.class(db).and_then(|class| class.args(db)), ..generic.data(db).definition };
        let concrete = EntityData {
            parent: Some(Scope::new(db, ScopeData { definition, class: Some(class), locals: None })),
            ..constructor
        };
        let is_template = constructor.decl.is_template(db);
        // The class is not instantiated, so a failure in one of its member typedefs is in the immediate context.
        let specialized = (|| {
            let function = if is_template {
                self.complete_deduction(concrete, &deducer.slots[target.count..])?
            } else {
                self.intern(concrete)
            };
            self.require_satisfied(function)?;
            Ok((function, self.asker.ask(&SIGNATURE, function)?, self.is_explicit(function)?))
        })();
        let is_member_failure = |failure: &Failure| {
            let context = failure.chain().find_map(|link| match link.reason() {
                Some(Fault::Instantiating(entity)) => Some(entity.parent(db)),
                _ => None,
            });
            failure.severity() == Severity::IllFormed && context == Some(concrete.parent)
        };
        let (function, signature, is_explicit): (Entity, Arc<Signature>, bool) = match specialized {
            Err(failure) if is_member_failure(&failure) => return Ok(Err(Rejection::Failed(failure))),
            specialized => or_reject!(specialized),
        };
        let declared = signature.function(db);
        if (is_explicit && attempt.no_explicit)
            || args.len() < signature.required
            || (args.len() > declared.params.len() && !declared.variadic)
        {
            return Ok(Err(Rejection::Excluded));
        }
        let found = Found::free(constructor);
        let kind = if is_template { GuideKind::ConstructorTemplate } else { GuideKind::Constructor };
        Ok(self.argument_conversions(&found, &signature, attempt, args)?.map(|conversions| Candidate {
            chosen: Some(Chosen { found, function, signature }),
            conversions,
            after: None,
            role: Role::Guide(kind, class),
        }))
    }

    /// The aggregate deduction candidate, /1.4 and after. `designators` is `None` for parentheses.
    fn deduce_from_aggregate(
        &mut self,
        target: &Target,
        args: &[Input],
        designators: Option<&[Name]>,
    ) -> Res<Option<Ty>> {
        let db = self.db;
        let Some(scope) = target.scope.filter(|_| !args.is_empty()) else { return Ok(None) };
        let (definition, members) = (scope.data(db).definition, hir::members(db, scope.decl(db)));
        let ItemKind::Class(class) = &hir::item(db, definition.decl).kind else { return Ok(None) };
        if !members.named(Name::CONSTRUCTOR).is_empty() {
            return Ok(None);
        }
        let mut elements: Vec<(Name, Ty)> = Vec::new();
        for base in &class.bases {
            self.within(definition, |this| {
                this.for_each_element(base.packs.as_deref(), |this, open| {
                    let ty = this.lower_type(base.ty)?;
                    elements.push((Name::EMPTY, if open { Ty::new(db, TyKind::Expansion(ty)) } else { ty }));
                    Ok(())
                })
            })?;
        }
        for field in members.fields() {
            elements.push((field.decl.name(db), self.variable_type(Entity::new(db, field.decl, Some(scope), None))?));
        }
        if let Some(names) = designators.filter(|names| !names.is_empty()) {
            elements.retain(|(name, _)| names.contains(name));
        }
        let mut params = Vec::new();
        for (position, (_, ty)) in elements.iter().enumerate() {
            if position + 1 == elements.len() || !matches!(ty.kind(db), TyKind::Expansion(_)) {
                self.add_element_parameters(*ty, args, designators.is_some(), &mut params)?;
            }
        }
        let is_variadic = params.last().is_some_and(|ty| matches!(ty.kind(db), TyKind::Expansion(_)));
        let mut deducer = Deducer::new(target.count, 0);
        if (args.len() > params.len() && !is_variadic) || self.deduce_from_call(&mut deducer, &params, args)?.is_err() {
            return Ok(None);
        }
        self.deduced_class(target, &deducer).absorb()
    }

    /// Appends the parameters that one element stands for: itself, or its own elements where braces are elided.
    fn add_element_parameters(&mut self, ty: Ty, args: &[Input], elides: bool, params: &mut Vec<Ty>) -> Res<()> {
        let db = self.db;
        let Some(arg) = args.get(params.len()) else { return Ok(()) };
        let is_array = matches!(ty.kind(db), TyKind::Array(..) | TyKind::DependentArray(..));
        match (arg, ty.array(db)) {
            (Input::List(_), _) if is_array => params.push(ty.rvalue_reference(db)),
            (Input::Value(value), _) if is_array && self.string_value(*value).is_some() => {
                params.push(ty.qualified(db, Cv::CONST).lvalue_reference(db))
            }
            (_, Some((element, Some(bound)))) if elides => {
                (0..bound.min(args.len() as u64))
                    .try_for_each(|_| self.add_element_parameters(element, args, elides, params))?;
            }
            (Input::Value(_), _)
                if elides
                    && !ty.is_dependent()
                    && ty.is_class(db)
                    && self.is_aggregate(ty)?
                    && self.implicit_conversion(arg, ty, true)?.is_none() =>
            {
                let shape = self.shape_of(ty)?;
                let mut parts = shape.bases.iter().map(|base| base.ty).chain(shape.fields.iter().map(|field| field.ty));
                parts.try_for_each(|part| self.add_element_parameters(part, args, elides, params))?;
            }
            _ => params.push(if is_array { ty.decayed(db) } else { ty }),
        }
        Ok(())
    }
}
