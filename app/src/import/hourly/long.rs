//! An hour a row.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use dohovir_domain::{Day, say};

use super::{DATE, Days, HOUR, Hours, clock_change, counts_from_zero};
use crate::import::table::hour::{Hour, finer_than_hours};
use crate::import::table::{Record, Table, date};
use crate::import::{FileError, limits};

/// Rows, each as its label, its value, and its number in the file.
type Held<V> = Vec<(usize, (V, u64))>;

/// Tells whether there was any value.
pub fn read<H: Hours>(table: &Table, values: usize, sink: &mut H) -> Result<bool, FileError> {
    let stamps = table.find(&DATE).filter(|_| table.header.is_stamped && table.find(&HOUR).is_none());
    let labels = stamps.map_or_else(|| table.need(&HOUR), Ok)?;
    if stamps.is_some() && table.options.hour_label.is_none() {
        table.each(check_time)?;
        return Err(table.at_header(labels).error(say!(
            "a date's time may be the start or the end of its hour; add --hour-label start or --hour-label end",
            "час поруч із датою може бути і початком, і кінцем години; додайте --hour-label start або --hour-label end"
        )));
    }
    let mut days = Days::of(table)?;
    // A clock-change day that is labelled with times can be placed only when all of it is there.
    let mut held: BTreeMap<(H::Key, Day), Held<H::Value>> = BTreeMap::new();
    let (mut before, mut has_values) = (None, false);
    table.each(|record| {
        let key = sink.key(record)?;
        let (mut day, mut hours) = days.read(record)?;
        check_time(record)?;
        let label = match stamps.map(|column| date::split_time(record.text(column)).1) {
            Some("") => "00:00",
            Some(time) => time,
            None => record.required(labels)?,
        };
        let label = match record.checked(labels, Hour::parse(label, table.options.hour_label))? {
            Hour::Ending(0) if stamps.is_some() && day > Day::FIRST => {
                (day, hours) = (day - 1, (day - 1).hours());
                Hour::Ending(24)
            }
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
        has_values = true;
        match label {
            _ if label.number() == 0 => Err(no_such_hour(record, labels, day, 0)?),
            _ if held.len() > limits::SITE_MONTHS => Err(record.place().error(limits::too_many_site_months())),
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
        let runs_forward = rows.iter().map(|(label, _)| *label).take(2).eq([1, 2]);
        if table.find(&DATE).is_some() || rows.len() != day.hours() || !runs_forward {
            clock_change::order(day, &mut rows).map_err(|invalid| table.at(first_row, labels).invalid(invalid))?;
        }
        for (hour, (_, (value, row))) in (1..).zip(rows) {
            sink.put(key, day, hour, value, row).map_err(|invalid| table.at(row, values).invalid(invalid))?;
        }
    }
    Ok(has_values)
}

/// A date may carry a time, which gives away periods shorter than an hour.
fn check_time(record: Record) -> Result<(), FileError> {
    let Some(column) = record.table.find(&DATE) else { return Ok(()) };
    let text = record.text(column);
    if is_between_hours(text) { Err(record.at(column).error(finer_than_hours(text))) } else { Ok(()) }
}

/// The first period that is no hour is often the start of a file of quarter-hours, which the later rows show.
fn no_such_hour(record: Record, labels: usize, day: Day, hour: usize) -> Result<FileError, FileError> {
    const LOOK_AHEAD: u64 = 1_000_000;
    let (mut seen, mut finer) = ([false; 101], None);
    record.table.body(&mut |row, _| {
        let label = row.cell(labels);
        if let Some(seen) = label.parse::<usize>().ok().and_then(|number| seen.get_mut(number)) {
            *seen = true;
        }
        finer = is_between_hours(label).then(|| label.to_owned());
        let is_enough = finer.is_some() || row.number > record.row.number + LOOK_AHEAD;
        Ok(if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    let last = seen.iter().rposition(|seen| *seen).filter(|_| seen[26..=45].iter().all(|seen| *seen));
    let hours = day.hours();
    Ok(record.at(labels).error(match finer.or(last.map(|last| format!("1…{last}"))) {
        Some(sign) => finer_than_hours(&sign),
        None if hour == 0 => counts_from_zero(),
        None => say!(
            "{day} has {hours} hours, so there is no hour {hour}",
            "кількість годин у добі {day:#} — {hours}, тож години {hour} в ній немає"
        ),
    }))
}

fn is_between_hours(time: &str) -> bool {
    matches!(time.split(':').nth(1), Some("15" | "30" | "45"))
}
