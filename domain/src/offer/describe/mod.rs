//! An offer's terms in plain words.

/// The phrases that are there, with semicolons between.
macro_rules! phrases {
    ($($phrase:expr),+ $(,)?) => {
        Text::join(&[$(Option::<Text>::from($phrase)),+].into_iter().flatten().collect::<Vec<_>>(), "; ")
    };
}

mod changes;
mod life;
mod payment;
mod price;
mod provision;
mod sanctions;
mod words;

pub use self::changes::Change;
pub use self::provision::Provision;
use super::Offer;

impl Offer {
    pub fn provisions(&self) -> Vec<Provision> {
        let parts =
            [life::provisions(self), price::provisions(self), payment::provisions(self), sanctions::provisions(self)];
        parts.into_iter().flatten().collect()
    }
}
