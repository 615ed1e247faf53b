//! Running every scheme of a scenario at every seed.

use rayon::prelude::*;

use crate::base::error::{Context, Result};
use crate::embedded;
use crate::metrics::{Outcome, Report};
use crate::scenario::{Scenario, Settings};
use crate::schemes::Spec;

/// Compares the schemes of `settings` in the embedded engine, on all cores.
///
/// ```
/// let mut settings = ndncache::Settings::default();
/// settings.topology = Some("line:5".into());
/// settings.scheme = "none,lcd".into();
/// let report = ndncache::run(&settings)?;
/// assert_eq!(report.results[0].mean_hops, 4.0);
/// assert!(report.results[1].mean_hops < 3.0);
/// # Ok::<(), ndncache::Error>(())
/// ```
pub fn run(settings: &Settings) -> Result<Report> {
    let scenario = crate::warmup::settle(Scenario::new(settings)?)?;
    compare(&scenario, |spec, seed| embedded::run(&scenario, spec, seed, &|_| {}))
}

/// As [`run`], with `one` making each single run.
pub(crate) fn compare(scenario: &Scenario, one: impl Fn(&Spec, u64) -> Result<Outcome> + Sync) -> Result<Report> {
    let jobs: Vec<(&Spec, u64)> =
        scenario.specs.iter().flat_map(|spec| scenario.seeds().map(move |seed| (spec, seed))).collect();
    let runs: Vec<Outcome> =
        jobs.par_iter().with_max_len(1).map(|&(spec, seed)| one(spec, seed)).collect::<Result<_>>()?;
    let results = runs.chunks(scenario.settings.runs as usize).map(Outcome::merge).collect::<Result<_>>()?;
    Ok(Report::new(scenario.settings.seed, serde_json::to_value(&scenario.settings).context("settings")?, results))
}
