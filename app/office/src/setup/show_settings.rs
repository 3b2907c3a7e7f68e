use clap::Args;
use dohovir_domain::{Facts, Settings, Text};
use serde::Deserialize;

use super::set_settings;
use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// Programs read the saved list, so a further setting joins it only once it is turned on.
const ALWAYS_LISTED: usize = 5;

/// Show them
#[derive(Args, Deserialize)]
#[command(after_help = example!("settings show"))]
pub struct ShowSettings {}

impl Operation for ShowSettings {
    const NAME: &str = "settings show";
    const ROUTES: &[Route] = &[Route::get("/settings", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = Settings;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(call.inquiry()?.books.catalog().settings.clone())
    }
}

impl Answer for Settings {
    fn show(&self, page: &mut Page) {
        let all =
            set_settings::described(self).into_iter().zip(set_settings::described(&Settings::default())).enumerate();
        let (shown, off): (Vec<_>, Vec<_>) =
            all.partition(|(place, (one, usual))| *place < ALWAYS_LISTED || one.typed() != usual.typed());
        let rows = shown.iter().map(|(_, (one, _))| row![&one.label.en, one.words().en]);
        page.facts(rows.chain([row![
            "Penalty and fines suspended",
            self.suspensions.first().map(|_| text(Text::list(&self.suspensions)))
        ]]));
        let flags = Vec::from_iter(off.iter().map(|(_, (one, _))| format!("--{}", one.key.replace('_', "-"))));
        page.lines(flags.first().map(|_| format!("Off until `settings set` turns them on: {}.", Text::list(&flags))));
    }
}
