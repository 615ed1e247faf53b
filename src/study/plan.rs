//! An experiment, expanded into its points and runs.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::claim::{Claim, Unjudged, Variant};
use super::experiment::{Experiment, Figure};
use super::grid::{Grid, Reader};
use super::point::Point;
use crate::base::error::{Context, Result, ensure, unknown};
use crate::base::files;
use crate::base::random::{fingerprint, fingerprint_file};
use crate::launch::Sources;
use crate::scenario::Settings;
use crate::topology::Topology;

/// All that a result folder needs to know of its experiment.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Plan {
    pub format: u32,
    pub title: String,
    pub shrunk: Vec<String>,
    pub grids: Vec<Grid>,
    pub points: Vec<Point>,
    pub figures: Vec<Figure>,
    pub claims: Vec<Claim>,
    #[serde(default)]
    pub readings: Vec<Variant>,
    #[serde(default)]
    pub unjudged: Vec<Unjudged>,
    /// Where each input file really is, on this machine.
    #[serde(skip)]
    pub inputs: BTreeMap<String, PathBuf>,
}

impl Plan {
    pub const FORMAT: u32 = 1;

    /// Relative paths are looked for beside the experiment, in `folder`, and then here.
    pub fn new(experiment: &Experiment, folder: &Path) -> Result<Self> {
        let mut plan = Self {
            format: Self::FORMAT,
            title: experiment.title.clone(),
            shrunk: experiment.shrunk.clone(),
            grids: Vec::new(),
            points: Vec::new(),
            figures: experiment.figures.clone(),
            claims: experiment.claims.clone(),
            readings: experiment.readings.clone(),
            unjudged: experiment.unjudged.clone(),
            inputs: BTreeMap::new(),
        };
        for (index, table) in experiment.grids().iter().enumerate() {
            let place = |key: &str| experiment.place(index, key);
            let (grid, points) = Reader { table, place: &place }.expand(index)?;
            let is_new = plan.grids.iter().all(|known| known.name != grid.name);
            ensure!(is_new, "{}: two grids are named `{}`", place("name"), grid.name);
            plan.grids.push(grid);
            plan.points.extend(points);
        }
        plan.name_inputs(folder).context(&experiment.file)?;
        plan.check_names().context(&experiment.file)?;
        Ok(plan)
    }

    /// Figures and claims may name only what exists, and a fault must not wait for the end of the runs.
    fn check_names(&self) -> Result<()> {
        let check = |what: &str, used: Vec<&String>, known: Vec<&str>| {
            let absent = used.into_iter().find(|name| !known.contains(&name.as_str()));
            absent.map_or(Ok(()), |name| Err(unknown(what, name, known)))
        };
        let variants = || self.readings.iter().chain(self.claims.iter().flat_map(|claim| &claim.evidence));
        let grids = self.figures.iter().map(|figure| &figure.grids).chain(self.claims.iter().map(|claim| &claim.grids));
        let grids = grids.chain(variants().flat_map(|variant| &variant.grids)).flatten();
        check("grid", grids.collect(), self.grids.iter().map(|grid| grid.name.as_str()).collect())?;
        let readings = self.claims.iter().flat_map(|claim| &claim.readings);
        check("reading", readings.collect(), self.readings.iter().map(|reading| reading.name.as_str()).collect())?;
        let axes = self.claims.iter().map(|claim| &claim.at).chain(variants().map(|variant| &variant.at));
        let known: BTreeSet<&str> =
            self.points.iter().flat_map(|point| point.axes.keys()).map(String::as_str).collect();
        check("list", axes.flat_map(|at| at.keys()).collect(), known.into_iter().collect())
    }

    /// An edited file makes another experiment, and a moved one does not.
    fn name_inputs(&mut self, folder: &Path) -> Result<()> {
        let mut names: BTreeMap<String, String> = BTreeMap::new();
        for point in &mut self.points {
            let topology = point.settings.topology.as_mut().filter(|spec| !Topology::is_generated(spec));
            let data = topology.into_iter().chain(&mut point.settings.trace);
            let code =
                point.invocation.iter_mut().flat_map(|own| [&mut own.scenario].into_iter().chain(&mut own.sources));
            for (file, is_code) in data.map(|file| (file, false)).chain(code.map(|file| (file, true))) {
                if !names.contains_key(file) {
                    let path =
                        Some(folder.join(&file)).filter(|path| path.exists()).unwrap_or_else(|| file.as_str().into());
                    let name = if is_code { code_name(&path)? } else { data_name(&path)? };
                    self.inputs.insert(name.clone(), path);
                    names.insert(file.clone(), name);
                }
                *file = names[file].clone();
            }
        }
        Ok(())
    }

    /// A point's settings, with the real paths of its files.
    pub fn settings(&self, point: &Point) -> Settings {
        let real = |file: &Option<String>| {
            file.as_ref().map(|file| self.inputs.get(file).map_or(file.clone(), |path| path.display().to_string()))
        };
        Settings {
            topology: real(&point.settings.topology),
            trace: real(&point.settings.trace),
            scheme: if point.peers.is_empty() { point.settings.scheme.clone() } else { point.peers.join(",") },
            ..point.settings.clone()
        }
    }

    /// Whether a point's trace, if it has one, is still where it was and as it was.
    pub fn has_trace_of(&self, point: &Point) -> bool {
        let is_there = |name: &String| self.inputs.get(name).is_some_and(|path| data_name(path).as_ref() == Ok(name));
        point.settings.trace.as_ref().is_none_or(is_there)
    }

    /// Whether one of its runs is also one of `other`, but for corrections and automatic warm-ups.
    pub fn overlaps(&self, other: &Self) -> bool {
        let keys = |plan: &Self| -> BTreeSet<String> {
            let bare = plan.points.iter().map(|point| Point { revision: 0, peers: Vec::new(), ..point.clone() });
            bare.flat_map(|point| point.seeds.iter().map(|&seed| point.key(seed)).collect::<Vec<_>>()).collect()
        };
        !keys(self).is_disjoint(&keys(other))
    }

    /// Every distinct run, by key.
    pub fn runs(&self) -> BTreeMap<String, (&Point, u64)> {
        self.points
            .iter()
            .flat_map(|point| point.seeds.iter().map(move |&seed| (point.key(seed), (point, seed))))
            .collect()
    }
}

/// Names a scenario by the content of its sources, as `inputs/<fingerprint>/<name>`.
fn code_name(path: &Path) -> Result<String> {
    let (scenario, sources) = Sources { scenario: path, more: &[], written_for: None }.find()?;
    let mut prints = Vec::new();
    for file in if sources.is_empty() { std::slice::from_ref(&scenario) } else { &sources } {
        prints.extend(fingerprint(&std::fs::read(file).context(file.display())?).to_le_bytes());
    }
    Ok(format!("inputs/{:016x}/{}", fingerprint(&prints), files::name(&scenario)))
}

fn data_name(path: &Path) -> Result<String> {
    let print = fingerprint_file(path).context(format_args!("cannot read {}", path.display()))?;
    Ok(format!("inputs/{print:016x}/{}", files::name(path)))
}
