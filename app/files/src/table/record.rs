//! A row of data, with its cells read as values.

use std::str::FromStr;

use dohovir_domain::{Day, Energy, Invalid, Money, Month, say};
use rust_decimal::Decimal;

use super::column::Kind;
use super::description::Scale;
use super::grid::Table;
use crate::options::{DecimalMark, Unit};
use crate::sheets::Row;
use crate::units::{self, Currency, Measure, Units, scaled};
use crate::vocabulary::senses::{FORMULA_ERRORS, Sense};
use crate::words::{fold, is, one_line};
use crate::{FileError, Place, date, number};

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

    /// A described number, and what it is in by all that the table, the row and the cell say.
    fn described(&self, column: usize, measure: Measure) -> Result<(Decimal, Scale), FileError> {
        let description = self.table.description(column, measure)?;
        let scale = description.of_row(self.table.setting(), self.row, self.table.clock.get())?;
        self.scaled(column, measure, scale)
    }

    fn scaled(&self, column: usize, measure: Measure, scale: Scale) -> Result<(Decimal, Scale), FileError> {
        let (value, beside) = self.measure(column)?;
        if beside.is_empty() {
            return Ok((value, scale));
        }
        let Units { energy, currency, with_vat, has_odd_scale, rest, .. } = Units::of(beside);
        let fits = match measure {
            Measure::Energy => energy.is_some() && currency.is_none(),
            Measure::Price => currency.is_some() && !with_vat,
            Measure::Money => energy.is_none() && currency.is_some_and(|named| named != Currency::Foreign),
            Measure::Ratio => false,
        };
        if !fits || has_odd_scale || !rest.is_empty() {
            return Err(self.not_a_number(column));
        }
        Ok((value, self.checked(column, scale.and(Scale { energy, currency }))?))
    }

    /// A cell beside the number that says one of these things, as its column and its words.
    pub fn says(&self, column: usize, measure: Measure, sense: Sense) -> Result<Option<(usize, String)>, FileError> {
        let finding = self.table.description(column, measure)?.finding(self.table.setting(), self.row, &[sense]);
        Ok(finding.map(|(column, _, words)| (column, words)))
    }

    /// Refuses the row if a column that is not read, under one of these headers, holds what `accepts` does not.
    pub fn check_unread(&self, headers: &str, accepts: impl Fn(&str) -> bool) -> Result<(), FileError> {
        let header = &self.table.header;
        let is_such =
            |(column, key): &(usize, &String)| !header.is_known(*column) && !self.is_blank(*column) && is(key, headers);
        let objects = |(column, _): &(usize, &String)| {
            let word = fold(&self.table.options.heeded(self.text(*column)));
            !word.is_empty() && !accepts(&word)
        };
        header.keys.iter().enumerate().filter(is_such).find(objects).map_or(Ok(()), |(column, _)| {
            Err(self.at(column).error(say!(
                "`{text}` says that the row may not hold as it stands; take the row out or mend it, or if it holds, add --ignore \"{text}\"",
                "«{text}» означає, що рядок у такому вигляді може бути нечинним; вилучіть чи виправте його, а якщо він чинний, додайте --ignore \"{text}\"",
                text = self.text(column)
            )))
        })
    }

    /// A volume in kWh, not yet rounded.
    pub fn kwh(&self, column: usize) -> Result<Decimal, FileError> {
        self.in_kwh(column, self.described(column, Measure::Energy)?)
    }

    fn in_kwh(&self, column: usize, (value, scale): (Decimal, Scale)) -> Result<Decimal, FileError> {
        let unit = scale.energy.ok_or_else(|| {
            self.at(column).error(say!(
                "the file does not say whether its volumes are kWh or MWh; add --unit kwh or --unit mwh",
                "у файлі не сказано, чи обсяги подано в кВт·год, чи в МВт·год; додайте --unit kwh або --unit mwh"
            ))
        })?;
        let kwh = self.checked(column, scaled(value, unit.in_kwh()))?;
        if kwh < Decimal::ZERO { self.checked(column, Energy::from_kwh(kwh)).map(Energy::kwh) } else { Ok(kwh) }
    }

    /// A volume that is not the table's own figure, so that titles are not about it. `unit` is its header's or the flag's.
    pub fn energy(&self, column: usize, unit: Option<Unit>) -> Result<Energy, FileError> {
        let kwh = self.in_kwh(column, self.scaled(column, Measure::Energy, Scale { energy: unit, currency: None })?)?;
        self.checked(column, units::to_energy(kwh, self.table.options.round))
    }

    /// In UAH/MWh.
    pub fn price(&self, column: usize) -> Result<Decimal, FileError> {
        let (value, Scale { energy, currency }) = self.described(column, Measure::Price)?;
        if energy.is_none() && currency.is_some_and(|named| named != Currency::Hryvnia) {
            return Err(self.at(column).error(say!(
                "the file does not say whether its prices are per kWh or per MWh; add --unit kwh or --unit mwh",
                "у файлі не сказано, чи ціни подано за кВт·год, чи за МВт·год; додайте --unit kwh або --unit mwh"
            )));
        }
        let per_mwh = |hryvnias| scaled(hryvnias, Decimal::ONE / energy.unwrap_or(Unit::Mwh).in_mwh());
        self.checked(column, units::in_hryvnias(value, currency).and_then(per_mwh))
    }

    /// A percentage or a factor, and the sign that is written beside it.
    pub fn ratio(&self, column: usize) -> Result<(Decimal, &'a str), FileError> {
        self.table.description(column, Measure::Ratio)?.of_row(
            self.table.setting(),
            self.row,
            self.table.clock.get(),
        )?;
        self.measure(column)
    }

    pub fn money(&self, column: usize) -> Result<Money, FileError> {
        let (amount, Scale { currency, .. }) = self.described(column, Measure::Money)?;
        if self.table.is_whole(column) && currency.is_none() {
            return Err(self.table.at_header(column).error(say!(
                "the field has no decimals, so its sums may be kopecks; add --money kopecks or --money hryvnias",
                "поле не має десяткових знаків, тож суми можуть бути в копійках; додайте --money kopecks або --money hryvnias"
            )));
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
        self.checked(column, units::in_hryvnias(amount, currency).and_then(Money::from_hryvnias))
    }

    /// Whether a total is there to check. A formula that was never calculated gives none.
    pub fn has_total(&self, column: usize) -> bool {
        !self.is_blank(column) && !self.row.is_uncalculated(column)
    }

    /// Refuses a cell that holds a formula's failure, or its stand-in, in place of a value.
    pub(super) fn check_formula(&self, column: usize) -> Result<(), FileError> {
        let text = self.row.raw(column);
        let cause = if self.row.is_uncalculated(column) {
            say!("the cell has a formula that has not been calculated", "клітинка містить формулу, яку не обчислено")
        } else if text.starts_with('#') && (is(&fold(text), FORMULA_ERRORS) || text.starts_with("###")) {
            say!(
                "`{text}` is what a failed formula leaves, and no value",
                "«{text}» — це слід помилки у формулі, а не значення"
            )
        } else {
            return Ok(());
        };
        Err(self.at(column).error(say!(
            "{cause}; open it in Excel and save it once the cell shows its value",
            "{cause:#}; відкрийте файл в Excel і збережіть, коли клітинка показуватиме значення"
        )))
    }

    /// Its known cells, each as it reads, for a reader that shows no rows of its own.
    pub(super) fn understood(&self) -> Vec<(&'static str, String)> {
        let value = |kind: Kind, column: usize| match kind {
            Kind::Date if date::month(self.text(column)).is_none() => self.day(column).ok().map(|day| day.to_string()),
            Kind::Number if self.table.holds_money(column) => self.money(column).ok().map(|sum| sum.to_string()),
            Kind::Number => self.measure(column).ok().map(|(number, _)| number.to_string()),
            _ => None,
        };
        let shown = |kind, column| value(kind, column).unwrap_or_else(|| one_line(self.text(column)));
        self.table.header.found.iter().map(|(wanted, column)| (wanted.name(), shown(wanted.kind, *column))).collect()
    }

    pub fn not_a_number(&self, column: usize) -> FileError {
        self.at(column).invalid(number::not_a_number(self.text(column)))
    }

    pub fn day(&self, column: usize) -> Result<Day, FileError> {
        let (table, text) = (self.table, self.required(column)?);
        let candidates = date::Candidates::of(&self.row.dated(column), table.options.date_order);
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
