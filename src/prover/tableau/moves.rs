//! Lists the *moves* on a branch of a tableau: the steps that would add something to it.
//!
//! This serves a person who builds a tableau by hand, so the branch is short, and every rule is
//! simply tried on all that it could cite. A step gives new lines to each of its *sides*: it has
//! one side if it extends the branch, two if it forks, and none if it closes the branch by a
//! *clash*.
//!
//! Here is a branch for `a & b -> a` in B. Lines are numbered from 1, as in `TableauStep`.
//!
//! ```text
//! 1  0 is normal
//! 2  a & b -> a is false at 0
//! 3  a & b is true at 1         by the rule for → at a normal world, from 2 and 1
//! 4  a is false at 1            by the same step
//! ```
//!
//! Its only move is ∧ on line 3, which gives `a` and `b` true at 1. Three other rules fit, but are
//! left out:
//!
//! - The rule that gave lines 3 and 4 could give them again for a new world 2. World 1 serves
//!   already, and such steps would never end. See `adds_nothing`.
//! - The general rule for a false → could give R023, with `a & b` true at 2 and `a` false at 3.
//!   That is a longer way to what lines 3 and 4 say. See `needs_no_triple`.
//! - The postulate of identity could give a world x a new normal world y with Ryxx, and then do the
//!   same for y, without end. Nothing here could use those triples. See `usable_postulates`.
//!
//! The automatic search in `expansion.rs` and `finder.rs` uses the same three functions.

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
            // `OPEN` supplies the other fields: the step names no world, and has no side.
            return Some(TableauStep { rule: TableauRule::Clash, cites, ..TableauStep::OPEN });
        }
    }
    None
}

/// Returns the moves on a branch: first a clash, and then the rules for the premises of `⊨`, for
/// connectives, for heredity (which carries truth up the order of the worlds) and for postulates.
/// The moves of one rule come in the order of the lines that they cite. If there is no move, the
/// branch stays open for good.
pub fn moves(branch: &[Claim], problem: &Problem) -> Vec<TableauStep> {
    let worlds = worlds_of(branch, problem);
    let first_free = worlds.last().map_or(0, |world| world.number() + 1);
    // No rule makes more than two new worlds.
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
            // A false implication that is cited alone calls for the general rule, which makes a
            // triple. The rule for normal worlds cites a second line.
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

/// Returns all that a rule could be applied to: a pair of lines, a single line, or a world. Apart
/// from a clash, the second line that a rule cites is always about the frame: a triple, a ≤ b, or
/// that a world is normal.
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

/// Whether the general rule for a false `A → B` can be skipped for this formula at this world. It
/// can at the root world 0, in B or DW, if there are no premises.
///
/// The general rule gives R0bc, with A true at b and B false at c. World 0 is normal, so the
/// shorter rule applies too, which gives A true and B false at one new world. The triple could add
/// something only if an implication were true at 0, or a postulate of a stronger logic built on it.
/// Without premises, no line makes a formula true at 0.
///
/// The triple would also give b ≤ c. Without it, `frame_of_branch` can read a frame off an open
/// branch with no regard for the order.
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

/// Whether a step is needless, because the branch already has all the lines of one of its sides.
/// Worlds of the branch may stand in for the step's new ones: a rule that asks for some world with
/// A true and B false is satisfied by an old world of that kind.
pub(super) fn adds_nothing(
    rule: TableauRule,
    cited: &[Claim],
    worlds: &[WorldName],
    branch: &[Claim],
    problem: &Problem,
) -> bool {
    let Some(outcome) = rule.apply(cited, worlds, problem) else { return false };
    // The new worlds come last. Replace them in every possible way.
    // Each choice is a list of worlds for the step, and each pass adds one world to it.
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

/// Returns the postulates that are worth applying, which are all but perhaps identity.
///
/// Identity gives each world x a new normal world y with Ryxx, so it never ends. It is kept only
/// where the new world can matter:
///
/// - The sequent has `t` or `f`, whose truth depends on which worlds are normal.
/// - An implication lies inside a premise with another main connective. In `a & (a -> b) |= b`, the
///   premise is true at y, and Ry00 lets `a -> b` be applied at world 0. A premise that is itself
///   an implication has a rule of its own for that.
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
