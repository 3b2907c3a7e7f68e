//! A row of data, with its cells read as values.

use std::str::FromStr;

use dohovir_domain::{Day, Energy, Invalid, Money, Month, say};
use rust_decimal::{Decimal, RoundingStrategy};

use super::grid::Table;
use super::row::Row;
use super::unit::{Currency, Units, scaled};
use super::{date, number};
use crate::options::{DecimalMark, Unit};
use crate::{FileError, Place};

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub table: &'a Table<'a>,
    pub row: &'a Row,
}

impl<'a> Record<'a> {
    pub fn place(&self) -> Place {
        self.table.input.place().at_row(self.row.number)
    }

    pub fn at(&self, column: usize) -> Place {
        self.table.at(self.row.number, column)
    }

    pub fn text(&self, column: usize) -> &'a str {
        self.row.cell(column)
    }

    /// The column, if the table has it and this row fills it.
    pub fn filled(&self, column: Option<usize>) -> Option<usize> {
        column.filter(|column| !self.is_blank(*column))
    }

    pub fn is_blank(&self, column: usize) -> bool {
        let text = self.text(column);
        !text.starts_with(|sign: char| sign.is_ascii_digit())
            && (matches!(text, "" | "-" | "–" | "—")
                || ["n/a", "na", "н/д", "null"].contains(&text.to_lowercase().as_str()))
    }

    pub fn required(&self, column: usize) -> Result<&'a str, FileError> {
        match self.text(column) {
            "" => Err(self.at(column).error(say!("the cell is empty", "клітинка порожня"))),
            text => Ok(text),
        }
    }

    pub fn read<T>(&self, column: usize, read: impl FnOnce(&str) -> Result<T, Invalid>) -> Result<T, FileError> {
        self.checked(column, read(self.required(column)?))
    }

    pub fn parse<T: FromStr<Err = Invalid>>(&self, column: usize) -> Result<T, FileError> {
        self.read(column, str::parse)
    }

    pub fn checked<T>(&self, column: usize, value: Result<T, Invalid>) -> Result<T, FileError> {
        value.map_err(|invalid| self.at(column).invalid(invalid))
    }

    /// A number, and the unit that is written beside it, if any.
    pub fn measure(&self, column: usize) -> Result<(Decimal, &'a str), FileError> {
        let (table, text) = (self.table, self.required(column)?);
        let (digits, unit) = number::split_unit(text);
        let candidates = number::Candidates::of(digits);
        let value = if self.row.is_number(column) {
            candidates.with(DecimalMark::Point)
        } else if !candidates.is_ambiguous() {
            candidates.any()
        } else if let Some(mark) = table.options.decimal {
            candidates.with(mark)
        } else {
            let marks = table.marks()?;
            let mark = marks.settle(digits, table.delimiter() == Some(b';'));
            let value = candidates.with(mark.ok_or_else(|| self.at(column).error(number::ambiguous(text)))?);
            if let Some(value) = value.filter(|value| value.scale() == 0 || digits.contains(',')) {
                table.note_once("decimal", || {
                    self.at(column).note(say!(
                        "`{text}` is read as {value}, as the rest of the file suggests; --decimal says otherwise",
                        "«{text}» прочитано як {value} з огляду на решту файлу; змінити це можна через --decimal"
                    ))
                });
            }
            value
        };
        Ok((self.checked(column, value.ok_or_else(|| number::not_a_number(text)))?, unit))
    }

    /// `unit` is what the header or the flag says.
    pub fn energy(&self, column: usize, unit: Option<Unit>) -> Result<Energy, FileError> {
        let (value, beside) = self.measure(column)?;
        let own = match beside {
            "" => None,
            _ => Some(Units::of(beside))
                .filter(|units| units.rest.is_empty() && units.currency.is_none())
                .and_then(|units| units.energy)
                .map(Some)
                .ok_or_else(|| self.not_a_number(column))?,
        };
        let unit = self.checked(column, Unit::agreed([unit, own]))?.ok_or_else(|| {
            self.at(column).error(say!(
                "the file does not say whether its volumes are kWh or MWh; add --unit kwh or --unit mwh",
                "у файлі не сказано, чи обсяги подано в кВт·год, чи в МВт·год; додайте --unit kwh або --unit mwh"
            ))
        })?;
        let kwh = self.checked(column, scaled(value, unit.in_kwh()))?;
        if kwh.scale() <= 3 || kwh.is_sign_negative() {
            return self.checked(column, Energy::from_kwh(kwh));
        }
        let rounded = kwh.round_dp_with_strategy(3, RoundingStrategy::MidpointAwayFromZero);
        // Anything nearer is the noise of binary arithmetic, as in 933.1369999999999.
        if (kwh - rounded).abs() >= Decimal::new(1, 9) && !self.table.options.round {
            return Err(self.at(column).error(say!(
                "{kwh} kWh is finer than 0.001 kWh; to round each volume to that, add --round",
                "обсяг {kwh} кВт·год точніший за 0,001 кВт·год; щоб округлити кожен обсяг до цієї точності, додайте --round",
                kwh = kwh.normalize()
            )));
        }
        self.checked(column, Energy::from_kwh(rounded))
    }

    pub fn money(&self, column: usize) -> Result<Money, FileError> {
        let (amount, beside) = self.measure(column)?;
        let units = Units::of(beside);
        if !matches!(beside, "" | "₴") && (units.currency != Some(Currency::Hryvnia) || !units.rest.is_empty()) {
            return Err(self.not_a_number(column));
        }
        // Money has no third decimal, so `1.000` is more likely a thousand.
        let text = self.text(column);
        if amount.scale() == 3
            && !self.row.is_number(column)
            && self.table.options.decimal.is_none()
            && number::Candidates::of(number::split_unit(text).0).is_ambiguous()
        {
            return Err(self.at(column).error(number::ambiguous(text)));
        }
        self.checked(column, Money::from_hryvnias(amount))
    }

    pub fn not_a_number(&self, column: usize) -> FileError {
        self.at(column).invalid(number::not_a_number(self.text(column)))
    }

    pub fn day(&self, column: usize) -> Result<Day, FileError> {
        let (table, text) = (self.table, self.required(column)?);
        let candidates = date::Candidates::of(text, table.options.date_order);
        let day = match table.options.date_order {
            Some(order) => candidates.with(order),
            None if !candidates.is_ambiguous() => candidates.any(),
            None => candidates.with(table.date_order()?.ok_or_else(|| {
                self.at(column).error(say!(
                    "`{text}` may have the day or the month first, and the rest of the file does not settle it; add --date-order dmy or --date-order mdy",
                    "у «{text}» першим може бути і день, і місяць, а решта файлу цього не прояснює; додайте --date-order dmy або --date-order mdy"
                ))
            })?),
        };
        day.ok_or_else(|| {
            self.at(column).error(say!(
                "`{text}` is not a date of the years 2000 to 2099; write it as 2024-03-31 or 31.03.2024",
                "«{text}» не є датою з 2000 до 2099 року; запишіть її як 31.03.2024 або 2024-03-31"
            ))
        })
    }

    /// Excel turns a month into its first day, and accountants date one by its last.
    pub fn month(&self, column: usize) -> Result<Month, FileError> {
        let text = self.required(column)?;
        if let Some(month) = date::month(text) {
            return Ok(month);
        }
        if let [first, last] = date::named_in(text).0[..]
            && (first, last) == (first.month().first_day(), first.month().last_day())
        {
            return Ok(first.month());
        }
        let is_date = date::Candidates::of(text, self.table.options.date_order).any().is_some();
        let day = is_date.then(|| self.day(column)).transpose()?;
        let edge = day.filter(|day| [day.month().first_day(), day.month().last_day()].contains(day));
        edge.map(Day::month).ok_or_else(|| {
            self.at(column).error(say!(
                "`{text}` is not a month of the years 2000 to 2099; write it as 2024-03",
                "«{text}» не є місяцем з 2000 до 2099 року; запишіть його як 03.2024"
            ))
        })
    }
}
