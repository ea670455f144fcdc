//! Remembers the goals on which a descent has failed, so that it does not try them again. Nothing
//! here is trusted: a failure only ever steers the search.
//!
//! A *goal* asks for a run from some state, with some counters in scope. Its *debts* are the
//! assumptions that the run has to pay for, and its *depth* limits how long a branch may grow. A
//! *detour* is a rule that proves a lemma and returns to the same goal.
//!
//! A failed goal *covers* every goal that is no easier: one with no more in scope, no smaller debts
//! and no more depth. To cover many, it is stored without whatever played no part in its failure.
//! In `(a -> b) -> a -> a -> b`, the state `goal a` fails with `a` and `a -> b` in scope and a debt
//! of two `a`. Only the debt mattered, so what is stored is "two `a` cannot be paid, in any scope".
//!
//! A goal that is still being worked on counts as failed too, so the search never goes round a
//! loop. A failure that rests on such a repetition is only provisional. It stays *open* until the
//! repeated goal is finished. If that goal is proved, the failure is forgotten; if it fails, both
//! are *settled* together, like a strongly connected component in Tarjan's algorithm.

use smallvec::{SmallVec, smallvec};

use super::row::Layout;
use super::row_list::RowList;
use crate::kernel::{Counter, StateId, bits};

/// The scope and the debts of a goal, packed like the needs and the counts of a fact. So
/// `Layout::need` gives its scope, and `Layout::paid` the counters on which it has a debt.
pub type GoalRow = SmallVec<[u64; 6]>;

/// A state of the machine, and whether the descent may take detours there. A goal that fails
/// without detours may succeed with them, so the two have separate failures.
#[derive(Clone, Copy)]
pub struct SearchState {
    pub state: StateId,
    pub allows_detours: bool,
}

impl SearchState {
    pub fn with_detours(state: StateId) -> Self {
        Self { state, allows_detours: true }
    }

    /// Returns an index below twice the number of states.
    fn index(self) -> usize {
        let first = 2 * self.state.index();
        if self.allows_detours { first + 1 } else { first }
    }
}

/// A goal that is looked up among the failures.
#[derive(Clone, Copy)]
pub struct GoalQuery<'a> {
    pub at: SearchState,
    pub goal: &'a [u64],
    pub depth: u32,
}

/// The depth that is stored for a goal which fails at every depth.
const ANY_DEPTH: u32 = u32::MAX;

/// A *place* is an index into `Failures::open`. This one stands for no open goal, and is later than
/// all others.
const NO_PLACE: usize = usize::MAX;

/// What played a part in the failure of a goal.
pub struct FailureReason {
    /// The set of counters whose absence from the scope may have mattered.
    missing: SmallVec<[u64; 2]>,
    /// The set of counters whose debts mattered.
    debts: SmallVec<[u64; 2]>,
    /// Whether the limit on depth mattered.
    pub too_deep: bool,
    /// The place of the earliest open goal that the failure rests on, or `NO_PLACE`.
    rests_on: usize,
}

impl FailureReason {
    /// Returns a reason in which nothing has played a part yet.
    pub fn new(layout: &Layout) -> Self {
        let words_per_set = layout.counted().len();
        Self {
            missing: smallvec![0; words_per_set],
            debts: smallvec![0; words_per_set],
            too_deep: false,
            rests_on: NO_PLACE,
        }
    }

    pub fn add_missing(&mut self, counter: Counter) {
        bits::insert(&mut self.missing, counter);
    }

    pub fn add_debt(&mut self, counter: Counter) {
        bits::insert(&mut self.debts, counter);
    }

    fn merge(&mut self, other: &Self) {
        bits::update(&mut self.missing, &other.missing, |old, new| old | new);
        bits::update(&mut self.debts, &other.debts, |old, new| old | new);
        self.too_deep |= other.too_deep;
        self.rests_on = self.rests_on.min(other.rests_on);
    }

    /// Adds the reason of a settled failure, whose row holds nothing but what mattered.
    fn merge_settled(&mut self, layout: &Layout, failed: &[u64], depth: u32) {
        bits::update(&mut self.missing, layout.need(failed), |missing, scope| missing | !scope);
        bits::update(&mut self.debts, layout.paid(failed), |old, new| old | new);
        self.too_deep |= depth != ANY_DEPTH;
    }

    /// Keeps only the counters that `goal` itself lacks or owes. The others were lost or assumed
    /// by rules further on.
    fn restrict_to(&mut self, layout: &Layout, goal: &[u64]) {
        bits::update(&mut self.missing, layout.need(goal), |missing, scope| missing & !scope);
        bits::update(&mut self.debts, layout.paid(goal), |mattered, owed| mattered & owed);
    }
}

/// A goal that is being worked on, or whose failure is provisional.
struct OpenGoal {
    at: SearchState,
    goal: GoalRow,
    depth: u32,
    /// Why it has failed, or `None` while it is being worked on.
    reason: Option<FailureReason>,
    /// The earliest place that a failure of one of its subgoals rests on, or `NO_PLACE`. This is
    /// Tarjan's low link.
    low_link: usize,
}

/// The settled failures and the open goals of one descent.
pub struct Failures {
    /// For each search state, the easiest goals that are known to fail, each with its depth.
    settled: Vec<RowList<u32>>,
    /// How many goals have ever been settled.
    settled_count: usize,
    /// The open goals in the order in which they were opened. An index into this is a *place*.
    open: Vec<OpenGoal>,
    /// For each search state, the places of its open goals, in ascending order.
    open_places: Vec<Vec<u32>>,
    /// The work of settling goals, which the next call of `covers` passes on.
    unreported_work: u64,
}

impl Failures {
    pub fn new(states: usize) -> Self {
        let search_states = 2 * states;
        Self {
            settled: vec![RowList::default(); search_states],
            settled_count: 0,
            open: Vec::new(),
            open_places: vec![Vec::new(); search_states],
            unreported_work: 0,
        }
    }

    /// Estimates the memory held, with room for vectors that are copied as they grow.
    pub fn bytes(&self, layout: &Layout) -> usize {
        // A row has `stride` words of 8 bytes, and is counted twice.
        let per_row = 16 * layout.stride();
        self.settled.len() * 2 * size_of::<RowList<u32>>()
            + self.settled_count * (per_row + 8)
            + self.open.len() * (per_row + 2 * size_of::<OpenGoal>())
    }

    /// Returns the rows of the settled failures at a state, one after another.
    pub fn settled_at(&self, at: SearchState) -> &[u64] {
        self.settled[at.index()].rows()
    }

    /// Counts a goal as failed while it is worked on, and returns its place.
    pub fn open(&mut self, at: SearchState, goal: &GoalRow, depth: u32) -> usize {
        let place = self.open.len();
        self.open_places[at.index()].push(place as u32);
        self.open.push(OpenGoal {
            at,
            goal: goal.clone(),
            depth,
            reason: None,
            low_link: NO_PLACE,
        });
        place
    }

    /// Whether a settled failure, or an open goal at the place `first_open` or later, covers the
    /// goal of `query`. If one does, its reason is added to `reason`.
    pub fn covers(
        &mut self,
        layout: &Layout,
        query: GoalQuery,
        first_open: usize,
        reason: &mut FailureReason,
        work: &mut u64,
    ) -> bool {
        *work += std::mem::take(&mut self.unreported_work);
        let GoalQuery { at, goal, depth } = query;
        // `subsumes(x, y)` says that x has no more in scope than y and no smaller debts, so x is
        // the harder goal.
        let covers = |failed: &[u64], failed_depth: u32| {
            layout.subsumes(goal, failed) && depth <= failed_depth
        };
        if let Some((failed, depth)) = self.settled[at.index()].find(goal.len(), work, covers) {
            reason.merge_settled(layout, failed, depth);
            return true;
        }
        for &place in self.open_places[at.index()].iter().rev() {
            let place = place as usize;
            if place < first_open {
                break;
            }
            let open = &self.open[place];
            *work += 2;
            if covers(&open.goal, open.depth) {
                if let Some(known) = &open.reason {
                    reason.merge(known);
                }
                reason.rests_on = reason.rests_on.min(place);
                return true;
            }
        }
        false
    }

    /// Records that the goal at `place` is proved. The provisional failures since then may have
    /// rested on it, so they are forgotten with it.
    pub fn retract(&mut self, place: usize) {
        for open in self.open.drain(place..) {
            self.open_places[open.at.index()].pop();
        }
    }

    /// Records that the goal at `place` has failed. `parent` is the place of the goal that it is a
    /// premise of, or `None` for the root.
    pub fn fail(
        &mut self,
        layout: &Layout,
        place: usize,
        parent: Option<usize>,
        mut reason: FailureReason,
    ) {
        reason.restrict_to(layout, &self.open[place].goal);
        let low_link = self.open[place].low_link.min(reason.rests_on);
        if low_link < place
            && let Some(parent) = parent
        {
            // The failure rests on an earlier goal that may yet be proved, so it stays open.
            self.open[parent].low_link = self.open[parent].low_link.min(low_link);
            reason.rests_on = low_link;
            self.open[place].reason = Some(reason);
        } else {
            self.settle_from(layout, place, reason);
        }
    }

    /// Settles the goal at `place`, which has failed for `reason`, and all that were opened later.
    fn settle_from(&mut self, layout: &Layout, place: usize, mut reason: FailureReason) {
        // These failures rest on one another, so they share one reason.
        for later in self.open[place..].iter().filter_map(|open| open.reason.as_ref()) {
            reason.merge(later);
        }
        for OpenGoal { at, mut goal, depth, .. } in self.open.drain(place..) {
            self.open_places[at.index()].pop();

            // Make the goal as easy as the reason allows, so that it covers as much as it can.
            // Every counter whose absence did not matter joins the scope, and only the debts that
            // mattered stay.
            let scope = layout.need_mut(&mut goal);
            bits::update(scope, &reason.missing, |scope, missing| scope | !missing);
            layout.keep_counts(&mut goal, &reason.debts);
            let depth = if reason.too_deep { depth } else { ANY_DEPTH };

            // The new failure replaces the stored ones that it covers.
            let is_covered =
                |old: &[u64], old_depth: u32| layout.subsumes(old, &goal) && old_depth <= depth;
            self.settled[at.index()].insert(&goal, depth, &mut self.unreported_work, is_covered);
            self.settled_count += 1;
        }
    }
}
