//! A life with a mistake and its mend ends with the same money as the life with neither.
//!
//! That is given the days on which the right invoices were issued. So where the mistake stood in the place of a right
//! input, both lives get that input on the day of the mend.

use dohovir_domain::*;

use super::{money_after, routine_life};
use crate::dice::Dice;
use crate::lives;
use crate::moves::money::payment;
use crate::setting::{DNIPROSTAL, terms, the};
use crate::story::{Deed, Fault, Mistake, Step};
use crate::supplier::Supplier;

const REASON: &str = "a mistake";

impl Mistake {
    pub fn make(&self, supplier: &mut Supplier, id: &ContractId, day: Day) -> Result<(), Fault> {
        let (amount, reason) = (the::<Money>("77777.77"), String::from(REASON));
        let action = match *self {
            Mistake::Payment(month) => payment(amount, month),
            Mistake::Compensation => Action::Compensate { amount, reason },
            Mistake::WriteOff => Action::WriteOff { amount: None, account: Account::Energy, month: None, reason },
            Mistake::Termination => Action::Terminate { from: day + 15, by: Party::Consumer, reason: None },
            Mistake::OpeningDebt => Action::BringIn(old_debt(amount)),
            Mistake::Volume(site, month) => Action::DeclareVolume { month, site: Some(site), kwh: the("31000") },
            Mistake::Price(from) => Action::AgreeTerms { terms: terms(DNIPROSTAL, 900), from },
            Mistake::Reading(site, month) => {
                supplier.meter(site, month, the("31000"));
                return Ok(());
            }
        };
        supplier.act(id, day, &action).map(drop)
    }

    /// The commands that an operator would give.
    pub fn mend(&self, supplier: &mut Supplier, id: &ContractId, day: Day) -> Result<(), Fault> {
        let Some(file) = supplier.files.iter().find(|file| file.contract.id == *id) else { return Ok(()) };
        let reason = || String::from(REASON);
        let cancel = |month: Month| {
            let wrong = file.contract.invoices_in_force().rev().filter(|(_, invoice)| {
                let is_of_input = (invoice.kind == InvoiceKind::Advance) == matches!(self, Mistake::Volume(..));
                invoice.month == month && invoice.kind.account() == Account::Energy && is_of_input
            });
            wrong.map(|(invoice, _)| Action::CancelInvoice { invoice, reason: reason() }).collect()
        };
        let is_wrong =
            |one: &Movement| one.amount == the("77777.77") || matches!(one.kind, MovementKind::WriteOff { .. });
        let actions: Vec<Action> = match *self {
            Mistake::Payment(_) | Mistake::Compensation | Mistake::WriteOff => {
                let wrong = file.contract.movements.iter().rposition(is_wrong);
                wrong.map(|movement| Action::Reverse { movement, reason: reason() }).into_iter().collect()
            }
            Mistake::Termination => vec![Action::Withdraw { notice: NoticeKind::Termination, reason: reason() }],
            Mistake::OpeningDebt => vec![Action::BringIn(old_debt(Money::ZERO))],
            Mistake::Volume(_, month) | Mistake::Reading(_, month) => cancel(month),
            Mistake::Price(from) => {
                vec![Action::CorrectTerms { terms: terms(DNIPROSTAL, 100), from, reason: reason() }]
            }
        };
        actions.iter().try_for_each(|action| supplier.act(id, day, action).map(drop))
    }
}

fn old_debt(amount: Money) -> Box<OpeningItem> {
    let mut item = OpeningItem::default();
    (item.kind, item.month, item.due, item.amount) =
        (OpeningKind::Debt, Some(the("2024-03")), Some(the("2024-04-10")), amount);
    Box::new(item)
}

/// Puts a mistake in the place of one of the story's steps, or beside it, and its mend some days later.
fn err_and_mend(story: &mut Vec<Step>, supplier: &Supplier, dice: &mut Dice) {
    for _ in 0..100 {
        let (at, file) = (dice.below(story.len() as u64) as usize, dice.any(&supplier.files).unwrap());
        let (id, day, standing) = (file.contract.id.clone(), story[at].day, supplier.standing(file));
        let offer = standing.deal_on(day).unwrap().offer.id.as_str();
        // Nothing else may stand in for a missing figure: no plan, and no deemed volume.
        let is_monthly = |site: Eic| file.contract.listing_on(site, day).is_some_and(|one| one.site.group == Group::B);
        let is_its_own = |site: Eic, month: Month| {
            let supplies = |other: &Standing<'_>| other.supplied_in(month).iter().any(|(one, _)| one.eic == site);
            supplier.files.iter().all(|other| supplies(&supplier.standing(other)) == (other.contract.id == id))
        };
        let (mistake, last_day) = match story[at].deed {
            // Once supply has begun by a payment, it goes on.
            _ if standing.timeline.supply_from.is_none_or(|from| day <= from) => continue,
            // From the 20th, a missing volume is deemed from these readings.
            Deed::Meter { site, month, .. } if is_its_own(site, month) => {
                (Mistake::Reading(site, month), (month + 1).day(19))
            }
            Deed::Act(ref own, Action::DeclareVolume { month, site: Some(site), .. })
                if *own == id && !offer.starts_with("volyn") && is_monthly(site) =>
            {
                (Mistake::Volume(site, month), month.day(20))
            }
            _ if !dice.one_in(20) => continue,
            // It is withdrawn before next month's advance is due to be issued.
            _ if (5..12).contains(&day.day_of_month()) && dice.one_in(2) => (Mistake::Termination, day + 7),
            _ if offer == DNIPROSTAL && dice.one_in(2) => (Mistake::Price(day.month()), day + 70),
            _ => {
                let payments = [Mistake::Payment(None), Mistake::Payment(Some(day.month()))];
                (
                    dice.pick(&[
                        payments[0],
                        payments[1],
                        Mistake::Compensation,
                        Mistake::WriteOff,
                        Mistake::OpeningDebt,
                    ]),
                    day + 70,
                )
            }
        };
        let mended = (day + dice.days(70)).min(last_day);
        if mended < day || mended + 40 > supplier.today {
            continue;
        }
        let step = |day: Day, deed: Deed| Step { today: day, day, deed };
        let wrong = step(day, Deed::Err(id.clone(), mistake));
        let mut mend = vec![step(mended, Deed::Mend(id, mistake))];
        match mistake {
            Mistake::Reading(..) | Mistake::Volume(..) => {
                mend.push(step(mended, std::mem::replace(&mut story[at], wrong).deed))
            }
            _ => story.insert(at, wrong),
        }
        let after = story.partition_point(|step| step.today <= mended);
        story.splice(after..after, mend);
        return;
    }
}

fn as_if_never_made(story: &[Step]) -> Result<(), Fault> {
    let is_slip = |step: &&Step| matches!(step.deed, Deed::Err(..) | Deed::Mend(..));
    let Some([wrong, mend]) = story.iter().filter(is_slip).collect::<Vec<_>>().first_chunk().copied() else {
        return Ok(());
    };
    let last_day = mend.day + 40;
    // A reading or a volume is mended only by the right one.
    let is_input = matches!(wrong.deed, Deed::Err(_, Mistake::Reading(..) | Mistake::Volume(..)));
    let next = story.iter().skip_while(|step| !matches!(step.deed, Deed::Mend(..))).nth(1);
    let is_right = |step: &Step| match (&step.deed, &wrong.deed) {
        (Deed::Meter { site, month, .. }, Deed::Err(_, wrong)) => *wrong == Mistake::Reading(*site, *month),
        (Deed::Act(_, Action::DeclareVolume { month, site: Some(site), .. }), Deed::Err(_, wrong)) => {
            *wrong == Mistake::Volume(*site, *month)
        }
        _ => false,
    };
    if is_input && !next.is_some_and(is_right) {
        return Ok(());
    }
    let last_day = story.iter().map(|step| step.today).fold(last_day, Day::max);
    let one = money_after(story.to_vec(), last_day)?;
    let other = money_after(story.iter().filter(|step| !is_slip(step)).cloned().collect(), last_day)?;
    super::same("a mend undoes its mistake", &one, &other)
}

#[test]
fn a_life_with_a_mistake_and_its_mend_ends_as_the_life_with_neither() {
    lives::hold(4000, 4, |dice| routine_life(dice, as_if_never_made, err_and_mend), as_if_never_made);
}
