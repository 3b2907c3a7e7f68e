//! The price at which a declared volume is paid for in advance.

use rust_decimal::Decimal;

use super::component::{PriceSource, distribution_series, flat_price};
use super::{Deal, Notebook, Usage};
use crate::ids::Name;
use crate::inputs::Reader;
use crate::offer::{AdvancePrice, Rate, TariffDay};
use crate::parties::Site;
use crate::stop::{Gaps, Stop};
use crate::text::Text;
use crate::time::Day;
use crate::units::{Exact, Price};

/// Only an indexed price has more decimals than this.
const DECIMALS: u32 = 12;

/// `first_day` is the site's first day of supply in the month, and `invoiced` the contract's last invoiced month
/// with any consumption. The workings go under `item`.
pub(crate) fn advance_price(
    reader: &mut Reader<'_>,
    (notebook, item): (&mut Notebook, &Name),
    (deal, rule): (Deal<'_>, &AdvancePrice),
    (site, first_day): (&Site, Day),
    invoiced: Option<&Usage>,
) -> Result<Price, Stop> {
    deal.offer.require_price(site)?;
    let basis = first_day.month() - i32::from(rule.months_back);
    let own = invoiced.and_then(|usage| Some((usage.days.from.month(), usage.mean_price()?)));
    if let Some((factor, (month, mean))) = rule.own_price.zip(own) {
        let mean = Price::from_per_mwh(mean * Decimal::ONE_THOUSAND);
        let price = Price::from_per_mwh((Exact::from(mean) * factor).round(DECIMALS)?.normalize());
        notebook.note(Some(site.eic), item, &rule.clause, || {
            say!(
                "price: {factor} × {mean} (the contract's mean price in {month}) = {price}",
                "ціна: {factor:#} × {mean:#} (середня ціна за договором за {month:#}) = {price:#}"
            )
        });
        return Ok(price);
    }

    let mut gaps = Gaps::default();
    let base = rule.series.as_ref().map(|series| gaps.keep(reader.monthly(series, basis))).transpose()?.flatten();
    let mut price = base.map_or(Exact::ZERO, |base| Exact::from(base) * rule.factor);
    let tariff_day = if rule.tariffs_on == TariffDay::FirstDayOfSupply { first_day } else { basis.last_day() };
    let mut added = Vec::new();
    for (name, component) in deal.offer.components(site).filter(|(name, _)| rule.plus.contains(name)) {
        let tariff = |reader: &mut Reader<'_>, series: &Name| {
            let tariff = Price::from_per_mwh(reader.on(series, tariff_day)?);
            Ok((tariff.into(), PriceSource::Agreed(tariff)))
        };
        let (part, day) = match &component.rate {
            Rate::Tariff(series) => (tariff(reader, series), Some(tariff_day)),
            Rate::Distribution => (
                distribution_series(reader, site, first_day).and_then(|series| tariff(reader, &series)),
                Some(tariff_day),
            ),
            rate @ (Rate::Fixed(_)
            | Rate::Monthly(_)
            | Rate::Indexed { .. }
            | Rate::Hourly { .. }
            | Rate::Profiled { .. }
            | Rate::Deviation { .. }
            | Rate::Percentage { .. }
            | Rate::Zones { .. }) => (flat_price(reader, deal, rate, basis), None),
        };
        if let Some((part, source)) = gaps.keep(part)? {
            price = if component.credit { price - part } else { price + part };
            let plus = if base.is_some() || !added.is_empty() { "+ " } else { "" };
            added.push((if component.credit { "− " } else { plus }, source, name, day));
        }
    }
    gaps.none()?;

    let price = Price::from_per_mwh(price.round(DECIMALS)?.normalize());
    notebook.note(Some(site.eic), item, &rule.clause, || {
        let base = rule.series.as_ref().zip(base).map(|(series, base)| {
            let base = PriceSource::Series(series, Price::from_per_mwh(base)).words(deal.offer, basis);
            say!("{factor} × {base}", "{factor:#} × {base:#}", factor = rule.factor)
        });
        let added = added.iter().map(|(sign, source, name, day)| {
            let on = day.map_or(Text::default(), |day| say!(" on {day}", " на {day:#}"));
            say!(
                "{sign}{source} ({name}{on})",
                "{sign}{source:#} ({name:#}{on:#})",
                name = deal.offer.quoted_items([*name]),
                source = source.words(deal.offer, basis)
            )
        });
        let parts = Text::join(&base.into_iter().chain(added).collect::<Vec<_>>(), " ");
        say!("price: {parts} = {price}", "ціна: {parts:#} = {price:#}")
    });
    Ok(price)
}
