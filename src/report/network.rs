//! Drawing a topology.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::axis::extremes;
use super::canvas::{Anchor, BLACK, Canvas, Pen, Text, WHITE};
use super::style::{self, marker};
use crate::base::random::{Stream, stream};
use crate::base::{NodeId, ratio};
use crate::topology::Topology;
use crate::topology::routes::Routes;

const SIZE: f64 = 480.0;
const MARGIN: f64 = 24.0;
/// Up to so many nodes are labelled.
const LABELLED: usize = 60;

/// How one node is drawn.
#[derive(Clone, Default)]
pub struct Look {
    /// Its area grows with this.
    pub weight: f64,
    /// Grey if `None`.
    pub colour: Option<usize>,
    pub shape: usize,
    pub is_outlined: bool,
    pub note: String,
}

/// A network, with each node's place on the page.
pub struct Map<'a> {
    topology: &'a Topology,
    places: Vec<(f64, f64)>,
}

impl<'a> Map<'a> {
    pub fn new(topology: &'a Topology) -> Self {
        Self { topology, places: layout(topology) }
    }

    /// The `heaviest` weight gets the full size. `widths` are the links', from 0 to 1, if they differ.
    /// `captions` are lines of text below the drawing.
    pub fn draw(&self, looks: &[Look], heaviest: f64, widths: &[f64], captions: &[&str]) -> Canvas {
        let (Self { topology, places }, mut canvas) = (self, Canvas::new(SIZE, SIZE));
        for (link, (a, b, _)) in topology.links().enumerate() {
            let (grey, width) = widths.get(link).map_or((187, 0.6), |width| (140, 0.2 + 7.0 * width));
            canvas.line(vec![places[a as usize], places[b as usize]], Pen::solid((grey, grey, grey), width));
        }
        let largest = (128.0 / (places.len() as f64).sqrt()).clamp(2.2, 13.5);
        for (node, (look, &(x, y))) in topology.nodes().zip(looks.iter().zip(places)) {
            let (name, radius) = (topology.name(node), largest * (0.04 + 0.96 * ratio(look.weight, heaviest)).sqrt());
            let outline = if look.is_outlined { Pen::solid(BLACK, 1.5) } else { Pen::solid(WHITE, 0.4) };
            let colour = look.colour.map_or((190, 190, 190), style::colour);
            canvas.polygon(marker(look.shape, (x, y), radius), colour, outline, format!("{name}: {}", look.note));
            if looks.len() <= LABELLED {
                canvas.text(Text::new(name, (x, y - radius - 2.0), 8.0, Anchor::Middle));
            }
        }
        captions.iter().for_each(|caption| canvas.note(caption, 12.0, BLACK));
        canvas
    }
}

/// Places nodes so that distances on the page follow hop counts, by the method of Zheng, Pawar
/// and Goodman, "Graph Drawing by Stochastic Gradient Descent" (2019). A large network uses the
/// distances to a sample of its nodes.
fn layout(topology: &Topology) -> Vec<(f64, f64)> {
    const ROUNDS: i32 = 30;
    let mut random = stream(0, Stream::Topology, 1);
    let mut pivots: Vec<NodeId> = topology.nodes().collect();
    pivots.shuffle(&mut random);
    pivots.truncate((300_000 / topology.node_count()).max(5));
    let mut pairs: Vec<(NodeId, NodeId, f64)> = topology.links().map(|(a, b, _)| (a, b, 1.0)).collect();
    for pivot in pivots {
        let routes = Routes::by_hops(topology, &[pivot]);
        let apart = topology.nodes().filter_map(|node| routes.hops(node)).max().unwrap_or(0) + 2;
        pairs.extend(
            topology
                .nodes()
                .filter(|&node| node != pivot)
                .map(|node| (pivot, node, routes.hops(node).unwrap_or(apart).into())),
        );
    }
    let mut places: Vec<(f64, f64)> = topology.nodes().map(|_| random.random()).collect();
    let first_step = pairs.iter().map(|pair| pair.2 * pair.2).fold(1.0, f64::max);
    for round in 0..ROUNDS {
        let step = first_step * (0.05 / first_step).powf(f64::from(round) / f64::from(ROUNDS - 1));
        pairs.shuffle(&mut random);
        for &(a, b, wanted) in &pairs {
            let (from, to) = (places[a as usize], places[b as usize]);
            let (dx, dy) = (to.0 - from.0, to.1 - from.1);
            let distance = dx.hypot(dy).max(1e-9);
            let pull = (step / (wanted * wanted)).min(1.0) * (distance - wanted) / (2.0 * distance);
            places[a as usize] = (from.0 + pull * dx, from.1 + pull * dy);
            places[b as usize] = (to.0 - pull * dx, to.1 - pull * dy);
        }
    }
    let (across, down) = (extremes(places.iter().map(|place| place.0)), extremes(places.iter().map(|place| place.1)));
    let scale = (SIZE - 2.0 * MARGIN) / (across.1 - across.0).max(down.1 - down.0).max(1e-9);
    let fit = |value: f64, (low, high): (f64, f64)| SIZE / 2.0 + scale * (value - (low + high) / 2.0);
    places.iter().map(|place| (fit(place.0, across), fit(place.1, down))).collect()
}
