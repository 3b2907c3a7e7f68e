//! What a command and the daemon say to each other over loopback.
//!
//! Each side first proves that it knows the token, the daemon first, and the token itself is never sent. Frames
//! follow: a length of 4 bytes and a postcard value. The client sends a [`Run`]. From then on the daemon makes
//! [`Call`]s to the client's terminal, and the client gives an [`Answer`] to those that need one.

use std::ffi::OsString;
use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::net::TcpStream;
use std::time::Duration;

use dohovir_domain::Text;
use dohovir_files::{FileError, Place};
use dohovir_office::Failure;
use hmac::{Hmac, KeyInit, Mac};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use sha2::Sha256;

/// Files and output go in pieces of at most this size.
pub const PIECE_BYTES: usize = 256 << 10;
/// More than the longest command line that a system allows.
pub const LONGEST_FRAME_BYTES: usize = 16 << 20;
pub const HANDSHAKE_PATIENCE: Duration = Duration::from_secs(5);

type Secret = [u8; 32];

#[derive(Serialize, Deserialize)]
pub struct Run {
    /// For the log, which must not hold arguments.
    pub name: String,
    pub arguments: Vec<OsString>,
    pub user: String,
}

#[derive(Serialize, Deserialize)]
pub enum Call {
    /// Answered by `Piece`s, and then by `Read`.
    Input(OsString),
    /// `Write`s follow, and then `Keep` or `Discard`.
    Create(OsString),
    Write(ByteBuf),
    Keep,
    Discard,
    /// A whole document, if it is small enough for one frame.
    Document(OsString, ByteBuf),
    Out(ByteBuf),
    /// These three get no answer.
    Err(String),
    Progress(u64, u64),
    Exit(u8),
}

#[derive(Serialize, Deserialize)]
pub enum Answer {
    Done,
    Piece(ByteBuf),
    Read {
        name: String,
    },
    BadFile {
        file: String,
        row: Option<u64>,
        column: Option<Box<str>>,
        cause: [String; 2],
    },
    Fault(String),
    /// Both ends are on one machine, so they agree on the system's error numbers.
    Unwritten {
        number: Option<i32>,
        cause: String,
    },
}

impl Answer {
    pub fn of_failure(failure: Failure) -> Answer {
        let Failure::File(error) = failure else { return Answer::Fault(failure.to_string()) };
        let FileError { place: Place { file, row, column, .. }, cause, .. } = *error;
        Answer::BadFile { file: file.to_string(), row, column, cause: [cause.en, cause.uk] }
    }

    pub fn of_write(result: io::Result<()>) -> Answer {
        let failed = |error: io::Error| Answer::Unwritten { number: error.raw_os_error(), cause: error.to_string() };
        result.map_or_else(failed, |()| Answer::Done)
    }

    /// For any answer but the one that was hoped for.
    pub fn into_failure(self) -> Failure {
        match self {
            Answer::BadFile { file, row, column, cause: [en, uk] } => {
                Place { file: file.into(), row, column, keyed: false }.error(Text { en, uk }).into()
            }
            Answer::Fault(cause) | Answer::Unwritten { cause, .. } => Failure::Fault(cause),
            Answer::Done | Answer::Piece(_) | Answer::Read { .. } => Failure::fault(out_of_turn()),
        }
    }

    pub fn into_written(self) -> io::Result<()> {
        match self {
            Answer::Done => Ok(()),
            Answer::Unwritten { number: Some(number), .. } => Err(io::Error::from_raw_os_error(number)),
            other => Err(io::Error::other(other.into_failure())),
        }
    }
}

pub fn out_of_turn() -> io::Error {
    io::Error::new(ErrorKind::InvalidData, "a message came out of turn")
}

pub fn random() -> io::Result<Secret> {
    let mut bytes = Secret::default();
    getrandom::fill(&mut bytes).map(|()| bytes).map_err(io::Error::other)
}

/// A connection whose other end knows the token.
pub struct Wire(BufReader<TcpStream>);

impl Wire {
    pub fn to_daemon(stream: TcpStream, token: &str) -> io::Result<Wire> {
        let (mut wire, ours) = (Wire::unproven(stream)?, random()?);
        wire.0.get_mut().write_all(&ours)?;
        let nonces = [ours, wire.secret()?];
        wire.check(proof(token, "daemon", &nonces)?)?;
        wire.0.get_mut().write_all(&proof(token, "client", &nonces)?.finalize().into_bytes())?;
        // Until the daemon has agreed, the command can still go another way.
        wire.receive::<Answer>()?.into_written()?;
        wire.proven()
    }

    pub fn to_client(stream: TcpStream, token: &str) -> io::Result<Wire> {
        let (mut wire, ours) = (Wire::unproven(stream)?, random()?);
        let nonces = [wire.secret()?, ours];
        let own_proof = proof(token, "daemon", &nonces)?.finalize().into_bytes();
        wire.0.get_mut().write_all(&[ours.as_slice(), own_proof.as_slice()].concat())?;
        wire.check(proof(token, "client", &nonces)?)?;
        wire.send(&Answer::Done)?;
        wire.proven()
    }

    fn unproven(stream: TcpStream) -> io::Result<Wire> {
        stream.set_nodelay(true)?;
        stream.set_read_timeout(Some(HANDSHAKE_PATIENCE))?;
        Ok(Wire(BufReader::new(stream)))
    }

    fn proven(self) -> io::Result<Wire> {
        self.0.get_ref().set_read_timeout(None).map(|()| self)
    }

    fn secret(&mut self) -> io::Result<Secret> {
        let mut bytes = Secret::default();
        self.0.read_exact(&mut bytes).map(|()| bytes)
    }

    fn check(&mut self, expected: Hmac<Sha256>) -> io::Result<()> {
        let wrong = |_| io::Error::new(ErrorKind::PermissionDenied, "the other end does not know the token");
        expected.verify_slice(&self.secret()?).map_err(wrong)
    }

    pub fn send(&mut self, message: &impl Serialize) -> io::Result<()> {
        let body = postcard::to_stdvec(message).map_err(io::Error::other)?;
        let length = u32::try_from(body.len()).map_err(io::Error::other)?;
        self.0.get_mut().write_all(&[length.to_le_bytes().as_slice(), &body].concat())
    }

    pub fn receive<T: DeserializeOwned>(&mut self) -> io::Result<T> {
        let mut length = [0; 4];
        self.0.read_exact(&mut length)?;
        let length = u32::from_le_bytes(length) as usize;
        if length > LONGEST_FRAME_BYTES {
            return Err(io::Error::new(ErrorKind::InvalidData, "a message is too long"));
        }
        let mut body = vec![0; length];
        self.0.read_exact(&mut body)?;
        postcard::from_bytes(&body).map_err(io::Error::other)
    }
}

fn proof(token: &str, side: &str, nonces: &[Secret; 2]) -> io::Result<Hmac<Sha256>> {
    let keyed = Hmac::<Sha256>::new_from_slice(token.as_bytes()).map_err(io::Error::other)?;
    Ok(keyed.chain_update(side).chain_update(nonces.as_flattened()))
}
