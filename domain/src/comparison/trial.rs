//! A made-up contract lives through the period on one offer, and is billed by the code that makes invoices.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::subject::{Candidate, Subject};
use crate::contract::event::{ContractEvent, Happened};
use crate::contract::standing::Standing;
use crate::contract::state::Contract;
use crate::ids::{Eic, Name};
use crate::inputs::{CatalogEvent, Facts, MemoryFacts, Published};
use crate::invoice::{Invoice, Purpose};
use crate::offer::{Clause, Component, Offer, Period, Rate, StartRule};
use crate::rating::Bill;
use crate::stop::Stop;
use crate::stories::change_terms::state::Engagement;
use crate::stories::volumes::state::VolumeSource;
use crate::text::Text;
use crate::time::{Day, Month};
use crate::units::{Money, Price};

pub(super) struct Trial {
    pub(crate) bills: BTreeMap<Month, Bill>,
    /// The sites whose distribution those bills include, under whatever name.
    pub(crate) collected: BTreeSet<(Month, Eic)>,
    /// Each with the days from its due date to that of its month's final invoice; or what an advance lacks.
    pub(crate) instalments: Result<Vec<(Money, i32)>, Text>,
}

/// An offer that bills nothing but each site's distribution tariff.
pub(super) fn distribution_alone(any: &Offer, item: Name) -> Offer {
    let tariff = Component {
        clause: Clause::default(),
        item: None,
        title: None,
        group: None,
        grid: None,
        rate: Rate::Distribution,
        credit: false,
    };
    Offer { id: item.clone(), price: [(item, tariff)].into(), advance: None, no_consumption: None, ..any.clone() }
}

impl Trial {
    pub(crate) fn run(
        subject: &Subject<'_>,
        candidate: &Candidate,
        terms: &BTreeMap<Name, Price>,
        facts: &mut MemoryFacts,
    ) -> Result<Trial, Stop> {
        let offer = &candidate.offer;
        let mut contract = sign(subject, offer, (terms, subject.signed(candidate)?), facts);
        let mut trial = Trial { bills: BTreeMap::new(), collected: BTreeSet::new(), instalments: Ok(Vec::new()) };
        let mut unissued: Option<Invoice> = None;
        for month in subject.from.through(subject.until) {
            let closed = Standing::new(contract.clone(), facts, offer.final_invoice.first_day(month))?;
            let Some(invoice) = closed.draft(month, &Purpose::Final)? else { continue };
            let own = subject.billed_under(candidate, month);
            let job = own.unwrap_or(&closed).job(month)?;
            trial.bills.insert(month, job.bill(own.map_or(&*facts, |own| own.facts))?.0);
            for (site, _) in &job.sites {
                if job.deal.offer.components(site).any(|(item, part)| part.is_distribution(item)) {
                    trial.collected.insert((month, site.eic));
                }
            }

            let issued = own.and_then(|own| own.contract.invoice_for(month, &Purpose::Advance)).cloned();
            match issued.map_or_else(|| advance(subject, &contract, offer, &invoice, facts), |issued| Ok(Some(issued)))
            {
                Ok(advance) => {
                    let payable = advance.into_iter().flat_map(|advance| advance.payable);
                    let ahead = payable.map(|owed| (owed.amount, (invoice.due - owed.due).max(0)));
                    trial.instalments = trial.instalments.map(|earlier| earlier.into_iter().chain(ahead).collect());
                }
                // The month was really billed, and had no advance.
                Err(Stop::Blocked(_)) if own.is_some() => {}
                Err(Stop::Blocked(gap)) => trial.instalments = trial.instalments.and(Err(gap)),
                Err(other) => return Err(other),
            }
            // A month's advance comes before the final invoice of the month before it.
            if let Some(invoice) = unissued.replace(invoice) {
                contract.evolve(ContractEvent {
                    day: invoice.issued,
                    happened: Happened::InvoiceIssued(Box::new(invoice)),
                });
            }
        }
        Ok(trial)
    }
}

/// The subject's sites and days of supply, on the offer with all that could stop supply taken out.
fn sign(
    subject: &Subject<'_>,
    offer: &Offer,
    (terms, signed): (&BTreeMap<Name, Price>, Month),
    facts: &mut MemoryFacts,
) -> Contract {
    let mut endless = Offer { id: Name::fixed("trial"), late_margin: None, ..offer.clone() };
    (endless.start.rule, endless.start.waits_for_restoration) = (StartRule::OnStart, true);
    (endless.term.ends, endless.term.at_least, endless.term.prolonged_by) =
        (None, Some(Period::Year), Some(Period::Year));
    let (id, version) = (endless.id.clone(), facts.catalog().offers.get(&endless.id).map_or(0, Vec::len) as u32 + 1);
    facts.apply(&CatalogEvent::OfferPublished(Published { version, day: None, offer: Arc::new(endless) }));

    let supply = subject.standing.map(|standing| standing.timeline.supply());
    let start = supply.map_or(subject.from.first_day(), |days| days.map_or(Day::LAST, |days| days.from));
    let mut sites = subject.contract.sites.clone();
    sites.iter_mut().for_each(|listed| listed.site.disconnected &= listed.restored.is_some());
    Contract {
        id: subject.contract.id.clone(),
        start,
        distribution_until: supply.flatten().map(|days| days.until),
        sites,
        engagements: vec![Engagement::joining(Day::FIRST, (id, version), terms.clone(), signed)],
        ..Contract::default()
    }
}

/// The advance on what each site declared, or else on what it came to use.
fn advance(
    subject: &Subject<'_>,
    contract: &Contract,
    offer: &Offer,
    billed: &Invoice,
    facts: &dyn Facts,
) -> Result<Option<Invoice>, Stop> {
    let Some(rule) = &offer.advance else { return Ok(None) };
    let (mut contract, month) = (contract.clone(), billed.month);
    let day = rule.first_day(month);
    for (site, used) in billed.lines.iter().filter_map(|line| line.site.zip(line.kwh)) {
        let kwh = subject.contract.declared(month, site).map_or(used, |declared| declared.kwh);
        contract.evolve(ContractEvent {
            day,
            happened: Happened::VolumeDeclared { month, site, kwh, source: VolumeSource::Figure },
        });
    }
    Standing::new(contract, facts, day)?.draft(month, &Purpose::Advance)
}
