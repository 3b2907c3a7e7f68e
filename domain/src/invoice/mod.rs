//! An issued invoice. It never changes: a later one corrects it.

pub mod items;
mod kind;
mod purpose;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::kind::InvoiceKind;
pub(crate) use self::kind::Posting;
pub use self::purpose::{InvoiceIndex, Purpose};
use crate::charges::Charges;
use crate::ids::{Eic, InvoiceNumber, Name};
use crate::inputs::Pins;
use crate::ledger::DebtId;
use crate::rating::Usage;
use crate::time::{Day, Month};
use crate::units::{Energy, Money, Percent, Price};

/// The revision of the calculations. It rises whenever a release would work an invoice out differently.
pub const RULES_REVISION: u16 = 2;

/// An invoice as it was issued.
///
#[doc = example_on_contract!()]
/// let advance = contract.invoice_for("2025-03".parse()?, &Purpose::Advance).ok_or("not issued")?;
/// // Half of 10 MWh at 4,535.00, and VAT of 20%.
/// assert_eq!((advance.net, advance.vat), ("22675".parse()?, "4535".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[schemars(description = "An invoice as it was issued.")]
#[non_exhaustive]
pub struct Invoice {
    pub number: InvoiceNumber,
    pub issued: Day,
    pub month: Month,
    pub kind: InvoiceKind,
    pub purpose: Purpose,
    pub lines: Vec<Line>,
    pub net: Money,
    pub vat_rate: Percent,
    pub vat: Money,
    /// The debts that it adds, as they were due when it was issued.
    pub payable: Vec<Payable>,
    /// Its last due date. A final invoice has one even if it adds no debt.
    pub due: Day,
    /// The whole month's use, on a final invoice or a correction.
    pub usage: Option<Usage>,
    /// Each site's price, on a month's first advance.
    pub prices: Vec<(Eic, Price)>,
    /// The offer and its version.
    pub offer: (Name, u32),
    pub inputs: Pins,
    pub rules: u16,
    /// The sites whose readings, as it read them, held estimates.
    #[serde(default)]
    pub estimated: Vec<Eic>,
    /// On a claim of late charges, or its waiver: its part for each debt. Empty under the first revision.
    #[serde(default)]
    pub(crate) by_debt: Vec<DebtShare>,
}

/// Late charges that belong to one debt.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct DebtShare {
    pub(crate) debt: DebtId,
    pub(crate) month: Month,
    pub(crate) charges: Charges,
}

impl Invoice {
    pub fn total(&self) -> Money {
        self.net + self.vat
    }

    /// Whether both say the same in everything but their numbers and the revision of the rules.
    pub fn bills_as(self, other: &Invoice) -> bool {
        // The first revision did not say which debt each charge was for.
        let by_debt = if self.rules == other.rules { self.by_debt } else { other.by_debt.clone() };
        Invoice { number: other.number, rules: other.rules, by_debt, ..self } == *other
    }

    /// Whether it changes the sums of an invoice that was issued before it.
    pub fn corrects(&self, earlier: &Invoice) -> bool {
        earlier.month == self.month
            && match self.purpose {
                Purpose::Correction => earlier.usage.is_some(),
                Purpose::VolumeFine | Purpose::VolumeFineSuspended => earlier.purpose == Purpose::VolumeFine,
                Purpose::TerminationFine | Purpose::TerminationFineSuspended => {
                    earlier.purpose == Purpose::TerminationFine
                }
                Purpose::Advance
                | Purpose::VolumeCorrection { .. }
                | Purpose::AdvanceTakenBack
                | Purpose::Final
                | Purpose::SiteAdvanceTakenBack { .. }
                | Purpose::Cancellation { .. }
                | Purpose::Claim { .. }
                | Purpose::Waiver { .. } => false,
            }
    }

    /// A correction can find that no amount differs. It is then not issued.
    pub(crate) fn changes_nothing(&self) -> bool {
        self.purpose == Purpose::Correction && self.lines.is_empty() && self.vat.is_zero()
    }

    /// Whether the two are netted against each other on the sanctions account.
    pub(crate) fn is_same_sanction(&self, other: &Invoice) -> bool {
        self.kind == other.kind
            && match self.kind {
                // Each claim nets all earlier ones, whatever their months.
                InvoiceKind::LateCharges => true,
                InvoiceKind::Fine => self.month == other.month,
                InvoiceKind::Advance | InvoiceKind::Final | InvoiceKind::Correction => false,
            }
    }

    /// Sums of figures that are each in range may not be, and an event that held one could not be read back.
    pub(crate) fn is_in_range(&self) -> bool {
        let groups = self.usage.iter().flat_map(|usage| &usage.groups).map(|group| group.net);
        let amounts = self.lines.iter().map(|line| line.amount).chain(self.payable.iter().map(|part| part.amount));
        let mut amounts = amounts.chain(groups).chain([self.net, self.vat, self.total()]);
        amounts.all(|amount| Money::from_kopecks(amount.kopecks()).is_some())
            && self.usage.iter().all(|usage| usage.kwh.is_in_range() && usage.planned_kwh.is_in_range())
            && self.prices.iter().all(|(_, price)| price.is_in_range())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Line {
    /// None on a sanction.
    pub site: Option<Eic>,
    pub item: Name,
    /// Negative where a volume is lowered or taken back.
    #[serde(default, deserialize_with = "Energy::deserialize_change")]
    pub kwh: Option<Energy>,
    pub amount: Money,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Payable {
    pub due: Day,
    pub amount: Money,
}
