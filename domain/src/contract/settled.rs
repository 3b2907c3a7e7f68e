//! What an abridged contract knows of the months that it leaves out, and when that is not enough.

use serde::{Deserialize, Serialize};

use super::slots::Kept;
use crate::ids::ContractId;
use crate::invoice::InvoiceIndex;
use crate::ledger::Ledger;
use crate::stop::Stop;
use crate::stories::end::state::End;
use crate::time::{Day, Month};
use crate::units::Overflow;

/// What an abridged contract has in place of its settled months.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Settled {
    /// In order. Each is billed and paid by `through`, and leaves a tick nothing to do.
    pub(crate) months: Vec<Month>,
    pub(crate) through: Day,
    /// At the end of `through`. Of the settled months' debts it has only those that bear charges.
    pub(crate) ledger: Ledger,
    pub(crate) kept: Kept,
    pub(crate) movements_left_out: usize,
    /// The day on which this was worked out, and the start and end that were known then.
    pub(crate) made: Day,
    pub(crate) supply: (Option<Day>, Option<End>),
    /// An event has come that may touch what is left out.
    pub(crate) spoiled: bool,
}

/// How far into a contract's past an event or an action can reach.
#[derive(Clone, Copy)]
pub(crate) enum Reach {
    /// To no invoiced month.
    Present,
    Month(Month),
    Invoice(InvoiceIndex),
    /// It needs the whole contract. This is always safe.
    Anything,
}

/// Why a decision does not come to its end.
#[derive(Debug)]
pub(crate) enum Halt {
    Stop(Stop),
    /// This abridged contract gives up. Nothing is wrong: the whole one has the answer.
    NeedsWhole(ContractId),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stop(stop)
    }
}

impl From<Overflow> for Halt {
    fn from(overflow: Overflow) -> Halt {
        Halt::Stop(overflow.into())
    }
}

impl Halt {
    /// For the public functions that have only a [`Stop`] to answer with.
    pub(crate) fn into_stop(self) -> Stop {
        match self {
            Halt::Stop(stop) => stop,
            Halt::NeedsWhole(id) => Stop::Unreadable(format!("{id} is abridged")),
        }
    }
}

impl Settled {
    pub(crate) fn leaves_out(&self, month: Month) -> bool {
        self.months.binary_search(&month).is_ok()
    }

    /// Whether it still stands for the past on that day, with that start and end of supply.
    pub(crate) fn holds_on(&self, day: Day, supply: (Option<Day>, Option<End>)) -> bool {
        !self.spoiled && day >= self.made && self.supply == supply
    }
}
