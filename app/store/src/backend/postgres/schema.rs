//! The tables, and the row that says where the log ends.

use tokio_postgres::Row;
use tokio_postgres::types::FromSql;

use super::failure::Failure;
use super::pool::Pool;
use crate::backend::{FORMAT, Fault, Head};

const TABLES: &str = "
    CREATE TABLE dohovir_store (
        is_the_one_row boolean PRIMARY KEY DEFAULT true CHECK (is_the_one_row),
        format integer NOT NULL,
        position bigint NOT NULL DEFAULT 0,
        hash bytea NOT NULL DEFAULT decode(repeat('00', 32), 'hex'),
        last_write bigint NOT NULL DEFAULT 0
    );
    CREATE TABLE dohovir_events (last_position bigint PRIMARY KEY, chunk bytea NOT NULL);
    ALTER TABLE dohovir_events ALTER chunk SET STORAGE EXTERNAL;
    CREATE TABLE dohovir_views (key bytea PRIMARY KEY, value bytea NOT NULL) WITH (fillfactor = 80);
    CREATE TABLE dohovir_private (name text PRIMARY KEY, value bytea NOT NULL);
    REVOKE ALL ON dohovir_private FROM PUBLIC;";

const EXISTS: &str = "SELECT to_regclass('dohovir_store') IS NOT NULL";
pub const HEAD: &str = "SELECT position, hash, last_write FROM dohovir_store";

/// The number of the advisory lock named `$1`. The table's id keeps apart stores in two schemas of one database.
pub const LOCK_NUMBER: &str = "hashtextextended($1, 'dohovir_store'::regclass::oid::bigint)";

/// Whether the database holds a store, which must be of a format that this release reads.
pub async fn exists(pool: &Pool) -> Result<bool, Fault> {
    if !column::<bool>(only(&pool.read(EXISTS, &[]).await?)?, 0)? {
        return Ok(false);
    }
    let format: i32 = column(only(&pool.read("SELECT format FROM dohovir_store", &[]).await?)?, 0)?;
    if i64::from(format) > i64::from(FORMAT) { Err(Fault::newer_format(&pool.server, format)) } else { Ok(true) }
}

/// Makes the tables, unless another process is first.
pub async fn create(pool: &Pool) -> Result<(), Failure> {
    let client = pool.take().await?;
    client.batch_execute("SELECT pg_advisory_lock(hashtextextended('dohovir_store', 0))").await?;
    if !column::<bool>(only(&client.query_typed(EXISTS, &[]).await?)?, 0)? {
        // Statements that are sent together are one transaction.
        client.batch_execute(&format!("{TABLES} INSERT INTO dohovir_store (format) VALUES ({FORMAT})")).await?;
    }
    client.batch_execute("SELECT pg_advisory_unlock_all()").await?;
    pool.give_back(client);
    Ok(())
}

/// The answer to [`HEAD`].
#[derive(Clone, Copy)]
pub struct Tip {
    pub head: Head,
    /// A random number that every write changes, also one that leaves the head as it is.
    pub last_write: i64,
}

impl Tip {
    pub fn read(rows: &[Row]) -> Result<Self, Fault> {
        let row = only(rows)?;
        let position = u64::try_from(column::<i64>(row, 0)?).map_err(|_| altered())?;
        let hash = column::<&[u8]>(row, 1)?.try_into().map_err(|_| altered())?;
        Ok(Self { head: Head { position, hash }, last_write: column(row, 2)? })
    }
}

pub fn only(rows: &[Row]) -> Result<&Row, Fault> {
    rows.first().ok_or_else(altered)
}

pub fn column<'a, T: FromSql<'a>>(row: &'a Row, index: usize) -> Result<T, Fault> {
    row.try_get(index).map_err(|_| altered())
}

/// A position or a count as PostgreSQL takes it. One that does not fit is past every row all the same.
pub fn bigint(number: impl TryInto<i64>) -> i64 {
    number.try_into().unwrap_or(i64::MAX)
}

fn altered() -> Fault {
    Fault::new("the dohovir_ tables are not as Dohovir left them. Restore the database from a backup")
}
