//! Chance that a seed repeats.

use dohovir_domain::{Energy, Money};

/// SplitMix64.
pub struct Dice(pub u64);

impl Dice {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) % bound
    }

    /// From 0, and below the bound.
    pub fn days(&mut self, bound: u64) -> i32 {
        self.below(bound) as i32
    }

    pub fn one_in(&mut self, odds: u64) -> bool {
        self.below(odds) == 0
    }

    pub fn money(&mut self, most_hryvnias: u64) -> Money {
        Money::from_kopecks((1 + self.below(most_hryvnias * 100)).into()).unwrap()
    }

    /// About 10 MWh, and now and then nothing.
    pub fn volume(&mut self) -> Energy {
        Energy::from_wh(if self.one_in(12) { 0 } else { (7000 + self.below(6000) as i64) * 1000 })
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    pub fn any<T>(&mut self, choices: impl IntoIterator<Item = T>) -> Option<T> {
        let mut choices: Vec<T> = choices.into_iter().collect();
        (!choices.is_empty()).then(|| choices.swap_remove(self.below(choices.len() as u64) as usize))
    }
}
