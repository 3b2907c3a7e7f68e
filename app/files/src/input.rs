use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;
use std::sync::Arc;

use dohovir_domain::say;
use sha2::{Digest, Sha256};

use super::{FileError, Place, limits};

/// A file that can be read more than once, and by several threads at a time.
#[derive(Clone, Debug)]
pub struct Input {
    name: Arc<str>,
    body: Body,
    size: u64,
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
        Input { name: name.into(), size: bytes.len() as u64, body: Body::Bytes(Arc::new(bytes)) }
    }

    /// A pipe is copied to a temporary file first.
    pub fn from_file(name: &str, file: File) -> Result<Input, FileError> {
        let sized = || {
            let metadata = file.metadata()?;
            if metadata.is_file() { Ok((file, metadata.len())) } else { spool(file) }
        };
        let (file, size) = sized().map_err(|error| unreadable(name, &error))?;
        let input = Input { name: name.into(), body: Body::File(Arc::new(file)), size };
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

    /// The name without its folders.
    pub(super) fn base_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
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
        Reader { input: self, position: offset }.read_exact(buffer).map_err(|error| unreadable(&self.name, &error))
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader { input: self, position: 0 }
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
pub struct Reader<'a> {
    input: &'a Input,
    position: u64,
}

impl Read for Reader<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match &self.input.body {
            Body::Bytes(bytes) => {
                usize::try_from(self.position).ok().and_then(|at| bytes.get(at..)).unwrap_or_default().read(buffer)?
            }
            Body::File(file) => std::os::unix::fs::FileExt::read_at(&**file, buffer, self.position)?,
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Reader<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(offset) => Some(offset),
            SeekFrom::End(offset) => self.input.size.checked_add_signed(offset),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
