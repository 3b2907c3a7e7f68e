//! An issued invoice. It never changes: a later one corrects it.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::{Eic, InvoiceNumber, Name};
use crate::inputs::Pins;
use crate::parties::Account;
use crate::rating::Usage;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::{Energy, Money, Percent, Price};

/// The revision of the calculations. It rises whenever a release would work an invoice out differently.
pub const RULES_REVISION: u16 = 2;

/// The items that the rules bill by themselves. The rest are named by offers.
pub mod items {
    use crate::ids::Name;
    use crate::text::Text;

    pub(crate) const ENERGY: Name = Name::fixed("energy");
    pub const ADVANCE: Name = Name::fixed("advance");
    pub const LATE_MARGIN: Name = Name::fixed("late-margin");
    pub(crate) const OVER_CONSUMPTION: Name = Name::fixed("over-consumption");
    pub(crate) const NO_CONSUMPTION: Name = Name::fixed("no-consumption");
    pub(crate) const EARLY_TERMINATION: Name = Name::fixed("early-termination");
    pub const PENALTY: Name = Name::fixed("penalty");
    pub const INTEREST: Name = Name::fixed("interest");
    pub const INFLATION: Name = Name::fixed("inflation");

    /// What an invoice's sums are called where they stand among its items.
    pub const SUMS: [&str; 3] = ["net", "vat", "total"];

    /// Whether the name has a meaning of its own on an invoice, so that no part of a price can bear it.
    pub(crate) fn is_reserved(item: &Name) -> bool {
        let own =
            [ADVANCE, LATE_MARGIN, OVER_CONSUMPTION, NO_CONSUMPTION, EARLY_TERMINATION, PENALTY, INTEREST, INFLATION];
        own.contains(item) || SUMS.iter().any(|sum| item.as_str().eq_ignore_ascii_case(sum))
    }

    /// An item as a consumer reads it.
    pub fn title(item: &Name) -> Text {
        let uk = match item.as_str() {
            "advance" => "Попередня оплата за електричну енергію",
            "energy" => "Електрична енергія",
            "deviation" => "Відхилення від погодинного плану",
            "margin" => "Послуги постачальника",
            "supplier-costs" => "Ринкові збори та внески",
            "transmission" => "Послуги з передачі",
            "distribution" => "Послуги з розподілу",
            "late-margin" => "Надбавка за несвоєчасну оплату",
            "excess" => "Обсяг понад план",
            "shortfall" => "Недобір до плану",
            "over-consumption" => "Штраф за перевищення заявленого обсягу",
            "no-consumption" => "Штраф за відсутність споживання",
            "early-termination" => "Штраф за дострокове розірвання договору",
            "penalty" => "Пеня",
            "interest" => "Проценти річні",
            "inflation" => "Інфляційні втрати",
            _ => &item.spaced(),
        };
        Text { en: item.to_string(), uk: uk.into() }
    }
}

/// An invoice's place among its contract's invoices, from 0. It is known before the number is.
pub type InvoiceIndex = usize;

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
}

impl Invoice {
    pub fn total(&self) -> Money {
        self.net + self.vat
    }

    /// Whether both say the same in everything but their numbers and the revision of the rules.
    pub fn bills_as(self, other: &Invoice) -> bool {
        Invoice { number: other.number, rules: other.rules, ..self } == *other
    }

    /// Whether it changes the sums of an invoice that was issued before it.
    pub fn corrects(&self, earlier: &Invoice) -> bool {
        earlier.month == self.month
            && match self.purpose {
                Purpose::Correction => earlier.usage.is_some(),
                Purpose::VolumeFine => earlier.purpose == Purpose::VolumeFine,
                Purpose::Advance
                | Purpose::VolumeCorrection { .. }
                | Purpose::AdvanceTakenBack
                | Purpose::Final
                | Purpose::TerminationFine
                | Purpose::Claim { .. }
                | Purpose::Waiver { .. } => false,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum InvoiceKind {
    Advance,
    Final,
    Correction,
    Fine,
    LateCharges,
}

/// How the ledger takes an invoice in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Posting {
    /// A debt for each payable part. The month's final invoice nets them.
    Instalments,
    /// Its total less the month's advances. After it, no money waits for the month.
    Closing,
    /// The month costs so much more, or less.
    Difference,
    /// A debt, or if it is negative, as good as a payment.
    Sanction,
}

impl InvoiceKind {
    pub fn account(self) -> Account {
        match self {
            InvoiceKind::Advance | InvoiceKind::Final | InvoiceKind::Correction => Account::Energy,
            InvoiceKind::Fine | InvoiceKind::LateCharges => Account::Sanctions,
        }
    }

    /// Whether an invoice of this kind takes in those of another kind for its month.
    pub fn nets(self, other: InvoiceKind) -> bool {
        (self.posting(), other.posting()) == (Posting::Closing, Posting::Instalments)
    }

    /// Whether its time to pay runs from its receipt, so that a recorded delivery can move it.
    pub fn is_due_from_receipt(self) -> bool {
        match self {
            InvoiceKind::Advance => false,
            InvoiceKind::Final | InvoiceKind::Correction | InvoiceKind::Fine | InvoiceKind::LateCharges => true,
        }
    }

    /// How a payment order for such an invoice begins.
    pub fn payment_words(self, month: Month) -> Text {
        match self {
            InvoiceKind::Advance => {
                say!("Prepayment for electricity for {month}", "Передоплата за електроенергію за {month:#} р.")
            }
            InvoiceKind::Final | InvoiceKind::Correction => {
                say!("Payment for electricity for {month}", "Оплата за електроенергію за {month:#} р.")
            }
            InvoiceKind::Fine => say!("Payment of a fine", "Сплата штрафу"),
            InvoiceKind::LateCharges => say!("Payment of late charges", "Сплата нарахувань за прострочення"),
        }
    }

    pub(crate) fn posting(self) -> Posting {
        match self {
            InvoiceKind::Advance => Posting::Instalments,
            InvoiceKind::Final => Posting::Closing,
            InvoiceKind::Correction => Posting::Difference,
            InvoiceKind::Fine | InvoiceKind::LateCharges => Posting::Sanction,
        }
    }
}

impl fmt::Display for InvoiceKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            InvoiceKind::Advance => say!("advance", "аванс"),
            InvoiceKind::Final => say!("final", "остаточний розрахунок"),
            InvoiceKind::Correction => say!("correction", "коригування"),
            InvoiceKind::Fine => say!("fine", "штраф"),
            InvoiceKind::LateCharges => say!("late-charges", "нарахування за прострочення"),
        }
        .fmt(f)
    }
}

/// Why an invoice was issued. With the contract and the facts of that moment, it gives the invoice again.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Purpose {
    Advance,
    /// `kwh` is the site's whole new volume.
    VolumeCorrection {
        site: Eic,
        kwh: Energy,
    },
    /// The month turned out to have no supply.
    AdvanceTakenBack,
    Final,
    Correction,
    VolumeFine,
    TerminationFine,
    /// Only an operator's claim works out the debts of offers that claim on demand.
    Claim {
        through: Day,
        by_operator: bool,
    },
    Waiver {
        invoice: InvoiceIndex,
        amount: Money,
        reason: String,
    },
}

impl Purpose {
    /// Whether it bills only a change to the month's energy, which is small beside the month's cost.
    pub fn is_adjustment(&self) -> bool {
        match self {
            Purpose::VolumeCorrection { .. } | Purpose::Correction => true,
            Purpose::Advance
            | Purpose::AdvanceTakenBack
            | Purpose::Final
            | Purpose::VolumeFine
            | Purpose::TerminationFine
            | Purpose::Claim { .. }
            | Purpose::Waiver { .. } => false,
        }
    }

    /// The last day that it claims late charges for, if it is a claim.
    pub fn claims_through(&self) -> Option<Day> {
        match self {
            Purpose::Claim { through, .. } => Some(*through),
            Purpose::Advance
            | Purpose::VolumeCorrection { .. }
            | Purpose::AdvanceTakenBack
            | Purpose::Final
            | Purpose::Correction
            | Purpose::VolumeFine
            | Purpose::TerminationFine
            | Purpose::Waiver { .. } => None,
        }
    }

    /// The invoice that it waives, if it is a waiver.
    pub(crate) fn waives(&self) -> Option<InvoiceIndex> {
        match self {
            Purpose::Waiver { invoice, .. } => Some(*invoice),
            Purpose::Advance
            | Purpose::VolumeCorrection { .. }
            | Purpose::AdvanceTakenBack
            | Purpose::Final
            | Purpose::Correction
            | Purpose::VolumeFine
            | Purpose::TerminationFine
            | Purpose::Claim { .. } => None,
        }
    }

    /// What a paper says that the invoice is for, in a line.
    pub fn subject(&self, month: Month) -> Text {
        let energy = say!("for electricity for {month}", "за електричну енергію за {month:#} р.");
        match self {
            Purpose::Advance => say!("Advance {energy}", "Попередня оплата {energy:#}"),
            Purpose::VolumeCorrection { .. } => say!(
                "Advance for the corrected volume of electricity for {month}",
                "Попередня оплата за скоригований обсяг електричної енергії на {month:#} р."
            ),
            Purpose::AdvanceTakenBack => {
                say!("Advance taken back {energy}", "Сторнування попередньої оплати {energy:#}")
            }
            Purpose::Final => say!("Final invoice {energy}", "Остаточний розрахунок {energy:#}"),
            Purpose::Correction => say!("Correction {energy}", "Коригування розрахунку {energy:#}"),
            Purpose::VolumeFine => say!("Volume fine for {month}", "Штраф за відхилення від обсягу за {month:#} р."),
            Purpose::TerminationFine => {
                say!("Fine for ending the contract early", "Штраф за дострокове розірвання договору")
            }
            Purpose::Claim { through, .. } => {
                say!("Late charges through {through}", "Нарахування за прострочення оплати по {through:#} включно")
            }
            Purpose::Waiver { .. } => say!("Sanction waived", "Списання санкції"),
        }
    }

    /// Why it was issued, in a few words.
    pub fn words(&self) -> Text {
        match self {
            Purpose::Advance => say!("advance", "попередня оплата"),
            Purpose::VolumeCorrection { .. } => {
                say!("advance for a corrected volume", "попередня оплата за скоригований обсяг")
            }
            Purpose::AdvanceTakenBack => say!("advance taken back", "сторнування попередньої оплати"),
            Purpose::Final => say!("final invoice", "остаточний розрахунок"),
            Purpose::Correction => say!("correction", "коригування розрахунку"),
            Purpose::VolumeFine => say!("volume fine", "штраф за відхилення від обсягу"),
            Purpose::TerminationFine => say!("early termination fine", "штраф за дострокове розірвання"),
            Purpose::Claim { through, .. } => {
                say!("late charges through {through}", "нарахування за прострочення по {through:#}")
            }
            Purpose::Waiver { reason, .. } => say!("sanction waived: {reason}", "санкцію списано: {reason}"),
        }
    }
}
