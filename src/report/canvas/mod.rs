//! A drawing, which can be written as SVG and as PDF. Lengths are in points, from the top left.

mod drawing;
mod font;
mod pdf;
mod svg;

pub use drawing::{Anchor, BLACK, Canvas, Colour, GREY, Pen, Point, Text, WHITE};
pub use font::width;
