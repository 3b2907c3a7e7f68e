//! Shares, prices and limits that look like slips.

use rust_decimal::Decimal;

use crate::invoice::items;
use crate::offer::{Offer, PriceOrTerm, Rate};
use crate::text::Text;
use crate::units::Percent;

/// A coefficient below this is likely a ratio with a percent sign: `1.1%` for 110%.
const LEAST_USUAL_PERCENT: i64 = 5;

impl Offer {
    pub(super) fn doubts_of_figures(&self) -> impl Iterator<Item = Text> {
        let alone = [self.doubt_of_instalments(), self.doubt_of_overpayment(), self.doubt_of_size()];
        (alone.into_iter().flatten().chain(self.doubts_of_coefficients()))
            .chain(self.doubts_of_additions())
            .chain(self.doubts_of_prices())
    }

    fn doubt_of_instalments(&self) -> Option<Text> {
        let advance = self.advance.as_ref().filter(|advance| advance.instalments.len() > 1)?;
        let shares = || advance.instalments.iter().map(|part| part.share);
        (shares().map(Percent::value).sum::<Decimal>() == Percent::ALL.value()).then(|| {
            say!(
                "The instalments' shares, {all}, add up to 100%, but they are cumulative, so only {last} is paid ahead. If all is to be, the last share is \"100%\".",
                "Частки платежів ({all:#}) у сумі дають 100%, але їх указують наростальним підсумком, тож наперед сплачується лише {last:#}. Для повної оплати остання частка має бути \"100%\".",
                all = Text::list(shares()),
                last = advance.last_share()
            )
        })
    }

    fn doubts_of_coefficients(&self) -> impl Iterator<Item = Text> {
        let of_advance = self.advance_price.iter().flat_map(|rule| rule.own_price.into_iter().chain([rule.factor]));
        let zones = self.price.values().flat_map(|component| match &component.rate {
            Rate::Zones { zones, .. } => zones.as_slice(),
            Rate::Fixed(_)
            | Rate::Monthly(_)
            | Rate::Tariff(_)
            | Rate::Distribution
            | Rate::Hourly { .. }
            | Rate::Profiled { .. }
            | Rate::Deviation { .. }
            | Rate::Indexed { .. }
            | Rate::Percentage { .. } => &[],
        });
        let is_tiny = |share: &Percent| !share.value().is_zero() && share.value() < LEAST_USUAL_PERCENT.into();
        of_advance.chain(zones.map(|zone| zone.coefficient)).filter(is_tiny).map(|share| {
            say!(
                "A coefficient of {share} leaves almost nothing of the price. If a ratio is meant, write \"{meant}\".",
                "Коефіцієнт {share:#} майже обнуляє ціну. Якщо це множник, запишіть \"{meant}\".",
                meant = Percent::new(share.value() * Decimal::ONE_HUNDRED)
            )
        })
    }

    fn doubt_of_overpayment(&self) -> Option<Text> {
        let last = self.advance.as_ref().map(|advance| advance.last_share()).filter(|last| *last > Percent::ALL)?;
        Some(say!(
            "The instalments come to {last} of the declared volume's value, which is more than all of it. The shares are cumulative, and end at \"100%\" for full prepayment.",
            "Платежі сягають {last:#} вартості заявленого обсягу, тобто перевищують її. Частки вказують наростальним підсумком, і для повної оплати остання — \"100%\"."
        ))
    }

    fn doubt_of_size(&self) -> Option<Text> {
        let (most, least) = self.joining.most_annual_kwh.zip(self.joining.least_monthly_kwh)?;
        (u64::from(most) < u64::from(least) * 12).then(|| {
            say!(
                "Nobody can join: {least} kWh a month is more than the {most} kWh a year allowed.",
                "Ніхто не зможе приєднатися: {least} кВт·год на місяць — це більше за дозволені {most} кВт·год на рік."
            )
        })
    }

    /// Shares that come on top of the whole, which an offer's text often gives with the whole included.
    fn doubts_of_additions(&self) -> impl Iterator<Item = Text> {
        let of_price = self.price.iter().filter_map(|(key, part)| match part.rate {
            Rate::Indexed { markup, .. } => Some((format!("price.{key}.rate.indexed.markup"), markup)),
            Rate::Percentage { share, .. } => Some((format!("price.{key}.rate.percentage.share"), share)),
            Rate::Fixed(_)
            | Rate::Monthly(_)
            | Rate::Tariff(_)
            | Rate::Distribution
            | Rate::Hourly { .. }
            | Rate::Profiled { .. }
            | Rate::Deviation { .. }
            | Rate::Zones { .. } => None,
        });
        (of_price.chain(self.over_consumption.as_ref().map(|rule| ("over_consumption.tolerance".into(), rule.tolerance))))
            .chain(self.volume_correction.most_increase.map(|most| ("volume_correction.most_increase".into(), most)))
            .filter(|(_, share)| *share >= Percent::ALL)
            .map(|(key, share)| {
                say!(
                    "`{key}` is {share}, and comes on top of the whole. If {share} in all is meant, write \"{meant}\".",
                    "«{key}» — {share:#}, і ця частка додається до цілого. Якщо йдеться про {share:#} разом, запишіть \"{meant}\".",
                    meant = Percent::new(share.value() - Percent::ALL.value())
                )
            })
    }

    fn doubts_of_prices(&self) -> impl Iterator<Item = Text> {
        self.price.keys().zip(self.items()).filter_map(|(key, (item, part))| match part.rate.base()? {
            PriceOrTerm::Price(price) if price.per_mwh() < Decimal::ZERO => Some(say!(
                "The price in [price.{key}] is below zero. A discount is a price above zero with `credit = true`.",
                "Ціна в [price.{key}] від’ємна. Знижку записують додатною ціною з credit = true."
            )),
            PriceOrTerm::Price(price) if price.per_mwh().is_zero() && *item == items::ENERGY => Some(say!(
                "The price in [price.{key}] is zero, so that energy is free.",
                "Ціна в [price.{key}] нульова, тож ця електроенергія безоплатна."
            )),
            PriceOrTerm::Price(_) | PriceOrTerm::Term(_) => None,
        })
    }
}
