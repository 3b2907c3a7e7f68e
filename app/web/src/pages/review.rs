//! The invoices that the next tick would issue or keep waiting.

use dohovir_domain::{Money, Text, say};
use dohovir_office::access::role::Role;
use dohovir_office::billing::preview_invoices::{Draft, Preview, PreviewInvoices};
use maud::html;
use rust_decimal::Decimal;

use super::layout;
use super::parts::{
    PAGE_ROWS, Tone, badge, brief, card, cell, choices, contract_link, contract_path, figure, money, pager, paging,
    table,
};
use crate::ask::Ask;
use crate::http::encoded;
use crate::route::Answer;

pub fn page(ask: &Ask) -> Answer {
    let (lang, page, inquiry, list) = (ask.lang(), paging(ask)?, ask.inquiry()?, ask.field("list"));
    let Preview { drafts, blocked } = PreviewInvoices::default().on(&inquiry)?;
    let (total, waiting) =
        (drafts.iter().map(|one| one.invoice.total).sum::<Money>(), drafts.iter().filter(|one| one.waits).count());
    let rows = page.of(drafts.iter().filter(|draft| list != "flagged" || !draft.flags.is_empty()));
    let change = |percent: &Option<Decimal>| {
        let signed =
            |percent: Decimal| format!("{}{}%", if percent > Decimal::ZERO { "+" } else { "" }, lang.number(percent));
        html! { @if let Some(percent) = percent { small { (signed(*percent)) } } }
    };
    let row = |draft: &&Draft| {
        let (invoice, path) = (&draft.invoice, contract_path(&draft.invoice.contract));
        let is_held = draft.flags.contains(&"held");
        vec![
            contract_link(&invoice.contract),
            cell(html! { div {
                a href={ (path) "/drafts/" (invoice.month) "?kind=" (invoice.kind) } { (lang.sentence(&invoice.purpose)) ", " (lang.month_within(invoice.month)) }
                small { (invoice.consumer) }
                @for flag in &draft.flags { (badge(Tone::Watch, &lang.of(flag_words(flag)))) " " }
            } }),
            figure(lang, draft.kwh.map(|kwh| kwh.kwh())),
            brief(change(&draft.kwh_change)),
            figure(lang, draft.mean_price),
            brief(change(&draft.price_change)),
            money(lang, invoice.total),
            brief(html! {
                @if draft.waits && ask.is(Role::Operator) {
                    @if is_held {
                        a href={ (path) "/do/release" } { (lang.t("End the hold", "Відновити")) }
                    } @else {
                        a.button href={ "/do/approve?month=" (invoice.month) "&contract=" (encoded(&invoice.contract)) } { (lang.t("Approve", "Погодити")) }
                    }
                }
            }),
        ]
    };
    let title = lang.t("Review", "Перевірка рахунків");
    let headers = lang.t(
        ["Contract", "Invoice", "kWh", "A day", "UAH/kWh", "Price", "UAH", ""],
        ["Договір", "Рахунок", "кВт·год", "За добу", "грн/кВт·год", "Ціна", "грн", ""],
    );
    let lists = [("", lang.t("All", "Усі").into()), ("flagged", lang.t("Flagged", "З позначками").into())];
    let lacking = blocked.iter().take(PAGE_ROWS).map(|one| {
        vec![contract_link(&one.contract), cell(lang.sentence(&one.invoice)), cell(lang.sentence(&one.reason))]
    });
    let body = html! {
        .heading { div {
            h1 { (title) }
            p.muted { (lang.of(say!(
                "Drafts on {day}: {count}, for {total} UAH. Waiting for an operator: {waiting}. Changes are against the month before.",
                "Проєктів рахунків на {day:#} — {count}, на суму {total} грн. Чекають на рішення оператора — {waiting}. Зміни показано проти попереднього місяця.",
                day = inquiry.day, count = drafts.len(), total = lang.money(total)
            ))) }
        } }
        section.card {
            (choices(ask, "list", list, lists))
            (table(&headers, rows.iter().take(PAGE_ROWS).map(row), lang.t("A tick would issue no invoice.", "Нових рахунків немає.")))
            (pager(ask, page, rows.len()))
        }
        @if !blocked.is_empty() {
            @let title = say!("Invoices that lack inputs: {count}", "Рахунки, для яких бракує даних: {count}", count = blocked.len());
            (card(&lang.of(title), table(&lang.t(["Contract", "Invoice", "Why"], ["Договір", "Рахунок", "Причина"]), lacking, "")))
        }
    };
    Ok(layout::page(ask, title, body))
}

fn flag_words(code: &str) -> Text {
    match code {
        "held" => say!("held", "призупинено"),
        "volume" => say!("the volume has jumped", "різка зміна обсягу"),
        "price" => say!("the price has jumped", "різка зміна ціни"),
        "zero" => say!("no consumption", "нульовий обсяг"),
        "correction" => say!("a correction", "коригування"),
        "estimated" => say!("estimated readings", "розрахункові покази"),
        "early-reading" => say!("read before the month ended", "покази внесено до кінця місяця"),
        "unusual-volume" => say!("a hundred times the usual volume", "обсяг у сто разів більший за звичайний"),
        "early-start" => say!("supply began months before the application", "постачання почалося задовго до заяви"),
        "unknown-tariff" => say!("an unknown tariff", "невідомий тариф"),
        other => Text::of(other),
    }
}
