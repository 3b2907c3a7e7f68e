//! The write lock, and the transactions made under it.
//!
//! The lock is an advisory lock of one connection, and is lost with it. So it only makes writers take turns; what keeps
//! the chain whole is that a transaction goes through only if nobody has written since the lock was taken.

use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use async_trait::async_trait;
use tokio::sync::OwnedMutexGuard;
use tokio_postgres::Client;
use tokio_postgres::types::Type;

use super::failure::Failure;
use super::log::Log;
use super::pool::Pool;
use super::schema::{self, LOCK_NUMBER, Tip, bigint};
use crate::backend::batch::in_key_order;
use crate::backend::chunk::Chunk;
use crate::backend::{Batch, Fault, Head, View, Writer};

const CHUNKS_IN_A_STATEMENT: usize = 256;
const VIEWS_IN_A_STATEMENT: usize = 4096;

const ADVANCE: &str = "UPDATE dohovir_store SET position = $1, hash = $2, last_write = $3 WHERE last_write = $4";
const ADD_CHUNKS: &str = "INSERT INTO dohovir_events SELECT * FROM unnest($1, $2)";
const SET_VIEWS: &str =
    "INSERT INTO dohovir_views SELECT * FROM unnest($1, $2) ON CONFLICT (key) DO UPDATE SET value = excluded.value";
const SET_PRIVATE: &str = "INSERT INTO dohovir_private VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET value = $2";
const HAS_CHUNK: &str = "SELECT FROM dohovir_events WHERE last_position = $1 AND chunk = $2";

enum Change<'a> {
    Commit(&'a [Chunk], &'a [View]),
    ClearViews,
    SetPrivate(&'a str, &'a [u8]),
}

pub struct PostgresWriter {
    pool: Arc<Pool>,
    log: Arc<Log>,
    /// The connection that holds the lock. None after a failure, until the next write takes the lock again.
    client: Option<Client>,
    /// The store as this writer found it or last left it.
    tip: Tip,
    /// The threads of one process wait here, and not each on a connection of its own.
    _turn: OwnedMutexGuard<()>,
}

impl PostgresWriter {
    pub async fn new(pool: &Arc<Pool>, log: &Arc<Log>, turn: OwnedMutexGuard<()>) -> Result<Self, Fault> {
        let (mut retry, seen_before) = (pool.retry(), log.furthest());
        let (client, tip) = loop {
            match lock(pool).await {
                Ok(locked) => break locked,
                Err(failure) => retry.after(failure).await?,
            }
        };
        log.observe(seen_before, tip.head)?;
        Ok(Self { pool: pool.clone(), log: log.clone(), client: Some(client), tip, _turn: turn })
    }

    async fn write(&mut self, head: Head, change: Change<'_>) -> Result<(), Fault> {
        let next = Tip { head, last_write: RandomState::new().hash_one(head.position).cast_signed() };
        let pool = self.pool.clone();
        let (mut retry, mut is_in_doubt) = (pool.retry(), false);
        while let Err(failure) = self.attempt(next, &change, &mut is_in_doubt).await {
            retry.after(failure).await.map_err(|fault| if is_in_doubt { Fault::in_doubt(fault) } else { fault })?;
        }
        self.tip = next;
        self.log.observe(0, head)
    }

    /// `is_in_doubt` is set while a COMMIT has been sent whose outcome is not known.
    async fn attempt(&mut self, next: Tip, change: &Change<'_>, is_in_doubt: &mut bool) -> Result<(), Failure> {
        let client = match self.client.take() {
            Some(client) => client,
            None => {
                // The old connection held the lock, so by now its transaction has ended one way or the other.
                let (client, found) = lock(&self.pool).await?;
                if found.last_write == next.last_write || (*is_in_doubt && is_recorded(&client, change).await?) {
                    self.client = Some(client);
                    return Ok(());
                }
                *is_in_doubt = false;
                client
            }
        };
        let only_views = matches!(change, Change::Commit([], _));
        let durability = if only_views { "SET LOCAL synchronous_commit = off" } else { "" };
        client.batch_execute(&format!("BEGIN ISOLATION LEVEL READ COMMITTED; {durability}")).await?;
        advance(&client, self.tip, next).await?;
        apply(&client, change).await?;
        *is_in_doubt = true;
        client.batch_execute("COMMIT").await?;
        self.client = Some(client);
        Ok(())
    }
}

#[async_trait]
impl Writer for PostgresWriter {
    async fn commit(&mut self, batch: Batch) -> Result<(), Fault> {
        let head = batch.head_after(self.tip.head)?;
        let chunks = Chunk::pack(batch.lines, batch.after, 0)?;
        self.write(head, Change::Commit(&chunks, &in_key_order(batch.views))).await
    }

    async fn clear_views(&mut self) -> Result<(), Fault> {
        self.write(self.tip.head, Change::ClearViews).await
    }

    async fn set_private(&mut self, name: &str, value: &[u8]) -> Result<(), Fault> {
        self.write(self.tip.head, Change::SetPrivate(name, value)).await
    }
}

impl Drop for PostgresWriter {
    fn drop(&mut self) {
        if let Some(client) = self.client.take()
            && pollster::block_on(client.batch_execute("SELECT pg_advisory_unlock_all()")).is_ok()
        {
            self.pool.give_back(client);
        }
    }
}

async fn lock(pool: &Pool) -> Result<(Client, Tip), Failure> {
    let client = pool.take().await?;
    client.query_typed(&format!("SELECT pg_advisory_lock({LOCK_NUMBER})"), &[(&"writer", Type::TEXT)]).await?;
    let tip = Tip::read(&client.query_typed(schema::HEAD, &[]).await?)?;
    Ok((client, tip))
}

async fn advance(client: &Client, from: Tip, to: Tip) -> Result<(), Failure> {
    let (position, hash) = (bigint(to.head.position), to.head.hash.as_slice());
    let changed = client
        .execute_typed(
            ADVANCE,
            &[
                (&position, Type::INT8),
                (&hash, Type::BYTEA),
                (&to.last_write, Type::INT8),
                (&from.last_write, Type::INT8),
            ],
        )
        .await?;
    if changed == 1 { Ok(()) } else { Err(Fault::overtaken().into()) }
}

async fn apply(client: &Client, change: &Change<'_>) -> Result<(), Failure> {
    match *change {
        Change::Commit(chunks, views) => {
            for part in chunks.chunks(CHUNKS_IN_A_STATEMENT) {
                let (ends, bytes): (Vec<_>, Vec<_>) =
                    part.iter().map(|chunk| (bigint(chunk.header.last()), &chunk.bytes)).unzip();
                client.execute_typed(ADD_CHUNKS, &[(&ends, Type::INT8_ARRAY), (&bytes, Type::BYTEA_ARRAY)]).await?;
            }
            for part in views.chunks(VIEWS_IN_A_STATEMENT) {
                let (keys, values): (Vec<_>, Vec<_>) = part.iter().map(|(key, value)| (key, value)).unzip();
                client.execute_typed(SET_VIEWS, &[(&keys, Type::BYTEA_ARRAY), (&values, Type::BYTEA_ARRAY)]).await?;
            }
        }
        Change::ClearViews => client.batch_execute("TRUNCATE dohovir_views").await?,
        Change::SetPrivate(name, value) => {
            client.execute_typed(SET_PRIVATE, &[(&name, Type::TEXT), (&value, Type::BYTEA)]).await?;
        }
    }
    Ok(())
}

/// Whether a commit's events are in the log, although others have written since.
async fn is_recorded(client: &Client, change: &Change<'_>) -> Result<bool, Failure> {
    let Change::Commit([.., last], _) = change else { return Ok(false) };
    let rows =
        client.query_typed(HAS_CHUNK, &[(&bigint(last.header.last()), Type::INT8), (&last.bytes, Type::BYTEA)]).await?;
    Ok(!rows.is_empty())
}
