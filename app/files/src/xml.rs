//! XML as a stream of elements, within the limits on nesting and on a value's length.

use std::fmt::Display;
use std::io::{self, BufRead};

use dohovir_domain::{Text, say};
use encoding_rs::Encoding;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use crate::encoding::Decoded;
use crate::words::one_line;
use crate::{FileError, Input, limits};

pub enum Tag<'a> {
    /// With its attributes.
    Open(&'a [(String, String)]),
    /// With the text that stands right before it.
    Close(&'a str),
}

/// Gives each tag with its line, and the names of the elements that lead to it, its own last.
pub fn walk(
    input: &Input,
    encoding: &'static Encoding,
    mut visit: impl FnMut(u64, &[String], Tag) -> Result<(), FileError>,
) -> Result<(), FileError> {
    let source = Source { text: Decoded::new(input, encoding), pending: 0, taken: 0, fault: None };
    let mut reader = quick_xml::Reader::from_reader(source);
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut value, mut path) = (Vec::new(), String::new(), Vec::new());
    loop {
        buffer.clear();
        reader.get_mut().taken = value.len();
        let event = reader.read_event_into(&mut buffer);
        let row = reader.get_ref().text.line();
        let broken = |reason: &dyn Display| {
            input.place().at_row(row).error(say!(
                "the XML is broken ({reason}); export the statement again",
                "XML пошкоджено ({reason}); вивантажте виписку знову"
            ))
        };
        match event.map_err(|error| reader.get_mut().fault.take().unwrap_or_else(|| broken(&error)))? {
            Event::Start(_) if path.len() == limits::XML_DEPTH => {
                return Err(input.place().at_row(row).error(limits::too_deep()));
            }
            Event::Start(element) => {
                value.clear();
                path.push(element.local_name().as_ref().to_owned());
                visit(row, &path, Tag::Open(&attributes(&element).map_err(|error| broken(&error))?))?;
            }
            Event::End(_) => {
                visit(row, &path, Tag::Close(&one_line(&value)))?;
                path.pop();
                value.clear();
            }
            Event::Text(text) => value.push_str(&text),
            Event::CData(text) => value.push_str(&text),
            // Entities that a document declares for itself are never expanded.
            Event::GeneralRef(name) => {
                value.push_str(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(|error| broken(&error))?);
            }
            Event::Eof if path.is_empty() => return Ok(()),
            Event::Eof => return Err(input.place().at_row(row).error(cut_short())),
            _ => {}
        }
    }
}

fn attributes(element: &BytesStart) -> Result<Vec<(String, String)>, quick_xml::Error> {
    let pairs = element.attributes().take(limits::COLUMNS + 1).map(|attribute| {
        let attribute = attribute?;
        let value = one_line(&attribute.normalized_value(XmlVersion::Implicit1_0)?);
        Ok((attribute.key.local_name().as_ref().to_owned(), value))
    });
    pairs.collect()
}

pub fn cut_short() -> Text {
    say!(
        "the file does not reach its end, so it may be cut short; export it again",
        "файл не має кінця, тож може бути неповним; вивантажте його знову"
    )
}

/// Feeds the XML parser with decoded text, and stops it at a value that is too long.
struct Source<'a> {
    text: Decoded<'a>,
    /// The bytes that the parser has taken of a letter that it has not finished.
    pending: usize,
    /// The length of the value that is being read.
    taken: usize,
    fault: Option<FileError>,
}

impl io::Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.taken > limits::ROW_BYTES {
            self.fault = Some(self.text.place().error(limits::row_too_long()));
        }
        self.fault = self.fault.take().or_else(|| self.text.advance().err());
        match self.fault {
            Some(_) => Err(io::ErrorKind::InvalidData.into()),
            None => Ok(self.text.ahead().as_bytes().get(self.pending..).unwrap_or_default()),
        }
    }

    fn consume(&mut self, bytes: usize) {
        self.taken += bytes;
        self.pending += bytes;
        if self.text.ahead().is_char_boundary(self.pending) {
            let passed = self.text.consume(std::mem::take(&mut self.pending));
            self.fault = self.fault.take().or(passed.err());
        }
    }
}
