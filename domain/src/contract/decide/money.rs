//! Money comes in, goes back, or turns out never to have moved.

use super::Desk;
use crate::inputs::{names, note_use};
use crate::{Account, Day, Happened, Invoice, InvoiceIndex, InvoiceKind, Money, Origin, Purpose, Stop};

fn require_positive(amount: Money) -> Result<(), Stop> {
    if !amount.is_positive() {
        refuse!(
            "not-positive",
            "An amount must be above zero, and {amount} is not.",
            "Сума має бути більшою за нуль, а не {amount:#}."
        );
    }
    Ok(())
}

impl Desk<'_> {
    pub(super) fn receive(&mut self, amount: Money, receipt: Happened) -> Result<(), Stop> {
        require_positive(amount)?;
        self.record(receipt)
    }

    /// `amount`, or all free credit, if there is that much.
    fn take_credit(&self, amount: Option<Money>, account: Account) -> Result<Money, Stop> {
        let (id, day, book) = (&self.contract.id, self.day, self.book(account));
        let (free, waiting) = (book.free_credit(), book.balance(day).waiting);
        amount.map_or(Ok(()), require_positive)?;
        if free.is_zero() || amount > Some(free) {
            let aside = match waiting {
                Money::ZERO => Default::default(),
                _ => say!(
                    " Another {waiting} UAH waits for a month's invoices.",
                    " Ще {waiting:#} грн чекають на рахунки за вказаний місяць."
                ),
            };
            refuse!(
                "over-credit",
                "Money goes back out of credit only. The most allowed on the {account} account of {id} on {day} is {free} UAH.{aside}",
                "Повернути можна лише переплату. На {day:#} за договором {id} ({account:#}) вона становить {free:#} грн.{aside:#}"
            );
        }
        Ok(amount.unwrap_or(free))
    }

    /// Records money that goes out, unless a later day has used that credit.
    fn withdraw(&mut self, withdrawal: Happened) -> Result<(), Stop> {
        let overdrawn = |desk: &Desk<'_>| -> Result<Vec<(Day, Money)>, Stop> {
            let ledger = desk.ledger_through(Day::LAST)?;
            let debts = Account::BOTH.iter().flat_map(|account| ledger.book(*account).debts());
            Ok(debts
                .filter(|debt| matches!(debt.origin(), Origin::Overdrawn { .. }))
                .map(|debt| (debt.due, debt.original))
                .collect())
        };
        self.require_latest()?;
        let before = overdrawn(self)?;
        self.record(withdrawal)?;
        let later = overdrawn(self)?.into_iter().rfind(|debt| !before.contains(debt));
        later.map_or(Ok(()), |(day, _)| Err(self.later_act(day)))
    }

    pub(super) fn request_refund(&mut self, amount: Option<Money>, account: Account) -> Result<(), Stop> {
        let amount = self.take_credit(amount, account)?;
        let asked: Money =
            self.contract.refund_requests.iter().filter(|one| one.account == account).map(|one| one.amount).sum();
        let left = self.book(account).free_credit() - asked;
        if amount > left {
            refuse!(
                "over-credit",
                "A refund of {asked} UAH has been asked for already. The most allowed on top is {left} UAH.",
                "Уже подано заяву про повернення {asked:#} грн. Додатково можна повернути щонайбільше {left:#} грн.",
                left = left.max(Money::ZERO)
            );
        }
        let due = self.calendar().working_days_after(self.day, self.facts.catalog().settings.refund_working_days);
        note_use(self.facts, &names::CALENDAR, due);
        self.record(Happened::RefundRequested { amount, account, due })
    }

    pub(super) fn refund(&mut self, amount: Money, account: Account) -> Result<(), Stop> {
        self.take_credit(Some(amount), account)?;
        self.withdraw(Happened::Refunded { amount, account })
    }

    pub(super) fn set_off(&mut self, amount: Option<Money>) -> Result<(), Stop> {
        let id = &self.contract.id;
        let rule =
            &self.deal_on(self.contract.termination.map_or(self.day, |notice| notice.noticed))?.offer.termination;
        let clause = &rule.clause;
        if !rule.set_off {
            refuse!(
                "no-set-off",
                "The offer of {id} lets no money cross from energy to sanctions ({clause}).",
                "Пропозиція договору {id} не дозволяє зараховувати кошти за енергію в рахунок санкцій ({clause:#})."
            );
        }
        let fine = self.contract.first_invoice_for(&Purpose::TerminationFine).map(|(index, _)| index);
        let debt = self.book(Account::Sanctions).open_debts().find(|debt| fine.is_some() && debt.invoice() == fine);
        let Some((fine, open)) = fine.zip(debt.map(|debt| debt.open)) else {
            refuse!(
                "no-set-off",
                "Energy credit can be set off only against an unpaid termination fine ({clause}), and {id} has none.",
                "Переплату за енергію можна зарахувати лише в рахунок несплаченого штрафу за розірвання ({clause:#}), а за договором {id} його немає."
            );
        };
        if amount > Some(open) {
            refuse!(
                "over-fine",
                "Only the fine can be set off ({clause}). The most allowed is {open} UAH.",
                "Зарахувати можна лише суму штрафу ({clause:#}): щонайбільше {open:#} грн."
            );
        }
        let amount = self.take_credit(amount, Account::Energy)?.min(open);
        self.withdraw(Happened::SetOff { amount, fine })
    }

    pub(super) fn reverse(&mut self, index: usize, reason: String) -> Result<(), Stop> {
        let Some(movement) = self.contract.movements.get(index) else {
            refuse!(
                "unknown-payment",
                "{id} has no payment {number}. `payment list {id}` shows their numbers.",
                "За договором {id} немає платежу № {number}. Номери показує «payment list {id}».",
                id = self.contract.id,
                number = index.saturating_add(1)
            );
        };
        if movement.reversed {
            Ok(())
        } else {
            self.record_on(movement.day, Happened::Reversed { movement: index, reason })
        }
    }

    pub(super) fn record_delivery(&mut self, index: InvoiceIndex) -> Result<(), Stop> {
        let (invoice, day) = (self.invoice(index)?, self.day);
        // The first delivery is the receipt; an earlier one that comes to light replaces it.
        if self.contract.deliveries.get(&index).is_some_and(|(delivered, _)| *delivered <= day) {
            return Ok(());
        }
        if day < invoice.issued {
            refuse!(
                "before-issue",
                "The invoice {number} cannot have been delivered on {day}. The first day allowed is {issued}, when it was issued.",
                "Рахунок {number} не могли вручити {day:#}. Перший можливий день — {issued:#}, коли його виставлено.",
                number = invoice.number,
                issued = invoice.issued
            );
        }
        let due = self.due_if_delivered(invoice)?;
        self.record(Happened::InvoiceDelivered { invoice: index, due })
    }

    /// A debtor must not undo a delay, and its charges, by looking.
    pub(super) fn record_opening(&mut self, index: InvoiceIndex) -> Result<(), Stop> {
        let invoice = self.invoice(index)?;
        let revives = invoice.due < self.day && invoice.due < self.due_if_delivered(invoice)?;
        if revives { Ok(()) } else { self.record_delivery(index) }
    }

    fn due_if_delivered(&self, invoice: &Invoice) -> Result<Day, Stop> {
        let rule = &self.facts.catalog().offer_version(&invoice.offer.0, invoice.offer.1)?.final_invoice;
        Ok(match invoice.kind {
            InvoiceKind::Advance => invoice.due,
            InvoiceKind::Final => rule.final_due(self.calendar(), invoice.month, invoice.issued, Some(self.day)),
            InvoiceKind::Correction | InvoiceKind::Fine | InvoiceKind::LateCharges => {
                rule.due_after_receipt(self.calendar(), self.day)
            }
        })
    }
}
