//! A drawing as a PDF of one page, with the glyphs that it uses embedded.

use std::collections::BTreeMap;

use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Name, Pdf, Rect, Ref, Str};
use subsetter::GlyphRemapper;

use super::drawing::{Anchor, Canvas, Colour, Pen, Point, Shape, Text};
use super::font;
use crate::base::error::{Context, Result};
use crate::base::random::fingerprint;

const FONT: Name = Name(b"F");

/// The page, while it is drawn. PDF counts heights from the bottom.
struct Page {
    content: Content,
    height: f64,
    glyphs: GlyphRemapper,
    /// What each glyph of the subset stands for, so that the text can be searched and copied.
    characters: BTreeMap<u16, char>,
}

impl Canvas {
    pub fn pdf(&self) -> Result<Vec<u8>> {
        let height = self.height.ceil();
        let mut page =
            Page { content: Content::new(), height, glyphs: GlyphRemapper::new(), characters: BTreeMap::new() };
        page.content.set_line_join(LineJoinStyle::RoundJoin);
        self.shapes.iter().for_each(|shape| page.draw(shape));

        let (mut pdf, [catalog, tree, leaf, stream, font]) = (Pdf::new(), [1, 2, 3, 4, 5].map(Ref::new));
        // The version that every publisher takes.
        pdf.set_version(1, 4);
        pdf.catalog(catalog).pages(tree);
        pdf.pages(tree).kids([leaf]).count(1);
        let size = Rect::new(0.0, 0.0, self.width as f32, height as f32);
        pdf.page(leaf).parent(tree).media_box(size).contents(stream).resources().fonts().pair(FONT, font);
        page.embed_font(&mut pdf, font)?;
        pdf.stream(stream, &page.content.finish());
        Ok(pdf.finish())
    }
}

fn shares((red, green, blue): Colour) -> [f32; 3] {
    [red, green, blue].map(|part| f32::from(part) / 255.0)
}

impl Page {
    fn draw(&mut self, shape: &Shape) {
        match shape {
            Shape::Line(points, pen) => {
                self.path(points, pen).stroke();
            }
            Shape::Polygon(corners, fill, pen, _) => {
                self.fill_with(*fill);
                self.path(corners, pen).close_fill_nonzero_and_stroke();
            }
            Shape::Text(text) => self.text(text),
        }
    }

    fn fill_with(&mut self, colour: Colour) {
        let [red, green, blue] = shares(colour);
        self.content.set_fill_rgb(red, green, blue);
    }

    fn path(&mut self, points: &[Point], pen: &Pen) -> &mut Content {
        let [red, green, blue] = shares(pen.colour);
        self.content.set_stroke_rgb(red, green, blue).set_line_width(pen.width as f32);
        self.content.set_dash_pattern(pen.dashes.iter().map(|&length| length as f32), 0.0);
        for (index, &(x, y)) in points.iter().enumerate() {
            let step = if index == 0 { Content::move_to } else { Content::line_to };
            step(&mut self.content, x as f32, (self.height - y) as f32);
        }
        &mut self.content
    }

    fn text(&mut self, text: &Text) {
        let before = font::width(&text.words, text.size)
            * match text.anchor {
                Anchor::Start => 0.0,
                Anchor::Middle => 0.5,
                Anchor::End => 1.0,
            };
        let (sin, cos) = text.turn.to_radians().sin_cos();
        let matrix = [cos, sin, -sin, cos, text.at.0 - before * cos, self.height - text.at.1 - before * sin];
        let mut codes = Vec::new();
        for character in text.words.chars() {
            let code = self.glyphs.remap(font::glyph(character));
            self.characters.insert(code, character);
            codes.extend(code.to_be_bytes());
        }
        self.fill_with(text.colour);
        self.content.begin_text().set_font(FONT, text.size as f32).set_text_matrix(matrix.map(|part| part as f32));
        self.content.show(Str(&codes)).end_text();
    }

    fn embed_font(&self, pdf: &mut Pdf, font: Ref) -> Result<()> {
        let [glyphs, descriptor, file, unicode] = [1, 2, 3, 4].map(|step| Ref::new(font.get() + step));
        let subset = subsetter::subset(font::bytes(), 0, &self.glyphs).context("cannot embed the font")?;
        // Six letters tell this subset from those of the other figures in a document.
        let tag = fingerprint(&subset).to_le_bytes().map(|byte| b'A' + byte % 26);
        let name = [&tag[..6], b"+", font::NAME.as_bytes()].concat();
        let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
        pdf.type0_font(font)
            .base_font(Name(&name))
            .encoding_predefined(Name(b"Identity-H"))
            .descendant_font(glyphs)
            .to_unicode(unicode);
        pdf.cid_font(glyphs)
            .subtype(CidFontType::Type2)
            .base_font(Name(&name))
            .system_info(system)
            .font_descriptor(descriptor)
            .cid_to_gid_map_predefined(Name(b"Identity"))
            .widths()
            .consecutive(0, self.glyphs.remapped_gids().map(|glyph| 1000.0 * font::advance(glyph) as f32));
        let (face, bounds) = (&font::FACE, font::FACE.global_bounding_box());
        let scaled = |length: i16| 1000.0 * f32::from(length) / f32::from(face.units_per_em());
        pdf.font_descriptor(descriptor)
            .name(Name(&name))
            .flags(FontFlags::SYMBOLIC)
            .bbox(Rect::new(scaled(bounds.x_min), scaled(bounds.y_min), scaled(bounds.x_max), scaled(bounds.y_max)))
            .italic_angle(0.0)
            .ascent(scaled(face.ascender()))
            .descent(scaled(face.descender()))
            .cap_height(scaled(face.ascender()))
            .stem_v(80.0)
            .font_file2(file);
        pdf.stream(file, &subset).pair(Name(b"Length1"), subset.len() as i32);
        let mut map = UnicodeCmap::new(Name(b"Custom"), system);
        self.characters.iter().for_each(|(&code, &character)| map.pair(code, character));
        pdf.cmap(unicode, &map.finish());
        Ok(())
    }
}
