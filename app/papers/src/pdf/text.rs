//! Measures text in the embedded font, and breaks it into lines.

use std::sync::LazyLock;

use krilla::text::{Font, GlyphId, KrillaGlyph};
use skrifa::charmap::Charmap;
use skrifa::instance::{LocationRef, Size};
use skrifa::metrics::GlyphMetrics;
use skrifa::{FontRef, MetadataProvider};
use unicode_normalization::UnicodeNormalization;

const LEADING: f32 = 1.3;

static REGULAR: LazyLock<Option<Face>> = LazyLock::new(|| Face::new(dejavu::sans_condensed::regular()));
static BOLD: LazyLock<Option<Face>> = LazyLock::new(|| Face::new(dejavu::sans_condensed::bold()));

pub struct Face {
    pub font: Font,
    signs: Charmap<'static>,
    metrics: GlyphMetrics<'static>,
}

impl Face {
    fn new(file: &'static [u8]) -> Option<Face> {
        let tables = FontRef::new(file).ok()?;
        let metrics = tables.glyph_metrics(Size::unscaled(), LocationRef::default());
        Some(Face { font: Font::new(file.into(), 0)?, signs: tables.charmap(), metrics })
    }

    /// One glyph a sign: composed Cyrillic and Latin need no shaping.
    pub fn glyphs(&self, text: &str) -> impl Iterator<Item = KrillaGlyph> {
        text.char_indices().map(|(at, sign)| {
            let glyph = self.signs.map(sign).unwrap_or_default();
            let advance = self.metrics.advance_width(glyph).unwrap_or_default() / self.font.units_per_em();
            KrillaGlyph::new(GlyphId::new(glyph.to_u32()), advance, 0.0, 0.0, 0.0, at..at + sign.len_utf8(), None)
        })
    }
}

/// Sizes are in points. A shade runs from 0, black, to 255, white.
#[derive(Clone, Copy, PartialEq)]
pub struct Style {
    pub size: f32,
    pub bold: bool,
    pub shade: u8,
}

impl Style {
    pub const BODY: Style = Style { size: 9.0, bold: false, shade: 0 };
    pub const SMALL: Style = Style { size: 8.0, ..Style::BODY };

    pub const fn strong(self) -> Style {
        Style { bold: true, ..self }
    }

    pub const fn faint(self) -> Style {
        Style { shade: 90, ..self }
    }

    pub fn leading(self) -> f32 {
        self.size * LEADING
    }

    pub fn face(self) -> Option<&'static Face> {
        if self.bold { BOLD.as_ref() } else { REGULAR.as_ref() }
    }

    pub fn width(self, text: &str) -> f32 {
        self.face().map_or(0.0, |face| face.glyphs(text).map(|glyph| glyph.x_advance).sum::<f32>() * self.size)
    }

    /// Breaks at spaces, and inside a word only if it is wider than a line.
    fn wrap(self, text: &str, width: f32) -> Vec<String> {
        let shown = |sign: char| match sign {
            _ if sign.is_control() => ' ',
            _ if self.face().is_some_and(|face| face.signs.map(sign).is_none()) => char::REPLACEMENT_CHARACTER,
            _ => sign,
        };
        let text = text.nfc().map(shown).collect::<String>().replace("№ ", "№\u{a0}");
        let text =
            ('0'..='9').fold(text, |text, digit| text.replace(&format!("{digit} грн"), &format!("{digit}\u{a0}грн")));
        let (mut lines, mut line, mut used, space) = (Vec::new(), String::new(), 0.0, self.width(" "));
        for word in text.split(' ').filter(|word| !word.is_empty()) {
            if !line.is_empty() && used + space + self.width(word) > width {
                lines.push(std::mem::take(&mut line));
                used = 0.0;
            } else if !line.is_empty() {
                line.push(' ');
                used += space;
            }
            for sign in word.chars() {
                let advance = self.width(sign.encode_utf8(&mut [0; 4]));
                if !line.is_empty() && used + advance > width + 0.1 {
                    lines.push(std::mem::take(&mut line));
                    used = 0.0;
                }
                line.push(sign);
                used += advance;
            }
        }
        lines.extend(Some(line).filter(|line| !line.is_empty()));
        lines
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// Lines of text in a column of the page.
#[derive(Clone)]
pub struct Block {
    pub left: f32,
    pub width: f32,
    pub align: Align,
    pub lines: Vec<(Style, String)>,
}

impl Block {
    pub fn new(left: f32, width: f32, align: Align) -> Block {
        Block { left, width, align, lines: Vec::new() }
    }

    pub fn with(mut self, mut style: Style, text: &str) -> Block {
        // A figure that is too wide is set smaller: broken in two, it would read as two figures.
        if !text.contains(char::is_alphabetic) {
            style.size *= (self.width / style.width(text)).min(1.0);
        }
        self.lines.extend(style.wrap(text, self.width).into_iter().map(|line| (style, line)));
        self
    }

    pub fn height(&self) -> f32 {
        self.lines.iter().map(|(style, _)| style.leading()).sum()
    }

    /// Takes the first lines, as many as that height holds.
    pub fn take(&mut self, mut height: f32) -> Block {
        let fits = |(style, _): &&(Style, String)| {
            height -= style.leading();
            height > -0.1
        };
        let count = self.lines.iter().take_while(fits).count();
        Block { lines: self.lines.drain(..count).collect(), ..*self }
    }
}
