//! The types that declarators build, [dcl.meaning].

use conceptum_ir::{Cv, Fundamental, RefQualifier};
use conceptum_preprocess::TokenKind as T;
use conceptum_syntax::{AstNode, SyntaxNode, ast};
use smallvec::SmallVec;

use super::attributes::Attributes;
use super::specifiers::{Placeholders, cv_qualifiers};
use super::{Lowerer, Source};
use crate::{
    BindingNames, Conditional, FunctionRef, Initializer, Param, Specifiers, TypeId, TypeRef, Variable, VariableId,
    Wanted,
};

/// The type that specifiers give, before any declarator.
#[derive(Clone, Copy)]
pub(super) struct BaseType {
    pub ty: TypeId,
    pub first_path: u32,
    pub first_token: u32,
}

impl Lowerer<'_> {
    pub(super) fn type_id(&mut self, type_id: Option<ast::TypeId>, parent: SyntaxNode) -> TypeId {
        match type_id {
            Some(type_id) => self.declared_type(type_id.specifiers(), type_id.declarator(), type_id.syntax()),
            None => self.error_type(parent),
        }
    }

    /// The type of a type-id or a constant template parameter.
    pub(super) fn declared_type(
        &mut self,
        specifiers: Option<ast::Specifiers>,
        declarator: Option<ast::Declarator>,
        at: SyntaxNode,
    ) -> TypeId {
        let base = self.base_type(specifiers, Placeholders::Deduced, at);
        self.declarator_type(base, declarator, &Attributes::of(specifiers.map(AstNode::syntax), declarator), false)
    }

    pub(super) fn base_type(
        &mut self,
        specifiers: Option<ast::Specifiers>,
        placeholders: Placeholders,
        at: SyntaxNode,
    ) -> BaseType {
        let first_path = self.next_path();
        let ty = specifiers.and_then(|specifiers| self.specified_type(specifiers, placeholders));
        BaseType {
            ty: ty.unwrap_or_else(|| self.error_type(at)),
            first_path,
            first_token: specifiers.map_or(at, AstNode::syntax).start(),
        }
    }

    /// With `may_invent`, placeholders among the parameters of the declared function invent template parameters.
    pub(super) fn declarator_type(
        &mut self,
        base: BaseType,
        declarator: Option<ast::Declarator>,
        attributes: &Attributes,
        may_invent: bool,
    ) -> TypeId {
        let mut ty = self.attributed_type(base.ty, base.first_path, attributes);
        let Some(declarator) = declarator else { return ty };
        let own = declarator.function().filter(|_| may_invent).map(|function| function.syntax().start());
        for level in declarator.levels() {
            if self.is_broken(level.syntax()) {
                return self.error_type(level.syntax());
            }
            for operator in level.ptr_operators() {
                let built = match operator.class() {
                    Some(class) => TypeRef::MemberPointer {
                        class: self.named_type(Some(class), Wanted::Qualifier, level.syntax()),
                        member: ty,
                    },
                    None if operator.lvalue().is_some() => TypeRef::LvalueRef(ty),
                    None if operator.rvalue().is_some() => TypeRef::RvalueRef(ty),
                    None => TypeRef::Pointer(ty),
                };
                ty = self.push_type(built, base.first_path, base.first_token..operator.syntax().end());
                ty = self.qualified(ty, cv_qualifiers(operator.syntax()), base.first_path, operator.syntax());
            }
            let suffixes: SmallVec<[ast::DeclaratorSuffix; 2]> = level.suffixes().collect();
            for suffix in suffixes.into_iter().rev() {
                let built = match suffix {
                    _ if self.is_broken(suffix.syntax()) => TypeRef::Error,
                    ast::DeclaratorSuffix::ArraySuffix(array) => {
                        TypeRef::Array(ty, array.expr().map(|bound| self.expr(bound)))
                    }
                    ast::DeclaratorSuffix::FunctionSuffix(function) => {
                        let lowered = self.function_type(ty, function, own == Some(function.syntax().start()));
                        lowered.map_or(TypeRef::Error, |function| TypeRef::Function(Box::new(function)))
                    }
                };
                ty = self.push_type(built, base.first_path, base.first_token..declarator.syntax().end());
            }
        }
        ty
    }

    /// `None` if the parameter list is broken.
    pub(super) fn function_type(
        &mut self,
        ret: TypeId,
        suffix: ast::FunctionSuffix,
        invents: bool,
    ) -> Option<FunctionRef> {
        let (node, list) = (suffix.syntax(), suffix.param_list());
        let mut params = self.params(list, invents)?;
        // [dcl.fct]/27: after a type that can hold no pack, `...` is an ellipsis.
        let ends_in_ellipsis =
            params.last_mut().is_some_and(|last| last.packs.take_if(|packs| packs.is_empty()).is_some());
        let noexcept = match suffix.exception_spec() {
            Some(spec) if spec.throw().is_some() && spec.syntax().range().len() > 3 => Conditional::Absent,
            Some(spec) => spec
                .expr()
                .map_or(Conditional::Yes, |expr| Conditional::If(self.in_complete_class(|this| this.expr(expr)))),
            None => Conditional::Absent,
        };
        let first_specifiers = list.and_then(|list| list.params().next()?.specifiers());
        Some(FunctionRef {
            ret: suffix.trailing().map_or(ret, |trailing| self.type_id(Some(trailing), node)),
            trailing: suffix.trailing().is_some(),
            params,
            variadic: ends_in_ellipsis || list.is_some_and(|list| list.ellipsis().is_some()),
            explicit_object: first_specifiers.is_some_and(|specifiers| specifiers.syntax().token(T::This).is_some()),
            cv: if list.is_some() { cv_qualifiers(node) } else { Cv::NONE },
            ref_qualifier: match (node.token(T::Amp), node.token(T::AmpAmp)) {
                (Some(_), _) => RefQualifier::Lvalue,
                (_, Some(_)) => RefQualifier::Rvalue,
                _ => RefQualifier::None,
            },
            noexcept,
        })
    }

    /// `None` if the list is broken.
    pub(super) fn params(&mut self, list: Option<ast::ParamList>, invents: bool) -> Option<Box<[Param]>> {
        let Some(list) = list else { return Some(Box::default()) };
        if list.syntax().range().len() == 3
            && self.kind_at(list.syntax().start() + 1) == T::Void
            && !self.is_broken(list.syntax())
        {
            return Some(Box::default());
        }
        let params = list.params().map(|param| self.param(param, invents)).collect();
        (!self.is_broken(list.syntax())).then_some(params)
    }

    pub(super) fn param(&mut self, param: ast::Param, invents: bool) -> Param {
        let (specifiers, declarator) = (param.specifiers(), param.declarator());
        let is_pack = declarator.is_some_and(ast::Declarator::is_pack);
        let invents = invents && !declarator.is_some_and(has_trailing_return);
        let (ty, packs) = self.maybe_pattern(is_pack, |this| {
            let base = this.base_type(
                specifiers,
                if invents { Placeholders::Invented { is_pack } } else { Placeholders::Deduced },
                param.syntax(),
            );
            this.declarator_type(base, declarator, &Attributes::of(specifiers.map(AstNode::syntax), declarator), false)
        });
        let init = self
            .in_complete_class(|this| this.initializer(param.eq_initializer().map(ast::Initializer::EqInitializer)));
        Param { variable: self.variable(declarator, ty, init, Specifiers::default(), param.syntax()), packs }
    }

    /// Adds a parameter or local variable. It is shown at its name, if it has one.
    pub(super) fn variable(
        &mut self,
        declarator: Option<ast::Declarator>,
        ty: TypeId,
        init: Initializer,
        specifiers: Specifiers,
        at: SyntaxNode,
    ) -> VariableId {
        let id = declarator.and_then(ast::Declarator::id).map(AstNode::syntax);
        let variable = Variable {
            name: self.name_at(id.map(|id| id.end() - 1)),
            ty,
            init,
            specifiers,
            bindings: self.binding_names(declarator),
        };
        if let Some(map) = &mut self.map {
            map.variables.push(Source::from(id.unwrap_or(at).range()));
        }
        self.store.variables.alloc(variable)
    }

    pub(super) fn binding_names(&self, declarator: Option<ast::Declarator>) -> Option<BindingNames> {
        let (mut names, mut pack) = (Vec::new(), None);
        for (kind, token) in declarator?.binding_list()?.syntax().tokens() {
            match kind {
                T::Ellipsis => pack = Some(names.len()),
                T::Identifier => names.push(self.name_at(Some(token))),
                _ => {}
            }
        }
        Some(BindingNames { pack: pack.filter(|pack| *pack < names.len()), names: names.into() })
    }

    pub(super) fn void_type(&mut self, at: SyntaxNode) -> TypeId {
        self.push_type(TypeRef::Fundamental(Fundamental::Void), self.next_path(), at.range())
    }
}

fn has_trailing_return(declarator: ast::Declarator) -> bool {
    let mut suffixes = declarator.levels().flat_map(ast::Declarator::suffixes);
    suffixes.any(
        |suffix| matches!(suffix, ast::DeclaratorSuffix::FunctionSuffix(function) if function.trailing().is_some()),
    )
}
