//! Karp and Miller's construction: it finds markings that cover all those that a net can reach.
//!
//! A *marking* is a state of a net with a number of tokens on each counter. It *covers* another
//! marking of that state if it has at least as many tokens everywhere. A run is read from its leaf
//! to the root, as a series of *moves*, each of which takes some tokens and gives some. In that
//! direction a use gives a token, and the assumption that it pays for takes it. The search may
//! count only some counters, and ignore the rest.
//!
//! The search fires every enabled move, and drops a new marking if an old one covers it. If a new
//! marking covers one of its own ancestors, the moves between the two are a loop that only gains.
//! The loop could be fired any number of times, so the counts that grew are *pumped*: they are set
//! to ω. That makes the search end.
//!
//! A path through ω is not yet a run. To *unwind* it is to read it backwards, keep track of the
//! tokens that the rest of the run needs, and fire each loop until it has supplied them. With a
//! state `q` and the counters `x` and `y`:
//!
//! ```text
//! q:    x:1        the first marking
//! q:    x:1, y:1   after a move that takes x, and gives x and y
//! q:    x:1, y:ω   pumped, since that covers the first marking
//! root: x:1, y:ω   after a move that takes three y; unwinding fires the loop twice more
//! ```

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::markings::{MarkingId, Markings};
use super::moves::{NetMoves, TokenCounts, covers, fire};
use crate::kernel::{Counter, Machine, OMEGA, RuleId, StateId};
use crate::support::budget::{Budget, Meter, Stop};

/// How a marking came from its parent.
#[derive(Clone, Copy)]
enum MarkingCause {
    /// The move at this place in `NetMoves::all` was fired.
    Fired(usize),
    /// The loop from this ancestor to the parent was pumped.
    Pumped(MarkingId),
}

/// A marking's place in the tree of the search.
#[derive(Clone, Copy)]
struct Lineage {
    /// It is `None` for a marking that the first move of a run gives.
    parent: Option<MarkingId>,
    cause: MarkingCause,
    size: MarkingSize,
    /// The nearest ancestor of a smaller size. A loop that gains starts from a smaller marking than
    /// it ends in, so the search for loops can skip along these links.
    smaller_ancestor: Option<MarkingId>,
}

/// A measure by which a marking is larger than any other that it covers. The order of the fields
/// matters: one more ω outweighs any number of tokens.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct MarkingSize {
    /// How many counts are ω.
    omegas: u32,
    /// The sum of the other counts.
    finite_tokens: u64,
}

impl MarkingSize {
    fn of(tokens: &TokenCounts) -> Self {
        let mut size = Self { omegas: 0, finite_tokens: 0 };
        for &(_, count) in tokens {
            if count == OMEGA {
                size.omegas += 1;
            } else {
                size.finite_tokens = size.finite_tokens.saturating_add(count);
            }
        }
        size
    }
}

/// Why `Exploration::run` has returned.
pub enum ExplorationStatus {
    /// This marking is at the root state.
    ReachedRoot(MarkingId),
    /// No move gives anything new, and the root has no marking.
    Closed,
    /// The turn is over.
    Paused,
}

/// A path with its loops written out. It is a run if it lacks nothing.
pub struct UnwoundPath {
    /// The rules from the root to the leaf.
    pub rules: Vec<RuleId>,
    /// For each counter, counted or not, the tokens that the path would have to start with.
    pub lacking: Vec<u64>,
}

/// One search with a fixed set of counted counters, which can pause and go on.
pub struct Exploration {
    moves: NetMoves,
    pub markings: Markings,
    /// There is one for each marking.
    lineages: Vec<Lineage>,
    /// The markings whose moves are yet to be fired: most ω first, and then the newest first.
    queue: BinaryHeap<(u32, MarkingId)>,
    /// A marking of the root state, once one has been found.
    root: Option<MarkingId>,
    /// The counters that some loop has raised to ω.
    pub pumped: FxHashSet<Counter>,
}

impl Exploration {
    pub fn new(moves: NetMoves) -> Self {
        let mut exploration = Self {
            moves,
            markings: Markings::default(),
            lineages: Vec::new(),
            queue: BinaryHeap::new(),
            root: None,
            pumped: FxHashSet::default(),
        };
        exploration.expand(None);
        exploration
    }

    /// Estimates the memory held, with room for vectors that are copied as they grow.
    pub fn bytes(&self) -> usize {
        self.markings.bytes() + 3 * size_of::<Lineage>() * self.lineages.len()
    }

    /// Returns the work since the last call.
    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.markings.work)
    }

    /// Goes on until there is a result, or the work since `take_work` reaches `work`.
    pub fn run(&mut self, work: u64) -> ExplorationStatus {
        loop {
            if let Some(root) = self.root {
                return ExplorationStatus::ReachedRoot(root);
            }
            if self.markings.work >= work {
                return ExplorationStatus::Paused;
            }
            let Some((_, next)) = self.queue.pop() else { return ExplorationStatus::Closed };
            // A marking that a later one covers can give nothing that the later one does not.
            if !self.markings.is_superseded(next) {
                self.expand(Some(next));
            }
        }
    }

    /// Fires every move that a marking enables. With `None`, it fires those that start a run.
    fn expand(&mut self, parent: Option<MarkingId>) {
        let state = parent.map(|parent| self.markings.state(parent));
        let tokens = parent.map(|parent| self.markings.tokens(parent).to_vec()).unwrap_or_default();
        let mut after = TokenCounts::new();
        let candidates: Vec<_> = self.moves.candidates(state, &tokens).collect();
        for place in candidates {
            let candidate = &self.moves.all[place];
            self.markings.work += 4 + tokens.len() as u64 / 2;
            if !covers(&tokens, &candidate.takes) {
                continue;
            }
            fire(&tokens, &candidate.takes, &candidate.gives, &mut after);
            let gains_nothing = state == Some(candidate.to) && covers(&tokens, &after);
            if gains_nothing || self.markings.is_covered(candidate.to, &after) {
                continue;
            }
            let fired = self.push(candidate.to, &after, parent, MarkingCause::Fired(place));
            let pumped = self.pump_loops(fired, &mut after);
            self.enqueue(pumped);
        }
    }

    /// Adds a marking to the tree. It is not expanded, and covers no other, until it is enqueued.
    fn push(
        &mut self,
        state: StateId,
        tokens: &TokenCounts,
        parent: Option<MarkingId>,
        cause: MarkingCause,
    ) -> MarkingId {
        let size = MarkingSize::of(tokens);
        let smaller_ancestor = self.first_smaller(parent, size);
        self.lineages.push(Lineage { parent, cause, size, smaller_ancestor });
        self.markings.push(state, tokens)
    }

    /// Puts a marking in the queue, and in the index in which covering markings are looked up.
    fn enqueue(&mut self, marking: MarkingId) {
        self.markings.add_to_index(marking);
        if self.markings.state(marking) == Machine::ROOT {
            self.root = Some(marking);
        }
        self.queue.push((self.lineages[marking].size.omegas, marking));
    }

    /// Returns the first marking that is smaller than `size`, among `from` and its ancestors.
    fn first_smaller(&self, from: Option<MarkingId>, size: MarkingSize) -> Option<MarkingId> {
        let mut marking = from?;
        while self.lineages[marking].size >= size {
            marking = self.lineages[marking].smaller_ancestor?;
        }
        Some(marking)
    }

    /// Pumps every loop that ends in the marking `newest` and gains. Each adds a marking, and the
    /// last of these is returned. `tokens` are those of `newest`, and are kept up to date.
    fn pump_loops(&mut self, mut newest: MarkingId, tokens: &mut TokenCounts) -> MarkingId {
        let state = self.markings.state(newest);
        let mut ancestor = self.lineages[newest].parent;
        let mut size = self.lineages[newest].size;
        // A marking with nothing but ω has nothing left to pump.
        while size.finite_tokens > 0
            && let Some(loop_start) = self.first_smaller(ancestor, size)
        {
            self.markings.work += 4;
            ancestor = self.lineages[loop_start].parent;
            let before = self.markings.tokens(loop_start);
            if self.markings.state(loop_start) != state || !covers(tokens, before) {
                continue;
            }
            // The tokens are a sorted list of pairs, each of a counter and its count.
            let mut has_gained = false;
            for (counter, count) in tokens.iter_mut() {
                // No count has fallen, so one that differs has grown.
                if *count != OMEGA && before.binary_search(&(*counter, *count)).is_err() {
                    self.pumped.insert(*counter);
                    *count = OMEGA;
                    has_gained = true;
                }
            }
            if has_gained {
                newest = self.push(state, tokens, Some(newest), MarkingCause::Pumped(loop_start));
                size = self.lineages[newest].size;
            }
        }
        newest
    }

    /// Returns a marking and then its ancestors, the nearest first.
    fn path_back_from(&self, marking: MarkingId) -> impl Iterator<Item = MarkingId> {
        std::iter::successors(Some(marking), |&id| self.lineages[id].parent)
    }

    /// Returns the path to the marking `end`, with each loop fired as often as the rest needs. It
    /// is `None` if firing a loop takes the path past `most_rules`.
    pub fn unwind(
        &self,
        machine: &Machine,
        end: MarkingId,
        most_rules: usize,
        budget: &Budget,
    ) -> Result<Option<UnwoundPath>, Stop> {
        let mut path = UnwoundPath { rules: Vec::new(), lacking: vec![0; machine.duties.len()] };
        let mut meter = Meter::new(budget);
        for id in self.path_back_from(end) {
            let Lineage { parent, cause, .. } = self.lineages[id];
            let loop_start = match cause {
                MarkingCause::Fired(place) => {
                    path.prepend(&self.moves.all[place].rules, machine, &mut meter)?;
                    continue;
                }
                MarkingCause::Pumped(loop_start) => loop_start,
            };
            // A pumped marking always has a parent, which is where its loop ends.
            let Some(loop_end) = parent else { continue };
            let held = self.markings.tokens(loop_end);
            // The loop is fired once more while the rest of the run needs more than its end holds.
            // This ends, since each firing of the loop gains on every counter that it pumped, and
            // loses only where there is ω already.
            while held.iter().any(|&(counter, count)| path.lacking[counter] > count) {
                for step in self.path_back_from(loop_end).take_while(|&step| step != loop_start) {
                    // A pump inside the loop is no move. What it has to supply is added when the
                    // outer `for` comes to it.
                    let MarkingCause::Fired(place) = self.lineages[step].cause else { continue };
                    path.prepend(&self.moves.all[place].rules, machine, &mut meter)?;
                    if path.rules.len() > most_rules {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(Some(path))
    }
}

impl UnwoundPath {
    /// Adds the move that is fired just before those that the path has. What it gives, by its uses,
    /// is no longer lacking, and what it takes, by its assumptions, is. `self.rules` runs from the
    /// root towards the leaf, against the order of firing, so the move's rules go at its end.
    fn prepend(
        &mut self,
        rules: &[RuleId],
        machine: &Machine,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        for &id in rules.iter().rev() {
            let rule = &machine.rules[id];
            meter.spend(4 + rule.uses.len() + rule.assumes.len())?;
            for &(counter, given) in &rule.uses {
                self.lacking[counter] = self.lacking[counter].saturating_sub(given);
            }
            for &(counter, taken) in &rule.assumes {
                self.lacking[counter] = self.lacking[counter].saturating_add(taken);
            }
            self.rules.push(id);
        }
        Ok(())
    }
}
