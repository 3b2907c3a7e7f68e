//! Reading and committing, once the journal and sled agree.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;

use parking_lot::RwLock;

use super::database::Put;
use super::disk::Disk;
use super::journal::Journal;
use super::mark::{End, Mark};
use super::root::{self, Place, Root, VIEW_SLOTS};
use super::tree::{Pages, Tree, Writes};
use super::trouble::Trouble;
use crate::backend::batch::{in_key_order, scan_start};
use crate::backend::chunk::{Chunk, Lines, Unpacked, unpacked_cache};
use crate::backend::spread::{joined, spread};
use crate::backend::{Batch, Fault, View};

/// A batch in the form in which it is written.
pub struct Commit {
    after: Mark,
    end: End,
    chunks: Vec<Put>,
    places: Vec<View>,
    views: Vec<View>,
}

impl Commit {
    pub fn prepare(batch: Batch, after: End) -> Result<Self, Fault> {
        let hash = batch.head_after(after.head())?.hash;
        let (mut mark, mut chunks, mut places) = (after.mark, Vec::new(), Vec::new());
        for chunk in Chunk::pack(batch.lines, mark.position, mark.checksum)? {
            chunks.push(root::put_chunk(mark, chunk.bytes));
            places.push(Place::entry(mark, &chunk.header));
            mark = mark.past(&chunk.header);
        }
        let views = in_key_order(batch.views);
        Ok(Self { after: after.mark, end: End { mark, hash }, chunks, places, views })
    }
}

pub struct Copies {
    journal: Journal,
    pages: Pages,
    /// A reader holds this while it walks a tree, which keeps that tree's slots from being freed under it.
    root: RwLock<Root>,
    unpacked: Unpacked,
    /// A write failed, so the files may differ from `root`. Reading goes on; writing needs a recovery first.
    in_doubt: AtomicBool,
    disk: Arc<Disk>,
}

impl Copies {
    pub fn new(disk: &Arc<Disk>, journal: Journal, pages: Pages, root: Root) -> Self {
        let (root, in_doubt) = (RwLock::new(root), AtomicBool::new(false));
        Self { journal, pages, root, unpacked: unpacked_cache(), in_doubt, disk: disk.clone() }
    }

    pub fn end(&self) -> End {
        self.root.read().end
    }

    pub fn end_to_write_at(&self) -> Result<End, Trouble> {
        let end = self.end();
        if self.is_in_doubt() || !self.journal.ends_at(end.mark.offset) { Err(Trouble::Damage) } else { Ok(end) }
    }

    pub fn is_in_doubt(&self) -> bool {
        self.in_doubt.load(SeqCst)
    }

    pub fn views_tree(&self) -> Tree {
        self.root.read().views
    }

    pub fn events(&self, positions: &[u64]) -> Result<Vec<Vec<u8>>, Trouble> {
        // In the order of the log, each chunk is unpacked once however the positions are shuffled.
        let mut lines = vec![Vec::new(); positions.len()];
        let mut wanted: Vec<_> = positions.iter().zip(&mut lines).collect();
        wanted.sort_by_key(|(position, _)| **position);

        let mut at_hand: Option<Arc<Lines>> = None;
        for (&position, line) in wanted {
            let chunk = match at_hand.take().filter(|chunk| chunk.get(position).is_some()) {
                Some(chunk) => chunk,
                None => self.chunk_holding(position)?,
            };
            *line = chunk.get(position).ok_or(Trouble::Damage)?.to_vec();
            at_hand = Some(chunk);
        }
        Ok(lines)
    }

    pub fn events_from(&self, position: u64, about_bytes: usize) -> Result<Vec<Vec<u8>>, Trouble> {
        let last = self.end().mark.position;
        let (mut lines, mut bytes, mut next) = (Vec::new(), 0, position);
        while next <= last {
            let chunk = self.chunk_holding(next)?;
            chunk.get(next).ok_or(Trouble::Damage)?;
            for line in chunk.from(next) {
                lines.push(line.to_vec());
                (bytes, next) = (bytes + line.len(), next + 1);
                if bytes >= about_bytes {
                    return Ok(lines);
                }
            }
        }
        Ok(lines)
    }

    fn chunk_holding(&self, position: u64) -> Result<Arc<Lines>, Trouble> {
        let place = {
            let root = self.root.read();
            if !(1..=root.end.mark.position).contains(&position) {
                return Err(Fault::no_event(position).into());
            }
            place_of(&self.pages, root.index, position)?
        };
        if let Some(lines) = self.unpacked.get(&place.checksum) {
            return Ok(lines);
        }
        let lines = Arc::new(chunk_at(&self.journal, &place)?.lines().ok_or(Trouble::Damage)?);
        self.unpacked.insert(place.checksum, lines.clone());
        Ok(lines)
    }

    pub fn views(&self, keys: &[Vec<u8>]) -> Result<Vec<Option<Vec<u8>>>, Trouble> {
        const KEYS_IN_A_TASK: usize = 256;
        let root = self.root.read();
        let tasks: Vec<_> = keys.chunks(KEYS_IN_A_TASK).collect();
        let get_all = |keys: &&[Vec<u8>]| keys.iter().map(|key| self.pages.get(root.views, key)).collect();
        let values: Vec<Vec<_>> = spread(&tasks, get_all)?;
        Ok(values.into_iter().flatten().collect())
    }

    pub fn scan_views(&self, prefix: &[u8], after: Option<&[u8]>, limit: usize) -> Result<Vec<View>, Trouble> {
        let root = self.root.read();
        let mut found = Vec::new();
        self.pages.scan(root.views, &scan_start(prefix, after), |(key, value)| {
            if found.len() == limit || !key.starts_with(prefix) {
                return Break(());
            }
            found.push((key.to_vec(), value.to_vec()));
            Continue(())
        })?;
        Ok(found)
    }

    pub fn commit(&self, commit: &Commit) -> Result<(), Trouble> {
        if self.end_to_write_at()?.mark != commit.after {
            let changed =
                "a repair changed the store under this command. Look at what is recorded before you repeat it";
            return Err(Fault::new(changed).into());
        }
        if commit.chunks.is_empty() {
            let (root, freed) = self.stage(commit).inspect_err(|_| self.doubt())?;
            return self.publish(root, freed);
        }
        let (journalled, staged) = thread::scope(|scope| {
            let chunks = commit.chunks.iter().map(|(_, chunk)| &chunk[..]);
            let journalled = scope.spawn(|| self.journal.append(commit.after.offset, chunks));
            let staged = self.stage(commit);
            (joined(journalled), staged)
        });
        let (root, freed) = journalled.map_err(Trouble::from).and(staged).map_err(|why| self.take_back(commit, why))?;

        // The commit stands, whatever fails now: recovery makes up from the journal what the others lack.
        if commit.end.mark.note(&self.disk).is_err() {
            self.doubt();
        }
        drop(self.publish(root, freed));
        Ok(())
    }

    pub fn clear_views(&self) -> Result<(), Trouble> {
        self.end_to_write_at()?;
        let root = *self.root.read();
        self.publish(Root { views: Tree::empty(VIEW_SLOTS), ..root }, (VIEW_SLOTS..root.views.next_slot).collect())
    }

    /// Writes to sled all of a commit but its root, and gives that root and the slots that it frees.
    fn stage(&self, commit: &Commit) -> Result<(Root, Vec<u64>), Trouble> {
        let old = *self.root.read();
        let mut writes = Writes { pages: commit.chunks.clone(), freed: Vec::new() };
        let index = self.pages.insert(old.index, &commit.places, &mut writes)?;
        let views = self.pages.insert(old.views, &commit.views, &mut writes)?;
        writes.pages.sort_by_key(|(slot, _)| *slot);
        self.pages.database.fill(writes.pages)?;
        Ok((Root { end: commit.end, index, views }, writes.freed))
    }

    fn publish(&self, root: Root, freed: Vec<u64>) -> Result<(), Trouble> {
        *self.root.write() = root;
        self.pages.database.put(root.to_puts(freed)).inspect_err(|_| self.doubt())
    }

    /// Removes a failed commit from the journal.
    fn take_back(&self, commit: &Commit, why: Trouble) -> Trouble {
        self.doubt();
        match self.journal.cut(commit.after.offset) {
            Ok(()) => why,
            Err(fault) => Fault::in_doubt(fault).into(),
        }
    }

    fn doubt(&self) {
        self.in_doubt.store(true, SeqCst);
    }
}

/// The place of the chunk that holds an event which the index is known to cover.
pub fn place_of(pages: &Pages, index: Tree, position: u64) -> Result<Place, Trouble> {
    let place = pages.scan(index, &position.to_be_bytes(), |(_, value)| Break(Place::read(value)))?;
    place.flatten().ok_or(Trouble::Damage)
}

pub fn chunk_at(journal: &Journal, place: &Place) -> Result<Chunk, Trouble> {
    let chunk = journal.chunk(place.offset, place.bytes)?;
    chunk.filter(|chunk| chunk.header.checksum == place.checksum).ok_or(Trouble::Damage)
}
