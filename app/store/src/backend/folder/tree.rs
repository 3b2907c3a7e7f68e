//! A B-tree of compressed pages in sled's slots, where every link holds the checksum of the page that it leads to.
//!
//! So a key is absent only if a whole page says so, and a commit of many small values is a few large writes.
//!
//! A page has two slots, which differ in their lowest bit. A change goes to the one that is not in use, so the old
//! tree stays whole, for readers and for a crash, until the new top link is written.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;
use quick_cache::Weighter;
use quick_cache::sync::Cache;

use super::database::{Database, Put};
use super::page::{self, Entry, Link, Page};
use super::trouble::Trouble;
use crate::backend::View;
use crate::backend::codec::{self, Fields};
use crate::backend::spread::spread;

const CACHE_BYTES: u64 = 32 << 20;
const CACHE_PAGES: usize = 2048;

/// One state of a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Tree {
    top: Option<Link>,
    /// The first slot that no page has.
    pub next_slot: u64,
}

impl Tree {
    pub const fn empty(first_slot: u64) -> Self {
        Self { top: None, next_slot: first_slot }
    }

    pub fn to_bytes(self) -> Vec<u8> {
        [self.top.unwrap_or(Link { slot: 0, checksum: 0 }).to_bytes(), self.next_slot.to_le_bytes().into()].concat()
    }

    pub fn read(fields: &mut Fields<'_>) -> Option<Self> {
        Some(Self { top: Some(Link::read(fields)?).filter(|link| link.slot != 0), next_slot: fields.u64()? })
    }
}

/// What it takes to turn one state of a tree into the next.
#[derive(Default)]
pub struct Writes {
    pub pages: Vec<Put>,
    /// The slots that only the old state needs.
    pub freed: Vec<u64>,
}

/// Reads and changes the trees of one database.
pub struct Pages {
    pub database: Database,
    cache: Cache<Link, Arc<Page>, BySize>,
}

#[derive(Clone)]
struct BySize;

impl Weighter<Link, Arc<Page>> for BySize {
    fn weight(&self, _: &Link, page: &Arc<Page>) -> u64 {
        page.bytes_in_memory() as u64
    }
}

impl Pages {
    pub fn new(database: Database) -> Self {
        Self { database, cache: Cache::with_weighter(CACHE_PAGES, CACHE_BYTES, BySize) }
    }

    /// Shows `visit` the entries from `start` on, in order, until it has a result.
    pub fn scan<T>(
        &self,
        tree: Tree,
        start: &[u8],
        mut visit: impl FnMut(Entry<'_>) -> ControlFlow<T>,
    ) -> Result<Option<T>, Trouble> {
        tree.top.map_or(Ok(None), |top| self.scan_under(top, start, &mut visit))
    }

    pub fn get(&self, tree: Tree, key: &[u8]) -> Result<Option<Vec<u8>>, Trouble> {
        let next = self.scan(tree, key, |(found, value)| ControlFlow::Break((found == key).then(|| value.to_vec())))?;
        Ok(next.flatten())
    }

    /// Reads every page of a tree.
    pub fn check(&self, tree: Tree) -> Result<(), Trouble> {
        self.scan(tree, &[], |_| ControlFlow::<()>::Continue(())).map(drop)
    }

    /// The tree with these values, whose keys are in order and unique. Nothing is written yet.
    pub fn insert(&self, tree: Tree, values: &[View], writes: &mut Writes) -> Result<Tree, Trouble> {
        if values.is_empty() {
            return Ok(tree);
        }
        let change = Change { pages: self, next_slot: AtomicU64::new(tree.next_slot), writes: Mutex::new(writes) };
        let mut level = match tree.top {
            Some(top) => change.insert_under(top, values)?,
            None => change.write_pages(true, &entries_of(values), None)?,
        };
        while level.len() > 1 {
            level = change.write_pages(false, &entries_of(&level), None)?;
        }
        let top = level.first().map(|(_, link)| link_in(link)).transpose()?;
        Ok(Tree { top, next_slot: change.next_slot.into_inner() })
    }

    fn scan_under<T>(
        &self,
        link: Link,
        start: &[u8],
        visit: &mut impl FnMut(Entry<'_>) -> ControlFlow<T>,
    ) -> Result<Option<T>, Trouble> {
        let page = self.page(link)?;
        for entry in page.entries_from(start) {
            let result = match page.is_leaf {
                true => visit(entry).break_value(),
                false => self.scan_under(link_in(entry.1)?, start, visit)?,
            };
            if result.is_some() {
                return Ok(result);
            }
        }
        Ok(None)
    }

    fn page(&self, link: Link) -> Result<Arc<Page>, Trouble> {
        if let Some(page) = self.cache.get(&link) {
            return Ok(page);
        }
        let packed = Some(self.database.get(link.slot)?).filter(|packed| codec::checksum(packed) == link.checksum);
        let page = Arc::new(packed.and_then(|packed| Page::unpack(&packed)).ok_or(Trouble::Damage)?);
        self.cache.insert(link, page.clone());
        Ok(page)
    }
}

/// An insertion under way. Its methods give the branch entries for the pages that they made.
struct Change<'a> {
    pages: &'a Pages,
    next_slot: AtomicU64,
    writes: Mutex<&'a mut Writes>,
}

impl Change<'_> {
    fn insert_under(&self, link: Link, values: &[View]) -> Result<Vec<View>, Trouble> {
        let page = self.pages.page(link)?;
        self.pages.cache.remove(&link);
        if page.is_leaf {
            return self.write_pages(true, &merged(&page, values), Some(link));
        }
        let children = share_out(&page, values);
        let changed: Vec<_> = children.iter().filter(|(_, values)| !values.is_empty()).collect();
        let rewritten = spread(&changed, |((_, child), values)| self.insert_under(link_in(child)?, values))?;

        let mut rewritten = rewritten.iter();
        let mut entries = Vec::new();
        for (entry, values) in &children {
            match values {
                [] => entries.push(*entry),
                _ => entries.extend(rewritten.next().into_iter().flat_map(|pages| entries_of(pages))),
            }
        }
        self.write_pages(false, &entries, Some(link))
    }

    fn write_pages(&self, is_leaf: bool, entries: &[Entry<'_>], old: Option<Link>) -> Result<Vec<View>, Trouble> {
        let runs = page::runs(entries);
        let packed = spread(&runs, |run| Page::pack(is_leaf, run).map(Arc::new))?;

        let mut writes = self.writes.lock();
        writes.freed.extend(old.map(|old| old.slot));
        let mut spare_slot = old.map(|old| old.slot ^ 1);
        let mut links = Vec::with_capacity(runs.len());
        for ((least_key, _), packed) in runs.iter().filter_map(|run| run.first()).zip(packed) {
            let slot = spare_slot.take().unwrap_or_else(|| self.next_slot.fetch_add(2, Relaxed));
            links.push((least_key.to_vec(), Link { slot, checksum: codec::checksum(&packed) }.to_bytes()));
            writes.pages.push((slot, packed));
        }
        Ok(links)
    }
}

/// Each entry of a branch, with the values that belong under it.
fn share_out<'a, 'b>(branch: &'a Page, mut values: &'b [View]) -> Vec<(Entry<'a>, &'b [View])> {
    let mut children = Vec::new();
    let mut entries = branch.entries().peekable();
    while let Some(entry) = entries.next() {
        let count =
            entries.peek().map_or(values.len(), |(next, _)| values.partition_point(|(key, _)| &key[..] < *next));
        let (own, rest) = values.split_at(count);
        children.push((entry, own));
        values = rest;
    }
    children
}

/// A leaf's entries and the new values, in order. A new value takes the place of an old one.
fn merged<'a>(leaf: &'a Page, values: &'a [View]) -> Vec<Entry<'a>> {
    let mut entries = Vec::new();
    let mut old = leaf.entries().peekable();
    for (key, value) in values {
        entries.extend(std::iter::from_fn(|| old.next_if(|(old_key, _)| *old_key < &key[..])));
        old.next_if(|(old_key, _)| old_key == key);
        entries.push((&key[..], &value[..]));
    }
    entries.extend(old);
    entries
}

fn entries_of(values: &[View]) -> Vec<Entry<'_>> {
    values.iter().map(|(key, value)| (&key[..], &value[..])).collect()
}

fn link_in(value: &[u8]) -> Result<Link, Trouble> {
    Link::read(&mut Fields(value)).ok_or(Trouble::Damage)
}
