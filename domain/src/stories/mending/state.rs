//! The slips in a contract's particulars that have been mended.

use serde::{Deserialize, Serialize};

use crate::ids::TaxCode;
use crate::text::Text;
use crate::time::Day;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mend {
    pub day: Day,
    pub(crate) slip: Slip,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Slip {
    Name { wrong: String, right: String },
    Code { wrong: TaxCode, right: TaxCode },
    Date { wrong: Day, right: Day },
}

impl Mend {
    /// What a paper that was issued with the slip says of it.
    pub fn words(&self) -> Text {
        let (what, wrong) = match &self.slip {
            Slip::Name { wrong, .. } => (say!("the consumer's name", "назву споживача"), Text::of(wrong)),
            Slip::Code { wrong, .. } => (say!("the consumer's code", "код споживача"), Text::of(wrong)),
            Slip::Date { wrong, .. } => (say!("the contract's date", "дату договору"), Text::of(wrong)),
        };
        say!(
            "{what} was mended on {day} (it read {wrong})",
            "{day:#} виправлено {what:#} (було: {wrong:#})",
            day = self.day
        )
    }
}
