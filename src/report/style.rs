//! Colours, dashes and markers. A scheme has the same ones in every figure.

use super::canvas::{Colour, Point};

pub const WARNING: Colour = (170, 0, 0);

/// Okabe and Ito's palette and then Tol's, both made for colour-blind readers.
const COLOURS: [Colour; 25] = [
    (0, 114, 178),
    (230, 159, 0),
    (0, 158, 115),
    (86, 180, 233),
    (213, 94, 0),
    (204, 121, 167),
    (136, 136, 136),
    (153, 153, 51),
    (51, 34, 136),
    (136, 34, 85),
    (170, 68, 153),
    (102, 17, 0),
    (204, 102, 119),
    (17, 119, 51),
    (68, 170, 153),
    (221, 204, 119),
    (102, 153, 204),
    (153, 68, 85),
    (0, 68, 136),
    (153, 119, 0),
    (238, 102, 119),
    (34, 136, 51),
    (102, 204, 238),
    (0, 0, 0),
    (187, 85, 102),
];

/// The owner of each style. Schemes that a paper compares have markers that differ.
const OWNERS: [&str; 25] = [
    "lce",
    "lcd",
    "betw",
    "probcache",
    "prirm",
    "fixed",
    "none",
    "mcd",
    "prob-pd",
    "degree",
    "cgtin",
    "hcc",
    "ncbic",
    "ppc",
    "ego-betw",
    "edge",
    "unicache",
    "hash",
    "wave",
    "mpc",
    "nrr",
    "k-lru",
    "grd",
    "gain",
    "magic",
];

/// A style for each of the `labels`. The first variant of a scheme gets that scheme's own, and
/// the rest get those that are left.
pub fn assign(labels: &[&str]) -> Vec<usize> {
    let name = |label: &str| label.split(':').next().unwrap_or_default().to_owned();
    let is_first = |at: usize| labels[..at].iter().all(|earlier| name(earlier) != name(labels[at]));
    let own = |at: usize| OWNERS.iter().position(|owner| *owner == name(labels[at])).filter(|_| is_first(at));
    let taken: Vec<usize> = (0..labels.len()).filter_map(own).collect();
    let has_new_marker = |style: &usize| taken.iter().all(|taken| taken % MARKERS != style % MARKERS);
    let mut free: Vec<usize> = (0..COLOURS.len().max(labels.len())).filter(|style| !taken.contains(style)).collect();
    free.sort_by_key(|style| !has_new_marker(style));
    let mut free = free.into_iter();
    (0..labels.len()).map(|at| own(at).or_else(|| free.next()).unwrap_or(at)).collect()
}

pub fn colour(style: usize) -> Colour {
    COLOURS[style % COLOURS.len()]
}

pub fn dashes(style: usize) -> &'static [f64] {
    const DASHES: [&[f64]; 6] =
        [&[], &[4.0, 1.5], &[1.0, 1.0], &[5.0, 1.2, 1.0, 1.2], &[2.2, 1.2], &[7.0, 1.2, 2.0, 1.2]];
    // The papers' own schemes are solid, and those that a paper compares differ.
    const CHOICES: [usize; 25] = [1, 4, 2, 3, 0, 5, 2, 2, 0, 4, 0, 0, 0, 3, 5, 3, 1, 5, 1, 2, 3, 5, 4, 0, 2];
    DASHES[CHOICES[style % CHOICES.len()]]
}

pub const MARKERS: usize = 8;

/// A marker's corners.
pub fn marker(shape: usize, (x, y): Point, size: f64) -> Vec<Point> {
    let polygon = |corners: u32, turn: f64, radius: f64, inner: f64| {
        let corner = |at: u32| {
            let (sin, cos) = (turn + std::f64::consts::TAU * f64::from(at) / f64::from(corners)).sin_cos();
            let radius = if at % 2 == 1 { radius * inner } else { radius };
            (x + size * radius * sin, y - size * radius * cos)
        };
        (0..corners).map(corner).collect()
    };
    let quarter = std::f64::consts::FRAC_PI_4;
    match shape % MARKERS {
        0 => polygon(16, 0.0, 1.0, 1.0),
        1 => polygon(4, quarter, 1.25, 1.0),
        2 => polygon(3, 0.0, 1.4, 1.0),
        3 => polygon(4, 0.0, 1.3, 1.0),
        4 => polygon(3, 4.0 * quarter, 1.4, 1.0),
        5 => polygon(10, 0.0, 1.5, 0.45),
        6 => polygon(8, quarter, 1.5, 0.4),
        _ => polygon(3, 2.0 * quarter, 1.4, 1.0),
    }
}
