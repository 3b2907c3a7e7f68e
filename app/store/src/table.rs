//! A view of many rows, kept in pages. sled is slow at small writes, so a commit writes few large values.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use parking_lot::{Mutex, RwLock};
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Link;
use super::backend::View;
use crate::error::StoreError;

/// A key that is not a serial number goes to one of so many pages, by its hash.
const HASHED_PAGES: u64 = 1024;

pub fn hashed(key: &[u8]) -> u32 {
    (xxhash_rust::xxh3::xxh3_64(key) % HASHED_PAGES) as u32
}

pub trait Storable: Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync {}
impl<T: Clone + PartialEq + Serialize + DeserializeOwned + Send + Sync> Storable for T {}

pub struct Table<K, R> {
    name: &'static str,
    page_of: fn(&K) -> u32,
    /// None for a table that is being built from nothing.
    link: Option<Arc<Link>>,
    pages: RwLock<HashMap<u32, BTreeMap<K, R>, foldhash::fast::RandomState>>,
    changed: Mutex<BTreeSet<u32>>,
}

impl<K: Storable + Ord, R: Storable> Table<K, R> {
    pub(crate) fn new(name: &'static str, page_of: fn(&K) -> u32, link: Option<&Arc<Link>>) -> Self {
        Table { name, page_of, link: link.cloned(), pages: RwLock::default(), changed: Mutex::default() }
    }

    fn stored_key(&self, page: u32) -> Vec<u8> {
        [self.name.as_bytes(), b"/", &page.to_be_bytes()].concat()
    }

    fn decode(&self, bytes: &[u8]) -> Result<BTreeMap<K, R>, StoreError> {
        postcard::from_bytes(bytes).map_err(|cause| {
            StoreError::Fault(format!("the view of {} cannot be read: {cause}. Run `dohovir audit rebuild`", self.name))
        })
    }

    /// Fetches the pages of these keys in one call.
    pub fn load<'k>(&self, keys: impl IntoIterator<Item = &'k K>) -> Result<(), StoreError>
    where
        K: 'k,
    {
        let held = self.pages.read();
        let wanted: BTreeSet<u32> =
            keys.into_iter().map(self.page_of).filter(|page| !held.contains_key(page)).collect();
        drop(held);
        if wanted.is_empty() {
            return Ok(());
        }
        let stored = match &self.link {
            Some(link) => {
                link.wait(link.backend.views(&wanted.iter().map(|page| self.stored_key(*page)).collect::<Vec<_>>()))?
            }
            None => vec![None; wanted.len()],
        };
        let decode = |bytes: &Option<Vec<u8>>| bytes.as_ref().map_or(Ok(BTreeMap::new()), |bytes| self.decode(bytes));
        let decoded: Result<Vec<_>, _> = if stored.len() > 8 {
            stored.par_iter().map(decode).collect()
        } else {
            stored.iter().map(decode).collect()
        };
        let mut pages = self.pages.write();
        wanted.into_iter().zip(decoded?).for_each(|(page, rows)| _ = pages.entry(page).or_insert(rows));
        Ok(())
    }

    /// Looks at the page that holds `key`.
    pub fn page<T>(&self, key: &K, look: impl FnOnce(&BTreeMap<K, R>) -> T) -> Result<T, StoreError> {
        loop {
            if let Some(rows) = self.pages.read().get(&(self.page_of)(key)) {
                return Ok(look(rows));
            }
            self.load([key])?;
        }
    }

    pub fn look<T>(&self, key: &K, look: impl FnOnce(&R) -> T) -> Result<Option<T>, StoreError> {
        self.page(key, |rows| rows.get(key).map(look))
    }

    pub fn get(&self, key: &K) -> Result<Option<R>, StoreError> {
        self.look(key, R::clone)
    }

    fn change<T>(&self, key: K, change: impl FnOnce(&mut BTreeMap<K, R>, K) -> T) -> Result<T, StoreError> {
        let page = (self.page_of)(&key);
        self.changed.lock().insert(page);
        self.page(&key, |_| ())?;
        Ok(change(self.pages.write().entry(page).or_default(), key))
    }

    pub fn set(&self, key: K, row: R) -> Result<(), StoreError> {
        self.change(key, |rows, key| _ = rows.insert(key, row))
    }

    pub(crate) fn edit<T>(&self, key: K, edit: impl FnOnce(&mut R) -> T) -> Result<T, StoreError>
    where
        R: Default,
    {
        self.change(key, |rows, key| edit(rows.entry(key).or_default()))
    }

    pub fn remove(&self, key: K) -> Result<(), StoreError> {
        if self.look(&key, |_| ())?.is_some() { self.change(key, |rows, key| _ = rows.remove(&key)) } else { Ok(()) }
    }

    fn each_stored(&self, link: &Link, mut visit: impl FnMut(u32, &[u8])) -> Result<(), StoreError> {
        let (prefix, mut after): (String, Option<Vec<u8>>) = (format!("{}/", self.name), None);
        loop {
            let stored = link.wait(link.backend.scan_views(prefix.as_bytes(), after.as_deref(), 256))?;
            for (key, bytes) in &stored {
                key.last_chunk().into_iter().for_each(|page| visit(u32::from_be_bytes(*page), bytes));
            }
            after = stored.into_iter().next_back().map(|(key, _)| key);
            if after.is_none() {
                return Ok(());
            }
        }
    }

    /// Frees the pages that hold no unsaved change.
    pub(crate) fn forget(&self) {
        let changed = self.changed.lock();
        self.pages.write().retain(|page, _| self.link.is_none() || changed.contains(page));
    }
}

/// What is done to every table alike.
pub trait AnyTable: Sync {
    /// The pages that have changed since the last call.
    fn take_changes(&self) -> Result<Vec<View>, StoreError>;

    /// Compares a table that was built from nothing with the stored one, and names it if they differ.
    fn differs_from_stored(&self, link: &Link) -> Result<Option<&'static str>, StoreError>;

    /// Makes the next commit overwrite every stored page, also those that this table has no rows for.
    fn replace_stored(&self, link: &Link) -> Result<(), StoreError>;
}

impl<K: Storable + Ord, R: Storable> AnyTable for Table<K, R> {
    fn take_changes(&self) -> Result<Vec<View>, StoreError> {
        let changed = std::mem::take(&mut *self.changed.lock());
        let pages = self.pages.read();
        let changed: Vec<_> = changed.iter().filter_map(|page| Some((*page, pages.get(page)?))).collect();
        let encode = |(page, rows): &(u32, &BTreeMap<K, R>)| {
            Ok((self.stored_key(*page), postcard::to_stdvec(rows).map_err(StoreError::fault)?))
        };
        if changed.len() > 8 { changed.par_iter().map(encode).collect() } else { changed.iter().map(encode).collect() }
    }

    fn differs_from_stored(&self, link: &Link) -> Result<Option<&'static str>, StoreError> {
        let (pages, mut matched, mut differs) = (self.pages.read(), 0, false);
        self.each_stored(link, |page, bytes| match self.decode(bytes) {
            Ok(rows) if rows.is_empty() => {}
            Ok(rows) if pages.get(&page) == Some(&rows) => matched += 1,
            _ => differs = true,
        })?;
        Ok((differs || matched != pages.values().filter(|rows| !rows.is_empty()).count()).then_some(self.name))
    }

    fn replace_stored(&self, link: &Link) -> Result<(), StoreError> {
        self.each_stored(link, |page, _| {
            self.pages.write().entry(page).or_default();
            self.changed.lock().insert(page);
        })
    }
}
