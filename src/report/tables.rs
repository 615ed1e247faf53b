//! Tables of results.

use serde_json::{Value, json};

use super::artist::{Artist, grouped, joined};
use super::labels;
use super::page::{Item, Section};
use super::references::{BELADY, CHE, placement_label};
use crate::base::sheet::{Table, plain};
use crate::study::grid::Grid;
use crate::study::results::{Results, Sample};

fn cell(sample: &Sample, metric: &str, digits: usize) -> Value {
    let estimate = sample.estimate(metric);
    let interval =
        estimate.and_then(|estimate| estimate.ci95).map_or_else(String::new, |ci95| format!(" ± {ci95:.digits$}"));
    estimate.map(|estimate| format!("{:.digits$}{interval}", estimate.mean)).into()
}

/// A scheme's name, with a warning if its runs had not settled.
fn name(sample: &Sample) -> String {
    labels::scheme(&sample.point.label) + if sample.is_steady() { "" } else { " (not steady)" }
}

/// The main metrics of every point.
pub fn results(results: &Results) -> Table {
    let samples = || results.samples.iter().filter(|sample| !sample.runs.is_empty());
    let mut axes: Vec<&String> = Vec::new();
    for axis in samples().flat_map(|sample| sample.point.axes.keys()) {
        axes.extend((!axes.contains(&axis)).then_some(axis));
    }
    let has_grids = results.folder.plan.grids.len() > 1;
    let headings = has_grids.then_some("Grid").into_iter().chain(axes.iter().map(|axis| axis.as_str()));
    let mut table = Table::new(headings.chain(["Scheme", "Cache hit ratio", "Hops", "Delay (ms)", "Seeds"]));
    for sample in samples() {
        let mut row = Vec::from_iter(has_grids.then(|| sample.point.grid.as_str().into()));
        row.extend(axes.iter().map(|&axis| sample.point.axes.get(axis).cloned().unwrap_or_default()));
        row.extend([name(sample).into(), cell(sample, "cache_hit_ratio", 4), cell(sample, "mean_hops", 3)]);
        row.extend([cell(sample, "mean_delay_ms", 2), sample.runs.len().into()]);
        table.rows.push(row);
    }
    table
}

/// Every setting that has a value, with all the values that it takes.
pub fn settings(results: &Results) -> Table {
    let fields = results.samples.iter().flat_map(|sample| {
        let mut fields = sample.point.described();
        fields.shift_remove("runs");
        fields.extend([("engine".to_owned(), json!(sample.point.engine)), ("seed".to_owned(), Value::Null)]);
        let seeds = sample.point.seeds.iter().map(|&seed| ("seed".to_owned(), seed.into()));
        fields.into_iter().filter(|(_, value)| !value.is_null() && *value != false).chain(seeds)
    });
    let mut table = Table::new(["Setting", "Values"]);
    for (name, values) in grouped(fields, |field| field.0.clone()) {
        let distinct: Vec<String> = grouped(values, |field| plain(&field.1)).into_iter().map(|group| group.0).collect();
        table.rows.push(vec![name.into(), distinct.join("; ").into()]);
    }
    table
}

/// Cached contents by popularity band and node rank.
pub fn bands(samples: &[&Sample]) -> Table {
    let bands = samples.first().map_or(0, |sample| sample.point.settings.bands);
    let mut table = Table::new(
        ["Scheme".to_owned(), "Node rank".to_owned()].into_iter().chain((1..=bands).map(|band| format!("Band {band}"))),
    );
    for sample in samples {
        for rank in 0..sample.runs[0]["node_ranks"].as_array().map_or(0, Vec::len) {
            let shares = (0..bands).map(|band| cell(sample, &format!("node_ranks.{rank}.bands.{band}"), 3));
            table.rows.push(
                [labels::scheme(&sample.point.label).into(), (rank + 1).into()].into_iter().chain(shares).collect(),
            );
        }
    }
    table
}

/// For a grid that varies only the scheme: all schemes by their hops, and how far each is from
/// the best static placement.
pub fn comparison<'a>(artist: &Artist<'a>, grid: &'a Grid) -> Option<Section> {
    let mut samples: Vec<&Sample> = artist.samples(grid).filter(|sample| sample.point.axes.is_empty()).collect();
    let hops = |sample: &Sample| sample.estimate("mean_hops").map_or(0.0, |estimate| estimate.mean);
    samples.sort_by(|a, b| hops(a).total_cmp(&hops(b)));
    let point = samples.first()?.point;
    let [by_hops, by_hits] =
        ["mean_hops", "cache_hit_ratio"].map(|metric| artist.references.get(artist.plan, point, metric));
    let best = by_hops.as_ref().and_then(|values| values.placement);
    let mut table = Table::new(["Scheme", "Cache hit ratio", "Hops", "Hops above the placement", "Delay (ms)"]);
    let fixed = |value: Option<f64>| Value::from(value.map(|value| format!("{value:.3}")));
    for sample in samples {
        let (label, above) = (name(sample).into(), fixed(best.map(|best| hops(sample) - best)));
        table.rows.push(vec![
            label,
            cell(sample, "cache_hit_ratio", 3),
            cell(sample, "mean_hops", 3),
            above,
            cell(sample, "mean_delay_ms", 2),
        ]);
    }
    if let (Some(hops), Some(hits)) = (by_hops, by_hits) {
        let label = placement_label(hops.gap.max(hits.gap));
        let rows = [(label.as_str(), hits.placement, best), (CHE, Some(hits.che), Some(hops.che))];
        table.rows.extend(
            rows.map(|(label, hits, hops)| vec![label.into(), fixed(hits), fixed(hops), Value::Null, Value::Null]),
        );
    }
    let [hits, hops] =
        ["cache_hit_ratio", "mean_hops"].map(|metric| artist.references.belady(artist.plan, point, metric));
    table.rows.extend(hits.map(|_| vec![BELADY.into(), fixed(hits), fixed(hops), Value::Null, Value::Null]));
    let item = Item::Table(joined(&["schemes", artist.grid_name(grid)], "-"), table);
    Some(Section {
        title: joined(&["Schemes", artist.grid_name(grid)], ": "),
        note: grid.note.clone(),
        items: vec![item],
    })
}

/// For several grids that vary only the scheme: each scheme's hops in each, side by side.
pub fn overview(artist: &Artist) -> Option<Section> {
    let plain = |grid| artist.samples(grid).filter(|sample| sample.point.axes.is_empty()).collect::<Vec<_>>();
    let columns: Vec<Vec<&Sample>> = artist.plan.grids.iter().map(plain).filter(|samples| samples.len() > 1).collect();
    let mut table =
        Table::new(["Scheme"].into_iter().chain(columns.iter().map(|column| column[0].point.grid.as_str())));
    let hops = |sample: &&Sample| {
        let mark = if sample.is_steady() { "" } else { "*" };
        Some(format!("{:.3}{mark}", sample.estimate("mean_hops")?.mean))
    };
    for (label, _) in grouped(columns.iter().flatten(), |sample| &sample.point.label) {
        let cell =
            |column: &Vec<&Sample>| column.iter().find(|sample| sample.point.label == *label).and_then(hops).into();
        table.rows.push([labels::scheme(label).into()].into_iter().chain(columns.iter().map(cell)).collect());
    }
    let best = |column: &Vec<&Sample>| {
        let placement =
            artist.references.get(artist.plan, column[0].point, "mean_hops").and_then(|values| values.placement);
        placement.map(|hops| format!("{hops:.3}")).into()
    };
    table.rows.push(["Best placement found".into()].into_iter().chain(columns.iter().map(best)).collect());
    (columns.len() > 1).then(|| Section {
        title: "Overview".to_owned(),
        note: "Mean hops. A star marks runs that were not steady.".to_owned(),
        items: vec![Item::Table("overview".to_owned(), table)],
    })
}
