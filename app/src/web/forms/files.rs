//! Forms that bring things in: files and applications, and the day's billing that follows them.

use clap::ValueEnum;
use dohovir_domain::{Application, Consumer, Group, Invalid, Site, Text, say};
use dohovir_files::email;
use dohovir_files::{Input, ReadOptions};

use super::field::{Field, Kind};
use super::filled::{Filled, Refusal};
use super::{Form, Scope, USUAL};
use crate::office::{Inquiry, Outcome, VolumeFiles};
use crate::web::ask::Upload;
use crate::web::route::Access;

pub const FORMS: &[Form] = &[
    Form {
        name: "plan",
        access: Access::Parties,
        title: ["Upload an hourly plan", "Подати погодинний план"],
        takes_files: true,
        fields: |_, _| {
            let hint = say!(
                "CSV or Excel with the columns site, date, hour, kwh. A correction needs only the days that change",
                "CSV або Excel зі стовпцями site, date, hour, kwh. Для коригування досить змінених днів"
            );
            Ok([files().hint(hint)].into_iter().chain(reading()).collect())
        },
        run: |form| {
            let (id, inputs, options) = (form.ask.named("contract")?, &inputs(form)?, &options(form)?);
            let files = VolumeFiles { inputs, options, skip_unknown: false, only: Some(&id), progress: &|_, _| () };
            form.call(|office, request| office.import_plans(request, &files))
        },
        ..USUAL
    },
    Form {
        scope: Scope::Office,
        name: "upload",
        title: ["Upload a file", "Завантажити файл"],
        takes_files: true,
        fields: |_, _| Ok(upload_fields()),
        run: upload,
        ..USUAL
    },
    Form {
        scope: Scope::Office,
        name: "accept",
        title: ["Accept an application", "Прийняти заяву-приєднання"],
        fields: |_, inquiry| Ok(application_fields(inquiry)),
        run: |form| {
            let application = application(form)?;
            form.call(|office, request| office.accept(request, application))
        },
        ..USUAL
    },
    Form {
        scope: Scope::Office,
        name: "tick",
        title: ["Run the day's billing", "Виконати щоденний розрахунок"],
        run: |form| form.call(|office, request| office.tick(request, None, &|_, _| ())),
        ..USUAL
    },
];

fn files() -> Field {
    Field::new("file", Kind::Files, say!("File", "Файл"))
}

fn inputs(form: &Filled<'_>) -> Result<Vec<Input>, Refusal> {
    if form.uploads.is_empty() {
        Err(form.missing("file"))
    } else {
        Ok(form.uploads.iter().map(Upload::input).collect())
    }
}

/// What a file may leave open.
fn reading() -> [Field; 9] {
    let units = [("kwh", say!("kilowatt-hours", "кіловат-години")), ("mwh", say!("megawatt-hours", "мегават-години"))];
    let marks = [("comma", say!("a comma", "кома")), ("point", say!("a point", "крапка"))];
    let orders = [("dmy", say!("the day", "день")), ("mdy", say!("the month", "місяць"))];
    let edges = [("start", say!("its start", "її початок")), ("end", say!("its end", "її кінець"))];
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
    ]
    .map(Field::rare)
}

fn options(form: &Filled<'_>) -> Result<ReadOptions, Refusal> {
    fn choice<T: ValueEnum>(text: &str) -> Result<T, Invalid> {
        T::from_str(text, true).map_err(|cause| Invalid(cause.into()))
    }
    Ok(ReadOptions {
        unit: form.read("unit", choice)?,
        decimal: form.read("decimal", choice)?,
        date_order: form.read("date_order", choice)?,
        hour_label: form.read("hour_label", choice)?,
        round: form.is_on("round")?,
        month: form.get("month")?,
        date: form.get("date")?,
        site: form.get("site")?,
        sheet: form.words("sheet")?,
        ..ReadOptions::default()
    })
}

fn upload_fields() -> Vec<Field> {
    let kinds = [
        ("readings", say!("meter readings", "покази обліку")),
        ("payments", say!("a bank statement", "банківська виписка")),
        ("series", say!("prices or tariffs", "ціни або тарифи")),
        ("plans", say!("hourly plans", "погодинні плани")),
        ("volumes", say!("declared volumes", "заявлені обсяги")),
        ("contracts", say!("a table of contracts", "таблиця договорів")),
        ("application", say!("an application, as TOML", "заява-приєднання у форматі TOML")),
        ("offer", say!("an offer, as TOML", "комерційна пропозиція у форматі TOML")),
    ];
    let series = Field::new("series", Kind::Line, say!("Series", "Ряд даних")).optional();
    let skip = say!("Pass over sites that no contract has", "Пропустити об’єкти, яких немає в договорах");
    let first = [
        Field::choice("kind", say!("What it holds", "Що у файлі"), kinds),
        files(),
        series.hint(say!(
            "For prices and tariffs: dam, or distribution/NAME",
            "Для цін і тарифів: dam або distribution/НАЗВА"
        )),
        Field::new("skip_unknown", Kind::Switch, skip),
    ];
    first.into_iter().chain(reading()).collect()
}

fn upload(form: &Filled<'_>) -> Result<Outcome, Refusal> {
    let (office, request, inputs, options) = (form.ask.office(), &form.request, &inputs(form)?, &options(form)?);
    let skip_unknown = form.is_on("skip_unknown")?;
    let volumes = VolumeFiles { inputs, options, skip_unknown, only: None, progress: &|_, _| () };
    let only = || match inputs.as_slice() {
        [only] => Ok(only),
        _ => Err(form.wrong("file", say!("this kind comes one file at a time", "такі файли завантажують по одному"))),
    };
    Ok(match form.need_words("kind")?.as_str() {
        "readings" => office.import_readings(request, &volumes),
        "plans" => office.import_plans(request, &volumes),
        "volumes" => office.import_volumes(request, &volumes),
        "payments" => office.import_payments(request, inputs, options, &|_, _| ()),
        "series" => office.import_series(request, &form.need("series")?, inputs, options, &|_, _| ()),
        "contracts" => office.import_contracts(request, only()?, options, &|_, _| ()),
        "application" => {
            dohovir_files::application(only()?).map_err(Into::into).and_then(|read| office.accept(request, read))
        }
        "offer" => office.publish_offer(request, only()?),
        _ => return Err(form.missing("kind")),
    }?)
}

fn application_fields(inquiry: &Inquiry) -> Vec<Field> {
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

fn application(form: &Filled<'_>) -> Result<Application, Refusal> {
    Ok(Application {
        contract: form.need("contract")?,
        offer: form.need("offer")?,
        start: form.need("start")?,
        distribution_until: None,
        consumer: Consumer {
            name: form.need_words("name")?,
            code: form.need("code")?,
            annual_kwh: form.get("annual_kwh")?,
            household: false,
            protected: form.is_on("protected")?,
            has_debts: form.is_on("has_debts")?,
            email: form.read("email", email::list)?,
            address: form.words("address")?,
        },
        sites: vec![Site {
            distribution: form.get("distribution")?,
            ..Site::new(form.need("eic")?, form.need("group")?)
        }],
        terms: form.terms()?,
    })
}
