//! Decides where each new row of a payments file goes.

use std::collections::BTreeMap;

use dohovir_domain::{ContractId, Day, Facts, Text, say};
use dohovir_files::{PaymentRow, Place};
use dohovir_store::{BankPayment, Books, Event, OfficeEvent, Ordinal, Part};

use super::incoming::{self, Incoming};
use super::matching::Named;
use super::placed::PaymentKey;
use super::repeats::{Novelty, Repeats};
use super::twins::{self, Twins};
use super::{moved_in, outgoing, splitting};
use crate::deciding::many::Task;
use crate::failure::Failure;
use crate::office::Progress;

#[derive(Default)]
pub(super) struct Import {
    /// The payments to record, by their contracts.
    pub tasks: BTreeMap<Ordinal, Vec<Task>>,
    /// Counts of rows.
    pub placed: usize,
    pub held: usize,
    pub known: usize,
    pub passed_over: BTreeMap<Text, usize>,
    twins: Twins,
}

/// A row that no earlier file has given.
pub(super) struct Fresh {
    fingerprint: String,
    payment: BankPayment,
    place: Place,
    lead: Lead,
}

/// What the row itself says of where it goes.
enum Lead {
    /// A plain table names the contract.
    Table(Ordinal),
    /// What the purpose names, and the contract or why that is not certain.
    Statement(Named, Result<Ordinal, Text>),
    MoneyOut,
    Respelled(Text),
}

/// Where it goes.
enum Fate {
    Entered(Ordinal),
    Placed(Ordinal),
    Split(Vec<(Ordinal, Part)>),
    Refund(ContractId, Part),
    /// It is held, and stands for a payment that was entered on that contract.
    Twin(Ordinal),
    Held(Text),
}

impl Import {
    /// Leaves out what is not the supplier's business with its consumers, and what the store has already.
    pub fn sift(
        &mut self,
        books: &Books,
        rows: Vec<PaymentRow>,
        require_come: &dyn Fn(Day) -> Result<(), Failure>,
        progress: Progress<'_>,
    ) -> Result<Vec<Fresh>, Failure> {
        let (mut fresh, mut repeats, all) = (Vec::new(), Repeats::default(), rows.len() as u64);
        for (row, done) in rows.into_iter().zip(0..) {
            progress(done, all);
            let place = row.place().clone();
            let incoming = match row {
                PaymentRow::Plain(row) => Ok(incoming::of_plain_row(books, row).map_err(|why| why.in_file(&place))?),
                PaymentRow::Bank(row) => incoming::of_bank_row(books, row)?,
            };
            let Incoming { fingerprint, payment, contract } = match incoming {
                Ok(incoming) => incoming,
                Err(why) => {
                    self.pass_over(why);
                    continue;
                }
            };
            require_come(payment.date).map_err(|failure| failure.at(&place))?;
            let lead = match (repeats.judge(books, &payment, &fingerprint)?, contract) {
                (Novelty::Repeat, _) => {
                    self.known += 1;
                    continue;
                }
                (Novelty::Respelled(why), _) => Lead::Respelled(why),
                (Novelty::New, Some(contract)) => Lead::Table(contract),
                (Novelty::New, None) if !payment.amount.is_positive() => Lead::MoneyOut,
                (Novelty::New, None) => {
                    let named = Named::in_purpose(books, &payment)?;
                    let contract = named.contract(books)?;
                    Lead::Statement(named, contract)
                }
            };
            fresh.push(Fresh { fingerprint, payment, place, lead });
        }
        Ok(fresh)
    }

    fn pass_over(&mut self, why: Text) {
        *self.passed_over.entry(why).or_default() += 1;
    }

    /// Appends each row, and keeps the payments that it makes for `tasks`.
    pub fn take(&mut self, books: &mut Books, rows: Vec<Fresh>) -> Result<(), Failure> {
        let likely = |row: &Fresh| match row.lead {
            Lead::Table(contract) | Lead::Statement(_, Ok(contract)) => {
                Some(key(contract, &row.payment, row.payment.whole()))
            }
            Lead::Statement(_, Err(_)) | Lead::MoneyOut | Lead::Respelled(_) => None,
        };
        self.twins.look_up(books, rows.iter().filter_map(likely))?;
        for Fresh { fingerprint, mut payment, place, lead } in rows {
            let fate = match lead {
                Lead::Table(contract) => self.of_table(books, contract, &payment)?,
                Lead::Statement(named, contract) => self.of_statement(books, &named, contract, &mut payment)?,
                Lead::MoneyOut => match outgoing::recorded_refund(books, &payment)? {
                    Some((contract, part)) => Fate::Refund(contract, part),
                    None => Fate::Held(outgoing::why_held()),
                },
                Lead::Respelled(why) => Fate::Held(why),
            };
            self.append(books, fingerprint, payment, &place, fate)?;
        }
        Ok(())
    }

    fn of_table(&mut self, books: &Books, contract: Ordinal, payment: &BankPayment) -> Result<Fate, Failure> {
        if let Some(why) = moved_in::unknown_month(books, contract, payment.account, payment.month)? {
            return Ok(Fate::Held(why));
        }
        self.twins.enter(key(contract, payment, payment.whole())).into_iter().for_each(|note| books.tell(note));
        Ok(Fate::Entered(contract))
    }

    /// Sets the payment's month too.
    fn of_statement(
        &mut self,
        books: &Books,
        named: &Named,
        contract: Result<Ordinal, Text>,
        payment: &mut BankPayment,
    ) -> Result<Fate, Failure> {
        named.tell_of_other_account(books, payment, &named.payers);
        let parts = splitting::parts(books, named, payment, &self.tasks)?;
        if parts.is_none() {
            payment.month = named.month(books, payment, contract.as_ref().ok().copied());
        }
        let (fate, parts) = match (parts, contract) {
            (Some(parts), _) => (Fate::Split(parts.clone()), parts),
            (None, Ok(contract)) => (Fate::Placed(contract), vec![(contract, payment.whole())]),
            (None, Err(why)) => return Ok(Fate::Held(why)),
        };
        let contracts = Vec::from_iter(parts.iter().map(|(contract, _)| *contract));
        for &contract in &contracts {
            let months = named.months(Some(contract)).into_iter().filter(|_| matches!(fate, Fate::Placed(_)));
            let too_early = moved_in::before_opening(books, contract, payment.date)?;
            if let Some(why) = too_early.or(moved_in::unknown_month(books, contract, payment.account, months)?) {
                return Ok(Fate::Held(why));
            }
        }
        // An operator may have entered it whole, or part by part.
        let whole = contracts.iter().map(|contract| key(*contract, payment, payment.whole()));
        let keys = Vec::from_iter(whole.chain(parts.iter().map(|(contract, part)| key(*contract, payment, *part))));
        self.twins.look_up(books, keys.iter().copied())?;
        if let Some(twin) = keys.into_iter().find(|key| self.twins.claim(*key)) {
            return Ok(Fate::Twin(twin.contract));
        }
        Ok(fate)
    }

    fn append(
        &mut self,
        books: &mut Books,
        fingerprint: String,
        payment: BankPayment,
        place: &Place,
        fate: Fate,
    ) -> Result<(), Failure> {
        let (day, mut why_held, mut taken_for, mut parts) = (payment.date, None, None, Vec::new());
        let mut pay = |contract: Ordinal, part: Part| {
            let task = Task { contract, day, action: incoming::action(&payment, part), place: Some(place.clone()) };
            self.tasks.entry(contract).or_default().push(task);
        };
        match &fate {
            Fate::Entered(contract) => pay(*contract, payment.whole()),
            Fate::Placed(contract) => {
                pay(*contract, payment.whole());
                taken_for = Some(id_of(books, *contract)?);
            }
            Fate::Split(all) => {
                for (contract, part) in all {
                    pay(*contract, *part);
                    parts.push((id_of(books, *contract)?, *part));
                }
            }
            Fate::Refund(contract, part) => parts.push((contract.clone(), *part)),
            Fate::Twin(contract) => {
                let id = id_of(books, *contract)?;
                (why_held, taken_for) = (Some(twins::reason(books.position() + 1, &id)), Some(id));
            }
            Fate::Held(why) => why_held = Some(why.clone()),
        }
        match fate {
            Fate::Entered(_) | Fate::Placed(_) | Fate::Split(_) => self.placed += 1,
            Fate::Twin(_) | Fate::Held(_) => self.held += 1,
            Fate::Refund(..) => self.pass_over(say!("a refund that is recorded", "записане повернення коштів")),
        }
        let held = why_held.map(|why| [why.en, why.uk]);
        Ok(books.append(
            day,
            Event::Office(OfficeEvent::PaymentImported { fingerprint, payment, held, taken_for, parts }),
        )?)
    }
}

fn key(contract: Ordinal, payment: &BankPayment, part: Part) -> PaymentKey {
    PaymentKey { contract, day: payment.date, account: part.account, amount: part.amount }
}

fn id_of(books: &Books, contract: Ordinal) -> Result<ContractId, Failure> {
    Ok(books.views().directory.look(&contract, |row| row.id.clone())?.unwrap_or_default())
}
