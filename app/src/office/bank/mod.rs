//! Payments from files. Each is recorded once; one that cannot be placed for certain is held for an operator.

mod matching;
mod reversal;
mod twins;

use std::collections::{BTreeMap, HashMap, HashSet};

use dohovir_domain::{Account, Action, ContractId, Facts, Month, Text, refuse, say};
use serde::Serialize;
use sha2::{Digest, Sha256};

pub(super) use self::reversal::reverse;
pub(super) use self::twins::Likeness;
use self::twins::Twins;
use super::contracts::{Task, decide_all, execute};
use super::{Inquiry, Office, Outcome, Progress, Request};
use crate::failure::Failure;
use dohovir_files::{BankRow, Input, PaymentRow, Place, PlainPayment, ReadOptions};
use dohovir_store::{BankPayment, Books, Event, OfficeEvent, Ordinal};

/// A payment that waits for `payment assign`.
#[derive(Clone, Debug, Serialize)]
pub struct Unmatched {
    pub id: u64,
    #[serde(flatten)]
    pub payment: BankPayment,
    pub reason: Text,
}

#[derive(Default)]
struct Import {
    tasks: Vec<Task>,
    held: usize,
    known: usize,
    passed_over: BTreeMap<Text, usize>,
    twins: Twins,
}

/// A payment that no earlier file has given.
struct Fresh {
    fingerprint: String,
    payment: BankPayment,
    /// Its contract, or why that is not certain.
    placed: Result<Ordinal, Text>,
    in_statement: bool,
    place: Place,
}

/// A row that is a payment to the supplier.
struct Incoming {
    fingerprint: String,
    payment: BankPayment,
    /// Set by a plain file. A statement's row has to be matched.
    contract: Option<Ordinal>,
}

impl Office {
    pub fn import_payments(
        &self,
        request: &Request,
        inputs: &[Input],
        options: &ReadOptions,
        progress: Progress<'_>,
    ) -> Result<Outcome, Failure> {
        let mut files =
            inputs.iter().map(|input| dohovir_files::payments(input, options)).collect::<Result<Vec<_>, _>>()?;
        // Plain tables go first, so that the statements are held against them.
        files.sort_by_key(|file| matches!(file.value.first(), Some(PaymentRow::Bank(_))));
        self.write(request, |books| {
            let (mut import, mut notes) = (Import::default(), Vec::new());
            for file in files {
                notes.extend(file.notes);
                let fresh = self.sift(books, request, file.value, &mut import, progress)?;
import.take(books, fresh)?;
            }
            let Import { mut tasks, held, known, passed_over, .. } = import;
            tasks.sort_by_key(|task| task.day);
            let (placed, passed) = (tasks.len(), passed_over.values().sum::<usize>());
            let mut outcome = Outcome::saying(say!(
                "Payments: {placed} new, {held} held as unmatched, {known} there already, {passed} row(s) passed over.",
                "Платежі: нових — {placed}, нерозпізнаних — {held}, уже внесених — {known}, пропущених рядків — {passed}."
            ));
            outcome.said.extend(passed_over.iter().map(|(why, rows)| say!("Passed over, {why}: {rows}.", "Пропущено, {why:#}: {rows}.")));
            outcome.next = (held > 0).then(|| "payment unmatched".into());
            let outcome = outcome.with("new", placed).with("changed", 0).with("unchanged", known).with("unmatched", held);
            Ok(outcome.with("passed_over", passed_over).telling(decide_all(books, tasks, progress)?.0, true).noting(notes))
        })
    }

    /// Leaves out what is no payment to the supplier, and what the store has already.
    fn sift(
        &self,
        books: &Books,
        request: &Request,
        rows: Vec<PaymentRow>,
        import: &mut Import,
        progress: Progress<'_>,
    ) -> Result<Vec<Fresh>, Failure> {
        // What the store had before this file. Each of those stands for one row of it, so real twins are both kept.
        let mut unclaimed: HashMap<String, Vec<Option<String>>> = HashMap::new();
        let (mut fresh, mut identified, all) = (Vec::new(), HashSet::new(), rows.len() as u64);
        for (row, done) in rows.into_iter().zip(0..) {
            progress(done, all);
            let place = row.place().clone();
            let Incoming { fingerprint, mut payment, contract } = match row {
                PaymentRow::Plain(row) => plain(books, row).map_err(|failure| failure.in_file(&place))?,
                PaymentRow::Bank(row) => match incoming(books, row) {
                    Ok(incoming) => incoming,
                    Err(why) => {
                        *import.passed_over.entry(why).or_default() += 1;
                        continue;
                    }
                },
            };
            self.require_come(request, payment.date).map_err(|failure| failure.at(&place))?;
            // Statements that were pasted into one file repeat a row with the bank's own id.
            if payment.operation.clone().is_some_and(|id| !identified.insert((fingerprint.clone(), id))) {
                import.known += 1;
                continue;
            }
            let before = books.views().imported.get(&fingerprint)?.unwrap_or_default();
            let before = unclaimed.entry(fingerprint.clone()).or_insert(before);
            let same_id = before.iter().position(|operation| *operation == payment.operation);
            if let Some(at) = same_id
                .or_else(|| before.iter().position(|operation| operation.is_none() || payment.operation.is_none()))
            {
                before.swap_remove(at);
                import.known += 1;
                continue;
            }

            let placed = contract.map_or_else(|| matching::place(books, &mut payment), |contract| Ok(Ok(contract)))?;
            fresh.push(Fresh { fingerprint, payment, placed, in_statement: contract.is_none(), place });
        }
        Ok(fresh)
    }

    /// The month found in its purpose stands, unless another is given.
    pub fn assign_payment(
        &self,
        request: &Request,
        id: u64,
        contract: &ContractId,
        month: Option<Month>,
    ) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let (ordinal, payment) = (books.ordinal(contract)?, held_payment(books, id)?.payment);
            let payment = BankPayment { month: month.or(matching::month(books, &payment, Some(ordinal))?), ..payment };
            // The reason of a row that was held as this contract's twin has said so.
            if !books.views().statement_rows.get(&ordinal)?.is_some_and(|rows| rows.contains(&id)) {
                Likeness::of(ordinal, &payment).tell(books)?;
            }
            books.append(
                request.day,
                Event::Office(OfficeEvent::PaymentAssigned { payment: id, contract: contract.clone() }),
            )?;
            execute(books, contract, payment.date, receipt(&payment))
        })
    }

    pub fn dismiss_payment(&self, request: &Request, id: u64, reason: String) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let amount = held_payment(books, id)?.payment.amount;
            books.append(request.day, Event::Office(OfficeEvent::PaymentDismissed { payment: id, reason }))?;
            Ok(Outcome::saying(say!(
                "The payment of {amount} UAH is off the list, and no balance changes.",
                "Платіж на {amount:#} грн знято зі списку; розрахунки за договорами не змінилися."
            )))
        })
    }
}

impl Import {
    fn take(&mut self, books: &mut Books, rows: Vec<Fresh>) -> Result<(), Failure> {
        let likeness = |row: &Fresh| Some(Likeness::of(*row.placed.as_ref().ok()?, &row.payment));
        self.twins.look_up(books, rows.iter().filter_map(likeness))?;
        for Fresh { fingerprint, payment, mut placed, in_statement, place } in rows {
            let mut taken_for = None;
            match placed {
                Ok(contract) if in_statement => {
                    let id = books.views().directory.look(&contract, |row| row.id.clone())?.unwrap_or_default();
                    if self.twins.claim(Likeness::of(contract, &payment)) {
                        placed = Err(twins::reason(books.position() + 1, &id));
                    }
                    taken_for = Some(id);
                }
                Ok(contract) => {
                    self.twins.enter(Likeness::of(contract, &payment)).into_iter().for_each(|note| books.tell(note));
                }
                Err(_) => {}
            }
            let (day, held) = (payment.date, placed.as_ref().err().map(|why| [why.en.clone(), why.uk.clone()]));
            match placed {
                Ok(contract) => self.tasks.push(Task { contract, day, action: receipt(&payment), place: Some(place) }),
                Err(_) => self.held += 1,
            }
            books.append(day, Event::Office(OfficeEvent::PaymentImported { fingerprint, payment, held, taken_for }))?;
        }
        Ok(())
    }
}

impl Inquiry {
    pub fn unmatched(&self) -> Result<Vec<Unmatched>, Failure> {
        let seen = self.books.position();
        let open = |(id, closed): (&u64, &Option<u64>)| {
            (*id <= seen && closed.is_none_or(|closed| closed > seen)).then_some(*id)
        };
        let ids: Vec<u64> = self.books.views().held.page(&0, |rows| rows.iter().filter_map(open).collect())?;
        let mut payments: Vec<Unmatched> =
            ids.into_iter().map(|id| imported(&self.books, id)).collect::<Result<_, _>>()?;
        payments.retain(|held| held.payment.date <= self.day);
        Ok(payments)
    }
}

fn held_payment(books: &Books, id: u64) -> Result<Unmatched, Failure> {
    if books.views().held.get(&id)? != Some(None) {
        refuse!(
            "unknown-payment",
            "No unmatched payment has the id {id}. `dohovir payment unmatched` lists them.",
            "Нерозпізнаного платежу з номером {id} немає."
        );
    }
    imported(books, id)
}

fn imported(books: &Books, id: u64) -> Result<Unmatched, Failure> {
    match books.office_event(id)?.1 {
        OfficeEvent::PaymentImported { payment, held: Some([en, uk]), .. } => {
            Ok(Unmatched { id, payment, reason: Text { en, uk } })
        }
        OfficeEvent::PaymentReturned { contract, payment, .. } => {
            Ok(Unmatched { id, payment, reason: reversal::reason(&contract) })
        }
        _ => Err(Failure::Fault(format!("event {id} is not a held payment. Run `dohovir audit verify`"))),
    }
}

fn receipt(payment: &BankPayment) -> Action {
    let reference = Some(payment.document.clone()).filter(|document| !document.is_empty());
    Action::RecordPayment { amount: payment.amount, account: payment.account, month: payment.month, reference }
}

/// Banks differ in spaces, case and punctuation, so only letters and digits count. Fingerprints are stored: this
/// function must never change.
fn fingerprint(payment: &BankPayment, words: [&str; 3]) -> String {
    let bare = |text: &str| text.to_lowercase().chars().filter(|sign| sign.is_alphanumeric()).collect::<String>();
    let [who, document, purpose] = words.map(bare);
    let account = u8::from(payment.account == Account::Sanctions);
    let text = format!(
        "{}|{}|{account}|{}|{document}|{purpose}",
        payment.date,
        payment.amount.kopecks(),
        who.trim_start_matches('0')
    );
    hex::encode(&Sha256::digest(text)[..16])
}

/// Digits as a spreadsheet leaves them, with no zeros ahead and no `.0`. It goes into fingerprints: it must never change.
fn as_number(text: &str) -> &str {
    let whole = [".0", ",0", ".00", ",00"].into_iter().find_map(|end| text.strip_suffix(end)).unwrap_or(text);
    if whole.bytes().all(|digit| digit.is_ascii_digit()) { whole.trim_start_matches('0') } else { text }
}

fn plain(books: &Books, row: PlainPayment) -> Result<Incoming, Failure> {
    let PlainPayment { contract, day: date, amount, account, month, reference, .. } = row;
    let payment =
        BankPayment { date, amount, account, month, document: reference.unwrap_or_default(), ..BankPayment::default() };
    let contract = matching::respelled(books, contract)?;
    // The number goes in as hex, since its punctuation tells contracts apart.
    let (who, month) = (hex::encode(contract.as_str()), month.map(|month| month.to_string()).unwrap_or_default());
    Ok(Incoming {
        fingerprint: fingerprint(&payment, [&who, as_number(&payment.document), &month]),
        contract: Some(books.ordinal(&contract)?),
        payment,
    })
}

/// The payment, or why the row is passed over.
fn incoming(books: &Books, row: BankRow) -> Result<Incoming, Text> {
    let (supplier, own) = (&books.catalog().supplier, &row.own_account);
    let Some(account) = Account::BOTH.into_iter().find(|account| supplier.iban(*account).as_str() == own) else {
        return Err(say!(
            "the account {own} is not one of the supplier's two",
            "рахунок {own} не належить до двох рахунків постачальника"
        ));
    };
    if row.currency != "UAH" {
        return Err(say!("not in hryvnias", "не в гривнях"));
    }
    if !row.amount.is_positive() {
        return Err(say!("outgoing", "вихідні платежі"));
    }
    let BankRow {
        day: date, amount, document, operation_id: operation, payer_name: payer, payer_code, purpose, ..
    } = row;
    let operation = operation.map(|id| as_number(&id).to_owned());
    let payment = BankPayment { date, amount, account, month: None, document, operation, payer, payer_code, purpose };
    Ok(Incoming {
        fingerprint: fingerprint(&payment, [&payment.payer_code, as_number(&payment.document), &payment.purpose]),
        payment,
        contract: None,
    })
}
