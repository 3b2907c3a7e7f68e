//! A contract at a glance, and the cabinet's first page: what to pay, by when, and to which account.

use dohovir_domain::{Account, Party, Supplier, Text, say};
use dohovir_office::accounting::list_deadlines::deadlines;
use dohovir_office::offers::sold;
use dohovir_projections::{Balances, ContractView, DeadlineKind, InvoiceView, OpenDebt};
use maud::{Markup, html};

use super::contract::{self, Shown};
use super::parts::{
    Tone, badge, brief, card, cell, contract_path, excerpt, facts, invoice_link, money, notice, table, tile,
};
use super::{attention, opening, records};
use crate::ask::Ask;
use crate::forms;
use crate::lang::Lang;
use crate::problem::Problem;
use crate::route::Answer;

const DAYS_AHEAD: u16 = 31;
const LATEST_INVOICES: usize = 4;
/// A change of terms stays on the page for so long after it has taken effect.
const NEWS_DAYS: i32 = 31;

pub fn page(ask: &Ask) -> Answer {
    contract::tab(ask, |shown| {
        let Shown { lang, standing, .. } = shown;
        let (view, balances, lang) = (ContractView::of(standing)?, Balances::of(standing), *lang);
        let invoices = InvoiceView::all(standing);
        let fits = |form: &str| match form {
            "disconnect" => standing.may_disconnect().is_ok(),
            "warning-delivered" | "withdraw-warning" => view.warning.is_some() && !view.disconnected,
            "hold" => view.held.is_none(),
            "release" => view.held.is_some(),
            "reconnect" => view.disconnected,
            "switch" => {
                standing.is_running() && sold::on_offer(shown.inquiry).iter().any(|one| one.offer.id != view.offer)
            }
            "write-off" => (balances.energy.overdue + balances.sanctions.overdue).is_positive(),
            "reject" => view.supply_from.is_none_or(|from| from > view.on) && standing.is_running(),
            "declare" | "correct" | "plan" | "terminate" | "decline-renewal" => standing.is_running(),
            _ => true,
        };
        Ok(html! {
            (notices(shown, &view))
            (attention::waiting(shown)?)
            (tiles(lang, &balances))
            .columns {
                div {
                    (to_pay(lang, &balances, &standing.facts.catalog().supplier))
                    (coming(shown)?)
                    @let latest = records::invoice_table(lang, view.on, invoices.iter().rev().take(LATEST_INVOICES));
                    (excerpt(lang, lang.t("Latest invoices", "Останні рахунки"), &shown.path("/invoices"), latest))
                    (opening::items(shown))
                    (sites(lang, &view))
                }
                aside {
                    @if shown.is_today() { (forms::menu(ask, forms::Scope::Contract, &contract_path(&shown.id), fits)) }
                    (details(shown, &view)?)
                }
            }
        })
    })
}

fn notices(shown: &Shown<'_>, view: &ContractView) -> Markup {
    let (lang, mut news): (_, Vec<Text>) = (shown.lang, Vec::new());
    news.extend(view.coming_switch.iter().map(|switch| {
        say!(
            "From {from} the contract moves to the offer {offer}.",
            "З {from:#} договір переходить на пропозицію {offer}.",
            from = switch.from,
            offer = switch.offer
        )
    }));
    news.extend(view.ending.map(|why| {
        say!(
            "The last day of supply is {day}: {why}.",
            "Останній день постачання — {day:#}: {why:#}.",
            day = view.supply_until
        )
    }));
    news.extend(view.pending_corrections.iter().map(|one| {
        say!(
            "To raise {month} to {kwh} kWh, pay {to_pay} UAH more by {cut_off}.",
            "Щоб збільшити обсяг за {month:#} до {kwh:#} кВт·год, доплатіть {to_pay:#} грн до {cut_off:#}.",
            month = one.month,
            kwh = one.kwh,
            to_pay = one.to_pay,
            cut_off = one.cut_off
        )
    }));
    news.extend(view.refund_requests.iter().map(|one| {
        say!(
            "The supplier is to refund {amount} UAH by {due}.",
            "Постачальник має повернути {amount:#} грн до {due:#}.",
            amount = one.amount,
            due = one.due
        )
    }));
    let versions = shown.standing.contract.new_versions.iter().filter(|one| one.from + NEWS_DAYS > view.on);
    html! {
        @if view.disconnected {
            (notice(Tone::Bad, lang.t("The sites are disconnected for debt.", "Об’єкти відключено за борги.")))
        } @else if let Some(warning) = &view.warning {
            (notice(Tone::Bad, html! {
                strong { (lang.t("Warning of disconnection. ", "Попередження про відключення. ")) }
                (lang.of(say!(
                    "It was issued on {issued}. Unless {open} UAH is paid, supply may be cut from {from}. ",
                    "Надіслано {issued:#}. Якщо не сплатити {open:#} грн, постачання можуть припинити з {from:#}. ",
                    issued = warning.issued, open = lang.money(warning.open), from = warning.allowed_from
                )))
                a href=(shown.path("/documents/warning")) { (lang.t("Open the warning", "Відкрити попередження")) }
            }))
        }
        @for one in versions {
            (notice(Tone::Watch, html! {
                strong { (lang.t("Changed terms. ", "Зміна умов. ")) }
                (lang.of(say!(
                    "Version {version} of {offer} was published on {published}, and holds from {from}. ",
                    "Редакцію {version} пропозиції {offer} опубліковано {published:#}; вона діє з {from:#}. ",
                    version = one.version, offer = one.offer, published = one.published, from = one.from
                )))
                a href=(shown.path("/terms")) { (lang.t("Read the terms", "Переглянути умови")) }
            }))
        }
        @for words in news { (notice(Tone::Plain, lang.of(words))) }
    }
}

fn tiles(lang: Lang, Balances { energy, sanctions, debts, .. }: &Balances) -> Markup {
    let (overdue, credit) = (energy.overdue + sanctions.overdue, energy.credit + sanctions.credit);
    let next_due = debts.iter().find(|debt| !debt.overdue).map_or("—".into(), |debt| lang.of(debt.due));
    html! {
        .tiles {
            (tile(
                Tone::Plain,
                lang.t("To pay", "До сплати"),
                &lang.money(energy.owed + sanctions.owed),
                lang.uah(),
                None,
            ))
            (tile(
                Tone::Bad.when(overdue.is_positive()),
                lang.t("Overdue", "Прострочено"),
                &lang.money(overdue),
                lang.uah(),
                None,
            ))
            (tile(Tone::Plain, lang.t("Next due date", "Найближчий строк оплати"), &next_due, "", None))
            (tile(
                Tone::Good.when(credit.is_positive()),
                lang.t("Credit", "Переплата"),
                &lang.money(credit),
                lang.uah(),
                None,
            ))
        }
    }
}

/// Where to send the money of one account.
pub fn requisites(lang: Lang, supplier: &Supplier, account: Account) -> Markup {
    html! {
        .requisites {
            small {
                (lang.t("Pay to ", "Отримувач: ")) (supplier.name) ", " (lang.t("code ", "ЄДРПОУ ")) (supplier.code)
            }
            code { (supplier.iban(account)) }
        }
    }
}

fn to_pay(lang: Lang, balances: &Balances, supplier: &Supplier) -> Markup {
    let row = |debt: &OpenDebt| {
        vec![
            brief(html! {
                span {
                    (lang.of(debt.due)) @if debt.overdue {
                        " " (badge(Tone::Bad, lang.t("overdue", "прострочено")))
                    }
                }
            }),
            debt.document.as_ref().map_or_else(|| invoice_link(debt.invoice), brief),
            cell(html! { (lang.month(debt.month)) @if let Some(kind) = debt.kind { ", " (lang.of(kind)) } }),
            money(lang, debt.open).strong(),
        ]
    };
    let headers = lang.t(["Pay by", "Invoice", "For", "UAH"], ["Сплатити до", "Рахунок", "За що", "грн"]);
    let titles = lang.t(
        ["To pay for electricity", "To pay in fines and late charges"],
        ["До сплати за електроенергію", "До сплати: штрафи та пеня"],
    );
    html! {
        @for (account, title) in Account::BOTH.into_iter().zip(titles) {
            @let rows: Vec<_> = balances.debts.iter().filter(|debt| debt.account == account).map(row).collect();
            @if account == Account::Energy || !rows.is_empty() {
                (card(title, html! {
                    (table(&headers, rows, lang.t("All is paid.", "Усе сплачено.")))
                    (requisites(lang, supplier, account))
                }))
            }
        }
    }
}

fn coming(shown: &Shown<'_>) -> Result<Markup, Problem> {
    let (lang, mut deadlines) = (shown.lang, deadlines(shown.inquiry, Some(&shown.id), DAYS_AHEAD)?);
    deadlines.retain(|one| !matches!(one.kind, DeadlineKind::PaymentDue | DeadlineKind::Overdue));
    deadlines.retain(|one| shown.ask.is_staff() || one.who == Party::Consumer);
    let rows = deadlines.iter().map(|one| vec![brief(lang.of(one.date)), cell(lang.sentence(&one.what))]);
    let list = table(&lang.t(["By", "What"], ["До", "Що зробити"]), rows, "");
    Ok(if deadlines.is_empty() {
        list
    } else {
        card(lang.t("Coming deadlines", "Найближчі строки"), list)
    })
}

fn sites(lang: Lang, view: &ContractView) -> Markup {
    let rows = view.sites.iter().map(|one| {
        let from = one.from.map(|day| lang.of(say!("from {day} ", "з {day:#} "))).unwrap_or_default();
        let until = one.until.map(|day| lang.of(say!("until {day}", "по {day:#}"))).unwrap_or_default();
        vec![
            brief(html! { div { code { (one.site.eic) } @if one.from.or(one.until).is_some() { small { (from) (until) } } } }),
            brief(lang.of(one.site.group)),
            brief(one.site.distribution.as_ref().map(ToString::to_string).unwrap_or_default()),
            cell(one.site.address.as_deref().unwrap_or_default()),
        ]
    });
    let headers = lang.t(["EIC", "Group", "Distribution", "Address"], ["EIC", "Група", "Розподіл", "Адреса"]);
    card(lang.t("Sites", "Об’єкти"), table(&headers, rows, ""))
}

fn details(shown: &Shown<'_>, view: &ContractView) -> Result<Markup, Problem> {
    let lang = shown.lang;
    let day = |day: Option<_>| day.map(|day: dohovir_domain::Day| lang.of(day)).unwrap_or_default();
    let rows = [
        (
            lang.t("Offer", "Пропозиція"),
            shown.standing.facts.catalog().offer_version(&view.offer, view.offer_version)?.title.clone(),
        ),
        (lang.t("Accepted", "Укладено"), lang.of(view.accepted)),
        (lang.t("Supply from", "Постачання з"), day(view.supply_from)),
        (lang.t("Term until", "Строк дії по"), lang.of(view.supply_until)),
        (lang.t("Distribution until", "Розподіл по"), day(view.distribution_until)),
        (lang.t("Address", "Адреса"), view.consumer.address.clone().unwrap_or_default()),
        (lang.t("E-mail", "Ел. пошта"), view.consumer.email.clone().unwrap_or_default()),
    ];
    Ok(card(lang.t("Contract", "Договір"), facts(rows)))
}
