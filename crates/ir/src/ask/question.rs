//! The kinds of question, and the erasure that lets one salsa query memoize them all.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use conceptum_base::Name;

use crate::{Arg, Args, Asker, Const, Engine, Entity, Failure, Reason, Scope, Severity, Ty};

/// A memoized function of a goal and a point of the program. Declare each as a `static`: its address is its identity.
pub struct Question<G, A> {
    name: &'static str,
    stage: Stage,
    reentry: Reentry,
    compute: fn(&mut Asker<'_>, G) -> Result<A, Failure>,
}

impl<G, A> Question<G, A> {
    /// A question that `compute` answers.
    pub const fn new(
        name: &'static str,
        stage: Stage,
        reentry: Reentry,
        compute: fn(&mut Asker<'_>, G) -> Result<A, Failure>,
    ) -> Self {
        Question { name, stage, reentry, compute }
    }
}

/// The stage that a question belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Stage {
    /// [temp.constr.normal]
    Normalize,
    /// [temp.constr.constr]
    Satisfy,
    /// [temp.constr.order]
    Order,
    /// The host's own.
    Host,
}

/// What a question answers when it is asked during its own computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reentry {
    /// It is computed again, as a compiler would do, until another question ends the cycle.
    Again,
    /// It is an instantiation, which a program does once. It fails with [`Engine::Cycle`] and this severity.
    Fail(Severity),
    /// It fails with [`Engine::SelfDependent`].
    SelfDependent,
}

/// What a question is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// An entity.
    Entity(Entity),
    /// A type.
    Type(Ty),
    /// A name in a type.
    Member(Ty, Name),
    /// A list of arguments, with a number that the question interprets.
    List(Args, u32),
}

impl Subject {
    /// The entity, type or list that it involves.
    pub fn as_arg(self) -> Arg {
        match self {
            Subject::Entity(entity) => Arg::Entity(entity),
            Subject::Type(ty) | Subject::Member(ty, _) => Arg::Type(ty),
            Subject::List(args, _) => Arg::Pack(args),
        }
    }
}

/// The argument of a [`Question`]: one of the forms of [`Subject`].
pub trait Goal: Copy + 'static {
    #[doc(hidden)]
    fn subject(self) -> Subject;
    #[doc(hidden)]
    fn restore(subject: Subject) -> Option<Self>;
}

macro_rules! goals {
    ($($ty:ty: $variant:ident($($part:ident),*),)*) => {$(
        #[allow(unused_parens)]
        impl Goal for $ty {
            fn subject(self) -> Subject {
                let ($($part),*) = self;
                Subject::$variant($($part),*)
            }

            fn restore(subject: Subject) -> Option<Self> {
                if let Subject::$variant($($part),*) = subject { Some(($($part),*)) } else { None }
            }
        }
    )*};
}

goals! {
    Entity: Entity(entity),
    Ty: Type(ty),
    (Ty, Name): Member(ty, name),
    (Args, u32): List(args, number),
}

/// The result of a [`Question`]: a handle, a number, or anything comparable in an `Arc`.
pub trait Answer: Sized + 'static {
    #[doc(hidden)]
    fn erase(self) -> Erased;
    #[doc(hidden)]
    fn restore(erased: Erased) -> Option<Self>;
}

/// An answer of any type.
#[derive(Clone, Debug)]
pub enum Erased {
    Flag(bool),
    Number(u64),
    Type(Ty),
    Value(Const),
    Entity(Entity),
    Scope(Scope),
    Arg(Arg),
    Shared(Arc<dyn Reason>),
}

macro_rules! answers {
    ($($ty:ty: $variant:ident,)*) => {
        $(impl Answer for $ty {
            fn erase(self) -> Erased {
                Erased::$variant(self)
            }

            fn restore(erased: Erased) -> Option<Self> {
                if let Erased::$variant(value) = erased { Some(value) } else { None }
            }
        })*

        impl PartialEq for Erased {
            fn eq(&self, other: &Erased) -> bool {
                match (self, other) {
                    $((Erased::$variant(a), Erased::$variant(b)) => a == b,)*
                    (Erased::Shared(a), Erased::Shared(b)) => Arc::ptr_eq(a, b) || (**a).equals(&**b),
                    _ => false,
                }
            }
        }
    };
}

answers! {
    bool: Flag,
    u64: Number,
    Ty: Type,
    Const: Value,
    Entity: Entity,
    Scope: Scope,
    Arg: Arg,
}

impl<T: Reason> Answer for Arc<T> {
    fn erase(self) -> Erased {
        Erased::Shared(self)
    }

    fn restore(erased: Erased) -> Option<Self> {
        match erased {
            Erased::Shared(shared) => (shared as Arc<dyn std::any::Any + Send + Sync>).downcast().ok(),
            _ => None,
        }
    }
}

/// A [`Question`] of any goal and answer.
pub(crate) trait AnyQuestion: Sync {
    fn name(&self) -> &'static str;
    fn stage(&self) -> Stage;
    fn reentry(&self) -> Reentry;
    fn compute(&self, asker: &mut Asker<'_>, subject: Subject) -> Result<Erased, Failure>;
}

impl<G: Goal, A: Answer> AnyQuestion for Question<G, A> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn stage(&self) -> Stage {
        self.stage
    }

    fn reentry(&self) -> Reentry {
        self.reentry
    }

    fn compute(&self, asker: &mut Asker<'_>, subject: Subject) -> Result<Erased, Failure> {
        (self.compute)(asker, G::restore(subject).ok_or_else(mismatch)?).map(A::erase)
    }
}

/// Stands where erased data has the wrong type, which the type of [`Asker::ask`] rules out.
pub(crate) fn mismatch() -> Failure {
    Failure::new(Severity::Undecided, Engine::Via)
}

/// A question compared by its address.
#[derive(Clone, Copy)]
pub(crate) struct QuestionId(pub(crate) &'static dyn AnyQuestion);

impl PartialEq for QuestionId {
    fn eq(&self, other: &QuestionId) -> bool {
        std::ptr::addr_eq(self.0, other.0)
    }
}

impl Eq for QuestionId {}

impl Hash for QuestionId {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::from_ref(self.0).cast::<()>().hash(state);
    }
}
