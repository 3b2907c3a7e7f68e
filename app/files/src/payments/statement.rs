//! Statements as tables, from any bank.

use std::ops::ControlFlow;

use dohovir_domain::{Iban, Invalid, Money, say};

use super::row::{BankRow, PaymentRow, account, currency, has_no_operations, party_code, passes_over, push};
use crate::format::Format;
use crate::table::{Column, Form, Record, Table, Titled};
use crate::units::{Currency, Units};
use crate::vocabulary::banks::{BANKS, Bank, INCOMING, OUTGOING, UNSIGNED};
use crate::vocabulary::columns::{
    AMOUNT, BOOKED, CONTRACT, CREDIT, CURRENCY, DEBIT, DIRECTION, DOCUMENT, OPERATION_ID, OWN_ACCOUNT, PARTY_ACCOUNT,
    PARTY_CODE, PARTY_NAME, PURPOSE,
};
use crate::vocabulary::senses::Sense;
use crate::wording::Wording;
use crate::words::{fold, is, one_line};
use crate::{FileError, Input, Read, ReadOptions};

const FORM: Form = Form {
    columns: &[
        &OWN_ACCOUNT,
        &CURRENCY,
        &BOOKED,
        &DOCUMENT,
        &OPERATION_ID,
        &PARTY_NAME,
        &PARTY_CODE,
        &PARTY_ACCOUNT,
        &DEBIT,
        &CREDIT,
        &AMOUNT,
        &DIRECTION,
        &PURPOSE,
        &CONTRACT,
    ],
    plain: "`account,date,amount,payer_code,purpose`",
    across_from: None,
    sheet: None,
    adds_up: true,
};

/// The file's tables that are statements.
pub fn open<'a>(input: &Input, format: Format, options: &'a ReadOptions) -> Result<Vec<Table<'a>>, FileError> {
    let is_statement = |table: &Table| {
        let has = |column: &Column| table.find(column).is_some();
        !has(&CONTRACT) && [&PARTY_NAME, &PARTY_CODE, &PURPOSE].into_iter().any(has)
    };
    Ok(Table::all(input, format, options, FORM)?.into_iter().filter(is_statement).collect())
}

pub fn read(mut table: Table) -> Result<Read<Vec<PaymentRow>>, FileError> {
    let has_header = |header: &&str| table.header.titles.iter().any(|title| fold(title) == fold(header));
    let bank = BANKS.iter().find(|bank| bank.headers.iter().all(has_header));
    if let Some(Bank { name, amounts_in, .. }) = bank {
        table.implied_currency = *amounts_in;
        table.reading.borrow_mut().format += &format!(", {name}");
    }
    let (purposes, amounts) = (table.need(&PURPOSE)?, table.find(&CREDIT).map_or_else(|| table.need(&AMOUNT), Ok)?);
    let mut accounts = Accounts::of(&table)?;
    let mut needed = vec![table.need(&BOOKED)?, purposes, amounts];
    needed.extend([&OWN_ACCOUNT, &CURRENCY].into_iter().filter_map(|column| table.find(column)));
    // These statements' amounts have no sign, so without this column every payment would seem to come in.
    let is_unsigned = |column: usize| is(&fold(&table.header.title(column)), UNSIGNED);
    if table.find(&CREDIT).is_none() && (table.find(&OWN_ACCOUNT).is_some_and(is_unsigned) || is_unsigned(amounts)) {
        table.need(&DIRECTION)?;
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
        if passes_over(record, amounts, Sense::Void)? {
            return Ok(());
        }
        let operation = operation(record, accounts.read(record)?, bank)?;
        if operation.amount.is_positive() && passes_over(record, amounts, Sense::MoneyOut)? {
            return Ok(());
        }
        push(&mut rows, PaymentRow::Bank(operation), &mut table.reading.borrow_mut())
    })?;
    if !has_rows {
        table.note(has_no_operations(&table.input));
    }
    let days = rows.first().zip(rows.last()).map(|(first, last)| (first.day(), last.day()));
    // Privat24, whose purpose comes last, lists the newest first.
    if days.is_some_and(|(first, last)| first > last || first == last && is_last) {
        rows.reverse();
    }
    Ok(table.finish(rows))
}

/// Where a statement names the supplier's own account.
enum Accounts {
    Column(usize),
    One(Titled<Iban>),
}

impl Accounts {
    fn of(table: &Table) -> Result<Accounts, FileError> {
        if let Some(column) = table.find(&OWN_ACCOUNT) {
            return Ok(Accounts::Column(column));
        }
        let ibans = |text: &str| {
            let joined = fold(text);
            joined.match_indices("UA").filter_map(|(at, _)| joined.get(at..at + 29)?.parse().ok()).collect()
        };
        let one = table.titled(table.options.iban.clone(), ibans);
        one.map(Accounts::One).ok_or_else(|| table.lacks(&OWN_ACCOUNT, Some("--iban")))
    }

    fn read(&mut self, record: Record) -> Result<String, FileError> {
        match self {
            Accounts::Column(column) => record.required(*column).map(account),
            Accounts::One(iban) => iban.read(record).map(|iban| iban.to_string()),
        }
    }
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

fn operation(record: Record, own_account: String, bank: Option<&Bank>) -> Result<BankRow, FileError> {
    let table = record.table;
    let text = |column: &Column| table.find(column).map_or("", |column| record.text(column));
    // Without its true number, a payment that the store has would pass for a new one.
    if let Some(column) = table.find(&DOCUMENT).filter(|column| has_lost_digits(record, *column)) {
        return Err(record.at(column).error(say!(
            "the number has lost digits in a spreadsheet; import the statement as the bank gives it",
            "номер втратив цифри в табличному редакторі; завантажте виписку в тому вигляді, у якому її надає банк"
        )));
    }
    // Such a row is in hryvnias, so it may not be passed over as one in another currency.
    let is_scaled = |column: &usize| {
        !matches!(Units::of(record.text(*column)).currency, None | Some(Currency::Hryvnia | Currency::Foreign))
    };
    if let Some(column) = table.find(&CURRENCY).filter(|column| record.text(*column) != "UAH" && is_scaled(column)) {
        return Err(record.at(column).error(say!(
            "`{text}` is a unit, and no currency; head this column `Од. виміру`",
            "«{text}» — це одиниця, а не валюта; назвіть цей стовпець «Од. виміру»",
            text = record.text(column)
        )));
    }
    Ok(BankRow {
        place: record.place(),
        own_account,
        currency: currency(text(&CURRENCY)),
        day: record.day(table.need(&BOOKED)?)?,
        amount: match table.find(&CREDIT) {
            Some(credits) => credit_or_debit(record, credits)?,
            None => signed(record, table.need(&AMOUNT)?, bank)?,
        },
        document: one_line(text(&DOCUMENT)),
        operation_id: record
            .filled(table.find(&OPERATION_ID))
            .filter(|column| !has_lost_digits(record, *column))
            .map(|column| one_line(record.text(column))),
        payer_name: one_line(text(&PARTY_NAME)),
        payer_code: party_code(text(&PARTY_CODE)),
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

fn signed(record: Record, amounts: usize, bank: Option<&Bank>) -> Result<Money, FileError> {
    let amount = record.money(amounts)?;
    let Some(sides) = record.table.find(&DIRECTION) else {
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
                "the amount has no minus, yet this cell says that the money went out; if the column gives the direction, head it `Операція`, or name it with --column direction=HEADER",
                "сума без мінуса, хоча в цій клітинці вказано списання; якщо стовпець задає напрям, назвіть його «Операція» або вкажіть через --column direction=ЗАГОЛОВОК"
            ))),
        };
    };
    record.read(sides, |text| match fold(text) {
        side if is(&side, INCOMING) || bank.is_some_and(|bank| text == bank.incoming) => Ok(noted(record, amount)),
        side if is(&side, OUTGOING)
            || bank.is_some_and(|bank| text == bank.outgoing)
            || Wording::of_heading(text).has(Sense::MoneyOut) =>
        {
            Ok(amount.min(-amount))
        }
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
