//! `ndncache ndnsim`

use std::ffi::OsString;
use std::path::PathBuf;

use super::output;
use crate::base::error::{Context, Result, ensure};
use crate::base::units;
use crate::cache::replacement;
use crate::launch::{self, Program};
use crate::metrics::Report;
use crate::schemes::Spec;

const EXAMPLES: &str = "\
Standard output is the scenario's own, so the table of results goes to standard error.

Examples:
  ndncache ndnsim --scheme prirm scenario.cpp
  ndncache ndnsim --scheme betw --policy sieve --summary betw.json build/scratch/grid -- --RngRun=2";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The caching scheme, as name:key=value:... Without one, ndnSIM caches as it always does
    #[arg(long)]
    scheme: Option<String>,
    /// The replacement policy. By default the scenario's
    #[arg(long)]
    policy: Option<String>,
    /// Write the results to this JSON file
    #[arg(long, value_name = "FILE")]
    summary: Option<PathBuf>,
    /// Seconds that the results leave out
    #[arg(long, value_name = "SECONDS")]
    warmup: Option<String>,
    /// Add a series to the summary, with a point every so many seconds
    #[arg(long, value_name = "SECONDS")]
    interval: Option<String>,
    /// Seeds the scheme. By default ns-3's RngRun
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Keep ndnSIM's own caching, and mend only its crashes, for a baseline
    #[arg(long, conflicts_with_all = ["scheme", "policy", "summary"])]
    stock: bool,
    /// A built ns-3 folder or an install prefix. By default NDNSIM_DIR, ~/ndnSIM*/ns-3 or pkg-config
    #[arg(long, value_name = "DIR")]
    ndnsim: Option<PathBuf>,
    /// Another source file of the scenario
    #[arg(long, value_name = "FILE")]
    source: Vec<PathBuf>,
    /// A command to run the scenario under, such as 'gdb --args' or valgrind
    #[arg(long, value_name = "COMMAND")]
    wrap: Option<String>,
    /// A C++ source file, a folder of them, or a built program
    scenario: PathBuf,
    /// The scenario's own arguments
    #[arg(last = true)]
    args: Vec<OsString>,
}

pub fn execute(args: &Args) -> Result<()> {
    let inherited = |name: &str| std::env::var_os(name).filter(|value| !value.is_empty() && !args.stock);
    let summary = args.summary.clone().or_else(|| inherited("NDNCACHE_SUMMARY").map(PathBuf::from));
    check(args, summary.as_ref())?;
    let program = Program::prepare(&args.scenario, &args.source, args.ndnsim.as_deref())?;
    let folder = tempfile::tempdir().context("cannot create a temporary folder")?;
    let results = folder.path().join("summary.json");

    let mut command = program.command(args.wrap.as_deref().unwrap_or_default());
    command.args(&args.args).env("NDNCACHE_SUMMARY", &results);
    // A policy alone is that policy under ndnSIM's own scheme.
    let implied = (args.policy.is_some() && inherited("NDNCACHE_SCHEME").is_none()).then(|| "lce".to_owned());
    let scheme = if args.stock { Some(String::new()) } else { args.scheme.clone().or(implied) };
    let (seed, mend) = (args.seed.map(|seed| seed.to_string()), args.stock.then(|| "1".to_owned()));
    let values = [
        ("SCHEME", &scheme),
        ("POLICY", &args.policy),
        ("WARMUP", &args.warmup),
        ("INTERVAL", &args.interval),
        ("SEED", &seed),
        ("MEND", &mend),
    ];
    command.envs(values.into_iter().filter_map(|(name, value)| Some((format!("NDNCACHE_{name}"), value.as_ref()?))));
    let ended = launch::check(command.status().context(format_args!("cannot run {}", args.scenario.display()))?);

    let Ok(text) = std::fs::read_to_string(&results) else {
        ended?;
        let asks_for = |flags: &[&str]| {
            args.args.iter().any(|arg| flags.iter().any(|flag| arg.to_string_lossy().starts_with(flag)))
        };
        let is_excused = args.stock || asks_for(&["--Print", "--help", "--CacheSummary"]);
        ensure!(
            is_excused || args.scheme.is_none(),
            "the scheme never ran: the scenario did not call Simulator::Run with an NDN stack installed"
        );
        ensure!(summary.is_none(), "there are no results for the summary; name a scheme with --scheme");
        return Ok(());
    };
    let report = Report::from_json(&text)?;
    output::note(format_args!("{}\n{}", program.glue.ndnsim, output::summary(&report.results).trim_end()));
    if let Some(path) = summary {
        std::fs::write(&path, &text).context(format_args!("cannot write {}", path.display()))?;
    }
    // A scenario that fails after its simulation has ended still has results.
    ended
}

/// Refuses at once what would otherwise fail after a build or a long run.
fn check(args: &Args, summary: Option<&PathBuf>) -> Result<()> {
    args.scheme.as_deref().map(Spec::parse).transpose()?;
    args.policy.as_deref().map(replacement::find).transpose()?;
    [&args.warmup, &args.interval].into_iter().flatten().try_for_each(|time| units::time(time, 1.0).map(drop))?;
    if let Some(path) = summary {
        let is_new = !path.exists();
        std::fs::File::options()
            .append(true)
            .create(true)
            .open(path)
            .context(format_args!("cannot write {}", path.display()))?;
        if is_new {
            std::fs::remove_file(path).context(path.display())?;
        }
    }
    Ok(())
}
