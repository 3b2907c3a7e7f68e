use std::collections::BTreeMap;
use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{Tally, Text, say};
use dohovir_files::{FigureFlags, PaymentRow};
use dohovir_projections::Told;
use dohovir_store::Books;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::importing::Import;
use crate::deciding::many::decide_all;
use crate::failure::Failure;
use crate::office::Progress;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// Take payments from bank statements or a plain table. Overlapping files add nothing twice
#[derive(Args, Deserialize)]
#[command(after_help = example!("payment import statement.csv"))]
pub struct ImportPayments {
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    #[serde(flatten)]
    pub flags: FigureFlags,
}

impl Operation for ImportPayments {
    const NAME: &str = "payment import";
    const ROUTES: &[Route] = &[Route::post("/imports/payments", Access::Operator)];
    type Answer = Receipt<PaymentsTally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (inputs, options, progress) = (call.inputs(&self.files)?, call.options(&self.flags)?, &call.progress());
        let (occasion, office) = (&call.occasion()?, call.office()?);
        let read = inputs.iter().map(|input| dohovir_files::payments(input, &options));
        let mut files = read.collect::<Result<Vec<_>, _>>()?;
        // Plain tables go first, so that the statements are held against them.
        files.sort_by_key(|file| matches!(file.value.first(), Some(PaymentRow::Bank(_))));
        office.write(occasion, |books| {
            let (mut import, mut notes) = (Import::default(), Vec::new());
            for file in files {
                notes.extend(file.notes);
                let fresh = import.sift(books, file.value, &|day| office.require_come(occasion, day), progress)?;
                import.take(books, fresh)?;
            }
            Ok(record(import, books, progress)?.noting(notes))
        })
    }
}

#[derive(Serialize, JsonSchema)]
pub struct PaymentsTally {
    #[serde(flatten)]
    pub tally: Tally,
    /// How many are held for an operator.
    pub unmatched: usize,
    /// The rows that are no payments to the supplier, by the reason.
    pub passed_over: BTreeMap<Text, usize>,
    pub happened: Vec<Told>,
}

fn record(import: Import, books: &mut Books, progress: Progress<'_>) -> Result<Outcome<PaymentsTally>, Failure> {
    let Import { tasks, placed, held, known, passed_over, .. } = import;
    let mut tasks = Vec::from_iter(tasks.into_values().flatten());
    tasks.sort_by_key(|task| task.day);
    let passed = passed_over.values().sum::<usize>();
    let mut said = vec![say!(
        "Payments: {placed} new, {held} held as unmatched, {known} there already, {passed} row(s) passed over.",
        "Платежі: нових — {placed}, нерозпізнаних — {held}, уже внесених — {known}, пропущених рядків — {passed}."
    )];
    for (why, rows) in &passed_over {
        said.push(say!("Passed over, {why}: {rows}.", "Пропущено, {why:#}: {rows}."));
    }
    let (story, _) = decide_all(books, tasks, progress)?;
    said.extend(story.lines_naming_contracts());
    let tally = Tally { new: placed, changed: 0, unchanged: known };
    let details = PaymentsTally { tally, unmatched: held, passed_over, happened: story.told };
    Ok(Outcome::of(details).saying(said).then_if(held > 0, "payment unmatched"))
}
