//! A *problem* is a sequent together with the logic in which it is asked.
//!
//! The kernel checks evidence against a problem, and trusts what the problem says of itself: its
//! subformulas, its signs, and which kinds of evidence count for it. So a problem is sealed. Its
//! fields are private to this folder, its arena can only grow, and the only way to another sequent
//! or logic is an operation here that works all of that out anew.
//!
//! | file | job |
//! |---|---|
//! | `class.rs` | which calculi, models and machine a problem has |
//! | `consequence.rs` | problems with `⊨` |
//! | `growth.rs` | adding formulas to a problem's arena |
//! | `identity.rs` | whether two problems ask the same |
//! | `origin.rs` | what a problem was made from |
//! | `text.rs` | a problem in words |

mod class;
mod consequence;
mod growth;
mod identity;
mod origin;
mod text;

use std::sync::{Arc, OnceLock};

use class::Class;
pub use class::{Calculi, MachineRole, ModelKind};
pub use identity::SequentKey;
pub(super) use origin::Origin;

use super::formula::{Brackets, Equivalence, Formula, FormulaId, Formulas};
use super::logic::{Language, Logic};
use super::sequent::{Features, Negation, Sequent};
use super::with_other_equivalence;

/// A question for the prover.
#[derive(Clone, Debug)]
pub struct Problem {
    /// The arena. Where `reductio` is a rule, it has every `P → f` that the rule can assume. Below
    /// R it has the sequent as one implication.
    formulas: Arc<Formulas>,
    /// What a derivation has to conclude.
    sequent: Sequent,
    /// For a problem with `⊨`, its premises and conclusion as they were stated. `sequent` is then
    /// the single formula that says the same.
    consequence: Option<Sequent>,
    negation: Negation,
    logic: Logic,
    features: Features,
    subformulas: Vec<FormulaId>,
    /// Which calculi, models and machine the problem has.
    class: Class,
    /// The text or the problem that it was made from.
    origin: Origin,
    /// Whether `↔` is read as a fusion or as a conjunction.
    equivalence: Equivalence,
    /// Whether `reductio` is a rule though the sequent has nothing that calls for it.
    insists_on_reductio: bool,
    /// For each formula, its place in the order in which hypotheses are shown. Only displays need
    /// these, so they are made on first use.
    ranks: OnceLock<Arc<[u32]>>,
}

impl Problem {
    /// The sequent as a problem of R. `in_logic` moves it to another logic.
    pub fn new(formulas: impl Into<Arc<Formulas>>, sequent: Sequent, negation: Negation) -> Self {
        let formulas = formulas.into();
        let subformulas = formulas.subformulas(sequent.formulas());
        let features = Features::of(&formulas, &subformulas, &sequent);
        let mut problem = Self {
            formulas,
            sequent,
            consequence: None,
            negation,
            logic: Logic::R,
            features,
            subformulas,
            class: Class::of(Logic::R, features),
            origin: Origin::Built,
            equivalence: Equivalence::usual(features.lattice()),
            insists_on_reductio: false,
            ranks: OnceLock::new(),
        };
        if problem.has_reductio() {
            // This adds to the arena each `P → f` that the rule can assume.
            problem.add_denials(&problem.subformulas.clone());
        }
        problem
    }

    /// The arena that its formulas are in.
    pub fn formulas(&self) -> &Arc<Formulas> {
        &self.formulas
    }

    /// What a derivation has to conclude. For `A, B ⊨ C` that is `A ∧ B ∧ t → C`, which says the
    /// same in R, LR and RM. `stated` gives the sequent as people read it.
    pub fn sequent(&self) -> &Sequent {
        &self.sequent
    }

    pub fn negation(&self) -> Negation {
        self.negation
    }

    pub fn logic(&self) -> Logic {
        self.logic
    }

    /// The signs that `sequent` has.
    pub fn features(&self) -> Features {
        self.features
    }

    /// Every subformula of `sequent`, with parts before wholes.
    pub fn subformulas(&self) -> &[FormulaId] {
        &self.subformulas
    }

    /// How `↔` is read, in the sequent and in work on it.
    pub fn equivalence(&self) -> Equivalence {
        self.equivalence
    }

    pub fn atoms(&self) -> impl Iterator<Item = FormulaId> {
        self.subformulas.iter().copied().filter(|&id| matches!(self.formulas[id], Formula::Atom(_)))
    }

    /// The first sign of the sequent that a logic does not take, as a message would name it. For
    /// `p ∘ q` and the logic B, that is `∘`.
    pub fn sign_outside(&self, logic: Logic) -> Option<&'static str> {
        let language = logic.traits().language;
        let sequent = match language {
            Language::Everything => return None,
            // FDE reads a lone `A → B` as `A ⊨ B`, so that arrow is not held against it.
            Language::FirstDegree => &self.first_degree(),
            Language::Sugihara | Language::Textbook => self.stated(),
        };
        let parts = self.formulas.subformulas(sequent.formulas());
        let is_conditional = |&id: &FormulaId| self.formulas.conditional(id).is_some();
        if language == Language::FirstDegree && parts.iter().any(is_conditional) {
            return Some("an inner →");
        }
        let features = Features::of(&self.formulas, &parts, sequent);
        if let Some(sign) = language.lacks(features) {
            return Some(sign);
        }
        let is_intuitionistic = features.falsity && self.negation != Negation::Classical;
        is_intuitionistic.then_some("intuitionistic ¬")
    }

    /// The same sequent in another logic, or why that logic does not take it.
    ///
    /// Below R a typed `↔` becomes a conjunction, and FDE puts `⊨` for `⊢` or an outermost arrow.
    /// Those readings stay if the result is moved on. To start again from the input, use
    /// `asked_in`.
    pub fn in_logic(mut self, logic: Logic) -> Result<Self, String> {
        let has_fused_equivalence =
            self.equivalence == Equivalence::Fusion && self.has_typed_equivalence();
        if logic.is_below_r() && has_fused_equivalence {
            // This reads each typed `↔` again, as a conjunction.
            self = with_other_equivalence(&self);
        }
        if let Some(sign) = self.sign_outside(logic) {
            return Err(logic.traits().language.refusal(logic, sign));
        }
        if logic == Logic::FDE {
            self = self.as_first_degree();
        } else if self.logic == Logic::FDE {
            // The result keeps FDE's `⊨`, which need not be what was typed, so the text does not
            // stand for it.
            self.origin = Origin::Built;
        }
        if logic.is_below_r() {
            // This adds the sequent as one implication to the arena.
            self.add_curried();
            self.equivalence = Equivalence::Conjunction;
        }
        self.logic = logic;
        self.class = Class::of(logic, self.features);
        Ok(self)
    }

    /// The same sequent in the given logic if that takes it, as R and LR always do. Otherwise, a
    /// copy.
    pub fn in_logic_if_possible(&self, logic: Logic) -> Self {
        self.clone().in_logic(logic).unwrap_or_else(|_| self.clone())
    }

    /// Another sequent with the same negation. It is in the same logic if that takes it, and else
    /// in R.
    pub fn with_sequent(&self, formulas: impl Into<Arc<Formulas>>, sequent: Sequent) -> Self {
        Self::new(formulas, sequent, self.negation).in_logic_if_possible(self.logic)
    }

    /// The same sequent in R, with the given negation.
    pub fn with_negation(&self, negation: Negation) -> Self {
        let problem = Self::new(self.formulas.clone(), self.sequent.clone(), negation);
        Self { consequence: self.consequence.clone(), equivalence: self.equivalence, ..problem }
    }

    /// The same problem, shown with other brackets.
    pub fn with_brackets(&self, brackets: Brackets) -> Self {
        let mut problem = self.clone();
        Arc::make_mut(&mut problem.formulas).brackets = brackets;
        problem
    }

    /// The same problem, with this reading for each `↔` that is typed for it from now on.
    pub fn with_equivalence(self, equivalence: Equivalence) -> Self {
        Self { equivalence, ..self }
    }

    /// Returns `A → B → C` for the sequent `A, B ⊢ C`, or `None` if the arena lacks that formula.
    /// The arena is sure to have it below R, and after `add_curried`.
    pub fn curried(&self) -> Option<FormulaId> {
        let mut curried = self.sequent.goal;
        for &hypothesis in self.sequent.hypotheses.iter().rev() {
            curried = self.formulas.find(Formula::Implies(hypothesis, curried))?;
        }
        Some(curried)
    }

    /// Returns the problem with its hypotheses as antecedents, so that `A, B ⊢ C` becomes
    /// `⊢ A → B → C`.
    pub fn as_one_formula(&self) -> Self {
        let mut problem = self.clone();
        if self.sequent.hypotheses.is_empty() {
            return problem;
        }
        let goal = problem.add_curried();
        self.with_sequent(problem.formulas, Sequent { hypotheses: Vec::new(), goal })
    }

    /// Whether `reductio` is a rule. Classical negation adds nothing to a sequent without `f`, `⊤`
    /// or `0`, so there the rule is left out.
    pub fn has_reductio(&self) -> bool {
        let Features { falsity, top, zero, .. } = self.features;
        (falsity || top || zero || self.insists_on_reductio) && self.negation == Negation::Classical
    }

    /// The problem with `reductio`, if its logic has that rule and it was left out. The rule proves
    /// nothing more here, but it does once hypotheses may go unused, as in a near miss.
    pub fn with_reductio(&self) -> Option<Self> {
        let has_rule = self.negation == Negation::Classical && !self.is_below_r();
        if !has_rule || self.has_reductio() {
            return None;
        }
        let mut problem =
            Self { insists_on_reductio: true, ranks: OnceLock::new(), ..self.clone() };
        problem.add_denials(&self.subformulas);
        Some(problem)
    }

    /// What `reductio` assumes for a goal P and what it then proves, which are `P → f` and `f`.
    /// Returns `None` where the rule is of no use: the problem lacks it, the goal is `f` already,
    /// or the goal is one that a proof takes apart first.
    pub fn denial(&self, goal: FormulaId) -> Option<(FormulaId, FormulaId)> {
        let shape = self.formulas[goal];
        if !self.has_reductio() || shape == Formula::Falsity || shape.is_invertible() {
            return None;
        }
        self.formulas.find_negation(goal)
    }
}
