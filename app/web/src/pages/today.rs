//! The console's first page, and the lists that it leads to.

use chrono_tz::Europe::Kyiv;
use dohovir_domain::{Day, Party, say};
use dohovir_office::Inquiry;
use dohovir_office::money::held;
use dohovir_projections::{Aging, Deadline, DeadlineKind};
use maud::{Markup, html};

use super::parts::{
    PAGE_ROWS, Tone, badge, brief, card, cell, choices, contract_link, excerpt, money, notice, pager, paging, table,
    tile,
};
use super::payments::{List, payment_table};
use super::{chart, contracts, layout};
use crate::ask::Ask;
use crate::digest::{DAYS_AHEAD, Digest};
use crate::forms;
use crate::lang::Lang;
use crate::route::Answer;

const EXCERPT_ROWS: usize = 6;

/// The deadlines fall into these lists, the most pressing first.
const LISTS: [(&str, &str, &str); 4] = [
    ("disconnect", "Disconnection allowed", "Можна відключати"),
    ("blocked", "Invoices that lack inputs", "Рахунки, для яких бракує даних"),
    ("overdue", "Overdue payments", "Прострочені оплати"),
    ("coming", "Coming deadlines", "Найближчі строки"),
];

fn list_of(deadline: &Deadline, today: Day) -> &'static str {
    match deadline.kind {
        DeadlineKind::DisconnectionAllowed if deadline.date <= today => "disconnect",
        DeadlineKind::InputsMissing => "blocked",
        DeadlineKind::Overdue => "overdue",
        _ => "coming",
    }
}

fn listed<'a>(digest: &'a Digest, list: &'a str) -> impl Iterator<Item = &'a Deadline> {
    digest.deadlines.iter().filter(move |one| list.is_empty() || list_of(one, digest.day) == list)
}

pub fn page(ask: &Ask) -> Answer {
    let (lang, digest, inquiry) = (ask.lang(), ask.shared.digests.current(ask.office())?, ask.inquiry()?);
    let (unmatched, last_tick, aging) = (held::unmatched(&inquiry)?, inquiry.books.root().last_tick, digest.aging);
    let overdue = aging.total - aging.not_due;
    let counter = |tone: Tone, name: &str, count: usize, to: &str| {
        tile(tone.when(count > 0), name, &lang.number(count.into()), "", Some(to))
    };
    let list_counter = |tone, (list, en, uk)| {
        counter(tone, lang.t(en, uk), listed(&digest, list).count(), &format!("/deadlines?list={list}"))
    };
    let (title, unmatched_title) = (lang.t("Today", "Сьогодні"), lang.t("Unmatched payments", "Нерознесені платежі"));
    let body = html! {
        .heading {
            div { h1 { (title) } p.muted { (lang.of(inquiry.day)) (staleness(lang, &digest, &inquiry)) } }
            (contracts::search_box(ask))
        }
        @if last_tick < Some(inquiry.day) {
            (notice(Tone::Watch, lang.of(match last_tick {
                Some(day) => say!(
                    "Today's billing has not run yet. The last day done is {day}.",
                    "Сьогоднішніх нарахувань ще не виконано. Останній опрацьований день — {day:#}.",
                ),
                None => say!("No day's billing has run yet.", "Нарахувань ще жодного разу не виконували."),
            })))
        }
        @if digest.waiting > 0 {
            (notice(Tone::Watch, html! {
                (lang.of(say!("Invoices that wait for review: {count}. ", "Рахунків, що чекають на перевірку: {count}. ", count = digest.waiting)))
                a href="/review?list=flagged" { (lang.t("Show them", "Показати")) }
            }))
        }
        .tiles {
            (tile(Tone::Plain, lang.t("Owed in all", "Загальний борг"), &lang.money(aging.total), lang.uah(), None))
            (tile(
                Tone::Bad.when(overdue.is_positive()),
                lang.t("Overdue", "Прострочено"),
                &lang.money(overdue),
                lang.uah(),
                Some("/deadlines?list=overdue"),
            ))
            (list_counter(Tone::Watch, LISTS[1]))
            (counter(Tone::Watch, unmatched_title, unmatched.len(), "/payments"))
            (list_counter(Tone::Bad, LISTS[0]))
        }
        .columns {
            div {
                @for (list, en, uk) in LISTS {
                    @if list == "coming" || listed(&digest, list).next().is_some() {
                        @let rows = deadline_table(lang, digest.day, listed(&digest, list).take(EXCERPT_ROWS));
                        (excerpt(lang, lang.t(en, uk), &format!("/deadlines?list={list}"), rows))
                    }
                }
                @if !unmatched.is_empty() {
                    (excerpt(
                        lang,
                        unmatched_title,
                        "/payments",
                        payment_table(ask, List::Waiting, unmatched.iter().take(EXCERPT_ROWS)),
                    ))
                }
            }
            aside {
                (card(lang.t("Debt by age, UAH", "Борг за давністю, грн"), ages(lang, aging)))
                (forms::menu(ask, forms::Scope::Office, "", |name| !forms::SETTINGS_FORMS.contains(&name)))
            }
        }
    };
    Ok(layout::page(ask, title, body))
}

fn staleness(lang: Lang, digest: &Digest, inquiry: &Inquiry) -> String {
    let time = digest.made.with_timezone(&Kyiv).format("%R");
    let words = say!(" · debts and deadlines as of {time}", " · борги та строки станом на {time}");
    if digest.position < inquiry.books.position() { lang.of(words) } else { String::new() }
}

fn ages(lang: Lang, aging: Aging) -> Markup {
    let names = lang.t(
        ["Not yet due", "1–30 days", "31–60 days", "61–90 days", "Over 90 days"],
        ["Строк не настав", "1–30 днів", "31–60 днів", "61–90 днів", "Понад 90 днів"],
    );
    let tones = [Tone::Plain, Tone::Watch, Tone::Watch, Tone::Bad, Tone::Bad];
    html! {
        @for ((name, amount), tone) in names.into_iter().zip(aging.columns()).zip(tones) {
            .meter {
                .row { span { (name) } strong { (lang.money(amount)) } } (chart::share(amount, aging.total, tone))
            }
        }
    }
}

fn deadline_table<'a>(lang: Lang, today: Day, deadlines: impl Iterator<Item = &'a Deadline>) -> Markup {
    let row = |one: &Deadline| {
        let date = brief(lang.of(one.date));
        let what = html! {
            (lang.sentence(&one.what))
            @if one.who == Party::Supplier { " " (badge(Tone::Watch, lang.t("ours to do", "за нами"))) }
        };
        vec![
            if one.date < today { date.alarming() } else { date },
            contract_link(&one.contract),
            cell(what),
            money(lang, one.amount),
        ]
    };
    let nothing = say!("Nothing here within {DAYS_AHEAD} days.", "На найближчі {DAYS_AHEAD} днів тут нічого немає.");
    table(
        &lang.t(["Date", "Contract", "What", "UAH"], ["Дата", "Договір", "Що зробити", "грн"]),
        deadlines.map(row),
        &lang.of(nothing),
    )
}

pub fn deadlines(ask: &Ask) -> Answer {
    let (lang, digest, page, list) =
        (ask.lang(), ask.shared.digests.current(ask.office())?, paging(ask)?, ask.field("list"));
    let (rows, title) = (page.of(listed(&digest, list)), lang.t("Deadlines", "Строки"));
    let lists = [("", "All", "Усі")].into_iter().chain(LISTS).map(|(list, en, uk)| (list, lang.t(en, uk).into()));
    let body = html! {
        .heading {
            div { h1 { (title) } p.muted { (lang.of(digest.day)) (staleness(lang, &digest, &ask.inquiry()?)) } }
        }
        section.card {
            (choices(ask, "list", list, lists))
            (deadline_table(lang, digest.day, rows.iter().copied().take(PAGE_ROWS)))
            (pager(ask, page, rows.len()))
        }
    };
    Ok(layout::page(ask, title, body))
}
