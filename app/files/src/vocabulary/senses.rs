//! The words that say what a number is.

/// What a text can say of the numbers that it describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    Plan,
    Fact,
    /// The sum of the columns beside it.
    Total,
    /// One feeder, meter or zone of the day.
    Part,
    /// A+, and no other energy.
    Intake,
    Consumption,
    Active,
    /// A−, beyond doubt.
    Export,
    /// What may be export, unless the text also speaks of consumption.
    Generation,
    Reactive,
    /// A meter's running total, or another figure that builds up.
    Register,
    /// What a meter shows, which may be its register or the volume.
    Indication,
    /// Not yet multiplied by the meter's factor.
    Unscaled,
    /// A bound, a loss, a deviation: beside the figure, and not the figure.
    Derived,
    /// The lowest, the highest or the last.
    Extreme,
    Quantity,
    Money,
    DayAhead,
    OtherMarket,
    /// Its price is not the day-ahead one, and its volume is not consumption.
    Imbalance,
    WithVat,
    WithoutVat,
    /// The tax itself.
    Vat,
    Paid,
    /// Charged or owed, and so not paid.
    Owed,
    MoneyOut,
    /// Rejected, cancelled or still pending.
    Void,
    /// Known, and changes nothing.
    Neutral,
}

impl Sense {
    /// Beside one of these, in the same text, it says nothing: `план і факт` heads both.
    pub fn answers(self) -> &'static [Sense] {
        use Sense::*;
        match self {
            Plan => &[Fact],
            Fact => &[Plan],
            Part => &[Total],
            Export => &[Intake],
            Generation => &[Intake, Consumption],
            Reactive => &[Intake, Active],
            Indication => &[Consumption, Quantity],
            Quantity => &[Money],
            OtherMarket => &[DayAhead],
            Imbalance => &[DayAhead, Intake, Consumption, Fact],
            WithVat => &[WithoutVat],
            WithoutVat => &[WithVat],
            Owed => &[Paid],
            _ => &[],
        }
    }

    /// In one title, such a word answers what another title says.
    pub fn is_decisive(self) -> bool {
        use Sense::*;
        matches!(self, Plan | Fact | Intake | DayAhead | WithVat | WithoutVat)
    }

    /// Whether it counts in a cell beside a number. A row's zone or meter only says where the number came from.
    pub fn describes_a_row(self) -> bool {
        !matches!(self, Sense::Part | Sense::Indication | Sense::Extreme | Sense::Money | Sense::Quantity | Sense::Vat)
    }
}

/// These count wherever they stand. A phrase has spaces between its words, and the longest one wins.
/// `A+`, `A−`, `R+` and `R−` are the words `aplus`, `aminus`, `rplus` and `rminus`.
pub const ANYWHERE: &[(Sense, &str)] = &[
    (
        Sense::Plan,
        "план|плану|плани|планов*|планируем*|запланован*|прогноз*|prognoz*|prohnoz*|plan|plans|planned|forecast*|заявка|заявлені|заявлен* обсяг*|очікуван* обсяг*|очікуван* спожив*|замовлен* обсяг*|договірн* обсяг*",
    ),
    (Sense::Fact, "факт*|actual*|fact"),
    (Sense::Intake, "aplus|a plus|а плюс"),
    (
        Sense::Consumption,
        "споживанн*|спожит*|потреблен*|використ*|відбір|відбору|прийом*|прием*|consumption|consumed|usage|intake|корисн* відпуск*|відпу* споживачу|відпу* споживачам|відпу* електр* споживачу|відпу* електр* споживачам|відпу* електр* енергії споживачу|відпу* електр* енергії споживачам",
    ),
    (Sense::Active, "активн*|active"),
    (
        Sense::Export,
        "aminus|a minus|а мінус|а минус|в мережу|у мережу|відпу* в мереж*|відпу* у мереж*|відпу* до мереж*|в сеть|to grid|to the grid|grid export|energy export*|export* energy|active export|feed in|експорт* електроенергії",
    ),
    (
        Sense::Generation,
        "відпуск*|віддач*|віддан*|генерац*|виробіт*|вироблен*|отпуск*|отдач*|выработ*|generation|vidpusk*|viddach*|otpusk*|generats*|henerats*",
    ),
    (
        Sense::Reactive,
        "rplus|rminus|реактив*|reactive|квар год|квар ч|кваргод|кварч|мвар|мваргод|kvar|kvarh|mvar|mvarh",
    ),
    (
        Sense::Register,
        "наростаюч*|нарастающ*|накопич*|накопит*|кумулятивн*|cumulative|running total|meter register*|register reading*|з початку року|з початку місяця",
    ),
    (Sense::Quantity, "обсяг*|обʼєм*|объем*|volume*"),
    (Sense::Money, "ціна|ціни|цін|ціною|цена|цены|цен|тариф*|price*|tariff*"),
    (Sense::DayAhead, "рдн|dam|наперед|day ahead|рсв"),
    (
        Sense::OtherMarket,
        "вдр|idm|внутрішньодобов*|внутрисуточн*|intraday|intra day|балансуюч*|балансирующ*|balancing|vdr",
    ),
    (Sense::Imbalance, "небаланс*|imbalance*"),
    (Sense::Derived, "втрати в мереж*|втрати у мереж*|втрати електр*|потери в сет*|grid losses|network losses"),
    (Sense::Unscaled, "без урахуван* коефіцієнт*|без врахуван* коефіцієнт*|без коефіцієнт*|без учета коэффициент*"),
    // These only look like the words above.
    (
        Sense::Neutral,
        "тарифн* план*|tariff plan|виконан* плану|планов* відділ*|планов* економ*|відділ* прогноз*|вхідні та вихідні|вхідні і вихідні|входящие и исходящие|incoming and outgoing",
    ),
    (
        Sense::Paid,
        "оплат*|оплачен*|сплат*|сплачен*|надходжен*|поступлен*|зарахован*|виписк*|выписк*|payments|paid|received|statement",
    ),
    (
        Sense::Owed,
        "до сплати|до оплати|к оплате|заборгован*|задолженност*|нарахуван*|нарахован*|начислен*|планов* платеж*|графік* платеж*|графік* оплат*|график* платеж*|payment schedule",
    ),
    (Sense::MoneyOut, "поверн*|возврат*|refund*|вихідні платежі|вихідних платежів|исходящ* платеж*|outgoing payment*"),
    (Sense::Void, "відхил* платеж*|rejected"),
];

/// These count in a header or a cell. In a title or a file's name they are as likely to speak of something else.
pub const IN_HEADINGS: &[(Sense, &str)] = &[
    (Sense::Plan, "заявлен*|очікуван*|замовлен*|договірн*|договорн*|declared|expected|contracted"),
    (Sense::Total, "разом|всього|усього|загальн*|загалом|сумарн*|итого|всего|total"),
    (
        Sense::Part,
        "ввід|вводу|ввод|фідер*|фидер*|feeder|зона|зони|зоні|zone|день|ніч|нічн*|ночь|ночн*|денн*|дневн*|пік|пік*|напівпік*|пик|полупик*|night|peak|offpeak|т1|т2|т3",
    ),
    (Sense::Intake, "import|imported|імпорт*|импорт*"),
    (Sense::Export, "export*|експорт*|экспорт*"),
    (Sense::Generation, "відпущен*|видач*|згенерован*|generated|виробництв*|production|produced|output|сес"),
    (Sense::Reactive, "квар"),
    (
        Sense::Register,
        "попередні|попередній|поточні|поточний|предыдущие|текущие|початкові|кінцеві|на початок|на кінець|previous|current|register|до грудня|попереднього року|відповідного місяця",
    ),
    (Sense::Indication, "покази|показники|показників|показів|показання|показань|показания|показаний|reading|readings"),
    (
        Sense::Derived,
        "різниц*|разниц*|difference|відхилення|отклонение|deviation|втрат*|потер*|loss|losses|ліміт*|лимит*|limit|сальдо|гранич*|cap",
    ),
    (
        Sense::Extreme,
        "мінімальн*|максимальн*|остання|минимальн*|последняя|мін|макс|min|max|minimum|maximum|lowest|highest|low|high|last",
    ),
    (Sense::Money, "вартість|стоимость|cost"),
    (Sense::OtherMarket, "бр|рдд"),
    (Sense::Paid, "кредит|credit|прихід|приход"),
    (Sense::Owed, "борг*|долг*|залишок|остаток|debt|due|owed|balance"),
    (Sense::MoneyOut, "дебет|debit|списан*|видаток|витрата|расход|сторно|вихідн*|outgoing|reversal|reversed|returned"),
    (
        Sense::Void,
        "відхилено|відхилений|відхилена|відхилені|скасован*|анульован*|відмов*|відклик*|забракован*|помилк*|очікує*|чернетка|видален*|недостовірн*|недійсн*|не проведен*|не виконан*|не оплачен*|не сплачен*|не зарахован*|непроведен*|невиконан*|в обробці|на обробці|отклонен|отклонено|отклонена|отменен*|отказ*|ошибк*|не исполнен*|в обработке|declined|cancel*|failed|pending|void|invalid|draft|unpaid|not paid",
    ),
    // Small words, and periods.
    (
        Sense::Neutral,
        "а|б|в|у|з|із|зі|с|за|на|по|до|для|від|та|і|и|й|без|не|т|ч|тому|числі|р|м|of|in|for|per|by|the|and|at|to|from|with|without|incl*|excl*|net|gross|not|plus|урахуван*|врахуван*|враховано|учет*|включно|рік|року|місяц*|месяц*|добу|доби|доба|добов*|за день|сутки|годин*|погодин*|почасов*|час|часом|період*|период*|інтервал*|хв|хвилин*|півгодин*|квартал*|розрахунков*|звітн*|поточний місяць|поточний період|попереднього місяця|previous month|hour*|day|daily|month*|period|interval|time|15 min|30 min|60 min",
    ),
    // How a title or a footnote gives a unit.
    (
        Sense::Neutral,
        "вказан*|наведен*|зазначен*|подано|указан*|приведен*|примітка|примечание|одиниц*|вимір*|единиц*|измерен*|усі|всі|given|stated|shown|are|unit|units|note",
    ),
    // Energy, and where it is metered.
    (
        Sense::Neutral,
        "енергі*|енерги*|энерги*|електр*|электр*|ел|эл|е|ее|э|ээ|energy|electric*|кількість|количество|quantity|qty|значення|значение|value*|величина|дані|даними|data|облік*|комерційн*|metered|measured|meter|лічильник*|счетчик*|за показами|за показаннями|аское|лузод|споживач*|споживч*|потребител*|consumer*|customer*|площадк*|обʼєкт*|точк*|site|eic|груп*|group|постачання|поставлен*|отриман*|розподілен*|переданої|куплен*|мережі|load|навантаження|графік*|профіл*|profile|скоригован*|уточнен*|тов|пп|ат|прат|пат|дп|кп|фоп",
    ),
    // Prices and rates.
    (
        Sense::Neutral,
        "ринк*|ринок|рынк*|market|spot|середньозважен*|средневзвешен*|середн*|weighted|average|avg|оес|ips|ua|україн*|украин*|ukraine|купівл*|продаж*|закупівл*|покупк*|purchase|clearing|маржинальн*|послуг*|передач*|розподіл*|распредел*|transmission|distribution|клас*|класс*|class|напруг*|кв|оср|осп|нек|укренерго|нкрекп|оператор*|ставк*|rate*|нбу|nbu|річних|annum|стимул*|incentive|індекс*|индекс*|index*|інфляці*|инфляци*|ісц|cpi|коефіцієнт*|coefficient*|відсот*|percent*|i|ii",
    ),
    // Sums.
    (
        Sense::Neutral,
        "сума|сумма|sum|summa|amount|платеж*|платіж*|payment|операці*|операци*|транзакці*|transaction|документ*|валют*|currency|рахунк*|счет*|account|коштів|оборот*|turnover|переказ*|договор*|національн*|номінал*|еквівалент*",
    ),
];

/// A column under such a header says what each row's number is.
pub const QUALIFIERS: &str = "тип*|вид*|параметр*|показник|канал*|напрям*|направлен*|статус*|стан|стан платежу|стан документа|состояние|ринок|рынок|сегмент*|операція|операция|ознака|часовий пояс|type|kind|direction|status|state|market|channel|operation|time zone|tz";
pub const STATUSES: &str =
    "статус*|стан|стан платежу|стан документа|стан операції|состояние|status|state|payment status";
/// Under such a header, a no says that the money has not moved.
pub const DONE: &str = "проведено|проведений|проведен|виконано|зараховано|підтверджено|исполнено|исполнен|выполнено|posted|booked|executed|completed|confirmed";
/// Under such a header, a yes says so.
pub const UNDONE: &str = "скасовано|відхилено|анульовано|видалено|сторно|отменено|отклонено|удален|cancelled|canceled|rejected|deleted|reversed";
pub const OBIS: &str = "obis*|код obis";
pub const SIDES: &str = "д/к|дт/кт|дебет/кредит|dk|d/c|dr/cr|debit/credit|cdtdbtind";
/// The status of an item that is still open.
pub const STILL_OPEN: &str = "не оплачен*|не сплачен*|не погашен*|прострочен*|просрочен*|відкрит*|открыт*|поточн*|актуальн*|активн*|чинн*|діє|проведен*|підтверджен*|до сплати|до оплати|борг|open|unpaid|not paid|overdue|outstanding|due|active|current";
/// The status of a contract that is not in force.
pub const ENDED: &str = "розірван*|припинен*|закрит*|скасован*|анульован*|завершен*|недійсн*|не діє|нечинн*|расторгнут*|закрыт*|terminated|cancel*|closed|ended|expired";
/// What follows such a label is a name or an address.
pub const PARTIES: &str = "споживач|платник|отримувач|одержувач|постачальник|контрагент|клієнт|підприємство|організація|потребитель|плательщик|получатель|клиент|consumer|customer|payer|payee|client|company|адрес*|address*";
/// So is a column under such a header free text.
pub const REMARKS: &str = "призначен*|назначен*|purpose*|комент*|коммент*|comment*|примітк*|примечан*|note|notes|remark*|memo|опис*|description|details|підстава|основание|зміст*|назва*|назван*|найменуван*|наименован*|name|site name|site address";
pub const COMPANIES: &str = "тов|ооо|пп|ат|прат|пат|дп|кп|фг|фоп";
/// A column under such a header tells a site's meters, feeders or zones apart.
pub const METERS: &str = "лічильник*|номер лічильника|счетчик*|номер счетчика|meter|meter id|meter no|meter number|фідер*|фидер*|feeder*|ввід|ввод|приєднання|зона|zone";
/// The start of each row's period, beside a column with its end.
pub const STARTS: &str = "час з|час від|година з|година від|время с|time from|hour from|start time";
pub const UNITS: &str = "unit|units|uom|одиниц*|од вим*|од|ед изм*|единиц*";
pub const CURRENCY: &str = "currency|валюта|код валюти|код валюты|валюта платежу|валюта рахунку|ccy|cur tag|currsymbolcode|val|cur code|currencyid";

/// The first or the last word of a row of totals.
pub const TOTALS: &str =
    "total|totals|subtotal|grand|sum|разом|всього|усього|сума|підсумок|загалом|загальний|итого|итог|всего|общий";
/// Beside other sheets, one with such a word in its name, or a word of [`TOTALS`], only sums them up.
pub const DIGESTS: &str = "зведен*|зведена|свод*|summary|підсумки|итоги";
/// The first word of a row with figures that are no totals.
pub const SUMMARIES: &str = "average|avg|mean|min|max|середн*|средн*|мін|мінім*|макс*|обороти|обороты|залишок|остаток|сальдо|вхідний|вихідний|входящий|исходящий";
/// What Excel shows for a formula that has failed.
pub const FORMULA_ERRORS: &str =
    "n/a|value|ref|name|div/0|num|null|spill|calc|data|н/д|знач|ссылка|имя|дел/0|число|пусто|імʼя|діл/0";
