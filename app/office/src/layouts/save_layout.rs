use clap::Args;
use dohovir_domain::{Name, say};
use dohovir_files::LayoutFlags;
use dohovir_store::{Event, OfficeEvent};
use serde::Deserialize;
use serde_json::Value;

use super::saved::{self, Flags};
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::{Outcome, Plain, Receipt};

/// Save flags for reading a sender's files under a name, for any import's --layout. It replaces one of that name
#[derive(Args, Deserialize)]
#[command(after_help = example!("layout save north --column kwh=F --column date=Доба --unit mwh"))]
pub struct SaveLayout {
    pub name: Name,
    #[command(flatten)]
    #[serde(flatten)]
    pub flags: LayoutFlags,
}

impl Operation for SaveLayout {
    const NAME: &str = "layout save";
    const ROUTES: &[Route] = &[Route::post("/layouts", Access::Operator)];
    type Answer = Receipt<Plain>;

    fn form() -> Option<Form> {
        let form = Form::new("save-layout", say!("Save a way of reading files", "Зберегти шаблон читання файлів"));
        let labels = [
            ("name", say!("Name", "Назва")),
            ("column", say!("Columns", "Стовпці")),
            ("ignore", say!("Words to ignore", "Слова, на які не зважати")),
            ("encoding", say!("Encoding", "Кодування")),
            ("sheet", say!("The workbook's sheet", "Аркуш книги")),
            ("date_order", say!("Order of a date", "Порядок у даті")),
            ("decimal", say!("Decimal mark", "Десятковий знак")),
            ("unit", say!("Unit of energy", "Одиниця енергії")),
            ("money", say!("Unit of money", "Грошова одиниця")),
            ("hour_label", say!("An hour is named by", "Годину позначає")),
            ("time_zone", say!("Time zone", "Часовий пояс")),
            ("round", say!("Round volumes to 0.001 kWh", "Округлити обсяги до 0,001 кВт·год")),
            ("iban", say!("The supplier's IBAN", "IBAN постачальника")),
        ];
        let form = labels.into_iter().fold(form, |form, (parameter, label)| form.label(parameter, label));
        Some(form.hint("column", say!("Such as kwh=F or date=Доба", "Наприклад, kwh=F або date=Доба")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let mut flags: Flags =
            serde_json::to_value(&self.flags).and_then(serde_json::from_value).map_err(Failure::fault)?;
        flags.retain(|_, value| {
            !matches!(value, Value::Null | Value::Bool(false)) && *value != Value::Array(Vec::new())
        });
        if flags.is_empty() {
            return Err(Failure::Usage(say!(
                "A layout needs at least one flag to save, such as --column kwh=F.",
                "Щоб зберегти шаблон, укажіть хоча б один параметр читання."
            )));
        }
        let (name, typed) = (&self.name, saved::typed(&flags));
        call.record(|books, day| {
            if saved::all(books)?.get(name) == Some(&flags) {
                return Ok(Outcome::plain());
            }
            books.append(day, Event::Office(OfficeEvent::LayoutSaved { name: name.clone(), flags }))?;
            Ok(Outcome::plain().saying([say!(
                "An import with --layout {name} is read with {typed}.",
                "Шаблон читання {name} збережено: {typed}."
            )]))
        })
    }
}
