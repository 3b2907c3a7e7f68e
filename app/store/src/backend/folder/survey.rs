//! Walks the journal and sled side by side, and finds what each lacks. It changes nothing.

use super::disk::{DATABASE, Disk, HEAD, JOURNAL};
use super::journal::Journal;
use super::mark::Mark;
use super::root::{self, Root};
use super::tree::Pages;
use super::trouble::Trouble;
use crate::backend::Fault;

/// What was found in the folder.
pub struct Evidence {
    pub journal: Journal,
    /// None if sled is missing or does not open.
    pub pages: Option<Pages>,
    pub root: Option<Root>,
    /// The mark in the head file.
    pub noted: Option<Mark>,
}

pub struct Survey {
    /// The end of the last whole commit.
    pub end: Mark,
    /// The marks after which only sled has the chunk.
    pub journal_gaps: Vec<Mark>,
    /// Whether sled lacks a chunk that its root claims.
    pub database_has_gaps: bool,
}

impl Survey {
    /// Follows the chain of chunks from `start`, taking each from whichever copy has it whole.
    pub fn take(disk: &Disk, evidence: &Evidence, start: Mark) -> Result<Self, Fault> {
        let rooted = evidence.root.map(|root| root.end.mark);
        let witnesses: Vec<Mark> = rooted.into_iter().chain(evidence.noted).collect();
        let acknowledged = witnesses.iter().copied().max_by_key(|mark| mark.position);

        let mut survey = Self { end: start, journal_gaps: Vec::new(), database_has_gaps: false };
        let mut mark = start;
        loop {
            let in_journal = evidence.journal.chunk_after(mark)?;
            // Past what was acknowledged, sled may hold the chunks of a commit that failed.
            let in_database = match &evidence.pages {
                Some(pages) if acknowledged.is_some_and(|end| mark.position < end.position) => {
                    unless_damaged(root::chunk_after(&pages.database, mark))?
                }
                _ => None,
            };
            let Some(chunk) = in_journal.as_ref().or(in_database.as_ref()) else { break };
            if in_journal.is_none() {
                survey.journal_gaps.push(mark);
            }
            let agrees = in_database.as_ref().is_some_and(|copy| copy.header.checksum == chunk.header.checksum);
            survey.database_has_gaps |= !agrees && rooted.is_some_and(|end| mark.position < end.position);

            let next = mark.past(&chunk.header);
            if witnesses
                .iter()
                .any(|seen| (mark.position + 1..=next.position).contains(&seen.position) && *seen != next)
            {
                return Err(mixed_up(disk));
            }
            mark = next;
            if chunk.header.ends_commit {
                survey.end = mark;
            }
        }

        let is_whole = match acknowledged {
            Some(acknowledged) => survey.end.position >= acknowledged.position,
            // With no witness left, a damaged commit cannot be told from one that was never finished.
            None => evidence.journal.length()? == survey.end.offset,
        };
        if is_whole { Ok(survey) } else { Err(both_damaged(disk, mark, acknowledged)) }
    }
}

pub fn unless_damaged<T>(result: Result<T, Trouble>) -> Result<Option<T>, Fault> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Trouble::Damage) => Ok(None),
        Err(Trouble::Fault(fault)) => Err(fault),
    }
}

fn both_damaged(disk: &Disk, reached: Mark, acknowledged: Option<Mark>) -> Fault {
    let of_all = acknowledged.map(|end| format!(" of {}", end.position)).unwrap_or_default();
    Fault::new(format!(
        "both copies of the store at {} are damaged: neither {JOURNAL} nor {DATABASE} has event {}{of_all} whole. \
         The store is not opened, because its figures would be wrong. Keep the folder as it is, and restore the latest \
         backup into a new one",
        disk.folder().display(),
        reached.position + 1,
    ))
}

fn mixed_up(disk: &Disk) -> Fault {
    Fault::new(format!(
        "{JOURNAL}, {DATABASE} and {HEAD} in {} do not tell the same history: one of them comes from another store. \
         Move that one out of the folder, and it is rebuilt from the others",
        disk.folder().display()
    ))
}
