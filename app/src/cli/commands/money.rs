use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Subcommand;
use dohovir_domain::{Account, Action, ContractId, Money, Month};
use dohovir_files::{FigureFlags, FileFlags};
use dohovir_projections::PaymentView;

use crate::cli::global::words;
use crate::cli::reply::{Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;

#[derive(Subcommand)]
pub enum PaymentCommand {
    /// Record a payment. --on is the day when it reached the bank
    #[command(after_help = example!("payment record K-17 59416.45 --month 2024-03 --on 2024-02-26"), allow_negative_numbers = true)]
    Record {
        id: ContractId,
        amount: Money,
        /// The account that it came to: energy or sanctions
        #[arg(long, visible_alias = "for", default_value = "energy", value_name = "ACCOUNT")]
        account: Account,
        /// The month that the payer named
        #[arg(long, value_name = "YYYY-MM")]
        month: Option<Month>,
        /// The number of the payment order
        #[arg(long, value_parser = words, value_name = "TEXT")]
        reference: Option<String>,
    },
    /// Take payments from bank statements or a plain table. Overlapping files add nothing twice
    #[command(after_help = example!("payment import statement.csv"))]
    Import {
        #[arg(required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        flags: FigureFlags,
    },
    /// List a contract's payments and refunds, with their numbers
    #[command(after_help = example!("payment list K-17"))]
    List { id: ContractId },
    /// Reverse a payment, refund, compensation or set-off that was entered by mistake
    #[command(after_help = example!("payment reverse K-17 3 --reason \"Entered twice\""))]
    Reverse {
        id: ContractId,
        /// Its number in `payment list`
        number: NonZeroUsize,
        #[arg(long, value_parser = words, value_name = "TEXT")]
        reason: String,
    },
    /// List the imported payments that could not be placed for certain
    #[command(after_help = example!("payment unmatched"))]
    Unmatched,
    /// Give an unmatched payment to its contract, as of the day when it reached the bank
    #[command(after_help = example!("payment assign 812 K-17 --month 2024-03"))]
    Assign {
        /// Its id in `payment unmatched`
        payment: u64,
        id: ContractId,
        /// The month that it is for [default: the one that its purpose names]
        #[arg(long, value_name = "YYYY-MM")]
        month: Option<Month>,
    },
    /// Take an unmatched payment off the list, since it belongs to no contract or is recorded already
    #[command(after_help = example!("payment dismiss 812 --reason \"Bank interest\""))]
    Dismiss {
        /// Its id in `payment unmatched`
        payment: u64,
        #[arg(long, value_parser = words, value_name = "TEXT")]
        reason: String,
    },
}

impl PaymentCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            PaymentCommand::Record { id, amount, account, month, reference } => session.act(
                id,
                Action::RecordPayment {
                    amount: *amount,
                    account: *account,
                    month: *month,
                    reference: reference.clone(),
                },
            ),
            PaymentCommand::Import { files, flags } => {
                let inputs = session.inputs(files)?;
                session.command(|office, request| {
                    office.import_payments(request, &inputs, &flags.options(), &session.progress())
                })
            }
            PaymentCommand::List { id } => {
                let all = PaymentView::all(&session.inquiry()?.standing(id)?);
                session.reply(&all, |page| {
                    let rows = all.iter().map(|one| {
                        row![
                            one.number,
                            one.date,
                            text(one.account),
                            one.amount,
                            text(&one.what),
                            one.reversed.then_some(true)
                        ]
                    });
                    page.table(["No.", "Date", "Account", "Amount", "What", "Reversed"], rows).or_say("No payments.");
                })
            }
            PaymentCommand::Reverse { id, number, reason } => {
                session.act(id, Action::Reverse { movement: number.get() - 1, reason: reason.clone() })
            }
            PaymentCommand::Unmatched => unmatched(session),
            PaymentCommand::Assign { payment, id, month } => {
                session.command(|office, request| office.assign_payment(request, *payment, id, *month))
            }
            PaymentCommand::Dismiss { payment, reason } => {
                session.command(|office, request| office.dismiss_payment(request, *payment, reason.clone()))
            }
        }
    }
}

fn unmatched(session: &Session<'_>) -> Result<Reply, Failure> {
    let all = session.inquiry()?.unmatched()?;
    session.reply(&all, |page| {
        let rows = all.iter().map(|one| {
            let paid = &one.payment;
            row![
                one.id,
                paid.date,
                paid.amount,
                text(paid.account),
                &paid.payer,
                &paid.payer_code,
                &paid.purpose,
                text(&one.reason)
            ]
        });
        page.table(["Id", "Date", "Amount", "Account", "Payer", "Code", "Purpose", "Why it is held"], rows)
            .or_say("Every payment is placed.");
        all.first().map(|first| page.next(format!("payment assign {} CONTRACT", first.id)));
    })
}

#[derive(Subcommand)]
pub enum RefundCommand {
    /// Record that the consumer asks for credit back. The deadline goes into `deadlines`
    #[command(after_help = example!("refund request K-17"), allow_negative_numbers = true)]
    Request {
        id: ContractId,
        /// [default: all free credit]
        amount: Option<Money>,
        /// The account: energy or sanctions
        #[arg(long, visible_alias = "for", default_value = "energy", value_name = "ACCOUNT")]
        account: Account,
    },
    /// Record credit that was paid back
    #[command(after_help = example!("refund record K-17 1200.00"), allow_negative_numbers = true)]
    Record {
        id: ContractId,
        amount: Money,
        /// The account: energy or sanctions
        #[arg(long, visible_alias = "for", default_value = "energy", value_name = "ACCOUNT")]
        account: Account,
    },
}

impl RefundCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match *self {
            RefundCommand::Request { ref id, amount, account } => {
                session.act(id, Action::RequestRefund { amount, account })
            }
            RefundCommand::Record { ref id, amount, account } => session.act(id, Action::Refund { amount, account }),
        }
    }
}

#[derive(Subcommand)]
pub enum CompensationCommand {
    /// Credit the consumer under the regulator's resolution 375
    #[command(after_help = example!("compensation record K-17 400 --reason \"A late answer to a complaint\""), allow_negative_numbers = true)]
    Record {
        id: ContractId,
        amount: Money,
        #[arg(long, value_parser = words, value_name = "TEXT")]
        reason: String,
    },
}

impl CompensationCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let CompensationCommand::Record { id, amount, reason } = self;
        session.act(id, Action::Compensate { amount: *amount, reason: reason.clone() })
    }
}
