//! Four-byte locations, and the way from one back to a span.
//!
//! Each inclusion of a text owns a range of the lower half of the numbers, one for each byte. A token that macro
//! replacement produced gets a number in the upper half, which indexes a record of where it is spelled and which use
//! produced it. The main segment continues both ranges where the prefix ends.

use conceptum_base::{Db, SourceFile, Span, Unit};

use crate::lexer::Lexer;
use crate::preamble::{preamble, preamble_text};
use crate::{TokenKind, built_in, main, prefix};

/// Where a token comes from. It is valid throughout the unit, but only in the revision that produced it, so no
/// semantic result may hold one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Location(pub(crate) u32);

/// The first location of a token that macro replacement produced.
const REPLACED: u32 = 1 << 31;

impl Location {
    /// The token itself, or the whole of the outermost macro use that produced it.
    pub fn expansion(self, db: &Db) -> Span {
        match self.origin(db) {
            Some((_, MacroUse { start, end })) => {
                let name = start.token_span(db);
                name.cover(Location(end.0 - 1).span(db, |_| 1))
            }
            None => self.token_span(db),
        }
    }

    /// Like [`expansion`](Self::expansion), but for a token of a macro argument the token within that argument.
    pub fn written(self, db: &Db) -> Span {
        match self.origin(db) {
            Some((spelling, MacroUse { start, end })) if (start.0..end.0).contains(&spelling.0) => {
                spelling.token_span(db)
            }
            _ => self.expansion(db),
        }
    }

    /// Where the token's characters are, which may be in a macro's definition. For a token that `#` or `##` formed, it
    /// is the `#` or the left operand. What a flag defines is spelled at the start of the main file.
    pub fn spelling(self, db: &Db) -> Span {
        self.origin(db).map_or(self, |origin| origin.0).token_span(db)
    }

    /// Whether macro replacement produced the token.
    pub fn is_from_macro(self) -> bool {
        self.0 >= REPLACED
    }

    /// The header names of the `#include` directives that led here, the innermost first.
    pub fn include_chain(self, db: &Db) -> Vec<Span> {
        let start = self.origin(db).map_or(self, |origin| origin.1.start);
        let includer = |location: &Location| location.inclusion(db).directive;
        std::iter::successors(includer(&start), includer).map(|directive| directive.header_name_span(db)).collect()
    }

    /// Like [`expansion`](Self::expansion), for a location that is known to be that of a header name.
    pub(crate) fn header_name_span(self, db: &Db) -> Span {
        self.span(db, |mut lexer| if lexer.header_name() { lexer.position } else { token_length(lexer) })
    }

    fn token_span(self, db: &Db) -> Span {
        self.span(db, token_length)
    }

    fn span(self, db: &Db, length: impl FnOnce(Lexer<'_>) -> usize) -> Span {
        let inclusion = self.inclusion(db);
        let offset = (self.0 - inclusion.start.0) as usize;
        let main_file = Unit::get(db).main(db);
        let (file, start) = match inclusion.source {
            Source::File(file) => (file, offset),
            Source::Preamble => (main_file, preamble(db).file_offset(offset)),
            Source::Flags | Source::MacroFlags => return Span { file: main_file, start: 0, end: 0 },
        };
        let text = file.text(db);
        let start = text.floor_char_boundary(start);
        let end = text.ceil_char_boundary(start + length(Lexer::new(&text[start..], 0)));
        Span { file, start: start as u32, end: end as u32 }
    }

    fn inclusion(self, db: &Db) -> Inclusion {
        let first = &prefix(db).locations;
        if self.0 < first.end { first.inclusion(self) } else { main(db).locations.inclusion(self) }
    }

    fn origin(self, db: &Db) -> Option<(Location, MacroUse)> {
        let index = self.0.checked_sub(REPLACED)?;
        let first = &prefix(db).locations;
        let map = if (index as usize) < first.origins.len() { first } else { &main(db).locations };
        let origin = map.origins.get((index - map.first_origin) as usize)?;
        Some((origin.spelling, map.uses[origin.macro_use as usize]))
    }
}

/// The header names of the `#include` directives that first led to `file`, the innermost first.
pub fn include_chain(db: &Db, file: SourceFile) -> Vec<Span> {
    let find = |map: &LocationMap| map.inclusions.iter().find(|it| it.source == Source::File(file)).map(|it| it.start);
    let start = find(&prefix(db).locations).or_else(|| find(&main(db).locations));
    start.map(|start| start.include_chain(db)).unwrap_or_default()
}

fn token_length(mut lexer: Lexer<'_>) -> usize {
    if lexer.is_at(b'\n') {
        return 0;
    }
    if lexer.token().0 == TokenKind::Greater { 1 } else { lexer.position }
}

/// A text that the preprocessor reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Source {
    File(SourceFile),
    /// The directives of the main file's preamble.
    Preamble,
    /// The macros that follow from flags such as `-std`.
    Flags,
    /// The `-D` and `-U` flags as directives.
    MacroFlags,
}

impl Source {
    pub(crate) fn text(self, db: &Db) -> &str {
        match self {
            Source::File(file) => file.text(db),
            Source::Preamble => preamble_text(db),
            Source::Flags => built_in::flag_macros(db),
            Source::MacroFlags => built_in::macro_flags(db),
        }
    }
}

/// One reading of a source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Inclusion {
    pub(crate) source: Source,
    pub(crate) start: Location,
    directive: Option<Location>,
}

/// The extent of an outermost macro invocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct MacroUse {
    start: Location,
    end: Location,
}

#[derive(Debug, PartialEq, Eq)]
struct Origin {
    spelling: Location,
    macro_use: u32,
}

/// The locations that one segment has given out.
#[derive(Debug, Default, PartialEq, Eq)]
pub(crate) struct LocationMap {
    inclusions: Vec<Inclusion>,
    pub(crate) end: u32,
    first_origin: u32,
    origins: Vec<Origin>,
    uses: Vec<MacroUse>,
}

impl LocationMap {
    /// An empty map whose locations follow those of `self`.
    pub(crate) fn continuation(&self) -> LocationMap {
        LocationMap { end: self.end, first_origin: self.origins.len() as u32, ..LocationMap::default() }
    }

    /// Gives out the locations of a text, unless there are too few left.
    pub(crate) fn include(&mut self, source: Source, length: usize, directive: Option<Location>) -> Option<Location> {
        // A minimum size also bounds the number of inclusions, which small files can make exponential.
        const MIN_SIZE: usize = 2048;
        let start = Location(self.end);
        let limit = if directive.is_some() { REPLACED / 2 } else { REPLACED };
        self.end = u32::try_from(self.end as usize + (length + 1).max(MIN_SIZE)).ok().filter(|&end| end < limit)?;
        self.inclusions.push(Inclusion { source, start, directive });
        Some(start)
    }

    /// Gives out the location of a token that the macro use from `start` to `end` produced.
    #[inline]
    pub(crate) fn replaced(&mut self, spelling: Location, start: Location, end: Location) -> Location {
        match self.uses.last_mut() {
            Some(last) if last.start == start => last.end = end,
            _ => self.uses.push(MacroUse { start, end }),
        }
        self.origins.push(Origin { spelling, macro_use: self.uses.len() as u32 - 1 });
        Location(REPLACED + self.first_origin + self.origins.len() as u32 - 1)
    }

    /// Takes back the last `count` results of [`replaced`](Self::replaced).
    pub(crate) fn retract(&mut self, count: usize) {
        self.origins.truncate(self.origins.len().saturating_sub(count));
    }

    pub(crate) fn inclusion(&self, location: Location) -> Inclusion {
        let index = self.inclusions.partition_point(|inclusion| inclusion.start.0 <= location.0);
        let nowhere = Inclusion { source: Source::Flags, start: location, directive: None };
        index.checked_sub(1).map_or(nowhere, |index| self.inclusions[index])
    }
}
