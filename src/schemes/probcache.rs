//! ProbCache: a probability that grows with the capacity ahead and the distance behind.

use super::{Param, SchemeInfo, each_node};
use crate::cache::Content;
use crate::router::{Header, Node, Path, Scheme};

pub const INFO: SchemeInfo = SchemeInfo::new(
    "probcache",
    "caches by the capacity left on the path and the distance from the server",
    |config| each_node(|_| ProbCache { tw: config.number("tw"), icarus: config.text("variant") == "icarus" }),
)
.paper("Psaras, Chai and Pavlou, Probabilistic In-Network Caching for Information-Centric Networks (2012)")
.params(&[
    Param::number("tw", "10", 0.001, 1e9, "the target time window"),
    Param::choice("variant", &["original", "icarus"], "the `original` formula, or the extended one of `icarus`"),
]);

struct ProbCache {
    tw: f64,
    icarus: bool,
}

impl ProbCache {
    fn probability(&self, path: &Path) -> f64 {
        let ahead = &path.candidates()[..=path.index()];
        let capacity_ahead: f64 = ahead.iter().map(|stop| f64::from(stop.mark)).sum();
        let own = f64::from(ahead[path.index()].mark);
        let (x, n) = (path.place_below_server() as f64, path.candidates().len());
        if self.icarus {
            let c = n as i32 + i32::from(path.from_cache());
            let one_hop_upstream = path.note() as f64;
            (capacity_ahead + one_hop_upstream) / (self.tw * own) * (x / f64::from(c)).powi(c)
        } else {
            capacity_ahead / (self.tw * own) * x / n as f64
        }
    }
}

impl Scheme for ProbCache {
    fn mark(&mut self, node: &mut Node, _: &Content) -> f32 {
        node.capacity() as f32
    }

    fn keeps(&mut self, node: &mut Node, _: &Content, path: &Path) -> bool {
        node.chance(self.probability(path))
    }

    fn on_data_out(&mut self, node: &mut Node, _: &Content, header: &mut Header, _: bool) {
        let at_producer = header.hops == 0 && !header.from_cache;
        header.note = if at_producer { 0 } else { node.capacity() };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schemes::testing::{data_at, path};

    #[test]
    fn the_original_formula() {
        // Capacities 100, 200 and 100, from the consumer up.
        let scheme = ProbCache { tw: 10.0, icarus: false };
        let p = |index| scheme.probability(&path(&data_at(&[100.0, 200.0, 100.0], index)));
        assert!((p(2) - 400.0 / 1000.0 / 3.0).abs() < 1e-12);
        assert!((p(1) - 300.0 / 2000.0 * 2.0 / 3.0).abs() < 1e-12);
        assert!((p(0) - 0.1).abs() < 1e-12);
    }

    #[test]
    fn the_icarus_formula_counts_the_serving_cache() {
        let scheme = ProbCache { tw: 10.0, icarus: true };
        let mut header = data_at(&[100.0, 100.0], 1);
        assert!((scheme.probability(&path(&header)) - 0.2 * 0.25).abs() < 1e-12);
        (header.from_cache, header.note) = (true, 100);
        assert!((scheme.probability(&path(&header)) - 0.3 / 27.0).abs() < 1e-12);
    }
}
