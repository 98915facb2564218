//! The bounds that make every input finish.

macro_rules! limits {
    ($($(#[$doc:meta])* $variant:ident = $default:expr, $flag:literal, $noun:literal;)*) => {
        /// A resource that an input could exhaust.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Limit {
            $($(#[$doc])* $variant,)*
        }

        impl Limit {
            /// Every limit, in the order that the manual lists them.
            pub const ALL: &[Limit] = &[$(Limit::$variant),*];

            /// The flag that sets this limit, without `=N`.
            pub fn flag(self) -> &'static str {
                match self {
                    $(Limit::$variant => $flag,)*
                }
            }

            /// What is limited, as a noun phrase.
            pub fn noun(self) -> &'static str {
                match self {
                    $(Limit::$variant => $noun,)*
                }
            }
        }

        /// A value for each [`Limit`].
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub struct Limits([u64; Limit::ALL.len()]);

        impl Default for Limits {
            fn default() -> Self {
                Limits([$($default),*])
            }
        }
    };
}

limits! {
    /// Bytes in one source file.
    FileSize = 64 << 20, "-fmax-file-size", "file size";
    /// Nested `#include` directives.
    IncludeDepth = 200, "-fmax-include-depth", "include depth";
    /// Nested brackets, statements, declarators and template argument lists.
    Nesting = 1024, "-fbracket-depth", "nesting depth";
    /// Tokens that one macro invocation produces.
    MacroExpansion = 4 << 20, "-fmax-macro-tokens", "macro expansion size";
    /// Nested instantiations and substitutions.
    InstantiationDepth = 1024, "-ftemplate-depth", "instantiation depth";
    /// Substitutions, lookups and instantiations that one use leads to, however shallow.
    InstantiationSteps = 1 << 20, "-ftemplate-steps", "instantiation steps";
    /// Elements that one pack holds.
    PackSize = 1 << 17, "-fmax-pack-size", "pack size";
    /// Steps of one constant evaluation.
    ConstexprSteps = 1 << 22, "-fconstexpr-steps", "constant evaluation steps";
    /// Nested calls in one constant evaluation.
    ConstexprDepth = 512, "-fconstexpr-depth", "constant evaluation depth";
    /// Scalar objects alive in one constant evaluation.
    ConstexprMemory = 1 << 21, "-fconstexpr-memory", "constant evaluation memory";
    /// Conflicts that the SAT solver meets in one subsumption check.
    SubsumptionEffort = 200_000, "-fsubsumption-effort", "subsumption effort";
}

impl Limits {
    /// The value of one limit.
    pub fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    /// Changes one limit.
    pub fn set(&mut self, limit: Limit, value: u64) {
        self.0[limit as usize] = value;
    }
}
