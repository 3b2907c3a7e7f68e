use clap::Args;
use dohovir_domain::{Day, Days, Eic, Facts, Group, Month, Readings, SiteEvent, say};
use dohovir_files::{HourFlags, HourlyBlock, MonthlyVolume, Read, SiteFlags, Wanted};
use dohovir_store::{Books, Ordinal};
use serde::Deserialize;

use super::files::summary;
use super::files::{SitesTally, VolumeFiles};
use super::holders::holder_of;
use super::merge;
use super::merge::{Merged, Taken};
use crate::effects::Effects;
use crate::failure::Failure;
use crate::office::{Occasion, Office};
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Take hourly or monthly readings from files. A later reading replaces an earlier one
#[derive(Args, Deserialize)]
#[command(after_help = example!("meter import readings.csv", "meter import 30817-0301.txt 30817-0302.txt --year 2024 --skip-unknown"))]
pub struct ImportReadings {
    /// These only stand in for missing readings, also of this month's days to come, until real ones replace them
    #[arg(long)]
    pub estimated: bool,
    #[command(flatten)]
    #[serde(flatten)]
    pub files: VolumeFiles<SiteFlags<HourFlags>>,
}

impl Operation for ImportReadings {
    const NAME: &str = "meter import";
    const ROUTES: &[Route] = &[Route::post("/imports/readings", Access::Operator)];
    type Answer = Receipt<SitesTally>;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let Read { value: mut volumes, mut notes } = self.files.read(call, Wanted::Metered)?;
        let (occasion, office, progress) = (&call.occasion()?, call.office()?, &call.progress());
        office.write(occasion, |books| {
            let start = books.position();
            let (skipped, only) = (self.files.keep_known(books, &mut volumes)?, self.files.only(books)?);
            let merge = |books: &Books, block: &mut HourlyBlock| self.merge_hours(office, books, occasion, block);
            let mut taken = Taken::hours(books, occasion.day, volumes.hourly, progress, merge)?;
            // One by one: two rows may be for one site and month.
            for (row, done) in volumes.monthly.iter().zip(0..) {
                office.require_come(occasion, row.month.first_day()).map_err(|failure| failure.at(&row.place))?;
                let merged = self.merged(books, (row.site, row.month), books.readings_event(row.site, row.month)?, figure(books, only, row)?)?;
                if merged.event.is_some() && !self.estimated && occasion.day <= row.month.last_day() {
                    books.tell(say!(
                        "{month} has not ended, and yet a reading for the whole of it is taken. If it is a guess, import it with --estimated, so that `deadlines` recalls it.",
                        "Місяць «{month:#}» ще не закінчився, а покази внесено за весь місяць. Якщо це прогноз, завантажуйте їх як розрахункові.",
                        month = row.month
                    ));
                }
                taken.append(books, occasion.day, vec![merged])?;
                progress(done, volumes.monthly.len() as u64);
            }
            notes.extend(taken.gaps());
            let effects = Effects::of(books, occasion.day, start, taken.changes)?;
            Ok(summary(say!("Site-months of readings", "Покази (об’єкт за місяць)"), taken.tally, effects, skipped, notes).then("tick"))
        })
    }
}

impl ImportReadings {
    fn merge_hours(
        &self,
        office: &Office,
        books: &Books,
        occasion: &Occasion,
        block: &mut HourlyBlock,
    ) -> Result<Merged, Failure> {
        let HourlyBlock { site, month, ref hours, ref place, .. } = *block;
        let last_allowed = if self.estimated { office.today().month().last_day() } else { office.today() };
        let mut to_come = month.hour_range(Days { from: last_allowed + 1, until: Day::LAST });
        if let Some((day, _)) =
            to_come.find(|hour| hours.get(*hour).is_some()).and_then(|hour| month.each_hour().nth(hour))
        {
            office.require_come(occasion, day).map_err(|failure| failure.at(place))?;
        }
        let (given, earlier) = (Readings::Hourly(hours.clone()), books.readings_event(site, month)?);
        merge::fill(
            books,
            block,
            if let (Some(Readings::Hourly(hours)), _) = held(earlier.as_ref()) { Some(hours) } else { None },
        );
        self.merged(books, (site, month), earlier, given)
    }

    /// A real reading replaces any other. An estimate replaces only an estimate.
    fn merged(
        &self,
        books: &Books,
        (site, month): (Eic, Month),
        earlier: Option<SiteEvent>,
        given: Readings,
    ) -> Result<Merged, Failure> {
        let (all, real) = held(earlier.as_ref());
        let (readings, real) = match self.estimated {
            true => (
                real.cloned()
                    .into_iter()
                    .fold(given.over(all), |with_estimates, real| real.over(Some(&with_estimates))),
                real.cloned(),
            ),
            false if all == real => (given.over(all), None),
            false => (given.clone().over(all), Some(given.over(real))),
        };
        let is_all_real = real.as_ref().map_or(!self.estimated, |real| *real == readings);
        let totals = (all.map(Readings::total), readings.total());
        let now = if is_all_real {
            SiteEvent::ReadingsRecorded { month, readings }
        } else {
            SiteEvent::ReadingsEstimated { month, readings, real }
        };
        Merged::new(books, site, totals, (earlier.as_ref() != Some(&now)).then_some(now))
    }
}

/// A site's readings, and those of them that are real.
fn held(event: Option<&SiteEvent>) -> (Option<&Readings>, Option<&Readings>) {
    match event {
        Some(SiteEvent::ReadingsRecorded { readings, .. }) => (Some(readings), Some(readings)),
        Some(SiteEvent::ReadingsEstimated { readings, real, .. }) => (Some(readings), real.as_ref()),
        _ => (None, None),
    }
}

fn figure(books: &Books, only: Option<Ordinal>, row: &MonthlyVolume) -> Result<Readings, Failure> {
    let site = row.site;
    let holder = holder_of(books, only, row)?;
    if holder.group == Group::A {
        let cause = say!(
            "the site {site} is in group A, so it needs readings by the hour: site,date,hour,kwh",
            "об’єкт {site} належить до групи А, тож потребує погодинних показів: site,date,hour,kwh"
        );
        return Err(row.place.clone().error(cause).into());
    }
    let id = books.views().contracts.look(&holder.contract, |contract| contract.id.clone())?.unwrap_or_default();
    Ok(Readings::Monthly(vec![(id, row.volume)]))
}
