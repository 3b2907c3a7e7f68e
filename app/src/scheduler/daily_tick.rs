//! The tick, once a day at a set time on Kyiv's clocks.

use std::time::Instant;

use chrono::{DateTime, NaiveTime, TimeDelta, Utc};
use chrono_tz::Europe::Kyiv;
use dohovir_domain::Day;
use dohovir_office::billing::tick::{Tick, Ticked};
use dohovir_office::operation::perform;
use dohovir_office::operation::{Call, CommonFlags, Uploads};
use dohovir_office::{Failure, Office, Receipt};
use tracing::{error, info, warn};

use super::pulse::Job;

/// The pause after a failure doubles from the first to the longest.
const FIRST_PAUSE: TimeDelta = TimeDelta::minutes(1);
const LONGEST_PAUSE: TimeDelta = TimeDelta::minutes(30);

pub struct DailyTick {
    at: NaiveTime,
    actor: String,
    /// The day whose time this process has waited for.
    awaited: Option<Day>,
    done: Option<Day>,
    /// When the last try began, unless it succeeded, and how long to wait after that.
    unfinished: Option<(DateTime<Utc>, TimeDelta)>,
}

impl DailyTick {
    pub fn new(at: NaiveTime, actor: &str) -> DailyTick {
        DailyTick { at, actor: actor.into(), awaited: None, done: None, unfinished: None }
    }

    /// A time that the clocks skip has come once they are past it. One that they show twice comes the first time.
    fn is_due(&mut self, now: DateTime<Utc>) -> bool {
        let today = Day::at(now);
        if self.done == Some(today) {
            return false;
        }
        if now.with_timezone(&Kyiv).time() < self.at {
            if self.awaited.replace(today) != Some(today) {
                self.unfinished = None;
                info!(day = %today, at = %self.at.format("%R"), "waiting for the tick's time");
            }
            return false;
        }
        self.unfinished.is_none_or(|(began, pause)| !(began..began + pause).contains(&now))
    }

    /// A tick by hand before the set time does not stand in for this one, since files may have come in between. But
    /// after a restart, a day that has been ticked is left alone.
    pub(super) fn tick(&self, office: &Office, today: Day) -> Result<Option<Receipt<Ticked>>, Failure> {
        if self.awaited != Some(today) && office.store.read()?.root().last_tick >= Some(today) {
            return Ok(None);
        }
        info!(day = %today, "tick started");
        let (actor, flags) = (Uploads::new(&self.actor, []), CommonFlags { on: Some(today), ..CommonFlags::default() });
        perform(&Tick::default(), &Call::new(office, &actor, flags)).map(Some)
    }
}

impl Job for DailyTick {
    fn run_if_due(&mut self, office: &Office) {
        let now = (office.clock)();
        if !self.is_due(now) {
            return;
        }
        // Set beforehand, so that even a panic is not repeated every second.
        let pause = self.unfinished.map_or(FIRST_PAUSE, |(_, pause)| (pause * 2).min(LONGEST_PAUSE));
        self.unfinished = Some((now, pause));

        let (day, started, link) = (Day::at(now), Instant::now(), office.store.link());
        let ticked = link.retrying(|| self.tick(office, day));
        link.repairs().iter().for_each(|repair| warn!(repair, "store repaired"));
        match ticked {
            Ok(Some(receipt)) => report(day, &receipt, started),
            Ok(None) => info!(%day, "the day has been ticked already"),
            Err(failure) => {
                return error!(%day, cause = %failure, next_try_in_minutes = pause.num_minutes(), "tick failed");
            }
        }
        (self.done, self.unfinished) = (Some(day), None);
    }
}

fn report(day: Day, receipt: &Receipt<Ticked>, started: Instant) {
    receipt.notes.iter().for_each(|note| warn!(%day, note = note.en, "tick has a note"));
    let invoices = receipt.details().map(|ticked| ticked.invoices);
    let blocked = receipt.details().map_or(0, |ticked| ticked.blocked.len());
    if blocked > 0 {
        warn!(%day, blocked, "invoices are waiting for input; `dohovir tick --dry-run` says for which");
    }
    let milliseconds = started.elapsed().as_millis() as u64;
    info!(%day, events = receipt.events(), invoices, blocked, milliseconds, "tick done");
}
