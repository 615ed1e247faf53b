//! A paper's claims, and the rule that turns results into a verdict on each.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::results::{Results, Sample, numbers};
use crate::base::error::{Context, Result, ensure, error};
use crate::base::ratio;
use crate::base::sheet::Table;
use crate::metrics::stats::Estimate;

/// How far a measurement may be from a stated number, relatively, beyond its interval.
const NEAR: f64 = 0.1;
/// The largest relative change that counts as none.
const EQUAL: f64 = 0.01;

pub const RULE: &str = "A number holds if the measured mean is within its 95% interval plus 10% of the stated number; a bound \
    holds if the mean meets it; an equality holds within 1%. Failing that, the direction holds if the whole interval is on \
    the stated side of zero. An ordering holds if the whole interval is on the stated side, and its direction holds if only \
    the mean is. Against several schemes, the least favourable counts.";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Measure {
    /// The scheme's metric.
    Value,
    /// Less that of another scheme.
    Difference,
    /// Relative to that of another scheme.
    Change,
    /// The mean distance of several numbers from the `expected` ones.
    Gap,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    About,
    AtLeast,
    AtMost,
    Above,
    Below,
    Equal,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claim {
    pub text: String,
    /// The metric is averaged over all points of these grids; of all grids, if empty.
    #[serde(default)]
    pub grids: Vec<String>,
    pub metric: String,
    pub scheme: String,
    #[serde(default)]
    pub versus: Vec<String>,
    pub measure: Measure,
    pub rule: Rule,
    #[serde(default)]
    pub stated: f64,
    #[serde(default)]
    pub expected: Vec<f64>,
    /// The likely cause, shown unless the claim holds.
    #[serde(default)]
    pub reason: String,
}

impl Claim {
    /// 1 if a higher measurement is in the claim's favour, and -1 if a lower one is.
    fn side(&self) -> f64 {
        match self.rule {
            Rule::AtLeast | Rule::Above => 1.0,
            Rule::AtMost | Rule::Below => -1.0,
            Rule::About | Rule::Equal => self.stated.signum(),
        }
    }

    fn verdict(&self, Estimate { mean, ci95 }: Estimate) -> &'static str {
        let (side, margin) = (self.side(), ci95.unwrap_or(0.0));
        let is_clear = side * mean > margin;
        let has_direction = !self.versus.is_empty() && side * self.stated > 0.0 && is_clear;
        let (holds, direction_holds) = match self.rule {
            Rule::About => ((mean - self.stated).abs() <= margin + NEAR * self.stated.abs(), has_direction),
            Rule::AtLeast | Rule::AtMost => (side * mean >= side * self.stated, has_direction),
            Rule::Above | Rule::Below => (is_clear, side * mean > 0.0),
            Rule::Equal => (mean.abs() <= EQUAL, false),
        };
        match (holds, direction_holds) {
            (true, _) => "holds",
            (_, true) => "direction holds",
            _ => "does not hold",
        }
    }

    /// A scheme's metric at each seed.
    fn by_seed(&self, results: &Results, scheme: &str) -> Result<Vec<f64>> {
        let is_ours = |sample: &&Sample| {
            sample.point.label == scheme && (self.grids.is_empty() || self.grids.contains(&sample.point.grid))
        };
        let samples: Vec<&Sample> = results.samples.iter().filter(is_ours).collect();
        let seeds = samples.iter().map(|sample| sample.runs.len()).min().filter(|&seeds| seeds > 0);
        let seeds = seeds.ok_or_else(|| error!("there are no results of `{scheme}`"))?;
        let mean = |values: Vec<f64>| Estimate::of(&values).map(|estimate| estimate.mean);
        let of_run = |run: &Value| {
            let values = numbers(run, &self.metric);
            let gaps = || values.iter().zip(&self.expected).map(|(value, expected)| (value - expected).abs()).collect();
            mean(if self.measure == Measure::Gap { gaps() } else { values.clone() })
        };
        let at_seed =
            |seed: usize| mean(samples.iter().map(|sample| of_run(&sample.runs[seed])).collect::<Option<_>>()?);
        (0..seeds).map(at_seed).collect::<Option<_>>().ok_or_else(|| error!("the results have no `{}`", self.metric))
    }

    /// The measurement, and the scheme that it is against. Schemes at one seed saw the same
    /// requests, so they are compared seed by seed.
    fn measure(&self, results: &Results) -> Result<(Estimate, Option<&str>)> {
        let own = self.by_seed(results, &self.scheme)?;
        let is_comparison = matches!(self.measure, Measure::Difference | Measure::Change);
        ensure!(
            is_comparison != self.versus.is_empty(),
            "`versus` goes with a difference or a change, and they with it"
        );
        let compare = |(own, other): (&f64, f64)| {
            if self.measure == Measure::Change { ratio(own - other, other) } else { own - other }
        };
        let mut found = Vec::from_iter(Estimate::of(&own).filter(|_| !is_comparison).map(|estimate| (estimate, None)));
        for other in &self.versus {
            let pairs: Vec<f64> = own.iter().zip(self.by_seed(results, other)?).map(compare).collect();
            found.extend(Estimate::of(&pairs).map(|estimate| (estimate, Some(other.as_str()))));
        }
        let favour = |estimate: &Estimate| {
            if self.rule == Rule::Equal { -estimate.mean.abs() } else { self.side() * estimate.mean }
        };
        found
            .into_iter()
            .min_by(|a, b| favour(&a.0).total_cmp(&favour(&b.0)))
            .ok_or_else(|| error!("there is nothing to measure"))
    }

    fn show(&self, value: f64, is_signed: bool) -> String {
        let sign = if is_signed && !self.versus.is_empty() && value >= 0.0 { "+" } else { "" };
        match self.measure {
            Measure::Change => format!("{sign}{:.1}%", 100.0 * value),
            _ => format!("{sign}{value:.*}", if value.abs() >= 10.0 { 1 } else { 4 }),
        }
    }

    fn statement(&self) -> String {
        match (self.rule, self.show(self.stated, true)) {
            (Rule::About, stated) => stated,
            (Rule::AtLeast, stated) => format!("≥ {stated}"),
            (Rule::AtMost, stated) => format!("≤ {stated}"),
            (Rule::Above, _) => "> 0".to_owned(),
            (Rule::Below, _) => "< 0".to_owned(),
            (Rule::Equal, _) => "0".to_owned(),
        }
    }
}

/// Every claim with its verdict, as a table to read and as JSON.
pub fn judge(results: &Results) -> Result<(Table, Value)> {
    let (mut table, mut entries) =
        (Table::new(["Claim", "Stated", "Measured", "Verdict", "Likely reason"]), Vec::new());
    for claim in &results.folder.plan.claims {
        let (estimate, versus) = claim.measure(results).context(format_args!("the claim `{}`", claim.text))?;
        let verdict = claim.verdict(estimate);
        let reason = if verdict == "holds" { "" } else { &claim.reason };
        let interval = estimate.ci95.map_or_else(String::new, |ci95| format!(" ± {}", claim.show(ci95, false)));
        let against =
            versus.filter(|_| claim.versus.len() > 1).map_or_else(String::new, |scheme| format!(" (against {scheme})"));
        let measured = claim.show(estimate.mean, true) + &interval + &against;
        table.rows.push([&claim.text, &claim.statement(), &measured, verdict, reason].map(Value::from).to_vec());
        entries.push(json!({
            "claim": claim.text, "metric": claim.metric, "scheme": claim.scheme, "versus": versus, "measure": claim.measure,
            "rule": claim.rule, "stated": claim.stated, "measured": estimate.mean, "ci95": estimate.ci95, "verdict": verdict, "reason": reason,
        }));
    }
    Ok((table, json!({"format": 1, "rule": RULE, "claims": entries})))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(rule: &str, stated: f64, mean: f64, ci95: f64) -> &'static str {
        let claim = json!({"text": "", "metric": "", "scheme": "a", "versus": ["b"], "measure": "change", "rule": rule, "stated": stated});
        serde_json::from_value::<Claim>(claim).unwrap().verdict(Estimate { mean, ci95: Some(ci95) })
    }

    #[test]
    fn verdicts_follow_the_stated_rule() {
        let (holds, direction, not) = ("holds", "direction holds", "does not hold");
        assert_eq!(
            [0.56, 0.58, 0.03, 0.01, -0.2].map(|mean| verdict("about", 0.5, mean, 0.02)),
            [holds, direction, direction, not, not]
        );
        assert_eq!(
            [-0.6, -0.1, -0.01, 0.3].map(|mean| verdict("at-most", -0.5, mean, 0.02)),
            [holds, direction, not, not]
        );
        assert_eq!([0.1, 0.01, -0.01].map(|mean| verdict("above", 0.0, mean, 0.02)), [holds, direction, not]);
        assert_eq!([0.005, -0.02].map(|mean| verdict("equal", 0.0, mean, 0.02)), [holds, not]);
    }
}
