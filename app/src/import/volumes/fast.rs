//! The plain `site,date,hour,kwh` file on all cores.
//!
//! It takes only rows that are beyond doubt. At any other it gives up, and the table reader starts the file again, so
//! every message comes from there.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64, AtomicUsize};
use std::sync::{Mutex, OnceLock};

use dohovir_domain::{Eic, Month};
use foldhash::HashMap;
use rayon::prelude::*;

use super::blocks::{Block, MISSING};
use super::plain_row::{Key, PlainRow};
use crate::import::options::{DecimalMark, HourLabel, Unit};
use crate::import::{Input, ReadOptions, limits};

/// Small enough to stay in a core's cache between being read and being parsed.
pub const CHUNK_BYTES: usize = 256 * 1024;
/// Parsing, finding blocks and storing are done in turns of this many rows, so that their cache misses overlap.
const BATCH_ROWS: usize = 512;

/// The file's blocks, if it is plain and sound.
pub fn read(
    input: &Input,
    options: &ReadOptions,
    chunk_bytes: usize,
    progress: &(dyn Fn(u64) + Sync),
) -> Option<Vec<Block<Eic>>> {
    let flags_are_plain = options.unit.is_none_or(|unit| unit == Unit::Kwh)
        && options.decimal != Some(DecimalMark::Comma)
        && options.hour_label != Some(HourLabel::Start)
        && options.encoding.is_none_or(|encoding| encoding.is_ascii_compatible())
        && options.site.is_none();
    let start = after_header(input).filter(|_| flags_are_plain)?;
    let most_blocks = (input.size() / PlainRow::SHORTEST as u64).min(limits::SITE_MONTHS as u64);
    let file = File {
        input,
        start,
        chunk_bytes,
        months: (0..most_blocks).map(|_| OnceLock::new()).collect(),
        indexes: Mutex::default(),
    };

    let chunks = file.pass(progress, |hour, wh| {
        hour.store(wh, Relaxed);
        true
    })?;
    // Plain stores are much faster than swaps, but hide an hour that comes twice. The count of hours shows it.
    let rows: usize = chunks.iter().map(|chunk| chunk.rows).sum();
    let filled = |month: &SiteMonth| month.wh.iter().filter(|hour| hour.load(Relaxed) != MISSING).count();
    if file.months.par_iter().filter_map(OnceLock::get).map(filled).sum::<usize>() != rows {
        file.pass(&|_| (), |hour, wh| hour.load(Relaxed) == wh)?;
    }

    let mut next_line = 2;
    let first_lines: Vec<u64> = chunks.iter().map(|chunk| (next_line, next_line += u64::from(chunk.lines)).0).collect();
    let block = |month: SiteMonth| {
        let first = month.first.into_inner();
        let row = first_lines.get((first >> 32) as usize)? + (first & u64::from(u32::MAX));
        let wh = month.wh.into_iter().map(AtomicI32::into_inner).collect();
        Some(Block { key: month.site, month: month.month, wh, place: input.place().at_row(row) })
    };
    file.months.into_iter().filter_map(OnceLock::into_inner).map(block).collect::<Option<Vec<_>>>().filter(|_| rows > 0)
}

fn after_header(input: &Input) -> Option<u64> {
    let mut start = Vec::new();
    input.fill(0, 32, &mut start).ok()?;
    let rest = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&start).strip_prefix(b"site,date,hour,kwh")?;
    let rest = rest.strip_prefix(b"\r").unwrap_or(rest).strip_prefix(b"\n")?;
    Some((start.len() - rest.len()) as u64)
}

struct SiteMonth {
    site: Eic,
    month: Month,
    wh: Vec<AtomicI32>,
    /// Its first row: the chunk in the high half, and the line of that chunk in the low.
    first: AtomicU64,
}

/// Where each day of a month starts among its hours, and where the last one ends.
type DayStarts = [u16; 32];

struct File<'a> {
    input: &'a Input,
    start: u64,
    chunk_bytes: usize,
    months: Vec<OnceLock<SiteMonth>>,
    indexes: Mutex<HashMap<Key, usize>>,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    lines: u32,
    rows: usize,
}

impl File<'_> {
    /// Calls `visit` with each row's hour and value, until it says false. Gives each chunk's counts.
    fn pass(
        &self,
        progress: &(dyn Fn(u64) + Sync),
        visit: impl Fn(&AtomicI32, i32) -> bool + Sync,
    ) -> Option<Vec<Counts>> {
        let chunks = (self.input.size() - self.start).div_ceil(self.chunk_bytes as u64) as usize;
        let (next, failed) = (AtomicUsize::new(0), AtomicBool::new(false));
        let work = |_| {
            let mut worker = Worker::new(self);
            let mut done = Vec::new();
            loop {
                let chunk = next.fetch_add(1, Relaxed);
                if chunk >= chunks || failed.load(Relaxed) {
                    return Some(done);
                }
                let counts = worker.chunk(chunk, &visit);
                failed.fetch_or(counts.is_none(), Relaxed);
                done.push((chunk, counts?));
                if chunk % 64 == 63 {
                    progress((chunk * self.chunk_bytes) as u64);
                }
            }
        };
        let workers = 0..rayon::current_num_threads().min(chunks);
        let mut done = workers.into_par_iter().map(work).collect::<Option<Vec<_>>>()?.concat();
        done.sort_unstable_by_key(|(chunk, _)| *chunk);
        Some(done.into_iter().map(|(_, counts)| counts).collect())
    }

    fn site_month(&self, key: Key, month: Month, hours: usize) -> Option<&SiteMonth> {
        let site = key.site()?;
        let mut indexes = self.indexes.lock().ok()?;
        let next = indexes.len();
        let index = *indexes.entry(key).or_insert(next);
        drop(indexes);
        let empty = || (0..hours).map(|_| AtomicI32::new(MISSING)).collect();
        Some(self.months.get(index)?.get_or_init(|| SiteMonth {
            site,
            month,
            wh: empty(),
            first: AtomicU64::new(u64::MAX),
        }))
    }
}

#[derive(Clone, Copy)]
struct Target<'a> {
    wh: &'a [AtomicI32],
    /// Its place in the worker's `calendars`.
    calendar: usize,
}

struct Worker<'a> {
    file: &'a File<'a>,
    bytes: Vec<u8>,
    targets: HashMap<Key, Target<'a>>,
    calendars: Vec<(Month, DayStarts)>,
    /// Each with its line in the chunk.
    rows: Vec<(PlainRow, u32)>,
    stores: Vec<(&'a AtomicI32, i32)>,
}

impl<'a> Worker<'a> {
    fn new(file: &'a File<'a>) -> Worker<'a> {
        Worker {
            file,
            bytes: Vec::new(),
            targets: HashMap::default(),
            calendars: Vec::new(),
            rows: Vec::new(),
            stores: Vec::new(),
        }
    }

    fn chunk(&mut self, chunk: usize, visit: impl Fn(&AtomicI32, i32) -> bool) -> Option<Counts> {
        let Range { start: mut at, end } = self.load(chunk)?;
        let mut counts = Counts::default();
        while at < end {
            self.rows.clear();
            while at < end && self.rows.len() < BATCH_ROWS {
                let window = self.bytes.get(at..)?.first_chunk()?;
                at += match PlainRow::parse(window) {
                    Some((row, length)) => {
                        self.rows.push((row, counts.lines));
                        length
                    }
                    None if window.starts_with(b"\n") => 1,
                    None if window.starts_with(b"\r\n") => 2,
                    None => return None,
                };
                counts.lines += 1;
            }
            counts.rows += self.rows.len();
            self.find_hours(chunk)?;
            self.stores.iter().all(|(hour, wh)| visit(hour, *wh)).then_some(())?;
        }
        Some(counts)
    }

    /// Reads a chunk. The lines that start in the range are its own, wherever they end.
    fn load(&mut self, chunk: usize) -> Option<Range<usize>> {
        let File { input, start, chunk_bytes, .. } = *self.file;
        let wanted = 1 + chunk_bytes + PlainRow::WINDOW;
        input.fill(start - 1 + (chunk as u64 * chunk_bytes as u64), wanted, &mut self.bytes).ok()?;
        let length = self.bytes.len();
        if length < wanted {
            self.bytes.resize(length + PlainRow::WINDOW, b'\n');
        }
        Some(self.bytes.iter().position(|byte| *byte == b'\n')? + 1..length.min(1 + chunk_bytes))
    }

    fn find_hours(&mut self, chunk: usize) -> Option<()> {
        let (rows, mut stores) = (std::mem::take(&mut self.rows), std::mem::take(&mut self.stores));
        stores.clear();
        let mut before: Option<(Key, Target)> = None;
        for (row, line) in &rows {
            let target = match before.filter(|(key, _)| *key == row.key) {
                Some((_, target)) => target,
                None => match self.targets.get(&row.key) {
                    Some(target) => *target,
                    None => self.first_sight(row.key, (chunk as u64) << 32 | u64::from(*line))?,
                },
            };
            before = Some((row.key, target));
            let day = usize::from(row.day).wrapping_sub(1);
            let [start, end] = self.calendars.get(target.calendar)?.1.get(day..)?.first_chunk()?.map(usize::from);
            stores.push((target.wh.get(start..end)?.get(usize::from(row.hour).wrapping_sub(1))?, row.wh));
        }
        (self.rows, self.stores) = (rows, stores);
        Some(())
    }

    #[cold]
    fn first_sight(&mut self, key: Key, position: u64) -> Option<Target<'a>> {
        let month = key.month()?;
        let calendar = self.calendars.iter().position(|(known, _)| *known == month).unwrap_or_else(|| {
            self.calendars.push((month, day_starts(month)));
            self.calendars.len() - 1
        });
        let [.., hours] = self.calendars.get(calendar)?.1;
        let block = self.file.site_month(key, month, hours.into())?;
        block.first.fetch_min(position, Relaxed);
        Some(*self.targets.entry(key).or_insert(Target { wh: &block.wh, calendar }))
    }
}

/// A day that the month does not have starts and ends at the month's end.
pub fn day_starts(month: Month) -> DayStarts {
    let (mut days, mut next) = (month.days().iter(), 0);
    std::array::from_fn(|_| {
        let start = next;
        next += days.next().map_or(0, |day| day.hours() as u16);
        start
    })
}
