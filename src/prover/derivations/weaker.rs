//! Finds proofs in E, T and RW with → alone, as λ-terms from which Fitch proofs are written.
//!
//! E has a machine, so its term is read off the oracle's witness. T and RW have the search
//! `Deepening`. It proves an implication by assuming the antecedent, and an atom by applying an
//! open hypothesis that ends in that atom to proofs of all its antecedents.
//!
//! As in a Fitch proof, the *indices* of a term say which open hypotheses it uses. They are all
//! that the rules look at, so the search keeps one term for each set of indices:
//!
//! - To discharge a hypothesis, the body must have its index.
//! - In RW, a function and its argument must have no index in common.
//! - In T, the function's highest index must be no higher than the argument's.
//!
//! For `(a → a → b) → a → b`, the open hypotheses are `x : a → a → b` and `y : a`, with the indices
//! 1 and 2. The goal `a` has the term `y` with {2}, so `x y` has {1, 2}. T allows `x y y`, since 2
//! is highest on both sides. RW does not, since both sides have 2.
//!
//! A goal may depend on itself, so the search runs in *rounds*, each of which builds on what the
//! last has found. The number of open hypotheses is bounded. When a round finds nothing new, the
//! bound goes up by one.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{OracleQuestion, follow};
use crate::kernel::{Context, Judgement};
use crate::prover::oracle::Witness;
use crate::prover::translate::{TermId, TermShape, Terms, Variable};
use crate::support::budget::{Budget, Meter, Stop};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Problem, Restriction};

/// The term behind a run of E's machine. It proves the sequent as one implication.
pub fn term_of_e_witness(
    question: &OracleQuestion,
    witness: &Witness,
    problem: &Problem,
    budget: &Budget,
) -> Result<Terms, Stop> {
    // For `A, B ⊢ C`, the curried formula is `A → B → C`.
    let whole = Judgement::new(Context::default(), problem.curried().ok_or(Stop::Refused)?);
    let derivation =
        follow::derive(problem.formulas(), &question.compiled, witness, &whole, budget)?;
    Terms::new(problem, &derivation).map_err(|_| Stop::Memory)
}

/// A set of indices. It has one bit for each open hypothesis, with the outermost lowest.
type IndexSet = u64;

/// A list of open hypotheses, given by its last variable, and a formula. Each variable is made to
/// extend one particular list, so it identifies the whole list. `None` is the empty list.
type ListAndFormula = (Option<Variable>, FormulaId);

/// The work that is counted for visiting a goal, and for trying one argument on one function.
const WORK_PER_GOAL: usize = 64;
const WORK_PER_ARGUMENT: usize = 4;

/// Estimates of memory, and the number of new goals after which the budget is consulted.
const BYTES_PER_GOAL: usize = 256;
const BYTES_PER_TERM: usize = 128;
const GOALS_PER_CHECK: usize = 256;

/// The search for a proof in T or RW. It can be interrupted and resumed.
pub struct Deepening {
    /// Every term that has been found.
    terms: Terms,
    /// The variable that extends a list by a hypothesis.
    lists: FxHashMap<ListAndFormula, Variable>,
    /// What is known of each goal under each list.
    found: FxHashMap<ListAndFormula, KnownProofs>,
    /// The bound on the number of open hypotheses.
    longest: usize,
    round: u32,
    /// Whether this round has found a new proof of any goal.
    changed: bool,
    /// Whether this round has met the bound.
    cut_short: bool,
}

/// The proofs of one goal under one list of hypotheses.
#[derive(Default)]
struct KnownProofs {
    /// One term for each set of indices, sorted by that set.
    proofs: Vec<(IndexSet, TermId)>,
    /// The last round in which the goal was visited.
    round: u32,
}

impl Deepening {
    pub fn new(problem: &Problem) -> Self {
        Self {
            terms: Terms::empty(problem),
            lists: FxHashMap::default(),
            found: FxHashMap::default(),
            longest: 1,
            round: 0,
            changed: false,
            cut_short: false,
        }
    }

    /// Goes on from where it stopped, until it has a proof. Returns `None` once longer lists can
    /// bring nothing more, or would not fit an `IndexSet`.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Terms>, Stop> {
        let goal = self.terms.problem.curried().ok_or(Stop::Refused)?;
        while self.longest <= IndexSet::BITS as usize {
            self.round += 1;
            self.changed = false;
            self.cut_short = false;
            let proofs = self.prove(&mut Vec::new(), goal, &mut Meter::new(budget), budget)?;
            if let Some(&(_, root)) = proofs.first() {
                // `only` copies the terms up to this one, and makes it the root.
                return Ok(Some(self.terms.only(root)));
            }
            // A round that finds nothing new raises the bound, or ends the search if it never met
            // the bound.
            if !self.changed {
                if !self.cut_short {
                    break;
                }
                self.longest += 1;
            }
        }
        Ok(None)
    }

    /// The known proofs of a goal under the `open` hypotheses, after a search for more. A goal that
    /// is met again in the same round is not searched again.
    fn prove(
        &mut self,
        open: &mut Vec<Variable>,
        goal: FormulaId,
        meter: &mut Meter,
        budget: &Budget,
    ) -> Result<Vec<(IndexSet, TermId)>, Stop> {
        // Each list of open hypotheses ends in a variable of its own, so that variable names the
        // list.
        let key = (open.last().copied(), goal);
        let found = self.found.entry(key).or_default();
        if found.round == self.round {
            return Ok(found.proofs.clone());
        }
        // The goal is marked before the search, so a goal that depends on itself does not loop.
        found.round = self.round;
        meter.spend(WORK_PER_GOAL)?;
        if self.found.len().is_multiple_of(GOALS_PER_CHECK) {
            budget.afford(
                BYTES_PER_GOAL * self.found.len() + BYTES_PER_TERM * self.terms.terms.len(),
            )?;
        }
        match self.terms.problem.formulas()[goal] {
            // One more hypothesis would pass the bound. That is noted, since a higher one may help.
            Formula::Implies(..) if open.len() >= self.longest => self.cut_short = true,
            Formula::Implies(antecedent, consequent) => {
                // The antecedent is assumed, with the next bit of an `IndexSet` as its index. Only
                // the bodies that use it give a λ, which discharges that index.
                let variable = self.extend_list(open.last().copied(), antecedent);
                let own_index = 1 << open.len();
                open.push(variable);
                let bodies = grow(|| self.prove(open, consequent, meter, budget));
                open.pop();
                for (indices, body) in bodies? {
                    if indices & own_index != 0 {
                        let lambda = TermShape::Lambda(variable, body);
                        // `record` calls the closure only if these indices are new. The 0 is the
                        // term's origin, a step of a derivation, which these terms lack.
                        self.record(key, indices & !own_index, |terms| terms.add(lambda, goal, 0));
                    }
                }
            }
            _ => {
                // The goal is an atom. For each hypothesis that ends in it, `spines` lists the ways
                // to prove all its antecedents that the logic allows.
                for place in 0..open.len() {
                    // `variables` has the formula that each variable assumes.
                    let hypothesis = self.terms.variables[open[place]];
                    if self.terms.problem.formulas().head(hypothesis) != goal {
                        continue;
                    }
                    for (indices, arguments) in grow(|| self.spines(open, place, meter, budget))? {
                        self.record(key, indices, |terms| terms.applied(open[place], &arguments));
                    }
                }
            }
        }
        Ok(self.found[&key].proofs.clone())
    }

    /// The variable for a hypothesis that is assumed after the list that ends in `last`.
    fn extend_list(&mut self, last: Option<Variable>, hypothesis: FormulaId) -> Variable {
        *self.lists.entry((last, hypothesis)).or_insert_with(|| self.terms.variable(hypothesis))
    }

    /// The ways to give the hypothesis at `place` all its arguments. There is one list of arguments
    /// for each set of indices that the result can have.
    fn spines(
        &mut self,
        open: &mut Vec<Variable>,
        place: usize,
        meter: &mut Meter,
        budget: &Budget,
    ) -> Result<Vec<(IndexSet, Vec<TermId>)>, Stop> {
        let Terms { problem, variables, .. } = &self.terms;
        // Linearity is the restriction of RW. Otherwise the logic is T.
        let is_linear = problem.restriction() == Some(Restriction::Linearity);
        let antecedents: Vec<_> = problem.formulas().antecedents(variables[open[place]]).collect();
        // At first the hypothesis has no arguments, and only its own index.
        let mut spines = vec![(1 << place, Vec::new())];
        for antecedent in antecedents {
            let arguments = self.prove(open, antecedent, meter, budget)?;
            // `major` has the indices of the application so far, and `minor` those of its argument.
            let mut longer = BTreeMap::new();
            for (major, so_far) in &spines {
                meter.spend(WORK_PER_ARGUMENT * arguments.len())?;
                for &(minor, argument) in &arguments {
                    let allowed = if is_linear {
                        major & minor == 0
                    } else {
                        // More leading zeros mean a lower highest index.
                        IndexSet::leading_zeros(*major) >= minor.leading_zeros()
                    };
                    if allowed {
                        longer
                            .entry(major | minor)
                            .or_insert_with(|| [&so_far[..], &[argument]].concat());
                    }
                }
            }
            spines = longer.into_iter().collect();
            if spines.is_empty() {
                break;
            }
        }
        Ok(spines)
    }

    /// Keeps a proof, unless one with these indices is known. The term is built only if it is kept.
    fn record(
        &mut self,
        key: ListAndFormula,
        indices: IndexSet,
        term: impl FnOnce(&mut Terms) -> TermId,
    ) {
        let proofs = &mut self.found.entry(key).or_default().proofs;
        if let Err(place) = proofs.binary_search_by_key(&indices, |&(known, _)| known) {
            proofs.insert(place, (indices, term(&mut self.terms)));
            self.changed = true;
        }
    }
}
