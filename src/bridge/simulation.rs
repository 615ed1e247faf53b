//! The routers of one ndnSIM simulation, from its first survey to its summary.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex, PoisonError};

use serde_json::{Value, json};

use super::ffi::{Options, Survey};
use super::job::Job;
use super::mixed::Choice;
use super::survey::{self, Prefixes};
use crate::base::error::{Context, Error, Result, ensure, error};
use crate::base::{Nanos, NodeId, seconds, units};
use crate::metrics::{Meter, Outcome, Plan, Report};
use crate::router::{Router, Setup};
use crate::schemes::Spec;

/// The results of this process's simulations so far.
static FINISHED: Mutex<Vec<Outcome>> = Mutex::new(Vec::new());

pub struct Simulation {
    pub(super) options: Options,
    pub(super) spec: Spec,
    pub(super) setup: Arc<Setup>,
    pub(super) routers: Vec<Router>,
    pub(super) meter: Meter,
    pub(super) prefixes: Prefixes,
    pub(super) job: Option<Job>,
    /// The encoded header that C++ is about to send.
    pub(super) header: Vec<u8>,
    /// Counts the times that the schemes were started, to tell old timers from new.
    pub(super) epoch: u32,
    pub(super) policies: Vec<&'static str>,
    pub(super) warnings: Vec<String>,
    surveyed: Survey,
}

pub fn open(options: &Options, survey: &Survey) -> Result<Box<Simulation>> {
    let time = |text: &str| (!text.is_empty()).then(|| units::time(text, 1.0)).transpose();
    let (warmup, interval) = (time(&options.warmup).context("warm-up")?, time(&options.interval).context("interval")?);
    ensure!(interval.is_none_or(|interval| interval >= 1_000_000), "the interval must be at least 1ms");
    let plan = Plan { warmup: warmup.unwrap_or(0), interval, class_size: None, bands: 6 };
    let setup = Arc::new(survey::setup(survey, Arc::new(survey::topology(survey)?)));
    let spec = Choice::new(default_scheme(options), survey)?.spec();
    let mut simulation = Simulation::new(options.clone(), spec, setup, plan);
    simulation.update(survey, 0)?;
    Ok(simulation)
}

/// Nodes that the helper leaves out cache as stock ndnSIM does.
fn default_scheme(options: &Options) -> &str {
    if options.scheme.is_empty() { "lce" } else { &options.scheme }
}

impl Simulation {
    pub(super) fn new(options: Options, spec: Spec, setup: Arc<Setup>, plan: Plan) -> Box<Self> {
        Box::new(Self {
            options,
            spec,
            setup,
            routers: Vec::new(),
            meter: Meter::new(plan),
            prefixes: Prefixes::default(),
            job: None,
            header: Vec::new(),
            epoch: 0,
            policies: Vec::new(),
            warnings: Vec::new(),
            surveyed: Survey::default(),
        })
    }

    /// Runs `work`, which may call the scheme of `node`, and turns a panic into an error.
    pub(super) fn guarded<T>(&mut self, node: Option<NodeId>, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|panic| {
            let node = node.map_or("(set-up)", |node| self.setup.topology().name(node));
            Err(Error::from_panic(&*panic, &self.spec.text, node))
        })
    }

    /// Handles one event of one node.
    pub(super) fn event<T>(&mut self, node: NodeId, now: Nanos, work: impl FnOnce(&mut Self, usize) -> T) -> Result<T> {
        self.routers.get_mut(node as usize).ok_or_else(|| error!("there is no node {node}"))?.at(now);
        self.guarded(Some(node), |this| {
            this.meter.advance(&this.routers, this.job.as_ref().map_or(now, |job| now.min(job.scenario.duration)));
            Ok(work(this, node as usize))
        })
    }

    pub fn update(&mut self, survey: &Survey, now: Nanos) -> Result<()> {
        let old = &self.surveyed;
        let has_grown = old.sites.len() != survey.sites.len() || old.wires != survey.wires;
        let restarts = has_grown || old.rules != survey.rules;
        ensure!(survey.sites.len() >= old.sites.len(), "the survey has lost a node");
        let topology = survey::topology(survey)?;
        let topology = if has_grown { Arc::new(topology) } else { self.setup.topology.clone() };
        self.setup = Arc::new(survey::setup(survey, topology));
        self.prefixes = Prefixes::new(survey);
        let choice = Choice::new(default_scheme(&self.options), survey)?;
        let mut warnings = Vec::new();
        if restarts && !self.routers.is_empty() {
            warnings.push(format!(
                "the network changed at {} s, so the scheme starts afresh; the stores keep their contents",
                seconds(now)
            ));
        }
        self.spec = choice.spec();
        self.routers.iter_mut().for_each(|router| router.node.setup = self.setup.clone());
        if restarts || self.spec.info.needs_routes {
            let schemes = self.guarded(None, |this| choice.build(&this.setup, &mut warnings))?;
            for ((node, scheme), site) in (0..).zip(schemes).zip(&survey.sites) {
                if let Some(router) = self.routers.get_mut(node as usize) {
                    router.scheme = scheme;
                    router.node.routes.clear();
                } else {
                    let policy = survey::policy(site, &self.options.policy, &mut warnings)?;
                    self.policies.push(policy.name);
                    self.routers.push(Router::new(node, self.setup.clone(), scheme, policy, self.options.seed));
                }
            }
            self.start(now)?;
        }
        self.surveyed = survey.clone();
        for warning in warnings {
            if !self.warnings.contains(&warning) {
                eprintln!("ndncache: warning: {warning}");
                self.warnings.push(warning);
            }
        }
        Ok(())
    }

    pub(super) fn start(&mut self, now: Nanos) -> Result<()> {
        self.epoch += 1;
        self.setup.topology().nodes().try_for_each(|node| {
            self.event(node, now, |this, node| {
                this.routers[node].node.mirrored = true;
                this.routers[node].start();
            })
        })
    }

    pub fn redirects(&self) -> bool {
        self.spec.info.cooperative
    }

    pub fn finish(&mut self, now: Nanos) -> Result<()> {
        let end = self.job.as_ref().map_or(now, |job| job.scenario.duration);
        let mut outcome = self.guarded(None, |this| {
            this.meter.advance(&this.routers, end);
            Ok(this.meter.outcome(&this.setup, &this.routers, &this.spec, end))
        })?;
        self.policies.sort_unstable();
        self.policies.dedup();
        (outcome.policy, outcome.seed, outcome.warnings) =
            (self.policies.join(" + "), self.options.seed, self.warnings.clone());
        let settings = self.settings(&outcome, end);
        let mut finished = FINISHED.lock().unwrap_or_else(PoisonError::into_inner);
        finished.push(outcome);
        let path = &self.options.summary;
        if path.is_empty() {
            return Ok(());
        }
        let text = serde_json::to_string_pretty(&Report::new(self.options.seed, settings, finished.clone()))
            .context("results")?;
        std::fs::write(path, text + "\n").context(format_args!("cannot write the summary {path}"))
    }

    fn settings(&self, outcome: &Outcome, end: Nanos) -> Value {
        let time = |text: &str| units::time(text, 1.0).ok().map(seconds);
        json!({
            "engine": "ndnsim",
            "release": self.options.release,
            "scheme": outcome.scheme,
            "policy": outcome.policy,
            "seed": outcome.seed,
            "warmup": time(&self.options.warmup).unwrap_or(0.0),
            "interval": time(&self.options.interval),
            "duration": seconds(end),
        })
    }
}
