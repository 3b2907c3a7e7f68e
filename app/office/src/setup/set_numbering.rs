use std::str::FromStr;

use clap::{ArgGroup, Args};
use dohovir_domain::{CatalogEvent, Day, Facts, InvoiceNumber, refuse, say};
use dohovir_store::{Books, StoreError};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::catalog;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Parsed, Route};
use crate::outcome::{Outcome, Receipt};

/// It leaves a year room for more invoices than any supplier issues.
const MOST_SKIPPED: u32 = 99_999_999;
const LONGEST_PREFIX: usize = 10;

/// Let invoice numbers go on from another system's last one, or give them a prefix on papers
#[derive(Args, Deserialize)]
#[command(after_help = example!("supplier numbering --last 2024-004511 --prefix EE-"))]
#[command(group = ArgGroup::new("change").args(["last", "prefix", "no_prefix"]).required(true).multiple(true))]
pub struct SetNumbering {
    /// The other system's last number, after its year. The next year starts from 1
    #[arg(long, value_name = "YYYY-NUMBER")]
    pub last: Option<InvoiceNumber>,
    /// What papers print before the number of each invoice that is issued from now on
    #[arg(long, value_name = "TEXT")]
    pub prefix: Option<Parsed<Prefix>>,
    /// Print none from now on
    #[arg(long, conflicts_with = "prefix")]
    pub no_prefix: bool,
}

impl Operation for SetNumbering {
    const NAME: &str = "supplier numbering";
    const ROUTES: &[Route] = &[Route::post("/supplier/numbering", Access::Operator)];
    type Answer = Receipt<NextNumber>;

    fn form() -> Option<Form> {
        let form = Form::new("numbering", say!("Set the numbering of invoices", "Налаштувати нумерацію рахунків"))
            .label("last", say!("The old system's last number", "Останній номер у попередній системі"))
            .hint("last", say!("After its year: 2024-004511", "Разом із роком: 2024-004511"))
            .label("prefix", say!("Prefix on papers", "Префікс у документах"))
            .label("no_prefix", say!("Print no prefix", "Не друкувати префікса"));
        Some(form)
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let prefix = self.prefix.as_ref().map(|Parsed(Prefix(text))| text.as_str()).or(self.no_prefix.then_some(""));
        call.record(|books, day| {
            let skipped = self.last.map(|last| skip(books, last, day)).transpose()?.flatten();
            let prefixed = prefix.map(|prefix| change_prefix(books, prefix)).transpose()?.flatten();
            catalog::append(books, day, skipped.into_iter().chain(prefixed))?;
            let year = self.last.map_or(day.year() as u16, InvoiceNumber::year);
            let next_invoice = next_number(books, year);
            let said = say!(
                "The next invoice of {year} will be {next_invoice}.",
                "Наступний рахунок {year} року матиме номер {next_invoice}."
            );
            Ok(Outcome::of(NextNumber { next_invoice }).saying([said]))
        })
    }
}

#[derive(Serialize, JsonSchema)]
pub struct NextNumber {
    /// As its papers will print it.
    pub next_invoice: String,
}

pub(super) fn next_number(books: &Books, year: u16) -> String {
    books.catalog().numbering.printed(InvoiceNumber::new(year, last_taken(books, year).serial() + 1))
}

/// Issued here, or skipped.
fn last_taken(books: &Books, year: u16) -> InvoiceNumber {
    InvoiceNumber::new(year, books.root().serials.get(&year).copied().unwrap_or(0))
}

/// Its serial is 0 if the year has none.
pub(crate) fn last_issued(books: &Books, year: u16) -> Result<InvoiceNumber, StoreError> {
    let taken = last_taken(books, year);
    let is_issued = books.views().invoices.get(&taken)?.is_some();
    Ok(books.catalog().numbering.skipped_after(year).filter(|_| !is_issued).unwrap_or(taken))
}

/// A mistyped number can be lowered again, until an invoice follows it.
fn skip(books: &Books, through: InvoiceNumber, day: Day) -> Result<Option<CatalogEvent>, Failure> {
    let year = through.year();
    if !(Day::FIRST.year()..=day.year() + 1).contains(&year.into()) || through.serial() > MOST_SKIPPED {
        refuse!(
            "not-a-number",
            "{through} cannot be a last number. Give its year, a dash, and a number up to {MOST_SKIPPED}.",
            "{through} не може бути останнім номером. Укажіть рік, дефіс і номер, не більший за {MOST_SKIPPED}."
        );
    }
    let after = last_issued(books, year)?;
    // A repeat of the command finds that its number was skipped, and that the next one was issued.
    let (invoices, next) = (&books.views().invoices, InvoiceNumber::new(year, through.serial() + 1));
    if through == last_taken(books, year) || invoices.get(&through)?.is_none() && invoices.get(&next)?.is_some() {
        return Ok(None);
    }
    if through < after {
        refuse!(
            "number-taken",
            "The invoice {after} has been issued here, and no number is given twice. The least allowed is {after}.",
            "Рахунок {after} уже виставлено, а номери не повторюються. Найменший можливий номер — {after}."
        );
    }
    Ok(Some(CatalogEvent::NumbersSkipped { after, through }))
}

fn change_prefix(books: &Books, prefix: &str) -> Result<Option<CatalogEvent>, Failure> {
    let years: Vec<u16> = books.root().serials.keys().copied().collect();
    let issued = years.into_iter().map(|year| last_issued(books, year)).collect::<Result<Vec<_>, _>>()?;
    let after = issued.into_iter().rfind(|number| number.serial() > 0).unwrap_or_default();
    let is_change = books.catalog().numbering.is_change(after, prefix);
    Ok(is_change.then(|| CatalogEvent::NumbersPrefixed { after, prefix: prefix.into() }))
}

/// It must be safe in a payment's purpose, and must not run into the year that follows it.
#[derive(Clone)]
pub struct Prefix(String);

impl FromStr for Prefix {
    type Err = String;

    fn from_str(text: &str) -> Result<Prefix, String> {
        let fits = text.chars().count() <= LONGEST_PREFIX
            && text.starts_with(char::is_alphabetic)
            && !text.ends_with(|sign: char| sign.is_ascii_digit())
            && text.chars().all(|sign| sign.is_alphabetic() || sign.is_ascii_digit() || "-/".contains(sign));
        fits.then(|| Prefix(text.into())).ok_or_else(|| {
            format!(
                "it has up to {LONGEST_PREFIX} letters, digits, - and /, starts with a letter and ends with no digit"
            )
        })
    }
}
