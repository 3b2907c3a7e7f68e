//! What a back end says when it cannot do as asked.

use std::fmt::{self, Display};

use super::FORMAT;

/// A failure of the store or of the system under it, with the remedy.
#[derive(Clone, Debug)]
pub struct Fault {
    message: String,
    views_lost: bool,
}

impl Fault {
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), views_lost: false }
    }

    /// Whether the cure is to clear the views, rebuild them from the events and try again. Nothing was recorded.
    pub fn views_lost(&self) -> bool {
        self.views_lost
    }

    pub(super) fn lost_views() -> Self {
        let message =
            "the store was repaired, and its views have to be rebuilt. No event is lost; run the command again";
        Self { message: message.into(), views_lost: true }
    }

    pub(super) fn no_event(position: u64) -> Self {
        Self::new(format!("the store has no event {position}. Run `dohovir audit verify`"))
    }

    pub(super) fn newer_format(store: impl Display, format: impl Display) -> Self {
        Self::new(format!(
            "the store at {store} has format {format}, and this release of Dohovir reads formats up to {FORMAT}. \
             Nothing was changed; open it with a newer release"
        ))
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Fault {}
