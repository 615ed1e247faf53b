//! `ndncache reproduce`

use std::path::{Path, PathBuf};

use super::output;
use super::sweep::{Common, Sweep};
use crate::base::error::{Result, ensure};
use crate::base::files;
use crate::base::sheet::plain;
use crate::report;
use crate::study::experiment::Experiment;
use crate::study::papers::{PAPERS, Real};
use crate::study::results::Results;
use crate::study::sweep::Shard;

const EXAMPLES: &str = "\
DIR/experiment.toml is what ran. Copy it, edit it, and give it to `ndncache sweep`.

Examples:
  ndncache reproduce prirm --out prirm
  ndncache reproduce hcc --topology 3967.r0-conv-annotated.txt --topology Geant2012.graphml --out hcc
  ndncache reproduce cgtin --scale paper --out cgtin";

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Scale {
    /// About two minutes a paper on two cores
    #[default]
    #[value(alias = "default")]
    Quick,
    /// The paper's own sizes
    Paper,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The paper. `survey` is all schemes on all five settings
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(PAPERS.iter().map(|paper| paper.0).chain(["all"])))]
    paper: String,
    #[command(flatten)]
    common: Common,
    /// How large the runs are
    #[arg(long, value_enum, default_value_t)]
    scale: Scale,
    /// The real AS-3967 or GEANT, in place of a generated network. Give it twice for both
    #[arg(long, value_name = "FILE")]
    topology: Vec<PathBuf>,
}

pub fn execute(args: &Args) -> Result<()> {
    let networks: Vec<Real> = args.topology.iter().map(|path| Real::read(path)).collect::<Result<_>>()?;
    let is_all = args.paper == "all";
    for (name, text) in PAPERS.into_iter().filter(|paper| is_all || paper.0 == args.paper) {
        let mut experiment = Experiment::parse(text, name)?;
        output::note(&experiment.title);
        experiment.shrink(args.scale == Scale::Quick);
        for (network, path) in networks.iter().zip(&args.topology) {
            ensure!(network.apply(&mut experiment) || is_all, "{name} does not use the network in {}", path.display());
        }
        let sweep = Sweep::new(&experiment, Path::new("."), &args.common)?;
        if args.common.estimate || args.scale == Scale::Paper {
            output::print(&format!("{name}: {}\n", sweep.estimate()?))?;
        }
        if !args.common.estimate {
            reproduce(&experiment, sweep, &args.common.out.join(if is_all { name } else { "" }))?;
        }
    }
    Ok(())
}

fn reproduce(experiment: &Experiment, sweep: Sweep, out: &Path) -> Result<()> {
    // A copy that the user has edited in place is theirs.
    let copy = out.join("experiment.toml");
    let folder = sweep
        .run(out, Shard::WHOLE, |_| if copy.exists() { Ok(()) } else { files::write(&copy, experiment.to_toml()?) })?;
    let results = Results::load(&folder)?;
    results.write()?;
    output::warn(results.warnings().iter());
    let (page, claims) = report::write(&results)?;
    let mut text = format!("{}\n\n", experiment.title);
    for row in &claims.rows {
        let [claim, stated, measured, verdict, reason] = [0, 1, 2, 3, 4].map(|column| plain(&row[column]));
        text += &format!("{verdict:<16} {claim}\n{:16} stated {stated}, measured {measured}\n", "");
        text.extend((!reason.is_empty()).then(|| format!("{:16} {reason}\n", "")));
    }
    output::print(&format!("{text}\nThe figures and tables are in {}\n", page.display()))
}
