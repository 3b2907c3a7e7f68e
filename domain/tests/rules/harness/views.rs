//! What a contract comes to, as text that a test can compare.

use super::*;

pub const NOTHING: [&str; 0] = [];
pub const SETTLED: [&str; 3] = ["0.00"; 3];

/// Each line that is not zero, as its item and amount.
pub fn lines(invoice: &Invoice) -> Vec<String> {
    let billed = invoice.lines.iter().filter(|line| !line.amount.is_zero());
    billed.map(|line| format!("{} {}", line.item, line.amount)).collect()
}

/// Net, VAT and total.
pub fn sums(invoice: &Invoice) -> [String; 3] {
    [invoice.net, invoice.vat, invoice.total()].map(|sum| sum.to_string())
}

/// Each debt that an invoice adds, as its due date and amount.
pub fn payable(invoice: &Invoice) -> Vec<String> {
    invoice.payable.iter().map(|part| format!("{} {}", part.due, part.amount)).collect()
}

impl World {
    pub fn at(&self, day: &str) -> Standing<'_> {
        let day = the(day);
        Standing::new(Contract::as_of(self.events.clone(), day), &self.facts, day).unwrap()
    }

    /// Each invoice of a kind, as its day, month and total.
    pub fn issued(&self, kind: InvoiceKind) -> Vec<String> {
        let invoices = self.contract.invoices.iter().filter(|invoice| invoice.kind == kind);
        invoices.map(|invoice| format!("{} for {}: {}", invoice.issued, invoice.month, invoice.total())).collect()
    }

    /// The place of the latest invoice of a kind.
    #[track_caller]
    pub fn place(&self, kind: InvoiceKind) -> InvoiceIndex {
        let place = self.contract.invoices.iter().rposition(|invoice| invoice.kind == kind);
        assert!(place.is_some(), "no {kind} invoice; blocked: {:?}", self.blocked);
        place.unwrap()
    }

    #[track_caller]
    pub fn last(&self, kind: InvoiceKind) -> &Invoice {
        &self.contract.invoices[self.place(kind)]
    }

    /// Owed, overdue and credit.
    pub fn energy(&self, day: &str) -> [String; 3] {
        self.balance(Account::Energy, day)
    }

    pub fn sanctions(&self, day: &str) -> [String; 3] {
        self.balance(Account::Sanctions, day)
    }

    fn balance(&self, account: Account, day: &str) -> [String; 3] {
        let balance = self.at(day).book(account).balance(the(day));
        [balance.owed, balance.overdue, balance.credit].map(|sum| sum.to_string())
    }

    /// The open energy debts, as their due dates and what is left of each.
    pub fn debts(&self, day: &str) -> Vec<String> {
        self.at(day).book(Account::Energy).open_debts().map(|debt| format!("{} {}", debt.due, debt.open)).collect()
    }

    /// Penalty, interest and inflation through the day.
    pub fn charges(&self, day: &str) -> [String; 3] {
        Charges::of(&self.at(day).late_charges().unwrap()).by_item().map(|(_, sum)| sum.to_string())
    }

    pub fn status(&self, day: &str) -> Status {
        self.at(day).status()
    }

    pub fn supply_from(&self, day: &str) -> Option<Day> {
        self.at(day).timeline.supply_from
    }

    pub fn supply_until(&self, day: &str) -> String {
        self.at(day).supply_until().unwrap().to_string()
    }

    pub fn offer(&self, day: &str) -> String {
        self.at(day).offer().unwrap().id.to_string()
    }

    pub fn declared(&self, day: &str, month: &str) -> String {
        self.at(day).declared_in(the(month)).map_or("none".into(), |kwh| kwh.to_string())
    }

    /// The open warning's day, and the first day of disconnection.
    pub fn warning(&self, day: &str) -> String {
        let words = |warning: &Warning| format!("{} for {}", warning.issued, warning.disconnect_from);
        self.at(day).open_warning().map_or("none".into(), words)
    }

    /// The days of the events of a type.
    pub fn days_of(&self, kind: &str) -> Vec<String> {
        let events = self.events.iter().filter(|event| <&str>::from(&event.happened) == kind);
        events.map(|event| event.day.to_string()).collect()
    }

    #[track_caller]
    pub fn assert_blocked(&self, by: &str) {
        assert!(self.blocked.iter().any(|one| one.reason.en.contains(by)), "no `{by}` in {:#?}", self.blocked);
    }

    /// Whether the operator has been told this since the last call.
    pub fn told(&self, what: &str) -> bool {
        self.facts.take_notes().iter().any(|note| note.en.contains(what))
    }
}
