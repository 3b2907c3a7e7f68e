//! Every bank account that is or was the supplier's.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::ids::Iban;
use crate::parties::{Account, Supplier};

/// Consumers go on paying to the IBAN that an old invoice shows, so none is ever forgotten.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ibans(BTreeMap<Iban, Account>);

impl Ibans {
    /// The account that an IBAN was last named for. The IBAN is in capitals, with no spaces.
    pub fn account_of(&self, iban: &str) -> Option<Account> {
        self.0.iter().find(|(own, _)| own.as_str() == iban).map(|(_, account)| *account)
    }

    pub fn of(&self, account: Account) -> impl Iterator<Item = &Iban> {
        self.0.iter().filter(move |(_, own)| **own == account).map(|(iban, _)| iban)
    }

    pub(super) fn add(&mut self, iban: &Iban, account: Account) {
        self.0.insert(iban.clone(), account);
    }

    /// One IBAN that is named for both accounts takes money for energy.
    pub(super) fn add_those_of(&mut self, supplier: &Supplier) {
        self.add(&supplier.sanctions_iban, Account::Sanctions);
        self.add(&supplier.energy_iban, Account::Energy);
    }
}
