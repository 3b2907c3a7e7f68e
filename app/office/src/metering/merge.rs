//! Readings and plans go over those that are held, so a correction needs only the hours that change.

use dohovir_domain::{Day, Eic, Energy, Facts, HourlyEnergy, SiteEvent, Tally, Text};
use dohovir_files::{Gaps, HourlyBlock};
use dohovir_store::{Books, Event};
use rayon::prelude::*;

use crate::deciding::many::Task;
use crate::effects::InputChange;
use crate::failure::Failure;
use crate::inquiry::CHUNK;
use crate::magnitude;
use crate::office::Progress;

/// A site's month as an import leaves it.
pub(crate) struct Merged {
    pub site: Eic,
    /// Its total before, if it had any, and now.
    pub totals: (Option<Energy>, Energy),
    /// None if it is as it was.
    pub event: Option<SiteEvent>,
    /// What its contracts have to decide.
    pub tasks: Vec<Task>,
}

/// What an import has recorded so far.
#[derive(Default)]
pub(crate) struct Taken {
    pub tally: Tally,
    pub changes: Vec<InputChange>,
    pub tasks: Vec<Task>,
    gaps: Gaps,
}

impl Taken {
    /// Merges on all cores, a chunk at a time, and appends in order. `merge` fills the block's hours from those held.
    pub fn hours(
        books: &mut Books,
        day: Day,
        blocks: Vec<HourlyBlock>,
        progress: Progress<'_>,
        merge: impl Fn(&Books, &mut HourlyBlock) -> Result<Merged, Failure> + Sync,
    ) -> Result<Taken, Failure> {
        let (mut taken, all) = (Taken::default(), blocks.len());
        let mut blocks = blocks.into_iter();
        while blocks.len() > 0 {
            let chunk: Vec<HourlyBlock> = blocks.by_ref().take(CHUNK).collect();
            let merge = |mut block| Ok((merge(books, &mut block)?, block.gaps()));
            let merged: Vec<Result<_, Failure>> = chunk.into_par_iter().map(merge).collect();
            let (merged, gaps): (Vec<_>, Vec<_>) = merged.into_iter().collect::<Result<_, _>>()?;
            gaps.into_iter().for_each(|gaps| taken.gaps.add(gaps));
            taken.append(books, day, merged)?;
            progress((all - blocks.len()) as u64, all as u64);
        }
        Ok(taken)
    }

    pub fn append(&mut self, books: &mut Books, day: Day, merged: Vec<Merged>) -> Result<(), Failure> {
        let mut events = Vec::new();
        for Merged { site, totals: (was, now), event, tasks } in merged {
            self.tally.count(was.map(|_| false), event.is_some());
            self.changes.extend(event.as_ref().map(|event| InputChange::of_site(site, event.month(), was, now)));
            self.tasks.extend(tasks);
            events.extend(event.map(|event| (day, Event::Site(site, event))));
        }
        Ok(books.append_all(events)?)
    }

    /// Names an hour that is in neither the files nor the store, on a day that the files touch.
    pub fn gaps(&self) -> Option<Text> {
        self.gaps.note()
    }
}

/// Fills a block's missing hours from those held, and tells of values that look a thousand times off.
pub(crate) fn fill(books: &Books, block: &mut HourlyBlock, earlier: Option<&HourlyEnergy>) {
    magnitude::of_hours(block, earlier).into_iter().for_each(|note| books.tell(note));
    earlier.into_iter().for_each(|earlier| block.hours.fill_from(earlier));
}

impl Merged {
    /// Tells of a month that looks a thousand times off.
    pub fn new(
        books: &Books,
        site: Eic,
        totals: (Option<Energy>, Energy),
        event: Option<SiteEvent>,
    ) -> Result<Merged, Failure> {
        if let Some(event) = &event {
            let usual = books.views().sites.look(&site, |row| row.usual)?.unwrap_or_default();
            magnitude::of_volume(site, event.month(), event.whole_month(), usual)
                .into_iter()
                .for_each(|note| books.tell(note));
        }
        Ok(Merged { site, totals, event, tasks: Vec::new() })
    }
}
