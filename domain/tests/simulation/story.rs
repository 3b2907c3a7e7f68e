//! A life, written down so that it can be lived again with steps left out.

use std::fmt;

use dohovir_domain::*;

#[derive(Clone, Debug)]
pub struct Step {
    /// The day on which it is recorded.
    pub today: Day,
    /// The business day that it bears.
    pub day: Day,
    pub deed: Deed,
}

/// A refusal is a part of life.
#[derive(Clone, Debug)]
pub enum Deed {
    Act(ContractId, Action),
    /// Of every contract.
    Tick,
    /// A group B site gets the figure for each contract that has it.
    Meter {
        site: Eic,
        month: Month,
        kwh: Energy,
    },
    /// `kwh` would be the whole month's.
    Plan {
        site: Eic,
        days: Days,
        kwh: Energy,
    },
    /// The month's market averages, in UAH/MWh.
    Price {
        month: Month,
        value: u64,
    },
    Publish(String),
    Calendar {
        date: Day,
        worked: bool,
    },
    Settings(Settings),
    /// Whether a payment from that code waits to be placed.
    HeldPayment {
        payer: TaxCode,
        waits: bool,
    },
    /// A payment that is dated further back than its step.
    PaidLongAgo {
        id: ContractId,
        on: Day,
        amount: Money,
    },
    Transfer {
        from: ContractId,
        to: ContractId,
        amount: Money,
    },
    Err(ContractId, Mistake),
    Mend(ContractId, Mistake),
    /// Here the twin of the story's contract begins, from its opening items.
    MoveIn,
    /// A clerk gives all that any invoice waits for, and ticks.
    LastDay,
}

/// What an operator can get wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mistake {
    /// Another's money, for that month if any.
    Payment(Option<Month>),
    Compensation,
    WriteOff,
    OpeningDebt,
    /// A notice to leave within the month.
    Termination,
    Reading(Eic, Month),
    Volume(Eic, Month),
    /// A margin that is agreed from that month on.
    Price(Month),
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.day)?;
        if self.day != self.today {
            write!(f, " (recorded on {})", self.today)?;
        }
        let site = |site: &Site| {
            let state = if site.disconnected { ", disconnected" } else { "" };
            format!("{} {:?} {:?}{state}", site.eic, site.group, site.grid)
        };
        match &self.deed {
            Deed::Act(id, action @ (Action::Accept(application) | Action::AcceptWith(application, _))) => {
                let own = if let Action::AcceptWith(_, own) = action { format!(", {own:?}") } else { String::new() };
                let Application { offer, start, distribution_until: until, consumer, sites, .. } = &**application;
                let (code, sites) = (&consumer.code, sites.iter().map(site).collect::<Vec<_>>());
                write!(f, " {id} Accept {offer} from {start}, distribution until {until:?}, {code}, {sites:?}{own}")
            }
            Deed::Act(id, Action::AddSite { site: added, from }) => {
                write!(f, " {id} AddSite {} from {from}", site(added))
            }
            Deed::Act(id, Action::ChangeSite(new)) => write!(f, " {id} ChangeSite {}", site(new)),
            Deed::Act(id, Action::ChangeSiteFrom { site: new, from }) => {
                write!(f, " {id} ChangeSite {} from {from}", site(new))
            }
            Deed::Act(id, action) => write!(f, " {id} {action:?}"),
            other => write!(f, " {other:?}"),
        }
    }
}

/// What a life broke.
#[derive(Clone, Debug)]
pub struct Fault {
    pub rule: &'static str,
    pub what: String,
}

pub type Verdict = Result<(), Box<dyn std::error::Error>>;

impl Fault {
    pub fn unless(rule: &'static str, verdict: Verdict) -> Result<(), Fault> {
        verdict.map_err(|what| Fault { rule, what: what.to_string() })
    }
}
