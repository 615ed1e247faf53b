//! The one font. A PDF carries it, as publishers demand.

use once_cell::sync::Lazy;
use ttf_parser::{Face, GlyphId};

pub const NAME: &str = "DejaVuSansCondensed";
/// For SVG. The others are no wider.
pub const FAMILIES: &str = "'DejaVu Sans Condensed', Helvetica, Arial, sans-serif";

pub fn bytes() -> &'static [u8] {
    dejavu::sans_condensed::regular()
}

pub static FACE: Lazy<Face> = Lazy::new(|| Face::parse(bytes(), 0).expect("the font is part of the program"));

/// Glyph 0 is the box that stands for any missing one.
pub fn glyph(character: char) -> u16 {
    FACE.glyph_index(character).map_or(0, |glyph| glyph.0)
}

/// A glyph's width at size 1.
pub fn advance(glyph: u16) -> f64 {
    f64::from(FACE.glyph_hor_advance(GlyphId(glyph)).unwrap_or(0)) / f64::from(FACE.units_per_em())
}

pub fn width(words: &str, size: f64) -> f64 {
    size * words.chars().map(glyph).map(advance).sum::<f64>()
}
