//! The command line: reads an operation's request from the arguments, performs it, and prints its answer.

mod demo;
mod export;
mod global;
mod grammar;
mod named_store;
mod output;
mod run;
mod serve;
mod terminal;

pub use self::run::run;
pub use self::terminal::LocalTerminal;
