use clap::Args;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::archive;
use crate::failure::Failure;
use crate::operation::{Answer, Call, Operation, Page, Route, stream};

/// Write all events to standard output, as JSON Lines
#[derive(Args, Deserialize)]
#[command(after_help = example!("audit export > events.jsonl"))]
pub struct Export {}

impl Operation for Export {
    const NAME: &str = "audit export";
    const ROUTES: &[Route] = &[];
    type Answer = Exported;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let link = call.office()?.store.link();
        // The whole log needs no views, so one that was tampered with can still be taken out and examined.
        let last = if call.looks_at_the_past() { call.inquiry()?.books.position() } else { link.head()?.position };
        stream(call.terminal, |out| archive::export(link, last, out, &call.progress()).map(drop))?;
        Ok(Exported)
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Exported;

impl Answer for Exported {
    const IS_WRITTEN: bool = true;

    fn show(&self, _: &mut Page) {}
}
