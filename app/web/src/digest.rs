//! The deadlines and debts of all contracts, kept between requests, since working them out reads every contract.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use chrono::{DateTime, Utc};
use dohovir_domain::Day;
use dohovir_office::accounting::list_deadlines::deadlines;
use dohovir_office::accounting::report_aging::aging;
use dohovir_office::billing::preview_invoices::PreviewInvoices;
use dohovir_office::{Failure, Inquiry, Occasion, Office};
use dohovir_projections::{Aging, Deadline};
use parking_lot::Mutex;

pub const DAYS_AHEAD: u16 = 14;
/// A digest that takes longer than this is made anew in the background, while pages show the one before.
const WORTH_WAITING: Duration = Duration::from_millis(400);
/// And then no sooner than so many times as long as it took, which leaves the cores to other work.
const REST: u32 = 5;

pub struct Digest {
    pub day: Day,
    pub position: u64,
    pub made: DateTime<Utc>,
    pub deadlines: Vec<Deadline>,
    pub aging: Aging,
    /// How many invoices a tick would keep back for a hold or for approval.
    pub waiting: usize,
    took: Duration,
    finished: Instant,
}

#[derive(Default)]
pub struct Digests {
    latest: Mutex<Option<Arc<Digest>>>,
    renewing: AtomicBool,
}

impl Digest {
    fn of(inquiry: &Inquiry, made: DateTime<Utc>) -> Result<Arc<Digest>, Failure> {
        let (started, day, position) = (Instant::now(), inquiry.day, inquiry.books.position());
        let (deadlines, aging) = (deadlines(inquiry, None, DAYS_AHEAD)?, aging(inquiry)?.total);
        let waiting = PreviewInvoices::default().on(inquiry)?.drafts.iter().filter(|draft| draft.waits).count();
        Ok(Arc::new(Digest {
            day,
            position,
            made,
            deadlines,
            aging,
            waiting,
            took: started.elapsed(),
            finished: Instant::now(),
        }))
    }
}

impl Digests {
    /// Always of today, but in a large store it may lack the latest events.
    pub fn current(self: &Arc<Self>, office: &Office) -> Result<Arc<Digest>, Failure> {
        let mut latest = self.latest.lock();
        let (inquiry, now) = (office.inquire(&Occasion::new(office.today(), ""))?, (office.clock)());
        match latest.clone().filter(|digest| digest.day == inquiry.day) {
            Some(digest) if digest.position == inquiry.books.position() => Ok(digest),
            Some(digest) if digest.took > WORTH_WAITING => {
                if digest.finished.elapsed() > digest.took * REST && !self.renewing.swap(true, Ordering::AcqRel) {
                    let digests = self.clone();
                    tokio::task::spawn_blocking(move || {
                        // After a failure there is none, so the next page meets the failure and shows it.
                        let renewed = Digest::of(&inquiry, now).ok();
                        *digests.latest.lock() = renewed;
                        digests.renewing.store(false, Ordering::Release);
                    });
                }
                Ok(digest)
            }
            _ => Ok(latest.insert(Digest::of(&inquiry, now)?).clone()),
        }
    }
}
