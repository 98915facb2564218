//! Lambda expressions, [expr.prim.lambda].

use conceptum_base::Name;
use conceptum_preprocess::TokenKind as T;

use crate::names::{Meaning, NameKind, ScopeKind};
use crate::parser::Parser;
use crate::{Entry, EntryFlags, EntryKind, ErrorKind, NodeKind, Owner};

impl Parser<'_> {
    pub(super) fn lambda_expression(&mut self) {
        let marker = self.mark();
        let (is_generic, declared) = self.scoped(ScopeKind::Local, |p| {
            p.node(NodeKind::CaptureList, |p| p.bracketed(Self::lambda_captures));
            let has_head = p.at(T::Less);
            if has_head {
                p.template_head();
            }
            let is_abbreviated = p.node(NodeKind::FunctionSuffix, Self::lambda_declarator);
            if p.at(T::Requires) {
                p.requires_clause();
            }
            p.contracts();
            let declared = p.pos;
            p.nested_body();
            (has_head || is_abbreviated, declared)
        });
        self.finish(marker, NodeKind::LambdaExpr);
        let mut flags = EntryFlags::DEFINITION;
        flags.set(EntryFlags::TEMPLATE, is_generic);
        let entry = self.entry(EntryKind::Closure, Name::EMPTY, marker.token, marker.token);
        self.push_entry(Entry { owner: Owner::Local, flags, declared, ..entry });
    }

    /// Returns whether a parameter has a placeholder type.
    fn lambda_declarator(&mut self) -> bool {
        self.attributes();
        let is_abbreviated = self.at(T::LParen) && self.parameter_list(false);
        self.attributes();
        while matches!(self.kind, T::Mutable | T::Constexpr | T::Consteval | T::Static) {
            self.bump();
            self.attributes();
        }
        self.function_tail(true);
        is_abbreviated
    }

    /// [expr.prim.lambda.capture]
    fn lambda_captures(&mut self) {
        if matches!(self.kind, T::Amp | T::Eq) && matches!(self.nth(1), T::Comma | T::RBracket) {
            self.bump();
            self.eat(T::Comma);
        }
        while !self.at(T::RBracket) {
            self.node(NodeKind::Capture, Self::capture);
            if !self.eat(T::Comma) {
                break;
            }
        }
    }

    fn capture(&mut self) {
        if self.eat(T::Star) {
            self.expect(T::This);
        } else if !self.eat(T::This) {
            self.eat(T::Amp);
            self.eat(T::Ellipsis);
            let Some(name) = self.eat_identifier() else { return self.missing(ErrorKind::ExpectedName) };
            if self.initializer() {
                self.declare_in(self.scope, name, Meaning::of(NameKind::Value));
            } else {
                self.eat(T::Ellipsis);
            }
        }
    }
}
