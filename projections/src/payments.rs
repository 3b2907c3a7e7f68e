use dohovir_domain::{Account, Day, Money, Movement, Standing, Text};
use schemars::JsonSchema;
use serde::Serialize;

/// A movement of money, with the number by which it can be reversed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct PaymentView {
    /// From 1, in the order recorded.
    pub number: usize,
    pub date: Day,
    pub account: Account,
    pub amount: Money,
    #[serde(rename = "text")]
    pub what: Text,
    pub reversed: bool,
}

impl PaymentView {
    pub fn all(standing: &Standing<'_>) -> Vec<PaymentView> {
        let numbered = standing.contract.movements.iter().zip(1..).filter(|(movement, _)| movement.day <= standing.day);
        let mut views: Vec<_> = numbered.map(|(movement, number)| PaymentView::of(movement, number)).collect();
        views.sort_by_key(|view| view.date);
        views
    }

    fn of(movement: &Movement, number: usize) -> PaymentView {
        PaymentView {
            number,
            date: movement.day,
            account: movement.kind.account(),
            amount: movement.amount,
            what: movement.kind.words(),
            reversed: movement.reversed,
        }
    }
}
