//! The parties and their contract, as every paper names them.

use dohovir_domain::offer::Clause;
use dohovir_domain::{Contract, Day, Eic, Name, Standing, Stop, Supplier, TaxCode};

use super::pdf::{Fact, Signature};

/// A company's code has eight digits, and a person's ten.
pub fn code(code: &TaxCode) -> String {
    format!("{} {code}", if code.as_str().len() == 8 { "код ЄДРПОУ" } else { "РНОКПП" })
}

fn listed(parts: impl IntoIterator<Item = Option<String>>) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

pub fn supplier<'a>(standing: &Standing<'a>) -> &'a Supplier {
    &standing.facts.catalog().supplier
}

pub fn facts(standing: &Standing<'_>) -> Vec<Fact> {
    let (supplier, Contract { consumer, .. }) = (supplier(standing), &standing.contract);
    let codes = [Some(code(&supplier.code)), supplier.vat_number.as_ref().map(|number| format!("ІПН {number}"))];
    let phone = supplier.phone.as_ref().map(|phone| format!("тел.\u{a0}{phone}"));
    let contacts = [supplier.address.clone(), phone, supplier.email.clone()];
    let facts = [
        Fact::strong("Постачальник", &supplier.name).and([listed(codes), listed(contacts)]),
        Fact::strong("Споживач", &consumer.name).and([listed([Some(code(&consumer.code)), consumer.address.clone()])]),
        Fact::plain("Договір", format!("про постачання електричної енергії споживачу {}", number_and_date(standing))),
    ];
    facts.into_iter().chain(mended(standing).map(|words| Fact::plain("Виправлення", words))).collect()
}

pub fn number_and_date(Standing { contract, .. }: &Standing<'_>) -> String {
    format!("№ {} від {:#}", contract.id, contract.signed())
}

/// What has been put right in the parties' details since the paper's day.
pub fn mended(standing: &Standing<'_>) -> Option<String> {
    let since = standing.contract.mends.iter().filter(|mend| mend.day >= standing.day);
    since.map(|mend| mend.words().uk).reduce(|all, next| format!("{all}; {next}"))
}

/// The offers that a paper rests on, each with its version.
pub fn terms<'a>(standing: &Standing<'_>, offers: impl Iterator<Item = &'a (Name, u32)>) -> Result<Option<Fact>, Stop> {
    let mut titles: Vec<String> = Vec::new();
    for (offer, version) in offers {
        let title = format!("{}, редакція {version}", standing.facts.catalog().offer_version(offer, *version)?.title);
        titles.extend((!titles.contains(&title)).then_some(title));
    }
    Ok((!titles.is_empty()).then(|| Fact::plain("Умови", titles.join("; "))))
}

/// A clause with the name of what it is a clause of, unless it gives that itself.
pub fn ground(clause: &Clause) -> String {
    let place = format!("{clause:#}");
    if place.starts_with(char::is_uppercase) {
        place
    } else {
        format!("комерційна пропозиція, {place}")
    }
}

pub fn suppliers_signature(standing: &Standing<'_>) -> Signature {
    let Supplier { name, signatory, .. } = supplier(standing);
    Signature { role: "Від постачальника", party: name.clone(), signatory: signatory.clone() }
}

pub fn both_signatures(standing: &Standing<'_>) -> [Signature; 2] {
    let party = standing.contract.consumer.name.clone();
    [suppliers_signature(standing), Signature { role: "Від споживача", party, signatory: None }]
}

/// Its code, and its group and address in the month of that day.
pub fn site(contract: &Contract, eic: Eic, day: Day) -> String {
    let latest = || contract.sites.iter().rfind(|listed| listed.site.eic == eic);
    let site = contract.listing_on(eic, day.month().first_day()).or_else(latest).map(|listed| listed.on(day));
    let (group, address) =
        (site.map(|site| format!("група {:#}", site.group)), site.and_then(|one| one.address.clone()));
    listed([Some(format!("EIC {eic}")), group, address])
}
