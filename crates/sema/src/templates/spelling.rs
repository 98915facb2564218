//! Dependent expressions as values. Two are equivalent, [temp.over.link]/5, exactly when their spellings are equal.
//!
//! A spelling is only compared. To evaluate the expression, its source is read again under concrete arguments.

use conceptum_hir::{Expr, Initializer, Literal, PathRoot, Requirement, TemplateArg, TypeOrExpr, Wanted};
use conceptum_ir::Form;

use super::param_of;
use crate::prelude::*;

impl Sema<'_, '_> {
    /// Whether an expression mentions anything dependent. If not, it can be checked now.
    pub(crate) fn is_dependent_expr(&mut self, expr: ExprId) -> Res<bool> {
        self.mentions_dependent(self.frame.store.paths_in_expr(expr))
    }

    pub(crate) fn is_dependent_path(&mut self, path: PathId) -> Res<bool> {
        if !self.frame.dependent {
            return Ok(false);
        }
        let mut paths = Vec::new();
        collect_path(self.frame.store, path, &mut paths);
        self.mentions_dependent(paths.into_iter())
    }

    fn mentions_dependent(&mut self, paths: impl Iterator<Item = PathId>) -> Res<bool> {
        if !self.frame.dependent {
            return Ok(false);
        }
        let in_dependent_scope = self.frame.parent.is_some_and(Scope::is_dependent);
        for path in paths {
            let path = &self.frame.store.paths[path];
            let name = path.segments[0].name;
            let is_dependent = match path.root {
                PathRoot::Param(param) => {
                    let param = param_of(param);
                    let mut args = self.selected_element(param).into_iter().chain(self.whole_argument(param));
                    args.any(Arg::is_dependent)
                }
                PathRoot::This => in_dependent_scope,
                PathRoot::Unqualified => match self.find_local(name)? {
                    Some(Local::Object(object)) => object.ty.is_dependent(),
                    Some(Local::Pack(objects)) => objects.iter().any(|object| object.ty.is_dependent()),
                    Some(Local::Type(ty)) => ty.is_dependent(),
                    Some(_) => false,
                    None => {
                        in_dependent_scope && self.lookup_lexically(name, Wanted::Any, path.complete_class)?.is_some()
                    }
                },
                PathRoot::Global | PathRoot::Type(_) => false,
            };
            if is_dependent {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(crate) fn term(&self, form: Form, name: Name, operands: &[Arg]) -> Arg {
        Arg::Term(Term::new(self.db, TermKind::Expr(form, name, Args::new(self.db, operands))))
    }

    fn keyword(&self, keyword: &str, operands: &[Arg]) -> Arg {
        self.term(Form::Keyword, self.name(keyword), operands)
    }

    pub(crate) fn spell_all(&mut self, exprs: &[ExprId]) -> Res<Arg> {
        Ok(Arg::Pack(Args::new(self.db, &self.spell_list(None, exprs)?)))
    }

    pub(crate) fn spell(&mut self, expr: ExprId) -> Res<Arg> {
        let db = self.db;
        Ok(match &self.frame.store.exprs[expr] {
            Expr::Error => return Fault::reported(),
            Expr::Literal(Literal::Integer(value, ty)) => {
                Arg::Value(Const::int(db, Ty::fundamental(*ty), *value as i128))
            }
            Expr::Literal(Literal::Float(digits, _)) => self.term(Form::Name, *digits, &[]),
            Expr::Literal(Literal::NullPtr) => Arg::Value(Const::new(db, Ty::NULLPTR, Value::Null)),
            Expr::Literal(Literal::String(units, element)) => Arg::Value(self.string_constant(units, *element)),
            Expr::UserLiteral { spelling, operator, .. } => {
                self.term(Form::Keyword, self.last_segment(*operator).name, &[self.term(Form::Name, *spelling, &[])])
            }
            Expr::Path(path) => self.spell_path(*path)?,
            Expr::Paren(inner) => self.spell(*inner)?,
            Expr::Braced(items) => {
                self.spell_list(None, items).map(|items| self.term(Form::Braces, Name::EMPTY, &items))?
            }
            Expr::Designated(name, value) => {
                self.spell(*value).map(|value| self.term(Form::Keyword, *name, &[value]))?
            }
            Expr::Expansion(..) => self.spell_all(&[expr])?,
            Expr::Unary(op, operand) => {
                let is_postfix = matches!(op, UnaryOp::PostIncrement | UnaryOp::PostDecrement);
                let operand = self.spell(*operand)?;
                self.term(if is_postfix { Form::Postfix } else { Form::Prefix }, self.name(op.spelling()), &[operand])
            }
            Expr::Binary(first, rest) => {
                let mut left = self.spell(*first)?;
                for (op, right) in rest {
                    left = self
                        .spell(*right)
                        .map(|right| self.term(Form::Infix, self.name(op.spelling()), &[left, right]))?;
                }
                left
            }
            Expr::Conditional(condition, then, otherwise) => {
                self.spell_keyword("?:", None, &[*condition, then.unwrap_or(*condition), *otherwise])?
            }
            Expr::Call(callee, args) => {
                let callee = self.spell(*callee)?;
                self.spell_list(Some(callee), args).map(|operands| self.term(Form::Call, Name::EMPTY, &operands))?
            }
            Expr::Subscript(array, args) => {
                self.spell(*array).and_then(|array| self.spell_keyword("[]", Some(array), args))?
            }
            Expr::Member { object, arrow, name } => {
                let (object, segment) = (self.spell(*object)?, self.last_segment(*name));
                let member = self.spell_template_id(self.term(Form::Name, segment.name, &[]), segment)?;
                self.term(Form::Infix, self.name(if *arrow { "->" } else { "." }), &[object, member])
            }
            Expr::Construct(ty, init) => {
                let ty = self.placeholder_pattern(*ty)?.into();
                let operands = self.spell_list(Some(ty), initializer_exprs(init))?;
                self.term(Form::Call, Name::EMPTY, &operands)
            }
            Expr::Cast(kind, ty, operand) => {
                let ty = self.lower_type(*ty)?.into();
                self.spell_keyword(&format!("{kind:?}_cast").to_lowercase(), Some(ty), &[*operand])?
            }
            Expr::Sizeof(operand) => self.spell_operand("sizeof", *operand)?,
            Expr::Alignof(operand) => self.spell_operand("alignof", *operand)?,
            Expr::Typeid(operand) => self.spell_operand("typeid", *operand)?,
            Expr::SizeofPack(pack) => match self.named_pack(*pack)? {
                pack if pack.is_open(db) => self.keyword("sizeof...", &[Arg::Pack(pack.as_args(db))]),
                pack => Arg::Value(Const::int(db, Ty::ULONG, pack.len(db) as i128)),
            },
            Expr::PackIndex(pack, index) => {
                let pack = Arg::Pack(self.named_pack(*pack)?.as_args(db));
                self.spell_keyword("...[]", Some(pack), &[*index])?
            }
            Expr::Noexcept(operand) => self.spell_keyword("noexcept", None, &[*operand])?,
            Expr::Fold(fold) => {
                let mut operands = Vec::new();
                for (operand, packs) in fold.left.iter().chain(&fold.right) {
                    let packs = self.holds_pack(packs)?.then_some(&packs[..]);
                    self.spell_elements(packs, &mut operands, |this| this.spell(*operand))?;
                }
                self.keyword(&format!("{}...", fold.op.spelling()), &operands)
            }
            Expr::New(new) => {
                let ty = self.placeholder_pattern(new.ty)?.into();
                self.spell_keyword("new", Some(ty), &[&new.placement[..], initializer_exprs(&new.init)].concat())?
            }
            Expr::Delete { operand, .. } => self.spell_keyword("delete", None, &[*operand])?,
            Expr::Throw(operand) => self.spell_keyword("throw", None, operand.as_slice())?,
            Expr::Await(operand) | Expr::Yield(operand) => self.spell_keyword("co_await", None, &[*operand])?,
            Expr::Trait(builtin, args) => {
                self.spell_arguments(None, args).map(|operands| self.keyword(builtin.spelling(), &operands))?
            }
            Expr::Requires(params, requirements) => {
                // An invalid part makes the expression false, and so cannot fail its spelling.
                let spelled = self.scoped(|this| this.spell_requirements(params, requirements)).absorb()?;
                self.keyword("requires", &spelled.unwrap_or_default())
            }
            // [temp.over.link]/5: two lambda-expressions are never equivalent.
            Expr::Lambda(lambda) => self.keyword("lambda", &[Arg::Entity(Entity::new(db, lambda.closure, None, None))]),
            Expr::Offsetof(ty, _) => self.spell_operand("offsetof", TypeOrExpr::Type(*ty))?,
            Expr::Block(_) | Expr::FunctionName(_) | Expr::Unsupported(_) => {
                return unsupported("this dependent expression");
            }
        })
    }

    pub(crate) fn spell_path(&mut self, path: PathId) -> Res<Arg> {
        let (lookup, segment) = (self.lookup_path(path)?, self.last_segment(path));
        if let Named::Dependent(class) = lookup.named {
            return self.spell_template_id(self.term(Form::Qualified, segment.name, &[class.into()]), segment);
        }
        let is_value_template = matches!(lookup.named, Named::Argument(Arg::Term(_)));
        if !is_value_template && let Some(ty) = self.named_type(&lookup, segment)? {
            return Ok(ty.into());
        }
        let name = match &lookup.named {
            Named::Argument(arg) => *arg,
            // Redeclarations may name their parameters differently.
            Named::Object(object) => {
                object.constant.map_or_else(|| self.keyword("declval", &[object.ty.into()]), Arg::Value)
            }
            Named::Entities(found) if found[0].entity.decl.kind(self.db) != DeclKind::Function => {
                let entity = Arg::Entity(self.intern(found[0].entity));
                if segment.args.is_some() { entity } else { self.term(Form::Name, segment.name, &[entity]) }
            }
            _ => self.term(Form::Name, segment.name, lookup.naming.map(Arg::Type).as_slice()),
        };
        self.spell_template_id(name, segment)
    }

    fn spell_template_id(&mut self, name: Arg, segment: &hir::Segment) -> Res<Arg> {
        let Some(args) = &segment.args else { return Ok(name) };
        self.spell_arguments(Some(name), args).map(|operands| self.term(Form::TemplateId, Name::EMPTY, &operands))
    }

    fn spell_arguments(&mut self, first: Option<Arg>, args: &[TemplateArg]) -> Res<Vec<Arg>> {
        let mut spelled = Vec::from_iter(first);
        for arg in args {
            let (arg, packs) = match arg {
                TemplateArg::Expansion(pattern, packs) => (&**pattern, Some(&packs[..])),
                arg => (arg, None),
            };
            self.spell_elements(packs, &mut spelled, |this| match arg {
                TemplateArg::Type(ty) => this.lower_type(*ty).map(Arg::Type),
                TemplateArg::Expr(expr) => this.spell(*expr),
                TemplateArg::Path(path) => this.spell_path(*path),
                TemplateArg::Expansion(..) => Rule::NoPack.fail(),
            })?;
        }
        Ok(spelled)
    }

    fn spell_list(&mut self, first: Option<Arg>, exprs: &[ExprId]) -> Res<Vec<Arg>> {
        let mut spelled = Vec::from_iter(first);
        for &expr in exprs {
            let (expr, packs) = match &self.frame.store.exprs[expr] {
                Expr::Expansion(pattern, packs) => (*pattern, Some(&packs[..])),
                _ => (expr, None),
            };
            self.spell_elements(packs, &mut spelled, |this| this.spell(expr))?;
        }
        Ok(spelled)
    }

    fn spell_elements(
        &mut self,
        packs: Option<&[PathId]>,
        into: &mut Vec<Arg>,
        mut spell: impl FnMut(&mut Self) -> Res<Arg>,
    ) -> Res<()> {
        self.for_each_element(packs, |this, open| {
            spell(this).map(|arg| into.push(if open { arg.expansion(this.db) } else { arg }))
        })
    }

    fn spell_keyword(&mut self, keyword: &str, first: Option<Arg>, exprs: &[ExprId]) -> Res<Arg> {
        self.spell_list(first, exprs).map(|operands| self.keyword(keyword, &operands))
    }

    fn spell_operand(&mut self, keyword: &str, operand: TypeOrExpr) -> Res<Arg> {
        match operand {
            TypeOrExpr::Type(ty) => self.lower_type(ty).map(|ty| self.keyword(keyword, &[ty.into()])),
            TypeOrExpr::Expr(expr) => self.spell_keyword(keyword, None, &[expr]),
        }
    }

    fn spell_requirements(&mut self, params: &[hir::Param], requirements: &[Requirement]) -> Res<Vec<Arg>> {
        self.lower_parameters(params)?;
        let spell = |requirement: &Requirement| match requirement {
            Requirement::Simple(expr) => self.spell(*expr),
            Requirement::Type(ty) => self.spell_operand("typename", TypeOrExpr::Type(*ty)),
            Requirement::Nested(expr) => self.spell_keyword("requires", None, &[*expr]),
            Requirement::Compound { expr, noexcept, constraint } => {
                let constraint = constraint.map(|concept| self.spell_path(concept)).transpose()?;
                self.spell_keyword(if *noexcept { "{}noexcept" } else { "{}" }, constraint, &[*expr])
            }
        };
        requirements.iter().map(spell).collect()
    }
}

fn initializer_exprs(init: &Initializer) -> &[ExprId] {
    match init {
        Initializer::None => &[],
        Initializer::Copy(expr) | Initializer::Braces(expr) => std::slice::from_ref(expr),
        Initializer::Parens(exprs) => exprs,
    }
}

/// Appends a path and every name that appears in it.
fn collect_path(store: &hir::Store, id: PathId, into: &mut Vec<PathId>) {
    into.push(id);
    let path = &store.paths[id];
    if let PathRoot::Type(ty) = path.root {
        into.extend(store.paths_in_type(ty));
    }
    for mut arg in path.segments.iter().flat_map(|segment| segment.args.iter().flatten()) {
        while let TemplateArg::Expansion(pattern, _) = arg {
            arg = pattern;
        }
        match arg {
            TemplateArg::Type(ty) => into.extend(store.paths_in_type(*ty)),
            TemplateArg::Expr(expr) => into.extend(store.paths_in_expr(*expr)),
            TemplateArg::Path(path) => collect_path(store, *path, into),
            TemplateArg::Expansion(..) => {}
        }
    }
}
