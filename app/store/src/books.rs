//! The supplier's books: the log and its views as of one position, with anything appended and not yet committed.

use std::collections::HashMap;
use std::sync::Arc;

use chrono::{DateTime, SecondsFormat, Utc};
use dohovir_domain::{Catalog, CatalogEvent, Day, HourlySeries, RULES_REVISION};
use parking_lot::{MappedRwLockReadGuard, Mutex, RwLock, RwLockReadGuard};
use rayon::prelude::*;

use super::backend::{Batch, Writer};
use super::envelope::{self, Hash, Header, NO_HASH, Unsealed};
use super::views::{Root, VIEWS_VERSION, Views};
use super::{Event, Link, Notes, OfficeEvent, Record};
use crate::error::StoreError;

const ROOT_KEY: &[u8] = b"root";
const CATALOG_KEY: &[u8] = b"catalog";

/// Who records, and when.
#[derive(Clone, Debug)]
pub struct Author {
    pub actor: String,
    pub now: DateTime<Utc>,
}

/// Cheap to clone. Clones share what is appended, except for changes to the catalog.
#[derive(Clone)]
pub struct Books {
    pub(super) catalog: Arc<Catalog>,
    /// Events past this position are not seen.
    pub(super) limit: u64,
    pub(super) shared: Arc<Shared>,
}

pub(super) struct Shared {
    pub link: Arc<Link>,
    pub views: Views,
    /// By version.
    pub hourly: RwLock<HashMap<u64, Arc<HourlySeries>>>,
    pub notes: Mutex<Notes>,
    /// The past catalog that was last asked for. A month's documents all ask for the same few.
    past_catalog: Mutex<Arc<Catalog>>,
    tail: RwLock<Tail>,
}

#[derive(Default)]
struct Tail {
    root: Root,
    /// The lines that end at `root.position`.
    staged: Vec<Vec<u8>>,
    /// Whether one of them marks where the rules begin.
    is_mark_staged: bool,
    /// The root and the catalog as they are stored.
    stored_position: u64,
    stored_revision: u64,
    signature: String,
    recorded_micros: i64,
}

impl Books {
    fn new(link: &Arc<Link>, views: Views, root: Root, catalog: Arc<Catalog>) -> Books {
        let limit = root.position;
        let tail =
            RwLock::new(Tail { stored_position: limit, stored_revision: catalog.revision, root, ..Tail::default() });
        let shared = Shared {
            link: link.clone(),
            views,
            hourly: RwLock::default(),
            notes: Mutex::default(),
            past_catalog: Mutex::default(),
            tail,
        };
        Books { catalog, limit, shared: Arc::new(shared) }
    }

    /// Before the first event, whatever views are stored.
    pub fn blank(link: &Arc<Link>) -> Books {
        Books::new(link, Views::new(None), Root::default(), Arc::default()).live()
    }

    /// None if the store has no views of this version.
    pub(super) fn open(link: &Arc<Link>, cached: Arc<Catalog>) -> Result<Option<Books>, StoreError> {
        let stored = match pollster::block_on(link.backend.views(&[ROOT_KEY.into(), CATALOG_KEY.into()])) {
            Err(fault) if fault.views_lost() => return Ok(None),
            stored => stored?,
        };
        let open = || {
            let (version, rest) = postcard::take_from_bytes::<u32>(stored.first()?.as_ref()?).ok()?;
            let root: Root = postcard::from_bytes(rest).ok().filter(|_| version == VIEWS_VERSION)?;
            let catalog = match root.catalog_events.last().copied().unwrap_or(0) == cached.revision {
                true => cached,
                false => serde_json::from_slice(stored.get(1)?.as_ref()?).ok()?,
            };
            Some(Books::new(link, Views::new(Some(link)), root, catalog))
        };
        Ok(open())
    }

    /// Sees whatever is appended. Only for books that no other commit can overtake.
    pub(super) fn live(self) -> Books {
        Books { limit: u64::MAX, ..self }
    }

    /// Sees nothing that is appended or committed from now on.
    pub fn frozen(&self) -> Books {
        Books { limit: self.position(), ..self.clone() }
    }

    /// The position of the last event that is seen.
    #[inline]
    pub fn position(&self) -> u64 {
        self.limit.min(self.root().position)
    }

    /// As of the latest event, whatever the limit.
    #[inline]
    pub fn root(&self) -> MappedRwLockReadGuard<'_, Root> {
        RwLockReadGuard::map(self.shared.tail.read_recursive(), |tail| &tail.root)
    }

    #[inline]
    pub fn link(&self) -> &Link {
        &self.shared.link
    }

    #[inline]
    pub fn views(&self) -> &Views {
        &self.shared.views
    }

    pub(crate) fn shared_catalog(&self) -> Arc<Catalog> {
        self.catalog.clone()
    }

    /// How many events wait for the commit, besides the store's own mark of where the rules begin.
    pub fn staged(&self) -> usize {
        let tail = self.shared.tail.read_recursive();
        tail.staged.len() - usize::from(tail.is_mark_staged)
    }

    pub fn take_notes(&self) -> Notes {
        std::mem::take(&mut self.shared.notes.lock())
    }

    /// The books as they were when that event was the last.
    pub fn as_of(&self, position: u64) -> Result<Books, StoreError> {
        if self.catalog.revision <= position {
            return Ok(self.with_catalog(position, self.catalog.clone()));
        }
        let positions: Vec<u64> = self.root().catalog_events.iter().copied().filter(|at| *at <= position).collect();
        let past = self.shared.past_catalog.lock().clone();
        if positions.last() == Some(&past.revision) {
            return Ok(self.with_catalog(position, past));
        }
        let mut catalog = Catalog::default();
        for line in self.lines(&positions)? {
            let (header, event) = envelope::body::<CatalogEvent>(&line)?;
            catalog.apply(&event, header.position);
        }
        let catalog = Arc::new(catalog);
        *self.shared.past_catalog.lock() = catalog.clone();
        Ok(self.with_catalog(position, catalog))
    }

    /// The same, for a caller that has the catalog of that time.
    pub fn with_catalog(&self, position: u64, catalog: Arc<Catalog>) -> Books {
        Books { catalog, limit: position.min(self.position()), shared: self.shared.clone() }
    }

    /// The books by what had been recorded at that moment. Recorded times never fall along the log.
    pub fn known_at(&self, moment: DateTime<Utc>) -> Result<Books, StoreError> {
        let (mut known, mut unknown) = (0, self.position() + 1);
        while unknown - known > 1 {
            let middle = known.midpoint(unknown);
            *if self.header(middle)?.recorded <= moment { &mut known } else { &mut unknown } = middle;
        }
        self.as_of(known)
    }

    pub fn lines(&self, positions: &[u64]) -> Result<Vec<Vec<u8>>, StoreError> {
        let (link, tail) = (&self.shared.link, self.shared.tail.read_recursive());
        let committed = tail.root.position - tail.staged.len() as u64;
        let staged = |at: &u64| Some(tail.staged.get(usize::try_from(at.checked_sub(committed + 1)?).ok()?)?.clone());
        let mut lines: Vec<Option<Vec<u8>>> = positions.iter().map(staged).collect();
        drop(tail);
        let wanted: Vec<u64> =
            positions.iter().zip(&lines).filter(|(_, line)| line.is_none()).map(|(at, _)| *at).collect();
        if !wanted.is_empty() {
            let stored = link.wait(link.backend.events(&wanted))?;
            lines.iter_mut().filter(|line| line.is_none()).zip(stored).for_each(|(line, stored)| *line = Some(stored));
        }
        lines
            .into_iter()
            .collect::<Option<_>>()
            .ok_or_else(|| StoreError::fault("the store gave fewer events than were asked for"))
    }

    pub fn line(&self, position: u64) -> Result<Vec<u8>, StoreError> {
        Ok(self.lines(&[position])?.pop().unwrap_or_default())
    }

    pub fn header(&self, position: u64) -> Result<Header, StoreError> {
        envelope::header(&self.line(position)?)
    }

    /// For a position that a view of the office's events gave.
    pub fn office_event(&self, position: u64) -> Result<(Header, OfficeEvent), StoreError> {
        envelope::body(&self.line(position)?)
    }

    pub fn records(&self, positions: &[u64]) -> Result<Vec<Record>, StoreError> {
        self.lines(positions)?.iter().map(|line| envelope::record(line)).collect()
    }

    /// All of one commit bears one time, which is later than that of the commit before.
    pub(super) fn sign(&self, author: &Author) {
        let mut tail = self.shared.tail.write();
        tail.recorded_micros = author.now.timestamp_micros().max(tail.root.recorded_micros + 1);
        let recorded = DateTime::from_timestamp_micros(tail.recorded_micros).unwrap_or(author.now);
        let (recorded, actor) =
            (recorded.to_rfc3339_opts(SecondsFormat::Micros, true), serde_json::json!(author.actor));
        tail.signature = format!(r#""recorded":"{recorded}","actor":{actor}"#);
    }

    pub fn append(&mut self, day: Day, event: Event) -> Result<(), StoreError> {
        self.append_all(vec![(day, event)])
    }

    pub fn append_all(&mut self, events: Vec<(Day, Event)>) -> Result<(), StoreError> {
        events.first().map_or(Ok(()), |(day, _)| self.begin_rules(*day))?;
        self.stage(events)
    }

    /// Marks where this release's rules begin, unless the log has that. The mark is committed only with another event.
    pub fn begin_rules(&mut self, day: Day) -> Result<(), StoreError> {
        if self.catalog.rules < RULES_REVISION {
            self.stage(vec![(day, Event::Catalog(CatalogEvent::RulesBegan { revision: RULES_REVISION }))])?;
            self.shared.tail.write().is_mark_staged = true;
        }
        Ok(())
    }

    /// For a decision that is made ahead of its commit: the same books, as if the mark that it would follow were there.
    pub fn under_todays_rules(&self) -> Books {
        let mut books = self.clone();
        if books.catalog.rules < RULES_REVISION {
            Arc::make_mut(&mut books.catalog).rules = RULES_REVISION;
        }
        books
    }

    fn stage(&mut self, events: Vec<(Day, Event)>) -> Result<(), StoreError> {
        let write = |(_, event): &(Day, Event)| Unsealed::new(event);
        let written: Result<Vec<_>, _> =
            if events.len() > 64 { events.par_iter().map(write).collect() } else { events.iter().map(write).collect() };
        let shared = self.shared.clone();
        let tail = &mut *shared.tail.write();
        let mut previous = last_hash(&tail.root);
        for ((day, event), written) in events.iter().zip(written?) {
            let sequence = self.take_in(&mut tail.root, *day, event)?;
            let (line, hash) = written.seal(tail.root.position, sequence, *day, &tail.signature, &previous);
            tail.staged.push(line);
            (previous, tail.root.recorded_micros) = (hash, tail.recorded_micros);
        }
        tail.root.hash = String::from_utf8_lossy(&previous).into();
        Ok(())
    }

    fn take_in(&mut self, root: &mut Root, day: Day, event: &Event) -> Result<u64, StoreError> {
        root.position += 1;
        if let Event::Catalog(event) = event {
            Arc::make_mut(&mut self.catalog).apply(event, root.position);
        }
        self.shared.views.apply(root, day, event)
    }

    /// Takes in lines that the log holds next, and checks that each follows the one before.
    /// Gives the catalog after each change to it.
    pub fn follow(&mut self, lines: &[Vec<u8>]) -> Result<Vec<Arc<Catalog>>, StoreError> {
        self.follow_looking(lines, |_, _| Ok(()))
    }

    /// The same, and `look` sees each event with the books as they are just before it.
    pub fn follow_looking(
        &mut self,
        lines: &[Vec<u8>],
        mut look: impl FnMut(&Books, &Record) -> Result<(), StoreError>,
    ) -> Result<Vec<Arc<Catalog>>, StoreError> {
        let shared = self.shared.clone();
        let (start, before) = (self.position(), last_hash(&self.root()));
        let read = |(index, line): (usize, &Vec<u8>)| {
            let previous = index.checked_sub(1).map_or(Some(before), |at| envelope::stated_hash(&lines[at]));
            if !previous.is_some_and(|previous| envelope::follows(line, &previous)) {
                let position = start + index as u64 + 1;
                return Err(StoreError::Fault(format!(
                    "event {position} does not match its hash: it, or its place in the log, was changed"
                )));
            }
            envelope::record(line)
        };
        let records: Vec<Result<Record, StoreError>> = lines.par_iter().enumerate().map(read).collect();

        let mut catalogs = Vec::new();
        for record in records {
            let record = record?;
            look(self, &record)?;
            let root = &mut shared.tail.write().root;
            let (sequence, recorded) =
                (self.take_in(root, record.day, &record.event)?, record.recorded.timestamp_micros());
            if (record.position, record.sequence) != (root.position, sequence) || recorded < root.recorded_micros {
                return Err(StoreError::Fault(format!(
                    "event {} states a position, sequence or time that is out of turn",
                    root.position
                )));
            }
            root.recorded_micros = recorded;
            catalogs.extend(matches!(record.event, Event::Catalog(_)).then(|| self.catalog.clone()));
        }
        if let Some(hash) = lines.last().and_then(|line| envelope::stated_hash(line)) {
            shared.tail.write().root.hash = String::from_utf8_lossy(&hash).into();
        }
        Ok(catalogs)
    }

    pub(super) fn follow_to_head(&mut self) -> Result<(), StoreError> {
        let head = self.link().head()?;
        while self.position() < head.position {
            self.follow(&self.link().lines_from(self.position() + 1)?)?;
        }
        Ok(())
    }

    /// Appends lines of another store's log, byte for byte.
    pub fn append_lines(&mut self, lines: Vec<Vec<u8>>) -> Result<(), StoreError> {
        self.follow(&lines)?;
        self.shared.tail.write().staged.extend(lines);
        Ok(())
    }

    pub(super) fn commit(&self, writer: &mut dyn Writer) -> Result<(), StoreError> {
        if self.staged() == 0 && self.shared.tail.read_recursive().is_mark_staged {
            return Ok(());
        }
        let mut views = Vec::new();
        for table in self.views().all() {
            views.extend(table.take_changes()?);
        }
        let mut tail = self.shared.tail.write();
        if tail.root.position != tail.stored_position {
            views
                .push((ROOT_KEY.into(), postcard::to_stdvec(&(VIEWS_VERSION, &tail.root)).map_err(StoreError::fault)?));
        }
        if self.catalog.revision != tail.stored_revision {
            views.push((CATALOG_KEY.into(), serde_json::to_vec(&self.catalog).map_err(StoreError::fault)?));
        }
        (tail.stored_position, tail.stored_revision) = (tail.root.position, self.catalog.revision);
        let lines = std::mem::take(&mut tail.staged);
        tail.is_mark_staged = false;
        let after = tail.root.position - lines.len() as u64;
        drop(tail);
        if views.is_empty() { Ok(()) } else { self.shared.link.wait(writer.commit(Batch { after, lines, views })) }
    }

    /// For books that were built from nothing: the first stored view that is not the same as theirs.
    pub fn first_difference_from(&self, stored: &Books) -> Result<Option<&'static str>, StoreError> {
        if *self.root() != *stored.root() {
            return Ok(Some("root"));
        }
        if Books::open(&self.shared.link, Arc::default())?.is_some_and(|fresh| fresh.catalog != self.catalog) {
            return Ok(Some("catalog"));
        }
        self.views()
            .derived()
            .iter()
            .find_map(|table| table.differs_from_stored(&self.shared.link).transpose())
            .transpose()
    }
}

fn last_hash(root: &Root) -> Hash {
    root.hash.as_bytes().try_into().unwrap_or(NO_HASH)
}
