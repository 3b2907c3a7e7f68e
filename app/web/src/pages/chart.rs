//! Charts, as inline SVG. Floats here only place marks: every figure that is printed comes from a decimal.

use dohovir_domain::{Day, Energy, Money, Month, Percent, say};
use maud::{Markup, html};
use rust_decimal::Decimal;
use rust_decimal::prelude::ToPrimitive;

use super::parts::Tone;
use crate::lang::Lang;

const WIDTH: f64 = 1100.0;
/// Room for the figures of the axis.
const LEFT: f64 = 64.0;
const COLOURS: usize = 7;

pub struct Hour {
    pub day: Day,
    pub used: Option<Energy>,
    pub plan: Option<Energy>,
    /// UAH/MWh.
    pub price: Option<Decimal>,
    /// It fell outside the plan's band.
    pub charged: bool,
}

fn float(value: Decimal) -> f64 {
    value.to_f64().unwrap_or_default()
}

fn tenths(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// The middle of the `index`th of `count` equal columns.
fn x(index: f64, count: usize) -> f64 {
    tenths(LEFT + (index + 0.5) * (WIDTH - LEFT) / count.max(1) as f64)
}

/// A vertical axis from zero to a round figure.
struct Axis {
    top: f64,
    bottom: f64,
    step: i64,
    steps: i64,
}

impl Axis {
    fn new(top: f64, bottom: f64, values: impl Iterator<Item = f64>) -> Axis {
        let (most, most_steps) = (values.fold(1.0, f64::max), ((bottom - top) / 30.0).max(2.0));
        let round = (0..15).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)));
        let step = round.into_iter().find(|step| *step as f64 * most_steps.floor() >= most).unwrap_or(i64::MAX);
        Axis { top, bottom, step, steps: (most / step as f64).ceil() as i64 }
    }

    fn y(&self, value: f64) -> f64 {
        tenths(self.bottom - value.max(0.0) / (self.step as f64 * self.steps as f64) * (self.bottom - self.top))
    }

    fn grid(&self, lang: Lang) -> Markup {
        html! {
            @for value in (0..=self.steps).map(|step| step * self.step) {
                @let y = self.y(value as f64);
                line.grid x1=(LEFT) x2=(WIDTH) y1=(y) y2=(y) {}
                text x=(LEFT - 8.0) y=(y + 4.0) text-anchor="end" { (lang.number(value.into())) }
            }
        }
    }
}

fn frame(label: &str, height: f64, marks: Markup, legend: &[(&str, String)]) -> Markup {
    html! {
        .scroll tabindex="0" {
            svg.chart viewBox={ "0 0 " (WIDTH) " " (height) } role="img" aria-label=(label) { (marks) }
        }
        (key(legend))
    }
}

fn key(legend: &[(impl AsRef<str>, String)]) -> Markup {
    html! { ul.legend { @for (class, words) in legend { li { i.(class.as_ref()) {} (words) } } } }
}

/// Volume against the plan and its band, with the price below.
pub fn hours(lang: Lang, hours: &[Hour], tolerance: Option<Percent>) -> Markup {
    let (count, margin) = (hours.len(), tolerance.map_or(0.0, |tolerance| float(tolerance.value()) / 100.0));
    let kwh = |energy: Option<Energy>| energy.map(|energy| float(energy.kwh()));
    let planned = |factor: f64| move |hour: &Hour| Some(kwh(hour.plan)? * factor);
    let highest = hours.iter().flat_map(|hour| [kwh(hour.used), planned(1.0 + margin)(hour)]).flatten();
    let volume = Axis::new(28.0, 250.0, highest);
    let price = Axis::new(296.0, 390.0, hours.iter().filter_map(|hour| hour.price.map(float)));
    let points = |axis: &Axis, value: &dyn Fn(&Hour) -> Option<f64>| -> Vec<String> {
        let point = |(at, hour)| Some(format!("{},{} ", x(at as f64, count), axis.y(value(hour)?)));
        hours.iter().enumerate().filter_map(point).collect()
    };
    let (has_plan, has_price) =
        (hours.iter().any(|hour| hour.plan.is_some()), hours.iter().any(|hour| hour.price.is_some()));
    let floor = if has_price { price.bottom } else { volume.bottom };
    let day_starts = hours.iter().enumerate().filter(|(at, hour)| *at == 0 || hours[at - 1].day != hour.day);

    let marks = html! {
        text.unit x=(LEFT) y="14" { (lang.kwh()) }
        (volume.grid(lang))
        @if tolerance.is_some() {
            @let lower = points(&volume, &planned(1.0 - margin)).into_iter().rev().collect::<String>();
            polygon.band points={ (points(&volume, &planned(1.0 + margin)).concat()) (lower) } {}
        } @else if has_plan {
            polyline.plan points=(points(&volume, &planned(1.0)).concat()) {}
        }
        polyline.used points=(points(&volume, &|hour| kwh(hour.used)).concat()) {}
        @for (at, hour) in hours.iter().enumerate().filter(|(_, hour)| hour.charged) {
            circle.missed cx=(x(at as f64, count)) cy=(volume.y(kwh(hour.used).unwrap_or_default())) r="2.2" {}
        }
        @if has_price {
            text.unit x=(LEFT) y=(price.top - 12.0) { (lang.t("UAH/MWh", "грн/МВт·год")) }
            (price.grid(lang))
            polyline.price points=(points(&price, &|hour| hour.price.map(float)).concat()) {}
        }
        @for (at, hour) in day_starts {
            line.grid x1=(x(at as f64 - 0.5, count)) x2=(x(at as f64 - 0.5, count)) y1=(floor) y2=(floor + 6.0) {}
            text x=(x(at as f64 + 11.5, count)) y=(floor + 18.0) text-anchor="middle" { (hour.day.day_of_month()) }
        }
    };
    let mut legend = vec![("used", lang.t("Used", "Факт").to_owned())];
    match tolerance {
        Some(band) => legend.extend([
            ("band", lang.of(say!("Plan ±{band}", "План ±{band:#}"))),
            ("missed", lang.t("Outside the band", "Поза межами").into()),
        ]),
        None => legend.extend(has_plan.then(|| ("band", lang.t("Plan", "План").into()))),
    }
    legend.extend(has_price.then(|| ("price", lang.t("Price", "Ціна").into())));
    frame(lang.t("Volume and price by the hour", "Обсяг і ціна погодинно"), floor + 26.0, marks, &legend)
}

/// Each month with what was used, and what was declared.
pub fn months(lang: Lang, months: &[(Month, Option<Energy>, Option<Energy>)]) -> Markup {
    let all = months.iter().flat_map(|(_, used, declared)| [used, declared]).flatten();
    let (axis, count) = (Axis::new(12.0, 200.0, all.map(|kwh| float(kwh.kwh()))), months.len().max(6));
    let bar = |class: &str, left: f64, kwh: Option<Energy>| {
        html! {
            @if let Some(kwh) = kwh.map(Energy::kwh) {
                @let top = axis.y(float(kwh));
                rect.(class) x=(left) y=(top) width="24" height=(tenths(axis.bottom - top)) rx="3" {
                    title { (lang.number(kwh)) }
                }
            }
        }
    };
    let marks = html! {
        (axis.grid(lang))
        @for (at, (month, used, declared)) in months.iter().enumerate() {
            @let middle = x(at as f64, count);
            (bar("band", middle - 25.0, *declared)) (bar("used", middle + 1.0, *used))
            text x=(middle) y="220" text-anchor="middle" { (format!("{:02}.{}", month.number(), month.year())) }
        }
    };
    let legend = [("band", lang.t("Declared", "Заявлено").into()), ("used", lang.t("Used", "Спожито").into())];
    frame(lang.t("Volume by the month", "Обсяг помісячно"), 228.0, marks, &legend)
}

fn percent(part: Money, whole: Money) -> f64 {
    tenths(100.0 * float(part.hryvnias()).max(0.0) / float(whole.hryvnias()).max(0.01))
}

/// A part of a whole, as a thin bar.
pub fn share(part: Money, whole: Money, tone: Tone) -> Markup {
    html! { svg.share aria-hidden="true" { rect.(tone) width={ (percent(part, whole)) "%" } height="100%" {} } }
}

/// Parts end to end, each in the colour of its place. `whole` would fill the width.
pub fn stack(parts: &[(String, Money)], whole: Money) -> Markup {
    let starts =
        parts.iter().scan(Money::ZERO, |sum, (_, part)| Some(std::mem::replace(sum, *sum + Money::ZERO.max(*part))));
    html! {
        svg.stack aria-hidden="true" {
            @for (at, ((name, part), start)) in parts.iter().zip(starts).enumerate() {
                rect.(colour(at, parts.len())) x={ (percent(start, whole)) "%" } width={ (percent(*part, whole)) "%" }
                    height="100%" {
                    title { (name) }
                }
            }
        }
    }
}

pub fn stack_legend(names: Vec<String>) -> Markup {
    let count = names.len();
    key(&names.into_iter().enumerate().map(|(at, name)| (colour(at, count), name)).collect::<Vec<_>>())
}

/// The last part is the tax, and is grey.
fn colour(at: usize, count: usize) -> String {
    if at + 1 == count { "last".into() } else { format!("c{}", at % COLOURS) }
}
