//! A contract that moves in with its opening items ends with the same debts as its twin that lived here throughout.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use dohovir_domain::*;

use super::{lived_through, routine_life, same, with_daily_ticks};
use crate::dice::Dice;
use crate::lives;
use crate::moves::money::payment;
use crate::story::{Deed, Fault, Step};
use crate::supplier::Supplier;

/// Keeps one of the story's contracts, and has it move in from the start of a month. The old books are closed some days
/// into that month, once they have billed the one before, and ahead of the next one's advance.
fn move_one_in(story: &mut Vec<Step>, supplier: &Supplier, dice: &mut Dice) {
    let started = supplier.files.iter().filter_map(|file| Some((file, supplier.standing(file).timeline.supply_from?)));
    let Some((file, since)) = dice.any(started) else { return };
    let id = &file.contract.id;
    story.retain(|step| !matches!(&step.deed, Deed::Act(other, _) if other != id));
    let day = (since.month() + 1 + dice.days(4)).day(12) + dice.days(8);
    let at = story.partition_point(|step| step.today <= day);
    story.insert(at, Step { today: day, day, deed: Deed::MoveIn });
}

/// What a clerk would enter, from the old books as they stand. None if they are not fit to be closed.
fn moving_steps(old: &Standing<'_>, earlier: &[Step]) -> Option<Vec<Deed>> {
    let (contract, month, book) = (&old.contract, old.day.month(), old.book(Account::Energy));
    let is_billed = old.past_months().all(|past| contract.basis(past).is_some());
    // An opening item does not say whether it was paid late, or will be, and a late margin rests on that.
    let has_late_margin = serde_json::to_value(old.offer().ok()?).ok()?["late_margin"].is_object();
    let may_be_late =
        |debt: &Debt| debt.month == month && debt.open < debt.amount || debt.month < month && debt.open.is_positive();
    if old.status() != Status::Active || !is_billed || has_late_margin && book.debts().iter().any(may_be_late) {
        return None;
    }
    let mut accepted = earlier.iter().rev().filter_map(|step| match &step.deed {
        Deed::Act(_, Action::Accept(application)) if step.day == contract.accepted => Some(application),
        _ => None,
    });
    let application = accepted.next_back()?.clone();
    let sites = application.sites.iter().map(|site| Site { disconnected: false, ..site.clone() }).collect();
    let mut circumstances = Circumstances::default();
    circumstances.running_since = old.timeline.supply_from.filter(|_| application.sites == sites);
    circumstances.running_since?;
    let application = Box::new(Application { start: month.first_day(), sites, ..*application });

    let mut actions = vec![Action::AcceptWith(application, circumstances)];
    for debt in book.debts().iter().filter(|debt| debt.month == month || debt.open.is_positive()) {
        let mut item = OpeningItem::default();
        item.kind = if debt.month == month { OpeningKind::Advance } else { OpeningKind::Debt };
        (item.month, item.due, item.document) = (Some(debt.month), Some(debt.due), format!("{:?}", debt.id));
        (item.amount, item.paid) = (debt.amount, debt.amount - debt.open);
        actions.push(Action::BringIn(Box::new(item)));
    }
    let mut credit = OpeningItem::default();
    (credit.kind, credit.amount) = (OpeningKind::Credit, book.free_credit());
    actions.extend([Action::BringIn(Box::new(credit)), payment(book.balance(old.day).waiting, Some(month))]);

    let volumes = earlier.iter().map(|step| step.deed.clone()).filter(|deed| match deed {
        Deed::Meter { .. } => true,
        Deed::Plan { days, .. } => days.from.month() >= month,
        _ => false,
    });
    let mut deeds: Vec<Deed> = actions.into_iter().map(|action| Deed::Act(contract.id.clone(), action)).collect();
    deeds.extend(volumes);
    for (month, site) in [month, month + 1]
        .into_iter()
        .flat_map(|month| contract.sites.iter().map(move |listed| (month, listed.site.eic)))
    {
        let declared =
            contract.declared(month, site).map(|held| Action::DeclareVolume { month, site: Some(site), kwh: held.kwh });
        deeds.extend(declared.map(|action| Deed::Act(contract.id.clone(), action)));
    }
    Some(deeds)
}

/// What is open of each month's energy debts, the credit, and the late charges of the months that both have lived whole.
fn debts(supplier: &Supplier, moved_in: Month) -> impl PartialEq + std::fmt::Debug + use<> {
    supplier.files.first().map(|file| {
        let standing = supplier.standing(file);
        let (book, mut open) = (standing.book(Account::Energy), BTreeMap::<Month, Money>::new());
        book.open_debts().for_each(|debt| *open.entry(debt.month).or_default() += debt.open);
        let charged = standing.late_charges().unwrap().into_iter().filter(|charges| charges.month > moved_in);
        (standing.status(), open, book.balance(standing.day), Charges::of(&charged.collect::<Vec<_>>()))
    })
}

/// The lives whose books were fit to be closed.
static COMPARED: AtomicUsize = AtomicUsize::new(0);

fn as_if_always_here(story: &[Step]) -> Result<(), Fault> {
    let Some(at) = story.iter().position(|step| matches!(step.deed, Deed::MoveIn)) else { return Ok(()) };
    let (day, last_day) = (story[at].day, story.iter().map(|step| step.today).max().unwrap_or_default());
    let old = lived_through(&with_daily_ticks(story[..at].to_vec(), day))?;
    let Some(deeds) = old.files.first().and_then(|file| moving_steps(&old.standing(file), &story[..at])) else {
        return Ok(());
    };
    let moving = deeds.into_iter().map(|deed| Step { today: day, day, deed });
    let moved = lived_through(&with_daily_ticks(moving.chain(story[at..].iter().cloned()).collect(), last_day))?;
    let stayed = lived_through(&with_daily_ticks(story.to_vec(), last_day))?;
    COMPARED.fetch_add(moved.files.len(), Ordering::Relaxed);
    same("moving in changes no debt", &debts(&moved, day.month()), &debts(&stayed, day.month()))
}

#[test]
fn a_contract_that_moves_in_ends_with_the_debts_of_its_twin_that_lived_here() {
    lives::hold(5000, 4, |dice| routine_life(dice, as_if_always_here, move_one_in), as_if_always_here);
    println!("{COMPARED:?} of them moved in.");
    assert!(COMPARED.load(Ordering::Relaxed) > 0);
}
