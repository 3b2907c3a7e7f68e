//! Finds whose a bank payment is, and for which month. It never guesses.

use std::collections::BTreeSet;

use dohovir_domain::{Account, InvoiceNumber, Month, TaxCode, Text, say};

use crate::failure::Failure;
use crate::import::purpose;
use crate::store::{BankPayment, Books, Ordinal};

/// Sets the payment's month, and gives its contract or the reason why that is not certain.
pub(super) fn place(books: &Books, payment: &mut BankPayment) -> Result<Result<Ordinal, Text>, Failure> {
    let (views, mut named, mut invoiced) = (books.views(), BTreeSet::new(), Vec::new());
    for token in purpose::tokens(&payment.purpose) {
        // `2024-03` is a month, not the year's third invoice.
        let number = token.parse::<InvoiceNumber>().ok().filter(|number| number.to_string() == token);
        let invoice = number.map(|number| views.invoices.get(&number)).transpose()?.flatten();
        invoiced.extend(invoice);
        named.extend(invoice.map(|row| row.contract));
        named.extend(token.parse().ok().map(|id| books.find(&id)).transpose()?.flatten());
    }
    let payers =
        tax_code(&payment.payer_code).map(|code| views.consumers.get(&code)).transpose()?.flatten().unwrap_or_default();
    let own: Vec<Ordinal> = named.iter().copied().filter(|contract| payers.contains(contract)).collect();
    let list = |contracts: &[Ordinal]| -> Result<Text, Failure> {
        let ids = contracts.iter().take(5).map(|contract| views.contracts.look(contract, |row| row.id.clone()));
        Ok(Text::list(ids.collect::<Result<Vec<_>, _>>()?.into_iter().flatten()))
    };

    let placed = match (own.as_slice(), named.is_empty(), payers.as_slice()) {
        ([contract], ..) | ([], true, [contract]) => Ok(*contract),
        ([_, ..], ..) => Err(say!(
            "the purpose names several contracts: {all}",
            "у призначенні кілька договорів: {all}",
            all = list(&own)?
        )),
        ([], false, _) => Err(say!(
            "the purpose names {all}, but the payer's code is not that consumer's",
            "у призначенні вказано {all}, але код платника не збігається з кодом споживача",
            all = list(&named.into_iter().collect::<Vec<_>>())?
        )),
        ([], true, []) => Err(say!(
            "the purpose names no contract or invoice, and the payer has no contract",
            "у призначенні немає номера договору чи рахунка, а платник не має договорів"
        )),
        ([], true, _) => Err(say!(
            "the purpose names no contract or invoice, and the payer has several: {all}",
            "у призначенні немає номера договору чи рахунка, а платник має кілька договорів: {all}",
            all = list(&payers)?
        )),
    };

    let of_contract = invoiced.iter().filter(|row| placed.as_ref().is_ok_and(|contract| *contract == row.contract));
    let mut months: BTreeSet<Month> = of_contract.map(|row| row.month).collect();
    if months.is_empty() {
        months.extend(purpose::months(&payment.purpose, payment.date));
    }
    // A payment for several months is credit, which pays the earliest debts.
    payment.month = months.first().copied().filter(|_| months.len() == 1 && payment.account == Account::Energy);
    Ok(placed)
}

/// A spreadsheet drops a code's leading zeros.
fn tax_code(code: &str) -> Option<TaxCode> {
    let width = if code.trim().len() <= 8 { 8 } else { 10 };
    format!("{:0>width$}", code.trim())
        .parse()
        .ok()
        .filter(|_| code.bytes().any(|digit| (b'1'..=b'9').contains(&digit)))
}
