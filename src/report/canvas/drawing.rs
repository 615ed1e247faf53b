//! The shapes that figures are made of.

use super::font;

pub type Point = (f64, f64);
pub type Colour = (u8, u8, u8);

pub const BLACK: Colour = (0, 0, 0);
pub const GREY: Colour = (90, 90, 90);
pub const WHITE: Colour = (255, 255, 255);

/// Text that is too long is made smaller down to this, and then cut.
const SMALLEST: f64 = 5.5;

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    /// Lengths that are drawn and left out in turn; none for a solid line.
    pub dashes: &'static [f64],
}

impl Pen {
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dashes: &[] }
    }
}

/// The part of a text that stands at its place.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub struct Text {
    pub words: String,
    /// On the baseline.
    pub at: Point,
    pub size: f64,
    pub anchor: Anchor,
    /// Degrees, anticlockwise.
    pub turn: f64,
    pub colour: Colour,
}

impl Text {
    pub fn new(words: &str, at: Point, size: f64, anchor: Anchor) -> Self {
        Self { words: words.replace(char::is_control, " "), at, size, anchor, turn: 0.0, colour: BLACK }
    }

    /// Made to take at most this `length`. Its end is kept, since that tells file names and settings apart.
    pub fn within(mut self, length: f64) -> Self {
        self.size = (length / font::width(&self.words, 1.0)).clamp(SMALLEST.min(self.size), self.size);
        let mut kept: Vec<char> = self.words.chars().rev().take(300).collect();
        while font::width(&self.words, self.size) > length + 0.01 && kept.pop().is_some() {
            self.words = ['…'].iter().chain(kept.iter().rev()).collect();
        }
        self
    }
}

pub(super) enum Shape {
    Line(Vec<Point>, Pen),
    /// With its fill, its outline, and what a browser shows when it is pointed at.
    Polygon(Vec<Point>, Colour, Pen, String),
    Text(Text),
}

pub struct Canvas {
    pub width: f64,
    pub height: f64,
    pub(super) shapes: Vec<Shape>,
}

impl Canvas {
    /// It grows downwards with each [`Canvas::note`].
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, shapes: Vec::new() }
    }

    pub fn line(&mut self, points: Vec<Point>, pen: Pen) {
        self.shapes.push(Shape::Line(points, pen));
    }

    pub fn polygon(&mut self, corners: Vec<Point>, fill: Colour, outline: Pen, hint: String) {
        self.shapes.push(Shape::Polygon(corners, fill, outline, hint));
    }

    pub fn text(&mut self, text: Text) {
        self.shapes.push(Shape::Text(text));
    }

    /// Adds a paragraph at the bottom.
    pub fn note(&mut self, words: &str, size: f64, colour: Colour) {
        let (mut lines, length) = (Vec::<String>::new(), self.width - 4.0);
        for word in words.split_whitespace() {
            match lines.last_mut().filter(|line| font::width(&format!("{line} {word}"), size) <= length) {
                Some(line) => *line = format!("{line} {word}"),
                None => lines.push(word.to_owned()),
            }
        }
        for line in lines {
            self.text(Text {
                colour,
                ..Text::new(&line, (2.0, self.height + 0.85 * size), size, Anchor::Start).within(length)
            });
            self.height += 1.2 * size;
        }
    }
}
