//! Who supplies whom, and where.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::{ContractId, Eic, Iban, Name, TaxCode};
use crate::text::Invalid;
use crate::time::Day;
use crate::units::{Energy, Price};

/// The supplier that a store belongs to.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Supplier {
    pub name: String,
    pub code: TaxCode,
    /// The special-regime account.
    pub energy_iban: Iban,
    pub sanctions_iban: Iban,
    pub address: Option<String>,
    pub email: Option<String>,
    pub phone: Option<String>,
    /// The VAT payer's number (ІПН).
    pub vat_number: Option<String>,
    /// Who signs acts and warnings: a post, and perhaps a name.
    pub signatory: Option<String>,
}

impl Supplier {
    pub fn iban(&self, account: Account) -> &Iban {
        match account {
            Account::Energy => &self.energy_iban,
            Account::Sanctions => &self.sanctions_iban,
        }
    }
}

/// A consumer's request to join an offer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Application {
    pub contract: ContractId,
    pub offer: Name,
    pub start: Day,
    /// The last day of the consumer's distribution contract.
    pub distribution_until: Option<Day>,
    pub consumer: Consumer,
    /// The prices that the offer leaves blank.
    pub terms: BTreeMap<Name, Price>,
    pub sites: Vec<Site>,
}

/// What sets a contract apart from one that is signed on the day of its acceptance, on its offer's own term.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Circumstances {
    /// The contract's date. An indexed price counts from its month.
    pub signed: Option<Day>,
    /// Supply began on this day, and was billed elsewhere until the application's `start`.
    pub running_since: Option<Day>,
    /// The last day of its own first term, in place of the offer's.
    pub term_until: Option<Day>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Consumer {
    pub name: String,
    pub code: TaxCode,
    pub annual_kwh: Option<Energy>,
    pub household: bool,
    pub protected: bool,
    pub has_debts: bool,
    pub email: Option<String>,
    pub address: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Site {
    pub eic: Eic,
    pub group: Group,
    pub grid: Grid,
    /// Its tariff is the series `distribution/NAME`.
    pub distribution: Option<Name>,
    pub address: Option<String>,
    /// The full codes under which layouts 30817 and 30917 report this site.
    pub points: Vec<String>,
    /// Cut off from the grid when the consumer applied.
    pub disconnected: bool,
    pub owned_or_used: bool,
    pub distribution_contract: bool,
    pub fit_meter: bool,
}

impl Site {
    /// A connected site on a distribution grid, with everything attested.
    pub fn new(eic: Eic, group: Group) -> Site {
        Site {
            eic,
            group,
            grid: Grid::Dso,
            distribution: None,
            address: None,
            points: Vec::new(),
            disconnected: false,
            owned_or_used: true,
            distribution_contract: true,
            fit_meter: true,
        }
    }

    /// Whether the same parts of an offer's price, and the same tariff, apply to both.
    pub(crate) fn is_priced_as(&self, other: &Site) -> bool {
        (self.group, self.grid, &self.distribution) == (other.group, other.grid, &other.distribution)
    }
}

/// How a site is metered: group A by the hour, group B by the month.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
pub enum Group {
    A,
    B,
}

impl fmt::Display for Group {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Group::A => say!("A", "А"),
            Group::B => say!("B", "Б"),
        }
        .fmt(f)
    }
}

impl FromStr for Group {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Group, Invalid> {
        match text.trim().to_uppercase().as_str() {
            "A" | "А" => Ok(Group::A),
            "B" | "Б" | "В" => Ok(Group::B),
            _ => Err(Invalid(say!(
                "`{text}` is not a group: A is metered by the hour, B by the month",
                "«{text}» не є групою: А має погодинний облік, Б — місячний"
            ))),
        }
    }
}

/// Whose grid a site is on: a distribution operator's, or the transmission operator's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Grid {
    Dso,
    Tso,
}

impl FromStr for Grid {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Grid, Invalid> {
        match text.trim().to_lowercase().as_str() {
            "dso" | "оср" => Ok(Grid::Dso),
            "tso" | "осп" => Ok(Grid::Tso),
            _ => Err(Invalid(say!(
                "`{text}` is not a grid: write dso or tso",
                "«{text}» не є мережею: вкажіть ОСР або ОСП"
            ))),
        }
    }
}

/// The two accounts, between which money does not cross.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Account {
    #[default]
    Energy,
    /// Fines and late charges.
    Sanctions,
}

impl Account {
    pub const BOTH: [Account; 2] = [Account::Energy, Account::Sanctions];
}

impl fmt::Display for Account {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Account::Energy => say!("energy", "електроенергія"),
            Account::Sanctions => say!("sanctions", "санкції"),
        }
        .fmt(f)
    }
}

impl FromStr for Account {
    type Err = Invalid;
    fn from_str(text: &str) -> Result<Account, Invalid> {
        match text.trim().to_lowercase().as_str() {
            "energy" | "електроенергія" | "енергія" => Ok(Account::Energy),
            "sanctions" | "санкції" => Ok(Account::Sanctions),
            _ => Err(Invalid(say!(
                "`{text}` is not an account: write energy or sanctions",
                "«{text}» не є видом рахунку: вкажіть «електроенергія» або «санкції»"
            ))),
        }
    }
}
