//! The `dohovir` binary. It is the command line, the daemon and the demo; what they do is in `office`.

mod cli;
mod demo;
mod scheduler;
mod server;

use std::process::ExitCode;

/// A close makes and drops millions of small values, on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    cli::run(std::env::args_os().collect(), &cli::LocalTerminal::default(), None).into()
}
