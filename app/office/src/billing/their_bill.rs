//! Holds the amounts on somebody else's bill against the right ones.

use dohovir_domain::items::SUMS;
use dohovir_domain::offer::Offer;
use dohovir_domain::{Bill, Eic, Invalid, Money, Name, Site, Text, Working, refuse};
use schemars::JsonSchema;
use serde::Serialize;

use crate::failure::Failure;
use crate::operation::named_value;

/// The item for a line that the offer does not provide for.
const OTHER: &str = "other";

/// An item of one site or of all together, or one of the sums.
pub type Amount = (Option<Eic>, Name, Money);

#[derive(Clone, Debug, Serialize, JsonSchema)]
pub struct CheckedLine {
    pub site: Option<Eic>,
    pub item: Name,
    pub right: Money,
    pub billed: Option<Money>,
    /// Above zero if too much was billed.
    pub difference: Option<Money>,
    pub formulas: Vec<Text>,
}

/// The amounts under the offer's own names. A slip is refused, since it would look like an overcharge.
pub(super) fn recognise(given: &[Amount], offer: &Offer, sites: &[&Site]) -> Result<Vec<Amount>, Failure> {
    let known: Vec<String> = offer.billed_items().iter().map(Name::to_string).collect();
    let mut amounts: Vec<Amount> = Vec::new();
    for (site, typed, amount) in given {
        let mut names = known.iter().map(String::as_str).chain(SUMS).chain([OTHER]);
        let Some(item) = names.find(|name| name.to_lowercase() == typed.as_str().to_lowercase()) else {
            refuse!(
                "unknown-item",
                "The offer {id} has no item {typed}; it has {known}, and the sums net, vat and total. If the bill has a line that the offer does not provide for, give it as `{OTHER}`.",
                "Пропозиція {id} не має статті {typed}; у ній є {known} і суми net, vat, total. Рядок рахунку, якого пропозиція не передбачає, задайте як «{OTHER}».",
                id = offer.id,
                known = known.join(", ")
            );
        };
        if let Some(eic) = site.filter(|eic| sites.iter().all(|site| site.eic != *eic)) {
            refuse!("unknown-site", "The readings have no site {eic}.", "У показах немає об’єкта {eic}.");
        }
        if site.is_some() && SUMS.contains(&item) {
            refuse!(
                "mixed-amounts",
                "Give {item} for the whole bill, with no site.",
                "Задайте {item} для всього рахунку, без об’єкта."
            );
        }
        if amounts.iter().any(|(other, name, _)| name.as_str() == item && other.is_some() != site.is_some()) {
            refuse!(
                "mixed-amounts",
                "Give {item} either site by site or for all sites together.",
                "Задайте {item} або для кожного об’єкта окремо, або для всіх разом."
            );
        }
        amounts.push((*site, item.parse()?, *amount));
    }
    Ok(amounts)
}

pub(super) fn hold_against(bill: &Bill, workings: &[Working], amounts: &[Amount]) -> Result<Vec<CheckedLine>, Failure> {
    // An item goes site by site only if it was given so.
    let by_site = |item: &Name| amounts.iter().any(|(site, given, _)| site.is_some() && given == item);
    let mut lines: Vec<CheckedLine> = Vec::new();
    for line in &bill.lines {
        let own = workings.iter().filter(|one| one.site == line.site && one.item == line.item);
        let checked = find(&mut lines, line.site.filter(|_| by_site(&line.item)), &line.item);
        checked.right += line.amount;
        checked.formulas.extend(own.map(|one| one.formula.clone()));
    }
    for (site, item, _) in amounts.iter().filter(|(_, item, _)| !SUMS.contains(&item.as_str())) {
        find(&mut lines, *site, item);
    }
    for (sum, right) in SUMS.into_iter().zip([bill.net, bill.vat, bill.net + bill.vat]) {
        find(&mut lines, None, &sum.parse()?).right = right;
    }
    for (site, item, amount) in amounts {
        let checked = find(&mut lines, *site, item);
        checked.billed = Some(checked.billed.unwrap_or_default() + *amount);
        checked.difference = checked.billed.map(|billed| billed - checked.right);
    }
    Ok(lines)
}

/// The line of a site and item, added if it is not there.
fn find<'a>(lines: &'a mut Vec<CheckedLine>, site: Option<Eic>, item: &Name) -> &'a mut CheckedLine {
    let at = lines.iter().position(|line| line.site == site && line.item == *item).unwrap_or_else(|| {
        lines.push(CheckedLine {
            site,
            item: item.clone(),
            right: Money::ZERO,
            billed: None,
            difference: None,
            formulas: Vec::new(),
        });
        lines.len() - 1
    });
    &mut lines[at]
}

/// Reads `ITEM=UAH` or `EIC:ITEM=UAH`.
pub(super) fn billed(text: &str) -> Result<Amount, Invalid> {
    let (site, rest) = text.split_once(':').map_or((None, text), |(site, rest)| (Some(site), rest));
    let (item, amount) = named_value(rest, "energy=29720.00", str::parse)?;
    Ok((site.map(str::parse).transpose()?, item, amount))
}
