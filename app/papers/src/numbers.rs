use dohovir_domain::{InvoiceNumber, Standing};

/// An invoice's number with the supplier's prefix, as every paper and letter shows it.
pub fn printed(standing: &Standing<'_>, number: InvoiceNumber) -> String {
    standing.facts.catalog().numbering.printed(number)
}
