//! Searches for the proofs in R that LR lacks, which are those that need distribution.
//!
//! R is undecidable, so this asks the oracle about a series of machines, each of which adds
//! something sound to LR's:
//!
//! 1. *Spreading* takes cases on a disjunction inside an assumed conjunction, and dually in a goal.
//!    LR cannot prove `a ∧ (b ∨ c) ⊩ a ∧ b ∨ c`, but spreading leaves the two cases
//!    `a ∧ b ⊩ a ∧ b ∨ c` and `a ∧ c ⊩ a ∧ b ∨ c`, and both are easy.
//! 2. A *lemma* is a formula that the machine may cut in. It helps where the disjunction has to be
//!    derived first. From `D = (a → b ∨ c) ∧ a` follows `b ∨ c`, but `∨L` on that would use `D` up.
//!    The lemma `D ∧ (b ∨ c)` follows too, and spreading it keeps `D` at hand in both cases.
//!
//! Each lemma is tried alone, the likeliest first, and at last all are tried together.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::OracleQuestion;
use super::question::Effort;
use super::unspread::unspread;
use crate::kernel::{Compiled, Counter, Distribution, Fact, Judgement, Proof, Rule, State};
use crate::prover::oracle::{Oracle, OracleOutcome};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, FormulaId, Polarity, Problem};

/// The search, which can be interrupted and resumed. It never shows that there is no proof.
pub struct Distributor {
    problem: Problem,
    judgement: Judgement,
    effort: Effort,
    /// The lemmas of each attempt that is still to be made.
    attempts: VecDeque<Vec<FormulaId>>,
    /// Whether the lemmas have been listed and `attempts` filled.
    surveyed: bool,
}

/// Which formulas a machine may spread.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Spread {
    /// It spreads only assumed conjunctions.
    Hypotheses,
    /// It spreads disjunctive goals as well.
    Everything,
}

impl Distributor {
    const MOST_LEMMAS: usize = 400;

    pub fn new(problem: &Problem, judgement: &Judgement, effort: Effort) -> Self {
        let problem = problem.clone();
        let judgement = judgement.clone();
        Self { problem, judgement, effort, attempts: VecDeque::new(), surveyed: false }
    }

    /// Tries spreading with no lemma. `None` means that this is not enough.
    pub fn spread(&self, budget: &Budget) -> Result<Option<Proof>, Stop> {
        self.attempt(Vec::new(), budget)
    }

    /// Tries lemmas until one gives a proof. Returns `None` once none is left.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Proof>, Stop> {
        if !self.surveyed {
            self.plan_attempts(budget)?;
            self.surveyed = true;
        }
        let mut is_first_of_turn = true;
        while let Some(lemmas) = self.attempts.pop_front() {
            match self.attempt(lemmas.clone(), budget) {
                // An attempt that fails, or that runs out of memory, is dropped.
                Ok(None) | Err(Stop::Memory) => {}
                Ok(proof) => return Ok(proof),
                Err(stop) => {
                    // An attempt that took a whole turn must not hold up the others. One that got
                    // only the end of a turn starts the next.
                    if is_first_of_turn {
                        self.attempts.push_back(lemmas);
                    } else {
                        self.attempts.push_front(lemmas);
                    }
                    return Err(stop);
                }
            }
            is_first_of_turn = false;
        }
        Ok(None)
    }

    /// Queues one attempt for each lemma, and a last one with all of them.
    fn plan_attempts(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut lemmas = self.lemmas(budget)?;
        if let Some(excluded_middle) = self.excluded_middle() {
            // Excluded middle makes a long proof, so the two likeliest other lemmas come before it.
            lemmas.insert(lemmas.len().min(2), excluded_middle);
        }
        self.attempts = lemmas.iter().map(|&lemma| vec![lemma]).collect();
        if lemmas.len() > 1 {
            self.attempts.push_back(lemmas);
        }
        Ok(())
    }

    /// A proof with spreading and these lemmas, if there is one.
    fn attempt(&self, lemmas: Vec<FormulaId>, budget: &Budget) -> Result<Option<Proof>, Stop> {
        let Some(proof) = self.with_spreading(lemmas.clone(), Spread::Everything, budget)? else {
            return Ok(None);
        };
        // A proof that spreads only hypotheses is far easier to read, since that is the Fitch rule.
        // The search for one gets half of the time that is left.
        if self.effort == Effort::Evidence
            && proof.uses(Rule::DistRight)
            && let Ok(Some(plainer)) =
                self.with_spreading(lemmas, Spread::Hypotheses, &budget.fraction(2))
        {
            return Ok(Some(plainer));
        }
        Ok(Some(proof))
    }

    /// Asks the oracle about one machine, and returns the checked proof if that has a run.
    fn with_spreading(
        &self,
        lemmas: Vec<FormulaId>,
        spread: Spread,
        budget: &Budget,
    ) -> Result<Option<Proof>, Stop> {
        let mut problem = self.problem.clone();
        let (mut distribution, _) = spread_all(&mut problem, &self.judgement, lemmas, budget)?;
        // `distribution.spread` maps each formula that may be spread to its two cases. Of those
        // formulas, the conjunctions are hypotheses and the disjunctions are goals.
        if spread == Spread::Hypotheses {
            let formulas = problem.formulas();
            distribution.spread.retain(|&whole, _| matches!(formulas[whole], Formula::And(..)));
        }
        let compiled = Compiled::within(&problem, &self.judgement, &distribution, budget)?;
        let question = OracleQuestion::of(compiled, budget)?;
        let OracleOutcome::Witness(witness) = question.oracle().decide(budget)? else {
            return Ok(None);
        };
        if self.effort == Effort::Verdict {
            return question.proof(&witness, &problem, &self.judgement, budget).map(Some);
        }
        let witness = question.shorten(witness, budget);
        let proof = question.proof(&witness, &problem, &self.judgement, budget)?;
        // `unspread` takes out the steps of distribution for which one case will do.
        Ok(Some(unspread(proof, budget)))
    }

    /// The lemma `t ∧ (G ∨ ¬G)` for the goal G, if the problem has classical negation, and with it
    /// reductio. In its second case `¬G` is at hand and yet may go unused, which reductio alone
    /// does not allow.
    fn excluded_middle(&mut self) -> Option<FormulaId> {
        if !self.problem.has_reductio() {
            return None;
        }
        let goal = self.judgement.goal;
        // `grow` gives a handle on the arena that can add formulas.
        let mut formulas = self.problem.grow();
        let truth = formulas.intern(Formula::Truth);
        let denial = formulas.negate(goal);
        let cases = formulas.intern(Formula::Or(goal, denial));
        let lemma = formulas.intern(Formula::And(truth, cases));
        // `admit` adds to the arena the denials that reductio needs within the lemma.
        self.problem.admit([lemma]);
        Some(lemma)
    }

    /// The lemmas to try, the likeliest first. Each is `D ∧ Q`, where Q is a disjunction that a
    /// proof might take cases on, and D is a fusion of hypotheses from which Q follows.
    fn lemmas(&mut self, budget: &Budget) -> Result<Vec<FormulaId>, Stop> {
        // The candidates for Q are the disjunctions that a proof may come to assume.
        let (mut distribution, disjunctions) =
            spread_all(&mut self.problem, &self.judgement, Vec::new(), budget)?;
        self.problem.admit(disjunctions.iter().copied());
        // With the bare disjunctions as lemmas, the machine has a goal state for each. The facts
        // there say from which hypotheses it follows.
        distribution.lemmas.clone_from(&disjunctions);
        let compiled = Compiled::within(&self.problem, &self.judgement, &distribution, budget)?;
        let OracleQuestion { compiled, machine, graph } = OracleQuestion::of(compiled, budget)?;
        let OracleOutcome::Invariant(invariant) =
            Oracle::decide_tracking_all(&machine, &graph, budget)?
        else {
            // That machine has a run, so the bare disjunctions are enough.
            return Ok(disjunctions);
        };
        let mut formulas = self.problem.grow();
        let mut sizes: Vec<_> =
            compiled.hypotheses.iter().map(|&held| formulas.size(held).connectives).collect();
        sizes.sort_unstable();
        // A hypothesis costs 1, and 1 more for each hypothesis that is larger. So lemmas made of
        // few and large hypotheses come first. The large hypotheses are the outer formulas, which
        // are what a lemma is meant to keep at hand.
        let cost_of_size = |size| 1 + sizes.len() - sizes.partition_point(|&other| other <= size);
        // Each fact at the goal Q suggests some sets of hypotheses from which Q may follow, which
        // `sources` lists. Each set is fused into a D, which for the empty set is `t`.
        let mut lemmas = Vec::new();
        for (state, facts) in compiled.states.iter().zip(&invariant.facts) {
            let &State::Goal(cases) = state else { continue };
            if !disjunctions.contains(&cases) {
                continue;
            }
            for counters in facts.iter().flat_map(sources) {
                let hypotheses = counters.iter().map(|&counter| compiled.hypotheses[counter]);
                let cost: usize = hypotheses
                    .clone()
                    .map(|held| cost_of_size(formulas.size(held).connectives))
                    .sum();
                let fused =
                    hypotheses.reduce(|left, right| formulas.intern(Formula::Fusion(left, right)));
                let source = fused.unwrap_or_else(|| formulas.intern(Formula::Truth));
                lemmas.push((cost, formulas.intern(Formula::And(source, cases))));
            }
        }
        // The cheapest lemmas are kept.
        lemmas.sort_unstable();
        lemmas.dedup();
        let lemmas: Vec<_> =
            lemmas.into_iter().take(Self::MOST_LEMMAS).map(|(_, lemma)| lemma).collect();
        self.problem.admit(lemmas.iter().copied());
        Ok(lemmas)
    }
}

/// The sets of hypotheses from which a fact's goal may follow: those that the fact needs, with up
/// to two or with all of the others that it can use up.
///
/// There are several because a fact does not list a need that is always met, and stands also for
/// the facts that use up less.
fn sources(fact: &Fact) -> Vec<Vec<Counter>> {
    const MOST_ADDED: usize = 2;
    let others: Vec<_> = fact
        .count
        .iter()
        .map(|&(counter, _)| counter)
        .filter(|counter| !fact.need.contains(counter))
        .collect();
    // Each of the others in turn extends every set so far that still has room for it.
    let mut sets = vec![fact.need.to_vec()];
    for &other in &others {
        let small = sets.iter().filter(|set| set.len() < fact.need.len() + MOST_ADDED);
        let grown: Vec<_> = small.map(|set| [&set[..], &[other]].concat()).collect();
        sets.extend(grown);
    }
    sets.push([&fact.need[..], &others].concat());
    for set in sets.iter_mut() {
        set.sort_unstable();
    }
    sets
}

/// Works out what a machine with these lemmas can spread. It goes on until no assumed conjunction
/// holds a disjunction, and no disjunctive goal a conjunction. The cases are added to the arena.
///
/// Also returns the disjunctions that can be assumed. With reductio a goal `A ∧ B` counts among
/// them, as `¬A ∨ ¬B`.
fn spread_all(
    problem: &mut Problem,
    judgement: &Judgement,
    lemmas: Vec<FormulaId>,
    budget: &Budget,
) -> Result<(Distribution, Vec<FormulaId>), Stop> {
    use Polarity::{Goal, Hypothesis};
    // The walk visits each formula with its *polarity*: whether it is to be proved or is assumed. A
    // lemma is both, and an antecedent has the opposite polarity to its implication.
    let mut pending = vec![(judgement.goal, Goal)];
    pending.extend(judgement.hypotheses().distinct().map(|held| (held, Hypothesis)));
    pending.extend(lemmas.iter().flat_map(|&lemma| [(lemma, Goal), (lemma, Hypothesis)]));
    let mut distribution = Distribution { lemmas, ..Distribution::default() };
    let mut seen = FxHashSet::default();
    let mut disjunctions = Vec::new();
    while let Some((formula, polarity)) = pending.pop() {
        if !seen.insert((formula, polarity)) {
            continue;
        }
        // Spreading adds to the arena, so a generous multiple of its size has to fit the budget.
        budget.afford(4 * problem.formulas().bytes())?;
        let shape = problem.formulas()[formula];
        match (shape, polarity) {
            (Formula::Implies(a, b), _) => {
                pending.extend([(a, polarity.flipped()), (b, polarity)]);
                continue;
            }
            // These are the two kinds of formula that can be spread.
            (Formula::And(..), Hypothesis) | (Formula::Or(..), Goal) => {
                // One part is spread here. The others are spread in the cases, in their turn.
                if let Some(&part) = problem.formulas().spreadable(formula).first() {
                    let cases = problem.spread(formula, part);
                    distribution.spread.insert(formula, cases);
                    pending.extend(cases.map(|case| (case, polarity)));
                }
            }
            (Formula::Or(..), Hypothesis) => disjunctions.push(formula),
            (Formula::And(a, b), Goal) if problem.has_reductio() => {
                let mut formulas = problem.grow();
                let denials = Formula::Or(formulas.negate(a), formulas.negate(b));
                disjunctions.push(formulas.intern(denials));
            }
            _ => {}
        }
        pending.extend(shape.parts().map(|part| (part, polarity)));
    }
    Ok((distribution, disjunctions))
}
