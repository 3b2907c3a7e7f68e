//! Works an invoice out from its purpose. Issuing, explaining and auditing all come here.

mod advance;
mod advance_change;
mod claim;
mod drafter;
mod final_invoice;
mod fines;
mod revision;
mod shares;
mod twin;
mod waiver;

pub(crate) use claim::due_on_demand;
pub(crate) use waiver::waivable;

use self::drafter::Drafter;
use self::revision::Revision;
use crate::charges::DebtCharges;
use crate::contract::standing::Standing;
use crate::inputs::{names, note_use};
use crate::invoice::{Invoice, Purpose};
use crate::rating::{Notebook, Working};
use crate::stop::Stop;
use crate::text::Text;
use crate::time::Month;
use crate::units::{Money, Overflow};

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

impl Standing<'_> {
    /// The invoice that a purpose gives on the day, without its number; none if there is nothing to bill.
    pub fn draft(&self, month: Month, purpose: &Purpose) -> Result<Option<Invoice>, Stop> {
        draft(self, month, purpose)
    }

    /// The same under a stated revision of the rules, such as an issued invoice's `rules`. One that this release does
    /// not know is refused, with the code `unknown-revision`.
    pub fn draft_under(&self, revision: u16, month: Month, purpose: &Purpose) -> Result<Option<Invoice>, Stop> {
        work_out(&mut Drafter::new(self, Revision::numbered(revision)?, month, purpose)?)
    }

    /// The draft with its workings.
    pub fn rework(&self, month: Month, purpose: &Purpose) -> Result<Reworked, Stop> {
        self.rework_under(Revision::CURRENT.number(), month, purpose)
    }

    /// The same under a stated revision of the rules. With an invoice's own, on the contract and facts of just before
    /// it, this gives that invoice.
    pub fn rework_under(&self, revision: u16, month: Month, purpose: &Purpose) -> Result<Reworked, Stop> {
        let drafter = Drafter::new(self, Revision::numbered(revision)?, month, purpose)?;
        let mut drafter = Drafter { notebook: Notebook::open(), ..drafter };
        let invoice = work_out(&mut drafter)?;
        Ok(Reworked { invoice, workings: drafter.notebook.close(), charges: drafter.charges })
    }

    /// How an invoice's VAT comes about, on the contract of just before it.
    pub fn vat_working(&self, invoice: &Invoice) -> Text {
        let (Invoice { net, vat_rate, vat, .. }, total) = (invoice, invoice.total());
        match invoice.purpose {
            Purpose::Advance
            | Purpose::VolumeCorrection { .. }
            | Purpose::SiteAdvanceTakenBack { .. }
            | Purpose::Final => say!(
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
            Purpose::Cancellation { .. } => say!(
                "The VAT of the cancelled invoice is taken back too: {vat} UAH. Total: {total} UAH.",
                "ПДВ за анульованим рахунком також сторновано: {vat:#} грн. Усього: {total:#} грн."
            ),
            Purpose::VolumeFineSuspended
            | Purpose::TerminationFineSuspended
            | Purpose::VolumeFine
            | Purpose::TerminationFine
            | Purpose::Claim { .. }
            | Purpose::Waiver { .. } => {
                say!("Sanctions carry no VAT.", "На санкції ПДВ не нараховується.")
            }
        }
    }
}

/// What the stories call. See [`Standing::draft`].
pub(crate) fn draft(standing: &Standing<'_>, month: Month, purpose: &Purpose) -> Result<Option<Invoice>, Stop> {
    work_out(&mut Drafter::new(standing, Revision::CURRENT, month, purpose)?)
}

fn work_out(drafter: &mut Drafter<'_, '_>) -> Result<Option<Invoice>, Stop> {
    let invoice = match drafter.purpose {
        Purpose::Advance => advance::first(drafter),
        Purpose::VolumeCorrection { site, kwh } => advance_change::volume_correction(drafter, *site, *kwh),
        Purpose::AdvanceTakenBack => advance_change::taken_back(drafter),
        Purpose::SiteAdvanceTakenBack { site } => advance_change::site_taken_back(drafter, *site),
        Purpose::Cancellation { invoice, .. } => twin::draft(drafter, *invoice).map(Some),
        Purpose::Final => final_invoice::draft(drafter),
        Purpose::Correction => final_invoice::correction(drafter).map(Some),
        Purpose::VolumeFine | Purpose::VolumeFineSuspended => fines::volume_fine(drafter),
        Purpose::TerminationFine | Purpose::TerminationFineSuspended => fines::termination_fine(drafter),
        Purpose::Claim { through, by_operator } => claim::draft(drafter, *through, *by_operator),
        Purpose::Waiver { invoice, amount, .. } => waiver::draft(drafter, *invoice, *amount),
    }?;
    if invoice.as_ref().is_some_and(|invoice| !invoice.is_in_range()) {
        return Err(Overflow.into());
    }
    let Some(mut invoice) = invoice else { return Ok(None) };
    let facts = drafter.standing.facts;
    note_use(facts, &names::CALENDAR, invoice.due);
    invoice.inputs = std::mem::take(&mut drafter.reader.pins);
    for (site, month, _) in &invoice.inputs.readings {
        if facts.estimated_months(*site)?.contains(month) {
            invoice.estimated.push(*site);
        }
    }
    Ok(Some(invoice))
}
