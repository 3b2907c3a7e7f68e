//! The revisions of the rules. Each is kept for good, so that an invoice can be proved under the one that it states.

use crate::invoice::RULES_REVISION;
use crate::stop::Stop;

/// A calculation that a release changes keeps both ways, and chooses by a match on its drafter's revision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::FromRepr)]
#[repr(u16)]
pub(super) enum Revision {
    First = 1,
    /// Keeps the money right whatever the order of events.
    Second = 2,
}

const _: () = assert!(Revision::CURRENT.number() == RULES_REVISION);

impl Revision {
    pub(super) const CURRENT: Revision = Revision::Second;

    pub(super) fn numbered(number: u16) -> Result<Revision, Stop> {
        let Some(revision) = Revision::from_repr(number) else {
            refuse!(
                "unknown-revision",
                "This release has no revision {number} of the rules; its latest is {RULES_REVISION}.",
                "Цей випуск не має редакції правил {number}; остання його редакція — {RULES_REVISION}."
            );
        };
        Ok(revision)
    }

    pub(super) const fn number(self) -> u16 {
        self as u16
    }
}
