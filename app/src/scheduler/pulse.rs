//! tokio-cron-scheduler fixes a job's UTC offset when the job is made, catches up nothing, and lets runs overlap. So
//! it only gives a pulse. Each [`Job`] decides by the office's clock whether it is due, and is never run twice at once.

use std::sync::Arc;

use dohovir_office::{Failure, Office};
use tokio::sync::Mutex;
use tokio::task::JoinHandle;
use tokio_cron_scheduler::{JobScheduler, JobSchedulerError};

const EVERY_SECOND: &str = "* * * * * *";

pub trait Job: Send {
    /// Does what is due, if anything is, and logs it. It is called every second, on a thread that may block.
    fn run_if_due(&mut self, office: &Office);
}

/// A job, locked while it runs. It is taken out when the scheduler stops.
#[derive(Clone)]
pub(super) struct Slot(Arc<Mutex<Option<Box<dyn Job>>>>);

impl Slot {
    pub fn new(job: Box<dyn Job>) -> Slot {
        Slot(Arc::new(Mutex::new(Some(job))))
    }

    /// None if the run before is still going.
    pub fn pulse(&self, office: &Arc<Office>) -> Option<JoinHandle<()>> {
        let (mut slot, office) = (self.0.clone().try_lock_owned().ok()?, office.clone());
        Some(tokio::task::spawn_blocking(move || slot.iter_mut().for_each(|job| job.run_if_due(&office))))
    }

    pub async fn empty(&self) {
        self.0.lock().await.take();
    }
}

/// Runs the jobs until `stop`, and then waits for those that are in hand.
pub async fn run(office: Arc<Office>, jobs: Vec<Box<dyn Job>>, stop: impl Future<Output = ()>) -> Result<(), Failure> {
    let failed = |cause: JobSchedulerError| Failure::Fault(format!("the scheduler failed: {cause}"));
    let slots: Vec<Slot> = jobs.into_iter().map(Slot::new).collect();
    let pulse = {
        let slots = slots.clone();
        move || slots.iter().for_each(|slot| drop(slot.pulse(&office)))
    };
    pulse();
    let mut cron = JobScheduler::new().await.map_err(failed)?;
    cron.add(tokio_cron_scheduler::Job::new(EVERY_SECOND, move |_, _| pulse()).map_err(failed)?)
        .await
        .map_err(failed)?;
    cron.start().await.map_err(failed)?;

    stop.await;
    let stopped = cron.shutdown().await.map_err(failed);
    for slot in &slots {
        slot.empty().await;
    }
    stopped
}
