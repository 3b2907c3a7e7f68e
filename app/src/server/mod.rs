//! `serve`: the process that keeps a store open, runs the scheduler, and runs other processes' commands for them.

mod client;
mod log;
mod note;
mod port;
mod remote;
mod wire;

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use dohovir_office::Failure;
use dohovir_office::Office;
use dohovir_store::Address;
use tokio::net::TcpListener;
use tokio::signal::unix::{Signal, SignalKind, signal};
use tokio::sync::watch;
use tokio::task::JoinSet;
use tracing::{info, warn};

pub use self::client::Daemon;
pub use self::log::LogFormat;
use self::port::CommandPort;
pub use self::port::RunPassed;
use crate::scheduler::{self, Job};

/// How long a stop waits for the work in hand. To cut it off is safe: a commit is whole or absent.
const GRACE: Duration = Duration::from_secs(60);
/// As much as a command has in a process of its own.
const STACK_BYTES: usize = 8 << 20;

pub struct Options {
    pub store: Address,
    pub listen: Option<SocketAddr>,
    pub log: LogFormat,
    pub jobs: Vec<Box<dyn Job>>,
    pub run_passed: RunPassed,
}

/// Each runs until it is told to stop.
type Services = JoinSet<Result<(), Failure>>;

/// Returns after SIGTERM or SIGINT.
pub fn run(office: Arc<Office>, options: Options) -> Result<(), Failure> {
    log::start(options.log);
    let runtime = tokio::runtime::Builder::new_multi_thread().enable_all().thread_stack_size(STACK_BYTES).build();
    let runtime = runtime.map_err(|cause| Failure::Fault(format!("the daemon cannot start: {cause}")))?;
    // The caller keeps the office, so that the store is not closed from within the runtime.
    let result = runtime.block_on(serve(&office, options));
    runtime.shutdown_background();
    result
}

async fn serve(office: &Arc<Office>, Options { store, listen, jobs, run_passed, .. }: Options) -> Result<(), Failure> {
    let mut signals = Signals::catch()?;
    office.store.link().repairs().iter().for_each(|repair| warn!(repair, "store repaired"));
    let (stop, _) = watch::channel(());
    let stopping = || {
        let mut stop = stop.subscribe();
        async move { drop(stop.changed().await) }
    };

    let mut services = Services::new();
    if let Some(address) = listen {
        let pages = dohovir_web::serve(office.clone(), bind(address).await?, stopping());
        services.spawn(async { pages.await.map_err(Failure::fault) });
    }
    if let Address::Folder(folder) = &store {
        services.spawn(CommandPort::open(folder).await?.serve(office.clone(), run_passed, stopping()));
    }
    info!(%store, release = note::RELEASE, process = std::process::id(), "serving");
    services.spawn(scheduler::run(office.clone(), jobs, stopping()));

    let ended = tokio::select! {
        () = signals.next() => Ok(()),
        ended = services.join_next() => ended.map_or(Ok(()), |ended| ended.map_err(Failure::fault)?),
    };
    info!("stopping");
    stop.send_replace(());
    let finished = tokio::select! {
        finished = finish(&mut services) => finished,
        () = signals.next() => Err(cut_off("at a second signal")),
        () = tokio::time::sleep(GRACE) => Err(cut_off(&format!("after {} seconds", GRACE.as_secs()))),
    };
    ended.and(finished).inspect(|()| info!("stopped"))
}

async fn bind(address: SocketAddr) -> Result<TcpListener, Failure> {
    let failed = |cause| Failure::Fault(format!("cannot listen on {address}: {cause}. Give --listen another address"));
    let listener = TcpListener::bind(address).await.map_err(failed)?;
    let bound = listener.local_addr().map_err(failed)?;
    info!(address = %bound, "listening");
    Ok(listener)
}

/// Waits for all, and gives the first failure.
async fn finish(services: &mut Services) -> Result<(), Failure> {
    let mut result = Ok(());
    while let Some(ended) = services.join_next().await {
        result = result.and(ended.map_err(Failure::fault).flatten());
    }
    result
}

fn cut_off(when: &str) -> Failure {
    Failure::Fault(format!(
        "the work in hand was cut off {when}. What was committed is kept; the next tick does the rest"
    ))
}

struct Signals {
    terminate: Signal,
    interrupt: Signal,
}

impl Signals {
    fn catch() -> Result<Signals, Failure> {
        let catch = |kind| signal(kind).map_err(|cause| Failure::Fault(format!("cannot catch signals: {cause}")));
        Ok(Signals { terminate: catch(SignalKind::terminate())?, interrupt: catch(SignalKind::interrupt())? })
    }

    async fn next(&mut self) {
        tokio::select! {
            _ = self.terminate.recv() => {}
            _ = self.interrupt.recv() => {}
        }
    }
}
