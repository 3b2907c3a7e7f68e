//! An operator imposes a fine, claims late charges, or waives either.

use super::{invoicing, refunds};
use crate::billing;
use crate::charges::Charges;
use crate::contract::action::Action;
use crate::contract::event::Happened;
use crate::contract::settled::{Halt, Reach};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::contract::theme::Theme;
use crate::decision::deciding::Deciding;
use crate::decision::guards::require_latest;
use crate::decision::story_event::{Cause, Class, Dated, Moves, StoryEvent};
use crate::invoice::{InvoiceIndex, Purpose};
use crate::parties::Account;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::Money;

/// The next tick issues the fine.
pub(crate) fn impose_fine(deciding: &mut Deciding<'_>, month: Month) -> Result<(), Halt> {
    let id = &deciding.contract.id;
    let Some(rule) = deciding.deal_in(month)?.offer.over_consumption.as_ref().filter(|rule| rule.on_demand) else {
        refuse!(
            "no-such-fine",
            "The offer of {id} in {month} has no fine that an operator imposes.",
            "Пропозиція договору {id} за {month:#} не передбачає штрафу, який накладає оператор."
        );
    };
    if deciding.contract.months.get(&month).is_some_and(|record| record.fine_imposed) {
        return Ok(());
    }
    let (clause, tolerance) = (&rule.clause, rule.tolerance);
    let invoiced =
        deciding.contract.invoice_for(month, &Purpose::Final).is_some_and(|invoice| invoice.issued <= deciding.day);
    if !invoiced {
        refuse!(
            "not-invoiced",
            "The fine rests on the final invoice for {month} ({clause}), which is not issued yet.",
            "Штраф обчислюють за остаточним рахунком за {month:#} ({clause:#}), а його ще не виставлено."
        );
    }
    let Some(declared) = deciding.declared_in(month) else {
        refuse!(
            "not-over",
            "{id} declared nothing for {month}, so there is no volume to exceed ({clause}).",
            "За договором {id} на {month:#} обсяг не заявлено, тож перевищення немає ({clause:#})."
        );
    };
    let used = deciding.metered_in(month)?;
    if !rule.is_exceeded(used, declared)? {
        refuse!(
            "not-over",
            "{id} used {used} kWh in {month}, which is not more than {tolerance} over the {declared} kWh declared ({clause}).",
            "За договором {id} за {month:#} спожито {used:#} кВт·год, що не перевищує заявлені {declared:#} кВт·год більш як на {tolerance:#} ({clause:#})."
        );
    }
    deciding.record(Happened::FineImposed { month })
}

pub(crate) fn claim_late_charges(deciding: &mut Deciding<'_>) -> Result<(), Halt> {
    require_latest(deciding)?;
    let day = deciding.day;
    invoicing::issue(deciding, day.month(), &Purpose::Claim { through: day, by_operator: true })?;
    let on_demand = billing::due_on_demand(deciding, day)?;
    if deciding.contract.demanded == Some((day, on_demand)) {
        Ok(())
    } else {
        deciding.record(Happened::ChargesDemanded { on_demand })
    }
}

pub(crate) fn waive(
    deciding: &mut Deciding<'_>,
    index: InvoiceIndex,
    amount: Option<Money>,
    reason: String,
) -> Result<(), Halt> {
    require_latest(deciding)?;
    let invoice = deciding.invoice(index)?;
    let (number, most) =
        (invoice.number, billing::waivable(deciding, index)?.iter().map(|(_, amount)| *amount).sum::<Money>());
    if most.is_zero() {
        refuse!(
            "nothing-to-waive",
            "Only a fine or late charges can be waived, and the invoice {number} has none left.",
            "Списати можна лише штраф або нарахування за прострочення, а в рахунку {number} їх не залишилося."
        );
    }
    let amount = amount.unwrap_or(most);
    if !amount.is_positive() || amount > most {
        refuse!(
            "over-sanction",
            "Of the invoice {number}, from 0.01 to {most} UAH can be waived.",
            "За рахунком {number} можна списати від 0,01 до {most:#} грн."
        );
    }
    let unpaid = |standing: &Standing<'_>| -> Money {
        standing
            .book(Account::Sanctions)
            .open_debts()
            .filter(|debt| debt.invoice() == Some(index))
            .map(|debt| debt.open)
            .sum()
    };
    let (month, frees_money) = (invoice.month, amount > unpaid(deciding));
    invoicing::issue(deciding, month, &Purpose::Waiver { invoice: index, amount, reason: reason.clone() })?;
    // A waived fine takes no set-off, so only what is left of it is set off again.
    let undone = if frees_money { refunds::undo_set_offs(deciding, index, &reason)? } else { Money::ZERO };
    let again = undone.min(unpaid(deciding)).min(deciding.book(Account::Energy).free_credit());
    if again.is_positive() { deciding.record(Happened::SetOff { amount: again, fine: index }) } else { Ok(()) }
}

pub(crate) struct FineImposed {
    pub(crate) month: Month,
}

impl StoryEvent for FineImposed {
    fn class(&self) -> Class {
        Class { theme: Theme::Invoice, dated: Dated::Freely, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::ImposeFine { month: self.month })]
    }

    fn fold(&self, contract: &mut Contract, _: Day) {
        let Self { month } = *self;
        contract.month_mut(month).fine_imposed = true;
    }

    fn words(&self, _: &Contract) -> Text {
        let Self { month } = *self;
        say!(
            "The over-consumption fine for {month} is imposed; the next tick issues it.",
            "Ухвалено накласти штраф за перевищення обсягу за {month:#}."
        )
    }
}

pub(crate) struct ChargesDemanded {
    pub(crate) on_demand: Charges,
}

impl StoryEvent for ChargesDemanded {
    fn class(&self) -> Class {
        Class { theme: Theme::Invoice, dated: Dated::InTurn, moves: Moves::Standing, reach: Reach::Anything }
    }

    fn causes(&self, _: &Contract) -> Vec<Cause> {
        vec![Cause::Asked(Action::ClaimLateCharges)]
    }

    fn fold(&self, contract: &mut Contract, day: Day) {
        contract.demanded = Some((day, self.on_demand));
    }

    fn words(&self, _: &Contract) -> Text {
        say!(
            "Late charges are demanded through this day.",
            "Заявлено вимогу про нарахування за прострочення по цей день."
        )
    }
}
