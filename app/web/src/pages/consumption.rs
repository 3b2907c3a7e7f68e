//! What was used: by the month, by the hour, and the hours in which missing the plan cost most.

use std::collections::BTreeMap;

use dohovir_domain::offer::Rate;
use dohovir_domain::{Energy, HourRow, Month, SiteHours, say};
use dohovir_office::billing::explain_invoice::{Depth, explain};
use dohovir_projections::InvoiceView;
use maud::{Markup, html};
use rust_decimal::Decimal;

use super::chart::{self, Hour};
use super::contract::{self, Shown};
use super::parts::{brief, card, choices, figure, here, invoice_link, money, table};
use crate::ask::Ask;
use crate::lang::Lang;
use crate::route::Answer;

const CHARTED_MONTHS: usize = 14;
const COSTLIEST_HOURS: usize = 10;

pub fn page(ask: &Ask) -> Answer {
    contract::tab(ask, |Shown { lang, inquiry, standing, .. }| {
        let (lang, invoices) = (*lang, InvoiceView::all(standing));
        // A month's latest correction replaces its final invoice.
        let billed: BTreeMap<Month, _> =
            invoices.iter().filter_map(|one| Some((one.month, (one.number, one.usage.as_ref()?)))).collect();
        let known = |month: &Month| billed.contains_key(month) || standing.declared_in(*month).is_some();
        let months: Vec<Month> = standing.contract.months.keys().copied().filter(known).collect();
        let used = |month: &Month| billed.get(month).map(|(_, usage)| usage.kwh);
        let bars: Vec<_> = months
            .iter()
            .rev()
            .take(CHARTED_MONTHS)
            .rev()
            .map(|month| (*month, used(month), standing.declared_in(*month)))
            .collect();

        let chosen = ask.parsed("month")?.and_then(|month| billed.get_key_value(&month)).or(billed.last_key_value());
        let hours = chosen.map(|(month, (number, _))| {
            explain(inquiry, *number, Depth::Hours).map(|all| by_hour(ask, *month, &all.hours))
        });
        let row = |month: &Month| {
            let to = here(ask, &[("month", &month.to_string())]);
            let net = billed.get(month).map(|(_, usage)| usage.groups.iter().map(|group| group.net).sum());
            vec![
                brief(html! {
                    @if billed.contains_key(month) { a href={ (to) "#hours" } { (lang.month(*month)) } } @else {
                        (lang.month(*month))
                    }
                }),
                invoice_link(billed.get(month).map(|(number, _)| *number)),
                figure(lang, standing.declared_in(*month).map(Energy::kwh)),
                figure(lang, used(month).map(|kwh| kwh.kwh().round())),
                money(lang, net),
            ]
        };
        let headers = lang.t(
            ["Month", "Invoice", "Declared, kWh", "Used, kWh", "Without VAT, UAH"],
            ["Місяць", "Рахунок", "Заявлено, кВт·год", "Спожито, кВт·год", "Без ПДВ, грн"],
        );
        Ok(html! {
            @if !bars.is_empty() {
                (card(lang.t("By the month, kWh", "Помісячно, кВт·год"), chart::months(lang, &bars)))
            }
            (hours.transpose()?.unwrap_or_default())
            section.card {
                (table(
                    &headers,
                    months.iter().rev().map(row),
                    lang.t("No month is billed yet.", "Ще не розраховано жодного місяця."),
                ))
            }
        })
    })
}

/// Nothing, unless a site is metered by the hour.
pub fn by_hour(ask: &Ask, month: Month, sites: &[SiteHours]) -> Markup {
    let lang = ask.lang();
    let metered: Vec<&SiteHours> =
        sites.iter().filter(|site| site.hours.iter().any(|hour| hour.kwh.is_some())).collect();
    let chosen = metered.iter().find(|one| one.site.as_str() == ask.field("site")).or(metered.first());
    let Some(site) = chosen else { return Markup::default() };

    let rates = || site.columns.iter().map(|column| &column.component.rate).enumerate();
    let price =
        rates().find(|(_, rate)| matches!(rate, Rate::Hourly { .. } | Rate::Deviation { .. })).map(|(at, _)| at);
    let deviation =
        rates().find_map(
            |(at, rate)| if let Rate::Deviation { tolerance, .. } = rate { Some((at, *tolerance)) } else { None },
        );

    let last = month.last_day().day_of_month();
    let weeks = [(1, 7), (8, 14), (15, 21), (22, last)];
    let week = weeks.into_iter().find(|(first, _)| first.to_string() == ask.field("week"));
    let in_view = |row: &&HourRow| week.is_none_or(|(first, last)| (first..=last).contains(&row.date.day_of_month()));
    let point = |row: &HourRow| Hour {
        day: row.date,
        used: row.kwh,
        plan: row.plan,
        price: price.and_then(|at| row.costs.get(at)).map(|cell| cell.price),
        charged: deviation.and_then(|(at, _)| row.costs.get(at)).is_some_and(|cell| !cell.cost.is_zero()),
    };
    let points: Vec<Hour> = site.hours.iter().filter(in_view).map(point).collect();
    let spans = weeks.map(|(first, last)| (first.to_string(), format!("{first}–{last}")));
    let whole = [(String::new(), lang.t("The whole month", "Увесь місяць").to_owned())];
    html! {
        section.card #hours {
            .row {
                h2 { (lang.t("By the hour", "Погодинно")) " · " (lang.month(month)) }
                (choices(ask, "week#hours", ask.field("week"), whole.into_iter().chain(spans)))
            }
            @if metered.len() > 1 {
                (choices(
                    ask,
                    "site#hours",
                    site.site.as_str(),
                    metered.iter().map(|one| (one.site, one.site.to_string())),
                ))
            }
            (chart::hours(lang, &points, deviation.map(|(_, tolerance)| tolerance)))
        }
        @if let Some((column, _)) = deviation { (costliest(lang, site, column)) }
    }
}

fn costliest(lang: Lang, site: &SiteHours, column: usize) -> Markup {
    let priced = site.hours.iter().filter_map(|row| Some((row, row.costs.get(column)?)));
    let mut missed: Vec<_> = priced.filter(|(_, cell)| cell.cost > Decimal::ZERO).collect();
    missed.sort_by_key(|(_, cell)| -cell.cost);
    let hryvnias = |amount: Decimal| {
        let mut amount = amount.round_dp_with_strategy(2, rust_decimal::RoundingStrategy::MidpointAwayFromZero);
        amount.rescale(2);
        amount
    };
    let (count, all) = (missed.len(), lang.number(hryvnias(missed.iter().map(|(_, cell)| cell.cost).sum())));
    let rows = missed.iter().take(COSTLIEST_HOURS).map(|(row, cell)| {
        let clock = row.date.clock_hour(row.hour);
        vec![
            brief(format!("{}, {clock:02}:00–{:02}:00", lang.of(row.date), clock + 1)),
            figure(lang, row.plan.map(|kwh| kwh.kwh().round_dp(1))),
            figure(lang, row.kwh.map(|kwh| kwh.kwh().round_dp(1))),
            figure(lang, cell.kwh.round_dp(1)),
            figure(lang, hryvnias(cell.price)),
            figure(lang, hryvnias(cell.cost)).strong(),
        ]
    });
    let headers = lang.t(
        ["Hour", "Plan, kWh", "Used, kWh", "Outside the band, kWh", "Price, UAH/MWh", "Cost, UAH"],
        ["Година", "План, кВт·год", "Факт, кВт·год", "Поза межами, кВт·год", "Ціна, грн/МВт·год", "Вартість, грн"],
    );
    let summary = say!(
        "Hours outside the plan's band: {count}. Together they cost {all} UAH without VAT.",
        "Годин поза межами плану: {count}. Разом вони коштували {all} грн без ПДВ."
    );
    card(
        lang.t("Where missing the plan cost most", "Найдорожчі відхилення від плану"),
        html! { p.muted { (lang.of(summary)) } (table(&headers, rows, "")) },
    )
}
