//! A drawing as SVG.

use super::drawing::{Anchor, Canvas, Colour, Pen, Point, Shape, Text};
use super::font;
use crate::base::text::escape;

impl Canvas {
    pub fn svg(&self) -> String {
        let (width, height, families) = (self.width, self.height.ceil(), font::FAMILIES);
        let head = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}pt\" \
             height=\"{height}pt\" font-family=\"{families}\" stroke-linejoin=\"round\">\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n"
        );
        head + &self.shapes.iter().map(element).collect::<String>() + "</svg>\n"
    }
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Line(places, pen) => format!("<polyline {} fill=\"none\" {}/>\n", points(places), stroke(pen)),
        Shape::Polygon(corners, fill, pen, hint) => {
            let hint = if hint.is_empty() { String::new() } else { format!("<title>{}</title>", escape(hint)) };
            format!("<polygon {} fill=\"{}\" {}>{hint}</polygon>\n", points(corners), rgb(*fill), stroke(pen))
        }
        Shape::Text(Text { words, at: (x, y), size, anchor, turn, colour }) => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let turned =
                if *turn == 0.0 { String::new() } else { format!(" transform=\"rotate({} {x:.2} {y:.2})\"", -turn) };
            format!(
                "<text x=\"{x:.2}\" y=\"{y:.2}\" font-size=\"{size:.2}\" text-anchor=\"{anchor}\" fill=\"{}\"{turned}>{}</text>\n",
                rgb(*colour),
                escape(words)
            )
        }
    }
}

fn points(points: &[Point]) -> String {
    format!("points=\"{}\"", points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" "))
}

fn rgb((red, green, blue): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn stroke(pen: &Pen) -> String {
    let dashes = pen.dashes.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
    let dashes = if dashes.is_empty() { dashes } else { format!(" stroke-dasharray=\"{dashes}\"") };
    format!("stroke=\"{}\" stroke-width=\"{}\"{dashes}", rgb(pen.colour), pen.width)
}
