use std::path::PathBuf;

use clap::Args;
use serde::Deserialize;

use super::archive::Replayed;
use super::replay::Replay;
use crate::failure::Failure;
use crate::operation::{Call, Operation, Route};
use crate::outcome::Receipt;

/// Build a store from a backup, in an empty place
#[derive(Args, Deserialize)]
#[command(after_help = example!("restore books-2024-05-31.jsonl.zst --data restored"))]
pub struct Restore {
    pub file: PathBuf,
}

impl Operation for Restore {
    const NAME: &str = "restore";
    const ROUTES: &[Route] = &[];
    type Answer = Receipt<Replayed>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Replay { file: self.file.clone() }.run(call)
    }
}
