//! The paper's upper bound, written out as three systems. It takes provability to coverability.
//!
//! A system is *coverable* if it has a deduction tree with some vector at the root and zero at
//! every leaf. It is *expansively reachable* if it has a tree with zero at the root too, in which
//! *expansions* may add one to a counter that is not zero.
//!
//! - B_F is the machine of `machine.rs`. It is expansively reachable iff the formula is provable.
//! - B† *pads* it: the leaf gets a loop for each counter, which adds one and takes it again.
//! - B‡ has no expansions. Its states also hold the set s of counters that have been incremented on
//!   the way from the root, and only those may be decremented. So the units that expansions would
//!   have made can be there from the start. The loops let every branch end with all counters in s.
//!
//! For `a -> a`, B_F adds an `a` and takes it again. B‡ does the same, and its states record that s
//! goes from the empty set to {a}. Then the loop for the counter `a -> a` completes s.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{PaperMachine, PaperRule, PaperState, Unbuildable};
use crate::kernel::{Counter, PerState, StateId, System, SystemRule, Vector};
use crate::syntax::{Charset, FormulaId, Formulas, Problem, Sequent};

/// The length at which a subformula is cut short in the remarks of B_F.
const LONGEST_REMARK: usize = 200;

/// With more counters B‡ is refused at once. Its leaf alone has a state for every set of counters
/// above the one that it is reached with.
const MOST_COVERING_COUNTERS: usize = 24;

/// A set of counters, with one bit for each.
type CounterBits = u32;

impl System {
    /// Returns B_F, which is expansively reachable iff the sequent is provable.
    pub fn expansive(problem: &Problem) -> Result<Self, Unbuildable> {
        if problem.features().bang {
            return Err(Unbuildable::ZeroTest);
        }
        let paper = PaperMachine::new(&with_hypotheses_as_antecedents(problem));
        let mut system = Self::with_counters_of(&paper)?;
        let mut states = StateWorklist::new(|&state| state_name(&paper, state));
        system.root = states.id(PaperState::Goal(paper.problem.sequent().goal), &mut system);
        system.leaf = states.id(PaperState::Leaf, &mut system);
        // Every subformula has a state, even one that the root cannot reach.
        for &formula in &paper.subformulas {
            states.id(PaperState::Goal(formula), &mut system);
        }
        // `from` is the id in the new system of the machine's `state`. Its rules may mention more
        // states, which join the worklist.
        while let Some((from, state)) = states.next() {
            for rule in paper.rules(state) {
                let mut id = |target| states.id(target, &mut system);
                let written = match rule {
                    PaperRule::Split(left, right) => {
                        SystemRule::Split { from, left: id(left), right: id(right) }
                    }
                    PaperRule::Fork(left, right) => {
                        SystemRule::Fork { from, left: id(left), right: id(right) }
                    }
                    PaperRule::Shift { to, .. }
                    | PaperRule::Fetch { to, .. }
                    | PaperRule::ZeroTest(to) => {
                        SystemRule::Unary { from, vector: vector_of(&paper, &rule), to: id(to) }
                    }
                };
                system.rules.push(written);
            }
            // With no rules still to add, this holds the size so far to the limit.
            system.require_room(0, "B_F")?;
        }
        Ok(system)
    }

    /// Returns a system with only the counters of B_F, and remarks that explain its names.
    fn with_counters_of(paper: &PaperMachine) -> Result<Self, Unbuildable> {
        let remarks = vec![
            "State qN proves subformula N, and counter eN counts it as a hypothesis.".into(),
            "qN_useM and qN_addM are the intermediate states of a left rule on subformula M."
                .into(),
        ];
        let mut system = Self { remarks, ..Self::default() };
        for (&formula, number) in paper.subformulas.iter().zip(1..) {
            system.add_counter(format!("e{number}"));
            // This adds no rules, and fails once the counters pass their limit.
            system.require_room(0, "B_F")?;
            let text = paper.formulas().brief(formula, Charset::Ascii, LONGEST_REMARK);
            system.remarks.push(format!("{number}: {text}"));
        }
        Ok(system)
    }

    /// Returns B†, whose leaf can add and take back each counter, so that every branch can
    /// increment every counter.
    pub fn padded(&self) -> Result<Self, Unbuildable> {
        // The texts name the construction in a refusal. It adds two rules for each counter, and
        // perhaps one that leads to a new leaf.
        self.require_no_forks("B†, and with it B‡,")?;
        self.require_room(2 * self.counters.len() as u128 + 1, "B†")?;
        let mut system = self.clone();
        // If rules leave the old leaf, the loops go on a new leaf after it. Otherwise a run could
        // expand the unit inside a loop, keep the copy, and go on with it.
        if self.rules.iter().any(|rule| rule.from() == self.leaf) {
            system.leaf = system.add_state(self.states[self.leaf].clone());
            system.add_unary(self.leaf, [], system.leaf);
        }
        for counter in self.counter_ids() {
            let name = format!("{}_{}", system.states[system.leaf], self.counters[counter]);
            let in_loop = system.add_state(name);
            system.add_unary(system.leaf, [(counter, 1)], in_loop);
            system.add_unary(in_loop, [(counter, -1)], system.leaf);
        }
        Ok(system)
    }

    /// Returns the reachable part of B‡, which is coverable iff `self` is expansively reachable.
    pub fn covering(&self) -> Result<Self, Unbuildable> {
        let padded = self.padded()?;
        let dimension = padded.counters.len();
        if dimension > MOST_COVERING_COUNTERS {
            return Err(Unbuildable::TooLarge("B‡"));
        }
        let mut system = Self {
            counters: padded.counters.clone(),
            remarks: padded.remarks.clone(),
            ..Self::default()
        };
        system.remarks.push(
            "After _s, digit N says whether counter N is in the set s: incremented on the way."
                .into(),
        );
        // A state of B‡ is a state of B† with a set s, which has a bit for each counter. The
        // closure names each when it is first mentioned: `q_s10` is q with just the first of two
        // counters.
        let mut states = StateWorklist::new(|&(state, set): &(StateId, CounterBits)| {
            let digit = |place| if set >> place & 1 == 1 { '1' } else { '0' };
            let digits: String = (0..dimension).map(digit).collect();
            format!("{}_s{digits}", padded.states[state])
        });
        // The root has the empty set, and the leaf the full one.
        let all_counters = (1 << dimension) - 1;
        system.root = states.id((padded.root, 0), &mut system);
        system.leaf = states.id((padded.leaf, all_counters), &mut system);
        // For each state of B†, these are the indices of the rules that leave it.
        let leaving: PerState<usize> =
            PerState::new(padded.states.len(), padded.rules.iter().map(SystemRule::from).zip(0..));
        // Each state that is reached gets the rules that leave its state in B†, which may mention
        // more states. A rule that decrements a counter outside s is left out.
        while let Some((from, (state, set))) = states.next() {
            for &index in leaving.at(state) {
                match &padded.rules[index] {
                    &SystemRule::Split { left, right, .. } => {
                        let left = states.id((left, set), &mut system);
                        let right = states.id((right, set), &mut system);
                        system.rules.push(SystemRule::Split { from, left, right });
                    }
                    SystemRule::Unary { vector, to, .. } => {
                        if let Some(set) = set_after(set, vector) {
                            let to = states.id((*to, set), &mut system);
                            system.add_unary(from, vector.clone(), to);
                        }
                    }
                    // `padded` has refused these.
                    SystemRule::Fork { .. } => {}
                }
            }
            // The states can be exponentially many, so the size so far is held to the limit.
            system.require_room(0, "B‡")?;
        }
        Ok(system)
    }
}

/// Returns the set s after a rule of B‡, or `None` if the rule decrements a counter outside s.
fn set_after(before: CounterBits, vector: &[(Counter, i64)]) -> Option<CounterBits> {
    let mut after = before;
    for &(counter, amount) in vector {
        let bit = 1 << counter.index();
        if amount > 0 {
            after |= bit;
        } else if amount < 0 && before & bit == 0 {
            return None;
        }
    }
    Some(after)
}

/// Turns `A, B ⊢ C` into `⊢ A → B → C`, since a run starts with all counters at zero.
fn with_hypotheses_as_antecedents(problem: &Problem) -> Problem {
    let mut formulas = Formulas::clone(problem.formulas());
    let mut goal = problem.sequent().goal;
    for &hypothesis in problem.sequent().hypotheses.iter().rev() {
        goal = formulas.implies(hypothesis, goal);
    }
    Problem::new(formulas, Sequent { hypotheses: Vec::new(), goal }, problem.negation())
}

/// Returns the counter of a subformula, which is its place in the sorted list of subformulas.
fn counter_of(paper: &PaperMachine, subformula: FormulaId) -> Counter {
    Counter::new(paper.subformulas.partition_point(|&other| other < subformula))
}

fn state_name(paper: &PaperMachine, state: PaperState) -> String {
    let number = |subformula| counter_of(paper, subformula).index() + 1;
    match state {
        PaperState::Goal(goal) => format!("q{}", number(goal)),
        PaperState::Using { goal, hypothesis } => {
            format!("q{}_use{}", number(goal), number(hypothesis))
        }
        PaperState::Gaining { goal, consequent } => {
            format!("q{}_add{}", number(goal), number(consequent))
        }
        PaperState::Drain => "qd".into(),
        PaperState::Leaf => "ql".into(),
    }
}

/// Returns the vector of a unary rule. It is sorted, since no rule both adds and takes.
fn vector_of(paper: &PaperMachine, rule: &PaperRule) -> Vector {
    let mut added = rule.added().to_vec();
    added.sort_unstable();
    let mut vector = Vector::new();
    for copies in added.chunk_by(|one, other| one == other) {
        vector.push((counter_of(paper, copies[0]), copies.len() as i64));
    }
    if let Some(taken) = rule.taken() {
        vector.push((counter_of(paper, taken), -1));
    }
    vector
}

/// Adds states of type `S` to a system as they are first mentioned, and hands each out once to have
/// its rules added. The system must get no states from elsewhere.
struct StateWorklist<S, N> {
    ids: FxHashMap<S, StateId>,
    /// The states in the order of their ids.
    order: Vec<S>,
    handed_out: usize,
    /// The function that names a state.
    name: N,
}

impl<S: Copy + Eq + Hash, N: Fn(&S) -> String> StateWorklist<S, N> {
    fn new(name: N) -> Self {
        Self { ids: FxHashMap::default(), order: Vec::new(), handed_out: 0, name }
    }

    /// Returns the id of a state, and adds the state to the system if it is new.
    fn id(&mut self, state: S, system: &mut System) -> StateId {
        *self.ids.entry(state).or_insert_with(|| {
            self.order.push(state);
            system.add_state((self.name)(&state))
        })
    }

    /// Returns the next state that has not been handed out.
    fn next(&mut self) -> Option<(StateId, S)> {
        let state = *self.order.get(self.handed_out)?;
        let id = StateId::new(self.handed_out);
        self.handed_out += 1;
        Some((id, state))
    }
}
