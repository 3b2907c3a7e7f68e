//! The whole log goes out as JSON Lines, and comes back as an identical store.

use std::io::{BufRead, BufReader, Read, Write};

use dohovir_domain::{Text, refuse, say};
use dohovir_files::Input;
use dohovir_store::{Books, Link, READ_BYTES, stated_hash};
use schemars::JsonSchema;
use serde::Serialize;

use crate::failure::Failure;
use crate::office::{Occasion, Office, Progress};
use crate::outcome::{Outcome, Receipt};

/// No event comes near this; it bounds what a file with no line ends can make us hold.
const LONGEST_LINE_BYTES: u64 = 64 << 20;
const ZSTD_MAGIC: [u8; 4] = [0x28, 0xb5, 0x2f, 0xfd];

/// Writes the log through a position, and gives the hash of that event.
pub fn export(link: &Link, last: u64, out: &mut dyn Write, progress: Progress<'_>) -> Result<String, Failure> {
    let (mut position, mut head) = (0, None);
    while position < last {
        let mut lines = link.lines_from(position + 1)?;
        lines.truncate(usize::try_from(last - position).unwrap_or(usize::MAX));
        let text: Vec<u8> = lines.iter().flat_map(|line| [line.as_slice(), b"\n"]).collect::<Vec<_>>().concat();
        out.write_all(&text).map_err(|cause| Failure::Fault(format!("the events cannot be written: {cause}")))?;
        position += lines.len() as u64;
        head = lines.last().and_then(|line| stated_hash(line));
        progress(position, last);
    }
    Ok(head.map(|hash| String::from_utf8_lossy(&hash).into()).unwrap_or_default())
}

#[derive(Serialize, JsonSchema)]
pub struct Replayed {
    pub head: String,
}

/// Takes an export, plain or compressed. A replay that was cut short goes on from where it stopped.
pub fn replay(
    office: &Office,
    occasion: &Occasion,
    input: &Input,
    progress: Progress<'_>,
) -> Result<Receipt<Replayed>, Failure> {
    let mut writing = office.lock(occasion, None)?;
    let (held, held_hash) = (writing.books.position(), writing.books.root().hash.clone());

    // The whole file is checked before any of it is recorded.
    let (mut trial, mut continues) = (Books::blank(office.store.link()), held == 0);
    each_stretch(input, |lines| {
        let at = usize::try_from(held).ok().and_then(|held| held.checked_sub(trial.position() as usize + 1));
        let hash = at.and_then(|at| stated_hash(lines.get(at)?));
        continues |= hash.is_some_and(|hash| hash == held_hash.as_bytes());
        let cause = |failure: Failure| re_encoded(&lines).unwrap_or_else(|| failure.message());
        let followed = trial.follow(&lines).map_err(|failure| input.place().error(cause(failure.into())));
        Ok(followed.map(drop)?)
    })?;
    let (events, head) = (trial.position(), trial.root().hash.clone());
    drop(trial);
    if events == 0 {
        return Err(input.place().error(say!("it holds no events", "у ньому немає подій")).into());
    }
    if !continues {
        refuse!(
            "store-exists",
            "This store has {held} events of its own. Replay into an empty place, named with --data.",
            "У цьому сховищі вже є власні події ({held}). Відновлюйте в порожнє місце, вказане в --data."
        );
    }

    let mut passed = 0;
    each_stretch(input, |mut lines| {
        let known = held.saturating_sub(passed).min(lines.len() as u64);
        passed += lines.len() as u64;
        if !occasion.dry_run {
            writing.books.append_lines(lines.split_off(known as usize))?;
            writing.commit()?;
        }
        progress(passed, events);
        Ok(())
    })?;
    let said = say!(
        "The store holds {events} events. Its head hash is {head}.",
        "У сховищі подій: {events}. Хеш останньої — {head}."
    );
    let outcome = Outcome::of(Replayed { head }).saying([said]).then("audit verify");
    Ok(Receipt::of(outcome.counting((events - held) as usize), occasion.dry_run))
}

/// A shell or an editor may have saved an export in its own way, as Windows PowerShell's `>` does.
fn re_encoded(lines: &[Vec<u8>]) -> Option<Text> {
    let is_as_written = |line: &Vec<u8>| str::from_utf8(line).is_ok_and(|line| !line.contains(['\0', '\r']));
    (!lines.iter().all(is_as_written)).then(|| {
        say!(
            "it is not UTF-8 with an event a line, so it was damaged or saved in another encoding; `dohovir backup FILE` writes a file that no shell changes",
            "це не UTF-8 з однією подією в рядку, тож файл пошкоджено або збережено в іншому кодуванні; «dohovir backup» записує файл без участі оболонки"
        )
    })
}

fn each_stretch(input: &Input, mut take: impl FnMut(Vec<Vec<u8>>) -> Result<(), Failure>) -> Result<(), Failure> {
    let unreadable = |cause: std::io::Error| {
        Failure::from(input.place().error(say!("it cannot be read: {cause}", "його не вдалося прочитати: {cause}")))
    };
    let mut file = BufReader::new(input.reader());
    let mut text: Box<dyn BufRead> = match file.fill_buf().map_err(unreadable)?.starts_with(&ZSTD_MAGIC) {
        true => Box::new(BufReader::new(zstd::Decoder::with_buffer(file).map_err(unreadable)?)),
        false => Box::new(file),
    };
    let (mut lines, mut bytes) = (Vec::new(), 0);
    loop {
        let mut line = Vec::new();
        let read = text.by_ref().take(LONGEST_LINE_BYTES).read_until(b'\n', &mut line).map_err(unreadable)?;
        let bare = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line).trim_ascii();
        lines.extend((!bare.is_empty()).then(|| bare.to_vec()));
        bytes += read;
        if read == 0 || bytes >= READ_BYTES {
            take(std::mem::take(&mut lines))?;
            bytes = 0;
        }
        if read == 0 {
            return Ok(());
        }
    }
}
