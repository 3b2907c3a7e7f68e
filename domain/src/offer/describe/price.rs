//! The parts of the price, in words.

use super::{Provision, words};
use crate::ids::Name;
use crate::offer::{Component, LateMargin, Offer, PriceOrTerm, Rate, Zone};
use crate::parties::Grid;
use crate::text::Text;

pub(super) fn provisions(offer: &Offer) -> Vec<Provision> {
    let parts = offer.price.keys().zip(offer.items()).map(|(key, (item, component))| part(offer, key, item, component));
    parts.chain(offer.late_margin.as_ref().map(late_margin)).collect()
}

fn part(offer: &Offer, key: &Name, item: &Name, component: &Component) -> Provision {
    let text = phrases![
        rate(offer, &component.rate),
        component.credit.then(|| say!("taken off the bill", "віднімається від вартості")),
        component.group.map(|group| say!("group {group}", "група {group:#}")),
        component.grid.map(|grid| match grid {
            Grid::Dso => say!("not on the transmission grid", "крім об’єктів у мережі ОСП"),
            Grid::Tso => say!("only on the transmission grid", "лише об’єкти в мережі ОСП"),
        }),
    ];
    let own = offer.own_title(item).map(|title| format!(", “{title}”")).unwrap_or_default();
    let topic = say!("Price: {item}{own}", "Ціна: {title:#}", title = offer.item_title(item));
    Provision::new(&format!("price.{key}"), topic, &component.clause, text)
}

fn rate(offer: &Offer, rate: &Rate) -> Text {
    let title = |series: &Name| offer.series_title(series);
    let agreed = |price: &PriceOrTerm| match price {
        PriceOrTerm::Price(price) => words::price(*price),
        PriceOrTerm::Term(term) => say!("the contract's {term}", "ціна, узгоджена в договорі"),
    };
    let monthly = |series: &Name| say!("the month's {series}", "{title:#} за місяць", title = title(series));
    match rate {
        Rate::Fixed(price) => say!("volume × {price}", "обсяг × {price:#}", price = agreed(price)),
        Rate::Monthly(series) => say!("volume × {price}", "обсяг × {price:#}", price = monthly(series)),
        Rate::Tariff(series) => {
            say!("volume × the day's {series} tariff", "обсяг × {title:#} на день споживання", title = title(series))
        }
        Rate::Distribution => say!("volume × the site's distribution tariff", "обсяг × тариф на розподіл для об’єкта"),
        Rate::Hourly { series, coefficient, volume } => {
            let factor = coefficient.as_ref().map(|name| say!(" × {name}", " × {title:#}", title = title(name)));
            let (factor, title) = (factor.unwrap_or_default(), title(series));
            say!("each hour, {volume} × {series}{factor}", "щогодини {volume:#} × {title:#}{factor:#}")
        }
        Rate::Profiled { series, profile } => say!(
            "volume × {series}, averaged over {profile}",
            "обсяг × {price:#}, у середньому за місяць (ваги годин — {weights:#})",
            price = title(series),
            weights = title(profile)
        ),
        Rate::Deviation { series, tolerance, share } => say!(
            "each hour, {share} of {series} on the volume outside ±{tolerance} of the plan",
            "щогодини обсяг поза межами ±{tolerance:#} від плану × {title:#} × {share:#}",
            title = title(series)
        ),
        Rate::Indexed { base, series, markup } => say!(
            "volume × {base} × {now} / that of the month of signing, plus {markup}",
            "обсяг × {base:#} × {now:#} / те саме за місяць укладення договору, плюс {markup:#}",
            base = agreed(base),
            now = monthly(series)
        ),
        Rate::Percentage { share, of } => {
            say!("{share} of {items}", "{share:#} від вартості: {items:#}", items = offer.quoted_items(of))
        }
        Rate::Zones { price, series, zones } => {
            let zone = |Zone { from, until, coefficient }: &Zone| {
                say!(
                    "{coefficient} from {from:02}:00 to {until:02}:00",
                    "{coefficient:#} з {from:02}:00 до {until:02}:00"
                )
            };
            say!(
                "volume × {base} × {zones}",
                "обсяг × {base:#} × {zones:#}",
                base = price.as_ref().map(agreed).or(series.as_ref().map(monthly)).unwrap_or_default(),
                zones = Text::list(zones.iter().map(zone))
            )
        }
    }
}

fn late_margin(rule: &LateMargin) -> Provision {
    let which = match rule.advances {
        true => say!("advance or final invoice", "аванс або остаточний рахунок"),
        false => say!("final invoice", "остаточний рахунок"),
    };
    let text = say!(
        "{price} more in a month whose {which} is paid late",
        "додатково {price:#} за місяць, у якому прострочено {which:#}",
        price = words::price(rule.price)
    );
    Provision::new("late_margin", say!("Late margin", "Надбавка за прострочення"), &rule.clause, text)
}
