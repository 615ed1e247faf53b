//! An experiment, expanded into its points and runs.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::{CommandFactory, FromArgMatches, Parser};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::claims::Claim;
use super::experiment::{Experiment, Figure, setting_names};
use crate::base::error::{Context, Result, bail, ensure, error, unknown};
use crate::base::limits;
use crate::base::random::fingerprint;
use crate::base::sheet::plain;
use crate::launch::Engine;
use crate::scenario::Settings;
use crate::schemes::Spec;
use crate::topology::Topology;

/// One scheme at one combination of settings.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub grid: String,
    /// The scheme as the experiment lists it, before any swept parameters.
    pub label: String,
    /// The value of each setting and parameter that is a list.
    pub axes: Map<String, Value>,
    pub engine: Engine,
    /// Files are named by their content, as `inputs/<fingerprint>/<name>`.
    pub settings: Settings,
    pub seeds: Vec<u64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    pub name: String,
    /// The axis that figures run over, and the one that gives their lines in place of the scheme.
    pub x: Option<String>,
    pub lines: Option<String>,
    /// Shown on each of its figures.
    pub note: String,
}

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
    /// Where each input file really is, on this machine.
    #[serde(skip)]
    pub inputs: BTreeMap<String, PathBuf>,
}

/// A point's flags, read as `ndncache run` reads its own.
#[derive(Parser)]
#[command(no_binary_name = true, args_override_self = true)]
struct Flags {
    #[arg(long, value_enum, default_value_t)]
    engine: Engine,
    #[command(flatten)]
    settings: Settings,
}

impl Point {
    /// Names a run by the settings that differ from the defaults, so a release that adds a
    /// setting keeps the names.
    pub fn key(&self, seed: u64) -> String {
        let json = |settings: &Settings| serde_json::to_value(settings).unwrap_or_default();
        let (own, defaults) = (json(&Settings { seed, ..self.settings.clone() }), json(&Settings::default()));
        let differing: BTreeMap<_, _> =
            own.as_object().into_iter().flatten().filter(|(name, value)| defaults[name] != **value).collect();
        format!("{:016x}", fingerprint(serde_json::json!([self.engine, differing]).to_string().as_bytes()))
    }

    /// The settings without the scheme. Points that agree on them share a scenario.
    pub fn scene(&self) -> String {
        serde_json::to_string(&Settings { scheme: String::new(), ..self.settings.clone() }).unwrap_or_default()
    }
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
            inputs: BTreeMap::new(),
        };
        for (index, table) in experiment.grids().iter().enumerate() {
            plan.add_grid(table, index, &|key| experiment.place(index, key))?;
        }
        plan.name_inputs(folder).context(&experiment.file)?;
        let mut used = plan
            .figures
            .iter()
            .flat_map(|figure| &figure.grids)
            .chain(plan.claims.iter().flat_map(|claim| &claim.grids));
        if let Some(name) = used.find(|name| plan.grids.iter().all(|grid| grid.name != **name)) {
            Err(unknown("grid", name, plan.grids.iter().map(|grid| grid.name.as_str()))).context(&experiment.file)?;
        }
        Ok(plan)
    }

    fn add_grid(&mut self, table: &toml::Table, index: usize, place: &dyn Fn(&str) -> String) -> Result<()> {
        let text = |key: &str| table.get(key).and_then(toml::Value::as_str).map(|text| text.to_owned());
        let name = text("name").unwrap_or_else(|| format!("grid{}", index + 1));
        ensure!(self.grids.iter().all(|grid| grid.name != name), "{}: two grids are named `{name}`", place("name"));
        let (seeds, names) = (seeds(table).context(place("seeds"))?, setting_names());
        let is_setting = |key: &String| {
            key == "engine" || (names.contains(key) && !["scheme", "seed", "runs"].contains(&key.as_str()))
        };
        let parameters = table.get("parameters").and_then(toml::Value::as_table).cloned().unwrap_or_default();
        let schemes = schemes(table.get("scheme"), &parameters).context(place("scheme"))?;
        let mut command = Flags::command();
        // Each value is tried alone first, so that a fault gets its own line.
        let mut lists = Vec::new();
        for (key, value) in table.iter().filter(|(key, _)| is_setting(key)) {
            let values = list(value).context(format_args!("{}: {key}", place(key)))?;
            values.iter().try_for_each(|value| read(&mut command, flag(key, value)).map(drop)).context(place(key))?;
            lists.push((key.as_str(), values, false));
        }
        for (key, value) in &parameters {
            lists.push((key.as_str(), list(value).context(format_args!("{}: {key}", place("parameters")))?, true));
        }
        let combinations = lists.iter().fold(1usize, |count, list| count.saturating_mul(list.1.len()));
        let runs = combinations.saturating_mul(schemes.len()).saturating_mul(seeds.len());
        ensure!(runs <= limits::RUNS, "{}: the grid has {runs} runs, over the limit of {}", place(""), limits::RUNS);

        for combination in 0..combinations {
            let mut stride = combinations;
            let (mut flags, mut axes, mut given) = (vec![format!("--seed={}", seeds[0])], Map::new(), Vec::new());
            for (key, values, is_parameter) in &lists {
                stride /= values.len();
                let value = &values[combination / stride % values.len()];
                axes.extend((values.len() > 1).then(|| (key.to_string(), value.clone())));
                if *is_parameter { given.push((*key, plain(value))) } else { flags.extend(flag(key, value)) }
            }
            let Flags { engine, settings } = read(&mut command, flags).context(place(""))?;
            for spec in &schemes {
                let own = given.iter().filter(|(key, _)| spec.value(key).is_some());
                let scheme = own.fold(spec.text.clone(), |text, (key, value)| format!("{text}:{key}={value}"));
                Spec::parse(&scheme).context(place("parameters"))?;
                let settings = Settings { scheme, ..settings.clone() }.resolved();
                self.points.push(Point {
                    grid: name.clone(),
                    label: spec.text.clone(),
                    axes: axes.clone(),
                    engine,
                    settings,
                    seeds: seeds.clone(),
                });
            }
        }
        let axes: Vec<_> = lists.iter().filter(|list| list.1.len() > 1).collect();
        let axis = |key: &str| {
            let named = text(key).map(|axis| axis.replace('-', "_"));
            let is_known = |axis: &String| lists.iter().any(|list| list.0 == axis);
            let check = |axis: String| {
                if is_known(&axis) { Ok(axis) } else { Err(unknown("list", &axis, axes.iter().map(|list| list.0))) }
            };
            Ok(named.map(check).transpose().context(place(key))?.filter(|axis| axes.iter().any(|list| list.0 == axis)))
        };
        let (x, lines): (_, Option<String>) = (axis("x")?, axis("lines")?);
        let longest = axes.iter().rev().filter(|list| Some(list.0) != lines.as_deref()).max_by_key(|list| list.1.len());
        self.grids.push(Grid {
            name,
            x: x.or(longest.map(|list| list.0.to_owned())),
            lines,
            note: text("note").unwrap_or_default(),
        });
        Ok(())
    }

    /// An edited file makes another experiment, and a moved one does not.
    fn name_inputs(&mut self, folder: &Path) -> Result<()> {
        let mut names: BTreeMap<String, String> = BTreeMap::new();
        for point in &mut self.points {
            let topology = point.settings.topology.as_mut().filter(|spec| !Topology::is_generated(spec));
            for file in topology.into_iter().chain(&mut point.settings.trace) {
                if !names.contains_key(file) {
                    let path =
                        Some(folder.join(&file)).filter(|path| path.exists()).unwrap_or_else(|| file.as_str().into());
                    let bytes = crate::base::text::read_bytes(&path, limits::TRACE_BYTES)?;
                    let name = format!(
                        "inputs/{:016x}/{}",
                        fingerprint(&bytes),
                        path.file_name().unwrap_or_default().display()
                    );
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
            ..point.settings.clone()
        }
    }

    /// Every distinct run, by key.
    pub fn runs(&self) -> BTreeMap<String, (&Point, u64)> {
        self.points
            .iter()
            .flat_map(|point| point.seeds.iter().map(move |&seed| (point.key(seed), (point, seed))))
            .collect()
    }
}

fn list(value: &toml::Value) -> Result<Vec<Value>> {
    let values = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    let scalar = |value: &toml::Value| match value {
        toml::Value::Array(_) | toml::Value::Table(_) | toml::Value::Datetime(_) => {
            bail!("a value must be a number, a string or a boolean")
        }
        toml::Value::Float(number) if !number.is_finite() => bail!("{number} is not a finite number"),
        value => serde_json::to_value(value).context("value"),
    };
    let values: Vec<Value> = values.iter().map(scalar).collect::<Result<_>>()?;
    ensure!(!values.is_empty(), "the list is empty");
    ensure!(
        values.iter().map(Value::to_string).collect::<std::collections::BTreeSet<_>>().len() == values.len(),
        "the list repeats a value"
    );
    Ok(values)
}

fn flag(key: &str, value: &Value) -> Vec<String> {
    let name = format!("--{}", key.replace('_', "-"));
    match value {
        Value::Bool(true) => vec![name],
        Value::Bool(false) => Vec::new(),
        value => vec![format!("{name}={}", plain(value))],
    }
}

fn read(command: &mut clap::Command, flags: Vec<String>) -> Result<Flags> {
    let flags = command.try_get_matches_from_mut(flags).and_then(|matches| Flags::from_arg_matches(&matches));
    flags.map_err(|cause| {
        let text = cause.render().to_string();
        let first = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        error!("{}", first.split_whitespace().collect::<Vec<_>>().join(" "))
    })
}

/// `seeds` or `seed` as a list, or else `seeds` or `runs` as a count from `seed`.
fn seeds(table: &toml::Table) -> Result<Vec<u64>> {
    let whole = |value: &toml::Value| {
        value
            .as_integer()
            .and_then(|n| u64::try_from(n).ok())
            .ok_or_else(|| error!("`{value}` is not a seed or a count"))
    };
    let count = table.get("seeds").or(table.get("runs"));
    if let Some(listed) = [count, table.get("seed")].into_iter().flatten().find(|value| value.is_array()) {
        ensure!(
            count.is_none() || table.get("seed").is_none(),
            "give a list of seeds, or a first seed and a count, but not both"
        );
        list(listed)?;
        return listed.as_array().into_iter().flatten().map(whole).collect();
    }
    let (first, count) = (table.get("seed").map_or(Ok(1), whole)?, count.map_or(Ok(1), whole)?);
    ensure!((1..=limits::RUNS as u64).contains(&count), "the number of seeds must be from 1 to {}", limits::RUNS);
    Ok((first..first + count).collect())
}

fn schemes(value: Option<&toml::Value>, parameters: &toml::Table) -> Result<Vec<Spec>> {
    let texts = value.map_or(Ok(vec![Settings::default().scheme.into()]), list)?;
    let specs = Spec::list(&texts.iter().map(plain).collect::<Vec<_>>().join(","))?;
    let declared = || specs.iter().flat_map(|spec| spec.info.params).map(|param| param.name);
    match parameters.keys().find(|key| declared().all(|name| name != *key)) {
        Some(key) => Err(unknown("scheme parameter", key, declared())),
        None => Ok(specs),
    }
}
