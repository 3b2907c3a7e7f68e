//! A form's fields, and how each is drawn.

use std::fmt::Display;

use dohovir_domain::{Day, Name, Text, say};
use dohovir_office::Inquiry;
use dohovir_office::offers::candidates::{Blank, blank_terms};
use dohovir_office::offers::sold;
use maud::{Markup, html};

use crate::lang::Lang;

pub struct Field {
    pub name: String,
    pub label: Text,
    pub kind: Kind,
    required: bool,
    /// Folded away until it is wanted.
    pub rare: bool,
    pub default: String,
    hint: Option<Text>,
}

pub enum Kind {
    Line,
    /// Typed as text, since a browser's number field refuses `1 234,56`.
    Number,
    Date,
    Month,
    Choice(Vec<(String, Text)>),
    Switch,
    Files,
}

impl Field {
    pub fn new(name: &str, kind: Kind, label: Text) -> Field {
        Field { name: name.into(), label, kind, required: true, rare: false, default: String::new(), hint: None }
    }

    pub fn choice(name: &str, label: Text, all: impl IntoIterator<Item = (impl Display, Text)>) -> Field {
        Field::new(
            name,
            Kind::Choice(all.into_iter().map(|(value, words)| (value.to_string(), words)).collect()),
            label,
        )
    }

    pub fn optional(self) -> Field {
        Field { required: false, ..self }
    }

    pub fn rare(self) -> Field {
        Field { rare: true, ..self.optional() }
    }

    pub fn or(self, default: impl Display) -> Field {
        Field { default: default.to_string(), ..self }
    }

    pub fn hint(self, hint: Text) -> Field {
        Field { hint: Some(hint), ..self }
    }

    pub fn files() -> Field {
        Field::new("file", Kind::Files, say!("File", "Файл"))
    }

    pub fn month() -> Field {
        Field::new("month", Kind::Month, say!("Month", "Місяць"))
    }

    pub fn reason() -> Field {
        Field::new("reason", Kind::Line, say!("Reason", "Причина"))
    }

    pub fn offer(inquiry: &Inquiry, except: Option<&Name>) -> Field {
        let offers = sold::on_offer(inquiry).into_iter().filter(|one| Some(&one.offer.id) != except);
        let named = offers.map(|one| (&one.offer.id, format!("{} ({})", one.offer.title, one.offer.id).into()));
        Field::choice("offer", say!("Offer", "Пропозиція"), named)
    }

    /// One for each price that any offer leaves blank.
    pub fn terms(inquiry: &Inquiry) -> impl Iterator<Item = Field> {
        let field = |(term, Blank { title, offers }): (Name, Blank)| {
            let offers = Text::list(offers);
            let hint = say!("For {offers}. With its unit: 120 UAH/MWh", "Для {offers}. З одиницею: 120 грн/МВт·год");
            Field::new(&format!("term.{term}"), Kind::Line, say!("Agreed price: {title}", "Узгоджена ціна: {title:#}"))
                .optional()
                .hint(hint)
        };
        blank_terms(inquiry).into_iter().map(field)
    }

    /// The value as a person reads it.
    pub fn told(&self, lang: Lang, value: &str) -> String {
        let told = match &self.kind {
            Kind::Choice(all) => all.iter().find(|(one, _)| one == value).map(|(_, words)| lang.sentence(words)),
            Kind::Date => value.parse().ok().map(|day: Day| lang.of(day)),
            Kind::Month => value.parse().ok().map(|month| lang.month(month)),
            Kind::Switch if !value.is_empty() => Some(lang.t("yes", "так").into()),
            _ => None,
        };
        told.unwrap_or(value.into())
    }

    /// For files, `value` names those that are held from an earlier step.
    pub fn draw(&self, lang: Lang, value: &str, wrong: bool) -> Markup {
        let Field { name, label, kind, required, hint, .. } = self;
        let (invalid, problem) = (wrong.then_some("true"), wrong.then_some("problem"));
        let (input_type, mode, example) = match kind {
            Kind::Switch => {
                return html! {
                    label.check { input type="checkbox" name=(name) checked[!value.is_empty()]; (lang.of(label)) }
                };
            }
            Kind::Number => ("text", Some("decimal"), None),
            Kind::Date => ("date", None, None),
            Kind::Month => ("month", None, Some(lang.t("YYYY-MM", "ММ.РРРР"))),
            _ => ("text", None, None),
        };
        html! {
            label.field {
                span { (lang.of(label)) @if !required { " " small { (lang.t("optional", "необов’язково")) } } }
                @match kind {
                    Kind::Choice(all) => select name=(name) aria-invalid=[invalid] aria-describedby=[problem] {
                        @if !required { option value="" { "—" } }
                        @for (one, words) in all {
                            option value=(one) selected[one == value] { (lang.sentence(words)) }
                        }
                    },
                    Kind::Files => {
                        input type="file" name=(name) multiple required[value.is_empty()] aria-invalid=[invalid]
                            aria-describedby=[problem];
                        @if !value.is_empty() {
                            small { (lang.t("Unless you choose another: ", "Якщо не обрати інший: ")) (value) }
                        }
                    },
                    _ => input type=(input_type) name=(name) value=(value) inputmode=[mode] placeholder=[example]
                        autocomplete="off"
                        required[*required] autofocus[wrong] aria-invalid=[invalid] aria-describedby=[problem];
                }
                @if let Some(hint) = hint { small { (lang.of(hint)) } }
            }
        }
    }
}
