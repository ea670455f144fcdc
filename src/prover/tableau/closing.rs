//! Asks a SAT solver whether the steps of an expansion close every branch.
//!
//! An *expansion* is a pool of all the lines that the rules have given so far, on whichever branch,
//! and of the steps, or *instances*, that gave them. A step *needs* some lines on the branch, and
//! gives lines to each of its *sides*. It has two sides if it forks, and none if it closes the
//! branch.
//!
//! There is a variable for each line, which says that the line is on the branch. A step becomes
//! clauses: if the lines that it needs are there, then so are those of one of its sides.
//!
//! ```text
//! the root gives line 1         (1)
//! line 1 forks into 2 and 3     (¬1 ∨ 2 ∨ 3)
//! lines 2 and 4 clash           (¬2 ∨ ¬4)
//! ```
//!
//! A solution is a branch that stays open. If there is none, every branch closes. The clauses are
//! then written again, each step's under a *switch* variable, to find out which steps it takes.

use batsat::Lit;

use super::expansion::{Expansion, Instance, InstanceId, LineId, LineIds, ROOT_INSTANCE};
use crate::kernel::Claim;
use crate::support::budget::{Budget, Stop};
use crate::support::solver::Solver;

/// See `Solver::new`.
const CLAUSES_PER_UNIT_OF_WORK: usize = 200;

/// The solver's answer.
pub enum Closure {
    /// These steps are enough to close every branch.
    Closed(Vec<InstanceId>),
    /// A branch stays open if it keeps clear of the lines that are marked in `avoided`.
    Open { avoided: Vec<bool> },
}

/// Returns for each line those of `steps` that need it.
pub fn users_by_line(
    expansion: &Expansion,
    steps: impl Iterator<Item = InstanceId>,
) -> Vec<Vec<InstanceId>> {
    let mut users = vec![Vec::new(); expansion.claims.len()];
    for step in steps {
        for &line in &expansion.instances[step].needs {
            users[line].push(step);
        }
    }
    users
}

/// The part of an expansion that could help to close a branch. Only this goes to the solver.
struct UsefulPart {
    /// For each line, whether a useful step needs it.
    is_useful: Vec<bool>,
    /// The steps that have a useful line on each of their sides, which includes those with no side.
    steps: Vec<InstanceId>,
}

impl UsefulPart {
    /// Works backwards from the steps that close a branch.
    fn of(expansion: &Expansion) -> Self {
        let mut givers = vec![Vec::new(); expansion.claims.len()];
        let mut pending = Vec::new();
        for (place, instance) in expansion.instances.iter().enumerate() {
            if instance.branches.is_empty() {
                pending.push(InstanceId::new(place));
            }
            for &line in instance.branches.iter().flatten() {
                givers[line].push(InstanceId::new(place));
            }
        }
        let mut is_useful = vec![false; expansion.claims.len()];
        let mut is_taken = vec![false; expansion.instances.len()];
        while let Some(step) = pending.pop() {
            let instance = &expansion.instances[step];
            let has_useful_line = |lines: &LineIds| lines.iter().any(|&line| is_useful[line]);
            if is_taken[step] || !instance.branches.iter().all(has_useful_line) {
                continue;
            }
            is_taken[step] = true;
            for &line in &instance.needs {
                is_useful[line] = true;
                pending.append(&mut givers[line]);
            }
        }
        let steps = (0..is_taken.len()).map(InstanceId::new).filter(|&step| is_taken[step]);
        Self { is_useful, steps: steps.collect() }
    }
}

/// Decides whether the steps of the expansion so far close every branch.
pub fn closure(expansion: &Expansion, budget: &Budget) -> Result<Closure, Stop> {
    budget.spend(60 * expansion.instances.len() as u64)?;
    let useful = UsefulPart::of(expansion);
    // Most answers are "open", and the solver finds those sooner without switches.
    let mut encoder = BranchEncoder::new(&useful, budget)?;
    for &step in &useful.steps {
        encoder.add_step(&expansion.instances[step], None);
    }
    if encoder.solver.solve()? {
        let is_avoided = |line: &Option<Lit>| line.is_some_and(|line| !encoder.solver.holds(line));
        return Ok(Closure::Open { avoided: encoder.lines.iter().map(is_avoided).collect() });
    }
    Ok(Closure::Closed(needed_steps(expansion, &useful, budget)?))
}

/// Returns few of the useful steps that still close every branch, in their order.
fn needed_steps(
    expansion: &Expansion,
    useful: &UsefulPart,
    budget: &Budget,
) -> Result<Vec<InstanceId>, Stop> {
    let mut encoder = BranchEncoder::new(useful, budget)?;
    let switches = encoder.solver.literals(useful.steps.len());
    for (&step, &switch) in useful.steps.iter().zip(&switches) {
        encoder.add_step(&expansion.instances[step], Some(switch));
    }
    let mut needed = small_conflict(&mut encoder.solver, &switches)?;
    needed.sort_unstable();
    // The switches were made one after another, so they are sorted.
    let places = needed.iter().filter_map(|switch| switches.binary_search(switch).ok());
    Ok(places.map(|place| useful.steps[place]).collect())
}

struct BranchEncoder<'a> {
    solver: Solver<'a>,
    /// For each useful line, the literal that says that it is on the branch.
    lines: Vec<Option<Lit>>,
}

impl<'a> BranchEncoder<'a> {
    fn new(useful: &UsefulPart, budget: &'a Budget) -> Result<Self, Stop> {
        let mut solver = Solver::new(useful.steps.len(), CLAUSES_PER_UNIT_OF_WORK, budget)?;
        let literal_for = |&is_useful: &bool| is_useful.then(|| solver.literal());
        let lines = useful.is_useful.iter().map(literal_for).collect();
        Ok(Self { solver, lines })
    }

    /// Adds the clauses of a step. With a switch, they count only while that is true.
    fn add_step(&mut self, step: &Instance, switch: Option<Lit>) {
        let literal = |line: &LineId| self.lines[line.index()];
        let conditions = step.needs.iter().filter_map(literal).chain(switch);
        let does_not_apply = conditions.map(|condition| !condition);
        if let [lines] = &step.branches[..] {
            for line in lines.iter().filter_map(literal) {
                self.solver.clause(does_not_apply.clone().chain([line]));
            }
        } else {
            // A fork gives one line to each side, and a step that closes has no side.
            let sides = step.branches.iter().flatten().filter_map(literal);
            self.solver.clause(does_not_apply.chain(sides));
        }
    }
}

/// Returns a small set of switches that cannot all be on, so that their steps close every branch.
/// It tries to do without each switch in turn. The later ones are tried first, since their steps
/// rest on more postulates.
fn small_conflict(solver: &mut Solver, switches: &[Lit]) -> Result<Vec<Lit>, Stop> {
    /// Nobody reads a tableau with more steps line by line, so it is not worth the time.
    const MOST_TRIMMED: usize = 300;
    let mut untried = solver.conflict(switches)?.ok_or(Stop::Refused)?;
    let mut needed = Vec::new();
    while untried.len() <= MOST_TRIMMED
        && let Some(last) = untried.pop()
    {
        match solver.conflict(&[&needed[..], &untried].concat())? {
            Some(conflict) => untried.retain(|switch| conflict.contains(switch)),
            None => needed.push(last),
        }
    }
    Ok([needed, untried].concat())
}

/// Returns the lines of an open branch on which every step that applies has been taken. At each
/// fork it takes the first side that has no `avoided` line.
pub fn open_branch(expansion: &Expansion, avoided: &[bool]) -> Vec<Claim> {
    let users = users_by_line(expansion, (0..expansion.instances.len()).map(InstanceId::new));
    let is_safe = |lines: &&LineIds| lines.iter().all(|line| !avoided[line.index()]);
    let mut is_on_branch = vec![false; expansion.claims.len()];
    let mut branch = Vec::new();
    let mut pending = vec![ROOT_INSTANCE];
    while let Some(step) = pending.pop() {
        let instance = &expansion.instances[step];
        let are_on_branch = |lines: &LineIds| lines.iter().all(|&line| is_on_branch[line]);
        if !are_on_branch(&instance.needs) || instance.branches.iter().any(are_on_branch) {
            continue;
        }
        let Some(side) = instance.branches.iter().find(is_safe) else { continue };
        for &line in side {
            if !is_on_branch[line] {
                is_on_branch[line] = true;
                branch.push(expansion.claims[line]);
                pending.extend(&users[line]);
            }
        }
    }
    branch
}
