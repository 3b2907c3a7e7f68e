use clap::Subcommand;
use dohovir_domain::{Account, Action, ContractId, Facts, InvoiceKind, InvoiceNumber, Money, Month};
use dohovir_projections::InvoiceView;

use super::what_if::Check;
use super::{choice, explain};
use crate::cli::global::words;
use crate::cli::reply::{Cell, Page, Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::office::Paging;

#[derive(Subcommand)]
pub enum InvoiceCommand {
    /// List invoices, in the order of issue
    #[command(after_help = example!("invoice list --contract K-17", "invoice list --month 2024-03 --kind final"))]
    List {
        #[arg(long, value_name = "ID")]
        contract: Option<ContractId>,
        /// The month that they bill
        #[arg(long, value_name = "YYYY-MM")]
        month: Option<Month>,
        /// advance, final, correction, fine or late-charges
        #[arg(long, value_parser = choice::<InvoiceKind>)]
        kind: Option<InvoiceKind>,
        #[command(flatten)]
        paging: Paging,
    },
    /// List a month's invoices for the books, with each consumer's code, kWh, net and VAT
    #[command(after_help = example!("invoice register 2024-03 --out march.xlsx"))]
    Register {
        #[arg(value_name = "YYYY-MM")]
        month: Month,
        /// Those that were issued in the month, instead of those that bill it
        #[arg(long)]
        by_issue: bool,
    },
    /// Show an invoice
    #[command(after_help = example!("invoice show 2024-000017"))]
    Show { number: InvoiceNumber },
    /// Give each line's clause, its formula with the numbers put in, and its inputs
    #[command(after_help = example!("invoice explain 2024-000017 --hours"))]
    Explain {
        number: InvoiceNumber,
        /// Add every hour's volume, plan, price and cost
        #[arg(long)]
        hours: bool,
    },
    /// Test somebody else's bill against an offer, prices and readings. It needs no store
    #[command(after_help = example!(
        "invoice check --offer volyn-loyalna-2 --readings march.csv --set purchase-average=4000 --billed energy=29720.00 --billed total=40688.80"
    ))]
    Check(Box<Check>),
    /// Record the day when the consumer received an invoice, which can move its due date
    #[command(after_help = example!("invoice delivered 2024-000017 --on 2024-04-08"))]
    Delivered { number: InvoiceNumber },
    /// Waive a fine or late charges, by a negative invoice
    #[command(after_help = example!("invoice waive 2024-000031 --reason \"A first delay in three years\""), allow_negative_numbers = true)]
    Waive {
        number: InvoiceNumber,
        /// [default: all that is left of it]
        amount: Option<Money>,
        #[arg(long, value_parser = words, value_name = "TEXT")]
        reason: String,
    },
}

impl InvoiceCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            InvoiceCommand::List { contract, month, kind, paging } => {
                let all = paging.of(session.inquiry()?.invoices(contract.as_ref(), *month, *kind)?);
                session.reply(&all, |page| list(page, &all))
            }
            InvoiceCommand::Check(check) => check.run(session),
            InvoiceCommand::Register { month, by_issue } => register(session, *month, *by_issue),
            InvoiceCommand::Show { number } => {
                let inquiry = session.inquiry()?;
                let (view, supplier) = (inquiry.invoice(*number)?, &inquiry.books.catalog().supplier);
                session.reply(&view, |page| {
                    show(page, &view);
                    let InvoiceView { unpaid, to_pay, account, .. } = view;
                    if to_pay.is_positive() {
                        let with_advance = match to_pay == unpaid {
                            true => String::new(),
                            false => format!(" With the unpaid advance, {to_pay} UAH is to pay."),
                        };
                        let iban = supplier.iban(account);
                        page.say(format!("{unpaid} UAH is unpaid.{with_advance} The {account} account is {iban}."));
                    }
                    page.next(format!("invoice explain {number}"));
                })
            }
            InvoiceCommand::Explain { number, hours } => {
                let explanation = session.inquiry()?.explain(*number, *hours)?;
                session.reply(&explanation, |page| explain::write(page, &explanation))
            }
            InvoiceCommand::Delivered { number } => session.command(|office, request| {
                office.act_on_invoice(request, *number, |invoice| Action::RecordDelivery { invoice })
            }),
            InvoiceCommand::Waive { number, amount, reason } => session.command(|office, request| {
                office.act_on_invoice(request, *number, |invoice| Action::Waive {
                    invoice,
                    amount: *amount,
                    reason: reason.clone(),
                })
            }),
        }
    }
}

fn list(page: &mut Page, invoices: &[InvoiceView]) {
    let rows = invoices.iter().map(|one| {
        let due = one.payable.last().map(|owed| owed.due);
        row![
            text(one.number),
            one.issued,
            text(&one.contract),
            &one.consumer,
            text(one.month),
            text(one.kind),
            one.net,
            one.vat,
            one.total,
            due,
            one.unpaid
        ]
    });
    let headers = ["Number", "Issued", "Contract", "Consumer", "Month", "Kind", "Net", "VAT", "Total", "Due", "Unpaid"];
    page.table(headers, rows).or_say("No invoices. `dohovir tick` issues those that are due.");
}

fn register(session: &Session<'_>, month: Month, by_issue: bool) -> Result<Reply, Failure> {
    let all = session.inquiry()?.register(month, by_issue)?;
    session.reply(&all, |page| {
        let rows = all.iter().map(|one| {
            let named = row![text(one.number), one.issued, text(one.month), text(one.kind), text(&one.contract)];
            let advances = Some(one.advances).filter(|sum| !sum.is_zero());
            [named, row![&one.consumer, text(&one.code), one.kwh, one.net, one.vat, one.total, advances]].concat()
        });
        let headers = "Number,Issued,Month,Kind,Contract,Consumer,Code,kWh,Net,VAT,Total,Advances in it".split(',');
        page.table(headers, rows).or_say(format!("{month} has no invoices."));
    })
}

pub fn heading(view: &InvoiceView) -> String {
    let InvoiceView { number, issued, purpose, month, contract, consumer, offer, offer_version, .. } = view;
    format!(
        "Invoice {number} of {issued}: {purpose}, {month}\n{contract}, {consumer}, under {offer} (version {offer_version})"
    )
}

pub fn show(page: &mut Page, view: &InvoiceView) {
    page.say(heading(view));
    let mut rows: Vec<Vec<Cell>> =
        view.lines.iter().map(|line| row![line.site.map(text), text(&line.item), line.kwh, line.amount]).collect();
    let mut sum = |what: String, amount: Money| rows.push(row![Cell::Empty, what, Cell::Empty, amount]);
    if view.account == Account::Energy {
        sum("Net".into(), view.net);
        sum(format!("VAT, {}", view.vat_rate), view.vat);
    }
    sum("Total".into(), view.total);
    if !view.advances.is_zero() {
        sum("Less advances".into(), -view.advances);
    }
    view.payable.iter().for_each(|owed| sum(format!("Due by {}", owed.due), owed.amount));
    page.table(["Site", "Item", "kWh", "UAH"], rows);
    let groups = view.usage.iter().flat_map(|usage| &usage.groups);
    page.lines(groups.filter_map(|used| {
        Some(format!("Group {}: {} kWh at {} UAH/kWh without VAT.", used.group, used.kwh, used.mean_price?))
    }));
    page.lines(view.delivered.map(|day| format!("Delivered on {day}.")));
}
