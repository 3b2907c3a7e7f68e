//! XML that is a list of records, as iFOBS gives: `ROWDATA` of `ROW`. The names of their fields are the header.

use encoding_rs::Encoding;

use super::row::{Content, Held, Row};
use crate::xml::{self, Tag};
use crate::{FileError, Input, limits};

/// What a statement with no operations would have had.
const USUAL_FIELDS: [&str; 5] = ["IBAN", "BANKDATE", "OPERATIONID", "SUMMA", "PLATPURPOSE"];

/// The header is row 1, and each record a row after it.
pub fn rows(input: &Input, encoding: &'static Encoding) -> Result<Vec<Row>, FileError> {
    input.at_most(limits::HELD_BYTES)?;
    let (mut names, mut cells) = (Vec::<String>::new(), Vec::<String>::new());
    let (mut held, mut number) = (Held::default(), 1);
    xml::walk(input, encoding, |line, path, tag| {
        let mut set = |name: &str, value: &str| {
            let column = names.iter().position(|known| known == name).unwrap_or(names.len());
            if column >= limits::COLUMNS {
                return Err(input.place().at_row(line).error(limits::row_too_long()));
            }
            names.extend((column == names.len()).then(|| name.to_owned()));
            cells.resize(names.len(), String::new());
            cells.get_mut(column).into_iter().for_each(|cell| value.clone_into(cell));
            Ok(())
        };
        match (path, tag) {
            ([.., record], Tag::Open(fields)) if record == "ROW" => {
                fields.iter().try_for_each(|(name, value)| set(name, value))
            }
            ([.., record, field], Tag::Close(value)) if record == "ROW" => set(field, value),
            ([.., record], Tag::Close(_)) if record == "ROW" => {
                number += 1;
                held.add(input, &row(number, &std::mem::take(&mut cells)))
            }
            _ => Ok(()),
        }
    })?;
    if names.is_empty() {
        names = USUAL_FIELDS.map(String::from).into();
    }
    Ok([row(1, &names)].into_iter().chain(held.take()).collect())
}

fn row(number: u64, cells: &[String]) -> Row {
    let mut row = Row::default();
    row.start(number);
    cells.iter().for_each(|cell| row.push(cell, Content::Text));
    row
}
