//! Any file of rows and cells, as sheets. Nothing here knows what a cell means.

mod dbf;
mod delimited;
mod html;
mod ods;
mod records;
mod row;
mod sheet;
mod workbook;

pub use self::row::{Row, Visit};
pub use self::sheet::{Sheet, of};
