//! Works an invoice out from its purpose. Issuing, explaining and auditing all come here.

mod advance;
mod claim;
mod final_invoice;
mod fines;
mod revision;
mod waiver;

use self::revision::Revision;
use crate::inputs::{Reader, names, note_use};

use crate::rating::Notebook;
use crate::units::Overflow;
use crate::{
    Day, Deal, DebtCharges, Invoice, InvoiceIndex, InvoiceKind, InvoiceNumber, Line, Money, Month, Payable, Percent,
    Pins, Purpose, Standing, Stop, Text, Working,
};

/// An invoice worked out again, with all its steps.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reworked {
    /// None if there would be nothing to bill.
    pub invoice: Option<Invoice>,
    pub workings: Vec<Working>,
    /// The rows behind a claim of late charges.
    pub charges: Vec<DebtCharges>,
}

struct Drafter<'s, 'f> {
    standing: &'s Standing<'f>,
    revision: Revision,
    deal: Deal<'s>,
    month: Month,
    purpose: &'s Purpose,
    reader: Reader<'s>,
    notebook: Notebook,
    charges: Vec<DebtCharges>,
}

impl<'f> Standing<'f> {
    pub fn invoice(&self, index: InvoiceIndex) -> Result<&Invoice, Stop> {
        let missing = || Stop::Unreadable(format!("{} has no invoice at place {index}", self.contract.id));
        self.contract.invoice_at(index).ok_or_else(missing)
    }

    /// The invoice that a purpose gives on the day, without its number; none if there is nothing to bill.
    pub fn draft(&self, month: Month, purpose: &Purpose) -> Result<Option<Invoice>, Stop> {
        self.drafter(month, purpose, Notebook::default())?.draft()
    }

    /// The same under a stated revision of the rules, such as an issued invoice's `rules`. One that this release does not
    /// know is refused, with the code `unknown-revision`.
    pub fn draft_under(&self, revision: u16, month: Month, purpose: &Purpose) -> Result<Option<Invoice>, Stop> {
        Drafter { revision: Revision::numbered(revision)?, ..self.drafter(month, purpose, Notebook::default())? }
            .draft()
    }

    /// The draft with its workings. On the contract and facts of just before an invoice, this gives that invoice.
    pub fn rework(&self, month: Month, purpose: &Purpose) -> Result<Reworked, Stop> {
        let mut drafter = self.drafter(month, purpose, Notebook::open())?;
        let invoice = drafter.draft()?;
        Ok(Reworked { invoice, workings: drafter.notebook.close(), charges: drafter.charges })
    }

    /// How an invoice's VAT comes about, on the contract of just before it.
    pub fn vat_working(&self, invoice: &Invoice) -> Text {
        let (Invoice { net, vat_rate, vat, .. }, total) = (invoice, invoice.total());
        match invoice.purpose {
            Purpose::Advance | Purpose::VolumeCorrection { .. } | Purpose::Final => say!(
                "VAT: {vat_rate} × {net} UAH = {vat} UAH. Total: {total} UAH.",
                "ПДВ: {vat_rate:#} × {net:#} грн = {vat:#} грн. Усього: {total:#} грн."
            ),
            Purpose::Correction => {
                let earlier = self.contract.invoices_of(invoice.month).filter(|other| invoice.corrects(other));
                say!(
                    "VAT: {vat_rate} × the month's {now} UAH − {billed} UAH billed before = {vat} UAH. Total: {total} UAH.",
                    "ПДВ: {vat_rate:#} × {now:#} грн за місяць − {billed:#} грн, виставлені раніше = {vat:#} грн. Усього: {total:#} грн.",
                    now = invoice.usage.as_ref().map_or(*net, |usage| usage.net()),
                    billed = earlier.map(|other| other.vat).sum::<Money>()
                )
            }
            Purpose::AdvanceTakenBack => say!(
                "The VAT billed in advance is taken back too: {vat} UAH. Total: {total} UAH.",
                "ПДВ з авансу також сторновано: {vat:#} грн. Усього: {total:#} грн."
            ),
            Purpose::VolumeFine | Purpose::TerminationFine | Purpose::Claim { .. } | Purpose::Waiver { .. } => {
                say!("Sanctions carry no VAT.", "На санкції ПДВ не нараховується.")
            }
        }
    }

    fn drafter<'s>(&'s self, month: Month, purpose: &'s Purpose, notebook: Notebook) -> Result<Drafter<'s, 'f>, Stop> {
        let deal = self.deal_in(month)?;
        let reader = Reader::under(deal.offer, self.facts);
        Ok(Drafter {
            standing: self,
            revision: Revision::CURRENT,
            deal,
            month,
            purpose,
            reader,
            notebook,
            charges: Vec::new(),
        })
    }
}

impl Drafter<'_, '_> {
    fn draft(&mut self) -> Result<Option<Invoice>, Stop> {
        let invoice = match self.purpose {
            Purpose::Advance => self.advance(),
            Purpose::VolumeCorrection { site, kwh } => self.volume_correction(*site, *kwh),
            Purpose::AdvanceTakenBack => Ok(self.advance_taken_back()),
            Purpose::Final => self.final_invoice(),
            Purpose::Correction => self.correction().map(Some),
            Purpose::VolumeFine => self.volume_fine(),
            Purpose::TerminationFine => self.termination_fine(),
            Purpose::Claim { through, by_operator } => self.claim(*through, *by_operator),
            Purpose::Waiver { invoice, amount, .. } => self.waiver(*invoice, *amount),
        }?;
        if invoice.as_ref().is_some_and(|invoice| !invoice.is_in_range()) {
            return Err(Overflow.into());
        }
        Ok(invoice.map(|invoice| {
            note_use(self.standing.facts, &names::CALENDAR, invoice.due);
            Invoice { inputs: std::mem::take(&mut self.reader.pins), ..invoice }
        }))
    }

    /// An invoice whose total, if it is above zero, is due on one day.
    fn invoice(&self, kind: InvoiceKind, lines: Vec<Line>, (vat_rate, vat): (Percent, Money), due: Day) -> Invoice {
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
        }
    }

    fn due_after_receipt(&self) -> Day {
        self.deal.offer.final_invoice.due_after_receipt(self.standing.calendar(), self.standing.day)
    }

    /// The month's invoices of these kinds, so far.
    fn issued(&self, kinds: &[InvoiceKind]) -> Vec<&Invoice> {
        self.standing.contract.invoices_of(self.month).filter(|invoice| kinds.contains(&invoice.kind)).collect()
    }
}

fn payable(due: Day, amount: Money) -> Vec<Payable> {
    amount.is_positive().then_some(Payable { due, amount }).into_iter().collect()
}

/// The lines of several invoices, summed by site and item.
fn summed<'a>(invoices: impl IntoIterator<Item = &'a Invoice>) -> Vec<Line> {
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
    fn negated(self) -> Line {
        Line { kwh: self.kwh.map(|kwh| -kwh), amount: -self.amount, ..self }
    }
}
