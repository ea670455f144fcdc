//! One version of what a user is making by hand.

use std::sync::Arc;

use crate::course::{Work, WorkKind};
use crate::handwork::{TypedModel, TypedProof, without_prose};
use crate::kernel::{Proof, ProofKind};
use crate::output::json::{Checked, Document, Fault};
use crate::output::{Block, Export, Format, Line, Refused, Subject, View, headline};
use crate::prover::tableau::TableauDraft;
use crate::support::budget::{Budget, Limits, Stop};
use crate::syntax::{Brackets, Charset, Problem};

#[derive(Clone)]
pub enum WorkVersion {
    Fitch(Arc<TypedProof>),
    Tree(Arc<Proof>),
    Tableau(Arc<TableauDraft>),
    Model(Arc<TypedModel>),
}

impl WorkVersion {
    /// What an answers file has for a problem.
    pub fn of_answer(text: &str, problem: &Problem, budget: &Budget) -> Result<Self, Fault> {
        let text = &*without_prose(text);
        let checked = match Work::read_for(text, WorkKind::of(text), problem, budget)? {
            Work::Countermodel(sketch) => return Ok(Self::Model(sketch.into())),
            Work::Fitch(script) => return Ok(Self::Fitch(script.into())),
            Work::Saved(saved, left) => saved.check_for(problem, &left)?,
        };
        Self::of_checked(&checked).ok_or_else(|| {
            Fault::Rejected("it is JSON that holds no sequent proof and no tableau".into())
        })
    }

    /// What an editor can go on with.
    pub fn of_checked(checked: &Checked) -> Option<Self> {
        match checked {
            Checked::Unfinished(proof) => Some(Self::Tree(proof.clone())),
            Checked::OpenTableau(draft) => Some(Self::Tableau(draft.clone())),
            Checked::Theorem(theorem) => match theorem.support() {
                ProofKind::Derivation(proof) => Some(Self::Tree(proof.clone())),
                ProofKind::Tableau(tableau) => {
                    Some(Self::Tableau(TableauDraft::of(tableau).into()))
                }
                _ => None,
            },
            _ => None,
        }
    }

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
            Self::Fitch(script) => &script.problem,
            Self::Tree(proof) => proof.problem(),
            Self::Tableau(draft) => &draft.problem,
            Self::Model(sketch) => &sketch.problem,
        }
    }

    pub fn with_brackets(self, brackets: Brackets) -> Self {
        let problem = self.problem().with_brackets(brackets);
        match self {
            Self::Fitch(script) => {
                Self::Fitch(TypedProof { problem, ..TypedProof::clone(&script) }.into())
            }
            Self::Tree(proof) => Self::Tree(proof.with_brackets(brackets).into()),
            Self::Tableau(mut draft) => {
                Arc::make_mut(&mut draft).problem = problem;
                Self::Tableau(draft)
            }
            Self::Model(sketch) => {
                Self::Model(TypedModel { problem, ..TypedModel::clone(&sketch) }.into())
            }
        }
    }

    /// As it stands in an answers file.
    pub fn answer(&self, budget: &Budget) -> Result<String, Stop> {
        Ok(match self {
            Self::Fitch(script) => script.text(),
            Self::Tree(proof) => Document::of_proof(proof, budget)?.json() + "\n",
            Self::Tableau(draft) => Document::of_tableau(draft, budget)?.json() + "\n",
            Self::Model(sketch) => sketch.text(),
        })
    }

    /// As a file of its own.
    pub fn file(&self, budget: &Budget) -> Result<String, Stop> {
        match self {
            Self::Fitch(script) => Ok(script.file()),
            Self::Tree(_) | Self::Tableau(_) => self.answer(budget),
            Self::Model(sketch) => Ok(sketch.file()),
        }
    }

    /// `view` is that of a tree.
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
            Self::Fitch(script) => export.script(script),
            Self::Model(sketch) => {
                let word = if sketch.check(budget).is_ok() {
                    "unprovable"
                } else {
                    "unfinished countermodel"
                };
                let lines = sketch.text().lines().map(Line::text).collect();
                Export::plain(
                    format,
                    charset,
                    headline(&sketch.problem, word, charset),
                    vec![Block::Lines(lines)],
                )
            }
        }
    }
}
