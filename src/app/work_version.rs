//! One version of what a user is making by hand, in any of the editors.
//!
//! A version is a snapshot that is cheap to clone. The editors hand these out, and the application
//! saves them, writes them into answers files and exports them without knowing the editor.

use std::sync::Arc;

use crate::course::{Work, WorkKind};
use crate::handwork::{TypedModel, TypedProof, without_prose};
use crate::kernel::{Proof, ProofKind};
use crate::output::json::{Checked, Document, Fault};
use crate::output::{Block, Export, Format, Line, Refused, Subject, View, headline};
use crate::prover::tableau::TableauDraft;
use crate::support::budget::{Budget, Limits, Stop};
use crate::syntax::{Brackets, Charset, Problem};

/// A proof or a countermodel as it stood after some move. It may be unfinished or wrong.
#[derive(Clone)]
pub enum WorkVersion {
    Fitch(Arc<TypedProof>),
    /// A sequent proof.
    Tree(Arc<Proof>),
    Tableau(Arc<TableauDraft>),
    Model(Arc<TypedModel>),
}

impl WorkVersion {
    /// Reads the answer that an answers file has for a problem.
    pub fn of_answer(text: &str, problem: &Problem, budget: &Budget) -> Result<Self, Fault> {
        let text = &*without_prose(text);
        let checked = match Work::read_for(text, WorkKind::of(text), problem, budget)? {
            Work::Countermodel(model) => return Ok(Self::Model(model.into())),
            Work::Fitch(proof) => return Ok(Self::Fitch(proof.into())),
            Work::Saved(saved, budget_left) => saved.check_for(problem, &budget_left)?,
        };
        Self::of_checked(&checked).ok_or_else(|| {
            Fault::Rejected("it is JSON that holds no sequent proof and no tableau".into())
        })
    }

    /// The work in a checked JSON document, or `None` if no editor takes its kind of evidence.
    pub fn of_checked(checked: &Checked) -> Option<Self> {
        match checked {
            Checked::Unfinished(proof) => Some(Self::Tree(proof.clone())),
            Checked::OpenTableau(draft) => Some(Self::Tableau(draft.clone())),
            Checked::Theorem(theorem) => match theorem.evidence() {
                ProofKind::Derivation(proof) => Some(Self::Tree(proof.clone())),
                ProofKind::Tableau(tableau) => {
                    Some(Self::Tableau(TableauDraft::of(tableau).into()))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether both are the very same snapshot. Equal contents that were made separately do not
    /// count.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Fitch(one), Self::Fitch(other)) => Arc::ptr_eq(one, other),
            (Self::Tree(one), Self::Tree(other)) => Arc::ptr_eq(one, other),
            (Self::Tableau(one), Self::Tableau(other)) => Arc::ptr_eq(one, other),
            (Self::Model(one), Self::Model(other)) => Arc::ptr_eq(one, other),
            _ => false,
        }
    }

    pub fn problem(&self) -> &Problem {
        match self {
            Self::Fitch(proof) => &proof.problem,
            Self::Tree(proof) => proof.problem(),
            Self::Tableau(draft) => &draft.problem,
            Self::Model(model) => &model.problem,
        }
    }

    /// The same work, with its formulas printed in another style of brackets.
    pub fn with_brackets(self, brackets: Brackets) -> Self {
        let problem = self.problem().with_brackets(brackets);
        match self {
            Self::Fitch(proof) => {
                Self::Fitch(TypedProof { problem, ..TypedProof::clone(&proof) }.into())
            }
            Self::Tree(proof) => Self::Tree(proof.with_brackets(brackets).into()),
            Self::Tableau(mut draft) => {
                Arc::make_mut(&mut draft).problem = problem;
                Self::Tableau(draft)
            }
            Self::Model(model) => {
                Self::Model(TypedModel { problem, ..TypedModel::clone(&model) }.into())
            }
        }
    }

    /// The text of the work as it stands under a label in an answers file.
    pub fn answer(&self, budget: &Budget) -> Result<String, Stop> {
        Ok(match self {
            Self::Fitch(proof) => proof.text(),
            Self::Tree(proof) => Document::of_proof(proof, budget)?.json() + "\n",
            Self::Tableau(draft) => Document::of_tableau(draft, budget)?.json() + "\n",
            Self::Model(model) => model.text(),
        })
    }

    /// The text of the work as a file of its own, which also states the problem.
    pub fn file(&self, budget: &Budget) -> Result<String, Stop> {
        match self {
            Self::Fitch(proof) => Ok(proof.file()),
            Self::Tree(_) | Self::Tableau(_) => self.answer(budget),
            Self::Model(model) => Ok(model.file()),
        }
    }

    /// The work in one of the export formats. `view` matters only for a sequent proof.
    pub fn export(
        &self,
        view: View,
        format: Format,
        charset: Charset,
        limits: Limits,
    ) -> Result<String, Refused> {
        let budget = &limits.for_writing();
        let export = Export {
            problem: self.problem(),
            view,
            part: None,
            format,
            charset,
            width: Export::WIDTH,
            limits,
        };
        match self {
            Self::Tree(proof) => export.write(Subject::Proof(proof)),
            Self::Tableau(draft) => export.write(Subject::Tableau(draft)),
            Self::Fitch(proof) => export.script(proof),
            Self::Model(model) => {
                let word = if model.check(budget).is_ok() {
                    "unprovable"
                } else {
                    "unfinished countermodel"
                };
                let lines = model.text().lines().map(Line::text).collect();
                Export::plain(
                    format,
                    charset,
                    headline(&model.problem, word, charset),
                    vec![Block::Lines(lines)],
                )
            }
        }
    }
}
