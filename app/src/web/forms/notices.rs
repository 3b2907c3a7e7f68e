//! Forms for volumes, and for the notices that either side gives.

use dohovir_domain::{Action, Month, Party, Text, say};

use super::field::{Field, Kind};
use super::filled::{Filled, Refusal};
use super::{Form, USUAL};
use crate::office::Inquiry;
use crate::web::ask::Ask;
use crate::web::problem::Problem;
use crate::web::route::Access;

fn volume(ask: &Ask, inquiry: &Inquiry, month: Month) -> Result<Vec<Field>, Problem> {
    let standing = inquiry.standing(&ask.named("contract")?)?;
    let sites =
        standing.contract.sites.iter().map(|listed| &listed.site).map(|site| {
            (site.eic, Text::from(format!("{} {}", site.eic, site.address.as_deref().unwrap_or_default())))
        });
    let kwh = Field::new("kwh", Kind::Number, say!("Volume, kWh", "Обсяг, кВт·год"));
    Ok(vec![
        kwh.hint(say!("The site's whole volume for the month", "Увесь обсяг об’єкта за місяць")),
        Field::month().or(month),
        Field::choice("site", say!("Site", "Об’єкт"), sites),
    ])
}

/// Only an operator is asked whose notice it is, and for agreed prices.
fn for_staff(ask: &Ask, fields: impl IntoIterator<Item = Field>) -> impl Iterator<Item = Field> {
    fields.into_iter().filter(move |_| ask.is_staff())
}

fn side() -> Field {
    let sides = [("consumer", say!("the consumer", "споживач")), ("supplier", say!("the supplier", "постачальник"))];
    Field::choice("by", say!("Who gives notice", "Хто повідомляє"), sides)
}

fn by(form: &Filled<'_>) -> Result<Party, Refusal> {
    Ok(if form.words("by")?.as_deref() == Some("supplier") { Party::Supplier } else { Party::Consumer })
}

pub const VOLUMES: &[Form] = &[
    Form {
        name: "declare",
        access: Access::Parties,
        title: ["Declare a volume", "Заявити обсяг"],
        fields: |ask, inquiry| volume(ask, inquiry, inquiry.day.month() + 1),
        run: |form| {
            form.act(Action::DeclareVolume {
                kwh: form.need("kwh")?,
                month: form.need("month")?,
                site: form.get("site")?,
            })
        },
        ..USUAL
    },
    Form {
        name: "correct",
        access: Access::Parties,
        title: ["Correct a volume", "Скоригувати обсяг"],
        fields: |ask, inquiry| volume(ask, inquiry, inquiry.day.month()),
        run: |form| {
            form.act(Action::CorrectVolume {
                kwh: form.need("kwh")?,
                month: form.need("month")?,
                site: form.get("site")?,
            })
        },
        ..USUAL
    },
];

pub const NOTICES: &[Form] = &[
    Form {
        name: "switch",
        access: Access::Parties,
        title: ["Move to another offer", "Змінити пропозицію"],
        fields: |ask, inquiry| {
            let offer = Field::offer(inquiry, Some(&inquiry.standing(&ask.named("contract")?)?.offer()?.id));
            Ok([offer].into_iter().chain(for_staff(ask, Field::terms(inquiry))).collect())
        },
        run: |form| form.act(Action::Switch { offer: form.need("offer")?, terms: form.terms()? }),
        ..USUAL
    },
    Form {
        name: "terminate",
        access: Access::Parties,
        title: ["Terminate the contract", "Розірвати договір"],
        fields: |ask, _| {
            let from =
                Field::new("from", Kind::Date, say!("The first day without supply", "Перший день без постачання"));
            Ok([from, Field::reason().optional()].into_iter().chain(for_staff(ask, [side()])).collect())
        },
        run: |form| {
            form.act(Action::Terminate { from: form.need("from")?, by: by(form)?, reason: form.words("reason")? })
        },
        ..USUAL
    },
    Form {
        name: "decline-renewal",
        access: Access::Parties,
        title: ["Decline to prolong", "Відмовитися від продовження"],
        fields: |ask, _| Ok(for_staff(ask, [side()]).collect()),
        run: |form| form.act(Action::DeclineRenewal { by: by(form)? }),
        ..USUAL
    },
    Form {
        name: "reject",
        title: ["Reject the application", "Відхилити заяву"],
        fields: |_, _| Ok(vec![Field::reason()]),
        run: |form| form.act(Action::Reject { reason: form.need_words("reason")? }),
        ..USUAL
    },
];

pub const DEBTORS: &[Form] = &[
    Form {
        name: "disconnect",
        title: ["Record a disconnection", "Записати відключення"],
        run: |form| form.act(Action::Disconnect),
        ..USUAL
    },
    Form {
        name: "reconnect",
        title: ["Record a reconnection", "Записати підключення"],
        run: |form| form.act(Action::Reconnect),
        ..USUAL
    },
    Form {
        name: "withdraw-warning",
        title: ["Withdraw the warning", "Відкликати попередження"],
        fields: |_, _| Ok(vec![Field::reason()]),
        run: |form| form.act(Action::WithdrawWarning { reason: form.need_words("reason")? }),
        ..USUAL
    },
];
