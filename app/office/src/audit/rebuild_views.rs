use clap::Args;
use dohovir_domain::say;
use serde::Deserialize;

use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};
use crate::outcome::{Outcome, Plain, Receipt};

/// Build the views again from the events
#[derive(Args, Deserialize)]
#[command(after_help = example!("audit rebuild"))]
pub struct RebuildViews {}

impl Operation for RebuildViews {
    const NAME: &str = "audit rebuild";
    const ROUTES: &[Route] = &[];
    type Answer = Receipt<Plain>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (occasion, office) = (call.occasion()?, call.office()?);
        if !occasion.dry_run {
            office.lock(&occasion, None)?.rebuild_views()?;
        }
        let events = office.store.read()?.position();
        let said = say!(
            "The views are built again from {events} events.",
            "Подання наново побудовано з подій (кількість — {events})."
        );
        Ok(Receipt::of(Outcome::plain().saying([said]), occasion.dry_run))
    }
}
