use clap::Subcommand;
use dohovir_domain::{Action, ContractId, Day, DayRow, DebtCharges, Money};
use dohovir_projections::LateChargesView;

use crate::cli::reply::{Page, Reply, row, text};
use crate::cli::session::Session;
use crate::failure::Failure;

#[derive(Subcommand)]
pub enum LateChargesCommand {
    /// Show all that has accrued through the day, claimed or not, row by row
    #[command(after_help = example!("late-charges show K-17"))]
    Show { id: ContractId },
    /// Invoice what has accrued through the day and is not yet claimed
    #[command(after_help = example!("late-charges claim K-17"))]
    Claim { id: ContractId },
    /// Work out the charges on one unpaid debt through the day, at twice the NBU rate. It needs no store
    #[command(after_help = example!("late-charges calculate 39772.14 --due 2023-01-21 --on 2025-08-25"), allow_negative_numbers = true)]
    Calculate {
        amount: Money,
        /// The last day for paying, taken as given
        #[arg(long, value_name = "DATE")]
        due: Day,
        /// Stop the penalty six months after the due date
        #[arg(long)]
        six_month_limit: bool,
    },
}

impl LateChargesCommand {
    pub fn run(&self, session: &Session<'_>) -> Result<Reply, Failure> {
        let view = match *self {
            LateChargesCommand::Show { ref id } => LateChargesView::of(&session.inquiry()?.standing(id)?)?,
            LateChargesCommand::Claim { ref id } => return session.act(id, Action::ClaimLateCharges),
            LateChargesCommand::Calculate { amount, due, six_month_limit } => {
                session.inquiry_or_built_in()?.charges_on_debt(amount, due, six_month_limit)?
            }
        };
        session.reply(&view, |page| {
            debts(page, &view.rows);
            let accrued = view.accrued;
            page.table(
                [format!("Through {}", view.through), "UAH".into()],
                [
                    row!["Penalty", accrued.penalty],
                    row!["Interest", accrued.interest],
                    row!["Inflation", accrued.inflation],
                    row!["Total", view.total],
                ]
                .into_iter()
                .chain(Some(row!["Claimed so far", view.claimed]).filter(|_| !view.claimed.is_zero())),
            );
        })
    }
}

/// Every row of every debt.
pub fn debts(page: &mut Page, debts: &[DebtCharges]) {
    for debt in debts {
        let DebtCharges { amount, due, clause, charges, .. } = debt;
        let invoice =
            debt.invoice.map(|number| format!(" on the invoice {number} for {}", debt.month)).unwrap_or_default();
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
