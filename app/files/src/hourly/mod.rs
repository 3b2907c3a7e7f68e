//! Tables of hourly values, with a period a row or with a day a row. Prices and volumes share them.

pub mod clock_change;
mod days;
mod long;
mod shape;
mod sink;
mod timed;
mod wide;

use dohovir_domain::say;

use self::shape::{Labels, Periods};
pub use self::shape::{is_hourly, is_wide, value_columns};
use self::sink::Hours;
pub use self::sink::{HourSink, two_values};
pub use self::wide::check_total;
use crate::FileError;
use crate::table::Table;
use crate::table::hour::finer_than_hours;
use crate::units::{Units, states_a_figure};
use crate::vocabulary::columns::DATE;

/// `columns` are those that [`value_columns`] gave. Tells whether there was any value.
pub fn read<H: HourSink>(table: &Table, columns: &[usize], sink: &mut H) -> Result<bool, FileError> {
    let periods = (!is_wide(table)).then(|| Periods::of(table)).transpose()?;
    let times = table.find(&DATE).into_iter().chain(periods.as_ref().map(|periods| periods.labels.column()));
    let clock = table.choose_clock(&times.chain(columns.iter().copied()).collect::<Vec<_>>())?;
    let hours = &mut Hours { table, sink, clock };
    // Half an hour at 10 kW is 5 kWh, so only for a whole hour is kW a mere slip.
    let says_power = |title: &String| {
        let text = table.options.heeded(title);
        Units::of(&text).is_power && !states_a_figure(&text)
    };
    let is_power = |column: &&usize| {
        let is_titled = || table.header.above.iter().any(says_power);
        table.header.units.get(**column).is_some_and(|units| units.is_power || units.energy.is_none() && is_titled())
    };
    let is_parted = periods.as_ref().map_or(table.header.hours.parts.is_some(), |periods| periods.minutes < 60);
    if let Some(column) = columns.iter().find(is_power).filter(|_| is_parted && H::ADDS_UP) {
        return Err(table.at_header(*column).error(say!(
            "these are kW or MW for parts of an hour, which do not add up to kWh; export the energy",
            "це кВт або МВт за частини години, а їхня сума не дає кВт·год; вивантажте обсяги енергії"
        )));
    }
    let Some(periods) = periods else {
        return if is_parted && !H::ADDS_UP {
            Err(shape::short_periods_across(table))
        } else {
            wide::read(hours, columns)
        };
    };
    let place = || table.at_header(periods.labels.column());
    if is_parted && !H::ADDS_UP {
        return Err(place().error(finer_than_hours(&periods.sign)));
    }
    if matches!(periods.labels, Labels::Stamps(_)) && table.options.hour_label.is_none() {
        return Err(place().error(say!(
            "a date's time may be the start or the end of its period; add --hour-label start or --hour-label end",
            "час поруч із датою може бути і початком, і кінцем періоду; додайте --hour-label start або --hour-label end"
        )));
    }
    if is_parted || periods.has_offsets {
        timed::read(hours, columns, &periods)
    } else {
        long::read(hours, columns, periods.labels)
    }
}
