//! Connections, made when they are needed and again when they break.
//!
//! Sockets and timers live on a small runtime of their own. A query only talks to them through channels, so it can be
//! awaited on any thread.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::runtime::{Builder, Runtime};
use tokio::sync::Semaphore;
use tokio_postgres::config::SslMode;
use tokio_postgres::types::{ToSql, Type};
use tokio_postgres::{Client, Row};
use tokio_postgres_rustls::MakeRustlsConnect;

use super::Server;
use super::failure::Failure;
use crate::backend::Fault;

/// A process has at most this many connections for reading, one for the write lock and one for claims.
const READERS: usize = 8;
/// Long enough for a restart or a failover.
const PATIENCE: Duration = Duration::from_secs(30);
const LONGEST_PAUSE: Duration = Duration::from_millis(500);

/// The first lets the server drop the locks of a machine that has vanished. The second keeps commits durable on a
/// server where they are not by default, and leaves a stricter setting alone.
const SESSION_SETTINGS: &str = "
    SET tcp_keepalives_idle = 30; SET tcp_keepalives_interval = 10; SET tcp_keepalives_count = 3;
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'";

static RUNTIME: LazyLock<std::io::Result<Runtime>> =
    LazyLock::new(|| Builder::new_multi_thread().worker_threads(1).thread_name("postgres").enable_all().build());

pub type Parameter<'a> = (&'a (dyn ToSql + Sync), Type);

pub struct Pool {
    pub server: Server,
    tls: MakeRustlsConnect,
    idle: Mutex<Vec<Client>>,
    readers: Semaphore,
    connections_made: AtomicU64,
}

impl Pool {
    /// Connects once, so that a wrong address is told at once and not waited for.
    pub async fn new(server: &Server) -> Result<Arc<Self>, Fault> {
        let pool = Self {
            server: server.clone(),
            tls: server.tls.connector()?,
            idle: Mutex::default(),
            readers: Semaphore::new(READERS),
            connections_made: AtomicU64::new(0),
        };
        let mut retry = pool.retry();
        loop {
            match pool.take().await {
                Ok(client) => break pool.give_back(client),
                Err(failure) if failure.is_not_ready() => retry.after(failure).await?,
                Err(failure) => return Err(failure.explain(server)),
            }
        }
        Ok(Arc::new(pool))
    }

    /// Runs a query that changes nothing, on a new connection if the old one has broken.
    pub async fn read(&self, sql: &str, parameters: &[Parameter<'_>]) -> Result<Vec<Row>, Fault> {
        let _turn = self.readers.acquire().await;
        let mut retry = self.retry();
        loop {
            let attempt = async {
                let client = self.take().await?;
                let rows = client.query_typed(sql, parameters).await?;
                self.give_back(client);
                Ok(rows)
            };
            match attempt.await {
                Ok(rows) => return Ok(rows),
                Err(failure) => retry.after(failure).await?,
            }
        }
    }

    /// A connection for the caller alone. Dropping it closes it, which ends its transaction and frees its locks.
    pub async fn take(&self) -> Result<Client, Failure> {
        let idle = std::iter::from_fn(|| self.idle.lock().pop()).find(|client| !client.is_closed());
        if let Some(client) = idle {
            return Ok(client);
        }
        let (first, second) = self.server.tls.attempts();
        let client = match (self.connect(first).await, second) {
            (Err(failure), Some(second)) if !failure.may_pass() => self.connect(second).await.map_err(|_| failure)?,
            (connected, _) => connected?,
        };
        self.connections_made.fetch_add(1, SeqCst);
        Ok(client)
    }

    /// Takes back a connection that holds no lock and is in no transaction.
    pub fn give_back(&self, client: Client) {
        self.idle.lock().push(client);
    }

    /// While this stays the same, the server is the same one.
    pub fn connections_made(&self) -> u64 {
        self.connections_made.load(SeqCst)
    }

    pub fn retry(&self) -> Retry<'_> {
        Retry { server: &self.server, first_failure: None }
    }

    async fn connect(&self, mode: SslMode) -> Result<Client, Failure> {
        let (mut config, tls) = (self.server.config.clone(), self.tls.clone());
        config.ssl_mode(mode);
        // The driver's own limit covers the socket only, and not a server that accepts it and stays silent.
        let limit = config.get_connect_timeout().unwrap_or(&PATIENCE).saturating_mul(config.get_hosts().len() as u32);
        let connect = async move {
            let (client, connection) = config.connect(tls).await?;
            tokio::spawn(connection);
            client.batch_execute(SESSION_SETTINGS).await?;
            Ok(client)
        };
        on_runtime(async move { tokio::time::timeout(limit, connect).await }).await?.map_err(|_| Failure::NoAnswer)?
    }
}

/// The pauses between the attempts at one thing.
pub struct Retry<'a> {
    server: &'a Server,
    first_failure: Option<Instant>,
}

impl Retry<'_> {
    /// Waits for the next attempt, or gives up.
    pub async fn after(&mut self, failure: Failure) -> Result<(), Fault> {
        let failing_for = self.first_failure.get_or_insert_with(Instant::now).elapsed();
        if !failure.may_pass() || failing_for > PATIENCE {
            return Err(failure.explain(self.server));
        }
        on_runtime(async move { tokio::time::sleep(failing_for.min(LONGEST_PAUSE)).await }).await
    }
}

async fn on_runtime<T: Send + 'static>(task: impl Future<Output = T> + Send + 'static) -> Result<T, Fault> {
    let failed = |why: &dyn std::fmt::Display| Fault::new(format!("the PostgreSQL client has failed: {why}"));
    RUNTIME.as_ref().map_err(|error| failed(error))?.spawn(task).await.map_err(|error| failed(&error))
}
