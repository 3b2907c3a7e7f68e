use std::path::PathBuf;

use clap::Args;
use serde::Deserialize;

use super::archive;
use super::archive::Replayed;
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};
use crate::outcome::Receipt;

/// Build an identical store from an export, in an empty place
#[derive(Args, Deserialize)]
#[command(after_help = example!("audit replay events.jsonl --data copy"))]
pub struct Replay {
    pub file: PathBuf,
}

impl Operation for Replay {
    const NAME: &str = "audit replay";
    const ROUTES: &[Route] = &[];
    type Answer = Receipt<Replayed>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let input = call.input(&self.file)?;
        let occasion = call.occasion()?;
        archive::replay(call.new_office()?, &occasion, &input, &call.progress())
    }
}
