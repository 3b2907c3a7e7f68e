//! A row for each of a site's meters or feeders. Two with equal values would pass for one row given twice.

use std::hash::BuildHasher;
use std::ops::ControlFlow;

use dohovir_domain::say;
use foldhash::HashMap;
use foldhash::quality::FixedState;

use crate::table::{Kind, Table};
use crate::vocabulary::senses::METERS;
use crate::words::is;
use crate::{FileError, limits};

/// Refuses a table that gives a site's period for two meters. `values` are the columns of volumes.
pub fn check(table: &Table, values: &[usize]) -> Result<(), FileError> {
    let header = &table.header;
    let is_of_meters = |(column, key): &(usize, &String)| !header.is_known(*column) && is(key, METERS);
    let meters: Vec<usize> = header.keys.iter().enumerate().filter(is_of_meters).map(|(column, _)| column).collect();
    let Some(&first) = meters.first() else { return Ok(()) };
    let keys = header.found.iter().filter(|(wanted, _)| wanted.kind != Kind::Number).map(|(_, column)| *column);
    let mut cells: Vec<(usize, String)> = keys.map(|column| (column, String::new())).collect();
    let (mut seen, hasher) = (HashMap::<u64, u64>::default(), FixedState::default());
    table.body(&mut |row, _| {
        // After a caption, the rows may be another site's.
        let has_values = values.iter().any(|column| row.cell(*column).contains(|sign: char| sign.is_ascii_digit()));
        if !has_values || seen.len() >= limits::LIST_ROWS {
            seen.clear();
        }
        let names: Vec<&str> = meters.iter().map(|column| row.cell(*column)).collect();
        if !has_values || names.iter().all(|name| name.is_empty()) {
            return Ok(ControlFlow::Continue(()));
        }
        // A site or a day may stand once for the rows below it.
        for (column, text) in cells.iter_mut().filter(|(column, _)| !row.cell(*column).is_empty()) {
            row.cell(*column).clone_into(text);
        }
        let meter = hasher.hash_one(&names);
        if seen.insert(hasher.hash_one(&cells), meter).is_some_and(|earlier| earlier != meter) {
            return Err(table.at(row.number, first).error(say!(
                "`{name}` is a second meter, feeder or zone for the same period, and the table needs the site's whole volume; add such rows up",
                "«{name}» — це другий лічильник, ввід чи зона за той самий період, а потрібен увесь обсяг об’єкта; підсумуйте такі рядки",
                name = names.join(" ")
            )));
        }
        Ok(ControlFlow::Continue(()))
    })
}
