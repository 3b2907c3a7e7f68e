use clap::Args;
use dohovir_domain::{Day, say};
use serde::Deserialize;

use super::settings;
use super::settings::SettingsNow;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// End the suspension that holds on a day; from its first day, this withdraws it whole
#[derive(Args, Deserialize)]
#[command(after_help = example!("settings resume --from 2023-01-01"))]
pub struct ResumeSanctions {
    /// The first day with penalty and fines again
    #[arg(long, value_name = "DATE")]
    pub from: Day,
}

impl Operation for ResumeSanctions {
    const NAME: &str = "settings resume";
    const ROUTES: &[Route] = &[Route::post("/settings/resumption", Access::Operator)];
    type Answer = Receipt<SettingsNow>;

    fn form() -> Option<Form> {
        let form = Form::new("resume", say!("Resume penalty and fines", "Відновити пеню та штрафи"));
        Some(form.label("from", say!("First day with them", "Перший день нарахування")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let from = self.from;
        call.record(|books, day| {
            let outcome = settings::change(books, day, |settings| {
                settings.resume(from);
                Ok(())
            })?;
            let nothing = outcome.said.is_empty().then(|| {
                say!(
                    "No suspension holds on {from}, so there is nothing to resume; nothing is recorded.",
                    "На {from:#} нарахування пені та штрафів не призупинено, тож відновлювати нічого."
                )
            });
            Ok(outcome.saying(nothing))
        })
    }
}
