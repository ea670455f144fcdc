//! Full R, which is undecidable: searches for a proof and for a frame take turns until one succeeds.

use std::time::Duration;

use super::frames::{self, FrameFinder};
use super::models::{Reach, find_model};
use super::undecided::Undecided;
use crate::budget::{Budget, Stop};
use crate::kernel::{Judgement, Proof, Refutation};
use crate::search::{Distributor, Evidence, Question};
use crate::syntax::{Logic, Problem};

pub enum Settled {
    Proof(Proof),
    /// Of the judgement as a sequent, whatever its focus.
    Refuted(Refutation),
}

/// `short` asks for a proof that is fit to read. A proof uses distribution only if LR has none, unless LR is
/// slow to decide.
pub fn settle(
    problem: &Problem,
    judgement: &Judgement,
    short: bool,
    budget: &Budget,
) -> Result<Settled, Undecided> {
    let sequent = match *judgement == Judgement::of(&problem.sequent) {
        true => problem.clone(),
        false => problem.about(problem.formulas.clone(), judgement.sequent()),
    };
    let mut rivals = Rivals {
        frames: FrameFinder::new(&sequent),
        distributor: Distributor::new(problem, judgement, short),
        problem,
        judgement,
        sequent,
        short,
        not_in_lr: false,
    };
    let settled = rivals.run(budget);
    settled.map_err(|stop| Undecided { stop, not_in_lr: rivals.not_in_lr, worlds: rivals.frames.searched() })
}

struct Rivals<'a> {
    problem: &'a Problem,
    judgement: &'a Judgement,
    sequent: Problem,
    short: bool,
    frames: FrameFinder,
    distributor: Distributor,
    not_in_lr: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Rival {
    Oracle,
    /// Up to this many worlds.
    Frames(usize),
    Spreading,
    Lemmas,
    /// For sequents with `!`, which have no frames.
    Matrices,
}

impl Rivals<'_> {
    /// Long enough for any classroom formula, so that the same one always gets the same evidence.
    const FIRST_TURN: Duration = Duration::from_millis(100);

    fn run(&mut self, budget: &Budget) -> Result<Settled, Stop> {
        let question = Question::new(self.problem, self.judgement, budget)?;
        let mut oracle = question.oracle();
        let larger =
            if self.sequent.features.bang { Rival::Matrices } else { Rival::Frames(frames::LARGEST) };
        let mut rivals =
            vec![Rival::Oracle, Rival::Frames(3), Rival::Spreading, Rival::Frames(4), Rival::Lemmas, larger];
        let mut length = Self::FIRST_TURN;
        while !rivals.is_empty() {
            for rival in rivals.clone() {
                // Until LR is known to fail, it is by far the likeliest to succeed.
                let share = if self.not_in_lr || rival == Rival::Oracle { length } else { length / 8 };
                // Where no small frame refutes it, a lemma is likelier than a large frame.
                let turn =
                    budget.within(if rival == Rival::Lemmas { share.saturating_mul(4) } else { share });
                let found = match rival {
                    Rival::Oracle => match oracle.decide(&turn) {
                        Ok(outcome) => self.take_up(&question, question.confirm(outcome, budget)?, budget),
                        Err(stop) => Err(stop),
                    },
                    _ => self.play(rival, &turn.less(oracle.bytes())),
                };
                match found {
                    Ok(Some(settled)) => return Ok(settled),
                    Err(Stop::Time) => budget.check()?,
                    Ok(None) | Err(Stop::Memory) => rivals.retain(|&other| other != rival),
                    Err(stop) => return Err(stop),
                }
            }
            length = length.saturating_mul(2);
        }
        Err(if self.not_in_lr { Stop::Exhausted } else { Stop::Memory })
    }

    fn take_up(
        &mut self,
        question: &Question,
        evidence: Evidence,
        budget: &Budget,
    ) -> Result<Option<Settled>, Stop> {
        let Evidence::Witness(witness) = evidence else {
            self.not_in_lr = true;
            return Ok(None);
        };
        let witness = if self.short { question.shorten(witness, budget) } else { witness };
        Ok(Some(Settled::Proof(question.proof(&witness, self.problem, self.judgement, budget)?)))
    }

    /// `None` if this rival has nothing more to try.
    fn play(&mut self, rival: Rival, turn: &Budget) -> Result<Option<Settled>, Stop> {
        Ok(match rival {
            Rival::Oracle => None,
            Rival::Frames(largest) => {
                self.frames.up_to(largest, turn)?.map(Refutation::Framed).map(Settled::Refuted)
            }
            Rival::Spreading => self.distributor.spread(turn)?.map(Settled::Proof),
            Rival::Lemmas => self.distributor.advance(turn)?.map(Settled::Proof),
            Rival::Matrices => match find_model(&self.sequent, Reach::Any, turn).found {
                Some(model) => Some(Settled::Refuted(model.into())),
                None => turn.check().map(|()| None)?,
            },
        })
    }
}

/// Whether a sequent that LR lacks is known to be a theorem of R, so that no frame refutes it.
pub fn needs_distribution(problem: &Problem, budget: &Budget) -> bool {
    if problem.logic != Logic::LR || !problem.features.lattice() {
        return false;
    }
    let mut search = Distributor::new(&problem.preferring(Logic::R), &Judgement::of(&problem.sequent), false);
    matches!(search.spread(budget), Ok(Some(_))) || matches!(search.advance(budget), Ok(Some(_)))
}
