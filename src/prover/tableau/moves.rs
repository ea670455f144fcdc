//! The steps that would add something to a branch.

use std::collections::BTreeSet;

use crate::kernel::{Claim, Claims, TableauRule, TableauStep};
use crate::syntax::{Formula, Postulate, Postulates, Problem, WorldName};

/// The step that closes a branch, if two of its lines contradict each other.
pub(super) fn clash(branch: &[Claim]) -> Option<TableauStep> {
    let cites = branch.iter().zip(1..).find_map(|(&line, holds)| {
        let Claim::True(formula, world) = line else { return None };
        Some(vec![
            holds,
            1 + branch.iter().position(|&other| other == Claim::False(formula, world))?,
        ])
    })?;
    Some(TableauStep { rule: TableauRule::Clash, cites, ..TableauStep::OPEN })
}

/// Those that the lines themselves ask for come first, by their lines. With none, the branch is complete.
pub fn moves(branch: &[Claim], problem: &Problem) -> Vec<TableauStep> {
    let worlds = worlds_of(branch, problem);
    let free = worlds.last().map_or(0, |world| world.number() + 1);
    let new = [free, free + 1].map(WorldName::new);
    let lines = 1..=branch.len();
    let facts: Vec<_> =
        lines.clone().filter(|&number| branch[number - 1].signed().is_none()).collect();
    // Each way to start a step: the lines that it cites, or else the world that it is about.
    let mut starts = Vec::new();
    for first in lines {
        starts.extend(facts.iter().map(|&second| (vec![first, second], Vec::new())));
        starts.push((vec![first], Vec::new()));
    }
    starts.extend(worlds.iter().map(|&world| (Vec::new(), vec![world])));
    let premises = problem.premises().iter().map(|&premise| TableauRule::Premise(premise));
    let rules = premises
        .chain([TableauRule::Connective, TableauRule::Heredity])
        .chain(usable(problem).iter().map(TableauRule::Postulate));
    let mut moves = Vec::from_iter(clash(branch));
    for rule in rules {
        for (cites, about) in &starts {
            let cited: Vec<_> = cites.iter().map(|number| branch[number - 1]).collect();
            let fitting = (0..=new.len()).find_map(|count| {
                let worlds = [about, &new[..count]].concat();
                Some((
                    rule.apply(&cited, &worlds, problem)
                        .filter(|outcome| outcome.new_worlds == count)?,
                    worlds,
                ))
            });
            let Some((outcome, named)) = fitting else { continue };
            let is_needless =
                rule == TableauRule::Connective && cited.len() == 1 && is_spared(cited[0], problem);
            if !is_needless && !is_spent(rule, &cited, &named, branch, problem) {
                let added = |lines: &Claims| {
                    (0..lines.len())
                        .filter(|&place| {
                            !branch.contains(&lines[place])
                                && !lines[..place].contains(&lines[place])
                        })
                        .map(|place| lines[place])
                        .collect()
                };
                moves.push(TableauStep {
                    rule,
                    cites: cites.clone(),
                    worlds: named,
                    branches: outcome.branches.iter().map(added).collect(),
                });
            }
        }
    }
    moves
}

/// In B and DW the root needs no triple, since the rule for a normal world does as much.
fn is_spared(line: Claim, problem: &Problem) -> bool {
    let is_plain = problem.premises().is_empty()
        && Postulate::BASIC.with(Postulate::Contraposition).includes(problem.postulates());
    is_plain
        && matches!(line, Claim::False(formula, world) if world == WorldName::new(0) && problem.formulas().conditional(formula).is_some())
}

/// Whether the branch has what a step gives, with worlds of its own in the place of the new ones.
pub(super) fn is_spent(
    rule: TableauRule,
    cited: &[Claim],
    worlds: &[WorldName],
    branch: &[Claim],
    problem: &Problem,
) -> bool {
    let Some(outcome) = rule.apply(cited, worlds, problem) else { return false };
    let mut choices = vec![worlds[..worlds.len() - outcome.new_worlds].to_vec()];
    for _ in 0..outcome.new_worlds {
        let old = worlds_of(branch, problem);
        choices = choices
            .iter()
            .flat_map(|chosen| old.iter().map(move |&world| [chosen, &[world][..]].concat()))
            .collect();
    }
    let mut outcomes = choices.iter().filter_map(|chosen| rule.apply(cited, chosen, problem));
    outcomes.any(|outcome| {
        outcome.branches.iter().any(|lines| lines.iter().all(|line| branch.contains(line)))
    })
}

/// With their stars, where there are stars.
fn worlds_of(branch: &[Claim], problem: &Problem) -> BTreeSet<WorldName> {
    let named = branch.iter().flat_map(Claim::worlds);
    named
        .flat_map(|&world| {
            [world, if problem.has_classical_models() { world.star() } else { world }]
        })
        .collect()
}

/// Identity gives each world a new one, so it is kept for what needs it: `t`, `f`, or an implication inside a premise.
pub(super) fn usable(problem: &Problem) -> Postulates {
    let formulas = problem.formulas();
    let is_conditional = |formula| formulas.conditional(formula).is_some();
    let compound = problem.premises().iter().copied().filter(|&premise| !is_conditional(premise));
    let has_constant = |&part: &_| matches!(formulas[part], Formula::Truth | Formula::Falsity);
    let needs_identity = formulas.subformulas(compound).into_iter().any(is_conditional)
        || problem.visible_parts().iter().any(has_constant);
    problem.postulates().without(Postulates::of(if needs_identity {
        &[]
    } else {
        &[Postulate::Identity]
    }))
}
