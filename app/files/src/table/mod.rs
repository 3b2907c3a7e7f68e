//! The one reader of tables: CSV, XLSX and XLS, with titles above, totals below, and headers in two languages.
//!
//! Rows are streamed. Only an ambiguous value or a totals row costs another pass over the file.

mod across;
mod captions;
mod data;
pub mod date;
mod delimited;
mod grid;
mod header;
pub mod hour;
pub mod number;
mod record;
mod row;
mod source;
mod titles;
pub mod totals;
pub mod unit;
mod workbook;

pub use self::across::Across;
pub use self::grid::Table;
pub use self::header::{Column, Form, Kind};
pub use self::record::Record;
pub use self::titles::Titled;
