//! The commands, a file for each subject.

/// The end of a command's help. A test parses each example.
macro_rules! example {
    ($($line:literal),+) => { concat!("Example:", $("\n  dohovir ", $line),+) };
}

mod audit;
mod calendar;
mod contract;
mod demo;
mod document;
mod explain;
mod invoice;
mod late_charges;
mod mail;
mod money;
mod offer;
mod reports;
mod sanctions;
mod series;
mod serve;
mod site;
mod supplier;
mod user;
mod volume;
mod what_if;

use std::fmt::Display;
use std::path::PathBuf;

use clap::{CommandFactory, Subcommand};
use dohovir_domain::{ContractId, Day, Name, Price};

use super::reply::Reply;
use super::session::Session;
use crate::failure::Failure;
use crate::office::{HistoryFilter, Paging};

#[derive(Subcommand)]
pub enum Command {
    /// Build and narrate a made-up supplier's year, in ./dohovir-demo unless --data names another new store
    #[command(after_help = example!("demo"))]
    Demo,
    /// Make a supplier's store
    #[command(after_help = example!("init supplier.toml"))]
    Init {
        /// The supplier's name, code and two IBANs, as TOML
        file: PathBuf,
    },
    /// The supplier's own details
    #[command(subcommand)]
    Supplier(supplier::SupplierCommand),
    /// What the supplier decides for all its contracts
    #[command(subcommand)]
    Settings(supplier::SettingsCommand),
    /// Commercial offers
    #[command(subcommand)]
    Offer(offer::OfferCommand),
    /// Prices, tariffs and statutory rates
    #[command(subcommand)]
    Series(series::SeriesCommand),
    /// Working days
    #[command(subcommand)]
    Calendar(calendar::CalendarCommand),
    /// Contracts, from application to end
    #[command(subcommand)]
    Contract(contract::ContractCommand),
    /// A contract's sites
    #[command(subcommand)]
    Site(site::SiteCommand),
    /// Declared monthly volumes
    #[command(subcommand)]
    Volume(volume::VolumeCommand),
    /// Hourly plans
    #[command(subcommand)]
    Plan(volume::PlanCommand),
    /// Meter readings
    #[command(subcommand)]
    Meter(volume::MeterCommand),
    /// Do what is due on the day: invoices, fines, claims and warnings. It can be repeated
    #[command(after_help = example!("tick", "tick --from 2024-03-01 --on 2024-03-31", "tick --dry-run --on 2027-02-01"))]
    Tick {
        /// Tick each day from this one on, in order
        #[arg(long, value_name = "DATE")]
        from: Option<Day>,
    },
    /// Invoices, and how they came about
    #[command(subcommand)]
    Invoice(invoice::InvoiceCommand),
    /// Invoices, acts, warnings and other papers, as PDF and XLSX
    #[command(subcommand)]
    Document(document::DocumentCommand),
    /// E-mail to consumers: invoices, warnings, reminders and changed terms
    #[command(subcommand)]
    Mail(mail::MailCommand),
    /// Money received
    #[command(subcommand)]
    Payment(money::PaymentCommand),
    /// Credit paid back
    #[command(subcommand)]
    Refund(money::RefundCommand),
    /// Compensation for poor commercial service
    #[command(subcommand)]
    Compensation(money::CompensationCommand),
    /// Fines that need an operator
    #[command(subcommand)]
    Fine(sanctions::FineCommand),
    /// Penalty, 3% a year and inflation
    #[command(subcommand)]
    LateCharges(late_charges::LateChargesCommand),
    /// Warnings, disconnection and reconnection
    #[command(subcommand)]
    Disconnection(sanctions::DisconnectionCommand),
    /// What a contract owes, and its credit
    #[command(after_help = example!("balance K-17", "balance K-17 --on 2024-05-12 --known-at 2024-05-12"))]
    Balance { id: ContractId },
    /// All that a contract was billed and paid in a period
    #[command(after_help = example!("statement K-17 --from 2024-01-01 --until 2024-03-31"))]
    Statement {
        id: ContractId,
        /// The first day [default: the contract's first]
        #[arg(long, value_name = "DATE")]
        from: Option<Day>,
        /// The last day [default: the business day]
        #[arg(long, value_name = "DATE")]
        until: Option<Day>,
    },
    /// The morning list: what is late or coming, and who must act
    #[command(after_help = example!("deadlines", "deadlines --contract K-17 --days 60"))]
    Deadlines {
        /// Only this contract's
        #[arg(long, value_name = "ID")]
        contract: Option<ContractId>,
        /// How far to look ahead
        #[arg(long, default_value_t = 31, value_name = "N")]
        days: u16,
        #[command(flatten)]
        paging: Paging,
    },
    /// Reports across all contracts
    #[command(subcommand)]
    Report(reports::ReportCommand),
    /// A contract's story in plain words
    #[command(after_help = example!("history K-17", "history K-17 --kind payment,warning --from 2024-05-01"))]
    History {
        id: ContractId,
        #[command(flatten)]
        filter: HistoryFilter,
    },
    /// Who may use the console, the cabinet and the API
    #[command(subcommand)]
    User(user::UserCommand),
    /// Tokens for the API
    #[command(subcommand)]
    Token(user::TokenCommand),
    /// Prove the store, or take its events out
    #[command(subcommand)]
    Audit(audit::AuditCommand),
    /// Write all events to one compressed file
    #[command(after_help = example!("backup books-2024-05-31.jsonl.zst"))]
    Backup { file: PathBuf },
    /// Build a store from a backup, in an empty place
    #[command(after_help = example!("restore books-2024-05-31.jsonl.zst --data restored"))]
    Restore { file: PathBuf },
    /// Run the daily tick unattended, and keep the store open for other commands
    #[command(after_help = example!("serve", "serve --tick-at 07:30 --log json", "serve --listen 127.0.0.1:8080"))]
    Serve(serve::Serve),
    /// Print a shell's completions
    #[command(after_help = example!("completions bash > ~/.local/share/bash-completion/completions/dohovir"))]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            Command::Demo => demo::run(session),
            Command::Init { file } => supplier::init(session, file),
            Command::Supplier(command) => command.run(session),
            Command::Settings(command) => command.run(session),
            Command::Offer(command) => command.run(session),
            Command::Series(command) => command.run(session),
            Command::Calendar(command) => command.run(session),
            Command::Contract(command) => command.run(session),
            Command::Site(command) => command.run(session),
            Command::Volume(command) => command.run(session),
            Command::Plan(command) => command.run(session),
            Command::Meter(command) => command.run(session),
            Command::Tick { from } => {
                session.command(|office, request| office.tick(request, *from, &session.progress()))
            }
            Command::Invoice(command) => command.run(session),
            Command::Document(command) => command.run(session),
            Command::Mail(command) => command.run(session),
            Command::Payment(command) => command.run(session),
            Command::Refund(command) => command.run(session),
            Command::Compensation(command) => command.run(session),
            Command::Fine(command) => command.run(session),
            Command::LateCharges(command) => command.run(session),
            Command::Disconnection(command) => command.run(session),
            Command::Balance { id } => reports::balance(session, id),
            Command::Statement { id, from, until } => reports::statement(session, id, *from, *until),
            Command::Deadlines { contract, days, paging } => {
                reports::deadlines(session, contract.as_ref(), *days, *paging)
            }
            Command::Report(command) => command.run(session),
            Command::History { id, filter } => reports::history(session, id, filter),
            Command::User(command) => command.run(session),
            Command::Token(command) => command.run(session),
            Command::Audit(command) => command.run(session),
            Command::Backup { file } => audit::backup(session, file),
            Command::Restore { file } => audit::replay(session, file),
            Command::Serve(serve) => serve.run(session),
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut super::Cli::command(), "dohovir", &mut script);
                super::terminal::print(session.terminal, &script).map(|()| Reply::Written)
            }
        }
    }
}

/// `NAME=VALUE`
fn pair<T, E: Display>(text: &str, example: &str, value: fn(&str) -> Result<T, E>) -> Result<(Name, T), String> {
    let (name, rest) = text.split_once('=').ok_or_else(|| format!("write it as NAME=VALUE, such as \"{example}\""))?;
    Ok((name.parse().map_err(|invalid| format!("{invalid}"))?, value(rest).map_err(|invalid| format!("{invalid}"))?))
}

fn term(text: &str) -> Result<(Name, Price), String> {
    pair(text, "margin=120 UAH/MWh", str::parse)
}

/// One of an enum's values, by the name that it has in JSON.
fn choice<T: serde::de::DeserializeOwned>(text: &str) -> Result<T, String> {
    serde_json::from_value(text.into()).map_err(|error| error.to_string().replace("unknown variant", "there is no"))
}
