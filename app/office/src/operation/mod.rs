//! What an operation is, and how it is called.
//!
//! An operation is one type: its fields are its request, and its [`Operation`] gives its name, its answer, its
//! addresses, its form and its code. The command line, the API and the plain form are all made from that.

mod answer;
mod call;
mod common;
mod declaration;
mod form;
mod listed;
mod page;
mod parameters;
mod route;
mod shapes;
mod terminal;
#[cfg(test)]
mod tests;
mod values;

pub use self::answer::Answer;
pub use self::call::{Call, Repeatable, StoreSource};
pub use self::common::CommonFlags;
pub use self::declaration::{Operation, perform};
pub use self::form::Form;
pub use self::listed::{Answered, Job, Listed, Request, listed};
pub use self::page::{Block, Cell, Line, Page, Table, text};
pub use self::parameters::{Given, Parameter, Parameters, Wrong};
pub use self::route::{Access, Method, Route};
pub use self::shapes::Shape;
pub use self::terminal::{Terminal, Uploads, print, stream, unwritable};
pub use self::values::{Parsed, Term, Words, by_name, named_value};
