//! One grid of a file, whose rows can be gone through more than once.

use encoding_rs::Encoding;

use super::row::{Row, Visit};
use super::workbook::{self, Xlsx};
use super::{dbf, delimited, html, records};
use crate::format::Format;
use crate::{FileError, Input, ReadOptions};

pub struct Sheet {
    pub name: Option<String>,
    pub is_hidden: bool,
    /// The columns that the file declares as numbers with no decimals.
    pub whole_numbers: Vec<usize>,
    rows: Rows,
}

enum Rows {
    Delimited(&'static Encoding, u8),
    Streamed(Xlsx),
    Held(Vec<Row>),
}

/// A workbook's sheets; or a text once for each delimiter that it may have; or any other file's one grid.
pub fn of(input: &Input, format: Format, options: &ReadOptions) -> Result<Vec<Sheet>, FileError> {
    let bare = |rows| Sheet { name: None, is_hidden: false, whole_numbers: Vec::new(), rows };
    let tab = |workbook::Tab { name, is_hidden }, rows| Sheet { name: Some(name), is_hidden, ..bare(rows) };
    let held = |(one, rows)| tab(one, Rows::Held(rows));
    Ok(match format {
        Format::Text(encoding) => delimited::DELIMITERS.map(|sign| bare(Rows::Delimited(encoding, sign))).into(),
        Format::Xlsx => Xlsx::open(input)?.into_iter().map(|(one, rows)| tab(one, Rows::Streamed(rows))).collect(),
        Format::Xls => workbook::xls(input)?.into_iter().map(held).collect(),
        Format::Ods => workbook::ods(input)?.into_iter().map(held).collect(),
        Format::Html(encoding) => vec![bare(Rows::Held(html::rows(input, encoding)?))],
        Format::Records(encoding) => vec![bare(Rows::Held(records::rows(input, encoding)?))],
        Format::Dbf => {
            let dbf::Dbf { rows, whole_numbers } = dbf::read(input, options)?;
            vec![Sheet { whole_numbers, ..bare(Rows::Held(rows)) }]
        }
        Format::Archive | Format::Layout(_) | Format::Exchange(_) | Format::ExchangeXml(_) | Format::Camt(_) => {
            return Err(format.unexpected(input));
        }
    })
}

impl Sheet {
    pub fn delimiter(&self) -> Option<u8> {
        if let Rows::Delimited(_, delimiter) = self.rows { Some(delimiter) } else { None }
    }

    pub fn scan(&self, input: &Input, visit: &mut Visit) -> Result<(), FileError> {
        match &self.rows {
            Rows::Delimited(encoding, delimiter) => delimited::scan(input, encoding, *delimiter, visit),
            Rows::Streamed(sheet) => sheet.scan(input, visit),
            Rows::Held(rows) => {
                for row in rows {
                    if visit(row, 0)?.is_break() {
                        break;
                    }
                }
                Ok(())
            }
        }
    }
}
