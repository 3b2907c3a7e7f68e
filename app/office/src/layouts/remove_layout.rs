use clap::Args;
use dohovir_domain::{Name, say};
use dohovir_store::{Event, OfficeEvent};
use serde::Deserialize;

use super::saved;
use crate::failure::Failure;
use crate::operation::{Access, Call, Form, Operation, Route};
use crate::outcome::{Outcome, Plain, Receipt};

/// Remove a saved layout. What was imported with it stays
#[derive(Args, Deserialize)]
#[command(after_help = example!("layout remove north"))]
pub struct RemoveLayout {
    pub name: Name,
}

impl Operation for RemoveLayout {
    const NAME: &str = "layout remove";
    const ROUTES: &[Route] = &[Route::post("/layout-removals", Access::Operator)];
    type Answer = Receipt<Plain>;

    fn form() -> Option<Form> {
        let title = say!("Remove a way of reading files", "Вилучити шаблон читання файлів");
        Some(Form::new("remove-layout", title).label("name", say!("Name", "Назва")))
    }

    fn run(&self, call: &Call<'_>) -> Result<Self::Answer, Failure> {
        let name = &self.name;
        call.record(|books, day| {
            saved::find(books, name)?;
            books.append(day, Event::Office(OfficeEvent::LayoutRemoved { name: name.clone() }))?;
            Ok(Outcome::plain().saying([say!("The layout {name} is removed.", "Шаблон читання {name} вилучено.")]))
        })
    }
}
