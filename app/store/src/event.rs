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
        /// Where it went if it was split among invoices, or is money out that a recorded refund explains.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        parts: Vec<(ContractId, Part)>,
    },
    /// The statement's row at that position was reversed on its contract, and is held again.
    PaymentReturned {
        row: u64,
        contract: ContractId,
        /// What is held, which is less than the row if only a part was reversed.
        payment: BankPayment,
        /// What was reversed, as it had been placed. None for the whole row as it came.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        part: Option<Part>,
    },
    /// `payment` is the position of its `PaymentImported` or `PaymentReturned`.
    PaymentAssigned {
        payment: u64,
        contract: ContractId,
        /// None for the whole row as it came.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        part: Option<Part>,
    },
    PaymentDismissed {
        payment: u64,
        reason: String,
    },
    /// A dismissed payment is held again.
    PaymentRestored {
        payment: u64,
        reason: Option<String>,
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
    /// Negative for money out.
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

impl BankPayment {
    /// The payer's code, the document's number and the purpose, with nothing in which banks' exports differ.
    /// They go into stored fingerprints, so this must never change.
    pub fn bare_words(&self) -> [String; 3] {
        let payer = BankPayment::bare(&self.payer_code).trim_start_matches('0').into();
        [payer, BankPayment::bare(BankPayment::as_number(&self.document)), BankPayment::bare(&self.purpose)]
    }

    /// Banks differ in spaces, case and punctuation, so only letters and digits count.
    pub fn bare(text: &str) -> String {
        text.to_lowercase().chars().filter(|sign| sign.is_alphanumeric()).collect()
    }

    /// Digits as a spreadsheet leaves them, with no zeros ahead and no `.0`.
    pub fn as_number(text: &str) -> &str {
        let whole = [".0", ",0", ".00", ",00"].into_iter().find_map(|end| text.strip_suffix(end)).unwrap_or(text);
        if whole.bytes().all(|digit| digit.is_ascii_digit()) { whole.trim_start_matches('0') } else { text }
    }

    /// All of it, as it came.
    pub fn whole(&self) -> Part {
        Part { amount: self.amount, account: self.account, month: self.month, movement: None }
    }
}

/// So much of a statement's row as went to one contract.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    /// Negative for money out.
    pub amount: Money,
    pub account: Account,
    pub month: Option<Month>,
    /// For money out: the contract's refund that it is, or the payment that it took back.
    pub movement: Option<usize>,
}
