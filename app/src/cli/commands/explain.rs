//! An invoice's explanation, as a page.

use dohovir_domain::SiteHours;
use dohovir_projections::Explanation;

use super::{invoice, late_charges};
use crate::cli::reply::{Cell, Page, row, text};

pub fn write(page: &mut Page, explanation: &Explanation) {
    page.say(invoice::heading(&explanation.invoice));
    if !explanation.reproduced {
        page.say("This invoice was worked out under an earlier revision of the rules. The formulas below are today's, and differ from it.");
    }
    for line in &explanation.lines {
        let site = line.site.map(|site| format!(" at {site}")).unwrap_or_default();
        let clause = if line.clause.is_empty() { String::new() } else { format!(" ({})", line.clause) };
        let head = format!("{}{site}: {} UAH{clause}", line.item, line.amount);
        page.lines([head].into_iter().chain(line.formulas.iter().map(|formula| format!("  {formula}"))));
    }
    page.lines(&explanation.totals);
    late_charges::debts(page, &explanation.charges);
    explanation.hours.iter().for_each(|site| hours(page, site));
    page.table(
        ["Input", "Month", "Position in the log"],
        explanation.inputs.iter().map(|one| row![text(&one.input), text(one.month), one.version]),
    );
    if explanation.hours.is_empty() && explanation.invoice.usage.is_some() {
        page.next(format!("invoice explain {} --hours", explanation.invoice.number));
    }
}

fn hours(page: &mut Page, site: &SiteHours) {
    if site.hours.is_empty() {
        return;
    }
    page.say(format!("The hours of {}. Each cost is kWh / 1000 × UAH/MWh × the factor.", site.site));
    let parts = site
        .columns
        .iter()
        .flat_map(|column| [format!("{}: kWh", column.item), "UAH/MWh".into(), "Factor".into(), "UAH".into()]);
    let headers = ["Date", "Hour", "kWh", "Plan"].map(String::from).into_iter().chain(parts);
    let rows = site.hours.iter().map(|hour| {
        let costs = hour.costs.iter().flat_map(|cost| [cost.kwh, cost.price, cost.factor, cost.cost]).map(Cell::Number);
        row![hour.date, hour.hour, hour.kwh, hour.plan].into_iter().chain(costs).collect()
    });
    page.table(headers, rows);
}
