//! Holidays and moved working days.

use std::collections::BTreeMap;

use dohovir_domain::{Day, Invalid, say};

use super::format::Format;
use super::table::{Form, Table};
use super::vocabulary::columns::{DATE, KIND_OF_DAY};
use super::words::{fold, is};
use super::{FileError, Input, Read, ReadOptions, limits};

const FORM: Form =
    Form { columns: &[&DATE, &KIND_OF_DAY], plain: "`date,kind`", across_from: None, sheet: None, adds_up: false };

/// Each day of the file, and whether it is a working day.
pub fn calendar(input: &Input, options: &ReadOptions) -> Result<Read<BTreeMap<Day, bool>>, FileError> {
    input.at_most(limits::LIST_BYTES)?;
    let table = Table::open(input, Format::of(input, options)?, options, FORM)?;
    let (dates, kinds) = (table.need(&DATE)?, table.need(&KIND_OF_DAY)?);
    let mut days = BTreeMap::new();
    table.each(|record| {
        let (day, working) = (record.day(dates)?, record.read(kinds, is_working)?);
        if days.insert(day, working) == Some(!working) {
            return Err(record.at(kinds).error(say!(
                "{day} is both a holiday and a working day; keep one",
                "{day:#} позначено і вихідним, і робочим днем; залиште одне"
            )));
        }
        Ok(())
    })?;
    Ok(table.finish(days))
}

fn is_working(text: &str) -> Result<bool, Invalid> {
    match fold(text) {
        word if is(&word, "working|working day|робочий|робочий день|рабочий*") => Ok(true),
        word if is(&word, "holiday|day off|свято|святковий*|вихідний*|неробочий*|выходной*|праздни*") => {
            Ok(false)
        }
        _ => Err(Invalid(say!(
            "`{text}` is not a kind of day; write holiday or working",
            "«{text}» не є видом дня; вкажіть «вихідний» або «робочий»"
        ))),
    }
}
