//! The append-only copy of the events. Its `fsync` is the commit point.

use std::fs::File;
use std::io::{self, Seek, SeekFrom};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::sync::Arc;

use super::disk::{self, Disk, JOURNAL};
use super::mark::Mark;
use super::stamp::{STAMP_BYTES, check_stamp};
use crate::backend::Fault;
use crate::backend::chunk::{self, Chunk, Header};

pub struct Journal {
    /// None if the file is missing.
    file: Option<File>,
    disk: Arc<Disk>,
}

impl Journal {
    pub fn open(disk: &Arc<Disk>) -> Result<Self, Fault> {
        let file = disk.has(JOURNAL)?.then(|| disk.open_file(JOURNAL)).transpose();
        Ok(Self { file: file.map_err(|error| disk.failure("open", JOURNAL, &error))?, disk: disk.clone() })
    }

    pub fn is_missing(&self) -> bool {
        self.file.is_none()
    }

    pub fn length(&self) -> Result<u64, Fault> {
        let length = self.file.as_ref().map_or(Ok(0), |file| Ok(file.metadata()?.len()));
        length.map_err(|error| self.disk.failure("read", JOURNAL, &error))
    }

    /// Whether the open file still has a name, and ends at this offset. Somebody may have deleted or cut it meanwhile.
    pub fn ends_at(&self, offset: u64) -> bool {
        self.file().and_then(File::metadata).is_ok_and(|file| file.nlink() > 0 && file.len() == offset)
    }

    pub fn is_stamped(&self) -> Result<bool, Fault> {
        self.read(0, STAMP_BYTES as u64)?.map_or(Ok(false), |bytes| check_stamp(&self.disk, &bytes))
    }

    /// The chunk of a known place and size; none if it is damaged.
    pub fn chunk(&self, offset: u64, bytes: u64) -> Result<Option<Chunk>, Fault> {
        Ok(self.read(offset, bytes)?.and_then(Chunk::parse))
    }

    /// The chunk that follows a mark; none if it is damaged or the journal ends there.
    pub fn chunk_after(&self, mark: Mark) -> Result<Option<Chunk>, Fault> {
        let header = self.read(mark.offset, Header::BYTES as u64)?.and_then(|bytes| Header::read(&bytes));
        let Some(header) = header.filter(|header| mark.is_followed_by(header)) else { return Ok(None) };
        // A damaged size must not make this allocate gigabytes.
        if header.chunk_bytes() > chunk::PLAIN_BYTES as u64 && mark.past(&header).offset > self.length()? {
            return Ok(None);
        }
        self.chunk(mark.offset, header.chunk_bytes())
    }

    fn read(&self, offset: u64, bytes: u64) -> Result<Option<Vec<u8>>, Fault> {
        let Some(file) = &self.file else { return Ok(None) };
        let mut buffer = vec![0; bytes as usize];
        match file.read_exact_at(&mut buffer, offset) {
            Ok(()) => Ok(Some(buffer)),
            Err(error) if disk::is_damage(&error) => Ok(None),
            Err(error) => Err(self.disk.failure("read", JOURNAL, &error)),
        }
    }

    /// Writes a commit's chunks, durably.
    pub fn append<'a>(&self, mut offset: u64, chunks: impl Iterator<Item = &'a [u8]>) -> Result<(), Fault> {
        for chunk in chunks {
            self.write(offset, chunk)?;
            offset += chunk.len() as u64;
        }
        self.sync()
    }

    pub fn write(&self, offset: u64, bytes: &[u8]) -> Result<(), Fault> {
        self.disk.write(JOURNAL, || self.file()?.write_all_at(bytes, offset))
    }

    pub fn sync(&self) -> Result<(), Fault> {
        self.disk.write(JOURNAL, || self.file()?.sync_data())
    }

    /// Drops everything from an offset on, durably.
    pub fn cut(&self, offset: u64) -> Result<(), Fault> {
        self.disk.write(JOURNAL, || self.file()?.set_len(offset))?;
        self.sync()
    }

    /// Keeps a copy of everything from an offset on, and gives the words that say where.
    pub fn keep_tail(&self, offset: u64) -> Result<String, Fault> {
        self.disk.keep(JOURNAL, |from, to| {
            let mut journal = File::open(from)?;
            journal.seek(SeekFrom::Start(offset))?;
            io::copy(&mut journal, &mut File::create(to)?).map(drop)
        })
    }

    fn file(&self) -> io::Result<&File> {
        self.file.as_ref().ok_or_else(|| io::ErrorKind::NotFound.into())
    }
}
