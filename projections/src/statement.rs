use dohovir_domain::{
    Account, Contract, ContractId, Day, Days, Energy, InvoiceNumber, Money, Month, Standing, Text, say,
};
use schemars::JsonSchema;
use serde::Serialize;

use crate::invoice::is_void;

/// All that was billed and paid in a period. A balance above zero is the consumer's debt.
///
#[doc = example_on_contract!()]
/// use dohovir_projections::Statement;
///
/// let amount = "10000".parse()?;
/// let pay = Action::RecordPayment { amount, account: Account::Energy, month: None, reference: None };
/// let contract = contract.decide("2025-02-21".parse()?, &pay, &facts)?.contract;
/// let standing = Standing::new(contract, &facts, "2025-02-26".parse()?)?;
/// let energy = Statement::of(&standing, "2025-02-21".parse()?).energy;
/// assert_eq!((energy.opening, energy.paid, energy.closing), ("27210".parse()?, amount, "17210".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[schemars(description = "All that was billed and paid in a period. A balance above zero is the consumer's debt.")]
#[non_exhaustive]
pub struct Statement {
    pub(crate) contract: ContractId,
    pub from: Day,
    pub until: Day,
    pub energy: AccountStatement,
    pub sanctions: AccountStatement,
    /// The months that had a final invoice or a correction in the period.
    pub volumes: Vec<MonthVolume>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct AccountStatement {
    pub opening: Money,
    pub entries: Vec<Entry>,
    pub billed: Money,
    pub paid: Money,
    pub closing: Money,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[schemars(rename = "StatementEntry")]
#[non_exhaustive]
pub struct Entry {
    pub date: Day,
    pub invoice: Option<InvoiceNumber>,
    #[serde(rename = "text")]
    pub what: Text,
    /// A final invoice counts for its total less the month's advances. A cancelled one and its twin count for nothing.
    pub billed: Money,
    /// Negative for money that went back.
    pub paid: Money,
    pub balance: Money,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct MonthVolume {
    pub month: Month,
    /// The month was invoiced before the period, and the figures are what the period changed.
    pub is_correction: bool,
    pub kwh: Energy,
    /// Without VAT.
    pub net: Money,
}

impl Statement {
    /// The period ends on the standing's day.
    pub fn of(standing: &Standing<'_>, from: Day) -> Statement {
        let (contract, period) = (&standing.contract, Days { from, until: standing.day });
        let [energy, sanctions] = Account::BOTH.map(|account| AccountStatement::of(entries(standing, account), from));
        let volumes = contract.months.keys().filter_map(|month| MonthVolume::of(contract, *month, period)).collect();
        Statement { contract: contract.id.clone(), from, until: standing.day, energy, sanctions, volumes }
    }
}

impl MonthVolume {
    fn of(contract: &Contract, month: Month, period: Days) -> Option<MonthVolume> {
        let mut billed = contract.invoices_of(month).rev().filter_map(|one| Some((one.issued, one.usage.as_ref()?)));
        let (_, last) = billed.find(|(issued, _)| period.contains(*issued))?;
        let before = billed.find(|(issued, _)| *issued < period.from).map(|(_, usage)| usage);
        let (kwh, net) = before.map(|usage| (usage.kwh, usage.net())).unwrap_or_default();
        Some(MonthVolume { month, is_correction: before.is_some(), kwh: last.kwh - kwh, net: last.net() - net })
    }

    pub fn title(&self) -> Text {
        let month = self.month;
        if self.is_correction {
            say!("{month}, correction", "{month:#}, коригування")
        } else {
            Text::of(month)
        }
    }
}

impl AccountStatement {
    fn of(entries: Vec<Entry>, from: Day) -> AccountStatement {
        let mut statement = AccountStatement::default();
        for entry in entries {
            statement.closing += entry.billed - entry.paid;
            if entry.date < from {
                statement.opening = statement.closing;
            } else {
                statement.billed += entry.billed;
                statement.paid += entry.paid;
                statement.entries.push(Entry { balance: statement.closing, ..entry });
            }
        }
        statement
    }
}

/// Within a day, invoices come before money.
fn entries(standing: &Standing<'_>, account: Account) -> Vec<Entry> {
    let mut invoices: Vec<_> = standing.invoices().filter(|(_, invoice)| invoice.kind.account() == account).collect();
    invoices.sort_by_key(|(_, invoice)| (invoice.issued, invoice.number));
    let (advances, mut entries) = (standing.netted_advances(), Vec::new());
    for (index, invoice) in invoices {
        let (purpose, month, total) = (invoice.purpose.words(), invoice.month, invoice.total());
        let is_void = is_void(standing, index, invoice);
        let netted = if is_void { total } else { advances.get(&index).copied().unwrap_or_default() };
        let what = match netted {
            _ if is_void => say!(
                "{purpose}, {month}: {total}, which does not count",
                "{purpose:#}, {month:#}: {total:#}, до розрахунків не включається"
            ),
            Money::ZERO => say!("{purpose}, {month}", "{purpose:#}, {month:#}"),
            _ => say!(
                "{purpose}, {month}: {total} less advances of {netted}",
                "{purpose:#}, {month:#}: {total:#} мінус аванси {netted:#}"
            ),
        };
        let (billed, paid) = (total - netted, Money::ZERO);
        entries.push(Entry {
            date: invoice.issued,
            invoice: Some(invoice.number),
            what,
            billed,
            paid,
            balance: Money::ZERO,
        });
    }
    for movement in standing.contract.movements.iter().filter(|movement| movement.day <= standing.day) {
        let (what, paid) = (movement.kind.words(), movement.received(account));
        if !paid.is_zero() {
            entries.push(Entry {
                date: movement.day,
                invoice: None,
                what,
                billed: Money::ZERO,
                paid,
                balance: Money::ZERO,
            });
        }
    }
    entries.sort_by_key(|entry| entry.date);
    entries
}
