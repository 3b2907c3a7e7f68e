//! Money that one event sends to a contract must arrive there, by another event of the same commit.

use std::collections::BTreeMap;

use dohovir_domain::{Account, Day, Happened, Money};
use dohovir_store::{BankPayment, Books, Event, OfficeEvent, Part, Record, StoreError};

/// The sums of the commit that is being read.
#[derive(Default)]
pub(super) struct Placings {
    /// Each with the positions of the events that sent it.
    awaited: BTreeMap<(Day, Account, Money), Vec<u64>>,
    /// Whether money has arrived that nothing in the commit had sent.
    has_stray: bool,
}

impl Placings {
    pub fn note(&mut self, books: &Books, record: &Record) -> Result<(), StoreError> {
        let mut send = |day: Day, Part { amount, account, .. }: Part| {
            if amount.is_positive() {
                self.awaited.entry((day, account, amount)).or_default().push(record.position);
            }
        };
        match &record.event {
            Event::Office(OfficeEvent::PaymentImported { payment, held: None, parts, .. }) => match parts.as_slice() {
                [] => send(payment.date, payment.whole()),
                parts => parts.iter().for_each(|(_, part)| send(payment.date, *part)),
            },
            Event::Office(OfficeEvent::PaymentAssigned { payment, part, .. }) if *payment < record.position => {
                row(books, *payment)?.into_iter().for_each(|row| send(row.date, part.unwrap_or(row.whole())));
            }
            Event::Contract(_, Happened::CreditTransferredOut { amount, .. }) => {
                send(record.day, Part { amount: *amount, account: Account::Energy, month: None, movement: None });
            }
            Event::Contract(_, Happened::PaymentReceived { amount, account, .. }) => {
                self.arrive((record.day, *account, *amount));
            }
            Event::Contract(_, Happened::CreditTransferredIn { amount, .. }) => {
                self.arrive((record.day, Account::Energy, *amount));
            }
            _ => {}
        }
        Ok(())
    }

    fn arrive(&mut self, sum: (Day, Account, Money)) {
        self.has_stray |= self.awaited.get_mut(&sum).and_then(Vec::pop).is_none();
    }

    /// The first event whose money has not arrived by the end of its commit, and why that is wrong.
    pub fn close(self) -> Option<(u64, String)> {
        let lost = self.awaited.into_iter().filter_map(|(sum, senders)| Some((*senders.first()?, sum)));
        let (position, (day, _, amount)) = lost.min()?;
        Some((position, format!("its {amount} UAH of {day} reached no contract")))
    }

    /// A copy of a log can stop before the money has arrived. That does not explain another sum in its place.
    pub fn close_at_the_end(self) -> Option<(u64, String)> {
        if self.has_stray { self.close() } else { None }
    }
}

fn row(books: &Books, position: u64) -> Result<Option<BankPayment>, StoreError> {
    let records = if position == 0 { Vec::new() } else { books.records(&[position])? };
    Ok(records.into_iter().find_map(|record| match record.event {
        Event::Office(OfficeEvent::PaymentImported { payment, .. } | OfficeEvent::PaymentReturned { payment, .. }) => {
            Some(payment)
        }
        _ => None,
    }))
}
