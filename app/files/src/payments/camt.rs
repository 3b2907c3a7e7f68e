//! ISO 20022 statements and notifications: camt.053 and camt.054.

use std::collections::HashMap;

use dohovir_domain::{Money, Text, say};
use encoding_rs::Encoding;

use super::row::{BankRow, PaymentRow, account, currency, has_no_operations, party_code, push};
use crate::format::Format;
use crate::xml::{self, Tag};
use crate::{FileError, Input, Place, Read, Reading, date, limits};

/// The texts inside an entry or a payment, by their paths from it. A currency is under its amount's path and `@Ccy`.
struct Fields {
    place: Place,
    texts: HashMap<String, String>,
}

pub fn read(input: &Input, encoding: &'static Encoding) -> Result<Read<Vec<PaymentRow>>, FileError> {
    let mut reading = Reading { unit: Some(say!("UAH", "грн")), ..Reading::of(Format::Camt(encoding).name()) };
    let (mut rows, mut own_account) = (Vec::new(), None);
    let fields = |row: u64| Fields { place: input.place().at_row(row), texts: HashMap::new() };
    let (mut entry, mut payments) = (fields(0), Vec::new());
    xml::walk(input, encoding, |row, path, tag| {
        let names: Vec<&str> = path.iter().map(String::as_str).collect();
        let inside = |name: &str| Some(names.get(names.iter().position(|one| *one == name)? + 1..)?.join("/"));
        let is_full = payments.len() >= limits::BATCH_PAYMENTS;
        let (key, target) = match (inside("TxDtls"), payments.last_mut()) {
            (Some(key), Some(payment)) => (Some(key), payment),
            _ => (inside("Ntry"), &mut entry),
        };
        match (names.as_slice(), tag, key) {
            ([.., "Stmt" | "Ntfctn" | "Rpt"], Tag::Open(_), _) => own_account = None,
            ([.., "Stmt" | "Ntfctn" | "Rpt", "Acct", "Id", "IBAN"], Tag::Close(text), _) => {
                own_account = Some(account(text))
            }
            ([.., "Ntry"], Tag::Open(_), _) => (entry, payments) = (fields(row), Vec::new()),
            ([.., "TxDtls"], Tag::Open(_), _) if is_full => {
                return Err(input.place().at_row(row).error(limits::too_many_rows()));
            }
            ([.., "TxDtls"], Tag::Open(_), _) => payments.push(fields(row)),
            ([.., "Ntry"], Tag::Close(_), _) => match entry.need(&["Sts", "Sts/Cd", "Sts/Prtry"])? {
                "BOOK" => {
                    let own_account = own_account.as_ref().ok_or_else(|| entry.lacks(&["Acct/Id/IBAN"]))?;
                    for operation in operations(&entry, &payments, own_account)? {
                        reading.rows += 1;
                        push(&mut rows, PaymentRow::Bank(operation), &mut reading)?;
                    }
                }
                status => reading.pass_over(Text::from(status.chars().take(4).collect::<String>())),
            },
            (_, Tag::Open(attributes), Some(key)) => {
                let currencies = attributes.iter().filter(|(name, _)| name == "Ccy");
                currencies.into_iter().try_for_each(|(_, code)| target.add(format!("{key}@Ccy"), code))?;
            }
            (_, Tag::Close(text), Some(key)) if !text.is_empty() => target.add(key, text)?,
            _ => {}
        }
        Ok(())
    })?;
    let notes = rows.is_empty().then(|| has_no_operations(input)).into_iter().collect();
    input.tell(reading);
    Ok(Read { value: rows, notes })
}

/// One for each of an entry's payments, or for the entry itself if it lists none.
fn operations(entry: &Fields, payments: &[Fields], own_account: &str) -> Result<Vec<BankRow>, FileError> {
    let booked = entry.need(&["BookgDt/Dt", "BookgDt/DtTm"])?;
    let day =
        date::Candidates::of(booked, None).sure().or_else(|| date::Candidates::of(booked.get(..10)?, None).sure());
    let day = day.ok_or_else(|| entry.error("BookgDt", say!("`{booked}` is not a date", "«{booked}» не є датою")))?;
    let whole = entry.amount(&["Amt"], entry)?;
    let is_reversal = matches!(entry.text(&["RvslInd"]), "true" | "1");
    let operation = |payment: &Fields| {
        let amount = match payments.len() {
            // An only payment may give no amount, or one in the currency in which it was sent.
            0 | 1
                if !["Amt@Ccy", "AmtDtls/TxAmt/Amt@Ccy"]
                    .iter()
                    .any(|key| payment.text(&[key]) == entry.text(&["Amt@Ccy"])) =>
            {
                whole
            }
            0 | 1 if payment.text(&["Amt", "AmtDtls/TxAmt/Amt"]).is_empty() => whole,
            _ => payment.amount(&["Amt", "AmtDtls/TxAmt/Amt", "AmtDtls/InstdAmt/Amt"], entry)?,
        };
        // A reversal names the parties as the payment that it takes back did.
        let party = if amount.is_positive() == is_reversal { "Cdtr" } else { "Dbtr" };
        let of_party = |ends: &[&str]| {
            let keys = ends
                .iter()
                .flat_map(|end| [format!("RltdPties/{party}/Pty/{end}"), format!("RltdPties/{party}/{end}")]);
            keys.into_iter().find_map(|key| payment.texts.get(&key)).map_or("", String::as_str)
        };
        let given = |text: &&str| !matches!(*text, "" | "NOTPROVIDED");
        let reference = |keys: &[&str]| keys.iter().map(|key| payment.text(&[key])).find(given);
        let of_entry = Some(entry.text(&["AcctSvcrRef"])).filter(|text| given(text) && payments.len() <= 1);
        let purpose = Some(payment.text(&["RmtInf/Ustrd", "RmtInf/Strd/AddtlRmtInf", "AddtlTxInf"])).filter(given);
        let document = reference(&["Refs/EndToEndId", "Refs/InstrId"]);
        Ok(BankRow {
            place: payment.place.clone(),
            own_account: own_account.to_owned(),
            currency: currency(entry.text(&["Amt@Ccy"])),
            day,
            amount,
            document: document.unwrap_or_default().to_owned(),
            // A notification and a statement may give one payment different ids, so an id serves only where it must.
            operation_id: reference(&["Refs/AcctSvcrRef"])
                .or(of_entry)
                .filter(|_| document.is_none())
                .map(String::from),
            payer_name: of_party(&["Nm"]).to_owned(),
            payer_code: party_code(of_party(&["Id/OrgId/Othr/Id", "Id/PrvtId/Othr/Id"])),
            purpose: purpose.unwrap_or(entry.text(&["AddtlNtryInf"])).to_owned(),
        })
    };
    let listed = if payments.is_empty() { std::slice::from_ref(entry) } else { payments };
    let rows = listed.iter().map(operation).collect::<Result<Vec<BankRow>, FileError>>()?;
    let sum = rows.iter().fold(rust_decimal::Decimal::ZERO, |sum, row| sum.saturating_add(row.amount.hryvnias()));
    if sum != whole.hryvnias() {
        return Err(entry.error(
            "Amt",
            say!(
                "the entry is for {whole}, and its payments add up to {sum}; export the statement again",
                "сума запису — {whole:#}, а його платежів — {sum}; вивантажте виписку знову"
            ),
        ));
    }
    Ok(rows)
}

impl Fields {
    /// A purpose comes in lines. Of any other text that comes twice, the first counts.
    fn add(&mut self, key: String, text: &str) -> Result<(), FileError> {
        let is_purpose = key.ends_with("Ustrd");
        let known = self.texts.entry(key).or_default();
        if known.is_empty() || is_purpose {
            known.extend([if known.is_empty() { "" } else { " " }, text]);
        }
        if known.len() > limits::ROW_BYTES || self.texts.len() > limits::COLUMNS {
            return Err(self.place.clone().error(limits::row_too_long()));
        }
        Ok(())
    }

    /// The first of these keys that has a value.
    fn text(&self, keys: &[&str]) -> &str {
        keys.iter().find_map(|key| self.texts.get(*key)).map_or("", String::as_str)
    }

    fn need(&self, keys: &[&str]) -> Result<&str, FileError> {
        Some(self.text(keys)).filter(|text| !text.is_empty()).ok_or_else(|| self.lacks(keys))
    }

    fn lacks(&self, keys: &[&str]) -> FileError {
        let key = keys.first().copied().unwrap_or_default();
        self.place.clone().error(say!("the entry has no `{key}`", "у записі немає «{key}»"))
    }

    fn error(&self, key: &str, cause: Text) -> FileError {
        self.place.clone().in_column(key).error(cause)
    }

    /// Below zero for money out. A payment that does not say which way it went goes as its entry does.
    fn amount(&self, keys: &[&str], entry: &Fields) -> Result<Money, FileError> {
        // XML's decimals have a point, whatever follows it.
        let text = self.need(keys)?;
        let number = rust_decimal::Decimal::from_str_exact(text).ok().filter(|number| number.is_sign_positive());
        let amount = number
            .ok_or_else(|| crate::number::not_a_number(text))
            .and_then(|number| Money::from_hryvnias(number.normalize()));
        let amount = amount.map_err(|invalid| self.error("Amt", invalid.0))?;
        match self.need(&["CdtDbtInd"]).or_else(|_| entry.need(&["CdtDbtInd"]))? {
            "CRDT" => Ok(amount),
            "DBIT" => Ok(-amount),
            other => {
                Err(self
                    .error("CdtDbtInd", say!("`{other}` is neither CRDT nor DBIT", "«{other}» не є ні CRDT, ні DBIT")))
            }
        }
    }
}
