//! Statements in the 1C and BAS exchange format, as text and as XML.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use dohovir_domain::{Day, Invalid, Money, Text, say};
use encoding_rs::Encoding;
use rust_decimal::Decimal;

use super::row::{BankRow, PaymentRow, account, currency, has_no_operations, party_code, push};
use crate::encoding::{Decoded, EXCHANGE_MARK};
use crate::format::Format;
use crate::words::one_line;
use crate::xml::{self, Tag};
use crate::{FileError, Input, Place, Read, Reading, date, limits, number};

const DOCUMENT: &str = "СекцияДокумент";

pub fn text(input: &Input, encoding: &'static Encoding) -> Result<Read<Vec<PaymentRow>>, FileError> {
    let mut statement = Statement::new(input, Format::Exchange(encoding));
    let (mut turnovers, mut has_ended) = (Turnovers::default(), false);
    Decoded::new(input, encoding).each_line(|row, line| {
        let (key, value) = line.split_once('=').unwrap_or((line, ""));
        has_ended = key == "КонецФайла" || has_ended && !key.starts_with("Секция") && key != EXCHANGE_MARK;
        match key.trim() {
            DOCUMENT => statement.open(row),
            "КонецДокумента" => statement.close(row),
            key if statement.document.is_some() => statement.set(row, key, value),
            key => turnovers.see(input.place().at_row(row), key, value.trim()).and(statement.set(row, key, value)),
        }
    })?;
    if statement.document.is_none() && !has_ended {
        return Err(input.place().error(say!(
            "the statement does not end with КонецФайла, so it may be cut short; export it again",
            "виписка не закінчується рядком «КонецФайла», тож може бути неповною; вивантажте її знову"
        )));
    }
    let own_transfers = std::mem::take(&mut statement.own_transfers);
    let read = statement.finish()?;
    turnovers.check(&read.value, &own_transfers).map(|()| read)
}

pub fn xml(input: &Input, encoding: &'static Encoding) -> Result<Read<Vec<PaymentRow>>, FileError> {
    let mut statement = Statement::new(input, Format::ExchangeXml(encoding));
    xml::walk(input, encoding, |row, path, tag| match (path.last().map_or("", String::as_str), tag) {
        (DOCUMENT, Tag::Open(_)) => statement.open(row),
        (DOCUMENT, Tag::Close(_)) => statement.close(row),
        (key, Tag::Close(value)) => statement.set(row, key, value),
        (_, Tag::Open(_)) => Ok(()),
    })?;
    statement.finish()
}

/// What a statement's sections say came to each account.
#[derive(Default)]
struct Turnovers {
    /// Each with the place of its last part.
    stated: BTreeMap<String, (Decimal, Place)>,
    /// The last account that was named, and the open section's sum.
    account: String,
    came: Option<(Decimal, Place)>,
}

impl Turnovers {
    fn see(&mut self, place: Place, key: &str, value: &str) -> Result<(), FileError> {
        match key {
            "РасчСчет" => self.account = account(value),
            "ВсегоПоступило" if !value.is_empty() => {
                let place = place.in_column(key);
                let sum = value.parse::<Money>().map_err(|_| place.clone().invalid(number::not_a_number(value)))?;
                self.came = Some((sum.hryvnias(), place));
            }
            "КонецРасчСчет" if self.stated.len() < limits::COLUMNS => {
                if let Some((sum, place)) = self.came.take() {
                    let before = self.stated.get(&self.account).map_or(Decimal::ZERO, |(sum, _)| *sum);
                    self.stated.insert(self.account.clone(), (before.saturating_add(sum), place));
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// A transfer between two accounts of one statement may be listed only as money out.
    fn check(self, rows: &[PaymentRow], own_transfers: &[(String, Money)]) -> Result<(), FileError> {
        for (account, (stated, place)) in self.stated {
            let came = rows.iter().filter_map(|row| match row {
                PaymentRow::Bank(row) if row.own_account == account && row.amount.is_positive() => Some(row.amount),
                _ => None,
            });
            let moved = own_transfers.iter().filter(|(to, _)| *to == account).map(|(_, amount)| *amount);
            let add = |sum: Decimal, amount: Money| sum.saturating_add(amount.hryvnias());
            let sum = came.fold(Decimal::ZERO, add);
            if stated != sum && stated != moved.fold(sum, add) {
                return Err(place.error(say!(
                    "{stated} came to {account} by the statement's totals, and {sum} by its payments, so it may be cut short; export it again",
                    "за підсумками виписки на {account} надійшло {stated}, а за її платежами — {sum}, тож вона може бути неповною; вивантажте її знову"
                )));
            }
        }
        Ok(())
    }
}

struct Statement<'a> {
    input: &'a Input,
    /// The accounts that it is a statement of.
    accounts: BTreeSet<String>,
    document: Option<Document>,
    rows: Vec<PaymentRow>,
    /// Money out to one of those accounts.
    own_transfers: Vec<(String, Money)>,
    reading: Reading,
}

impl<'a> Statement<'a> {
    fn new(input: &'a Input, format: Format) -> Statement<'a> {
        let reading = Reading { unit: Some(say!("UAH", "грн")), ..Reading::of(format.name()) };
        Statement {
            input,
            accounts: BTreeSet::new(),
            document: None,
            rows: Vec::new(),
            own_transfers: Vec::new(),
            reading,
        }
    }

    fn open(&mut self, row: u64) -> Result<(), FileError> {
        let document = Document { place: self.input.place().at_row(row), fields: HashMap::new() };
        self.document.replace(document).map_or(Ok(()), |unclosed| Err(unclosed.place.error(cut_short())))
    }

    fn set(&mut self, row: u64, key: &str, value: &str) -> Result<(), FileError> {
        let value = one_line(value);
        let place = || self.input.place().at_row(row).in_column(key);
        match &mut self.document {
            _ if value.is_empty() => {}
            Some(document) if document.fields.len() >= limits::COLUMNS => {
                return Err(place().error(limits::row_too_long()));
            }
            Some(document) => {
                let earlier = document.fields.insert(key.to_owned(), (row, value.clone()));
                if earlier.is_some_and(|(_, earlier)| earlier != value) {
                    return Err(place().error(say!(
                        "the payment has this key twice, with different values; export the statement again",
                        "у платежі цей ключ указано двічі з різними значеннями; вивантажте виписку знову"
                    )));
                }
            }
            None if key == "Сумма" => return Err(place().error(cut_short())),
            None if key == "РасчСчет" && self.accounts.len() < limits::COLUMNS => {
                self.accounts.insert(account(&value));
            }
            None => {}
        }
        Ok(())
    }

    fn close(&mut self, row: u64) -> Result<(), FileError> {
        let document = self.document.take().ok_or_else(|| self.input.place().at_row(row).error(cut_short()))?;
        let (operation, payee) = (document.operation(&self.accounts)?, document.account_of("Получатель"));
        if !operation.amount.is_positive() && self.accounts.contains(&payee) {
            self.own_transfers.push((payee, -operation.amount));
        }
        self.reading.rows += 1;
        push(&mut self.rows, PaymentRow::Bank(operation), &mut self.reading)
    }

    fn finish(self) -> Result<Read<Vec<PaymentRow>>, FileError> {
        if let Some(unclosed) = self.document {
            return Err(unclosed.place.error(cut_short()));
        }
        let notes = self.rows.is_empty().then(|| has_no_operations(self.input)).into_iter().collect();
        self.input.tell(self.reading);
        Ok(Read { value: self.rows, notes })
    }
}

fn cut_short() -> Text {
    say!(
        "a payment has no start or no end, so the file may be cut short; export the statement again",
        "платіж не має початку або кінця, тож файл може бути неповним; вивантажте виписку знову"
    )
}

struct Document {
    place: Place,
    /// Each with its row.
    fields: HashMap<String, (u64, String)>,
}

impl Document {
    /// The first of these keys that has a value.
    fn text(&self, keys: &[&str]) -> &str {
        keys.iter().find_map(|key| self.fields.get(*key)).map_or("", |(_, value)| value)
    }

    fn need<T>(&self, keys: &[&str], read: impl FnOnce(&str) -> Result<T, Invalid>) -> Result<T, FileError> {
        let found = keys.iter().find_map(|key| self.fields.get_key_value(*key));
        let (key, (row, value)) = found.ok_or_else(|| {
            let keys = keys.join(" / ");
            self.place.clone().error(say!("the payment has no `{keys}`", "у платежі немає «{keys}»"))
        })?;
        read(value).map_err(|invalid| self.place.at_row(*row).in_column(key.as_str()).invalid(invalid))
    }

    fn account_of(&self, party: &str) -> String {
        account(self.text(&[&format!("{party}Счет"), &format!("{party}РасчСчет")]))
    }

    fn operation(&self, accounts: &BTreeSet<String>) -> Result<BankRow, FileError> {
        let (payer, payee) = (self.account_of("Плательщик"), self.account_of("Получатель"));
        // A bank may fill in the other side's day, so the statement's own account decides if it can.
        let is_outgoing = match (accounts.contains(&payer), accounts.contains(&payee)) {
            (is_payer, is_payee) if is_payer != is_payee => is_payer,
            _ => self.fields.contains_key("ДатаСписано") && !self.fields.contains_key("ДатаПоступило"),
        };
        let (own, other, party, booked) = if is_outgoing {
            (payer, payee, "Получатель", "ДатаСписано")
        } else {
            (payee, payer, "Плательщик", "ДатаПоступило")
        };
        let only_account = accounts.first().filter(|_| accounts.len() == 1 && !accounts.contains(&other));
        let own_account = match only_account {
            Some(only) if own.is_empty() => only.clone(),
            _ if own.is_empty() => {
                self.need(&[if is_outgoing { "ПлательщикСчет" } else { "ПолучательСчет" }], |text| Ok(account(text)))?
            }
            _ => own,
        };
        let amount: Money = self.need(&["Сумма"], str::parse)?;
        let lines: Vec<&str> = (1..=6).map(|line| self.text(&[&format!("НазначениеПлатежа{line}")])).collect();
        let day = |text: &str| date::Candidates::of(text, None).sure().map_or_else(|| text.parse::<Day>(), Ok);
        Ok(BankRow {
            place: self.place.clone(),
            own_account,
            currency: currency(self.text(&["КодВалюты", "Валюта"])),
            day: self.need(&[booked, "Дата"], day)?,
            amount: if is_outgoing { amount.min(-amount) } else { amount },
            document: self.text(&["Номер"]).to_owned(),
            operation_id: None,
            payer_name: self.text(&[&format!("{party}1"), party]).to_owned(),
            payer_code: party_code(self.text(&[&format!("{party}ОКПО"), &format!("{party}ИНН")])),
            purpose: self
                .fields
                .get("НазначениеПлатежа")
                .map_or_else(|| one_line(&lines.join(" ")), |(_, text)| text.clone()),
        })
    }
}
