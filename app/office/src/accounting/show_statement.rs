use clap::Args;
use dohovir_domain::{Account, ContractId, Day, Money, refuse};
use dohovir_projections::Statement;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::{Access, Answer, Call, Cell, Operation, Page, Route, text};

/// All that a contract was billed and paid in a period
#[derive(Args, Deserialize)]
#[command(after_help = example!("statement K-17 --from 2024-01-01 --until 2024-03-31"))]
pub struct ShowStatement {
    pub id: ContractId,
    /// The first day [default: the contract's first]
    #[arg(long, value_name = "DATE")]
    pub from: Option<Day>,
    /// The last day [default: the business day]
    #[arg(long, value_name = "DATE")]
    pub until: Option<Day>,
}

impl Operation for ShowStatement {
    const NAME: &str = "statement";
    const ROUTES: &[Route] =
        &[Route::get("/contracts/{contract}/statement", Access::Users).consumer_gives(&["from", "until"])];
    const IS_LIST: bool = true;
    type Answer = ShownStatement;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let statement = statement(&call.inquiry()?.as_of(self.until), &self.id, self.from)?;
        Ok(ShownStatement { statement, id: self.id.clone() })
    }
}

/// The period ends on the inquiry's day, and starts with the contract unless `from` is given.
pub fn statement(inquiry: &Inquiry, id: &ContractId, from: Option<Day>) -> Result<Statement, Failure> {
    if let Some(from) = from.filter(|from| *from > inquiry.day) {
        refuse!("empty-period", "The period ends before {from}.", "Період закінчується раніше за {from:#}.");
    }
    let standing = inquiry.standing(id)?;
    let days = standing.contract.movements.iter().map(|movement| movement.day);
    Ok(Statement::of(&standing, from.unwrap_or(days.fold(standing.contract.accepted, Day::min))))
}

#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct ShownStatement {
    pub statement: Statement,
    #[serde(skip)]
    id: ContractId,
}

impl Answer for ShownStatement {
    fn show(&self, page: &mut Page) {
        let ShownStatement { statement: Statement { from, until, energy, sanctions, volumes, .. }, id } = self;
        page.say(format!("{id}, {from} to {until}. A balance above zero is the consumer's debt."));
        let unless_zero = |amount: Money| Some(amount).filter(|amount| !amount.is_zero());
        let mut rows = Vec::new();
        for (account, part) in [(Account::Energy, energy), (Account::Sanctions, sanctions)] {
            if account != Account::Energy && part.entries.is_empty() && part.opening.is_zero() {
                continue;
            }
            let mut add = |cells: Vec<Cell>| rows.push([row![text(account)], cells].concat());
            add(row![*from, Cell::Empty, "opening balance", Cell::Empty, Cell::Empty, part.opening]);
            for one in &part.entries {
                let (billed, paid) = (unless_zero(one.billed), unless_zero(one.paid));
                add(row![
                    one.date,
                    one.invoice.map(text).or(one.document.as_ref().map(text)),
                    text(&one.what),
                    billed,
                    paid,
                    one.balance
                ]);
            }
            add(row![*until, Cell::Empty, "totals and closing balance", part.billed, part.paid, part.closing]);
        }
        page.table(["Account", "Date", "Invoice", "What", "Billed", "Paid", "Balance"], rows);
        page.table(
            ["Month", "kWh", "Without VAT"],
            volumes.iter().map(|one| row![text(one.title()), one.kwh, one.net]),
        );
    }
}
