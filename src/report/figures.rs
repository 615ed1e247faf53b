//! Which charts and tables a plan's results make.

use rayon::prelude::*;
use serde_json::Value;

use super::artist::{Artist, grouped, joined, other_axes};
use super::axis::{extremes, short};
use super::chart::{Chart, Line, Stroke};
use super::page::{Item, Section};
use super::{labels, tables};
use crate::base::error::{Result, ensure};
use crate::base::sheet::plain;
use crate::base::units;
use crate::study::experiment::{Figure, Over};
use crate::study::grid::Grid;
use crate::study::results::{Sample, numbers};

impl Artist<'_> {
    pub fn sections(&self) -> Result<Vec<Section>> {
        let figures = if self.plan.figures.is_empty() { self.usual_figures() } else { self.plan.figures.clone() };
        figures.par_iter().map(|figure| self.section(figure)).collect()
    }

    fn usual_figures(&self) -> Vec<Figure> {
        let has = |test: fn(&crate::Settings) -> bool| self.plan.points.iter().any(|point| test(&point.settings));
        let usual = [
            (true, "results", Over::Setting, &["cache_hit_ratio", "mean_hops", "mean_delay_ms"][..]),
            (self.has_links(), "links", Over::Setting, &["mean_link_load", "max_link_load"]),
            (has(|settings| settings.interval.is_some()), "series", Over::Time, &["cache_hit_ratio", "mean_hops"]),
            (
                has(|settings| settings.classes.is_some()),
                "classes",
                Over::Classes,
                &["server_hit_ratio", "hit_distance"],
            ),
        ];
        let figure = |(_, name, over, y): (bool, &str, Over, &[&str])| {
            let y = y.iter().map(|&metric| metric.to_owned()).collect();
            Figure { name: name.to_owned(), title: labels::of(name), grids: Vec::new(), over, y, first: None }
        };
        usual.into_iter().filter(|usual| usual.0).map(figure).collect()
    }

    /// A chart for each grid, each metric, and each combination of the axes that it does not show.
    fn section(&self, figure: &Figure) -> Result<Section> {
        let mut items = Vec::new();
        for grid in self.plan.grids.iter().filter(|grid| figure.grids.is_empty() || figure.grids.contains(&grid.name)) {
            let x = grid.x.as_deref().filter(|_| figure.over == Over::Setting);
            for (panel, samples) in
                grouped(self.samples(grid), |sample| other_axes(sample, &[x, grid.lines.as_deref()]))
            {
                let name =
                    joined(&[&figure.name, self.grid_name(grid), &panel.replace(" = ", "-").replace(", ", "-")], "-");
                for metric in &figure.y {
                    let mut chart = match figure.over {
                        Over::Setting => self.over_setting(grid, &samples, metric),
                        _ => self.over_list(grid, &samples, metric, figure),
                    };
                    let is_empty = chart.lines.iter().all(|line| line.points.is_empty());
                    ensure!(
                        !is_empty || figure.over != Over::Setting,
                        "the figure `{}` wants `{metric}`, which is not in the results",
                        figure.name
                    );
                    (chart.title, chart.y_label) = (joined(&[self.grid_name(grid), &panel], ", "), labels::of(metric));
                    chart.note = joined(&[&seeds(&samples), &grid.note], ". ");
                    chart.warning = labels::unsettled(&samples);
                    items.extend((!is_empty).then(|| Item::Figure(format!("{name}-{metric}"), chart.draw())));
                }
                items.extend((figure.over == Over::Ranks).then(|| Item::Table(name, tables::bands(&samples))));
            }
        }
        Ok(Section {
            title: if figure.title.is_empty() { figure.name.clone() } else { figure.title.clone() },
            note: String::new(),
            items,
        })
    }

    /// The samples of each line, with its label and its stroke.
    fn lines<'s>(&self, grid: &Grid, samples: &[&'s Sample<'s>]) -> Vec<(String, Stroke, Vec<&'s Sample<'s>>)> {
        let has_schemes = samples.iter().any(|sample| sample.point.label != samples[0].point.label);
        let label = |sample: &&Sample| match (&grid.lines, labels::scheme(&sample.point.label)) {
            (Some(axis), scheme) => {
                let value = format!("{} = {}", labels::without_unit(axis), plain(&sample.point.axes[axis]));
                joined(&[if has_schemes { &scheme } else { "" }, &value], ", ")
            }
            (None, scheme) => scheme,
        };
        let line = |(index, (label, samples)): (usize, (String, Vec<&'s Sample<'s>>))| {
            let style = if grid.lines.is_some() { index } else { self.style(&samples[0].point.label) };
            (label, Stroke::Style(style), samples)
        };
        grouped(samples.iter().copied(), label).into_iter().enumerate().map(line).collect()
    }

    fn over_setting(&self, grid: &Grid, samples: &[&Sample], metric: &str) -> Chart {
        let value = |sample: &Sample| {
            grid.x.as_ref().map_or_else(|| labels::scheme(&sample.point.label).into(), |x| sample.point.axes[x].clone())
        };
        let columns = grouped(samples.iter().copied(), |sample| value(sample));
        let (places, is_scatter, is_log) =
            places(&columns.iter().map(|column| &column.0).collect::<Vec<_>>(), grid.x.as_deref());
        let place =
            |sample: &Sample| columns.iter().position(|column| column.0 == value(sample)).map_or(0.0, |at| places[at]);
        let mut lines = Vec::new();
        for (label, stroke, samples) in self.lines(grid, samples) {
            let points = samples.iter().filter_map(|sample| Some((place(sample), sample.estimate(metric)?))).collect();
            // Where the schemes are the axis, it names them.
            let is_named = grid.x.is_some() || grid.lines.is_some();
            lines.push(Line { label: if is_named { label } else { String::new() }, stroke, points });
        }
        let columns_at: Vec<_> = places.iter().zip(&columns).map(|(&x, column)| (x, &column.1[..])).collect();
        lines.extend(self.references.lines(self.plan, &columns_at, metric));
        lines.retain(|line| !line.points.is_empty());
        for line in &mut lines {
            line.points.sort_by(|a, b| a.0.total_cmp(&b.0));
            if let (true, Stroke::Reference(_)) = (is_scatter, line.stroke) {
                line.points = line.points.iter().flat_map(|&(x, y)| [(x - 0.5, y), (x + 0.5, y)]).collect();
            }
        }
        let text = |value: &Value| value.as_f64().map_or_else(|| plain(value), short);
        let is_parameter = |x: &str| {
            !samples[0].point.label.contains(x) && samples[0].point.settings.scheme.contains(&format!(":{x}="))
        };
        let x = grid.x.as_deref().map_or("", |x| if is_parameter(x) { labels::parameter_key(x) } else { x });
        let x_label =
            if columns.iter().all(|column| column.0.is_number()) { labels::of(x) } else { labels::without_unit(x) };
        Chart {
            x_label: x_label + if is_log { ", log scale" } else { "" },
            ticks: places.iter().zip(&columns).map(|(&place, column)| (place, text(&column.0))).collect(),
            is_scatter,
            lines,
            ..Chart::default()
        }
    }

    fn over_list(&self, grid: &Grid, samples: &[&Sample], metric: &str, figure: &Figure) -> Chart {
        let (list, x_label) = match figure.over {
            Over::Time => ("series", "Time (s)"),
            Over::Classes => ("classes", "Popularity class (1 is the most popular)"),
            Over::Ranks => ("node_ranks", "Node rank (1 is the highest betweenness)"),
            Over::Nodes | Over::Setting => ("nodes", "Node (number)"),
        };
        let line = |(label, stroke, samples): (String, Stroke, Vec<&Sample>)| {
            let point = |index: usize| {
                let time = numbers(&samples[0].runs[0], &format!("{list}.{index}.time_s")).pop();
                Some((time.unwrap_or(index as f64 + 1.0), samples[0].estimate(&format!("{list}.{index}.{metric}"))?))
            };
            Line { label, stroke, points: (0..figure.first.unwrap_or(usize::MAX)).map_while(point).collect() }
        };
        Chart {
            x_label: x_label.to_owned(),
            lines: self.lines(grid, samples).into_iter().map(line).collect(),
            ..Chart::default()
        }
    }
}

fn seeds(samples: &[&Sample]) -> String {
    let counts = || samples.iter().map(|sample| sample.runs.len());
    match (counts().min().unwrap_or(0), counts().max().unwrap_or(0)) {
        (_, ..=1) => "One seed".to_owned(),
        (least, most) if least == most => format!("Means of {least} seeds, with 95% confidence intervals"),
        (least, most) => format!("Means of {least} to {most} seeds, with 95% confidence intervals"),
    }
}

/// Where each value goes on its axis; whether the values are unrelated; whether the axis is
/// logarithmic.
fn places(values: &[&Value], axis: Option<&str>) -> (Vec<f64>, bool, bool) {
    let number = |value: &&Value| {
        let text = value.as_str().unwrap_or_default();
        let units = [units::bytes(text), units::time(text, 1.0)];
        let amount = units.into_iter().find_map(Result::ok).map(|amount| amount as f64);
        value.as_f64().or(amount).or_else(|| units::percent(text)?.ok())
    };
    match values.iter().map(number).collect::<Option<Vec<f64>>>().filter(|_| axis != Some("topology_seed")) {
        Some(numbers) => {
            let (low, high) = extremes(numbers.iter().copied());
            let is_log = low > 0.0 && high >= 20.0 * low;
            (numbers.into_iter().map(|number| if is_log { number.ln() } else { number }).collect(), false, is_log)
        }
        None => ((0..values.len()).map(|at| at as f64).collect(), true, false),
    }
}
