use crate::backend::Fault;

/// Why a step failed.
pub enum Trouble {
    /// A file does not hold what was written to it. Recovery may help.
    Damage,
    Fault(Fault),
}

impl From<Fault> for Trouble {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}
