//! Statements as tables: Privat24, iBank 2 and Sense.

use std::ops::ControlFlow;

use dohovir_domain::{Money, say};

use super::{BankRow, PaymentRow, push};
use crate::import::contracts::CONTRACT;
use crate::import::format::Format;
use crate::import::table::{Column, Form, Kind, Record, Table};
use crate::import::words::{fold, is, tax_code};
use crate::import::{FileError, Input, Read, ReadOptions};

pub const HRYVNIA: &str = "uah|980|грн|гривня";

/// Sense calls the other party's account `Рахунок`, which at other banks is the supplier's own.
const OWN_ACCOUNT: Column = Column::new(Kind::Text, "Наш IBAN|наш рахунок|рахунок|iban|рахунок клієнта");
const CURRENCY: Column = Column::new(Kind::Text, "Валюта|код валюти");
const DATE: Column = Column::new(Kind::Date, "Дата операції|дата проведення|дата проводки|дата і час операції|дата");
const DOCUMENT: Column = Column::new(Kind::Text, "Номер документа|номер документу|документ|документа|документу|номер");
const ID: Column = Column::new(Kind::Text, "Ідентифікатор операції|id операції|референс");
const NAME: Column = Column::new(
    Kind::Text,
    "Кореспондент|найменування контрагента|контрагент|назва кореспондента|назва контрагента|найменування кореспондента",
);
const CODE: Column = Column::new(
    Kind::Text,
    "ЄДРПОУ кореспондента|код контрагента|єдрпоу контрагента|код кореспондента|код єдрпоу кореспондента",
);
const ACCOUNT: Column = Column::new(
    Kind::Text,
    "Рахунок кореспондента|рахунок контрагента|iban кореспондента|iban контрагента|iban|рахунок",
);
const AMOUNT: Column = Column::new(Kind::Number, "Сума|сума операції");
const DEBIT: Column = Column::new(Kind::Number, "Дебет");
const CREDIT: Column = Column::new(Kind::Number, "Кредит");
const SIDE: Column = Column::new(Kind::Text, "Операція|тип операції|дебет/кредит");
const PURPOSE: Column = Column::new(Kind::Text, "Призначення платежу|призначення");

const FORM: Form = Form {
    columns: &[
        &OWN_ACCOUNT,
        &CURRENCY,
        &DATE,
        &DOCUMENT,
        &ID,
        &NAME,
        &CODE,
        &ACCOUNT,
        &AMOUNT,
        &DEBIT,
        &CREDIT,
        &SIDE,
        &PURPOSE,
        &CONTRACT,
    ],
    plain: "`contract,date,amount`, Privat24, iBank 2, Sense",
    across_from: None,
    sheet: None,
    adds_up: true,
};

/// The table, if it is a statement.
pub fn open<'a>(input: &'a Input, format: Format, options: &'a ReadOptions) -> Result<Option<Table<'a>>, FileError> {
    let table = Table::open(input, format, options, FORM)?;
    let has = |column: &Column| table.find(column).is_some();
    Ok((!has(&CONTRACT) && [&NAME, &CODE, &PURPOSE].into_iter().any(has)).then_some(table))
}

pub fn read(mut table: Table) -> Result<Read<Vec<PaymentRow>>, FileError> {
    let (own, purposes) = (table.need(&OWN_ACCOUNT)?, table.need(&PURPOSE)?);
    table.need(&DATE)?;
    if table.find(&CREDIT).is_none() {
        table.need(&AMOUNT)?;
    }
    table.is_ragged = true;
    let width = usual_width(&table)?;
    let is_last = table.header.titles.iter().skip(purposes + 1).all(String::is_empty);
    let mut rows = Vec::new();
    let has_rows = table.each_if_any(|record| {
        // Delimiters left bare in the purpose push the later cells to the right.
        let spill = record.row.width().saturating_sub(if is_last { purposes + 1 } else { width });
        let cells = Cells { record, purposes, spill: table.delimiter().map_or(0, |_| spill) };
        push(&mut rows, PaymentRow::Bank(cells.operation(own)?))
    })?;
    if !has_rows {
        table.note(input_is_empty(table.input));
    }
    let days = rows.first().zip(rows.last()).map(|(first, last)| (first.day(), last.day()));
    // Privat24, whose purpose comes last, lists the newest first.
    if days.is_some_and(|(first, last)| first > last || first == last && is_last) {
        rows.reverse();
    }
    Ok(table.finish(rows))
}

pub fn input_is_empty(input: &Input) -> dohovir_domain::Text {
    input.place().note(say!("the statement has no operations", "у виписці немає операцій"))
}

/// The header's width, or one more where every row ends with a delimiter and the header does not.
fn usual_width(table: &Table) -> Result<usize, FileError> {
    let width = table.header.titles.len();
    let mut all_trail = true;
    let dates = table.need(&DATE)?;
    table.body(&mut |row, _| {
        let is_operation = row.cell(dates).starts_with(|sign: char| sign.is_ascii_digit());
        all_trail &= !is_operation || row.width() > width && row.cell(row.width() - 1).is_empty();
        Ok(if all_trail { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    })?;
    Ok(width + usize::from(all_trail))
}

struct Cells<'a> {
    record: Record<'a>,
    purposes: usize,
    /// How many more cells than one the purpose takes.
    spill: usize,
}

impl Cells<'_> {
    fn find(&self, column: &Column) -> Option<usize> {
        self.record.table.find(column).map(|index| if index > self.purposes { index + self.spill } else { index })
    }

    fn text(&self, column: &Column) -> String {
        self.find(column).map_or("", |column| self.record.text(column)).to_owned()
    }

    fn operation(&self, own: usize) -> Result<BankRow, FileError> {
        let record = self.record;
        if record.table.delimiter().is_some() && record.row.width() <= self.purposes {
            return Err(record.place().error(say!(
                "the row ends before the payment's purpose; the file may be cut short, so export it again",
                "рядок обривається перед призначенням платежу; можливо, файл неповний, тож вивантажте його знову"
            )));
        }
        let delimiter = char::from(record.table.delimiter().unwrap_or(b';'));
        let pieces: Vec<&str> =
            (self.purposes..=self.purposes + self.spill).map(|column| record.row.raw(column)).collect();
        Ok(BankRow {
            place: record.place(),
            own_account: account(record.required(self.find(&OWN_ACCOUNT).unwrap_or(own))?),
            currency: currency(&self.text(&CURRENCY)),
            day: record.day(self.find(&DATE).unwrap_or_default())?,
            amount: self.amount()?,
            document: self.text(&DOCUMENT),
            operation_id: Some(self.text(&ID)).filter(|id| !id.is_empty()),
            payer_name: one_line(&self.text(&NAME)),
            payer_code: party_code(&self.text(&CODE)),
            payer_account: account(&self.text(&ACCOUNT)),
            purpose: one_line(pieces.join(&delimiter.to_string()).trim_end().trim_end_matches(delimiter)),
        })
    }

    fn amount(&self) -> Result<Money, FileError> {
        let record = self.record;
        let Some(credits) = self.find(&CREDIT) else {
            let amount = record.money(self.find(&AMOUNT).unwrap_or_default())?;
            let Some(sides) = self.find(&SIDE) else { return Ok(amount) };
            return match fold(record.required(sides)?) {
                side if is(&side, "кредит|кт|к|credit|c|надходження|зарахування") => {
                    Ok(amount)
                }
                side if is(&side, "дебет|дт|д|debit|d|списання") => Ok(amount.min(-amount)),
                _ => Err(record.at(sides).error(say!(
                    "`{text}` is neither Дебет nor Кредит",
                    "«{text}» не є ні дебетом, ні кредитом",
                    text = record.text(sides)
                ))),
            };
        };
        let debit = record.filled(self.find(&DEBIT)).map(|column| record.money(column)).transpose()?;
        match (debit, record.filled(Some(credits)).map(|column| record.money(column)).transpose()?) {
            (Some(debit), None | Some(Money::ZERO)) => Ok(debit.min(-debit)),
            (None | Some(Money::ZERO), Some(credit)) => Ok(credit),
            _ => Err(record.at(credits).error(say!(
                "an operation must have either a debit or a credit",
                "операція повинна мати або дебет, або кредит"
            ))),
        }
    }
}

pub fn account(text: &str) -> String {
    text.split_whitespace().collect::<String>().to_uppercase()
}

pub fn currency(text: &str) -> String {
    if text.is_empty() || is(&fold(text), HRYVNIA) { "UAH".to_owned() } else { text.to_uppercase() }
}

/// A code with the zeros that it lost. One that fails its check stays as the bank gave it.
pub fn party_code(text: &str) -> String {
    tax_code(text).map_or_else(|_| text.to_owned(), |code| code.to_string())
}

pub fn one_line(text: &str) -> String {
    let words = text.split(|sign: char| sign.is_whitespace() || sign.is_control());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}
