//! Translation phase 4 ([cpp]): one run over the sources of a segment.
//!
//! This module holds the state of a run, and the loop that reads tokens and writes them out. Its children each add the
//! methods for one part of the clause.

mod builtin_macros;
mod condition;
mod conditional;
mod definition;
mod directive;
mod embed;
mod expand;
mod include;
mod input;
mod plain;
mod pragma;
mod substitute;

use std::rc::Rc;

use conceptum_base::{Db, Limit, Options, Unit};

pub(crate) use self::builtin_macros::BuiltinMacro;
use self::conditional::Conditional;
use self::definition::Macro;
use self::expand::Expansion;
use self::include::{HeaderCache, Headers};
use self::input::Frame;
use self::plain::ShortWords;
use self::pragma::Pragmas;
use crate::location::Source;
use crate::symbols::{BuiltinFunction, Symbol, Symbols};
use crate::{Diagnostic, Location, PackEvent, Problem, Segment, Token, TokenFlags, TokenKind, built_in};

/// More than this many diagnostics in one segment help nobody.
const MAX_DIAGNOSTICS: usize = 1000;

pub(crate) struct Preprocessor<'db> {
    db: &'db Db,
    options: &'db Options,
    /// The segment that this one continues.
    prefix: Option<&'db Segment>,
    output: Segment,
    state: State,
    /// The source being read.
    frame: Frame<'db>,
    /// The sources that include it, the outermost first.
    includers: Vec<Frame<'db>>,
    expansion: Expansion,
    definitions: Vec<Rc<Macro>>,
    header_cache: HeaderCache,
    short_words: ShortWords,
    /// Whether the output has grown so large that nothing more is included or replaced.
    is_exhausted: bool,
}

/// What the prefix hands on to the main segment.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct State {
    symbols: Symbols,
    conditionals: Vec<Conditional>,
    headers: Headers,
    pragmas: Pragmas,
    counter: u32,
}

/// A preprocessing token. Keywords are still identifiers, and `>>` is still one token.
#[derive(Clone, Copy)]
struct PpToken {
    kind: TokenKind,
    flags: TokenFlags,
    symbol: Symbol,
    /// Where it is spelled.
    location: Location,
}

impl PpToken {
    fn new(kind: TokenKind, symbol: Symbol, location: Location) -> PpToken {
        PpToken { kind, flags: TokenFlags::default(), symbol, location }
    }

    /// The end of a file, of a directive, or of a macro argument.
    fn end(location: Location) -> PpToken {
        PpToken::new(TokenKind::Eof, Symbol::EMPTY, location)
    }

    fn is_end(self) -> bool {
        self.kind == TokenKind::Eof
    }

    fn has_space(self) -> bool {
        self.flags.contains(TokenFlags::SPACE_BEFORE)
    }

    fn with_space(self, has_space: bool) -> PpToken {
        PpToken { flags: self.flags.with(TokenFlags::SPACE_BEFORE, has_space), ..self }
    }
}

impl<'db> Preprocessor<'db> {
    pub(crate) fn new(db: &'db Db, prefix: Option<&'db Segment>) -> Preprocessor<'db> {
        let options = Unit::get(db).options(db);
        let symbols = Symbols::new(options, prefix.map(|prefix| &prefix.state.symbols));
        let mut state = State { symbols, ..State::default() };
        let mut output = Segment::default();
        if let Some(prefix) = prefix {
            state.conditionals = prefix.state.conditionals.clone();
            state.pragmas = prefix.state.pragmas.clone();
            state.counter = prefix.state.counter;
            output.locations = prefix.locations.continuation();
            output.packing.extend(prefix.packing.last().map(|&event| PackEvent { token: 0, ..event }));
        } else {
            // Room for a few standard headers: pages that are never touched cost nothing, while growing copies.
            output.tokens.reserve(1 << 19);
        }
        Preprocessor {
            db,
            options,
            prefix,
            output,
            state,
            frame: Frame::empty(),
            includers: Vec::new(),
            expansion: Expansion::new(options),
            definitions: Vec::new(),
            header_cache: HeaderCache::default(),
            short_words: ShortWords::default(),
            is_exhausted: false,
        }
    }

    /// Preprocesses `source` from `offset` on, with all that it includes.
    pub(crate) fn run(&mut self, source: Source, offset: usize) {
        if self.enter_root(source, offset) {
            self.run_entered();
        }
    }

    /// Preprocesses the prelude, which comes first. Its functions become builtins, and its macros end with it.
    pub(crate) fn run_prelude(&mut self) {
        self.run(Source::File(built_in::prelude(self.db)), 0);
        self.state.symbols.undefine_all();
        let mut function = BuiltinFunction::Runtime;
        for index in 1..self.output.tokens.len() {
            let [name, next] = [index - 1, index].map(|index| self.output.tokens[index]);
            match name.kind {
                TokenKind::Semi => function = BuiltinFunction::Runtime,
                TokenKind::Constexpr => function = BuiltinFunction::Constexpr,
                TokenKind::Identifier if next.kind == TokenKind::LParen => {
                    let symbol = self.intern(name.text.text(self.db));
                    self.state.symbols[symbol].function = Some(function);
                }
                _ => {}
            }
        }
    }

    pub(crate) fn finish(self) -> Segment {
        Segment { state: self.state, ..self.output }
    }

    fn run_entered(&mut self) {
        loop {
            let token = self.next_from_source();
            if token.is_end() {
                if !self.leave() {
                    return;
                }
                continue;
            } else if self.state.symbols.is_macro(token.symbol) {
                self.replace_outermost(token);
            } else {
                self.emit(token, None);
            }
            self.emit_plain_tokens();
        }
    }

    /// Converts a preprocessing token into a token. `macro_use` is where the use that produced it starts.
    #[inline(always)]
    fn emit(&mut self, token: PpToken, macro_use: Option<Location>) {
        let kind = match token.kind {
            TokenKind::Identifier => self.state.symbols[token.symbol].kind,
            TokenKind::Greater if token.symbol != Symbol::of(TokenKind::Greater) => {
                return self.emit_split(token, macro_use);
            }
            TokenKind::Unknown => return self.report_unknown(token, macro_use.unwrap_or(token.location)),
            kind => kind,
        };
        self.push(PpToken { kind, ..token }, macro_use);
    }

    fn emit_split(&mut self, token: PpToken, macro_use: Option<Location>) {
        let kinds: &[TokenKind] = match token.symbol {
            Symbol::SHR => &[TokenKind::Greater, TokenKind::Greater],
            Symbol::GREATER_EQ => &[TokenKind::Greater, TokenKind::Eq],
            _ => &[TokenKind::Greater, TokenKind::Greater, TokenKind::Eq],
        };
        for (index, &kind) in kinds.iter().enumerate() {
            let mut part = PpToken::new(kind, Symbol::of(kind), Location(token.location.0 + index as u32));
            part.flags = part.flags.with(TokenFlags::JOINT, index + 1 < kinds.len());
            self.push(part.with_space(index == 0 && token.has_space()), macro_use);
        }
    }

    #[inline(always)]
    fn push(&mut self, token: PpToken, macro_use: Option<Location>) {
        let location = match macro_use {
            Some(start) => self.output.locations.replaced(token.location, start, self.frame.location()),
            None => token.location,
        };
        let flags = token.flags.with(TokenFlags::PAINTED, false).with(TokenFlags::SYSTEM, self.frame.is_system);
        let text = self.state.symbols.name(self.db, token.symbol);
        self.output.tokens.push(Token { kind: token.kind, flags, text, location });
    }

    /// Whether the output may grow by an inclusion or a replacement. Each of those is bounded, but their sum is not:
    /// it is held to about what the largest allowed file could contain.
    fn has_room(&mut self, location: Location) -> bool {
        const MIN_TOKENS: u64 = 16 << 20;
        let max_tokens = (self.limit(Limit::FileSize) / 4).clamp(MIN_TOKENS, 1 << 29);
        if self.output.tokens.len() as u64 > max_tokens {
            self.exhaust(location);
        }
        !self.is_exhausted
    }

    fn exhaust(&mut self, location: Location) {
        if !std::mem::replace(&mut self.is_exhausted, true) {
            self.report(location, Problem::Limit(Limit::FileSize));
        }
    }

    fn limit(&self, limit: Limit) -> u64 {
        self.options.limits.get(limit)
    }

    #[inline(always)]
    fn intern(&mut self, text: &str) -> Symbol {
        self.state.symbols.intern(text, self.prefix.map(|prefix| &prefix.state.symbols))
    }

    fn text(&self, token: PpToken) -> &str {
        self.state.symbols.text(token.symbol)
    }

    fn report(&mut self, location: Location, problem: Problem) {
        let diagnostic = Diagnostic { location, problem };
        let diagnostics = &mut self.output.diagnostics;
        if diagnostics.len() < MAX_DIAGNOSTICS && diagnostics.last() != Some(&diagnostic) {
            diagnostics.push(diagnostic);
        }
    }

    /// Reports that `found` is not `what`. A stray character is named instead, as it may be invisible.
    fn expected<T>(&mut self, what: &'static str, found: PpToken) -> Option<T> {
        let location = self.point_of_use(found);
        if found.kind == TokenKind::Unknown {
            self.report_unknown(found, location);
        } else if !self.expansion.is_abandoned() {
            self.report(location, Problem::Expected(what));
        }
        None
    }

    #[cold]
    fn report_unknown(&mut self, token: PpToken, location: Location) {
        let text = self.text(token);
        let problem = match text.find(['"', '\'']).map(|quote| text.split_at(quote)) {
            Some((_, rest)) if rest.starts_with('\'') => Problem::Unterminated("character literal"),
            Some((prefix, _)) if prefix.ends_with('R') => Problem::Unterminated("raw string literal"),
            Some(_) => Problem::Unterminated("string literal"),
            None => Problem::StrayCharacter(text.chars().next().unwrap_or_default()),
        };
        self.report(location, problem);
    }
}

/// Runs one level of a recursion whose depth the input decides.
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 2 << 20, level)
}
