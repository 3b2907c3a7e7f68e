use dohovir_domain::{Account, Balance, ContractId, Day, Debt, InvoiceKind, InvoiceNumber, Money, Month, Standing};
use schemars::JsonSchema;
use serde::Serialize;

/// Both accounts of a contract on a day, with the open debts.
///
#[doc = example_on_contract!()]
/// use dohovir_projections::Balances;
///
/// let amount = "10000".parse()?;
/// let pay = Action::RecordPayment { amount, account: Account::Energy, month: None, reference: None };
/// let contract = contract.decide("2025-02-21".parse()?, &pay, &facts)?.contract;
/// let standing = Standing::new(contract, &facts, "2025-02-26".parse()?)?;
/// let balances = Balances::of(&standing);
/// assert_eq!(balances.energy.owed, "17210".parse()?);
/// assert!(balances.debts[0].overdue);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[schemars(description = "Both accounts of a contract on a day, with the open debts.")]
#[non_exhaustive]
pub struct Balances {
    pub(crate) contract: ContractId,
    pub on: Day,
    pub energy: Balance,
    pub sanctions: Balance,
    /// Earliest due first.
    pub debts: Vec<OpenDebt>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct OpenDebt {
    pub account: Account,
    /// None for an opening item, and for money that went out against credit which a reversal took away.
    pub invoice: Option<InvoiceNumber>,
    /// The old number of a debt that was invoiced elsewhere.
    pub document: Option<String>,
    pub kind: Option<InvoiceKind>,
    pub month: Month,
    pub due: Day,
    pub amount: Money,
    #[serde(rename = "unpaid")]
    pub open: Money,
    pub overdue: bool,
}

impl Balances {
    pub fn of(standing: &Standing<'_>) -> Balances {
        let [energy, sanctions] = Account::BOTH.map(|account| standing.book(account).balance(standing.day));
        Balances {
            contract: standing.contract.id.clone(),
            on: standing.day,
            energy,
            sanctions,
            debts: OpenDebt::all(standing),
        }
    }
}

/// On both accounts, earliest due first.
pub(crate) fn open_debts<'a>(standing: &'a Standing<'_>) -> Vec<(Account, &'a Debt)> {
    let on = |account: Account| standing.book(account).open_debts().map(move |debt| (account, debt));
    let mut debts: Vec<_> = Account::BOTH.into_iter().flat_map(on).collect();
    debts.sort_by_key(|(_, debt)| debt.due);
    debts
}

impl OpenDebt {
    pub(crate) fn all(standing: &Standing<'_>) -> Vec<OpenDebt> {
        let view = |(account, debt): (Account, &Debt)| OpenDebt {
            account,
            invoice: debt.invoice().and_then(|at| standing.contract.invoice_at(at)).map(|invoice| invoice.number),
            document: standing.contract.old_number(debt).map(String::from),
            kind: debt.kind,
            month: debt.month,
            due: debt.due,
            amount: debt.amount,
            open: debt.open,
            overdue: debt.is_overdue(standing.day),
        };
        open_debts(standing).into_iter().map(view).collect()
    }
}
