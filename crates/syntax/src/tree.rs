//! The flat buffer that the parser fills, and the rowan trees that are built from parts of it.
//!
//! Every rowan token has a text of length one, so an offset in a tree counts tokens, and all tokens of a kind share
//! one allocation.

use std::fmt::Write;
use std::ops::Range;

use conceptum_base::Db;
use conceptum_preprocess::{Token, TokenKind};
use rowan::{GreenNode, GreenNodeData, GreenToken, NodeOrToken, SyntaxKind};

use crate::{AstNode, NodeKind, Vocabulary};

/// A node in the flat buffer of a [`Parse`](crate::Parse).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct NodeId(pub(crate) u32);

/// A node as the parser records it: after its descendants, so that wrapping what was already parsed costs nothing
/// and a failed attempt is undone by truncation.
#[derive(Clone, Copy)]
pub(crate) struct RawNode {
    pub kind: NodeKind,
    /// How many nodes its subtree has, itself included.
    pub size: u32,
    pub start: u32,
    pub end: u32,
}

/// The children of a node, last first.
pub(crate) fn raw_children(nodes: &[RawNode], parent: NodeId) -> impl Iterator<Item = NodeId> {
    let first = parent.0 + 1 - nodes[parent.0 as usize].size;
    let before = move |node: u32| (node > first).then(|| NodeId(node - 1));
    std::iter::successors(before(parent.0), move |child| before(child.0 + 1 - nodes[child.0 as usize].size))
}

/// The rowan kinds of nodes follow those of tokens.
const FIRST_NODE_KIND: u16 = 256;

/// The rowan tree of one node.
pub struct Tree {
    green: GreenNode,
    start: u32,
}

impl Tree {
    /// Its root.
    pub fn root(&self) -> SyntaxNode<'_> {
        SyntaxNode { green: &self.green, start: self.start }
    }

    /// Its root as a typed node.
    pub fn cast<'a, T: AstNode<'a>>(&'a self) -> Option<T> {
        T::cast(self.root())
    }
}

/// How much a tree holds. A node whose contents are left out has one long token in their place.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// Neither skipped tokens, nor the members of classes and enumerations that are outside any block.
    Declaration,
    /// No skipped tokens.
    Members,
    /// Every token.
    Everything,
}

pub(crate) struct TreeBuilder<'a> {
    pub nodes: &'a [RawNode],
    pub tokens: &'a [Token],
    pub vocabulary: &'a Vocabulary,
    pub pending: Vec<NodeOrToken<GreenNode, GreenToken>>,
}

impl TreeBuilder<'_> {
    pub fn build(mut self, node: NodeId, detail: Detail) -> Tree {
        Tree { start: self.nodes[node.0 as usize].start, green: self.green(node, detail) }
    }

    fn green(&mut self, id: NodeId, detail: Detail) -> GreenNode {
        let node = self.nodes[id.0 as usize];
        let kind = SyntaxKind(FIRST_NODE_KIND + node.kind as u16);
        let is_elided = match node.kind {
            NodeKind::MemberList | NodeKind::EnumeratorList => detail == Detail::Declaration,
            NodeKind::SkippedBody | NodeKind::Error => detail != Detail::Everything && node.start < node.end,
            _ => false,
        };
        if is_elided {
            let text = " ".repeat((node.end - node.start) as usize);
            return GreenNode::new(kind, [GreenToken::new(SyntaxKind(TokenKind::Unknown as u16), &text).into()]);
        }
        let inner = if node.kind == NodeKind::Block { detail.max(Detail::Members) } else { detail };
        let (base, mut end) = (self.pending.len(), node.end);
        for child in raw_children(self.nodes, id) {
            let raw = self.nodes[child.0 as usize];
            self.push_tokens(raw.end..end);
            let green = self.green(child, inner);
            self.pending.push(green.into());
            end = raw.start;
        }
        self.push_tokens(node.start..end);
        GreenNode::new(kind, self.pending.drain(base..).rev())
    }

    fn push_tokens(&mut self, range: Range<u32>) {
        for token in self.tokens[range.start as usize..range.end as usize].iter().rev() {
            self.pending.push(self.vocabulary.green(token.kind).into());
        }
    }
}

/// A node of a [`Tree`] with its position. Unlike rowan's own cursor it has no parent, and so allocates nothing.
#[derive(Clone, Copy)]
pub struct SyntaxNode<'a> {
    green: &'a GreenNodeData,
    start: u32,
}

impl<'a> SyntaxNode<'a> {
    /// Its kind.
    pub fn kind(self) -> NodeKind {
        NodeKind::ALL[usize::from(self.green.kind().0 - FIRST_NODE_KIND)]
    }

    /// The index of its first token in the segment.
    pub fn start(self) -> u32 {
        self.start
    }

    /// The index after its last token.
    pub fn end(self) -> u32 {
        self.start + u32::from(self.green.text_len())
    }

    /// The indices of its tokens.
    pub fn range(self) -> Range<u32> {
        self.start..self.end()
    }

    /// The nodes directly inside it.
    pub fn children(self) -> impl Iterator<Item = SyntaxNode<'a>> + Clone {
        self.elements().filter_map(NodeOrToken::into_node)
    }

    /// The kind and index of each token directly inside it.
    pub fn tokens(self) -> impl Iterator<Item = (TokenKind, u32)> + Clone {
        self.elements().filter_map(NodeOrToken::into_token)
    }

    /// The index of the first token of a kind directly inside it.
    pub fn token(self, kind: TokenKind) -> Option<u32> {
        self.tokens().find(|token| token.0 == kind).map(|token| token.1)
    }

    /// Whether something directly inside it is missing or was skipped.
    pub fn is_broken(self) -> bool {
        self.children().any(|child| child.kind() == NodeKind::Error)
    }

    /// The stable text form: a node a line, or all on one line where that is short.
    pub fn dump(self, db: &Db, tokens: &[Token]) -> String {
        let mut text = String::new();
        self.write(db, tokens, Some(0), &mut text);
        text + "\n"
    }

    fn write(self, db: &Db, tokens: &[Token], indent: Option<usize>, text: &mut String) {
        if let Some(indent) = indent.filter(|_| self.range().len() < 16) {
            let mut line = String::new();
            self.write(db, tokens, None, &mut line);
            if indent + line.len() <= 100 {
                return text.push_str(&line);
            }
        }
        _ = write!(text, "{:?}", self.kind());
        let mut after_token = false;
        for (position, element) in self.elements().enumerate() {
            let is_token = element.as_token().is_some();
            match indent {
                Some(indent) if !(is_token && after_token) => _ = write!(text, "\n{:1$}", "", indent + 2),
                _ => text.push(if position == 0 { '[' } else { ' ' }),
            }
            match element {
                NodeOrToken::Node(node) => node.write(db, tokens, indent.map(|indent| indent + 2), text),
                NodeOrToken::Token((_, index)) => text.push_str(tokens[index as usize].text.text(db)),
            }
            after_token = is_token;
        }
        if indent.is_none() && self.green.children().len() > 0 {
            text.push(']');
        }
    }

    fn elements(self) -> impl Iterator<Item = NodeOrToken<SyntaxNode<'a>, (TokenKind, u32)>> + Clone {
        let mut next = self.start;
        self.green.children().map(move |element| {
            let start = next;
            next += u32::from(element.text_len());
            match element {
                NodeOrToken::Node(green) => NodeOrToken::Node(SyntaxNode { green, start }),
                NodeOrToken::Token(token) => NodeOrToken::Token((TokenKind::ALL[usize::from(token.kind().0)], start)),
            }
        })
    }
}
