use std::path::{Path, PathBuf};

use clap::{Args, Subcommand};
use dohovir_domain::{ContractId, Day, InvoiceNumber, Month};
use dohovir_papers::Document;
use serde_json::json;

use crate::cli::reply::Reply;
use crate::cli::session::Session;
use crate::failure::Failure;
use crate::office::papers;

#[derive(Args)]
pub struct Target {
    /// The file to write, or a folder for it [default: its own name, in the current folder]
    #[arg(value_name = "PATH")]
    path: Option<PathBuf>,
}

#[derive(Subcommand)]
pub enum DocumentCommand {
    /// Write an invoice of any kind as PDF, with its payment QR
    #[command(visible_alias = "correction", after_help = example!("document invoice 2024-000017", "document invoice 2024-000017 march.pdf"))]
    Invoice {
        number: InvoiceNumber,
        #[command(flatten)]
        target: Target,
    },
    /// Write the act of sale of a final invoice or a correction as PDF
    #[command(after_help = example!("document act 2024-000017"))]
    Act {
        number: InvoiceNumber,
        #[command(flatten)]
        target: Target,
    },
    /// Write the hours behind a final invoice or a correction as XLSX, with live formulas
    #[command(after_help = example!("document annex 2024-000017"))]
    Annex {
        number: InvoiceNumber,
        #[command(flatten)]
        target: Target,
    },
    /// Write a warning of disconnection as PDF
    #[command(after_help = example!("document warning K-17", "document warning K-17 --issued 2024-05-13"))]
    Warning {
        id: ContractId,
        /// The day of the warning [default: the latest]
        #[arg(long, value_name = "DATE")]
        issued: Option<Day>,
        #[command(flatten)]
        target: Target,
    },
    /// Write the calculation of all late charges through the day as PDF
    #[command(after_help = example!("document late-charges K-17 --on 2024-09-30"))]
    LateCharges {
        id: ContractId,
        #[command(flatten)]
        target: Target,
    },
    /// Write the calculation behind an invoice for late charges as PDF
    #[command(after_help = example!("document claim 2024-000031"))]
    Claim {
        number: InvoiceNumber,
        #[command(flatten)]
        target: Target,
    },
    /// Write the reconciliation of a period as PDF
    #[command(after_help = example!("document reconciliation K-17 --from 2024-01-01 --until 2024-06-30"))]
    Reconciliation {
        id: ContractId,
        /// The first day [default: the contract's first]
        #[arg(long, value_name = "DATE")]
        from: Option<Day>,
        /// The last day [default: the business day]
        #[arg(long, value_name = "DATE")]
        until: Option<Day>,
        #[command(flatten)]
        target: Target,
    },
    /// Write a month's invoices, acts, annexes, calculations and warnings into a folder
    #[command(after_help = example!("document month 2024-03 march"))]
    Month {
        #[arg(value_name = "YYYY-MM")]
        month: Month,
        folder: PathBuf,
    },
}

impl DocumentCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let inquiry = session.inquiry()?;
        let mut files = Vec::new();
        let mut save = |path: PathBuf, document: Document| {
            files.push(path.display().to_string());
            if session.global.dry_run { Ok(()) } else { session.terminal.write_document(&path, &document.bytes) }
        };
        let mut save_to = |target: &Target, document: Document| save(target.path_of(&document), document);
        match self {
            Self::Invoice { number, target } => save_to(target, papers::invoice(&inquiry, *number)?),
            Self::Act { number, target } => save_to(target, papers::act(&inquiry, *number)?),
            Self::Annex { number, target } => save_to(target, papers::annex(&inquiry, *number)?),
            Self::Claim { number, target } => save_to(target, papers::claim(&inquiry, *number)?),
            Self::Warning { id, issued, target } => save_to(target, papers::warning(&inquiry, id, *issued)?),
            Self::LateCharges { id, target } => save_to(target, papers::late_charges(&inquiry, id)?),
            Self::Reconciliation { id, from, until, target } => {
                save_to(target, papers::reconciliation(&inquiry.as_of(*until), id, *from)?)
            }
            Self::Month { month, folder } => {
                let mut take = |document: Document| save(folder.join(&document.file_name), document);
                papers::month(&inquiry, *month, &session.progress(), &mut take)
            }
        }?;
        let wrote = if session.global.dry_run { "Would write" } else { "Wrote" };
        session.reply(&json!({ "files": files }), |page| {
            match self {
                Self::Month { month, .. } if files.is_empty() => page.say(format!("{month} has no documents.")),
                Self::Month { folder, .. } => {
                    page.say(format!("{wrote} {} document(s) into {}.", files.len(), folder.display()))
                }
                _ => page.lines(files.iter().map(|file| format!("{wrote} {file}."))),
            };
        })
    }
}

impl Target {
    /// A path is the file's own if it ends as the document's name does, and a folder otherwise.
    fn path_of(&self, document: &Document) -> PathBuf {
        let (name, path) = (Path::new(&document.file_name), self.path.clone().unwrap_or_default());
        let is_file =
            path.extension().zip(name.extension()).is_some_and(|(given, own)| given.eq_ignore_ascii_case(own));
        if is_file { path } else { path.join(name) }
    }
}
