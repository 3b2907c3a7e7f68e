//! The exact cost of one part of a price at one site.

use std::borrow::Cow;

use rust_decimal::Decimal;

use super::kernel::{self, Band};
use super::load::Load;
use super::{Deal, Notebook};
use crate::ids::Name;
use crate::inputs::{HourlyEnergy, Reader};
use crate::offer::{Component, HourlyVolume, Offer, PriceOrTerm, Rate, Zone};
use crate::parties::Site;
use crate::stop::Stop;
use crate::text::{Number, Text};
use crate::time::{Day, Days, Month};
use crate::units::{Energy, Exact, Overflow, Percent, Price};

/// Wh × UAH/MWh is in millionths of a hryvnia.
const WH_SCALE: u32 = 6;

pub(super) struct Pricing<'a, 'facts> {
    pub(crate) reader: &'a mut Reader<'facts>,
    pub(crate) notebook: &'a mut Notebook,
    pub(crate) deal: Deal<'a>,
    pub(crate) load: &'a Load<'a>,
    pub(crate) item: &'a Name,
    pub(crate) component: &'a Component,
}

impl Pricing<'_, '_> {
    /// `earlier` is the site's exact cost so far, by item. Hours that the load lacks count as nothing here, so that
    /// missing prices are found too: `Job::loads` has noted that gap, which blocks the bill.
    pub(crate) fn cost(&mut self, earlier: &[(Name, Exact)]) -> Result<Exact, Stop> {
        let month = self.month();
        match &self.component.rate {
            rate @ (Rate::Fixed(_) | Rate::Monthly(_) | Rate::Indexed { .. }) => {
                let (price, source) = flat_price(self.reader, self.deal, rate, month)?;
                let (kwh, volume) = self.load.exact();
                self.noted(price * kwh, |offer| {
                    let (volume, source) = (volume(), source.words(offer, month));
                    say!("{volume} × {source}", "{volume:#} × {source:#}")
                })
            }
            Rate::Tariff(series) => self.tariff(series),
            Rate::Distribution => self.tariff(&distribution_series(self.reader, self.load.site, self.load.days.from)?),
            Rate::Hourly { series, coefficient, volume } => self.hourly(series, coefficient.as_ref(), *volume),
            Rate::Profiled { series, profile } => self.profiled(series, profile),
            Rate::Deviation { series, tolerance, share } => self.deviation(series, *tolerance, *share),
            Rate::Zones { price, series, zones } => self.zones(price.as_ref(), series.as_ref(), zones),
            Rate::Percentage { share, of } => {
                let base: Exact = earlier.iter().filter(|(item, _)| of.contains(item)).map(|(_, cost)| *cost).sum();
                self.noted(base * *share, |offer| {
                    let items = offer.quoted_items(of);
                    say!("{share} × {base} UAH ({items})", "{share:#} × {base:#} грн ({items:#})")
                })
            }
        }
    }

    fn month(&self) -> Month {
        self.load.days.from.month()
    }

    fn noted(&mut self, cost: Exact, formula: impl FnOnce(&Offer) -> Text) -> Result<Exact, Stop> {
        let (credit, cost) = (self.component.credit, if self.component.credit { Exact::ZERO - cost } else { cost });
        self.notebook.note(Some(self.load.site.eic), self.item, &self.component.clause, || {
            let formula = formula(self.deal.offer);
            let formula = if credit { say!("−({formula})", "−({formula:#})") } else { formula };
            say!("{formula} = {cost} UAH", "{formula:#} = {cost:#} грн")
        });
        Ok(cost)
    }

    fn tariff(&mut self, series: &Name) -> Result<Exact, Stop> {
        let (load, runs) = (self.load, self.reader.runs(series, self.load.days)?);
        let cost = runs.iter().map(|(days, price)| load.on(*days).0 * *price);
        self.noted(cost.sum(), |offer| {
            let run = |(days, price): &(Days, Decimal)| {
                let (kwh, price) = (load.on(*days).1(), Price::from_per_mwh(*price));
                say!(
                    "{kwh} × {price} ({series}, {days})",
                    "{kwh:#} × {price:#} ({series:#}, {days:#})",
                    series = offer.series_title(series)
                )
            };
            Text::join(&runs.iter().map(run).collect::<Vec<_>>(), " + ")
        })
    }

    fn hourly(&mut self, series: &Name, coefficient: Option<&Name>, which: HourlyVolume) -> Result<Exact, Stop> {
        let (month, hours) = (self.month(), self.load.hours.clone());
        let factors =
            coefficient.map(|name| self.reader.hourly_if_any(name, month, hours.clone())).transpose()?.flatten();
        let prices = self.reader.hourly(series, month, hours.clone())?;
        let Some(wh) = priced_hours(self.load, which) else { return Ok(Exact::ZERO) };
        let prices = prices.weights();
        let (sum, scale) = match factors.as_ref().map(|factors| factors.weights()) {
            None => (kernel::cost(&wh, prices, hours.clone()), prices.scale()),
            Some(factors) => {
                let sum = || {
                    let weighted = wh.get(hours.clone())?.iter().zip(factors.wide(hours.clone())?);
                    kernel::dot(
                        weighted.map(|(wh, factor)| factor.checked_mul((*wh).into())),
                        prices.wide(hours.clone())?,
                    )
                };
                (sum(), prices.scale() + factors.scale())
            }
        };
        self.noted(Exact::scaled(sum.ok_or(Overflow)?, WH_SCALE + scale), |offer| {
            let (count, total) = (hours.len(), HourlyEnergy::from_wh(wh.to_vec()).total(hours));
            let factor = coefficient.filter(|_| factors.is_some()).map(|name| offer.series_title(name));
            let factor = factor.map_or(Text::default(), |name| say!(" × {name}", " × {name:#}"));
            say!(
                "Σ over {count} hours of {which} × {series}{factor}, on {total} kWh in all",
                "Σ за {count} год.: {which:#} × {series:#}{factor:#}, разом на {total:#} кВт·год",
                series = offer.series_title(series)
            )
        })
    }

    fn profiled(&mut self, series: &Name, profile: &Name) -> Result<Exact, Stop> {
        let (month, hours, volume) = (self.month(), self.load.hours.clone(), self.load.whole);
        let shape = self.reader.hourly(profile, month, hours.clone())?;
        let prices = self.reader.hourly(series, month, hours.clone())?;
        let (shape, prices) = (shape.weights(), prices.weights());
        let weights = shape.wide(hours.clone()).unwrap_or_default();
        let weighted = kernel::dot(weights.iter().copied().map(Some), prices.wide(hours).unwrap_or_default());
        let weighted = Exact::scaled(weighted.ok_or(Overflow)?, shape.scale() + prices.scale());
        let all = self.load.all_hours().flat_map(|hours| shape.wide(hours).unwrap_or_default());
        let total = Exact::scaled(all.sum(), shape.scale());
        if !total.exceeds(0)? {
            let what = say!(
                "the series {profile} adds up to nothing in {month}",
                "{title:#} за {month:#}: сума значень нульова",
                title = self.deal.offer.series_title(profile)
            );
            return Err(self.reader.gap(what, |_| format!("series import {profile} FILE")));
        }
        self.noted(weighted / total * volume, |offer| {
            say!(
                "{volume} kWh × Σ({profile} × {series}) / Σ {profile} = {volume} kWh × {weighted} / {total} UAH/MWh",
                "{volume:#} кВт·год × Σ({profile:#} × {series:#}) / Σ часток = {volume:#} кВт·год × {weighted:#} / {total:#} грн/МВт·год",
                profile = offer.series_title(profile),
                series = offer.series_title(series)
            )
        })
    }

    fn deviation(&mut self, series: &Name, tolerance: Percent, share: Percent) -> Result<Exact, Stop> {
        let (hours, planned) = (self.load.hours.clone(), || self.load.planned());
        let prices = self.reader.hourly(series, self.load.days.from.month(), hours.clone())?;
        let (Some(metered), Some(plan)) = (&self.load.metered, &self.load.plan) else { return Ok(Exact::ZERO) };
        let (band, prices) = (Band::new(tolerance), prices.weights());
        let sum = kernel::deviation_cost(metered.wh(), plan.wh(), band, prices, hours).ok_or(Overflow)?;
        let value = Exact::scaled(sum, WH_SCALE + prices.scale()) / Exact::scaled(band.unit(), 0);
        self.noted(value * share, |offer| {
            say!(
                "{share} × Σ over hours of {series} × the volume outside ±{tolerance} of the plan ({planned} kWh) = {share} × {value} UAH",
                "{share:#} × Σ за годинами: {series:#} × обсяг поза межами ±{tolerance:#} від плану ({planned:#} кВт·год) = {share:#} × {value:#} грн",
                planned = planned(),
                series = offer.series_title(series)
            )
        })
    }

    fn zones(&mut self, price: Option<&PriceOrTerm>, series: Option<&Name>, zones: &[Zone]) -> Result<Exact, Stop> {
        let month = self.month();
        let price = zone_base(self.reader, self.deal, price, series, month)?;
        let Some(metered) = &self.load.metered else { return Ok(Exact::ZERO) };
        let mut volumes = vec![Energy::ZERO; zones.len()];
        for (index, (day, hour)) in month.each_hour().enumerate().filter(|(index, _)| self.load.hours.contains(index)) {
            let clock = day.clock_hour(hour);
            for (volume, _) in volumes.iter_mut().zip(zones).filter(|(_, zone)| zone.holds(clock)) {
                *volume += metered.get(index).unwrap_or_default();
            }
        }
        let weighted: Exact =
            volumes.iter().zip(zones).map(|(volume, zone)| Exact::from(*volume) * zone.coefficient).sum();
        self.noted(weighted * price, |_| {
            let zone = |(volume, Zone { from, until, coefficient }): (&Energy, &Zone)| {
                say!(
                    "{volume} kWh × {coefficient} ({from:02}:00–{until:02}:00)",
                    "{volume:#} кВт·год × {coefficient:#} ({from:02}:00–{until:02}:00)"
                )
            };
            let zones = Text::join(&volumes.iter().zip(zones).map(zone).collect::<Vec<_>>(), " + ");
            say!("({zones}) × {price}", "({zones:#}) × {price:#}")
        })
    }
}

/// The month's watt-hours that an hourly rate prices, if the readings and the plan that it needs are there.
pub(super) fn priced_hours<'a>(load: &'a Load<'_>, which: HourlyVolume) -> Option<Cow<'a, [i32]>> {
    let (metered, plan) = (load.metered.as_ref().map(HourlyEnergy::wh), load.plan.as_ref().map(HourlyEnergy::wh));
    let above =
        |left: &[i32], right: &[i32]| left.iter().zip(right).map(|(l, r)| l.saturating_sub(*r).max(0)).collect();
    Some(match which {
        HourlyVolume::Metered => Cow::Borrowed(metered?),
        HourlyVolume::Planned => Cow::Borrowed(plan?),
        HourlyVolume::Excess => Cow::Owned(above(metered?, plan?)),
        HourlyVolume::Shortfall => Cow::Owned(above(plan?, metered?)),
    })
}

pub(super) fn zone_base(
    reader: &mut Reader<'_>,
    deal: Deal<'_>,
    price: Option<&PriceOrTerm>,
    series: Option<&Name>,
    month: Month,
) -> Result<Price, Stop> {
    match (price, series) {
        (_, Some(series)) => Ok(Price::from_per_mwh(reader.monthly(series, month)?)),
        (price, None) => price.map_or(Ok(Price::default()), |price| deal.price(price, reader)),
    }
}

/// `from` is the first day that needs it.
pub(super) fn distribution_series(reader: &Reader<'_>, site: &Site, from: Day) -> Result<Name, Stop> {
    let series = site.distribution.as_ref().and_then(|name| format!("distribution/{name}").parse().ok());
    series.ok_or_else(|| {
        let eic = site.eic;
        let what = say!("site {eic} names no distribution tariff", "для об’єкта {eic} не вказано тариф на розподіл");
        reader.gap(what, |(id, _)| format!("site change {id} {eic} --distribution NAME --from {from}"))
    })
}

/// Where a price that is the same for every kWh of a month came from.
pub(super) enum PriceSource<'a> {
    Agreed(Price),
    Series(&'a Name, Price),
    Indexed { base: Price, series: &'a Name, now: Decimal, signed: Month, then: Decimal, markup: Percent },
}

impl PriceSource<'_> {
    pub(crate) fn words(&self, offer: &Offer, month: Month) -> Text {
        match self {
            PriceSource::Agreed(price) => Text::of(price),
            PriceSource::Series(name, price) => {
                say!("{price} ({name}, {month})", "{price:#} ({name:#}, {month:#})", name = offer.series_title(name))
            }
            PriceSource::Indexed { base, series, now, signed, then, markup } => say!(
                "{base} × {now} ({series}, {month}) / {then} ({series}, {signed}) × (100% + {markup})",
                "{base:#} × {now:#} ({series:#}, {month:#}) / {then:#} ({series:#}, {signed:#}) × (100% + {markup:#})",
                series = offer.series_title(series),
                now = Number(*now),
                then = Number(*then)
            ),
        }
    }
}

/// The price of a fixed, monthly or indexed rate.
pub(super) fn flat_price<'a>(
    reader: &mut Reader<'_>,
    deal: Deal<'_>,
    rate: &'a Rate,
    month: Month,
) -> Result<(Exact, PriceSource<'a>), Stop> {
    match rate {
        Rate::Fixed(price) => deal.price(price, reader).map(|price| (price.into(), PriceSource::Agreed(price))),
        Rate::Monthly(series) => {
            let price = Price::from_per_mwh(reader.monthly(series, month)?);
            Ok((price.into(), PriceSource::Series(series, price)))
        }
        Rate::Indexed { base, series, markup } => {
            let (base, signed) = (deal.price(base, reader)?, deal.signed);
            let (now, then) = (reader.monthly(series, month)?, reader.monthly(series, signed)?);
            let price = Exact::from(base) * now / then * (Exact::ONE + *markup);
            Ok((price, PriceSource::Indexed { base, series, now, signed, then, markup: *markup }))
        }
        Rate::Tariff(_)
        | Rate::Distribution
        | Rate::Hourly { .. }
        | Rate::Profiled { .. }
        | Rate::Deviation { .. }
        | Rate::Percentage { .. }
        | Rate::Zones { .. } => Err(Stop::Blocked(say!(
            "this rate has no one price for every kWh",
            "ця ставка не має єдиної ціни за кожну кВт·год"
        ))),
    }
}

impl std::fmt::Display for HourlyVolume {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            HourlyVolume::Metered => say!("the metered volume", "фактичний обсяг"),
            HourlyVolume::Planned => say!("the planned volume", "плановий обсяг"),
            HourlyVolume::Excess => say!("the volume above the plan", "обсяг понад план"),
            HourlyVolume::Shortfall => say!("the plan's unused volume", "недобір до плану"),
        }
        .fmt(f)
    }
}
