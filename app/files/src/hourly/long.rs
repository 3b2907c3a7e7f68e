//! An hour a row, with one column of values, or one for each day or site.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use dohovir_domain::{Day, say};

use super::clock_change;
use super::days::DayReader;
use super::shape::{Labels, counts_from_zero};
use super::sink::{HourSink, Hours};
use crate::clock::Clock;
use crate::table::Record;
use crate::table::hour::{Hour, Timing, finer_than_hours};
use crate::vocabulary::columns::DATE;
use crate::vocabulary::senses::STARTS;
use crate::words::is;
use crate::{FileError, Place, date, limits};

/// Rows, each as its label, its value, and its number in the file.
type Held<V> = Vec<(usize, (V, u64))>;

/// The number that the clock would give to the hour that March skips.
const SKIPPED: usize = clock_change::CHANGED + 1;

/// Tells whether there was any value.
pub fn read<H: HourSink>(target: &mut Hours<H>, columns: &[usize], labels: Labels) -> Result<bool, FileError> {
    let (table, clock) = (target.table, target.clock);
    let (stamps, labels) = (matches!(labels, Labels::Stamps(_)).then_some(labels.column()), labels.column());
    let mut days = DayReader::of(table, clock)?;
    // A clock-change day that is labelled with times can be placed only when all of it is there.
    let mut held: BTreeMap<(H::Key, Day), Held<H::Value>> = BTreeMap::new();
    let (mut befores, mut has_values, mut by_clock) = (vec![None; columns.len()], false, BTreeMap::new());
    let starts = table.header.keys.iter().position(|key| is(key, STARTS)).filter(|column| *column != labels);
    let mut take = |record: Record, values: usize, before: &mut Option<(H::Key, Day, Hour)>| {
        // A form for a month has a column for the 31st.
        if table.header.across(values).is_some() && record.is_blank(values) {
            return Ok(());
        }
        let key = target.sink.key(record, values)?;
        // A date may stand once for all of its day's rows, as it does in merged cells.
        let undated = days.column.filter(|column| stamps.is_none() && record.text(*column).is_empty());
        let above = before.filter(|(whose, ..)| undated.is_some() && *whose == key);
        let (mut day, mut hours) =
            above.map_or_else(|| days.of_value(record, values), |(_, day, _)| Ok((day, clock.hours(day))))?;
        check_time(record)?;
        starts.map_or(Ok(()), |starts| check_span(record, starts, labels, hours))?;
        let label = match stamps.map(|column| date::split_time(record.text(column)).1) {
            Some("") => "00:00",
            Some(time) => time,
            None => record.required(labels)?,
        };
        let label = match record.checked(labels, Hour::parse(label, table.options.hour_label))? {
            Hour::Ending(0) if stamps.is_some() && day > Day::FIRST => {
                (day, hours) = (day - 1, clock.hours(day - 1));
                Hour::Ending(24)
            }
            Hour::Ending(0) if *before == Some((key, day, Hour::Ending(23))) => Hour::Ending(24),
            label => label,
        };
        if let Some((dates, (_, _, last))) = undated.zip(above)
            && label.number() + usize::from(hours == 25) <= last.number()
        {
            record.required(dates)?;
        }
        *before = Some((key, day, label));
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
        let (value, row) = (target.sink.value(record, values)?, record.row.number);
        has_values = true;
        let label = match label {
            Hour::Numbered(number @ SKIPPED..=24) if hours == 23 => {
                let is_by_clock = match by_clock.get(&day) {
                    Some(known) => *known,
                    None => {
                        (number > SKIPPED || clock != Clock::Kyiv)
                            && counts_by_clock(record, labels, values, clock, day)?
                    }
                };
                by_clock.insert(day, is_by_clock);
                if is_by_clock && number == SKIPPED && clock == Clock::Kyiv {
                    return record.checked(values, Err(clock_change::wrong_count(day, 24)));
                }
                Hour::Numbered(number - usize::from(is_by_clock))
            }
            label => label,
        };
        match label {
            _ if label.number() == 0 => Err(no_such_hour(record.at(labels), day, hours, 0)),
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
            _ if label.number() > hours => Err(no_such_hour(record.at(labels), day, hours, label.number())),
            _ => record.checked(values, target.put(key, day, label.number(), value, row)),
        }
    };
    table.each(|record| {
        columns.iter().zip(&mut befores).try_for_each(|(values, before)| take(record, *values, before))
    })?;
    for ((key, day), mut rows) in held {
        let first_row = rows.first().map_or(0, |(_, (_, row))| *row);
        // The Market Operator's file of one day is in the order of the hours, whatever it calls them.
        let runs_forward = rows.iter().map(|(label, _)| *label).take(2).eq([1, 2]);
        if days.of_file.is_none() || rows.len() != day.hours() || !runs_forward {
            clock_change::order(day, &mut rows).map_err(|invalid| table.at(first_row, labels).invalid(invalid))?;
        }
        for (hour, (_, (value, row))) in (1..).zip(rows) {
            target.put(key, day, hour, value, row).map_err(|invalid| table.at(row, labels).invalid(invalid))?;
        }
    }
    Ok(has_values)
}

/// Whether the short day's hours are numbered 1, 2, 3, 5 … 24, which can be read in one way only.
fn counts_by_clock(at: Record, labels: usize, values: usize, clock: Clock, day: Day) -> Result<bool, FileError> {
    // Central Europe skips its third hour.
    let (table, skipped) = (at.table, if clock == Clock::Kyiv { SKIPPED } else { SKIPPED - 1 });
    let (mut days, mut current, mut seen) = (DayReader::of(table, clock)?, None, BTreeSet::new());
    table.body(&mut |row, _| {
        let record = Record { table, row };
        if let Ok(Hour::Numbered(number)) = Hour::parse(record.text(labels), table.options.hour_label) {
            current = days.of_value(record, values).ok().or(current);
            seen.extend((current == Some((day, 23)) && !record.is_blank(values)).then_some(number));
        }
        Ok(if seen.contains(&skipped) { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    let is_whole = seen.iter().copied().eq((1..=24).filter(|number| *number != skipped));
    // A file that ends with Kyiv's day stops short of the last hour, which would have settled it.
    if clock != Clock::Kyiv && !is_whole && !seen.contains(&skipped) {
        return at.checked(labels, Err(clock_change::unclear_order(day)));
    }
    Ok(is_whole)
}

/// A row that gives its start and its end must be one hour long. Where the clock changes, that may show as none or two.
fn check_span(record: Record, starts: usize, ends: usize, hours: usize) -> Result<(), FileError> {
    let (from, until) = (record.text(starts), record.text(ends));
    let (Some(Timing::At(start)), Some(Timing::At(end))) = (Timing::parse(from), Timing::parse(until)) else {
        return Ok(());
    };
    match (end + 1440 - start % 1440) % 1440 {
        59 | 60 => Ok(()),
        0 | 120 if hours != 24 => Ok(()),
        _ => Err(record.at(starts).error(say!(
            "{from}–{until} is not one hour; give each hour a row, or each of its parts",
            "{from}–{until} — це не одна година; подайте окремим рядком кожну годину або кожну її частину"
        ))),
    }
}

/// A date may carry a time, which gives away periods shorter than an hour.
fn check_time(record: Record) -> Result<(), FileError> {
    let Some(column) = record.table.find(&DATE) else { return Ok(()) };
    let text = record.text(column);
    if is_between_hours(text) { Err(record.at(column).error(finer_than_hours(text))) } else { Ok(()) }
}

fn no_such_hour(place: Place, day: Day, hours: usize, hour: usize) -> FileError {
    place.error(match hour {
        0 => counts_from_zero(),
        _ => say!(
            "{day} has {hours} hours, so there is no hour {hour}",
            "кількість годин у добі {day:#} — {hours}, тож години {hour} в ній немає"
        ),
    })
}

fn is_between_hours(time: &str) -> bool {
    matches!(time.split(':').nth(1), Some("15" | "30" | "45"))
}
