//! The loopback port where a daemon that holds a folder takes commands.

use std::ffi::OsString;
use std::io;
use std::net::Ipv4Addr;
use std::path::{Path, PathBuf};
use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};

use dohovir_office::Failure;
use dohovir_office::Office;
use dohovir_office::operation::Terminal;
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinSet;
use tracing::{info, warn};

use super::note::{self, Note, Posted, RELEASE};
use super::remote::RemoteTerminal;
use super::wire::{self, Call, Run, Wire};

/// Each has a thread. Further ones wait their turn.
const MOST_COMMANDS: usize = 128;
const NOTE_CHECK: Duration = Duration::from_secs(2);
/// For when the process is out of file descriptors.
const ACCEPT_RETRY: Duration = Duration::from_millis(200);

/// Runs a command line on the open store, and gives its exit code.
pub type RunPassed = fn(Vec<OsString>, &dyn Terminal, &Office) -> u8;

pub struct CommandPort {
    listener: TcpListener,
    folder: PathBuf,
    note: Note,
    posted: Posted,
}

impl CommandPort {
    pub async fn open(folder: &Path) -> Result<CommandPort, Failure> {
        let no_port = |cause| Failure::Fault(format!("cannot open a loopback port for commands: {cause}"));
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.map_err(no_port)?;
        let note = Note {
            release: RELEASE.into(),
            process: std::process::id(),
            port: listener.local_addr().map_err(no_port)?.port(),
            token: hex::encode(wire::random().map_err(no_port)?),
        };
        let posted = note.post(folder).map_err(|cause| {
            Failure::Fault(format!("cannot write {}: {cause}. Check the disk", folder.join(note::FILE).display()))
        })?;
        Ok(CommandPort { listener, folder: folder.into(), note, posted })
    }

    /// Takes commands until `stop`, and then waits for those that it has taken. Later ones wait for the folder.
    pub async fn serve(
        mut self,
        office: Arc<Office>,
        run: RunPassed,
        stop: impl Future<Output = ()>,
    ) -> Result<(), Failure> {
        let (mut commands, mut checks, mut stop) = (JoinSet::new(), tokio::time::interval(NOTE_CHECK), pin!(stop));
        loop {
            tokio::select! {
                () = &mut stop => break,
                _ = checks.tick() => self.keep_note(),
                Some(_) = commands.join_next() => {}
                accepted = self.listener.accept(), if commands.len() < MOST_COMMANDS => match accepted {
                    Ok((stream, _)) => {
                        let (office, token) = (office.clone(), self.note.token.clone());
                        commands.spawn_blocking(move || {
                            take_command(stream, &token, &office, run)
                                .unwrap_or_else(|cause| warn!(%cause, "no command came"));
                        });
                    }
                    Err(cause) => {
                        warn!(%cause, "cannot accept a command");
                        tokio::time::sleep(ACCEPT_RETRY).await;
                    }
                },
            }
        }
        drop(self);
        while commands.join_next().await.is_some() {}
        Ok(())
    }

    /// Without the note, every command would wait for ever.
    fn keep_note(&mut self) {
        if Note::read(&self.folder).is_ok_and(|found| found.as_ref() != Some(&self.note)) {
            match self.note.post(&self.folder) {
                Ok(posted) => {
                    self.posted = posted;
                    warn!("{} was lost or changed, and is written again", note::FILE);
                }
                Err(cause) => warn!(%cause, "{} is lost, and cannot be written", note::FILE),
            }
        }
    }
}

fn take_command(stream: TcpStream, token: &str, office: &Office, run: RunPassed) -> io::Result<()> {
    let stream = stream.into_std()?;
    stream.set_nonblocking(false)?;
    let mut wire = Wire::to_client(stream, token)?;
    let Run { name, arguments, user } = wire.receive()?;
    let (terminal, started) = (RemoteTerminal::new(wire, user.clone()), Instant::now());
    let exit = run(arguments, &terminal, office);
    terminal.tell(&Call::Exit(exit));
    info!(command = name, user, exit, milliseconds = started.elapsed().as_millis() as u64, "command done");
    Ok(())
}
