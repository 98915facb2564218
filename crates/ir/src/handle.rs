//! Four-byte handles of interned values, which carry the facts that are asked for most often.

use std::num::NonZeroU32;

/// Facts about a value that hold if they hold of any part of it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Flags(pub(crate) u32);

impl Flags {
    pub(crate) const NONE: Flags = Flags(0);
    /// It involves a template parameter.
    pub(crate) const DEPENDENT: Flags = Flags(4);
    /// It involves a declaration that some point of the program precedes.
    pub(crate) const TIMED: Flags = Flags(8);

    pub(crate) fn has(self, flag: Flags) -> bool {
        self.0 & flag.0 != 0
    }
}

impl std::ops::BitOr for Flags {
    type Output = Flags;

    fn bitor(self, other: Flags) -> Flags {
        Flags(self.0 | other.0)
    }
}

impl FromIterator<Flags> for Flags {
    fn from_iter<I: IntoIterator<Item = Flags>>(iter: I) -> Flags {
        iter.into_iter().fold(Flags::NONE, |all, one| all | one)
    }
}

/// An index above two bits of [`Flags`] and two bits that each kind of handle uses in its own way.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Handle(NonZeroU32);

impl Handle {
    pub(crate) const fn new(index: u32, flags: Flags) -> Handle {
        Handle(NonZeroU32::MIN.saturating_add(15 + (index << 4) + flags.0))
    }

    pub(crate) const fn index(self) -> u32 {
        (self.0.get() >> 4) - 1
    }

    pub(crate) fn flags(self) -> Flags {
        Flags(self.0.get() & 12)
    }

    pub(crate) fn own_bits(self) -> u8 {
        (self.0.get() & 3) as u8
    }

    pub(crate) fn with_own_bits(self, bits: u8) -> Handle {
        Handle(NonZeroU32::new(self.0.get() & !3 | u32::from(bits)).unwrap_or(self.0))
    }
}

/// Implements `Debug` for a handle by showing its data where a database is attached.
macro_rules! debug_by {
    ($handle:ident, $getter:ident) => {
        impl std::fmt::Debug for $handle {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                salsa::with_attached_database(|db| self.$getter(db).fmt(f))
                    .unwrap_or_else(|| write!(f, "{}({})", stringify!($handle), self.0.index()))
            }
        }
    };
}
pub(crate) use debug_by;
