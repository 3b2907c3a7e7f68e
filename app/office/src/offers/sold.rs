//! The offers that the supplier sells. The built-in ones are other companies', so a consumer is shown none of them
//! until the supplier makes it its own.

use dohovir_domain::{Facts, Name, Published, Text, say};

use crate::failure::Failure;
use crate::inquiry::{Audience, Inquiry};
use crate::operation::Call;

/// The supplier has published it or put a contract on it, and it is not closed. One that opens later is sold.
pub fn is_sold(inquiry: &Inquiry, id: &Name) -> bool {
    let books = &inquiry.books;
    // An offer whose use cannot be read is left out, and not shown by mistake.
    let is_taken =
        || books.views().offers_taken.get(id).is_ok_and(|first| first.is_some_and(|at| at <= books.position()));
    books.catalog().offer_on(id, inquiry.day).is_ok_and(|Published { day, offer, .. }| {
        offer.joining.until.is_none_or(|last| inquiry.day <= last) && (day.is_some() || is_taken())
    })
}

/// What the audience can choose from, each in the version of the day. Staff have all offers.
pub fn on_offer(inquiry: &Inquiry) -> Vec<&Published> {
    let catalog = inquiry.books.catalog();
    let ids = catalog.offers.keys().filter(|id| inquiry.audience == Audience::Staff || is_sold(inquiry, id));
    ids.filter_map(|id| catalog.offer_on(id, inquiry.day).ok()).collect()
}

/// An offer that is named. A consumer can also read one that its own contracts are or were on.
pub(crate) fn shown<'a>(inquiry: &'a Inquiry, id: &Name) -> Result<&'a Published, Failure> {
    if let Audience::Consumer(own) = &inquiry.audience
        && !is_sold(inquiry, id)
    {
        let contracts = inquiry.books.contracts(own)?;
        if !contracts.iter().flat_map(|(_, contract)| &contract.engagements).any(|one| one.offer == *id) {
            return Err(not_sold("unknown-offer", inquiry, id));
        }
    }
    Ok(inquiry.books.catalog().offer_on(id, inquiry.day)?)
}

/// An operator can put a contract on any offer, and so starts to sell it.
pub(crate) fn choosing<T>(
    call: &Call<'_>,
    id: &Name,
    choose: impl FnOnce() -> Result<T, Failure>,
) -> Result<T, Failure> {
    if call.is_for_staff() {
        return choose();
    }
    let inquiry = call.inquiry()?;
    if inquiry.books.catalog().offers.contains_key(id) && !is_sold(&inquiry, id) {
        return Err(not_sold("offer-not-open", &inquiry, id));
    }
    // The rules' own refusal of an unknown offer lists every offer.
    choose().map_err(
        |failure| if failure.code() == "unknown-offer" { not_sold(failure.code(), &inquiry, id) } else { failure },
    )
}

/// It names no offer but those that are sold.
fn not_sold(code: &'static str, inquiry: &Inquiry, id: &Name) -> Failure {
    let message = match on_offer(inquiry).as_slice() {
        [] => say!(
            "The supplier does not sell {id}, and has no open offer at present.",
            "Постачальник не пропонує {id}; відкритих пропозицій наразі немає."
        ),
        sold => say!(
            "The supplier does not sell {id}. Its offers are: {all}.",
            "Постачальник не пропонує {id}. Його пропозиції: {all}.",
            all = Text::list(sold.iter().map(|one| &one.offer.id))
        ),
    };
    Failure::Refused { code, message }
}
