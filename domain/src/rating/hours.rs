//! A month hour by hour, for a reader who wants to add the bill up again.

use rust_decimal::Decimal;
use schemars::JsonSchema;
use serde::Serialize;

use super::Job;
use super::component::{distribution_series, flat_price, priced_hours, zone_base};
use super::load::Load;
use crate::ids::{Eic, Name};
use crate::inputs::{Facts, HourlyEnergy, Reader};
use crate::invoice::items;
use crate::offer::{Clause, Component, Rate};
use crate::stop::{Gaps, Stop};
use crate::time::{Day, Days};
use crate::units::{Energy, Exact, Percent};

/// An hour's cost is exact at this many decimals, unless it rests on a load shape.
const DECIMALS: u32 = 14;

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SiteHours {
    pub site: Eic,
    /// The parts of the price that change by the hour.
    pub columns: Vec<HourColumn>,
    pub hours: Vec<HourRow>,
    /// Its days of supply, and its volume on them.
    pub days: Days,
    pub kwh: Energy,
    /// A monthly site's volume in all its stretches of the month, and the number of their days.
    #[serde(skip)]
    pub spread: (Energy, i32),
    /// Every part of the price, hourly or not, in the order of the bill.
    #[serde(skip)]
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    pub item: Name,
    pub clause: Clause,
    /// It is taken off the bill. The costs of hours have that sign already.
    pub credit: bool,
    pub basis: Basis,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Basis {
    /// The place of its column.
    Hours(usize),
    /// Each run of days, with its price in UAH/MWh.
    Prices(Vec<(Days, Decimal)>),
    /// Of earlier items.
    Share { share: Percent, of: Vec<Name> },
}

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct HourColumn {
    pub item: Name,
    pub component: Component,
}

#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct HourRow {
    pub date: Day,
    /// From 1.
    pub hour: usize,
    /// None for a monthly meter.
    pub kwh: Option<Energy>,
    pub plan: Option<Energy>,
    /// One for each column.
    pub costs: Vec<HourCell>,
}

/// `cost` = `kwh` / 1000 × `price` × `factor`.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct HourCell {
    pub kwh: Decimal,
    /// UAH/MWh.
    pub price: Decimal,
    pub factor: Decimal,
    pub cost: Decimal,
}

/// For an hour's place in the month, its day and its number: the volume in MWh, the price and the factor.
type Cells<'a> = Box<dyn Fn(usize, Day, usize) -> Result<(Exact, Decimal, Exact), Stop> + 'a>;

impl Job<'_> {
    pub fn hours(&self, facts: &dyn Facts) -> Result<Vec<SiteHours>, Stop> {
        let (mut reader, mut gaps) = (Reader::under(self.deal.offer, facts), Gaps::default());
        let loads = self.loads(&mut reader, &mut gaps)?;
        gaps.none()?;
        let replaced = self.replaced(&loads);
        loads.iter().map(|load| self.site_hours(load, replaced, &mut reader)).collect()
    }

    fn site_hours(&self, load: &Load<'_>, replaced: &[Name], reader: &mut Reader<'_>) -> Result<SiteHours, Stop> {
        let (mut columns, mut cells, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for (item, component) in self.deal.offer.components(load.site).filter(|(item, _)| !replaced.contains(item)) {
            let basis = self.basis(load, &component.rate, reader)?.unwrap_or(Basis::Hours(columns.len()));
            parts.push(Part { item: item.clone(), clause: component.clause.clone(), credit: component.credit, basis });
            if let Some(of_hour) = self.cells(load, &component.rate, reader)? {
                columns.push(HourColumn { item: item.clone(), component: component.clone() });
                cells.push((of_hour, if component.credit { -1 } else { 1 }));
            }
        }
        parts.extend(self.deal.offer.late_margin.iter().filter(|_| self.paid_late).map(|rule| Part {
            item: items::LATE_MARGIN,
            clause: rule.clause.clone(),
            credit: false,
            basis: Basis::Prices(vec![(load.days, rule.price.per_mwh())]),
        }));
        let mut hours = Vec::new();
        let shown = load.metered.is_some() || !columns.is_empty();
        for (index, (date, hour)) in
            self.month.each_hour().enumerate().filter(|(at, _)| shown && load.hours.contains(at))
        {
            let cell = |(of_hour, sign): &(Cells<'_>, i32)| -> Result<HourCell, Stop> {
                let (mwh, price, factor) = of_hour(index, date, hour)?;
                let factor = factor * *sign;
                let [kwh, factor, cost] = [mwh * 1000, factor, mwh * price * factor].map(|exact| exact.round(DECIMALS));
                Ok(HourCell { kwh: kwh?.normalize(), price, factor: factor?.normalize(), cost: cost?.normalize() })
            };
            let [kwh, plan] = [&load.metered, &load.plan].map(|block| block.as_ref()?.get(index));
            hours.push(HourRow { date, hour, kwh, plan, costs: cells.iter().map(cell).collect::<Result<_, _>>()? });
        }
        let spread = (load.whole, load.all_days());
        Ok(SiteHours { site: load.site.eic, columns, hours, days: load.days, kwh: load.volume, spread, parts })
    }

    /// None for a rate that goes by the hour.
    fn basis(&self, load: &Load<'_>, rate: &Rate, reader: &mut Reader<'_>) -> Result<Option<Basis>, Stop> {
        Ok(Some(match rate {
            Rate::Fixed(_) | Rate::Monthly(_) | Rate::Indexed { .. } => {
                let (price, _) = flat_price(reader, self.deal, rate, self.month)?;
                Basis::Prices(vec![(load.days, price.round(DECIMALS)?.normalize())])
            }
            Rate::Tariff(series) => Basis::Prices(reader.runs(series, load.days)?.to_vec()),
            Rate::Distribution => {
                let series = distribution_series(reader, load.site, load.days.from)?;
                Basis::Prices(reader.runs(&series, load.days)?.to_vec())
            }
            Rate::Percentage { share, of } => Basis::Share { share: *share, of: of.clone() },
            Rate::Hourly { .. } | Rate::Profiled { .. } | Rate::Deviation { .. } | Rate::Zones { .. } => {
                return Ok(None);
            }
        }))
    }

    fn cells<'a>(
        &self,
        load: &'a Load<'a>,
        rate: &'a Rate,
        reader: &mut Reader<'_>,
    ) -> Result<Option<Cells<'a>>, Stop> {
        let (month, hours) = (self.month, || load.hours.clone());
        let mwh = |block: &Option<HourlyEnergy>, index: usize| {
            Exact::from(block.as_ref().and_then(|block| block.get(index)).unwrap_or_default())
        };
        Ok(Some(match rate {
            Rate::Hourly { series, coefficient, volume } => {
                let prices = reader.hourly(series, month, hours())?;
                let factors = coefficient.as_ref().map(|name| reader.hourly_if_any(name, month, hours()));
                let (factors, wh) = (factors.transpose()?.flatten(), priced_hours(load, *volume).unwrap_or_default());
                Box::new(move |index, _, _| {
                    let volume = Energy::from_wh(wh.get(index).map_or(0, |wh| (*wh).into()));
                    let factor = factors.as_ref().and_then(|factors| factors.value(index)).unwrap_or(Decimal::ONE);
                    Ok((volume.into(), prices.value(index).unwrap_or_default(), factor.into()))
                })
            }
            Rate::Deviation { series, tolerance, share } => {
                let prices = reader.hourly(series, month, hours())?;
                Box::new(move |index, _, _| {
                    let (used, plan) = (mwh(&load.metered, index), mwh(&load.plan, index));
                    let miss = if used.exceeds(plan)? { used - plan } else { plan - used };
                    let outside = miss - plan * *tolerance;
                    let outside = if outside.exceeds(0)? { outside } else { Exact::ZERO };
                    Ok((outside, prices.value(index).unwrap_or_default(), (*share).into()))
                })
            }
            Rate::Profiled { series, profile } => {
                let (prices, shape) = (reader.hourly(series, month, hours())?, reader.hourly(profile, month, hours())?);
                let total: Exact =
                    load.all_hours().flatten().filter_map(|index| shape.value(index)).map(Exact::from).sum();
                Box::new(move |index, _, _| {
                    let volume = Exact::from(load.whole) * shape.value(index).unwrap_or_default() / total;
                    Ok((volume, prices.value(index).unwrap_or_default(), Exact::ONE))
                })
            }
            Rate::Zones { price, series, zones } => {
                let price = zone_base(reader, self.deal, price.as_ref(), series.as_ref(), month)?.per_mwh();
                Box::new(move |index, day, hour| {
                    let zone = zones.iter().find(|zone| zone.holds(day.clock_hour(hour)));
                    Ok((mwh(&load.metered, index), price, zone.map_or(Exact::ONE, |zone| zone.coefficient.into())))
                })
            }
            Rate::Fixed(_)
            | Rate::Monthly(_)
            | Rate::Tariff(_)
            | Rate::Distribution
            | Rate::Indexed { .. }
            | Rate::Percentage { .. } => return Ok(None),
        }))
    }
}
