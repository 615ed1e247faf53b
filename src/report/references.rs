//! The reference values of a plan's points, each computed once.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use once_cell::sync::OnceCell;
use rayon::prelude::*;

use super::chart::{Line, Stroke};
use crate::metrics::stats::Estimate;
use crate::scenario::{Scenario, Settings};
use crate::study::plan::Plan;
use crate::study::point::Point;
use crate::study::reference::{Bound, Goal, Reference};
use crate::study::results::Sample;
use crate::warmup;

pub const CHE: &str = "LCE by Che's model";
pub const BELADY: &str = "Belady's bound";

pub fn placement_label(gap: f64) -> String {
    match gap {
        0.0 => "Optimal static placement".to_owned(),
        f64::INFINITY => "Greedy static placement".to_owned(),
        _ => format!("Static placement within {}% of optimal", (gap * 1000.0).ceil() / 10.0),
    }
}

/// A metric by Che's approximation and under the best placement.
pub struct Values {
    pub che: f64,
    pub placement: Option<f64>,
    pub gap: f64,
}

/// Each value is worked out by the first thread that needs it.
type Known<K, T> = Mutex<BTreeMap<K, Arc<OnceCell<Option<T>>>>>;

#[derive(Default)]
pub struct References {
    models: Known<(String, Goal), Reference>,
    bounds: Known<(String, Vec<u64>), Bound>,
}

fn once<K: Ord, T: Copy>(known: &Known<K, T>, key: K, make: impl FnOnce() -> Option<T>) -> Option<T> {
    let cell = known.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone();
    *cell.get_or_init(make)
}

/// Makes a metric from the mean savings and the mean hops without caching.
type Convert = fn(f64, f64) -> f64;

/// `None` where theory has nothing to say of a metric.
fn conversion(point: &Point, metric: &str) -> Option<(Goal, Convert)> {
    Some(match metric {
        _ if point.invocation.is_some() => return None,
        "cache_hit_ratio" => (Goal::Hits, |saved, _| saved),
        "server_hit_ratio" => (Goal::Hits, |saved, _| 1.0 - saved),
        "mean_hops" => (Goal::Hops, |saved, full| full - saved),
        "mean_hops_saved" => (Goal::Hops, |saved, _| saved),
        "hop_reduction" => (Goal::Hops, crate::base::ratio),
        _ => return None,
    })
}

impl References {
    /// `None` where theory has nothing to say of this metric or scenario.
    pub fn get(&self, plan: &Plan, point: &Point, metric: &str) -> Option<Values> {
        let (goal, convert) = conversion(point, metric).filter(|_| point.settings.trace.is_none())?;
        let make = || Reference::new(&Scenario::new(&plan.settings(point)).ok()?, goal);
        let reference = once(&self.models, (point.scene(), goal), make)?;
        let value = |saved: f64| convert(saved, reference.full_hops);
        Some(Values { che: value(reference.che), placement: reference.placement.map(value), gap: reference.gap })
    }

    /// A metric under Belady's MIN, if there is only one cache.
    pub fn belady(&self, plan: &Plan, point: &Point, metric: &str) -> Option<f64> {
        let (goal, convert) = conversion(point, metric)?;
        let make = || {
            // A trace takes long to read, so it is left alone if the network has several caches.
            let without_trace = Scenario::new(&Settings { trace: None, ..plan.settings(point) });
            without_trace.map_or(true, |scenario| Bound::holds_for(&scenario)).then_some(())?;
            let settings = plan.has_trace_of(point).then(|| plan.settings(point))?;
            let scenario = Scenario::new(&settings).ok().filter(Bound::holds_for)?;
            Bound::new(&warmup::settle(scenario).ok()?, &point.seeds)
        };
        let bound = once(&self.bounds, (point.scene(), point.seeds.clone()), make)?;
        Some(convert(if goal == Goal::Hits { bound.hits } else { bound.hops_saved? }, bound.full_hops))
    }

    /// The reference lines of a chart with these samples at each place. A reference belongs to a
    /// place only if all samples there have one scenario.
    pub fn lines(&self, plan: &Plan, columns: &[(f64, &[&Sample])], metric: &str) -> [Line; 3] {
        let is_shared = |samples: &[&Sample]| samples.iter().all(|one| one.point.scene() == samples[0].point.scene());
        let at = |&(x, samples): &(f64, &[&Sample])| {
            (x, self.get(plan, samples[0].point, metric), self.belady(plan, samples[0].point, metric))
        };
        let found: Vec<_> = columns.par_iter().filter(|column| is_shared(column.1)).map(at).collect();
        let line = |label: &str, dashes, value: fn(Option<&Values>, Option<f64>) -> Option<f64>| {
            let point = |(x, values, bound): &(f64, Option<Values>, _)| {
                Some((*x, Estimate { mean: value(values.as_ref(), *bound)?, ci95: None }))
            };
            Line {
                label: label.to_owned(),
                stroke: Stroke::Reference(dashes),
                points: found.iter().filter_map(point).collect(),
            }
        };
        let gap = found.iter().filter_map(|place| Some(place.1.as_ref()?.gap)).fold(0.0, f64::max);
        [
            line(CHE, &[0.6, 1.4], |values, _| Some(values?.che)),
            line(&placement_label(gap), &[7.0, 2.0], |values, _| values?.placement),
            line(BELADY, &[3.0, 1.2, 0.6, 1.2], |_, bound| bound),
        ]
    }
}
