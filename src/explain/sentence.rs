//! The one plain sentence that opens an explanation.

use super::lab::Shortfall;
use super::reason::Reason;
use crate::kernel::{Countermodel, Proof, Rule, Step};
use crate::syntax::{Charset, Features, Formula, FormulaId, Problem};

pub const UNEXPLAINED: &str = "There is no proof; time or memory ran out before the reason was found.";

pub const COMMAS_FUSE: &str = " The commas of a sequent fuse its premises, so that each has to be used; joined by ∧ they do give the conclusion.";

pub const NEEDS_DISTRIBUTION: &str = "It needs distribution, which R has and LR lacks. ";

/// For a near miss in which one branch of a fork uses a hypothesis, and the other does not.
pub fn of_fork(near_miss: &Proof, uneven: &[FormulaId]) -> Option<String> {
    let (problem, formulas) = (near_miss.problem(), &near_miss.problem().formulas);
    // For each step, one of those hypotheses that idles above it.
    let mut idling: Vec<Option<FormulaId>> = Vec::with_capacity(near_miss.steps.len());
    let mut found = None;
    for id in near_miss.ids() {
        let Step { rule, premises, conclusion } = &near_miss[id];
        let own = (*rule == Rule::Idle).then(|| near_miss.principal(id, formulas));
        let above = premises.iter().enumerate().find_map(|(side, &premise)| Some((side, idling[premise]?)));
        idling.push(own.filter(|held| uneven.contains(held)).or(above.map(|(_, held)| held)));
        let is_uneven = |&(side, held): &(usize, FormulaId)| {
            rule.forks() && conclusion.context.contains(held) && idling[premises[1 - side]] != Some(held)
        };
        found = found.or(above.filter(is_uneven).map(|(side, held)| (id, side, held)));
    }
    let (step, side, held) = found?;
    let whole = near_miss.principal(step, formulas);
    let name = |formula| list(problem, &[formula]);
    let (without, with) = (formulas[whole].parts().nth(side)?, formulas[whole].parts().nth(1 - side)?);
    let [whole, held, with, without] = [whole, held, with, without].map(name);
    Some(match near_miss[step].rule {
        Rule::AndRight => format!(
            "The two halves of {whole} rest on different assumptions: {held} is used for {with} but not for {without}, and a conjunction needs the same ones on both sides."
        ),
        _ => format!(
            "The two cases of {whole} rest on different assumptions: {held} is used in the case {with} but not in the case {without}, and both cases have to use the same ones."
        ),
    })
}

pub fn of_reason(problem: &Problem, reason: Reason, row: Option<&Countermodel>) -> String {
    match (reason, row) {
        (Reason::NeedsWeakening, _) => "It has a proof only if some assumption may go unused.".into(),
        (Reason::BeyondWeakening, _) => {
            "It is a classical tautology, but there is no proof even if assumptions may go unused.".into()
        }
        (Reason::Falsifiable, row) => {
            let clauses = [(1, "true"), (0, "false")].into_iter().filter_map(|(value, word)| {
                let atoms: Vec<_> =
                    problem.atoms().filter(|&atom| row.is_some_and(|row| row.value(atom) == value)).collect();
                let verb = if atoms.len() == 1 { "is" } else { "are" };
                (!atoms.is_empty()).then(|| format!("{} {verb} {word}", list(problem, &atoms)))
            });
            match clauses.collect::<Vec<_>>() {
                none if none.is_empty() => {
                    "It is false in the truth table, where t is true and f is false.".into()
                }
                clauses => format!("It is false when {}.", clauses.join(" and ")),
            }
        }
    }
}

pub fn of_core(problem: &Problem, core: &[FormulaId], shortfall: Option<Shortfall>) -> String {
    let names = list(problem, core);
    let only_for_reductio = |hypothesis| !problem.subformulas.contains(hypothesis);
    match (core, shortfall) {
        (_, Some(Shortfall { usable: 0, .. })) => format!("{names} is assumed and no proof can use it."),
        (_, Some(Shortfall { assumed, usable })) => {
            format!("{names} is assumed {}, and a proof can use it only {}.", times(assumed), times(usable))
        }
        ([denial], None) if only_for_reductio(denial) => {
            format!("A proof would have to assume {names} for a reductio, and then not use it.")
        }
        ([_], None) => format!("Every attempt has to assume {names} somewhere, and then leaves it unused."),
        ([_, _], None) => format!("No proof uses both {names}: one of them has to go unused."),
        _ => format!("No proof uses all of {names}: one of them has to go unused."),
    }
}

/// The remark for an implication that fails the test of variable sharing. With constants or `!` the test
/// does not hold, so nothing is said.
pub fn variable_sharing(problem: &Problem) -> &'static str {
    let formulas = &problem.formulas;
    let (antecedents, consequent) = match (&problem.sequent.hypotheses[..], formulas[problem.sequent.goal]) {
        ([], Formula::Implies(a, b)) if formulas[b] != Formula::Falsity => (vec![a], b),
        ([], _) => return "",
        (hypotheses, _) => (hypotheses.to_vec(), problem.sequent.goal),
    };
    let atoms = |roots: Vec<FormulaId>| -> Vec<_> {
        formulas
            .subformulas(roots)
            .into_iter()
            .filter(|&id| matches!(formulas[id], Formula::Atom(_)))
            .collect()
    };
    let (left, right) = (atoms(antecedents), atoms(vec![consequent]));
    let apart =
        !left.is_empty() && !right.is_empty() && left.iter().all(|atom| right.binary_search(atom).is_err());
    let Features { bang, top, zero, .. } = problem.features;
    if apart && !(bang || top || zero) { " The antecedent and the consequent share no variable." } else { "" }
}

fn times(count: u64) -> String {
    match count {
        1 => "once".into(),
        2 => "twice".into(),
        _ => format!("{count} times"),
    }
}

/// `a, b and c`, cut short where it would be more than a reader takes in.
fn list(problem: &Problem, formulas: &[FormulaId]) -> String {
    const MOST: usize = 8;
    let mut names: Vec<_> =
        formulas.iter().take(MOST).map(|&id| problem.formulas.brief(id, Charset::Unicode, 60)).collect();
    let last = if formulas.len() > MOST {
        format!("{} more", formulas.len() - MOST)
    } else {
        names.pop().unwrap_or_default()
    };
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}
