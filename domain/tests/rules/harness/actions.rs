//! Actions, with their figures as text.

use super::*;

pub fn accept(application: Application) -> Action {
    Action::Accept(Box::new(application))
}

pub fn reject() -> Action {
    Action::Reject { reason: "no fit meter".into() }
}

pub fn switch(offer: &str) -> Action {
    Action::Switch { offer: the(offer), terms: terms(offer) }
}

pub fn decline() -> Action {
    Action::DeclineRenewal { by: Party::Consumer }
}

pub fn terminate(from: &str) -> Action {
    Action::Terminate { from: the(from), by: Party::Consumer, reason: None }
}

pub fn add_site(number: u32, group: Group, from: &str) -> Action {
    Action::AddSite { site: Box::new(site(number, group)), from: the(from) }
}

pub fn remove_site(number: u32, from: &str) -> Action {
    Action::RemoveSite { site: eic(number), from: the(from) }
}

pub fn declare(month: &str, kwh: &str) -> Action {
    Action::DeclareVolume { month: the(month), site: None, kwh: the(kwh) }
}

pub fn declare_at(site: u32, month: &str, kwh: &str) -> Action {
    Action::DeclareVolume { month: the(month), site: Some(eic(site)), kwh: the(kwh) }
}

pub fn correct(month: &str, kwh: &str) -> Action {
    Action::CorrectVolume { month: the(month), site: None, kwh: the(kwh) }
}

pub fn correct_at(site: u32, month: &str, kwh: &str) -> Action {
    Action::CorrectVolume { month: the(month), site: Some(eic(site)), kwh: the(kwh) }
}

pub fn pay(amount: &str) -> Action {
    Action::RecordPayment { amount: the(amount), account: Account::Energy, month: None, reference: None }
}

pub fn pay_for(month: &str, amount: &str) -> Action {
    Action::RecordPayment { amount: the(amount), account: Account::Energy, month: Some(the(month)), reference: None }
}

pub fn pay_sanctions(amount: &str) -> Action {
    Action::RecordPayment { amount: the(amount), account: Account::Sanctions, month: None, reference: None }
}

pub fn refund(amount: &str) -> Action {
    Action::Refund { amount: the(amount), account: Account::Energy }
}

pub fn reverse(movement: usize) -> Action {
    Action::Reverse { movement, reason: "another consumer's money".into() }
}

pub fn deliver(invoice: InvoiceIndex) -> Action {
    Action::RecordDelivery { invoice }
}

pub fn impose_fine(month: &str) -> Action {
    Action::ImposeFine { month: the(month) }
}

pub fn waive(invoice: InvoiceIndex, amount: Option<&str>) -> Action {
    Action::Waive { invoice, amount: amount.map(the), reason: "goodwill".into() }
}
