//! Zip archives: of files to read, or the parts of a workbook.

use std::io::{self, BufReader, Read, Seek};

use dohovir_domain::{Text, say};
use encoding_rs::IBM866;
use zip::ZipArchive;

use crate::input::Reader;
use crate::words::{fold, is};
use crate::{FileError, Input, limits};

/// What an archive is, by the names in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Package {
    Xlsx,
    Ods,
    Files,
}

type Archive = ZipArchive<BufReader<Reader>>;

pub fn open(input: &Input) -> Result<Archive, FileError> {
    input.at_most(limits::UNPACKED_BYTES)?;
    let archive = input.guarded(|| ZipArchive::new(BufReader::new(input.reader())))?;
    if archive.len() > limits::MEMBERS {
        return Err(input.place().error(say!(
            "the archive holds over {limit} files; split it",
            "в архіві понад {limit} файлів; розділіть його",
            limit = limits::MEMBERS
        )));
    }
    Ok(archive)
}

struct Member {
    index: usize,
    name: String,
    /// As the archive declares it, which may be false.
    size: u64,
}

fn members(input: &Input, archive: &mut Archive) -> Result<Vec<Member>, FileError> {
    let count = archive.len();
    let member = |index| {
        let member = archive.by_index_raw(index).map_err(|error| input.damaged(error))?;
        // Windows packs names in the DOS code page.
        let raw = member.name_raw();
        let name = str::from_utf8(raw).map_or_else(|_| IBM866.decode(raw).0.into_owned(), str::to_owned);
        Ok(Member { index, name, size: member.size() })
    };
    (0..count).map(member).collect()
}

fn unpacked_size(members: &[Member]) -> u64 {
    members.iter().fold(0, |sum, member| sum.saturating_add(member.size))
}

pub fn package(input: &Input) -> Result<Package, FileError> {
    let members = members(input, &mut open(input)?)?;
    let has = |end: &str| members.iter().any(|member| member.name.to_lowercase().ends_with(end));
    Ok(match (has("workbook.xml"), has("mimetype") && has("content.xml")) {
        (true, _) => Package::Xlsx,
        (_, true) => Package::Ods,
        _ => Package::Files,
    })
}

fn unpack(input: &Input, archive: &mut Archive, member: &Member, to: &mut dyn io::Write) -> Result<(), FileError> {
    let packed = archive.by_index(member.index).map_err(|error| input.damaged(error))?;
    let size = input.guarded(|| io::copy(&mut packed.take(member.size.saturating_add(1)), to))?;
    if size > member.size { Err(over_the_limit(input, member, member.size)) } else { Ok(()) }
}

fn over_the_limit(input: &Input, Member { name, .. }: &Member, limit_bytes: u64) -> FileError {
    let mib = limit_bytes >> 20;
    input.place().error(say!(
        "unpacked, `{name}` takes the file over the limit of {mib} MiB; give the tables as CSV, unpacked",
        "після розпакування «{name}» файл перевищує межу {mib} МіБ; надайте таблиці як CSV, без архіву"
    ))
}

/// Refuses a workbook that is too large to open.
pub fn check_workbook(input: &Input) -> Result<(), FileError> {
    let mut archive = open(input)?;
    let mut left = limits::UNPACKED_BYTES;
    for member in members(input, &mut archive)? {
        let name = member.name.to_lowercase();
        let is_small = ["styles.xml", "workbook.xml", ".rels", "manifest.xml"].iter().any(|end| name.ends_with(end));
        let limit = match name.ends_with("sharedstrings.xml") {
            true => limits::SHARED_TEXT_BYTES,
            false if is_small => limits::OTHER_PART_BYTES,
            false => limits::UNPACKED_BYTES,
        };
        if member.size > limit.min(left) {
            return Err(over_the_limit(input, &member, limit));
        }
        let mut runs = Runs::default();
        unpack(input, &mut archive, &member, &mut runs)?;
        if runs.longest > limits::XML_RUN_BYTES && name.ends_with(".xml") {
            return Err(input.place().error(limits::row_too_long()));
        }
        left -= member.size;
    }
    Ok(())
}

/// The text of a workbook's small part, once [`check_workbook`] has passed.
pub fn part(input: &Input, end_of_name: &str) -> Result<String, FileError> {
    let (mut archive, mut bytes) = (open(input)?, Vec::new());
    let members = members(input, &mut archive)?;
    if let Some(member) = members.iter().find(|member| member.name.to_lowercase().ends_with(end_of_name)) {
        unpack(input, &mut archive, member, &mut bytes)?;
    }
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Gives the file itself, or each file of an archive in the order of their names. Tells what it left out.
pub fn each_file(input: &Input, mut take: impl FnMut(&Input) -> Result<(), FileError>) -> Result<Vec<Text>, FileError> {
    if !input.is_zip()? || package(input)? != Package::Files {
        return take(input).map(|()| Vec::new());
    }
    let mut archive = open(input)?;
    let mut all = members(input, &mut archive)?;
    all.retain(|member| !is_litter(&member.name));
    all.sort_by(|one, other| one.name.cmp(&other.name));
    let (papers, files): (Vec<_>, Vec<_>) = all.into_iter().partition(|member| is_paper(&member.name));
    let Some(largest) = files.iter().max_by_key(|member| member.size) else {
        return Err(input.place().error(say!("the archive holds no table", "в архіві немає жодної таблиці")));
    };
    let mut size = unpacked_size(&files);
    for member in &files {
        if size > limits::UNPACKED_BYTES {
            return Err(over_the_limit(input, largest, limits::UNPACKED_BYTES));
        }
        let mut file = tempfile::tempfile().map_err(|error| input.damaged(error))?;
        unpack(input, &mut archive, member, &mut file)?;
        file.rewind().map_err(|error| input.damaged(error))?;
        let inner = input.member(&member.name, file)?;
        // A workbook is an archive too, and what it unpacks to counts.
        if inner.is_zip()? {
            size = size.saturating_add(unpacked_size(&members(&inner, &mut open(&inner)?)?));
        }
        if size > limits::UNPACKED_BYTES {
            return Err(over_the_limit(input, member, limits::UNPACKED_BYTES));
        }
        take(&inner)?;
    }
    let names = (!papers.is_empty()).then(|| Text::list(papers.iter().map(|member| &member.name)));
    let note = |names| input.place().note(say!("these files are not read: {names}", "ці файли не прочитано: {names}"));
    Ok(names.map(note).into_iter().collect())
}

/// A folder, or what a file manager leaves.
fn is_litter(path: &str) -> bool {
    let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
    name.is_empty()
        || name.starts_with(['.', '~'])
        || path.contains("__MACOSX")
        || is(&fold(name), "thumbs.db|desktop.ini")
}

/// A signature, a scan or a covering note.
fn is_paper(path: &str) -> bool {
    let (name, extension) = path.rsplit('/').next().unwrap_or_default().rsplit_once('.').unwrap_or((path, ""));
    is(&fold(extension), "p7s|sig|pdf|jpg|jpeg|png|doc|docx") || is(&fold(name), "readme")
}

/// Measures the stretches of XML between tags, each of which the parser would hold whole.
#[derive(Default)]
struct Runs {
    current: usize,
    longest: usize,
}

impl io::Write for Runs {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.longest = self.longest.max(self.current + memchr::memchr(b'<', bytes).unwrap_or(bytes.len()));
        self.current = memchr::memrchr(b'<', bytes).map_or(self.current + bytes.len(), |tag| bytes.len() - tag);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
