//! Rows that are placed by the minute: half-hours and quarter-hours, which sum to hours, and stamps with an offset.

use std::collections::BTreeMap;

use chrono::TimeDelta;
use dohovir_domain::{Day, Invalid, say};

use super::days::DayReader;
use super::shape::{Labels, Periods, counts_from_zero};
use super::sink::{HourSink, Hours, two_values};
use crate::clock::{self, Clock};
use crate::options::HourLabel;
use crate::table::Record;
use crate::table::hour::{Hour, Timing, finer_than_hours};
use crate::{FileError, date, limits};

/// Where a period starts.
#[derive(Clone, Copy)]
enum Start {
    /// So many minutes have passed of the day, by Kyiv's clock or by the file's.
    Passed(Clock, Day, usize),
    /// The clock shows this minute, on a day when it is put back or forward.
    Shown(Day, usize),
}

/// A day's periods by their places, and its first row.
type Parts<V> = (Vec<Option<V>>, u64);

struct Gathered<H: HourSink> {
    step: usize,
    /// By Kyiv's days.
    days: BTreeMap<(H::Key, Day), Parts<H::Value>>,
}

/// Tells whether there was any value.
pub fn read<H: HourSink>(hours: &mut Hours<H>, columns: &[usize], periods: &Periods) -> Result<bool, FileError> {
    let (table, clock, labels) = (hours.table, hours.clock, periods.labels.column());
    if periods.has_offsets {
        table.reading.borrow_mut().time_zone = Some(say!("each stamp's offset", "зміщення в кожній мітці часу"));
    }
    let mut gathered = Gathered::<H> { step: periods.minutes, days: BTreeMap::new() };
    let mut changing = BTreeMap::<(H::Key, Day), Vec<(usize, Option<H::Value>, u64)>>::new();
    let (mut days, mut befores) = (DayReader::of(table, clock)?, vec![None; columns.len()]);
    table.each(|record| {
        for (values, before) in columns.iter().copied().zip(&mut befores) {
            if table.header.across(values).is_some() && record.is_blank(values) {
                continue;
            }
            let (key, row) = (hours.sink.key(record, values)?, record.row.number);
            let above = before.filter(|(whose, _)| *whose == key).map(|(_, start)| start);
            let start = start_of(record, values, periods, &mut days, above)?;
            *before = Some((key, start));
            let value = record.filled(Some(values)).map(|column| hours.sink.value(record, column)).transpose()?;
            match start {
                Start::Passed(clock, day, minute) => {
                    record.checked(values, gathered.add(key, clock, day, minute, value, row))?
                }
                Start::Shown(day, minute) => changing.entry((key, day)).or_default().push((minute, value, row)),
            }
            if gathered.days.len() + changing.len() > limits::PARTED_DAYS {
                return Err(record.place().error(limits::too_many_rows()));
            }
            if let Start::Shown(day, _) = start
                && changing.get(&(key, day)).is_some_and(|rows| rows.len() > 200)
            {
                return record.checked(labels, Err(out_of_order(day)));
            }
        }
        Ok(())
    })?;
    for ((key, day), mut rows) in changing {
        let first_row = rows.first().map_or(0, |(.., row)| *row);
        let is_blank = |value: &Option<H::Value>| value.is_none_or(H::is_nothing);
        let ordered =
            order(day, clock, periods.minutes, &mut rows, |(_, value, _)| is_blank(value), |(minute, ..)| *minute);
        ordered.map_err(|invalid| table.at(first_row, labels).invalid(invalid))?;
        for ((_, value, row), minute) in rows.into_iter().zip((0..).step_by(periods.minutes)) {
            gathered
                .add(key, clock, day, minute, value, row)
                .map_err(|invalid| table.at(row, labels).invalid(invalid))?;
        }
    }
    let mut has_values = false;
    for ((key, day), (parts, row)) in gathered.days {
        for (hour, parts) in (1..).zip(parts.chunks(60 / periods.minutes)) {
            let Some(value) = hours.sum(parts, row) else { continue };
            let place = || table.at(row, columns.first().copied().unwrap_or_default());
            hours.put_by_kyiv(key, day, hour, value, row).map_err(|invalid| place().invalid(invalid))?;
            has_values = true;
        }
    }
    Ok(has_values)
}

impl<H: HourSink> Gathered<H> {
    fn add(
        &mut self,
        key: H::Key,
        clock: Clock,
        day: Day,
        minute: usize,
        value: Option<H::Value>,
        row: u64,
    ) -> Result<(), Invalid> {
        let Some(value) = value else { return Ok(()) };
        let (day, hour) = clock.in_kyiv(day, minute / 60 + 1)?;
        let (parts, _) = self.days.entry((key, day)).or_insert_with(|| (vec![None; day.hours() * 60 / self.step], row));
        let slot = parts.get_mut(((hour - 1) * 60 + minute % 60) / self.step).ok_or_else(|| {
            Invalid(say!(
                "{day} has {hours} hours, and this period comes after them",
                "кількість годин у добі {day:#} — {hours}, а цей період іде після них",
                hours = day.hours()
            ))
        })?;
        match slot.replace(value) {
            Some(earlier) if earlier != value => Err(two_values(day, hour, H::words(earlier), H::words(value))),
            _ => Ok(()),
        }
    }
}

/// `above` is the start of the same site's row before.
fn start_of(
    record: Record,
    values: usize,
    periods: &Periods,
    days: &mut DayReader,
    above: Option<Start>,
) -> Result<Start, FileError> {
    let (step, edge, column) = (periods.minutes, record.table.options.hour_label, periods.labels.column());
    let text = record.required(column)?;
    let odd = || record.at(column).error(finer_than_hours(text));
    let timing = match periods.labels {
        Labels::Stamps(_) => match date::moment(text) {
            Some(moment) => {
                let back = TimeDelta::minutes(if edge == Some(HourLabel::Start) { 0 } else { step as i64 });
                let (day, minute) = record.checked(column, clock::place_of(moment - back))?;
                return minute.is_multiple_of(step).then_some(Start::Passed(Clock::Kyiv, day, minute)).ok_or_else(odd);
            }
            None => Timing::parse(Some(date::split_time(text).1).filter(|time| !time.is_empty()).unwrap_or("00:00")),
        },
        Labels::Column(_) => Timing::parse(text),
        Labels::HoursAndParts(_, parts) => {
            let part = record.text(parts).parse::<usize>().ok().filter(|part| (1..=60 / step).contains(part));
            let shift = usize::from(edge == Some(HourLabel::Start));
            match (record.checked(column, Hour::parse(text, edge))?, part) {
                (Hour::Numbered(hour @ 1..), Some(part)) => {
                    Some(Timing::Numbered((hour - 1) * 60 / step + part - shift))
                }
                (Hour::Ending(hour @ 1..), Some(part)) => Some(Timing::From((hour - 1) * 60 + (part - 1) * step)),
                (_, Some(_)) => return Err(record.at(column).error(counts_from_zero())),
                (_, None) => None,
            }
        }
    };
    let (timing, start) = timing.and_then(|timing| Some((timing, timing.start(step, edge)?))).ok_or_else(odd)?;
    let above = above.map(|(Start::Passed(_, day, minute) | Start::Shown(day, minute))| (day, minute));
    // A date may stand once for all of its day's rows, as it does in merged cells.
    let is_undated = days.column.is_some_and(|dates| record.text(dates).is_empty());
    let runs_on = |(_, minute): &(Day, usize)| start < 0 || start as usize + 60 > *minute;
    let day = match above.filter(|above| is_undated && runs_on(above)) {
        Some((day, _)) => day,
        None => days.of_value(record, values)?.0,
    };
    let (day, minute) = match usize::try_from(start) {
        Ok(minute) => (day, minute),
        Err(_) if matches!(periods.labels, Labels::Stamps(_)) && day > Day::FIRST => (day - 1, 1440 - step),
        // After 23:30, 00:00 is the day's end.
        Err(_) if above == Some((day, 1440 - 2 * step)) => (day, 1440 - step),
        Err(_) => return Err(record.at(column).error(counts_from_zero())),
    };
    let hours = days.clock.hours(day);
    match timing {
        Timing::At(_) | Timing::From(_) if hours != 24 => Ok(Start::Shown(day, minute)),
        _ if minute < hours * 60 => Ok(Start::Passed(days.clock, day, minute)),
        _ => Err(odd()),
    }
}

/// Leaves a clock-change day's rows in the order in which its periods pass, if their times show that order.
fn order<T>(
    day: Day,
    clock: Clock,
    step: usize,
    rows: &mut Vec<T>,
    is_blank: impl Fn(&T) -> bool,
    shown: impl Fn(&T) -> usize,
) -> Result<(), Invalid> {
    let (hours, parts) = (day.hours(), 60 / step);
    if rows.first().map(&shown) > rows.last().map(&shown) {
        rows.reverse();
    }
    // The minute at which the hour that is skipped or repeated starts.
    let changed = if clock == Clock::CentralEurope { 120 } else { 180 };
    if hours == 23 && rows.len() == 24 * parts {
        rows.retain(|row| !((changed..changed + 60).contains(&shown(row)) && is_blank(row)));
    }
    let change = if hours == 23 { changed } else { changed + 60 };
    let moved = |passed: usize| if hours == 23 { passed + 60 } else { passed - 60 };
    // The period that ends with the change may be named by either clock.
    let fits = |(row, passed): (&T, usize)| match passed {
        _ if passed + step == change => [passed, moved(passed)].contains(&shown(row)),
        _ => shown(row) == if passed < change { passed } else { moved(passed) },
    };
    let with_places = || rows.iter().zip((0..).step_by(step));
    let counts_on = with_places().all(|(row, passed)| shown(row) == passed);
    if rows.len() == hours * parts && (counts_on || with_places().all(fits)) { Ok(()) } else { Err(out_of_order(day)) }
}

fn out_of_order(day: Day) -> Invalid {
    Invalid(say!(
        "the clocks change on {day}, and its times do not run through its {hours} hours; give all its periods in the order they pass",
        "{day:#} переводять годинник, а вказаний час не вкриває всіх її годин ({hours}); подайте всі періоди доби в тому порядку, у якому вони минають",
        hours = day.hours()
    ))
}
