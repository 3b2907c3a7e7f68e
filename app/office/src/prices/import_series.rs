use std::collections::BTreeSet;
use std::path::PathBuf;

use clap::Args;
use dohovir_domain::{Day, Facts, Name, SeriesValues, Tally, Text, say};
use dohovir_files::{HourFlags, Input};
use dohovir_store::Books;
use serde::Deserialize;

use super::recording::SeriesTally;
use super::recording::{record, summary};
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Take values from files. Prices are in UAH/MWh
#[derive(Args, Deserialize)]
#[command(after_help = example!("series import dam prices.csv", "series import distribution/north-2 tariff.xlsx"))]
pub struct ImportSeries {
    pub name: Name,
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
    #[command(flatten)]
    #[serde(flatten)]
    pub flags: HourFlags,
}

impl Operation for ImportSeries {
    const NAME: &str = "series import";
    const ROUTES: &[Route] = &[Route::post("/imports/series/{series}", Access::Operator)];
    type Answer = Receipt<SeriesTally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (name, inputs, progress) = (&self.name, call.inputs(&self.files)?, call.progress());
        let (options, mut kind) =
            (call.options(&self.flags)?, call.office()?.store.read()?.catalog().series_kind(name));
        let (mut files, mut done, all) = (Vec::new(), 0, inputs.iter().map(Input::size).sum());
        for input in &inputs {
            let read = dohovir_files::series(input, name, kind, &options, &|bytes| progress(done + bytes, all))?;
            kind = Some(dohovir_files::kind_of_values(&read.value));
            files.push(read);
            done += input.size();
            progress(done, all);
        }
        call.record(|books, day| {
            let (mut tally, mut notes, mut days) = (Tally::default(), Vec::new(), BTreeSet::new());
            let before = books.frozen();
            for (input, read) in inputs.iter().zip(files) {
                notes.extend(read.notes);
                tally += record(books, day, name, &read.value).map_err(|failure| failure.in_file(&input.place()))?;
                if let SeriesValues::Hourly(hours) = read.value {
                    days.extend(hours.into_keys().map(|(day, _)| day));
                }
            }
            Ok(summary(&before, books, day, name, tally)?.noting(notes).noting(gaps(books, name, days)?))
        })
    }
}

/// Names the first hour of those days that is in neither the files nor the store.
fn gaps(books: &Books, name: &Name, days: BTreeSet<Day>) -> Result<Option<Text>, Failure> {
    let mut missing = Vec::new();
    for day in days {
        let Some(held) = books.hourly_series(name, day.month())? else { continue };
        let hours = day.month().hour_range(day.into()).zip(1_usize..);
        missing.extend(hours.filter(|(index, _)| held.value(*index).is_none()).map(|(_, hour)| (day, hour)));
    }
    let count = missing.len();
    Ok(missing.first().map(|(day, hour)| {
        say!(
            "{name} lacks hour {hour} of {day} (hours missing from the imported days: {count})",
            "у ряді {name} бракує години {hour} за {day:#} (усього пропущених годин в імпортованих днях: {count})"
        )
    }))
}

#[cfg(test)]
mod tests {
    use crate::office::Office;
    use crate::testing::Scripted;

    #[test]
    fn an_import_tells_the_bytes_done_of_all_its_files() {
        let terminal = Scripted::with_files(["month,value\n2024-01,4000\n", "month,value\n2024-02,4000\n"]);
        terminal.run(&Office::built_in().unwrap(), "series import dam-average 0 1").unwrap();
        terminal.progress.lock().dedup();
        assert_eq!(*terminal.progress.lock(), [(25, 50), (50, 50)]);
    }
}
