//! Prioritized Probabilistic Caching. This is a reconstruction: the original's normalisation
//! was not available.

use std::sync::Arc;

use super::{Config, Factory, Param, SchemeInfo, each_node};
use crate::base::error::{Context, Result, bail, ensure};
use crate::base::{ratio, units};
use crate::cache::Content;
use crate::cache::popularity::Counts;
use crate::router::{Node, Path, Scheme};

pub const INFO: SchemeInfo =
    SchemeInfo::new("ppc", "caches by a weighted sum of popularity and priority (a reconstruction)", build)
        .paper(
            "Sirichotedumrong et al., Prioritized Probabilistic Caching Algorithm in Content Centric Networks (2016)",
        )
        .params(&[
            Param::fraction("popularity_weight", "0.9", "the weight of popularity"),
            Param::fraction("priority_weight", "0.1", "the weight of priority"),
            Param::text("priority", "1", "from 0 to 1: one number, or per prefix as in /video@0.2;/web@1"),
            Param::TABLE,
        ]);

struct Ppc {
    popularity_weight: f64,
    priority_weight: f64,
    /// By prefix.
    priorities: Arc<[f64]>,
    requests: Counts,
}

fn build<'a>(config: &'a Config) -> Result<Factory<'a>> {
    let priorities: Arc<[f64]> = priorities(config).context("priority")?.into();
    each_node(move |_| Ppc {
        popularity_weight: config.number("popularity_weight"),
        priority_weight: config.number("priority_weight"),
        priorities: priorities.clone(),
        requests: config.setup.counts(config.number("table") as usize),
    })
}

/// Each prefix takes the priority of the longest rule that covers it.
fn priorities(config: &Config) -> Result<Vec<f64>> {
    let prefixes = &config.setup.prefixes;
    let mut rules: Vec<_> =
        config.text("priority").split(';').map(|rule| rule.rsplit_once('@').unwrap_or(("/", rule))).collect();
    rules.sort_by_key(|(name, _)| name.len());
    let mut priorities = vec![1.0; prefixes.len()];
    for (name, value) in rules {
        let value = units::number(value)?;
        ensure!(value <= 1.0, "{value} is not from 0 to 1");
        let stem = format!("{}/", name.trim_end_matches('/'));
        let covered: Vec<usize> =
            (0..prefixes.len()).filter(|&at| format!("{}/", prefixes[at].name).starts_with(&stem)).collect();
        if covered.is_empty() {
            let known: Vec<&str> = prefixes.iter().map(|prefix| prefix.name.as_str()).collect();
            bail!("no application uses a prefix under `{name}`; they use {}", known.join(", "));
        }
        covered.into_iter().for_each(|at| priorities[at] = value);
    }
    Ok(priorities)
}

impl Ppc {
    fn probability(&self, content: &Content) -> f64 {
        let popularity = ratio(self.requests.get(content.id).into(), self.requests.highest().into());
        let priority = self.priorities.get(content.prefix as usize).unwrap_or(&1.0);
        self.popularity_weight * popularity + self.priority_weight * priority
    }
}

impl Scheme for Ppc {
    fn on_request(&mut self, _: &mut Node, content: &Content, _: u32) {
        self.requests.add(content.id, 1);
    }

    fn keeps(&mut self, node: &mut Node, content: &Content, _: &Path) -> bool {
        node.chance(self.probability(content))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cache::{ContentId, Ids};

    #[test]
    fn popularity_is_relative_to_the_highest_count() {
        let mut requests = Counts::new(Ids::Any, 10);
        requests.add(ContentId(1), 8);
        requests.add(ContentId(2), 2);
        let ppc = Ppc { popularity_weight: 0.9, priority_weight: 0.1, priorities: [1.0, 0.5].into(), requests };
        let p = |id, prefix| ppc.probability(&Content { id: ContentId(id), prefix, ..Content::default() });
        assert!((p(1, 0) - 1.0).abs() < 1e-12);
        assert!((p(2, 1) - 0.275).abs() < 1e-12);
        assert!((p(3, 0) - 0.1).abs() < 1e-12);
    }
}
