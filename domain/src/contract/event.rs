use std::collections::BTreeMap;
use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{
    Account, Application, Charges, Consumer, Day, DebtId, Eic, Energy, Invoice, InvoiceIndex, Money, Month, Name, Pins,
    Price, Site, Text, Upcast, Usage, Versioned,
};

/// Something that happened to a contract, on a business day.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct ContractEvent {
    pub day: Day,
    pub happened: Happened,
}

/// A `from` is the first day on which the change holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr, JsonSchema)]
#[serde(tag = "type", content = "data")]
#[non_exhaustive]
pub enum Happened {
    Accepted {
        application: Box<Application>,
        version: u32,
    },
    Rejected {
        reason: String,
    },
    SupplyStarted {},
    Lapsed {},
    Prolonged {
        until: Day,
    },
    RenewalDeclined {
        by: Party,
    },
    TerminationNoticed {
        from: Day,
        by: Party,
        reason: Option<String>,
    },
    Ended {
        last_day: Day,
        why: Ending,
    },

    SwitchNoticed {
        offer: Name,
        version: u32,
        terms: BTreeMap<Name, Price>,
        from: Day,
    },
    OfferSwitched {
        offer: Name,
    },
    /// The supplier published a new version of the offer.
    TermsChanged {
        offer: Name,
        version: u32,
        from: Day,
    },
    /// Both sides agreed on new prices for the offer's blanks.
    TermsAgreed {
        terms: BTreeMap<Name, Price>,
        from: Day,
    },
    ConsumerChanged {
        consumer: Box<Consumer>,
    },
    DistributionContractChanged {
        until: Option<Day>,
    },
    SiteAdded {
        site: Box<Site>,
        from: Day,
    },
    SiteChanged {
        site: Box<Site>,
    },
    SiteRemoved {
        site: Eic,
        from: Day,
    },
    SiteRestored {
        site: Eic,
    },

    VolumeDeclared {
        month: Month,
        site: Eic,
        kwh: Energy,
        source: VolumeSource,
    },
    VolumeCorrectionRequested {
        month: Month,
        site: Eic,
        kwh: Energy,
        cut_off: Day,
    },
    VolumeCorrectionWithdrawn {
        month: Month,
        site: Eic,
    },
    VolumeCorrectionLapsed {
        month: Month,
        site: Eic,
    },
    VolumeCorrected {
        month: Month,
        site: Eic,
        kwh: Energy,
    },

    InvoiceIssued(Box<Invoice>),
    InvoiceDelivered {
        invoice: InvoiceIndex,
        due: Day,
    },
    /// An input of an invoiced month changed, and no amount did.
    MonthRechecked {
        month: Month,
        usage: Usage,
        inputs: Pins,
    },
    MeteredWhileDisconnected {
        month: Month,
        kwh: Energy,
    },
    FineImposed {
        month: Month,
    },
    /// `on_demand` is the part of the claim that later ticks leave as it is.
    ChargesDemanded {
        on_demand: Charges,
    },

    PaymentReceived {
        amount: Money,
        account: Account,
        month: Option<Month>,
        reference: Option<String>,
    },
    CompensationGranted {
        amount: Money,
        reason: String,
    },
    RefundRequested {
        amount: Money,
        account: Account,
        due: Day,
    },
    Refunded {
        amount: Money,
        account: Account,
    },
    SetOff {
        amount: Money,
        fine: InvoiceIndex,
    },
    /// It bears the day of what it reverses. `movement` counts the contract's movements of money, from 0.
    Reversed {
        movement: usize,
        reason: String,
    },

    WarningIssued {
        disconnect_from: Day,
        debts: Vec<(DebtId, Money)>,
    },
    WarningClosed {
        why: WarningEnd,
    },
    Disconnected {},
    Reconnected {},
}

impl Versioned for Happened {
    const UPCASTS: &'static [Upcast] = &[];

    fn type_name(&self) -> &'static str {
        self.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Party {
    Consumer,
    Supplier,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ending {
    Expired,
    NotProlonged,
    DistributionContractEnded,
    Terminated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum VolumeSource {
    Figure,
    Plan,
    /// A plan that lacks some of the month's hours, which may be days without supply.
    PartPlan,
    /// Nothing was declared, so an earlier month's metered volume stands in.
    Deemed,
}

/// A site's declared volume in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Declared {
    pub(crate) site: Eic,
    pub kwh: Energy,
    pub(crate) source: VolumeSource,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum WarningEnd {
    DebtsGone,
    Disconnected,
    ContractEnded,
    Withdrawn { reason: String },
}

impl Happened {
    pub fn moves_money(&self) -> bool {
        use Happened::*;
        matches!(
            self,
            PaymentReceived { .. } | CompensationGranted { .. } | Refunded { .. } | SetOff { .. } | Reversed { .. }
        )
    }
}

impl fmt::Display for Party {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Party::Consumer => say!("consumer", "споживач"),
            Party::Supplier => say!("supplier", "постачальник"),
        }
        .fmt(f)
    }
}

impl Ending {
    /// Who has to see to the end, or to avert it.
    pub fn party_to_act(self) -> Party {
        match self {
            Ending::DistributionContractEnded => Party::Consumer,
            Ending::Expired | Ending::NotProlonged | Ending::Terminated => Party::Supplier,
        }
    }

    /// The reason, as it is told before the end has come.
    pub fn ahead(self) -> Text {
        match self {
            Ending::Expired => say!("its term runs out", "спливає строк дії"),
            Ending::DistributionContractEnded => {
                say!("the distribution contract ends", "закінчується договір про розподіл")
            }
            Ending::NotProlonged => Text::of(self),
            Ending::Terminated => say!("notice of termination was given", "надано повідомлення про розірвання"),
        }
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Expired => say!("its term ran out", "сплив строк дії"),
            Ending::NotProlonged => say!("prolongation was refused", "відмова від пролонгації"),
            Ending::DistributionContractEnded => {
                say!("the distribution contract ended", "закінчився договір про розподіл")
            }
            Ending::Terminated => say!("it was terminated", "договір розірвано"),
        }
        .fmt(f)
    }
}
