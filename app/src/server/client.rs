//! A command's side: finds the daemon, hands it the command line, and lends it the terminal.

use std::ffi::OsString;
use std::io::{self, ErrorKind, Read, Write};
use std::net::{Ipv4Addr, TcpStream};
use std::path::Path;

use dohovir_office::Failure;
use dohovir_office::operation::Terminal;
use dohovir_store::Address;

use super::note::{self, Note, RELEASE};
use super::wire::{Answer, Call, HANDSHAKE_PATIENCE, PIECE_BYTES, Run, Wire, out_of_turn};

/// A `serve` that has proved itself, and waits for one command.
pub struct Daemon {
    pub process: u32,
    wire: Wire,
}

impl Daemon {
    /// For a store that is busy. None if another command holds it, or a daemon that is just starting or stopping.
    pub fn of(store: &Address) -> Result<Option<Daemon>, Failure> {
        let Address::Folder(folder) = store else { return Ok(None) };
        let note = Note::read(folder).map_err(|cause| {
            let file = folder.join(note::FILE);
            Failure::Fault(format!(
                "cannot read {}: {cause}. Work as the user who runs `dohovir serve`",
                file.display()
            ))
        })?;
        let Some(Note { release, process, port, token }) = note else { return Ok(None) };
        if release != RELEASE {
            return Err(Failure::Fault(format!(
                "{store} is held by `dohovir serve` of release {release} (process {process}), and this is release \
                 {RELEASE}. Restart it with this release, or use its own"
            )));
        }
        let stream = TcpStream::connect_timeout(&(Ipv4Addr::LOCALHOST, port).into(), HANDSHAKE_PATIENCE);
        Ok(stream.and_then(|stream| Wire::to_daemon(stream, &token)).ok().map(|wire| Daemon { process, wire }))
    }

    /// For a command that needs the store to itself.
    pub fn in_the_way(store: &Address, process: u32) -> Failure {
        Failure::Fault(format!(
            "{store} is held by `dohovir serve` (process {process}). Stop that first, or name another store with --data"
        ))
    }

    /// Gives the command's exit code.
    pub fn run(mut self, name: &str, arguments: Vec<OsString>, terminal: &dyn Terminal) -> Result<u8, Failure> {
        let run = Run { name: name.into(), arguments, user: terminal.user() };
        let code = self.wire.send(&run).and_then(|()| match self.attend(terminal, None)? {
            Call::Exit(code) => Ok(code),
            _ => Err(out_of_turn()),
        });
        terminal.progress(0, 0);
        code.map_err(|cause| {
            let cause =
                if cause.kind() == ErrorKind::UnexpectedEof { "it went away".into() } else { cause.to_string() };
            Failure::Fault(format!(
                "`dohovir serve` did not finish the command: {cause}. It may or may not be recorded, so look before \
                 you repeat it, unless it has a --key"
            ))
        })
    }

    /// Answers calls, until one that ends the command or the file that is being written.
    fn attend(&mut self, terminal: &dyn Terminal, mut file: Option<&mut dyn Write>) -> io::Result<Call> {
        loop {
            match self.wire.receive()? {
                Call::Input(path) => self.send_file(path.as_ref(), terminal)?,
                Call::Create(path) => self.receive_file(path.as_ref(), terminal)?,
                Call::Write(piece) => {
                    self.wire.send(&Answer::of_write(file.as_mut().ok_or_else(out_of_turn)?.write_all(&piece)))?;
                }
                Call::Document(path, bytes) => {
                    let written = terminal.write_document(path.as_ref(), &bytes);
                    self.wire.send(&written.map_or_else(Answer::of_failure, |()| Answer::Done))?;
                }
                Call::Out(piece) => self.wire.send(&Answer::of_write(terminal.out(&piece)))?,
                Call::Err(text) => terminal.err(&text),
                Call::Progress(done, total) => terminal.progress(done, total),
                end @ (Call::Keep | Call::Discard | Call::Exit(_)) => return Ok(end),
            }
        }
    }

    fn send_file(&mut self, path: &Path, terminal: &dyn Terminal) -> io::Result<()> {
        let input = match terminal.input(path) {
            Ok(input) => input,
            Err(failure) => return self.wire.send(&Answer::of_failure(failure)),
        };
        let mut reader = input.reader().take(input.size());
        loop {
            let mut piece = Vec::with_capacity(PIECE_BYTES);
            match reader.by_ref().take(PIECE_BYTES as u64).read_to_end(&mut piece) {
                Ok(0) if reader.limit() == 0 => return self.wire.send(&Answer::Read { name: input.name().into() }),
                Ok(0) => return self.unreadable(path, ErrorKind::UnexpectedEof.into()),
                Ok(_) => self.wire.send(&Answer::Piece(piece.into()))?,
                Err(cause) => return self.unreadable(path, cause),
            }
        }
    }

    fn unreadable(&mut self, path: &Path, cause: io::Error) -> io::Result<()> {
        self.wire.send(&Answer::Fault(format!("{} cannot be read: {cause}", path.display())))
    }

    fn receive_file(&mut self, path: &Path, terminal: &dyn Terminal) -> io::Result<()> {
        let mut broken = None;
        let written = terminal.write_file(path, &mut |file| {
            match self.wire.send(&Answer::Done).and_then(|()| self.attend(terminal, Some(file))) {
                Ok(Call::Keep) => return Ok(()),
                Ok(Call::Discard) => {}
                Ok(_) => broken = Some(out_of_turn()),
                Err(cause) => broken = Some(cause),
            }
            Err(Failure::fault("the file is discarded"))
        });
        broken.map_or_else(|| self.wire.send(&written.map_or_else(Answer::of_failure, |()| Answer::Done)), Err)
    }
}
