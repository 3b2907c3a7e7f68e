//! An offer's terms in plain words.

use serde::Serialize;

use super::{
    AdvancesDue, ChargesFrom, Clause, Component, CutOff, ExcessBase, InstalmentMonth, Offer, Period, PriceOrTerm, Rate,
    StartRule, TariffDay, TerminationFine, WhenLate, Zone,
};
use crate::{Grid, Name, Shift, Text, wording};

/// One term of an offer, with the clause that it comes from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Provision {
    pub topic: Text,
    pub clause: Clause,
    pub terms: Text,
}

/// The phrases that are there, with semicolons between.
macro_rules! phrases {
    ($($phrase:expr),+ $(,)?) => {
        Text::join(&[$(Option::<Text>::from($phrase)),+].into_iter().flatten().collect::<Vec<_>>(), "; ")
    };
}

fn day_of_month(day: u8) -> Text {
    if day >= 31 {
        say!("the last day", "останнього дня")
    } else {
        say!("day {day}", "{day}-го числа")
    }
}

fn vat(with_vat: bool) -> Text {
    if with_vat { say!("with VAT", "з ПДВ") } else { say!("without VAT", "без ПДВ") }
}

impl Offer {
    pub fn provisions(&self) -> Vec<Provision> {
        let parts = [self.life(), self.items().map(price).collect(), self.payment(), self.sanctions()];
        parts
            .into_iter()
            .flatten()
            .map(|(topic, clause, terms)| Provision { topic, clause: clause.clone(), terms })
            .collect()
    }

    fn life(&self) -> Vec<(Text, &Clause, Text)> {
        let Offer { joining, start, term, switch, volumes, volume_correction: correction, .. } = self;
        let who = phrases![
            say!("businesses only", "лише непобутові споживачі"),
            joining.from.map(|day| say!("open from {day}", "приєднання з {day:#}")),
            joining.until.map(|day| say!("open until {day}", "приєднання по {day:#}")),
            joining.group.map(|group| say!("group {group} only", "лише група {group:#}")),
            joining.no_debts.then(|| say!("no debts", "без заборгованості")),
            joining.most_annual_kwh.map(|kwh| say!("at most {kwh} kWh a year", "до {kwh} кВт·год на рік")),
            joining.least_monthly_kwh.map(|kwh| say!("{kwh} kWh a month or more", "від {kwh} кВт·год на місяць")),
            joining.attested.then(|| say!(
                "each site is owned or used, with a distribution contract and a fit meter",
                "об’єкт у власності чи користуванні, з договором про розподіл і справним обліком"
            )),
            joining.rejection_working_days.map(|days| say!(
                "the supplier can reject within {days} working days",
                "постачальник може відмовити протягом {days} роб. дн."
            )),
        ];
        let starts = phrases![
            match start.rule {
                StartRule::OnStart => say!("on the day applied for", "у день, указаний у заяві"),
                StartRule::DayAfterApplication =>
                    say!("no sooner than the day after the application", "не раніше наступного дня після заяви"),
                StartRule::AfterFirstAdvance => say!(
                    "no sooner than the day after the first advance is paid; unpaid, the application lapses with its first month",
                    "не раніше наступного дня після сплати першого авансу; без оплати заява втрачає чинність із кінцем першого місяця"
                ),
            },
            start.waits_for_restoration.then(|| say!(
                "a disconnected site waits for its restoration",
                "відключений об’єкт — після відновлення живлення"
            )),
        ];
        let period = |period: Period| {
            if period == Period::Month { say!("month", "місяць") } else { say!("year", "рік") }
        };
        let lasts = phrases![
            term.ends.map(|day| say!("until {day}", "по {day:#}")),
            term.at_least.map(|least| say!(
                "at least the first calendar {unit}",
                "щонайменше перший календарний {unit:#}",
                unit = period(least)
            )),
            term.prolonged_by.map_or(say!("not prolonged", "без пролонгації"), |by| say!(
                "prolonged by a {unit} unless refused {days} days before",
                "продовжується на {unit:#}, якщо немає відмови за {days} дн.",
                unit = period(by),
                days = term.notice_days
            )),
        ];
        let declares = phrases![
            say!(
                "due by {day} of the month before",
                "до {day:#} попереднього місяця",
                day = day_of_month(volumes.due_day)
            ),
            volumes
                .yearly_due_month
                .map(|month| say!("next year's by the 1st of month {month}", "на наступний рік — до 01.{month:02}")),
            volumes.deemed_months_back.map(|back| say!(
                "if none, the volume metered {back} months before",
                "якщо не заявлено — фактичний обсяг {back} міс. тому"
            )),
        ];
        let corrects = phrases![
            if correction.up_only {
                say!("up only", "лише збільшення")
            } else {
                say!("up or down", "збільшення або зменшення")
            },
            correction.most_increase.map(|most| say!(
                "at most {most} over the first volume",
                "не більш як на {most:#} від початкового обсягу"
            )),
            match correction.cut_off {
                Some(CutOff::Day(day)) => say!("by {day} of the month", "до {day:#} місяця", day = day_of_month(day)),
                Some(CutOff::BeforeNextMonth(notice)) =>
                    say!("{notice} before the next month", "за {notice:#} до наступного місяця"),
                None => say!("until the month ends", "до кінця місяця"),
            },
            if correction.when_paid {
                say!("holds once paid for", "діє після оплати")
            } else {
                say!("holds at once", "діє одразу")
            },
        ];
        let notice = switch.notice;
        vec![
            (say!("Who may join", "Хто може приєднатися"), &joining.clause, who),
            (say!("Supply starts", "Початок постачання"), &start.clause, starts),
            (say!("Term", "Строк дії"), &term.clause, lasts),
            (
                say!("Switching away", "Зміна пропозиції"),
                &switch.clause,
                say!(
                    "from the 1st of a month, with {notice}' notice",
                    "з 1-го числа місяця, з повідомленням за {notice:#}"
                ),
            ),
            (say!("Declared volume", "Заявлений обсяг"), &volumes.clause, declares),
            (say!("Volume correction", "Коригування обсягу"), &correction.clause, corrects),
        ]
    }

    fn payment(&self) -> Vec<(Text, &Clause, Text)> {
        let mut terms = Vec::new();
        terms.extend(self.late_margin.as_ref().map(|rule| {
            let which = if rule.advances {
                say!("advance or final invoice", "аванс або остаточний рахунок")
            } else {
                say!("final invoice", "остаточний рахунок")
            };
            let price = rule.price;
            let words = say!(
                "{price} more in a month whose {which} is paid late",
                "додатково {price:#} за місяць, у якому прострочено {which:#}"
            );
            (say!("Late margin", "Надбавка за прострочення"), &rule.clause, words)
        }));
        terms.extend(self.advance.as_ref().map(|rule| {
            let parts = rule.instalments.iter().map(|part| {
                let month = if part.month == InstalmentMonth::Before {
                    say!("the month before", "попереднього місяця")
                } else {
                    say!("the month", "розрахункового місяця")
                };
                say!(
                    "{share} by {day} of {month}",
                    "{share:#} до {day:#} {month:#}",
                    share = part.share,
                    day = day_of_month(part.day)
                )
            });
            let words = say!(
                "issued from {day} of the month before; cumulatively {parts}",
                "рахунок — з {day:#} попереднього місяця; наростаючим підсумком {parts:#}",
                day = day_of_month(rule.issue_day),
                parts = Text::list(parts)
            );
            (say!("Advance", "Попередня оплата"), &rule.clause, words)
        }));
        terms.extend(self.advance_price.as_ref().map(|rule| {
            let (factor, back) = (rule.factor, rule.months_back);
            let words = phrases![
                rule.own_price.map(|own| say!(
                    "{own} of the contract's own price in its last invoiced month, if it has one",
                    "{own:#} від ціни за договором в останньому розрахованому місяці, якщо такий є"
                )),
                rule.series.as_ref().map(|series| say!(
                    "{factor} of {series} {back} months before",
                    "{factor:#} × {series:#} {back} міс. тому",
                    series = wording::series(series)
                )),
                (!rule.plus.is_empty()).then(|| say!(
                    "plus {items}",
                    "плюс {items:#}",
                    items = wording::listed(&rule.plus)
                )),
                (rule.tariffs_on == TariffDay::LastDayOfBasisMonth)
                    .then(|| say!("tariffs as on that month's last day", "тарифи — на останній день того місяця")),
            ];
            (say!("Advance price", "Попередня ціна"), &rule.clause, words)
        }));
        let rule = &self.final_invoice;
        let [owed, deemed, earliest, latest] =
            [rule.owed_by_day, rule.deemed_received_day, rule.not_before_day, rule.not_after_day]
                .map(|day| day.map(day_of_month));
        let fixed = earliest.clone().filter(|_| earliest == latest);
        let words = phrases![
            say!(
                "issued from {day} of the next month",
                "рахунок — з {day:#} наступного місяця",
                day = day_of_month(rule.issue_day)
            ),
            owed.map(|day| say!("owed to the consumer by {day}", "надається до {day:#}")),
            deemed.map(|day| say!("deemed received on {day}", "вважається отриманим {day:#}")),
            fixed.as_ref().map_or(
                say!(
                    "due {days} working days after receipt",
                    "оплата протягом {days} роб. дн. після отримання",
                    days = rule.working_days
                ),
                |day| say!("due by {day}", "оплата до {day:#}")
            ),
            earliest.filter(|_| fixed.is_none()).map(|day| say!("not before {day}", "не раніше {day:#}")),
            latest.filter(|_| fixed.is_none()).map(|day| say!("not after {day}", "не пізніше {day:#}")),
            match rule.day_off {
                Shift::Forward => say!(
                    "a due date on a day off moves forward",
                    "строк, що припадає на вихідний, переноситься на наступний робочий день"
                ),
                Shift::Back => say!(
                    "a due date on a day off moves back",
                    "строк, що припадає на вихідний, переноситься на попередній робочий день"
                ),
            },
            (rule.when_late == WhenLate::DueDateStands)
                .then(|| say!("a late invoice moves no due date", "запізнілий рахунок не змінює строку оплати")),
        ];
        terms.push((say!("Final invoice", "Остаточний розрахунок"), &rule.clause, words));
        terms
    }

    fn sanctions(&self) -> Vec<(Text, &Clause, Text)> {
        let with_final = |due: AdvancesDue| {
            (due == AdvancesDue::WithFinal).then(|| {
                say!(
                    "an unpaid advance counts from the final invoice's due date",
                    "несплачений аванс ураховується від строку остаточного розрахунку"
                )
            })
        };
        let (rule, warnings, termination) = (&self.late_charges, &self.warnings, &self.termination);
        let (multiple, grace, interest) = (rule.nbu_multiple, rule.grace_days, rule.annual_interest);
        let charges = phrases![
            rule.penalty_a_day.map_or(
                say!("penalty at {multiple} × the NBU rate", "пеня — {multiple} × облікова ставка НБУ"),
                |daily| say!(
                    "penalty of {daily} a day, at most {multiple} × the NBU rate",
                    "пеня — {daily:#} на день, але не більше за {multiple} × облікову ставку НБУ"
                )
            ),
            rule.payment_day_counts.then(|| say!("the day of payment counts", "день оплати враховується")),
            rule.six_month_limit.then(|| say!("for six months at most", "не довше шести місяців")),
            say!("interest of {interest} a year", "{interest:#} річних"),
            rule.inflation.then(|| say!("inflation", "інфляційні втрати")),
            (grace > 0).then(|| match rule.charges_from {
                ChargesFrom::DueDate => say!(
                    "none if paid within {grace} days, else for the whole delay",
                    "не нараховуються за оплати протягом {grace} дн., інакше — за весь час"
                ),
                ChargesFrom::EndOfGrace =>
                    say!("none for the first {grace} days", "не нараховуються за перші {grace} дн."),
            }),
            with_final(rule.advances_due),
            rule.on_demand.then(|| say!("claimed only on demand", "лише на вимогу постачальника")),
        ];
        let mut terms = vec![(say!("Late charges", "Прострочення оплати"), &rule.clause, charges)];
        terms.extend(self.over_consumption.as_ref().map(|rule| {
            let (share, tolerance) = (rule.share, rule.tolerance);
            let words = phrases![
                say!(
                    "if more than {tolerance} over the declared volume",
                    "якщо заявлений обсяг перевищено більш як на {tolerance:#}"
                ),
                match rule.base {
                    ExcessBase::OverDeclared =>
                        say!("{share} of the whole excess's value", "{share:#} вартості всього перевищення"),
                    ExcessBase::OverTolerance =>
                        say!("{share} of the value beyond that", "{share:#} вартості обсягу понад допуск"),
                },
                vat(rule.with_vat),
                rule.on_demand.then(|| say!("only if the supplier imposes it", "лише за рішенням постачальника")),
            ];
            (say!("Over-consumption fine", "Штраф за перевищення"), &rule.clause, words)
        }));
        terms.extend(self.no_consumption.as_ref().map(|rule| {
            let words = phrases![
                say!(
                    "{share} of the plan at {series}",
                    "{share:#} × плановий обсяг × {series:#}",
                    share = rule.share,
                    series = wording::series(&rule.series)
                ),
                vat(rule.with_vat),
                (!rule.replaces.is_empty()).then(|| say!(
                    "in place of {items}",
                    "не нараховується {items:#}",
                    items = wording::listed(&rule.replaces)
                )),
            ];
            (say!("No-consumption fine", "Штраф за відсутність споживання"), &rule.clause, words)
        }));
        let fine = termination.fine.map_or(say!("no fine", "без штрафу"), |fine| {
            let base = match fine {
                TerminationFine::DeclaredVolume => say!(
                    "the month's declared volume at the advance price",
                    "заявлений обсяг місяця за попередньою ціною"
                ),
                TerminationFine::LastBill => {
                    say!("the bill of the month before the last", "вартість за місяць, що передує останньому")
                }
            };
            phrases![
                say!(
                    "under {days} days' notice the fine is {base}",
                    "за повідомлення менш як за {days} дн. штраф — {base:#}",
                    days = termination.notice_days
                ),
                vat(termination.with_vat),
                termination.set_off.then(|| say!(
                    "energy credit can be set off against it",
                    "у його рахунок можна зарахувати переплату"
                )),
            ]
        });
        terms.push((say!("Early termination", "Дострокове розірвання"), &termination.clause, fine));
        let days = warnings.working_days;
        let warned = phrases![
            say!("after a warning of {days} working days", "після попередження за {days} роб. дн."),
            with_final(warnings.advances_due)
        ];
        terms.push((say!("Disconnection", "Відключення"), &warnings.clause, warned));
        terms
    }
}

fn price<'a>((item, component): (&Name, &'a Component)) -> (Text, &'a Clause, Text) {
    let agreed = |price: &PriceOrTerm| match price {
        PriceOrTerm::Price(price) => Text::of(price),
        PriceOrTerm::Term(term) => say!("the contract's {term}", "ціна, погоджена в договорі"),
    };
    let rate = match &component.rate {
        Rate::Fixed(price) => say!("volume × {price}", "обсяг × {price:#}", price = agreed(price)),
        Rate::Monthly(series) => {
            say!("volume × the month's {series}", "обсяг × {series:#} за місяць", series = wording::series(series))
        }
        Rate::Tariff(series) => say!(
            "volume × the day's {series} tariff",
            "обсяг × {series:#} на день споживання",
            series = wording::series(series)
        ),
        Rate::Distribution => say!("volume × the site's distribution tariff", "обсяг × тариф на розподіл для об’єкта"),
        Rate::Hourly { series, coefficient, volume } => {
            let factor = coefficient.as_ref().map(wording::series);
            let factor = factor.map_or(Text::default(), |name| say!(" × {name}", " × {name:#}"));
            say!(
                "each hour, {volume} × {series}{factor}",
                "щогодини {volume:#} × {series:#}{factor:#}",
                series = wording::series(series)
            )
        }
        Rate::Profiled { series, profile } => {
            say!(
                "volume × {series}, averaged over {profile}",
                "обсяг × {series:#}, у середньому за годинами (вага — {profile:#})",
                series = wording::series(series),
                profile = wording::series(profile)
            )
        }
        Rate::Deviation { series, tolerance, share } => say!(
            "each hour, {share} of {series} on the volume outside ±{tolerance} of the plan",
            "щогодини {share:#} × {series:#} × обсяг поза межами ±{tolerance:#} від плану",
            series = wording::series(series)
        ),
        Rate::Indexed { base, series, markup } => say!(
            "volume × {base} × the month's {series} / that of the month of signing, plus {markup}",
            "обсяг × {base:#} × {series:#} за місяць / те саме за місяць укладення, плюс {markup:#}",
            series = wording::series(series),
            base = agreed(base)
        ),
        Rate::Percentage { share, of } => {
            say!("{share} of {items}", "{share:#} від вартості за позиціями {items:#}", items = wording::listed(of))
        }
        Rate::Zones { price, series, zones } => {
            let zone = |Zone { from, until, coefficient }: &Zone| {
                say!(
                    "{coefficient} from {from:02}:00 to {until:02}:00",
                    "{coefficient:#} з {from:02}:00 до {until:02}:00"
                )
            };
            let base = price.as_ref().map(agreed).or(series.as_ref().map(wording::series)).unwrap_or_default();
            say!(
                "volume × {base} × {zones}",
                "обсяг × {base:#} × {zones:#}",
                zones = Text::list(zones.iter().map(zone))
            )
        }
    };
    let terms = phrases![
        rate,
        component.credit.then(|| say!("taken off the bill", "віднімається від вартості")),
        component.group.map(|group| say!("group {group}", "група {group:#}")),
        component.grid.map(|grid| match grid {
            Grid::Dso => say!("not on the transmission grid", "крім об’єктів у мережі ОСП"),
            Grid::Tso => say!("only on the transmission grid", "лише об’єкти в мережі ОСП"),
        }),
    ];
    (say!("Price: {item}", "Ціна: {title:#}", title = crate::items::title(item)), &component.clause, terms)
}
