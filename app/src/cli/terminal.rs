//! Where a command's files are, and where its words go.

use std::collections::hash_map::{Entry, HashMap};
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use dohovir_files::Input;
use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::Mutex;

use crate::failure::Failure;

/// A job that is done sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(700);

/// A command touches its caller's world only through this, so it can run in another process.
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

fn unwritable(path: &Path, cause: io::Error) -> Failure {
    Failure::Fault(format!("{} cannot be written: {cause}", path.display()))
}

/// Makes the folder that a file is to be in.
fn folder_for(path: &Path) -> io::Result<&Path> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder).map(|()| folder)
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

pub struct LocalTerminal {
    started: Instant,
    bar: OnceLock<ProgressBar>,
    /// A pipe can be read only once, and a command may be run again or passed to `serve`.
    pipes: Mutex<HashMap<PathBuf, Input>>,
}

impl Default for LocalTerminal {
    fn default() -> Self {
        LocalTerminal { started: Instant::now(), bar: OnceLock::new(), pipes: Mutex::default() }
    }
}

impl Terminal for LocalTerminal {
    fn input(&self, path: &Path) -> Result<Input, Failure> {
        if path.is_file() {
            return Ok(Input::open(path)?);
        }
        Ok(match self.pipes.lock().entry(path.into()) {
            Entry::Occupied(read) => read.get().clone(),
            Entry::Vacant(unread) => unread.insert(Input::open(path)?).clone(),
        })
    }

    fn write_file(
        &self,
        path: &Path,
        write: &mut dyn FnMut(&mut dyn Write) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let unwritable = |cause| unwritable(path, cause);
        let mut file = folder_for(path).and_then(tempfile::NamedTempFile::new_in).map_err(unwritable)?;
        write(&mut file)?;
        file.as_file().sync_all().map_err(unwritable)?;
        file.persist(path).map(drop).map_err(|failed| unwritable(failed.error))
    }

    /// It gets the permissions of any new file, and does not wait for the disk: a month has thousands.
    fn write_document(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        let write = || {
            let mut file = tempfile::Builder::new().make_in(folder_for(path)?, |path| File::create_new(path))?;
            file.write_all(bytes)?;
            file.persist(path).map(drop).map_err(|failed| failed.error)
        };
        write().map_err(|cause| unwritable(path, cause))
    }

    fn out(&self, bytes: &[u8]) -> io::Result<()> {
        let mut stdout = io::stdout().lock();
        stdout.write_all(bytes).and_then(|()| stdout.flush())
    }

    fn err(&self, text: &str) {
        // With standard error gone there is nobody left to tell.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    fn progress(&self, done: u64, total: u64) {
        if total == 0 {
            self.bar.get().into_iter().for_each(ProgressBar::finish_and_clear);
        } else if self.started.elapsed() > PATIENCE {
            let style = || {
                ProgressStyle::with_template("{wide_bar} {percent:>3}%")
                    .unwrap_or_else(|_| ProgressStyle::default_bar())
            };
            let bar = self.bar.get_or_init(|| ProgressBar::new(total).with_style(style()));
            bar.set_length(total);
            bar.set_position(done);
        }
    }

    fn user(&self) -> String {
        whoami::username().unwrap_or_else(|_| "unknown".into())
    }
}
