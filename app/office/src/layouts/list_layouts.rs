use clap::Args;
use dohovir_domain::Name;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::saved::{self, Flags};
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// List the saved layouts, with their flags
#[derive(Args, Deserialize)]
#[command(after_help = example!("layout list"))]
pub struct ListLayouts {}

impl Operation for ListLayouts {
    const NAME: &str = "layout list";
    const ROUTES: &[Route] = &[Route::get("/layouts", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Vec<SavedLayout>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let layouts = saved::all(&call.inquiry()?.books)?;
        Ok(layouts.into_iter().map(|(name, flags)| SavedLayout { name, flags }).collect())
    }
}

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct SavedLayout {
    pub name: Name,
    /// By the names that `layout save` takes them under.
    pub flags: Flags,
}

impl Answer for Vec<SavedLayout> {
    fn show(&self, page: &mut Page) {
        let rows = self.iter().map(|layout| row![text(&layout.name), saved::typed(&layout.flags)]);
        page.table(["Layout", "Flags"], rows).or_say("No layout is saved.");
    }
}
