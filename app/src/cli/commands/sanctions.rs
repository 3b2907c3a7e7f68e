use clap::Subcommand;
use dohovir_domain::{Action, ContractId, Money, Month};

use crate::cli::global::words;
use crate::cli::reply::Reply;
use crate::cli::session::Session;
use crate::failure::Failure;

#[derive(Subcommand)]
pub enum FineCommand {
    /// Decide to charge a month's over-consumption fine, where the offer leaves that to the supplier
    #[command(after_help = example!("fine impose K-17 --month 2024-03"))]
    Impose {
        id: ContractId,
        #[arg(long, value_name = "YYYY-MM")]
        month: Month,
    },
    /// Set energy credit off against a termination fine, where the offer allows that
    #[command(after_help = example!("fine set-off K-17"), allow_negative_numbers = true)]
    SetOff {
        id: ContractId,
        /// [default: as much as the credit and the fine allow]
        amount: Option<Money>,
    },
}

impl FineCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match *self {
            FineCommand::Impose { ref id, month } => session.act(id, Action::ImposeFine { month }),
            FineCommand::SetOff { ref id, amount } => session.act(id, Action::SetOff { amount }),
        }
    }
}

#[derive(Subcommand)]
pub enum DisconnectionCommand {
    /// Record that the sites were disconnected, on an open warning whose notice has run
    #[command(after_help = example!("disconnection execute K-17"))]
    Execute { id: ContractId },
    /// Record that the sites were reconnected, once the overdue energy debt is paid
    #[command(after_help = example!("disconnection reconnect K-17"))]
    Reconnect { id: ContractId },
    /// Withdraw the open warning. A later tick warns again if debt is still overdue
    #[command(after_help = example!("disconnection withdraw K-17 --reason \"The warning went to an old address\""))]
    Withdraw {
        id: ContractId,
        #[arg(long, value_parser = words, value_name = "TEXT")]
        reason: String,
    },
}

impl DisconnectionCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        match self {
            DisconnectionCommand::Execute { id } => session.act(id, Action::Disconnect),
            DisconnectionCommand::Reconnect { id } => session.act(id, Action::Reconnect),
            DisconnectionCommand::Withdraw { id, reason } => {
                session.act(id, Action::WithdrawWarning { reason: reason.clone() })
            }
        }
    }
}
