//! Turns what a descent fails on into a certificate.
//!
//! Any fact may be replaced by a better one, and the facts still cover every run. So a saturation keeps of each fact
//! only the reasons why it does not prove the goals that failed at its state. Most facts then fall together.

use super::descent::{Aim, Descent};
use super::flow::FlowGraph;
use super::plan::{OracleOutcome, Plan};
use super::saturate::{Ending, Order, Saturation};
use crate::kernel::Machine;
use crate::support::budget::{Budget, Stop};

pub struct Guided<'a> {
    machine: &'a Machine,
    graph: &'a FlowGraph,
    stage: Stage<'a>,
    slack: u64,
    work: u64,
}

enum Stage<'a> {
    Descending(Descent<'a>),
    Saturating(Saturation<'a>),
    Ended,
}

impl<'a> Guided<'a> {
    const MOST_SLACK: u64 = 4;

    pub fn new(machine: &'a Machine, graph: &'a FlowGraph) -> Self {
        let stage = Stage::Descending(Descent::new(machine, graph, Aim::Failure { slack: 1 }));
        Self { machine, graph, stage, slack: 1, work: 0 }
    }
}

impl Plan for Guided<'_> {
    fn work(&self) -> u64 {
        self.work
    }

    fn is_exhausted(&self) -> bool {
        matches!(self.stage, Stage::Ended)
    }

    fn bytes(&self) -> usize {
        match &self.stage {
            Stage::Descending(descent) => descent.bytes(),
            Stage::Saturating(saturation) => saturation.bytes(),
            Stage::Ended => 0,
        }
    }

    fn advance(&mut self, work: u64, budget: &Budget) -> Result<Option<OracleOutcome>, Stop> {
        let Self { machine, graph, .. } = *self;
        match &mut self.stage {
            Stage::Descending(descent) => {
                let before = descent.work();
                let outcome = descent.advance(work, budget);
                self.work += descent.work() - before;
                if descent.is_exhausted() {
                    let order = Order::Widest { failed: descent.failed_goals() };
                    self.stage = Stage::Saturating(Saturation::new(
                        machine,
                        graph,
                        &descent.precision,
                        order,
                    ));
                }
                return outcome;
            }
            Stage::Saturating(saturation) => {
                let ending = saturation.run(work, budget)?;
                self.work += saturation.take_work();
                match ending {
                    Ending::Paused => {}
                    Ending::Closed => {
                        return Ok(Some(OracleOutcome::Invariant(saturation.invariant(budget)?)));
                    }
                    Ending::Root(_) if self.slack == Self::MOST_SLACK => self.stage = Stage::Ended,
                    // Some goal failed only because its debts passed their cap.
                    Ending::Root(_) => {
                        self.slack += 1;
                        self.stage = Stage::Descending(Descent::new(
                            machine,
                            graph,
                            Aim::Failure { slack: self.slack },
                        ));
                    }
                }
            }
            Stage::Ended => {}
        }
        Ok(None)
    }
}
