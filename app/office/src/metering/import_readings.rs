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
use crate::failure::Failure;
use crate::office::{Occasion, Office};
use crate::operation::{Access, Call, Operation, Route};
use crate::outcome::Receipt;

/// Take hourly or monthly readings from files. A later reading replaces an earlier one
#[derive(Args, Deserialize)]
#[command(after_help = example!("meter import readings.csv", "meter import 30817-0301.txt 30817-0302.txt --year 2024 --skip-unknown"))]
pub struct ImportReadings {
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
            let (skipped, only) = (self.files.keep_known(books, &mut volumes)?, self.files.only(books)?);
            let merge = |books: &Books, block: &mut HourlyBlock| merge_hours(office, books, occasion, block);
            let mut taken = Taken::hours(books, occasion.day, volumes.hourly, progress, merge)?;
            // One by one: two rows may be for one site and month.
            for (row, done) in volumes.monthly.iter().zip(0..) {
                office.require_come(occasion, row.month.first_day()).map_err(|failure| failure.at(&row.place))?;
                let merged = merge_figure(books, only, row)?;
                taken.append(books, occasion.day, vec![merged])?;
                progress(done, volumes.monthly.len() as u64);
            }
            notes.extend(taken.gaps());
            Ok(summary(say!("Site-months of readings", "Покази (об’єкт за місяць)"), taken.tally, skipped, notes)
                .then("tick"))
        })
    }
}

fn merge_hours(
    office: &Office,
    books: &Books,
    occasion: &Occasion,
    block: &mut HourlyBlock,
) -> Result<Merged, Failure> {
    let HourlyBlock { site, month, ref hours, ref place, .. } = *block;
    let to_come = month.hour_range(Days { from: office.today() + 1, until: Day::LAST });
    if let Some((day, _)) =
        to_come.into_iter().find(|hour| hours.get(*hour).is_some()).and_then(|hour| month.each_hour().nth(hour))
    {
        office.require_come(occasion, day).map_err(|failure| failure.at(place))?;
    }
    let earlier = books.readings(site, month)?;
    merge::fill(books, block, if let Some(Readings::Hourly(hours)) = &earlier { Some(hours) } else { None });
    merged(books, site, month, earlier, Readings::Hourly(block.hours.clone()))
}

fn merge_figure(books: &Books, only: Option<Ordinal>, row: &MonthlyVolume) -> Result<Merged, Failure> {
    let (site, month) = (row.site, row.month);
    let holder = holder_of(books, only, row)?;
    if holder.group == Group::A {
        let cause = say!(
            "the site {site} is in group A, so it needs readings by the hour: site,date,hour,kwh",
            "об’єкт {site} належить до групи А, тож потребує погодинних показів: site,date,hour,kwh"
        );
        return Err(row.place.clone().error(cause).into());
    }
    let id = books.views().contracts.look(&holder.contract, |contract| contract.id.clone())?.unwrap_or_default();
    let earlier = books.readings(site, month)?;
    let mut figures = if let Some(Readings::Monthly(figures)) = &earlier { figures.clone() } else { Vec::new() };
    match figures.iter_mut().find(|(other, _)| *other == id) {
        Some((_, kwh)) => *kwh = row.volume,
        None => figures.push((id, row.volume)),
    }
    merged(books, site, month, earlier, Readings::Monthly(figures))
}

fn merged(books: &Books, site: Eic, month: Month, earlier: Option<Readings>, now: Readings) -> Result<Merged, Failure> {
    let event = (earlier.as_ref() != Some(&now)).then_some(SiteEvent::ReadingsRecorded { month, readings: now });
    Merged::new(books, site, earlier.is_some(), event)
}
