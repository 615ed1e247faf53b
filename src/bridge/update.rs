//! Following a scenario as its network, stores, applications and routes change.

use std::sync::Arc;

use super::ffi::Survey;
use super::mixed::Choice;
use super::simulation::Simulation;
use super::survey;
use crate::base::error::{Context, Result, ensure};
use crate::base::{Nanos, NodeId, seconds};
use crate::cache::Content;
use crate::cache::replacement::{self, SCENARIOS};
use crate::router::{Router, Setup};
use crate::topology::select::Selector;

impl Simulation {
    pub fn update(&mut self, survey: &Survey, now: Nanos) -> Result<()> {
        let old = &self.surveyed;
        ensure!(survey.sites.len() >= old.sites.len(), "the survey has lost a node");
        let has_grown = old.sites.len() != survey.sites.len() || old.wires != survey.wires;
        let has_new_rules =
            old.rules != survey.rules || (!survey.rules.is_empty() && old.prefixes.len() != survey.prefixes.len());
        let topology = if has_grown { Arc::new(survey::topology(survey)?) } else { self.setup.topology.clone() };
        if has_grown {
            self.meter.loads.rewire(self.setup.topology(), &topology);
        }
        let mut setup = survey::setup(survey, topology, old.has_routes);
        self.turn_off(&mut setup, survey.has_routes)?;
        let candidates = |setup: &Setup| setup.capacities.iter().map(|&capacity| capacity > 0).collect::<Vec<_>>();
        let has_new_caches = self.spec.info.sends_messages && candidates(&setup) != candidates(&self.setup);
        let restarts = has_grown || has_new_rules || has_new_caches;
        // The first nanosecond is still the set-up.
        if restarts && now > 1 && !self.routers.is_empty() && !self.is_stock() && !self.has_restarted {
            self.has_restarted = true;
            self.warn(&format!(
                "the network changed at {} s. At each change of its links or caches the scheme starts afresh, and the \
                 stores keep their contents",
                seconds(now)
            ));
        }
        self.setup = Arc::new(setup);
        self.remote = survey.sites.iter().map(|site| site.is_remote).collect();
        self.names.set_prefixes(survey);
        self.routers.iter_mut().for_each(|router| router.node.setup = self.setup.clone());
        let rebuilds = restarts || self.spec.info.needs_routes;
        if rebuilds {
            self.build_schemes(survey)?;
        }
        for (node, site) in (0..).zip(&survey.sites) {
            self.resize(node, now, &site.room)?;
        }
        if rebuilds {
            self.start(now)?;
        }
        self.follow_links(survey, now)?;
        self.policies = survey.sites.iter().map(|site| site.policy.to_lowercase()).collect();
        self.surveyed = survey.clone();
        Ok(())
    }

    /// Takes the caches of `--no-cache` out of a set-up.
    fn turn_off(&mut self, setup: &mut Setup, knows_producers: bool) -> Result<()> {
        if self.options.no_cache.is_empty() {
            return Ok(());
        }
        let producers: Vec<NodeId> = setup.prefixes.iter().flat_map(|prefix| prefix.producers.clone()).collect();
        let selector = Selector { topology: setup.topology(), producers: &producers, seed: self.options.seed };
        match selector.select(&self.options.no_cache) {
            Err(_) if !knows_producers => {}
            nodes => self.no_cache = nodes.context("--no-cache")?,
        }
        self.no_cache.sort_unstable();
        self.no_cache.iter().for_each(|&node| setup.capacities[node as usize] = 0);
        Ok(())
    }

    fn build_schemes(&mut self, survey: &Survey) -> Result<()> {
        let choice = Choice::new(&self.default_scheme, survey)?;
        self.spec = choice.spec();
        ensure!(
            !self.spec.info.is_oracle || self.options.ranks <= 1,
            "`{}` is an oracle that looks into every store, so it cannot run across ranks",
            self.spec.text
        );
        let mut warnings = Vec::new();
        let schemes = self.guarded(None, |this| choice.build(&this.setup, &mut warnings))?;
        warnings.iter().for_each(|warning| self.warn(warning));
        for ((node, scheme), site) in (0..).zip(schemes).zip(&survey.sites) {
            if let Some(router) = self.routers.get_mut(node as usize) {
                router.scheme = scheme;
                router.node.routes.clear();
            } else {
                let policy = if site.is_policy_named { replacement::find(&site.policy)? } else { &SCENARIOS };
                self.routers.push(Router::new(node, self.setup.clone(), scheme, policy, self.options.seed));
            }
        }
        Ok(())
    }

    fn follow_links(&mut self, survey: &Survey, now: Nanos) -> Result<()> {
        let down = survey.down.iter().map(|hop| (hop.node, hop.peer)).collect();
        for (node, peer) in &self.down ^ &down {
            self.link(node, now, peer, !down.contains(&(node, peer)))?;
        }
        Ok(())
    }

    /// ndnSIM's manual turns a store off by giving it size 1, and a scheme cannot know that.
    pub(super) fn warn_of_tiny_stores(&mut self) {
        let is_tiny =
            |router: &&Router| router.node.capacity() == 1 && !router.scheme.fills_producer(&Content::default());
        let tiny: Vec<&str> =
            self.routers.iter().filter(is_tiny).map(|router| self.setup.topology().name(router.node.id())).collect();
        if !tiny.is_empty() && self.setup.capacities.iter().any(|&capacity| capacity > 1) {
            let listed = tiny[..tiny.len().min(12)].join(",") + if tiny.len() > 12 { ",..." } else { "" };
            self.warn(&format!(
                "{} nodes have a store of size 1, and count as caches. If that size was meant to turn them off, add \
                 --no-cache {listed}",
                tiny.len()
            ));
        }
    }
}
