//! Prioritized Probabilistic Caching. This is a reconstruction: the original's normalisation
//! was not available.

use std::sync::Arc;

use super::{Config, Factory, Param, SchemeInfo, each_node};
use crate::base::error::{Context, Result, ensure};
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
    /// Prefixes with their priorities, the shortest first.
    rules: Arc<[(String, f64)]>,
    /// By the set-up's prefix. In ndnSIM, more of those may come during the run.
    priorities: Vec<f64>,
    requests: Counts,
}

fn build<'a>(config: &'a Config) -> Result<Factory<'a>> {
    let rules: Arc<[_]> = rules(config).context("priority")?.into();
    each_node(move |_| Ppc {
        popularity_weight: config.number("popularity_weight"),
        priority_weight: config.number("priority_weight"),
        rules: rules.clone(),
        priorities: Vec::new(),
        requests: config.setup.counts(config.number("table") as usize),
    })
}

fn covers(rule: &str, prefix: &str) -> bool {
    format!("{prefix}/").starts_with(&format!("{}/", rule.trim_end_matches('/')))
}

fn rules(config: &Config) -> Result<Vec<(String, f64)>> {
    let known: Vec<&str> = config.setup.prefixes.iter().map(|prefix| prefix.name.as_str()).collect();
    let mut rules = Vec::new();
    for rule in config.text("priority").split(';') {
        let (name, value) = rule.rsplit_once('@').unwrap_or(("/", rule));
        let value = units::number(value)?;
        ensure!(value <= 1.0, "{value} is not from 0 to 1");
        let is_used = known.iter().any(|prefix| covers(name, prefix));
        ensure!(is_used, "no application uses a prefix under `{name}`; they use {}", known.join(", "));
        rules.push((name.to_owned(), value));
    }
    rules.sort_by_key(|(name, _)| name.len());
    Ok(rules)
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
        for prefix in &node.setup().prefixes[self.priorities.len()..] {
            let longest = self.rules.iter().rfind(|(name, _)| covers(name, &prefix.name));
            self.priorities.push(longest.map_or(1.0, |&(_, priority)| priority));
        }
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
        let (rules, priorities) = (Arc::default(), vec![1.0, 0.5]);
        let ppc = Ppc { popularity_weight: 0.9, priority_weight: 0.1, rules, priorities, requests };
        let p = |id, prefix| ppc.probability(&Content { id: ContentId(id), prefix, ..Content::default() });
        assert!((p(1, 0) - 1.0).abs() < 1e-12);
        assert!((p(2, 1) - 0.275).abs() < 1e-12);
        assert!((p(3, 0) - 0.1).abs() < 1e-12);
    }
}
