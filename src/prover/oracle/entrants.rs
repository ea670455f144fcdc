//! Which plans a machine gets, and how they share the work.
//!
//! The plans are the *rounds*, which saturate again and again with more exact counts; the descent;
//! the *guided* plan, a saturation that learns from a descent's failures; and the plans for nets. A
//! *lazy* plan tracks a counter only once it has proved to matter, and an *eager* plan tracks the
//! counters from the start.
//!
//! An *entrant* is a plan together with its terms in the race. The next turn goes to the entrant
//! that has been charged least. An entrant with a *handicap* of 6 is charged six turns for each
//! that it takes, so it gets a sixth as many as one with a handicap of 1. docs/performance.md says
//! which problems each plan wins.

use super::descent::{Aim, Descent};
use super::flow::FlowGraph;
use super::guided::Guided;
use super::net::{Counting, NetPlan, is_net};
use super::plan::Plan;
use super::rounds::{Rounds, Strategy};
use crate::kernel::{Duty, Machine};
use crate::support::budget::MILLISECOND;

/// Names a plan that may not have been built yet.
#[derive(Clone, Copy)]
enum PlanKind {
    Rounds(Strategy),
    Descent,
    Guided,
    Net(Counting),
}

const LAZY: PlanKind = PlanKind::Rounds(Strategy::Lazy);
const EAGER: PlanKind = PlanKind::Rounds(Strategy::Eager);
const DESCENT: PlanKind = PlanKind::Descent;
const GUIDED: PlanKind = PlanKind::Guided;
const LAZY_NET: PlanKind = PlanKind::Net(Counting::Lazy);
const EAGER_NET: PlanKind = PlanKind::Net(Counting::Eager);
const BOUNDED_NET: PlanKind = PlanKind::Net(Counting::Bounded);

impl PlanKind {
    /// Returns the work that the other plans may each do before this one starts. The late plans are
    /// for what the others find hard, and the invariants of the rounds are easier to read.
    fn delay(self) -> u64 {
        match self {
            Self::Guided => 8 * MILLISECOND,
            Self::Net(Counting::Bounded) => 30 * MILLISECOND,
            Self::Rounds(_) | Self::Descent | Self::Net(Counting::Lazy | Counting::Eager) => 0,
        }
    }
}

/// A plan and its share of the work.
pub struct Entrant<'a> {
    kind: PlanKind,
    /// The factor by which the plan's work counts against it.
    handicap: u64,
    /// The plan is built on its first turn, which most plans never get.
    plan: Option<Box<dyn Plan + 'a>>,
}

/// Returns the entrants for a machine, in the order of their first turns. The eager rounds take
/// part even where they seldom win, because they always end.
pub fn entrants<'a>(machine: &Machine) -> Vec<Entrant<'a>> {
    // A `scoped` machine, such as that of a sequent, lets a counter be used only while it is in
    // scope. The machine that asks whether a user's system is coverable is not scoped.
    let handicaps: &[(PlanKind, u64)] = if machine.scoped && machine.duties.contains(&Duty::Owed) {
        &[(LAZY, 1), (DESCENT, 1), (GUIDED, 1), (EAGER, 6)]
    } else if machine.scoped {
        // Nothing has to be paid for, so only the scopes matter.
        &[(LAZY, 1), (DESCENT, 1), (GUIDED, 8), (EAGER, 12)]
    } else if !is_net(machine) {
        &[(LAZY, 1), (EAGER, 1)]
    } else if machine.goes_without_scopes() {
        // The rounds spend bits on every counter in every fact, which is too much here.
        &[(LAZY_NET, 1), (EAGER_NET, 1), (BOUNDED_NET, 1)]
    } else {
        &[(LAZY_NET, 1), (EAGER_NET, 1), (BOUNDED_NET, 1), (EAGER, 16)]
    };
    handicaps.iter().map(|&(kind, handicap)| Entrant { kind, handicap, plan: None }).collect()
}

impl<'a> Entrant<'a> {
    /// Returns the plan, and builds it first if this is its first turn.
    pub fn plan(&mut self, machine: &'a Machine, graph: &'a FlowGraph) -> &mut dyn Plan {
        let plan = self.plan.get_or_insert_with(|| match self.kind {
            PlanKind::Rounds(strategy) => Box::new(Rounds::new(machine, graph, strategy)),
            PlanKind::Descent => Box::new(Descent::new(machine, graph, Aim::Proof)),
            PlanKind::Guided => Box::new(Guided::new(machine, graph)),
            PlanKind::Net(counting) => Box::new(NetPlan::new(machine, graph, counting)),
        });
        plan.as_mut()
    }

    /// Returns how many turns count against this entrant when the next one is given out.
    pub fn turns_charged(&self, work_per_turn: u64) -> u64 {
        let turns_delayed = self.kind.delay() / work_per_turn;
        let turns_taken = self.plan.as_ref().map_or(0, |plan| plan.work() / work_per_turn);
        turns_delayed + turns_taken * self.handicap
    }

    pub fn bytes(&self) -> usize {
        self.plan.as_ref().map_or(0, |plan| plan.bytes())
    }
}
