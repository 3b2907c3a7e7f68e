//! The columns that readers look for, each with its headers, best first. The first is its name in the plain file.

use super::senses::Sense::*;
use super::senses::{self, Sense};
use crate::table::{Column, Kind};

// Periods.

pub const DATE: Column = Column::new(
    Kind::Date,
    "date|дата|day|доба|день|числа|число|сутки|datetime|timestamp|date*|timestamp*|дата*|trading day|delivery day|торгова доба|мітка часу|data",
);
pub const HOUR: Column = Column::new(
    Kind::Code,
    "hour|година|год|hours|години|година по|година до|час по|час до|время по|время до|hour to|time to|end time|hour*|годин*|номер години|розрахунковий період|time|час|часы|время|інтервал|интервал|interval|інтервал часу|півгодина|інтервал 15 хв*|інтервал 30 хв*|interval 15 min*|interval 30 min*",
);
pub const MONTH: Column =
    Column::new(Kind::Date, "month|місяць|месяц|period|період|период|розрахунковий місяць|billing month");
/// Beside a date, a column of months under such a header may hold the periods of the day.
pub const PERIOD: &str = "period|період|период";
pub const YEAR: Column = Column::new(Kind::Text, "year|рік");
/// Only a file of periods shorter than an hour has it.
pub const PART_OF_HOUR: Column =
    Column::new(Kind::Text, "quarter|quarter*|чверть*|четверть*|півгодин*|получас*|halfhour*|minute*|хвилин*|минут*");
pub const FROM: Column = Column::new(
    Kind::Date,
    "from|з|від|діє з|чинний з|з дати|дата з|действует с|с даты|с|дата початку*|дата начала*|початок*|since|start*|valid from|effective*",
);
/// A row's total, beside its hours or months.
pub const ROW_TOTAL: Column =
    Column::new(Kind::Number, "total|total*|разом*|всього*|усього*|сума*|sum|за добу|за сутки|итого*|всего*");

// Whose a row is.

pub const CONTRACT: Column = Column::new(
    Kind::Text,
    "contract|договір|номер договору|договору|contract number|contract no|contract id|договор|номер договора|договора",
);
pub const SITE: Column = Column::new(
    Kind::Code,
    "site|eic|eic*|код eic*|site eic|site code|site id|еіс*|площадка|код площадки|точка обліку|точка учета|код точки*|об’єкт|объект|код об’єкта|код объекта",
);

// Volumes.

const VOLUMES: Column = Column::new(
    Kind::Number,
    "kwh|volume*|обсяг*|обʼєм*|объем*|объём*|consumption*|споживання*|спожито*|потребление*|потреблено*|расход*|заявлен*|прогноз*|план*|plan*|факт*|actual*|energy|active energy*|активна*|використано*|договірний обсяг*|договірні обсяги*|очікуваний обсяг*|очікуване споживання*|замовлений обсяг*|загальний обсяг*|кількість|количество|quantity|value|значення|значение|a|a прийом|a прием|a споживання|прийом|витрата|витрата електр*|енергія|энергия|електроенергія|электроэнергия",
);
const NOT_CONSUMED: &[Sense] =
    &[Export, Generation, Reactive, Register, Indication, Unscaled, Imbalance, Part, Derived, Extreme, Money, Void];
pub const VOLUME: Column = VOLUMES.preferring(&[Intake, Total]).refusing(NOT_CONSUMED);
pub const PLANNED_VOLUME: Column = VOLUMES.preferring(&[Plan, Intake, Total]).refusing(NOT_CONSUMED);
pub const METERED_VOLUME: Column = VOLUMES.preferring(&[Fact, Intake, Total]).refusing(&[
    Plan, Export, Generation, Reactive, Register, Indication, Unscaled, Imbalance, Part, Derived, Extreme, Money, Void,
]);

// Series.

pub const RATE: Column = Column::new(
    Kind::Number,
    "value|значення|ціна рдн|price|ціна|цена|uah|value*|значення*|значение*|price*|ціна*|цена*|середньозважена*|tariff*|тариф*|rate*|ставка*|облікова ставка*|index*|індекс*|индекс*|coefficient*|коефіцієнт*|day ahead price*|dam price*|рдн",
)
.refusing(&[Register, Void]);
pub const PRICE: Column = RATE.preferring(&[WithoutVat]).refusing(&[WithVat, Vat, Quantity, Extreme, Derived, Void]);
pub const DAY_AHEAD_PRICE: Column = RATE.preferring(&[DayAhead, WithoutVat]).refusing(&[
    OtherMarket,
    Imbalance,
    Plan,
    WithVat,
    Vat,
    Quantity,
    Extreme,
    Derived,
    Void,
]);
/// The Market Operator's daily file has both the sales and the purchases.
pub const TRADED: Column =
    Column::new(Kind::Number, "volume|обсяг|обсяг продажу|обсяг купівлі|kwh|volume*|обсяг*|объем*");
pub const DAY_AHEAD_TRADED: Column = TRADED.preferring(&[DayAhead]).refusing(&[OtherMarket, Imbalance]);

/// A price among a contract's terms.
pub const TERM: Column = Column::new(Kind::Number, "margin").preferring(&[WithoutVat]).refusing(&[WithVat]);

// The calendar.

pub const KIND_OF_DAY: Column = Column::new(Kind::Text, "kind|вид*|тип*|type|статус");

// The plain table of payments.

pub const PAID: Column = Column::new(
    Kind::Number,
    "amount|сума|sum|uah|сума платежу|сума оплати|сумма|сумма платежа|сумма оплаты|сплачено|оплачено",
)
.preferring(&[WithVat, Paid])
.refusing(&[WithoutVat, Vat, Owed, MoneyOut, Void]);
pub const PAID_FOR: Column = Column::new(Kind::Text, "for|за що|вид платежу|вид|тип платежу|account|рахунок");
pub const NAMED_MONTH: Column = Column::new(Kind::Text, MONTH.headers());
pub const REFERENCE: Column =
    Column::new(Kind::Text, "reference|ref|референс|документ|номер документа|номер платежу|номер платежа");

// Statements.

/// Sense calls the other party's account `Рахунок`, which at other banks is the supplier's own.
pub const OWN_ACCOUNT: Column = Column::new(
    Kind::Text,
    "account|наш iban|наш рахунок|наш счет|db iban|acccli|рахунок|счет|счёт|iban|рахунок клієнта|счет клиента|номер рахунку",
);
pub const CURRENCY: Column = Column::new(Kind::Text, senses::CURRENCY);
pub const BOOKED: Column = Column::new(
    Kind::Date,
    "booked|дата операції|дата операции|дата проведення|дата проведения|дата проводки|дата і час операції|data vyp|bankdate|dt|booking date|дата|date",
);
pub const DOCUMENT: Column = Column::new(
    Kind::Text,
    "document|номер документа|номер документу|документ|документа|документу|номер|nd|ndoc|documentno|document number",
);
pub const OPERATION_ID: Column =
    Column::new(Kind::Text, "reference|ідентифікатор операції|идентификатор операции|id операції|референс");
pub const PARTY_NAME: Column = Column::new(
    Kind::Text,
    "payer|кореспондент|корреспондент|найменування контрагента|наименование контрагента|контрагент|назва кореспондента|назва контрагента|название контрагента|найменування кореспондента|наименование корреспондента|контрагент назва|кореспондент назва|name kor|namecor|corrcontragentsname|counterparty",
);
pub const PARTY_CODE: Column = Column::new(
    Kind::Text,
    "payer_code|єдрпоу кореспондента|егрпоу корреспондента|окпо корреспондента|код контрагента|єдрпоу контрагента|егрпоу контрагента|окпо контрагента|код кореспондента|код корреспондента|код єдрпоу кореспондента|код єдрпоу контрагента|контрагент код|контрагент єдрпоу|кореспондент код|кореспондент єдрпоу|okpo kor|okpocor|corridentifycode|counterparty code|єдрпоу рнокпп|егрпоу инн|код платника|єдрпоу платника",
);
/// Known only so that it is not taken for the supplier's.
pub const PARTY_ACCOUNT: Column = Column::new(
    Kind::Text,
    "payer_account|рахунок кореспондента|счет корреспондента|рахунок контрагента|счет контрагента|iban кореспондента|iban контрагента|контрагент рахунок|контрагент iban|кореспондент рахунок|кореспондент iban|cr iban|corriban|iban|рахунок|счет",
);
pub const DEBIT: Column = Column::new(Kind::Number, "debit|дебет|видаток|расход|сума дебет|сумма дебет|оборот дебет");
pub const CREDIT: Column = Column::new(
    Kind::Number,
    "credit|кредит|надходження|прихід|приход|поступление|сума кредит|сумма кредит|оборот кредит",
)
.refusing(&[WithoutVat, Vat, Void]);
pub const AMOUNT: Column = Column::new(
    Kind::Number,
    "amount|сума|сумма|сума операції|сумма операции|сума платежу|сумма платежа|sum pd nom|summa",
)
.preferring(&[WithVat])
.refusing(&[WithoutVat, Vat, Owed, MoneyOut, Void]);
pub const DIRECTION: Column = Column::new(
    Kind::Text,
    "direction|операція|операция|тип операції|тип операции|дебет/кредит|дт/кт|д/к|dk|operationid",
);
pub const PURPOSE: Column =
    Column::new(Kind::Text, "purpose|призначення платежу|призначення|назначение платежа|назначение|nazn|platpurpose");

/// What is open in the books that contracts move from.
pub mod opening {
    use super::{Column, Kind, Vat, WithVat, WithoutVat};

    pub const KIND: Column = Column::new(Kind::Text, "kind|вид|тип|вид залишку");
    pub const DOCUMENT: Column =
        Column::new(Kind::Text, "document|документ|номер документа|номер рахунка|номер рахунку");
    pub const DUE: Column = Column::new(Kind::Text, "due|строк оплати|термін оплати|сплатити до|срок оплаты");
    pub const AMOUNT: Column =
        Column::new(Kind::Number, "amount|сума|сума з пдв|сумма").preferring(&[WithVat]).refusing(&[WithoutVat, Vat]);
    pub const PAID: Column = Column::new(Kind::Number, "paid|сплачено|оплачено");
    pub const ACCOUNT: Column = Column::new(Kind::Text, "account|for|за що");
    pub const CHARGED: Column =
        Column::new(Kind::Text, "charged_through|charged through|нараховано по|пеню нараховано по");
}
