//! Hourly plans and declared volumes come in, and each contract decides whether it may take them.

use dohovir_domain::{Action, Day, Facts, SiteEvent, Tally, say};
use dohovir_files::{HourlyBlock, MonthlyVolume, Read};
use dohovir_store::Books;
use rayon::prelude::*;

use super::contracts::{Task, decide_all};
use super::merge::{self, Merged, Taken};
use super::sites::skipped_note;
use super::{Office, Outcome, Request, VolumeFiles, magnitude};
use crate::failure::Failure;

impl Office {
    pub fn import_plans(&self, request: &Request, files: &VolumeFiles<'_>) -> Result<Outcome, Failure> {
        let Read { value: mut volumes, notes } = self.read_volumes(files)?;
        if let Some(row) = volumes.monthly.first() {
            let cause = say!(
                "a plan goes by the hour: site,date,hour,kwh. For a month's figure, use `volume import`",
                "план має бути погодинним: site,date,hour,kwh. Місячні обсяги завантажує «volume import»"
            );
            return Err(row.place.clone().error(cause).into());
        }
        self.write(request, |books| {
            let skipped = files.keep_known(books, &mut volumes)?;
            let merge = |books: &Books, block: &mut HourlyBlock| merge_plan(books, request.day, files, block);
            let taken = Taken::hours(books, request.day, volumes.hourly, files.progress, merge)?;
            let outcome = Outcome::of_import(say!("Site-months of plans", "Плани (об’єкт за місяць)"), taken.tally);
            let outcome = outcome.with("skipped", skipped).noting(notes).noting(taken.gaps());
            Ok(outcome.noting(skipped_note(skipped)).telling(decide_all(books, taken.tasks, files.progress)?.0, true))
        })
    }

    pub fn import_volumes(&self, request: &Request, files: &VolumeFiles<'_>) -> Result<Outcome, Failure> {
        let Read { value: mut volumes, notes } = self.read_volumes(files)?;
        if let Some(block) = volumes.hourly.first() {
            let cause = say!(
                "declared volumes go by the month: site,month,kwh. For hours, use `plan import`",
                "заявлені обсяги мають бути місячними: site,month,kwh. Погодинні завантажує «plan import»"
            );
            return Err(block.place.clone().error(cause).into());
        }
        self.write(request, |books| {
            let skipped = files.keep_known(books, &mut volumes)?;
            let count = |row: &MonthlyVolume| -> Result<_, Failure> {
                let (site, month, kwh, contract) =
                    (row.site, row.month, row.volume, files.holder(books, row)?.contract);
                let usual = books.views().sites.look(&site, |row| row.usual)?.unwrap_or_default();
                magnitude::of_volume(site, month, kwh, usual).into_iter().for_each(|note| books.tell(note));
                let held = books.contract(contract)?.1.declared(month, site).map(|held| held.kwh);
                let action = Action::DeclareVolume { month, site: Some(site), kwh };
                Ok((held, kwh, Task { contract, day: request.day, action, place: Some(row.place.clone()) }))
            };
            let (mut tally, mut tasks) = (Tally::default(), Vec::new());
            for counted in volumes.monthly.par_iter().map(count).collect::<Vec<_>>() {
                let (held, kwh, task) = counted?;
                tasks.extend(tally.count(held, kwh).then_some(task));
            }
            let (story, _) = decide_all(books, tasks, files.progress)?;
            let outcome = Outcome::of_import(say!("Declared volumes", "Заявлені обсяги"), tally);
            Ok(outcome.with("skipped", skipped).telling(story, true).noting(notes).noting(skipped_note(skipped)))
        })
    }
}

fn merge_plan(books: &Books, day: Day, files: &VolumeFiles<'_>, block: &mut HourlyBlock) -> Result<Merged, Failure> {
    let (site, month) = (block.site, block.month);
    let holders = files.holders(books, site, month).map_err(|failure| failure.in_file(&block.place))?;
    let earlier = books.plan(site, month)?;
    merge::fill(books, block, earlier.as_ref());
    let (plan, place) = (block.hours.clone(), &block.place);
    if earlier.as_ref() == Some(&plan) {
        return Merged::new(books, site, true, None);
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
    Ok(Merged { tasks, ..Merged::new(books, site, earlier.is_some(), Some(SiteEvent::PlanRecorded { month, plan }))? })
}
