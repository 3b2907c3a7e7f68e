use std::path::PathBuf;

use clap::Args;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::archive;
use crate::failure::Failure;
use crate::operation::{Answer, Call, Operation, Page, Route};

/// Write all events to one compressed file
#[derive(Args, Deserialize)]
#[command(after_help = example!("backup books-2024-05-31.jsonl.zst"))]
pub struct BackUp {
    pub file: PathBuf,
}

impl Operation for BackUp {
    const NAME: &str = "backup";
    const ROUTES: &[Route] = &[];
    type Answer = Backup;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (books, mut head, is_dry_run) = (call.inquiry()?.books, String::new(), call.is_dry_run());
        let mut write = |file: &mut dyn std::io::Write| {
            let mut compressed = zstd::Encoder::new(file, 1).map_err(Failure::fault)?;
            compressed.include_checksum(true).map_err(Failure::fault)?;
            head = archive::export(books.link(), books.position(), &mut compressed, &call.progress())?;
            compressed.finish().map(drop).map_err(Failure::fault)
        };
        if is_dry_run { write(&mut std::io::sink()) } else { call.terminal.write_file(&self.file, &mut write) }?;
        Ok(Backup { file: self.file.to_string_lossy().into(), events: books.position(), head, is_dry_run })
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Backup {
    pub file: String,
    pub events: u64,
    pub head: String,
    #[serde(skip)]
    is_dry_run: bool,
}

impl Answer for Backup {
    fn show(&self, page: &mut Page) {
        let Backup { file, events, head, is_dry_run } = self;
        let holds = if *is_dry_run { "would hold" } else { "holds" };
        page.say(format!("{file} {holds} {events} events. The head hash is {head}."));
    }
}
