//! A month gets its final invoice, and a correction whenever its inputs change.

use super::{disconnection, invoicing};
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::inputs::Pins;
use crate::invoice::Purpose;
use crate::rating::Usage;
use crate::text::Text;
use crate::time::{Day, Month};

pub(crate) fn close_month(deciding: &mut Deciding<'_>, month: Month) -> Result<(), Halt> {
    if deciding.contract.basis(month).is_none() {
        let first_day = deciding.deal_in(month)?.offer.final_invoice.first_day(month);
        if deciding.day >= first_day && invoicing::attempt(deciding, month, &Purpose::Final)? {
            disconnection::flag_use_while_disconnected(deciding, month)?;
        }
        return Ok(());
    }
    if !deciding.needs_recheck(month)? {
        return Ok(());
    }

    let Some(correction) = invoicing::draft_unless_blocked(deciding, month, &Purpose::Correction)? else {
        return Ok(());
    };
    match correction.usage.clone() {
        Some(usage) if correction.changes_nothing() => {
            deciding.record(Happened::MonthRechecked { month, usage, inputs: correction.inputs })?;
        }
        _ => deciding.record(Happened::InvoiceIssued(Box::new(correction)))?,
    }
    disconnection::flag_use_while_disconnected(deciding, month)
}

pub(crate) struct MonthRechecked<'e> {
    pub(crate) month: Month,
    pub(crate) usage: &'e Usage,
    pub(crate) inputs: &'e Pins,
}

impl StoryEvent for MonthRechecked<'_> {
    fn class(&self) -> Class {
        Class { theme: Theme::Invoice, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Month(self.month) }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Tick]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let Self { month, usage, inputs } = *self;
        let record = contract.month_mut(month);
        (record.rechecked, record.outdated) = (Some(Box::new((usage.clone(), inputs.clone()))), false);
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month, .. } = *self;
        say!(
            "{month} is worked out again on new inputs; no amount changes.",
            "Вартість за {month:#} перераховано за новими даними; суми не змінилися."
        )
    }
}
