//! Runs operations in unit tests, from the words of a command line.

use std::io::{self, Write};
use std::path::Path;

use clap::{Args, Command, FromArgMatches};
use dohovir_files::Input;
use parking_lot::Mutex;

use crate::failure::Failure;
use crate::jobs::operations;
use crate::office::Office;
use crate::operation::{Call, CommonFlags, Terminal, Uploads};

/// A terminal whose files are named `0`, `1` and so on, and which keeps the progress that it is told.
pub struct Scripted {
    files: Uploads,
    pub progress: Mutex<Vec<(u64, u64)>>,
}

impl Scripted {
    pub fn with_files<const N: usize>(texts: [&str; N]) -> Scripted {
        let files = texts.map(|text| Input::from_bytes("file", text.into()));
        Scripted { files: Uploads::new("test", files), progress: Mutex::default() }
    }

    pub fn run(&self, office: &Office, line: &str) -> Result<(), Failure> {
        let operation = operations().find(|one| line.starts_with(one.name)).unwrap();
        let grammar = CommonFlags::augment_args(operation.grammar(Command::new("test")));
        let matches = grammar.no_binary_name(true).get_matches_from(line[operation.name.len()..].split_whitespace());
        let call = Call::new(office, self, CommonFlags::from_arg_matches(&matches).unwrap());
        operation.read_matches(&matches).unwrap().perform(&call).map(drop)
    }
}

impl Terminal for Scripted {
    fn input(&self, path: &Path) -> Result<Input, Failure> {
        self.files.input(path)
    }

    fn write_file(&self, _: &Path, _: &mut dyn FnMut(&mut dyn Write) -> Result<(), Failure>) -> Result<(), Failure> {
        Ok(())
    }

    fn out(&self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn err(&self, _: &str) {}

    fn progress(&self, done: u64, total: u64) {
        self.progress.lock().push((done, total));
    }

    fn user(&self) -> String {
        self.files.user()
    }
}
