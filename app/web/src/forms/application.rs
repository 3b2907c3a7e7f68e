//! The form of an application with one site. It writes the file that `contract accept` takes.

use std::collections::BTreeMap;

use dohovir_domain::{Consumer, ContractId, Day, Group, Name, Price, Site, Text, say};
use dohovir_files::{Input, email};
use dohovir_office::contracts::accept_application::AcceptApplication;
use dohovir_office::operation::{Term, Uploads, Words, listed};
use dohovir_office::{Failure, Inquiry};
use serde::Serialize;

use super::field::{Field, Kind};
use super::filled::{Filled, Refusal};
use super::form::Form;

pub fn form() -> Option<Form> {
    let title = say!("Accept an application", "Прийняти заяву-приєднання");
    let form = Form { takes_files: false, ..Form::of(&listed::<AcceptApplication>(), "accept", title)? };
    Some(form.with_fields(|_, inquiry| Ok(fields(inquiry))).submitted_by(|form| {
        let file = Input::from_bytes("application", toml::to_string(&file(form)?).map_err(Failure::fault)?.into());
        form.submit(AcceptApplication { file: Uploads::first_path() }, Some(file))
    }))
}

fn fields(inquiry: &Inquiry) -> Vec<Field> {
    let line = |name, label: Text| Field::new(name, Kind::Line, label);
    let groups = [
        (Group::A, say!("A, metered by the hour", "А, погодинний облік")),
        (Group::B, say!("B, metered by the month", "Б, місячний облік")),
    ];
    let several =
        say!("With several sites, upload the application as a file", "Якщо об’єктів кілька, завантажте заяву файлом");
    let fields = [
        line("contract", say!("The contract's number", "Номер договору")),
        Field::offer(inquiry, None),
        Field::new("start", Kind::Date, say!("Supply from", "Постачання з")).or((inquiry.day.month() + 1).first_day()),
        Field::new("signed", Kind::Date, say!("The contract's date", "Дата договору"))
            .optional()
            .hint(say!("If empty, today", "Якщо не вказано — сьогодні")),
        Field::new("running_since", Kind::Date, say!("Running since", "Постачання триває з")).optional().hint(say!(
            "Only for a contract that was billed elsewhere. \"Supply from\" is then the 1st from which it is billed here",
            "Лише для договору, рахунки за яким виставляли в іншій системі. Тоді «Постачання з» — це перше число, з якого їх виставляють тут"
        )),
        Field::new("term_until", Kind::Date, say!("Its own first term ends on", "Власний перший строк дії — по"))
            .optional()
            .hint(say!("If empty, as the offer says", "Якщо не вказано — за умовами пропозиції")),
        line("name", say!("The consumer's name", "Назва споживача")),
        line("code", say!("ЄДРПОУ or РНОКПП", "ЄДРПОУ або РНОКПП")),
        line("eic", say!("The site's EIC", "EIC об’єкта")).hint(several),
        Field::choice("group", say!("Group", "Група"), groups),
        line("distribution", say!("Distribution tariff", "Тариф на розподіл"))
            .optional()
            .hint(say!("NAME, of the series distribution/NAME", "НАЗВА з ряду distribution/НАЗВА")),
        Field::new("annual_kwh", Kind::Number, say!("Volume a year, kWh", "Річний обсяг, кВт·год")).optional(),
        line("email", say!("E-mail", "Електронна пошта")).optional(),
        line("address", say!("Address", "Адреса")).optional(),
        Field::new("protected", Kind::Switch, say!("A protected consumer", "Захищений споживач")),
        Field::new(
            "has_debts",
            Kind::Switch,
            say!("Declares debts to another supplier", "Має борги перед іншим постачальником"),
        ),
    ];
    fields.into_iter().chain(Field::terms(inquiry)).collect()
}

#[derive(Serialize)]
struct ApplicationFile {
    contract: ContractId,
    offer: Name,
    start: Day,
    signed: Option<Day>,
    running_since: Option<Day>,
    term_until: Option<Day>,
    consumer: Consumer,
    site: [Site; 1],
    terms: BTreeMap<Name, Price>,
}

fn file(form: &Filled<'_>) -> Result<ApplicationFile, Refusal> {
    Ok(ApplicationFile {
        contract: form.need("contract")?,
        offer: form.need("offer")?,
        start: form.need("start")?,
        signed: form.get("signed")?,
        running_since: form.get("running_since")?,
        term_until: form.get("term_until")?,
        consumer: Consumer {
            name: form.need::<Words>("name")?.to_string(),
            code: form.need("code")?,
            annual_kwh: form.get("annual_kwh")?,
            household: false,
            protected: form.is_on("protected"),
            has_debts: form.is_on("has_debts"),
            email: form.read("email", email::list)?,
            address: form.get::<Words>("address")?.map(|address| address.to_string()),
        },
        site: [Site { distribution: form.get("distribution")?, ..Site::new(form.need("eic")?, form.need("group")?) }],
        terms: Term::collect(&form.terms()?),
    })
}
