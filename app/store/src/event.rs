//! Everything that the log holds.

use chrono::{DateTime, Utc};
use dohovir_domain::{
    Account, CatalogEvent, ContractId, Day, Eic, Happened, Money, Month, Name, SiteEvent, Upcast, Versioned,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Posting;

/// An event with its stream.
#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Catalog(CatalogEvent),
    Contract(ContractId, Happened),
    Site(Eic, SiteEvent),
    Office(OfficeEvent),
}

/// An event as the log holds it.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    pub position: u64,
    /// Its place in its stream, from 1.
    pub sequence: u64,
    pub day: Day,
    pub recorded: DateTime<Utc>,
    pub actor: String,
    pub event: Event,
}

/// What the supplier's office does, outside any one contract.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(tag = "type", content = "data")]
pub enum OfficeEvent {
    /// `passed_over` still wait for their first tick of the month, since they have acts of a later day.
    TickRan {
        passed_over: Vec<ContractId>,
    },
    /// A command had an idempotency key. `request` is the SHA-256 of its arguments and files.
    CommandAnswered {
        key: String,
        request: String,
        answer: StoredAnswer,
    },
    /// A row of a payments file. `held` says why it went to no contract.
    PaymentImported {
        fingerprint: String,
        payment: BankPayment,
        held: Option<[String; 2]>,
        /// The contract that a statement's row points to, even if it is held as the twin of an entered payment.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        taken_for: Option<ContractId>,
    },
    /// The statement's row at that position was reversed on its contract, and is held again.
    PaymentReturned {
        row: u64,
        contract: ContractId,
        payment: BankPayment,
    },
    /// `payment` is the position of its `PaymentImported` or `PaymentReturned`.
    PaymentAssigned {
        payment: u64,
        contract: ContractId,
    },
    PaymentDismissed {
        payment: u64,
        reason: String,
    },
    /// Letters go out for what was issued on that day or later.
    MailStarted {
        since: Day,
    },
    LetterPosted(Posting),
    /// Flags for reading files, by their names, were saved under one name.
    LayoutSaved {
        name: Name,
        flags: serde_json::Map<String, serde_json::Value>,
    },
    LayoutRemoved {
        name: Name,
    },
    /// The store holds made-up data, and `demo` may replace it.
    DemoStarted {},
}

impl Versioned for OfficeEvent {
    const UPCASTS: &'static [Upcast] = &[];

    fn type_name(&self) -> &'static str {
        self.into()
    }
}

/// Words are kept in English and in Ukrainian.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StoredAnswer {
    pub said: Vec<[String; 2]>,
    pub next: Option<String>,
    pub json: serde_json::Map<String, serde_json::Value>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct BankPayment {
    pub date: Day,
    pub amount: Money,
    pub account: Account,
    pub month: Option<Month>,
    pub document: String,
    /// The bank's own id, if its statements have one.
    pub operation: Option<String>,
    pub payer: String,
    pub payer_code: String,
    pub purpose: String,
}
