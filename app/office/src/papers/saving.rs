//! Writing papers among the caller's files.

use std::path::{Path, PathBuf};

use clap::Args;
use dohovir_papers::Document;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::operation::{Answer, Call, Page};

#[derive(Args, Deserialize)]
pub struct Target {
    /// The file to write, or a folder for it [default: its own name, in the current folder]
    #[arg(value_name = "PATH")]
    path: Option<PathBuf>,
}

impl Target {
    /// A path is the file's own if it ends as the document's name does, and a folder otherwise.
    pub(super) fn save(&self, call: &Call<'_>, document: &Document) -> Result<Saved, Failure> {
        let (name, path) = (Path::new(&document.file_name), self.path.clone().unwrap_or_default());
        let is_file =
            path.extension().zip(name.extension()).is_some_and(|(given, own)| given.eq_ignore_ascii_case(own));
        let mut saved = Saved::none(call);
        saved.add(call, &if is_file { path } else { path.join(name) }, document)?;
        Ok(saved)
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Saved {
    pub files: Vec<String>,
    #[serde(skip)]
    is_dry_run: bool,
}

impl Saved {
    pub(super) fn none(call: &Call<'_>) -> Saved {
        Saved { files: Vec::new(), is_dry_run: call.is_dry_run() }
    }

    pub(super) fn add(&mut self, call: &Call<'_>, path: &Path, document: &Document) -> Result<(), Failure> {
        self.files.push(path.display().to_string());
        if self.is_dry_run { Ok(()) } else { call.terminal.write_document(path, &document.bytes) }
    }

    pub(super) fn wrote(&self) -> &'static str {
        if self.is_dry_run { "Would write" } else { "Wrote" }
    }
}

impl Answer for Saved {
    fn show(&self, page: &mut Page) {
        page.lines(self.files.iter().map(|file| format!("{} {file}.", self.wrote())));
    }
}
