//! Runs the methods on one sequent, and says what each one's result counts for in its logic.
//!
//! `schedule.rs` gives out the turns. `MethodRunner` keeps each search between its turns, and turns
//! a result into a verdict where it is one. The same result may count for less in another logic:
//! the oracle's certificate refutes in LR, but in R with ∧ or ∨ it only rules out the proofs
//! without distribution.
//!
//! For example, `a ∧ (b ∨ c) → a ∧ b ∨ c` is settled in R like this:
//!
//! ```text
//! Oracle      finds a certificate, so LR has no proof; the method ends
//! Frames(3)   finds no frame of up to three worlds; the method ends
//! Spreading   finds a proof, which is the verdict
//! ```

use std::ops::Range;
use std::sync::Arc;

use super::schedule::{Method, Methods, schedule, take_turns};
use super::undecided::Undecided;
use crate::kernel::{
    Certified, Compiled, Countermodel, Exhaustion, Frame, Judgement, Proof, Refutation, Rejection,
    Theorem, Validity, sugihara,
};
use crate::prover::derivations::{
    Deepening, Distributor, Effort, OracleEvidence, OracleQuestion, term_of_e_witness,
};
use crate::prover::models::{FrameFinder, MatrixFinder, SearchDepth, four_values, frame_of_branch};
use crate::prover::oracle::Oracle;
use crate::prover::tableau::TableauFinder;
use crate::prover::translate::Terms;
use crate::support::budget::{Budget, Meter, PATIENCE, Stop};
use crate::syntax::{Calculi, MachineRole, ModelKind, Problem};

/// Even once an open branch has given a frame, a smaller frame of up to this many worlds is worth
/// looking for.
const SMALL_FRAME: usize = 5;

/// Once no frame of up to so many worlds refutes a sequent, tableaux get the longer turns.
const WORLDS_BEFORE_TABLEAUX: usize = 4;

/// The turns of the other methods are then divided by this.
const HANDICAP_BESIDE_TABLEAUX: u64 = 4;

/// While LR may yet have a proof, the turns of R's other methods are divided by this.
const HANDICAP_BESIDE_LR: u64 = 8;

/// The sizes of the short Sugihara chains that are tried in RM.
const SHORT_CHAINS: Range<usize> = 2..6;

/// What a method has found that settles a judgement.
pub enum Settled {
    Proof(Proof),
    /// This term proves it in E, T or RW. Its Fitch proof has yet to be checked.
    Term(Terms),
    /// A tableau proves it, or the check of every valuation.
    Valid(Theorem),
    /// This refutes the judgement as a sequent, whatever its focus.
    Refuted(Refutation),
}

/// Gives turns to the methods of the problem's logic until one settles the judgement. That is the
/// problem's sequent, or in R and LR a goal inside its proof.
///
/// A proof in R uses distribution only if LR has none, unless LR is slow to decide.
pub fn settle(
    problem: &Problem,
    judgement: &Judgement,
    effort: Effort,
    budget: &Budget,
) -> Result<Settled, Undecided> {
    // Models refute a problem's sequent, so a goal inside a proof is made a problem of its own.
    let sequent = if *judgement == Judgement::of(problem.sequent()) {
        problem
    } else {
        &problem.with_sequent(problem.formulas().clone(), judgement.sequent())
    };
    // Only RM is decided by valuations.
    let has_mingle = sequent.calculi() == Calculi::Valuations;
    let turns = schedule(sequent);
    // The machine is compiled once, before the turns. `Proves` means that it is LR's machine in a
    // stronger logic, and `Refutes` that it is a stronger logic's machine.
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
    // The other searches are made on their first turns.
    let mut runner = MethodRunner {
        problem,
        judgement,
        sequent,
        effort,
        budget,
        is_above_lr: sequent.machine_role() == MachineRole::Proves,
        oracle: question.as_ref().map(|question| (question, question.oracle())),
        frames: None,
        matrices: MatrixFinder::default(),
        distributor: None,
        deepening: None,
        tableaux: None,
        branch_frame: None,
        chain: SHORT_CHAINS.start,
        not_in_lr: false,
    };
    let outcome = take_turns(&mut runner, turns, budget);
    // No smaller frame was found, so that of the open branch has to do.
    if let (Ok(None) | Err(Stop::Time), Some(frame)) = (&outcome, runner.branch_frame) {
        return Ok(refuted_by(frame));
    }
    let stop = match outcome {
        Ok(Some(settled)) => return Ok(settled),
        // These searches are incomplete, and may all end with no verdict.
        Ok(None) if runner.not_in_lr || has_mingle || runner.deepening.is_some() => Stop::Exhausted,
        // Otherwise a method that would have settled it ran out of memory.
        Ok(None) => Stop::Memory,
        Err(stop) => stop,
    };
    // With no verdict, the caller still learns what is known: up to how many worlds frames have
    // been searched, and whether LR has no proof.
    let worlds = runner.frames.as_ref().map_or(0, FrameFinder::searched);
    Err(Undecided { stop, not_in_lr: runner.not_in_lr && !has_mingle, worlds })
}

/// The state of every method between its turns. A search is made on its first turn, which most
/// never get.
struct MethodRunner<'a> {
    problem: &'a Problem,
    judgement: &'a Judgement,
    /// The judgement as a problem of its own, for the models.
    sequent: &'a Problem,
    effort: Effort,
    /// The whole budget. It serves for checking what has been found, which no turn should cut
    /// short.
    budget: &'a Budget,
    /// Whether the logic may prove what LR does not.
    is_above_lr: bool,
    /// The oracle at work, or `None` if there is no machine or the oracle has ended.
    oracle: Option<(&'a OracleQuestion, Oracle<'a>)>,
    frames: Option<FrameFinder>,
    matrices: MatrixFinder,
    distributor: Option<Distributor>,
    deepening: Option<Deepening>,
    tableaux: Option<TableauFinder>,
    /// The frame that an open branch of a tableau gave. It serves if no smaller one is found.
    branch_frame: Option<Arc<Frame>>,
    /// The size of the next short chain.
    chain: usize,
    /// Whether a certificate has shown that LR has no proof.
    not_in_lr: bool,
}

impl Methods for MethodRunner<'_> {
    type Found = Settled;

    fn advance(&mut self, method: Method, turn: &Budget) -> Result<Option<Settled>, Stop> {
        // The other methods get the memory that the oracle is not holding, which `less` takes off
        // the turn's budget.
        let beside_oracle =
            &turn.less(self.oracle.as_ref().map_or(0, |(_, oracle)| oracle.bytes()));
        Ok(match method {
            Method::Oracle => self.ask_oracle(turn)?,
            Method::Frames(largest) => self.find_frame(largest, beside_oracle)?,
            Method::Tableaux => self.find_tableau(beside_oracle)?,
            Method::Matrices(largest) => self.find_matrix(largest, beside_oracle)?,
            Method::Spreading => self.distributor().spread(beside_oracle)?.map(Settled::Proof),
            Method::Lemmas => self.distributor().advance(beside_oracle)?.map(Settled::Proof),
            Method::Deepening => {
                // This is the search for a proof in T or RW with → alone.
                let search = self.deepening.get_or_insert_with(|| Deepening::new(self.problem));
                search.advance(beside_oracle)?.map(Settled::Term)
            }
            Method::Exhaustion => {
                // This is the kernel's complete search in RW. It gives evidence only if there is no
                // proof.
                let search = unless_invalid(Exhaustion::check(self.problem, beside_oracle))?;
                search.map(|search| Settled::Refuted(Refutation::Exhausted(Arc::new(search))))
            }
            Method::ShortChains => self.try_short_chains(beside_oracle)?,
            // The checker tries every valuation, and gives the validity or else a countermodel. It
            // refuses, which is `None` here, if the chain is longer than it takes.
            Method::Valuations => {
                match unless_invalid(Validity::check(self.problem, beside_oracle))? {
                    Some(Ok(validity)) => Some(Settled::Valid(validity.into())),
                    Some(Err(model)) => Some(Settled::Refuted(model.into())),
                    None => None,
                }
            }
        })
    }

    /// The number by which a method's turn is divided, so 1 gives it a full turn.
    fn handicap(&self, method: Method) -> u64 {
        // What no small frame refutes is likelier to have a long tableau than a large frame.
        let searched = self.frames.as_ref().map_or(0, FrameFinder::searched);
        if self.tableaux.is_some() && searched >= WORLDS_BEFORE_TABLEAUX {
            return if method == Method::Tableaux { 1 } else { HANDICAP_BESIDE_TABLEAUX };
        }
        // Until LR is known to fail, it is by far the likeliest of R's methods to succeed.
        let is_other_method_of_r =
            !matches!(method, Method::Oracle | Method::ShortChains | Method::Valuations);
        if self.is_above_lr && !self.not_in_lr && is_other_method_of_r {
            HANDICAP_BESIDE_LR
        } else {
            1
        }
    }
}

impl MethodRunner<'_> {
    /// Gives the oracle a turn. It decides LR and E. A certificate for E also refutes in T, and one
    /// for R in RW, since those are weaker still.
    fn ask_oracle(&mut self, turn: &Budget) -> Result<Option<Settled>, Stop> {
        // The oracle is taken out, and is put back only if its turn runs out. After any other
        // outcome it has ended, and `Ok(None)` tells the schedule so.
        let Some((question, mut oracle)) = self.oracle.take() else { return Ok(None) };
        // Only E, T and RW with → alone have a restriction, which they put on Fitch's rules.
        let restriction = self.problem.restriction();
        let only_refutes = self.problem.machine_role() == MachineRole::Refutes;
        let outcome = match oracle.decide(turn) {
            Err(Stop::Time) => {
                self.oracle = Some((question, oracle));
                return Err(Stop::Time);
            }
            // In T and RW the oracle is only a help, so the other methods go on if it gives up.
            Err(Stop::Overflow | Stop::Exhausted) if only_refutes => return Ok(None),
            outcome => outcome?,
        };
        // The check needs the memory.
        drop(oracle);
        let budget = self.budget;
        // The evidence is checked on the whole budget, so that the end of a turn cannot lose it.
        Ok(match question.confirm(outcome, budget)? {
            // In a logic stronger than LR, a certificate only rules out the proofs of LR.
            OracleEvidence::Certificate(_) if self.is_above_lr => {
                self.not_in_lr = true;
                None
            }
            OracleEvidence::Certificate(certificate) => {
                let certified = Certified::new(question.compiled.clone(), certificate)?;
                Some(Settled::Refuted(Refutation::Certified(Arc::new(certified))))
            }
            // The stronger logic has a proof, which says nothing about T or RW.
            OracleEvidence::Witness(_) if only_refutes => None,
            // This is E, whose evidence is a Fitch proof. That cannot share subproofs as a witness
            // does, so the witness is shortened even if only the verdict is wanted.
            OracleEvidence::Witness(witness) if restriction.is_some() => {
                let witness = question.shorten(witness, budget);
                Some(Settled::Term(term_of_e_witness(question, &witness, self.problem, budget)?))
            }
            // This is a proof in LR, which is shortened only if someone is to read it.
            OracleEvidence::Witness(mut witness) => {
                if self.effort == Effort::Evidence {
                    witness = question.shorten(witness, budget);
                }
                let proof = question.proof(&witness, self.problem, self.judgement, budget)?;
                Some(Settled::Proof(proof))
            }
        })
    }

    /// Looks for a frame of up to `largest` worlds. If an open branch has given one already, it
    /// looks only for a small one that is better, and else settles for that.
    fn find_frame(&mut self, largest: usize, turn: &Budget) -> Result<Option<Settled>, Stop> {
        let largest = match &self.branch_frame {
            Some(known) => (known.worlds().size() - 1).min(SMALL_FRAME),
            None => largest,
        };
        let finder = self.frames.get_or_insert_with(|| FrameFinder::new(self.sequent));
        let found = finder.up_to(largest, turn)?;
        let fallback = self.branch_frame.take();
        Ok(found.or(fallback).map(refuted_by))
    }

    /// Looks for a closed tableau. If the search ends with an open branch, that may give a frame.
    fn find_tableau(&mut self, turn: &Budget) -> Result<Option<Settled>, Stop> {
        let finder =
            self.tableaux.get_or_insert_with(|| TableauFinder::new(self.sequent, self.effort));
        if let Some(tableau) = finder.advance(turn, self.budget)? {
            return Ok(Some(Settled::Valid(tableau.into())));
        }
        let branch = finder.open_branch.take();
        let frame = branch
            .and_then(|branch| frame_of_branch(&branch, self.sequent, self.budget))
            .map(Arc::new);
        match self.effort {
            Effort::Verdict => Ok(frame.map(refuted_by)),
            // Such a frame tends to be large, so for a reader we first look for a smaller one.
            Effort::Evidence => {
                self.branch_frame = frame;
                Ok(None)
            }
        }
    }

    /// Looks for a matrix of up to `largest` values, in the stock and then by SAT.
    fn find_matrix(&mut self, largest: usize, turn: &Budget) -> Result<Option<Settled>, Stop> {
        let is_last_try = self.oracle.is_none() && !self.is_above_lr;
        let found = if is_last_try {
            // Only the oracle could have proved the sequent, and the oracle has given up. If it is
            // a theorem, this search is in vain. So it gets at most `PATIENCE` work and a fifth of
            // the time that is left, and ends if those run out.
            let short = turn.turn(PATIENCE).fraction(5);
            self.matrices.up_to(largest, self.sequent, SearchDepth::Any, &short).unwrap_or(None)
        } else {
            self.matrices.up_to(largest, self.sequent, SearchDepth::Any, turn)?
        };
        Ok(found.map(|model| Settled::Refuted(model.into())))
    }

    /// Looks for a refuting valuation in the short Sugihara chains. A chain with twice as many
    /// values as there are atoms decides RM, and is left to `Method::Valuations`.
    fn try_short_chains(&mut self, turn: &Budget) -> Result<Option<Settled>, Stop> {
        while self.chain < (2 * self.problem.atoms().count()).min(SHORT_CHAINS.end) {
            let chain = Arc::new(sugihara(self.chain).map_err(Rejection::from)?);
            let found = unless_invalid(Countermodel::first_in(
                &chain,
                self.problem,
                &mut Meter::new(turn),
            ))?;
            // The outer `None` is a refusal by the checker, and the inner one a chain that refutes
            // nothing.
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

/// The refutation by a frame. In FDE that is shown as a row of the four values.
fn refuted_by(frame: Arc<Frame>) -> Settled {
    if frame.problem().model_kind() == ModelKind::FourValues
        && let Some(row) = four_values(&frame)
    {
        return Settled::Refuted(row.into());
    }
    Settled::Refuted(Refutation::Framed(frame))
}

/// Turns a checker's refusal into `None`. Where the checker itself does the search, a refusal only
/// ends that method.
fn unless_invalid<T>(checked: Result<T, Rejection>) -> Result<Option<T>, Stop> {
    match checked {
        Ok(evidence) => Ok(Some(evidence)),
        Err(Rejection::Invalid(_)) => Ok(None),
        Err(Rejection::Stopped(stop)) => Err(stop),
    }
}
