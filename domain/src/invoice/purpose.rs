//! Why an invoice is issued.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::Eic;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::{Energy, Money};

/// An invoice's place among its contract's invoices, from 0. It is known before the number is.
pub type InvoiceIndex = usize;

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
    /// The site left before the month began.
    SiteAdvanceTakenBack {
        site: Eic,
    },
    /// The fine is taken back, since sanctions are suspended for its day.
    VolumeFineSuspended,
    TerminationFineSuspended,
    /// The negative twin of that invoice. Neither of the two counts.
    Cancellation {
        invoice: InvoiceIndex,
        reason: String,
    },
}

/// What code outside billing asks of a purpose.
#[derive(Clone, Copy)]
enum Role {
    /// It bills a month, or a fine, whole.
    Bill,
    Adjustment,
    Claim {
        through: Day,
    },
    Waiver(InvoiceIndex),
    Cancellation(InvoiceIndex),
}

impl Purpose {
    fn role(&self) -> Role {
        match *self {
            Purpose::Advance
            | Purpose::AdvanceTakenBack
            | Purpose::Final
            | Purpose::VolumeFine
            | Purpose::VolumeFineSuspended
            | Purpose::TerminationFine
            | Purpose::TerminationFineSuspended => Role::Bill,
            Purpose::VolumeCorrection { .. } | Purpose::SiteAdvanceTakenBack { .. } | Purpose::Correction => {
                Role::Adjustment
            }
            Purpose::Claim { through, .. } => Role::Claim { through },
            Purpose::Waiver { invoice, .. } => Role::Waiver(invoice),
            Purpose::Cancellation { invoice, .. } => Role::Cancellation(invoice),
        }
    }

    /// Whether it bills only a change to the month's energy, which is small beside the month's cost.
    pub fn is_adjustment(&self) -> bool {
        matches!(self.role(), Role::Adjustment)
    }

    /// The last day that it claims late charges for, if it is a claim.
    pub fn claims_through(&self) -> Option<Day> {
        if let Role::Claim { through } = self.role() { Some(through) } else { None }
    }

    /// The invoice that it waives, if it is a waiver.
    pub(crate) fn waives(&self) -> Option<InvoiceIndex> {
        if let Role::Waiver(invoice) = self.role() { Some(invoice) } else { None }
    }

    /// The invoice that it cancels, if it is that one's twin.
    pub fn cancels(&self) -> Option<InvoiceIndex> {
        if let Role::Cancellation(invoice) = self.role() { Some(invoice) } else { None }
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
            Purpose::SiteAdvanceTakenBack { site } => say!(
                "Advance taken back {energy}, for the site {site}",
                "Сторнування попередньої оплати {energy:#} за об’єктом {site}"
            ),
            Purpose::VolumeFineSuspended | Purpose::TerminationFineSuspended => say!(
                "Fine taken back, since sanctions are suspended",
                "Сторнування штрафу у зв’язку з призупиненням нарахування санкцій"
            ),
            Purpose::Cancellation { .. } => say!("Invoice for {month} cancelled", "Анулювання рахунка за {month:#} р."),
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
            Purpose::SiteAdvanceTakenBack { site } => say!(
                "advance taken back for {site}, which has left",
                "сторнування попередньої оплати за об’єктом {site}, який вибув"
            ),
            Purpose::VolumeFineSuspended => say!(
                "volume fine taken back: sanctions are suspended",
                "штраф за відхилення від обсягу сторновано: санкції призупинено"
            ),
            Purpose::TerminationFineSuspended => say!(
                "early termination fine taken back: sanctions are suspended",
                "штраф за дострокове розірвання сторновано: санкції призупинено"
            ),
            Purpose::Cancellation { reason, .. } => say!("cancellation: {reason}", "анулювання: {reason}"),
        }
    }
}
