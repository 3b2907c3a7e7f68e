//! What one call gave: the part that programs may rely on, and the whole of it.

use std::sync::LazyLock;

use regex_lite::Regex;
use serde_json::{Value, json};

/// Fields whose words are for people, and may be bettered in any release.
#[rustfmt::skip]
const WORDING: &[&str] = &[
    "said", "text", "what", "reason", "title", "message", "formulas", "totals", "topic", "purpose", "before", "after",
    "notes", "detail", "input", "not_open", "missing", "advances_missing", "distribution_left_out",
];
/// Fields that depend on the clock or on chance.
const FLEETING: &[&str] = &["recorded", "added", "next_try", "head", "hash", "attachments", "password", "token"];
/// Of a longer list only the length and the two ends are recorded.
const LONGEST_LIST: usize = 30;

pub struct Seen {
    pub call: String,
    /// Null if nothing of it is recorded.
    pub lasting: Value,
    /// All of it, but for times, hashes and secrets.
    pub exact: String,
}

impl Seen {
    pub fn new(call: String, lasting: Value, exact: &str) -> Seen {
        const TIME: &str = r"\d\d:\d\d:\d\d(\.\d+)?|\d{4} \d\d:\d\d";
        const SECRET: &str = r"[0-9a-f]{32,}|\b[a-z2-9]{4}(-[a-z2-9]{4}){3}\b";
        static FLEETING_TEXT: LazyLock<Regex> = LazyLock::new(|| Regex::new(&format!("{TIME}|{SECRET}")).unwrap());
        let exact = super::compare::peer().map(|_| FLEETING_TEXT.replace_all(exact, "…").into_owned());
        Seen { call, lasting, exact: exact.unwrap_or_default() }
    }

    pub fn for_a_peer_only(self) -> Seen {
        Seen { lasting: Value::Null, ..self }
    }
}

/// What programs may rely on in one JSON value or in JSON Lines. None if the text is neither.
pub fn lasting_json(text: &str) -> Option<Value> {
    let mut values: Vec<Value> = serde_json::Deserializer::from_str(text).into_iter().collect::<Result<_, _>>().ok()?;
    let value = if values.len() > 1 { values.into() } else { values.pop()? };
    Some(lasting(value))
}

fn lasting(value: Value) -> Value {
    let field = |(name, value): (String, Value)| {
        let kept = if WORDING.contains(&&*name) || FLEETING.contains(&&*name) { shape(value) } else { lasting(value) };
        (name, kept)
    };
    match value {
        Value::Object(fields) => fields.into_iter().map(field).collect(),
        Value::Array(items) if items.len() > LONGEST_LIST => {
            let [first, last] = [&items[0], &items[items.len() - 1]].map(|item| lasting(item.clone()));
            json!({ "length": items.len(), "first": first, "last": last })
        }
        Value::Array(items) => items.into_iter().map(lasting).collect(),
        plain => plain,
    }
}

/// Still tells a text from a list of texts, and either from null.
fn shape(value: Value) -> Value {
    match value {
        Value::String(_) => "…".into(),
        Value::Array(items) if !items.iter().any(Value::is_object) => items.into_iter().take(1).map(shape).collect(),
        other => lasting(other),
    }
}
