//! The one seam between the constraint engine and a front end.

use conceptum_base::{Limit, Limits};

use crate::{Arg, Asker, Constraint, DeclId, Failure, Point, Site, Stage, Subject, Substitution, Verdict};

/// What a front end tells the constraint engine.
///
/// The methods run inside salsa queries, so they must be pure functions of the database. One that takes an [`Asker`]
/// reads each set that can grow during the program through it.
#[salsa::db]
pub trait Host: salsa::Database {
    /// The constraint-expression of a concept, or the associated constraints of another declaration in the order of
    /// [temp.constr.decl]/3. `None` if it has none.
    fn constraint(&self, decl: DeclId) -> Option<&Constraint>;

    /// Substitutes into the concept-id at `site`. During normalization the arguments are dependent.
    fn concept_use(&self, asker: &mut Asker<'_>, site: Site, args: &Substitution) -> Result<ConceptUse, Failure>;

    /// Decides the atom at `site`, [temp.constr.atomic]/3. No parameter that appears in it has an invalid argument.
    fn decide(&self, asker: &mut Asker<'_>, site: Site, args: &Substitution) -> Verdict;

    /// A number that orders the points of the program. It may change with any edit.
    fn position(&self, point: Point) -> u64;

    /// The point from which a declared entity has all the properties that it will get: for a class, the end of its
    /// definition. Any point gives right answers; a good one gives more reuse.
    fn completion(&self, decl: DeclId) -> Point {
        Point::End(decl)
    }

    /// The value of a limit.
    fn limit(&self, limit: Limit) -> u64 {
        Limits::default().get(limit)
    }

    /// Is told of each question that is computed and not taken from memory, for statistics and profiles.
    fn observe(&self, _observation: Observation) {}
}

/// A concept-id after substitution.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ConceptUse {
    /// The concept: an [`Arg::Entity`], or a dependent [`Arg::Term`].
    pub concept: Arg,
    /// An argument for each parameter of the concept, defaults filled in and packs gathered, or why it is invalid.
    pub args: Vec<Result<Arg, Failure>>,
}

/// The beginning or end of the computation of a question.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Observation {
    /// Whether it begins.
    pub begins: bool,
    /// The stage that it belongs to.
    pub stage: Stage,
    /// The name of the question.
    pub question: &'static str,
    /// What it is about.
    pub subject: Subject,
}
