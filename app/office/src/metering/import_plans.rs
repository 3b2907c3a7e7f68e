use clap::Args;
use dohovir_domain::{Action, Day, Facts, HourlyEnergy, SiteEvent, say};
use dohovir_files::{HourFlags, HourlyBlock, Read, SiteFlags, Wanted};
use dohovir_store::{Books, Ordinal};
use serde::Deserialize;

use super::files::{DeclaredTally, VolumeFiles};
use super::files::{summary, telling};
use super::holders::holders_of;
use super::merge;
use super::merge::{Merged, Taken};
use crate::deciding::many::Task;
use crate::deciding::many::decide_all;
use crate::effects::Effects;
use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Take plans from files with the columns site,date,hour,kwh. A correction needs only the days that change
#[derive(Args, Deserialize)]
#[command(after_help = example!("plan import plan.csv"))]
pub struct ImportPlans {
    #[command(flatten)]
    #[serde(flatten)]
    pub files: VolumeFiles<SiteFlags<HourFlags>>,
}

impl Operation for ImportPlans {
    const NAME: &str = "plan import";
    const ROUTES: &[Route] = &[
        Route::post("/imports/plans", Access::Operator),
        Route::post("/contracts/{contract}/plans", Access::Parties).consumer_gives(&[
            "unit",
            "date_order",
            "decimal",
            "hour_label",
            "round",
            "encoding",
            "sheet",
            "month",
            "date",
            "year",
            "site",
            "time_zone",
            "column",
            "ignore",
        ]),
    ];
    type Answer = Receipt<DeclaredTally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let Read { value: mut volumes, mut notes } = self.files.read(call, Wanted::Planned)?;
        if let Some(row) = volumes.monthly.first() {
            let cause = say!(
                "a plan goes by the hour: site,date,hour,kwh. For a month's figure, use `volume import`",
                "план має бути погодинним: site,date,hour,kwh. Місячні обсяги завантажує «volume import»"
            );
            return Err(row.place.clone().error(cause).into());
        }
        call.record(|books, day| {
            let start = books.position();
            let (skipped, only) = (self.files.keep_known(books, &mut volumes)?, self.files.only(books)?);
            let merge = |books: &Books, block: &mut HourlyBlock| merge_plan(books, day, only, block);
            let taken = Taken::hours(books, day, volumes.hourly, &call.progress(), merge)?;
            notes.extend(taken.gaps());
            let (story, _) = decide_all(books, taken.tasks, &call.progress())?;
            let effects = Effects::of(books, day, start, taken.changes)?;
            Ok(telling(
                summary(say!("Site-months of plans", "Плани (об’єкт за місяць)"), taken.tally, effects, skipped, notes),
                story,
            ))
        })
    }
}

fn merge_plan(books: &Books, day: Day, only: Option<Ordinal>, block: &mut HourlyBlock) -> Result<Merged, Failure> {
    let (site, month) = (block.site, block.month);
    let holders = holders_of(books, only, site, month).map_err(|failure| failure.in_file(&block.place))?;
    let earlier = books.plan(site, month)?;
    merge::fill(books, block, earlier.as_ref());
    let (plan, place) = (block.hours.clone(), &block.place);
    let total = |plan: &HourlyEnergy| plan.total(0..month.hours());
    let totals = (earlier.as_ref().map(total), total(&plan));
    if earlier.as_ref() == Some(&plan) {
        return Merged::new(books, site, totals, None);
    }
    let first_changed = earlier
        .as_ref()
        .and_then(|earlier| month.each_hour().nth(plan.first_change_from(earlier)?))
        .map(|(day, _)| day);
    let all_hours = 0..plan.wh().len();
    let whole_month = plan.missing(all_hours.clone()).is_empty();
    let tasks = holders.into_iter().filter_map(|holder| {
        let hours = holder.days.map_or(all_hours.clone(), |days| month.hour_range(days));
        let touched = earlier.as_ref().map_or(plan.missing(hours.clone()).len() < hours.len(), |earlier| {
            earlier.wh().get(hours.clone()) != plan.wh().get(hours.clone())
        });
        let action = Action::Plan { month, site, kwh: plan.total(hours), whole_month, first_changed };
        touched.then(|| Task { contract: holder.contract, day, action, place: Some(place.clone()) })
    });
    let tasks = tasks.collect();
    Ok(Merged { tasks, ..Merged::new(books, site, totals, Some(SiteEvent::PlanRecorded { month, plan }))? })
}
