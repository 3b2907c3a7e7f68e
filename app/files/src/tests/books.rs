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

pub fn zipped(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An XLSX workbook whose `workbook.xml` has this edit.
pub fn with_settings(book: &[u8], from: &str, to: &str) -> Vec<u8> {
    let mut archive = zip::ZipArchive::new(Cursor::new(book)).unwrap();
    let part = |index| {
        let mut part = archive.by_index(index).unwrap();
        let name = String::from_utf8_lossy(part.name_raw()).into_owned();
        let text = std::io::read_to_string(&mut part).unwrap();
        (if name.ends_with("workbook.xml") { text.replace(from, to) } else { text }, name)
    };
    let count = zip::ZipArchive::new(Cursor::new(book)).unwrap().len();
    let parts: Vec<(String, String)> = (0..count).map(part).collect();
    zipped(&parts.iter().map(|(text, name)| (name.as_str(), text.as_bytes())).collect::<Vec<_>>())
}

pub fn ods_content(rows: &str) -> String {
    format!(
        "<office:document-content><office:body><office:spreadsheet><table:table table:name=\"Аркуш\">{rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
}

pub fn ods_package(content: &[u8]) -> Vec<u8> {
    let (kind, manifest) =
        (b"application/vnd.oasis.opendocument.spreadsheet", b"<manifest:manifest></manifest:manifest>");
    zipped(&[("mimetype", kind), ("META-INF/manifest.xml", manifest), ("content.xml", content)])
}

/// Each row ends as office programs end it, with a run of empty cells, and so does the sheet.
pub fn ods_rows(sketch: &str) -> String {
    let cell = |text: &str| match text.parse::<f64>() {
        _ if text.is_empty() => "<table:table-cell/>".to_owned(),
        Ok(_) => format!("<table:table-cell office:value-type=\"float\" office:value=\"{text}\"/>"),
        Err(_) => format!("<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>"),
    };
    let rest = "<table:table-cell table:number-columns-repeated=\"16000\"/></table:table-row>";
    let row = |line: &str| format!("<table:table-row>{}{rest}", line.split(';').map(cell).collect::<String>());
    sketch.lines().map(row).collect::<String>() + "<table:table-row table:number-rows-repeated=\"1048000\">" + rest
}

pub fn ods(sketch: &str) -> Vec<u8> {
    ods_package(ods_content(&ods_rows(sketch)).as_bytes())
}

pub fn html(sketch: &str) -> Vec<u8> {
    let row = |line: &str| format!("<tr><td>{}</td></tr>\n", line.replace(';', "</td><td>"));
    format!("<html><body><table>{}</table></body></html>", sketch.lines().map(row).collect::<String>()).into()
}

/// dBase III. `fields` are like `summa:N:12:2`, and a line that starts with `*` is a deleted record.
pub fn dbf(fields: &str, sketch: &str, encoding: &'static encoding_rs::Encoding) -> Vec<u8> {
    let fields: Vec<Vec<&str>> = fields.split(' ').map(|field| field.split(':').collect()).collect();
    let size = |field: &[&str], at: usize| field.get(at).map_or(0, |digits| digits.parse::<u8>().unwrap());
    let width = 1 + fields.iter().map(|field| u16::from(size(field, 2))).sum::<u16>();
    let (records, head) = (sketch.lines().count() as u32, 33 + 32 * fields.len() as u16);
    let mut bytes =
        [&[3, 124, 3, 5][..], &records.to_le_bytes(), &head.to_le_bytes(), &width.to_le_bytes(), &[0; 20]].concat();
    for field in &fields {
        let name = format!("{:\0<11}{}", field[0], field[1]);
        bytes.extend([name.as_bytes(), &[0, 0, 0, 0, size(field, 2), size(field, 3)], &[0; 14]].concat());
    }
    bytes.push(b'\r');
    for line in sketch.lines() {
        bytes.push(if line.starts_with('*') { b'*' } else { b' ' });
        for (text, field) in line.trim_start_matches('*').split(';').zip(&fields) {
            let width = size(field, 2).into();
            let padded = if field[1] == "C" { format!("{text:<width$}") } else { format!("{text:>width$}") };
            bytes.extend(super::encoded(&padded, encoding));
        }
    }
    bytes
}
