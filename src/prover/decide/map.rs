//! Decides a sequent in each logic of the *map*: the relevance logics, and intuitionistic and
//! classical logic above them.
//!
//! Those two need no prover of their own. Classical logic is the truth table, and intuitionistic
//! logic is translated into LR with `!`. For example, `a → b → a` fails in R, since `b` goes
//! unused. Its translation `!a → !b → a` is provable in LR, so it holds in intuitionistic logic.

use std::fmt;

use super::answer::{Answer, Verdict, answer};
use crate::kernel::Countermodel;
use crate::prover::derivations::Effort;
use crate::prover::models::{named_matrix, quick_truth_table};
use crate::support::budget::{Budget, Meter, Stop};
use crate::syntax::{
    Formula, FormulaId, Formulas, Logic, LogicName, ModelKind, Negation, Problem, Sequent,
};

/// A logic that has a place on the map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapLogic {
    Relevant(Logic),
    Intuitionistic,
    Classical,
}

/// The verdict in one logic, and what it rests on.
#[derive(Clone, Debug)]
pub struct MapVerdict {
    pub place: MapLogic,
    pub verdict: Verdict,
    /// The problem that was decided. For intuitionistic logic, it is the translation into LR.
    pub problem: Problem,
    /// The evidence. It is `None` for a tautology of classical logic, which rests on its truth
    /// table.
    pub answer: Option<Answer>,
}

impl fmt::Display for MapLogic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Relevant(logic) => logic.fmt(out),
            Self::Intuitionistic => out.pad("intuitionistic"),
            Self::Classical => out.pad("classical"),
        }
    }
}

impl MapLogic {
    /// The sequent that a problem's map is about. FDE reads an outermost `A → B` as `A ⊨ B`. For
    /// such a problem this returns the implication as it was typed, so that the other logics are
    /// asked about that.
    pub fn subject(problem: &Problem) -> Problem {
        if problem.model_kind() == ModelKind::FourValues
            && let Ok((typed, _)) = problem.asked_in(Logic::R, problem.negation())
            && Self::all(&typed).contains(&Self::Relevant(Logic::FDE))
            && typed.in_logic_if_possible(Logic::FDE).is_same(problem)
        {
            return typed;
        }
        problem.clone()
    }

    /// The logics that take the sequent as it is meant. None comes before a weaker one.
    pub fn all(problem: &Problem) -> Vec<Self> {
        // FDE would read the commas of `⊢` as those of `⊨`, and `⊃` as the material conditional.
        let fde_asks_the_same = || {
            let as_typed = problem.asked_in(Logic::FDE, problem.negation());
            let as_read = problem.in_logic_if_possible(Logic::FDE);
            problem.sequent().hypotheses.len() < 2
                && as_typed.is_ok_and(|(as_typed, _)| as_typed.is_same(&as_read))
        };
        let takes = |&logic: &Logic| {
            problem.clone().in_logic(logic).is_ok() && (logic != Logic::FDE || fde_asks_the_same())
        };
        let relevant = Logic::all().into_iter().filter(takes);
        relevant.map(Self::Relevant).chain([Self::Intuitionistic, Self::Classical]).collect()
    }

    /// Whether this logic proves all that `other` does, of sequents with the problem's connectives.
    pub fn includes(self, other: Self, problem: &Problem) -> bool {
        if self == other {
            return true;
        }
        match (self, other) {
            (Self::Classical, _) => true,
            // RM has theorems that intuitionistic logic lacks. So may any logic once the sequent
            // has a classical negation.
            (Self::Intuitionistic, Self::Relevant(lower)) => {
                lower != Logic::RM && !problem.has_classical_negation()
            }
            (Self::Relevant(upper), Self::Relevant(lower)) => upper.includes(lower),
            _ => false,
        }
    }

    /// Whether the drawing of the map has room for it. The list has every logic.
    pub fn is_drawn(self) -> bool {
        let crowded_out = [LogicName::DJ, LogicName::DK, LogicName::EW];
        !crowded_out.map(|name| Self::Relevant(Logic::of(name))).contains(&self)
    }

    /// A few words that say what marks the logic out.
    pub fn gloss(self) -> &'static str {
        match self {
            Self::Relevant(logic) => logic.gloss(),
            Self::Intuitionistic => "assumptions may go unused",
            Self::Classical => "the truth table",
        }
    }

    /// The verdict in this logic, which should be among those that `all` gives for the problem.
    pub fn decide(self, problem: &Problem, effort: Effort, budget: &Budget) -> MapVerdict {
        let problem = match self {
            Self::Relevant(logic) => problem.in_logic_if_possible(logic),
            Self::Intuitionistic => intuitionistic(problem),
            Self::Classical => problem.in_logic_if_possible(Logic::R),
        };
        let answer = match self {
            Self::Classical => match false_row(&problem, budget) {
                Ok(row) => row.map(|row| Answer::Unprovable(row.into())),
                Err(stop) => Some(Answer::Unknown(stop.into())),
            },
            _ => Some(answer(&problem, effort, budget)),
        };
        MapVerdict {
            place: self,
            verdict: answer.as_ref().map_or(Verdict::Provable, Answer::verdict),
            problem,
            answer,
        }
    }
}

/// A row of the truth table that makes the sequent false. `None` means that the kernel has tried
/// every row.
fn false_row(problem: &Problem, budget: &Budget) -> Result<Option<Countermodel>, Stop> {
    if let Some(row) = quick_truth_table(problem) {
        return Ok(Some(row));
    }
    let two_valued = named_matrix("classical").ok_or(Stop::Refused)?;
    Ok(Countermodel::first_in(&two_valued, problem, &mut Meter::new(budget))?)
}

/// Girard's translation, in which whatever is assumed gets a `!`, and so may go unused. It is
/// provable in LR iff the sequent is in intuitionistic logic, with fusion as conjunction and `f` as
/// 0.
fn intuitionistic(problem: &Problem) -> Problem {
    let mut formulas = Formulas::clone(problem.formulas());
    // Parts come before wholes, so the translations of a formula's parts are known in time.
    let mut image = vec![FormulaId::default(); problem.formulas().len()];
    for &id in problem.subformulas() {
        let mut bang = |part: FormulaId| formulas.intern(Formula::Bang(image[part]));
        let shape = match problem.formulas()[id] {
            Formula::Implies(a, b) => Formula::Implies(bang(a), image[b]),
            Formula::Or(a, b) => Formula::Or(bang(a), bang(b)),
            Formula::And(a, b) | Formula::Fusion(a, b) => Formula::And(image[a], image[b]),
            Formula::Truth | Formula::Top => Formula::Top,
            Formula::Falsity | Formula::Zero => Formula::Zero,
            Formula::Bang(a) => formulas[image[a]],
            atom @ Formula::Atom(_) => atom,
        };
        image[id] = formulas.intern(shape);
    }
    let mut hypotheses = Vec::new();
    for &held in &problem.sequent().hypotheses {
        hypotheses.push(formulas.intern(Formula::Bang(image[held])));
    }
    let sequent = Sequent { hypotheses, goal: image[problem.sequent().goal] };
    Problem::new(formulas, sequent, Negation::Intuitionistic).in_logic_if_possible(Logic::LR)
}
