//! Lists the *moves* on a branch: the steps that would add something to it.
//!
//! This serves a person who builds a tableau by hand, so the branch is short, and every rule is
//! simply tried on all that it could cite. Lines are numbered from 1, as in `TableauStep`. The
//! search shares the tests for what is needless.

use std::collections::BTreeSet;

use smallvec::SmallVec;

use crate::kernel::{Claim, Claims, TableauRule, TableauStep};
use crate::syntax::{Formula, FormulaId, Postulate, Postulates, Problem, WorldName};

/// What a rule might be applied to.
struct RuleInput {
    /// The numbers of the lines that it would cite.
    cites: Vec<usize>,
    /// The world that it would be about, if it cites no line.
    world: Option<WorldName>,
}

/// Returns the step that closes a branch, if two of its lines contradict each other.
pub(super) fn clash(branch: &[Claim]) -> Option<TableauStep> {
    for (true_at, &line) in branch.iter().enumerate() {
        let Claim::True(formula, world) = line else { continue };
        let opposite = Claim::False(formula, world);
        if let Some(false_at) = branch.iter().position(|&other| other == opposite) {
            let cites = vec![true_at + 1, false_at + 1];
            return Some(TableauStep { rule: TableauRule::Clash, cites, ..TableauStep::OPEN });
        }
    }
    None
}

/// Returns the moves on a branch: a clash, then premises, connectives, heredity and postulates,
/// each in the order of the lines that they cite. If there is no move, the branch is complete.
pub fn moves(branch: &[Claim], problem: &Problem) -> Vec<TableauStep> {
    let worlds = worlds_of(branch, problem);
    let first_free = worlds.last().map_or(0, |world| world.number() + 1);
    let new_worlds = [first_free, first_free + 1].map(WorldName::new);
    let inputs = rule_inputs(branch, &worlds);
    let premises = problem.premises().iter().map(|&premise| TableauRule::Premise(premise));
    let postulates = usable_postulates(problem).iter().map(TableauRule::Postulate);
    let rules = premises.chain([TableauRule::Connective, TableauRule::Heredity]).chain(postulates);

    let mut moves = Vec::from_iter(clash(branch));
    for rule in rules {
        for input in &inputs {
            let cited: Vec<_> = input.cites.iter().map(|number| branch[number - 1]).collect();
            let Some((worlds, sides)) = fit(rule, &cited, input.world, &new_worlds, problem) else {
                continue;
            };
            if rule == TableauRule::Connective
                && let [Claim::False(formula, world)] = cited[..]
                && needs_no_triple(formula, world, problem.postulates(), problem)
            {
                continue;
            }
            if adds_nothing(rule, &cited, &worlds, branch, problem) {
                continue;
            }
            let branches = sides.iter().map(|lines| new_lines(lines, branch)).collect();
            moves.push(TableauStep { rule, cites: input.cites.clone(), worlds, branches });
        }
    }
    moves
}

/// Returns each line with each line about the frame, each line alone, and then each world.
fn rule_inputs(branch: &[Claim], worlds: &BTreeSet<WorldName>) -> Vec<RuleInput> {
    let is_about_frame = |&number: &usize| matches!(branch[number - 1], Claim::Frame(_));
    let frame_lines: Vec<_> = (1..=branch.len()).filter(is_about_frame).collect();
    let mut inputs = Vec::new();
    for first in 1..=branch.len() {
        for &second in &frame_lines {
            inputs.push(RuleInput { cites: vec![first, second], world: None });
        }
        inputs.push(RuleInput { cites: vec![first], world: None });
    }
    for &world in worlds {
        inputs.push(RuleInput { cites: Vec::new(), world: Some(world) });
    }
    inputs
}

/// Applies a rule with as many of `new_worlds` as it wants. Returns the worlds of the step and the
/// lines of each side, or `None` if the rule does not fit.
fn fit(
    rule: TableauRule,
    cited: &[Claim],
    world: Option<WorldName>,
    new_worlds: &[WorldName],
    problem: &Problem,
) -> Option<(Vec<WorldName>, SmallVec<[Claims; 2]>)> {
    for count in 0..=new_worlds.len() {
        let worlds = [world.as_slice(), &new_worlds[..count]].concat();
        if let Some(outcome) = rule.apply(cited, &worlds, problem)
            && outcome.new_worlds == count
        {
            return Some((worlds, outcome.branches));
        }
    }
    None
}

/// Returns the lines that are not on the branch yet, each once.
fn new_lines(lines: &[Claim], branch: &[Claim]) -> Claims {
    let mut new = Claims::new();
    for &line in lines {
        if !branch.contains(&line) && !new.contains(&line) {
            new.push(line);
        }
    }
    new
}

/// Whether a formula is an implication at the root world of B or DW, with no premises. Nothing is
/// true at that world, so the rule for normal worlds does as much as the one that makes a triple.
/// Without that triple, a complete open branch is a frame.
pub(super) fn needs_no_triple(
    formula: FormulaId,
    world: WorldName,
    postulates: Postulates,
    problem: &Problem,
) -> bool {
    let postulates_of_dw = Postulate::BASIC.with(Postulate::Contraposition);
    problem.premises().is_empty()
        && postulates_of_dw.includes(postulates)
        && world == WorldName::new(0)
        && problem.formulas().conditional(formula).is_some()
}

/// Whether the branch has all that one side of a step gives, with worlds of its own in the place of
/// the step's new ones.
pub(super) fn adds_nothing(
    rule: TableauRule,
    cited: &[Claim],
    worlds: &[WorldName],
    branch: &[Claim],
    problem: &Problem,
) -> bool {
    let Some(outcome) = rule.apply(cited, worlds, problem) else { return false };
    // The new worlds come last. Replace them in every possible way.
    let mut choices = vec![worlds[..worlds.len() - outcome.new_worlds].to_vec()];
    for _ in 0..outcome.new_worlds {
        let old_worlds = worlds_of(branch, problem);
        let mut longer = Vec::new();
        for chosen in &choices {
            for &world in &old_worlds {
                longer.push([&chosen[..], &[world]].concat());
            }
        }
        choices = longer;
    }
    let is_on_branch = |lines: &Claims| lines.iter().all(|line| branch.contains(line));
    let mut outcomes = choices.iter().filter_map(|chosen| rule.apply(cited, chosen, problem));
    outcomes.any(|outcome| outcome.branches.iter().any(is_on_branch))
}

/// Returns the worlds of a branch, and their stars if the problem's frames have a star.
fn worlds_of(branch: &[Claim], problem: &Problem) -> BTreeSet<WorldName> {
    let mut worlds = BTreeSet::new();
    for &world in branch.iter().flat_map(Claim::worlds) {
        worlds.insert(world);
        if problem.has_star() {
            worlds.insert(world.star());
        }
    }
    worlds
}

/// Returns the postulates that are worth applying. Identity gives each world a new one, so it is
/// kept only for what needs it: `t`, `f`, or an implication inside a premise that is not one.
pub(super) fn usable_postulates(problem: &Problem) -> Postulates {
    let formulas = problem.formulas();
    let is_conditional = |formula| formulas.conditional(formula).is_some();
    let is_constant = |&part: &_| matches!(formulas[part], Formula::Truth | Formula::Falsity);
    let other_premises =
        problem.premises().iter().copied().filter(|&premise| !is_conditional(premise));
    let needs_identity = formulas.subformulas(other_premises).into_iter().any(is_conditional)
        || problem.visible_parts().iter().any(is_constant);
    if needs_identity {
        problem.postulates()
    } else {
        problem.postulates().without(Postulates::of(&[Postulate::Identity]))
    }
}
