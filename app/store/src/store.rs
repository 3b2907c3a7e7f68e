//! An open store: its books to read, and its write lock.

use std::sync::Arc;

use dohovir_domain::Catalog;
use parking_lot::Mutex;
use pollster::block_on;

use crate::backend::{Backend, Writer};
use crate::books::{Author, Books};
use crate::error::StoreError;
use crate::link::Link;

pub struct Store {
    link: Arc<Link>,
    /// Spares a long-lived process from parsing it for every request.
    catalog: Mutex<Arc<Catalog>>,
}

/// The books under the write lock. What is appended to them is recorded by `commit`, or else dropped.
pub struct Writing {
    pub books: Books,
    writer: Box<dyn Writer>,
}

impl Store {
    pub fn new(backend: Arc<dyn Backend>) -> Store {
        Store { link: Arc::new(Link::new(backend)), catalog: Mutex::default() }
    }

    pub fn link(&self) -> &Arc<Link> {
        &self.link
    }

    /// The books as of the latest commit. Later commits do not show in them.
    pub fn read(&self) -> Result<Books, StoreError> {
        match self.current()? {
            Some(books) => Ok(books),
            None => self.lock(None).map(|writing| writing.books.frozen()),
        }
    }

    /// Waits for the write lock. If nothing has been recorded since `read` was opened, its loaded views are kept.
    pub fn write(&self, author: impl FnOnce() -> Author, read: Option<&Books>) -> Result<Writing, StoreError> {
        let writing = self.lock(read)?;
        writing.books.sign(&author());
        Ok(writing)
    }

    fn lock(&self, read: Option<&Books>) -> Result<Writing, StoreError> {
        let mut writer = self.link.wait(self.link.backend.writer())?;
        let head = self.link.head()?;
        let books = match read.filter(|books| books.position() == head.position) {
            Some(books) => Some(books.clone()),
            None => self.current()?,
        };
        let books = match books {
            Some(books) => books,
            None => self.catch_up(writer.as_mut())?,
        };
        Ok(Writing { books: books.live(), writer })
    }

    /// None if the views are behind the log, of another version, or lost.
    fn current(&self) -> Result<Option<Books>, StoreError> {
        let head = self.link.head()?;
        Ok(self.stored()?.filter(|books| books.position() >= head.position))
    }

    fn stored(&self) -> Result<Option<Books>, StoreError> {
        let cached = self.catalog.lock().clone();
        let books = Books::open(&self.link, cached)?;
        if let Some(books) = &books {
            *self.catalog.lock() = books.shared_catalog();
        }
        Ok(books)
    }

    /// Brings the views up to the log, from nothing if need be.
    fn catch_up(&self, writer: &mut dyn Writer) -> Result<Books, StoreError> {
        let mut books = match self.stored()? {
            Some(books) => books.live(),
            None => {
                block_on(writer.clear_views())?;
                Books::blank(&self.link)
            }
        };
        books.follow_to_head()?;
        if books.position() > 0 {
            books.commit(writer)?;
        }
        Ok(books)
    }
}

impl Writing {
    pub fn commit(&mut self) -> Result<(), StoreError> {
        self.books.commit(self.writer.as_mut())
    }

    /// Builds all views from the events, and replaces the stored ones in one commit, so no reader finds them missing.
    pub fn rebuild_views(mut self) -> Result<(), StoreError> {
        let mut books = Books::blank(&self.books.shared.link);
        books.follow_to_head()?;
        books.views().all().iter().try_for_each(|table| table.replace_stored(books.link()))?;
        books.commit(self.writer.as_mut())
    }
}
