use std::collections::{BTreeMap, HashMap, HashSet};
use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{Day, Facts, Tally, Text, say};
use dohovir_files::{FigureFlags, FileFlags, PaymentRow, Place};
use dohovir_projections::Told;
use dohovir_store::{BankPayment, Books, Event, OfficeEvent, Ordinal};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::incoming::Incoming;
use super::twins::{PaymentKey, Twins};
use super::{incoming, matching, twins};
use crate::deciding::many::Task;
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
        let (inputs, options, progress) = (call.inputs(&self.files)?, self.flags.options(), &call.progress());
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
            Ok(import.record(books, progress)?.noting(notes))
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

#[derive(Default)]
struct Import {
    tasks: Vec<Task>,
    held: usize,
    known: usize,
    passed_over: BTreeMap<Text, usize>,
    twins: Twins,
}

/// A payment that no earlier file has given.
struct Fresh {
    fingerprint: String,
    payment: BankPayment,
    /// Its contract, or why that is not certain.
    placed: Result<Ordinal, Text>,
    in_statement: bool,
    place: Place,
}

impl Import {
    /// Leaves out what is no payment to the supplier, and what the store has already.
    fn sift(
        &mut self,
        books: &Books,
        rows: Vec<PaymentRow>,
        require_come: &dyn Fn(Day) -> Result<(), Failure>,
        progress: Progress<'_>,
    ) -> Result<Vec<Fresh>, Failure> {
        // What the store had before this file. Each of those stands for one row of it, so real twins are both kept.
        let mut unclaimed: HashMap<String, Vec<Option<String>>> = HashMap::new();
        let (mut fresh, mut identified, all) = (Vec::new(), HashSet::new(), rows.len() as u64);
        for (row, done) in rows.into_iter().zip(0..) {
            progress(done, all);
            let place = row.place().clone();
            let Incoming { fingerprint, mut payment, contract } = match row {
                PaymentRow::Plain(row) => {
                    incoming::of_plain_row(books, row).map_err(|failure| failure.in_file(&place))?
                }
                PaymentRow::Bank(row) => match incoming::of_bank_row(books, row) {
                    Ok(incoming) => incoming,
                    Err(why) => {
                        *self.passed_over.entry(why).or_default() += 1;
                        continue;
                    }
                },
            };
            require_come(payment.date).map_err(|failure| failure.at(&place))?;
            // Statements that were pasted into one file repeat a row with the bank's own id.
            if payment.operation.clone().is_some_and(|id| !identified.insert((fingerprint.clone(), id))) {
                self.known += 1;
                continue;
            }
            let before = books.views().imported.get(&fingerprint)?.unwrap_or_default();
            let before = unclaimed.entry(fingerprint.clone()).or_insert(before);
            let same_id = before.iter().position(|operation| *operation == payment.operation);
            if let Some(at) = same_id
                .or_else(|| before.iter().position(|operation| operation.is_none() || payment.operation.is_none()))
            {
                before.swap_remove(at);
                self.known += 1;
                continue;
            }

            let placed = contract.map_or_else(|| matching::place(books, &mut payment), |contract| Ok(Ok(contract)))?;
            fresh.push(Fresh { fingerprint, payment, placed, in_statement: contract.is_none(), place });
        }
        Ok(fresh)
    }

    fn take(&mut self, books: &mut Books, rows: Vec<Fresh>) -> Result<(), Failure> {
        let key = |row: &Fresh| Some(PaymentKey::of(*row.placed.as_ref().ok()?, &row.payment));
        self.twins.look_up(books, rows.iter().filter_map(key))?;
        for Fresh { fingerprint, payment, mut placed, in_statement, place } in rows {
            let mut taken_for = None;
            match placed {
                Ok(contract) if in_statement => {
                    let id = books.views().directory.look(&contract, |row| row.id.clone())?.unwrap_or_default();
                    if self.twins.claim(PaymentKey::of(contract, &payment)) {
                        placed = Err(twins::reason(books.position() + 1, &id));
                    }
                    taken_for = Some(id);
                }
                Ok(contract) => {
                    self.twins.enter(PaymentKey::of(contract, &payment)).into_iter().for_each(|note| books.tell(note));
                }
                Err(_) => {}
            }
            let (day, held) = (payment.date, placed.as_ref().err().map(|why| [why.en.clone(), why.uk.clone()]));
            match placed {
                Ok(contract) => {
                    self.tasks.push(Task { contract, day, action: incoming::action(&payment), place: Some(place) })
                }
                Err(_) => self.held += 1,
            }
            books.append(day, Event::Office(OfficeEvent::PaymentImported { fingerprint, payment, held, taken_for }))?;
        }
        Ok(())
    }

    fn record(self, books: &mut Books, progress: Progress<'_>) -> Result<Outcome<PaymentsTally>, Failure> {
        let Import { mut tasks, held, known, passed_over, .. } = self;
        tasks.sort_by_key(|task| task.day);
        let (placed, passed) = (tasks.len(), passed_over.values().sum::<usize>());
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
}
