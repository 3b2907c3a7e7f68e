use clap::Args;
use dohovir_domain::{Action, ContractId, Month, say};
use dohovir_projections::Told;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::deciding::many::{Task, decide_all};
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::{Outcome, Receipt};

/// Let a month's invoices that wait for review go at the next tick
///
/// An approval is for the total that the invoice has now. If that changes, it waits again.
#[derive(Args, Deserialize)]
#[command(after_help = example!("invoice approve --month 2024-03", "invoice approve --month 2024-03 --contract K-17"))]
pub struct ApproveInvoices {
    /// The month that they bill
    #[arg(long, value_name = "YYYY-MM")]
    pub month: Month,
    /// [default: every contract]
    #[arg(long, value_name = "ID")]
    pub contract: Option<ContractId>,
}

impl Operation for ApproveInvoices {
    const NAME: &str = "invoice approve";
    const ROUTES: &[Route] = &[Route::post("/invoice-approvals", Access::Operator)];
    type Answer = Receipt<Approvals>;

    fn form() -> Option<Form> {
        let form =
            Form::new("approve", say!("Approve invoices that wait", "Погодити рахунки, що чекають на перевірку"));
        Some(
            form.label("contract", say!("Contract", "Договір"))
                .hint("contract", say!("If empty, all", "Якщо не вказано — усі")),
        )
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let month = self.month;
        call.record(|books, day| {
            let ordinals = self
                .contract
                .as_ref()
                .map_or_else(|| Ok(books.ordinals()), |id| books.ordinal(id).map(|one| vec![one]))?;
            let task = |contract| Task { contract, day, action: Action::Approve { month }, place: None };
            let (story, approved) = decide_all(books, ordinals.into_iter().map(task).collect(), &call.progress())?;
            let mut said = story.lines_naming_contracts();
            said.push(match approved {
                0 => say!(
                    "No invoice for {month} waits for an approval.",
                    "Рахунків за {month:#}, що чекають на погодження, немає."
                ),
                _ => say!("Approved for {month}: {approved}.", "Погоджено рахунків за {month:#}: {approved}."),
            });
            Ok(Outcome::of(Approvals { approved, happened: story.told }).saying(said).then_if(approved > 0, "tick"))
        })
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Approvals {
    pub approved: usize,
    pub happened: Vec<Told>,
}
