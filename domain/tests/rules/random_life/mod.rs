//! What holds through years of random contract life on each offer.
//!
//! The harness checks at every step that the state is the replay of its events, read back from JSON, and that each
//! invoice can be worked out again. `DOHOVIR_LIVES=50` lives more stories than the one for each offer.

mod allocated;
mod script;

use script::{Dice, OFFERS, Script, Step};

use crate::harness::*;

fn for_each_life(first_seed: u64, mut check: impl FnMut(&str, &mut Dice)) {
    let lives = std::env::var("DOHOVIR_LIVES").map_or(1, |count| the(&count));
    for (seed, offer) in (first_seed..).zip(OFFERS.iter().cycle().take(lives * OFFERS.len())) {
        println!("{offer}, seed {seed}");
        check(offer, &mut Dice(seed));
    }
}

fn take(world: &mut World, day: Day, step: &Step) {
    let outcome = match step {
        // A store finds an invoice by its number before it asks the contract.
        Step::Act(_, Action::RecordDelivery { invoice } | Action::Waive { invoice, .. })
            if *invoice >= world.contract.invoices.len() =>
        {
            return;
        }
        Step::Act(dated, action) => world.decide(*dated, action).map(drop),
        Step::Plan { site, month, kwh } => world.plan_at(*site, &day.to_string(), &month.to_string(), &kwh.to_string()),
        Step::Meter { site, month, kwh } => return world.meter_at(*site, &month.to_string(), &kwh.to_string()),
        Step::Price { month, value } => {
            let (month, value) = (month.to_string(), value.to_string());
            return ["purchase-average", "dam-average", "dam-purchase-average"]
                .iter()
                .for_each(|name| world.set_month(name, &month, &value));
        }
        Step::Publish(text) => {
            let published = world.facts.catalog().publish(world.parse_offer(text).unwrap(), day).unwrap();
            published.into_iter().for_each(|new| world.facts.apply(&CatalogEvent::OfferPublished(new)));
            world.decide(day, &Action::FollowNewVersions).map(drop)
        }
    };
    assert!(!matches!(outcome, Err(Stop::Unreadable(_))), "{day}: {step:?}: {outcome:?}");
}

/// `evening` runs after each day's steps, and is told whether there were any.
fn live(script: &Script, mut evening: impl FnMut(&mut World, Day, bool)) -> World {
    let mut world = World::accepting(&script.days.from.to_string(), script.application.clone());
    for month in script.days.from.month().through(script.days.until.month()) {
        world.set_month("cpi", &month.to_string(), ["101.3", "99.6", "100.8"][month.number() as usize % 3]);
    }
    let mut steps = script.steps.iter().peekable();
    for day in script.days.iter() {
        let mut stirred = false;
        while let Some((_, step)) = steps.next_if(|(recorded, _)| *recorded <= day) {
            take(&mut world, day, step);
            stirred = true;
        }
        evening(&mut world, day, stirred);
    }
    world
}

fn tick_if_there_can_be_work(world: &mut World, day: Day, stirred: bool) {
    if stirred || world.next_work.is_none_or(|next| next <= day) {
        world.tick_on(day);
    }
}

/// Billed − paid + refunded, from the events alone. A final invoice stands in place of its month's advances.
fn net_of_events(events: &[ContractEvent], account: Account) -> Money {
    let invoices = || {
        events.iter().filter_map(|event| match &event.happened {
            Happened::InvoiceIssued(invoice) if invoice.kind.account() == account => Some(invoice),
            _ => None,
        })
    };
    let finals: Vec<Month> = invoices().filter(|one| one.kind == Final).map(|one| one.month).collect();
    let billed: Money =
        invoices().filter(|one| one.kind != Advance || !finals.contains(&one.month)).map(|one| one.total()).sum();
    let mut received = Vec::new();
    for event in events {
        let on = |moved: Account, amount: Money| if moved == account { amount } else { Money::ZERO };
        match event.happened {
            Happened::PaymentReceived { amount, account, .. } => received.push(on(account, amount)),
            Happened::CompensationGranted { amount, .. } => received.push(on(Account::Energy, amount)),
            Happened::Refunded { amount, account } => received.push(on(account, -amount)),
            Happened::SetOff { amount, .. } => {
                received.push(on(Account::Sanctions, amount) - on(Account::Energy, amount))
            }
            Happened::Reversed { movement, .. } => received[movement] = Money::ZERO,
            _ => {}
        }
    }
    billed - received.into_iter().sum()
}

fn owed_less_credit(world: &World, day: Day) -> [Money; 2] {
    let standing = world.at(&day.to_string());
    Account::BOTH.map(|account| {
        let (book, balance) = (standing.book(account), standing.book(account).balance(day));
        assert!(book.free_credit().is_zero() || balance.owed.is_zero(), "{day}: free credit beside a debt");
        assert!(balance.credit >= balance.waiting && balance.waiting >= Money::ZERO && balance.owed >= balance.overdue);
        balance.owed - balance.credit
    })
}

fn tick_and_balance(world: &mut World, day: Day, stirred: bool) {
    let before = world.events.len();
    tick_if_there_can_be_work(world, day, stirred);
    if world.events.len() > before {
        let repeat = Action::Tick { first_of_month: day.day_of_month() == 1 };
        assert_eq!(world.decide(day, &repeat).unwrap(), NOTHING, "{day}: {:?}", &world.events[before..]);
        let expected = Account::BOTH.map(|account| net_of_events(&world.events, account));
        assert_eq!(owed_less_credit(world, day), expected, "{day}");
    }
}

#[test]
fn billed_less_paid_plus_refunded_is_owed_less_credit_and_a_repeated_tick_records_nothing() {
    let (mut months_billed, mut abridged) = (Vec::new(), 0);
    for_each_life(1000, |offer, dice| {
        let world = live(&Script::eventful(offer, dice), tick_and_balance);
        abridged += world.decided_abridged;
        months_billed.push(world.issued(Final).len());
        let snapshot = serde_json::to_string(&world.contract).unwrap();
        assert_eq!(serde_json::from_str::<Contract>(&snapshot).unwrap(), world.contract);
    });
    assert!(months_billed.iter().sum::<usize>() >= 18 * months_billed.len(), "too little supply: {months_billed:?}");
    assert!(abridged >= 50 * months_billed.len(), "only {abridged} decisions were held against an abridged state");
}

#[test]
fn skipping_the_ticks_before_the_next_work_changes_nothing() {
    for_each_life(2000, |offer, dice| {
        let mut skipped = 0;
        live(&Script::eventful(offer, dice), |world, day, stirred| {
            if stirred || world.next_work.is_none_or(|next| next <= day) {
                world.tick_on(day);
            } else {
                let tick = Action::Tick { first_of_month: day.day_of_month() == 1 };
                let idle = world.contract.clone().decide(day, &tick, &world.facts).unwrap();
                assert_eq!((idle.events, idle.blocked), (vec![], vec![]), "{day}");
                skipped += 1;
            }
        });
        assert!(skipped > 0);
    });
}

#[test]
fn payments_recorded_late_end_in_the_same_debt_as_those_recorded_on_time() {
    for_each_life(3000, |offer, dice| {
        let mut script = Script::routine(offer, dice);
        let last_day = script.days.until;
        let outcome = |script: &Script| {
            let mut world = live(script, tick_if_there_can_be_work);
            world.decide(last_day, &Action::ClaimLateCharges).unwrap();
            owed_less_credit(&world, last_day)
        };
        let on_time = outcome(&script);
        // The first payment starts supply; while it is unrecorded no later advance is issued, so it is left alone.
        for (recorded, step) in script.steps.iter_mut().skip(1) {
            if matches!(step, Step::Act(_, Action::RecordPayment { .. })) {
                *recorded = (*recorded + dice.days(45)).min(last_day);
            }
        }
        assert_eq!(outcome(&script.sorted()), on_time);
    });
}

#[test]
fn however_a_contract_starts_and_ends_a_month_without_supply_costs_nothing() {
    for_each_life(4000, |offer, dice| {
        let script = Script::stormy(offer, dice);
        let world = live(&script, tick_and_balance);
        let standing = world.at(&script.days.until.to_string());
        for month in script.days.from.month().through(script.days.until.month() - 1) {
            let energy = world.contract.invoices_of(month).filter(|one| one.kind.account() == Account::Energy);
            let billed: Money = energy.map(Invoice::total).sum();
            assert!(billed.is_zero() || !standing.supplied_in(month).is_empty(), "{month}: {:?}", world.events);
        }
    });
}

#[test]
fn allocations_add_up_to_the_debts_payments_and_to_credit() {
    let mut allocated = 0;
    for_each_life(5000, |offer, dice| {
        for script in [Script::eventful(offer, dice), Script::stormy(offer, dice)] {
            let (mut allocations, mut events) = (Vec::new(), 0);
            live(&script, |world, day, stirred| {
                tick_if_there_can_be_work(world, day, stirred);
                if std::mem::replace(&mut events, world.events.len()) < events {
                    allocated::assert_allocations_add_up(&world.at(&day.to_string()), &mut allocations);
                }
            });
            allocated += allocations.len();
        }
    });
    assert!(allocated >= 100, "only {allocated} allocations were checked");
}
