//! Finds whose a bank payment is, and for which month. It never guesses.

use std::collections::BTreeSet;

use dohovir_domain::{Account, ContractId, Facts, Happened, InvoiceNumber, Month, TaxCode, Text, say};
use dohovir_files::purpose;
use dohovir_store::{BankPayment, Books, Event, InvoiceRow, Ordinal, Record};

use crate::failure::Failure;

/// Sets the payment's month, and gives its contract or the reason why that is not certain.
pub(crate) fn place(books: &Books, payment: &mut BankPayment) -> Result<Result<Ordinal, Text>, Failure> {
    let views = books.views();
    let mut named: BTreeSet<Ordinal> = invoices(books, payment)?.iter().map(|row| row.contract).collect();
    for token in purpose::tokens(&payment.purpose) {
        named.extend(token.parse().ok().map(|id| books.find(&id)).transpose()?.flatten());
    }
    // Zeros stand for a payer with no code, and pass the check.
    let payer =
        payment.payer_code.parse::<TaxCode>().ok().filter(|_| payment.payer_code.contains(|digit| digit != '0'));
    let payers = payer.map(|code| views.consumers.get(&code)).transpose()?.flatten().unwrap_or_default();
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

    payment.month = month(books, payment, placed.as_ref().ok().copied())?;
    Ok(placed)
}

/// The number as the store has it, if it was typed in look-alike letters and only one contract looks so.
pub(crate) fn respelled(books: &Books, id: ContractId) -> Result<ContractId, Failure> {
    if books.find(&id)?.is_some() {
        return Ok(id);
    }
    let mut known = BTreeSet::new();
    for spelling in purpose::spellings(id.as_str()).iter().filter_map(|spelling| spelling.parse().ok()) {
        known.extend(books.find(&spelling)?.map(|_| spelling));
    }
    Ok(known.pop_first().filter(|_| known.is_empty()).unwrap_or(id))
}

/// The invoices that a purpose names.
fn invoices(books: &Books, payment: &BankPayment) -> Result<Vec<InvoiceRow>, Failure> {
    // `2024-03` is a month, not the year's third invoice.
    let number = |token: String| token.parse::<InvoiceNumber>().ok().filter(|number| number.to_string() == token);
    let numbers = purpose::tokens(&payment.purpose).into_iter().filter_map(number);
    Ok(numbers.filter_map(|number| books.views().invoices.get(&number).transpose()).collect::<Result<_, _>>()?)
}

/// The month of the contract's energy invoices that the purpose names, or else the one that it spells out.
pub(crate) fn month(books: &Books, payment: &BankPayment, contract: Option<Ordinal>) -> Result<Option<Month>, Failure> {
    let own = invoices(books, payment)?.into_iter().filter(|row| Some(row.contract) == contract);
    let for_energy = |record: Record| match record.event {
        Event::Contract(_, Happened::InvoiceIssued(invoice)) if invoice.kind.account() == Account::Energy => {
            Some(invoice.month)
        }
        _ => None,
    };
    let records = books.records(&own.map(|row| row.position).collect::<Vec<_>>())?;
    let mut months: BTreeSet<Month> = records.into_iter().filter_map(for_energy).collect();
    let spelled = purpose::months(&payment.purpose, payment.date);
    if months.is_empty() || spelled.iter().any(|month| months.contains(month)) {
        months.extend(spelled);
    } else if !spelled.is_empty() {
        books.tell(say!(
            "The payment of {amount} UAH on {day} names an invoice for {billed} and spells out {spelled}. The invoice counts.",
            "У платежі на {amount:#} грн від {day:#} вказано рахунок за {billed:#}, а словами — {spelled:#}. Місяць визначено за рахунком.",
            amount = payment.amount,
            day = payment.date,
            billed = Text::list(&months),
            spelled = Text::list(spelled)
        ));
    }
    // A payment for several months is credit, which pays the earliest debts.
    Ok(months.first().copied().filter(|_| months.len() == 1 && payment.account == Account::Energy))
}
