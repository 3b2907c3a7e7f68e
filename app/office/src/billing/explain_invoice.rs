use clap::Args;
use dohovir_domain::{InvoiceNumber, SiteHours, Standing};
use dohovir_projections::Explanation;
use serde::Deserialize;

use super::issued;
use crate::collection::charges;
use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Access, Answer, Call, Cell, Operation, Page, Route, text};

/// Give each line's clause, its formula with the numbers put in, and its inputs
#[derive(Args, Deserialize)]
#[command(after_help = example!("invoice explain 2024-000017 --hours"))]
pub struct ExplainInvoice {
    pub number: InvoiceNumber,
    /// Add every hour's volume, plan, price and cost
    #[arg(long)]
    pub hours: bool,
}

impl Operation for ExplainInvoice {
    const NAME: &str = "invoice explain";
    const ROUTES: &[Route] = &[Route::get("/invoices/{invoice}/explanation", Access::Users).consumer_gives(&["hours"])];
    const IS_LIST: bool = true;
    type Answer = Explanation;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        explain(&call.inquiry()?, self.number, if self.hours { Depth::Hours } else { Depth::Lines })
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Lines,
    Hours,
}

/// Works the invoice out again on the books as they were just before it was recorded.
pub fn explain(inquiry: &Inquiry, number: InvoiceNumber, depth: Depth) -> Result<Explanation, Failure> {
    let ((view, invoice), row) = (issued::issued(inquiry, number)?, inquiry.books.invoice_row(number)?);
    let before = inquiry.books.as_of(row.position - 1)?;
    let standing = Standing::new(before.contract(row.contract)?.1, &before, invoice.issued)?;
    Ok(Explanation::of(view, &invoice, &standing, depth == Depth::Hours)?)
}

impl Answer for Explanation {
    fn show(&self, page: &mut Page) {
        page.say(issued::heading(&self.invoice));
        if !self.reproduced {
            page.say("This invoice was worked out under an earlier revision of the rules. The formulas below are today's, and differ from it.");
        }
        for line in &self.lines {
            let site = line.site.map(|site| format!(" at {site}")).unwrap_or_default();
            let clause = if line.clause.is_empty() { String::new() } else { format!(" ({})", line.clause) };
            let head = format!("{}{site}: {} UAH{clause}", line.item, line.amount);
            page.lines([head].into_iter().chain(line.formulas.iter().map(|formula| format!("  {formula}"))));
        }
        page.lines(&self.totals);
        charges::show_debts(page, &self.charges);
        self.hours.iter().for_each(|site| show_hours(page, site));
        page.table(
            ["Input", "Month", "Position in the log"],
            self.inputs.iter().map(|one| row![text(&one.input), text(one.month), one.version]),
        );
        if self.hours.is_empty() && self.invoice.usage.is_some() {
            page.next(format!("invoice explain {} --hours", self.invoice.number));
        }
    }
}

fn show_hours(page: &mut Page, site: &SiteHours) {
    if site.hours.is_empty() {
        return;
    }
    page.say(format!("The hours of {}. Each cost is kWh / 1000 × UAH/MWh × the factor.", site.site));
    let parts = site
        .columns
        .iter()
        .flat_map(|column| [format!("{}: kWh", column.item), "UAH/MWh".into(), "Factor".into(), "UAH".into()]);
    let headers = ["Date", "Hour", "kWh", "Plan"].map(String::from).into_iter().chain(parts);
    let rows = site.hours.iter().map(|hour| {
        let costs = hour.costs.iter().flat_map(|cost| [cost.kwh, cost.price, cost.factor, cost.cost]).map(Cell::Number);
        row![hour.date, hour.hour, hour.kwh, hour.plan].into_iter().chain(costs).collect()
    });
    page.table(headers, rows);
}
