//! Which methods each logic has, and how they take turns.
//!
//! In each *round* every method gets one *turn*, and each round is twice as long as the last. A
//! method that has nothing more to try drops out. Turns are measured in work and not by the clock,
//! so that a sequent gets the same evidence on every machine.
//!
//! For example, the schedule `[(Tableaux, 2), (Frames, 4)]` gives tableaux 2 milliseconds' worth of
//! work, frames 4, tableaux 4, frames 8, and so on. If one of them ends, the other gets all the
//! rest.

use crate::prover::models::{MOST_VALUES, MOST_WORLDS};
use crate::support::budget::{Budget, MILLISECOND, Stop};
use crate::syntax::{Calculi, Problem, Restriction};

/// A search for a proof or for a refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Asks the oracle about the problem's machine.
    Oracle,
    /// Looks for a refuting frame of up to this many worlds.
    Frames(usize),
    /// Looks for a refuting matrix of up to this many values.
    Matrices(usize),
    /// Looks for a closed tableau or an open branch.
    Tableaux,
    /// Looks for a proof with distribution and no lemma.
    Spreading,
    /// Looks for a proof with distribution and lemmas.
    Lemmas,
    /// In T and RW, looks for proofs with longer and longer lists of hypotheses.
    Deepening,
    /// In RW, runs the kernel's own complete search, which refutes by finding no proof.
    Exhaustion,
    /// In RM, looks for a refuting valuation in a short Sugihara chain.
    ShortChains,
    /// In RM, tries every valuation in the chain that is long enough to decide.
    Valuations,
}

/// A method with the length of its first turn, in milliseconds' worth of work.
pub type Turn = (Method, u64);

/// The methods for a problem, in the order of their turns. Each first turn is long enough for any
/// classroom formula, so the order says which evidence those get.
pub fn schedule(problem: &Problem) -> Vec<Turn> {
    use Method::*;
    let frames = Frames(MOST_WORLDS);
    // The number in `Frames` or `Matrices` is the most worlds or values to try. The number beside a
    // method is the length of its first turn, in milliseconds' worth of work.
    let [tiny_models, small_models, large_models] = if problem.has_frames() {
        [Frames(3), Frames(4), frames]
    } else {
        [Matrices(3), Matrices(4), Matrices(MOST_VALUES)]
    };
    // Where no small model refutes it, a lemma is likelier than a large model.
    let of_r = [
        (Oracle, 100),
        (tiny_models, 100),
        (Spreading, 100),
        (small_models, 100),
        (Lemmas, 400),
        (large_models, 100),
    ];
    match problem.calculi() {
        // With → alone, the restriction `Necessity` is that of E, `Ticket` of T, and `Linearity` of
        // RW.
        Calculi::RestrictedFitch(Restriction::Necessity) => vec![(Oracle, 100)],
        // A frame's search starts each size anew, so it gets the longer turn.
        Calculi::RestrictedFitch(Restriction::Ticket) => {
            vec![(Oracle, 64), (Deepening, 4), (frames, 16)]
        }
        Calculi::RestrictedFitch(Restriction::Linearity) => {
            vec![(Oracle, 64), (Exhaustion, 16), (Deepening, 4), (frames, 16)]
        }
        Calculi::Tableaux => vec![(Tableaux, 2), (frames, 4)],
        // This is RM.
        Calculi::Valuations => with_mingle(problem, &of_r),
        // This is R where distribution may matter. In the arms below, the oracle decides, and
        // models only stand in if it is slow.
        Calculi::Sequents if problem.distributes() => of_r.into(),
        // `!` multiplies the matrices of each size.
        Calculi::Sequents if problem.features().bang => {
            vec![(Oracle, 80), (Matrices(3), 40), (Matrices(MOST_VALUES), 8)]
        }
        Calculi::Sequents if problem.features().lattice() => {
            vec![(Oracle, 80), (Frames(4), 40), (Matrices(MOST_VALUES), 16)]
        }
        Calculi::Sequents => {
            vec![(Oracle, 80), (Matrices(4), 160), (Matrices(5), 70), (Matrices(MOST_VALUES), 8)]
        }
    }
}

/// The schedule of RM. It is decided by trying every valuation in a Sugihara chain with two values
/// for each atom, and one more for `⊨`. With many atoms those valuations are too many, and R's
/// methods are tried first.
fn with_mingle(problem: &Problem, of_r: &[Turn]) -> Vec<Turn> {
    const FEW_ATOMS: i32 = 5;
    const LONGEST_TURN: f64 = 20_000.0;
    const USUAL_TURN: u64 = 400;
    let atoms = problem.atoms().count() as i32;
    let mut turns = vec![(Method::ShortChains, USUAL_TURN)];
    if atoms > FEW_ATOMS {
        turns.extend(of_r);
    }
    // `Valuations` starts anew with each turn. So its first turn is as long as the whole check is
    // estimated to take, unless that is more than `LONGEST_TURN` milliseconds.
    let values = if problem.is_consequence() { 2 * atoms + 1 } else { 2 * atoms };
    let valuations = f64::from(values).powi(atoms);
    let work = valuations * 2.0 * problem.subformulas().len() as f64;
    let needed = work / MILLISECOND as f64 + 1.0;
    let first_turn = if needed < LONGEST_TURN { needed as u64 } else { USUAL_TURN };
    turns.push((Method::Valuations, first_turn));
    turns
}

/// Whatever runs the methods for `take_turns`.
pub trait Methods {
    type Found;

    /// Goes on with a method until it finds something, or its turn is over, which is `Stop::Time`.
    /// Returns `None` if the method has nothing more to try.
    fn advance(&mut self, method: Method, turn: &Budget) -> Result<Option<Self::Found>, Stop>;

    /// The number by which a method's turn is divided for now. It is at least 1.
    fn handicap(&self, method: Method) -> u64;
}

/// Gives out turns until a method finds something. Returns `None` once every method has ended or is
/// out of memory.
pub fn take_turns<M: Methods>(
    methods: &mut M,
    mut turns: Vec<Turn>,
    budget: &Budget,
) -> Result<Option<M::Found>, Stop> {
    let mut unit = MILLISECOND;
    while !turns.is_empty() {
        for (method, length) in turns.clone() {
            // Alone, a method need not be interrupted; but the lemmas take turns among themselves.
            let work = if turns.len() == 1 && method != Method::Lemmas {
                u64::MAX
            } else {
                unit.saturating_mul(length) / methods.handicap(method)
            };
            match methods.advance(method, &budget.turn(work)) {
                Ok(Some(found)) => return Ok(Some(found)),
                Ok(None) | Err(Stop::Memory) => turns.retain(|&(other, _)| other != method),
                // The turn is over, and perhaps the whole budget too.
                Err(Stop::Time) => budget.check()?,
                Err(stop) => return Err(stop),
            }
        }
        unit = unit.saturating_mul(2);
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::budget;

    /// Methods that succeed after a set amount of work, in milliseconds. Any other ends at once.
    struct Needing {
        needs: Vec<(Method, u64)>,
        /// The work that was done in each turn so far.
        log: Vec<(Method, u64)>,
    }

    impl Methods for Needing {
        type Found = Method;

        fn advance(&mut self, method: Method, turn: &Budget) -> Result<Option<Method>, Stop> {
            let Some((_, needed)) = self.needs.iter_mut().find(|(known, _)| *known == method)
            else {
                return Ok(None);
            };
            self.log.push((method, 0));
            while *needed > 0 {
                *needed -= 1;
                self.log.last_mut().unwrap().1 += 1;
                turn.spend(MILLISECOND)?;
            }
            Ok(Some(method))
        }

        fn handicap(&self, _: Method) -> u64 {
            1
        }
    }

    #[test]
    fn turns_double_by_work_and_a_method_that_has_ended_gets_no_more() {
        use Method::{Lemmas, Oracle, Tableaux};
        let mut methods = Needing { needs: vec![(Oracle, 1_000), (Tableaux, 5)], log: Vec::new() };
        let found =
            take_turns(&mut methods, vec![(Oracle, 3), (Lemmas, 9), (Tableaux, 1)], &budget());
        assert_eq!(found, Ok(Some(Tableaux)));
        assert_eq!(
            methods.log,
            [(Oracle, 3), (Tableaux, 1), (Oracle, 6), (Tableaux, 2), (Oracle, 12), (Tableaux, 2)]
        );
        assert_eq!(take_turns(&mut methods, vec![(Lemmas, 1)], &budget()), Ok(None));
        assert_eq!(
            take_turns(&mut methods, vec![(Oracle, 1)], &budget().turn(MILLISECOND)),
            Err(Stop::Time)
        );
    }
}
