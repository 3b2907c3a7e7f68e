//! A ruled table, whose header is repeated on each page.

use super::text::{Align, Block, Style};
use super::{BOTTOM, GAP, HAIRLINE, LEFT, Paper, RULE_SHADE, WIDTH, outline, tallest};

const SIDE_PADDING: f32 = 3.0;
const PADDING: f32 = 2.0;
const HEADER_SHADE: u8 = 230;
const BAND_SHADE: u8 = 244;

/// Widths are in points. The one column that has none takes what is left.
#[derive(Clone, Copy)]
pub struct Column {
    title: &'static str,
    width: Option<f32>,
    align: Align,
}

impl Column {
    pub const fn text(title: &'static str) -> Column {
        Column { title, width: None, align: Align::Left }
    }

    pub const fn centred(title: &'static str, width: f32) -> Column {
        Column { title, width: Some(width), align: Align::Centre }
    }

    pub const fn figure(title: &'static str, width: f32) -> Column {
        Column { title, width: Some(width), align: Align::Right }
    }
}

pub enum Row {
    Plain(Vec<String>),
    Total(Vec<String>),
    /// One cell across the table, which heads the rows below it.
    Band(String),
}

impl Paper {
    pub fn table(&mut self, columns: &[Column], rows: impl IntoIterator<Item = Row>) {
        let (rest, mut left) = (WIDTH - columns.iter().filter_map(|column| column.width).sum::<f32>(), LEFT);
        let mut place = |column: &Column| {
            let width = column.width.unwrap_or(rest);
            left += width;
            Block::new(left - width + SIDE_PADDING, width - 2.0 * SIDE_PADDING, column.align)
        };
        let blank: Vec<Block> = columns.iter().map(&mut place).collect();
        let titled = |(block, column): (&Block, &Column)| {
            Block { align: Align::Centre, ..block.clone() }.with(Style::SMALL.strong(), column.title)
        };
        let header: Vec<Block> = blank.iter().zip(columns).map(titled).collect();
        let filled = |style: Style, cells: &[String]| -> Vec<Block> {
            let cell = |at: usize| cells.get(at).map_or("", String::as_str);
            blank.iter().enumerate().map(|(at, block)| block.clone().with(style, cell(at))).collect()
        };

        let mut headed = false;
        for row in rows {
            let (mut cells, shade, kept_with) = match row {
                Row::Plain(cells) => (filled(Style::SMALL, &cells), None, 0.0),
                Row::Total(cells) => (filled(Style::SMALL.strong(), &cells), None, 0.0),
                Row::Band(text) => {
                    let across = Block::new(LEFT + SIDE_PADDING, WIDTH - 2.0 * SIDE_PADDING, Align::Left);
                    (vec![across.with(Style::SMALL.strong(), &text)], Some(BAND_SHADE), 30.0)
                }
            };
            while tallest(&cells) > 0.0 {
                let above = if headed { 0.0 } else { tallest(&header) + 2.0 * PADDING };
                if self.need(above + tallest(&cells) + 2.0 * PADDING + kept_with) || !headed {
                    self.ruled(header.clone(), Some(HEADER_SHADE));
                    headed = true;
                }
                let room = BOTTOM - self.top - 2.0 * PADDING;
                self.ruled(cells.iter_mut().map(|cell| cell.take(room)).collect(), shade);
            }
        }
        self.top += GAP * 0.75;
    }

    fn ruled(&mut self, cells: Vec<Block>, shade: Option<u8>) {
        let (top, height) = (self.top, tallest(&cells) + 2.0 * PADDING);
        if let Some(shade) = shade {
            self.fill(shade, vec![[LEFT, top, WIDTH, height]]);
        }
        let mut rules = outline([LEFT, top, WIDTH, height]);
        rules.extend(cells.iter().skip(1).map(|cell| [cell.left - SIDE_PADDING, top, HAIRLINE, height]));
        self.fill(RULE_SHADE, rules);
        cells.into_iter().for_each(|cell| self.put(cell, top + PADDING));
        self.top += height;
    }
}
