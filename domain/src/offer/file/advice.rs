//! Says what is wrong with a value in an offer's file, and what to write in its place.

use serde_json::Value;

use super::reader::Fault;
use crate::ids::Name;
use crate::inputs::{Catalog, SeriesKind};
use crate::offer::{Offer, nearest};
use crate::text::Text;
use crate::units::Price;

const PRICE: &str = r#""0.42 UAH/kWh""#;

/// What a key can be set to.
fn example(key: &str) -> Option<&'static str> {
    Some(match key {
        "fixed" | "price" | "base" => PRICE,
        "monthly" => r#""purchase-average""#,
        "tariff" => r#""transmission""#,
        "hourly" => r#"{ series = "dam" }"#,
        "profiled" => r#"{ series = "purchase", profile = "profile" }"#,
        "deviation" => r#"{ series = "dam", tolerance = "10%", share = "20%" }"#,
        "indexed" => r#"{ base = "5 UAH/kWh", series = "dam-average" }"#,
        "percentage" => r#"{ share = "3%", of = ["energy"] }"#,
        "zones" => r#"{ price = "6 UAH/kWh", zones = [{ from = 0, until = 24, coefficient = "100%" }] }"#,
        "notice" | "before_next_month" => "{ days = 21 }",
        "cut_off" => "{ day = 25 }",
        "instalments" => r#"[{ share = "100%", day = 25, month = "before" }]"#,
        "plus" | "of" | "replaces" => r#"["margin"]"#,
        "share" | "tolerance" | "coefficient" => r#""10%""#,
        "advances_due" => r#""own-date""#,
        "month" => r#""before""#,
        _ => return None,
    })
}

/// A wrong value, with what is known about it.
pub(super) struct Spot<'a> {
    pub(super) path: &'a [&'a str],
    /// The end of the path, as its line has it.
    pub(super) typed: &'a str,
    pub(super) given: &'a Value,
    pub(super) base: Option<&'a Offer>,
    pub(super) catalog: &'a Catalog,
}

impl Spot<'_> {
    pub(super) fn advice(&self, fault: Fault) -> Text {
        let key = self.path.last().copied().unwrap_or_default();
        if let Some(advice) = self.of_a_part(&fault) {
            return advice;
        }
        let word = self.given.as_str().unwrap_or_default();
        let names_series = matches!(
            self.path,
            [.., "series" | "profile"] | [.., "hourly", "coefficient"] | [.., "rate", "monthly" | "tariff"]
        );
        match fault {
            Fault::Said(_) if names_series && word.trim_start_matches('-').starts_with(char::is_numeric) => {
                constant_factor(word, self.path)
            }
            Fault::Said(cause) => cause,
            Fault::NotAFlag => say!("write `true` or `false`, with no quotes", "запишіть true або false, без лапок"),
            Fault::NotACount { most } => say!(
                "write a whole number from 0 to {most}, with no quotes",
                "запишіть ціле число від 0 до {most}, без лапок"
            ),
            Fault::NotText => self.as_example().unwrap_or_else(|| {
                say!("write one value here, in straight quotes", "запишіть тут одне значення у прямих лапках")
            }),
            Fault::NotAList => self.as_example().unwrap_or_else(|| {
                say!("this is a list: write it in square brackets", "це список: запишіть його у квадратних дужках")
            }),
            Fault::NotABlock => self.as_example().unwrap_or_else(|| {
                say!(
                    "this is a block of keys: write `{typed} = {{ key = value }}`",
                    "це блок ключів: запишіть {typed} = {{ ключ = значення }}",
                    typed = self.typed
                )
            }),
            Fault::UnknownKey { known } => {
                let known = one_of(key, known);
                say!("unknown key; {known}", "невідомий ключ; {known:#}")
            }
            Fault::UnknownChoice { given, known } if matches!(key, "notice" | "before_next_month" | "cut_off") => {
                let (write, known) = (self.as_example().unwrap_or_default(), one_of(&given, known));
                say!("{write}; inside the braces, {known}", "{write:#}; у дужках {known:#}")
            }
            Fault::UnknownChoice { given, known } => {
                let known = one_of(&given, known);
                say!("`{given}` is not a choice here; {known}", "значення «{given}» тут неможливе; {known:#}")
            }
            Fault::NotOneForm { known } => {
                let known = one_of("", known);
                say!("give exactly one form here; {known}", "тут потрібна рівно одна форма; {known:#}")
            }
            Fault::Missing(block) if self.path == [block] => missing_block(block),
            Fault::Missing(key) => {
                let line = match key {
                    "rate" => format!("rate.fixed = {PRICE}"),
                    key => format!("{key} = {}", example(key).unwrap_or("…")),
                };
                say!("the key `{key}` is missing; add `{line}`", "бракує ключа «{key}»; додайте {line}")
            }
        }
    }

    fn as_example(&self) -> Option<Text> {
        let value = match self.path {
            ["price"] => return Some(self.write(&format!(".energy.rate.fixed = {PRICE}"))),
            [.., "zones", "zones"] => r#"[{ from = 0, until = 24, coefficient = "100%" }]"#,
            [.., "zones", "zones", _] | [.., "instalments", _] => {
                return Some(say!(
                    "each item of this list is a block of keys, in braces",
                    "кожен елемент цього списку — блок ключів у фігурних дужках"
                ));
            }
            [.., key] => example(key)?,
            [] => return None,
        };
        Some(self.write(&format!(" = {value}")))
    }

    fn write(&self, rest: &str) -> Text {
        say!("write `{typed}{rest}`", "запишіть {typed}{rest}", typed = self.typed)
    }

    /// The slips in a part of the price, where the right line can be made from the wrong one.
    fn of_a_part(&self, fault: &Fault) -> Option<Text> {
        let ["price", part, within @ ..] = self.path else { return None };
        let word = self.given.as_str().unwrap_or_default();
        let lacking = self.base.filter(|base| base.price.keys().all(|key| key.as_str() != *part));
        Some(match (within, fault, lacking) {
            ([], Fault::Said(cause), _) if part.parse::<Name>().is_err() => say!(
                "{cause}. Words for the invoice go under `title` in this block",
                "{cause:#}. Назву для рахунка вкажіть у ключі «title» цього блоку"
            ),
            ([], Fault::Missing("clause"), Some(base)) => no_such_part(base, part),
            ([], Fault::NotABlock, Some(base)) if *self.given == false => no_such_part(base, part),
            ([], Fault::NotABlock, _) => self.write(&format!(".rate{}", self.rate_of(word).unwrap_or_else(any_price))),
            (["rate"], Fault::NotABlock, _) => self.write(&format!(".{word} = {}", example(word)?)),
            (["rate"], Fault::UnknownChoice { given, .. }, _) => self.write(&self.rate_of(given)?),
            (["rate", "hourly"], Fault::NotABlock, _) if !word.is_empty() => {
                self.write(&format!(" = {{ series = {word:?} }}"))
            }
            (["rate", "distribution"], ..) => {
                say!("write `rate = \"distribution\"`", "запишіть rate = \"distribution\"")
            }
            _ => return None,
        })
    }

    /// What follows `rate`, for a price or a series that was given bare.
    fn rate_of(&self, word: &str) -> Option<String> {
        let kind = word.parse().ok().and_then(|name| self.catalog.series_kind(&name));
        Some(match kind {
            Some(SeriesKind::Hourly) => format!(".hourly = {{ series = {word:?} }}"),
            Some(SeriesKind::Monthly) => format!(".monthly = {word:?}"),
            Some(SeriesKind::Dated) => format!(".tariff = {word:?}"),
            None if word.parse::<Price>().is_ok() => format!(".fixed = {word:?}"),
            None if word.starts_with(|first: char| first.is_ascii_digit()) => any_price(),
            None => return None,
        })
    }
}

/// For a figure that stands in place of a series' name.
pub(in crate::offer) fn constant_factor(given: &str, path: &[&str]) -> Text {
    let remedy = match path.first() {
        Some(&"price") => say!(
            "A constant factor is a further part: for × 1.05, `rate.percentage = {{ share = \"5%\", of = [\"energy\"] }}`. A constant price is `rate.fixed = {PRICE}`",
            "Сталий множник — це окрема складова: для × 1,05 запишіть rate.percentage = {{ share = \"5%\", of = [\"energy\"] }}. Стала ціна — rate.fixed = {PRICE}"
        ),
        Some(&"advance_price") => say!(
            "A constant factor is `factor = \"105%\"`, and a constant price is an item in `plus`",
            "Сталий множник — factor = \"105%\", а стала ціна — стаття в «plus»"
        ),
        _ => say!("A constant factor goes into `share`", "Сталий множник урахуйте в «share»"),
    };
    say!(
        "`{given}` is a number, and this takes the name of a series. {remedy}",
        "«{given}» — це число, а тут потрібна назва ряду. {remedy:#}"
    )
}

fn any_price() -> String {
    format!(".fixed = {PRICE}")
}

/// The word that was likely meant, or else all that can stand there.
fn one_of(given: &str, known: &[&str]) -> Text {
    let cyrillic = given.chars().any(|sign| ('а'..='я').contains(&sign) || "іАВЕІКМНОРСТХ".contains(sign));
    match nearest(given, known.iter().copied()) {
        Some(near) if cyrillic => {
            say!("it has Cyrillic letters: write `{near}`", "тут є кириличні літери: запишіть «{near}» латиницею")
        }
        Some(near) => say!("did you mean `{near}`?", "можливо, має бути «{near}»?"),
        None => say!(
            "write one of {all}",
            "можна вказати {all:#}",
            all = Text::list(known.iter().map(|word| say!("`{word}`", "«{word}»")))
        ),
    }
}

fn no_such_part(base: &Offer, part: &str) -> Text {
    let (id, parts) = (&base.id, Text::list(base.price.keys()));
    let near = nearest(part, base.price.keys().map(Name::as_str));
    let remedy = near.map_or_else(
        || say!("A new part needs `clause` and `rate`", "Нова складова потребує «clause» і «rate»"),
        |near| say!("Did you mean `{near}`?", "Можливо, має бути «{near}»?"),
    );
    say!(
        "{id} has no part `{part}`; its parts are {parts}. {remedy}",
        "у пропозиції {id} немає складової «{part}»; є такі: {parts}. {remedy:#}"
    )
}

fn missing_block(block: &str) -> Text {
    let also = match block {
        "id" => {
            return say!(
                "the offer needs an `id`, which is never inherited: add `id = \"my-offer\"` at the top",
                "пропозиції потрібен «id», який не успадковується: додайте на початку id = \"my-offer\""
            );
        }
        "title" => {
            return say!(
                "the offer needs a `title` of its own, which its invoices will bear: add `title = \"…\"` at the top",
                "пропозиції потрібна власна назва, яку буде вказано в рахунках: додайте на початку title = \"…\""
            );
        }
        "price" => {
            return say!(
                "the price is missing; add a block `[price.energy]` with `clause = \"…\"` and `rate.fixed = {PRICE}`",
                "бракує ціни; додайте блок [price.energy] з clause = \"…\" і rate.fixed = {PRICE}"
            );
        }
        "term" => r#"at_least = "year""#,
        "switch" => "notice = { days = 21 }",
        "warnings" => r#"advances_due = "own-date""#,
        _ => {
            return say!(
                "the block `[{block}]` is missing; it needs only `clause = \"…\"`",
                "бракує блоку [{block}]; у ньому досить указати clause = \"…\""
            );
        }
    };
    say!(
        "the block `[{block}]` is missing; it needs `clause = \"…\"` and a line such as `{also}`",
        "бракує блоку [{block}]; у ньому потрібні clause = \"…\" і рядок на зразок {also}"
    )
}
