//! What a back end says when it cannot do as asked.

use std::fmt::{self, Display};

use super::FORMAT;

/// A failure of the store or of the system under it, with the remedy.
#[derive(Clone, Debug)]
pub struct Fault {
    message: String,
    cure: Option<Cure>,
}

/// What the caller can do about a fault by itself.
#[derive(Clone, Copy, PartialEq, Debug)]
enum Cure {
    RebuildViews,
    DecideAgain,
}

impl Fault {
    pub fn new(message: impl Display) -> Self {
        Self { message: message.to_string(), cure: None }
    }

    /// Whether the cure is to clear the views, rebuild them from the events and try again. Nothing was recorded.
    pub fn views_lost(&self) -> bool {
        self.cure == Some(Cure::RebuildViews)
    }

    /// Whether the write lock was lost for a while and another process wrote. No event was recorded; the cure is to
    /// drop the writer, take a new one and decide again.
    pub fn was_overtaken(&self) -> bool {
        self.cure == Some(Cure::DecideAgain)
    }

    pub(super) fn overtaken() -> Self {
        let message = "the connection to the database broke, and the store changed meanwhile. No event was recorded; \
                       run the command again";
        Self { message: message.into(), cure: Some(Cure::DecideAgain) }
    }

    pub(super) fn in_doubt(cause: Self) -> Self {
        Self::new(format!("the command may or may not be recorded, so look before you repeat it: {cause}"))
    }

    pub(super) fn lost_views() -> Self {
        let message =
            "the store was repaired, and its views have to be rebuilt. No event is lost; run the command again";
        Self { message: message.into(), cure: Some(Cure::RebuildViews) }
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
