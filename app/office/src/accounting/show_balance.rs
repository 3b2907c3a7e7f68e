use clap::Args;
use dohovir_domain::{Account, ContractId};
use dohovir_projections::Balances;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::failure::Failure;
use crate::operation::{Access, Answer, Call, Operation, Page, Route, text};

/// What a contract owes, and its credit
#[derive(Args, Deserialize)]
#[command(after_help = example!("balance K-17", "balance K-17 --on 2024-05-12 --known-at 2024-05-12"))]
pub struct ShowBalance {
    pub id: ContractId,
}

impl Operation for ShowBalance {
    const NAME: &str = "balance";
    const ROUTES: &[Route] = &[Route::get("/contracts/{contract}/balance", Access::Users).consumer_gives(&["on"])];
    const IS_LIST: bool = true;
    type Answer = ShownBalance;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        Ok(ShownBalance { balances: Balances::of(&call.inquiry()?.standing(&self.id)?), id: self.id.clone() })
    }
}

#[derive(Serialize, JsonSchema)]
#[serde(transparent)]
pub struct ShownBalance {
    pub balances: Balances,
    #[serde(skip)]
    id: ContractId,
}

impl Answer for ShownBalance {
    fn show(&self, page: &mut Page) {
        let ShownBalance { balances, id } = self;
        let accounts = [(Account::Energy, balances.energy), (Account::Sanctions, balances.sanctions)];
        let rows =
            accounts.map(|(account, balance)| row![text(account), balance.owed, balance.overdue, balance.credit]);
        page.table([format!("{id} on {}", balances.on).as_str(), "Owed", "Overdue", "Credit"], rows);
        if balances.energy.waiting.is_positive() {
            page.say(format!(
                "Of the credit, {} UAH waits for the invoices of the month that it was paid for.",
                balances.energy.waiting
            ));
        }
        let debts = balances.debts.iter().map(|debt| {
            row![
                debt.due,
                debt.invoice.map(text).or(debt.document.as_ref().map(text)),
                debt.kind.map(text),
                text(debt.month),
                debt.amount,
                debt.open,
                debt.overdue.then_some(true)
            ]
        });
        page.table(["Due", "Invoice", "Kind", "Month", "Amount", "Unpaid", "Overdue"], debts);
    }
}
