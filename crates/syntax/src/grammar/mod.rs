//! The productions of the grammar, [gram], one function each.

mod ambiguity;
mod attributes;
mod classes;
mod declarations;
mod declarators;
mod enums;
mod expressions;
mod functions;
mod lambdas;
mod namespaces;
mod operators;
mod paths;
mod primary;
mod simple_declarations;
mod specifiers;
mod statements;
mod templates;

pub(crate) use classes::ClassPass;
pub use operators::{BinaryOperator, binary_operator, operator_name};
pub(crate) use paths::{PathInfo, PathMode};
