//! Invoices, acts, warnings and other papers, as files.

pub mod gather;
pub mod saving;
pub mod write_act;
pub mod write_annex;
pub mod write_claim;
pub mod write_draft;
pub mod write_invoice;
pub mod write_late_charges;
pub mod write_month;
pub mod write_reconciliation;
pub mod write_warning;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("document", "Invoices, acts, warnings and other papers, as PDF and XLSX")],
        operations: vec![
            listed::<write_invoice::WriteInvoice>(),
            listed::<write_draft::WriteDraft>(),
            listed::<write_act::WriteAct>(),
            listed::<write_annex::WriteAnnex>(),
            listed::<write_warning::WriteWarning>(),
            listed::<write_late_charges::WriteLateCharges>(),
            listed::<write_claim::WriteClaim>(),
            listed::<write_reconciliation::WriteReconciliation>(),
            listed::<write_month::WriteMonth>(),
        ],
    }
}
