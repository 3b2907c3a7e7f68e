//! An hour a row.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use dohovir_domain::{Day, say};

use super::{DATE, Days, HOUR, Hours, clock_change, counts_from_zero};
use crate::import::FileError;
use crate::import::table::hour::{Hour, finer_than_hours};
use crate::import::table::{Record, Table, date};

/// Rows, each as its label, its value, and its number in the file.
type Held<V> = Vec<(usize, (V, u64))>;

pub fn read<H: Hours>(table: &Table, values: usize, sink: &mut H) -> Result<(), FileError> {
    let labels = table.need(&HOUR)?;
    let mut days = Days::of(table)?;
    // A clock-change day that is labelled with times can be placed only when all of it is there.
    let mut held: BTreeMap<(H::Key, Day), Held<H::Value>> = BTreeMap::new();
    let mut before = None;
    table.each(|record| {
        let key = sink.key(record)?;
        let (day, hours) = days.read(record)?;
        check_time(record)?;
        let label = match record.read(labels, |text| Hour::parse(text, table.options.hour_label))? {
            Hour::Ending(0) if before == Some((key, day, Hour::Ending(23))) => Hour::Ending(24),
            label => label,
        };
        before = Some((key, day, label));
        if record.is_blank(values) && (values < record.row.width() || table.delimiter().is_none()) {
            if label.number() <= hours {
                table.note_once("blank", || {
                    record.at(values).note(say!(
                        "an empty cell is a missing hour, and not a zero",
                        "порожня клітинка означає відсутню годину, а не нуль"
                    ))
                });
            }
            return Ok(());
        }
        let (value, row) = (sink.value(record, values)?, record.row.number);
        match label {
            _ if label.number() == 0 => Err(record.at(labels).error(counts_from_zero())),
            Hour::Ending(label) if hours != 24 => {
                let rows = held.entry((key, day)).or_default();
                rows.push((label, (value, row)));
                if rows.len() > 100 {
                    record.checked(labels, Err(clock_change::wrong_count(day, rows.len())))
                } else {
                    Ok(())
                }
            }
            _ if label.number() > hours => Err(no_such_hour(record, labels, day, label.number())?),
            _ => record.checked(values, sink.put(key, day, label.number(), value, row)),
        }
    })?;
    for ((key, day), mut rows) in held {
        let first_row = rows.first().map_or(0, |(_, (_, row))| *row);
        // The Market Operator's file of one day is in the order of the hours, whatever it calls them.
        if table.find(&DATE).is_some() || rows.len() != day.hours() || !rows.is_sorted_by_key(|row| row.0) {
            clock_change::order(day, &mut rows).map_err(|invalid| table.at(first_row, labels).invalid(invalid))?;
        }
        for (hour, (_, (value, row))) in (1..).zip(rows) {
            sink.put(key, day, hour, value, row).map_err(|invalid| table.at(row, values).invalid(invalid))?;
        }
    }
    Ok(())
}

/// A date may carry a time, which gives away periods shorter than an hour.
fn check_time(record: Record) -> Result<(), FileError> {
    let Some(column) = record.table.find(&DATE) else { return Ok(()) };
    let text = record.text(column);
    match date::split_time(text).1.split(':').nth(1) {
        Some("15" | "30" | "45") => Err(record.at(column).error(finer_than_hours(text))),
        _ => Ok(()),
    }
}

fn no_such_hour(record: Record, labels: usize, day: Day, hour: usize) -> Result<FileError, FileError> {
    const LOOK_AHEAD: u64 = 10_000_000;
    let mut seen = [false; 101];
    record.table.body(&mut |row, _| {
        if let Some(seen) = row.cell(labels).parse::<usize>().ok().and_then(|number| seen.get_mut(number)) {
            *seen = true;
        }
        Ok(if row.number > LOOK_AHEAD { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    let hours = day.hours();
    Ok(record.at(labels).error(match seen.iter().rposition(|seen| *seen) {
        Some(last) if seen[26..=46].iter().all(|seen| *seen) => finer_than_hours(&format!("1…{last}")),
        _ => say!(
            "{day} has {hours} hours, so there is no hour {hour}",
            "кількість годин у добі {day:#} — {hours}, тож години {hour} в ній немає"
        ),
    }))
}
