//! A dBase table, whose fields' names are its header.

use std::io::Cursor;

use dbase::encoding::EncodingRs;
use dbase::{FieldValue, ReaderBuilder};

use super::row::{Content, Held, Row};
use super::workbook::as_typed;
use crate::{FileError, Input, ReadOptions, encoding, limits, xml};

/// The length of the file's head, and of each field's description after it.
const BLOCK: usize = 32;
const TYPE: usize = 11;
const DECIMALS: usize = 17;

pub struct Dbf {
    /// The header is row 1. Deleted records have no row.
    pub rows: Vec<Row>,
    pub whole_numbers: Vec<usize>,
}

pub fn read(input: &Input, options: &ReadOptions) -> Result<Dbf, FileError> {
    input.at_most(limits::HELD_BYTES)?;
    let mut bytes = Vec::new();
    input.fill(0, input.size() as usize, &mut bytes)?;
    let number = |at: usize, length: usize| {
        bytes.iter().skip(at).take(length).rev().fold(0_usize, |sum, byte| sum << 8 | usize::from(*byte))
    };
    let (records, head, width) = (number(4, 4), number(8, 2), number(10, 2));
    let body = bytes.get(head..).and_then(|body| body.get(..records.saturating_mul(width)));
    let body = body.ok_or_else(|| input.place().error(xml::cut_short()))?;
    let encoding = options.encoding.unwrap_or_else(|| encoding::windows_or_dos(body));

    // The crate would give decimal digits as binary floats, so it is told that they are text.
    let (mut contents, mut whole_numbers) = (Vec::new(), Vec::new());
    let fields = bytes.get_mut(BLOCK..head).unwrap_or_default().as_chunks_mut::<BLOCK>().0;
    for (column, field) in fields.iter_mut().take_while(|field| field[0] != b'\r').enumerate() {
        let is_digits = matches!(field[TYPE], b'N' | b'F');
        whole_numbers.extend((field[TYPE] == b'I' || is_digits && field[DECIMALS] == 0).then_some(column));
        contents.push(if is_digits { Content::Number } else { Content::Text });
        if is_digits || field[TYPE] == b'D' {
            (field[TYPE], field[DECIMALS]) = (b'C', 0);
        }
    }

    let builder = ReaderBuilder::new().with_encoding(EncodingRs::from(encoding));
    let mut reader = input.guarded(|| builder.build(Cursor::new(bytes)))?;
    let names: Vec<String> = reader.fields().iter().map(|field| field.name().to_owned()).collect();
    if names.iter().enumerate().any(|(column, name)| names.iter().take(column).any(|earlier| earlier == name)) {
        return Err(input.damaged("two fields have one name"));
    }
    let (mut held, mut row) = (Held::default(), Row::default());
    row.start(1);
    names.iter().for_each(|name| row.push(name, Content::Text));
    held.add(input, &row)?;
    let mut records = reader.iter_records();
    while let Some(record) = input.guarded(|| records.next().transpose())? {
        row.start(row.number + 1);
        for (name, content) in names.iter().zip(&contents) {
            match record.get(name) {
                Some(FieldValue::Character(Some(text))) if *content == Content::Number => {
                    row.push(&text.replace(',', "."), Content::Number);
                }
                Some(FieldValue::Character(Some(text)) | FieldValue::Memo(text)) => row.push(text, Content::Text),
                Some(FieldValue::Integer(number)) => row.push(&number.to_string(), Content::Number),
                Some(FieldValue::Double(number)) => row.push(&as_typed(*number), Content::Number),
                Some(FieldValue::Logical(Some(truth))) => row.push(&truth.to_string(), Content::Text),
                Some(FieldValue::Character(None) | FieldValue::Logical(None)) | None => row.push("", Content::Text),
                // No reader takes this for a number or a date, so it is refused if its column is needed.
                Some(other) => row.push(&format!("{:?}", other.field_type()), Content::Text),
            }
        }
        held.add(input, &row)?;
    }
    Ok(Dbf { rows: held.take(), whole_numbers })
}
