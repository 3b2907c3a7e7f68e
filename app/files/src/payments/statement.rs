//! Statements as tables: Privat24, iBank 2 and Sense.

use std::ops::ControlFlow;

use dohovir_domain::{Invalid, Money, Text, say};

use super::row::{BankRow, PaymentRow, push};
use crate::contracts::CONTRACT;
use crate::format::Format;
use crate::table::{Column, Form, Kind, Record, Table};
use crate::words::{fold, is, one_line, tax_code};
use crate::{FileError, Input, Read, ReadOptions};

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
/// Known only so that it is not taken for the supplier's.
const ACCOUNT: Column = Column::new(
    Kind::Text,
    "Рахунок кореспондента|рахунок контрагента|iban кореспондента|iban контрагента|iban|рахунок",
);
const AMOUNT: Column = Column::new(Kind::Number, "Сума|сума операції");
const DEBIT: Column = Column::new(Kind::Number, "Дебет|видаток");
const CREDIT: Column = Column::new(Kind::Number, "Кредит|надходження|прихід");
const SIDE: Column = Column::new(Kind::Text, "Операція|тип операції|дебет/кредит|дт/кт|д/к");
const OUTGOING: &str =
    "дебет|дт|д|debit|d|списан*|видаток|видатки|витрата|витрати|розхід|расход|вихідн*|исходящ*|out|outgoing";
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
    plain: "Privat24, iBank 2, Sense",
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
    let purposes = table.need(&PURPOSE)?;
    let mut needed = vec![table.need(&OWN_ACCOUNT)?, table.need(&DATE)?, purposes];
    needed.push(table.find(&CREDIT).map_or_else(|| table.need(&AMOUNT), Ok)?);
    needed.extend(table.find(&CURRENCY));
    // Sense's amounts have no sign, so without this column every payment would seem to come in.
    if fold(&table.header.title(table.need(&OWN_ACCOUNT)?)).starts_with(&fold("наш")) && table.find(&CREDIT).is_none()
    {
        table.need(&SIDE)?;
    }
    let is_last = table.header.titles.iter().skip(purposes + 1).all(String::is_empty);
    table.free_text = Some((purposes, if is_last { purposes + 1 } else { usual_width(&table)? }));
    let mut rows = Vec::new();
    let has_rows = table.each_if_any(|record| {
        if table.delimiter().is_some() && needed.iter().any(|column| *column >= record.row.width()) {
            return Err(record.place().error(say!(
                "the row ends too soon, so the file may be cut short; export the statement again",
                "рядок обривається, тож файл може бути неповним; вивантажте виписку знову"
            )));
        }
        push(&mut rows, PaymentRow::Bank(operation(record)?))
    })?;
    if !has_rows {
        table.note(has_no_operations(table.input));
    }
    let days = rows.first().zip(rows.last()).map(|(first, last)| (first.day(), last.day()));
    // Privat24, whose purpose comes last, lists the newest first.
    if days.is_some_and(|(first, last)| first > last || first == last && is_last) {
        rows.reverse();
    }
    Ok(table.finish(rows))
}

pub fn has_no_operations(input: &Input) -> Text {
    input.place().note(say!("the statement has no operations", "у виписці немає операцій"))
}

/// The header's width, or one more where every row ends with a delimiter and the header does not.
fn usual_width(table: &Table) -> Result<usize, FileError> {
    let width = table.header.titles.len();
    let mut all_trail = true;
    table.body(&mut |row, _| {
        let is_operation = row.filled().count() > width / 2 && !table.header.repeats_in(row);
        all_trail &= !is_operation || row.width() > width && row.cell(row.width() - 1).is_empty();
        Ok(if all_trail { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
    })?;
    Ok(width + usize::from(all_trail))
}

fn operation(record: Record) -> Result<BankRow, FileError> {
    let table = record.table;
    let text = |column: &Column| table.find(column).map_or("", |column| record.text(column));
    // Without its true number, a payment that the store has would pass for a new one.
    if let Some(column) = table.find(&DOCUMENT).filter(|column| has_lost_digits(record, *column)) {
        return Err(record.at(column).error(say!(
            "the number has lost digits in a spreadsheet; import the statement as the bank gives it",
            "номер втратив цифри в табличному редакторі; завантажте виписку в тому вигляді, у якому її надає банк"
        )));
    }
    Ok(BankRow {
        place: record.place(),
        own_account: account(record.required(table.need(&OWN_ACCOUNT)?)?),
        currency: currency(text(&CURRENCY)),
        day: record.day(table.need(&DATE)?)?,
        amount: match table.find(&CREDIT) {
            Some(credits) => credit_or_debit(record, credits)?,
            None => signed(record, table.need(&AMOUNT)?)?,
        },
        document: one_line(text(&DOCUMENT)),
        operation_id: record
            .filled(table.find(&ID))
            .filter(|column| !has_lost_digits(record, *column))
            .map(|column| one_line(record.text(column))),
        payer_name: one_line(text(&NAME)),
        payer_code: party_code(text(&CODE)),
        purpose: one_line(text(&PURPOSE)),
    })
}

/// Excel keeps 15 digits of a number, and writes a long one as `1,23457E+15`.
fn has_lost_digits(record: Record, column: usize) -> bool {
    let text = record.text(column);
    let is_digits =
        |part: &str| !part.is_empty() && part.chars().all(|sign| sign.is_ascii_digit() || ",.".contains(sign));
    record.row.is_number(column) && text.len() > 15
        || text.split_once("E+").is_some_and(|(a, b)| is_digits(a) && is_digits(b))
}

/// A credit below zero cancels an earlier one, and nothing shows which.
fn noted(record: Record, credit: Money) -> Money {
    if credit < Money::ZERO {
        record.table.note(record.place().note(say!(
            "the bank takes back a credit of {sum}, and this row is not recorded; if that payment is, use `payment reverse`",
            "банк сторнує надходження на {sum:#}, і цей рядок не записано; якщо той платіж внесено, сторнуйте його",
            sum = -credit
        )));
    }
    credit
}

fn signed(record: Record, amounts: usize) -> Result<Money, FileError> {
    let amount = record.money(amounts)?;
    let Some(sides) = record.table.find(&SIDE) else {
        let header = &record.table.header;
        let says_out = |column: &usize| {
            let cell = record.text(*column);
            let has_sum = || cell.contains(|sign| ('1'..='9').contains(&sign));
            !header.is_known(*column)
                && (is(&fold(cell), OUTGOING) || has_sum() && is(&fold(&header.title(*column)), OUTGOING))
        };
        return match (0..header.titles.len()).find(says_out).filter(|_| amount.is_positive()) {
            None => Ok(amount),
            Some(column) => Err(record.at(column).error(say!(
                "the amount has no minus, yet this cell says that the money went out; if the column gives the direction, head it `Операція`",
                "сума без мінуса, хоча в цій клітинці вказано списання; якщо стовпець задає напрям, назвіть його «Операція»"
            ))),
        };
    };
    record.read(sides, |text| match fold(text) {
        side if is(&side, "кредит|кт|к|credit|c|надходження|зарахування|прихід|вхідний") => {
            Ok(noted(record, amount))
        }
        side if is(&side, OUTGOING) => Ok(amount.min(-amount)),
        _ => Err(Invalid(say!("`{text}` is neither Дебет nor Кредит", "«{text}» не є ні дебетом, ні кредитом"))),
    })
}

fn credit_or_debit(record: Record, credits: usize) -> Result<Money, FileError> {
    let given = |column: Option<usize>| record.filled(column).map(|column| record.money(column)).transpose();
    match (given(record.table.find(&DEBIT))?, given(Some(credits))?) {
        (Some(debit), None | Some(Money::ZERO)) => Ok(debit.min(-debit)),
        (None | Some(Money::ZERO), Some(credit)) => Ok(noted(record, credit)),
        _ => Err(record.at(credits).error(say!(
            "an operation must have either a debit or a credit",
            "операція повинна мати або дебет, або кредит"
        ))),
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
