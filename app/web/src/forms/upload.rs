//! The forms that bring files in.

use dohovir_domain::{Text, say};
use dohovir_office::contracts::accept_application::AcceptApplication;
use dohovir_office::contracts::import_contracts::ImportContracts;
use dohovir_office::metering::import_plans::ImportPlans;
use dohovir_office::metering::import_readings::ImportReadings;
use dohovir_office::metering::import_volumes::ImportVolumes;
use dohovir_office::money::import_opening::ImportOpening;
use dohovir_office::money::import_payments::ImportPayments;
use dohovir_office::offers::publish_offer::PublishOffer;
use dohovir_office::operation::{Listed, Parameters, listed};
use dohovir_office::prices::import_series::ImportSeries;

use super::field::{Field, Kind};
use super::filled::{Filled, Refusal, Submission};
use super::form::Form;

pub fn forms() -> [Option<Form>; 2] {
    [plan(), upload()]
}

fn plan() -> Option<Form> {
    let form = Form::of(&listed::<ImportPlans>(), "plan", say!("Upload an hourly plan", "Подати погодинний план"))?;
    Some(form.with_fields(|_, _| {
        let hint = say!(
            "CSV or Excel with the columns site, date, hour, kwh. A correction needs only the days that change",
            "CSV або Excel зі стовпцями site, date, hour, kwh. Для коригування досить змінених днів"
        );
        Ok([Field::files().hint(hint)].into_iter().chain(reading()).collect())
    }))
}

fn upload() -> Option<Form> {
    let form = Form::of(&listed::<ImportReadings>(), "upload", say!("Upload a file", "Завантажити файл"))?;
    Some(form.with_fields(|_, _| Ok(upload_fields())).submitted_by(submit_upload))
}

/// What a file can hold, and the operation that takes it.
fn kinds() -> [(&'static str, Text, Listed); 9] {
    [
        ("readings", say!("meter readings", "покази обліку"), listed::<ImportReadings>()),
        ("payments", say!("a bank statement", "банківська виписка"), listed::<ImportPayments>()),
        ("series", say!("prices or tariffs", "ціни або тарифи"), listed::<ImportSeries>()),
        ("plans", say!("hourly plans", "погодинні плани"), listed::<ImportPlans>()),
        ("volumes", say!("declared volumes", "заявлені обсяги"), listed::<ImportVolumes>()),
        ("contracts", say!("a table of contracts", "таблиця договорів"), listed::<ImportContracts>()),
        (
            "opening",
            say!("opening debts, advances and credit", "початкові борги, аванси й переплати"),
            listed::<ImportOpening>(),
        ),
        (
            "application",
            say!("an application, as TOML", "заява-приєднання у форматі TOML"),
            listed::<AcceptApplication>(),
        ),
        ("offer", say!("an offer, as TOML", "комерційна пропозиція у форматі TOML"), listed::<PublishOffer>()),
    ]
}

fn submit_upload(form: &Filled<'_>) -> Result<Submission, Refusal> {
    let chosen = kinds().into_iter().find(|(kind, ..)| *kind == form.ask.field("kind").trim());
    let Some((operation, route)) = chosen.and_then(|(.., operation)| Some((operation, operation.routes.first()?)))
    else {
        return Err(form.missing("kind"));
    };
    let series = form.read("series", |name| Ok(("series".to_owned(), name.to_owned())))?;
    form.by_name(&Parameters::of(&operation, route), series.as_slice())
}

fn upload_fields() -> Vec<Field> {
    let series = Field::new("series", Kind::Line, say!("Series", "Ряд даних")).optional();
    let skip = say!("Pass over sites that no contract has", "Пропустити об’єкти, яких немає в договорах");
    let first = [
        Field::choice("kind", say!("What it holds", "Що у файлі"), kinds().map(|(kind, words, _)| (kind, words))),
        Field::files(),
        series.hint(say!(
            "For prices and tariffs: dam, or distribution/NAME",
            "Для цін і тарифів: dam або distribution/НАЗВА"
        )),
        Field::new("skip_unknown", Kind::Switch, skip),
    ];
    let sums = [
        ("hryvnias", say!("hryvnias", "гривні")),
        ("kopecks", say!("kopecks", "копійки")),
        ("thousands", say!("thousands of hryvnias", "тисячі гривень")),
    ];
    let last = [
        Field::choice("money", say!("Sums are in", "Одиниця сум"), sums),
        Field::new("iban", Kind::Line, say!("The statement's IBAN", "IBAN виписки")),
        Field::new("layout", Kind::Line, say!("A saved layout", "Збережений шаблон читання")),
    ];
    first.into_iter().chain(reading()).chain(last.map(Field::rare)).collect()
}

/// What a file may leave open.
fn reading() -> [Field; 12] {
    let units = [("kwh", say!("kilowatt-hours", "кіловат-години")), ("mwh", say!("megawatt-hours", "мегават-години"))];
    let marks = [("comma", say!("a comma", "кома")), ("point", say!("a point", "крапка"))];
    let orders = [("dmy", say!("the day", "день")), ("mdy", say!("the month", "місяць"))];
    let edges = [("start", say!("its start", "її початок")), ("end", say!("its end", "її кінець"))];
    let zones = [("kyiv", say!("Kyiv", "Київ")), ("cet", say!("CET", "CET")), ("utc", say!("UTC", "UTC"))];
    [
        Field::choice("unit", say!("Unit", "Одиниця"), units),
        Field::choice("decimal", say!("Decimal mark", "Десятковий знак"), marks),
        Field::choice("date_order", say!("A date begins with", "Першим у даті стоїть"), orders),
        Field::choice("hour_label", say!("An hour is named by", "Годину позначає"), edges),
        Field::new("round", Kind::Switch, say!("Round volumes to 0.001 kWh", "Округлити обсяги до 0,001 кВт·год")),
        Field::month().hint(say!(
            "It gives layouts 30817 and 30917 their year too",
            "З нього беруть і рік для макетів 30817 та 30917"
        )),
        Field::new("date", Kind::Date, say!("Day", "День")),
        Field::new("site", Kind::Line, say!("The site's EIC", "EIC об’єкта")),
        Field::new("sheet", Kind::Line, say!("The workbook's sheet", "Аркуш книги")),
        Field::choice("time_zone", say!("Time zone", "Часовий пояс"), zones),
        Field::new("column", Kind::Line, say!("A column, such as kwh=F", "Стовпець, наприклад kwh=F")),
        Field::new("ignore", Kind::Line, say!("Words to ignore", "Слова, на які не зважати")),
    ]
    .map(Field::rare)
}
