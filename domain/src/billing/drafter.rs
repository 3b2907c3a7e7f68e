//! What every kind of invoice is drafted with.

use super::revision::Revision;
use crate::charges::DebtCharges;
use crate::contract::standing::Standing;
use crate::ids::{InvoiceNumber, Name};
use crate::inputs::{Pins, Reader};
use crate::invoice::{Invoice, InvoiceKind, Line, Payable, Purpose};
use crate::offer::Clause;
use crate::rating::{Deal, Notebook};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::{Money, Percent};

pub(super) struct Drafter<'s, 'f> {
    pub(super) standing: &'s Standing<'f>,
    pub(super) revision: Revision,
    pub(super) deal: Deal<'s>,
    pub(super) month: Month,
    pub(super) purpose: &'s Purpose,
    pub(super) reader: Reader<'s>,
    pub(super) notebook: Notebook,
    pub(super) charges: Vec<DebtCharges>,
}

impl<'s, 'f> Drafter<'s, 'f> {
    #[inline]
    pub(super) fn new(
        standing: &'s Standing<'f>,
        revision: Revision,
        month: Month,
        purpose: &'s Purpose,
    ) -> Result<Drafter<'s, 'f>, Stop> {
        let deal = standing.deal_in(month)?;
        let (reader, notebook) =
            (Reader::under(deal.offer, standing.facts).for_invoice(&standing.contract.id, month), Notebook::default());
        Ok(Drafter { standing, revision, deal, month, purpose, reader, notebook, charges: Vec::new() })
    }

    /// An invoice whose total, if it is above zero, is due on one day.
    pub(super) fn invoice(
        &self,
        kind: InvoiceKind,
        lines: Vec<Line>,
        (vat_rate, vat): (Percent, Money),
        due: Day,
    ) -> Invoice {
        let net: Money = lines.iter().map(|line| line.amount).sum();
        Invoice {
            number: InvoiceNumber::default(),
            issued: self.standing.day,
            month: self.month,
            kind,
            purpose: self.purpose.clone(),
            lines,
            net,
            vat_rate,
            vat,
            payable: payable(due, net + vat),
            due,
            usage: None,
            prices: Vec::new(),
            offer: (self.deal.offer.id.clone(), self.deal.version),
            inputs: Pins::default(),
            rules: self.revision.number(),
            estimated: Vec::new(),
            by_debt: Vec::new(),
        }
    }

    pub(super) fn due_after_receipt(&self) -> Day {
        self.deal.offer.final_invoice.due_after_receipt(self.standing.calendar(), self.standing.day)
    }

    /// The month's invoices of these kinds, so far.
    pub(super) fn issued(&self, kinds: &[InvoiceKind]) -> Vec<&Invoice> {
        self.standing.contract.invoices_of(self.month).filter(|invoice| kinds.contains(&invoice.kind)).collect()
    }

    /// The invoice that brings each item from what `earlier` charged to what is `due` now. A waived sum stays waived.
    pub(super) fn top_up<'i>(
        &mut self,
        kind: InvoiceKind,
        due: &[(Name, Money)],
        earlier: impl Iterator<Item = &'i Invoice> + Clone,
        clause: &Clause,
    ) -> Option<Invoice> {
        let mut lines = Vec::new();
        for (item, due) in due {
            let sum = |waivers: bool| -> Money {
                let invoices = earlier.clone().filter(|invoice| invoice.purpose.waives().is_some() == waivers);
                invoices
                    .flat_map(|invoice| &invoice.lines)
                    .filter(|line| line.item == *item)
                    .map(|line| line.amount)
                    .sum()
            };
            let (charged, waived) = (sum(false), -sum(true));
            let amount = (*due).max(waived) - charged;
            if amount.is_zero() {
                continue;
            }
            if !charged.is_zero() {
                self.notebook.note(None, item, clause, || {
                    let floor = match waived > *due {
                        true => say!(
                            ", but no less than the {waived} UAH waived,",
                            ", але не менше за списані {waived:#} грн,"
                        ),
                        false => Text::default(),
                    };
                    say!(
                        "{due} UAH now{floor} − {charged} UAH charged before = {amount} UAH",
                        "{due:#} грн тепер{floor:#} − {charged:#} грн, нараховані раніше = {amount:#} грн"
                    )
                });
            }
            lines.push(Line { site: None, item: item.clone(), kwh: None, amount });
        }
        (!lines.is_empty()).then(|| self.invoice(kind, lines, Default::default(), self.due_after_receipt()))
    }
}

pub(super) fn payable(due: Day, amount: Money) -> Vec<Payable> {
    amount.is_positive().then_some(Payable { due, amount }).into_iter().collect()
}

/// The lines of several invoices, summed by site and item.
pub(super) fn summed<'a>(invoices: impl IntoIterator<Item = &'a Invoice>) -> Vec<Line> {
    let mut sums: indexmap::IndexMap<_, Line> = indexmap::IndexMap::new();
    for line in invoices.into_iter().flat_map(|invoice| &invoice.lines) {
        let sum =
            sums.entry((line.site, &line.item)).or_insert(Line { kwh: None, amount: Money::ZERO, ..line.clone() });
        sum.amount += line.amount;
        sum.kwh = line.kwh.map(|kwh| kwh + sum.kwh.unwrap_or_default()).or(sum.kwh);
    }
    sums.into_values().collect()
}

impl Line {
    pub(super) fn negated(self) -> Line {
        Line { kwh: self.kwh.map(|kwh| -kwh), amount: -self.amount, ..self }
    }
}
