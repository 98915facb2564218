//! The state of a parse, and the steps that every production takes: reading tokens, making nodes, declaring names.

use std::ops::Range;

use conceptum_base::{Db, Limit, Name, Unit};
use conceptum_preprocess::{Token, TokenKind as T};
use rustc_hash::FxHashMap;

use crate::braces::Braces;
use crate::grammar::ClassPass;
use crate::names::{Meaning, Names, Query, ScopeId, ScopeKind, Unfound};
use crate::tentative::{Annotation, Question};
use crate::tree::RawNode;
use crate::{
    Entry, EntryFlags, EntryId, EntryKind, Link, NodeId, NodeKind, Owner, ParseError, Visibility, Vocabulary, Word,
    vocabulary,
};

/// No flag raises [`Limit::Nesting`] above this, since every later stage recurses over the tree.
const DEEPEST: u64 = 8192;

pub(crate) struct Parser<'a> {
    pub db: &'a Db,
    pub tokens: &'a [Token],
    pub braces: &'a Braces,
    pub vocabulary: &'a Vocabulary,
    /// How many tokens of the unit precede the segment.
    pub offset: u32,
    pub pos: u32,
    /// The token at which the input seems to end: the brace that closes the current construct.
    pub limit: u32,
    /// The kind of the token at `pos`.
    pub kind: T,

    pub nodes: Vec<RawNode>,
    pub entries: Vec<Entry>,
    pub errors: Vec<ParseError>,
    /// Errors before this token are taken to follow from the last one.
    pub quiet_until: u32,

    pub names: Names<'a>,
    pub scope: ScopeId,
    pub context: Context,
    /// Whether an unparenthesized `>` ends the expression.
    pub in_template_args: bool,
    /// How many more constructs may nest.
    pub depth_left: u32,
    /// Counts the dependent names that were looked up, which tells whether a construct held one.
    pub dependent_uses: u32,

    /// Whether an error abandons the current attempt.
    pub is_tentative: bool,
    /// Whether the current attempt is abandoned. The input then seems to have ended.
    pub has_failed: bool,
    /// How often the limit on nesting was passed.
    pub overflows: u32,
    /// A run of tokens without `>`, `{` or `;`, so that a long chain of comparisons is searched once.
    pub plain_run: Range<u32>,
    pub answers: FxHashMap<(u32, Question), bool>,
    pub annotation: Annotation,

    /// The scope of each class definition by its first token, for when it is parsed again.
    pub classes: FxHashMap<u32, ScopeId>,
    /// The lookups from complete-class contexts of the classes that are still open, with what they found.
    pub early_lookups: Vec<(ScopeId, Query, Option<Meaning>)>,
}

/// What kind of place the parser is in.
#[derive(Clone, Copy)]
pub(crate) struct Context {
    pub owner: Owner,
    /// The innermost namespace, or `Local` inside a block.
    pub namespace: Owner,
    pub visibility: Visibility,
    pub linkage: EntryFlags,
    pub pass: ClassPass,
    /// Whether this is a complete-class context, [class.mem.general]/9.
    pub complete_class: bool,
}

/// Where a node starts. It can be finished any number of times, each wrapping the last.
#[derive(Clone, Copy)]
pub(crate) struct Marker {
    pub token: u32,
    node: u32,
}

impl<'a> Parser<'a> {
    pub fn new(
        db: &'a Db,
        tokens: &'a [Token],
        offset: u32,
        range: Range<u32>,
        braces: &'a Braces,
        mut names: Names<'a>,
    ) -> Parser<'a> {
        names.reserve(range.len());
        let mut parser = Parser {
            db,
            tokens,
            braces,
            vocabulary: vocabulary(db),
            offset,
            pos: range.start,
            limit: range.end,
            kind: T::Eof,
            nodes: Vec::with_capacity(range.len() + 8),
            entries: Vec::with_capacity(range.len() / 16),
            errors: Vec::new(),
            quiet_until: 0,
            names,
            scope: ScopeId::GLOBAL,
            context: Context {
                owner: Owner::Global,
                namespace: Owner::Global,
                visibility: Visibility::Public,
                linkage: EntryFlags::default(),
                pass: ClassPass::Outside,
                complete_class: false,
            },
            in_template_args: false,
            depth_left: Unit::get(db).options(db).limits.get(Limit::Nesting).min(DEEPEST) as u32,
            dependent_uses: 0,
            is_tentative: false,
            has_failed: false,
            overflows: 0,
            plain_run: 0..0,
            answers: FxHashMap::default(),
            annotation: Annotation::default(),
            classes: FxHashMap::default(),
            early_lookups: Vec::new(),
        };
        parser.seek(range.start);
        parser
    }

    #[inline]
    pub fn kind_at(&self, index: u32) -> T {
        if index < self.limit { self.tokens[index as usize].kind } else { T::Eof }
    }

    #[inline]
    pub fn nth(&self, n: u32) -> T {
        self.kind_at(self.pos + n)
    }

    #[inline]
    pub fn at(&self, kind: T) -> bool {
        self.kind == kind
    }

    #[inline]
    pub fn seek(&mut self, pos: u32) {
        self.pos = pos;
        self.kind = self.kind_at(pos);
    }

    /// Takes one token, unless the input has ended.
    #[inline]
    pub fn bump(&mut self) {
        if self.kind != T::Eof {
            self.seek(self.pos + 1);
        }
    }

    pub fn bump_many(&mut self, count: u32) {
        (0..count).for_each(|_| self.bump());
    }

    #[inline]
    pub fn eat(&mut self, kind: T) -> bool {
        let found = self.at(kind);
        if found {
            self.seek(self.pos + 1);
        }
        found
    }

    /// The spelling of a token that is known to exist.
    pub fn text(&self, index: u32) -> Name {
        self.tokens[index as usize].text
    }

    /// Takes an identifier.
    pub fn eat_identifier(&mut self) -> Option<Name> {
        self.eat(T::Identifier).then(|| self.text(self.pos - 1))
    }

    /// The special meaning that the token `n` ahead can have.
    pub fn word(&self, n: u32) -> Option<Word> {
        if self.nth(n) == T::Identifier { self.vocabulary.word(self.text(self.pos + n)) } else { None }
    }

    #[inline]
    pub fn mark(&self) -> Marker {
        Marker { token: self.pos, node: self.nodes.len() as u32 }
    }

    #[inline]
    pub fn finish(&mut self, marker: Marker, kind: NodeKind) -> NodeId {
        let id = self.nodes.len() as u32;
        self.nodes.push(RawNode { kind, size: id + 1 - marker.node, start: marker.token, end: self.pos });
        NodeId(id)
    }

    /// Makes a node of what `contents` parses.
    #[inline]
    pub fn node<R>(&mut self, kind: NodeKind, contents: impl FnOnce(&mut Self) -> R) -> R {
        let marker = self.mark();
        let result = contents(self);
        self.finish(marker, kind);
        result
    }

    /// The node that was finished last.
    pub fn last_node(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Runs `contents` in a new scope.
    pub fn scoped<R>(&mut self, kind: ScopeKind, contents: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.scope;
        self.scope = self.names.open(kind, outer);
        let result = contents(self);
        self.scope = outer;
        result
    }

    /// Runs `contents` where `>` is an operator, or where it is not.
    #[inline]
    pub fn with_template_args<R>(&mut self, inside: bool, contents: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.in_template_args, inside);
        let result = contents(self);
        self.in_template_args = outer;
        result
    }

    pub fn position(&self) -> u32 {
        self.offset + self.pos
    }

    pub fn query(&self, name: Name, types_only: bool) -> Query {
        Query { name, types_only, position: self.position(), complete_class: self.context.complete_class }
    }

    /// Unqualified lookup from here.
    pub fn lookup(&mut self, name: Name, types_only: bool) -> Result<Meaning, Unfound> {
        let query = self.query(name, types_only);
        let found = self.names.unqualified(self.scope, query);
        if query.complete_class && matches!(self.context.pass, ClassPass::First { .. }) {
            self.early_lookups.push((self.scope, query, found.ok()));
        }
        found
    }

    /// Declares a name from here on, in the scope that encloses any template heads.
    pub fn declare(&mut self, name: Name, meaning: Meaning) {
        self.declare_in(self.names.declaring(self.scope), name, meaning);
    }

    pub fn declare_in(&mut self, scope: ScopeId, name: Name, meaning: Meaning) {
        if !self.has_failed && name != Name::EMPTY {
            self.names.declare(scope, name, meaning, self.position());
        }
    }

    /// An entry for the node that was finished last, declared and ending here.
    pub fn entry(&self, kind: EntryKind, name: Name, start: u32, name_token: u32) -> Entry {
        Entry {
            kind,
            flags: self.context.linkage,
            visibility: self.context.visibility,
            name,
            owner: self.context.owner,
            link: Link::None,
            node: NodeId(self.nodes.len().saturating_sub(1) as u32),
            specifiers: None,
            start,
            name_token,
            declared: self.pos,
            end: self.pos,
            head_count: 0,
            last_head: NodeId::default(),
            after: 0,
            scope: self.scope,
        }
    }

    pub fn push_entry(&mut self, entry: Entry) -> EntryId {
        self.entries.push(entry);
        EntryId(self.entries.len() as u32 - 1)
    }

    /// Records a declaration that has an entry only outside blocks.
    pub fn push_unless_local(&mut self, entry: Entry) {
        if entry.owner != Owner::Local {
            self.entries.push(entry);
        }
    }
}
