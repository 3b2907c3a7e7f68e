//! Tells a file's format by its content.

use dohovir_domain::{Text, say};
use encoding_rs::Encoding;

use super::archive::{self, Package};
use super::encoding::{self, Decoded, EXCHANGE_MARK};
use super::{FileError, Input, ReadOptions};

#[derive(Clone, Copy, Debug)]
pub enum Format {
    Xlsx,
    Xls,
    Ods,
    Dbf,
    /// A zip of files.
    Archive,
    Text(&'static Encoding),
    Html(&'static Encoding),
    /// A grid operator's layout 30817 or 30917.
    Layout(&'static Encoding),
    /// A 1C statement as `Key=Value` lines.
    Exchange(&'static Encoding),
    ExchangeXml(&'static Encoding),
    /// An iFOBS statement: `ROWDATA` of `ROW`.
    Records(&'static Encoding),
    /// An ISO 20022 statement or notification.
    Camt(&'static Encoding),
}

impl Format {
    pub fn of(input: &Input, options: &ReadOptions) -> Result<Format, FileError> {
        let mut start = Vec::new();
        input.fill(0, 64, &mut start)?;
        let refuse = |cause: Text| Err(input.place().error(cause));
        if input.is_zip()? {
            return Ok(match archive::package(input)? {
                Package::Xlsx => Format::Xlsx,
                Package::Ods => Format::Ods,
                Package::Files => Format::Archive,
            });
        }
        match start.as_slice() {
            [0xd0, 0xcf, 0x11, 0xe0, ..] => return Ok(Format::Xls),
            // A version, a date, and the type of the first field.
            [0x03 | 0x04 | 0x30..=0x32 | 0x83 | 0x8b | 0xf5, _, 0..=12, 0..=31, _, _, _, 0, rest @ ..]
                if rest.get(35).is_some_and(u8::is_ascii_uppercase) && rest.get(4..6) == Some(&[0, 0]) =>
            {
                return Ok(Format::Dbf);
            }
            [b'%', b'P', b'D', b'F', ..] => {
                return refuse(say!(
                    "this is a PDF; ask for the same data as CSV, XLSX or XLS",
                    "це PDF; попросіть ті самі дані у форматі CSV, XLSX або XLS"
                ));
            }
            [0x1f, 0x8b, ..] | [b'R', b'a', b'r', b'!', ..] | [b'7', b'z', 0xbc, 0xaf, ..] => {
                return Err(Format::Archive.unexpected(input));
            }
            _ => {}
        }
        let encoding = encoding::detect(input, options)?;
        let mut decoded = Decoded::new(input, encoding);
        decoded.advance()?;
        let start: String = decoded.ahead().trim_start().chars().take(2048).collect();
        let lower = start.to_lowercase();
        if start.is_empty() && decoded.offset() == input.size() {
            refuse(say!("the file is empty", "файл порожній"))
        } else if start.starts_with(EXCHANGE_MARK) {
            Ok(Format::Exchange(encoding))
        } else if start.lines().any(|line| line.trim_start().starts_with("((//")) {
            Ok(Format::Layout(encoding))
        } else if !start.starts_with('<') {
            Ok(Format::Text(encoding))
        } else if start.contains(EXCHANGE_MARK) {
            Ok(Format::ExchangeXml(encoding))
        } else if start.contains("<ROWDATA") {
            Ok(Format::Records(encoding))
        } else if start.contains("BkToCstmr") {
            Ok(Format::Camt(encoding))
        } else if lower.starts_with("<?xml") && !lower.contains("<html") {
            refuse(say!(
                "this is XML, but not a statement of 1C, iFOBS or camt; save a table as XLSX or CSV",
                "це XML, але не виписка 1С, iFOBS чи camt; збережіть таблицю як XLSX або CSV"
            ))
        } else {
            Ok(Format::Html(encoding))
        }
    }

    pub fn name(self) -> String {
        let (name, encoding) = match self {
            Format::Xlsx => ("XLSX", None),
            Format::Xls => ("XLS", None),
            Format::Ods => ("ODS", None),
            Format::Dbf => ("DBF", None),
            Format::Archive => ("zip", None),
            Format::Text(encoding) => ("CSV", Some(encoding)),
            Format::Html(encoding) => ("HTML", Some(encoding)),
            Format::Layout(_) => ("30817/30917", None),
            Format::Exchange(encoding) => ("1C", Some(encoding)),
            Format::ExchangeXml(_) => ("1C XML", None),
            Format::Records(_) => ("XML", None),
            Format::Camt(_) => ("camt", None),
        };
        encoding.map_or(name.into(), |encoding| format!("{name} ({})", encoding.name()))
    }

    /// The refusal of a file that is meant for another command.
    pub fn unexpected(self, input: &Input) -> FileError {
        input.place().error(match self {
            Format::Xlsx | Format::Xls | Format::Ods | Format::Dbf => say!(
                "this is a workbook or a table, and a text file is needed here",
                "це книга або таблиця, а тут потрібен текстовий файл"
            ),
            Format::Archive => say!(
                "this is an archive or another program's file; unpack it, or save the table as XLSX or CSV",
                "це архів або файл іншої програми; розпакуйте його або збережіть таблицю як XLSX чи CSV"
            ),
            Format::Text(_) => say!("this text is in no known layout", "цей текст не має жодної відомої структури"),
            Format::Html(_) => say!(
                "this is an HTML page, whatever its name says, and it has no table of this kind; download the file again",
                "це сторінка HTML, хоч би як вона називалася, і потрібної таблиці в ній немає; завантажте файл знову"
            ),
            Format::Layout(_) => say!(
                "this is a grid operator's layout; load it with `meter import`",
                "це макет оператора мережі; завантажте його командою «meter import»"
            ),
            Format::Exchange(_) | Format::ExchangeXml(_) | Format::Records(_) | Format::Camt(_) => say!(
                "this is a bank statement; load it with `payment import`",
                "це банківська виписка; завантажте її командою «payment import»"
            ),
        })
    }
}
