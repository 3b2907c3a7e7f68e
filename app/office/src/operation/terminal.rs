//! Where a caller's files are, and where an operation's output goes.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use dohovir_domain::say;
use dohovir_files::Input;

use crate::failure::Failure;

/// An operation touches its caller's world only through this, so it can run in another process.
pub trait Terminal: Sync {
    fn input(&self, path: &Path) -> Result<Input, Failure>;

    /// Writes a file whole or not at all, and makes its folder.
    fn write_file(
        &self,
        path: &Path,
        write: &mut dyn FnMut(&mut dyn Write) -> Result<(), Failure>,
    ) -> Result<(), Failure>;

    /// The same for a file that is made to be handed on, and can be made again.
    fn write_document(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.write_file(path, &mut |file| file.write_all(bytes).map_err(|cause| unwritable(path, cause)))
    }

    fn out(&self, bytes: &[u8]) -> io::Result<()>;

    fn err(&self, text: &str);

    /// A total of 0 takes the bar away.
    fn progress(&self, _done: u64, _total: u64) {}

    /// The actor, unless a command names one.
    fn user(&self) -> String;
}

pub fn unwritable(path: &Path, cause: io::Error) -> Failure {
    Failure::Fault(format!("{} cannot be written: {cause}", path.display()))
}

/// Writes to a terminal's standard output. A reader that leaves early, as `head` does, ends that without a failure.
pub fn stream(
    terminal: &dyn Terminal,
    write: impl FnOnce(&mut dyn Write) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let mut out = Out { terminal, is_closed: false };
    let written = write(&mut out);
    if out.is_closed { Ok(()) } else { written }
}

/// The same, for an answer that is ready.
pub fn print(terminal: &dyn Terminal, answer: &[u8]) -> Result<(), Failure> {
    let unprinted = |cause| Failure::Fault(format!("the command is done, but its answer cannot be printed: {cause}"));
    stream(terminal, |out| out.write_all(answer).map_err(unprinted))
}

struct Out<'a> {
    terminal: &'a dyn Terminal,
    is_closed: bool,
}

impl Write for Out<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.terminal.out(bytes);
        self.is_closed |= written.as_ref().is_err_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe);
        written.map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The terminal of a caller with no shell, such as a browser or the scheduler. Its only files are those that it sent,
/// each named by its place among them.
pub struct Uploads {
    user: String,
    files: Vec<Input>,
}

impl Uploads {
    pub fn new(user: &str, files: impl IntoIterator<Item = Input>) -> Uploads {
        Uploads { user: user.into(), files: files.into_iter().collect() }
    }

    /// How a request names the files.
    pub fn paths(&self) -> Vec<PathBuf> {
        (0..self.files.len()).map(|place| place.to_string().into()).collect()
    }

    /// How a request names the only file.
    pub fn first_path() -> PathBuf {
        "0".into()
    }
}

impl Terminal for Uploads {
    fn input(&self, path: &Path) -> Result<Input, Failure> {
        let file = path.to_str().and_then(|place| self.files.get(place.parse::<usize>().ok()?));
        let refusal =
            || say!("A request cannot name a file of the server's.", "Запит не може називати файл на сервері.");
        file.cloned().ok_or_else(|| Failure::Usage(refusal()))
    }

    fn write_file(&self, _: &Path, _: &mut dyn FnMut(&mut dyn Write) -> Result<(), Failure>) -> Result<(), Failure> {
        Err(Failure::fault("a request cannot write the server's files"))
    }

    fn out(&self, _: &[u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }

    fn err(&self, text: &str) {
        tracing::warn!("{}", text.trim_end());
    }

    fn user(&self) -> String {
        self.user.clone()
    }
}
