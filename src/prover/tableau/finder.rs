//! Runs the search for a closed tableau, and decides when to ask whether it has found one.
//!
//! More postulates mean many more lines. A tableau of a weaker logic counts too, and is often found
//! sooner. So there is one search for each named logic within the problem's, and they take turns.
//! For a problem in T, the searches for B, DW, TW and others run beside that for T itself.
//!
//! In its turn, a search *expands* for a while: it applies rules to a pool of lines, and each use
//! of a rule is an *instance*. Those with the lowest *cost*, which is about the number of
//! postulates behind them, come first. Then it asks a SAT solver whether the instances so far close
//! every branch. If a branch is still open when the rules give nothing more, the search has ended,
//! and the others go on.

use super::arrange::arrange;
use super::closing::{Closure, closure, open_branch};
use super::expansion::Expansion;
use super::moves::usable_postulates;
use crate::kernel::{Claim, Tableau, TableauStep};
use crate::prover::derivations::Effort;
use crate::prover::models::find_frame;
use crate::support::budget::{Budget, MILLISECOND, Stop};
use crate::syntax::{Logic, Postulate, Postulates, Problem};

/// The work allowed for a search that only saves time, or tidies what has been found.
const QUICK_TRY: u64 = 10 * MILLISECOND;

/// A search for a closed tableau, which can be resumed after a `Stop`.
pub struct TableauFinder {
    problem: Problem,
    /// With `Effort::Evidence`, someone will read the tableau, so it is rid of needless postulates.
    effort: Effort,
    /// The branch that is to be closed. It is empty for a whole tableau.
    start: Vec<Claim>,
    /// The searches that have not ended, the one with the weakest logic first.
    searches: Vec<TableauSearch>,
    /// A complete open branch, from the search that has most recently ended without a tableau.
    pub open_branch: Option<Vec<Claim>>,
}

/// The search with one set of postulates.
struct TableauSearch {
    expansion: Expansion,
    /// The logic whose postulates these are. `review` takes it, and so happens only once.
    unreviewed_logic: Option<Logic>,
    /// How many instances there were when the solver last found a branch open.
    instances_when_asked: usize,
    /// What the next candidate would cost at that time.
    cost_when_asked: usize,
}

/// How a `TableauSearch` ends.
enum TableauEnd {
    /// These are the steps of a closed tableau.
    Closed(Vec<TableauStep>),
    /// The rules give nothing more, and this branch is open.
    Open(Vec<Claim>),
}

/// Searches until the budget runs out. Returns `None` if the rules give no closed tableau.
pub fn find_tableau(problem: &Problem, budget: &Budget) -> Result<Option<Tableau>, Stop> {
    TableauFinder::new(problem, Effort::Evidence).advance(budget, budget)
}

/// Returns unchecked steps that close a branch, or `None` if the rules give none.
pub fn close_branch(
    branch: &[Claim],
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<Vec<TableauStep>>, Stop> {
    // A line names at most three worlds, so a larger number means gaps. The expansion would spend
    // memory on each number in a gap.
    if branch.iter().flat_map(Claim::worlds).any(|world| world.number() > 3 * branch.len()) {
        return Err(Stop::Exhausted);
    }
    let mut finder = TableauFinder::from_branch(branch, problem, Effort::Verdict);
    let steps = finder.search(budget, budget)?;
    // The first step only restates the branch.
    Ok(steps.map(|mut steps| steps.split_off(1)))
}

impl TableauFinder {
    pub fn new(problem: &Problem, effort: Effort) -> Self {
        Self::from_branch(&[], problem, effort)
    }

    fn from_branch(start: &[Claim], problem: &Problem, effort: Effort) -> Self {
        let mut problem = problem.clone();
        // The root needs the whole sequent as one formula.
        problem.add_curried();
        // Logics that come to the same usable postulates get one search between them.
        let usable = usable_postulates(&problem);
        let mut searches: Vec<TableauSearch> = Vec::new();
        for logic in logics_to_search(&problem) {
            let postulates = usable.shared_with(logic.postulates());
            if searches.iter().all(|search| search.expansion.postulates != postulates) {
                let mut search = TableauSearch::new(postulates, start, &problem);
                search.unreviewed_logic = Some(logic);
                searches.push(search);
            }
        }
        Self { problem, effort, start: start.into(), searches, open_branch: None }
    }

    /// Searches until the budget `turn` runs out. Returns `None` once every search has ended
    /// without a tableau. A tableau that has been found is finished and checked under `budget`.
    pub fn advance(&mut self, turn: &Budget, budget: &Budget) -> Result<Option<Tableau>, Stop> {
        let Some(steps) = self.search(turn, budget)? else { return Ok(None) };
        let tableau = Tableau::check(steps, &self.problem, budget)?;
        Ok(Some(match self.effort {
            Effort::Verdict => tableau,
            Effort::Evidence => with_fewer_postulates(tableau, budget),
        }))
    }

    /// Lets the searches take turns, and returns the steps of the first closed tableau.
    fn search(&mut self, turn: &Budget, budget: &Budget) -> Result<Option<Vec<TableauStep>>, Stop> {
        let mut place = 0;
        while !self.searches.is_empty() {
            place %= self.searches.len();
            let is_worth_going_on = self.review(place, budget);
            if !is_worth_going_on {
                self.searches.remove(place);
                continue;
            }
            // `less` takes bytes off a budget's memory. The search in turn may have what the others
            // do not hold, and the arranging of its tableau what none of them holds.
            let held_by_all: usize =
                self.searches.iter().map(|search| search.expansion.bytes()).sum();
            let search = &mut self.searches[place];
            let turn = turn.less(held_by_all - search.expansion.bytes());
            match search.advance(&self.problem, &turn, &budget.less(held_by_all))? {
                None => place += 1,
                Some(TableauEnd::Closed(steps)) => return Ok(Some(steps)),
                Some(TableauEnd::Open(branch)) => {
                    self.open_branch = Some(branch);
                    self.searches.remove(place);
                }
            }
        }
        Ok(None)
    }

    /// Takes a second look at a search, once, when it has grown long. Returns false if the search
    /// is hopeless. Otherwise it may start anew, without the postulates that only repeat others.
    fn review(&mut self, place: usize, budget: &Budget) -> bool {
        const MANY_INSTANCES: usize = 500;
        let search = &mut self.searches[place];
        if search.instances_when_asked <= MANY_INSTANCES {
            return true;
        }
        let Some(logic) = search.unreviewed_logic.take() else { return true };
        let postulates = search.expansion.postulates;

        // A logic in which a frame refutes the problem has no tableau for it. But a given branch
        // may close all the same, and the search with the most postulates is always kept.
        let is_strongest = place + 1 == self.searches.len();
        if !is_strongest && self.start.is_empty() && self.has_small_frame_in(logic, budget) {
            return false;
        }
        let fewer = without_redundant(postulates);
        if fewer != postulates {
            self.searches[place] = TableauSearch::new(fewer, &self.start, &self.problem);
        }
        true
    }

    /// Whether a quick search refutes the problem in a weaker logic.
    fn has_small_frame_in(&self, logic: Logic, budget: &Budget) -> bool {
        const FEW_WORLDS: usize = 3;
        let Ok(weaker) = self.problem.clone().in_logic(logic) else { return false };
        // `turn` limits the work that the search may do.
        find_frame(&weaker, FEW_WORLDS, &budget.turn(QUICK_TRY)).found.is_some()
    }
}

/// The logics that get a search of their own, the weaker ones first and the problem's last.
fn logics_to_search(problem: &Problem) -> Vec<Logic> {
    let logic = problem.logic();
    let mut logics = Logic::all().to_vec();
    logics.retain(|&named| named.has_own_frames() && logic.includes(named));
    // Where no ¬ is written, the star is seldom of use, and its postulates multiply the lines.
    if problem.has_star_without_negation() {
        logics.push(logic.without_star());
    }
    logics.push(logic);
    logics
}

/// Leaves out prefixing and syllogism where they follow from the other postulates. They make
/// tableaux shorter, but multiply the lines of a long search.
fn without_redundant(postulates: Postulates) -> Postulates {
    use Postulate::{Contraction, Contraposition, Permutation, Prefixing, Suffixing, Syllogism};
    let mut redundant = Postulates::default();
    if postulates.has(Suffixing) {
        if postulates.has(Contraposition) || postulates.has(Permutation) {
            redundant = redundant.with(Prefixing);
        }
        if postulates.has(Contraction) {
            redundant = redundant.with(Syllogism);
        }
    }
    postulates.without(redundant)
}

/// Tries to do without each postulate of a tableau in turn, as far as a quick search can.
fn with_fewer_postulates(mut tableau: Tableau, budget: &Budget) -> Tableau {
    let problem = tableau.problem().clone();
    // The basic postulates hold in every frame, so they are never left out.
    let basic = usable_postulates(&problem).shared_with(Postulate::BASIC);
    for doubted in tableau.postulates().without(Postulate::BASIC).iter() {
        // It may have gone together with an earlier one.
        if !tableau.postulates().has(doubted) {
            continue;
        }
        let others = tableau.postulates().and(basic).without(Postulates::of(&[doubted]));
        let mut search = TableauSearch::new(others, &[], &problem);
        if let Ok(TableauEnd::Closed(steps)) = search.finish(&problem, &budget.turn(QUICK_TRY))
            && let Ok(simpler) = Tableau::check(steps, &problem, budget)
        {
            tableau = simpler;
        }
    }
    tableau
}

impl TableauSearch {
    fn new(postulates: Postulates, start: &[Claim], problem: &Problem) -> Self {
        let expansion = if start.is_empty() {
            Expansion::new(postulates)
        } else {
            Expansion::from_branch(postulates, start, problem)
        };
        Self { expansion, unreviewed_logic: None, instances_when_asked: 0, cost_when_asked: 0 }
    }

    /// Runs this search alone until it ends.
    fn finish(&mut self, problem: &Problem, budget: &Budget) -> Result<TableauEnd, Stop> {
        loop {
            if let Some(end) = self.advance(problem, budget, budget)? {
                return Ok(end);
            }
        }
    }

    /// Expands until it is time to ask the solver, and asks it. Returns `None` if a branch is open
    /// but the rules give more. Both run under `turn`. Steps that close every branch are then
    /// arranged as a tree under `budget`, so that the end of a turn does not lose them.
    fn advance(
        &mut self,
        problem: &Problem,
        turn: &Budget,
        budget: &Budget,
    ) -> Result<Option<TableauEnd>, Stop> {
        while let Some(next_cost) = self.expansion.next_cost()
            && !self.is_time_to_ask(next_cost)
        {
            self.expansion.step(problem, turn)?;
        }
        match closure(&self.expansion, turn)? {
            Closure::Closed(steps) => {
                Ok(Some(TableauEnd::Closed(arrange(&self.expansion, &steps, budget)?)))
            }
            // `avoided` marks the lines that a branch has to keep clear of to stay open.
            Closure::Open { avoided } => {
                let Some(next_cost) = self.expansion.next_cost() else {
                    return Ok(Some(TableauEnd::Open(open_branch(&self.expansion, &avoided))));
                };
                self.instances_when_asked = self.expansion.instances.len();
                self.cost_when_asked = next_cost;
                Ok(None)
            }
        }
    }

    /// The solver is asked whenever the instances have doubled. While they are few, it is also
    /// asked before each rise in cost, so that a small tableau has no needless postulate.
    fn is_time_to_ask(&self, next_cost: usize) -> bool {
        const LEAST_GROWTH: usize = 100;
        const FEW_INSTANCES: usize = 1_000;
        // The steps of no cost come to an end by themselves, so they are all taken first.
        if next_cost == 0 {
            return false;
        }
        let instances = self.expansion.instances.len();
        let has_doubled = instances >= 2 * self.instances_when_asked + LEAST_GROWTH;
        has_doubled || (instances < FEW_INSTANCES && next_cost > self.cost_when_asked)
    }
}
