//! The grid operators' layouts (макети) 30817, by the hour, and 30917, by the half-hour.

use std::collections::BTreeMap;

use dohovir_domain::{Day, Eic, Energy, Invalid, Month, Text, say};
use encoding_rs::Encoding;
use rust_decimal::Decimal;

use super::blocks::Blocks;
use super::points::{SiteLookup, sum_of_points};
use crate::clock::{self, Clock};
use crate::encoding::Decoded;
use crate::format::Format;
use crate::hourly::clock_change;
use crate::options::Unit;
use crate::table::totals;
use crate::units::{scaled, to_energy};
use crate::{FileError, Input, Place, ReadOptions, Reading, date, limits, number};

/// The readings of metering points, from all the layouts of an import.
#[derive(Default)]
pub struct Points {
    known: Blocks<(Eic, String)>,
    unknown: BTreeMap<String, Place>,
}

#[derive(Clone, Copy)]
struct Head {
    day: Day,
    values_an_hour: usize,
    clock: Clock,
}

impl Points {
    pub fn read(
        &mut self,
        input: &Input,
        encoding: &'static Encoding,
        options: &ReadOptions,
        sites: &dyn SiteLookup,
    ) -> Result<(), FileError> {
        let named = input.names().iter().find(|name| !matches!(Clock::named_in(name), Ok(None | Some(Clock::Kyiv))));
        if let Some(name) = named.filter(|_| options.time_zone.is_none()) {
            return Err(input.place().invalid(clock::unclear(name)));
        }
        let (unit, clock) = (options.unit.unwrap_or(Unit::Kwh), options.time_zone.map_or(Clock::Kyiv, Clock::from));
        let mut reading = Reading {
            unit: Some(unit.name()),
            time_zone: Some(clock.name()),
            ..Reading::of(Format::Layout(encoding).name())
        };
        let (mut open, mut has_points) = (None, false);
        Decoded::new(input, encoding).each_line(|row, line| {
            let place = input.place().at_row(row);
            if let Some(head) = line.strip_prefix("((//") {
                let head =
                    Head::parse(head, clock, input, options).map_err(|invalid| place.clone().invalid(invalid))?;
                return if open.replace(head).is_some() { Err(place.error(cut_short())) } else { Ok(()) };
            }
            // Layouts come by e-mail, with words around them.
            let Some(head) = open else {
                return if line.starts_with('(') && line.contains("):") {
                    Err(place.error(not_a_point()))
                } else {
                    Ok(())
                };
            };
            let body =
                line.strip_suffix("=))").inspect(|_| open = None).map_or(line, |body| body.trim_end_matches('='));
            if body.trim().is_empty() {
                return Ok(());
            }
            has_points = true;
            reading.rows += 1;
            self.point(body.trim(), head, options, sites, place, &mut reading)
        })?;
        match (open, has_points) {
            (Some(_), _) => Err(input.place().error(cut_short())),
            (None, false) => Err(input.place().error(say!("the layout has no points", "у макеті немає жодної точки"))),
            (None, true) => {
                input.tell(reading);
                Ok(())
            }
        }
    }

    fn point(
        &mut self,
        line: &str,
        head: Head,
        options: &ReadOptions,
        sites: &dyn SiteLookup,
        place: Place,
        reading: &mut Reading,
    ) -> Result<(), FileError> {
        let parts = line.strip_prefix('(').and_then(|rest| rest.split_once("):"));
        let (point, fields) =
            parts.map(|(point, fields)| (point.trim(), fields)).ok_or_else(|| place.clone().error(not_a_point()))?;
        let Some(site) = sites.site_of_point_on(point, head.day).or_else(|| point.parse().ok()) else {
            if self.unknown.len() >= limits::LIST_ROWS {
                return Err(place.error(limits::too_many_rows()));
            }
            reading.pass_over(say!("unknown points", "невідомі точки"));
            self.unknown.entry(point.to_owned()).or_insert(place);
            return Ok(());
        };
        let key = (site, point.to_owned());
        let in_kwh = options.unit.unwrap_or(Unit::Kwh).in_kwh();
        let mut put = || {
            for (hour, value) in (1..).zip(head.hours(fields)?) {
                if let Some(value) = value {
                    let (volume, (day, hour)) =
                        (to_energy(scaled(value, in_kwh)?, options.round)?, head.clock.in_kyiv(head.day, hour)?);
                    let values = || [point.to_owned(), day.to_string(), hour.to_string(), volume.to_string()];
                    reading.show(place.row.unwrap_or_default(), || {
                        ["point", "date", "hour", "kwh"].into_iter().zip(values()).collect()
                    });
                    self.known.put(&key, day, hour, volume, || place.clone())?;
                }
            }
            Ok(())
        };
        put().map_err(|invalid| place.in_column(point).invalid(invalid))
    }

    /// Adds each site's points up into `hourly`, and gives the points that belong to no site.
    ///
    /// An hour that one of a site's points lacks is missing, since the rest would pass for the whole.
    pub fn add_up(
        self,
        sites: &dyn SiteLookup,
        hourly: &mut Blocks<Eic>,
        notes: &mut Vec<Text>,
    ) -> Result<Vec<(String, Place)>, FileError> {
        let mut by_site: BTreeMap<(Eic, Month), Vec<_>> = BTreeMap::new();
        for block in self.known.into_sorted() {
            by_site.entry((block.key.0, block.month)).or_default().push(block);
        }
        for blocks in by_site.values() {
            sum_of_points(blocks, sites, notes)?.into_iter().try_for_each(|sum| hourly.put_block(sum))?;
        }
        Ok(self.unknown.into_iter().collect())
    }
}

impl Head {
    /// `30817:MMDD:SENDER:++`
    fn parse(text: &str, clock: Clock, input: &Input, options: &ReadOptions) -> Result<Head, Invalid> {
        let mut fields = text.split(':').map(str::trim);
        let values_an_hour = match fields.next().unwrap_or_default() {
            "30817" => 1,
            "30917" => 2,
            other => {
                return Err(Invalid(say!(
                    "layout {other} is not read; ask for 30817 or 30917",
                    "макет {other} не підтримується; попросіть 30817 або 30917"
                )));
            }
        };
        let digits = fields.next().unwrap_or_default();
        let no_day = || {
            Invalid(say!(
                "`{digits}` is not a month and a day of that year, as MMDD",
                "«{digits}» не є місяцем і числом цього року у формі ММДД"
            ))
        };
        let (month, day) = digits
            .parse::<u32>()
            .ok()
            .filter(|_| digits.len() == 4)
            .map(|both| (both / 100, both % 100))
            .ok_or_else(no_day)?;
        let named: (Vec<_>, Vec<_>) = input.names().iter().map(|name| date::named_in(name)).unzip();
        let (named_days, named_months) = (named.0.concat(), named.1.concat());
        let flagged = options.month.or(options.date.map(Day::month));
        // The layout of a month's last day may be named by the next, on which it came.
        let eves: Vec<Month> = named_days.iter().map(|day| (*day - 1).month()).collect();
        let mut named =
            flagged.into_iter().chain(named_days.into_iter().map(Day::month)).chain(named_months).chain(eves);
        let year =
            options.year.or_else(|| named.find(|named| named.number() == month).map(Month::year)).ok_or_else(|| {
                Invalid(say!(
                    "a layout has no year, and nothing else gives one for its month {month}; add --year",
                    "макет не містить року, і для його місяця {month} рік більше ніде не вказано; додайте --year"
                ))
            })?;
        Ok(Head { day: Day::new(year, month, day).ok_or_else(no_day)?, values_an_hour, clock })
    }

    /// The day's hours from `TOTAL:V1:…:Vn:`.
    fn hours(self, fields: &str) -> Result<Vec<Option<Decimal>>, Invalid> {
        let mut fields = fields.strip_suffix(':').unwrap_or(fields).split(':').map(value);
        let total = fields.next().transpose()?.flatten();
        let values: Vec<Option<Decimal>> = fields.collect::<Result<_, _>>()?;
        let (day, count) = (self.day, values.len());
        if !count.is_multiple_of(self.values_an_hour) {
            return Err(Invalid(say!(
                "{count} half-hours do not make up the hours of {day}",
                "півгодинні значення ({count}) не складаються в години доби {day:#}"
            )));
        }
        let hour = |parts: &[Option<Decimal>]| {
            parts.iter().try_fold(Decimal::ZERO, |sum, part| Some(sum.saturating_add((*part)?)))
        };
        let mut hours = values.chunks(self.values_an_hour).map(hour).collect();
        match self.clock {
            Clock::Kyiv => clock_change::fit(day, &mut hours, Decimal::is_zero)?,
            other => clock_change::fit_plainly(day, other.hours(day), &mut hours)?,
        }
        let sum = values.iter().flatten().fold(Decimal::ZERO, |sum, value| sum.saturating_add(*value));
        // The total may count hours that the line leaves empty.
        let has_gaps = hours.contains(&None);
        match total.filter(|total| !(totals::agrees(*total, sum) || has_gaps && *total > sum)) {
            Some(total) => Err(Invalid(totals::mismatch(total, sum))),
            None => Ok(hours),
        }
    }
}

/// Layouts never mark thousands, so a comma and a point are both decimal.
fn value(field: &str) -> Result<Option<Decimal>, Invalid> {
    let field = field.trim();
    if field.is_empty() {
        return Ok(None);
    }
    match Decimal::from_str_exact(&field.replace(',', ".")).ok().filter(|_| !field.contains('_')) {
        Some(negative) if negative < Decimal::ZERO => Energy::from_kwh(negative.floor()).map(|_| None),
        Some(value) => Ok(Some(value)),
        None => Err(number::not_a_number(field)),
    }
}

fn cut_short() -> Text {
    say!(
        "the layout does not end with ==)), so it may be cut short; ask for it again",
        "макет не закінчується на ==)), тож може бути неповним; попросіть надіслати його знову"
    )
}

fn not_a_point() -> Text {
    say!(
        "a layout's lines are (POINT):TOTAL:V1:…:Vn: and stand between its head and its end",
        "рядки макета мають вигляд (ТОЧКА):СУМА:З1:…:Зn: і стоять між його заголовком і кінцем"
    )
}
