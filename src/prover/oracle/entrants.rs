//! Which plans a machine gets, and how they share the work.

use super::descent::{Aim, Descent};
use super::flow::FlowGraph;
use super::guided::Guided;
use super::net::{Counting, NetPlan, is_net};
use super::plan::Plan;
use super::rounds::{Rounds, Strategy};
use crate::kernel::{Duty, Machine};
use crate::support::budget::MILLISECOND;

#[derive(Clone, Copy)]
enum Kind {
    Rounds(Strategy),
    Descent,
    Guided,
    Net(Counting),
}

const LAZY: Kind = Kind::Rounds(Strategy::Lazy);
const EAGER: Kind = Kind::Rounds(Strategy::Eager);
const LAZY_NET: Kind = Kind::Net(Counting::Lazy);
const EAGER_NET: Kind = Kind::Net(Counting::Eager);
const BOUNDED_NET: Kind = Kind::Net(Counting::Bounded);

pub struct Entrant<'a> {
    kind: Kind,
    /// The factor by which its work counts against it.
    handicap: u64,
    /// Made on its first turn, which most plans never get.
    plan: Option<Box<dyn Plan + 'a>>,
}

/// The eager rounds are there even where they seldom win, since they always end.
pub fn entrants<'a>(machine: &Machine) -> Vec<Entrant<'a>> {
    let kinds: &[(Kind, u64)] = if machine.scoped && machine.duties.contains(&Duty::Owed) {
        &[(LAZY, 1), (Kind::Descent, 1), (Kind::Guided, 1), (EAGER, 6)]
    } else if machine.scoped {
        &[(LAZY, 1), (Kind::Descent, 1), (Kind::Guided, 8), (EAGER, 12)]
    } else if !is_net(machine) {
        &[(LAZY, 1), (EAGER, 1)]
    } else if machine.is_vast() {
        &[(LAZY_NET, 1), (EAGER_NET, 1), (BOUNDED_NET, 1)]
    } else {
        &[(LAZY_NET, 1), (EAGER_NET, 1), (BOUNDED_NET, 1), (EAGER, 16)]
    };
    kinds.iter().map(|&(kind, handicap)| Entrant { kind, handicap, plan: None }).collect()
}

impl<'a> Entrant<'a> {
    pub fn plan(&mut self, machine: &'a Machine, graph: &'a FlowGraph) -> &mut dyn Plan {
        let plan = self.plan.get_or_insert_with(|| match self.kind {
            Kind::Rounds(strategy) => Box::new(Rounds::new(machine, graph, strategy)),
            Kind::Descent => Box::new(Descent::new(machine, graph, Aim::Proof)),
            Kind::Guided => Box::new(Guided::new(machine, graph)),
            Kind::Net(counting) => Box::new(NetPlan::new(machine, graph, counting)),
        });
        plan.as_mut()
    }

    /// What counts against it when the next turn is given out.
    pub fn charge(&self, turn: u64) -> u64 {
        // These are for what the others find hard, and the rounds' own certificates are easier to read.
        let delay = match self.kind {
            Kind::Guided => 8 * MILLISECOND,
            Kind::Net(Counting::Bounded) => 30 * MILLISECOND,
            _ => 0,
        };
        delay / turn + self.plan.as_ref().map_or(0, |plan| plan.work() / turn * self.handicap)
    }

    pub fn bytes(&self) -> usize {
        self.plan.as_ref().map_or(0, |plan| plan.bytes())
    }
}
