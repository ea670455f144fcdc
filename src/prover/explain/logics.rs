//! Why a sequent holds in some logics and not in others.

use super::sentence::{joined, list};
use crate::kernel::{Audit, Cite};
use crate::prover::decide::{Answer, Effort, MapLogic, MapVerdict, Verdict, answer};
use crate::prover::translate::{Terms, UncheckedFitch};
use crate::support::budget::Budget;
use crate::syntax::{Language, Logic, Problem, Restriction};

/// Which logics the map lacks and why, if it lacks any.
pub fn left_out(problem: &Problem) -> Option<String> {
    let mut groups: Vec<(Language, &str, Vec<String>)> = Vec::new();
    let places = MapLogic::all(problem);
    for logic in
        Logic::all().into_iter().filter(|&logic| !places.contains(&MapLogic::Relevant(logic)))
    {
        // Most sequents have an inner →, and that FDE has none goes without saying.
        let Some(sign) = problem.sign_outside(logic).filter(|_| logic != Logic::FDE) else {
            continue;
        };
        let language = logic.traits().language;
        match groups.iter_mut().find(|(known, ..)| *known == language) {
            Some((.., names)) => names.push(logic.to_string()),
            None => groups.push((language, sign, vec![logic.to_string()])),
        }
    }
    let mut sentences = Vec::new();
    for (language, sign, names) in groups {
        let [verb, place] = if names.len() == 1 { ["is", "it"] } else { ["are", "them"] };
        let names = joined(names);
        let takes = language.description();
        sentences.push(format!(
            "{names} {verb} left out: germane takes {takes} in {place}, and this has {sign}."
        ));
    }
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// What the whole map says of the problem that it was made for.
pub fn summary(problem: &Problem, map: &[MapVerdict], budget: &Budget) -> String {
    let mut verdicts = verdicts(map, budget);
    if let Some(logic) = undrawn_prover(map) {
        verdicts += &format!(" {logic}, which is not drawn, proves it already.");
    }
    let reads_it_otherwise = |placing: &MapVerdict| {
        placing.problem.is_below_r()
            && placing.problem.features().fusion != problem.features().fusion
    };
    if map.iter().any(reads_it_otherwise) {
        verdicts += " Below R there is no ∘, so there ↔ is read with ∧.";
    }
    match left_out(problem) {
        Some(left_out) => format!("{verdicts} {left_out}"),
        None => verdicts,
    }
}

/// The weakest logic that the drawing leaves out and that proves the sequent, though no logic below it does.
fn undrawn_prover(map: &[MapVerdict]) -> Option<Logic> {
    let mut proving = Vec::new();
    for placing in map.iter().filter(|placing| placing.verdict == Verdict::Provable) {
        let MapLogic::Relevant(logic) = placing.place else { continue };
        if !placing.place.is_drawn() && !proving.iter().any(|&weaker| logic.includes(weaker)) {
            return Some(logic);
        }
        proving.push(logic);
    }
    None
}

fn verdicts(map: &[MapVerdict], budget: &Budget) -> String {
    const R: Logic = Logic::R;
    let at = |place| map.iter().find(|placing| placing.place == place);
    let is = |place, verdict| at(place).is_some_and(|placing| placing.verdict == verdict);
    let holds = |logic| is(MapLogic::Relevant(logic), Verdict::Provable);
    let fails = |logic| is(MapLogic::Relevant(logic), Verdict::Unprovable);
    if is(MapLogic::Classical, Verdict::Unprovable) {
        return "It holds nowhere: a row of the truth table makes it false.".into();
    }
    if fails(R) {
        return match (holds(Logic::RM), is(MapLogic::Intuitionistic, Verdict::Provable)) {
            (true, _) => "It fails in R, and holds once mingle is added.",
            (false, true) if fails(Logic::RM) => {
                "It fails in R: it needs weakening, which intuitionistic and classical logic allow."
            }
            (false, true) => {
                "It fails in R, and holds in intuitionistic logic, which allows weakening."
            }
            (false, false)
                if !fails(Logic::RM) && is(MapLogic::Intuitionistic, Verdict::Unprovable) =>
            {
                "It fails in R, and in intuitionistic logic too."
            }
            (false, false) if is(MapLogic::Intuitionistic, Verdict::Unprovable) => {
                "It fails in R, and in intuitionistic logic too: it needs classical reasoning."
            }
            (false, false) => "It fails in R.",
        }
        .into();
    }
    let Some(in_r) = at(MapLogic::Relevant(R)).filter(|_| holds(R)) else {
        return "Whether it holds in R is not known.".into();
    };
    let mut clauses = Vec::new();
    if fails(Logic::LR) {
        clauses.push("not in LR: it needs distribution".to_owned());
    }
    clauses.extend(
        [Logic::E, Logic::T]
            .into_iter()
            .find(|&logic| fails(logic))
            .map(|logic| not_in(&in_r.problem.in_logic_if_possible(logic), budget)),
    );
    if fails(Logic::RW) {
        // It may not *need* contraction: with mingle, idempotence proves even contraction's own axiom.
        clauses.push("not in RW, which lacks contraction".to_owned());
    }
    if holds(Logic::T) && holds(Logic::RW) {
        let steps = [
            (Logic::TW, "which has neither contraction nor permutation"),
            (Logic::DW, "which lacks prefixing and suffixing"),
            (Logic::B, "which lacks contraposition"),
        ];
        let highest = steps.into_iter().find(|&(logic, _)| fails(logic));
        clauses.extend(highest.map(|(logic, lack)| format!("not in {logic}, {lack}")));
    }
    if is(MapLogic::Intuitionistic, Verdict::Unprovable) {
        clauses.push("not in intuitionistic logic: it needs classical negation".to_owned());
    }
    match clauses.is_empty() {
        true if map.iter().all(|placing| placing.verdict == Verdict::Provable) => {
            if holds(Logic::B) {
                return "It holds in every one of these logics.".into();
            }
            format!(
                "It holds in {} logic.",
                joined(map.iter().map(|placing| placing.place.to_string()).collect())
            )
        }
        true => "It holds in R.".into(),
        false => format!("It holds in R but {}.", clauses.join("; and ")),
    }
}

/// `not in E`, and the first step of R's Fitch proof that the problem's own logic forbids. That proof may not
/// be on show, so the step is told by its formulas.
pub(super) fn not_in(problem: &Problem, budget: &Budget) -> String {
    match forbidden_step(problem, budget) {
        Some(step) => format!("not in {}: its proof in R {step}", problem.logic()),
        None => format!("not in {}", problem.logic()),
    }
}

fn forbidden_step(problem: &Problem, budget: &Budget) -> Option<String> {
    let restriction = problem.restriction()?;
    let Answer::Provable(theorem) =
        answer(&problem.in_logic_if_possible(Logic::R), Effort::Evidence, budget)
    else {
        return None;
    };
    let written = UncheckedFitch::new(&Terms::new(theorem.problem(), theorem.derivation()?).ok()?);
    let lines = &written.lines;
    let formulas = written.problem.formulas();
    let audit =
        Audit::new(lines, &written.problem.in_logic_if_possible(problem.logic()), budget).ok()?;
    let wrong = &lines[audit.flaws.iter().position(Option::is_some)?];
    let mut cited = Vec::new();
    for cite in &wrong.cites {
        if let Cite::Line(number) = cite {
            cited.push(number - 1);
        }
    }
    let name = |place: usize| list(&written.problem, &[lines[place].formula]);
    Some(match (restriction, &cited[..]) {
        (Restriction::Necessity, _) => {
            let atom =
                *cited.iter().find(|&&place| !formulas[lines[place].formula].is_implication())?;
            format!(
                "brings the atom {} into a subproof, and E lets only implications in",
                name(atom)
            )
        }
        (Restriction::Ticket, &[major, minor]) => format!(
            "applies {} to {}, and T forbids that, since the implication rests on the later hypothesis",
            name(major),
            name(minor)
        ),
        (Restriction::Linearity, &[major, minor]) => {
            let shared =
                audit.indices[major].iter().find(|index| audit.indices[minor].contains(index))?;
            let assumes = |&place: &usize| {
                lines[place].rule.is_assumption() && audit.indices[place] == [*shared]
            };
            let hypothesis = name((0..lines.len()).find(assumes)?);
            format!("uses the hypothesis {hypothesis} more than once, and RW forbids that")
        }
        (Restriction::Ticket | Restriction::Linearity, _) => return None,
    })
}
