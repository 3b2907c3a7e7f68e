//! One life: day after day, chores, chance moves and ticks.

use dohovir_domain::*;

use crate::dice::Dice;
use crate::last_day::close_the_books;
use crate::moves::{CHORES, MOVES, Move, Scene, Sort, supply};
use crate::setting::FIRST_YEAR;
use crate::story::{Deed, Fault, Step};
use crate::supplier::{Reach, Supplier};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Temper {
    /// Declaring, consuming and paying, with nothing dated back.
    Routine,
    /// A year or so, with every move thrown in. Contracts seldom end, so most of it has supply.
    Eventful,
    /// A few months with moves on most days, so that starts meet every kind of end.
    Stormy,
}

/// Makes a life up, and writes its steps down in `story` as it goes.
pub fn go_through(
    temper: Temper,
    dice: &mut Dice,
    supplier: &mut Supplier,
    story: &mut Vec<Step>,
) -> Result<(), Fault> {
    let first = Day::new(FIRST_YEAR, 7, 1).unwrap() + dice.days(150);
    let (length, moves_a_day) = match temper {
        Temper::Routine => (240, 0),
        Temper::Eventful => (240 + dice.days(200), 1),
        Temper::Stormy => (60 + dice.days(90), 3),
    };
    let last = (first + length).month().day(6);
    for today in (Days { from: first, until: last }).iter() {
        supplier.today = today;
        let mut take = |supplier: &mut Supplier, day: Day, deed: Option<Deed>| {
            story.extend(deed.clone().map(|deed| Step { today, day, deed }));
            deed.and(story.last()).map_or(Ok(()), |step| supplier.take(step))
        };
        if supplier.files.len() < 3 {
            take(supplier, today, Some(supply::application(supplier, dice)))?;
        }
        for at in 0..supplier.files.len() {
            if dice.one_in(2) {
                let scene = Scene::new(supplier, at, today);
                let deeds: Vec<Deed> = CHORES.iter().filter_map(|chore| chore(&scene, dice)).collect();
                deeds.into_iter().try_for_each(|deed| take(supplier, today, Some(deed)))?;
            }
        }
        for _ in 0..moves_a_day {
            let day = if dice.one_in(5) { today - dice.days(35) } else { today };
            let deed = dice
                .any(0..supplier.files.len())
                .and_then(|at| any_move(temper, dice)(&Scene::new(supplier, at, day), dice));
            take(supplier, day, deed)?;
        }
        // Some days' ticks are run late, and some never.
        let late = if temper != Temper::Routine && dice.one_in(8) { dice.days(12) } else { 0 };
        take(supplier, today - late, (temper == Temper::Routine || dice.one_in(2)).then_some(Deed::Tick))?;
    }
    story.push(Step { today: last, day: last, deed: Deed::LastDay });
    take_step(supplier, &story[story.len() - 1])
}

fn any_move(temper: Temper, dice: &mut Dice) -> Move {
    loop {
        let (sort, weight, chosen) = dice.pick(MOVES);
        let is_spared = sort == Sort::Ends && temper == Temper::Eventful && !dice.one_in(6);
        if dice.below(10) < weight && !is_spared {
            return chosen;
        }
    }
}

pub fn take_step(supplier: &mut Supplier, step: &Step) -> Result<(), Fault> {
    supplier.take(step)?;
    if matches!(step.deed, Deed::LastDay) { close_the_books(supplier) } else { Ok(()) }
}

pub type Lived = (Vec<Step>, Reach, Result<(), Fault>);

pub fn live(temper: Temper, dice: &mut Dice) -> Lived {
    let (mut supplier, mut story) = (Supplier::checked(), Vec::new());
    let outcome = without_panic(|| go_through(temper, dice, &mut supplier, &mut story));
    (story, supplier.reach, outcome)
}

pub fn live_again(story: &[Step]) -> Result<(), Fault> {
    let mut supplier = Supplier::checked();
    without_panic(|| story.iter().try_for_each(|step| take_step(&mut supplier, step)))
}

pub fn without_panic(work: impl FnOnce() -> Result<(), Fault>) -> Result<(), Fault> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        Err(Fault { rule: "nothing panics", what: panic.downcast_ref::<String>().cloned().unwrap_or_default() })
    })
}
