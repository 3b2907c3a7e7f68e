use clap::Args;
use dohovir_domain::{Day, say};
use serde::Deserialize;

use super::settings;
use super::settings::SettingsNow;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// Charge no penalty and no fines for a period. Interest and inflation run on
#[derive(Args, Deserialize)]
#[command(after_help = example!("settings suspend --from 2022-02-24 --until 2022-12-31"))]
pub struct SuspendSanctions {
    #[arg(long, value_name = "DATE")]
    pub from: Day,
    /// The last day [default: until `settings resume`]
    #[arg(long, value_name = "DATE")]
    pub until: Option<Day>,
}

impl Operation for SuspendSanctions {
    const NAME: &str = "settings suspend";
    const ROUTES: &[Route] = &[Route::post("/settings/suspension", Access::Operator)];
    type Answer = Receipt<SettingsNow>;

    fn form() -> Option<Form> {
        let form = Form::new("suspend", say!("Suspend penalty and fines", "Призупинити пеню та штрафи"))
            .label("from", say!("First day", "Перший день"))
            .label("until", say!("Last day", "Останній день"))
            .hint("until", say!("If empty, until they are resumed", "Якщо не вказано — до відновлення"));
        Some(form)
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        call.record(|books, day| settings::change(books, day, |settings| settings.suspend(self.from, self.until)))
    }
}
