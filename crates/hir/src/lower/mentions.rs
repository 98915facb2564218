//! The free names of a lambda or local class, read from its syntax so that it need not be lowered.

use conceptum_base::Name;
use conceptum_preprocess::{Token, TokenKind as T};
use conceptum_syntax::{AstNode, NodeKind as N, SyntaxNode, ast};
use rustc_hash::FxHashMap;

use super::Lowerer;
use super::paths::is_global;
use crate::{Mentions, PathRoot, Wanted};

impl Lowerer<'_> {
    /// The free names of a run of nodes, in which each is in the scope of those before it.
    pub(super) fn mentions<'a>(&mut self, nodes: impl IntoIterator<Item = SyntaxNode<'a>>) -> Mentions {
        let mut walk =
            Walk { tokens: self.tokens, bound: Vec::new(), free: Vec::new(), positions: FxHashMap::default() };
        nodes.into_iter().for_each(|node| walk.node(node, false));
        let lower = |free: Free| {
            let root = if free.name == Name::THIS { PathRoot::This } else { self.root_of(free.name, Wanted::Any) };
            let (path, tokens) = (self.simple_path(root, free.name, free.wanted), free.token..free.token + 1);
            if free.is_expanded { self.push_path(path, tokens) } else { self.push_mention(path, tokens) }
        };
        walk.free.into_iter().map(lower).collect()
    }
}

struct Free {
    name: Name,
    /// Its first appearance.
    token: u32,
    wanted: Wanted,
    /// Whether each appearance lies in a pack expansion.
    is_expanded: bool,
}

struct Walk<'a> {
    tokens: &'a [Token],
    bound: Vec<Name>,
    free: Vec<Free>,
    positions: FxHashMap<Name, usize>,
}

impl Walk<'_> {
    fn node(&mut self, node: SyntaxNode, is_expanded: bool) {
        let is_expanded = is_expanded || expands(node);
        self.bind_before(node);
        let outer = self.bound.len();
        if node.kind() == N::MemberList {
            self.bound.push(Name::THIS);
        }
        match node.kind() {
            N::ThisExpr => self.mention(node.start(), Wanted::Any, is_expanded),
            N::Path => self.path(node, is_expanded),
            N::Capture => self.capture(node, is_expanded),
            N::RangeForStmt => {
                // The range is outside the scope of the variable that is written before it.
                let mut parts: Vec<_> = node.children().collect();
                parts.sort_by_key(|part| part.kind() != N::InitStmt && ast::Expr::cast(*part).is_none());
                parts.into_iter().for_each(|part| self.node(part, is_expanded));
            }
            kind => {
                for child in node.children() {
                    let is_not_looked_up = child.kind() == N::Path && matches!(kind, N::MemberExpr | N::Declarator);
                    match ast::Path::cast(child) {
                        Some(path) if is_not_looked_up && path.segments().nth(1).is_none() => {
                            self.children(child, is_expanded)
                        }
                        Some(_) => self.node(child, is_expanded || kind == N::PackIndex),
                        None => self.node(child, is_expanded),
                    }
                }
            }
        }
        if is_scope(node) {
            self.bound.truncate(outer);
        }
        if matches!(
            node.kind(),
            N::TypeParam | N::TemplateTemplateParam | N::AliasDecl | N::Enumerator | N::NamespaceAlias
        ) {
            self.bind(node.token(T::Identifier));
        }
    }

    fn children(&mut self, node: SyntaxNode, is_expanded: bool) {
        node.children().for_each(|child| self.node(child, is_expanded));
    }

    /// Binds the names that a node declares for the rest of it, and for what follows it.
    fn bind_before(&mut self, node: SyntaxNode) {
        let lone = |path: ast::Path| (path.syntax().range().len() == 1).then(|| path.syntax().start());
        match node.kind() {
            N::InitDeclarator | N::Param => {
                let Some(declarator) = node.children().find_map(ast::Declarator::cast) else { return };
                // In `T T` the first name is free. Leaving the second unbound loses nothing, as it is the same name.
                if node.kind() == N::InitDeclarator || !self.names_own_type(node, declarator) {
                    self.bind(declarator.id().and_then(lone));
                }
                let names = declarator.binding_list().into_iter().flat_map(|list| list.syntax().tokens());
                names.filter(|token| token.0 == T::Identifier).for_each(|token| self.bind(Some(token.1)));
            }
            N::ClassSpecifier | N::EnumSpecifier
                if node.children().any(|child| matches!(child.kind(), N::MemberList | N::EnumeratorList)) =>
            {
                self.bind(node.children().find_map(ast::Path::cast).and_then(lone));
            }
            _ => {}
        }
    }

    fn names_own_type(&self, param: SyntaxNode, declarator: ast::Declarator) -> bool {
        let Some(name) = declarator.id().map(|id| id.syntax().start()) else { return false };
        let text = |token: u32| self.tokens[token as usize].text;
        (param.start()..name).any(|token| text(token) == text(name))
    }

    fn bind(&mut self, token: Option<u32>) {
        self.bound.extend(token.map(|token| self.tokens[token as usize].text));
    }

    fn path(&mut self, node: SyntaxNode, is_expanded: bool) {
        let Some(path) = ast::Path::cast(node) else { return };
        if let Some(first) = path.segments().next().filter(|_| path.root().is_none() && !is_global(path))
            && self.tokens[first.name_token() as usize].kind == T::Identifier
        {
            let wanted = if path.segments().nth(1).is_some() { Wanted::Qualifier } else { Wanted::Any };
            self.mention(first.name_token(), wanted, is_expanded);
        }
        self.children(node, is_expanded);
    }

    /// A capture of a lambda inside the construct.
    fn capture(&mut self, node: SyntaxNode, is_expanded: bool) {
        self.children(node, is_expanded);
        match node.token(T::Identifier).or(node.token(T::This)) {
            name if node.children().next().is_some() => self.bind(name),
            Some(name) => self.mention(name, Wanted::Any, is_expanded),
            None => {}
        }
    }

    fn mention(&mut self, token: u32, wanted: Wanted, is_expanded: bool) {
        let name = self.tokens[token as usize].text;
        if self.bound.contains(&name) {
            return;
        }
        let position = *self.positions.entry(name).or_insert(self.free.len());
        match self.free.get_mut(position) {
            Some(free) => {
                free.is_expanded &= is_expanded;
                free.wanted = if wanted == Wanted::Any { wanted } else { free.wanted };
            }
            None => self.free.push(Free { name, token, wanted, is_expanded }),
        }
    }
}

/// Whether the packs inside a node are expanded by it, [temp.variadic]/5.
fn expands(node: SyntaxNode) -> bool {
    match node.kind() {
        N::ExpansionExpr | N::FoldExpr | N::SizeofPackExpr => true,
        N::TemplateArg
        | N::BaseSpecifier
        | N::MemInitializer
        | N::UsingDeclarator
        | N::Capture
        | N::FriendType
        | N::TypeParam => node.token(T::Ellipsis).is_some(),
        N::Param => node.children().find_map(ast::Declarator::cast).is_some_and(ast::Declarator::is_pack),
        _ => false,
    }
}

/// Whether what is declared inside a node is out of scope after it.
fn is_scope(node: SyntaxNode) -> bool {
    match node.kind() {
        N::Block | N::IfStmt | N::SwitchStmt | N::WhileStmt | N::DoStmt | N::ForStmt | N::RangeForStmt | N::Handler => {
            true
        }
        N::LambdaExpr | N::RequiresExpr | N::MemberList | N::TemplateDecl | N::TemplateTemplateParam => true,
        N::InitDeclarator | N::Param | N::TypeId => true,
        N::EnumSpecifier => node.token(T::Class).or(node.token(T::Struct)).is_some(),
        _ => false,
    }
}
