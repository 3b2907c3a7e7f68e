use schemars::JsonSchema;
use serde::Serialize;

use crate::operation::{Answer, Call, Page};
use crate::outcome::Details;

/// The answer to a change of users or tokens.
#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct AccessChanged<T> {
    pub details: T,
    #[serde(skip)]
    words: String,
}

impl<T> AccessChanged<T> {
    pub(super) fn new(call: &Call<'_>, details: T, words: String) -> AccessChanged<T> {
        let words = if call.is_dry_run() { "Dry run: that is allowed, and nothing is changed.".into() } else { words };
        AccessChanged { details, words }
    }
}

impl<T: Details> Answer for AccessChanged<T> {
    fn show(&self, page: &mut Page) {
        page.say(&self.words);
    }
}
