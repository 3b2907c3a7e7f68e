//! A contract's invoices, money, terms and history.

use chrono_tz::Europe::Kyiv;
use dohovir_domain::offer::{Change, Clause};
use dohovir_domain::{Account, Day, Money, Text, say};
use dohovir_office::audit::show_history::{self, HistoryFilter};
use dohovir_office::operation::Parsed;
use dohovir_projections::{
    AccountStatement, ComingVersion, ContractView, InvoiceView, LateChargesView, Statement, Topic,
};
use maud::{Markup, html};

use super::contract::{self, Shown};
use super::parts::{
    PAGE_ROWS, Tone, any_money, badge, brief, card, cell, choices, contract_path, invoice_link, money, notice, pager,
    paging, table, tile,
};
use crate::ask::Ask;
use crate::forms;
use crate::lang::Lang;
use crate::route::Answer;

const MONEY_FORMS: [&str; 6] = ["payment", "reverse", "transfer", "refund", "request-refund", "write-off"];

const TOPICS: [(&str, &str, &str); 7] = [
    ("", "All", "Усі"),
    ("contract", "Contract", "Договір"),
    ("volume", "Volumes", "Обсяги"),
    ("reading", "Readings", "Покази"),
    ("invoice", "Invoices", "Рахунки"),
    ("payment", "Payments", "Оплати"),
    ("warning", "Warnings", "Попередження"),
];

pub fn invoices(ask: &Ask) -> Answer {
    contract::tab(ask, |Shown { lang, standing, id, .. }| {
        let page = paging(ask)?;
        let rows = page.of(InvoiceView::all(standing).into_iter().rev());
        let warnings = standing.contract.warnings.iter().rev().map(|one| {
            let paper = format!("{}/documents/warning?issued={}", contract_path(id), one.issued);
            vec![
                brief(html! { a href=(paper) { (lang.of(one.issued)) } }),
                cell(lang.of(one.disconnect_from)),
                money(*lang, one.debts.iter().map(|(_, open)| *open).sum::<Money>()),
            ]
        });
        let headers =
            lang.t(["Issued", "Disconnection from", "Debt, UAH"], ["Надіслано", "Відключення з", "Борг, грн"]);
        Ok(html! {
            section.card {
                (invoice_table(*lang, standing.day, rows.iter().take(PAGE_ROWS)))
                (pager(ask, page, rows.len()))
            }
            @if warnings.len() > 0 { (card(lang.t("Warnings", "Попередження"), table(&headers, warnings, ""))) }
        })
    })
}

pub fn settlement(lang: Lang, today: Day, invoice: &InvoiceView) -> Markup {
    let not_yet_due = invoice.payable.iter().filter(|part| part.due >= today).map(|part| part.amount).sum();
    match invoice.unpaid {
        _ if invoice.cancelled => badge(Tone::Plain, lang.t("cancelled", "анульовано")),
        _ if invoice.cancels.is_some() => badge(Tone::Plain, lang.t("cancellation", "анулювання")),
        unpaid if unpaid > not_yet_due => badge(Tone::Bad, lang.t("overdue", "прострочено")),
        unpaid if unpaid.is_positive() => badge(Tone::Watch, lang.t("to pay", "до сплати")),
        _ if invoice.payable.is_empty() => badge(Tone::Plain, lang.t("nothing to pay", "без доплати")),
        _ => badge(Tone::Good, lang.t("settled", "погашено")),
    }
}

pub fn invoice_table<'a>(lang: Lang, today: Day, invoices: impl Iterator<Item = &'a InvoiceView>) -> Markup {
    let row = |one: &InvoiceView| {
        let act = html! { " · " a href={ "/invoices/" (one.number) "/documents/act" } { (lang.t("act", "акт")) } };
        vec![
            invoice_link(one.number),
            brief(lang.of(one.issued)),
            cell(html! { span { (lang.month(one.month)) ", " (lang.of(one.kind)) @if one.usage.is_some() { (act) } } }),
            brief(settlement(lang, today, one)),
            money(lang, one.total),
        ]
    };
    let headers = lang.t(
        ["Invoice", "Issued", "For", "Status", "Total, UAH"],
        ["Рахунок", "Виставлено", "За що", "Стан", "Сума, грн"],
    );
    table(&headers, invoices.map(row), lang.t("There are no invoices yet.", "Рахунків ще немає."))
}

pub fn statement(ask: &Ask) -> Answer {
    contract::tab(ask, |shown| {
        let (lang, standing) = (shown.lang, &shown.standing);
        let from = ask.parsed("from")?.unwrap_or((standing.day.month() - 11).first_day()).min(standing.day);
        let statement = Statement::of(standing, from);
        let reconciliation =
            format!("{}/documents/reconciliation?from={from}&on={}", contract_path(&shown.id), standing.day);
        Ok(html! {
            .heading {
                form.inline {
                    @if !shown.is_today() { input type="hidden" name="on" value=(standing.day); }
                    label for="from" { (lang.t("From", "Період з")) }
                    input #from type="date" name="from" value=(from) max=(standing.day) required;
                    button.button { (lang.t("Show", "Показати")) }
                }
                a.button href=(reconciliation) { (lang.t("Reconciliation act", "Акт звірки")) }
            }
            @if shown.is_today() { (forms::links(ask, forms::Scope::Contract, &contract_path(&shown.id), &MONEY_FORMS)) }
            (account(lang, Account::Energy, from, &statement.energy))
            @if !statement.sanctions.entries.is_empty() || !statement.sanctions.opening.is_zero() {
                (account(lang, Account::Sanctions, from, &statement.sanctions))
            }
            @match LateChargesView::of(standing) {
                Ok(charges) => (late_charges(shown, &charges)),
                Err(gap) => (notice(Tone::Watch, lang.sentence(ask.fitted(gap.into()).message))),
            }
        })
    })
}

fn account(lang: Lang, account: Account, from: Day, part: &AccountStatement) -> Markup {
    let entries = part.entries.iter().rev().map(|one| {
        vec![
            brief(lang.of(one.date)),
            one.document.as_ref().map_or_else(|| invoice_link(one.invoice), brief),
            cell(lang.sentence(&one.what)),
            any_money(lang, one.billed),
            any_money(lang, one.paid),
            money(lang, one.balance).strong(),
        ]
    });
    let opening = cell(lang.t("Opening balance", "Сальдо на початок"));
    let opening = vec![
        brief(lang.of(from)),
        brief(""),
        opening,
        money(lang, None),
        money(lang, None),
        money(lang, part.opening).strong(),
    ];
    let headers = lang.t(
        ["Date", "Invoice", "What", "Billed, UAH", "Paid, UAH", "Debt, UAH"],
        ["Дата", "Рахунок", "Операція", "Нараховано, грн", "Сплачено, грн", "Борг, грн"],
    );
    card(&lang.sentence(account), table(&headers, entries.chain([opening]), ""))
}

fn late_charges(shown: &Shown<'_>, charges: &LateChargesView) -> Markup {
    let lang = shown.lang;
    let names = lang.t(
        ["Penalty", "Interest", "Inflation", "Invoiced so far"],
        ["Пеня", "Проценти річні", "Інфляційні втрати", "Уже виставлено"],
    );
    let amounts = [charges.accrued.penalty, charges.accrued.interest, charges.accrued.inflation, charges.claimed];
    html! {
        @if charges.total.is_positive() {
            .heading {
                h2 { (lang.t("Accrued for late payment", "Нараховано за прострочення")) }
                a.button href=(shown.path("/documents/late-charges")) { (lang.t("The calculation", "Розрахунок")) }
            }
            .tiles {
                @for (name, amount) in names.into_iter().zip(amounts) {
                    (tile(Tone::Plain, name, &lang.money(amount), lang.uah(), None))
                }
            }
        }
    }
}

pub fn terms(ask: &Ask) -> Answer {
    contract::tab(ask, |Shown { lang, standing, .. }| {
        let (lang, view, catalog) = (*lang, ContractView::of(standing)?, standing.facts.catalog());
        let offer = catalog.offer_version(&view.offer, view.offer_version)?;
        let (mut before, mut coming) = (offer, Vec::new());
        for ComingVersion { offer: id, offer_version, from, .. } in &view.coming_versions {
            let new = catalog.offer_version(id, *offer_version)?;
            let changed = new.changes_from(before).into_iter().filter(Change::concerns_consumer);
            coming.push((say!("What changes from {from}", "Що зміниться з {from:#}"), changed.collect::<Vec<_>>()));
            before = new;
        }
        let agreed = view.terms.iter().filter(|(term, _)| offer.blank_terms().any(|blank| blank == *term));
        Ok(html! {
            @for (title, changed) in coming.iter().filter(|(_, changed)| !changed.is_empty()) {
                (card(&lang.of(title), changes(lang, changed)))
            }
            (card(&offer.title, html! {
                p.muted {
                    (lang.t("Version ", "Редакція ")) (view.offer_version) @for (term, price) in agreed {
                        " · " (lang.sentence(offer.term_title(term))) ": " (lang.of(price))
                    }
                }
                dl.facts.long {
                    @for one in offer.provisions() {
                        (topic(lang, &one.topic, &one.clause)) dd { (lang.sentence(&one.text)) }
                    }
                }
            }))
        })
    })
}

fn topic(lang: Lang, topic: &Text, clause: &Clause) -> Markup {
    html! { dt { (lang.sentence(topic)) small { (lang.of(clause)) } } }
}

fn changes(lang: Lang, all: &[Change]) -> Markup {
    let gone = || lang.t("No longer applies", "Більше не застосовується").to_owned();
    html! {
        dl.facts.long {
            @for one in all {
                (topic(lang, &one.topic, &one.clause))
                dd {
                    (one.after.as_ref().map_or_else(gone, |after| lang.sentence(after)))
                    @if let Some(before) = &one.before { p.muted { (lang.t("Until then: ", "До того: ")) (lang.of(before)) } }
                }
            }
        }
    }
}

pub fn history(ask: &Ask) -> Answer {
    contract::tab(ask, |Shown { lang, inquiry, id, .. }| {
        let filter =
            HistoryFilter { kind: Vec::from_iter(ask.parsed("kind")?.map(Parsed)), ..HistoryFilter::default() };
        let page = paging(ask)?;
        let entries = page.of(show_history::history(inquiry, id, &filter)?.into_iter().rev());
        let tone = |topic| match topic {
            Topic::Payment => Tone::Good,
            Topic::Warning => Tone::Bad,
            Topic::Invoice => Tone::Watch,
            _ => Tone::Plain,
        };
        Ok(html! {
            section.card {
                (choices(ask, "kind", ask.field("kind"), TOPICS.map(|(kind, en, uk)| (kind, lang.t(en, uk).into()))))
                ol.timeline {
                    @for one in entries.iter().take(PAGE_ROWS) {
                        li.(tone(one.told.kind)) {
                            a href={ (contract_path(id)) "?on=" (one.told.day) } { (lang.of(one.told.day)) }
                            div {
                                (lang.sentence(&one.told.text))
                                small {
                                    (one.actor) " · " (one.recorded.with_timezone(&Kyiv).format(lang.t("%F %R", "%d.%m.%Y %R"))) " · № " (one.position)
                                }
                            }
                        }
                    }
                }
                (pager(ask, page, entries.len()))
            }
        })
    })
}
