//! The methods at work on one sequent, and what each one's result counts for in its logic.

use std::sync::Arc;

use super::schedule::{Method, Methods, schedule, take_turns};
use super::undecided::Undecided;
use crate::kernel::{
    Certified, Compiled, Countermodel, Exhaustion, Frame, Judgement, Proof, Refutation, Rejection,
    Theorem, Validity, sugihara,
};
use crate::prover::derivations::{
    Deepening, Distributor, Effort, OracleEvidence, OracleQuestion, entailment,
};
use crate::prover::models::{FrameFinder, MatrixFinder, SearchDepth, four_values, frame_of_branch};
use crate::prover::oracle::Oracle;
use crate::prover::tableau::TableauFinder;
use crate::prover::translate::Terms;
use crate::support::budget::{Budget, Meter, PATIENCE, Stop};
use crate::syntax::{Calculi, MachineRole, ModelKind, Problem};

/// Up to so many worlds, a frame is worth looking for though another is known.
const SMALL_FRAME: usize = 5;

pub enum Settled {
    Proof(Proof),
    /// Its Fitch proof has yet to be checked.
    Term(Terms),
    /// By a tableau, or by every valuation.
    Valid(Theorem),
    /// Of the judgement as a sequent, whatever its focus.
    Refuted(Refutation),
}

/// A proof in R uses distribution only if LR has none, unless LR is slow to decide.
pub fn settle(
    problem: &Problem,
    judgement: &Judgement,
    effort: Effort,
    budget: &Budget,
) -> Result<Settled, Undecided> {
    let inner = (*judgement != Judgement::of(problem.sequent()))
        .then(|| problem.with_sequent(problem.formulas().clone(), judgement.sequent()));
    let sequent = inner.as_ref().unwrap_or(problem);
    let has_mingle = sequent.calculi() == Calculi::Valuations;
    let is_above_lr = sequent.machine_role() == MachineRole::Proves;
    let turns = schedule(sequent);
    let question = match sequent.machine_role() {
        MachineRole::Absent => None,
        // RM asks the oracle only if it has many atoms, and can do without its answer.
        MachineRole::Proves if has_mingle => {
            let asks_oracle = turns.iter().any(|&(method, _)| method == Method::Oracle);
            if asks_oracle { OracleQuestion::new(problem, judgement, budget).ok() } else { None }
        }
        MachineRole::Proves => Some(OracleQuestion::new(problem, judgement, budget)?),
        MachineRole::Decides | MachineRole::Refutes => {
            Some(OracleQuestion::of(Compiled::of(problem, budget)?, budget)?)
        }
    };
    let mut attempt = Attempt {
        problem,
        judgement,
        sequent,
        effort,
        budget,
        is_above_lr,
        oracle: question.as_ref().map(|question| (question, question.oracle())),
        frames: None,
        matrices: MatrixFinder::default(),
        distributor: None,
        deepening: None,
        tableaux: None,
        branch_frame: None,
        chain: 2,
        not_in_lr: false,
    };
    let outcome = take_turns(&mut attempt, turns, budget);
    if let (Ok(None) | Err(Stop::Time), Some(frame)) = (&outcome, attempt.branch_frame) {
        return Ok(refuted_by(frame));
    }
    let stop = match outcome {
        Ok(Some(settled)) => return Ok(settled),
        Ok(None) if attempt.not_in_lr || has_mingle || attempt.deepening.is_some() => {
            Stop::Exhausted
        }
        Ok(None) => Stop::Memory,
        Err(stop) => stop,
    };
    let worlds = attempt.frames.as_ref().map_or(0, FrameFinder::searched);
    Err(Undecided { stop, not_in_lr: attempt.not_in_lr && !has_mingle, worlds })
}

/// What a method keeps between its turns is made on the first, which most never get.
struct Attempt<'a> {
    problem: &'a Problem,
    judgement: &'a Judgement,
    /// The judgement as a problem of its own, for the models.
    sequent: &'a Problem,
    effort: Effort,
    /// For checking what has been found, which no turn should cut short.
    budget: &'a Budget,
    /// Whether the logic may prove what LR does not.
    is_above_lr: bool,
    oracle: Option<(&'a OracleQuestion, Oracle<'a>)>,
    frames: Option<FrameFinder>,
    matrices: MatrixFinder,
    distributor: Option<Distributor>,
    deepening: Option<Deepening>,
    tableaux: Option<TableauFinder>,
    /// That of an open branch. It serves if no small one is found.
    branch_frame: Option<Arc<Frame>>,
    /// The size of the next short chain.
    chain: usize,
    not_in_lr: bool,
}

impl Methods for Attempt<'_> {
    type Found = Settled;

    fn advance(&mut self, method: Method, turn: &Budget) -> Result<Option<Settled>, Stop> {
        let beside = &turn.less(self.oracle.as_ref().map_or(0, |(_, oracle)| oracle.bytes()));
        Ok(match method {
            Method::Oracle => self.ask_oracle(turn)?,
            Method::Frames(largest) => {
                let frames = self.frames.get_or_insert_with(|| FrameFinder::new(self.sequent));
                let smaller = self
                    .branch_frame
                    .as_ref()
                    .map(|known| (known.worlds().size() - 1).min(SMALL_FRAME));
                frames
                    .up_to(smaller.unwrap_or(largest), beside)?
                    .or(self.branch_frame.take())
                    .map(refuted_by)
            }
            Method::Tableaux => self.find_tableau(beside)?,
            Method::Matrices(largest) => self.find_matrix(largest, beside)?,
            Method::Spreading => self.distributor().spread(beside)?.map(Settled::Proof),
            Method::Lemmas => self.distributor().advance(beside)?.map(Settled::Proof),
            Method::Deepening => {
                let search = self.deepening.get_or_insert_with(|| Deepening::new(self.problem));
                search.advance(beside)?.map(Settled::Term)
            }
            Method::Exhaustion => {
                let search = unless_invalid(Exhaustion::check(self.problem, beside))?;
                search.map(|search| Settled::Refuted(Refutation::Exhausted(Arc::new(search))))
            }
            Method::ShortChains => self.try_short_chains(beside)?,
            // The chain may be longer than the checker takes.
            Method::Valuations => match unless_invalid(Validity::check(self.problem, beside))? {
                Some(Ok(validity)) => Some(Settled::Valid(validity.into())),
                Some(Err(model)) => Some(Settled::Refuted(model.into())),
                None => None,
            },
        })
    }

    fn handicap(&self, method: Method) -> u64 {
        // What no small frame refutes is likelier to have a long tableau than a large frame.
        if self.tableaux.is_some()
            && self.frames.as_ref().is_some_and(|frames| frames.searched() >= 4)
        {
            return if method == Method::Tableaux { 1 } else { 4 };
        }
        // Until LR is known to fail, it is by far the likeliest of R's methods to succeed.
        let is_of_r = !matches!(method, Method::Oracle | Method::ShortChains | Method::Valuations);
        if self.is_above_lr && !self.not_in_lr && is_of_r { 8 } else { 1 }
    }
}

impl Attempt<'_> {
    /// The oracle decides LR and E. A certificate for E also refutes in T, and one for R in RW, since those
    /// are weaker still.
    fn ask_oracle(&mut self, turn: &Budget) -> Result<Option<Settled>, Stop> {
        let Some((question, mut oracle)) = self.oracle.take() else { return Ok(None) };
        let restriction = self.problem.restriction();
        let only_refutes = self.problem.machine_role() == MachineRole::Refutes;
        let outcome = match oracle.decide(turn) {
            Err(Stop::Time) => {
                self.oracle = Some((question, oracle));
                return Err(Stop::Time);
            }
            Err(Stop::Overflow | Stop::Exhausted) if only_refutes => return Ok(None),
            outcome => outcome?,
        };
        drop(oracle);
        let budget = self.budget;
        Ok(match question.confirm(outcome, budget)? {
            OracleEvidence::Certificate(_) if self.is_above_lr => {
                self.not_in_lr = true;
                None
            }
            OracleEvidence::Certificate(certificate) => {
                let certified = Certified::new(question.compiled.clone(), certificate)?;
                Some(Settled::Refuted(Refutation::Certified(Arc::new(certified))))
            }
            OracleEvidence::Witness(_) if only_refutes => None,
            // A Fitch proof cannot share its parts, as a witness does, so even a verdict needs a short one.
            OracleEvidence::Witness(witness) if restriction.is_some() => Some(Settled::Term(
                entailment(question, &question.shorten(witness, budget), self.problem, budget)?,
            )),
            OracleEvidence::Witness(mut witness) => {
                if self.effort == Effort::Evidence {
                    witness = question.shorten(witness, budget);
                }
                Some(Settled::Proof(question.proof(
                    &witness,
                    self.problem,
                    self.judgement,
                    budget,
                )?))
            }
        })
    }

    fn find_tableau(&mut self, turn: &Budget) -> Result<Option<Settled>, Stop> {
        let finder =
            self.tableaux.get_or_insert_with(|| TableauFinder::new(self.sequent, self.effort));
        if let Some(tableau) = finder.advance(turn, self.budget)? {
            return Ok(Some(Settled::Valid(tableau.into())));
        }
        let branch = finder.open_branch.take();
        self.branch_frame = branch
            .and_then(|branch| frame_of_branch(&branch, self.sequent, self.budget))
            .map(Arc::new);
        Ok(self.branch_frame.take_if(|_| self.effort == Effort::Verdict).map(refuted_by))
    }

    fn find_matrix(&mut self, largest: usize, turn: &Budget) -> Result<Option<Settled>, Stop> {
        // Where only the oracle could have proved it, this last try ends the wait.
        let found = if self.oracle.is_none() && !self.is_above_lr {
            self.matrices
                .up_to(largest, self.sequent, SearchDepth::Any, &turn.turn(PATIENCE).fraction(5))
                .ok()
                .flatten()
        } else {
            self.matrices.up_to(largest, self.sequent, SearchDepth::Any, turn)?
        };
        Ok(found.map(|model| Settled::Refuted(model.into())))
    }

    fn try_short_chains(&mut self, turn: &Budget) -> Result<Option<Settled>, Stop> {
        while self.chain < (2 * self.problem.atoms().count()).min(6) {
            let chain = Arc::new(sugihara(self.chain).map_err(Rejection::from)?);
            let found = unless_invalid(Countermodel::first_in(
                &chain,
                self.problem,
                &mut Meter::new(turn),
            ))?;
            if let Some(model) = found.flatten() {
                return Ok(Some(Settled::Refuted(model.into())));
            }
            self.chain += 1;
        }
        Ok(None)
    }

    fn distributor(&mut self) -> &mut Distributor {
        self.distributor
            .get_or_insert_with(|| Distributor::new(self.problem, self.judgement, self.effort))
    }
}

/// In FDE a frame is shown as a row of the four values.
fn refuted_by(frame: Arc<Frame>) -> Settled {
    let row = (frame.problem().model_kind() == ModelKind::FourValues)
        .then(|| four_values(&frame))
        .flatten();
    Settled::Refuted(row.map_or(Refutation::Framed(frame), Refutation::from))
}

/// Where a checker does the search, its refusal only ends that method.
fn unless_invalid<T>(checked: Result<T, Rejection>) -> Result<Option<T>, Stop> {
    match checked {
        Ok(evidence) => Ok(Some(evidence)),
        Err(Rejection::Invalid(_)) => Ok(None),
        Err(Rejection::Stopped(stop)) => Err(stop),
    }
}
