//! The outbox under `serve`.

use std::time::{Duration, Instant};

use chrono::{DateTime, TimeDelta, Utc};
use dohovir_domain::Day;
use dohovir_office::mail::round::{Carrier, Round, Scope};
use dohovir_office::mail::smtp::{MailSettings, Server};
use dohovir_office::{Failure, Occasion, Office};
use tracing::{error, info, warn};

use super::pulse::Job;

/// The pause after a round that failed doubles from the first to the longest.
const FIRST_PAUSE: TimeDelta = TimeDelta::minutes(1);
const LONGEST_PAUSE: TimeDelta = TimeDelta::minutes(30);

/// Finding the letters reads every contract, so the job rests this many times as long as that took.
const REST_FACTOR: u32 = 50;

/// A long round goes on at the next pulse, so that `serve` can stop in between.
const SLICE: Duration = Duration::from_secs(5);

pub struct MailJob {
    settings: MailSettings,
    server: Server,
    actor: String,
    round: Option<Round>,
    /// The store's position and the day when the last round began, and its earliest paused letter.
    seen: Option<(u64, Day, Option<DateTime<Utc>>)>,
    rest_until: DateTime<Utc>,
    pause: TimeDelta,
}

impl MailJob {
    /// None if no server is set up.
    pub fn new(settings: &MailSettings, actor: &str) -> Result<Option<MailJob>, Failure> {
        Ok(settings.server()?.map(|server| MailJob {
            settings: settings.clone(),
            server,
            actor: actor.into(),
            round: None,
            seen: None,
            rest_until: DateTime::UNIX_EPOCH,
            pause: FIRST_PAUSE,
        }))
    }

    /// None if nothing has happened that could bring a letter.
    fn next_round(&mut self, office: &Office, now: DateTime<Utc>) -> Result<Option<Round>, Failure> {
        let (position, today, started) = (office.store.link().head()?.position, Day::at(now), Instant::now());
        let same = |(at, day, next): (u64, Day, Option<_>)| {
            (at, day) == (position, today) && next.is_none_or(|next| next > now)
        };
        if self.seen.is_some_and(same) {
            return Ok(None);
        }
        let occasion = Occasion::new(today, &self.actor);
        let round =
            office.store.link().retrying(|| Round::start(office, &occasion, &self.settings, Scope::default()))?;
        self.seen = Some((position, today, round.waiting.iter().filter_map(|one| one.next_try).min()));
        self.rest_until =
            now + TimeDelta::from_std(started.elapsed() * REST_FACTOR).unwrap_or_default().min(LONGEST_PAUSE);
        Ok(Some(round))
    }

    fn work(&mut self, office: &Office, now: DateTime<Utc>) -> Result<(), Failure> {
        let round = self.round.take().map_or_else(|| self.next_round(office, now), |round| Ok(Some(round)))?;
        let (Some(mut round), started) = (round, Instant::now()) else { return Ok(()) };
        while !round.queue.is_empty() && started.elapsed() < SLICE {
            round.step(office, &mut Carrier::Server(&mut self.server))?;
        }
        for failed in round.failures.drain(..) {
            warn!(contract = %failed.contract, letter = %failed.letter, fate = %failed.fate, cause = failed.detail, "letter not sent");
        }
        if !round.queue.is_empty() {
            self.round = Some(round);
        } else if let Some(sent) = round.fates.get("sent") {
            info!(sent, "mail sent");
        }
        Ok(())
    }
}

impl Job for MailJob {
    fn run_if_due(&mut self, office: &Office) {
        let now = (office.clock)();
        if self.round.is_none() && now < self.rest_until {
            return;
        }
        match self.work(office, now) {
            Ok(()) => self.pause = FIRST_PAUSE,
            Err(failure) => {
                error!(cause = %failure, next_try_in_minutes = self.pause.num_minutes(), "mail failed");
                (self.seen, self.rest_until) = (None, now + self.pause);
                self.pause = (self.pause * 2).min(LONGEST_PAUSE);
            }
        }
        self.server.hang_up();
    }
}
