//! Whether the lines so far close every branch, as a question for a SAT solver: a variable says that a line is on
//! the branch.

use batsat::Lit;

use super::expansion::{Expansion, InstanceId, LineId};
use crate::kernel::Claim;
use crate::support::budget::{Budget, Stop};
use crate::support::solver::Solver;

pub enum Closure {
    /// These steps are enough.
    Closed(Vec<InstanceId>),
    /// By line, those that an open branch has to avoid.
    Open(Vec<bool>),
}

/// For each line, the steps that need it.
pub fn users(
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

/// The lines that can lead to a clash, and the steps that have such a line on each of their branches.
fn promising(expansion: &Expansion) -> (Vec<bool>, Vec<InstanceId>) {
    let mut makers = vec![Vec::new(); expansion.claims.len()];
    let mut pending = Vec::new();
    for (place, instance) in expansion.instances.iter().enumerate() {
        if instance.branches.is_empty() {
            pending.push(InstanceId::new(place));
        }
        for &line in instance.branches.iter().flatten() {
            makers[line].push(InstanceId::new(place));
        }
    }
    let mut lines = vec![false; expansion.claims.len()];
    let mut taken = vec![false; expansion.instances.len()];
    while let Some(step) = pending.pop() {
        let instance = &expansion.instances[step];
        if !taken[step]
            && instance.branches.iter().all(|branch| branch.iter().any(|&line| lines[line]))
        {
            taken[step] = true;
            for &line in &instance.needs {
                lines[line] = true;
                pending.append(&mut makers[line]);
            }
        }
    }
    (lines, (0..taken.len()).map(InstanceId::new).filter(|&step| taken[step]).collect())
}

pub fn closure(expansion: &Expansion, budget: &Budget) -> Result<Closure, Stop> {
    budget.spend(60 * expansion.instances.len() as u64)?;
    let (mut avoided, steps) = promising(expansion);
    let mut solver = Solver::new(steps.len(), 200, budget)?;
    let mut literals: Vec<Option<Lit>> =
        avoided.iter().map(|&counts| counts.then(|| solver.literal())).collect();
    for &step in &steps {
        encode(&mut solver, expansion, step, &literals, None);
    }
    if solver.solve()? {
        for (is_avoided, literal) in avoided.iter_mut().zip(&literals) {
            *is_avoided = literal.is_some_and(|literal| !solver.holds(literal));
        }
        return Ok(Closure::Open(avoided));
    }
    let mut solver = Solver::new(steps.len(), 200, budget)?;
    for literal in literals.iter_mut().flatten() {
        *literal = solver.literal();
    }
    let switches = solver.literals(steps.len());
    for (&step, &switch) in steps.iter().zip(&switches) {
        encode(&mut solver, expansion, step, &literals, Some(switch));
    }
    let mut needed = fewest(&mut solver, &switches)?;
    needed.sort_unstable();
    Ok(Closure::Closed(
        needed
            .iter()
            .filter_map(|switch| Some(steps[switches.binary_search(switch).ok()?]))
            .collect(),
    ))
}

fn encode(
    solver: &mut Solver,
    expansion: &Expansion,
    step: InstanceId,
    literals: &[Option<Lit>],
    switch: Option<Lit>,
) {
    let instance = &expansion.instances[step];
    let literal = |line: &LineId| literals[line.index()];
    let unless = instance.needs.iter().filter_map(literal).chain(switch).map(|literal| !literal);
    if let [lines] = &instance.branches[..] {
        for line in lines.iter().filter_map(literal) {
            solver.clause(unless.clone().chain([line]));
        }
    } else {
        // A rule that branches gives one line to each side.
        solver.clause(unless.chain(instance.branches.iter().flatten().filter_map(literal)));
    }
}

/// Switches that cannot all be on. The later ones, whose steps cost more, are the first to be dropped.
fn fewest(solver: &mut Solver, switches: &[Lit]) -> Result<Vec<Lit>, Stop> {
    /// A larger tableau is not read line by line.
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

/// The lines of an open branch, on which every step that applies has been taken.
pub fn open_branch(expansion: &Expansion, avoided: &[bool]) -> Vec<Claim> {
    let users = users(expansion, (0..expansion.instances.len()).map(InstanceId::new));
    let mut is_there = vec![false; expansion.claims.len()];
    let mut branch = Vec::new();
    let mut pending = vec![InstanceId::new(0)];
    while let Some(step) = pending.pop() {
        let instance = &expansion.instances[step];
        let is_due = instance.needs.iter().all(|&line| is_there[line])
            && !instance.branches.iter().any(|lines| lines.iter().all(|&line| is_there[line]));
        let safe =
            instance.branches.iter().find(|lines| lines.iter().all(|line| !avoided[line.index()]));
        for &line in safe.filter(|_| is_due).into_iter().flatten() {
            if !std::mem::replace(&mut is_there[line], true) {
                branch.push(expansion.claims[line]);
                pending.extend(&users[line]);
            }
        }
    }
    branch
}
