//! Meter readings come in. A later reading replaces an earlier one, hour by hour.

use dohovir_domain::{Day, Days, Eic, Facts, Group, Month, Readings, SiteEvent, Text, say};
use dohovir_files::{HourlyBlock, MonthlyVolume, Read};
use dohovir_store::Books;

use super::merge::{self, Merged, Taken};
use super::sites::skipped_note;
use super::{Office, Outcome, Request, VolumeFiles};
use crate::failure::Failure;

impl Office {
    pub fn import_readings(&self, request: &Request, files: &VolumeFiles<'_>) -> Result<Outcome, Failure> {
        let Read { value: mut volumes, mut notes } = self.read_volumes(files)?;
        if let Some(planned) = volumes.planned.take() {
            let doubt = planned.place.error(say!(
                "the file speaks of planned or declared volumes, and `meter import` takes readings; for those use `plan import` or `volume import`",
                "у файлі йдеться про планові чи заявлені обсяги, а завантажуються покази; для таких обсягів є «plan import» і «volume import»"
            ));
            if planned.in_header {
                return Err(doubt.into());
            }
            notes.push(Text::of(doubt));
        }
        self.write(request, |books| {
            let skipped = files.keep_known(books, &mut volumes)?;
            let merge = |books: &Books, block: &mut HourlyBlock| self.merge_hours(books, request, block);
            let mut taken = Taken::hours(books, request.day, volumes.hourly, files.progress, merge)?;
            // One by one: two rows may be for one site and month.
            for (row, done) in volumes.monthly.iter().zip(0..) {
                let merged = self.merge_figure(books, request, files, row)?;
                taken.append(books, request.day, vec![merged])?;
                (files.progress)(done, volumes.monthly.len() as u64);
            }
            let outcome = Outcome::of_import(say!("Site-months of readings", "Покази (об’єкт за місяць)"), taken.tally);
            let outcome = outcome.with("skipped", skipped).noting(notes).noting(taken.gaps());
            Ok(outcome.noting(skipped_note(skipped)).then("tick"))
        })
    }

    fn merge_hours(&self, books: &Books, request: &Request, block: &mut HourlyBlock) -> Result<Merged, Failure> {
        let HourlyBlock { site, month, ref hours, ref place, .. } = *block;
        let to_come = month.hour_range(Days { from: self.today() + 1, until: Day::LAST });
        if let Some((day, _)) =
            to_come.into_iter().find(|hour| hours.get(*hour).is_some()).and_then(|hour| month.each_hour().nth(hour))
        {
            self.require_come(request, day).map_err(|failure| failure.at(place))?;
        }
        let earlier = books.readings(site, month)?;
        merge::fill(books, block, if let Some(Readings::Hourly(hours)) = &earlier { Some(hours) } else { None });
        merged(books, site, month, earlier, Readings::Hourly(block.hours.clone()))
    }

    fn merge_figure(
        &self,
        books: &Books,
        request: &Request,
        files: &VolumeFiles<'_>,
        row: &MonthlyVolume,
    ) -> Result<Merged, Failure> {
        let (site, month) = (row.site, row.month);
        self.require_come(request, month.first_day()).map_err(|failure| failure.at(&row.place))?;
        let holder = files.holder(books, row)?;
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
}

fn merged(books: &Books, site: Eic, month: Month, earlier: Option<Readings>, now: Readings) -> Result<Merged, Failure> {
    let event = (earlier.as_ref() != Some(&now)).then_some(SiteEvent::ReadingsRecorded { month, readings: now });
    Merged::new(books, site, earlier.is_some(), event)
}
