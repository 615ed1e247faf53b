//! Tables of results.

use serde_json::Value;

use super::figures::{Artist, joined};
use super::page::{Item, Section};
use super::references::{CHE, placement_label};
use crate::base::sheet::Table;
use crate::study::grid::Grid;
use crate::study::results::Sample;

fn cell(sample: &Sample, metric: &str, digits: usize) -> Value {
    let estimate = sample.estimate(metric);
    let interval =
        estimate.and_then(|estimate| estimate.ci95).map_or_else(String::new, |ci95| format!(" ± {ci95:.digits$}"));
    estimate.map(|estimate| format!("{:.digits$}{interval}", estimate.mean)).into()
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
            table
                .rows
                .push([sample.point.label.as_str().into(), (rank + 1).into()].into_iter().chain(shares).collect());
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
        let (label, above) = (sample.point.label.as_str().into(), fixed(best.map(|best| hops(sample) - best)));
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
    let item = Item::Table(joined(&["schemes", artist.grid_name(grid)], "-"), table);
    Some(Section {
        title: joined(&["Schemes", artist.grid_name(grid)], ": "),
        note: grid.note.clone(),
        items: vec![item],
    })
}
