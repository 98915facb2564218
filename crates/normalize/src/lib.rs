//! Normal forms of constraints, [temp.constr.normal], for any [`Host`](conceptum_ir::Host). Nothing here decides an
//! atom.
//!
//! A [`NormalForm`] is a node of a hash-consed graph, so identical constraints are equal handles, and a concept that
//! is reached on many ways is normalized once.
//!
//! ```
//! use conceptum_ir::{Asker, Entity, Failure, Host, Point, Site};
//! use conceptum_normalize::{FormKind, normal_form};
//!
//! /// The expressions that a declaration's constraints come down to, each once for each parameter mapping.
//! fn atoms(db: &dyn Host, declaration: Entity) -> Result<Vec<Site>, Failure> {
//!     let Some(form) = normal_form(&mut Asker::new(db, Point::Last), declaration)? else { return Ok(Vec::new()) };
//!     let site = |part: conceptum_normalize::NormalForm| match part.kind(db) {
//!         FormKind::Atom(atom) => Some(atom.site),
//!         _ => None,
//!     };
//!     Ok(form.parts(db).into_iter().filter_map(site).collect())
//! }
//! ```

mod form;
mod normalize;
#[doc(hidden)]
pub mod read;

pub use form::{Atom, Fold, FoldPack, FormKind, NormalForm};
pub use normalize::normal_form;
