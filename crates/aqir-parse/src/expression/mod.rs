//! Expressions and equations.

mod ambiguity;
mod functions;
mod lexer;
mod literal;
mod objects;
mod parser;
mod roots;
mod scope;
mod state;
mod variable;
mod words;

pub(crate) use functions::is_function;
pub(crate) use lexer::superscript_value;
pub(crate) use literal::{Literal, digits};
pub(crate) use objects::root_opening;
pub use parser::MAX_NESTING;
pub(crate) use parser::{constant, equation, polynomial};
pub use scope::Scope;
pub(crate) use scope::{is_reserved, limits_in_force};
pub(crate) use variable::Variable;
pub(crate) use words::{is_among, is_listed, is_name, name, names, unqualified};
