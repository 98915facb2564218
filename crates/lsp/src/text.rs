//! The protocol's positions, which count lines and code units, and byte offsets.

use gen_lsp_types::{Position, Range};

/// What the column of a position counts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Encoding::Utf8 => "utf-8",
            Encoding::Utf16 => "utf-16",
        }
    }

    /// The offset of a position. One beyond its line or the text stands at the end of that, and one inside a
    /// character before it.
    pub(crate) fn offset(self, text: &str, position: Position) -> usize {
        let bytes = text.as_bytes();
        let is_line_end = |&at: &usize| bytes[at] == b'\n' || bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
        let mut starts = std::iter::once(0).chain((0..bytes.len()).filter(is_line_end).map(|at| at + 1));
        let Some(start) = starts.nth(position.line as usize) else { return text.len() };
        let mut column = 0;
        let is_after = |character| {
            column += self.width(character);
            column > position.character || matches!(character, '\n' | '\r')
        };
        text[start..].find(is_after).map_or(text.len(), |length| start + length)
    }

    /// The offsets of a range, which is empty if it ends before it starts.
    pub(crate) fn offsets(self, text: &str, range: Range) -> std::ops::Range<usize> {
        let start = self.offset(text, range.start);
        start..self.offset(text, range.end).max(start)
    }

    /// The column of an offset in a text whose lines end in `\n`.
    pub(crate) fn column(self, text: &str, offset: usize) -> u32 {
        let before = text[..text.floor_char_boundary(offset)].chars().rev();
        before.take_while(|&character| character != '\n').map(|character| self.width(character)).sum()
    }

    fn width(self, character: char) -> u32 {
        match self {
            Encoding::Utf8 => character.len_utf8() as u32,
            Encoding::Utf16 => character.len_utf16() as u32,
        }
    }
}
