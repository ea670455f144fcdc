//! The plain words that open an explanation.
//!
//! `diagnosis.rs` picks one main sentence, and may put remarks before and after it. A remark that
//! goes before ends in a space, and one that goes after starts with one.

use super::experiments::Shortfall;
use super::fork::{Explosion, Uneven};
use super::reason::Reason;
use crate::kernel::Countermodel;
use crate::prover::models::value_names;
use crate::syntax::{Charset, Features, Formula, FormulaId, Logic, ModelKind, Problem, Sequent};

/// A longer list of formulas is cut short.
const MOST_NAMED: usize = 8;

/// A formula that is longer than this is cut short.
const LONGEST_NAME: usize = 60;

pub const UNEXPLAINED: &str =
    "There is no proof; time or memory ran out before the reason was found.";

pub const COMMAS_FUSE: &str = " The commas of a sequent fuse its premises, so that each has to be \
    used; joined by ∧ they do give the conclusion.";

pub const TRUTH_IS_PRESERVED: &str =
    " With ⊨ in place of ⊢ it holds: where the premises are true, so is the conclusion.";

pub const ORDER_COUNTS: &str = " Every premise is used, and it is their order that fails: here \
    they count as antecedents, one after another.";

pub const GAMMA_IS_ADMISSIBLE: &str = " This is disjunctive syllogism. As a rule, called γ, it is \
    admissible here all the same: whenever both premises are theorems, so is the conclusion.";

pub const TRUTH_IS_LOST: &str =
    "It is classically valid, but here the premises can all be true while the conclusion is not.";

pub const NEEDS_DISTRIBUTION: &str = "It needs distribution, which R has and LR lacks. ";

/// For a tautology that weakening does not prove, while it is not known whether a reductio would
/// help.
pub const NOT_DIRECTLY: &str = "It is a classical tautology, but without a reductio it has no \
    proof, even if assumptions may go unused.";

pub const NEEDS_REDUCTIO: &str = "It is a classical tautology. To let assumptions go unused is \
    not enough to prove it: it needs a reductio as well.";

/// The sentence for a hypothesis that only one branch of a fork uses.
pub fn of_uneven(problem: &Problem, uneven: &Uneven) -> String {
    let held = list(problem, &[uneven.hypothesis]);
    // The proof forks at a conjunction or a disjunction, whose branches are numbered 0 and 1.
    let is_used_on_left = uneven.used_in == 0;
    let whole = list(problem, &[uneven.forked]);
    if let Formula::And(..) = problem.formulas()[uneven.forked] {
        let [with, without] = if is_used_on_left { ["left", "right"] } else { ["right", "left"] };
        return format!(
            "The assumption {held} is used for the {with} half of {whole} but not for the \
             {without} half, and both halves have to rest on the same assumptions."
        );
    }
    let [with, without] = if is_used_on_left { ["first", "second"] } else { ["second", "first"] };
    format!(
        "The assumption {held} is used in the {with} case of {whole} but not in the {without}, \
         and both cases have to rest on the same assumptions."
    )
}

/// The sentence for a case that reaches the goal only through a contradiction.
pub fn of_explosion(problem: &Problem, explosion: &Explosion) -> String {
    let [whole, case, conclusion] = [explosion.disjunction, explosion.case, explosion.conclusion]
        .map(|formula| list(problem, &[formula]));
    format!(
        "Of the two cases of {whole}, the case {case} reaches {conclusion} only by explosion: it \
         runs into a contradiction, and a contradiction does not imply whatever one likes."
    )
}

/// The sentence for a reason, when nothing more exact is known. `row` is the false row of the truth
/// table, if that is the reason.
pub fn of_reason(problem: &Problem, reason: Reason, row: Option<&Countermodel>) -> String {
    match reason {
        Reason::NeedsWeakening => "It has a proof only if some assumption may go unused.".into(),
        Reason::BeyondWeakening => {
            "It is a classical tautology, but there is no proof even if assumptions may go unused."
                .into()
        }
        Reason::Falsifiable => {
            let clauses =
                row.map_or(Vec::new(), |row| value_clauses(problem, row, &["false", "true"]));
            if clauses.is_empty() {
                "It is false in the truth table, where t is true and f is false.".into()
            } else {
                format!("It is false when {}.", clauses.join(" and "))
            }
        }
    }
}

/// A clause such as "a and b are true" for each value that some atom has in the row, from the
/// highest value down. `names` has the name of each value, by its number.
fn value_clauses(problem: &Problem, row: &Countermodel, names: &[&str]) -> Vec<String> {
    let mut clauses = Vec::new();
    for (value, name) in names.iter().enumerate().rev() {
        let atoms: Vec<_> = problem.atoms().filter(|&atom| row.value(atom) == value).collect();
        if !atoms.is_empty() {
            let verb = if atoms.len() == 1 { "is" } else { "are" };
            clauses.push(format!("{} {verb} {name}", list(problem, &atoms)));
        }
    }
    clauses
}

/// The sentence for a row of FDE's table.
pub fn of_four_values(problem: &Problem, row: &Countermodel) -> String {
    let in_full = |word| match word {
        "both" => "both true and false",
        "neither" => "neither true nor false",
        other => other,
    };
    let names: Vec<_> = value_names(row.algebra()).into_iter().map(in_full).collect();
    let clauses = value_clauses(problem, row, &names);
    let outcome = if problem.premises().is_empty() {
        "it is not true"
    } else {
        "each premise is at least true, and the conclusion is not"
    };
    format!("When {}, {outcome}.", clauses.join(", and "))
}

/// The sentence for a core. If that has one member, `shortfall` may say how often it can be used.
pub fn of_core(problem: &Problem, core: &[FormulaId], shortfall: Option<Shortfall>) -> String {
    let names = list(problem, core);
    // A hypothesis that is no subformula of the sequent is the denial that a reductio assumes.
    let only_for_reductio = |hypothesis| !problem.subformulas().contains(hypothesis);
    // A shortfall says most, so it comes first. Without one, the size of the core picks the words.
    match (core, shortfall) {
        (_, Some(Shortfall { usable: 0, .. })) => {
            format!("{names} is assumed and no proof can use it.")
        }
        (_, Some(Shortfall { assumed, usable })) => {
            format!(
                "{names} is assumed {}, and a proof can use it only {}.",
                times(assumed),
                times(usable)
            )
        }
        ([denial], None) if only_for_reductio(denial) => {
            format!("A proof would have to assume {names} for a reductio, and then not use it.")
        }
        ([_], None) => {
            format!("Every attempt has to assume {names} somewhere, and then leaves it unused.")
        }
        ([_, _], None) => {
            format!("No proof uses every copy of both {names}: one has to go unused.")
        }
        _ => format!("No proof uses every copy of {names}: one has to go unused."),
    }
}

/// The remark for an implication whose two sides have no atom in common, and otherwise the empty
/// text. With `⊤`, `0` or `!` a theorem can be like that too, so nothing is said.
pub fn variable_sharing(problem: &Problem) -> &'static str {
    let Some((antecedents, consequent)) = two_sides(problem) else { return "" };
    let formulas = problem.formulas();
    let atoms = |roots: Vec<FormulaId>| {
        let mut parts = formulas.subformulas(roots);
        parts.retain(|&id| matches!(formulas[id], Formula::Atom(_)));
        parts
    };
    let left = atoms(antecedents);
    let right = atoms(vec![consequent]);
    let are_apart = !left.is_empty()
        && !right.is_empty()
        && left.iter().all(|atom| right.binary_search(atom).is_err());
    let Features { bang, top, zero, .. } = problem.features();
    if !are_apart || bang || top || zero {
        ""
    } else if problem.is_consequence() {
        "The premises and the conclusion share no variable. "
    } else {
        "The antecedent and the consequent share no variable. "
    }
}

/// The antecedents and the consequent that have to share a variable, or `None` if the problem is no
/// implication. With `⊨`, the premises and the conclusion have to share a variable only in FDE.
fn two_sides(problem: &Problem) -> Option<(Vec<FormulaId>, FormulaId)> {
    if problem.model_kind() == ModelKind::FourValues {
        return Some((problem.premises().to_vec(), problem.stated().goal));
    }
    if problem.is_consequence() {
        return None;
    }
    let Sequent { hypotheses, goal } = problem.sequent();
    if !hypotheses.is_empty() {
        return Some((hypotheses.clone(), *goal));
    }
    let formulas = problem.formulas();
    match formulas[*goal] {
        // A negation is stored as `A → f`, but is not read as an implication.
        Formula::Implies(a, b) if formulas[b] != Formula::Falsity => Some((vec![a], b)),
        _ => None,
    }
}

/// Whether the sequent is Ackermann's rule γ, from A and ¬A ∨ B to B, in a logic in which Meyer and
/// Dunn showed it to be admissible. The two premises may also be joined by ∧.
pub fn is_admissible_gamma(problem: &Problem) -> bool {
    let Features { bang, top, zero, .. } = problem.features();
    let is_covered = [Logic::T, Logic::E, Logic::R, Logic::RM].contains(&problem.logic());
    if !is_covered || !problem.has_classical_negation() || bang || top || zero {
        return false;
    }
    let formulas = problem.formulas();
    let Sequent { hypotheses, goal } = problem.stated();
    let (one, other) = match hypotheses[..] {
        [one, other] => (one, other),
        [only] => match formulas[only] {
            Formula::And(one, other) => (one, other),
            _ => return false,
        },
        _ => return false,
    };
    // The minor premise is A, and the major one is ¬A ∨ B or B ∨ ¬A.
    let gives_goal = |minor, major| {
        let Formula::Or(left, right) = formulas[major] else { return false };
        (right == *goal && formulas.contradict(minor, left))
            || (left == *goal && formulas.contradict(minor, right))
    };
    gives_goal(one, other) || gives_goal(other, one)
}

fn times(count: u64) -> String {
    match count {
        1 => "once".into(),
        2 => "twice".into(),
        _ => format!("{count} times"),
    }
}

/// Names formulas as in "a, b and c", cut short where it would be more than a reader takes in.
pub(super) fn list(problem: &Problem, formulas: &[FormulaId]) -> String {
    let mut names: Vec<_> = formulas
        .iter()
        .take(MOST_NAMED)
        .map(|&id| problem.formulas().brief(id, Charset::Unicode, LONGEST_NAME))
        .collect();
    if formulas.len() > MOST_NAMED {
        names.push(format!("{} more", formulas.len() - MOST_NAMED));
    }
    joined(names)
}

/// Joins names as in "a, b and c".
pub fn joined(mut names: Vec<String>) -> String {
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}
