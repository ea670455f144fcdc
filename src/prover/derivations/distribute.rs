//! Proofs in R that LR lacks: by spreading, and then by one lemma at a time.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::OracleQuestion;
use super::question::Effort;
use super::unspread::unspread;
use crate::kernel::{Compiled, Counter, Distribution, Fact, Judgement, Proof, Rule, State};
use crate::prover::oracle::{Oracle, OracleOutcome};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, FormulaId, Polarity, Problem};

/// A search that goes on from where it stopped. It never shows that there is no proof.
pub struct Distributor {
    problem: Problem,
    judgement: Judgement,
    effort: Effort,
    /// The lemmas of each attempt that is still to be made.
    attempts: VecDeque<Vec<FormulaId>>,
    surveyed: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Spread {
    Hypotheses,
    Everything,
}

impl Distributor {
    const MOST_LEMMAS: usize = 400;

    pub fn new(problem: &Problem, judgement: &Judgement, effort: Effort) -> Self {
        let problem = problem.clone();
        let judgement = judgement.clone();
        Self { problem, judgement, effort, attempts: VecDeque::new(), surveyed: false }
    }

    /// Tries distribution with no lemma.
    pub fn spread(&self, budget: &Budget) -> Result<Option<Proof>, Stop> {
        self.attempt(Vec::new(), budget)
    }

    /// Tries lemmas until one gives a proof, or none is left. One that takes a whole turn goes to the back.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Proof>, Stop> {
        if !self.surveyed {
            let mut lemmas = self.lemmas(budget)?;
            // It makes a long proof, so the two likeliest others come before it.
            let place = lemmas.len().min(2);
            lemmas.splice(place..place, self.excluded_middle());
            self.attempts = lemmas.iter().map(|&lemma| vec![lemma]).collect();
            if lemmas.len() > 1 {
                self.attempts.push_back(lemmas);
            }
            self.surveyed = true;
        }
        let waiting = self.attempts.len();
        while let Some(lemmas) = self.attempts.pop_front() {
            match self.attempt(lemmas.clone(), budget) {
                Ok(None) | Err(Stop::Memory) => {}
                Ok(proof) => return Ok(proof),
                Err(stop) => {
                    let had_the_whole_turn = self.attempts.len() + 1 == waiting;
                    self.attempts
                        .insert(if had_the_whole_turn { self.attempts.len() } else { 0 }, lemmas);
                    return Err(stop);
                }
            }
        }
        Ok(None)
    }

    /// A proof that spreads only hypotheses is far easier to read, since that is the Fitch rule.
    fn attempt(&self, lemmas: Vec<FormulaId>, budget: &Budget) -> Result<Option<Proof>, Stop> {
        let proof = self.with_spreading(lemmas.clone(), Spread::Everything, budget)?;
        if self.effort == Effort::Evidence
            && proof.as_ref().is_some_and(|proof| proof.uses(Rule::DistRight))
        {
            return Ok(self
                .with_spreading(lemmas, Spread::Hypotheses, &budget.fraction(2))
                .ok()
                .flatten()
                .or(proof));
        }
        Ok(proof)
    }

    fn with_spreading(
        &self,
        lemmas: Vec<FormulaId>,
        spread: Spread,
        budget: &Budget,
    ) -> Result<Option<Proof>, Stop> {
        let mut problem = self.problem.clone();
        let (mut distribution, _) = spread_all(&mut problem, &self.judgement, lemmas, budget)?;
        distribution.spread.retain(|&whole, _| {
            spread == Spread::Everything || matches!(problem.formulas()[whole], Formula::And(..))
        });
        let question = OracleQuestion::of(
            Compiled::within(&problem, &self.judgement, &distribution, budget)?,
            budget,
        )?;
        let OracleOutcome::Witness(witness) = question.oracle().decide(budget)? else {
            return Ok(None);
        };
        if self.effort == Effort::Verdict {
            return question.proof(&witness, &problem, &self.judgement, budget).map(Some);
        }
        let proof = question.proof(
            &question.shorten(witness, budget),
            &problem,
            &self.judgement,
            budget,
        )?;
        Ok(Some(unspread(proof, budget)))
    }

    /// `t ∧ (G ∨ ¬G)` for the goal G. In its second case `¬G` is at hand and yet may go unused, which reductio
    /// alone does not allow.
    fn excluded_middle(&mut self) -> Option<FormulaId> {
        if !self.problem.has_reductio() {
            return None;
        }
        let goal = self.judgement.goal;
        let mut formulas = self.problem.grow();
        let truth = formulas.intern(Formula::Truth);
        let denial = formulas.negate(goal);
        let cases = formulas.intern(Formula::Or(goal, denial));
        let lemma = formulas.intern(Formula::And(truth, cases));
        self.problem.admit([lemma]);
        Some(lemma)
    }

    /// `D ∧ Q` for each disjunction Q that a proof might argue by cases from, and each fusion
    /// D of hypotheses from which Q follows. Inside the cases, the lemma keeps those hypotheses at hand.
    /// Few and large hypotheses come first: the large ones are the outer ones, which are there to be kept.
    fn lemmas(&mut self, budget: &Budget) -> Result<Vec<FormulaId>, Stop> {
        let (mut distribution, disjunctions) =
            spread_all(&mut self.problem, &self.judgement, Vec::new(), budget)?;
        self.problem.admit(disjunctions.iter().copied());
        distribution.lemmas.clone_from(&disjunctions);
        let compiled = Compiled::within(&self.problem, &self.judgement, &distribution, budget)?;
        let OracleQuestion { compiled, machine, graph } = OracleQuestion::of(compiled, budget)?;
        let OracleOutcome::Invariant(invariant) = Oracle::survey(&machine, &graph, budget)? else {
            return Ok(disjunctions);
        };
        let mut formulas = self.problem.grow();
        let mut lemmas = Vec::new();
        let mut sizes: Vec<_> =
            compiled.hypotheses.iter().map(|&held| formulas.size(held).connectives).collect();
        sizes.sort_unstable();
        let rank = |size| 1 + sizes.len() - sizes.partition_point(|&other| other <= size);
        for (state, facts) in compiled.states.iter().zip(&invariant.facts) {
            let &State::Goal(cases) = state else { continue };
            for fact in facts.iter().filter(|_| disjunctions.contains(&cases)) {
                for sources in sources(fact) {
                    let sources = sources.iter().map(|&counter| compiled.hypotheses[counter]);
                    let cost: usize =
                        sources.clone().map(|held| rank(formulas.size(held).connectives)).sum();
                    let fused =
                        sources.reduce(|left, right| formulas.intern(Formula::Fusion(left, right)));
                    let source = fused.unwrap_or_else(|| formulas.intern(Formula::Truth));
                    lemmas.push((cost, formulas.intern(Formula::And(source, cases))));
                }
            }
        }
        lemmas.sort_unstable();
        lemmas.dedup();
        let lemmas: Vec<_> =
            lemmas.into_iter().take(Self::MOST_LEMMAS).map(|(_, lemma)| lemma).collect();
        self.problem.admit(lemmas.iter().copied());
        Ok(lemmas)
    }
}

/// The sets of hypotheses from which a fact may follow: what it needs, with some or all of what else it pays.
/// A fact does not list a need that is always met, and stands also for those that pay less.
fn sources(fact: &Fact) -> Vec<Vec<Counter>> {
    const MOST_ADDED: usize = 2;
    let others: Vec<_> = fact
        .count
        .iter()
        .map(|&(counter, _)| counter)
        .filter(|counter| !fact.need.contains(counter))
        .collect();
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

/// Spreads until no assumed conjunction holds a disjunction, and no disjunctive goal a conjunction. Also
/// returns the disjunctions that can be assumed, among which a goal `A ∧ B` counts as `¬A ∨ ¬B`.
fn spread_all(
    problem: &mut Problem,
    judgement: &Judgement,
    lemmas: Vec<FormulaId>,
    budget: &Budget,
) -> Result<(Distribution, Vec<FormulaId>), Stop> {
    use Polarity::{Goal, Hypothesis};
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
        budget.afford(4 * problem.formulas().bytes())?;
        let shape = problem.formulas()[formula];
        match (shape, polarity) {
            (Formula::Implies(a, b), _) => {
                pending.extend([(a, polarity.flipped()), (b, polarity)]);
                continue;
            }
            (Formula::And(..), Hypothesis) | (Formula::Or(..), Goal) => {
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
