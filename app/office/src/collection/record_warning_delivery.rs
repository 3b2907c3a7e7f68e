use clap::Args;
use dohovir_domain::{Action, ContractId, say};
use serde::Deserialize;

use crate::deciding::change::ContractChange;
use crate::deciding::one::act;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::Receipt;

/// Record that the consumer received the open warning on the day. Its notice runs from that day
///
/// Receipt is the day of handing over, or the third day after a registered letter reached the consumer's post office.
#[derive(Args, Deserialize)]
#[command(after_help = example!("disconnection delivered K-17 --on 2024-05-15"))]
pub struct RecordWarningDelivery {
    pub id: ContractId,
}

impl Operation for RecordWarningDelivery {
    const NAME: &str = "disconnection delivered";
    const ROUTES: &[Route] = &[Route::post("/contracts/{contract}/warning-delivery", Access::Operator)];
    type Answer = Receipt<ContractChange>;

    fn form() -> Option<Form> {
        Some(Form::new("warning-delivered", say!("Record the warning's delivery", "Записати вручення попередження")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        act(call, &self.id, Action::RecordWarningDelivery)
    }
}
