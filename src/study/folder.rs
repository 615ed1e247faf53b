//! A result folder: one experiment's plan, and a file for each finished run.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::plan::Plan;
use crate::base::error::{Context, Result, bail, ensure};
use crate::base::files;
use crate::metrics::Report;

/// Ends the name of a file that says where an input lay.
const PLACE: &str = ".place";
const PLAN: &str = "experiment.json";

pub struct Folder {
    pub path: PathBuf,
    pub plan: Plan,
    /// Held shared by every process that writes runs. Some cluster file systems have no locks.
    _lock: Option<File>,
}

impl Folder {
    pub fn exists(path: &Path) -> bool {
        path.join(PLAN).exists()
    }

    /// Opens stored results.
    pub fn open(path: &Path) -> Result<Self> {
        let file = path.join(PLAN);
        ensure!(file.exists(), "{} holds no results of `ndncache sweep` or `ndncache reproduce`", path.display());
        let read = || {
            let value: serde_json::Value =
                serde_json::from_slice(&std::fs::read(&file).context("cannot read it")?).context("not JSON")?;
            ensure!(
                value["format"] == Plan::FORMAT,
                "its format is {}, and this release reads format {}",
                value["format"],
                Plan::FORMAT
            );
            serde_json::from_value::<Plan>(value).context("not an experiment")
        };
        let mut plan = read().context(file.display())?;
        // Earlier releases marked a stand-in by its note alone.
        plan.grids.iter_mut().for_each(|grid| grid.is_stand_in |= grid.note.ends_with("not the real one"));
        let kept = plan
            .points
            .iter()
            .filter_map(|point| point.settings.topology.clone())
            .filter(|name| name.starts_with("inputs/"));
        plan.inputs = kept.map(|name| (name.clone(), path.join(name))).collect();
        for name in plan.points.iter().filter_map(|point| point.settings.trace.as_ref()) {
            let place = std::fs::read_to_string(path.join(format!("{name}{PLACE}")));
            plan.inputs.extend(place.map(|place| (name.clone(), place.into())));
        }
        Ok(Self { path: path.to_owned(), plan, _lock: None })
    }

    /// Starts a folder for `plan`, or continues one that has runs in common with it. Stored runs
    /// that the plan does not ask for stay.
    pub fn create(path: &Path, plan: Plan) -> Result<Self> {
        if Self::exists(path) {
            let stored = Self::open(path)?;
            ensure!(
                stored.plan.overlaps(&plan) || plan.runs().keys().any(|key| stored.run_file(key).exists()),
                "{} holds a different experiment, or one whose files have been edited since; choose another folder \
                 with --out",
                path.display()
            );
        } else if let Some(name) =
            ["results.json", "results.csv", "runs.csv"].iter().find(|name| path.join(name).exists())
        {
            bail!("{} already holds a {name} that is not this experiment's; choose another folder", path.display());
        }
        files::create_folder(&path.join("runs"))?;
        let lock = File::create(path.join(".lock")).context(format_args!("cannot write in {}", path.display()))?;
        if lock.try_lock().is_ok() {
            // Nobody else is writing, so these were left by a process that was killed.
            let entries = [path.to_owned(), path.join("runs")].into_iter().flat_map(|folder| files::children(&folder));
            entries
                .filter(|entry| files::name(entry).starts_with(files::PARTIAL))
                .for_each(|entry| drop(std::fs::remove_file(entry)));
        }
        let lock = lock.lock_shared().is_ok().then_some(lock);
        // Reports draw the topology, so it is kept. Traces can be huge, so only their place is.
        for name in plan.points.iter().filter_map(|point| point.settings.topology.as_ref()) {
            if let Some(source) = plan.inputs.get(name).filter(|_| !path.join(name).exists()) {
                files::create_folder(path.join(name).parent().unwrap_or(path))?;
                files::write(&path.join(name), std::fs::read(source).context(source.display())?)?;
            }
        }
        for (name, source) in &plan.inputs {
            if plan.points.iter().any(|point| point.settings.trace.as_ref() == Some(name)) {
                let place = std::path::absolute(source).context(source.display())?;
                files::create_folder(path.join(name).parent().unwrap_or(path))?;
                files::write(&path.join(format!("{name}{PLACE}")), place.display().to_string())?;
            }
        }
        files::write(&path.join(PLAN), serde_json::to_string_pretty(&plan).context(PLAN)? + "\n")?;
        Ok(Self { path: path.to_owned(), plan, _lock: lock })
    }

    fn run_file(&self, key: &str) -> PathBuf {
        self.path.join("runs").join(format!("{key}.json"))
    }

    /// A run's results. A damaged file counts as a run not yet made; one of a later format is
    /// an error, so that it is never overwritten.
    pub fn load(&self, key: &str) -> Result<Option<Report>> {
        let file = self.run_file(key);
        let Ok(text) = std::fs::read_to_string(&file) else { return Ok(None) };
        match Report::from_json(&text) {
            Ok(report) => Ok(Some(report).filter(|report| report.results.len() == 1)),
            Err(_) if serde_json::from_str::<serde::de::IgnoredAny>(&text).is_err() => Ok(None),
            Err(cause) => Err(cause).context(file.display()),
        }
    }

    pub fn store(&self, key: &str, report: &Report) -> Result<()> {
        files::write(&self.run_file(key), serde_json::to_string(report).context("results")? + "\n")
    }

    /// Copies the runs of another folder of this experiment.
    pub fn absorb(&self, other: &Self) -> Result<()> {
        let runs = self.plan.runs();
        ensure!(other.plan.overlaps(&self.plan), "{} holds a different experiment", other.path.display());
        for (key, (point, seed)) in &runs {
            if self.load(key)?.is_none()
                && let Some(report) = other.load(key)?
            {
                if let Some(traces) = point.traces(*seed) {
                    files::copy_folder(&other.path.join(&traces), &self.path.join(&traces))?;
                }
                self.store(key, &report)?;
            }
        }
        Ok(())
    }
}
