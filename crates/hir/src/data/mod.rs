//! The lowered form of declarations and bodies: flat arenas, no positions, no meaning given to names yet.
//!
//! Only template parameters are resolved here, since nothing can hide them. `sema` reads the same data once for
//! each set of template arguments, so a template is never copied.

mod expr;
mod item;
mod stmt;
mod store;
mod types;

pub use expr::*;
pub use item::*;
pub use stmt::*;
pub use store::*;
pub use types::*;
