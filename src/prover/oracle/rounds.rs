//! Expand, enlarge and check: rounds of saturation, each more precise than the last.

use super::flow::FlowGraph;
use super::plan::{OracleOutcome, Plan};
use super::precision::Precision;
use super::saturate::{Ending, Order, Saturation};
use crate::kernel::Machine;
use crate::support::budget::{Budget, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Enlarges, and tracks a counter only once a false witness has cheated on it.
    Lazy,
    /// Enlarges, and tracks every counter from the start. Now and then it expands instead, so it always ends.
    Eager,
    /// Enlarges, and takes the cheapest fact first, so that the first true witness is a shortest one.
    Shortest,
}

pub struct Rounds<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    strategy: Strategy,
    precision: Precision,
    saturation: Option<Saturation<'a>>,
    round: u32,
    work: u64,
}

impl<'a> Rounds<'a> {
    /// Completeness needs every cap to grow in the end, also those that no witness blames.
    const ROUNDS_PER_DOUBLING: u32 = 12;

    pub fn new(machine: &'a Machine, graph: &'a FlowGraph, strategy: Strategy) -> Self {
        // One bit is exact for a hypothesis that is assumed once, but a net's place must tell 1 from many.
        let slack = u64::from(!machine.scoped);
        let precision = match strategy {
            Strategy::Lazy => Precision::coarse(machine, slack),
            _ => Precision::full(machine, slack),
        };
        Self { machine, graph, strategy, precision, saturation: None, round: 0, work: 0 }
    }
}

impl Plan for Rounds<'_> {
    fn work(&self) -> u64 {
        self.work
    }

    fn is_exhausted(&self) -> bool {
        false
    }

    fn bytes(&self) -> usize {
        self.saturation.as_ref().map_or(0, Saturation::bytes)
    }

    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
        let Self { machine, graph, strategy, .. } = *self;
        let expands = strategy == Strategy::Eager
            && (self.round + 1).is_multiple_of(Self::ROUNDS_PER_DOUBLING);
        let precision = &mut self.precision;
        let saturation = match &mut self.saturation {
            Some(saturation) => saturation,
            unset => {
                let order = match strategy {
                    Strategy::Lazy => Order::Richest { accelerate: false },
                    Strategy::Eager if expands => Order::Exact,
                    Strategy::Eager => Order::Richest { accelerate: !machine.scoped },
                    Strategy::Shortest => Order::Cheapest,
                };
                unset.insert(Saturation::new(machine, graph, precision, order))
            }
        };
        match saturation.run(work, budget)? {
            Ending::Paused => {
                self.work += saturation.take_work();
                return Ok(None);
            }
            Ending::Root(root) => match saturation.witness(root, budget)? {
                witness if witness.holds(machine) => {
                    return Ok(Some(OracleOutcome::Witness(witness)));
                }
                witness => {
                    self.work += witness.bytes as u64 / 8;
                    precision.refine(&witness, 1 << self.round.min(20));
                }
            },
            Ending::Closed if expands => {}
            Ending::Closed => {
                return Ok(Some(OracleOutcome::Invariant(saturation.invariant(budget)?)));
            }
        }
        self.round += 1;
        // An accelerated witness falls short far from the cap that let it cheat, so its blame is no guide.
        let accelerated = strategy == Strategy::Eager && !machine.scoped;
        if accelerated
            || (strategy != Strategy::Lazy && self.round.is_multiple_of(Self::ROUNDS_PER_DOUBLING))
        {
            precision.double_all();
        }
        self.work += saturation.take_work();
        self.saturation = None;
        Ok(None)
    }
}
