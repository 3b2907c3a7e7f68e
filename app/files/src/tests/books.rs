//! Workbooks made from sketches: `;` between cells, a bare number for a number, `@` before a date's or a time's serial.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Workbook};

enum Cell<'a> {
    Text(&'a str),
    Number(f64),
    Moment(f64),
}

fn cells(sketch: &str) -> impl Iterator<Item = (u16, u16, Cell<'_>)> {
    (0..).zip(sketch.lines()).flat_map(|(row, line)| {
        (0..).zip(line.split(';')).filter(|(_, text)| !text.is_empty()).map(move |(column, text)| {
            let cell = match (text.strip_prefix('@'), text.parse()) {
                (Some(serial), _) => Cell::Moment(serial.parse().unwrap()),
                (None, Ok(number)) => Cell::Number(number),
                (None, Err(_)) => Cell::Text(text),
            };
            (row, column, cell)
        })
    })
}

pub fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = Workbook::new();
    let moment = Format::new().set_num_format("dd.mm.yyyy hh:mm");
    for (name, sketch) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, column, cell) in cells(sketch) {
            match cell {
                Cell::Text(text) => sheet.write_string(row.into(), column, text),
                Cell::Number(number) => sheet.write_number(row.into(), column, number),
                Cell::Moment(serial) => sheet.write_number_with_format(row.into(), column, serial, &moment),
            }
            .unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

fn record(kind: u16, parts: &[&[u8]]) -> Vec<u8> {
    let body = parts.concat();
    [&kind.to_le_bytes()[..], &(body.len() as u16).to_le_bytes(), &body].concat()
}

/// An Excel 97 workbook, in BIFF8 records.
pub fn xls(sheets: &[(&str, &str)]) -> Vec<u8> {
    let wide = |text: &str| super::utf16(text, u16::to_le_bytes);
    let begin = |kind: u8| record(0x0809, &[&[0, 6, kind, 0], &[0; 12]]);
    let end = record(0x000a, &[]);
    let sheet = |sketch: &str| {
        let records = cells(sketch).flat_map(|(row, column, cell)| {
            let at = [row.to_le_bytes(), column.to_le_bytes()].concat();
            match cell {
                Cell::Text(text) => record(0x0204, &[&at, &[0, 0, text.chars().count() as u8, 0, 1], &wide(text)]),
                Cell::Number(number) => record(0x0203, &[&at, &[0, 0], &number.to_le_bytes()]),
                Cell::Moment(serial) => record(0x0203, &[&at, &[1, 0], &serial.to_le_bytes()]),
            }
        });
        [begin(0x10), records.collect(), end.clone()].concat()
    };
    let bodies: Vec<Vec<u8>> = sheets.iter().map(|(_, sketch)| sheet(sketch)).collect();
    let globals = |mut offset: usize| {
        // Two cell styles: the general number format, and 22, a date with a time.
        let styles = [0, 22].map(|format| record(0x00e0, &[&[0, 0, format, 0], &[0; 16]])).concat();
        let index = sheets.iter().zip(&bodies).flat_map(|((name, _), body)| {
            let start = (offset as u32).to_le_bytes();
            offset += body.len();
            record(0x0085, &[&start, &[0, 0, name.chars().count() as u8, 1], &wide(name)])
        });
        [begin(0x05), styles, index.collect(), end.clone()].concat()
    };
    let mut container = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    let stream = [globals(globals(0).len()), bodies.concat()].concat();
    container.create_stream("Workbook").unwrap().write_all(&stream).unwrap();
    container.into_inner().into_inner()
}
