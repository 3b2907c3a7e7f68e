//! What an action did to one contract, and where that stands now.

use dohovir_domain::{ContractId, Day, Decision, Happened, Money, Purpose, Standing, Status, Stop, Text, say};
use dohovir_projections::{Balances, ContractView, Told};
use dohovir_store::Books;
use schemars::JsonSchema;
use serde::Serialize;

use super::story::Story;
use crate::failure::Failure;
use crate::magnitude;
use crate::outcome::Outcome;

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct ContractChange {
    pub contract: ContractId,
    pub happened: Vec<Told>,
    /// After a termination: the fine that the next tick will issue, or null if it waits for an input.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fine: Option<Option<Money>>,
    pub status: Status,
    pub supply_from: Option<Day>,
    pub supply_until: Day,
}

pub(crate) fn tell(books: &Books, decision: Decision, day: Day) -> Result<Outcome<ContractChange>, Failure> {
    magnitude::tell_of(books, &decision);
    let story = Story::of(&decision);
    let Decision { contract, events, .. } = decision;
    let (id, is_back_dated, day) = (contract.id.clone(), day < contract.latest_day, day.max(contract.latest_day));
    let standing = Standing::new(contract, books, day)?;
    let (view, balances) = (ContractView::of(&standing)?, Balances::of(&standing));
    let ContractView { status, supply_from, supply_until, .. } = view;
    let said = story.lines();
    let change =
        ContractChange { contract: id.clone(), happened: story.told, fine: None, status, supply_from, supply_until };
    let mut outcome = Outcome::of(change).saying(said);
    let happened = |wanted: fn(&Happened) -> bool| events.iter().any(|event| wanted(&event.happened));

    if happened(|event| event.particulars().application.is_some()) {
        outcome.said.extend((view.status == Status::Pending).then(|| start_of(&view)));
        outcome.next = Some(format!("volume declare {id} KWH --month {}", standing.timeline.earliest_start.month()));
    }
    if happened(|event| matches!(event, Happened::RenewalDeclined { .. } | Happened::TerminationNoticed { .. })) {
        let last_day = standing.timeline.end.map_or(view.supply_until, |end| end.last_day);
        outcome.said.push(say!("The last day of supply is {last_day}.", "Останній день постачання — {last_day:#}."));
        tell_fine(&mut outcome, &standing)?;
    }
    if happened(|event| matches!(event, Happened::VolumeCorrectionRequested { .. })) {
        outcome.said.extend(view.pending_corrections.iter().map(|pending| {
            say!(
                "{to_pay} UAH is still to be paid for {month}.",
                "Залишилося сплатити {to_pay:#} грн за {month:#}.",
                to_pay = pending.to_pay,
                month = pending.month
            )
        }));
    }
    if happened(Happened::moves_money) {
        let (owed, credit) =
            (balances.energy.owed + balances.sanctions.owed, balances.energy.credit + balances.sanctions.credit);
        let why = if is_back_dated {
            say!(" (the day of its latest event)", " (день останньої події)")
        } else {
            Text::default()
        };
        outcome.said.push(say!(
            "On {day}{why}, {id} owes {owed} UAH and has {credit} UAH of credit.",
            "На {day:#}{why:#} за договором {id}: борг — {owed:#} грн, переплата — {credit:#} грн."
        ));
        let is_earlier =
            |cut_off: &Day| events.iter().any(|event| event.happened.moves_money() && event.day < *cut_off);
        outcome.said.extend(standing.unfounded_disconnection().filter(is_earlier).map(|cut_off| {
            say!(
                "The sites were disconnected on {cut_off} for a debt that had been paid by then.",
                "Об’єкти відключено {cut_off:#} за борг, який на той день уже було сплачено."
            )
        }));
    }
    Ok(outcome)
}

/// The fine that the next tick will issue for a termination.
fn tell_fine(outcome: &mut Outcome<ContractChange>, standing: &Standing<'_>) -> Result<(), Failure> {
    let Some(notice) = standing.contract.termination else { return Ok(()) };
    let (words, fine) = match standing.draft(notice.noticed.month(), &Purpose::TerminationFine) {
        Ok(None) => (say!("There is no fine.", "Штрафу немає."), Some(Money::ZERO)),
        Ok(Some(fine)) => (
            say!(
                "The short notice costs a fine of {total} UAH.",
                "Через короткий строк повідомлення штраф становить {total:#} грн.",
                total = fine.total()
            ),
            Some(fine.total()),
        ),
        Err(Stop::Blocked(gap)) => (
            say!(
                "The short notice costs a fine, which waits: {gap}.",
                "Через короткий строк повідомлення буде штраф; для розрахунку бракує даних: {gap:#}."
            ),
            None,
        ),
        Err(other) => return Err(other.into()),
    };
    outcome.said.push(words);
    outcome.details.fine = Some(fine);
    Ok(())
}

fn start_of(view: &ContractView) -> Text {
    match view.supply_from {
        Some(from) => say!("Supply starts on {from}.", "Постачання розпочнеться {from:#}."),
        None if view.sites.iter().all(|listed| listed.site.disconnected) => {
            say!("Supply waits for `site restore`.", "Постачання розпочнеться після відновлення живлення.")
        }
        None => say!(
            "Supply starts once the first advance is paid.",
            "Постачання розпочнеться після сплати першого авансу."
        ),
    }
}
