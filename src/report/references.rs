//! The reference values of a plan's points, each computed once.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use once_cell::sync::OnceCell;

use crate::scenario::Scenario;
use crate::study::plan::Plan;
use crate::study::point::Point;
use crate::study::reference::{Goal, Reference};

pub const CHE: &str = "LCE by Che's model";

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

/// Worked out by the first thread that needs it.
type Shared = Arc<OnceCell<Option<Reference>>>;

#[derive(Default)]
pub struct References(Mutex<BTreeMap<(String, Goal), Shared>>);

impl References {
    /// `None` where theory has nothing to say of this metric or scenario.
    pub fn get(&self, plan: &Plan, point: &Point, metric: &str) -> Option<Values> {
        type Convert = fn(f64, f64) -> f64;
        let (goal, convert): (Goal, Convert) = match metric {
            _ if point.invocation.is_some() => return None,
            "cache_hit_ratio" => (Goal::Hits, |saved, _| saved),
            "server_hit_ratio" => (Goal::Hits, |saved, _| 1.0 - saved),
            "mean_hops" => (Goal::Hops, |saved, full| full - saved),
            "mean_hops_saved" => (Goal::Hops, |saved, _| saved),
            "hop_reduction" => (Goal::Hops, crate::base::ratio),
            _ => return None,
        };
        let cell =
            self.0.lock().unwrap_or_else(PoisonError::into_inner).entry((point.scene(), goal)).or_default().clone();
        let reference = (*cell.get_or_init(|| Reference::new(&Scenario::new(&plan.settings(point)).ok()?, goal)))?;
        let value = |saved: f64| convert(saved, reference.full_hops);
        Some(Values { che: value(reference.che), placement: reference.placement.map(value), gap: reference.gap })
    }
}
