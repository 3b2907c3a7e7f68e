//! Writes laid-out pages as a PDF. Nothing in it depends on the clock or on chance.

use krilla::Document;
use krilla::color::luma;
use krilla::geom::{PathBuilder, Point, Rect};
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::Fill;
use krilla::surface::Surface;

use super::text::Style;
use crate::error::PaperError;

/// A4, in points.
const PAGE: (f32, f32) = (595.28, 841.89);

/// Left, top, width and height.
pub type Area = [f32; 4];

pub enum Mark {
    Text { left: f32, baseline: f32, style: Style, text: String },
    Filled { shade: u8, areas: Vec<Area> },
}

pub fn render(title: &str, author: &str, pages: &[Vec<Mark>]) -> Result<Vec<u8>, PaperError> {
    let unmade = |cause: &str| PaperError::Unmade(format!("the PDF «{title}» cannot be made: {cause}"));
    let mut document = Document::new();
    let about = Metadata::new().title(title.into()).authors(vec![author.into()]);
    document.set_metadata(about.language("uk".into()).creator("Dohovir".into()));
    for marks in pages {
        let settings = PageSettings::from_wh(PAGE.0, PAGE.1).ok_or_else(|| unmade("its page has no size"))?;
        let mut page = document.start_page_with(settings);
        let mut surface = page.surface();
        let drawn = marks.iter().try_for_each(|mark| draw(&mut surface, mark));
        surface.finish();
        drawn.ok_or_else(|| unmade("the built-in font cannot be read"))?;
    }
    document.finish().map_err(|cause| unmade(&format!("{cause:?}")))
}

fn draw(surface: &mut Surface<'_>, mark: &Mark) -> Option<()> {
    let fill = |shade: u8| Some(Fill { paint: luma::Color::new(shade).into(), ..Fill::default() });
    match mark {
        Mark::Text { left, baseline, style, text } => {
            let face = style.face()?;
            let glyphs: Vec<_> = face.glyphs(text).collect();
            surface.set_fill(fill(style.shade));
            surface.draw_glyphs(Point::from_xy(*left, *baseline), &glyphs, face.font.clone(), text, style.size, false);
        }
        Mark::Filled { shade, areas } => {
            let mut path = PathBuilder::new();
            let rectangles = areas.iter().filter_map(|&[left, top, wide, high]| Rect::from_xywh(left, top, wide, high));
            rectangles.for_each(|rectangle| path.push_rect(rectangle));
            surface.set_fill(fill(*shade));
            path.finish().iter().for_each(|path| surface.draw_path(path));
        }
    }
    Some(())
}
