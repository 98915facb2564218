//! Partial ordering by constraints, [temp.constr.order], for any [`Host`](conceptum_ir::Host).
//!
//! The standard defines subsumption on disjunctive and conjunctive normal forms, which can be exponentially large.
//! It is the same as implication between formulas without negation, and is decided here on the shared graph: by its
//! structure where that is enough, and otherwise by a SAT solver.
//!
//! ```
//! use std::cmp::Ordering;
//!
//! use conceptum_ir::{Asker, Entity, Failure};
//! use conceptum_order::compare;
//!
//! /// The candidate that is more constrained than every other.
//! fn most_constrained(asker: &mut Asker<'_>, candidates: &[Entity]) -> Result<Option<Entity>, Failure> {
//!     'next: for &best in candidates {
//!         for &other in candidates.iter().filter(|other| **other != best) {
//!             if compare(asker, best, other)? != Some(Ordering::Greater) {
//!                 continue 'next;
//!             }
//!         }
//!         return Ok(Some(best));
//!     }
//!     Ok(None)
//! }
//! ```

mod declarations;
mod formula;
mod implication;
mod outline;
mod sat;
mod subsumption;

pub use declarations::{at_least_as_constrained, compare};
pub use subsumption::{Because, Counterexample, ProofStep, Subsumption, subsumes, subsumes_by};
