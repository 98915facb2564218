//! Conversions between a token's text, its spelling, and the contents of a string literal.

use std::borrow::Cow;

use super::Lexer;
use crate::TokenKind;

/// The spelling of the token whose text is `text`: without line splices, and for an identifier with its
/// universal-character-names decoded.
pub(crate) fn spelling(text: &str, kind: TokenKind) -> Cow<'_, str> {
    if !text.as_bytes().contains(&b'\\') {
        return Cow::Borrowed(text);
    }
    let mut lexer = Lexer::new(text, 0);
    let mut spelling = String::with_capacity(text.len());
    if kind == TokenKind::Identifier {
        while let Some(character) = lexer.word_character() {
            spelling.push(character);
        }
        return Cow::Owned(spelling);
    }
    let mut is_in_prefix = kind == TokenKind::StringLiteral;
    while let Some(character) = text[lexer.position..].chars().next() {
        if let Some(next) = lexer.after_splice(lexer.position).filter(|&next| text[..next].ends_with('\n')) {
            lexer.position = next;
        } else if is_in_prefix && character == '"' && spelling.ends_with('R') {
            // [lex.pptoken]/5: splicing is reverted within a raw string.
            spelling.push_str(&text[lexer.position..]);
            break;
        } else {
            is_in_prefix &= character != '"';
            spelling.push(character);
            lexer.position += character.len_utf8();
        }
    }
    Cow::Owned(spelling)
}

/// Appends `text` as it must be written between double quotes.
pub(crate) fn escape(text: &str, literal: &mut String) {
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            '\n' => literal.push_str("\\n"),
            _ => literal.push(character),
        }
    }
}

/// The contents of a string literal as [cpp.pragma.op] defines them: only `\"` and `\\` are replaced.
pub(crate) fn destringize(literal: &str) -> String {
    let (prefix, rest) = literal.split_once('"').unwrap_or_default();
    let contents = rest.rsplit_once('"').unwrap_or_default().0;
    if prefix.ends_with('R') {
        let contents = contents.split_once('(').unwrap_or_default().1;
        return contents.rsplit_once(')').unwrap_or_default().0.to_owned();
    }
    let mut characters = contents.chars().peekable();
    let mut text = String::with_capacity(contents.len());
    while let Some(character) = characters.next() {
        text.push(characters.next_if(|next| character == '\\' && matches!(next, '"' | '\\')).unwrap_or(character));
    }
    text
}
