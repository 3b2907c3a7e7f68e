//! The offers that a calculation can be asked to try.

use std::collections::BTreeMap;
use std::path::Path;

use dohovir_domain::{Candidate, Facts, Name, Published, Text};

use super::review::read_offer;
use super::sold;
use crate::failure::Failure;
use crate::inquiry::Inquiry;
use crate::operation::Call;

/// What has the form of a path is a file, unless an offer has that very id.
pub(crate) fn named(call: &Call<'_>, inquiry: &Inquiry, text: &str) -> Result<Candidate, Failure> {
    let catalog = inquiry.books.catalog();
    let is_id = |id: &Name| catalog.offers.contains_key(id) || !text.contains(['.', '/']);
    match text.parse().ok().filter(is_id) {
        Some(id) => Ok(of_version(sold::shown(inquiry, &id)?)),
        None => Ok(Candidate { offer: read_offer(&call.input(Path::new(text))?, catalog)?, version: None }),
    }
}

pub(crate) fn published(inquiry: &Inquiry) -> Vec<Candidate> {
    sold::on_offer(inquiry).into_iter().map(of_version).collect()
}

/// Those, and the contract's own offer even if it is sold no more: the others are measured against it.
pub(crate) fn published_and_own(inquiry: &Inquiry, own: Option<&Name>) -> Vec<Candidate> {
    let mut all = published(inquiry);
    let own = own.filter(|own| all.iter().all(|one| one.offer.id != **own));
    all.extend(own.and_then(|own| inquiry.books.catalog().offer_on(own, inquiry.day).ok()).map(of_version));
    all
}

fn of_version(published: &Published) -> Candidate {
    Candidate { offer: (*published.offer).clone(), version: Some(published.version) }
}

/// A price that offers leave to their contracts.
pub struct Blank {
    pub title: Text,
    pub offers: Vec<Name>,
}

pub fn blank_terms(inquiry: &Inquiry) -> BTreeMap<Name, Blank> {
    let mut blanks = BTreeMap::new();
    for Candidate { offer, .. } in published(inquiry) {
        for term in offer.blank_terms() {
            let new = || Blank { title: offer.term_title(term), offers: Vec::new() };
            blanks.entry(term.clone()).or_insert_with(new).offers.push(offer.id.clone());
        }
    }
    blanks.values_mut().for_each(|blank| blank.offers.dedup());
    blanks
}
