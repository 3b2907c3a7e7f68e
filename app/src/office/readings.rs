//! Meter readings come in. A later reading replaces an earlier one, hour by hour.

use dohovir_domain::{Day, Days, Eic, Facts, Group, Month, Readings, SiteEvent, Tally, say};
use rayon::prelude::*;

use super::contracts::CHUNK;
use super::sites::skipped_note;
use super::{Office, Outcome, Request, VolumeFiles, magnitude};
use crate::failure::Failure;
use crate::import::{HourlyBlock, MonthlyVolume, Read};
use crate::store::{Books, Event};

impl Office {
    pub fn import_readings(&self, request: &Request, files: &VolumeFiles<'_>) -> Result<Outcome, Failure> {
        let Read { value: mut volumes, notes } = self.read_volumes(files)?;
        self.write(request, |books| {
            let skipped = files.keep_known(books, &mut volumes)?;
            let mut tally = Tally::default();
            let mut blocks = volumes.hourly.into_iter().peekable();
            while blocks.peek().is_some() {
                let chunk: Vec<HourlyBlock> = blocks.by_ref().take(CHUNK).collect();
                let merged: Vec<_> =
                    chunk.into_par_iter().map(|block| self.merge_hours(books, request, block)).collect();
                let mut events = Vec::new();
                for merged in merged {
                    events.extend(merged?.into_event(request.day, &mut tally));
                }
                books.append_all(events)?;
            }
            for row in &volumes.monthly {
                let merged = self.merge_figure(books, request, files, row)?;
                books.append_all(merged.into_event(request.day, &mut tally).into_iter().collect())?;
            }
            let outcome = Outcome::of_import(say!("Site-months of readings", "Покази (об’єкт за місяць)"), tally);
            Ok(outcome.with("skipped", skipped).noting(notes).noting(skipped_note(skipped)).then("tick"))
        })
    }

    fn merge_hours(&self, books: &Books, request: &Request, block: HourlyBlock) -> Result<Merged, Failure> {
        let HourlyBlock { site, month, mut hours, place } = block;
        let to_come = month.hour_range(Days { from: self.today() + 1, until: Day::LAST });
        if let Some((day, _)) =
            to_come.into_iter().find(|hour| hours.get(*hour).is_some()).and_then(|hour| month.each_hour().nth(hour))
        {
            self.require_come(request, day).map_err(|failure| failure.at(&place))?;
        }
        let earlier = books.readings(site, month)?;
        if let Some(Readings::Hourly(earlier)) = &earlier {
            hours.fill_from(earlier);
        }
        Merged::readings(books, site, month, earlier, Readings::Hourly(hours))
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
        Merged::readings(books, site, month, earlier, Readings::Monthly(figures))
    }
}

/// A site's month as an import leaves it.
pub(super) struct Merged {
    site: Eic,
    had_earlier: bool,
    /// None if it is as it was.
    pub event: Option<SiteEvent>,
}

impl Merged {
    fn readings(
        books: &Books,
        site: Eic,
        month: Month,
        earlier: Option<Readings>,
        readings: Readings,
    ) -> Result<Merged, Failure> {
        let event = (earlier.as_ref() != Some(&readings)).then_some(SiteEvent::ReadingsRecorded { month, readings });
        Merged::new(books, site, month, earlier.is_some(), event)
    }

    pub fn new(
        books: &Books,
        site: Eic,
        month: Month,
        had_earlier: bool,
        event: Option<SiteEvent>,
    ) -> Result<Merged, Failure> {
        let usual = books.views().sites.look(&site, |row| row.usual)?.unwrap_or_default();
        let odd = event.as_ref().and_then(|event| magnitude::of_volume(site, month, event.whole_month(), usual));
        odd.into_iter().for_each(|note| books.tell(note));
        Ok(Merged { site, had_earlier, event })
    }

    pub fn into_event(self, day: Day, tally: &mut Tally) -> Option<(Day, Event)> {
        tally.count(self.had_earlier.then_some(false), self.event.is_some());
        Some((day, Event::Site(self.site, self.event?)))
    }
}
