//! This process's own files, standard streams and user.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use dohovir_files::Input;
use dohovir_office::Failure;
use dohovir_office::operation::Terminal;
use dohovir_office::operation::unwritable;
use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::Mutex;

/// A job that is done sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(700);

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

/// Makes the folder that a file is to be in.
fn folder_for(path: &Path) -> io::Result<&Path> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder).map(|()| folder)
}
