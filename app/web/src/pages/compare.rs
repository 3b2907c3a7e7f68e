//! What the contract's own load would have cost under each offer.

use std::collections::BTreeMap;

use dohovir_domain::{Comparison, Cost, Money, Name, OfferCost, Text, say};
use dohovir_office::access::role::Role;
use dohovir_office::offers::candidates::{Blank, blank_terms};
use dohovir_office::offers::compare_offers::compare;
use dohovir_office::offers::scenario::Scenario;
use maud::{Markup, html};

use super::chart;
use super::contract::{self, Shown};
use super::parts::{Cell, Tone, alert, badge, card, cell, contract_path, figure, money, notice, table};
use crate::ask::Ask;
use crate::http::encoded;
use crate::lang::Lang;
use crate::problem::Problem;
use crate::route::Answer;

pub fn page(ask: &Ask) -> Answer {
    contract::tab(ask, |shown| {
        let (lang, blanks) = (shown.lang, blank_terms(shown.inquiry));
        let attempt = || -> Result<Comparison, Problem> {
            let mut scenario = Scenario { exact_plan: !ask.field("exact_plan").is_empty(), ..Scenario::default() };
            for name in blanks.keys() {
                scenario.terms.extend(ask.parsed(&format!("term.{name}"))?.map(|price| (name.clone(), price)));
            }
            let months = (ask.parsed("from")?, ask.parsed("until")?);
            Ok(compare(shown.inquiry, Some(&shown.id), Vec::new(), months, &scenario)?)
        };
        let compared = attempt().map_err(|problem| ask.fitted(problem));
        Ok(html! {
            @match &compared {
                Ok(comparison) => (result(shown, comparison)),
                Err(problem) => (alert(lang, problem)),
            }
            (suppositions(shown, compared.as_ref().ok(), &blanks))
        })
    })
}

fn suppositions(shown: &Shown<'_>, comparison: Option<&Comparison>, blanks: &BTreeMap<Name, Blank>) -> Markup {
    let (ask, lang) = (shown.ask, shown.lang);
    let months = [
        ("from", lang.t("First month", "Перший місяць"), comparison.map(|done| done.from)),
        ("until", lang.t("Last month", "Останній місяць"), comparison.map(|done| done.until)),
    ];
    html! {
        form.card {
            h2 { (lang.t("Compare on other terms", "Порівняти за інших умов")) }
            p.muted { (lang.t(
                "Some offers leave a price to be agreed. Put one in, with its unit, to see what it would come to.",
                "У деяких пропозиціях ціну узгоджують окремо. Укажіть її з одиницею, щоб побачити результат."
            )) }
            @if !shown.is_today() { input type="hidden" name="on" value=(shown.standing.day); }
            .fields {
                @for (name, label, month) in months {
                    label.field {
                        span { (label) }
                        input type="month" name=(name)
                            value=(month.map_or(ask.field(name).into(), |month| month.to_string()));
                    }
                }
                @for (term, blank) in blanks {
                    @let name = format!("term.{term}");
                    label.field {
                        span { (lang.sentence(&blank.title)) }
                        input name=(name) value=(ask.field(&name))
                            placeholder=(lang.t("120 UAH/MWh", "120 грн/МВт·год"));
                    }
                }
            }
            label.check {
                input type="checkbox" name="exact_plan" checked[!ask.field("exact_plan").is_empty()];
                (lang.t("Suppose that every hour was planned exactly", "Вважати, що кожну годину сплановано точно"))
            }
            button.button.primary { (lang.t("Compare", "Порівняти")) }
        }
    }
}

fn result(shown: &Shown<'_>, comparison: &Comparison) -> Markup {
    let (lang, Comparison { from, until, offers, .. }) = (shown.lang, comparison);
    let (priced, parts) = (comparison.priced(), comparison.items());
    let titles =
        parts.iter().map(|item| lang.sentence(comparison.item_title(item))).chain([lang.t("VAT", "ПДВ").into()]);
    let split = |cost: &Cost| -> Vec<(String, Money)> {
        let amounts = parts.iter().map(|item| cost.items.get(*item).copied().unwrap_or_default());
        titles.clone().zip(amounts.chain([cost.vat])).collect()
    };
    let longest = priced.iter().map(|(_, cost)| split(cost).iter().map(|(_, part)| Money::ZERO.max(*part)).sum()).max();
    let own = priced.iter().find(|(offer, _)| offer.own).map(|(_, cost)| cost.total);
    let can_switch = comparison.switch_from.is_some() && shown.is_today() && !shown.ask.is(Role::Auditor);
    let first = if from == until { String::new() } else { format!("{} – ", lang.month_within(*from)) };
    let title = format!("{}, {first}{}", lang.t("Cost with VAT", "Вартість із ПДВ"), lang.month_within(*until));
    html! {
        @if let Some((from, last_day)) = comparison.switch_from.zip(comparison.last_notice_day) {
            (notice(Tone::Plain, lang.of(say!(
                "To move to another offer from {from}, give notice by {last_day}.",
                "Щоб перейти на іншу пропозицію з {from:#}, повідомте про це до {last_day:#} включно."
            ))))
        }
        (card(&title, html! {
            @for offer in offers {
                .meter {
                    .row {
                        span {
                            strong { (offer.title) } " " small { (offer.offer) }
                            @if offer.own { " " (badge(Tone::Good, lang.t("current", "чинна"))) }
                        }
                        @if let Some(cost) = &offer.cost {
                            span.brief {
                                (difference(lang, own.map(|own| cost.total - own))) " " strong {
                                    (lang.money(cost.total)) " " (lang.uah())
                                }
                            }
                        }
                    }
                    @if let Some(cost) = &offer.cost { (chart::stack(&split(cost), longest.unwrap_or_default())) }
                    @if let Some(gap) = &offer.missing {
                        small { (lang.t("It cannot be priced: ", "Неможливо розрахувати: ")) (lang.of(gap)) }
                    }
                    @if let Some(why) = &offer.not_open {
                        small.watch { (lang.t("Not open. ", "Недоступна. ")) (lang.of(why)) }
                    } @else if can_switch && !offer.own && (offer.cost.is_some() || shown.ask.is_staff()) {
                        small {
                            a href={ (contract_path(&shown.id)) "/do/switch?offer=" (encoded(&offer.offer)) } {
                                (lang.t("Move to this offer", "Перейти на цю пропозицію"))
                            }
                        }
                    }
                }
            }
            @if !priced.is_empty() { (chart::stack_legend(titles.clone().collect())) }
            p.muted { (lang.t("Fines and late charges are left out.", "Штрафи й нарахування за прострочення не враховано.")) }
            @for caveat in comparison.caveats() { p.muted { (lang.of(caveat)) } }
        }))
        @if !priced.is_empty() {
            (card(lang.t("By component, UAH", "За складовими, грн"), components(lang, comparison)))
        }
    }
}

fn difference(lang: Lang, more: Option<Money>) -> Markup {
    match more.filter(|more| !more.is_zero()) {
        Some(more) if more.is_positive() => badge(Tone::Plain, &format!("+{}", lang.money(more))),
        Some(less) => badge(Tone::Good, &lang.money(less)),
        None => Markup::default(),
    }
}

fn components(lang: Lang, comparison: &Comparison) -> Markup {
    let (priced, parts) = (comparison.priced(), comparison.items());
    let row = |name: Text, value: &dyn Fn(&Cost) -> Cell| -> Vec<Cell> {
        [cell(lang.sentence(name))].into_iter().chain(priced.iter().map(|(_, cost)| value(cost))).collect()
    };
    let items =
        parts.iter().map(|item| row(comparison.item_title(item), &|cost| money(lang, cost.items.get(*item).copied())));
    let sums = [
        row(say!("VAT", "ПДВ"), &|cost| money(lang, cost.vat)),
        row(say!("Total", "Разом"), &|cost| money(lang, cost.total).strong()),
        row(
            say!("Of it, invoiced by the supplier", "З них у рахунках постачальника"),
            &|cost| money(lang, cost.invoiced),
        ),
        row(
            say!("Mean price without VAT, UAH/kWh", "Середня ціна без ПДВ, грн/кВт·год"),
            &|cost| figure(lang, cost.mean_price),
        ),
        row(say!("Tied up in advances, on average", "Кошти в авансах, у середньому"), &|cost| {
            money(lang, cost.tied_up)
        }),
    ];
    let header = |(offer, _): &(&OfferCost, &Cost)| match (offer.own, &offer.not_open) {
        (true, _) => format!("{} ({})", offer.title, lang.t("current", "чинна")),
        (_, Some(_)) => format!("{} ({})", offer.title, lang.t("not open", "недоступна")),
        _ => offer.title.clone(),
    };
    let offers: Vec<String> = priced.iter().map(header).collect();
    let headers: Vec<&str> = [""].into_iter().chain(offers.iter().map(String::as_str)).collect();
    table(&headers, items.chain(sums), "")
}
