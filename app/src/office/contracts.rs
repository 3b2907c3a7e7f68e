//! Commands on contracts, one at a time or thousands at once.

use dohovir_domain::{
    Action, Application, Command, Contract, ContractId, Day, Decision, Facts, Happened, InvoiceIndex, InvoiceNumber,
    Money, Purpose, Standing, Status, Stop, Tally, Text, say,
};
use dohovir_files::{Input, Place, ReadOptions};
use dohovir_projections::{Balances, ContractView};
use dohovir_store::{Books, Loaded, Ordinal, Pace};
use rayon::prelude::*;

use super::bank::{self, Likeness};
use super::debt_check::CheckedOnce;
use super::outcome::Story;
use super::{Office, Outcome, Progress, Request, magnitude};
use crate::failure::Failure;

/// So many contracts are in memory at once, and so many go to one core at a time.
pub(super) const CHUNK: usize = 512;
pub(super) const BATCH: usize = 32;

impl Office {
    pub fn act(&self, request: &Request, id: &ContractId, action: Action) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let ordinal = books.ordinal(id)?;
            match action {
                Action::RecordPayment { amount, account, .. } => {
                    Likeness { contract: ordinal, day: request.day, account, amount }.tell(books)?;
                }
                Action::Reverse { movement, reason } => return bank::reverse(books, id, request.day, movement, reason),
                _ => {}
            }
            execute(books, id, request.day, action)
        })
    }

    /// For an action that is made from the contract as it is, such as a change of one detail.
    pub fn act_on_state(
        &self,
        request: &Request,
        id: &ContractId,
        action: impl FnOnce(&Standing<'_>) -> Result<Vec<Action>, Failure>,
    ) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let (loaded, contract) = books.contract(books.ordinal(id)?)?;
            let standing = Standing::new(contract, books, request.day)?;
            let actions = action(&standing)?;
            let decision =
                decide_each(standing.contract, books, actions.iter().map(|action| (request.day, action, None)))?;
            let mut decisions = [(loaded, decision)];
            books.record(&mut decisions)?;
            let [(_, decision)] = decisions;
            tell(books, decision, request.day)
        })
    }

    pub fn act_on_invoice(
        &self,
        request: &Request,
        number: InvoiceNumber,
        action: impl FnOnce(InvoiceIndex) -> Action,
    ) -> Result<Outcome, Failure> {
        self.write(request, |books| {
            let (_, contract) = books.contract(books.invoice_row(number)?.contract)?;
            execute(books, &contract.id, request.day, action(super::invoices::index_of(&contract, number)?))
        })
    }

    pub fn accept(&self, request: &Request, application: Application) -> Result<Outcome, Failure> {
        let id = application.contract.clone();
        self.write(request, |books| execute(books, &id, request.day, Action::Accept(Box::new(application))))
    }

    pub fn import_contracts(
        &self,
        request: &Request,
        input: &Input,
        options: &ReadOptions,
        progress: Progress<'_>,
    ) -> Result<Outcome, Failure> {
        let read = dohovir_files::contracts(input, options)?;
        self.write(request, |books| {
            let (mut tally, all) = (Tally::default(), read.value.len() as u64);
            let applications = read.value.iter().map(|(_, application)| application);
            books.views().ordinals.load(applications.clone().map(|application| &application.contract))?;
            books.views().sites.load(applications.flat_map(|application| &application.sites).map(|site| &site.eic))?;
            let checked = Default::default();
            // One by one: each application is held against those before it.
            for ((place, application), done) in read.value.into_iter().zip(0..) {
                let held = books.find(&application.contract)?.map(|ordinal| books.contract(ordinal)).transpose()?;
                let (loaded, contract) = held.unwrap_or_default();
                let action = Action::Accept(Box::new(application));
                let facts = CheckedOnce { facts: books, checked: &checked };
                let decision = decide_each(contract, &facts, [(request.day, &action, Some(&place))])?;
                tally.count(decision.events.is_empty().then_some(()), ());
                magnitude::tell_of(books, &decision);
                books.record(&mut [(loaded, decision)])?;
                progress(done, all);
            }
            Ok(Outcome::of_import(say!("Contracts", "Договори"), tally).noting(read.notes).then("deadlines"))
        })
    }
}

pub(super) fn execute(books: &mut Books, id: &ContractId, day: Day, action: Action) -> Result<Outcome, Failure> {
    let decision = books.execute(id, Command { day, action })?;
    tell(books, decision, day)
}

/// What happened to one contract, and where it stands now.
fn tell(books: &Books, decision: Decision, day: Day) -> Result<Outcome, Failure> {
    magnitude::tell_of(books, &decision);
    let mut outcome = Outcome::default().with("contract", &decision.contract.id).telling(Story::of(&decision), false);
    let Decision { contract, events, .. } = decision;
    let (id, is_back_dated, day) = (contract.id.clone(), day < contract.latest_day, day.max(contract.latest_day));
    let standing = Standing::new(contract, books, day)?;
    let (view, balances) = (ContractView::of(&standing)?, Balances::of(&standing));
    let happened = |wanted: fn(&Happened) -> bool| events.iter().any(|event| wanted(&event.happened));

    if happened(|event| matches!(event, Happened::Accepted { .. })) {
        outcome.said.extend((view.status == Status::Pending).then(|| start_of(&view)));
        outcome.next = Some(format!("volume declare {id} KWH --month {}", standing.timeline.earliest_start.month()));
    }
    if happened(|event| matches!(event, Happened::RenewalDeclined { .. } | Happened::TerminationNoticed { .. })) {
        let last_day = standing.timeline.end.map_or(view.supply_until, |end| end.last_day);
        outcome.said.push(say!("The last day of supply is {last_day}.", "Останній день постачання — {last_day:#}."));
        outcome = tell_fine(outcome, &standing)?;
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
    Ok(outcome
        .with("status", view.status)
        .with("supply_from", view.supply_from)
        .with("supply_until", view.supply_until))
}

/// The fine that the next tick will issue for a termination.
fn tell_fine(mut outcome: Outcome, standing: &Standing<'_>) -> Result<Outcome, Failure> {
    let Some(notice) = standing.contract.termination else { return Ok(outcome) };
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
    Ok(outcome.with("fine", fine))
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

/// One action of many. `place` is the row that asks for it.
pub(super) struct Task {
    pub contract: Ordinal,
    pub day: Day,
    pub action: Action,
    pub place: Option<Place>,
}

/// Decides on all cores and appends in order. Gives the story, and how many tasks changed anything.
pub(super) fn decide_all(
    books: &mut Books,
    mut tasks: Vec<Task>,
    progress: Progress<'_>,
) -> Result<(Story, usize), Failure> {
    tasks.sort_by_key(|task| task.contract);
    let by_contract: Vec<&[Task]> = tasks.chunk_by(|a, b| a.contract == b.contract).collect();
    let (mut story, mut changed) = (Story::default(), 0);
    for (chunk, done) in by_contract.chunks(CHUNK).zip((0..).step_by(CHUNK)) {
        progress(done, by_contract.len() as u64);
        let decide = |batch: &[&[Task]]| -> Result<Vec<(Loaded, Decision)>, Failure> {
            let ordinals: Vec<Ordinal> = batch.iter().map(|tasks| tasks[0].contract).collect();
            let decide_one = |(state, tasks): (_, &&[Task])| {
                let actions = || tasks.iter().map(|task| (task.day, &task.action, task.place.as_ref()));
                books.decide_on(state, |_, contract| decide_each(contract, books, actions()))
            };
            books.contracts_to_decide(&ordinals, Pace::Hurried)?.into_iter().zip(batch).map(decide_one).collect()
        };
        let batches: Vec<_> = chunk.par_chunks(BATCH).map(decide).collect();
        let mut decisions: Vec<_> = batches.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        books.record(&mut decisions)?;
        for (loaded, decision) in &decisions {
            story.add(decision);
            magnitude::tell_of_recorded(books, *loaded, decision)?;
        }
        changed += decisions.iter().filter(|(_, decision)| !decision.events.is_empty()).count();
        books.forget_contracts();
        free(decisions);
    }
    Ok((story, changed))
}

/// On all cores: an old contract is a thousand allocations.
pub(super) fn free(decisions: Vec<(Loaded, Decision)>) {
    decisions.into_par_iter().with_min_len(BATCH).for_each(drop);
}

/// Several actions on one contract, as one decision.
fn decide_each<'a>(
    contract: Contract,
    facts: &dyn Facts,
    actions: impl IntoIterator<Item = (Day, &'a Action, Option<&'a Place>)>,
) -> Result<Decision, Failure> {
    let mut all = Decision::default();
    all.contract = contract;
    for (day, action, place) in actions {
        let placed = |failure: Failure| place.into_iter().fold(failure, Failure::at);
        let decision = all.contract.decide(day, action, facts).map_err(|stop| placed(stop.into()))?;
        all.contract = decision.contract;
        all.events.extend(decision.events);
    }
    Ok(all)
}
