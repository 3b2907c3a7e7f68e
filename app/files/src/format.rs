//! Tells a file's format by its content.

use dohovir_domain::{Text, say};
use encoding_rs::Encoding;

use super::encoding::{self, Decoded, EXCHANGE_MARK};
use super::{FileError, Input, ReadOptions};

#[derive(Clone, Copy, Debug)]
pub enum Format {
    Xlsx,
    Xls,
    Text(&'static Encoding),
    /// A grid operator's layout 30817 or 30917.
    Layout(&'static Encoding),
    /// A 1C statement as `Key=Value` lines.
    Exchange(&'static Encoding),
    ExchangeXml(&'static Encoding),
}

impl Format {
    pub fn of(input: &Input, options: &ReadOptions) -> Result<Format, FileError> {
        let mut start = Vec::new();
        input.fill(0, 8, &mut start)?;
        let refuse = |cause: Text| Err(input.place().error(cause));
        match start.as_slice() {
            [b'P', b'K', 3, 4, ..] => return Ok(Format::Xlsx),
            [0xd0, 0xcf, 0x11, 0xe0, ..] => return Ok(Format::Xls),
            [b'%', b'P', b'D', b'F', ..] => {
                return refuse(say!(
                    "this is a PDF; ask for the same data as CSV, XLSX or XLS",
                    "це PDF; попросіть ті самі дані у форматі CSV, XLSX або XLS"
                ));
            }
            [0x1f, 0x8b, ..] | [b'R', b'a', b'r', b'!', ..] | [b'7', b'z', 0xbc, 0xaf, ..] => return refuse(archive()),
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
        } else if lower.starts_with("<?xml") && !lower.contains("<html") {
            refuse(say!(
                "this is XML, but not a 1C statement; save a table as XLSX or CSV",
                "це XML, але не виписка 1С; збережіть таблицю як XLSX або CSV"
            ))
        } else {
            refuse(say!(
                "this is an HTML page, whatever its name says; download the file again, or open it in Excel and save it as XLSX",
                "це сторінка HTML, хоч би як вона називалася; завантажте файл знову або відкрийте його в Excel і збережіть як XLSX"
            ))
        }
    }

    /// The refusal of a file that is meant for another command.
    pub fn unexpected(self, input: &Input) -> FileError {
        input.place().error(match self {
            Format::Xlsx | Format::Xls => say!(
                "this is a workbook, and a text file is needed here",
                "це книга Excel, а тут потрібен текстовий файл"
            ),
            Format::Text(_) => say!("this text is in no known layout", "цей текст не має жодної відомої структури"),
            Format::Layout(_) => say!(
                "this is a grid operator's layout; load it with `meter import`",
                "це макет оператора мережі; завантажте його командою «meter import»"
            ),
            Format::Exchange(_) | Format::ExchangeXml(_) => say!(
                "this is a bank statement; load it with `payment import`",
                "це банківська виписка; завантажте її командою «payment import»"
            ),
        })
    }
}

pub fn archive() -> Text {
    say!(
        "this is an archive or another program's file; unpack it, or save the table as XLSX or CSV",
        "це архів або файл іншої програми; розпакуйте його або збережіть таблицю як XLSX чи CSV"
    )
}
