//! Why a question has no answer, as data. Words are chosen elsewhere.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use conceptum_base::Limit;

use crate::{Entity, Site, Subject};

/// A chain of reasons, from the outermost context to the fault itself.
#[derive(Clone, Debug)]
pub struct Failure(Arc<Link<dyn Reason>>);

#[derive(Debug)]
struct Link<R: ?Sized> {
    severity: Severity,
    site: Option<Site>,
    cause: Option<Failure>,
    reason: R,
}

/// How far a failure reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// An invalid type or expression in the immediate context, [temp.deduct.general]/8. Substitution absorbs it.
    Invalid,
    /// The program is ill-formed, wherever this is reached from.
    IllFormed,
    /// The answer needs something that is not implemented. Nothing absorbs it.
    Undecided,
    /// It follows from an error that is reported at its own place, and is not reported again.
    Reported,
}

/// One link of a [`Failure`]. Each crate, and each host, brings its own type of reasons.
pub trait Reason: Any + Debug + Send + Sync {
    /// Whether `other` has the same type and value.
    fn equals(&self, other: &dyn Reason) -> bool;
}

impl<T: Any + Debug + Send + Sync + PartialEq> Reason for T {
    fn equals(&self, other: &dyn Reason) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }
}

/// The reasons that do not depend on the host.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The link only adds a site.
    Via,
    /// A limit was passed.
    Limit(Limit),
    /// The question of this name needs its own answer.
    Cycle(&'static str, Subject),
    /// The constraints of this specialization are being checked, and their satisfaction depends on itself.
    SelfDependent(Entity),
    /// The cause arose while the constraints of this specialization were checked.
    Satisfying(Entity),
    /// An argument was used whose substitution had failed; see [`Arg::Invalid`](crate::Arg::Invalid).
    InvalidArgument,
    /// Normalization formed an invalid type or expression, the cause, in a parameter mapping.
    InvalidMapping,
    /// A fold expands a concept pack and a pack of another kind, [temp.constr.normal]/1.5.3.
    MixedPackFold,
}

impl Failure {
    /// A failure with no cause.
    pub fn new(severity: Severity, reason: impl Reason) -> Failure {
        Failure(Arc::new(Link { severity, site: None, cause: None, reason }))
    }

    /// The failure of passing a limit.
    pub fn limit(limit: Limit) -> Failure {
        Failure::new(Severity::IllFormed, Engine::Limit(limit))
    }

    /// `reason`, caused by `self`, with the same severity.
    pub fn context(self, reason: impl Reason) -> Failure {
        let severity = self.severity();
        self.escalate(severity, reason)
    }

    /// `reason`, caused by `self`, which is outside its immediate context and so is a hard error.
    pub fn harden(self, reason: impl Reason) -> Failure {
        let severity = if self.is_invalid() { Severity::IllFormed } else { self.severity() };
        self.escalate(severity, reason)
    }

    /// `reason`, caused by `self`, with another severity.
    pub fn escalate(self, severity: Severity, reason: impl Reason) -> Failure {
        Failure(Arc::new(Link { severity, site: None, cause: Some(self), reason }))
    }

    /// Records that the failure passed through `site`. Within one declaration the innermost site is kept.
    pub fn at(mut self, site: Site) -> Failure {
        match self.0.site {
            Some(known) if known.owner == site.owner => return self,
            Some(_) => {}
            None => {
                if let Some(link) = Arc::get_mut(&mut self.0) {
                    link.site = Some(site);
                    return self;
                }
            }
        }
        Failure(Arc::new(Link { severity: self.severity(), site: Some(site), cause: Some(self), reason: Engine::Via }))
    }

    /// How far it reaches.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// Whether substitution absorbs it.
    pub fn is_invalid(&self) -> bool {
        self.severity() == Severity::Invalid
    }

    /// Where the outermost link stands.
    pub fn site(&self) -> Option<Site> {
        self.0.site
    }

    /// The reason of the outermost link, if it has type `R`.
    pub fn reason<R: Reason>(&self) -> Option<&R> {
        (&self.0.reason as &dyn Any).downcast_ref()
    }

    /// The next link.
    pub fn cause(&self) -> Option<&Failure> {
        self.0.cause.as_ref()
    }

    /// Every link, outermost first.
    pub fn chain(&self) -> impl Iterator<Item = &Failure> {
        std::iter::successors(Some(self), |link| link.cause())
    }

    /// The innermost link.
    pub fn root(&self) -> &Failure {
        self.chain().last().unwrap_or(self)
    }
}

impl PartialEq for Failure {
    fn eq(&self, other: &Failure) -> bool {
        let same = |(a, b): (&Failure, &Failure)| {
            (a.0.severity, a.0.site, a.cause().is_some()) == (b.0.severity, b.0.site, b.cause().is_some())
                && a.0.reason.equals(&b.0.reason)
        };
        self.chain().zip(other.chain()).take_while(|(a, b)| !Arc::ptr_eq(&a.0, &b.0)).all(same)
    }
}

impl Eq for Failure {}

impl<R: ?Sized> Drop for Link<R> {
    /// Unlinks the chain in a loop, as it is as long as instantiation is deep.
    fn drop(&mut self) {
        let mut next = self.cause.take();
        while let Some(mut failure) = next {
            next = Arc::get_mut(&mut failure.0).and_then(|link| link.cause.take());
        }
    }
}
