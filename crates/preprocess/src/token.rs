//! A token as the parser receives it.

use conceptum_base::{Db, Name};

use crate::{Location, TokenKind};

/// A preprocessed token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// How it stands among its neighbors.
    pub flags: TokenFlags,
    /// Its spelling as written, without line splices. In an identifier, universal character names are decoded.
    pub text: Name,
    /// Where it comes from.
    pub location: Location,
}

const _: () = assert!(size_of::<Token>() == 12);

impl Token {
    /// Whether this `>` and the next token were written as one. `>>`, `>=` and `>>=` arrive as separate `>` and `=`
    /// tokens, all but the last of them joint, so that a `>` can close a template argument list ([temp.names]/4).
    pub fn is_joint(self) -> bool {
        self.flags.contains(TokenFlags::JOINT)
    }

    /// Whether the token, or the outermost macro use that produced it, lies in a system header.
    pub fn in_system_header(self) -> bool {
        self.flags.contains(TokenFlags::SYSTEM)
    }
}

/// A set of facts about a [`Token`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TokenFlags(u8);

impl TokenFlags {
    /// See [`Token::is_joint`].
    pub const JOINT: TokenFlags = TokenFlags(1);
    /// See [`Token::in_system_header`].
    pub const SYSTEM: TokenFlags = TokenFlags(2);
    /// White space or a comment precedes the token.
    pub const SPACE_BEFORE: TokenFlags = TokenFlags(4);
    /// The token named a macro during that macro's own replacement, and is never replaced ([cpp.rescan]/3).
    pub(crate) const PAINTED: TokenFlags = TokenFlags(8);

    /// Whether every flag of `other` is set.
    pub fn contains(self, other: TokenFlags) -> bool {
        self.0 & other.0 == other.0
    }

    /// These flags, with `flag` set or cleared.
    pub fn with(self, flag: TokenFlags, set: bool) -> TokenFlags {
        TokenFlags(if set { self.0 | flag.0 } else { self.0 & !flag.0 })
    }
}

/// The stable text form of tokens: their spellings, with a space after each that is not joint.
pub fn render(db: &Db, tokens: &[Token]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        if index > 0 && !tokens[index - 1].is_joint() {
            text.push(' ');
        }
        text.push_str(token.text.text(db));
    }
    text
}
