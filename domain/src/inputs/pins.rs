//! Which version of each input a calculation read.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::ids::{Eic, Name};
use crate::time::Month;

/// The position in the log of the event that last changed an input; 0 if there is none.
pub type Version = u64;

/// The versions of the inputs that a calculation read. An input that was looked for and absent has version 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
pub struct Pins {
    pub series: Vec<(Name, Month, Version)>,
    pub readings: Vec<(Eic, Month, Version)>,
    pub plans: Vec<(Eic, Month, Version)>,
}
