//! The failed search for a proof, as a tree that a reader can unfold.
//!
//! `dead_end.rs` lists the *ways* to go on from one goal: each rule, with each *sharing* of the
//! hypotheses between its premises. The *impasse* of a way is why it fails. Written out, that would
//! be far too much, so moves that leave no choice are run together, and choices that fail alike
//! make one branch. A branch is explored only when it is opened.
//!
//! For `(a → b) → c → b` in outline:
//!
//! ```text
//! a → b, c ⊩ b                            after →R and →R, which are forced
//! ├ focus on c                            a leaf: c is not the goal
//! ├ focus on a → b                        opened at once
//! └ focus on a → b, keeping a copy        folded until the reader asks
//! ```

use std::collections::VecDeque;
use std::mem::discriminant;

use super::dead_end::{Impasse, Survey, TriedMove, survey};
use crate::kernel::{Judgement, Rule};
use crate::prover::derivations::Move;
use crate::support::budget::Budget;
use crate::syntax::Problem;

/// A node of the tree: some choices at the goal above it, and what comes of them.
#[derive(Clone, Debug)]
pub struct Branch {
    /// The moves that it stands for. The root has none.
    pub choices: Vec<Move>,
    /// How many ways it stands for. One move counts once for each sharing.
    pub ways: usize,
    /// Whether its move is a focus that keeps a copy of the hypothesis.
    pub keeps_copy: bool,
    /// The moves that follow with no choice.
    pub forced: Vec<Rule>,
    /// The goal that fails in the first of its ways, after the forced moves. It is `None` if the
    /// move itself is at fault.
    pub goal: Option<Judgement>,
    /// What goes wrong in the first of its ways, if the branch is a leaf.
    pub impasse: Option<Impasse>,
    /// Whether another of its ways has a different impasse, though of the same kind.
    pub is_mixed: bool,
    /// The places of the branches under it, or `None` until it has been explored.
    pub below: Option<Vec<usize>>,
    /// Whether more ways lead on than are listed.
    pub is_cut_short: bool,
    /// Whether the branches under it are shown.
    pub is_open: bool,
    /// The place of the branch at whose goal its moves are made. The root has none.
    above: Option<usize>,
}

/// The tree as far as it has been explored. Branches refer to one another by their places in
/// `branches`, and the first is the root.
#[derive(Clone, Debug)]
pub struct FailedSearch {
    pub problem: Problem,
    pub branches: Vec<Branch>,
}

impl Branch {
    /// A branch with no choices, not yet explored.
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

    /// The branch for one or more attempts that fail alike.
    fn of(attempts: &[&TriedMove], above: usize) -> Self {
        let first = attempts[0];
        let mut choices: Vec<_> = attempts.iter().map(|attempt| attempt.by).collect();
        choices.dedup();
        // A premise with no proof is no leaf, but a goal to explore.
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
    /// One unfolding stops once it has shown this many branches, which is about what two screens
    /// hold.
    const AT_FIRST: usize = 18;
    /// More premises than this that differ only in their hypotheses are folded into one branch.
    const MOST_APART: usize = 3;

    /// The search for a problem that is unprovable, with its first branches open.
    pub fn new(problem: &Problem, budget: &Budget) -> Self {
        let root = Branch::to(Some(Judgement::of(problem.sequent())), None);
        let mut search = Self { problem: problem.clone(), branches: vec![root] };
        let root_place = 0;
        search.unfold(root_place, budget);
        search
    }

    /// Opens a branch, and those below it for as long as they are few. A goal that stands
    /// elsewhere, and a focus that keeps a copy, mostly repeat what is there, so they stay folded.
    pub fn unfold(&mut self, start: usize, budget: &Budget) {
        let mut waiting = VecDeque::from([start]);
        let mut shown = 0;
        while shown < Self::AT_FIRST
            && let Some(place) = waiting.pop_front()
        {
            let goal = &self.branches[place].goal;
            let is_elsewhere =
                self.branches.iter().any(|other| other.is_open && other.goal == *goal);
            // The branch that was asked for is opened in any case, even if the budget has run out.
            if place != start && (is_elsewhere || budget.check().is_err()) {
                continue;
            }
            self.explore(place, budget);
            self.branches[place].is_open = true;
            for &next in self.branches[place].below.iter().flatten() {
                let Branch { keeps_copy, impasse, below, .. } = &self.branches[next];
                if !keeps_copy && impasse.is_none() && below.is_none() {
                    waiting.push_back(next);
                }
                shown += 1;
            }
        }
    }

    /// Finds the branches under a branch, unless that has been done or it has no goal.
    fn explore(&mut self, place: usize, budget: &Budget) {
        let Branch { goal: Some(goal), below: None, above, .. } = &self.branches[place] else {
            return;
        };
        let mut goal = goal.clone();
        let ancestors = std::iter::successors(*above, |&branch| self.branches[branch].above);
        let mut earlier: Vec<_> =
            ancestors.filter_map(|branch| self.branches[branch].goal.clone()).collect();
        // Follow the moves that leave no choice: as long as there is one way, and it fails at a
        // premise with no proof, that premise becomes the goal.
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
        let below = self.add_branches(&attempts, place);
        let branch = &mut self.branches[place];
        // A goal with no way to go on is a leaf after all, since nothing gives it.
        branch.impasse = below.is_empty().then_some(Impasse::NoSource(goal.goal));
        branch.goal = Some(goal);
        branch.below = Some(below);
        branch.is_cut_short = cut_short;
    }

    /// Groups the attempts at the goal of `above` into branches, and returns those in the order in
    /// which they are shown.
    fn add_branches(&mut self, attempts: &[TriedMove], above: usize) -> Vec<usize> {
        let mut below = Vec::new();
        for alike in grouped(attempts.iter().collect(), fail_alike) {
            if !matches!(alike[0].impasse, Some(Impasse::Premise(_))) {
                below.push(self.add(Branch::of(&alike, above)));
                continue;
            }
            // Each failing premise is a goal of its own to explore.
            let apart = grouped(alike.clone(), |one, other| one.impasse == other.impasse);
            let members: Vec<_> =
                apart.iter().map(|same| self.add(Branch::of(same, above))).collect();
            // A few stand side by side. More go under one branch that stands for them all.
            if members.len() <= Self::MOST_APART {
                below.extend(members);
            } else {
                below.push(self.add(Branch { below: Some(members), ..Branch::of(&alike, above) }));
            }
        }
        // Leaves come first, since they are soon told, and a focus that keeps a copy comes last.
        below.sort_by_key(|&branch| {
            (self.branches[branch].impasse.is_none(), self.branches[branch].keeps_copy)
        });
        below
    }

    fn add(&mut self, branch: Branch) -> usize {
        self.branches.push(branch);
        self.branches.len() - 1
    }

    /// The places of the branches in sight, from the top down. Each comes with a flag for every
    /// level on the way to it, which says whether the branch there is the last among its siblings.
    /// That is what it takes to draw the lines of the tree.
    pub fn rows(&self) -> Vec<(usize, Vec<bool>)> {
        let mut rows = Vec::new();
        let mut pending = vec![(0, Vec::new())];
        while let Some((place, lasts)) = pending.pop() {
            let branch: &Branch = &self.branches[place];
            if branch.is_open {
                for (from_last, &next) in branch.below.iter().flatten().rev().enumerate() {
                    let is_last = from_last == 0;
                    pending.push((next, [&lasts[..], &[is_last]].concat()));
                }
            }
            rows.push((place, lasts));
        }
        rows
    }
}

/// Whether two attempts fail in the same kind of way, so that one branch can tell of both.
fn fail_alike(one: &TriedMove, other: &TriedMove) -> bool {
    let (Some(first), Some(second)) = (&one.impasse, &other.impasse) else { return false };
    // Focuses with a wrong head are alike whatever their hypotheses, if their rule is the same. Any
    // other two need the same move and the same kind of impasse, at the same one of their premises.
    // Two that are blocked also need the same kind of obstacle.
    let is_same_move_and_premise =
        one.by == other.by && one.keeps_copy == other.keeps_copy && one.failing == other.failing;
    match (first, second) {
        (Impasse::WrongHead(_), Impasse::WrongHead(_)) => one.by.rule == other.by.rule,
        (Impasse::Blocked(first), Impasse::Blocked(second)) => {
            is_same_move_and_premise && discriminant(first) == discriminant(second)
        }
        _ => is_same_move_and_premise && discriminant(first) == discriminant(second),
    }
}

/// Sorts the attempts into groups of those that are alike, and keeps their order.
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
