//! Finds whose a bank payment is, and for which month. It never guesses.

use std::collections::BTreeSet;

use dohovir_domain::{Account, ContractId, Facts, Happened, InvoiceNumber, Month, OpeningItem, TaxCode, Text, say};
use dohovir_files::purpose::{Number, Of, Purpose};
use dohovir_store::{BankPayment, Books, Event, Ordinal};

use super::moved_in;
use crate::failure::Failure;

/// What a payment's purpose names, of all that the store has.
pub(super) struct Named {
    pub payers: Vec<Ordinal>,
    pub invoices: Vec<NamedInvoice>,
    /// By their numbers, their invoices or their sites.
    contracts: BTreeSet<Ordinal>,
    /// Spelled out.
    months: Vec<Month>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct NamedInvoice {
    pub contract: Ordinal,
    pub paper: Paper,
    pub month: Month,
    pub account: Account,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Paper {
    Issued(InvoiceNumber),
    /// An opening item, by its number in the old books.
    Old(String),
}

/// The contracts of the consumer with that code.
pub(super) fn payers_contracts(books: &Books, code: &str) -> Result<Vec<Ordinal>, Failure> {
    // Zeros stand for a payer with no code, and pass the check.
    let payer = code.parse::<TaxCode>().ok().filter(|_| code.contains(|digit| digit != '0'));
    Ok(payer.map(|code| books.views().consumers.get(&code)).transpose()?.flatten().unwrap_or_default())
}

impl Named {
    pub fn in_purpose(books: &Books, payment: &BankPayment) -> Result<Named, Failure> {
        let (purpose, payers) = (Purpose::read(&payment.purpose), payers_contracts(books, &payment.payer_code)?);
        let (numbers, months) = (purpose.numbers(), purpose.months(payment.date));
        let mut named = Named { payers, invoices: Vec::new(), contracts: BTreeSet::new(), months };
        for number in &numbers {
            named.contracts.extend(contracts(books, number, &named.payers)?);
            let invoice = named.invoice(books, number)?.filter(|invoice| !named.invoices.contains(invoice));
            named.invoices.extend(invoice);
        }
        named.contracts.extend(named.invoices.iter().map(|invoice| invoice.contract));
        for number in &numbers {
            named.add_old(moved_in::numbered(books, number, &named.payers)?);
        }
        for site in numbers.iter().filter_map(Number::site) {
            let listing = books.views().sites.look(&site, |row| row.contracts.iter().map(|(one, _)| *one).collect())?;
            named.add_site(listing.unwrap_or_default());
        }
        Ok(named)
    }

    fn invoice(&self, books: &Books, named: &Number) -> Result<Option<NamedInvoice>, Failure> {
        let Some((prefix, number)) = named.invoice() else { return Ok(None) };
        let Some(row) = books.views().invoices.get(&number)? else { return Ok(None) };
        let has_other_prefix = !prefix.is_empty() && !named.names_paper(&books.catalog().numbering.printed(number));
        // Ten bare digits may be a person's tax number.
        let is_doubtful = named.of == Of::Unsaid && named.text.bytes().all(|sign| sign.is_ascii_digit());
        if has_other_prefix || is_doubtful && !self.payers.contains(&row.contract) {
            return Ok(None);
        }
        Ok(books.records(&[row.position])?.pop().and_then(|record| match record.event {
            Event::Contract(_, Happened::InvoiceIssued(invoice)) => Some(NamedInvoice {
                contract: row.contract,
                paper: Paper::Issued(number),
                month: invoice.month,
                account: invoice.kind.account(),
            }),
            _ => None,
        }))
    }

    /// The old books may have used one number on several contracts, and the purpose may have said which is meant.
    fn add_old(&mut self, mut items: Vec<(Ordinal, OpeningItem)>) {
        if items.iter().any(|(contract, _)| self.contracts.contains(contract)) {
            items.retain(|(contract, _)| self.contracts.contains(contract));
        }
        for (contract, OpeningItem { document, month, account, .. }) in items {
            self.contracts.insert(contract);
            let invoice = month.map(|month| NamedInvoice { contract, paper: Paper::Old(document), month, account });
            self.invoices.extend(invoice.filter(|invoice| !self.invoices.contains(invoice)));
        }
    }

    /// A site names each contract that has listed it, unless the purpose has said which of them is meant.
    fn add_site(&mut self, listing: Vec<Ordinal>) {
        if !listing.iter().any(|contract| self.contracts.contains(contract)) {
            self.contracts.extend(listing);
        }
    }

    /// The payment's contract, or the reason why that is not certain.
    pub fn contract(&self, books: &Books) -> Result<Result<Ordinal, Text>, Failure> {
        let own: Vec<Ordinal> = self.contracts.iter().copied().filter(|one| self.payers.contains(one)).collect();
        let list = |contracts: &[Ordinal]| -> Result<Text, Failure> {
            let ids = contracts.iter().take(5).map(|one| books.views().contracts.look(one, |row| row.id.clone()));
            Ok(Text::list(ids.collect::<Result<Vec<_>, _>>()?.into_iter().flatten()))
        };
        Ok(match (own.as_slice(), self.contracts.is_empty(), self.payers.as_slice()) {
            ([contract], ..) | ([], true, [contract]) => Ok(*contract),
            ([_, ..], ..) => Err(say!(
                "the purpose names several contracts: {all}",
                "у призначенні кілька договорів: {all}",
                all = list(&own)?
            )),
            ([], false, _) => Err(say!(
                "the purpose names {all}, but the payer's code is not that consumer's",
                "у призначенні вказано {all}, але код платника не збігається з кодом споживача",
                all = list(&Vec::from_iter(self.contracts.iter().copied()))?
            )),
            ([], true, []) => Err(say!(
                "the purpose names no contract or invoice, and the payer has no contract",
                "у призначенні немає номера договору чи рахунка, а платник не має договорів"
            )),
            ([], true, payers) => Err(say!(
                "the purpose names no contract or invoice, and the payer has several: {all}",
                "у призначенні немає номера договору чи рахунка, а платник має кілька договорів: {all}",
                all = list(payers)?
            )),
        })
    }

    fn billed_months(&self, contract: Option<Ordinal>) -> BTreeSet<Month> {
        let own = self.invoices.iter().filter(|one| Some(one.contract) == contract && one.account == Account::Energy);
        own.map(|invoice| invoice.month).collect()
    }

    /// The months of the contract's energy invoices that are named. Those spelled out count unless they contradict them.
    pub fn months(&self, contract: Option<Ordinal>) -> BTreeSet<Month> {
        let mut months = self.billed_months(contract);
        if months.is_empty() || self.months.iter().any(|month| months.contains(month)) {
            months.extend(&self.months);
        }
        months
    }

    /// A payment for several months is credit, which pays the earliest debts.
    pub fn month(&self, books: &Books, payment: &BankPayment, contract: Option<Ordinal>) -> Option<Month> {
        let months = self.months(contract);
        if self.months.iter().any(|month| !months.contains(month)) {
            books.tell(say!(
                "The payment of {amount} UAH on {day} names an invoice for {billed} and spells out {spelled}. The invoice counts.",
                "У платежі на {amount:#} грн від {day:#} вказано рахунок за {billed:#}, а словами — {spelled:#}. Місяць визначено за рахунком.",
                amount = payment.amount,
                day = payment.date,
                billed = Text::list(&months),
                spelled = Text::list(&self.months)
            ));
        }
        months.first().copied().filter(|_| months.len() == 1 && payment.account == Account::Energy)
    }

    /// Money never crosses between the accounts by itself, so such an invoice stays unpaid.
    pub fn tell_of_other_account(&self, books: &Books, payment: &BankPayment, contracts: &[Ordinal]) {
        let BankPayment { amount, date, account, .. } = *payment;
        for invoice in self.invoices.iter().filter(|one| contracts.contains(&one.contract) && one.account != account) {
            let other = invoice.account;
            let number = match &invoice.paper {
                Paper::Issued(number) => number.to_string(),
                Paper::Old(number) => number.clone(),
            };
            books.tell(say!(
                "The payment of {amount} UAH on {date} came to the {account} account, but names {number}, an invoice of the {other} account. The money stays where it came. If you move it at the bank, reverse the payment and assign it with --account.",
                "Платіж на {amount:#} грн від {date:#} надійшов на рахунок «{account:#}», а вказаний у ньому документ {number} належить до рахунку «{other:#}». Кошти залишаються там, куди надійшли. Якщо перекажете їх у банку, сторнуйте платіж і рознесіть його на інший рахунок."
            ));
        }
    }
}

/// The contracts that a number names. A store may hold twins, whose numbers differ only by case or look-alike letters:
/// the exact spelling tells the payer's own apart, and else all are named.
fn contracts(books: &Books, number: &Number, payers: &[Ordinal]) -> Result<Vec<Ordinal>, Failure> {
    for id in number.contracts().into_iter().filter_map(|spelling| spelling.parse::<ContractId>().ok()) {
        if let Some(own) = books.find(&id)?.filter(|contract| payers.contains(contract)) {
            return Ok(vec![own]);
        }
        let alike = books.numbers_like(&id)?;
        if !alike.is_empty() {
            return Ok(alike.iter().map(|id| books.ordinal(id)).collect::<Result<_, _>>()?);
        }
    }
    Ok(Vec::new())
}
