//! The one reader of tables, in any format, with titles above, totals below, and headers in several languages.
//!
//! A table is first described whole: `search` finds its header, `heading` joins its rows, `header` names its
//! columns, and `description` gathers all that is said of a column of numbers.
//! A number is read only when that is understood.
//!
//! Rows are streamed. Only an ambiguous value or a totals row costs another pass over the file.

mod across;
mod beside;
mod captions;
mod column;
mod data;
mod description;
mod footnotes;
mod grid;
mod header;
mod heading;
pub mod hour;
mod open;
mod record;
mod search;
mod setting;
mod titles;
pub mod totals;
mod unfit;

pub use self::across::Across;
pub use self::column::{Column, Form, Kind};
pub use self::grid::{Table, no_values};
pub use self::record::Record;
pub use self::setting::{check_names, objection};
pub use self::titles::Titled;
pub(crate) use crate::units as unit;
