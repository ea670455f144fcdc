//! A sequent together with the logic in which it is asked.

use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::{Charset, Formula, FormulaId, Formulas};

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
    pub falsity: bool,
}

/// The logics of the paper's last theorem, and their two classical variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    Implicational,
    WithTruth,
    Imllc,
    Imellc,
    Imelzc,
    Mllc,
    Mellc,
}

impl Logic {
    pub fn name(self, charset: Charset) -> &'static str {
        match self {
            Self::Implicational => charset.pick("R→", "R->"),
            Self::WithTruth => charset.pick("R→t", "R->t"),
            Self::Imllc => "IMLLC",
            Self::Imellc => "IMELLC",
            Self::Imelzc => "IMELZC",
            Self::Mllc => "MLLC",
            Self::Mellc => "MELLC",
        }
    }

    /// The name in words, for those who have not met the acronym.
    pub fn gloss(self) -> &'static str {
        match self {
            Self::Implicational => "relevant implication",
            Self::WithTruth => "relevant implication with t",
            Self::Imllc => "relevant implication with fusion",
            Self::Imellc => "relevant implication with fusion and !",
            Self::Imelzc => "relevance logic with intuitionistic negation",
            Self::Mllc => "relevance logic with R's negation",
            Self::Mellc => "relevance logic with R's negation and !",
        }
    }
}

/// A question for the prover. Where `reductio` is a rule, the arena has every `P → f` that it can assume.
#[derive(Clone, Debug)]
pub struct Problem {
    pub formulas: Arc<Formulas>,
    pub sequent: Sequent,
    pub negation: Negation,
    pub features: Features,
    /// Parts before wholes.
    pub subformulas: Vec<FormulaId>,
    /// Only displays need these.
    ranks: OnceLock<Arc<[u32]>>,
}

impl Problem {
    pub fn new(formulas: impl Into<Arc<Formulas>>, sequent: Sequent, negation: Negation) -> Self {
        let formulas = formulas.into();
        let subformulas = formulas.subformulas(sequent.formulas());
        let mut features = Features::default();
        for &id in &subformulas {
            match formulas[id] {
                Formula::Truth => features.truth = true,
                Formula::Fusion(..) => features.fusion = true,
                Formula::Bang(_) => features.bang = true,
                Formula::Falsity => features.falsity = true,
                Formula::Atom(_) | Formula::Implies(..) => {}
            }
        }
        let mut problem = Self { formulas, sequent, negation, features, subformulas, ranks: OnceLock::new() };
        if problem.has_reductio() {
            let formulas = Arc::make_mut(&mut problem.formulas);
            for &id in &problem.subformulas {
                if !formulas[id].is_implication() {
                    formulas.negate(id);
                }
            }
        }
        problem
    }

    pub fn with_negation(&self, negation: Negation) -> Self {
        Self::new(self.formulas.clone(), self.sequent.clone(), negation)
    }

    /// Classical negation adds nothing to a sequent without `f`, so there the rule is left out.
    pub fn has_reductio(&self) -> bool {
        self.features.falsity && self.negation == Negation::Classical
    }

    /// What `reductio` assumes for a goal and what it then proves, where the rule is of any use.
    pub fn denial(&self, goal: FormulaId) -> Option<(FormulaId, FormulaId)> {
        let applies =
            self.has_reductio() && !matches!(self.formulas[goal], Formula::Falsity | Formula::Implies(..));
        applies.then(|| self.formulas.find_negation(goal)).flatten()
    }

    /// The smallest logic that holds the sequent.
    pub fn logic(&self) -> Logic {
        match self.features {
            Features { bang: true, .. } if self.has_reductio() => Logic::Mellc,
            _ if self.has_reductio() => Logic::Mllc,
            Features { falsity: true, .. } => Logic::Imelzc,
            Features { bang: true, .. } => Logic::Imellc,
            Features { fusion: true, .. } => Logic::Imllc,
            Features { truth: true, .. } => Logic::WithTruth,
            _ => Logic::Implicational,
        }
    }

    pub fn atoms(&self) -> impl Iterator<Item = FormulaId> {
        self.subformulas.iter().copied().filter(|&id| matches!(self.formulas[id], Formula::Atom(_)))
    }

    /// A formula's place among the hypotheses: outer ones first, and then from left to right.
    pub fn rank(&self, formula: FormulaId) -> u32 {
        let ranks = self.ranks.get_or_init(|| {
            let formulas = &self.formulas;
            let mut ranks = vec![u32::MAX; formulas.len()];
            let outermost =
                self.sequent.hypotheses.iter().copied().chain(formulas.antecedents(self.sequent.goal));
            let mut queue: VecDeque<_> = outermost.chain([formulas.head(self.sequent.goal)]).collect();
            let mut next = 0;
            while let Some(formula) = queue.pop_front() {
                if ranks[formula] == u32::MAX {
                    (ranks[formula], next) = (next, next + 1);
                    queue.extend(formulas[formula].parts());
                }
            }
            ranks.into()
        });
        ranks.get(formula.index()).copied().unwrap_or(u32::MAX)
    }

    /// The sequent as it was read. A sequent without hypotheses is just its formula.
    pub fn text(&self, charset: Charset) -> String {
        let mut text = String::with_capacity(64);
        let count = self.sequent.hypotheses.len();
        for (place, formula) in self.sequent.formulas().enumerate() {
            match place {
                0 => {}
                _ if place == count => text += charset.pick(" ⊢ ", " |- "),
                _ => text += ", ",
            }
            self.formulas.write(&mut text, formula, charset);
        }
        text
    }
}
