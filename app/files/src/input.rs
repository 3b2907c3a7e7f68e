use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use dohovir_domain::say;
use sha2::{Digest, Sha256};

use super::words::clean;
use super::{FileError, Place, Reading, limits};

/// A file that can be read more than once, and by several threads at a time.
#[derive(Clone, Debug)]
pub struct Input {
    name: Arc<str>,
    body: Body,
    size: u64,
    /// Its name without its folders, then those of the folders and the archive that it is packed in.
    names: Arc<[String]>,
    /// How it has been read. Its copies and its members share this.
    readings: Arc<Mutex<Vec<Reading>>>,
}

#[derive(Clone, Debug)]
enum Body {
    Bytes(Arc<Vec<u8>>),
    File(Arc<File>),
}

impl Input {
    pub fn open(path: &Path) -> Result<Input, FileError> {
        let name = path.display().to_string();
        Input::from_file(&name, File::open(path).map_err(|error| unreadable(&name, &error))?)
    }

    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Input {
        let size = bytes.len() as u64;
        Input::new(name, Body::Bytes(Arc::new(bytes)), size)
    }

    fn new(name: &str, body: Body, size: u64) -> Input {
        let name = clean(name).replace('\n', " ");
        let names = [name.rsplit(['/', '\\']).next().unwrap_or_default().to_owned()].into();
        Input { name: name.into(), body, size, names, readings: Arc::default() }
    }

    /// A file that was unpacked from this one.
    pub(super) fn member(&self, path: &str, file: File) -> Result<Input, FileError> {
        let member = Input::from_file(&format!("{}/{path}", self.name), file)?;
        let own = path.rsplit(['/', '\\']).map(|name| clean(name).into_owned());
        let names = own.chain(self.names.iter().cloned()).collect();
        Ok(Input { names, readings: self.readings.clone(), ..member })
    }

    /// The same file, whose places name one of its sheets.
    pub(super) fn in_sheet(&self, sheet: &str) -> Input {
        Input { name: format!("{} [{sheet}]", self.name).into(), ..self.clone() }
    }

    /// The same file, as yet unread.
    pub fn afresh(self) -> Input {
        Input { readings: Arc::default(), ..self }
    }

    /// How it has been read: once for a file, or once for each sheet or member that was read.
    pub fn readings(&self) -> Vec<Reading> {
        self.readings.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn tell(&self, reading: Reading) {
        let sheet = reading.sheet.as_ref().map(|sheet| format!(" [{sheet}]")).unwrap_or_default();
        let file = self.name.strip_suffix(&sheet).unwrap_or(&self.name).to_owned();
        self.readings.lock().unwrap_or_else(PoisonError::into_inner).push(Reading { file, ..reading });
    }

    /// A pipe is copied to a temporary file first.
    pub fn from_file(name: &str, file: File) -> Result<Input, FileError> {
        let sized = || {
            let metadata = file.metadata()?;
            if metadata.is_file() { Ok((file, metadata.len())) } else { spool(file) }
        };
        let (file, size) = sized().map_err(|error| unreadable(name, &error))?;
        let input = Input::new(name, Body::File(Arc::new(file)), size);
        input.at_most(limits::FILE_BYTES)?;
        Ok(input)
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn sha256(&self) -> Result<[u8; 32], FileError> {
        let (mut hash, mut offset, mut buffer) = (Sha256::new(), 0, Vec::new());
        while offset < self.size {
            self.fill(offset, 1 << 20, &mut buffer)?;
            hash.update(&buffer);
            offset += buffer.len() as u64;
        }
        Ok(hash.finalize().into())
    }

    /// The file as a whole.
    pub fn place(&self) -> Place {
        Place { file: self.name.clone(), row: None, column: None, keyed: false }
    }

    /// The names that may say what it holds: its own, and then those of what it is packed in.
    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    pub(super) fn at_most(&self, limit_bytes: u64) -> Result<(), FileError> {
        if self.size > limit_bytes { Err(self.place().error(limits::too_large(limit_bytes))) } else { Ok(()) }
    }

    /// Makes `buffer` the `count` bytes from `offset` on, or those that the file has left.
    pub(super) fn fill(&self, offset: u64, count: usize, buffer: &mut Vec<u8>) -> Result<(), FileError> {
        buffer.resize(self.size.saturating_sub(offset).min(count as u64) as usize, 0);
        Reader { position: offset, ..self.reader() }.read_exact(buffer).map_err(|error| unreadable(&self.name, &error))
    }

    pub fn reader(&self) -> Reader {
        Reader { body: self.body.clone(), size: self.size, position: 0 }
    }

    pub(super) fn is_zip(&self) -> Result<bool, FileError> {
        let mut start = Vec::new();
        self.fill(0, 4, &mut start)?;
        Ok(matches!(start[..], [b'P', b'K', 3, 4] | [b'P', b'K', 5, 6]))
    }

    /// A damaged file can make another crate's parser panic, which must end as a refusal.
    pub(super) fn guarded<T, E: Display>(&self, parse: impl FnOnce() -> Result<T, E>) -> Result<T, FileError> {
        let parsed = catch_unwind(AssertUnwindSafe(parse)).map_err(|_| self.damaged("broken structure"))?;
        parsed.map_err(|error| self.damaged(error))
    }

    pub(super) fn damaged(&self, reason: impl Display) -> FileError {
        self.place().error(say!(
            "the file is damaged, too large or locked with a password ({reason}); get it again, or open it in Excel and save it",
            "файл пошкоджений, завеликий або захищений паролем ({reason}); отримайте його знову або відкрийте в Excel і збережіть"
        ))
    }
}

fn spool(mut pipe: File) -> io::Result<(File, u64)> {
    let mut copy = tempfile::tempfile()?;
    let mut start = Vec::new();
    pipe.by_ref().take(4096).read_to_end(&mut start)?;
    // No format starts with a page of zeros, so there is no need to wait for the end of such a stream.
    let rest = if start.iter().all(|byte| *byte == 0) { 0 } else { limits::FILE_BYTES };
    let size = io::copy(&mut start.chain(pipe.take(rest)), &mut copy)?;
    Ok((copy, size))
}

fn unreadable(name: &str, error: &io::Error) -> FileError {
    Place { file: name.into(), row: None, column: None, keyed: false }.error(match error.kind() {
        io::ErrorKind::NotFound => say!("there is no such file", "такого файлу немає"),
        io::ErrorKind::IsADirectory => say!("this is a folder; name the files in it", "це тека; вкажіть файли в ній"),
        _ => say!("the file cannot be read: {error}", "не вдається прочитати файл: {error}"),
    })
}

/// A position of its own in an [`Input`].
pub struct Reader {
    body: Body,
    size: u64,
    position: u64,
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match &self.body {
            Body::Bytes(bytes) => {
                usize::try_from(self.position).ok().and_then(|at| bytes.get(at..)).unwrap_or_default().read(buffer)?
            }
            Body::File(file) => std::os::unix::fs::FileExt::read_at(&**file, buffer, self.position)?,
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Reader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
