//! The table of an energy invoice's lines.

use std::collections::BTreeMap;

use dohovir_domain::{Basis, Eic, Energy, InvoiceKind, Line, Name, Stop, items};
use rust_decimal::Decimal;

use super::issued::Issued;
use super::parties;
use super::pdf::{Column, Row};
use super::words::figure;
use crate::error::PaperError;

pub const COLUMNS: [Column; 5] = [
    Column::centred("№", 28.0),
    Column::text("Найменування"),
    Column::figure("Обсяг, кВт·год", 84.0),
    Column::figure("Ціна без ПДВ, грн/кВт·год", 76.0),
    Column::figure("Сума без ПДВ, грн", 92.0),
];

pub struct Lines<'a> {
    issued: &'a Issued<'a>,
    /// In UAH/kWh, where one price holds for all of a site's item.
    prices: BTreeMap<(Eic, Name), Decimal>,
}

impl<'a> Lines<'a> {
    pub fn of(issued: &'a Issued<'a>) -> Result<Lines<'a>, PaperError> {
        let Issued { standing, invoice, .. } = issued;
        let mut prices: BTreeMap<_, _> =
            invoice.prices.iter().map(|(site, price)| ((*site, items::ADVANCE), price.per_kwh())).collect();
        let sites =
            match (invoice.kind == InvoiceKind::Final).then(|| standing.job(invoice.month)?.hours(standing.facts)) {
                // The invoice stands even if a later release cannot rate its month.
                None | Some(Err(Stop::Blocked(_))) => Vec::new(),
                Some(sites) => sites?,
            };
        // A site whose details changed within the month shows mean prices.
        for site in sites.chunk_by(|one, next| one.site == next.site).filter(|all| all.len() == 1).flatten() {
            for part in site.parts.iter().filter(|part| !part.credit) {
                let alone = site.parts.iter().filter(|other| other.item == part.item).count() == 1;
                if let (Basis::Prices(runs), true) = (&part.basis, alone)
                    && let [(_, price)] = runs.as_slice()
                {
                    prices.insert((site.site, part.item.clone()), price / Decimal::ONE_THOUSAND);
                }
            }
        }
        Ok(Lines { issued, prices })
    }

    fn of_each_site(&self) -> impl Iterator<Item = &[Line]> {
        self.issued.invoice.lines.chunk_by(|one, next| one.site == next.site)
    }

    pub fn sites(&self) -> usize {
        self.of_each_site().count()
    }

    fn price(&self, line: &Line) -> Option<Decimal> {
        self.prices.get(&(line.site?, line.item.clone())).copied()
    }

    /// Without one price it shows the mean, except where the sum and the volume are differences or shares.
    fn row(&self, place: usize, line: &Line, price: Option<Decimal>) -> Row {
        let invoice = self.issued.invoice;
        let kwh = line.kwh.filter(|kwh| !kwh.is_zero() || invoice.kind != InvoiceKind::Correction);
        let has_mean = invoice.prices.is_empty() && invoice.kind != InvoiceKind::Correction;
        let mean = kwh.and_then(|kwh| line.amount.hryvnias().checked_div(kwh.kwh())).filter(|_| has_mean);
        Row::Plain(vec![
            place.to_string(),
            self.issued.offer.item_title(&line.item).uk,
            kwh.map_or("—".into(), |kwh| figure(kwh.kwh(), 3)),
            price.or(mean).map_or("—".into(), |price| figure(price, 5)),
            format!("{:#}", line.amount),
        ])
    }

    pub fn by_site(&self) -> Vec<Row> {
        let (mut rows, mut places) = (Vec::new(), 1..);
        for lines in self.of_each_site() {
            let site = lines.first().and_then(|line| line.site);
            rows.extend(site.map(|eic| {
                Row::Band(parties::site(&self.issued.standing.contract, eic, self.issued.invoice.month.last_day()))
            }));
            rows.extend(lines.iter().zip(&mut places).map(|(line, place)| self.row(place, line, self.price(line))));
        }
        rows
    }

    pub fn by_item(&self) -> Vec<Row> {
        let mut sums: Vec<(Line, Option<Decimal>)> = Vec::new();
        for line in &self.issued.invoice.lines {
            match sums.iter_mut().find(|(sum, _)| sum.item == line.item) {
                Some((sum, price)) => {
                    sum.kwh = Some([sum.kwh, line.kwh].into_iter().flatten().sum::<Energy>());
                    sum.amount += line.amount;
                    *price = price.filter(|price| self.price(line) == Some(*price));
                }
                None => sums.push((line.clone(), self.price(line))),
            }
        }
        sums.iter().zip(1..).map(|((sum, price), place)| self.row(place, sum, *price)).collect()
    }
}
