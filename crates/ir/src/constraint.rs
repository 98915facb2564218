//! Constraint-expressions as a host hands them over, before normalization, and the results of checking them.

use conceptum_base::Db;

use crate::{Arg, Entity, Failure, Param, Severity, Site};

/// The logical structure of a constraint-expression, with parentheses removed. Its leaves stay with the host.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Constraint {
    /// `a && b && …`
    And(Vec<Constraint>),
    /// `a || b || …`
    Or(Vec<Constraint>),
    /// A concept-id, whose arguments [`Host::concept_use`](crate::Host::concept_use) gives.
    ConceptId {
        /// Its appearance.
        site: Site,
        /// The template parameter that is its concept-name, if one is.
        concept_param: Option<Param>,
        /// The template parameters that appear in it.
        params: Vec<Param>,
    },
    /// `(pattern op ...)`. An initial operand is split off, [temp.constr.normal]/1.5.2. Before C++26 a host gives a
    /// fold as an atom.
    Fold {
        /// Its appearance.
        site: Site,
        /// Its operator.
        op: FoldOp,
        /// The packs that it expands, each with whether it is a pack of concepts.
        packs: Vec<(Param, bool)>,
        /// The operand that holds them.
        pattern: Box<Constraint>,
    },
    /// Any other expression, which [`Host::decide`](crate::Host::decide) decides.
    Atom {
        /// Its appearance.
        site: Site,
        /// The template parameters that appear in it.
        params: Vec<Param>,
    },
}

/// The operator of a fold expanded constraint.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FoldOp {
    /// `&&`
    And,
    /// `||`
    Or,
}

/// The template arguments under which a part of a [`Constraint`] is read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Substitution {
    /// The concept or constrained declaration, with its arguments.
    pub owner: Entity,
    /// For each enclosing fold and each of its packs, outermost first, the element that is being read.
    pub elements: Vec<FoldElement>,
}

/// The element that a pack stands for inside a fold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FoldElement {
    /// The pack.
    pub pack: Param,
    /// The position of the element; `None` where the fold stays unexpanded.
    pub index: Option<usize>,
    /// The element; where the fold stays unexpanded, a dependent stand-in for it.
    pub arg: Arg,
}

impl Substitution {
    /// The arguments of `owner`, outside any fold.
    pub fn new(owner: Entity) -> Substitution {
        Substitution { owner, elements: Vec::new() }
    }

    /// The argument of `param`; of a pack, the whole pack.
    pub fn whole(&self, db: &Db, param: Param) -> Option<Arg> {
        self.owner.levels(db).nth(param.depth.into())?.items(db).get(usize::from(param.index)).copied()
    }

    /// The argument of `param`; of a pack that an enclosing fold expands, its current element.
    pub fn get(&self, db: &Db, param: Param) -> Option<Arg> {
        let element = self.elements.iter().rev().find(|element| element.pack == param);
        element.map(|element| element.arg).or_else(|| self.whole(db, param))
    }
}

/// The result of checking a constraint.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It is satisfied.
    Satisfied,
    /// It is not satisfied: it is false, or this is its substitution failure.
    Unsatisfied(Option<Failure>),
    /// Checking it makes the program ill-formed.
    IllFormed(Failure),
    /// The answer needs something that is not implemented, or that has an error of its own.
    Undecided(Failure),
}

impl From<Failure> for Verdict {
    fn from(failure: Failure) -> Verdict {
        match failure.severity() {
            Severity::Invalid => Verdict::Unsatisfied(Some(failure)),
            Severity::IllFormed => Verdict::IllFormed(failure),
            Severity::Undecided | Severity::Reported => Verdict::Undecided(failure),
        }
    }
}

impl From<bool> for Verdict {
    fn from(value: bool) -> Verdict {
        if value { Verdict::Satisfied } else { Verdict::Unsatisfied(None) }
    }
}
