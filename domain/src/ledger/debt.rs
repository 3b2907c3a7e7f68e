use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::invoice::{InvoiceIndex, InvoiceKind};
use crate::offer::AdvancesDue;
use crate::parties::Account;
use crate::time::{Day, Month};
use crate::units::Money;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DebtId {
    /// `part` is an advance's instalment, from 0.
    Invoice { invoice: InvoiceIndex, part: usize },
    /// Money went out against credit that a reversal later took away.
    Overdrawn { movement: usize },
    /// By its place among the contract's opening items, from 0.
    Opening { item: usize },
}

/// What made a debt. It decides how the rules treat the debt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// `part` is an advance's instalment, from 0.
    Invoice { invoice: InvoiceIndex, part: usize, kind: InvoiceKind },
    /// That movement took out credit which a reversal later took away.
    Overdrawn { movement: usize },
    /// A sum that somebody asks about, under no contract.
    Supposed,
    /// It was invoiced elsewhere. `kind` is the invoice that it stands for, and none on the sanctions account.
    Opening { item: usize, kind: Option<InvoiceKind> },
}

impl Origin {
    /// Whether it is a part of its month's cost: the month's money pays it, and it shrinks with that cost.
    pub(crate) fn belongs_to_month(self) -> bool {
        match self {
            Origin::Invoice { .. } | Origin::Opening { .. } => true,
            Origin::Overdrawn { .. } | Origin::Supposed => false,
        }
    }

    /// Whether late charges run on it once it is overdue.
    pub(crate) fn bears_charges(self) -> bool {
        match self {
            Origin::Invoice { kind, .. } => kind.account() == Account::Energy,
            Origin::Opening { kind, .. } => kind.is_some(),
            Origin::Supposed => true,
            Origin::Overdrawn { .. } => false,
        }
    }

    /// Whether a warning of disconnection can name it.
    pub(crate) fn grounds_warning(self) -> bool {
        match self {
            Origin::Invoice { kind, .. } => kind.account() == Account::Energy,
            Origin::Opening { kind, .. } => kind.is_some(),
            Origin::Overdrawn { .. } | Origin::Supposed => false,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Debt {
    pub id: DebtId,
    /// None if no invoice made it, here or elsewhere. [`Debt::origin`] says what did.
    pub kind: Option<InvoiceKind>,
    pub month: Month,
    pub arose: Day,
    pub due: Day,
    /// The due date of its month's final invoice, once that is out.
    pub(crate) final_due: Option<Day>,
    /// It must be paid for supply to start, and is not overdue while it is only that.
    pub(crate) precondition: bool,
    pub(crate) original: Money,
    /// After any shrinking.
    pub amount: Money,
    pub open: Money,
    /// The part of `amount` that was written off: neither open nor paid.
    #[serde(default)]
    pub(crate) written_off: Money,
    /// The last day for which its charges were claimed elsewhere.
    #[serde(default)]
    pub(crate) charged_through: Option<Day>,
    /// Each day on which it was paid or shrank, in order.
    pub(crate) steps: SmallVec<[Step; 1]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Step {
    pub day: Day,
    pub paid: Money,
    /// At the end of the day.
    pub open: Money,
}

impl Debt {
    pub(crate) fn new(origin: Origin, month: Month, arose: Day, due: Day, amount: Money) -> Debt {
        let (id, kind) = match origin {
            Origin::Invoice { invoice, part, kind } => (DebtId::Invoice { invoice, part }, Some(kind)),
            Origin::Overdrawn { movement } => (DebtId::Overdrawn { movement }, None),
            Origin::Opening { item, kind } => (DebtId::Opening { item }, kind),
            // It is in no book, so its id names nothing.
            Origin::Supposed => (DebtId::Invoice { invoice: 0, part: 0 }, None),
        };
        let (original, open, steps) = (amount, amount, SmallVec::new());
        Debt {
            id,
            kind,
            month,
            arose,
            due,
            final_due: None,
            precondition: false,
            original,
            amount,
            open,
            written_off: Money::ZERO,
            charged_through: None,
            steps,
        }
    }

    pub fn origin(&self) -> Origin {
        match (self.id, self.kind) {
            (DebtId::Invoice { invoice, part }, Some(kind)) => Origin::Invoice { invoice, part, kind },
            (DebtId::Invoice { .. }, None) => Origin::Supposed,
            (DebtId::Opening { item }, kind) => Origin::Opening { item, kind },
            (DebtId::Overdrawn { movement }, _) => Origin::Overdrawn { movement },
        }
    }

    pub fn invoice(&self) -> Option<InvoiceIndex> {
        match self.id {
            DebtId::Invoice { invoice, .. } => Some(invoice),
            DebtId::Overdrawn { .. } | DebtId::Opening { .. } => None,
        }
    }

    /// The day after which it counts as overdue under that reading, if there is one yet.
    pub(crate) fn due_as(&self, reading: AdvancesDue) -> Option<Day> {
        let waits = self.precondition || reading == AdvancesDue::WithFinal && self.kind == Some(InvoiceKind::Advance);
        if waits { self.final_due.map(|due| due.max(self.due)) } else { Some(self.due) }
    }

    pub fn is_overdue(&self, day: Day) -> bool {
        self.open.is_positive() && self.due_as(AdvancesDue::OwnDate).is_some_and(|due| due < day)
    }

    /// `month` is the only one that the write-off is for, if it names one.
    pub(crate) fn can_be_written_off(&self, month: Option<Month>, day: Day) -> bool {
        self.is_overdue(day) && month.is_none_or(|month| month == self.month)
    }

    /// What was unpaid at the end of the day.
    pub(crate) fn open_after(&self, day: Day) -> Money {
        self.steps.iter().rfind(|step| step.day <= day).map_or(self.original, |step| step.open)
    }

    /// The day on which the last of it was paid or ended.
    pub(crate) fn gone_on(&self) -> Option<Day> {
        self.open.is_zero().then(|| self.steps.last().map_or(Day::FIRST, |step| step.day))
    }

    /// Whether any of it is unpaid at the end of its due day.
    pub(crate) fn was_late(&self) -> bool {
        self.open_after(self.due).is_positive()
    }

    pub(crate) fn paid(&self) -> Money {
        self.amount - self.open - self.written_off
    }

    pub(crate) fn paid_on(&self, day: Day) -> Money {
        self.steps.iter().find(|step| step.day == day).map_or(Money::ZERO, |step| step.paid)
    }

    /// Takes `gone` off what is open, of which `paid` was paid.
    pub(crate) fn lower(&mut self, day: Day, gone: Money, paid: Money) {
        self.open -= gone;
        match self.steps.last_mut().filter(|step| step.day == day) {
            Some(step) => (step.paid, step.open) = (step.paid + paid, self.open),
            None => self.steps.push(Step { day, paid, open: self.open }),
        }
    }
}
