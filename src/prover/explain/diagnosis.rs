//! Puts together why a sequent is unprovable: the reason, the core, the near miss and the repairs.
//!
//! The *reason* is one of three kinds: the sequent is false in the truth table, or it needs
//! weakening, or not even weakening proves it. The reason comes first, then the near miss and the
//! core, and last the repairs. The sentence gets more exact as they come, so it says something even
//! if time runs out. For `a → a → a`:
//!
//! ```text
//! after the reason   It has a proof only if some assumption may go unused.
//! after the core     a is assumed twice, and a proof can use it only once.
//! ```
//!
//! Cores and near misses need the machine of LR. In the other logics, a sequent that needs
//! weakening in R too borrows R's near miss, and one that holds in R is explained by what its own
//! logic lacks.

use std::sync::Arc;

use super::experiments::Experiments;
use super::logics::not_in;
use super::reason::{Reason, reason};
use super::repair::{Repair, RepairKind, conjoined, preserving, reordered, repairs, strengthened};
use super::{fork, sentence};
use crate::kernel::{Counter, Judgement, Proof, Refutation};
use crate::prover::decide::{Answer, Effort, Verdict, answer, needs_distribution};
use crate::prover::derivations::OracleQuestion;
use crate::support::budget::{Budget, MILLISECOND, Stop};
use crate::syntax::{FormulaId, Logic, ModelKind, Problem};

/// The work that goes into finding out whether a sequent of LR lacks only distribution.
const DISTRIBUTION_WORK: u64 = 200 * MILLISECOND;

/// The whole explanation apart from the countermodels. What time did not allow for is left empty.
#[derive(Clone, Debug, Default)]
pub struct Diagnosis {
    /// The kind of reason. A sequent that holds in R, and fails only in a weaker logic, has none.
    pub reason: Option<Reason>,
    /// The explanation in plain words.
    pub sentence: String,
    /// No proof uses every assumption of these, and one does if any of them is excused.
    pub core: Vec<FormulaId>,
    /// The assumptions that the sentence blames.
    pub blamed: Vec<FormulaId>,
    /// A derivation that is a proof but for its `idle` steps. It may have a `reductio` that the
    /// problem leaves out.
    pub near_miss: Option<Arc<Proof>>,
    pub repairs: Vec<Repair>,
    /// Whether the budget allowed for every part.
    pub is_finished: bool,
}

impl Diagnosis {
    const MOST_REPAIRS: usize = 4;

    /// Diagnoses a problem that is known to be unprovable.
    pub fn new(problem: &Problem, budget: &Budget) -> Self {
        let mut diagnosis = Self { sentence: sentence::UNEXPLAINED.into(), ..Self::default() };
        // Running out of time loses only the parts that are still to come.
        diagnosis.is_finished = diagnosis.fill(problem, budget).is_ok();
        diagnosis.sentence.insert_str(0, sentence::variable_sharing(problem));
        // A sequent that fails with `⊢` may hold with `⊨`, unless it is false in the truth table.
        if diagnosis.reason != Some(Reason::Falsifiable)
            && let Some(repair) = preserving(problem, budget)
        {
            diagnosis.sentence += sentence::TRUTH_IS_PRESERVED;
            // This repair comes last, but is never the one that is cut off.
            let place = diagnosis.repairs.len().min(Self::MOST_REPAIRS - 1);
            diagnosis.repairs.insert(place, repair);
            diagnosis.repairs.truncate(Self::MOST_REPAIRS);
        }
        // The rule γ is disjunctive syllogism, from A and ¬A ∨ B to B. It fails as a sequent, but
        // leads from theorems to theorems, which is worth telling whoever asks for it.
        if sentence::is_admissible_gamma(problem) {
            diagnosis.sentence += sentence::GAMMA_IS_ADMISSIBLE;
        }
        diagnosis
    }

    /// The repairs that a person is shown. Few know `!`, so it is offered only to those who have
    /// typed one, or where nothing else helps.
    pub fn offered_repairs(&self, problem: &Problem) -> Vec<&Repair> {
        let is_plain = |repair: &Repair| repair.change != RepairKind::Reuse;
        let offers_bang = problem.features().bang || !self.repairs.iter().any(is_plain);
        self.repairs.iter().filter(|repair| offers_bang || is_plain(repair)).collect()
    }

    /// The near miss, if it takes only rules that the problem's machine has.
    pub fn near_run(&self) -> Option<&Arc<Proof>> {
        if self.reason == Some(Reason::NeedsWeakening) { self.near_miss.as_ref() } else { None }
    }

    /// Finds the reason, and then the parts that go with it.
    fn fill(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        if problem.model_kind() == ModelKind::FourValues {
            return self.in_four_values(problem, budget);
        }
        // `row` is the row of the truth table that falsifies the sequent, if one does.
        let Some((reason, row)) = reason(problem, budget)? else {
            self.holds_in_r(problem, budget);
            return Ok(());
        };
        self.reason = Some(reason);
        self.sentence = sentence::of_reason(problem, reason, row.as_ref());
        match reason {
            Reason::Falsifiable => Ok(()),
            // `A, B ⊨ C` is decided as `A ∧ B ∧ t → C`. The user never wrote that formula, so it
            // would not help to say what goes unused in it.
            Reason::BeyondWeakening | Reason::NeedsWeakening if problem.is_consequence() => {
                self.sentence = sentence::TRUTH_IS_LOST.into();
                self.mention_distribution(problem, budget);
                Ok(())
            }
            Reason::BeyondWeakening => match problem.with_reductio() {
                Some(classical) => self.try_reductio(&classical, budget),
                None => Ok(()),
            },
            // Only R and LR have sequent derivations, and so near misses of their own.
            Reason::NeedsWeakening if problem.has_sequents() => self.analyse(problem, budget),
            Reason::NeedsWeakening => self.borrow_from_r(problem, budget),
        }
    }

    /// Explains a sequent of another logic that needs weakening in R too. R's near miss carries
    /// over, but not its core, and a repair has to work in the problem's own logic.
    fn borrow_from_r(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        let mut in_r = Self::default();
        in_r.analyse(&problem.in_logic_if_possible(Logic::R), budget)?;
        if problem.is_below_r() && !in_r.sentence.is_empty() {
            self.sentence = format!("R has no proof of it either. {}", in_r.sentence);
        }
        self.near_miss = in_r.near_miss;
        for repair in in_r.repairs {
            let Ok(changed) = repair.problem.in_logic(problem.logic()) else { continue };
            let verdict = answer(&changed, Effort::Verdict, &budget.fraction(4)).verdict();
            if verdict == Verdict::Provable {
                self.repairs.push(Repair { problem: changed, ..repair });
            }
        }
        Ok(())
    }

    /// If the problem is in LR and is quickly seen to hold in R, says so first.
    fn mention_distribution(&mut self, problem: &Problem, budget: &Budget) {
        if needs_distribution(problem, &budget.turn(DISTRIBUTION_WORK)) {
            self.sentence.insert_str(0, sentence::NEEDS_DISTRIBUTION);
        }
    }

    /// Explains a sequent of FDE, where a row of the four values says it all.
    fn in_four_values(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        const GLANCE: u64 = 20 * MILLISECOND;
        match answer(problem, Effort::Evidence, budget) {
            Answer::Unprovable(Refutation::Modelled(row)) => {
                self.sentence = sentence::of_four_values(problem, &row);
            }
            Answer::Unknown(undecided) => return Err(undecided.stop),
            _ => return Err(Stop::Refused),
        }
        // Only the JSON has the reason, which depends on R's verdict, so nobody is kept waiting for
        // it.
        if let Ok(Some((found, _))) = reason(problem, &budget.turn(GLANCE)) {
            self.reason = Some(found);
        }
        Ok(())
    }

    /// Explains a sequent that holds in R, but not in its own weaker logic.
    fn holds_in_r(&mut self, problem: &Problem, budget: &Budget) {
        self.sentence = format!("It holds in R but {}.", not_in(problem, budget));
        if let Some(repair) = reordered(problem, budget) {
            self.sentence += sentence::ORDER_COUNTS;
            self.repairs.push(repair);
        }
        if let Some((lacking, repair)) = strengthened(problem, budget) {
            // In E, T and RW with → alone, the sentence has named the forbidden Fitch step already.
            if problem.restriction().is_none() {
                let names = sentence::joined(
                    lacking.iter().map(|postulate| postulate.to_string()).collect(),
                );
                self.sentence +=
                    &format!(" A tableau for it uses {names}, which {} lacks.", problem.logic());
            }
            self.repairs.push(repair);
        }
    }

    /// Looks for a near miss of a tautology that weakening alone does not prove. The problem has
    /// had `reductio` added.
    fn try_reductio(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        // This sentence stays if time runs out.
        let without_near_miss =
            std::mem::replace(&mut self.sentence, sentence::NOT_DIRECTLY.into());
        let judgement = Judgement::of(problem.sequent());
        let experiments =
            Experiments { question: OracleQuestion::new(problem, &judgement, budget)?, budget };
        let Some(witness) = experiments.with_weakening()? else {
            self.sentence = without_near_miss;
            return Ok(());
        };
        self.sentence = sentence::NEEDS_REDUCTIO.into();
        let (lenient, witness) = experiments.fewest_idle(witness, &[])?;
        self.near_miss = Some(Arc::new(lenient.proof(&witness, problem, &judgement, budget)?));
        Ok(())
    }

    /// Finds the core, the near miss and the repairs of a sequent of R or LR that needs weakening.
    fn analyse(&mut self, problem: &Problem, budget: &Budget) -> Result<(), Stop> {
        let judgement = Judgement::of(problem.sequent());
        let experiments =
            Experiments { question: OracleQuestion::new(problem, &judgement, budget)?, budget };
        let formula = |&counter: &Counter| experiments.question.compiled.hypotheses[counter];

        // The near miss comes from a run in which hypotheses may go unused, with as few of those as
        // will do. `lenient` is the question to the oracle that excuses just those.
        let core_in_lr = experiments.core()?;
        let witness = experiments.with_weakening()?.ok_or(Stop::Refused)?;
        let (lenient, witness) = experiments.fewest_idle(witness, &core_in_lr)?;
        let near_miss = Arc::new(lenient.proof(&witness, problem, &judgement, budget)?);
        self.near_miss = Some(near_miss.clone());
        // That run leaves the `idle` hypotheses unused. Of those, the `uneven` ones are used in one
        // branch of a fork and not in the other.
        let idle: Vec<_> = witness.unpaid.iter().map(formula).collect();
        let uneven: Vec<_> = witness.uneven.iter().map(formula).collect();

        let core = if problem.distributes() {
            experiments.core_in_r(problem, &core_in_lr)?
        } else {
            Some(core_in_lr)
        };
        if let Some(core) = &core {
            self.core = core.iter().map(formula).collect();
            self.core.sort_by_key(|&hypothesis| problem.rank(hypothesis));
            // The *shortfall* says how many copies of the hypothesis a proof can use. The oracle
            // counts that for LR, so it is not claimed where distribution might use more, nor where
            // the fault lies at a fork.
            let shortfall = match core[..] {
                [only] if !problem.distributes() && !witness.uneven.contains(&only) => {
                    experiments.shortfall(only)?
                }
                _ => None,
            };
            self.sentence = sentence::of_core(problem, &self.core, shortfall);
            self.blamed.clone_from(&self.core);
        }
        self.blame_a_fork(problem, &near_miss, uneven, budget)?;
        self.add_repairs(problem, &idle, budget)
    }

    /// If the near miss goes wrong at a fork, replaces the sentence about the core with one about
    /// that fork, which says more. There are two such faults:
    ///
    /// - A case *explodes* if it reaches the goal only through a contradiction, as the case `p`
    ///   does in `(p ∨ q) ∧ ¬p → q`.
    /// - A hypothesis is *uneven* if only one branch uses it, as with `a` in `a → b → a ∧ b`.
    fn blame_a_fork(
        &mut self,
        problem: &Problem,
        near_miss: &Proof,
        mut suspects: Vec<FormulaId>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        // Members of the core are tried first.
        suspects.sort_by_key(|hypothesis| !self.core.contains(hypothesis));
        if let Some(explosion) = fork::explosion(near_miss, budget)? {
            self.sentence = sentence::of_explosion(problem, &explosion);
            self.blamed = vec![explosion.case];
        } else if let Some(uneven) = fork::uneven(near_miss, &suspects) {
            self.sentence = sentence::of_uneven(problem, &uneven);
            self.blamed = vec![uneven.hypothesis];
        }
        Ok(())
    }

    /// Finds the repairs. The sentence keeps what it says, and may gain a remark at either end.
    fn add_repairs(
        &mut self,
        problem: &Problem,
        idle: &[FormulaId],
        budget: &Budget,
    ) -> Result<(), Stop> {
        // `a, b ⊢ a ∧ b` fails because a comma means fusion. With ∧ in its place it holds.
        if let Some(repair) = conjoined(problem, budget)? {
            self.sentence += sentence::COMMAS_FUSE;
            self.repairs.push(repair);
        }
        self.mention_distribution(problem, budget);
        repairs(problem, &self.core, idle, budget, &mut self.repairs)?;
        self.repairs.truncate(Self::MOST_REPAIRS);
        Ok(())
    }
}
