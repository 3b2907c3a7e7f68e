//! Reading the events.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

use parking_lot::RwLock;
use tokio_postgres::Row;
use tokio_postgres::types::Type;

use super::pool::Pool;
use super::schema::{self, Tip, bigint, column};
use crate::backend::batch::hash_of;
use crate::backend::chunk::{self, Chunk, Lines, Unpacked, unpacked_cache};
use crate::backend::{Fault, Head};

const CHUNKS_IN_A_QUERY: usize = 256;

const CHUNKS_HOLDING: &str = "
    SELECT chunk FROM dohovir_events WHERE last_position = ANY (ARRAY(
        SELECT (SELECT min(last_position) FROM dohovir_events WHERE last_position >= wanted) FROM unnest($1) wanted))";
const CHUNKS_FROM: &str = "SELECT chunk FROM dohovir_events WHERE last_position >= $1 ORDER BY last_position LIMIT $2";

pub struct Log {
    pool: Arc<Pool>,
    unpacked: Unpacked,
    known: RwLock<Known>,
    /// The furthest position that this process has seen recorded.
    furthest: AtomicU64,
}

/// The checksums of the chunks read so far, by last position. They are forgotten when a new connection is made, since
/// that may lead to another server.
#[derive(Default)]
struct Known {
    connections_made: u64,
    checksums: BTreeMap<u64, u64>,
}

impl Log {
    pub fn new(pool: &Arc<Pool>) -> Self {
        Self { pool: pool.clone(), unpacked: unpacked_cache(), known: RwLock::default(), furthest: AtomicU64::new(0) }
    }

    pub async fn head(&self) -> Result<Head, Fault> {
        let seen_before = self.furthest();
        let head = Tip::read(&self.pool.read(schema::HEAD, &[]).await?)?.head;
        self.observe(seen_before, head)?;
        Ok(head)
    }

    pub fn furthest(&self) -> u64 {
        self.furthest.load(SeqCst)
    }

    /// Notes a head, and stops if it is behind what had been seen before it was asked for.
    pub fn observe(&self, seen_before: u64, head: Head) -> Result<(), Fault> {
        self.furthest.fetch_max(head.position, SeqCst);
        if head.position >= seen_before {
            return Ok(());
        }
        Err(Fault::new(format!(
            "the store at {} had {seen_before} events and now has {}: a standby that was behind has taken over, or a \
             backup was restored. Find out what is lost, and then start Dohovir again",
            self.pool.server, head.position
        )))
    }

    pub async fn events(&self, positions: &[u64]) -> Result<Vec<Vec<u8>>, Fault> {
        let mut lines: Vec<_> = positions.iter().map(|&position| self.cached(position)).collect();
        let mut wanted: Vec<_> = positions.iter().copied().zip(&mut lines).filter(|(_, line)| line.is_none()).collect();
        wanted.sort_by_key(|(position, _)| *position);
        for part in wanted.chunks_mut(CHUNKS_IN_A_QUERY) {
            let positions: Vec<_> = part.iter().map(|(position, _)| bigint(*position)).collect();
            let chunks = self.unpack(&self.pool.read(CHUNKS_HOLDING, &[(&positions, Type::INT8_ARRAY)]).await?)?;
            for (position, line) in part {
                let found = chunks.range(*position..).next().and_then(|(_, lines)| lines.get(*position));
                **line = found.map(Vec::from);
            }
        }
        match lines.iter().zip(positions).find(|(line, _)| line.is_none()) {
            Some((_, &position)) if (1..=self.head().await?.position).contains(&position) => {
                Err(self.damaged(position))
            }
            Some((_, &position)) => Err(Fault::no_event(position)),
            None => Ok(lines.into_iter().flatten().collect()),
        }
    }

    pub async fn events_from(&self, position: u64, about_bytes: usize) -> Result<Vec<Vec<u8>>, Fault> {
        let last = self.head().await?.position;
        let limit = bigint((about_bytes / chunk::PLAIN_BYTES + 1).min(CHUNKS_IN_A_QUERY));
        let (mut lines, mut bytes, mut next) = (Vec::new(), 0, position);
        while next <= last {
            let rows = self.pool.read(CHUNKS_FROM, &[(&bigint(next), Type::INT8), (&limit, Type::INT8)]).await?;
            let asked_from = next;
            for chunk in self.unpack(&rows)?.values() {
                for line in chunk.from(next) {
                    lines.push(line.to_vec());
                    (bytes, next) = (bytes + line.len(), next + 1);
                    if bytes >= about_bytes {
                        return Ok(lines);
                    }
                }
            }
            if next == asked_from {
                return Err(self.damaged(next));
            }
        }
        Ok(lines)
    }

    /// Reads every chunk from the server, and compares the last event with the head.
    pub async fn scrub(&self) -> Result<(), Fault> {
        self.known.write().checksums.clear();
        let head = self.head().await?;
        let mut next = 1;
        while next <= head.position {
            next += self.events_from(next, CHUNKS_IN_A_QUERY * chunk::PLAIN_BYTES).await?.len() as u64;
        }
        if head.position > 0 && self.events(&[head.position]).await?.iter().any(|line| hash_of(line) != Some(head.hash))
        {
            return Err(self.damaged(head.position));
        }
        Ok(())
    }

    fn cached(&self, position: u64) -> Option<Vec<u8>> {
        let known = self.known.read();
        let (_, checksum) = known.checksums.range(position..).next()?;
        let lines = self.unpacked.get(checksum).filter(|_| known.connections_made == self.pool.connections_made())?;
        lines.get(position).map(Vec::from)
    }

    /// The whole chunks among the rows, by last position. A damaged one is left out, and missed by whoever needs it.
    fn unpack(&self, rows: &[Row]) -> Result<BTreeMap<u64, Arc<Lines>>, Fault> {
        let (mut chunks, mut checksums) = (BTreeMap::new(), Vec::new());
        for row in rows {
            let Some(chunk) = Chunk::parse(column(row, 0)?) else { continue };
            let Some(lines) = chunk.lines().map(Arc::new) else { continue };
            self.unpacked.insert(chunk.header.checksum, lines.clone());
            checksums.push((chunk.header.last(), chunk.header.checksum));
            chunks.insert(chunk.header.last(), lines);
        }
        let (mut known, connections_made) = (self.known.write(), self.pool.connections_made());
        if known.connections_made != connections_made {
            *known = Known { connections_made, checksums: BTreeMap::new() };
        }
        known.checksums.extend(checksums);
        Ok(chunks)
    }

    fn damaged(&self, position: u64) -> Fault {
        Fault::new(format!(
            "event {position} is missing or damaged in the table dohovir_events at {}. Restore the database from a backup",
            self.pool.server
        ))
    }
}
