//! The terminal of a command that another process has passed in.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use dohovir_files::Input;
use dohovir_office::Failure;
use dohovir_office::operation::Terminal;
use parking_lot::Mutex;
use serde_bytes::ByteBuf;

use super::wire::{Answer, Call, LONGEST_FRAME_BYTES, PIECE_BYTES, Wire};

/// Progress is told under the write lock. So little of it is sent that a paused client's socket does not fill.
const PROGRESS_EVERY: Duration = Duration::from_millis(200);

pub struct RemoteTerminal {
    wire: Mutex<Wire>,
    user: String,
    progress_told: Mutex<Instant>,
}

impl RemoteTerminal {
    pub fn new(wire: Wire, user: String) -> RemoteTerminal {
        RemoteTerminal { wire: Mutex::new(wire), user, progress_told: Mutex::new(Instant::now()) }
    }

    /// A client that has gone is told nothing, and its command runs to its end.
    pub fn tell(&self, call: &Call) {
        let _ = self.wire.lock().send(call);
    }

    fn ask(&self, call: &Call) -> io::Result<Answer> {
        let mut wire = self.wire.lock();
        wire.send(call)?;
        wire.receive()
    }

    fn require(&self, call: &Call) -> Result<(), Failure> {
        match self.ask(call).map_err(gone)? {
            Answer::Done => Ok(()),
            other => Err(other.into_failure()),
        }
    }

    fn write(&self, bytes: &[u8], call: fn(ByteBuf) -> Call) -> io::Result<()> {
        bytes.chunks(PIECE_BYTES).try_for_each(|piece| self.ask(&call(piece.to_vec().into()))?.into_written())
    }
}

fn gone(cause: io::Error) -> Failure {
    Failure::Fault(format!("the command's own process does not answer: {cause}"))
}

impl Terminal for RemoteTerminal {
    fn input(&self, path: &Path) -> Result<Input, Failure> {
        let mut wire = self.wire.lock();
        wire.send(&Call::Input(path.into())).map_err(gone)?;
        // After a failed write the rest is still taken in, so that the two ends stay in step.
        let mut copy = tempfile::tempfile();
        let name = loop {
            match wire.receive().map_err(gone)? {
                Answer::Piece(piece) => copy = copy.and_then(|mut copy| copy.write_all(&piece).map(|()| copy)),
                Answer::Read { name } => break name,
                other => return Err(other.into_failure()),
            }
        };
        let copy = copy.map_err(|cause| {
            Failure::Fault(format!(
                "`dohovir serve` cannot keep a copy of {name} in {}: {cause}. Free some space there, or set its TMPDIR",
                std::env::temp_dir().display()
            ))
        })?;
        Ok(Input::from_file(&name, copy)?)
    }

    fn write_file(
        &self,
        path: &Path,
        write: &mut dyn FnMut(&mut dyn Write) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.require(&Call::Create(path.into()))?;
        let unwritable = |cause| Failure::Fault(format!("{} cannot be written: {cause}", path.display()));
        let mut file = BufWriter::with_capacity(PIECE_BYTES, RemoteFile(self));
        let written = write(&mut file).and_then(|()| file.flush().map_err(unwritable));
        drop(file.into_parts());
        let closed = self.require(if written.is_ok() { &Call::Keep } else { &Call::Discard });
        written.and(closed)
    }

    fn write_document(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        if bytes.len() + PIECE_BYTES > LONGEST_FRAME_BYTES {
            return self.write_file(path, &mut |file| file.write_all(bytes).map_err(gone));
        }
        self.require(&Call::Document(path.into(), bytes.to_vec().into()))
    }

    fn out(&self, bytes: &[u8]) -> io::Result<()> {
        self.write(bytes, Call::Out)
    }

    fn err(&self, text: &str) {
        self.tell(&Call::Err(text.into()));
    }

    fn progress(&self, done: u64, total: u64) {
        let mut told = self.progress_told.lock();
        if total == 0 || told.elapsed() >= PROGRESS_EVERY {
            *told = Instant::now();
            self.tell(&Call::Progress(done, total));
        }
    }

    fn user(&self) -> String {
        self.user.clone()
    }
}

/// The file that the client is writing.
struct RemoteFile<'a>(&'a RemoteTerminal);

impl Write for RemoteFile<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes, Call::Write).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
