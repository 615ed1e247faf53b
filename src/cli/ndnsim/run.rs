//! One run of a scenario.

use std::path::Path;
use std::process::Command;

use super::Args;
use crate::base::error::{Context, Error, Result};
use crate::launch::{Program, advice};
use crate::metrics::Report;
use crate::schemes::Spec;

/// A scenario that fails after its simulation has ended still has results.
pub struct Run {
    pub report: Option<Report>,
    pub ended: Result<()>,
}

/// Runs the program under `scheme`, or else as the scenario itself chooses. `prepare` may
/// redirect its output.
pub fn run(args: &Args, program: &Program, scheme: Option<&Spec>, prepare: impl FnOnce(&mut Command)) -> Result<Run> {
    let scratch = tempfile::tempdir().context("cannot create a temporary folder")?;
    let results = scratch.path().join("summary.json");
    let is_stock = scheme.map_or(args.stock, Spec::is_stock);
    let mut command = program.command(args.wrap.as_deref().unwrap_or_default());
    command.args(&args.args).env("NDNCACHE_SCRATCH", scratch.path()).env("NDNCACHE_SUMMARY", &results);
    let values = [
        ("SCHEME", scheme.map(|scheme| scheme.text.clone()).or(is_stock.then(String::new))),
        ("POLICY", if is_stock { Some(String::new()) } else { args.policy.clone() }),
        ("NO_CACHE", args.no_cache.clone()),
        ("WARMUP", args.warmup.clone()),
        ("INTERVAL", args.interval.clone()),
        ("SEED", args.seed.map(|seed| seed.to_string())),
        ("MEND", is_stock.then(|| "1".to_owned())),
    ];
    command.envs(values.into_iter().filter_map(|(name, value)| Some((format!("NDNCACHE_{name}"), value?))));
    prepare(&mut command);
    let status = command.status().context(format_args!("cannot run {}", args.scenario.display()))?;

    let report = std::fs::read_to_string(&results).ok().map(|text| Report::from_json(&text)).transpose()?;
    let asks_for =
        |flags: &[&str]| args.args.iter().any(|arg| flags.iter().any(|flag| arg.to_string_lossy().starts_with(flag)));
    let never_ran =
        (report.is_none() && scheme.is_some() && !asks_for(&["--Print", "--help", "--CacheSummary"])).then(|| {
            "the scheme never ran: the scenario did not call Simulator::Run with an NDN stack installed".to_owned()
        });
    let failure = advice::after_running(status, is_stock).or(never_ran).map(|failure| {
        let topology = std::fs::read_to_string(scratch.path().join("topology"));
        topology.map_or(failure, |file| advice::on_topology(Path::new(&file), &args.scenario, &program.glue.ndnsim))
    });
    Ok(Run { report, ended: failure.map_or(Ok(()), |failure| Err(Error::new(failure))) })
}
