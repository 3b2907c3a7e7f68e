//! How an invoice came about, in enough detail for the consumer's accountant to check it.

use dohovir_domain::offer::{Clause, Offer};
use dohovir_domain::{
    DebtCharges, Eic, Invoice, Line, Money, Month, Name, Number, Purpose, SiteHours, Standing, Stop, Text, Version,
    Working, say,
};
use schemars::JsonSchema;
use serde::Serialize;

use crate::invoice::InvoiceView;

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Explanation {
    pub invoice: InvoiceView,
    pub lines: Vec<ExplainedLine>,
    /// From the lines to VAT, the total and the amounts due.
    pub totals: Vec<Text>,
    pub inputs: Vec<InputUsed>,
    /// The rows behind a claim of late charges.
    pub charges: Vec<DebtCharges>,
    /// Only when asked for, and only for a final invoice or a correction.
    pub hours: Vec<SiteHours>,
    /// False if today's rules give other figures than those that were billed.
    pub reproduced: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ExplainedLine {
    pub site: Option<Eic>,
    pub item: Name,
    pub amount: Money,
    pub clause: Clause,
    /// Each with the numbers put in.
    pub formulas: Vec<Text>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct InputUsed {
    pub input: Text,
    pub month: Month,
    /// The position in the log of the event that gave it.
    #[serde(rename = "position")]
    pub version: Version,
}

impl Explanation {
    /// `before` is the contract on the invoice's day, with the events and facts of just before it.
    pub fn of(
        view: InvoiceView,
        invoice: &Invoice,
        before: &Standing<'_>,
        with_hours: bool,
    ) -> Result<Explanation, Stop> {
        let reworked = before.rework_under(invoice.rules, invoice.month, &invoice.purpose)?;
        let by_hour = with_hours && invoice.usage.is_some();
        Ok(Explanation {
            lines: invoice.lines.iter().map(|line| explain(line, &reworked.workings)).collect(),
            totals: totals(&view, invoice, before)?,
            inputs: inputs(invoice, before.deal_in(invoice.month)?.offer),
            charges: reworked.charges,
            hours: if by_hour { before.job(invoice.month)?.hours(before.facts)? } else { Vec::new() },
            reproduced: reworked.invoice.is_some_and(|again| again.bills_as(invoice)),
            invoice: view,
        })
    }
}

fn explain(line: &Line, workings: &[Working]) -> ExplainedLine {
    // A sanction's one line rests on the workings of every site.
    let own = workings
        .iter()
        .filter(|working| working.item == line.item && (line.site.is_none() || working.site == line.site));
    let formula = |working: &Working| match working.site.filter(|_| line.site.is_none()) {
        Some(site) => say!("{site}: {formula}", "{site}: {formula:#}", formula = working.formula),
        None => working.formula.clone(),
    };
    ExplainedLine {
        site: line.site,
        item: line.item.clone(),
        amount: line.amount,
        clause: Clause::join(own.clone().map(|working| &working.clause)),
        formulas: own.map(formula).collect(),
    }
}

fn totals(view: &InvoiceView, invoice: &Invoice, before: &Standing<'_>) -> Result<Vec<Text>, Stop> {
    let InvoiceView { net, total, advances, .. } = view;
    let offer = before.deal_in(invoice.month)?.offer;
    let mut steps = vec![say!(
        "Each line is rounded once to the kopeck, half away from zero. They add up to {net} UAH.",
        "Кожен рядок округлено один раз до копійки. Разом — {net:#} грн."
    )];
    steps.push(before.vat_working(invoice));
    for used in invoice.usage.iter().flat_map(|usage| &usage.groups) {
        steps.extend(used.mean_price.map(|price| {
            say!(
                "Mean price, group {group}: {net} UAH / {kwh} kWh = {price} UAH/kWh without VAT.",
                "Середня ціна, група {group:#}: {net:#} грн / {kwh:#} кВт·год = {price:#} грн/кВт·год без ПДВ.",
                group = used.group,
                net = used.net,
                kwh = used.kwh,
                price = Number(price)
            )
        }));
    }
    if !advances.is_zero() {
        steps.push(say!(
            "Less the month's advances: {total} − {advances} = {rest} UAH.",
            "За вирахуванням авансів за місяць: {total:#} − {advances:#} = {rest:#} грн.",
            rest = *total - *advances
        ));
    }
    let advance = offer.advance.as_ref().filter(|_| invoice.purpose == Purpose::Advance);
    if let Some(rule) = advance.filter(|rule| rule.instalments.len() > 1) {
        steps.push(say!(
            "The instalments bring what is paid to {shares} of the declared volume's value.",
            "Платежі доводять оплату до {shares:#} вартості заявленого обсягу.",
            shares = Text::list(rule.instalments.iter().map(|part| part.share))
        ));
    }
    let clause = advance.map_or(&offer.final_invoice.clause, |rule| &rule.clause);
    steps.extend(view.payable.iter().map(|owed| {
        say!(
            "{amount} UAH is due by {due} ({clause}).",
            "{amount:#} грн — до {due:#} ({clause:#}).",
            amount = owed.amount,
            due = owed.due
        )
    }));
    Ok(steps)
}

fn inputs(invoice: &Invoice, offer: &Offer) -> Vec<InputUsed> {
    let pins = &invoice.inputs;
    let series = pins.series.iter().map(|(name, month, version)| {
        (say!("series {name}", "{title:#}", title = offer.series_title(name)), month, version)
    });
    let readings = pins
        .readings
        .iter()
        .map(|(site, month, version)| (say!("readings of {site}", "покази {site}"), month, version));
    let plans = pins.plans.iter().map(|(site, month, version)| (say!("plan of {site}", "план {site}"), month, version));
    let used = readings.chain(plans).chain(series).filter(|(_, _, version)| **version > 0);
    used.map(|(input, month, version)| InputUsed { input, month: *month, version: *version }).collect()
}
