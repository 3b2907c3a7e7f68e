//! Seeded lives of a whole supplier. Every step is held to the audit and to each rule in [`checks`].
//!
//! All prices, loads and parties are made up. A life that fails is cut down to a short story, and printed with its seed.
//!
//! | Variable | Does |
//! |---|---|
//! | `DOHOVIR_LIVES` | lives so many times the usual number |
//! | `DOHOVIR_MINUTES` | lives for so long instead, from a seed that the clock gives |
//! | `DOHOVIR_SEED` | starts from that seed |
#![cfg(test)]

/// Fails the check that it stands in.
macro_rules! ensure {
    ($holds:expr, $($otherwise:tt)+) => {
        if !$holds {
            return Err(format!($($otherwise)+).into());
        }
    };
}

mod checks;
mod dice;
mod facts;
mod last_day;
mod life;
mod lives;
mod moves;
mod setting;
mod story;
mod supplier;
mod twins;

use life::Temper;

#[test]
fn every_rule_holds_through_eventful_lives() {
    lives::hold(1000, 2, |dice| life::live(Temper::Eventful, dice), life::live_again);
}

#[test]
fn every_rule_holds_however_contracts_start_and_end() {
    lives::hold(2000, 6, |dice| life::live(Temper::Stormy, dice), life::live_again);
}

#[test]
fn lives_reach_the_events_that_the_rules_are_about() {
    let mut reached = supplier::Reach::default();
    for seed in 0..4 {
        let mut supplier = supplier::Supplier::unchecked();
        let temper = if seed % 2 == 0 { Temper::Eventful } else { Temper::Stormy };
        life::go_through(temper, &mut dice::Dice(seed), &mut supplier, &mut Vec::new()).unwrap();
        reached.add(supplier.reach);
    }
    let wanted = "Disconnected Prolonged Reversed SiteAdded TermsChanged TerminationNoticed VolumeCorrected Final Fine LateCharges";
    let missed: Vec<&str> = wanted.split(' ').filter(|kind| !reached.kinds.contains_key(*kind)).collect();
    assert!(missed.is_empty() && reached.kinds["Final"] >= 40, "no {missed:?} in {reached:?}");
}
