//! What a session computed, what it reused, and where its time went.

mod recorder;

use std::time::{Duration, Instant};

pub(crate) use recorder::Recorder;

/// How much a [`Session`](crate::Session) records of its work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recording {
    /// Nothing.
    #[default]
    Off,
    /// How many queries run.
    Counts,
    /// That, and how long each question takes.
    Times,
}

/// The work of a session over some time.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Statistics {
    /// Each kind of query that ran or was reused, by stage and name.
    pub queries: Vec<QueryCount>,
    /// How often any query was called, whether or not it had to run.
    pub calls: u64,
    /// The time spent on each concept, costliest first. It needs [`Recording::Times`].
    pub concepts: Vec<Cost>,
    /// The costliest checks of constraints that no other check caused. It needs [`Recording::Times`].
    pub uses: Vec<Cost>,
    /// The questions that took at least [`Interval::SHORTEST`]. It needs [`Recording::Times`].
    pub intervals: Vec<Interval>,
}

/// The counts for one kind of query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct QueryCount {
    /// Its stage.
    pub stage: Stage,
    /// Its name, which may change between versions.
    pub name: &'static str,
    /// How many were computed.
    pub run: u64,
    /// How many results from before an edit were examined and found still valid. What such a result rests on is not
    /// counted where it needed no examination.
    pub reused: u64,
}

/// The time that the checks of one concept or specialization took.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cost {
    /// The concept or specialization, as users write it.
    pub name: String,
    /// How many checks were computed.
    pub count: u64,
    /// Their time, with all that they caused.
    pub total: Duration,
    /// Their time without the checks of other constraints.
    pub own: Duration,
}

/// The computation of one question.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interval {
    /// Its stage.
    pub stage: Stage,
    /// Its kind, as in [`QueryCount::name`].
    pub question: &'static str,
    /// What it is about.
    pub subject: String,
    /// When it began.
    pub start: Instant,
    /// How long it took.
    pub duration: Duration,
}

impl Interval {
    /// Shorter computations are not listed.
    pub const SHORTEST: Duration = Duration::from_micros(50);
}

/// The stages of the engine, in the order that text passes through them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// From files to tokens.
    Preprocess,
    /// From tokens to trees.
    Parse,
    /// From trees to declarations, and lookup in namespaces.
    Lower,
    /// The order of points of the program.
    Points,
    /// Types, instantiation, overload resolution and constant evaluation.
    Semantics,
    /// Normal forms of constraints.
    Normalize,
    /// Satisfaction of constraints.
    Satisfy,
    /// Subsumption.
    Order,
    /// Messages.
    Describe,
}

impl Stage {
    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Stage::Preprocess => "preprocess",
            Stage::Parse => "parse",
            Stage::Lower => "lower",
            Stage::Points => "points",
            Stage::Semantics => "semantics",
            Stage::Normalize => "normalize",
            Stage::Satisfy => "satisfy",
            Stage::Order => "order",
            Stage::Describe => "describe",
        }
    }
}
