//! Argument substitution with `#`, `##` and `__VA_OPT__` ([cpp.subst], [cpp.stringize], [cpp.concat]).
//!
//! While a replacement is being built, an end token stands for a placemarker.

use super::definition::{Macro, Operand, Piece};
use super::expand::Arguments;
use super::{PpToken, Preprocessor};
use crate::lexer::{Lexer, escape};
use crate::{Location, Problem, TokenKind};

impl Preprocessor<'_> {
    /// Fills the empty `output` with the replacement of one invocation, ready for rescanning.
    pub(super) fn substitute(&mut self, definition: &Macro, arguments: &mut Arguments, output: &mut Vec<PpToken>) {
        self.substitute_pieces(&definition.body, definition.is_variadic, arguments, output);
        remove_placemarkers(output);
    }

    fn substitute_pieces(
        &mut self,
        pieces: &[Piece],
        is_variadic: bool,
        arguments: &mut Arguments,
        output: &mut Vec<PpToken>,
    ) {
        let variadic = arguments.written.len().checked_sub(1).filter(|_| is_variadic);
        for (position, piece) in pieces.iter().enumerate() {
            let start = output.len();
            let mut is_pasted = piece.is_pasted;
            let mut has_space = piece.token.has_space();
            match &piece.operand {
                Operand::Token => output.push(piece.token),
                &Operand::Parameter(index) => {
                    let is_operand = is_pasted || pieces.get(position + 1).is_some_and(|next| next.is_pasted);
                    let range = if is_operand || piece.is_stringized {
                        arguments.written[index].clone()
                    } else {
                        self.replaced_argument(arguments, index)
                    };
                    if !self.expansion.charge(range.len()) {
                        return;
                    }
                    output.extend_from_slice(&arguments.tokens[range]);
                    // GNU: `, ## __VA_ARGS__` pastes nothing, and drops the comma if the arguments are left out.
                    let follows_comma = is_pasted && output[start - 1].kind == TokenKind::Comma;
                    if follows_comma && variadic == Some(index) && !piece.is_stringized {
                        is_pasted = false;
                        has_space = output.get(start).is_some_and(|first| first.has_space());
                        if arguments.omits_variadic {
                            output[start - 1] = PpToken::end(piece.token.location);
                        }
                    }
                }
                Operand::Optional(contents) => {
                    if variadic.is_some_and(|index| !self.replaced_argument(arguments, index).is_empty()) {
                        self.substitute_pieces(contents, is_variadic, arguments, output);
                    }
                }
            }
            if piece.is_stringized {
                let literal = self.stringize(output.split_off(start), piece.token.location);
                output.push(literal);
            } else if output.len() == start {
                output.push(PpToken::end(piece.token.location));
            }
            output[start] = output[start].with_space(has_space);
            if is_pasted && let Some(pasted) = self.paste(output[start - 1], output[start]) {
                output[start - 1] = pasted;
                output.remove(start);
            }
        }
    }

    fn stringize(&mut self, mut tokens: Vec<PpToken>, location: Location) -> PpToken {
        remove_placemarkers(&mut tokens);
        let mut literal = String::from('"');
        for (index, &token) in tokens.iter().enumerate() {
            if !self.expansion.charge(self.text(token).len()) {
                break;
            } else if index > 0 && token.has_space() {
                literal.push(' ');
            }
            match token.kind {
                TokenKind::StringLiteral | TokenKind::CharLiteral => escape(self.text(token), &mut literal),
                _ => literal.push_str(self.text(token)),
            }
        }
        literal.push('"');
        let token = self.single_token(&literal, location).filter(|token| token.kind == TokenKind::StringLiteral);
        token.unwrap_or_else(|| {
            self.report(self.expansion.use_start, Problem::Malformed("`#` does not form a valid string literal"));
            PpToken::new(TokenKind::StringLiteral, self.intern("\"\""), location)
        })
    }

    /// The token that `left ## right` forms. If there is none, the two stay apart.
    fn paste(&mut self, left: PpToken, right: PpToken) -> Option<PpToken> {
        if left.is_end() {
            return Some(right.with_space(left.has_space()));
        } else if right.is_end() || !self.expansion.charge(self.text(left).len() + self.text(right).len()) {
            return Some(left);
        }
        let text = [self.text(left), self.text(right)].concat();
        let pasted = self.single_token(&text, left.location);
        if pasted.is_none() {
            self.report(self.expansion.use_start, Problem::InvalidPaste(text));
        }
        Some(pasted?.with_space(left.has_space()))
    }

    fn single_token(&mut self, text: &str, location: Location) -> Option<PpToken> {
        let mut lexer = Lexer::new(text, 0);
        let token = self.lex(&mut lexer, location);
        (lexer.is_at_end() && token.kind != TokenKind::Unknown).then_some(token)
    }
}

/// The white space before a placemarker passes to the token after it.
fn remove_placemarkers(tokens: &mut Vec<PpToken>) {
    let mut owes_space = false;
    tokens.retain_mut(|token| {
        *token = token.with_space(token.has_space() || owes_space);
        owes_space = token.is_end() && token.has_space();
        !token.is_end()
    });
}
