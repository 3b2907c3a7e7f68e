//! Lays a paper out from top to bottom, over as many pages as it takes.

mod render;
mod table;
mod text;

use qrcode::{Color, QrCode};

use self::render::{Area, Mark};
pub use self::table::{Column, Row};
use self::text::{Align, Block, Style};
use crate::error::PaperError;

/// The margins, in points. The left one leaves room for a binder.
const LEFT: f32 = 54.0;
const WIDTH: f32 = 505.0;
const TOP: f32 = 40.0;
const BOTTOM: f32 = 790.0;

const GAP: f32 = 8.0;
const LABEL_WIDTH: f32 = 84.0;
const HAIRLINE: f32 = 0.5;
const RULE_SHADE: u8 = 150;
const QR_SIDE: f32 = 124.0;

/// A label, and the lines beside it.
pub struct Fact {
    label: &'static str,
    lines: Vec<(Style, String)>,
}

impl Fact {
    pub fn plain(label: &'static str, text: impl Into<String>) -> Fact {
        Fact { label, lines: vec![(Style::BODY, text.into())] }
    }

    pub fn strong(label: &'static str, text: impl Into<String>) -> Fact {
        Fact { label, lines: vec![(Style::BODY.strong(), text.into())] }
    }

    pub fn and(mut self, lines: impl IntoIterator<Item = String>) -> Fact {
        self.lines.extend(lines.into_iter().map(|line| (Style::BODY, line)));
        self
    }

    fn blocks(&self, left: f32, width: f32) -> Vec<Block> {
        let label = Block::new(left, LABEL_WIDTH - 4.0, Align::Left).with(Style::BODY.faint(), self.label);
        let value = Block::new(left + LABEL_WIDTH, width - LABEL_WIDTH, Align::Left);
        vec![label, self.lines.iter().fold(value, |block, (style, line)| block.with(*style, line))]
    }
}

/// A place to sign.
pub struct Signature {
    pub role: &'static str,
    pub party: String,
    pub signatory: Option<String>,
}

pub struct Paper {
    title: String,
    full: Vec<Vec<Mark>>,
    marks: Vec<Mark>,
    /// How far down the page is filled.
    top: f32,
}

impl Paper {
    pub fn new(title: String, subtitle: &str) -> Paper {
        let heading = Style { size: 14.0, ..Style::BODY }.strong();
        let block = wide().with(heading, &title).with(Style { size: 10.5, ..Style::BODY }, subtitle);
        let mut paper = Paper { title, full: Vec::new(), marks: Vec::new(), top: TOP };
        paper.flow(vec![block]);
        paper.fill(0, vec![[LEFT, paper.top + 4.0, WIDTH, 1.2]]);
        paper.top += GAP + 5.0;
        paper
    }

    /// It stays with the first rows of what follows.
    pub fn heading(&mut self, text: &str) {
        self.need(90.0);
        self.top += 2.0;
        self.flow(vec![wide().with(Style { size: 10.0, ..Style::BODY }.strong(), text)]);
        self.top += 3.0;
    }

    pub fn say(&mut self, text: &str) {
        self.paragraph(Style::BODY, text);
    }

    pub fn stress(&mut self, text: &str) {
        self.paragraph(Style::BODY.strong(), text);
    }

    pub fn note(&mut self, text: &str) {
        self.paragraph(Style::SMALL.faint(), text);
    }

    fn paragraph(&mut self, style: Style, text: &str) {
        self.flow(vec![wide().with(style, text)]);
        self.top += GAP * 0.75;
    }

    pub fn facts(&mut self, facts: &[Fact]) {
        for fact in facts {
            self.flow(fact.blocks(LEFT, WIDTH));
            self.top += 3.0;
        }
        self.top += GAP - 3.0;
    }

    /// Facts in a frame, with a QR code at their right.
    pub fn framed(&mut self, heading: &str, facts: &[Fact], code: Option<&QrCode>) {
        let (left, beside) = (LEFT + GAP, code.map_or(0.0, |_| QR_SIDE));
        let width = WIDTH - 2.0 * GAP - beside;
        let heading = vec![Block::new(left, width, Align::Left).with(Style::BODY.strong(), heading)];
        let rows: Vec<_> = [heading].into_iter().chain(facts.iter().map(|fact| fact.blocks(left, width))).collect();
        let height = (rows.iter().map(|row| tallest(row) + 3.0).sum::<f32>() + GAP + 3.0).max(beside + 2.0);
        self.need(height);
        let top = self.top;
        self.top += GAP - 1.0;
        for row in rows {
            self.flow(row);
            self.top += 3.0;
        }
        if let Some(code) = code {
            self.fill(0, modules(code, LEFT + WIDTH - QR_SIDE - 1.0, top + (height - QR_SIDE) / 2.0));
        }
        self.fill(RULE_SHADE, outline([LEFT, top, WIDTH, height]));
        self.top = top + height + GAP;
    }

    /// Named sums under a table, the last of them in bold.
    pub fn sums(&mut self, sums: &[(String, String)]) {
        const FIGURE_WIDTH: f32 = 92.0;
        self.need(sums.len() as f32 * (Style::BODY.leading() + 1.0));
        for (at, (name, figure)) in sums.iter().enumerate() {
            let style = if at + 1 == sums.len() { Style::BODY.strong() } else { Style::BODY };
            let name = Block::new(LEFT, WIDTH - FIGURE_WIDTH - GAP, Align::Right).with(style, name);
            let figure = Block::new(LEFT + WIDTH - FIGURE_WIDTH, FIGURE_WIDTH - 3.0, Align::Right).with(style, figure);
            self.flow(vec![name, figure]);
            self.top += 1.0;
        }
        self.top += GAP * 0.5;
    }

    /// Side by side, after closing words that keep them from standing on a page alone.
    pub fn sign(&mut self, closing: &str, signatures: &[Signature]) {
        const ROOM_TO_SIGN: f32 = 22.0;
        let (closing, width) = (wide().with(Style::BODY, closing), WIDTH / 2.0 - 2.0 * GAP);
        let column = |at: usize| Block::new(LEFT + at as f32 * (WIDTH - width), width, Align::Left);
        let named = |(at, one): (usize, &Signature)| {
            let party = column(at).with(Style::BODY.faint(), one.role).with(Style::BODY.strong(), &one.party);
            party.with(Style::BODY, one.signatory.as_deref().unwrap_or_default())
        };
        let names: Vec<Block> = signatures.iter().enumerate().map(named).collect();
        self.need(closing.height() + GAP + tallest(&names) + ROOM_TO_SIGN + Style::SMALL.leading() + 1.0);
        self.flow(vec![closing]);
        self.top += GAP;
        self.flow(names);
        self.top += ROOM_TO_SIGN;
        let places = || (0..signatures.len()).map(column);
        self.fill(0, places().map(|place| [place.left, self.top - 1.0, width, HAIRLINE]).collect());
        self.flow(places().map(|place| place.with(Style::SMALL.faint(), "посада, підпис, ім’я та прізвище")).collect());
        self.top += GAP;
    }

    pub fn new_page(&mut self) {
        self.full.push(std::mem::take(&mut self.marks));
        self.top = TOP;
    }

    /// Each page names its paper, whose that is, and its own place.
    pub fn finish(mut self, author: &str, whose: &str) -> Result<Vec<u8>, PaperError> {
        self.new_page();
        let (mut pages, style) = (std::mem::take(&mut self.full), Style { size: 7.0, ..Style::BODY }.faint());
        let (count, footer) = (pages.len(), format!("{} · {whose}", self.title));
        for (page, number) in pages.iter_mut().zip(1..) {
            self.put(Block::new(LEFT, WIDTH - 90.0, Align::Left).with(style, &footer), BOTTOM + 14.0);
            let place = format!("Сторінка {number} з {count}");
            self.put(Block::new(LEFT, WIDTH, Align::Right).with(style, &place), BOTTOM + 14.0);
            page.append(&mut self.marks);
        }
        render::render(&self.title, author, &pages)
    }

    /// Turns the page unless so much of it is left. Says whether it did.
    fn need(&mut self, height: f32) -> bool {
        let turn = self.top + height > BOTTOM && self.top > TOP;
        if turn {
            self.new_page();
        }
        turn
    }

    /// Blocks side by side. They are broken only if no page can hold them.
    fn flow(&mut self, mut blocks: Vec<Block>) {
        while tallest(&blocks) > 0.0 {
            self.need(tallest(&blocks));
            let part: Vec<Block> = blocks.iter_mut().map(|block| block.take(BOTTOM - self.top)).collect();
            let height = tallest(&part);
            part.into_iter().for_each(|block| self.put(block, self.top));
            self.top += height;
        }
    }

    fn put(&mut self, block: Block, mut top: f32) {
        for (style, text) in block.lines {
            let spare = match block.align {
                Align::Left => 0.0,
                Align::Centre => (block.width - style.width(&text)) / 2.0,
                Align::Right => block.width - style.width(&text),
            };
            self.marks.push(Mark::Text { left: block.left + spare, baseline: top + style.size, style, text });
            top += style.leading();
        }
    }

    fn fill(&mut self, shade: u8, areas: Vec<Area>) {
        self.marks.push(Mark::Filled { shade, areas });
    }
}

fn wide() -> Block {
    Block::new(LEFT, WIDTH, Align::Left)
}

fn tallest(blocks: &[Block]) -> f32 {
    blocks.iter().map(Block::height).fold(0.0, f32::max)
}

fn outline([left, top, width, height]: Area) -> Vec<Area> {
    let across = [top, top + height].map(|top| [left, top, width + HAIRLINE, HAIRLINE]);
    across.into_iter().chain([left, left + width].map(|left| [left, top, HAIRLINE, height])).collect()
}

/// The runs of dark modules of a code, inside the four light ones that a scanner needs round it.
fn modules(code: &QrCode, left: f32, top: f32) -> Vec<Area> {
    const QUIET: usize = 4;
    let side = QR_SIDE / (code.width() + 2 * QUIET) as f32;
    let offset = |place: usize| (place + QUIET) as f32 * side;
    let mut areas = Vec::new();
    for (row, colours) in code.to_colors().chunks(code.width()).enumerate() {
        let mut column = 0;
        for run in colours.chunk_by(|one, next| one == next) {
            let area = [left + offset(column), top + offset(row), side * run.len() as f32, side];
            areas.extend(run.contains(&Color::Dark).then_some(area));
            column += run.len();
        }
    }
    areas
}
