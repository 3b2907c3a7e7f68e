//! Two lives that differ in one thing end with the same money.

mod mistakes;
mod moving_in;

use std::collections::BTreeMap;
use std::fmt::Debug;

use dohovir_domain::*;

use crate::dice::Dice;
use crate::life::{Lived, Temper, go_through, without_panic};
use crate::lives;
use crate::story::{Deed, Fault, Step};
use crate::supplier::Supplier;

fn routine_life(
    dice: &mut Dice,
    check: fn(&[Step]) -> Result<(), Fault>,
    vary: impl Fn(&mut Vec<Step>, &Supplier, &mut Dice),
) -> Lived {
    let (mut supplier, mut story) = (Supplier::unchecked(), Vec::new());
    // What a routine life breaks on its own is for the other tests to tell.
    _ = go_through(Temper::Routine, dice, &mut supplier, &mut story);
    story.retain(|step| !matches!(step.deed, Deed::Tick | Deed::LastDay | Deed::Act(_, Action::Disconnect)));
    vary(&mut story, &supplier, dice);
    let outcome = without_panic(|| check(&story));
    (story, supplier.reach, outcome)
}

/// A contract's debt less its credit.
#[derive(Debug)]
struct Owed {
    contract: ContractId,
    energy: Money,
    /// None once a correction has lowered a debt, since the charges that ran on it before stay.
    sanctions: Option<Money>,
    billed: BTreeMap<Month, Money>,
    /// While it stood, a late margin took money from later months and could make them late too. So only the months through
    /// this one must agree.
    late_margin_undone: Option<Month>,
}

impl PartialEq for Owed {
    fn eq(&self, other: &Owed) -> bool {
        let is_same = match self.late_margin_undone.into_iter().chain(other.late_margin_undone).min() {
            Some(month) => self.billed.range(..=month).eq(other.billed.range(..=month)),
            None => {
                self.energy == other.energy
                    && self.sanctions.zip(other.sanctions).is_none_or(|(one, other)| one == other)
            }
        };
        self.contract == other.contract && is_same
    }
}

impl Owed {
    fn of(standing: Standing<'_>) -> Owed {
        let balances = Account::BOTH.map(|account| standing.book(account).balance(standing.day));
        let [energy, sanctions] = balances.map(|balance| balance.owed - balance.credit);
        let invoices = standing.contract.invoices_in_force().map(|(_, invoice)| invoice);
        let mut billed = BTreeMap::new();
        invoices
            .clone()
            .filter(|one| one.usage.is_some())
            .for_each(|one| *billed.entry(one.month).or_default() += one.total());
        let lowered = invoices.filter(|one| one.purpose == Purpose::Correction && one.net < Money::ZERO);
        let undone = lowered.clone().filter(|one| one.lines.iter().any(|line| line.item == items::LATE_MARGIN));
        Owed {
            contract: standing.contract.id.clone(),
            energy,
            sanctions: Some(sanctions).filter(|_| lowered.count() == 0),
            billed,
            late_margin_undone: undone.map(|one| one.month).min(),
        }
    }
}

fn with_daily_ticks(mut story: Vec<Step>, last_day: Day) -> Vec<Step> {
    let days = Days { from: story.iter().map(|step| step.today).fold(last_day, Day::min), until: last_day };
    story.extend(days.iter().map(|day| Step { today: day, day, deed: Deed::Tick }));
    story.sort_by_key(|step| step.today);
    story
}

fn lived_through(story: &[Step]) -> Result<Supplier, Fault> {
    let mut supplier = Supplier::unchecked();
    for step in story {
        match &step.deed {
            Deed::Err(id, mistake) => mistake.make(&mut supplier, id, step.day)?,
            Deed::Mend(id, mistake) => mistake.mend(&mut supplier, id, step.day)?,
            _ => supplier.take(step)?,
        }
    }
    Ok(supplier)
}

/// Once all late charges are claimed, on the last day.
fn money_after(story: Vec<Step>, last_day: Day) -> Result<Vec<Owed>, Fault> {
    let mut supplier = lived_through(&with_daily_ticks(story, last_day))?;
    supplier.ids().iter().try_for_each(|id| supplier.act(id, last_day, &Action::ClaimLateCharges).map(drop))?;
    Ok(supplier.files.iter().map(|file| Owed::of(supplier.standing(file))).collect())
}

fn same<T: PartialEq + Debug>(rule: &'static str, one: &T, other: &T) -> Result<(), Fault> {
    if one == other {
        Ok(())
    } else {
        Err(Fault { rule, what: format!("it ends with {one:?}, and its twin with {other:?}") })
    }
}

fn as_if_on_time(story: &[Step]) -> Result<(), Fault> {
    let last_day = story.iter().map(|step| step.today).max().unwrap_or_default();
    let on_time = story.iter().map(|step| Step { today: step.day, ..step.clone() }).collect();
    same("a payment counts from its own day", &money_after(story.to_vec(), last_day)?, &money_after(on_time, last_day)?)
}

#[test]
fn payments_recorded_late_end_in_the_same_debt_as_those_recorded_on_time() {
    let delay = |story: &mut Vec<Step>, supplier: &Supplier, dice: &mut Dice| {
        let last_day = supplier.today;
        // A debt that only seems to be there would bar an application.
        let last_application = story.iter().rposition(|step| matches!(step.deed, Deed::Act(_, Action::Accept(_))));
        for step in story.iter_mut().skip(last_application.unwrap_or(0)) {
            let Deed::Act(id, Action::RecordPayment { .. }) = &step.deed else { continue };
            // While the payment that starts supply is unrecorded no later advance is issued, so it is left alone.
            let file = supplier.files.iter().find(|file| file.contract.id == *id).unwrap();
            if supplier.standing(file).timeline.supply_from.is_some_and(|from| from <= step.day) {
                step.today = (step.day + dice.days(45)).min(last_day);
            }
        }
    };
    lives::hold(3000, 1, |dice| routine_life(dice, as_if_on_time, delay), as_if_on_time);
}
