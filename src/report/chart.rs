//! One chart, as SVG.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, ValueFormatter};
use plotters::prelude::*;

use super::style::{COLOURS, MARKERS, marker};
use crate::base::error::{Context, Result};
use crate::metrics::stats::Estimate;

const WIDTH: u32 = 560;
const PLOT_HEIGHT: u32 = 350;
const ROW: u32 = 17;
const FONT: &str = "sans-serif";
/// A longer line gets a marker at only some of its points.
const MARKED: usize = 25;

#[derive(Clone, Copy)]
pub enum Stroke {
    /// A colour and a marker.
    Style(usize),
    /// Black dashes of this length.
    Dashed(u32),
}

pub struct Line {
    pub label: String,
    pub stroke: Stroke,
    pub points: Vec<(f64, Estimate)>,
}

#[derive(Default)]
pub struct Chart {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    /// Places on the horizontal axis, with their text. Round numbers, if empty.
    pub ticks: Vec<(f64, String)>,
    /// The places are unrelated, so points are not joined.
    pub is_scatter: bool,
    pub lines: Vec<Line>,
    pub notes: Vec<String>,
}

struct Axis<'a> {
    scale: plotters::coord::types::RangedCoordf64,
    ticks: &'a [(f64, String)],
}

impl Ranged for Axis<'_> {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, limit: (i32, i32)) -> i32 {
        self.scale.map(value, limit)
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let step = self.ticks.len().div_ceil(17).max(1);
        if self.ticks.is_empty() {
            self.scale.key_points(hint)
        } else {
            self.ticks.iter().step_by(step).map(|tick| tick.0).collect()
        }
    }

    fn range(&self) -> Range<f64> {
        self.scale.range()
    }
}

impl ValueFormatter<f64> for Axis<'_> {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|tick| tick.0 == *value).map_or_else(|| short(*value), |tick| clean(&tick.1, 22))
    }
}

/// A round number without its rounding error.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    match rounded.abs() {
        ..1e-12 => "0".to_owned(),
        1e-4..1e6 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

/// A user's text, cut to its end and without what XML cannot hold.
fn clean(text: &str, most: usize) -> String {
    let excess = text.chars().count().saturating_sub(most);
    let kept = text.chars().skip(excess).map(|c| if c.is_control() { ' ' } else { c });
    (excess > 0).then_some('…').into_iter().chain(kept).collect()
}

fn padded(values: impl Iterator<Item = f64>, share: f64) -> Range<f64> {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
    let margin = if high - low > 1e-9 * high.abs() { share * (high - low) } else { (0.1 * high.abs()).max(0.5) };
    low - margin..high + margin
}

impl Chart {
    pub fn svg(&self) -> Result<String> {
        let mut svg = String::new();
        self.draw(&mut svg).context("cannot draw a figure")?;
        Ok(svg)
    }

    fn draw(&self, svg: &mut String) -> Result<(), DrawingAreaErrorKind<std::io::Error>> {
        let longest = self.lines.iter().map(|line| line.label.chars().count().min(70)).max().unwrap_or(0) as u32;
        let columns = ((WIDTH - 30) / (50 + 13 * longest / 2)).max(1);
        let legend_rows = (self.lines.len() as u32).div_ceil(columns);
        let size = (WIDTH, PLOT_HEIGHT + ROW * (legend_rows + self.notes.len() as u32) + 10);
        let page = SVGBackend::with_string(svg, size).into_drawing_area();
        page.fill(&WHITE)?;
        let (plot, below) = page.split_vertically(PLOT_HEIGHT);

        let points = || self.lines.iter().flat_map(|line| &line.points);
        let ends = |(_, y): &(f64, Estimate)| [y.mean - y.ci95.unwrap_or(0.0), y.mean + y.ci95.unwrap_or(0.0)];
        let across = if self.is_scatter {
            -0.5..self.ticks.len() as f64 - 0.5
        } else {
            padded(points().map(|point| point.0), 0.04)
        };
        let mut chart = ChartBuilder::on(&plot)
            .caption(clean(&self.title, 80), (FONT, 16))
            .margin(8)
            .margin_right(22)
            .x_label_area_size(44)
            .y_label_area_size(72)
            .build_cartesian_2d(
                Axis { scale: across.into(), ticks: &self.ticks },
                padded(points().flat_map(ends), 0.06),
            )?;
        let crowded = self.ticks.iter().map(|tick| tick.1.len().min(22) + 1).sum::<usize>() > 70;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228))
            .x_labels(8)
            .y_labels(8)
            .y_label_formatter(&|value| short(*value))
            .x_desc(clean(&self.x_label, 70))
            .y_desc(clean(&self.y_label, 45))
            .y_label_style((FONT, 15))
            .x_label_style((FONT, if crowded { 9 } else { 15 }))
            .axis_desc_style((FONT, 16))
            .draw()?;

        let styled = self.lines.iter().filter(|line| matches!(line.stroke, Stroke::Style(_))).count() as f64;
        for (index, line) in self.lines.iter().enumerate() {
            let is_joined = !self.is_scatter || matches!(line.stroke, Stroke::Dashed(_));
            // Markers that share a place stand side by side.
            let shift =
                if is_joined || line.points.len() < 2 { 0.0 } else { 0.6 * ((index as f64 + 0.5) / styled - 0.5) };
            let pixel = |x: f64, y: f64| chart.backend_coord(&(x + shift, y));
            if is_joined {
                stroke(&page, line.stroke, line.points.iter().map(|(x, y)| pixel(*x, y.mean)).collect())?;
            }
            for point @ &(x, y) in line.points.iter().step_by(line.points.len().div_ceil(MARKED).max(1)) {
                let [low, high] = ends(point).map(|end| pixel(x, end));
                let cap = |(x, y): (i32, i32)| [(x - 3, y), (x + 3, y), (x, y)];
                if let (Stroke::Style(style), Some(_)) = (line.stroke, y.ci95) {
                    page.draw(&PathElement::new([&cap(low)[..], &[high], &cap(high)].concat(), colour(style)))?;
                }
                mark(&page, line.stroke, pixel(x, y.mean))?;
            }
            let (left, middle) = (
                24 + (index as u32 % columns * (WIDTH - 30) / columns) as i32,
                (index as u32 / columns * ROW) as i32 + 8,
            );
            stroke(&below, line.stroke, vec![(left, middle), (left + 26, middle)])?;
            mark(&below, line.stroke, (left + 13, middle))?;
            below.draw(&Text::new(clean(&line.label, 70), (left + 32, middle - 5), (FONT, 15)))?;
        }
        for (row, note) in (legend_rows..).zip(&self.notes) {
            below.draw(&Text::new(
                clean(note, 100),
                (24, (row * ROW) as i32 + 6),
                (FONT, 13).into_font().color(&RGBColor(90, 90, 90)),
            ))?;
        }
        page.present()
    }
}

type Area<'a> = DrawingArea<SVGBackend<'a>, plotters::coord::Shift>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

fn colour(style: usize) -> RGBColor {
    let (red, green, blue) = COLOURS[style % COLOURS.len()];
    RGBColor(red, green, blue)
}

fn stroke(area: &Area, stroke: Stroke, pixels: Vec<(i32, i32)>) -> Drawn {
    match stroke {
        Stroke::Style(style) => area.draw(&PathElement::new(pixels, colour(style).stroke_width(2))),
        Stroke::Dashed(length) => area.draw(&plotters::element::DashedPathElement::new(pixels, length, 3, BLACK)),
    }
}

/// Once the shapes are used up, they come again hollow.
fn mark(area: &Area, stroke: Stroke, (x, y): (i32, i32)) -> Drawn {
    let Stroke::Style(style) = stroke else { return Ok(()) };
    let shape = |radius: f64| {
        marker(style)
            .into_iter()
            .map(|(dx, dy)| (x + (radius * dx).round() as i32, y + (radius * dy).round() as i32))
            .collect::<Vec<_>>()
    };
    area.draw(&Polygon::new(shape(5.0), colour(style)))?;
    if style / MARKERS % 2 == 1 { area.draw(&Polygon::new(shape(2.6), WHITE)) } else { Ok(()) }
}
