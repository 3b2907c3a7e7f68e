//! A store in a PostgreSQL database, which several processes may share.

mod claims;
mod failure;
mod log;
mod pool;
mod schema;
mod server;
#[cfg(test)]
pub mod tests;
mod tls;
mod writer;

use std::sync::Arc;

use async_trait::async_trait;
use tokio::sync::Mutex;
use tokio_postgres::types::Type;

use self::claims::SharedClaims;
use self::log::Log;
use self::pool::Pool;
use self::schema::{bigint, column};
pub use self::server::Server;
use self::writer::PostgresWriter;
use super::batch::scan_start;
use super::{Backend, Fault, Head, Opened, View, Writer};

/// One statement sees one commit. The subquery makes each key a look-up in the index, whatever the statistics say.
const VIEWS: &str = "
    SELECT (SELECT value FROM dohovir_views WHERE key = wanted)
    FROM unnest($1) WITH ORDINALITY AS keys (wanted, place) ORDER BY place";
const SCAN: &str =
    "SELECT key, value FROM dohovir_views WHERE key >= $1 AND ($2 IS NULL OR key < $2) ORDER BY key LIMIT $3";
const PRIVATE: &str = "SELECT value FROM dohovir_private WHERE name = $1";

pub async fn open(server: &Server, create: bool) -> Result<Opened, Fault> {
    let pool = Pool::new(server).await?;
    while !schema::exists(&pool).await? {
        if !create {
            return Ok(Opened::Absent);
        }
        schema::create(&pool).await.map_err(|failure| failure.explain(server))?;
    }
    let log = Arc::new(Log::new(&pool));
    Ok(Opened::Ready(Arc::new(Postgres { pool, log, turn: Arc::default(), claims: SharedClaims::default() })))
}

struct Postgres {
    pool: Arc<Pool>,
    log: Arc<Log>,
    turn: Arc<Mutex<()>>,
    claims: SharedClaims,
}

#[async_trait]
impl Backend for Postgres {
    async fn head(&self) -> Result<Head, Fault> {
        self.log.head().await
    }

    async fn events(&self, positions: &[u64]) -> Result<Vec<Vec<u8>>, Fault> {
        self.log.events(positions).await
    }

    async fn events_from(&self, position: u64, about_bytes: usize) -> Result<Vec<Vec<u8>>, Fault> {
        self.log.events_from(position.max(1), about_bytes).await
    }

    async fn views(&self, keys: &[Vec<u8>]) -> Result<Vec<Option<Vec<u8>>>, Fault> {
        self.pool.read(VIEWS, &[(&keys, Type::BYTEA_ARRAY)]).await?.iter().map(|row| column(row, 0)).collect()
    }

    async fn scan_views(&self, prefix: &[u8], after: Option<&[u8]>, limit: usize) -> Result<Vec<View>, Fault> {
        let (start, end, limit) = (scan_start(prefix, after), first_key_past(prefix), bigint(limit));
        let rows = self.pool.read(SCAN, &[(&start, Type::BYTEA), (&end, Type::BYTEA), (&limit, Type::INT8)]).await?;
        rows.iter().map(|row| Ok((column(row, 0)?, column(row, 1)?))).collect()
    }

    async fn private(&self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        self.pool.read(PRIVATE, &[(&name, Type::TEXT)]).await?.first().map(|row| column(row, 0)).transpose()
    }

    async fn writer(&self) -> Result<Box<dyn Writer>, Fault> {
        let turn = self.turn.clone().lock_owned().await;
        Ok(Box::new(PostgresWriter::new(&self.pool, &self.log, turn).await?))
    }

    async fn try_claim(&self, name: &str) -> Result<Option<Box<dyn Send>>, Fault> {
        self.claims.try_claim(&self.pool, name).await
    }

    async fn scrub(&self) -> Result<(), Fault> {
        self.log.scrub().await
    }

    /// There is one copy here, so damage is a fault and never a repair.
    fn repairs(&self) -> Vec<String> {
        Vec::new()
    }
}

/// The least key that is greater than every key with this prefix, if there is one.
fn first_key_past(prefix: &[u8]) -> Option<Vec<u8>> {
    let mut key = prefix.to_vec();
    loop {
        if let Some(next) = key.pop()?.checked_add(1) {
            key.push(next);
            return Some(key);
        }
    }
}
