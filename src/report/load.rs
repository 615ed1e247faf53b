//! The topology, with the load of each node's cache and of each link under each scheme.

use super::artist::{Artist, other_axes};
use super::labels;
use super::network::{Look, Map};
use super::page::{Item, Section};
use crate::base::ratio;
use crate::scenario::Network;
use crate::study::results::Sample;

const MOST_NODES: usize = 3000;

/// Draws the first point of the first grid. Areas and widths can be compared from one scheme to the next.
pub fn section(artist: &Artist) -> Option<Section> {
    let grid = artist.plan.grids.first()?;
    let first = artist.samples(grid).next().filter(|sample| sample.point.invocation.is_none())?;
    let topology = Network::new(&artist.plan.settings(first.point), &mut Default::default())
        .ok()
        .map(|network| network.topology)
        .filter(|topology| topology.node_count() <= MOST_NODES)?;
    let samples: Vec<_> = artist.samples(grid).filter(|sample| sample.point.axes == first.point.axes).collect();
    let load =
        |sample: &Sample, node| sample.estimate(&format!("nodes.{node}.insertions")).map_or(0.0, |load| load.mean);
    let heaviest =
        samples.iter().flat_map(|sample| topology.nodes().map(move |node| load(sample, node))).fold(0.0, f64::max);
    let link_loads = |sample: &Sample| -> Vec<f64> {
        (0..).map_while(|link| Some(sample.estimate(&format!("links.{link}.load"))?.mean)).collect()
    };
    let busiest = samples.iter().flat_map(|sample| link_loads(sample)).fold(0.0, f64::max);
    let (map, mut items) = (Map::new(&topology), Vec::new());
    for sample in samples {
        let label = &sample.point.label;
        let look = |weight: f64| Look {
            weight,
            colour: Some(artist.style(label)),
            note: format!("{weight:.0} insertions"),
            ..Look::default()
        };
        let looks: Vec<Look> = topology.nodes().map(|node| look(load(sample, node))).collect();
        let most = looks.iter().map(|look| look.weight).fold(0.0, f64::max);
        let loads = link_loads(sample);
        let widths: Vec<f64> = loads.iter().map(|&load| ratio(load, busiest)).collect();
        let highest = loads.into_iter().reduce(f64::max);
        let captions = [
            &format!("{}: area shows insertions, at most {most:.0} packets", labels::scheme(label))[..],
            &highest.map_or_else(String::new, |load| format!("Width shows link load, at most {load:.0} bytes/s")),
            &other_axes(sample, &[]),
            &grid.note,
            &labels::unsettled(&[sample]),
        ];
        items.push(Item::Figure(format!("load-{label}"), map.draw(&looks, heaviest, &widths, &captions)));
    }
    Some(Section { title: "Cache and link load".to_owned(), note: artist.grid_name(grid).to_owned(), items })
}
