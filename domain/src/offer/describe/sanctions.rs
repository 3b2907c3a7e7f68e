//! Late charges, fines and warnings, in words.

use super::Provision;
use super::words::{ahead, vat, within};
use crate::offer::{
    AdvancesDue, ChargesFrom, ExcessBase, NoConsumption, Offer, OverConsumption, Termination, TerminationFine,
};
use crate::parties::Group;
use crate::text::Text;
use crate::time::Notice;

pub(super) fn provisions(offer: &Offer) -> Vec<Provision> {
    let Offer { late_charges, termination, warnings, .. } = offer;
    let late = Provision::new(
        "late_charges",
        say!("Late charges", "Прострочення оплати"),
        &late_charges.clause,
        charges(offer),
    );
    let over = offer.over_consumption.as_ref().map(|rule| {
        let topic = say!("Over-consumption fine", "Штраф за перевищення");
        Provision::new("over_consumption", topic, &rule.clause, over_consumption(rule))
    });
    let idle = offer.no_consumption.as_ref().map(|rule| {
        let topic = say!("No-consumption fine", "Штраф за відсутність споживання");
        Provision::new("no_consumption", topic, &rule.clause, no_consumption(offer, rule))
    });
    let topic = say!("Early termination", "Дострокове розірвання");
    let early = Provision::new("termination", topic, &termination.clause, leaving(termination));
    let days = ahead(Notice::WorkingDays(warnings.working_days));
    let warned = phrases![
        say!("after a warning of {days}", "після попередження за {days:#}"),
        unpaid_advance(offer, warnings.advances_due)
    ];
    let warned = Provision::new("warnings", say!("Disconnection", "Відключення"), &warnings.clause, warned);
    [Some(late), over, idle, Some(early), Some(warned)].into_iter().flatten().collect()
}

fn unpaid_advance(offer: &Offer, due: AdvancesDue) -> Option<Text> {
    offer.advance.as_ref().map(|_| match due {
        AdvancesDue::OwnDate => {
            say!(
                "an unpaid advance counts from its own due date",
                "несплачений аванс ураховується від строку його оплати"
            )
        }
        AdvancesDue::WithFinal => say!(
            "an unpaid advance counts from the final invoice's due date",
            "несплачений аванс ураховується від строку остаточного розрахунку"
        ),
    })
}

fn charges(offer: &Offer) -> Text {
    let rule = &offer.late_charges;
    let (multiple, interest, grace) = (rule.nbu_multiple, rule.annual_interest, within(Notice::Days(rule.grace_days)));
    phrases![
        rule.penalty_a_day.map_or(
            say!("penalty at {multiple} × the NBU rate", "пеня — {multiple} × облікова ставка НБУ"),
            |daily| say!(
                "penalty of {daily} a day, at most {multiple} × the NBU rate",
                "пеня — {daily:#} на день, але не більше за {multiple} × облікову ставку НБУ"
            )
        ),
        match rule.payment_day_counts {
            true => say!("the day of payment bears the penalty too", "за день оплати пеня теж нараховується"),
            false => say!("the day of payment bears no penalty", "за день оплати пеня не нараховується"),
        },
        match rule.six_month_limit {
            true => say!("the penalty runs for six months at most", "пеня нараховується не довше шести місяців"),
            false => say!(
                "the penalty runs until payment, with no six-month limit",
                "пеня нараховується до сплати боргу, без обмеження шістьма місяцями"
            ),
        },
        say!("interest of {interest} a year", "{interest:#} річних"),
        match rule.inflation {
            true => say!("inflation losses", "інфляційні втрати"),
            false => say!("no inflation losses", "без інфляційних втрат"),
        },
        match rule.charges_from {
            _ if rule.grace_days == 0 => say!("no days of grace", "без пільгового періоду"),
            ChargesFrom::DueDate => say!(
                "none if the debt is paid {grace}, else for the whole delay",
                "не нараховуються, якщо борг сплачено {grace:#}, інакше — за весь час прострочення"
            ),
            ChargesFrom::EndOfGrace => say!(
                "none if the debt is paid {grace}, else from the end of those days",
                "не нараховуються, якщо борг сплачено {grace:#}, інакше — за час після цього строку"
            ),
        },
        unpaid_advance(offer, rule.advances_due),
        match rule.on_demand {
            true => say!("claimed only on demand", "лише на вимогу постачальника"),
            false => say!("claimed every month", "рахунок на них — щомісяця"),
        },
    ]
}

fn over_consumption(rule: &OverConsumption) -> Text {
    let (share, tolerance) = (rule.share, rule.tolerance);
    phrases![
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
        match rule.on_demand {
            true => say!("only if the supplier imposes it", "лише за рішенням постачальника"),
            false => say!("charged in every such month", "за кожен такий місяць"),
        },
    ]
}

fn no_consumption(offer: &Offer, rule: &NoConsumption) -> Text {
    let (share, series) = (rule.share, &rule.series);
    let planners = || offer.price.values().filter(|part| part.rate.needs_plan());
    let all_plan = offer.joining.group == Some(Group::A) && planners().any(|part| part.grid.is_none());
    let volume = match planners().next() {
        _ if all_plan => say!("the plan", "плановий обсяг"),
        Some(_) => say!(
            "the plan (the declared volume, for a site that needs no plan)",
            "плановий обсяг (для об’єкта, якому план не потрібен, — заявлений)"
        ),
        None => say!("the declared volume", "заявлений обсяг"),
    };
    phrases![
        say!(
            "{share} of {volume} at {series}",
            "{volume:#} × {title:#} × {share:#}",
            title = offer.series_title(series)
        ),
        vat(rule.with_vat),
        (!rule.replaces.is_empty()).then(|| say!(
            "in place of {items}",
            "замість плати за {items:#}",
            items = offer.quoted_items(&rule.replaces)
        )),
    ]
}

fn leaving(rule: &Termination) -> Text {
    let base = match rule.fine {
        None => return say!("no fine", "без штрафу"),
        Some(TerminationFine::DeclaredVolume) => {
            say!("the month's declared volume at the advance price", "заявлений обсяг місяця за попередньою ціною")
        }
        Some(TerminationFine::LastBill) => {
            say!("the bill of the month before the last", "вартість за місяць, що передує останньому")
        }
    };
    phrases![
        say!(
            "with a notice of under {days}, the fine is {base}",
            "якщо повідомлено менш як за {days:#}, штраф — {base:#}",
            days = ahead(Notice::Days(rule.notice_days))
        ),
        vat(rule.with_vat),
        rule.set_off.then(|| say!("the fine can be paid out of energy credit", "штраф можна погасити з переплати")),
    ]
}
