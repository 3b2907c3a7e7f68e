//! Values that are a meter's running total. Hourly ones show it: they only go up, by small steps from a large figure.

use std::collections::BTreeMap;

use dohovir_domain::{Day, Eic, say};
use rust_decimal::Decimal;

use crate::FileError;
use crate::table::{Table, objection};
use crate::vocabulary::columns::VOLUME;
use crate::vocabulary::senses::Sense;
use crate::wording::Wording;

/// What `--ignore` takes to say that such values are volumes.
const WORD: &str = "register";

/// The least that shows a register.
struct Signs {
    rises: usize,
    kwh: u32,
    /// How many of its largest steps the lowest value holds.
    steps: u32,
}

const BY_VALUES_ALONE: Signs = Signs { rises: 11, kwh: 20_000, steps: 50 };
/// Under words such as `Покази лічильника`, which may as well head volumes.
const WITH_WORDS: Signs = Signs { rises: 3, kwh: 100, steps: 10 };

struct Run {
    last: ((Day, usize), Decimal),
    lowest: Decimal,
    largest_step: Decimal,
    rises: usize,
    has_fallen: bool,
}

#[derive(Default)]
pub struct Registers(BTreeMap<Eic, Run>);

impl Registers {
    pub fn see(&mut self, site: Eic, when: (Day, usize), kwh: Decimal) {
        let start = || Run { last: (when, kwh), lowest: kwh, largest_step: Decimal::ZERO, rises: 0, has_fallen: false };
        let run = self.0.entry(site).or_insert_with(start);
        if run.has_fallen {
            return;
        }
        let (before, earlier) = std::mem::replace(&mut run.last, (when, kwh));
        let step = if when < before { earlier.saturating_sub(kwh) } else { kwh.saturating_sub(earlier) };
        run.has_fallen = step < Decimal::ZERO;
        run.rises += usize::from(step > Decimal::ZERO);
        (run.lowest, run.largest_step) = (run.lowest.min(kwh), run.largest_step.max(step));
    }

    pub fn check(&self, table: &Table) -> Result<(), FileError> {
        if table.options.heeded(WORD) != WORD {
            return Ok(());
        }
        let least = if indications(table).next().is_some() { WITH_WORDS } else { BY_VALUES_ALONE };
        let is_register = |run: &Run| {
            !run.has_fallen
                && run.rises >= least.rises
                && run.lowest >= Decimal::from(least.kwh).max(run.largest_step.saturating_mul(least.steps.into()))
        };
        self.0.iter().find(|(_, run)| is_register(run)).map_or(Ok(()), |(site, run)| {
            Err(table.input.place().error(say!(
                "the values of {site} only rise, by small steps from {from} kWh, as a meter's register does, and the table needs each hour's own volume. If they are volumes all the same, add --ignore {word}",
                "значення для {site} лише зростають, малими кроками від {from} кВт·год, як покази лічильника, а потрібен обсяг за кожну годину окремо. Якщо це все ж обсяги, додайте --ignore {word}",
                from = run.lowest.normalize(),
                word = WORD
            )))
        })
    }
}

/// A month's one value shows nothing, so under `Покази лічильника` its own header must call it a volume.
pub fn check_monthly(table: &Table, columns: &[usize]) -> Result<(), FileError> {
    let is_volume = |column: &usize| {
        let says_so = || Wording::of_heading(&table.header.title(*column)).has_any(Sense::Indication.answers());
        table.header.named.contains(column) || says_so()
    };
    // In English, `readings` is the usual word for volumes.
    match indications(table).find(|words| !words.is_ascii()).filter(|_| !columns.iter().any(is_volume)) {
        Some(words) => Err(table.input.place().error(objection(Sense::Indication, &words, &VOLUME))),
        None => Ok(()),
    }
}

/// The words with which the titles and the sheet's name speak of what a meter shows.
fn indications<'a>(table: &'a Table<'a>) -> impl Iterator<Item = String> + 'a {
    table.header.above.iter().map(String::as_str).chain(table.sheet()).filter_map(|text| {
        let wording = Wording::of_heading(&table.options.heeded(text));
        wording.states(&[Sense::Indication]).map(|(_, words)| words.to_owned())
    })
}
