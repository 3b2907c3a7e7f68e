//! Brings the journal, sled and the head file into agreement, and says what that took.
//!
//! Nothing is changed until the survey has found every acknowledged event, and every step may be cut short and run
//! again. The journal is mended first, so that it is whole before sled is given up.

use std::fs;
use std::sync::Arc;

use super::copies::{Copies, chunk_at, place_of};
use super::database::Database;
use super::disk::{DATABASE, Disk, HEAD, JOURNAL};
use super::journal::Journal;
use super::mark::{End, Mark};
use super::root::{self, Place, Root};
use super::stamp::stamp;
use super::survey::{Evidence, Survey, unless_damaged};
use super::tree::{Pages, Writes};
use super::trouble::Trouble;
use crate::backend::Fault;
use crate::backend::batch::hash_of;

/// A store whose journal is no longer than this is read whole at every opening.
pub const SMALL_JOURNAL_BYTES: u64 = 1 << 20;
/// How many chunks are held in memory while sled catches up.
const CHUNKS_AT_ONCE: usize = 1024;

#[derive(Clone, Copy, PartialEq)]
pub enum Depth {
    /// All of a small store; of a large one its end, and the rest only if the end is amiss.
    Opening,
    Everything,
}

/// Makes the files of an empty store.
pub fn create(disk: &Arc<Disk>) -> Result<(), Fault> {
    disk.replace(JOURNAL, &stamp())?;
    Mark::START.note_anew(disk)?;
    new_database(disk).map(drop).map_err(|trouble| disk.explain(trouble))
}

pub fn recover(disk: &Arc<Disk>, depth: Depth) -> Result<Copies, Trouble> {
    // The stamps come first: a newer store must be refused before sled touches it.
    let journal = Journal::open(disk)?;
    let is_stamped = journal.is_stamped()?;
    let noted = Mark::noted(disk)?;
    let had_database = disk.has(DATABASE)?;
    let pages = if had_database { unless_damaged(Database::open(disk))?.map(Pages::new) } else { None };
    let root = pages.as_ref().map_or(Ok(None), |pages| unless_damaged(Root::load(&pages.database)))?;
    let evidence = Evidence { journal, pages, root, noted };

    let trusted = if depth == Depth::Opening && is_stamped { trusted_start(&evidence)? } else { None };
    let survey = Survey::take(disk, &evidence, trusted.unwrap_or(Mark::START))?;
    let journal = mend_journal(disk, &evidence, &survey, is_stamped)?;

    let mut kept = evidence.pages.zip(root).filter(|_| !survey.database_has_gaps);
    if let Some((pages, root)) = &kept
        && trusted.is_none()
        && unless_damaged(pages.check(root.index).and_then(|()| pages.check(root.views)))?.is_none()
    {
        kept = None;
    }
    let (pages, root) = match kept {
        Some((pages, root)) if root.end.mark == survey.end => (pages, root),
        Some((pages, root)) => match unless_damaged(catch_up(&journal, &pages, root, survey.end))? {
            Some(caught_up) => {
                let missed = events(root.end.mark.position + 1, survey.end.position);
                disk.report(format!("{DATABASE} lacked {missed}, and was brought up to date from {JOURNAL}"));
                (pages, caught_up)
            }
            // The part that was taken on trust has to be surveyed before sled's copy of it is given up.
            None if trusted.is_some() => {
                drop(pages);
                return recover(disk, Depth::Everything);
            }
            None => {
                drop(pages);
                rebuild_database(disk, &journal, survey.end)?
            }
        },
        None => rebuild_database(disk, &journal, survey.end)?,
    };
    mend_head_file(disk, noted, survey.end)?;
    Ok(Copies::new(disk, journal, pages, root))
}

/// The mark up to which a large store is taken on trust: sled's end, if the journal has the very chunk before it.
fn trusted_start(evidence: &Evidence) -> Result<Option<Mark>, Fault> {
    let (Some(pages), Some(root)) = (&evidence.pages, evidence.root) else { return Ok(None) };
    let end = root.end.mark;
    if end.offset <= SMALL_JOURNAL_BYTES {
        return Ok(None);
    }
    let last_chunk = place_of(pages, root.index, end.position).and_then(|place| chunk_at(&evidence.journal, &place));
    Ok(unless_damaged(last_chunk)?.map(|_| end))
}

fn mend_journal(disk: &Arc<Disk>, evidence: &Evidence, survey: &Survey, is_stamped: bool) -> Result<Journal, Trouble> {
    let was_missing = evidence.journal.is_missing();
    let is_damaged = !is_stamped || !survey.journal_gaps.is_empty();
    let kept = if is_damaged { disk.keep_copy(JOURNAL)? } else { String::new() };
    if was_missing {
        disk.replace(JOURNAL, &[])?;
    }
    let journal = Journal::open(disk)?;
    if is_damaged {
        journal.write(0, &stamp())?;
        for &gap in &survey.journal_gaps {
            let database = &evidence.pages.as_ref().ok_or(Trouble::Damage)?.database;
            journal.write(gap.offset, &root::chunk_after(database, gap)?.bytes)?;
        }
        journal.sync()?;
        disk.report(match survey.journal_gaps.first() {
            _ if was_missing => format!("{JOURNAL} was missing, and was restored from {DATABASE}"),
            Some(gap) => {
                format!("{JOURNAL} was damaged at event {}, and was restored from {DATABASE}{kept}", gap.position + 1)
            }
            None => format!("{JOURNAL} was damaged in its first bytes, which were written again{kept}"),
        });
    }
    if journal.length()? > survey.end.offset {
        let kept = journal.keep_tail(survey.end.offset)?;
        journal.cut(survey.end.offset)?;
        let last = survey.end.position;
        disk.report(format!("{JOURNAL} ended in an unfinished commit after event {last}, which was removed{kept}"));
    } else if evidence.noted != Some(survey.end) {
        // A killed process may have written its last commit whole, but not made it durable.
        journal.sync()?;
    }
    Ok(journal)
}

fn rebuild_database(disk: &Arc<Disk>, journal: &Journal, end: Mark) -> Result<(Pages, Root), Trouble> {
    let was = if disk.has(DATABASE)? { "damaged" } else { "missing" };
    let kept = disk.keep(DATABASE, |from, to| fs::rename(from, to))?;
    let pages = new_database(disk)?;
    let root = catch_up(journal, &pages, Root::EMPTY, end)?;
    disk.report(format!("{DATABASE} was {was}, and was rebuilt from {JOURNAL} up to event {}{kept}", end.position));
    Ok((pages, root))
}

fn new_database(disk: &Arc<Disk>) -> Result<Pages, Trouble> {
    let database = Database::open(disk)?;
    database.put(Root::EMPTY.to_puts(Vec::new()))?;
    Ok(Pages::new(database))
}

/// Copies into sled the journal's chunks from the root's end up to `end`. The views stay as they were.
fn catch_up(journal: &Journal, pages: &Pages, root: Root, end: Mark) -> Result<Root, Trouble> {
    let End { mut mark, mut hash } = root.end;
    let (mut writes, mut places) = (Writes::default(), Vec::new());
    while mark.position < end.position {
        let chunk = journal.chunk_after(mark)?.ok_or(Trouble::Damage)?;
        if mark.past(&chunk.header) == end {
            hash = chunk.lines().and_then(|lines| hash_of(lines.get(end.position)?)).ok_or(Trouble::Damage)?;
        }
        writes.pages.push(root::put_chunk(mark, chunk.bytes));
        places.push(Place::entry(mark, &chunk.header));
        mark = mark.past(&chunk.header);
        if writes.pages.len() == CHUNKS_AT_ONCE {
            pages.database.fill(std::mem::take(&mut writes.pages))?;
        }
    }
    let root = Root { end: End { mark, hash }, index: pages.insert(root.index, &places, &mut writes)?, ..root };
    pages.database.fill(writes.pages)?;
    pages.database.put(root.to_puts(writes.freed))?;
    Ok(root)
}

fn mend_head_file(disk: &Disk, noted: Option<Mark>, end: Mark) -> Result<(), Fault> {
    match noted {
        Some(noted) if noted == end => Ok(()),
        Some(_) => end.note(disk),
        None => {
            let was = if disk.has(HEAD)? { "damaged" } else { "missing" };
            let kept = disk.keep_copy(HEAD)?;
            end.note_anew(disk)?;
            disk.report(format!("{HEAD} was {was}, and was written again{kept}"));
            Ok(())
        }
    }
}

fn events(first: u64, last: u64) -> String {
    if first == last { format!("event {first}") } else { format!("events {first} to {last}") }
}
