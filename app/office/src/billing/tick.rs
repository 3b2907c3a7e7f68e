use clap::Args;
use dohovir_domain::{Blocked, ContractId, Day, Days, refuse, say};
use dohovir_projections::Told;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::run::{Done, Run};
use crate::failure::Failure;
use crate::office::first_answer;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// An answer in words names so many blocked invoices. Its JSON has them all.
const MOST_NAMED: usize = 30;

/// Do what is due on the day: invoices, fines, claims and warnings. It can be repeated
#[derive(Args, Default, Deserialize)]
#[command(after_help = example!("tick", "tick --contract K-17", "tick --from 2024-03-01 --on 2024-03-31", "tick --dry-run --on 2027-02-01"))]
pub struct Tick {
    /// Tick each day from this one on, in order
    #[arg(long, value_name = "DATE")]
    pub from: Option<Day>,
    /// Do it for this contract alone
    #[arg(long, value_name = "ID")]
    pub contract: Option<ContractId>,
}

impl Operation for Tick {
    const NAME: &str = "tick";
    const ROUTES: &[Route] = &[Route::post("/ticks", Access::Operator)];
    type Answer = Receipt<Ticked>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let (occasion, office) = (&call.occasion()?, call.office()?);
        // A look ahead ticks each day up to it, as the scheduler will.
        let days = Days { from: self.from.unwrap_or(occasion.day.min(office.today())), until: occasion.day };
        office.require_come(occasion, days.until)?;
        if days.count() == 0 {
            refuse!(
                "empty-period",
                "--from {from} is after the day of the tick, {until}.",
                "Початок {from:#} пізніший за день розрахунку {until:#}.",
                from = days.from,
                until = days.until
            );
        }
        let run = Run::start(office, occasion)?;
        if let Some(first) = first_answer(run.books(), occasion)? {
            return Ok(first);
        }
        let only = self.contract.as_ref().map(|id| run.books().ordinal(id)).transpose()?;
        let outcome = outcome(days, run.through(days, only, &call.progress())?);
        match occasion.key {
            Some(_) => office.write(occasion, |_| Ok(outcome)),
            None => Ok(Receipt::of(outcome, occasion.dry_run)),
        }
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Ticked {
    pub from: Day,
    pub until: Day,
    pub happened: Vec<Told>,
    /// How many were issued.
    pub invoices: usize,
    /// What still waits after the last day.
    pub blocked: Vec<Blocked>,
}

fn outcome(days: Days, Done { story, events, invoices, billed, blocked, notes }: Done) -> Outcome<Ticked> {
    let mut said = story.lines_naming_contracts();
    said.push(match invoices {
        0 => say!("Tick of {days}: no invoice to issue.", "Розрахунок за {days:#}: нових рахунків немає."),
        _ => say!(
            "Tick of {days}: {invoices} invoice(s), adding {billed} UAH to pay.",
            "Розрахунок за {days:#}: рахунків — {invoices}, до сплати додано {billed:#} грн."
        ),
    });
    said.extend(blocked.iter().take(MOST_NAMED).map(|Blocked { contract, month, invoice, reason, .. }| {
        let month = month.map(|month| say!(", {month}", ", {month:#}")).unwrap_or_default();
        say!(
            "Waiting: {contract}, {invoice}{month}: {reason}.",
            "Очікує: {contract}, {invoice:#}{month:#}: {reason:#}."
        )
    }));
    let more = blocked.len().saturating_sub(MOST_NAMED);
    said.extend(
        (more > 0).then(|| say!("… and {more} more are waiting; --json lists all.", "… та інші, що очікують: {more}.")),
    );
    let ticked = Ticked { from: days.from, until: days.until, happened: story.told, invoices, blocked };
    Outcome::of(ticked).saying(said).noting(notes).counting(events).then_if(invoices > 0, "invoice list")
}

#[cfg(test)]
mod tests {
    use crate::office::Office;
    use crate::testing::Scripted;

    #[test]
    fn half_past_midnight_in_kyiv_is_kyivs_new_day() {
        let clock = || "2024-06-30T21:30:00Z".parse().unwrap();
        let office = Office { clock: std::sync::Arc::new(clock), ..Office::built_in().unwrap() };
        let tick = |day: &str| Scripted::with_files([]).run(&office, &format!("tick --on {day}"));
        assert_eq!(office.today().to_string(), "2024-07-01");
        assert!(tick("2024-07-01").is_ok());
        assert_eq!(tick("2024-07-02").unwrap_err().code(), "future-date");
    }
}
