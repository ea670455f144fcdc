//! The goals on which a descent has failed, each widened to all that must fail for the same reason.
//!
//! A goal that is no easier than one still being worked on counts as failed, as in Kripke's procedure. What
//! fails because of that stays *open* until the earlier goal is settled, like a strongly connected component
//! in Tarjan's algorithm. Nothing here is trusted: a failure only ever steers the search.

use smallvec::{SmallVec, smallvec};

use super::row::Layout;
use super::shelf::Shelf;
use crate::kernel::{Counter, StateId, bits};

pub type Row = SmallVec<[u64; 6]>;

/// A state, and whether detours are allowed there. They are tried only where they could not have come earlier.
#[derive(Clone, Copy)]
pub struct Spot {
    pub state: StateId,
    pub detours: bool,
}

impl Spot {
    pub fn index(self) -> usize {
        2 * self.state.index() + usize::from(self.detours)
    }
}

/// The depth of a failure that no bound on depth had a part in.
const ANY_DEPTH: u32 = u32::MAX;

/// Why a goal fails.
pub struct Blame {
    /// The counters whose absence from the scope may have mattered.
    lacked: SmallVec<[u64; 2]>,
    /// The counters whose debts mattered.
    debts: SmallVec<[u64; 2]>,
    pub too_deep: bool,
    /// The earliest open failure that it rests on.
    rests_on: usize,
}

impl Blame {
    pub fn new(layout: &Layout) -> Self {
        let none = smallvec![0; layout.counted().len()];
        Self { lacked: SmallVec::clone(&none), debts: none, too_deep: false, rests_on: usize::MAX }
    }

    pub fn lack(&mut self, counter: Counter) {
        bits::insert(&mut self.lacked, counter);
    }

    pub fn debt(&mut self, counter: Counter) {
        bits::insert(&mut self.debts, counter);
    }

    fn add(&mut self, other: &Self) {
        bits::update(&mut self.lacked, &other.lacked, |old, new| old | new);
        bits::update(&mut self.debts, &other.debts, |old, new| old | new);
        self.too_deep |= other.too_deep;
        self.rests_on = self.rests_on.min(other.rests_on);
    }
}

struct Open {
    spot: Spot,
    goal: Row,
    depth: u32,
    /// Unset while the goal is being worked on.
    blame: Option<Blame>,
    /// The earliest place that it, or anything opened on its behalf, rests on.
    reach: usize,
}

pub struct Failures {
    /// For each spot, the easiest goals known to fail, with their depths.
    settled: Vec<Shelf<u32>>,
    count: usize,
    open: Vec<Open>,
    /// For each spot, its places in `open`.
    places: Vec<Vec<u32>>,
    work: u64,
}

impl Failures {
    pub fn new(spots: usize) -> Self {
        Self {
            settled: vec![Shelf::default(); spots],
            count: 0,
            open: Vec::new(),
            places: vec![Vec::new(); spots],
            work: 0,
        }
    }

    pub fn bytes(&self, layout: &Layout) -> usize {
        self.settled.len() * 2 * size_of::<Shelf<u32>>()
            + self.count * (16 * layout.stride() + 8)
            + self.open.len() * (16 * layout.stride() + 2 * size_of::<Open>())
    }

    pub fn settled_at(&self, spot: Spot) -> &[u64] {
        self.settled[spot.index()].rows()
    }

    /// Counts a goal as failed while it is worked on, and returns its place.
    pub fn open(&mut self, spot: Spot, goal: &Row, depth: u32) -> usize {
        self.places[spot.index()].push(self.open.len() as u32);
        self.open.push(Open { spot, goal: goal.clone(), depth, blame: None, reach: usize::MAX });
        self.open.len() - 1
    }

    /// Whether a settled failure, or an open one from `first` on, covers the goal. If so, it takes the blame.
    pub fn covers(
        &mut self,
        layout: &Layout,
        (spot, goal, depth): (Spot, &[u64], u32),
        first: usize,
        blame: &mut Blame,
        work: &mut u64,
    ) -> bool {
        *work += std::mem::take(&mut self.work);
        let covers = |failed: &[u64], at: u32| layout.subsumes(goal, failed) && depth <= at;
        if let Some((failed, at)) = self.settled[spot.index()].find(goal.len(), work, covers) {
            bits::update(&mut blame.lacked, layout.need(failed), |lacked, scope| lacked | !scope);
            bits::update(&mut blame.debts, layout.paid(failed), |old, new| old | new);
            blame.too_deep |= at != ANY_DEPTH;
            return true;
        }
        for place in self.places[spot.index()]
            .iter()
            .rev()
            .map(|&place| place as usize)
            .take_while(|&place| place >= first)
        {
            let open = &self.open[place];
            *work += 2;
            if covers(&open.goal, open.depth) {
                if let Some(known) = &open.blame {
                    blame.add(known);
                }
                blame.rests_on = blame.rests_on.min(place);
                return true;
            }
        }
        false
    }

    /// The goal at this place is proved after all, so whatever has failed since may not fail again.
    pub fn retract(&mut self, place: usize) {
        for open in self.open.drain(place..) {
            self.places[open.spot.index()].pop();
        }
    }

    /// The goal at this place has failed. Unless that rests on an earlier goal, all since then is settled.
    pub fn close(
        &mut self,
        layout: &Layout,
        place: usize,
        parent: Option<usize>,
        mut blame: Blame,
    ) {
        let goal = &self.open[place].goal;
        bits::update(&mut blame.lacked, layout.need(goal), |lacked, scope| lacked & !scope);
        bits::update(&mut blame.debts, layout.paid(goal), |blamed, owed| blamed & owed);
        let reach = self.open[place].reach.min(blame.rests_on);
        if let Some(parent) = parent.filter(|_| reach < place) {
            self.open[parent].reach = self.open[parent].reach.min(reach);
            blame.rests_on = reach;
            self.open[place].blame = Some(blame);
            return;
        }
        // They all rest on one another, so they share the blame.
        for own in self.open[place..].iter().filter_map(|open| open.blame.as_ref()) {
            blame.add(own);
        }
        for Open { spot, mut goal, depth, .. } in self.open.drain(place..) {
            self.places[spot.index()].pop();
            bits::update(&mut goal, &blame.lacked, |scope, lacked| scope | !lacked);
            layout.keep_counts(&mut goal, &blame.debts);
            let depth = if blame.too_deep { depth } else { ANY_DEPTH };
            let beats = |old: &[u64], at: u32| layout.subsumes(old, &goal) && at <= depth;
            self.settled[spot.index()].insert(&goal, depth, &mut self.work, beats);
            self.count += 1;
        }
    }
}
