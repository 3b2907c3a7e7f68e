//! An invoice, with how each figure came about.

use dohovir_domain::offer::Offer;
use dohovir_domain::{Account, DayRow, DebtCharges, Facts, InvoiceNumber, Line, Money, items, say};
use dohovir_office::billing::explain_invoice::{Depth, explain};
use dohovir_papers::Order;
use dohovir_projections::{ExplainedLine, Explanation, InvoiceView};
use maud::{Markup, html};

use super::parts::{Tone, brief, card, cell, contract_path, facts, figure, money, notice, table};
use super::{consumption, layout, overview, records};
use crate::ask::Ask;
use crate::forms;
use crate::lang::Lang;
use crate::route::Answer;

pub fn page(ask: &Ask) -> Answer {
    let (lang, inquiry, number): (_, _, InvoiceNumber) = (ask.lang(), ask.inquiry()?, ask.named("invoice")?);
    let explanation = explain(&inquiry, number, Depth::Hours)?;
    let Explanation { invoice, totals, inputs, charges, hours, reproduced, .. } = &explanation;
    let printed = inquiry.books.catalog().numbering.printed(number);
    let (title, path) = (format!("{} {printed}", lang.t("Invoice", "Рахунок")), format!("/invoices/{number}"));
    let standing = inquiry.standing(&invoice.contract)?;
    let issued = standing.invoices().find(|(_, one)| one.number == number).filter(|_| invoice.to_pay.is_positive());
    let purpose = issued.map(|(_, issued)| Order::of_invoice(&standing, issued, invoice.to_pay).purpose);
    let uah = |amount: Money| format!("{} {}", lang.money(amount), lang.uah());
    let with_advance = (invoice.to_pay != invoice.unpaid).then(|| {
        (lang.t("To pay, with the unpaid advance", "До сплати разом із несплаченим авансом"), uah(invoice.to_pay))
    });
    let offer = inquiry.books.catalog().offer_version(&invoice.offer, invoice.offer_version)?;
    let twin = InvoiceView::all(&standing).into_iter().find(|other| other.cancels == Some(number));
    let is_void = invoice.cancelled || invoice.cancels.is_some();
    let fits = |form: &str| match form {
        _ if is_void => false,
        "waive" => invoice.account == Account::Sanctions && invoice.total.is_positive(),
        _ => true,
    };
    let body = html! {
        .heading {
            div {
                h1 { (title) }
                p.muted {
                    a href=(contract_path(&invoice.contract)) { (invoice.consumer) ", " (invoice.contract) }
                    " " (records::settlement(lang, inquiry.day, invoice))
                }
            }
            .inline {
                a.button.primary href={ (path) "/documents/invoice" } { (lang.t("Invoice, PDF", "Рахунок, PDF")) }
                @if !charges.is_empty() {
                    a.button href={ (path) "/documents/claim" } { (lang.t("Calculation, PDF", "Розрахунок, PDF")) }
                }
                @if invoice.usage.is_some() {
                    a.button href={ (path) "/documents/act" } { (lang.t("Act, PDF", "Акт, PDF")) }
                    a.button href={ (path) "/documents/annex" } { (lang.t("Hours, XLSX", "Погодинно, XLSX")) }
                }
            }
        }
        @if let Some(twin) = &twin {
            (notice(Tone::Watch, html! {
                (lang.of(say!("It was cancelled on {day}, and is not to be paid. See ", "Рахунок анульовано {day:#}, сплачувати за ним не потрібно. Див. ", day = twin.issued)))
                a href={ "/invoices/" (twin.number) } { (twin.number) } "."
            }))
        }
        @if let Some(cancelled) = invoice.cancels {
            (notice(Tone::Plain, html! {
                (lang.t("It cancels the invoice ", "Цим документом анульовано рахунок "))
                a href={ "/invoices/" (cancelled) } { (cancelled) } "."
            }))
        }
        @if invoice.estimated {
            (notice(Tone::Watch, lang.t(
                "It rests on estimated readings, and will be corrected by the real ones.",
                "Рахунок складено за розрахунковими показами; його буде скориговано за фактичними."
            )))
        }
        @if !reproduced {
            (notice(Tone::Watch, lang.t(
                "This invoice was worked out under earlier rules, so the formulas may not give its amounts.",
                "Цей рахунок складено за попередніми правилами, тож формули можуть не давати його сум."
            )))
        }
        .columns {
            div {
                (card(&format!("{} · {}", lang.sentence(&invoice.purpose), lang.month(invoice.month)), html! {
                    (lines(lang, &explanation, offer))
                    (sums(lang, invoice))
                }))
            }
            aside {
                (card(lang.t("Payment", "Оплата"), html! {
                    (facts([
                        (lang.t("Issued", "Виставлено"), lang.of(invoice.issued)),
                        (
                            lang.t("Delivered", "Вручено"),
                            invoice.delivered.map_or(
                                lang.t("not recorded", "не зафіксовано").into(),
                                |day| lang.of(day),
                            ),
                        ),
                        (lang.t("Unpaid", "Не сплачено"), uah(invoice.unpaid)),
                    ].into_iter().chain(with_advance)))
                    @if !is_void { (overview::requisites(lang, &inquiry.books.catalog().supplier, invoice.account)) }
                    @if let Some(purpose) = &purpose {
                        .requisites {
                            small { (lang.t("Purpose of the payment", "Призначення платежу")) }
                            p lang="uk" { (purpose) }
                        }
                    }
                }))
                (card(lang.t("How it adds up", "Як складається сума"), html! {
                    ul.steps { @for step in totals { li { (lang.sentence(step)) } } }
                    @if !inputs.is_empty() {
                        details {
                            summary { (lang.t("The inputs used", "Використані дані")) }
                            ul.steps {
                                @for one in inputs {
                                    li {
                                        (lang.sentence(&one.input)) small {
                                            (lang.month(one.month)) " · № " (one.version)
                                        }
                                    }
                                }
                            }
                        }
                    }
                }))
                (forms::menu(ask, forms::Scope::Invoice, &path, fits))
            }
        }
        @for debt in charges { (late_charges(lang, debt)) }
        (consumption::by_hour(ask, invoice.month, hours))
    };
    Ok(layout::page(ask, &title, body))
}

fn lines(lang: Lang, Explanation { invoice, lines, .. }: &Explanation, offer: &Offer) -> Markup {
    let several_sites = lines.iter().any(|line| line.site != lines.first().and_then(|first| first.site));
    let row = |(line, explained): (&Line, &ExplainedLine)| {
        let what = html! {
            div {
                strong { (lang.sentence(offer.item_title(&line.item))) }
                @if let Some(site) = line.site.filter(|_| several_sites) { " " code { (site) } }
                @for formula in &explained.formulas { small.formula { (lang.of(formula)) } }
                small { (lang.of(&explained.clause)) }
            }
        };
        vec![cell(what), figure(lang, line.kwh.map(|kwh| kwh.kwh())), money(lang, line.amount)]
    };
    table(&["", lang.kwh(), lang.uah()], invoice.lines.iter().zip(lines).map(row), "")
}

fn sums(lang: Lang, invoice: &InvoiceView) -> Markup {
    let sum = |name: &str, amount: Money| html! { .row { span { (name) } span { (lang.money(amount)) } } };
    html! {
        .sums {
            @if invoice.account == Account::Energy {
                (sum(lang.t("Without VAT", "Без ПДВ"), invoice.net))
                (sum(&lang.of(say!("VAT, {rate}", "ПДВ, {rate:#}", rate = invoice.vat_rate)), invoice.vat))
            }
            strong { (sum(lang.t("Total", "Разом"), invoice.total)) }
            @if !invoice.advances.is_zero() { (sum(lang.t("Less advances", "Мінус аванси"), -invoice.advances)) }
            @for part in invoice.payable.iter().filter(|_| !invoice.cancelled) {
                strong { (sum(&lang.of(say!("Due by {due}", "Сплатити до {due:#}", due = part.due)), part.amount)) }
            }
        }
    }
}

fn late_charges(lang: Lang, debt: &DebtCharges) -> Markup {
    let title = say!(
        "The debt of {amount} UAH that was due on {due}",
        "Борг {amount} грн зі строком оплати {due:#}",
        amount = lang.money(debt.amount),
        due = debt.due
    );
    let row = |item, period: String, principal: Money, rate: String, charge| {
        vec![
            cell(lang.sentence(items::title(item))),
            brief(period),
            money(lang, principal),
            brief(rate),
            figure(lang, charge),
        ]
    };
    let daily = |item, one: &DayRow| {
        let period = format!("{} – {}", lang.of(one.from), lang.of(one.until));
        row(
            item,
            period,
            one.principal,
            format!("{} × {} / {}", lang.of(one.rate), one.days, one.rate_days),
            one.charge,
        )
    };
    let (penalty, interest, inflation) = (items::PENALTY, items::INTEREST, items::INFLATION);
    let rows = (debt.penalty_rows.iter().map(|one| daily(&penalty, one)))
        .chain(debt.interest_rows.iter().map(|one| daily(&interest, one)))
        .chain(
            debt.inflation_rows
                .iter()
                .map(|one| row(&inflation, lang.month(one.month), one.principal, lang.number(one.index), one.loss)),
        );
    let headers = lang.t(
        ["Charge", "Period", "Unpaid, UAH", "Rate or index", "UAH"],
        ["Нарахування", "Період", "Борг, грн", "Ставка або індекс", "грн"],
    );
    card(
        &lang.of(title),
        html! {
            (table(&headers, rows, ""))
            p.muted { small {
                (lang.of(&debt.clause))
                @if !debt.inflation_rows.is_empty() {
                    (lang.t(". Inflation is a running total.", ". Інфляційні втрати показано наростальним підсумком."))
                }
            } }
        },
    )
}
