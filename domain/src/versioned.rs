//! Each type of event has a version of its own. An event that was stored in an earlier one is brought up to date as
//! it is read; the log itself is never rewritten.

use serde::de::DeserializeOwned;
use serde_json::Value;

/// Brings the `data` of one type of event from one version to the next, or says why it cannot.
#[derive(Clone, Copy, Debug)]
pub struct Upcast {
    event_type: &'static str,
    step: fn(&mut Value) -> Result<(), String>,
}

impl Upcast {
    pub const fn new(event_type: &'static str, step: fn(&mut Value) -> Result<(), String>) -> Upcast {
        Upcast { event_type, step }
    }
}

/// Why a stored event cannot be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum UnreadableEvent {
    #[error("it has version {0}, which needs a newer release of Dohovir")]
    UnknownVersion(u32),
    #[error("it cannot be brought up from version {from}: {cause}")]
    NotUpcast { from: u32, cause: String },
    #[error(transparent)]
    Malformed(#[from] serde_json::Error),
}

/// The events of one kind of stream, whose JSON is `{"type": …, "data": …}`.
///
/// ```
/// use dohovir_domain::{Happened, Versioned};
///
/// let stored = r#"{"type":"Prolonged","data":{"until":"2025-12-31"}}"#;
/// let event = Happened::read(stored, 1)?;
/// assert_eq!((event.type_name(), event.version()), ("Prolonged", 1));
/// assert!(Happened::read(stored, 2).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait Versioned: DeserializeOwned {
    /// A type's first step here leads from its version 1 to 2, its second from 2 to 3, and so on. Steps are only ever
    /// added, at the end.
    const UPCASTS: &'static [Upcast];

    /// The `type` in its JSON.
    fn type_name(&self) -> &'static str;

    /// The version in which its type is written.
    fn version(&self) -> u32 {
        steps::<Self>(self.type_name()).fold(1, |version, _| version + 1)
    }

    /// Reads an event that was stored in `version`. One of today's version is parsed once, straight into its type.
    fn read(json: &str, version: u32) -> Result<Self, UnreadableEvent> {
        match serde_json::from_str::<Self>(json) {
            Ok(event) if event.version() == version => Ok(event),
            _ => upcast(json, version),
        }
    }
}

fn steps<E: Versioned>(event_type: &str) -> impl Iterator<Item = &'static Upcast> {
    E::UPCASTS.iter().filter(move |upcast| upcast.event_type == event_type)
}

#[cold]
fn upcast<E: Versioned>(json: &str, version: u32) -> Result<E, UnreadableEvent> {
    let mut event: Value = serde_json::from_str(json)?;
    let steps: Vec<_> = steps::<E>(event.get("type").and_then(Value::as_str).unwrap_or_default()).collect();
    let taken = usize::try_from(version).ok().and_then(|version| version.checked_sub(1));
    let owed = taken.and_then(|taken| steps.get(taken..)).ok_or(UnreadableEvent::UnknownVersion(version))?;
    if owed.is_empty() {
        // It is malformed, and only the text can say where.
        return Ok(serde_json::from_str(json)?);
    }
    for (Upcast { step, .. }, from) in owed.iter().zip(version..) {
        let data = event.get_mut("data").ok_or_else(|| "it has no data".to_owned());
        data.and_then(step).map_err(|cause| UnreadableEvent::NotUpcast { from, cause })?;
    }
    Ok(serde_json::from_value(event)?)
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use super::*;

    /// `Metered` had `kwh` in version 1, `volume` in kWh in version 2, and has `volume` in Wh.
    #[derive(Debug, PartialEq, Deserialize, strum::IntoStaticStr)]
    #[serde(tag = "type", content = "data")]
    enum Meter {
        Metered { volume: u64 },
        Sealed { by: String },
    }

    impl Versioned for Meter {
        const UPCASTS: &'static [Upcast] = &[
            Upcast::new("Metered", |data| {
                data["volume"] = data.get("kwh").ok_or("it has no kwh")?.clone();
                Ok(())
            }),
            Upcast::new("Metered", |data| {
                data["volume"] = (data["volume"].as_u64().ok_or("its volume is no number")? * 1000).into();
                Ok(())
            }),
        ];

        fn type_name(&self) -> &'static str {
            self.into()
        }
    }

    fn read(event_type: &str, data: &str, version: u32) -> Result<Meter, String> {
        Meter::read(&format!(r#"{{"type":"{event_type}","data":{data}}}"#), version).map_err(|cause| cause.to_string())
    }

    #[test]
    fn an_event_takes_the_steps_after_its_version_even_if_it_would_parse_without() {
        for (data, version) in [(r#"{"kwh":7}"#, 1), (r#"{"volume":7}"#, 2), (r#"{"volume":7000}"#, 3)] {
            assert_eq!(read("Metered", data, version), Ok(Meter::Metered { volume: 7000 }));
        }
    }

    #[test]
    fn each_type_has_its_own_version() {
        let sealed = read("Sealed", r#"{"by":"operator"}"#, 1).unwrap();
        assert_eq!((sealed.version(), Meter::Metered { volume: 0 }.version()), (1, 3));
    }

    #[test]
    fn an_unknown_version_is_refused() {
        for (event_type, version) in [("Metered", 0), ("Metered", 4), ("Sealed", 2), ("Unsealed", 2)] {
            let expected = format!("it has version {version}, which needs a newer release of Dohovir");
            assert_eq!(read(event_type, r#"{"volume":7,"by":"operator"}"#, version), Err(expected));
        }
    }

    #[test]
    fn a_malformed_event_says_what_it_lacks() {
        assert_eq!(read("Metered", "{}", 1), Err("it cannot be brought up from version 1: it has no kwh".into()));
        assert_eq!(read("Metered", "{}", 3), Err("missing field `volume` at line 1 column 27".into()));
    }
}
