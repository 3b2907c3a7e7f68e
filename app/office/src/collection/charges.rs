//! Late charges as a page.

use dohovir_domain::{DayRow, DebtCharges};
use dohovir_projections::LateChargesView;

use crate::operation::{Answer, Page, text};

impl Answer for LateChargesView {
    fn show(&self, page: &mut Page) {
        show_debts(page, &self.rows);
        let accrued = self.accrued;
        let sums = [
            row!["Penalty", accrued.penalty],
            row!["Interest", accrued.interest],
            row!["Inflation", accrued.inflation],
            row!["Total", self.total],
        ];
        let claimed = (!self.claimed.is_zero()).then(|| row!["Claimed so far", self.claimed]);
        page.table([format!("Through {}", self.through), "UAH".into()], sums.into_iter().chain(claimed));
    }
}

/// Every row of every debt.
pub(crate) fn show_debts(page: &mut Page, debts: &[DebtCharges]) {
    for debt in debts {
        let DebtCharges { amount, due, clause, charges, .. } = debt;
        let invoice = debt
            .invoice
            .map(|number| number.to_string())
            .or(debt.document.clone())
            .map(|number| format!(" on the invoice {number} for {}", debt.month))
            .unwrap_or_default();
        page.say(format!("Debt of {amount} UAH{invoice}, due {due} ({clause})"));
        let daily = |item: &'static str, one: &DayRow| {
            let rate = if one.rate_days == 1 {
                format!("{} a day", one.rate)
            } else {
                format!("{} / {}", one.rate, one.rate_days)
            };
            row![item, one.from, one.until, one.days, one.principal, rate, one.charge]
        };
        let rows = debt
            .penalty_rows
            .iter()
            .map(|one| daily("penalty", one))
            .chain(debt.interest_rows.iter().map(|one| daily("interest", one)));
        page.table(["Charge", "From", "Until", "Days", "Unpaid", "Rate", "UAH"], rows);
        let months = debt.inflation_rows.iter().map(|one| row![text(one.month), one.principal, one.index, one.loss]);
        page.table(["Month", "Unpaid", "Index", "Loss so far"], months);
        page.say(format!(
            "Rounded once: penalty {}, interest {}, inflation {}.",
            charges.penalty, charges.interest, charges.inflation
        ));
    }
}
