//! A seeded story of a contract. It does not look at the contract, so two worlds can live the same one.

use crate::harness::*;

#[derive(Clone, Debug)]
pub enum Step {
    /// An action and the day that it bears. A refusal is a part of life.
    Act(Day, Action),
    Plan {
        site: u32,
        month: Month,
        kwh: u64,
    },
    Meter {
        site: u32,
        month: Month,
        kwh: u64,
    },
    Price {
        month: Month,
        value: u64,
    },
    Publish(String),
}

pub struct Script {
    pub application: Application,
    pub days: Days,
    /// Each with the day on which it is recorded, in order.
    pub steps: Vec<(Day, Step)>,
}

/// SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) % bound
    }

    pub fn days(&mut self, bound: u64) -> i32 {
        self.below(bound) as i32
    }

    fn one_in(&mut self, odds: u64) -> bool {
        self.below(odds) == 0
    }

    fn money(&mut self, most: u64) -> Money {
        Money::from_kopecks((1 + self.below(most * 100)).into()).unwrap()
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }
}

pub const OFFERS: [&str; 5] = [KHMELNYTSKYI, VOLYN, MYKOLAIV, DNIPROSTAL, PLATFORMA];
const MONTHS: i32 = 24;

impl Script {
    /// Two years of declaring, consuming, correcting and paying, on time and not.
    pub fn routine(offer: &str, dice: &mut Dice) -> Script {
        let first: Month = the(if offer == KHMELNYTSKYI { "2026-02" } else { "2022-06" });
        let second = if [DNIPROSTAL, PLATFORMA].contains(&offer) { Group::A } else { Group::B };
        let groups = if dice.one_in(2) { vec![Group::A, second] } else { vec![second] };
        let application = application(offer, &(first.first_day() + dice.days(20)).to_string(), &groups);
        let days = Days { from: (first - 1).day(5), until: (first + MONTHS).last_day() };
        let mut script = Script { application, days, steps: Vec::new() };
        script.act(days.from, pay_for(&first.to_string(), &(100_000 * groups.len()).to_string()));
        for month in first.through(first + (MONTHS - 1)) {
            for (group, site) in groups.iter().zip(1..) {
                script.add_site_month(site, *group, month, dice);
            }
            for _ in 0..3 * groups.len() {
                let (amount, named) = (dice.money(48_000), Some(month).filter(|_| dice.one_in(3)));
                let payment = Action::RecordPayment { amount, account: Account::Energy, month: named, reference: None };
                script.act((month - 1).day(20) + dice.days(60), payment);
            }
            if dice.one_in(3) {
                script.act(month.first_day() + dice.days(28), pay_sanctions(&dice.money(5000).to_string()));
            }
            if dice.one_in(6) {
                script
                    .steps
                    .push((month.last_day() + dice.days(50), Step::Price { month, value: 3000 + dice.below(2000) }));
            }
        }
        script.sorted()
    }

    fn add_site_month(&mut self, site: u32, group: Group, month: Month, dice: &mut Dice) {
        let (declared_on, kwh) = ((month - 1).day(10) + dice.days(14), 8000 + dice.below(4000));
        match group {
            Group::A => self.steps.push((declared_on, Step::Plan { site, month, kwh })),
            Group::B if dice.one_in(10) && month > self.application.start.month() => {}
            Group::B => self.act(declared_on, declare_at(site, &month.to_string(), &kwh.to_string())),
        }
        if site == 1 && dice.one_in(3) {
            let corrected = kwh - 1000 + dice.below(2500);
            self.act(month.first_day() + dice.days(28), correct_at(site, &month.to_string(), &corrected.to_string()));
        }
        for most_delay in [8, 60].into_iter().take(1 + usize::from(dice.one_in(4))) {
            let kwh = if dice.one_in(12) { 0 } else { 7000 + dice.below(6000) };
            self.steps.push((month.last_day() + 1 + dice.days(most_delay), Step::Meter { site, month, kwh }));
        }
    }

    /// The same, with every other action thrown in, a fifth of all of them back-dated.
    pub fn eventful(offer: &str, dice: &mut Dice) -> Script {
        let mut script = Script::routine(offer, dice);
        if script.application.sites.len() == 1 {
            // For the site that may join later.
            for month in script.application.start.month().through(script.days.until.month()) {
                script.add_site_month(2, Group::A, month, dice);
            }
        }
        for day in script.days.iter() {
            if dice.one_in(5) {
                let action = any_action(day, script.days.until - day < 200, dice);
                script.act(day, action);
            }
            if dice.one_in(300) {
                let text = format!("id = '{offer}'\nextends = '{offer}'\nlate_charges.grace_days = {}", dice.below(20));
                script.steps.push((day, Step::Publish(text)));
            }
        }
        for (_, step) in script.steps.iter_mut().skip(1) {
            if let Step::Act(dated, _) = step
                && dice.one_in(5)
            {
                *dated = *dated - dice.days(40);
            }
        }
        script.sorted()
    }

    /// The first months alone, with an action on most days, so that the start meets every kind of end.
    pub fn stormy(offer: &str, dice: &mut Dice) -> Script {
        let mut script = Script::routine(offer, dice);
        script.days.until = script.days.from + 130;
        if dice.one_in(2) {
            // Without the payment that starts supply.
            script.steps.remove(0);
        }
        for day in script.days.iter() {
            let action = match dice.below(40) {
                0 => reject(),
                1 => Action::ChangeDistributionContract { until: Some(day + dice.days(90)).filter(|_| dice.one_in(2)) },
                2 => Action::ChangeSite(Box::new(site(1, dice.pick(&[Group::A, Group::B])))),
                3 => reverse(0),
                _ => any_action(day, true, dice),
            };
            let back = if dice.one_in(4) { dice.days(30) } else { 0 };
            script.steps.push((day, Step::Act(day - back, action)));
        }
        script.sorted()
    }

    fn act(&mut self, day: Day, action: Action) {
        self.steps.push((day, Step::Act(day, action)));
    }

    pub fn sorted(mut self) -> Script {
        self.steps.sort_by_key(|(day, _)| *day);
        self
    }
}

/// A contract is ended only `near_the_end` of its story, so that most of that has supply.
fn any_action(day: Day, near_the_end: bool, dice: &mut Dice) -> Action {
    let (soon, account) = ((day + dice.days(40)).to_string(), dice.pick(&Account::BOTH));
    let (place, reason) = (dice.below(60) as usize, String::from("by chance"));
    match dice.below(20) {
        0 => switch(dice.pick(&OFFERS)),
        1 if near_the_end => decline(),
        2 if near_the_end => terminate(&soon),
        3 => {
            Action::AgreeTerms { terms: [(the("margin"), the("130 UAH/MWh"))].into(), from: day.month() + dice.days(3) }
        }
        4 if dice.one_in(4) => add_site(2, Group::A, &soon),
        5 if near_the_end => remove_site(dice.pick(&[1, 2]), &soon),
        6 => correct_at(dice.pick(&[1, 2]), &day.month().to_string(), &(8000 + dice.below(5000)).to_string()),
        7 => deliver(place),
        8 => impose_fine(&(day.month() - 1).to_string()),
        9 => Action::ClaimLateCharges,
        10 => Action::Waive { invoice: place, amount: Some(dice.money(50)).filter(|_| dice.one_in(2)), reason },
        11 => Action::Compensate { amount: dice.money(400), reason },
        12 => Action::RequestRefund { amount: None, account },
        13 => Action::Refund { amount: dice.money(3000), account },
        14 => Action::SetOff { amount: None },
        15 => reverse(1 + place),
        16 => Action::WithdrawWarning { reason },
        17 => Action::Disconnect,
        _ => Action::Reconnect,
    }
}
