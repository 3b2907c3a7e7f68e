//! The day's run, and the invoices that it issues.

pub mod approve_invoices;
pub mod cancel_invoice;
pub mod check_bill;
pub(crate) mod chunk;
pub(crate) mod drafts;
pub mod explain_invoice;
pub mod hold_contract;
pub mod issued;
pub mod list_invoices;
pub mod preview_invoices;
pub mod record_delivery;
pub mod release_contract;
mod run;
pub mod show_invoice;
pub mod show_register;
pub mod their_bill;
pub mod tick;
pub mod waive_invoice;

use crate::operation::{Job, listed};

pub fn job() -> Job {
    Job {
        subjects: &[("invoice", "Invoices, and how they came about")],
        operations: vec![
            listed::<tick::Tick>(),
            listed::<preview_invoices::PreviewInvoices>(),
            listed::<list_invoices::ListInvoices>(),
            listed::<show_register::ShowRegister>(),
            listed::<show_invoice::ShowInvoice>(),
            listed::<explain_invoice::ExplainInvoice>(),
            listed::<check_bill::CheckBill>(),
            listed::<record_delivery::RecordDelivery>(),
            listed::<waive_invoice::WaiveInvoice>(),
            listed::<cancel_invoice::CancelInvoice>(),
            listed::<approve_invoices::ApproveInvoices>(),
            listed::<hold_contract::HoldContract>(),
            listed::<release_contract::ReleaseContract>(),
        ],
    }
}
