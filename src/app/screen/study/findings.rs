//! A sequent under study, with all that has been found out about it. The pages of the Proof,
//! Machine and Why tabs all look at this.
//!
//! The verdict is searched for first. A refutation then starts three more searches: for a frame,
//! for a matrix, and for the *diagnosis*, which has the reason in a sentence, the near miss and the
//! repairs.

use std::sync::Arc;

use super::machine::MachineState;
use crate::app::action::Action;
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::widget::{LinearView, ProofView, TableauView};
use crate::kernel::{
    Certified, Countermodel, Frame, ProofKind, Refutation, Rejection, Tableau, Theorem, Validity,
};
use crate::output::View;
use crate::output::tableau::{TableauRows, postulates_used};
use crate::prover::decide::{Answer, Undecided, Verdict, by_tableau};
use crate::prover::explain::{Diagnosis, Explanation, Models};
use crate::prover::models::{SearchDepth, SearchResult};
use crate::prover::tableau::TableauDraft;
use crate::syntax::Problem;

pub struct Findings {
    pub problem: Problem,
    pub stage: StudyStage,
    /// What the pages of the Machine tab share.
    pub machine: MachineState,
}

/// How far the sequent has been settled.
pub enum StudyStage {
    Searching(Job<Answer>),
    Unknown(Undecided),
    Proved(Box<Proved>),
    Refuted(Box<Refuted>),
}

pub struct Proved {
    pub theorem: Theorem,
    /// The proof that came with the verdict.
    pub proof: ShownProof,
    /// A tableau that the user has asked for, which stands in front of that proof.
    pub asked_tableau: Option<AskedTableau>,
}

/// A proof, in the widget that suits its kind. `Valuations` is a proof in RM, by every valuation in
/// a Sugihara chain.
pub enum ShownProof {
    Derivation(Box<ProofView>),
    Fitch(LinearView),
    Valuations(Arc<Validity>),
    Tableau(Box<ShownTableau>),
}

pub struct ShownTableau {
    pub view: TableauView,
    /// The sentence that names the postulates it uses.
    pub postulates: String,
}

pub struct AskedTableau {
    pub search: Job<Result<Theorem, Rejection>>,
    /// The tableau, once the search has succeeded.
    pub shown: Option<ShownTableau>,
}

/// A refutation, and the searches that explain it. They run side by side.
pub struct Refuted {
    pub refutation: Refutation,
    pub diagnosis: Job<Diagnosis>,
    pub frame: Job<SearchResult<Arc<Frame>>>,
    pub matrix: Job<SearchResult<Countermodel>>,
    /// The near miss, once the diagnosis has found one.
    pub near_miss: Option<ProofView>,
}

/// How a derivation or a near miss is shown at first.
#[derive(Clone, Copy)]
pub struct FirstLook {
    pub view: View,
    /// Whether the panes of the machine and its counters are left out.
    pub hides_machine: bool,
}

impl Findings {
    /// `None` while the search is running.
    pub fn verdict(&self) -> Option<Verdict> {
        match self.stage {
            StudyStage::Searching(_) => None,
            StudyStage::Unknown(_) => Some(Verdict::Unknown),
            StudyStage::Proved(_) => Some(Verdict::Provable),
            StudyStage::Refuted(_) => Some(Verdict::Unprovable),
        }
    }

    pub fn refuted(&self) -> Option<&Refuted> {
        if let StudyStage::Refuted(refuted) = &self.stage { Some(refuted) } else { None }
    }

    /// The oracle's certificate, if that is what settled the verdict.
    pub fn certified(&self) -> Option<&Arc<Certified>> {
        let Refutation::Certified(certified) = &self.refuted()?.refutation else { return None };
        Some(certified)
    }

    /// Whether the search for a near miss is still running, and may well find one.
    pub fn expects_near_miss(&self) -> bool {
        let is_looking = self.refuted().is_some_and(|refuted| !refuted.diagnosis.has_ended());
        // None is expected below R, or for a sequent with premises before `⊨`.
        is_looking && !self.problem.is_below_r() && !self.problem.is_consequence()
    }

    /// The derivation of a theorem, or else the near miss of a non-theorem.
    pub fn derivation(&self) -> Option<&ProofView> {
        match &self.stage {
            StudyStage::Proved(proved) => match &proved.proof {
                ShownProof::Derivation(view) => Some(view),
                _ => None,
            },
            StudyStage::Refuted(refuted) => refuted.near_miss.as_ref(),
            StudyStage::Searching(_) | StudyStage::Unknown(_) => None,
        }
    }

    pub fn derivation_mut(&mut self) -> Option<&mut ProofView> {
        match &mut self.stage {
            StudyStage::Proved(proved) => match &mut proved.proof {
                ShownProof::Derivation(view) => Some(view),
                _ => None,
            },
            StudyStage::Refuted(refuted) => refuted.near_miss.as_mut(),
            StudyStage::Searching(_) | StudyStage::Unknown(_) => None,
        }
    }

    /// Whether there is a near miss that is no run of the machine, because it takes a reductio for
    /// which the machine has no rule.
    pub fn has_near_miss_by_reductio(&self) -> bool {
        let diagnosis = self.refuted().and_then(|refuted| refuted.diagnosis.get());
        // `near_run` is the near miss if the machine can follow it.
        diagnosis.is_some_and(|found| found.near_miss.is_some() && found.near_run().is_none())
    }

    /// The derivation that the Machine tab follows as a run, under the same cursor.
    pub fn run(&self) -> Option<&ProofView> {
        if self.has_near_miss_by_reductio() { None } else { self.derivation() }
    }

    /// Takes up what the jobs have found since the last event.
    pub fn update(&mut self, look: FirstLook, context: &AppContext) {
        match &mut self.stage {
            StudyStage::Searching(search) => {
                let Some(answer) = search.get() else { return };
                self.stage = match answer {
                    Answer::Provable(theorem) => {
                        StudyStage::Proved(Proved::new(theorem, look, context).into())
                    }
                    Answer::Unprovable(refutation) => {
                        let refuted = Refuted::new(&self.problem, refutation, &context.jobs);
                        StudyStage::Refuted(refuted.into())
                    }
                    Answer::Unknown(undecided) => StudyStage::Unknown(*undecided),
                };
            }
            StudyStage::Proved(proved) => proved.take_up_tableau(),
            StudyStage::Refuted(refuted) => refuted.take_up_near_miss(look, context),
            StudyStage::Unknown(_) => {}
        }
    }

    /// The answer as it is on screen, where a tableau that was asked for replaces the first proof.
    pub fn answer(&self) -> Option<Answer> {
        match &self.stage {
            StudyStage::Searching(_) => None,
            StudyStage::Unknown(undecided) => Some(Answer::Unknown(*undecided)),
            StudyStage::Refuted(refuted) => Some(Answer::Unprovable(refuted.refutation.clone())),
            StudyStage::Proved(proved) => {
                let by_tableau = proved.asked_tableau.as_ref().and_then(AskedTableau::theorem);
                Some(Answer::Provable(by_tableau.unwrap_or(&proved.theorem).clone()))
            }
        }
    }
}

impl Proved {
    fn new(theorem: &Theorem, look: FirstLook, context: &AppContext) -> Self {
        let proof = match theorem.evidence() {
            ProofKind::Derivation(proof) => {
                let charset = context.settings.charset;
                let mut view = ProofView::new(proof.clone(), charset, context.jobs.limits);
                // A zoomed proof has the whole screen, without the machine's panes.
                view.is_zoomed = look.hides_machine;
                view.show(look.view);
                view.act(Action::First);
                ShownProof::Derivation(view.into())
            }
            ProofKind::Fitch(proof) => ShownProof::Fitch(LinearView::of_fitch(proof)),
            ProofKind::Valuations(validity) => ShownProof::Valuations(validity.clone()),
            ProofKind::Tableau(tableau) => ShownProof::Tableau(ShownTableau::new(tableau).into()),
        };
        Self { theorem: theorem.clone(), proof, asked_tableau: None }
    }

    /// Whether the user may ask for a tableau: the proof is not one already, and the problem has
    /// tableaux.
    pub fn offers_tableau(&self) -> bool {
        let is_tableau = matches!(self.proof, ShownProof::Tableau(_));
        !is_tableau && self.theorem.problem().lack_of_tableaux().is_none()
    }

    /// Looks for a tableau to show in place of the proof, or goes back to the proof.
    pub fn switch_tableau(&mut self, jobs: &JobPool) {
        let was_asked = self.asked_tableau.take().is_some();
        if !was_asked && self.offers_tableau() {
            let theorem = self.theorem.clone();
            let search = jobs.start(move |budget| by_tableau(&theorem, budget));
            self.asked_tableau = Some(AskedTableau { search, shown: None });
        }
    }

    /// Whether a tableau is on screen.
    pub fn shows_tableau(&self) -> bool {
        match &self.asked_tableau {
            Some(asked) => asked.shown.is_some(),
            None => matches!(self.proof, ShownProof::Tableau(_)),
        }
    }

    fn take_up_tableau(&mut self) {
        if let Some(asked) = &mut self.asked_tableau
            && asked.shown.is_none()
            && let Some(ProofKind::Tableau(tableau)) = asked.theorem().map(Theorem::evidence)
        {
            asked.shown = Some(ShownTableau::new(tableau));
        }
    }
}

impl ShownTableau {
    fn new(tableau: &Tableau) -> Self {
        let rows = TableauRows::new(&TableauDraft::of(tableau));
        let postulates = postulates_used(&rows);
        Self { view: TableauView::new(rows), postulates }
    }
}

impl AskedTableau {
    fn theorem(&self) -> Option<&Theorem> {
        self.search.get()?.as_ref().ok()
    }
}

impl Refuted {
    fn new(problem: &Problem, refutation: &Refutation, jobs: &JobPool) -> Self {
        let diagnosis = jobs.start({
            let problem = problem.clone();
            move |budget| Diagnosis::new(&problem, budget)
        });
        let frame = jobs.start({
            let problem = problem.clone();
            let refutation = refutation.clone();
            move |budget| Models::frame(&problem, &refutation, SearchDepth::Any, budget)
        });
        let matrix = jobs.start({
            let problem = problem.clone();
            let refutation = refutation.clone();
            move |budget| {
                // A small frame gives a matrix too. Looking in the stock of frames again is quicker
                // than waiting for the job above.
                let frame = Models::frame(&problem, &refutation, SearchDepth::Stock, budget).found;
                Models::matrix(&problem, &refutation, frame.as_deref(), SearchDepth::Any, budget)
            }
        });
        Self { refutation: refutation.clone(), diagnosis, frame, matrix, near_miss: None }
    }

    fn take_up_near_miss(&mut self, look: FirstLook, context: &AppContext) {
        if self.near_miss.is_some() {
            return;
        }
        let Some(Diagnosis { near_miss: Some(proof), .. }) = self.diagnosis.get() else { return };
        let mut view = ProofView::new(proof.clone(), context.settings.charset, context.jobs.limits);
        view.go_to_idle_step();
        view.is_zoomed = look.hides_machine;
        view.show(if look.hides_machine { View::Fitch } else { look.view });
        self.near_miss = Some(view);
    }

    /// Stops all three searches, and returns whether any was running.
    pub fn cancel(&self) -> bool {
        // An array is used since `||` would stop at the first search that was running.
        [self.diagnosis.cancel(), self.frame.cancel(), self.matrix.cancel()].contains(&true)
    }

    /// The frame and the matrix, as far as they are known.
    pub fn models(&self) -> Models {
        Models {
            frame: self.frame.get().cloned().unwrap_or_default(),
            matrix: self.matrix.get().cloned().unwrap_or_default(),
        }
    }

    /// All that is known so far. `None` until the diagnosis is.
    pub fn explanation(&self) -> Option<Explanation> {
        Some(Explanation { diagnosis: self.diagnosis.get()?.clone(), models: self.models() })
    }
}
