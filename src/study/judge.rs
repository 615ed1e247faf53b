//! Measuring claims on results, and withholding the verdicts that the runs cannot carry.

use std::collections::BTreeSet;

use serde_json::Value;

use super::claim::{Claim, Measure, Variant, Verdict};
use super::plan::Plan;
use super::results::{Results, Sample, numbers};
use crate::base::error::{Context, Result, ensure, error};
use crate::base::ratio;
use crate::metrics::stats::Estimate;

const SUITS_ALL: &str = "where every scheme passes a test, it shows nothing";

/// A claim's verdict, with all that a reader needs to weigh it.
pub struct Judgement<'a> {
    pub claim: &'a Claim,
    pub verdict: Verdict,
    /// One for each reading.
    pub findings: Vec<Finding>,
    /// The likely reason for a failure, unless its evidence speaks against it.
    pub reason: Option<String>,
    /// What the verdict does not cover.
    pub caveats: Vec<String>,
}

/// A claim under one reading.
pub struct Finding {
    pub reading: String,
    pub claim: Claim,
    pub verdict: Verdict,
    pub estimate: Estimate,
    /// The least favourable of the schemes that it is compared with.
    pub versus: Option<String>,
    pub seeds: usize,
    /// Why it is not judged.
    pub remark: Option<String>,
}

impl Finding {
    pub fn measured(&self) -> String {
        let Self { claim, estimate, .. } = self;
        let interval =
            estimate.ci95.map_or(" from one seed".to_owned(), |ci95| format!(" ± {}", claim.show(ci95, false)));
        let against =
            self.versus.as_ref().filter(|_| claim.versus.len() > 1).map(|other| format!(" (against {other})"));
        claim.show(estimate.mean, true) + &interval + &against.unwrap_or_default()
    }
}

pub fn judge<'a>(results: &'a Results) -> Result<Vec<Judgement<'a>>> {
    let one = |claim: &'a Claim| judgement(claim, results).context(format_args!("the claim `{}`", claim.text));
    results.folder.plan.claims.iter().map(one).collect()
}

/// The plan with twice the seeds wherever a claim is undecided, as far as `max_seeds` allows. `None` if that adds none.
pub fn with_more_seeds(results: &Results) -> Result<Option<Plan>> {
    let mut plan = results.folder.plan.clone();
    if results.missing > 0 || plan.points.iter().all(|point| point.seeds.len() >= point.max_seeds) {
        return Ok(None);
    }
    for finding in judge(results)?.iter().flat_map(|judgement| &judgement.findings) {
        let points =
            plan.points.iter_mut().zip(&results.samples).filter(|(_, sample)| involves(&finding.claim, sample));
        for (point, _) in points.filter(|_| finding.verdict == Verdict::Inconclusive) {
            let (next, wanted) = (point.seeds.iter().max().map_or(0, |last| last + 1), 2 * finding.seeds);
            point.seeds.extend((next..).take(wanted.min(point.max_seeds).saturating_sub(point.seeds.len())));
        }
    }
    Ok((plan != results.folder.plan).then_some(plan))
}

fn judgement<'a>(claim: &'a Claim, results: &Results) -> Result<Judgement<'a>> {
    let named = |name: &String| results.folder.plan.readings.iter().find(|reading| reading.name == *name).cloned();
    let mut readings: Vec<Variant> = claim.readings.iter().filter_map(named).collect();
    readings.resize(readings.len().max(1), Variant::default());
    let findings: Vec<Finding> = readings.iter().map(|reading| find(claim, reading, results)).collect::<Result<_>>()?;
    let telling = findings.iter().filter(|found| found.remark.as_deref() != Some(SUITS_ALL));
    let mut verdict = Verdict::of_readings(&telling.map(|found| found.verdict).collect::<Vec<_>>());
    // A number that one reading falls short of and another exceeds may well be that of a third.
    let is_above = |found: &Finding| found.estimate.mean > found.claim.stated;
    if [Verdict::NotReproduced, Verdict::DirectionHolds].contains(&verdict)
        && findings.iter().any(|found| is_above(found) != is_above(&findings[0]))
    {
        verdict = Verdict::DependsOnTheReading;
    }
    let has_failed = [Verdict::NotReproduced, Verdict::DirectionHolds].contains(&verdict) && !claim.reason.is_empty();
    let reason = match claim.evidence.as_ref().filter(|_| has_failed) {
        Some(evidence) => Some(find(claim, evidence, results)?)
            .filter(|found| found.verdict == Verdict::Holds)
            .map(|found| format!("{} ({}: {})", claim.reason.trim_end_matches('.'), found.reading, found.measured())),
        None => has_failed.then(|| format!("A guess, which no run has tested: {}", claim.reason)),
    };
    let used = || results.samples.iter().filter(|sample| findings.iter().any(|found| involves(&found.claim, sample)));
    let stand_ins = results.folder.plan.grids.iter().filter(|grid| grid.is_stand_in);
    let stand_ins = stand_ins.filter(|grid| used().any(|sample| sample.point.grid == grid.name));
    let mut caveats = BTreeSet::from_iter(stand_ins.map(|grid| format!("On a stand-in network. {}", grid.note)));
    if used().flat_map(|sample| &sample.runs).any(|run| run["steady"].is_null()) {
        caveats.insert("From stored runs that were not tested for a steady state".to_owned());
    }
    for found in &findings {
        let (cold, seeds) = (left_out(&found.claim, results, found.seeds).len(), found.seeds);
        caveats.extend((cold > 0).then(|| format!("Without {cold} of {seeds} seeds, where a run had not settled")));
    }
    Ok(Judgement { claim, verdict, findings, reason, caveats: caveats.into_iter().collect() })
}

fn find(claim: &Claim, variant: &Variant, results: &Results) -> Result<Finding> {
    let claim = claim.with(variant);
    let (verdict, estimate, versus, seeds) = measure(&claim, results)?;
    let cold = results.samples.iter().filter(|sample| involves(&claim, sample) && !sample.is_steady());
    let cold = Vec::from_iter(cold.map(|sample| sample.point.label.as_str()).collect::<BTreeSet<_>>());
    let remark = if cold.is_empty() || !left_out(&claim, results, seeds).is_empty() {
        (verdict == Verdict::Holds && suits_every_scheme(&claim, results)).then(|| SUITS_ALL.to_owned())
    } else {
        Some(format!("runs of {} were not in a steady state", cold.join(", ")))
    };
    let verdict = if remark.is_some() { Verdict::NotJudged } else { verdict };
    Ok(Finding { reading: variant.name.clone(), claim, verdict, estimate, versus, seeds, remark })
}

/// The places of the seeds at which a run had not settled, if they are under half of all. Of a claim's
/// hundreds of runs, one may be flagged by chance, and the other seeds can still decide it.
fn left_out(claim: &Claim, results: &Results, seeds: usize) -> BTreeSet<usize> {
    let samples = results.samples.iter().filter(|sample| involves(claim, sample));
    let runs = samples.flat_map(|sample| sample.runs.iter().take(seeds).enumerate());
    let cold: BTreeSet<usize> = runs.filter(|(_, run)| run["steady"] == false).map(|(at, _)| at).collect();
    if 2 * cold.len() < seeds { cold } else { BTreeSet::new() }
}

/// Whether the claim would hold of each other scheme that was run at its points, if there is one.
fn suits_every_scheme(claim: &Claim, results: &Results) -> bool {
    let labels = results.samples.iter().filter(|sample| covers(claim, sample)).map(|sample| &sample.point.label);
    let others: BTreeSet<&String> = labels.filter(|label| **label != claim.scheme).collect();
    let holds_of = |other: &&String| {
        let claim = Claim { scheme: (*other).clone(), ..claim.clone() };
        measure(&claim, results).is_ok_and(|(verdict, ..)| verdict == Verdict::Holds)
    };
    others.iter().any(|other| !claim.versus.contains(other)) && others.iter().all(holds_of)
}

/// Whether a sample is at one of the claim's points, whatever its scheme.
fn covers(claim: &Claim, sample: &Sample) -> bool {
    let is_same = |a: &Value, b: &Value| a == b || a.as_f64().is_some_and(|a| Some(a) == b.as_f64());
    let is_at = |(axis, wanted): (&String, &Value)| {
        let wanted = wanted.as_array().map_or(std::slice::from_ref(wanted), Vec::as_slice);
        sample.point.axes.get(axis).is_some_and(|value| wanted.iter().any(|wanted| is_same(wanted, value)))
    };
    (claim.grids.is_empty() || claim.grids.contains(&sample.point.grid)) && claim.at.iter().all(is_at)
}

fn involves(claim: &Claim, sample: &Sample) -> bool {
    covers(claim, sample) && (sample.point.label == claim.scheme || claim.versus.contains(&sample.point.label))
}

/// The verdict, the measurement, the scheme that it is against, and its seeds. Schemes at one seed
/// saw the same requests, so they are compared seed by seed.
fn measure(claim: &Claim, results: &Results) -> Result<(Verdict, Estimate, Option<String>, usize)> {
    let own = by_seed(claim, results, &claim.scheme)?;
    let is_comparison = matches!(claim.measure, Measure::Difference | Measure::Change);
    ensure!(is_comparison != claim.versus.is_empty(), "`versus` goes with a difference or a change, and they with it");
    let compare = |(own, other): (&f64, f64)| {
        if claim.measure == Measure::Change { ratio(own - other, other) } else { own - other }
    };
    let mut series = Vec::from_iter((!is_comparison).then(|| (own.clone(), None)));
    for other in &claim.versus {
        series.push((own.iter().zip(by_seed(claim, results, other)?).map(compare).collect(), Some(other.clone())));
    }
    let cold = left_out(claim, results, own.len());
    let found = series.into_iter().filter_map(|(values, versus)| {
        let settled = Vec::from_iter((0..values.len()).filter(|at| !cold.contains(at)).map(|at| values[at]));
        Estimate::of(&settled).map(|estimate| (claim.verdict(estimate), estimate, versus, values.len()))
    });
    found
        .min_by(|a, b| a.0.cmp(&b.0).then(claim.favour(a.1.mean).total_cmp(&claim.favour(b.1.mean))))
        .ok_or_else(|| error!("there is nothing to measure"))
}

/// A scheme's metric at each seed.
fn by_seed(claim: &Claim, results: &Results, scheme: &str) -> Result<Vec<f64>> {
    let is_ours = |sample: &&Sample| sample.point.label == scheme && covers(claim, sample);
    let samples: Vec<&Sample> = results.samples.iter().filter(is_ours).collect();
    let seeds = samples.iter().map(|sample| sample.runs.len()).min().filter(|&seeds| seeds > 0);
    let seeds = seeds.ok_or_else(|| error!("there are no results of `{scheme}` at its points"))?;
    let mean = |values: Vec<f64>| Estimate::of(&values).map(|estimate| estimate.mean);
    let of_run = |run: &Value| {
        let values = numbers(run, &claim.metric);
        let gaps = || values.iter().zip(&claim.expected).map(|(value, expected)| (value - expected).abs()).collect();
        mean(if claim.measure == Measure::Gap { gaps() } else { values.clone() })
    };
    let at_seed = |seed: usize| mean(samples.iter().map(|sample| of_run(&sample.runs[seed])).collect::<Option<_>>()?);
    (0..seeds).map(at_seed).collect::<Option<_>>().ok_or_else(|| error!("the results have no `{}`", claim.metric))
}
