//! The optimal static placement on a tree, by branch and bound.
//!
//! With a price on each cache's space, every content can be placed by itself, exactly, by
//! dynamic programming. Whatever the prices, the result bounds the optimum from above. Subgradient
//! steps lower the bound, and its placements, once made to fit, raise the best one known.

use std::collections::BTreeMap;

use super::model::{Model, Tree};
use super::placement::{Placement, improve};

/// A placement within this share of the bound is optimal.
const TOLERANCE: f64 = 5e-4;
/// The table cells that the search may fill before it gives up the proof.
const BUDGET: i64 = 3_000_000_000;

/// For an item, the nodes that must (true) or must not (false) hold it.
type Fixed = BTreeMap<usize, BTreeMap<usize, bool>>;

/// How often each set of holders was chosen, over some steps.
type Mixture = BTreeMap<Vec<bool>, usize>;

struct Search<'a> {
    model: &'a Model,
    tree: &'a Tree,
    /// Each cache's capacity in items.
    slots: Vec<f64>,
    /// The savings of each node's ancestors, from the producer down.
    above: Vec<Vec<f64>>,
    table: Vec<Vec<f64>>,
    /// The placement that the latest prices lead to.
    relaxed: Placement,
    best: f64,
    /// The lowest bound that holds for every placement.
    ceiling: f64,
    budget: i64,
}

/// The best savings, from `greedy` up, with their [`gap`](super::Reference::gap).
pub fn solve(model: &Model, placement: Placement, greedy: f64) -> (f64, f64) {
    let (tree, nodes) = (&model.trees[0], model.capacities.len());
    let mut above = vec![Vec::new(); nodes];
    for node in tree.upwards.iter().rev().map(|&node| node as usize) {
        let parent = tree.parents[node].unwrap_or_default() as usize;
        above[node] = [&above[parent][..], &[tree.saving[parent]]].concat();
    }
    let slots = model.capacities.iter().map(|capacity| (capacity / tree.objects[0].cost).floor()).collect();
    let table = above.iter().map(|above| vec![0.0; above.len() + 1]).collect();
    let mut search = Search {
        model,
        tree,
        slots,
        above,
        table,
        relaxed: placement,
        best: greedy,
        ceiling: f64::INFINITY,
        budget: BUDGET,
    };
    let is_proved = search.relaxed[0].is_empty() || search.branch(&Fixed::new(), vec![0.0; nodes], 4000);
    (search.best, if is_proved { 0.0 } else { search.ceiling / search.best - 1.0 })
}

impl Search<'_> {
    /// Returns whether no placement that respects `fixed` can beat the best one known.
    fn branch(&mut self, fixed: &Fixed, mut prices: Vec<f64>, steps: usize) -> bool {
        let forced = |node: usize| fixed.values().filter(|nodes| nodes.get(&node) == Some(&true)).count() as f64;
        if (0..prices.len()).any(|node| forced(node) > self.slots[node]) || self.tighten(fixed, &mut prices, steps) {
            return true;
        }
        // Branch where the prices are most wrong: on a cache that is over full or under full.
        self.bound(fixed, &prices);
        let (excess, items) = (self.excess(&prices), &self.relaxed[0]);
        let is_open = |item: usize, node: usize| fixed.get(&item).is_none_or(|nodes| !nodes.contains_key(&node));
        let mut caches: Vec<usize> =
            self.tree.upwards.iter().map(|&node| node as usize).filter(|&node| self.slots[node] > 0.0).collect();
        caches.sort_by(|&a, &b| excess[b].abs().total_cmp(&excess[a].abs()));
        let choice = caches.into_iter().find_map(|node| {
            let mut open = (0..items.len()).filter(|&item| is_open(item, node));
            let held = open.clone().rfind(|&item| items[item].holders[node]).filter(|_| excess[node] >= 0.0);
            Some((held.or(open.clone().find(|&item| !items[item].holders[node])).or(open.next())?, node))
        });
        let Some((item, node)) = choice else {
            self.try_placement(self.relaxed.clone());
            return true;
        };
        [true, false].into_iter().all(|holds| {
            let mut narrower = fixed.clone();
            narrower.entry(item).or_default().insert(node, holds);
            self.budget > 0 && fixed.len() < 1000 && self.branch(&narrower, prices.clone(), 200)
        })
    }

    /// Leaves the prices of the lowest bound found, and returns whether it meets the best placement.
    fn tighten(&mut self, fixed: &Fixed, best_prices: &mut Vec<f64>, steps: usize) -> bool {
        let (mut prices, mut lowest, mut pace, mut idle) = (best_prices.clone(), f64::MAX, 1.0, 0);
        let (mut direction, mut mixture) = (vec![0.0; prices.len()], Mixture::new());
        for step in 0..steps {
            let bound = self.bound(fixed, &prices);
            if fixed.is_empty() {
                self.ceiling = self.ceiling.min(bound);
            }
            if bound < lowest {
                (lowest, idle) = (bound, 0);
                best_prices.clone_from(&prices);
            } else if idle >= steps / 40 {
                (pace, idle) = (pace / 2.0, 0);
            }
            idle += 1;
            let excess = self.excess(&prices);
            let is_feasible = excess.iter().all(|&excess| excess == 0.0);
            for run in self.relaxed[0].chunk_by(|a, b| a.holders == b.holders) {
                *mixture.entry(run[0].holders.clone()).or_default() += run.len();
            }
            if is_feasible {
                self.try_placement(self.relaxed.clone());
            } else if step % 100 == 99 {
                self.try_mixture(&std::mem::take(&mut mixture));
            }
            if lowest <= self.best * (1.0 + TOLERANCE) {
                return true;
            }
            if self.budget <= 0 || is_feasible {
                break;
            }
            // Some of the last direction damps the zigzag between neighbouring caches.
            direction.iter_mut().zip(&excess).for_each(|(direction, excess)| *direction = 0.7 * *direction + excess);
            let length = pace * (bound - self.best) / direction.iter().map(|d| d * d).sum::<f64>().max(1.0);
            prices
                .iter_mut()
                .zip(&direction)
                .for_each(|(price, direction)| *price = (*price + length * direction).max(0.0));
        }
        false
    }

    fn try_placement(&mut self, mut placement: Placement) {
        self.budget -= (10 * placement[0].len() * self.slots.len()) as i64;
        self.best = self.best.max(improve(self.model, &mut placement));
    }

    /// No single step's placement fits the caches, but their average nearly does. This deals
    /// out the sets of holders in their average numbers, the best to the most popular items.
    fn try_mixture(&mut self, mixture: &Mixture) {
        let mut placement = self.relaxed.clone();
        let steps = mixture.values().sum::<usize>() / placement[0].len();
        let mut sets: Vec<_> =
            mixture.iter().map(|(holders, &count)| (self.tree.savings(holders), holders, count)).collect();
        sets.sort_by(|a, b| b.0.total_cmp(&a.0));
        let dealt = sets.into_iter().flat_map(|(_, holders, count)| std::iter::repeat_n(holders, count));
        placement[0]
            .iter_mut()
            .zip(dealt.skip(steps / 2).step_by(steps))
            .for_each(|(item, holders)| item.holders.clone_from(holders));
        self.try_placement(placement);
    }

    /// How far each cache is over full, or under full although its space has a price.
    fn excess(&self, prices: &[f64]) -> Vec<f64> {
        let mut excess: Vec<f64> = self.slots.iter().map(|slots| -slots).collect();
        for item in &self.relaxed[0] {
            excess.iter_mut().zip(&item.holders).for_each(|(excess, &holds)| *excess += f64::from(holds));
        }
        excess.iter().zip(prices).map(|(&excess, &price)| if price > 0.0 { excess } else { excess.max(0.0) }).collect()
    }

    fn bound(&mut self, fixed: &Fixed, prices: &[f64]) -> f64 {
        let items = self.relaxed[0].len();
        self.budget -= (items * prices.len()) as i64;
        let (first, last) = (self.place(0, None, prices), self.place(items - 1, None, prices));
        let mut profits = vec![0.0; items];
        (profits[0], profits[items - 1]) = (first, last);
        self.place_between(0, items - 1, prices, &mut profits);
        for (&item, nodes) in fixed {
            profits[item] = self.place(item, Some(nodes), prices);
        }
        profits.iter().sum::<f64>() + prices.iter().zip(&self.slots).map(|(price, slots)| price * slots).sum::<f64>()
    }

    /// A set of holders that is best for two items is best for all that are between them in
    /// popularity, so few items need the table.
    fn place_between(&mut self, low: usize, high: usize, prices: &[f64], profits: &mut [f64]) {
        let items = &mut self.relaxed[0];
        if high <= low + 1 {
            return;
        }
        if items[low].holders == items[high].holders {
            let (holders, savings) = (items[low].holders.clone(), self.tree.savings(&items[low].holders));
            for item in low + 1..high {
                items[item].holders.copy_from_slice(&holders);
                profits[item] = profits[low] - (items[low].share - items[item].share) * savings;
            }
            return;
        }
        let middle = (low + high) / 2;
        profits[middle] = self.place(middle, None, prices);
        self.place_between(low, middle, prices, profits);
        self.place_between(middle, high, prices, profits);
    }

    /// Chooses one item's holders, and returns what they save less what they pay. The table has
    /// each subtree's best profit for each ancestor that may be the nearest holder above it,
    /// and last for the subtree's own root as a holder.
    fn place(&mut self, item: usize, fixed: Option<&BTreeMap<usize, bool>>, prices: &[f64]) -> f64 {
        let (tree, item) = (self.tree, &mut self.relaxed[0][item]);
        let nodes = || tree.upwards.iter().map(|&node| node as usize);
        for node in nodes() {
            let (depth, rule) = (self.above[node].len(), fixed.and_then(|fixed| fixed.get(&node)));
            let profit = |table: &[Vec<f64>], holder: usize, saving: f64| {
                item.share * tree.demand[node] * saving
                    + tree.children[node].iter().map(|&child| table[child as usize][holder]).sum::<f64>()
            };
            let may_hold = self.slots[node] > 0.0 && rule != Some(&false);
            let holding =
                if may_hold { profit(&self.table, depth, tree.saving[node]) - prices[node] } else { f64::NEG_INFINITY };
            for holder in 0..depth {
                let passing =
                    if rule == Some(&true) { holding } else { profit(&self.table, holder, self.above[node][holder]) };
                self.table[node][holder] = passing.max(holding);
            }
            self.table[node][depth] = holding;
            self.budget -= 2 * depth as i64;
        }
        let (mut nearest, mut profit) = (vec![0; prices.len()], 0.0);
        for node in nodes().rev() {
            let (depth, inherited) = (self.above[node].len(), nearest[tree.parents[node].unwrap_or_default() as usize]);
            item.holders[node] = self.table[node][depth] == self.table[node][inherited];
            nearest[node] = if item.holders[node] { depth } else { inherited };
            profit += if depth == 1 { self.table[node][0] } else { 0.0 };
        }
        profit
    }
}
