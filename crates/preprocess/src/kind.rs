//! The kinds of token ([lex.token]), with every spelling of each keyword and punctuator.

macro_rules! token_kinds {
    (
        other { $($(#[$doc:meta])* $other:ident = $noun:literal,)* }
        punctuators { $($punctuator:ident = $symbol:literal $(| $alternative:literal)*,)* }
        keywords { $($keyword:ident = $word:literal $(| $alias:literal)*,)* }
    ) => {
        /// What a token is. Digraphs, alternative tokens and GNU spellings have the kind of the usual spelling.
        ///
        /// There is no kind for `>>`, `>=` or `>>=`: see [`Token::is_joint`](crate::Token::is_joint).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr(u8)]
        pub enum TokenKind {
            $($(#[$doc])* $other,)*
            $(#[doc = concat!("`", $symbol, "`")] $punctuator,)*
            $(#[doc = concat!("`", $word, "`")] $keyword,)*
        }

        impl TokenKind {
            /// Every kind, indexed by its discriminant.
            pub const ALL: &[TokenKind] =
                &[$(TokenKind::$other,)* $(TokenKind::$punctuator,)* $(TokenKind::$keyword,)*];

            /// The usual spelling of a keyword or punctuator, and a noun for any other kind.
            pub const fn describe(self) -> &'static str {
                match self {
                    $(TokenKind::$other => $noun,)*
                    $(TokenKind::$punctuator => $symbol,)*
                    $(TokenKind::$keyword => $word,)*
                }
            }

            /// Every spelling of a keyword or punctuator, the usual one first.
            pub fn spellings(self) -> &'static [&'static str] {
                match self {
                    $(TokenKind::$other => &[],)*
                    $(TokenKind::$punctuator => &[$symbol $(, $alternative)*],)*
                    $(TokenKind::$keyword => &[$word $(, $alias)*],)*
                }
            }

            /// Whether this is a keyword. An attribute's name may be one.
            pub fn is_keyword(self) -> bool {
                matches!(self, $(TokenKind::$keyword)|*)
            }
        }
    };
}

token_kinds! {
    other {
        /// The end of the input. No segment holds one; a reader may use it as a sentinel.
        Eof = "end of file",
        /// A character that begins no token, or a literal that is not closed. The preprocessor reports and drops it.
        Unknown = "stray character",
        /// An identifier. Traits, `__builtin_*`, `final`, `override`, `import`, `module` and `_Float32` are identifiers.
        Identifier = "identifier",
        /// A pp-number: an integer or floating-point literal with its suffix, not yet validated.
        Number = "number",
        /// A character literal with its prefix, quotes and suffix.
        CharLiteral = "character literal",
        /// A string literal, raw or not, with its prefix, quotes and suffix. Adjacent ones are not yet joined.
        StringLiteral = "string literal",
    }
    punctuators {
        LParen = "(",
        RParen = ")",
        LBracket = "[" | "<:",
        RBracket = "]" | ":>",
        LBrace = "{" | "<%",
        RBrace = "}" | "%>",
        Semi = ";",
        Colon = ":",
        ColonColon = "::",
        Ellipsis = "...",
        Question = "?",
        Dot = ".",
        DotStar = ".*",
        Arrow = "->",
        ArrowStar = "->*",
        Tilde = "~" | "compl",
        Bang = "!" | "not",
        Plus = "+",
        Minus = "-",
        Star = "*",
        Slash = "/",
        Percent = "%",
        Caret = "^" | "xor",
        CaretCaret = "^^",
        Amp = "&" | "bitand",
        Pipe = "|" | "bitor",
        Eq = "=",
        PlusEq = "+=",
        MinusEq = "-=",
        StarEq = "*=",
        SlashEq = "/=",
        PercentEq = "%=",
        CaretEq = "^=" | "xor_eq",
        AmpEq = "&=" | "and_eq",
        PipeEq = "|=" | "or_eq",
        EqEq = "==",
        BangEq = "!=" | "not_eq",
        Less = "<",
        Greater = ">",
        LessEq = "<=",
        Spaceship = "<=>",
        AmpAmp = "&&" | "and",
        PipePipe = "||" | "or",
        Shl = "<<",
        ShlEq = "<<=",
        PlusPlus = "++",
        MinusMinus = "--",
        Comma = ",",
        Hash = "#" | "%:",
        HashHash = "##" | "%:%:",
    }
    keywords {
        Alignas = "alignas" | "_Alignas",
        Alignof = "alignof" | "__alignof" | "__alignof__" | "_Alignof",
        Asm = "asm" | "__asm" | "__asm__",
        Auto = "auto" | "__auto_type",
        Bool = "bool",
        Break = "break",
        Case = "case",
        Catch = "catch",
        Char = "char",
        Char8T = "char8_t",
        Char16T = "char16_t" | "__char16_t",
        Char32T = "char32_t" | "__char32_t",
        Class = "class",
        Concept = "concept",
        Const = "const" | "__const" | "__const__",
        Consteval = "consteval",
        Constexpr = "constexpr",
        Constinit = "constinit",
        ConstCast = "const_cast",
        Continue = "continue",
        ContractAssert = "contract_assert",
        CoAwait = "co_await",
        CoReturn = "co_return",
        CoYield = "co_yield",
        Decltype = "decltype" | "__decltype",
        Default = "default",
        Delete = "delete",
        Do = "do",
        Double = "double",
        DynamicCast = "dynamic_cast",
        Else = "else",
        Enum = "enum",
        Explicit = "explicit",
        Export = "export",
        Extern = "extern",
        False = "false",
        Float = "float",
        For = "for",
        Friend = "friend",
        Goto = "goto",
        If = "if",
        Inline = "inline" | "__inline" | "__inline__",
        Int = "int",
        Long = "long",
        Mutable = "mutable",
        Namespace = "namespace",
        New = "new",
        Noexcept = "noexcept",
        Nullptr = "nullptr" | "__nullptr",
        Operator = "operator",
        Private = "private",
        Protected = "protected",
        Public = "public",
        Register = "register",
        ReinterpretCast = "reinterpret_cast",
        Requires = "requires",
        Return = "return",
        Short = "short",
        Signed = "signed" | "__signed" | "__signed__",
        Sizeof = "sizeof",
        Static = "static",
        StaticAssert = "static_assert" | "_Static_assert",
        StaticCast = "static_cast",
        Struct = "struct",
        Switch = "switch",
        Template = "template",
        This = "this",
        ThreadLocal = "thread_local" | "__thread" | "_Thread_local",
        Throw = "throw",
        True = "true",
        Try = "try",
        Typedef = "typedef",
        Typeid = "typeid",
        Typename = "typename",
        Union = "union",
        Unsigned = "unsigned",
        Using = "using",
        Virtual = "virtual",
        Void = "void",
        Volatile = "volatile" | "__volatile" | "__volatile__",
        WcharT = "wchar_t",
        While = "while",
        Atomic = "_Atomic",
        Attribute = "__attribute__" | "__attribute",
        Complex = "_Complex" | "__complex" | "__complex__",
        Extension = "__extension__",
        Float128 = "__float128",
        Imag = "__imag__" | "__imag",
        Int128 = "__int128" | "__int128__",
        Label = "__label__",
        Null = "__null",
        Real = "__real__" | "__real",
        Restrict = "__restrict" | "__restrict__",
        Typeof = "__typeof__" | "__typeof" | "typeof",
    }
}
