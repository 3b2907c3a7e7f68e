use std::sync::Arc;

use clap::Args;
use dohovir_domain::offer::LateCharges;
use dohovir_domain::{Day, Facts, Money, Settings, charges_on_unpaid, refuse};
use dohovir_projections::LateChargesView;
use serde::Deserialize;

use crate::failure::Failure;
use crate::operation::{Access, Call, Operation, Route};

/// Work out the charges on one unpaid debt through the day, at twice the NBU rate. It needs no store
#[derive(Args, Deserialize)]
#[command(after_help = example!("late-charges calculate 39772.14 --due 2023-01-21 --on 2025-08-25"))]
#[command(allow_negative_numbers = true)]
pub struct CalculateCharges {
    pub amount: Money,
    /// The last day for paying, taken as given
    #[arg(long, value_name = "DATE")]
    pub due: Day,
    /// Stop the penalty six months after the due date
    #[arg(long)]
    pub six_month_limit: bool,
}

impl Operation for CalculateCharges {
    const NAME: &str = "late-charges calculate";
    const ROUTES: &[Route] = &[Route::get("/late-charges", Access::Staff)];
    const IS_LIST: bool = true;
    type Answer = LateChargesView;

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let CalculateCharges { amount, due, six_month_limit } = *self;
        let inquiry = call.inquiry_or_built_in()?;
        if !amount.is_positive() {
            refuse!(
                "not-positive",
                "A debt is above zero, and {amount} is not.",
                "Борг має бути більшим за нуль, а не {amount:#}."
            );
        }
        // By the law's own rule: the store's rates are used, but none of its settings.
        let (mut catalog, mut rule) = (inquiry.books.catalog().clone(), LateCharges::statutory());
        (catalog.settings, rule.six_month_limit) = (Settings::default(), six_month_limit);
        let rates = inquiry.books.with_catalog(inquiry.books.position(), Arc::new(catalog));
        let charges = charges_on_unpaid(amount, due, inquiry.day, &rule, &rates)?;
        Ok(LateChargesView::unclaimed(charges.into_iter().collect(), inquiry.day))
    }
}
