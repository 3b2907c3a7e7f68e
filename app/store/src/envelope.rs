//! An event's line: one JSON object that ends in the hash of itself and of the line before. See `docs/audit.md`.

use std::fmt::Display;
use std::io::Write;
use std::sync::LazyLock;

use chrono::{DateTime, Utc};
use dohovir_domain::Day;
use memchr::memmem::Finder;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use super::{Event, Record};
use crate::error::StoreError;

/// The version of every event that this release writes. A later shape of an event takes the next one, and
/// [`Halves::body`] brings the older ones up to it.
const VERSION: u32 = 1;
const BODY_START: &[u8] = b",\"type\":\"";
const HASH_START: &[u8] = b",\"hash\":\"";

/// A hash, as the 64 hex digits that a line holds.
pub type Hash = [u8; 64];

/// What the first event follows.
pub const NO_HASH: Hash = [b'0'; 64];

#[derive(Deserialize)]
pub struct Header {
    pub position: u64,
    pub stream: String,
    pub sequence: u64,
    pub day: Day,
    pub recorded: DateTime<Utc>,
    pub actor: String,
    version: u32,
}

/// An event written out, but for its place in the log. Making these is the work that runs on all cores.
pub struct Unsealed {
    stream: String,
    /// `{"type":…,"data":…}`
    body: Vec<u8>,
}

impl Unsealed {
    pub fn new(event: &Event) -> Result<Unsealed, StoreError> {
        let (stream, body) = match event {
            Event::Catalog(event) => ("catalog".into(), serde_json::to_vec(event)),
            Event::Contract(id, event) => (format!("contract/{id}"), serde_json::to_vec(event)),
            Event::Site(eic, event) => (format!("site/{eic}"), serde_json::to_vec(event)),
            Event::Office(event) => ("office".into(), serde_json::to_vec(event)),
        };
        Ok(Unsealed { stream, body: body.map_err(StoreError::fault)? })
    }

    /// `signature` is `"recorded":…,"actor":…`. Ids hold no sign that JSON escapes.
    pub fn seal(self, position: u64, sequence: u64, day: Day, signature: &str, previous: &Hash) -> (Vec<u8>, Hash) {
        let Unsealed { stream, body } = self;
        let mut line = Vec::with_capacity(body.len() + stream.len() + signature.len() + 176);
        // Writing to memory cannot fail.
        let _ = write!(
            line,
            r#"{{"position":{position},"stream":"{stream}","sequence":{sequence},"day":"{day}",{signature},"version":{VERSION},"#
        );
        line.extend_from_slice(body.get(1..body.len().saturating_sub(1)).unwrap_or_default());
        let hash = hash(previous, &line);
        [HASH_START, &hash, b"\"}"].iter().for_each(|part| line.extend_from_slice(part));
        (line, hash)
    }
}

fn hash(previous: &Hash, hashed: &[u8]) -> Hash {
    let mut digits = NO_HASH;
    // 32 bytes always fill 64 digits.
    let _ = hex::encode_to_slice(Sha256::new().chain_update(previous).chain_update(hashed).finalize(), &mut digits);
    digits
}

/// The hashed part of a line, and the hash that it states.
#[inline]
fn split(line: &[u8]) -> Option<(&[u8], &Hash)> {
    let (start, digits) = line.strip_suffix(b"\"}")?.split_last_chunk()?;
    Some((start.strip_suffix(HASH_START)?, digits))
}

#[inline]
pub fn stated_hash(line: &[u8]) -> Option<Hash> {
    split(line).map(|(_, hash)| *hash)
}

pub fn follows(line: &[u8], previous: &Hash) -> bool {
    split(line).is_some_and(|(hashed, stated)| hash(previous, hashed) == *stated)
}

fn unreadable(line: &[u8], cause: impl Display) -> StoreError {
    let digits =
        line.strip_prefix(b"{\"position\":").unwrap_or_default().iter().take_while(|byte| byte.is_ascii_digit());
    let position: String = digits.map(|digit| char::from(*digit)).collect();
    StoreError::Fault(format!("event {position} cannot be read: {cause}. No answer is given without it"))
}

/// A line cut where its header ends, so that neither half is read past for the sake of the other.
struct Halves<'a> {
    line: &'a [u8],
    header: &'a [u8],
    body: &'a [u8],
}

impl Halves<'_> {
    fn of(line: &[u8]) -> Result<Halves<'_>, StoreError> {
        static BODY: LazyLock<Finder<'_>> = LazyLock::new(|| Finder::new(BODY_START));
        let (hashed, _) = split(line).ok_or_else(|| unreadable(line, "it has no hash"))?;
        let (header, body) = hashed.split_at(BODY.find(hashed).ok_or_else(|| unreadable(line, "it has no type"))?);
        Ok(Halves { line, header, body })
    }

    fn header<T: DeserializeOwned>(&self, version_of: fn(&T) -> u32) -> Result<T, StoreError> {
        let header = self.object(self.header)?;
        match version_of(&header) {
            VERSION => Ok(header),
            other => {
                Err(unreadable(self.line, format!("it has version {other}, which needs a newer release of Dohovir")))
            }
        }
    }

    fn body<T: DeserializeOwned>(&self) -> Result<T, StoreError> {
        self.object(self.body)
    }

    /// Reads the fields that follow a brace or a comma.
    fn object<T: DeserializeOwned>(&self, half: &[u8]) -> Result<T, StoreError> {
        let bytes = [&b"{"[..], half.get(1..).unwrap_or_default(), b"}"].concat();
        let text = str::from_utf8(&bytes).map_err(|cause| unreadable(self.line, cause))?;
        serde_json::from_str(text).map_err(|cause| unreadable(self.line, cause))
    }
}

pub fn header(line: &[u8]) -> Result<Header, StoreError> {
    Halves::of(line)?.header(|header: &Header| header.version)
}

/// The event of a line whose stream is known.
pub fn body<T: DeserializeOwned>(line: &[u8]) -> Result<(Header, T), StoreError> {
    Ok((header(line)?, Halves::of(line)?.body()?))
}

/// The same with only its position and day, for the events that are read by the million.
pub fn dated<T: DeserializeOwned>(line: &[u8]) -> Result<(u64, Day, T), StoreError> {
    #[derive(Deserialize)]
    struct Brief {
        position: u64,
        day: Day,
        version: u32,
    }
    let halves = Halves::of(line)?;
    let Brief { position, day, .. } = halves.header(|brief: &Brief| brief.version)?;
    Ok((position, day, halves.body()?))
}

pub fn record(line: &[u8]) -> Result<Record, StoreError> {
    let halves = Halves::of(line)?;
    let Header { position, stream, sequence, day, recorded, actor, .. } = header(line)?;
    let invalid = |cause| unreadable(line, cause);
    let event = match stream.split_once('/').unwrap_or((&stream, "")) {
        ("catalog", "") => Event::Catalog(halves.body()?),
        ("contract", id) => Event::Contract(id.parse().map_err(invalid)?, halves.body()?),
        ("site", eic) => Event::Site(eic.parse().map_err(invalid)?, halves.body()?),
        ("office", "") => Event::Office(halves.body()?),
        _ => return Err(unreadable(line, format!("its stream {stream} is unknown"))),
    };
    Ok(Record { position, sequence, day, recorded, actor, event })
}
