//! The `dohovir` binary. Data goes one way: file or request, command, decision, events, store, views, answer.

mod access;
mod cli;
mod demo;
mod failure;
mod mail;
mod office;
mod scheduler;
mod server;
mod web;

use std::process::ExitCode;

/// A close makes and drops millions of small values, on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    cli::run(std::env::args_os().collect(), &cli::LocalTerminal::default(), None).into()
}
