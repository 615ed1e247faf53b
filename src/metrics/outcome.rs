//! Results, as they are printed and stored.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::stats::Estimate;
use crate::base::error::{Context, Result, ensure};
use crate::router::Facts;

/// Results with the settings that gave them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// The version of this form.
    pub format: u32,
    /// The release that ran.
    pub version: String,
    /// The first run's seed.
    pub seed: u64,
    /// Every setting, with defaults filled in.
    pub settings: Value,
    /// One for each scheme.
    pub results: Vec<Outcome>,
}

impl Report {
    pub(crate) const FORMAT: u32 = 1;

    pub(crate) fn new(seed: u64, settings: Value, results: Vec<Outcome>) -> Self {
        Self { format: Self::FORMAT, version: env!("CARGO_PKG_VERSION").to_owned(), seed, settings, results }
    }

    /// Reads stored results.
    pub fn from_json(text: &str) -> Result<Self> {
        let value: Value = serde_json::from_str(text).context("not JSON")?;
        let format = &value["format"];
        ensure!(*format == Self::FORMAT, "its format is {format}, and this release reads format {}", Self::FORMAT);
        serde_json::from_value(value).context("not ndncache results")
    }
}

/// What one scheme came to. `docs/metrics.md` defines each field. An optional one is absent from
/// stored results that are older than it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the metrics are defined once, in the manual")]
pub struct Outcome {
    pub scheme: String,
    pub policy: String,
    pub seed: u64,
    pub runs: u64,
    pub requests: u64,
    pub satisfied: u64,
    pub retransmissions: u64,
    pub cache_hit_ratio: f64,
    pub server_hit_ratio: f64,
    pub aggregated_share: f64,
    pub mean_hops: f64,
    pub mean_hops_saved: f64,
    pub hop_reduction: f64,
    pub mean_delay_ms: f64,
    pub p50_delay_ms: f64,
    pub p95_delay_ms: f64,
    pub p99_delay_ms: f64,
    pub insertions: u64,
    pub central_insertions: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub central_load: Option<f64>,
    pub evictions: u64,
    pub evictions_per_router_second: f64,
    pub router_hits: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub eligible_router_hits: Option<f64>,
    pub absorption_time_s: f64,
    pub diversity: f64,
    pub redundancy: f64,
    pub control_messages: u64,
    pub control_packets: u64,
    pub control_bytes: u64,
    pub packets: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path_stretch: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub off_path_hit_ratio: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_link_load: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_link_load: Option<f64>,
    pub messages: BTreeMap<String, u64>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub unanswered: BTreeMap<String, u64>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub queue_drops: BTreeMap<String, u64>,
    pub parameters: BTreeMap<String, String>,
    pub facts: Facts,
    pub nodes: Vec<NodeOutcome>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub links: Vec<LinkOutcome>,
    pub node_ranks: Vec<NodeRank>,
    pub classes: Vec<Class>,
    pub series: Vec<Moment>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub ci95: BTreeMap<String, f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steady: Option<bool>,
    pub warnings: Vec<String>,
}

/// One node's part of an [`Outcome`].
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the metrics are defined once, in the manual")]
pub struct NodeOutcome {
    pub name: String,
    pub hits: u64,
    pub misses: u64,
    pub insertions: u64,
    pub evictions: u64,
    pub removals: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub load: Option<u64>,
    pub capacity: u64,
    pub used: u64,
    #[serde(skip_serializing_if = "Facts::is_empty")]
    pub facts: Facts,
}

/// One link's part of an [`Outcome`].
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LinkOutcome {
    /// The name of one end.
    pub a: String,
    /// That of the other.
    pub b: String,
    /// Bytes per second, in both directions together.
    pub load: f64,
}

/// What the caching nodes of one betweenness hold.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NodeRank {
    /// Their betweenness.
    pub betweenness: f64,
    /// The share of their contents in each popularity band.
    pub bands: Vec<f64>,
}

/// The requests for one popularity class.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Class {
    /// How many were satisfied.
    pub satisfied: u64,
    /// The share that a cache answered.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cache_hit_ratio: Option<f64>,
    /// SSHP.
    pub server_hit_ratio: f64,
    /// AHD.
    pub hit_distance: f64,
}

/// One interval of a run.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the metrics are defined once, in the manual")]
pub struct Moment {
    pub time_s: f64,
    pub satisfied: u64,
    pub cache_hit_ratio: f64,
    pub server_hit_ratio: f64,
    pub aggregated_share: f64,
    pub mean_hops: f64,
    pub hop_reduction: f64,
    pub mean_delay_ms: f64,
    pub insertions: u64,
    pub evictions: u64,
    pub router_hits: f64,
    pub absorption_time_s: f64,
    pub diversity: f64,
    pub redundancy: f64,
}

impl Outcome {
    /// The names of all [`Outcome::scalars`].
    #[cfg(feature = "cli")]
    pub(crate) fn metrics() -> Vec<String> {
        let full = Self {
            central_load: Some(0.0),
            eligible_router_hits: Some(0.0),
            path_stretch: Some(0.0),
            off_path_hit_ratio: Some(0.0),
            mean_link_load: Some(0.0),
            max_link_load: Some(0.0),
            ..Self::default()
        };
        full.scalars().into_iter().map(|(name, _)| name).collect()
    }

    /// The metrics that are one number, by name.
    pub(crate) fn scalars(&self) -> Vec<(String, Value)> {
        let light = Self {
            nodes: Vec::new(),
            links: Vec::new(),
            series: Vec::new(),
            classes: Vec::new(),
            node_ranks: Vec::new(),
            ..self.clone()
        };
        let Ok(Value::Object(fields)) = serde_json::to_value(light) else { return Vec::new() };
        fields.into_iter().filter(|(name, value)| value.is_number() && name != "seed" && name != "runs").collect()
    }

    /// How many requests went unanswered and why, if any did.
    pub(crate) fn unanswered_text(&self) -> Option<String> {
        let words = [
            ("no_route", "for lack of a route"),
            ("nack", "after Nacks"),
            ("queue_drop", "after queue drops"),
            ("lost", "lost on a link or never answered by a producer"),
            ("app_stopped", "under way when their application stopped"),
            ("end_of_run", "under way at the end of the run"),
        ];
        let reasons: Vec<String> =
            words.iter().filter_map(|(key, words)| Some(format!("{} {words}", self.unanswered.get(*key)?))).collect();
        let count: u64 = self.unanswered.values().sum();
        (count > 0).then(|| format!("{count} of {} requests went unanswered: {}", self.requests, reasons.join(", ")))
    }

    /// Several runs as one: counts add up, and all else is the mean.
    pub(crate) fn merge(runs: &[Self]) -> Result<Self> {
        let [first, _, ..] = runs else { return Ok(runs.first().cloned().unwrap_or_default()) };
        let values: Vec<Value> = runs.iter().map(serde_json::to_value).collect::<Result<_, _>>().context("results")?;
        let mut merged: Self =
            serde_json::from_value(combine(&values.iter().collect::<Vec<_>>())).context("results")?;
        for (name, _) in first.scalars().into_iter().filter(|(_, value)| value.is_f64()) {
            let samples: Vec<f64> = values.iter().filter_map(|run| run[&name].as_f64()).collect();
            merged.ci95.extend(Estimate::of(&samples).and_then(|estimate| Some((name, estimate.ci95?))));
        }
        for (node, own) in merged.nodes.iter_mut().zip(&first.nodes) {
            (node.capacity, node.used, node.facts) = (own.capacity, own.used, own.facts.clone());
        }
        (merged.seed, merged.facts) = (first.seed, first.facts.clone());
        merged.steady = runs.iter().map(|run| run.steady).min().flatten();
        merged.warnings.clear();
        for warning in runs.iter().flat_map(|run| &run.warnings) {
            if !merged.warnings.contains(warning) {
                merged.warnings.push(warning.clone());
            }
        }
        Ok(merged)
    }
}

fn combine(values: &[&Value]) -> Value {
    match values[0] {
        Value::Number(number) if number.is_f64() => {
            let samples: Vec<f64> = values.iter().filter_map(|value| value.as_f64()).collect();
            Estimate::of(&samples).map(|estimate| estimate.mean).into()
        }
        Value::Number(_) => values.iter().filter_map(|value| value.as_u64()).fold(0, u64::wrapping_add).into(),
        Value::Array(_) => {
            let at = |index: usize| values.iter().filter_map(|value| value.get(index)).collect::<Vec<_>>();
            (0..).map(at).take_while(|items| !items.is_empty()).map(|items| combine(&items)).collect()
        }
        Value::Object(_) => {
            let mut merged = serde_json::Map::new();
            for key in values.iter().filter_map(|value| value.as_object()).flat_map(|object| object.keys()) {
                let items = || values.iter().filter_map(|value| value.get(key)).collect::<Vec<_>>();
                merged.entry(key).or_insert_with(|| combine(&items()));
            }
            merged.into()
        }
        other => other.clone(),
    }
}
