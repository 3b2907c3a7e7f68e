//! Runs lives seed by seed, and cuts one that fails down to the steps that matter.

use std::collections::BTreeMap;
use std::time::{Duration, Instant, SystemTime};

use crate::dice::Dice;
use crate::life::Lived;
use crate::setting::the;
use crate::story::{Fault, Step};
use crate::supplier::Reach;

fn variable(name: &str) -> Option<u64> {
    std::env::var(name).ok().map(|value| the(&value))
}

/// Goes on after a failure, and tells the first story that breaks each rule.
pub fn hold(
    usual_seed: u64,
    usual_lives: u64,
    live: impl Fn(&mut Dice) -> Lived,
    live_again: impl Fn(&[Step]) -> Result<(), Fault>,
) {
    let (started, time) =
        (Instant::now(), variable("DOHOVIR_MINUTES").map(|minutes| Duration::from_secs(minutes * 60)));
    let by_clock = time.map(|_| SystemTime::UNIX_EPOCH.elapsed().unwrap().as_secs() * 1000);
    let first_seed = variable("DOHOVIR_SEED").or(by_clock).unwrap_or(usual_seed);
    let wanted = usual_lives * variable("DOHOVIR_LIVES").unwrap_or(1);
    let (mut lives, mut reached, mut broken) = (0, Reach::default(), BTreeMap::new());
    while time.map_or(lives < wanted, |time| started.elapsed() < time) {
        let seed = first_seed + lives;
        let (story, reach, outcome) = live(&mut Dice(seed));
        reached.add(reach);
        lives += 1;
        let Err(fault) = outcome else { continue };
        if *broken.entry(fault.rule).and_modify(|count| *count += 1).or_insert(1) == 1 {
            let (story, fault) = shrunk(story, fault, &live_again);
            println!("\nSeed {seed} breaks “{}” in {} steps: {}", fault.rule, story.len(), fault.what);
            story.iter().for_each(|step| println!("  {step}"));
        }
    }
    println!("\n{lives} lives from seed {first_seed}, in {} s: {reached:?}", started.elapsed().as_secs());
    assert!(broken.is_empty(), "lives that broke each rule: {broken:?}");
}

/// Leaves out ever smaller runs of steps, for as long as the same rule breaks.
fn shrunk(mut story: Vec<Step>, mut fault: Fault, live: impl Fn(&[Step]) -> Result<(), Fault>) -> (Vec<Step>, Fault) {
    let mut run = story.len().div_ceil(2);
    loop {
        let (length, mut end) = (story.len(), story.len());
        while end > 0 {
            let start = end.saturating_sub(run);
            let shorter = [&story[..start], &story[end..]].concat();
            if let Some(same) = live(&shorter).err().filter(|other| other.rule == fault.rule) {
                (story, fault) = (shorter, same);
            }
            end = start;
        }
        if run <= 1 && story.len() == length {
            return (story, fault);
        }
        run = run.div_ceil(2);
    }
}

#[test]
fn a_story_shrinks_to_the_steps_that_break_its_rule() {
    let first: dohovir_domain::Day = the("2024-01-01");
    let story = (0..100).map(|n| Step { today: first + n, day: first + n, deed: crate::story::Deed::Tick }).collect();
    let live = |story: &[Step]| {
        let has = |n: i32| story.iter().any(|step| step.day == first + n);
        let rule = if has(70) { "both" } else { "another" };
        if has(13) { Err(Fault { rule, what: String::new() }) } else { Ok(()) }
    };
    let (short, _) = shrunk(story, Fault { rule: "both", what: String::new() }, live);
    assert_eq!(short.iter().map(|step| step.day - first).collect::<Vec<_>>(), [13, 70]);
}
