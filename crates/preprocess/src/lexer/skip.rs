//! Passing over text without forming tokens: white space, comments and whole lines.

use memchr::memchr;

use super::{Lexer, WORD};

/// What lay between two tokens.
#[derive(Clone, Copy, Default)]
pub(crate) struct Gap {
    pub(crate) has_space: bool,
    pub(crate) has_newline: bool,
    /// The start of a comment that runs to the end of the text.
    pub(crate) open_comment: Option<usize>,
}

/// The bytes that can end a line, or start something that hides the end of one.
const SIGNIFICANT: [bool; 256] = {
    let mut table = [false; 256];
    table[b'\n' as usize] = true;
    table[b'/' as usize] = true;
    table[b'"' as usize] = true;
    table[b'\'' as usize] = true;
    table[b'\\' as usize] = true;
    table
};

impl Lexer<'_> {
    /// Moves to the next token or the end of the text.
    #[inline(always)]
    pub(crate) fn skip_gap(&mut self) -> Gap {
        self.gap::<true>()
    }

    /// Moves to the next token or the end of the line.
    pub(crate) fn skip_gap_in_line(&mut self) -> Gap {
        self.gap::<false>()
    }

    /// Moves to the newline that ends this logical line, or to the end of the text.
    pub(crate) fn skip_line(&mut self) {
        let bytes = self.text.as_bytes();
        loop {
            let start = self.position;
            let Some(distance) = bytes[start..].iter().position(|&byte| SIGNIFICANT[byte as usize]) else {
                self.position = bytes.len();
                return;
            };
            let found = start + distance;
            self.position = found;
            match bytes[found] {
                b'\n' => return,
                b'"' | b'\'' => {
                    // The word before a quote decides whether it opens a raw string or separates digits.
                    while self.position > start && WORD[bytes[self.position - 1] as usize] {
                        self.position -= 1;
                    }
                    while self.position <= found {
                        self.token();
                    }
                }
                _ => {
                    self.skip_gap_in_line();
                    self.position = self.position.max(found + 1);
                }
            }
        }
    }

    /// From within a line, moves to the `#` of the next directive or to the end of the text.
    pub(crate) fn skip_to_directive(&mut self) {
        loop {
            self.skip_line();
            self.skip_gap();
            if self.is_at_end() || self.is_at_directive() {
                return;
            }
        }
    }

    /// Whether the next token is `#` or `%:`.
    pub(crate) fn is_at_directive(&self) -> bool {
        matches!(self.byte(self.position), b'#' | b'%') && { *self }.token().0 == crate::TokenKind::Hash
    }

    #[inline(always)]
    fn gap<const CROSS_LINES: bool>(&mut self) -> Gap {
        let bytes = self.text.as_bytes();
        let mut gap = Gap::default();
        let mut position = self.position;
        while let Some(&byte) = bytes.get(position) {
            match byte {
                b' ' | b'\t' | 0x0b | 0x0c => position += 1,
                b'\n' if CROSS_LINES => {
                    gap.has_newline = true;
                    position += 1;
                }
                b'/' => match self.logical(position + 1) {
                    (b'/', next) => position = self.line_comment_end(next),
                    (b'*', next) => {
                        position = self.block_comment_end(next).unwrap_or_else(|| {
                            gap.open_comment = Some(position);
                            bytes.len()
                        });
                    }
                    _ => break,
                },
                b'\\' => {
                    let Some(next) = self.after_splice(position) else { break };
                    position = next;
                    continue;
                }
                _ => break,
            }
            gap.has_space = true;
        }
        self.position = position;
        gap
    }

    fn line_comment_end(&self, mut position: usize) -> usize {
        let bytes = self.text.as_bytes();
        while let Some(distance) = memchr(b'\n', &bytes[position..]) {
            let end = position + distance;
            if !bytes[position..end].trim_ascii_end().ends_with(b"\\") {
                return end;
            }
            position = end + 1;
        }
        bytes.len()
    }

    /// Looks for the slash, which is much rarer in comments than the asterisk.
    fn block_comment_end(&self, start: usize) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let mut position = start;
        loop {
            position += memchr(b'/', &bytes[position..])?;
            let mut before = &bytes[start..position];
            while let Some(line) = before.strip_suffix(b"\n")
                && let Some(spliced) = line.trim_ascii_end().strip_suffix(b"\\")
            {
                before = spliced;
            }
            position += 1;
            if before.ends_with(b"*") {
                return Some(position);
            }
        }
    }
}
