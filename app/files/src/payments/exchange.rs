//! Statements in the 1C and BAS exchange format, as text and as XML.

use std::collections::{BTreeSet, HashMap};
use std::io::{self, BufRead};

use dohovir_domain::{Day, Invalid, Money, Text, say};
use encoding_rs::Encoding;
use quick_xml::events::Event;

use super::row::{BankRow, PaymentRow, push};
use super::statement::{account, currency, has_no_operations, party_code};
use crate::encoding::Decoded;
use crate::table::date;
use crate::words::one_line;
use crate::{FileError, Input, Place, Read, limits};

const DOCUMENT: &str = "СекцияДокумент";

pub fn text(input: &Input, encoding: &'static Encoding) -> Result<Read<Vec<PaymentRow>>, FileError> {
    let mut statement = Statement::new(input);
    Decoded::new(input, encoding).each_line(|row, line| match line.split_once('=').unwrap_or((line, "")) {
        (key, _) if key.trim() == DOCUMENT => statement.open(row),
        ("КонецДокумента", _) => statement.close(row),
        (key, value) => statement.set(row, key.trim(), value),
    })?;
    statement.finish()
}

pub fn xml(input: &Input, encoding: &'static Encoding) -> Result<Read<Vec<PaymentRow>>, FileError> {
    let mut statement = Statement::new(input);
    let mut reader = quick_xml::Reader::from_reader(Source {
        text: Decoded::new(input, encoding),
        pending: 0,
        taken: 0,
        fault: None,
    });
    let (mut buffer, mut value, mut depth) = (Vec::new(), String::new(), 0);
    loop {
        buffer.clear();
        reader.get_mut().taken = value.len();
        let event = reader.read_event_into(&mut buffer);
        let row = reader.get_ref().text.line();
        let broken = |reason: &dyn std::fmt::Display| {
            input.place().at_row(row).error(say!(
                "the XML is broken ({reason}); export the statement again",
                "XML пошкоджено ({reason}); вивантажте виписку знову"
            ))
        };
        match event.map_err(|error| reader.get_mut().fault.take().unwrap_or_else(|| broken(&error)))? {
            Event::Start(_) if depth == limits::XML_DEPTH => {
                return Err(input.place().at_row(row).error(say!(
                    "elements are nested more than {depth} deep, which no statement needs",
                    "глибина вкладення елементів перевищує {depth}, чого не буває у виписці"
                )));
            }
            Event::Start(element) => {
                depth += 1;
                value.clear();
                if element.local_name().as_ref() == DOCUMENT {
                    statement.open(row)?;
                }
            }
            Event::End(element) => {
                depth -= 1;
                match element.local_name().as_ref() {
                    DOCUMENT => statement.close(row)?,
                    key => statement.set(row, key, &value)?,
                }
                value.clear();
            }
            Event::Text(text) => value.push_str(&text),
            Event::CData(text) => value.push_str(&text),
            // Entities that a document declares for itself are never expanded.
            Event::GeneralRef(name) => {
                value.push_str(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(|error| broken(&error))?);
            }
            Event::Eof if depth > 0 => return Err(input.place().at_row(row).error(cut_short())),
            Event::Eof => return statement.finish(),
            _ => {}
        }
    }
}

/// Feeds the XML parser with decoded text, and stops it at a value that is too long.
struct Source<'a> {
    text: Decoded<'a>,
    /// The bytes that the parser has taken of a letter that it has not finished.
    pending: usize,
    /// The length of the value that is being read.
    taken: usize,
    fault: Option<FileError>,
}

impl io::Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.taken > limits::ROW_BYTES {
            self.fault = Some(self.text.place().error(limits::row_too_long()));
        }
        self.fault = self.fault.take().or_else(|| self.text.advance().err());
        match self.fault {
            Some(_) => Err(io::ErrorKind::InvalidData.into()),
            None => Ok(self.text.ahead().as_bytes().get(self.pending..).unwrap_or_default()),
        }
    }

    fn consume(&mut self, bytes: usize) {
        self.taken += bytes;
        self.pending += bytes;
        if self.text.ahead().is_char_boundary(self.pending) {
            let passed = self.text.consume(std::mem::take(&mut self.pending));
            self.fault = self.fault.take().or(passed.err());
        }
    }
}

struct Statement<'a> {
    input: &'a Input,
    /// The accounts that it is a statement of.
    accounts: BTreeSet<String>,
    document: Option<Document>,
    rows: Vec<PaymentRow>,
}

impl<'a> Statement<'a> {
    fn new(input: &'a Input) -> Statement<'a> {
        Statement { input, accounts: BTreeSet::new(), document: None, rows: Vec::new() }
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
        push(&mut self.rows, PaymentRow::Bank(document.operation(&self.accounts)?))
    }

    fn finish(self) -> Result<Read<Vec<PaymentRow>>, FileError> {
        if let Some(unclosed) = self.document {
            return Err(unclosed.place.error(cut_short()));
        }
        let notes = self.rows.is_empty().then(|| has_no_operations(self.input)).into_iter().collect();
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

    fn operation(&self, accounts: &BTreeSet<String>) -> Result<BankRow, FileError> {
        let account_of = |party: &str| account(self.text(&[&format!("{party}Счет"), &format!("{party}РасчСчет")]));
        let (payer, payee) = (account_of("Плательщик"), account_of("Получатель"));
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
