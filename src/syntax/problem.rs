//! A sequent together with the logic in which it is asked.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::name::in_plain_letters;
use super::origin::Origin;
use super::{
    Brackets, Charset, Dialect, Equivalence, Formula, FormulaId, Formulas, Language, Logic,
    Postulates, Restriction, with_other_equivalence,
};

/// `hypotheses ⊢ goal`, with the hypotheses in the order they were typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequent {
    pub hypotheses: Vec<FormulaId>,
    pub goal: FormulaId,
}

impl Sequent {
    pub fn formulas(&self) -> impl Iterator<Item = FormulaId> {
        self.hypotheses.iter().copied().chain([self.goal])
    }
}

/// How `~A`, which is `A -> f`, behaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Negation {
    /// R's negation: `~~a -> a` holds, by the rule `reductio`.
    #[default]
    Classical,
    /// `f` is a constant with no rule of its own.
    Intuitionistic,
}

/// Which connectives besides implication a sequent has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features {
    pub truth: bool,
    pub fusion: bool,
    pub bang: bool,
    /// `f`, in a negation or on its own.
    pub falsity: bool,
    pub bare_falsity: bool,
    pub and: bool,
    pub or: bool,
    pub top: bool,
    pub zero: bool,
}

impl Features {
    fn of(formulas: &Formulas, subformulas: &[FormulaId], sequent: &Sequent) -> Self {
        let is_falsity = |id| formulas[id] == Formula::Falsity;
        let mut features =
            Self { bare_falsity: sequent.formulas().any(is_falsity), ..Self::default() };
        for &id in subformulas {
            let operands = if formulas[id].is_implication() { 1 } else { 2 };
            features.bare_falsity |= formulas[id].parts().take(operands).any(is_falsity);
            match formulas[id] {
                Formula::Truth => features.truth = true,
                Formula::Fusion(..) => features.fusion = true,
                Formula::Bang(_) => features.bang = true,
                Formula::Falsity => features.falsity = true,
                Formula::And(..) => features.and = true,
                Formula::Or(..) => features.or = true,
                Formula::Top => features.top = true,
                Formula::Zero => features.zero = true,
                Formula::Atom(_) | Formula::Implies(..) => {}
            }
        }
        features
    }

    /// ∧ or ∨: where R and LR may differ.
    pub fn lattice(self) -> bool {
        self.and || self.or
    }

    /// ∧, ∨ or one of their units.
    pub fn additive(self) -> bool {
        self.lattice() || self.top || self.zero
    }

    pub fn signs(self) -> impl Iterator<Item = &'static str> {
        let Self { truth, fusion, bang, falsity, bare_falsity, and, or, top, zero } = self;
        let present = [and, or, falsity, fusion, truth, bare_falsity, bang, top, zero];
        let signs = ["∧", "∨", "¬", "∘", "t", "f", "!", "⊤", "0"].into_iter().zip(present);
        signs.filter_map(|(sign, present)| present.then_some(sign))
    }
}

/// A question for the prover. Where `reductio` is a rule, the arena has every `P → f` that it can assume.
#[derive(Clone, Debug)]
pub struct Problem {
    pub formulas: Arc<Formulas>,
    /// For `A, B ⊨ C` it is `A ∧ B ∧ t → C`, which says the same in R, LR and RM.
    pub sequent: Sequent,
    /// The two sides of `⊨`, if that was asked.
    pub consequence: Option<Sequent>,
    pub negation: Negation,
    pub logic: Logic,
    pub features: Features,
    /// Parts before wholes.
    pub subformulas: Vec<FormulaId>,
    /// What it was made from, which is where a change of logic or negation starts again.
    pub(super) origin: Origin,
    /// How `↔` is read, in the sequent and in work on it.
    pub equivalence: Equivalence,
    /// Whether `reductio` is a rule though the sequent has nothing that calls for it.
    insists_on_reductio: bool,
    /// Only displays need these.
    ranks: OnceLock<Arc<[u32]>>,
}

impl Problem {
    /// In R; see `in_logic`.
    pub fn new(formulas: impl Into<Arc<Formulas>>, sequent: Sequent, negation: Negation) -> Self {
        let formulas = formulas.into();
        let subformulas = formulas.subformulas(sequent.formulas());
        let features = Features::of(&formulas, &subformulas, &sequent);
        let equivalence = Equivalence::usual(features.lattice());
        let mut problem = Self {
            formulas,
            sequent,
            consequence: None,
            negation,
            logic: Logic::R,
            features,
            subformulas,
            origin: Origin::Built,
            equivalence,
            insists_on_reductio: false,
            ranks: OnceLock::new(),
        };
        if problem.has_reductio() {
            problem.add_denials(&problem.subformulas.clone());
        }
        problem
    }

    /// The first sign of the sequent that a logic does not take.
    pub fn sign_outside(&self, logic: Logic) -> Option<&'static str> {
        let language = logic.traits().language;
        if language == Language::Everything {
            return None;
        }
        let sequent =
            if language == Language::FirstDegree { &self.first_degree() } else { self.stated() };
        let parts = self.formulas.subformulas(sequent.formulas());
        let features = Features::of(&self.formulas, &parts, sequent);
        let has_arrow = || parts.iter().any(|&id| self.formulas.conditional(id).is_some());
        if language == Language::FirstDegree && has_arrow() {
            return Some("an inner →");
        }
        let is_intuitionistic = features.falsity && self.negation != Negation::Classical;
        language.lacks(features).or(is_intuitionistic.then_some("intuitionistic ¬"))
    }

    /// The same sequent in another logic, or why that logic does not take it.
    pub fn in_logic(mut self, logic: Logic) -> Result<Self, String> {
        if logic.is_weak()
            && self.equivalence == Equivalence::Fusion
            && self.has_typed_equivalence()
        {
            self = with_other_equivalence(&self);
        }
        if let Some(sign) = self.sign_outside(logic) {
            return Err(logic.traits().language.refusal(logic, sign));
        }
        if logic == Logic::FDE {
            self.consequence = Some(self.first_degree());
            self.logic = Logic::R;
            self = Self { origin: self.origin.clone(), ..self.preserving() };
        } else if self.logic == Logic::FDE {
            // It keeps FDE's ⊨, which need not be what was typed.
            self.origin = Origin::Built;
        }
        if logic.is_weak() {
            self.add_curried();
            self.equivalence = Equivalence::Conjunction;
        }
        self.logic = logic;
        Ok(self)
    }

    /// How the logic narrows R's Fitch rules, if it does and they serve this sequent.
    pub fn restriction(&self) -> Option<Restriction> {
        self.logic.traits().restriction.filter(|_| self.features == Features::default())
    }

    /// Whether a Fitch proof counts. Where none does, a tableau is the only proof.
    pub fn has_fitch_proofs(&self) -> bool {
        !self.logic.is_weak() || self.restriction().is_some()
    }

    /// The logic's. Those about the star count only where a model has one.
    pub fn postulates(&self) -> Postulates {
        let has_star = self.is_classical();
        self.logic
            .postulates()
            .iter()
            .filter(|postulate| has_star || !postulate.law().has_star())
            .collect()
    }

    /// Whether the order of the premises counts, as it does where they stand for antecedents.
    pub fn is_ordered(&self) -> bool {
        self.logic.is_weak() && self.consequence.is_none()
    }

    /// Another sequent with the same negation, and in the same logic if that takes it; else in R.
    pub fn with_sequent(&self, formulas: impl Into<Arc<Formulas>>, sequent: Sequent) -> Self {
        Self::new(formulas, sequent, self.negation).in_logic_if_possible(self.logic)
    }

    /// The same sequent in R, with the given negation.
    pub fn with_negation(&self, negation: Negation) -> Self {
        let problem = Self::new(self.formulas.clone(), self.sequent.clone(), negation);
        Self { consequence: self.consequence.clone(), equivalence: self.equivalence, ..problem }
    }

    /// One in which its text reads as it did.
    pub fn dialect(&self) -> Dialect {
        Dialect {
            logic: self.logic,
            negation: self.negation,
            constants: self.formulas.has_constants(),
            brackets: None,
        }
    }

    pub fn with_brackets(&self, brackets: Brackets) -> Self {
        let mut problem = self.clone();
        Arc::make_mut(&mut problem.formulas).brackets = brackets;
        problem
    }

    /// In the given logic if it takes the sequent, as R and LR always do.
    pub fn in_logic_if_possible(&self, logic: Logic) -> Self {
        self.clone().in_logic(logic).unwrap_or_else(|_| self.clone())
    }

    /// The sequent as one implication. The arena has it in the logics where premises count as antecedents.
    pub fn curried(&self) -> Option<FormulaId> {
        let mut hypotheses = self.sequent.hypotheses.iter();
        hypotheses.try_rfold(self.sequent.goal, |rest, &first| {
            self.formulas.find(Formula::Implies(first, rest))
        })
    }

    /// Puts the sequent into the arena as one implication.
    pub fn add_curried(&mut self) -> FormulaId {
        let mut curried = self.sequent.goal;
        for &hypothesis in self.sequent.hypotheses.iter().rev() {
            curried = Arc::make_mut(&mut self.formulas).implies(hypothesis, curried);
        }
        curried
    }

    /// The problem with its hypotheses as antecedents.
    pub fn as_one_formula(&self) -> Self {
        let mut problem = self.clone();
        if self.sequent.hypotheses.is_empty() {
            return problem;
        }
        let goal = problem.add_curried();
        self.with_sequent(problem.formulas, Sequent { hypotheses: Vec::new(), goal })
    }

    /// Why it can have no tableau, if it cannot.
    pub fn lack_of_tableaux(&self) -> Option<&'static str> {
        if self.logic == Logic::LR {
            return Some("LR has no tableaux, since frames distribute");
        }
        self.features.bang.then_some("there are no frames for !, and so no tableaux")
    }

    /// Lets `reductio` apply to formulas that are no part of the sequent, such as lemmas.
    pub fn admit(&mut self, roots: impl IntoIterator<Item = FormulaId>) {
        if self.has_reductio() {
            self.add_denials(&self.formulas.subformulas(roots));
        }
    }

    fn add_denials(&mut self, goals: &[FormulaId]) {
        let formulas = Arc::make_mut(&mut self.formulas);
        for &id in goals {
            if !formulas[id].is_invertible() {
                formulas.negate(id);
            }
        }
    }

    /// Classical negation adds nothing to a sequent without `f`, `⊤` or `0`, so there the rule is left out.
    pub fn has_reductio(&self) -> bool {
        let Features { falsity, top, zero, .. } = self.features;
        (falsity || top || zero || self.insists_on_reductio) && self.negation == Negation::Classical
    }

    /// The problem with `reductio`, if its logic has that rule and it was left out. That proves nothing more,
    /// but it does once hypotheses may go unused.
    pub fn with_reductio(&self) -> Option<Self> {
        let has_rule = self.negation == Negation::Classical && !self.logic.is_weak();
        if !has_rule || self.has_reductio() {
            return None;
        }
        let mut problem =
            Self { insists_on_reductio: true, ranks: OnceLock::new(), ..self.clone() };
        problem.add_denials(&self.subformulas);
        Some(problem)
    }

    /// Whether a model needs a classical negation, which in a frame is the star. Some logics prove more with
    /// one even where no `¬` is written.
    pub fn is_classical(&self) -> bool {
        self.has_reductio() || self.logic.needs_star()
    }

    /// Whether a model has to interpret `f`.
    pub fn needs_falsity(&self) -> bool {
        self.features.falsity || self.is_classical()
    }

    /// Whether the logic has distribution, and the sequent gives it something to work on.
    pub fn distributes(&self) -> bool {
        self.logic.has_distribution() && self.features.lattice()
    }

    /// What `reductio` assumes for a goal and what it then proves, where the rule is of any use.
    pub fn denial(&self, goal: FormulaId) -> Option<(FormulaId, FormulaId)> {
        let shape = self.formulas[goal];
        let applies = self.has_reductio() && shape != Formula::Falsity && !shape.is_invertible();
        applies.then(|| self.formulas.find_negation(goal)).flatten()
    }

    /// The logic as a relevantist would name it, with the part of it that the sequent is in.
    pub fn title(&self, charset: Charset) -> String {
        let mut signs: Vec<_> = self.features.signs().collect();
        let is_whole = self.features.lattice()
            || self.logic.is_sum()
            || [Logic::RM, Logic::FDE].contains(&self.logic);
        let title = match signs.pop() {
            _ if is_whole => self.logic.to_string(),
            None => format!("{}→", self.logic),
            Some(last) => {
                format!(
                    "{} and {last}",
                    [vec![&*self.logic.to_string(), "→"], signs].concat().join(", ")
                )
            }
        };
        let negation = match self.negation {
            Negation::Intuitionistic if self.features.falsity => " (intuitionistic)",
            _ => "",
        };
        charset.fit(&(title + negation)).into_owned()
    }

    pub fn atoms(&self) -> impl Iterator<Item = FormulaId> {
        self.subformulas.iter().copied().filter(|&id| matches!(self.formulas[id], Formula::Atom(_)))
    }

    /// What a frame has to say the truth of: the atoms, and `f` unless negation is classical.
    pub fn variables(&self) -> impl Iterator<Item = FormulaId> {
        let free_falsity = self.features.falsity && !self.is_classical();
        self.atoms().chain(self.formulas.find(Formula::Falsity).filter(|_| free_falsity))
    }

    /// A formula's place among the hypotheses: outer ones first, and then from left to right.
    pub fn rank(&self, formula: FormulaId) -> u32 {
        let ranks = self.ranks.get_or_init(|| {
            let formulas = &self.formulas;
            let mut ranks = vec![u32::MAX; formulas.len()];
            let outermost = self
                .sequent
                .hypotheses
                .iter()
                .copied()
                .chain(formulas.antecedents(self.sequent.goal));
            let mut queue: VecDeque<_> =
                outermost.chain([formulas.head(self.sequent.goal)]).collect();
            let mut next = 0;
            while let Some(formula) = queue.pop_front() {
                if ranks[formula] == u32::MAX {
                    ranks[formula] = next;
                    next += 1;
                    queue.extend(formulas[formula].parts());
                }
            }
            ranks.into()
        });
        ranks.get(formula.index()).copied().unwrap_or(u32::MAX)
    }

    /// The sequent in canonical notation. A sequent without hypotheses is just its formula.
    pub fn text(&self, charset: Charset) -> String {
        self.joined(charset, |text, formula| self.formulas.write(text, formula, charset))
    }

    /// Whether the two ask the same: in one logic, with one negation, about the very same formulas. The order
    /// of the hypotheses counts only where they stand for antecedents.
    pub fn is_same(&self, other: &Self) -> bool {
        let question =
            |problem: &Self| (problem.logic, problem.has_reductio(), problem.turnstile());
        if question(self) != question(other) {
            return false;
        }
        if Arc::ptr_eq(&self.formulas, &other.formulas) && self.stated() == other.stated() {
            return true;
        }
        let mut image = vec![FormulaId::default(); other.formulas.len()];
        for id in other.formulas.subformulas(other.stated().formulas()) {
            let found = match other.formulas[id] {
                Formula::Atom(atom) => self.formulas.find_atom(other.formulas.name(atom)),
                compound => self.formulas.find(compound.with_parts(|part| image[part])),
            };
            let Some(found) = found else { return false };
            image[id] = found;
        }
        let mut own = self.stated().hypotheses.clone();
        let mut theirs: Vec<_> = other.stated().hypotheses.iter().map(|&id| image[id]).collect();
        if !self.is_ordered() {
            own.sort_unstable();
            theirs.sort_unstable();
        }
        own == theirs && self.stated().goal == image[other.stated().goal]
    }

    /// For looking a sequent up. It overlooks the logic and the font of a letter, so only `is_same` tells
    /// what evidence counts for.
    pub fn key(&self) -> Vec<String> {
        let text = |id| in_plain_letters(&self.formulas.text(id, Charset::Ascii)).into_owned();
        let mut texts: Vec<String> = self.stated().formulas().map(text).collect();
        if !self.is_ordered() {
            texts[..self.stated().hypotheses.len()].sort_unstable();
        }
        texts.push(self.turnstile().sign().into());
        texts
    }

    /// Whether some subformula is `A ↔ B`, in either reading.
    pub fn has_equivalence(&self) -> bool {
        self.subformulas.iter().any(|&id| self.formulas.equivalents(id).is_some())
    }

    /// Whether it was typed with `↔`, or at least may have been.
    pub fn has_typed_equivalence(&self) -> bool {
        self.origin.ambiguous_text().is_some() && self.has_equivalence()
    }

    /// Like `text`, with the brackets that people are shown.
    pub fn shown(&self, charset: Charset) -> String {
        self.joined(charset, |text, formula| {
            *text += &self.formulas.brief(formula, charset, usize::MAX)
        })
    }

    fn joined(&self, charset: Charset, write: impl Fn(&mut String, FormulaId)) -> String {
        let mut text = String::with_capacity(64);
        let count = self.stated().hypotheses.len();
        for (place, formula) in self.stated().formulas().enumerate() {
            match place {
                0 => {}
                _ if place == count => {
                    text += &format!(" {} ", charset.fit(self.turnstile().sign()))
                }
                _ => text += ", ",
            }
            write(&mut text, formula);
        }
        text
    }
}
