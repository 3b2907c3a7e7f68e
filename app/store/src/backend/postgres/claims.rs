//! Named locks that all processes share: advisory locks, all on one connection of each process.

use std::sync::Arc;

use tokio::sync::Mutex;
use tokio_postgres::Client;
use tokio_postgres::types::Type;

use super::failure::Failure;
use super::pool::Pool;
use super::schema::{LOCK_NUMBER, column, only};
use crate::backend::Fault;
use crate::backend::claims::Claims;

#[derive(Default)]
pub struct SharedClaims {
    /// The server grants a connection a lock that it already holds, so this process's own claims are told apart here.
    own: Claims,
    client: Mutex<Option<Arc<Client>>>,
}

struct Claim {
    client: Arc<Client>,
    name: String,
    _own: Box<dyn Send>,
}

impl SharedClaims {
    pub async fn try_claim(&self, pool: &Pool, name: &str) -> Result<Option<Box<dyn Send>>, Fault> {
        let Some(_own) = self.own.try_claim(name) else { return Ok(None) };
        let name = format!("claim {name}");
        let (mut kept, mut retry) = (self.client.lock().await, pool.retry());
        loop {
            match try_lock(pool, &mut kept, &name).await {
                Ok(Some(client)) => return Ok(Some(Box::new(Claim { client, name, _own }))),
                Ok(None) => return Ok(None),
                Err(failure) => retry.after(failure).await?,
            }
        }
    }
}

/// Gives the connection that now holds the lock. One that fails is not kept.
async fn try_lock(pool: &Pool, kept: &mut Option<Arc<Client>>, name: &str) -> Result<Option<Arc<Client>>, Failure> {
    let client = match kept.take() {
        Some(client) => client,
        None => Arc::new(pool.take().await?),
    };
    let rows =
        client.query_typed(&format!("SELECT pg_try_advisory_lock({LOCK_NUMBER})"), &[(&name, Type::TEXT)]).await?;
    *kept = Some(client.clone());
    Ok(column::<bool>(only(&rows)?, 0)?.then_some(client))
}

impl Drop for Claim {
    /// If this fails, the connection is gone and the lock with it.
    fn drop(&mut self) {
        let unlock = format!("SELECT pg_advisory_unlock({LOCK_NUMBER})");
        drop(pollster::block_on(self.client.query_typed(&unlock, &[(&self.name, Type::TEXT)])));
    }
}
