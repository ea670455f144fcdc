//! Searches with more and more of a logic's postulates, side by side: a weaker logic's tableau counts, and is
//! often found sooner.

use super::arrange::arrange;
use super::closing::{Closure, closure, open_branch};
use super::expansion::Expansion;
use super::moves::usable;
use crate::kernel::{Claim, Tableau, TableauStep};
use crate::prover::derivations::Effort;
use crate::prover::models::find_frame;
use crate::support::budget::{Budget, MILLISECOND, Stop};
use crate::syntax::{Logic, Postulate, Postulates, Problem};

pub struct TableauFinder {
    problem: Problem,
    effort: Effort,
    /// The branch that it goes on from, or none for the root.
    start: Vec<Claim>,
    /// The weakest first.
    searches: Vec<Search>,
    /// Of the strongest search that has ended with no tableau.
    pub open_branch: Option<Vec<Claim>>,
}

struct Search {
    expansion: Expansion,
    /// The logic whose postulates it has, until it has been reviewed.
    logic: Option<Logic>,
    /// How many steps there were, and what the next would cost, when the solver last found a branch open.
    asked: (usize, usize),
}

enum End {
    Closed(Vec<TableauStep>),
    Open(Vec<Claim>),
}

impl TableauFinder {
    pub fn new(problem: &Problem, effort: Effort) -> Self {
        Self::below(&[], problem, effort)
    }

    fn below(start: &[Claim], problem: &Problem, effort: Effort) -> Self {
        let mut problem = problem.clone();
        problem.add_curried();
        let all = usable(&problem);
        let mut searches: Vec<Search> = Vec::new();
        let weaker = Logic::all()
            .into_iter()
            .filter(|&logic| logic.has_own_frames() && problem.logic().includes(logic));
        for logic in weaker.chain([problem.logic()]) {
            let postulates = all.shared_with(logic.postulates());
            if searches.iter().all(|search| search.expansion.postulates != postulates) {
                searches.push(Search {
                    logic: Some(logic),
                    ..Search::new(postulates, start, &problem)
                });
            }
        }
        Self { problem, effort, start: start.into(), searches, open_branch: None }
    }

    /// Goes on until the turn is over. `None` once every search has ended. `budget` is for checking.
    pub fn advance(&mut self, turn: &Budget, budget: &Budget) -> Result<Option<Tableau>, Stop> {
        let Some(steps) = self.search(turn, budget)? else { return Ok(None) };
        let tableau = Tableau::check(steps, &self.problem, budget)?;
        Ok(Some(if self.effort == Effort::Evidence { frugal(tableau, budget) } else { tableau }))
    }

    fn search(&mut self, turn: &Budget, budget: &Budget) -> Result<Option<Vec<TableauStep>>, Stop> {
        let mut place = 0;
        while !self.searches.is_empty() {
            place %= self.searches.len();
            if !self.review(place, budget) {
                self.searches.remove(place);
                continue;
            }
            let held: usize = self.searches.iter().map(|search| search.expansion.bytes()).sum();
            let search = &mut self.searches[place];
            let others = held - search.expansion.bytes();
            match search.advance(&self.problem, &turn.less(others), &budget.less(held))? {
                None => place += 1,
                Some(End::Closed(steps)) => return Ok(Some(steps)),
                Some(End::Open(branch)) => {
                    self.open_branch = Some(branch);
                    self.searches.remove(place);
                }
            }
        }
        Ok(None)
    }

    /// A search that has grown long ends if a small frame shows that its weaker logic will not do. Otherwise it starts
    /// anew without the postulates that only repeat others. Returns whether it goes on.
    fn review(&mut self, place: usize, budget: &Budget) -> bool {
        const LONG: usize = 500;
        let is_strongest = place + 1 == self.searches.len();
        let search = &mut self.searches[place];
        let Some(logic) = search.logic.take_if(|_| search.asked.0 > LONG) else { return true };
        let weaker = self
            .problem
            .clone()
            .in_logic(logic)
            .ok()
            .filter(|_| !is_strongest && self.start.is_empty());
        if weaker
            .is_some_and(|weaker| find_frame(&weaker, 3, &budget.turn(QUICK_TRY)).found.is_some())
        {
            return false;
        }
        let postulates = search.expansion.postulates;
        if lean(postulates) != postulates {
            *search = Search::new(lean(postulates), &self.start, &self.problem);
        }
        true
    }
}

/// For a search that only saves time, or tidies what has been found.
const QUICK_TRY: u64 = 10 * MILLISECOND;

/// `None` if the rules give none.
pub fn find_tableau(problem: &Problem, budget: &Budget) -> Result<Option<Tableau>, Stop> {
    TableauFinder::new(problem, Effort::Evidence).advance(budget, budget)
}

/// Steps that close a branch, which the kernel has yet to see. `None` if the rules give none.
pub fn close_branch(
    branch: &[Claim],
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<Vec<TableauStep>>, Stop> {
    if branch.iter().flat_map(Claim::worlds).any(|world| world.number() > 3 * branch.len()) {
        return Err(Stop::Exhausted);
    }
    let steps = TableauFinder::below(branch, problem, Effort::Verdict).search(budget, budget)?;
    Ok(steps.map(|mut steps| steps.split_off(1)))
}

fn lean(postulates: Postulates) -> Postulates {
    use Postulate::{Contraction, Contraposition, Permutation, Prefixing, Suffixing, Syllogism};
    let mut spared = Postulates::default();
    if postulates.has(Suffixing) && (postulates.has(Contraposition) || postulates.has(Permutation))
    {
        spared = spared.with(Prefixing);
    }
    if postulates.has(Suffixing) && postulates.has(Contraction) {
        spared = spared.with(Syllogism);
    }
    postulates.without(spared)
}

/// A tableau with fewer of the postulates, as long as one is found quickly.
fn frugal(mut tableau: Tableau, budget: &Budget) -> Tableau {
    let problem = tableau.problem().clone();
    let basic = usable(&problem).shared_with(Postulate::BASIC);
    for doubted in tableau.postulates().without(Postulate::BASIC).iter() {
        if !tableau.postulates().has(doubted) {
            continue;
        }
        let mut search = Search::new(
            tableau.postulates().and(basic).without(Postulates::of(&[doubted])),
            &[],
            &problem,
        );
        let turn = budget.turn(QUICK_TRY);
        let mut end = Ok(None);
        while let Ok(None) = end {
            end = search.advance(&problem, &turn, &turn);
        }
        if let Ok(Some(End::Closed(steps))) = end {
            tableau = Tableau::check(steps, &problem, budget).unwrap_or(tableau);
        }
    }
    tableau
}

impl Search {
    fn new(postulates: Postulates, start: &[Claim], problem: &Problem) -> Self {
        let expansion = if start.is_empty() {
            Expansion::new(postulates)
        } else {
            Expansion::from_branch(postulates, start, problem)
        };
        Self { expansion, logic: None, asked: (0, 0) }
    }

    /// Goes on until it is time to ask the solver, and asks it.
    fn advance(
        &mut self,
        problem: &Problem,
        turn: &Budget,
        budget: &Budget,
    ) -> Result<Option<End>, Stop> {
        let (steps, cost) = self.asked;
        let next_cost = loop {
            let next_cost = self.expansion.next_cost();
            let count = self.expansion.instances.len();
            // Those of no cost end by themselves, so they are all taken first.
            let is_due = |next: usize| {
                next > 0 && (count >= 2 * steps + 100 || (next > cost && count < 1_000))
            };
            if next_cost.is_none_or(is_due) {
                break next_cost;
            }
            self.expansion.step(problem, turn)?;
        };
        let closure = closure(&self.expansion, turn)?;
        Ok(match (closure, next_cost) {
            (Closure::Closed(steps), _) => {
                Some(End::Closed(arrange(&self.expansion, &steps, budget)?))
            }
            (Closure::Open(avoided), None) => {
                Some(End::Open(open_branch(&self.expansion, &avoided)))
            }
            (Closure::Open(_), Some(next)) => {
                self.asked = (self.expansion.instances.len(), next);
                None
            }
        })
    }
}
