//! A proof in the making. Every version of it has passed the checker.

use std::sync::Arc;

use super::moves::{Move, Side, forced};
use crate::kernel::{Calculus, Derivation, Judgement, Proof, Rule, StepId};
use crate::support::budget::{Limits, Stop};
use crate::support::history::History;
use crate::syntax::Problem;

/// The way from the root to one occurrence of a step: which premise to take at each step.
pub type Route = Vec<usize>;

#[derive(Clone, Debug)]
pub struct Draft {
    /// Its arena has the formulas of every version.
    pub problem: Problem,
    pub history: History<Proof>,
    pub limits: Limits,
}

impl Draft {
    pub fn new(problem: Problem, calculus: Calculus, limits: Limits) -> Result<Self, Stop> {
        let mut derivation = Derivation::new(calculus);
        derivation.push(Rule::Open, Judgement::of(problem.sequent()), &[]);
        let proof = check(derivation, &problem, limits)?;
        Ok(Self::resume(proof, limits))
    }

    pub fn resume(proof: Arc<Proof>, limits: Limits) -> Self {
        let mut problem = proof.problem().clone();
        let cuts = proof.ids().filter(|&id| matches!(proof[id].rule, Rule::Cut | Rule::DistRight));
        problem.admit(cuts.flat_map(|id| proof.premises(id)).map(|premise| premise.goal));
        Self { problem, history: History::new(proof), limits }
    }

    pub fn proof(&self) -> &Arc<Proof> {
        self.history.now()
    }

    /// The steps along a route, from the root.
    pub fn steps(&self, route: &[usize]) -> Vec<StepId> {
        steps_along(self.proof(), route)
    }

    /// The routes to the open goals, left to right, up to `most` of them.
    pub fn open_goals(&self, most: usize) -> Vec<Route> {
        open_goals(self.proof(), most)
    }

    /// Makes a move at the end of a route, in place of whatever stood there.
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
        let moved = |step: StepId| StepId::new(step.index() + self.proof().steps.len());
        for step in &subproof.steps {
            let premises: Vec<_> = step.premises.iter().copied().map(moved).collect();
            derivation.push(step.rule, step.conclusion.clone(), &premises);
        }
        graft(&mut derivation, route, moved(subproof.root));
        self.commit(derivation)
    }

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

    fn force_in(&mut self, derivation: &mut Derivation) -> bool {
        /// Enough for any classroom proof; a longer run takes another key press.
        const MOST: usize = 200;
        let mut moves = 0;
        while moves < MOST {
            let next = open_goals(derivation, MOST).into_iter().find_map(|route| {
                forced(&self.problem, derivation.calculus, &goal_at(derivation, &route))
                    .map(|found| (route, found))
            });
            let Some((route, (chosen, sides))) = next else { break };
            self.play_in(derivation, &route, chosen, &sides);
            *derivation = std::mem::take(derivation).tidied();
            moves += 1;
        }
        moves > 0
    }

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

fn steps_along(derivation: &Derivation, route: &[usize]) -> Vec<StepId> {
    let mut turns = route.iter();
    let next = |&step: &StepId| derivation[step].premises.get(*turns.next()?).copied();
    std::iter::successors(Some(derivation.root), next).collect()
}

fn goal_at(derivation: &Derivation, route: &[usize]) -> Judgement {
    derivation[steps_along(derivation, route).pop().unwrap_or(derivation.root)].conclusion.clone()
}

fn open_goals(derivation: &Derivation, most: usize) -> Vec<Route> {
    let mut unfinished: Vec<bool> = Vec::with_capacity(derivation.steps.len());
    for step in &derivation.steps {
        unfinished.push(
            step.rule == Rule::Open || step.premises.iter().any(|&premise| unfinished[premise]),
        );
    }
    let mut routes = Vec::new();
    let mut route = Route::new();
    let mut pending = vec![(derivation.root, 0, None)];
    while let Some((step, depth, turn)) = pending.pop().filter(|_| routes.len() < most) {
        route.truncate(depth);
        route.extend(turn);
        if derivation[step].rule == Rule::Open {
            routes.push(route.clone());
        }
        let premises = derivation[step]
            .premises
            .iter()
            .enumerate()
            .rev()
            .filter(|&(_, &premise)| unfinished[premise]);
        pending.extend(premises.map(|(turn, &premise)| (premise, route.len(), Some(turn))));
    }
    routes
}

/// Puts `step` at the end of the route, copying the steps below it since they may be shared. If its context
/// differs from the one it replaces, the difference is handed down to the first sequent without a focus,
/// which is where FR→ allows contraction and weakening.
fn graft(derivation: &mut Derivation, route: &[usize], mut step: StepId) {
    let path = steps_along(derivation, route);
    for (depth, &old) in path.iter().enumerate().rev() {
        if derivation[step].conclusion.focus.is_none() {
            let wanted = derivation[old].conclusion.context.clone();
            step = derivation.restructure(step, &wanted);
        }
        let Some(below) = depth.checked_sub(1) else { break };
        let was = &derivation[old].conclusion.context;
        let is = &derivation[step].conclusion.context;
        let mut copy = derivation[path[below]].clone();
        copy.conclusion.context =
            copy.conclusion.context.plus(&is.minus(was)).minus(&was.minus(is));
        copy.premises[route[below]] = step;
        step = derivation.push(copy.rule, copy.conclusion, &copy.premises);
    }
    derivation.root = step;
}
