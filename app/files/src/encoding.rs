//! From bytes to text, in whichever encoding Windows saved it.

use dohovir_domain::say;
use encoding_rs::{Decoder, Encoding, IBM866, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251};

use super::words::clean;
use super::{FileError, Input, Place, ReadOptions, limits};

/// What a 1C statement starts with.
pub const EXCHANGE_MARK: &str = "1CClientBankExchange";

const CHUNK_BYTES: usize = 256 * 1024;

/// A file's encoding: as it is marked, else as the flag says, else as its first letters outside ASCII show.
pub(super) fn detect(input: &Input, options: &ReadOptions) -> Result<&'static Encoding, FileError> {
    let mut bytes = Vec::new();
    input.fill(0, CHUNK_BYTES, &mut bytes)?;
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or(options.encoding).or_else(|| unmarked_utf16(&bytes)) {
        return Ok(encoding);
    }
    // Some banks leave a stray NUL in a text.
    let text = bytes.iter().rposition(|byte| *byte != 0).map_or(0, |last| last + 1);
    if bytes.iter().take(text).filter(|byte| **byte == 0).count() * 20 >= text && !bytes.is_empty() {
        return Err(input
            .place()
            .error(say!("this is neither text nor an Excel workbook", "це не текст і не книга Excel")));
    }
    let is_exchange = bytes.starts_with(EXCHANGE_MARK.as_bytes());
    let declared = declared_in_xml(&bytes);
    let mut offset = 0;
    while bytes.is_ascii() && !bytes.is_empty() {
        offset += bytes.len() as u64;
        input.fill(offset, CHUNK_BYTES, &mut bytes)?;
    }
    input.fill(offset + Encoding::ascii_valid_up_to(&bytes) as u64, CHUNK_BYTES, &mut bytes)?;
    if is_mostly_utf8(&bytes) {
        Ok(UTF_8)
    } else if let Some(declared) = declared.filter(|declared| *declared != UTF_8) {
        Ok(declared)
    } else if looks_ukrainian(&WINDOWS_1251.decode_without_bom_handling(&bytes).0) {
        Ok(WINDOWS_1251)
    } else if is_exchange {
        // The format allows only `Windows` and `DOS`.
        Ok(IBM866)
    } else {
        Err(input.place().error(say!(
            "the text is not in UTF-8, UTF-16 or windows-1251; save it as UTF-8, or name a table's encoding with --encoding",
            "кодування тексту не є UTF-8, UTF-16 чи windows-1251; збережіть його в UTF-8 або вкажіть кодування таблиці через --encoding"
        )))
    }
}

/// For a format whose own mark of its code page is often wrong.
pub fn windows_or_dos(bytes: &[u8]) -> &'static Encoding {
    let start = bytes.get(Encoding::ascii_valid_up_to(bytes)..).unwrap_or_default();
    let start = start.get(..CHUNK_BYTES).unwrap_or(start);
    match is_mostly_utf8(start) {
        true => UTF_8,
        false if looks_ukrainian(&WINDOWS_1251.decode_without_bom_handling(start).0) => WINDOWS_1251,
        false => IBM866,
    }
}

fn declared_in_xml(bytes: &[u8]) -> Option<&'static Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|byte| *byte == b'>').next()?;
    let labels = declaration.split(|byte| b"\"'".contains(byte));
    labels.filter_map(Encoding::for_label_no_replacement).find(|encoding| encoding.is_ascii_compatible())
}

/// In UTF-16 every other byte of Latin text is 0, and of Cyrillic text 4.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes.as_chunks::<2>().0.iter().take(2048);
    let mostly = |side: usize| pairs.clone().filter(|pair| matches!(pair[side], 0 | 4)).count() * 4 > pairs.len() * 3;
    match (mostly(0), mostly(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// One damaged byte must not turn a file into windows-1251, in which any bytes are letters.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let letters = |chunk: std::str::Utf8Chunk| chunk.valid().chars().filter(|sign| !sign.is_ascii()).count();
    let faults = bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count();
    bytes.utf8_chunks().map(letters).sum::<usize>() >= faults
}

/// Read as windows-1251, DOS text is full of Serbian letters and signs, KOI8 has its capitals inside out, and Western
/// text has Cyrillic letters inside Latin words.
fn looks_ukrainian(text: &str) -> bool {
    let usual = |sign: &char| matches!(sign, 'А'..='я') || "ІіЇїЄєҐґЁё№«»’‘“”„–—·•…°§€\u{a0}".contains(*sign);
    let signs = text.chars().filter(|sign| !sign.is_ascii());
    let case_changes = |from: fn(char) -> bool, to: fn(char) -> bool| {
        text.chars().zip(text.chars().skip(1)).filter(|(a, b)| !a.is_ascii() && from(*a) && to(*b)).count()
    };
    let is_latin_only = |sign: char| "bdfghjlmnqrstuvwzDFGJLNQRSUVWZ".contains(sign);
    let pairs = text.chars().zip(text.chars().skip(1));
    let in_latin_words = pairs.filter(|(a, b)| !a.is_ascii() && a.is_alphabetic() && is_latin_only(*b)).count();
    in_latin_words * 4 <= signs.clone().count()
        && signs.clone().filter(|sign| !usual(sign)).count() * 10 <= signs.count()
        && case_changes(char::is_lowercase, char::is_uppercase) <= case_changes(char::is_uppercase, char::is_lowercase)
}

/// A window that slides over a file's text. Every line in it ends with `\n` alone.
pub(super) struct Decoded<'a> {
    input: &'a Input,
    decoder: Decoder,
    offset: u64,
    bytes: Vec<u8>,
    text: String,
    start: usize,
    after_return: bool,
    damaged: bool,
    line: u64,
}

impl<'a> Decoded<'a> {
    pub fn new(input: &'a Input, encoding: &'static Encoding) -> Decoded<'a> {
        Decoded {
            input,
            decoder: encoding.new_decoder_with_bom_removal(),
            offset: 0,
            bytes: Vec::new(),
            text: String::new(),
            start: 0,
            after_return: false,
            damaged: false,
            line: 1,
        }
    }

    /// Decodes until more than the longest row lies ahead, or the file ends. False if no text is left.
    pub fn advance(&mut self) -> Result<bool, FileError> {
        while self.ahead().len() <= limits::ROW_BYTES && self.offset < self.input.size() {
            self.text.drain(..std::mem::take(&mut self.start));
            self.input.fill(self.offset, CHUNK_BYTES, &mut self.bytes)?;
            self.offset += self.bytes.len() as u64;
            let mut fresh = String::with_capacity(self.bytes.len() * 3 + 16);
            let last = self.offset >= self.input.size();
            self.damaged |= self.decoder.decode_to_string(&self.bytes, &mut fresh, last).2;
            // DOS programs end a file with Ctrl-Z.
            let fresh = if last { fresh.trim_end_matches('\u{1a}') } else { &fresh };
            for (index, piece) in fresh.split('\r').enumerate() {
                if index > 0 {
                    self.text.push('\n');
                }
                let after_return = index > 0 || self.after_return;
                self.text.push_str(piece.strip_prefix('\n').filter(|_| after_return).unwrap_or(piece));
            }
            self.after_return = fresh.ends_with('\r');
        }
        Ok(!self.ahead().is_empty())
    }

    pub fn ahead(&self) -> &str {
        self.text.get(self.start..).unwrap_or_default()
    }

    /// The number of the line that lies ahead.
    pub fn line(&self) -> u64 {
        self.line
    }

    pub fn place(&self) -> Place {
        self.input.place().at_row(self.line)
    }

    /// About how many of the file's bytes are behind.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    pub fn consume(&mut self, bytes: usize) -> Result<(), FileError> {
        let passed = self.ahead().get(..bytes).unwrap_or_default();
        let fault = if self.damaged { passed.split_once('\u{fffd}') } else { None };
        let is_sound = fault.is_none();
        self.line += memchr::memchr_iter(b'\n', fault.map_or(passed, |(sound, _)| sound).as_bytes()).count() as u64;
        self.start += bytes;
        if is_sound {
            return Ok(());
        }
        let encoding = self.decoder.encoding().name();
        Err(self.place().error(say!(
            "these bytes are not {encoding} text: the file is damaged or mixes encodings; save it again, or name its encoding with --encoding",
            "ці байти не є текстом у {encoding}: файл пошкоджено або в ньому змішано кодування; збережіть його знову або вкажіть кодування через --encoding"
        )))
    }

    pub fn whole(mut self) -> Result<String, FileError> {
        let mut whole = String::new();
        while self.advance()? {
            whole.push_str(self.ahead());
            self.consume(self.ahead().len())?;
        }
        Ok(whole)
    }

    /// Gives each line that is not empty, clean and trimmed, with its number.
    pub fn each_line(mut self, mut take: impl FnMut(u64, &str) -> Result<(), FileError>) -> Result<(), FileError> {
        let mut line = String::new();
        while self.advance()? {
            let number = self.line;
            self.ahead().split_inclusive('\n').next().unwrap_or_default().clone_into(&mut line);
            if line.len() > limits::ROW_BYTES {
                return Err(self.input.place().at_row(number).error(limits::row_too_long()));
            }
            self.consume(line.len())?;
            let line = clean(&line);
            if !line.trim().is_empty() {
                take(number, line.trim())?;
            }
        }
        Ok(())
    }
}
