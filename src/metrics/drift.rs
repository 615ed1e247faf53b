//! Whether a run had settled while it was measured. `docs/metrics.md` states both tests.

use serde::{Deserialize, Serialize};

use crate::base::ratio;

/// There are from so many batches to twice as many, once there are enough requests.
const BATCHES: usize = 40;
/// Geweke's z must exceed this, which chance does about once in 1,500 runs.
const SIGNIFICANT: f64 = 4.0;
/// A drift matters if it moves the mean by this share.
const BIAS: f64 = 0.005;

/// Answers, in batches of equal count.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Batches {
    size: u64,
    /// The answers that the open batch lacks, and its cache hits and hops.
    left: u64,
    open: [u64; 2],
    closed: Vec<[u64; 2]>,
}

impl Default for Batches {
    fn default() -> Self {
        Self { size: 4, left: 4, open: [0; 2], closed: Vec::new() }
    }
}

impl Batches {
    #[inline]
    pub fn add(&mut self, is_hit: bool, hops: u32) {
        (self.open, self.left) = ([self.open[0] + u64::from(is_hit), self.open[1] + u64::from(hops)], self.left - 1);
        if self.left == 0 {
            self.close();
        }
    }

    #[cold]
    fn close(&mut self) {
        self.closed.push(std::mem::take(&mut self.open));
        if self.closed.len() == 2 * BATCHES {
            self.closed = self.closed.chunks(2).map(|pair| [0, 1].map(|sum| pair[0][sum] + pair[1][sum])).collect();
            self.size *= 2;
        }
        self.left = self.size;
    }

    /// Closes no more batches.
    pub fn stop(&mut self) {
        self.left = u64::MAX;
    }

    /// The name of a metric that drifts, if one does.
    pub fn drifting(&self) -> Option<&'static str> {
        let drifts = |metric: usize| geweke(&self.closed.iter().map(|sums| sums[metric] as f64).collect::<Vec<_>>());
        ["hit ratio", "hop count"].into_iter().enumerate().find_map(|(metric, name)| drifts(metric).then_some(name))
    }
}

/// Whether the first tenth of `batches` differs from their last half, and enough to bias their mean.
fn geweke(batches: &[f64]) -> bool {
    if batches.len() < BATCHES {
        return false;
    }
    let mean = |part: &[f64]| part.iter().sum::<f64>() / part.len() as f64;
    let (early, late) = (&batches[..batches.len() / 10], &batches[batches.len() / 2..]);
    let variance = late.iter().map(|batch| (batch - mean(late)).powi(2)).sum::<f64>() / (late.len() - 1) as f64;
    // The sums are whole numbers, so a difference of one says nothing, however alike the rest are.
    let error = (variance.max(1.0) * (1.0 / early.len() as f64 + 1.0 / late.len() as f64)).sqrt();
    (mean(early) - mean(late)).abs() > SIGNIFICANT * error && (mean(batches) - mean(late)).abs() > BIAS * mean(late)
}

/// Whether the caches were still filling, if they gained `growth` of their `copies` over so many
/// `requests`, which were this `share` of the run.
pub fn is_filling(growth: f64, copies: f64, requests: f64, share: f64) -> bool {
    let is_beyond_chance = growth > 2.0 * copies.sqrt();
    // Under a long tail, large caches gain rare contents for ever, which no result feels.
    let is_felt = ratio(growth, requests) > 0.001;
    is_beyond_chance && is_felt && growth > 0.05 * share * copies
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::base::random::{Stream, stream};

    /// Requests that hit with a probability that depends on how far the run has come.
    fn drifts(seed: u64, requests: u64, probability: fn(f64) -> f64) -> bool {
        let (mut batches, mut random) = (Batches::default(), stream(seed, Stream::Requests, 0));
        (0..requests).for_each(|at| batches.add(random.random_bool(probability(at as f64 / requests as f64)), 0));
        batches.drifting().is_some()
    }

    #[test]
    fn a_steady_stream_passes_at_any_length() {
        for requests in [0, 100, 170, 3000, 50_000] {
            assert!((0..40).all(|seed| !drifts(seed, requests, |_| 0.3) && !drifts(seed, requests, |_| 0.002)));
        }
    }

    #[test]
    fn a_slope_and_a_cold_start_are_found_if_they_bias_the_mean() {
        assert!(drifts(1, 200_000, |done| 0.3 + 0.03 * done) && drifts(1, 200_000, |done| 0.33 - 0.03 * done));
        assert!(drifts(1, 50_000, |done| if done < 0.03 { 0.0 } else { 0.5 }));
        assert!(!drifts(1, 3_000_000, |done| 0.9 + 0.008 * done), "it is significant, and moves the mean by 0.2%");
    }

    #[test]
    fn filling_is_judged_by_its_pace() {
        assert!(is_filling(300.0, 1000.0, 10_000.0, 0.67) && is_filling(400.0, 10_000.0, 1000.0, 0.05));
        assert!(!is_filling(200.0, 10_000.0, 10_000.0, 0.67), "nearly full");
        assert!(!is_filling(3.0, 10.0, 100.0, 0.67), "chance");
        assert!(!is_filling(300.0, 1000.0, 1e6, 0.67), "a long tail");
    }
}
