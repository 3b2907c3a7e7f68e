//! Late charges on a debt that belongs to no contract.

use std::sync::Arc;

use dohovir_domain::offer::LateCharges;
use dohovir_domain::{Day, Facts, Money, Settings, charges_on_unpaid, refuse};
use dohovir_projections::LateChargesView;

use super::Inquiry;
use crate::failure::Failure;

impl Inquiry {
    /// By the law's own rule, through the day. The store's rates are used, but none of its settings.
    pub fn charges_on_debt(&self, amount: Money, due: Day, six_month_limit: bool) -> Result<LateChargesView, Failure> {
        if !amount.is_positive() {
            refuse!(
                "not-positive",
                "A debt is above zero, and {amount} is not.",
                "Борг має бути більшим за нуль, а не {amount:#}."
            );
        }
        let (mut catalog, mut rule) = (self.books.catalog().clone(), LateCharges::statutory());
        (catalog.settings, rule.six_month_limit) = (Settings::default(), six_month_limit);
        let rates = self.books.with_catalog(self.books.position(), Arc::new(catalog));
        let charges = charges_on_unpaid(amount, due, self.day, &rule, &rates)?;
        Ok(LateChargesView::unclaimed(charges.into_iter().collect(), self.day))
    }
}
