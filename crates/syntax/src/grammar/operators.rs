//! Operators as runs of tokens. `>>`, `>=` and `>>=` arrive in pieces, and are put together here.

use conceptum_base::{Db, Name};
use conceptum_preprocess::{Token, TokenKind as T};

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    /// One that is a single token.
    Token(T),
    /// `>>`
    Shr,
    /// `>=`
    GreaterEq,
    /// `>>=`
    ShrEq,
}

/// The binary operator that `tokens` start with.
pub fn binary_operator(tokens: &[Token]) -> Option<BinaryOperator> {
    let operator = glued(tokens)?;
    (operator.precedence() > 0).then_some(operator)
}

fn glued(tokens: &[Token]) -> Option<BinaryOperator> {
    let first = tokens.first()?.kind;
    if first != T::Greater {
        return Some(BinaryOperator::Token(first));
    }
    let joined = |index: usize| tokens.get(index + 1).filter(|_| tokens[index].is_joint()).map(|token| token.kind);
    Some(match joined(0) {
        Some(T::Eq) => BinaryOperator::GreaterEq,
        Some(T::Greater) if joined(1) == Some(T::Eq) => BinaryOperator::ShrEq,
        Some(T::Greater) => BinaryOperator::Shr,
        _ => BinaryOperator::Token(first),
    })
}

impl BinaryOperator {
    pub(crate) const ASSIGNMENT: u8 = 2;
    pub(crate) const LOGICAL_OR: u8 = 3;
    pub(crate) const LOGICAL_AND: u8 = 4;

    /// How many tokens it has.
    pub fn width(self) -> u32 {
        match self {
            BinaryOperator::Token(_) => 1,
            BinaryOperator::Shr | BinaryOperator::GreaterEq => 2,
            BinaryOperator::ShrEq => 3,
        }
    }

    /// How tightly it binds; zero for a token that is no binary operator.
    pub(crate) fn precedence(self) -> u8 {
        match self {
            BinaryOperator::ShrEq => Self::ASSIGNMENT,
            BinaryOperator::GreaterEq => 9,
            BinaryOperator::Shr => 11,
            BinaryOperator::Token(kind) => match kind {
                T::Comma => 1,
                T::Eq | T::PlusEq | T::MinusEq | T::StarEq | T::SlashEq | T::PercentEq => Self::ASSIGNMENT,
                T::CaretEq | T::AmpEq | T::PipeEq | T::ShlEq => Self::ASSIGNMENT,
                T::PipePipe => Self::LOGICAL_OR,
                T::AmpAmp => Self::LOGICAL_AND,
                T::Pipe => 5,
                T::Caret => 6,
                T::Amp => 7,
                T::EqEq | T::BangEq => 8,
                T::Less | T::Greater | T::LessEq => 9,
                T::Spaceship => 10,
                T::Shl => 11,
                T::Plus | T::Minus => 12,
                T::Star | T::Slash | T::Percent => 13,
                T::DotStar | T::ArrowStar => 14,
                _ => 0,
            },
        }
    }
}

/// The name of an operator function or literal operator, from the tokens after `operator`, and how many of them it
/// takes. A conversion function has none.
pub fn operator_name(db: &Db, tokens: &[Token]) -> Option<(Name, u32)> {
    let is = |index: usize, kind: T| tokens.get(index).is_some_and(|token| token.kind == kind);
    let is_array = is(1, T::LBracket) && is(2, T::RBracket);
    let operator = glued(tokens)?;
    let name = match operator {
        BinaryOperator::Shr => Name::OP_SHR,
        BinaryOperator::GreaterEq => Name::OP_GE,
        BinaryOperator::ShrEq => Name::OP_SHR_ASSIGN,
        BinaryOperator::Token(kind) => match kind {
            T::New if is_array => return Some((Name::OP_NEW_ARRAY, 3)),
            T::Delete if is_array => return Some((Name::OP_DELETE_ARRAY, 3)),
            T::LParen if is(1, T::RParen) => return Some((Name::OP_CALL, 2)),
            T::LBracket if is(1, T::RBracket) => return Some((Name::OP_SUBSCRIPT, 2)),
            T::StringLiteral => {
                let joined = tokens[0].text.text(db).strip_prefix("\"\"")?;
                let is_apart = joined.is_empty() && is(1, T::Identifier);
                let suffix = if is_apart { tokens[1].text.text(db) } else { joined };
                return Some((Name::new(db, &format!("operator\"\"{suffix}")), 1 + u32::from(is_apart)));
            }
            T::New => Name::OP_NEW,
            T::Delete => Name::OP_DELETE,
            T::CoAwait => Name::OP_CO_AWAIT,
            T::Arrow => Name::OP_ARROW,
            T::ArrowStar => Name::OP_ARROW_STAR,
            T::Tilde => Name::OP_TILDE,
            T::Bang => Name::OP_NOT,
            T::Plus => Name::OP_PLUS,
            T::Minus => Name::OP_MINUS,
            T::Star => Name::OP_STAR,
            T::Slash => Name::OP_SLASH,
            T::Percent => Name::OP_PERCENT,
            T::Caret => Name::OP_CARET,
            T::Amp => Name::OP_AMP,
            T::Pipe => Name::OP_PIPE,
            T::Eq => Name::OP_ASSIGN,
            T::PlusEq => Name::OP_PLUS_ASSIGN,
            T::MinusEq => Name::OP_MINUS_ASSIGN,
            T::StarEq => Name::OP_STAR_ASSIGN,
            T::SlashEq => Name::OP_SLASH_ASSIGN,
            T::PercentEq => Name::OP_PERCENT_ASSIGN,
            T::CaretEq => Name::OP_CARET_ASSIGN,
            T::AmpEq => Name::OP_AMP_ASSIGN,
            T::PipeEq => Name::OP_PIPE_ASSIGN,
            T::ShlEq => Name::OP_SHL_ASSIGN,
            T::EqEq => Name::OP_EQ,
            T::BangEq => Name::OP_NE,
            T::Less => Name::OP_LT,
            T::Greater => Name::OP_GT,
            T::LessEq => Name::OP_LE,
            T::Spaceship => Name::OP_SPACESHIP,
            T::AmpAmp => Name::OP_AND,
            T::PipePipe => Name::OP_OR,
            T::Shl => Name::OP_SHL,
            T::PlusPlus => Name::OP_INCREMENT,
            T::MinusMinus => Name::OP_DECREMENT,
            T::Comma => Name::OP_COMMA,
            _ => return None,
        },
    };
    Some((name, operator.width()))
}
