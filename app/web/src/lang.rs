//! The language of a page, and values as it writes them.

use std::fmt::Display;

use dohovir_domain::{Money, Month, Number};
use rust_decimal::Decimal;

pub const COOKIE: &str = "dohovir_lang";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lang {
    En,
    Uk,
}

impl Lang {
    pub fn from_code(code: &str) -> Option<Lang> {
        [Lang::En, Lang::Uk].into_iter().find(|lang| lang.code() == code)
    }

    pub fn code(self) -> &'static str {
        self.t("en", "uk")
    }

    pub fn t<T>(self, en: T, uk: T) -> T {
        if self == Lang::En { en } else { uk }
    }

    pub fn of(self, value: impl Display) -> String {
        if self == Lang::En { format!("{value}") } else { format!("{value:#}") }
    }

    /// The same, with a capital first letter.
    pub fn sentence(self, value: impl Display) -> String {
        let text = self.of(value);
        let mut signs = text.chars();
        signs.next().into_iter().flat_map(char::to_uppercase).chain(signs).collect()
    }

    /// Thousands stand apart in both languages.
    pub fn number(self, number: Decimal) -> String {
        format!("{:#}", Number(number)).replace(',', self.t(".", ","))
    }

    pub fn money(self, amount: Money) -> String {
        self.number(amount.hryvnias())
    }

    pub fn month(self, month: Month) -> String {
        self.t(month.first_day().date().format("%B %Y").to_string(), self.sentence(month))
    }

    /// For the middle of a sentence, where Ukrainian gives a month no capital.
    pub fn month_within(self, month: Month) -> String {
        self.t(self.month(month), self.of(month))
    }

    pub fn uah(self) -> &'static str {
        self.t("UAH", "грн")
    }

    pub fn kwh(self) -> &'static str {
        self.t("kWh", "кВт·год")
    }
}
