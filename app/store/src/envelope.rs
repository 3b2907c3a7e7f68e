//! An event's line: one JSON object that ends in the hash of itself and of the line before. See `docs/audit.md`.

use std::fmt::Display;
use std::io::Write;
use std::sync::LazyLock;

use chrono::{DateTime, Utc};
use dohovir_domain::{Day, Versioned};
use memchr::memmem::Finder;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{Event, Record};
use crate::error::StoreError;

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
    /// That of the event's type.
    version: u32,
    /// `{"type":…,"data":…}`
    body: Vec<u8>,
}

impl Unsealed {
    pub fn new(event: &Event) -> Result<Unsealed, StoreError> {
        match event {
            Event::Catalog(event) => Unsealed::in_stream("catalog".into(), event),
            Event::Contract(id, event) => Unsealed::in_stream(format!("contract/{id}"), event),
            Event::Site(eic, event) => Unsealed::in_stream(format!("site/{eic}"), event),
            Event::Office(event) => Unsealed::in_stream("office".into(), event),
        }
    }

    fn in_stream(stream: String, event: &(impl Versioned + Serialize)) -> Result<Unsealed, StoreError> {
        Ok(Unsealed { stream, version: event.version(), body: serde_json::to_vec(event).map_err(StoreError::fault)? })
    }

    /// `signature` is `"recorded":…,"actor":…`. Ids hold no sign that JSON escapes.
    pub fn seal(self, position: u64, sequence: u64, day: Day, signature: &str, previous: &Hash) -> (Vec<u8>, Hash) {
        let Unsealed { stream, version, body } = self;
        let mut line = Vec::with_capacity(body.len() + stream.len() + signature.len() + 176);
        // Writing to memory cannot fail.
        let _ = write!(
            line,
            r#"{{"position":{position},"stream":"{stream}","sequence":{sequence},"day":"{day}",{signature},"version":{version},"#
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

    fn header<T: DeserializeOwned>(&self) -> Result<T, StoreError> {
        self.read(self.header, |json| serde_json::from_str(json))
    }

    /// An event of an earlier version is brought up to today's.
    fn body<T: Versioned>(&self, version: u32) -> Result<T, StoreError> {
        self.read(self.body, |json| T::read(json, version))
    }

    /// Reads the fields that follow a brace or a comma, as an object.
    fn read<T, E: Display>(&self, half: &[u8], parse: impl FnOnce(&str) -> Result<T, E>) -> Result<T, StoreError> {
        let bytes = [&b"{"[..], half.get(1..).unwrap_or_default(), b"}"].concat();
        let text = str::from_utf8(&bytes).map_err(|cause| unreadable(self.line, cause))?;
        parse(text).map_err(|cause| unreadable(self.line, cause))
    }
}

pub fn header(line: &[u8]) -> Result<Header, StoreError> {
    Halves::of(line)?.header()
}

/// The event of a line whose stream is known.
pub fn body<T: Versioned>(line: &[u8]) -> Result<(Header, T), StoreError> {
    let halves = Halves::of(line)?;
    let header: Header = halves.header()?;
    let event = halves.body(header.version)?;
    Ok((header, event))
}

/// The same with only its position and day, for the events that are read by the million.
pub fn dated<T: Versioned>(line: &[u8]) -> Result<(u64, Day, T), StoreError> {
    #[derive(Deserialize)]
    struct Brief {
        position: u64,
        day: Day,
        version: u32,
    }
    let halves = Halves::of(line)?;
    let Brief { position, day, version } = halves.header()?;
    Ok((position, day, halves.body(version)?))
}

pub fn record(line: &[u8]) -> Result<Record, StoreError> {
    let halves = Halves::of(line)?;
    let Header { position, stream, sequence, day, recorded, actor, version } = halves.header()?;
    let invalid = |cause| unreadable(line, cause);
    let event = match stream.split_once('/').unwrap_or((&stream, "")) {
        ("catalog", "") => Event::Catalog(halves.body(version)?),
        ("contract", id) => Event::Contract(id.parse().map_err(invalid)?, halves.body(version)?),
        ("site", eic) => Event::Site(eic.parse().map_err(invalid)?, halves.body(version)?),
        ("office", "") => Event::Office(halves.body(version)?),
        _ => return Err(unreadable(line, format!("its stream {stream} is unknown"))),
    };
    Ok(Record { position, sequence, day, recorded, actor, event })
}

#[cfg(test)]
mod tests {
    use dohovir_domain::Upcast;

    use super::*;

    /// `Metered` is in its version 2, and had `kwh` in version 1.
    #[derive(Debug, PartialEq, Serialize, Deserialize, strum::IntoStaticStr)]
    #[serde(tag = "type", content = "data")]
    enum Meter {
        Metered { wh: u64 },
        Sealed {},
    }

    impl Versioned for Meter {
        const UPCASTS: &'static [Upcast] = &[Upcast::new("Metered", |data| {
            data["wh"] = (data["kwh"].as_u64().ok_or("it has no kwh")? * 1000).into();
            Ok(())
        })];

        fn type_name(&self) -> &'static str {
            self.into()
        }
    }

    fn line(event: &Meter) -> String {
        let signature = r#""recorded":"2024-03-01T09:00:00Z","actor":"clerk""#;
        let (line, _) = Unsealed::in_stream("meter".into(), event).unwrap().seal(7, 1, Day::FIRST, signature, &NO_HASH);
        String::from_utf8(line).unwrap()
    }

    fn read(line: &str) -> Result<Meter, String> {
        let whole = body(line.as_bytes()).map(|(_, event)| event).map_err(|error| error.to_string());
        assert_eq!(whole, dated(line.as_bytes()).map(|(.., event)| event).map_err(|error| error.to_string()));
        whole
    }

    #[test]
    fn a_line_states_the_version_of_its_own_type() {
        assert!(line(&Meter::Metered { wh: 5 }).contains(r#""version":2,"type":"Metered""#));
        assert!(line(&Meter::Sealed {}).contains(r#""version":1,"type":"Sealed""#));
    }

    #[test]
    fn an_earlier_version_is_brought_up_and_a_later_one_refused() {
        let today = line(&Meter::Metered { wh: 5 });
        assert_eq!(read(&today), Ok(Meter::Metered { wh: 5 }));
        let earlier = today.replace(r#""version":2"#, r#""version":1"#).replace(r#""wh""#, r#""kwh""#);
        assert_eq!(read(&earlier), Ok(Meter::Metered { wh: 5000 }));
        let refusal = read(&today.replace(r#""version":2"#, r#""version":3"#)).unwrap_err();
        assert!(refusal.starts_with("event 7 cannot be read: it has version 3, which needs a newer release"));
    }
}
