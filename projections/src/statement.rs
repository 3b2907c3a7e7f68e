use dohovir_domain::{
    Account, Contract, ContractId, Day, Days, Energy, InvoiceKind, InvoiceNumber, Money, Month, OpeningItem,
    OpeningKind, Source, Standing, Text, say,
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
    /// The old number of an opening item.
    pub document: Option<String>,
    #[serde(rename = "text")]
    pub what: Text,
    /// A final invoice counts for its total less the month's advances. A cancelled one and its twin count for nothing.
    pub billed: Money,
    /// Negative for money that went back.
    pub paid: Money,
    pub balance: Money,
    /// It bills an advance, for which there is no act.
    #[serde(skip)]
    pub is_advance: bool,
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
    let (advances, mut entries) = (standing.netted_advances(), opening_entries(standing, account));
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
        entries.push(Entry {
            invoice: Some(invoice.number),
            billed: total - netted,
            is_advance: invoice.kind == InvoiceKind::Advance,
            ..Entry::on(invoice.issued, what)
        });
    }
    for movement in standing.contract.movements.iter().filter(|movement| movement.day <= standing.day) {
        let paid = movement.received(account);
        entries.extend((!paid.is_zero()).then(|| Entry { paid, ..Entry::on(movement.day, movement.kind.words()) }));
    }
    // A write-off is no payment: it lowers what was billed.
    for write_off in standing.write_offs().into_iter().filter(|one| one.account == account) {
        let own =
            if let Some(Source::Movement(at)) = write_off.source { standing.contract.movements.get(at) } else { None };
        let what = own
            .map_or(say!("less written off, since less was owed", "зменшення списаного боргу"), |one| one.kind.words());
        entries.push(Entry { billed: -write_off.amount, ..Entry::on(write_off.day, what) });
    }
    entries.sort_by_key(|entry| entry.date);
    entries
}

fn opening_entries(standing: &Standing<'_>, account: Account) -> Vec<Entry> {
    let items = standing.contract.opening_items().filter(|(day, item)| *day <= standing.day && item.account == account);
    let entry = |(day, item): (Day, &OpeningItem)| {
        let is_advance = item.kind == OpeningKind::Advance;
        let (billed, paid) = if item.kind == OpeningKind::Credit {
            (Money::ZERO, item.unpaid())
        } else if is_advance {
            (item.amount, item.paid)
        } else {
            (item.unpaid(), Money::ZERO)
        };
        let document = Some(item.document.clone()).filter(|number| !number.is_empty());
        Entry { document, billed, paid, is_advance, ..Entry::on(day, item.words()) }
    };
    items.map(entry).collect()
}

impl Entry {
    fn on(date: Day, what: Text) -> Entry {
        Entry {
            date,
            invoice: None,
            document: None,
            what,
            billed: Money::ZERO,
            paid: Money::ZERO,
            balance: Money::ZERO,
            is_advance: false,
        }
    }
}
