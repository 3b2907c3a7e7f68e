use dohovir_domain::{Charges, Day, DebtCharges, Money, Standing, Stop};
use schemars::JsonSchema;
use serde::Serialize;

/// All late charges through a day, claimed or not.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct LateChargesView {
    #[serde(rename = "on")]
    pub through: Day,
    #[serde(flatten)]
    pub accrued: Charges,
    pub total: Money,
    /// Before any waiver.
    pub claimed: Money,
    /// One for each debt that has borne any.
    pub rows: Vec<DebtCharges>,
}

impl LateChargesView {
    pub fn of(standing: &Standing<'_>) -> Result<LateChargesView, Stop> {
        let invoices = standing.contract.invoices_in_force().map(|(_, invoice)| invoice);
        let claims =
            invoices.filter(|invoice| invoice.issued <= standing.day && invoice.purpose.claims_through().is_some());
        let claimed = claims.map(|claim| claim.total()).sum();
        Ok(LateChargesView { claimed, ..LateChargesView::unclaimed(standing.late_charges()?, standing.day) })
    }

    pub fn unclaimed(rows: Vec<DebtCharges>, through: Day) -> LateChargesView {
        let accrued = Charges::of(&rows);
        LateChargesView { through, accrued, total: accrued.total(), claimed: Money::ZERO, rows }
    }
}
