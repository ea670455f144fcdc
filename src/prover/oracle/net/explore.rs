//! Karp and Miller's construction: every marking that a net reaches, with ω for what a loop can pile up.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::markings::{MarkingId, Markings};
use super::moves::{Moves, Tokens, covers, fire};
use crate::kernel::{Counter, Machine, OMEGA, RuleId, StateId};
use crate::support::budget::{Budget, Meter, Stop};

#[derive(Clone, Copy)]
enum Cause {
    /// The move at this place.
    Fired(usize),
    /// The loop from this marking to the parent, fired as often as one likes.
    Pumped(MarkingId),
}

#[derive(Clone, Copy)]
struct Lineage {
    parent: Option<MarkingId>,
    cause: Cause,
    size: Size,
    /// The nearest ancestor of a smaller size. A loop that gains starts from a smaller marking than it ends in.
    smaller: Option<MarkingId>,
}

/// How many counts are ω, and the sum of the others.
type Size = (u32, u64);

pub enum Ending {
    Root(MarkingId),
    Closed,
    Paused,
}

pub struct Unwound {
    /// From the root to the leaf.
    pub rules: Vec<RuleId>,
    /// For each counter, the tokens that it would take at the leaf to make this a run.
    pub lacking: Vec<u64>,
}

pub struct Exploration {
    moves: Moves,
    pub markings: Markings,
    lineages: Vec<Lineage>,
    /// Most ω first, and then newest first.
    queue: BinaryHeap<(u32, MarkingId)>,
    root: Option<MarkingId>,
    /// The counters that some loop has raised to ω.
    pub pumped: FxHashSet<Counter>,
}

impl Exploration {
    pub fn new(moves: Moves) -> Self {
        let (markings, lineages, queue, pumped) = <_>::default();
        let mut exploration = Self { moves, markings, lineages, queue, root: None, pumped };
        exploration.expand(None);
        exploration
    }

    pub fn bytes(&self) -> usize {
        self.markings.bytes() + 3 * size_of::<Lineage>() * self.lineages.len()
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.markings.work)
    }

    /// Goes on until the work since `take_work` reaches `work`.
    pub fn run(&mut self, work: u64) -> Ending {
        loop {
            if let Some(root) = self.root {
                return Ending::Root(root);
            }
            if self.markings.work >= work {
                return Ending::Paused;
            }
            let Some((_, next)) = self.queue.pop() else { return Ending::Closed };
            if !self.markings.is_beaten(next) {
                self.expand(Some(next));
            }
        }
    }

    fn expand(&mut self, parent: Option<MarkingId>) {
        let state = parent.map(|parent| self.markings.state(parent));
        let tokens = parent.map_or(Tokens::new(), |parent| self.markings.tokens(parent).to_vec());
        let mut after = Tokens::new();
        let candidates = self.moves.candidates(state, &tokens).collect::<Vec<_>>();
        for place in candidates {
            let by = &self.moves.all[place];
            self.markings.work += 4 + tokens.len() as u64 / 2;
            if !covers(&tokens, &by.takes) {
                continue;
            }
            fire(&tokens, &by.takes, &by.gives, &mut after);
            let is_no_gain = state == Some(by.to) && covers(&tokens, &after);
            if !is_no_gain && !self.markings.is_covered(by.to, &after) {
                let new = self.push(by.to, &after, parent, Cause::Fired(place));
                self.accelerate(new, &mut after);
            }
        }
    }

    fn push(
        &mut self,
        state: StateId,
        tokens: &Tokens,
        parent: Option<MarkingId>,
        cause: Cause,
    ) -> MarkingId {
        let size = size(tokens);
        self.lineages.push(Lineage {
            parent,
            cause,
            size,
            smaller: self.first_smaller(parent, size),
        });
        self.markings.push(state, tokens)
    }

    /// The first marking below a size, from this one back through its ancestors.
    fn first_smaller(&self, mut from: Option<MarkingId>, size: Size) -> Option<MarkingId> {
        while let Some(id) = from.filter(|&id| self.lineages[id].size >= size) {
            from = self.lineages[id].smaller;
        }
        from
    }

    /// Pumps every loop that ends in a new marking and gains, and queues the result.
    fn accelerate(&mut self, mut new: MarkingId, tokens: &mut Tokens) {
        let state = self.markings.state(new);
        let mut ancestor = self.lineages[new].parent;
        let mut own = size(tokens);
        // A marking with nothing but ω has nothing left to pump.
        while let Some(earlier) = self.first_smaller(ancestor, own).filter(|_| own.1 > 0) {
            self.markings.work += 4;
            ancestor = self.lineages[earlier].parent;
            let before = self.markings.tokens(earlier);
            let grows =
                |entry: &(Counter, u64)| entry.1 != OMEGA && before.binary_search(entry).is_err();
            if self.markings.state(earlier) == state
                && covers(tokens, before)
                && tokens.iter().any(grows)
            {
                for entry in tokens.iter_mut().filter(|entry| grows(entry)) {
                    self.pumped.insert(entry.0);
                    entry.1 = OMEGA;
                }
                own = size(tokens);
                new = self.push(state, tokens, Some(new), Cause::Pumped(earlier));
            }
        }
        self.markings.list(new);
        if state == Machine::ROOT {
            self.root = Some(new);
        }
        self.queue.push((own.0, new));
    }

    /// The way to a marking, with each loop fired as often as what follows it needs. `None` if that takes more
    /// than `most` rules.
    pub fn unwind(
        &self,
        machine: &Machine,
        end: MarkingId,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<Unwound>, Stop> {
        let mut rules = Vec::new();
        let mut needed = vec![0_u64; machine.duties.len()];
        let mut meter = Meter::new(budget);
        let lineage =
            |from: MarkingId| std::iter::successors(Some(from), |&id| self.lineages[id].parent);
        let mut undo = |id: MarkingId, needed: &mut Vec<u64>| {
            let Cause::Fired(place) = self.lineages[id].cause else { return Ok(true) };
            for &rule in self.moves.all[place].rules.iter().rev() {
                let uses = &machine.rules[rule].uses;
                let assumes = &machine.rules[rule].assumes;
                meter.spend(4 + uses.len() + assumes.len())?;
                for &(counter, n) in uses.iter() {
                    needed[counter] = needed[counter].saturating_sub(n);
                }
                for &(counter, n) in assumes.iter() {
                    needed[counter] = needed[counter].saturating_add(n);
                }
                rules.push(rule);
            }
            Ok::<_, Stop>(rules.len() <= most)
        };
        for id in lineage(end) {
            let Lineage { parent: Some(parent), cause: Cause::Pumped(start), .. } =
                self.lineages[id]
            else {
                undo(id, &mut needed)?;
                continue;
            };
            // Each round gains on every counter that the loop pumped, and loses only where there is ω already.
            let held = self.markings.tokens(parent);
            while held.iter().any(|&(counter, count)| needed[counter] > count) {
                for step in lineage(parent).take_while(|&step| step != start) {
                    if !undo(step, &mut needed)? {
                        return Ok(None);
                    }
                }
            }
        }
        Ok(Some(Unwound { rules, lacking: needed }))
    }
}

fn size(tokens: &Tokens) -> Size {
    let add = |(unbounded, sum): Size, &(_, count): &(_, u64)| match count {
        OMEGA => (unbounded + 1, sum),
        _ => (unbounded, sum.saturating_add(count)),
    };
    tokens.iter().fold((0, 0), add)
}
