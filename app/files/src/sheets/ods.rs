//! Measures an ODS workbook before it is opened: one short element may stand for millions of cells.

use std::io::BufReader;

use quick_xml::events::{BytesStart, Event};

use crate::{FileError, Input, archive, limits};

#[derive(Default)]
pub struct Survey {
    pub counts_from_1904: bool,
    /// Of the sheets that are behind.
    cells: usize,
    bytes: usize,
    sheet: Extent,
    widest: usize,
    row: Extent,
    row_repeats: usize,
    cell_repeats: usize,
}

/// Empty rows and cells count only if something follows them.
#[derive(Default)]
struct Extent {
    passed: usize,
    used: usize,
}

pub fn survey(input: &Input) -> Result<Survey, FileError> {
    let mut archive = archive::open(input)?;
    let content = archive.by_name("content.xml").map_err(|error| input.damaged(error))?;
    let mut reader = quick_xml::Reader::from_reader(BufReader::new(content));
    reader.config_mut().expand_empty_elements = true;
    let (mut survey, mut buffer, mut depth) = (Survey::default(), Vec::new(), 0_usize);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(|error| input.damaged(error))? {
            Event::Start(element) => {
                depth += 1;
                survey.open(&element);
            }
            Event::End(element) => {
                depth = depth.saturating_sub(1);
                survey.close(element.local_name().as_ref());
            }
            Event::Text(text) => survey.add_text(text.trim().len()),
            Event::CData(text) => survey.add_text(text.len()),
            Event::GeneralRef(_) => survey.add_text(4),
            Event::Eof if depth == 0 => return Ok(survey),
            Event::Eof => return Err(input.damaged("no end")),
            _ => {}
        }
        let cells = survey.cells.saturating_add(survey.sheet.used.saturating_mul(survey.widest));
        if depth > limits::XML_DEPTH {
            return Err(input.place().error(limits::too_deep()));
        } else if survey.row.used > limits::COLUMNS {
            return Err(input.place().error(limits::row_too_long()));
        } else if cells > limits::HELD_CELLS || survey.bytes > 2 * limits::HELD_BYTES as usize {
            return Err(input.place().error(limits::too_many_cells()));
        }
    }
}

impl Survey {
    fn open(&mut self, element: &BytesStart) {
        let attributes = || {
            let mut all = element.attributes();
            all.with_checks(false);
            all.flatten()
        };
        let count = |name: &str| {
            let counts = attributes().filter(|one| one.key.local_name().as_ref() == name);
            counts.map(|one| one.value.parse().unwrap_or(usize::MAX)).max().unwrap_or(1_usize)
        };
        match element.local_name().as_ref() {
            "null-date" => self.counts_from_1904 = attributes().any(|one| one.value.starts_with("1904")),
            "table-row" => {
                self.row_repeats = count("number-rows-repeated");
                self.sheet.passed = self.sheet.passed.saturating_add(self.row_repeats);
            }
            "table-cell" | "covered-table-cell" => {
                self.cell_repeats = count("number-columns-repeated");
                self.row.passed = self.row.passed.saturating_add(self.cell_repeats);
                let is_content = |name: &str| name.contains("value") || name == "formula";
                let content = attributes().filter(|one| is_content(one.key.local_name().as_ref()));
                self.add_text(content.map(|one| one.value.len() + 1).sum());
            }
            "s" => self.add_text(count("c")),
            _ => {}
        }
    }

    fn add_text(&mut self, bytes: usize) {
        if bytes > 0 && self.cell_repeats > 0 {
            (self.row.used, self.sheet.used) = (self.row.passed, self.sheet.passed);
            self.widest = self.widest.max(self.row.used);
            let repeats = self.cell_repeats.saturating_mul(self.row_repeats.max(1));
            self.bytes = self.bytes.saturating_add(bytes.saturating_mul(repeats));
        }
    }

    fn close(&mut self, name: &str) {
        match name {
            "table-cell" | "covered-table-cell" => self.cell_repeats = 0,
            "table-row" => self.row = Extent::default(),
            "table" => {
                self.cells = self.cells.saturating_add(self.sheet.used.saturating_mul(self.widest));
                (self.sheet, self.widest) = (Extent::default(), 0);
            }
            _ => {}
        }
    }
}
