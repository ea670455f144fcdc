//! Fitch proofs in the logics below R: from the oracle's witness in E, and by a bounded search in T and RW.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{OracleQuestion, follow};
use crate::kernel::{Context, Judgement};
use crate::prover::oracle::Witness;
use crate::prover::translate::{TermId, TermShape, Terms, Variable};
use crate::support::budget::{Budget, Meter, Stop};
use crate::support::stack::grow;
use crate::syntax::{Formula, FormulaId, Problem, Restriction};

/// The term behind a run of E's machine.
pub fn entailment(
    question: &OracleQuestion,
    witness: &Witness,
    problem: &Problem,
    budget: &Budget,
) -> Result<Terms, Stop> {
    let whole = Judgement::new(Context::default(), problem.curried().ok_or(Stop::Refused)?);
    let derivation =
        follow::derive(problem.formulas(), &question.compiled, witness, &whole, budget)?;
    Terms::new(problem, &derivation).map_err(|_| Stop::Memory)
}

/// One bit for each open hypothesis, the outermost lowest.
type IndexSet = u64;

/// For each list of open hypotheses and each goal, it finds the sets of indices with which a long normal proof
/// exists. Lists are allowed to grow by one at a time.
pub struct Deepening {
    /// Each variable also stands for the list of hypotheses that ends in it.
    terms: Terms,
    lists: FxHashMap<(Option<Variable>, FormulaId), Variable>,
    found: FxHashMap<(Option<Variable>, FormulaId), Found>,
    longest: usize,
    round: u32,
    changed: bool,
    /// Whether this round has met the bound on lists.
    cut_short: bool,
}

#[derive(Default)]
struct Found {
    proofs: Vec<(IndexSet, TermId)>,
    round: u32,
}

impl Deepening {
    pub fn new(problem: &Problem) -> Self {
        let (lists, found) = <_>::default();
        Self {
            terms: Terms::empty(problem),
            lists,
            found,
            longest: 1,
            round: 0,
            changed: false,
            cut_short: false,
        }
    }

    /// Goes on from where it stopped. `None` once longer lists can bring nothing more.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<Terms>, Stop> {
        let goal = self.terms.problem.curried().ok_or(Stop::Refused)?;
        while self.longest <= IndexSet::BITS as usize {
            self.round += 1;
            self.changed = false;
            self.cut_short = false;
            if let Some(&(_, root)) =
                self.prove(&mut Vec::new(), goal, &mut Meter::new(budget), budget)?.first()
            {
                return Ok(Some(self.terms.only(root)));
            }
            if !self.changed && !self.cut_short {
                break;
            }
            self.longest += usize::from(!self.changed);
        }
        Ok(None)
    }

    /// A goal that is met again in the same round gets what is known of it so far.
    fn prove(
        &mut self,
        open: &mut Vec<Variable>,
        goal: FormulaId,
        meter: &mut Meter,
        budget: &Budget,
    ) -> Result<Vec<(IndexSet, TermId)>, Stop> {
        let key = (open.last().copied(), goal);
        let found = self.found.entry(key).or_default();
        if std::mem::replace(&mut found.round, self.round) == self.round {
            return Ok(found.proofs.clone());
        }
        meter.spend(64)?;
        if self.found.len().is_multiple_of(256) {
            budget.afford(256 * self.found.len() + 128 * self.terms.terms.len())?;
        }
        if let Formula::Implies(antecedent, consequent) = self.terms.problem.formulas()[goal] {
            self.cut_short |= open.len() == self.longest;
            if open.len() < self.longest {
                let name = *self
                    .lists
                    .entry((key.0, antecedent))
                    .or_insert_with(|| self.terms.variable(antecedent));
                let own = 1 << open.len();
                open.push(name);
                let bodies = grow(|| self.prove(open, consequent, meter, budget));
                open.pop();
                for (indices, body) in bodies?.into_iter().filter(|(indices, _)| indices & own != 0)
                {
                    self.record(key, indices & !own, |terms| {
                        terms.add(TermShape::Lambda(name, body), goal, 0)
                    });
                }
            }
        } else {
            for place in 0..open.len() {
                if self.terms.problem.formulas().head(self.terms.variables[open[place]]) == goal {
                    for (indices, arguments) in grow(|| self.spines(open, place, meter, budget))? {
                        self.record(key, indices, |terms| terms.applied(open[place], &arguments));
                    }
                }
            }
        }
        Ok(self.found[&key].proofs.clone())
    }

    /// Each set of indices with which a hypothesis can be given all its arguments.
    fn spines(
        &mut self,
        open: &mut Vec<Variable>,
        place: usize,
        meter: &mut Meter,
        budget: &Budget,
    ) -> Result<Vec<(IndexSet, Vec<TermId>)>, Stop> {
        let Terms { problem, variables, .. } = &self.terms;
        let is_linear = problem.restriction() == Some(Restriction::Linearity);
        let antecedents: Vec<_> = problem.formulas().antecedents(variables[open[place]]).collect();
        let mut spines = vec![(1 << place, Vec::new())];
        for antecedent in antecedents {
            let arguments = self.prove(open, antecedent, meter, budget)?;
            let mut longer = BTreeMap::new();
            for (major, so_far) in &spines {
                meter.spend(4 * arguments.len())?;
                for &(minor, argument) in &arguments {
                    let allowed = if is_linear {
                        major & minor == 0
                    } else {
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

    fn record(
        &mut self,
        key: (Option<Variable>, FormulaId),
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
