//! A derivation that a person is building by hand, with its history for undo.
//!
//! A draft starts as one `open` step, a goal that is still to be proved. Each change copies the
//! derivation, *grafts* a new subtree in place of an old one, and has the kernel check the result.
//! So every version is correct, though it may be unfinished.
//!
//! Subproofs may be shared, so an id does not name one place in the tree. A *route* does: `[]` is
//! the root, and `[0, 1]` is the second premise of the root's first premise.
//!
//! A graft may conclude other hypotheses than the goal that it replaces. Suppose that the person
//! focuses at `a → a → b, a ⊩ b`, and then plays `→L` at route `[0]` with `a` sent both ways. The
//! second `a` is handed down to the first sequent without a focus, and contracted there:
//!
//! ```text
//! before                        after
//!                               a, a, [a → a → b] ⊩ b   →L
//! a, [a → a → b] ⊩ b   open     a → a → b, a, a ⊩ b     focus
//! a → a → b, a ⊩ b     focus    a → a → b, a ⊩ b        contraction
//! ```

use std::sync::Arc;

use super::moves::{Move, Side, forced};
use crate::kernel::{Calculus, Derivation, Judgement, Proof, Rule, StepId};
use crate::support::budget::{Limits, Stop};
use crate::support::history::History;
use crate::syntax::Problem;

/// A move is *forced* if it cannot lose a proof, so that it is safe to make unasked. This is the
/// most forced moves that are made at once, and the most goals that are looked at for each. That is
/// enough for any classroom proof, and a longer run takes another key press.
const MOST_FORCED: usize = 200;

/// The way from the root to one occurrence of a step: which premise to take at each step.
pub type Route = Vec<usize>;

#[derive(Clone, Debug)]
pub struct Draft {
    /// The problem, with the formulas of every version in its arena.
    pub problem: Problem,
    pub history: History<Proof>,
    /// The check of each version keeps to the memory that these allow, and has no deadline.
    pub limits: Limits,
}

impl Draft {
    /// A draft in which the problem's sequent is the only goal.
    pub fn new(problem: Problem, calculus: Calculus, limits: Limits) -> Result<Self, Stop> {
        let mut derivation = Derivation::new(calculus);
        derivation.push(Rule::Open, Judgement::of(problem.sequent()), &[]);
        let proof = check(derivation, &problem, limits)?;
        Ok(Self::resume(proof, limits))
    }

    /// A draft that goes on from a proof, finished or not.
    pub fn resume(proof: Arc<Proof>, limits: Limits) -> Self {
        let mut problem = proof.problem().clone();
        // These two rules bring in goals that need not be subformulas of the sequent. `admit` adds
        // to the arena the denials that reductio needs within those goals.
        let steps = proof.ids().filter(|&id| matches!(proof[id].rule, Rule::Cut | Rule::DistRight));
        problem.admit(steps.flat_map(|id| proof.premises(id)).map(|premise| premise.goal));
        Self { problem, history: History::new(proof), limits }
    }

    /// The current version.
    pub fn proof(&self) -> &Arc<Proof> {
        self.history.current()
    }

    /// The steps along a route, from the root.
    pub fn steps(&self, route: &[usize]) -> Vec<StepId> {
        steps_along(self.proof(), route)
    }

    /// The routes to the open goals, left to right, up to `most` of them.
    pub fn open_goals(&self, most: usize) -> Vec<Route> {
        open_goals(self.proof(), most)
    }

    /// Makes a move at the end of a route, in place of whatever stood there. With `then_forced`,
    /// the forced moves follow as part of the same version. If the move splits, `sides` is its
    /// *sharing*, which sends each copy of a hypothesis left, right or both ways.
    pub fn play(
        &mut self,
        route: &[usize],
        chosen: Move,
        sides: &[Side],
        then_forced: bool,
    ) -> Result<(), Stop> {
        let mut derivation = Derivation::clone(self.proof());
        self.play_in(&mut derivation, route, chosen, sides);
        if then_forced {
            self.force_in(&mut derivation);
        }
        self.commit(derivation)
    }

    /// Makes every forced move. Returns false if there is none.
    pub fn force(&mut self) -> Result<bool, Stop> {
        let mut derivation = Derivation::clone(self.proof());
        let moved = self.force_in(&mut derivation);
        if moved {
            self.commit(derivation)?;
        }
        Ok(moved)
    }

    /// Takes back everything above the end of a route.
    pub fn reopen(&mut self, route: &[usize]) -> Result<(), Stop> {
        let mut derivation = Derivation::clone(self.proof());
        let open = derivation.push(Rule::Open, goal_at(&derivation, route), &[]);
        graft(&mut derivation, route, open);
        self.commit(derivation)
    }

    /// Puts a derivation of the goal at the end of a route in its place.
    pub fn adopt(&mut self, route: &[usize], subproof: &Derivation) -> Result<(), Stop> {
        let mut derivation = Derivation::clone(self.proof());
        // The subproof's steps are appended, so their ids shift.
        let moved = |step: StepId| StepId::new(step.index() + self.proof().steps.len());
        for step in &subproof.steps {
            let premises: Vec<_> = step.premises.iter().copied().map(moved).collect();
            derivation.push(step.rule, step.conclusion.clone(), &premises);
        }
        graft(&mut derivation, route, moved(subproof.root));
        self.commit(derivation)
    }

    /// Makes a move in a derivation that is not yet checked, and leaves its premises open.
    fn play_in(
        &mut self,
        derivation: &mut Derivation,
        route: &[usize],
        chosen: Move,
        sides: &[Side],
    ) {
        let (conclusion, premises) =
            chosen.step(&mut self.problem, &goal_at(derivation, route), sides);
        let premises: Vec<_> =
            premises.into_iter().map(|premise| derivation.push(Rule::Open, premise, &[])).collect();
        let step = derivation.push(chosen.rule, conclusion, &premises);
        graft(derivation, route, step);
    }

    /// Makes forced moves in a derivation that is not yet checked. Returns whether there was one.
    fn force_in(&mut self, derivation: &mut Derivation) -> bool {
        let mut has_moved = false;
        for _ in 0..MOST_FORCED {
            let Some((route, chosen, sides)) = self.first_forced(derivation) else { break };
            self.play_in(derivation, &route, chosen, &sides);
            // Tidying drops the steps that the graft has replaced, and puts premises before
            // conclusions.
            *derivation = std::mem::take(derivation).tidied();
            has_moved = true;
        }
        has_moved
    }

    /// The route to the leftmost open goal that has a forced move, with that move and its sharing.
    fn first_forced(&self, derivation: &Derivation) -> Option<(Route, Move, Vec<Side>)> {
        for route in open_goals(derivation, MOST_FORCED) {
            let goal = goal_at(derivation, &route);
            if let Some((chosen, sides)) = forced(&self.problem, derivation.calculus, &goal) {
                return Some((route, chosen, sides));
            }
        }
        None
    }

    /// Checks a derivation, and makes it the current version.
    fn commit(&mut self, derivation: Derivation) -> Result<(), Stop> {
        let proof = check(derivation.tidied(), &self.problem, self.limits)?;
        self.history.push(proof);
        Ok(())
    }
}

fn check(derivation: Derivation, problem: &Problem, limits: Limits) -> Result<Arc<Proof>, Stop> {
    let budget = limits.for_writing();
    Ok(Arc::new(Proof::check(derivation, &Judgement::of(problem.sequent()), problem, &budget)?))
}

/// The steps along a route, from the root. The list ends early where the route leaves the tree.
fn steps_along(derivation: &Derivation, route: &[usize]) -> Vec<StepId> {
    let mut step = derivation.root;
    let mut steps = vec![step];
    for &turn in route {
        let Some(&premise) = derivation[step].premises.get(turn) else { break };
        step = premise;
        steps.push(step);
    }
    steps
}

/// The conclusion of the step at the end of a route.
fn goal_at(derivation: &Derivation, route: &[usize]) -> Judgement {
    let step = steps_along(derivation, route).pop().unwrap_or(derivation.root);
    derivation[step].conclusion.clone()
}

/// The routes to the first `most` open goals. Premises have to come before their conclusions.
fn open_goals(derivation: &Derivation, most: usize) -> Vec<Route> {
    // The walk enters only subtrees with an open goal. A finished one may be huge, written out.
    let mut unfinished: Vec<bool> = Vec::with_capacity(derivation.steps.len());
    for step in &derivation.steps {
        unfinished.push(
            step.rule == Rule::Open || step.premises.iter().any(|&premise| unfinished[premise]),
        );
    }
    let mut routes = Vec::new();
    let mut route = Route::new();
    // Each entry has a step, the length of the route to its parent, and the *turn* from there,
    // which is the index of the premise to take.
    let mut pending = vec![(derivation.root, 0, None)];
    while routes.len() < most
        && let Some((step, depth, turn)) = pending.pop()
    {
        route.truncate(depth);
        route.extend(turn);
        if derivation[step].rule == Rule::Open {
            routes.push(route.clone());
        }
        for (turn, &premise) in derivation[step].premises.iter().enumerate().rev() {
            if unfinished[premise] {
                pending.push((premise, route.len(), Some(turn)));
            }
        }
    }
    routes
}

/// Puts `step` at the end of the route, copying the steps below it since they may be shared. If its
/// context differs from the one it replaces, the difference is handed down to the first sequent
/// without a focus, which is where FR→ allows contraction and weakening.
fn graft(derivation: &mut Derivation, route: &[usize], mut step: StepId) {
    let path = steps_along(derivation, route);
    // Going down to the root, `step` is always the new step that takes the place of `old`.
    for (depth, &old) in path.iter().enumerate().rev() {
        // `restructure` adds contractions and weakenings until the context is the old one again.
        if derivation[step].conclusion.focus.is_none() {
            let wanted = derivation[old].conclusion.context.clone();
            step = derivation.restructure(step, &wanted);
        }
        let Some(below) = depth.checked_sub(1) else { break };
        // Whatever difference is left goes into a copy of the step below, with `step` as its
        // premise.
        let before = &derivation[old].conclusion.context;
        let after = &derivation[step].conclusion.context;
        let gained = after.minus(before);
        let lost = before.minus(after);
        let mut copy = derivation[path[below]].clone();
        copy.conclusion.context = copy.conclusion.context.plus(&gained).minus(&lost);
        copy.premises[route[below]] = step;
        step = derivation.push(copy.rule, copy.conclusion, &copy.premises);
    }
    derivation.root = step;
}
