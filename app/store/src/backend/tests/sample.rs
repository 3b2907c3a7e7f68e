//! Made-up events and views, and a plain model of what a store must then hold.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use pollster::block_on;

use crate::backend::{Address, Backend, Batch, Fault, Head, Opened, View, open};

pub fn ready(opened: Result<Opened, Fault>) -> Result<Arc<dyn Backend>, Fault> {
    match opened? {
        Opened::Ready(store) => Ok(store),
        Opened::Absent => panic!("the store is absent"),
        Opened::Busy => panic!("the store is busy"),
    }
}

pub fn create(address: &Address) -> Arc<dyn Backend> {
    ready(open(address, true)).unwrap()
}

pub fn reopen(address: &Address) -> Result<Arc<dyn Backend>, Fault> {
    ready(open(address, false))
}

pub fn commit(store: &dyn Backend, batch: Batch) -> Result<(), Fault> {
    block_on(async { store.writer().await?.commit(batch).await })
}

pub fn view(key: &str, value: &str) -> View {
    (key.into(), value.into())
}

pub fn all_views(store: &dyn Backend) -> Result<Vec<View>, Fault> {
    block_on(store.scan_views(b"", None, usize::MAX))
}

pub fn all_events(store: &dyn Backend) -> Result<Vec<Vec<u8>>, Fault> {
    let mut lines = Vec::new();
    loop {
        match block_on(store.events_from(lines.len() as u64 + 1, 100_000))? {
            more if more.is_empty() => return Ok(lines),
            more => lines.extend(more),
        }
    }
}

pub fn hash(position: u64) -> [u8; 32] {
    let mut hash = [0; 32];
    if position > 0 {
        Rng::with_seed(position).fill(&mut hash);
    }
    hash
}

/// An event that compresses no better than base64 does.
pub fn line(rng: &mut Rng, position: u64, bytes: usize) -> Vec<u8> {
    let mut data = vec![0; bytes];
    rng.fill(&mut data);
    data.iter_mut().for_each(|byte| *byte = b'0' + *byte % 43);
    let hash = hex::encode(hash(position));
    [format!(r#"{{"position":{position},"data":""#).as_bytes(), &data, format!(r#"","hash":"{hash}"}}"#).as_bytes()]
        .concat()
}

#[derive(Clone)]
pub struct Model {
    pub rng: Rng,
    pub lines: Vec<Vec<u8>>,
    /// The views after each commit, from the empty store on.
    history: Vec<Arc<BTreeMap<Vec<u8>, Vec<u8>>>>,
}

impl Model {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), lines: Vec::new(), history: vec![Arc::default()] }
    }

    pub fn head(&self) -> Head {
        Head { position: self.lines.len() as u64, hash: hash(self.lines.len() as u64) }
    }

    pub fn views(&self) -> Vec<View> {
        self.history.last().unwrap().iter().map(|(key, value)| (key.clone(), value.clone())).collect()
    }

    /// A batch that follows the head. Its views are partly new and partly changed.
    pub fn batch(&mut self, events: u64, bytes: usize, views: usize) -> Batch {
        let (after, rng) = (self.head().position, &mut self.rng);
        let lines = (1..=events).map(|n| line(rng, after + n, bytes)).collect();
        let mut view = || {
            let key = format!("{}/{}", rng.char('a'..='c'), rng.usize(..views * 4));
            (key.into_bytes(), vec![rng.u8(..); rng.usize(..400)])
        };
        Batch { after, lines, views: (0..views).map(|_| view()).collect() }
    }

    pub fn apply(&mut self, batch: &Batch) {
        self.lines.extend(batch.lines.clone());
        let mut views = BTreeMap::clone(self.history.last().unwrap());
        views.extend(batch.views.clone());
        self.history.push(Arc::new(views));
    }

    pub fn commit(&mut self, store: &dyn Backend, events: u64, bytes: usize, views: usize) {
        let batch = self.batch(events, bytes, views);
        self.apply(&batch);
        commit(store, batch).unwrap();
    }

    #[track_caller]
    pub fn assert_events(&self, store: &dyn Backend) {
        assert_eq!(block_on(store.head()).unwrap(), self.head());
        assert!(all_events(store).unwrap() == self.lines, "the events differ");
    }

    #[track_caller]
    pub fn assert_same(&self, store: &dyn Backend) {
        self.assert_events(store);
        assert!(all_views(store).unwrap() == self.views(), "the views differ");
    }

    /// What a crash or a repair may leave: every event, and the views as of some commit.
    #[track_caller]
    pub fn assert_recovered(&self, store: &dyn Backend) {
        self.assert_events(store);
        let views: BTreeMap<_, _> = all_views(store).unwrap().into_iter().collect();
        assert!(self.history.iter().any(|earlier| **earlier == views), "the views are those of no commit");
    }
}
