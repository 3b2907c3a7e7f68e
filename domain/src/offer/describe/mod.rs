//! An offer's terms in plain words.

#[macro_use]
mod phrases;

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
