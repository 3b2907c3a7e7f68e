//! Queries that span a contract's money, or all contracts.

use chrono_tz::Europe::Kyiv;
use clap::Subcommand;
use dohovir_domain::{Account, ContractId, Day, Money};
use dohovir_projections::Balances;

use crate::cli::reply::{Cell, Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::office::{HistoryFilter, Paging};

pub fn balance(session: &Session<'_>, id: &ContractId) -> Result<Reply, Failure> {
    let balances = Balances::of(&session.inquiry()?.standing(id)?);
    session.reply(&balances, |page| {
        let accounts = [(Account::Energy, balances.energy), (Account::Sanctions, balances.sanctions)];
        let rows =
            accounts.map(|(account, balance)| row![text(account), balance.owed, balance.overdue, balance.credit]);
        page.table([format!("{id} on {}", balances.on).as_str(), "Owed", "Overdue", "Credit"], rows);
        if balances.energy.waiting.is_positive() {
            page.say(format!(
                "Of the credit, {} UAH waits for the invoices of the month that it was paid for.",
                balances.energy.waiting
            ));
        }
        let debts = balances.debts.iter().map(|debt| {
            row![
                debt.due,
                debt.invoice.map(text),
                debt.kind.map(text),
                text(debt.month),
                debt.amount,
                debt.open,
                debt.overdue.then_some(true)
            ]
        });
        page.table(["Due", "Invoice", "Kind", "Month", "Amount", "Unpaid", "Overdue"], debts);
    })
}

pub fn statement(
    session: &Session<'_>,
    id: &ContractId,
    from: Option<Day>,
    until: Option<Day>,
) -> Result<Reply, Failure> {
    let statement = session.inquiry()?.as_of(until).statement(id, from)?;
    session.reply(&statement, |page| {
        page.say(format!(
            "{id}, {} to {}. A balance above zero is the consumer's debt.",
            statement.from, statement.until
        ));
        let mut rows = Vec::new();
        for (account, part) in [(Account::Energy, &statement.energy), (Account::Sanctions, &statement.sanctions)] {
            let shown = |amount: Money| Some(amount).filter(|amount| !amount.is_zero());
            if account == Account::Energy || !part.entries.is_empty() || !part.opening.is_zero() {
                rows.push(row![
                    text(account),
                    statement.from,
                    Cell::Empty,
                    "opening balance",
                    Cell::Empty,
                    Cell::Empty,
                    part.opening
                ]);
                rows.extend(part.entries.iter().map(|one| {
                    row![
                        text(account),
                        one.date,
                        one.invoice.map(text),
                        text(&one.what),
                        shown(one.billed),
                        shown(one.paid),
                        one.balance
                    ]
                }));
                rows.push(row![
                    text(account),
                    statement.until,
                    Cell::Empty,
                    "totals and closing balance",
                    part.billed,
                    part.paid,
                    part.closing
                ]);
            }
        }
        page.table(["Account", "Date", "Invoice", "What", "Billed", "Paid", "Balance"], rows);
        page.table(
            ["Month", "kWh", "Without VAT"],
            statement.volumes.iter().map(|one| row![text(one.title()), one.kwh, one.net]),
        );
    })
}

pub fn deadlines(
    session: &Session<'_>,
    contract: Option<&ContractId>,
    days: u16,
    paging: Paging,
) -> Result<Reply, Failure> {
    let inquiry = session.inquiry()?;
    let (all, unmatched) = (paging.of(inquiry.deadlines(contract, days)?), inquiry.unmatched()?.len());
    session.reply(&all, |page| {
        let rows =
            all.iter().map(|one| row![one.date, text(&one.contract), text(one.who), one.amount, text(&one.what)]);
        page.table(["Date", "Contract", "Who", "UAH", "What"], rows)
            .or_say(format!("Nothing is late, or due within {days} days."));
        if unmatched > 0 {
            page.say(format!("{unmatched} payment(s) wait in `dohovir payment unmatched`."));
        }
    })
}

pub fn history(session: &Session<'_>, id: &ContractId, filter: &HistoryFilter) -> Result<Reply, Failure> {
    let entries = session.inquiry()?.history(id, filter)?;
    session.reply(&entries, |page| {
        let rows = entries.iter().map(|one| {
            row![
                one.told.day,
                text(one.recorded.with_timezone(&Kyiv).format("%F %T")),
                &one.actor,
                text(&one.told.text)
            ]
        });
        page.table(["Date", "Recorded (Kyiv)", "Actor", "What happened"], rows).or_say("No such events.");
    })
}

#[derive(Subcommand)]
pub enum ReportCommand {
    /// Open debt by the days that it is overdue
    #[command(after_help = example!("report aging --on 2024-06-30"))]
    Aging,
}

impl ReportCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let report = session.inquiry()?.aging()?;
        session.reply(&report, |page| {
            let named = report.contracts.iter().map(|one| (row![text(&one.contract), &one.name], one.aging));
            let rows = named.chain([(row!["Total", Cell::Empty], report.total)]);
            let rows = rows.map(|(names, aging)| names.into_iter().chain(aging.columns().map(Cell::from)).collect());
            page.table(["Contract", "Consumer", "Not due", "1–30 days", "31–60", "61–90", "Over 90", "Total"], rows);
        })
    }
}
