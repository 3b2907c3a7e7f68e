//! A store that lasts as long as its value does.

use std::collections::BTreeMap;
use std::sync::Arc;

use async_trait::async_trait;
use parking_lot::RwLock;
use tokio::sync::{Mutex, OwnedMutexGuard};

use super::batch::scan_start;
use super::claims::Claims;
use super::{Backend, Batch, Fault, Head, View, Writer};

#[derive(Default)]
pub struct Memory {
    contents: Arc<RwLock<Contents>>,
    write_lock: Arc<Mutex<()>>,
    claims: Claims,
}

#[derive(Default)]
struct Contents {
    head: Head,
    lines: Vec<Vec<u8>>,
    views: BTreeMap<Vec<u8>, Vec<u8>>,
    private: BTreeMap<String, Vec<u8>>,
}

impl Contents {
    fn line(&self, position: u64) -> Option<&Vec<u8>> {
        self.lines.get(usize::try_from(position.checked_sub(1)?).ok()?)
    }
}

#[async_trait]
impl Backend for Memory {
    async fn head(&self) -> Result<Head, Fault> {
        Ok(self.contents.read().head)
    }

    async fn events(&self, positions: &[u64]) -> Result<Vec<Vec<u8>>, Fault> {
        let contents = self.contents.read();
        positions.iter().map(|&at| contents.line(at).cloned().ok_or_else(|| Fault::no_event(at))).collect()
    }

    async fn events_from(&self, position: u64, about_bytes: usize) -> Result<Vec<Vec<u8>>, Fault> {
        let contents = self.contents.read();
        let (mut lines, mut bytes) = (Vec::new(), 0);
        for line in (position.max(1)..=contents.head.position).map_while(|at| contents.line(at)) {
            lines.push(line.clone());
            bytes += line.len();
            if bytes >= about_bytes {
                break;
            }
        }
        Ok(lines)
    }

    async fn views(&self, keys: &[Vec<u8>]) -> Result<Vec<Option<Vec<u8>>>, Fault> {
        let contents = self.contents.read();
        Ok(keys.iter().map(|key| contents.views.get(key).cloned()).collect())
    }

    async fn scan_views(&self, prefix: &[u8], after: Option<&[u8]>, limit: usize) -> Result<Vec<View>, Fault> {
        let contents = self.contents.read();
        let found = contents.views.range(scan_start(prefix, after)..).take_while(|(key, _)| key.starts_with(prefix));
        Ok(found.take(limit).map(|(key, value)| (key.clone(), value.clone())).collect())
    }

    async fn private(&self, name: &str) -> Result<Option<Vec<u8>>, Fault> {
        Ok(self.contents.read().private.get(name).cloned())
    }

    async fn writer(&self) -> Result<Box<dyn Writer>, Fault> {
        let _lock = self.write_lock.clone().lock_owned().await;
        Ok(Box::new(MemoryWriter { contents: self.contents.clone(), _lock }))
    }

    async fn try_claim(&self, name: &str) -> Result<Option<Box<dyn Send>>, Fault> {
        Ok(self.claims.try_claim(name))
    }

    /// There is no second copy, and no checksum to compare.
    async fn scrub(&self) -> Result<(), Fault> {
        Ok(())
    }

    fn repairs(&self) -> Vec<String> {
        Vec::new()
    }
}

struct MemoryWriter {
    contents: Arc<RwLock<Contents>>,
    _lock: OwnedMutexGuard<()>,
}

#[async_trait]
impl Writer for MemoryWriter {
    async fn commit(&mut self, batch: Batch) -> Result<(), Fault> {
        let mut contents = self.contents.write();
        contents.head = batch.head_after(contents.head)?;
        contents.lines.extend(batch.lines);
        contents.views.extend(batch.views);
        Ok(())
    }

    async fn clear_views(&mut self) -> Result<(), Fault> {
        self.contents.write().views.clear();
        Ok(())
    }

    async fn set_private(&mut self, name: &str, value: &[u8]) -> Result<(), Fault> {
        self.contents.write().private.insert(name.into(), value.into());
        Ok(())
    }
}
