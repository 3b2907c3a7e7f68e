//! The list of events. Their stories fold and word them.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::charges::Charges;
use crate::ids::{ContractId, Eic, Name};
use crate::inputs::Pins;
use crate::invoice::{Invoice, InvoiceIndex};
use crate::ledger::{DebtId, OpeningItem};
use crate::parties::{Account, Application, Circumstances, Consumer, Site};
use crate::rating::Usage;
use crate::stories::disconnection::state::WarningEnd;
use crate::stories::end::state::{Ending, Party};
use crate::stories::sites::state::Holding;
use crate::stories::volumes::state::VolumeSource;
use crate::stories::withdrawal::state::NoticeKind;
use crate::time::{Day, Month};
use crate::units::{Energy, Money, Price};
use crate::versioned::{Upcast, Versioned};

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
    WarningDelivered {},
    /// It bears the day on which the correction took effect.
    VolumeCorrectionUndone {
        month: Month,
        site: Eic,
    },
    /// It bears the day of the item's first import.
    OpeningItemSet {
        item: Box<OpeningItem>,
    },
    DebtWrittenOff {
        amount: Money,
        account: Account,
        month: Option<Month>,
        reason: String,
    },
    CreditTransferredOut {
        amount: Money,
        to: ContractId,
        reason: String,
    },
    CreditTransferredIn {
        amount: Money,
        from: ContractId,
        reason: String,
    },
    ContractHeld {
        reason: String,
    },
    ContractReleased {},
    /// The month's next final invoice or correction passes review, if it has this total.
    InvoiceApproved {
        month: Month,
        total: Money,
    },

    /// In place of `Accepted`, for a contract with a date, a past or a term of its own.
    AcceptedWith {
        application: Box<Application>,
        version: u32,
        circumstances: Circumstances,
    },
    /// Its name or its code had been mistyped.
    ConsumerMended {
        consumer: Box<Consumer>,
        reason: String,
    },
    DateMended {
        signed: Day,
    },
    NoticeWithdrawn {
        notice: NoticeKind,
        reason: String,
    },
    /// The effect that a refusal to prolong had when it was given. It is recorded before anything that could move it.
    EndFixed {
        last_day: Day,
    },
    /// These prices are the month's own, whether or not they change. A `correction` is the reason of one that may
    /// reach invoiced months.
    PricesAgreed {
        prices: BTreeMap<Name, Price>,
        from: Day,
        correction: Option<String>,
    },
    /// `later` are the site's changes from later days, as they stand after this one.
    SiteChangedFrom {
        site: Box<Site>,
        from: Day,
        later: Vec<(Day, Site)>,
    },
    /// All the days of the site that other contracts had first. This contract does not supply it on them.
    SiteYielded {
        site: Eic,
        held: Vec<Holding>,
    },
    /// An end or a start has moved. Until this day, the month was known since that one to have no supply, or was not.
    SupplyReconsidered {
        month: Month,
        unsupplied_since: Option<Day>,
    },
}

impl Versioned for Happened {
    const UPCASTS: &'static [Upcast] = &[];

    fn type_name(&self) -> &'static str {
        self.into()
    }
}
