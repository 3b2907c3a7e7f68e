//! What happened to contracts, in plain words.

use dohovir_domain::{Decision, Text, say};
use dohovir_projections::Told;

/// An answer tells so many events, and counts the rest.
const MOST_TOLD: usize = 200;

/// The first events of an operation, and the count of them all.
#[derive(Default)]
pub(crate) struct Story {
    pub told: Vec<Told>,
    events: usize,
}

impl Story {
    pub fn of(decision: &Decision) -> Story {
        let mut story = Story::default();
        story.add(decision);
        story
    }

    pub fn add(&mut self, decision: &Decision) {
        let room = MOST_TOLD.saturating_sub(self.told.len());
        self.told.extend(decision.events.iter().take(room).map(|event| Told::of(&decision.contract, event)));
        self.events += decision.events.len();
    }

    /// For an operation on one contract.
    pub fn lines(&self) -> Vec<Text> {
        self.lines_as(|Told { day, text, .. }| say!("{day}  {text}", "{day:#}  {text:#}"))
    }

    pub fn lines_naming_contracts(&self) -> Vec<Text> {
        self.lines_as(|Told { contract, day, text, .. }| {
            say!("{day}  {contract}  {text}", "{day:#}  {contract}  {text:#}")
        })
    }

    fn lines_as(&self, line: impl Fn(&Told) -> Text) -> Vec<Text> {
        let more = self.events - self.told.len();
        let rest = (more > 0).then(|| say!("… and {more} more events.", "… та інші події: {more}."));
        self.told.iter().map(line).chain(rest).collect()
    }
}
