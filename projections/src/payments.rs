use dohovir_domain::{Account, Day, Money, Movement, MovementKind, Standing, Text, say};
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
        let account = match movement.kind {
            MovementKind::Payment { account, .. } | MovementKind::Refund { account } => account,
            _ => Account::Energy,
        };
        PaymentView {
            number,
            date: movement.day,
            account,
            amount: movement.amount,
            what: words(&movement.kind),
            reversed: movement.reversed,
        }
    }
}

pub(crate) fn words(kind: &MovementKind) -> Text {
    match kind {
        MovementKind::Payment { month, reference, .. } => {
            let month = month.map(|month| say!(" for {month}", " за {month:#}")).unwrap_or_default();
            let order = |text: &String| match text.starts_with(|first: char| first.is_ascii_digit()) {
                true => say!(" ({text})", " (платіжна інструкція № {text})"),
                false => format!(" ({text})").into(),
            };
            let reference = reference.as_ref().map(order).unwrap_or_default();
            say!("payment{month}{reference}", "оплата{month:#}{reference:#}")
        }
        MovementKind::Compensation { reason } => say!("compensation: {reason}", "компенсація: {reason}"),
        MovementKind::Refund { .. } => say!("refund", "повернення коштів"),
        _ => say!(
            "energy credit set off against the termination fine",
            "зарахування переплати в рахунок штрафу за розірвання"
        ),
    }
}
