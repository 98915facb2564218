//! Declarators and type-ids, [dcl.decl] and [dcl.name].

use conceptum_base::Name;
use conceptum_preprocess::TokenKind as T;

use super::ambiguity::Start;
use super::paths::{Form, PathInfo, PathMode};
use super::specifiers::{Place, Specifiers};
use crate::names::{NameKind, ScopeKind};
use crate::parser::Parser;
use crate::{ErrorKind, NodeId, NodeKind, Word};

/// Whether a declarator has a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Naming {
    Required,
    Optional,
    Forbidden,
}

/// What the place of a declarator allows.
#[derive(Clone, Copy)]
pub(super) struct DeclaratorRules {
    pub naming: Naming,
    /// Whether a parenthesis after it may be an initializer.
    pub may_initialize: bool,
    /// Whether the tokens may turn out to be an expression, so that no name is presumed to be a type.
    pub is_probing: bool,
    pub allows_trailing_return: bool,
    pub returns_void: bool,
    pub is_friend: bool,
}

impl DeclaratorRules {
    pub fn new(naming: Naming, specifiers: &Specifiers) -> DeclaratorRules {
        DeclaratorRules {
            naming,
            may_initialize: false,
            is_probing: false,
            allows_trailing_return: specifiers.is_placeholder || !specifiers.has_type,
            returns_void: specifiers.is_void,
            is_friend: specifiers.is_friend,
        }
    }
}

/// What the outermost type constructor of a declared name is.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Shape {
    #[default]
    Plain,
    Function,
    Other,
}

/// What the parser needs to know about a declarator.
#[derive(Clone, Copy, Default)]
pub(super) struct Declared {
    pub name: Option<PathInfo>,
    pub name_node: NodeId,
    pub shape: Shape,
    /// The `[` of a structured binding declaration.
    pub bindings: Option<u32>,
    /// Whether a parameter of the declared function has a placeholder type.
    pub is_abbreviated: bool,
    pub has_trailing_return: bool,
}

impl Declared {
    pub fn name(&self) -> Name {
        self.name.map_or(Name::EMPTY, |path| path.name)
    }
}

impl Parser<'_> {
    pub(super) fn type_id(&mut self) -> Specifiers {
        self.type_id_in(Place::TypeId, false).0
    }

    /// A type-id that may turn out to be an expression. Returns whether it is a function type.
    pub(super) fn probing_type_id(&mut self) -> bool {
        self.type_id_in(Place::TypeId, true).1 == Shape::Function
    }

    pub(super) fn type_id_in(&mut self, place: Place, is_probing: bool) -> (Specifiers, Shape) {
        self.node(NodeKind::TypeId, |p| {
            let (scope, specifiers) = (p.scope, p.specifiers(place));
            let rules = DeclaratorRules { is_probing, ..DeclaratorRules::new(Naming::Forbidden, &specifiers) };
            let shape = p.declarator(rules).shape;
            p.scope = scope;
            (specifiers, shape)
        })
    }

    /// The type after `operator`, which takes every pointer operator that follows, [class.conv.fct]/6.
    pub(super) fn conversion_type_id(&mut self) {
        self.node(NodeKind::TypeId, |p| {
            p.specifiers(Place::TypeId);
            p.node(NodeKind::Declarator, Self::ptr_operators);
        });
    }

    /// A new-type-id, [expr.new].
    pub(super) fn new_type_id(&mut self) {
        self.node(NodeKind::TypeId, |p| {
            p.specifiers(Place::TypeId);
            p.node(NodeKind::Declarator, |p| {
                let mut count = p.ptr_operators();
                while p.at(T::LBracket) && p.within_chain_limit(&mut count) {
                    p.array_suffix();
                }
            });
        });
    }

    /// Parses a declarator. It leaves the parser in the scope of the qualifier and the declared function's parameters.
    pub(super) fn declarator(&mut self, rules: DeclaratorRules) -> Declared {
        let mut declared = Declared::default();
        let is_absent = matches!(self.kind, T::Comma | T::RParen | T::Greater | T::Semi | T::Eq);
        if !is_absent || rules.naming == Naming::Required {
            self.declarator_level(rules, &mut declared);
        }
        declared
    }

    fn declarator_level(&mut self, rules: DeclaratorRules, declared: &mut Declared) {
        let marker = self.mark();
        let pointers = self.ptr_operators();
        if rules.naming == Naming::Optional {
            self.eat(T::Ellipsis);
        }
        let may_be_named = rules.naming != Naming::Forbidden;
        let kind = self.kind;
        match kind {
            T::LParen if self.opens_inner_declarator(rules) => self.parenthesized(|p| {
                let inner = DeclaratorRules { may_initialize: false, ..rules };
                p.gnu_attributes();
                p.nested(|p| p.declarator_level(inner, declared));
            }),
            T::Identifier if may_be_named && (rules.naming == Naming::Optional || self.at_lone_identifier()) => {
                declared.name = Some(self.lone_name());
                declared.name_node = self.last_node();
            }
            T::Identifier | T::ColonColon | T::Operator | T::Tilde | T::Decltype
                if rules.naming == Naming::Required =>
            {
                self.declarator_id(rules, declared);
            }
            T::LBracket if rules.naming == Naming::Required && rules.allows_trailing_return && !self.at_attribute() => {
                declared.bindings = Some(self.pos);
                self.binding_list();
            }
            _ if rules.naming == Naming::Required => self.missing(ErrorKind::ExpectedName),
            _ => {}
        }
        let mut count = pointers;
        loop {
            self.attributes();
            if !matches!(self.kind, T::LBracket | T::LParen) || !self.within_chain_limit(&mut count) {
                break;
            }
            if self.at(T::LBracket) {
                self.array_suffix();
                declared.shape = if declared.shape == Shape::Plain { Shape::Other } else { declared.shape };
            } else if !self.function_suffix(rules, declared, pointers > 0) {
                break;
            }
        }
        if pointers > 0 && declared.shape == Shape::Plain {
            declared.shape = Shape::Other;
        }
        self.finish(marker, NodeKind::Declarator);
    }

    fn at_lone_identifier(&self) -> bool {
        !matches!(self.nth(1), T::ColonColon | T::Less)
    }

    /// Counts one more link of a chain that nests to the left or is nested when it is lowered.
    pub(super) fn within_chain_limit(&mut self, count: &mut u32) -> bool {
        *count += 1;
        if *count > self.depth_left {
            let depth_left = std::mem::take(&mut self.depth_left);
            self.nested(|_| ());
            self.depth_left = depth_left;
        }
        *count <= self.depth_left
    }

    fn declarator_id(&mut self, rules: DeclaratorRules, declared: &mut Declared) {
        let mut path = self.path(PathMode::Type);
        declared.name_node = self.last_node();
        if let Some(qualifier) = path.qualifier {
            let query = self.query(path.name, false);
            path.meaning.kind = self.names.qualified(qualifier, query).map_or(NameKind::Unknown, |found| found.kind);
            self.enter_qualifier(&path, if rules.is_friend { ScopeKind::Friend } else { ScopeKind::Qualified });
        }
        declared.name = Some(path);
    }

    /// Makes the members of a declared name's qualifier visible, [basic.scope.class]/1.
    pub(super) fn enter_qualifier(&mut self, path: &PathInfo, kind: ScopeKind) {
        let query = self.query(path.name, false);
        if let Some(target) = path.qualifier.and_then(|qualifier| self.names.declaring_member(qualifier, query)) {
            self.scope = self.names.open(kind, self.scope);
            if let Some(scope) = self.names.scope_mut(self.scope) {
                scope.target = target;
            }
        }
    }

    /// Whether this parenthesis holds a declarator and not parameters, [dcl.ambig.res]/3.
    fn opens_inner_declarator(&mut self, rules: DeclaratorRules) -> bool {
        if rules.naming == Naming::Required {
            return true;
        }
        let first = if self.nth(1) == T::Attribute { self.after_attributes(self.pos + 1) } else { self.pos + 1 };
        match (self.kind_at(first), self.kind_at(first + 1)) {
            (T::Star | T::Amp | T::AmpAmp | T::LParen, _) => true,
            (T::LBracket, next) => next != T::LBracket,
            (T::Ellipsis, next) => next == T::Identifier,
            (T::Identifier, T::RParen | T::LParen | T::LBracket) if rules.naming == Naming::Optional => {
                self.start_in_parentheses() <= Start::Unknown
            }
            (T::Identifier, T::ColonColon | T::Less | T::Ellipsis) | (T::ColonColon | T::Decltype, _) => {
                let open = self.pos;
                self.seek(first);
                let is_pointer = self.at_member_pointer(PathMode::Expression);
                self.seek(if self.has_failed { self.pos } else { open });
                is_pointer
            }
            _ => false,
        }
    }

    fn at_member_pointer(&mut self, mode: PathMode) -> bool {
        let may_be = match self.kind {
            T::Identifier => !self.at_lone_identifier() || (self.nth(1), self.nth(2)) == (T::Ellipsis, T::LBracket),
            T::ColonColon => self.nth(1) == T::Identifier,
            kind => kind == T::Decltype,
        };
        may_be && {
            let end = self.peek_path(mode).end;
            self.kind_at(end) == T::ColonColon && self.kind_at(end + 1) == T::Star
        }
    }

    /// Returns how many there are.
    fn ptr_operators(&mut self) -> u32 {
        let mut count = 0;
        loop {
            let is_plain = matches!(self.kind, T::Star | T::Amp | T::AmpAmp);
            if !(is_plain || self.at_member_pointer(PathMode::Type)) || !self.within_chain_limit(&mut count) {
                return count;
            }
            self.node(NodeKind::PtrOperator, |p| {
                if !is_plain {
                    p.path(PathMode::Type);
                    p.bump();
                }
                p.bump();
                p.attributes();
                while matches!(p.kind, T::Const | T::Volatile | T::Restrict) || p.word(0) == Some(Word::Nullability) {
                    p.bump();
                    p.attributes();
                }
            });
        }
    }

    fn array_suffix(&mut self) {
        self.node(NodeKind::ArraySuffix, |p| {
            p.bracketed(|p| {
                while matches!(p.kind, T::Restrict | T::Const | T::Static) {
                    p.bump();
                }
                if !p.at(T::RBracket) {
                    p.expression();
                }
            });
        });
    }

    /// The names of a structured binding declaration, [dcl.struct.bind].
    fn binding_list(&mut self) {
        self.node(NodeKind::BindingList, |p| {
            p.bracketed(|p| {
                loop {
                    p.eat(T::Ellipsis);
                    p.expect(T::Identifier);
                    p.attributes();
                    if !p.eat(T::Comma) {
                        break;
                    }
                }
            });
        });
    }
}

impl Declared {
    /// Whether the name can only be that of a function, so that a parenthesis after it holds parameters.
    pub(super) fn must_be_function(&self) -> bool {
        self.name.is_some_and(|path| {
            path.form == Form::Special || (path.qualifier.is_some() && path.meaning.kind == NameKind::Function)
        })
    }
}
