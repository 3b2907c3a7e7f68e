//! The plain `site,date,hour,kwh` file on all cores.
//!
//! It takes only rows that are beyond doubt. At any other it gives up, and every message comes from the
//! table reader.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64, AtomicUsize};
use std::sync::{Mutex, OnceLock};

use dohovir_domain::{Eic, Month};
use foldhash::HashMap;
use rayon::prelude::*;

use super::blocks::{Block, MISSING};
use super::plain_row::{Key, PlainRow};
use crate::clock::Clock;
use crate::options::{DecimalMark, HourLabel, Unit};
use crate::{Input, ReadOptions, limits};

pub const HEADER: &[u8] = b"site,date,hour,kwh";
/// Small enough to stay in a core's cache between being read and being parsed.
pub const CHUNK_BYTES: usize = 256 * 1024;
/// Rows in no order wait in buckets by site, so that each bucket's blocks are worked on while they are in the cache.
const BUCKETS: usize = 256;
const BUCKET_ROWS: usize = 4096;
/// A worker's buckets take up to 40 MB.
const MOST_WORKERS: usize = 16;

/// The file's blocks and the count of its rows, if it is plain and sound.
pub fn read(
    input: &Input,
    options: &ReadOptions,
    chunk_bytes: usize,
    progress: &(dyn Fn(u64) + Sync),
) -> Option<(Vec<Block<Eic>>, usize)> {
    let start = first_row(input, options)?;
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
    let blocks = file.months.into_iter().filter_map(OnceLock::into_inner).map(block).collect::<Option<Vec<_>>>()?;
    (rows > 0).then_some((blocks, rows))
}

/// Where the rows start, if the header, the name and the flags are those of a plain file.
pub fn first_row(input: &Input, options: &ReadOptions) -> Option<u64> {
    let flags_are_plain = options.unit.is_none_or(|unit| unit == Unit::Kwh)
        && options.decimal != Some(DecimalMark::Comma)
        && options.hour_label != Some(HourLabel::Start)
        && options.encoding.is_none_or(|encoding| encoding.is_ascii_compatible())
        && options.site.is_none()
        && options.columns.is_empty()
        && options.layout.is_none()
        && match options.time_zone {
            Some(flag) => Clock::from(flag) == Clock::Kyiv,
            None => input.names().iter().all(|name| matches!(Clock::named_in(name), Ok(None | Some(Clock::Kyiv)))),
        };
    let mut start = Vec::new();
    input.fill(0, 32, &mut start).ok()?;
    let rest = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&start).strip_prefix(HEADER)?;
    let rest = rest.strip_prefix(b"\r").unwrap_or(rest).strip_prefix(b"\n")?;
    flags_are_plain.then_some((start.len() - rest.len()) as u64)
}

/// Reads a chunk from the byte before it. The lines that start in the range are its own, wherever they end.
pub fn load(input: &Input, before: u64, chunk_bytes: usize, bytes: &mut Vec<u8>) -> Option<Range<usize>> {
    let wanted = 1 + chunk_bytes + PlainRow::WINDOW;
    input.fill(before, wanted, bytes).ok()?;
    let length = bytes.len();
    if length < wanted {
        bytes.resize(length + PlainRow::WINDOW, b'\n');
    }
    Some(bytes.iter().position(|byte| *byte == b'\n')? + 1..length.min(1 + chunk_bytes))
}

/// Its length, if `window` starts with one.
#[inline]
pub fn empty_line(window: &[u8; PlainRow::WINDOW]) -> Option<usize> {
    [&b"\n"[..], b"\r\n"].into_iter().find(|empty| window.starts_with(empty)).map(<[u8]>::len)
}

struct SiteMonth {
    site: Eic,
    month: Month,
    wh: Vec<AtomicI32>,
    /// Its first row: the chunk in the high half, and the line of that chunk in the low.
    first: AtomicU64,
}

/// Where each day of a month starts among its hours, and where the last one ends.
pub type DayStarts = [u16; 32];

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
        let calendars = Calendars::default();
        let work = |_| {
            let mut worker = Worker::new(self, &calendars);
            let mut done = Vec::new();
            loop {
                let chunk = next.fetch_add(1, Relaxed);
                if failed.load(Relaxed) {
                    return None;
                }
                if chunk >= chunks {
                    return (0..BUCKETS).try_for_each(|bucket| worker.empty(bucket, &visit)).map(|()| done);
                }
                let counts = worker.chunk(chunk, &visit);
                failed.fetch_or(counts.is_none(), Relaxed);
                done.push((chunk, counts?));
                if chunk % 64 == 63 {
                    progress((chunk * self.chunk_bytes) as u64);
                }
            }
        };
        let workers = 0..rayon::current_num_threads().min(MOST_WORKERS).min(chunks);
        let mut done = workers.into_par_iter().map(work).collect::<Option<Vec<_>>>()?.concat();
        done.sort_unstable_by_key(|(chunk, _)| *chunk);
        Some(done.into_iter().map(|(_, counts)| counts).collect())
    }

    fn site_month(&self, key: Key, month: Month, hours: usize) -> Option<&SiteMonth> {
        let mut indexes = self.indexes.lock().ok()?;
        let next = indexes.len();
        let index = *indexes.entry(key).or_insert(next);
        drop(indexes);
        let cell = self.months.get(index)?;
        if let known @ Some(_) = cell.get() {
            return known;
        }
        let site = key.site()?;
        let empty = || (0..hours).map(|_| AtomicI32::new(MISSING)).collect();
        Some(cell.get_or_init(|| SiteMonth { site, month, wh: empty(), first: AtomicU64::new(u64::MAX) }))
    }
}

/// One for each month of the century.
struct Calendars(Vec<OnceLock<DayStarts>>);

impl Default for Calendars {
    fn default() -> Calendars {
        Calendars((0..1200).map(|_| OnceLock::new()).collect())
    }
}

impl Calendars {
    fn of(&self, month: Month) -> Option<&DayStarts> {
        let index = usize::try_from(month.year() - 2000).ok()? * 12 + month.number() as usize - 1;
        Some(self.0.get(index)?.get_or_init(|| day_starts(month)))
    }
}

/// What a worker knows of a block.
#[derive(Clone, Copy)]
struct Target<'a> {
    wh: &'a [AtomicI32],
    days: &'a DayStarts,
    /// The first of the block's rows that this worker has placed.
    first: u64,
}

impl<'a> Target<'a> {
    #[inline]
    fn hour(self, row: &PlainRow) -> Option<&'a AtomicI32> {
        let [start, end] = self.days.get(usize::from(row.day).wrapping_sub(1)..)?.first_chunk()?;
        self.wh.get(usize::from(*start)..usize::from(*end))?.get(usize::from(row.hour).wrapping_sub(1))
    }
}

#[derive(Default)]
struct Bucket<'a> {
    targets: HashMap<Key, Target<'a>>,
    /// Each with its position in the file.
    waiting: Vec<(PlainRow, u64)>,
}

struct Worker<'a> {
    file: &'a File<'a>,
    calendars: &'a Calendars,
    bytes: Vec<u8>,
    buckets: Vec<Bucket<'a>>,
    stores: Vec<(&'a AtomicI32, i32)>,
}

impl<'a> Worker<'a> {
    fn new(file: &'a File<'a>, calendars: &'a Calendars) -> Worker<'a> {
        let buckets = (0..BUCKETS).map(|_| Bucket::default()).collect();
        Worker { file, calendars, bytes: Vec::new(), buckets, stores: Vec::new() }
    }

    fn chunk(&mut self, chunk: usize, visit: &impl Fn(&AtomicI32, i32) -> bool) -> Option<Counts> {
        let File { input, start, chunk_bytes, .. } = *self.file;
        let before = start - 1 + chunk as u64 * chunk_bytes as u64;
        let Range { start: mut at, end } = load(input, before, chunk_bytes, &mut self.bytes)?;
        let bytes = std::mem::take(&mut self.bytes);
        let mut counts = Counts::default();
        // The key of the row before, and its block once a second row in a run has it.
        let (mut key, mut run): (Key, Option<Target>) = (Key::default(), None);
        while at < end {
            let window = bytes.get(at..)?.first_chunk()?;
            let position = (chunk as u64) << 32 | u64::from(counts.lines);
            counts.lines += 1;
            let Some((row, length)) = PlainRow::parse(window) else {
                at += empty_line(window)?;
                continue;
            };
            at += length;
            counts.rows += 1;
            if row.key == key {
                let target = match run {
                    Some(target) => target,
                    None => *run.insert(self.target(key.bucket(BUCKETS), key, position)?),
                };
                visit(target.hour(&row)?, row.wh).then_some(())?;
            } else {
                (key, run) = (row.key, None);
                let bucket = key.bucket(BUCKETS);
                let waiting = &mut self.buckets.get_mut(bucket)?.waiting;
                waiting.push((row, position));
                if waiting.len() == BUCKET_ROWS {
                    self.empty(bucket, visit)?;
                }
            }
        }
        self.bytes = bytes;
        Some(counts)
    }

    fn empty(&mut self, bucket: usize, visit: &impl Fn(&AtomicI32, i32) -> bool) -> Option<()> {
        let mut waiting = std::mem::take(&mut self.buckets.get_mut(bucket)?.waiting);
        for (row, position) in &waiting {
            let hour = self.target(bucket, row.key, *position)?.hour(row)?;
            self.stores.push((hour, row.wh));
        }
        waiting.clear();
        self.buckets.get_mut(bucket)?.waiting = waiting;
        // In a loop of their own, the stores' cache misses overlap.
        self.stores.drain(..).all(|(hour, wh)| visit(hour, wh)).then_some(())
    }

    #[inline]
    fn target(&mut self, bucket: usize, key: Key, position: u64) -> Option<Target<'a>> {
        match self.buckets.get(bucket)?.targets.get(&key) {
            Some(target) if target.first <= position => Some(*target),
            _ => self.first_sight(bucket, key, position),
        }
    }

    #[cold]
    fn first_sight(&mut self, bucket: usize, key: Key, first: u64) -> Option<Target<'a>> {
        let month = key.month()?;
        let days @ [.., hours] = self.calendars.of(month)?;
        let block = self.file.site_month(key, month, usize::from(*hours))?;
        block.first.fetch_min(first, Relaxed);
        let target = Target { wh: &block.wh, days, first };
        self.buckets.get_mut(bucket)?.targets.insert(key, target);
        Some(target)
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
