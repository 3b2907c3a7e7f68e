//! The list of actions. Their stories decide them.

use std::collections::BTreeMap;

use crate::ids::{ContractId, Eic, Name, TaxCode};
use crate::invoice::InvoiceIndex;
use crate::ledger::OpeningItem;
use crate::parties::{Account, Application, Circumstances, Consumer, Site};
use crate::stories::end::state::Party;
use crate::stories::withdrawal::state::NoticeKind;
use crate::time::{Day, Month};
use crate::units::{Energy, Money, Price};

/// What somebody asks of a contract. A `site` of `None` is the contract's only one.
///
#[doc = example_on_contract!()]
/// let day = "2025-02-21".parse()?;
/// let repeat = contract.clone().decide(day, &Action::Tick { first_of_month: false }, &facts)?;
/// assert!(repeat.events.is_empty());
///
/// let refused = contract.decide(day, &Action::Disconnect, &facts);
/// assert!(matches!(refused, Err(Stop::Refused { code: "no-warning", .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Action {
    Accept(Box<Application>),
    /// The same for a contract with a date, a past or a term of its own.
    AcceptWith(Box<Application>, Circumstances),
    Reject {
        reason: String,
    },
    Switch {
        offer: Name,
        terms: BTreeMap<Name, Price>,
    },
    /// New prices for the offer's blanks, from a month on.
    AgreeTerms {
        terms: BTreeMap<Name, Price>,
        from: Month,
    },
    /// The same, for months that have their final invoices too. The next tick corrects those.
    CorrectTerms {
        terms: BTreeMap<Name, Price>,
        from: Month,
        reason: String,
    },
    /// Binds the contract to the versions of its offers that have been published since.
    FollowNewVersions,
    DeclineRenewal {
        by: Party,
    },
    Terminate {
        from: Day,
        by: Party,
        reason: Option<String>,
    },
    /// Takes back every notice of that kind that has not taken effect.
    Withdraw {
        notice: NoticeKind,
        reason: String,
    },
    ChangeConsumer(Box<Consumer>),
    /// The name or the code was mistyped. Papers that bore it take the right one.
    MendConsumer {
        name: String,
        code: TaxCode,
        reason: String,
    },
    MendDate {
        signed: Day,
    },
    ChangeDistributionContract {
        until: Option<Day>,
    },
    AddSite {
        site: Box<Site>,
        from: Day,
    },
    ChangeSite(Box<Site>),
    /// A site's group, grid, tariff, address or points, from a day on.
    ChangeSiteFrom {
        site: Box<Site>,
        from: Day,
    },
    RemoveSite {
        site: Eic,
        from: Day,
    },
    RestoreSite {
        site: Option<Eic>,
    },

    DeclareVolume {
        month: Month,
        site: Option<Eic>,
        kwh: Energy,
    },
    CorrectVolume {
        month: Month,
        site: Option<Eic>,
        kwh: Energy,
    },
    /// A site's hourly plan has changed, and now sums to `kwh`.
    Plan {
        month: Month,
        site: Eic,
        kwh: Energy,
        whole_month: bool,
        first_changed: Option<Day>,
    },

    /// `first_of_month`: no tick of this month has been past the contract yet.
    Tick {
        first_of_month: bool,
    },
    RecordDelivery {
        invoice: InvoiceIndex,
    },
    /// The consumer has looked at an invoice. That is its delivery, unless it would put off a due date that has passed.
    RecordOpening {
        invoice: InvoiceIndex,
    },
    ImposeFine {
        month: Month,
    },
    ClaimLateCharges,
    /// All that is left of the invoice, unless an amount is given.
    Waive {
        invoice: InvoiceIndex,
        amount: Option<Money>,
        reason: String,
    },

    RecordPayment {
        amount: Money,
        account: Account,
        month: Option<Month>,
        reference: Option<String>,
    },
    Compensate {
        amount: Money,
        reason: String,
    },
    /// All free credit, unless an amount is given.
    RequestRefund {
        amount: Option<Money>,
        account: Account,
    },
    Refund {
        amount: Money,
        account: Account,
    },
    SetOff {
        amount: Option<Money>,
    },
    Reverse {
        movement: usize,
        reason: String,
    },

    WithdrawWarning {
        reason: String,
    },
    Disconnect,
    Reconnect,
    /// The open warning has reached the consumer.
    RecordWarningDelivery,
    /// Issues its negative twin, and makes its debts void from their first day.
    CancelInvoice {
        invoice: InvoiceIndex,
        reason: String,
    },
    /// What was open in the books that the contract moves from.
    BringIn(Box<OpeningItem>),
    /// All that is overdue on the account, or for the month, unless an amount is given.
    WriteOff {
        amount: Option<Money>,
        account: Account,
        month: Option<Month>,
        reason: String,
    },
    /// The giver's side of a move of energy credit between two contracts of one consumer.
    TransferOut {
        amount: Money,
        to: ContractId,
        reason: String,
    },
    /// The taker's side, once the giver's is recorded.
    TransferIn {
        amount: Money,
        from: ContractId,
        reason: String,
    },
    /// No tick issues an invoice until the release.
    Hold {
        reason: String,
    },
    Release,
    /// Lets the month's final invoice or correction pass review, at the total that it has now.
    Approve {
        month: Month,
    },
}
