//! The failed search as one tree: forced steps are run together, and choices that fail alike are one branch.

use std::collections::VecDeque;
use std::mem::discriminant;

use super::dead_end::{Impasse, Survey, TriedMove, survey};
use crate::kernel::{Judgement, Rule};
use crate::prover::derivations::Move;
use crate::support::budget::Budget;
use crate::syntax::Problem;

#[derive(Clone, Debug)]
pub struct Branch {
    /// The choices that it stands for: several moves, or one in several ways. The root has none.
    pub choices: Vec<Move>,
    pub ways: usize,
    pub keeps_copy: bool,
    /// The moves that follow with no choice.
    pub forced: Vec<Rule>,
    /// The goal that fails, in the first of its ways.
    pub goal: Option<Judgement>,
    /// What goes wrong, at a leaf.
    pub impasse: Option<Impasse>,
    /// Whether that is so in the first of its ways, and only something like it in another.
    pub is_mixed: bool,
    /// `None` until it has been explored.
    pub below: Option<Vec<usize>>,
    /// Whether more ways lead on than are listed.
    pub is_cut_short: bool,
    pub is_open: bool,
    above: Option<usize>,
}

/// The first branch is the root.
#[derive(Clone, Debug)]
pub struct FailedSearch {
    pub problem: Problem,
    pub branches: Vec<Branch>,
}

impl Branch {
    fn to(goal: Option<Judgement>, above: Option<usize>) -> Self {
        Self {
            choices: Vec::new(),
            ways: 0,
            keeps_copy: false,
            forced: Vec::new(),
            goal,
            impasse: None,
            is_mixed: false,
            below: None,
            is_cut_short: false,
            is_open: false,
            above,
        }
    }

    fn of(attempts: &[&TriedMove], above: usize) -> Self {
        let first = attempts[0];
        let mut choices: Vec<_> = attempts.iter().map(|attempt| attempt.by).collect();
        choices.dedup();
        let impasse =
            first.impasse.clone().filter(|impasse| !matches!(impasse, Impasse::Premise(_)));
        let goal = first.failing.map(|place| first.premises[place].clone());
        let keeps_copy = first.keeps_copy && first.by.rule == Rule::Focus;
        let is_mixed = attempts.iter().any(|attempt| attempt.impasse != first.impasse);
        Self {
            choices,
            ways: attempts.len(),
            keeps_copy,
            impasse,
            is_mixed,
            ..Self::to(goal, Some(above))
        }
    }
}

impl FailedSearch {
    /// About what two screens hold.
    const AT_FIRST: usize = 18;
    /// More premises than this that differ only in their hypotheses are folded into one branch.
    const MOST_APART: usize = 3;

    /// For a problem that is unprovable.
    pub fn new(problem: &Problem, budget: &Budget) -> Self {
        let root = Branch::to(Some(Judgement::of(problem.sequent())), None);
        let mut search = Self { problem: problem.clone(), branches: vec![root] };
        search.unfold(0, budget);
        search
    }

    /// Opens a branch, and those below it for as long as they are few. A goal that stands elsewhere, and a focus
    /// that keeps a copy, mostly repeat what is there, so they stay folded.
    pub fn unfold(&mut self, start: usize, budget: &Budget) {
        let mut waiting = VecDeque::from([start]);
        let mut shown = 0;
        while let Some(place) = waiting.pop_front().filter(|_| shown < Self::AT_FIRST) {
            let goal = &self.branches[place].goal;
            let is_elsewhere =
                self.branches.iter().any(|other| other.is_open && other.goal == *goal);
            if place != start && (is_elsewhere || budget.check().is_err()) {
                continue;
            }
            self.explore(place, budget);
            self.branches[place].is_open = true;
            for &next in self.branches[place].below.iter().flatten() {
                let Branch { keeps_copy, impasse, below, .. } = &self.branches[next];
                waiting
                    .extend((!keeps_copy && impasse.is_none() && below.is_none()).then_some(next));
                shown += 1;
            }
        }
    }

    fn explore(&mut self, place: usize, budget: &Budget) {
        let Some(mut goal) =
            self.branches[place].goal.clone().filter(|_| self.branches[place].below.is_none())
        else {
            return;
        };
        let above = std::iter::successors(self.branches[place].above, |&branch| {
            self.branches[branch].above
        });
        let mut earlier: Vec<_> =
            above.filter_map(|branch| self.branches[branch].goal.clone()).collect();
        let Survey { attempts, cut_short, .. } = loop {
            let survey = survey(&self.problem, &goal, &earlier, budget);
            self.problem = survey.problem.clone();
            let [TriedMove { by, impasse: Some(Impasse::Premise(next)), .. }] =
                &survey.attempts[..]
            else {
                break survey;
            };
            self.branches[place].forced.push(by.rule);
            earlier.push(std::mem::replace(&mut goal, next.clone()));
        };
        let mut below = Vec::new();
        for alike in grouped(attempts.iter().collect(), fail_alike) {
            let apart = grouped(alike.clone(), |one, other| one.impasse == other.impasse);
            if !matches!(alike[0].impasse, Some(Impasse::Premise(_))) {
                below.push(self.add(Branch::of(&alike, place)));
            } else if apart.len() <= Self::MOST_APART {
                below.extend(apart.iter().map(|same| self.add(Branch::of(same, place))));
            } else {
                let members = apart.iter().map(|same| self.add(Branch::of(same, place))).collect();
                below.push(self.add(Branch { below: Some(members), ..Branch::of(&alike, place) }));
            }
        }
        // The short stories come first.
        below.sort_by_key(|&branch| {
            (self.branches[branch].impasse.is_none(), self.branches[branch].keeps_copy)
        });
        let branch = &mut self.branches[place];
        branch.impasse = below.is_empty().then_some(Impasse::NoSource(goal.goal));
        branch.goal = Some(goal);
        branch.below = Some(below);
        branch.is_cut_short = cut_short;
    }

    fn add(&mut self, branch: Branch) -> usize {
        self.branches.push(branch);
        self.branches.len() - 1
    }

    /// The branches in sight from the top down, each with whether it and those above it are the last of theirs.
    pub fn rows(&self) -> Vec<(usize, Vec<bool>)> {
        let mut rows = Vec::new();
        let mut pending = vec![(0, Vec::new())];
        while let Some((place, lasts)) = pending.pop() {
            let branch: &Branch = &self.branches[place];
            let below = branch.below.iter().flatten().filter(|_| branch.is_open).rev();
            pending.extend(
                below
                    .enumerate()
                    .map(|(later, &next)| (next, [&lasts[..], &[later == 0]].concat())),
            );
            rows.push((place, lasts));
        }
        rows
    }
}

fn fail_alike(one: &TriedMove, other: &TriedMove) -> bool {
    let is_same_move = (one.by, one.keeps_copy) == (other.by, other.keeps_copy);
    let is_same_premise = one.failing == other.failing;
    match (&one.impasse, &other.impasse) {
        (Some(Impasse::WrongHead(_)), Some(Impasse::WrongHead(_))) => one.by.rule == other.by.rule,
        (Some(Impasse::Blocked(first)), Some(Impasse::Blocked(second))) => {
            is_same_move && is_same_premise && discriminant(first) == discriminant(second)
        }
        (Some(first), Some(second)) => {
            is_same_move && is_same_premise && discriminant(first) == discriminant(second)
        }
        _ => false,
    }
}

fn grouped(
    attempts: Vec<&TriedMove>,
    are_alike: impl Fn(&TriedMove, &TriedMove) -> bool,
) -> Vec<Vec<&TriedMove>> {
    let mut groups: Vec<Vec<&TriedMove>> = Vec::new();
    for attempt in attempts {
        match groups.iter_mut().find(|group| are_alike(group[0], attempt)) {
            Some(group) => group.push(attempt),
            None => groups.push(vec![attempt]),
        }
    }
    groups
}
