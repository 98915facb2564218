//! Brackets, errors and the limit on nesting: everything that keeps a mistake from spreading.

use conceptum_base::Limit;
use conceptum_preprocess::TokenKind as T;

use crate::parser::Parser;
use crate::{ErrorKind, NodeKind, ParseError};

/// How many tokens ahead a missing closer is looked for.
const SEARCH_DISTANCE: u32 = 512;

impl Parser<'_> {
    /// Reports an error at the current token, or abandons the current attempt.
    #[cold]
    pub fn report(&mut self, kind: ErrorKind) {
        if self.is_tentative { self.fail() } else { self.record(kind) }
    }

    fn record(&mut self, kind: ErrorKind) {
        if self.pos >= self.quiet_until {
            self.errors.push(ParseError { token: self.pos, kind });
        }
        self.quiet_until = self.pos + 2;
    }

    /// Reports an error, and marks the node that is being parsed as broken.
    #[cold]
    pub fn missing(&mut self, kind: ErrorKind) {
        self.report(kind);
        self.skip_to(self.pos);
    }

    /// Puts the tokens before `end` in an error node.
    pub fn skip_to(&mut self, end: u32) {
        let marker = self.mark();
        if !self.has_failed {
            self.seek(end.min(self.limit));
        }
        self.finish(marker, NodeKind::Error);
        self.quiet_until = self.quiet_until.max(self.pos + 1);
    }

    #[inline]
    pub fn expect(&mut self, kind: T) -> bool {
        let found = self.eat(kind);
        if !found {
            self.missing(ErrorKind::ExpectedToken(kind));
        }
        found
    }

    /// Takes a closing bracket, after skipping to it if it is near.
    #[inline]
    pub fn close(&mut self, closer: T) {
        if !self.eat(closer) {
            self.report(ErrorKind::ExpectedToken(closer));
            let end = self.next_unbalanced(closer == T::Greater, self.pos + SEARCH_DISTANCE);
            self.skip_to(if self.kind_at(end) == closer { end } else { self.pos });
            self.eat(closer);
        }
    }

    /// Parses `contents` between parentheses.
    pub fn parenthesized(&mut self, contents: impl FnOnce(&mut Self)) {
        if self.expect(T::LParen) {
            self.with_template_args(false, contents);
            self.close(T::RParen);
        }
    }

    /// Parses `contents` between square brackets, at the first of them.
    pub fn bracketed(&mut self, contents: impl FnOnce(&mut Self)) {
        self.bump();
        self.with_template_args(false, contents);
        self.close(T::RBracket);
    }

    /// Parses `contents` between braces. To `contents` the input ends at the closing one.
    pub fn braced(&mut self, contents: impl FnOnce(&mut Self)) {
        if !self.at(T::LBrace) {
            return self.missing(ErrorKind::ExpectedToken(T::LBrace));
        }
        let (pair, outer) = (self.braces.at(self.pos), self.limit);
        self.limit = pair.close.min(outer);
        self.seek(self.pos + 1);
        if self.enter() {
            self.with_template_args(false, contents);
            self.leave();
        } else {
            self.skip_to(self.limit);
        }
        if !self.at(T::Eof) {
            self.report(ErrorKind::ExpectedToken(T::RBrace));
            self.skip_to(self.limit);
        }
        if !pair.is_closed {
            self.missing(ErrorKind::ExpectedToken(T::RBrace));
        }
        if !self.has_failed {
            self.limit = outer;
            self.seek((self.pos + u32::from(pair.is_closed)).min(outer));
        }
    }

    /// Takes the `;` that ends a declaration or statement. If it was merely forgotten, nothing is skipped.
    #[inline]
    pub fn semicolon(&mut self) {
        if !self.eat(T::Semi) {
            self.report(ErrorKind::ExpectedToken(T::Semi));
            if !self.at(T::Eof) && !self.at(T::Identifier) && !self.kind.is_keyword() {
                self.skip_declaration();
            }
        }
    }

    /// Skips at least one token, up to where a declaration or statement is likely to start.
    pub fn skip_declaration(&mut self) {
        let mut end = self.pos;
        loop {
            let kind = self.kind_at(end);
            if kind == T::Eof || (end > self.pos && starts_afresh(kind)) {
                break;
            }
            end = if kind == T::LBrace { self.after_braces(end) } else { end + 1 };
            let ends_block = kind == T::LBrace && !matches!(self.kind_at(end), T::Semi | T::RParen | T::Comma);
            let is_stray =
                end == self.pos + 1 && matches!(kind, T::RParen | T::RBracket) && self.kind_at(end).is_keyword();
            if matches!(kind, T::Semi | T::RBrace) || ends_block || is_stray {
                break;
            }
        }
        self.skip_to(end);
    }

    /// Goes one level deeper, unless that passes the limit. The error belongs to every reading of the tokens, so the
    /// open attempts stand.
    #[inline]
    pub fn enter(&mut self) -> bool {
        if self.depth_left == 0 {
            self.overflows += 1;
            self.is_tentative = self.has_failed;
            self.record(ErrorKind::Limit(Limit::Nesting));
            return false;
        }
        self.depth_left -= 1;
        true
    }

    #[inline]
    pub fn leave(&mut self) {
        self.depth_left += 1;
    }

    /// Parses `contents` one level deeper. Beyond the limit, skips to the end of the enclosing construct.
    #[inline]
    pub fn nested<R>(&mut self, contents: impl FnOnce(&mut Self) -> R) -> Option<R> {
        if !self.enter() {
            self.skip_too_deep();
            return None;
        }
        let result = contents(self);
        self.leave();
        Some(result)
    }

    #[cold]
    pub fn skip_too_deep(&mut self) {
        self.skip_to(self.next_unbalanced(self.in_template_args, u32::MAX));
        // The constructs that are open may all lack their ends.
        let mut end = self.pos;
        while !matches!(self.kind_at(end), T::Semi | T::Eof) {
            end += 1;
        }
        self.quiet_until = end + 1;
    }

    /// The first `;` from here, or the first closer that nothing from here opens.
    fn next_unbalanced(&self, with_angles: bool, horizon: u32) -> u32 {
        let (mut index, mut brackets, mut angles) = (self.pos, 0u32, 0u32);
        while index < horizon {
            match self.kind_at(index) {
                T::Eof | T::Semi | T::RBrace => break,
                T::LBrace => index = self.after_braces(index) - 1,
                T::LParen | T::LBracket => brackets += 1,
                T::RParen | T::RBracket if brackets == 0 => break,
                T::RParen | T::RBracket => brackets -= 1,
                T::Less if with_angles && brackets == 0 => angles += 1,
                T::Greater if with_angles && brackets == 0 && angles == 0 => break,
                T::Greater if with_angles && brackets == 0 => angles -= 1,
                _ => {}
            }
            index += 1;
        }
        index
    }

    /// The token after the braces that open at `open`.
    pub fn after_braces(&self, open: u32) -> u32 {
        let pair = self.braces.at(open);
        (pair.close + u32::from(pair.is_closed)).min(self.limit)
    }

    /// The token after the parentheses or square brackets that open at `open`, or the `;` that cuts them short.
    pub fn after_brackets(&self, open: u32) -> u32 {
        let (mut index, mut depth) = (open + 1, 1u32);
        while depth > 0 {
            match self.kind_at(index) {
                T::Eof | T::Semi | T::RBrace => break,
                T::LBrace => index = self.after_braces(index) - 1,
                T::LParen | T::LBracket => depth += 1,
                T::RParen | T::RBracket => depth -= 1,
                _ => {}
            }
            index += 1;
        }
        index
    }

    /// Takes parentheses without parsing what they hold.
    pub fn skip_parentheses(&mut self) {
        if self.expect(T::LParen) {
            let end = self.after_brackets(self.pos - 1);
            self.seek(if end > self.pos && self.kind_at(end - 1) == T::RParen { end - 1 } else { end });
            self.expect(T::RParen);
        }
    }
}

/// Whether a token is far more likely to start a declaration or statement than to continue one.
fn starts_afresh(kind: T) -> bool {
    matches!(kind, T::Template | T::Namespace | T::StaticAssert | T::Using | T::Typedef | T::Return | T::If | T::For)
}
