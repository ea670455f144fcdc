//! Builds the machine of a sequent. It has a counter for each hypothesis, and its rules follow the
//! focusing calculus, so it has a run exactly if that calculus has a proof. A refutation by
//! certificate trusts this file to leave out no rule.
//!
//! The compiler starts at the root, and gives each state its rules. A state that a rule leads to
//! gets the next id when it is first mentioned, and its own rules when its turn comes. For
//! `(a → b → c) → a → b → c` that gives:
//!
//! ```text
//! start:   assume a → b → c, a and b, and go to "goal c"
//! goal c:  use a → b → c, and split into "goal a" and "goal b"
//! goal a:  use a, and end the branch
//! goal b:  use b, and end the branch
//! ```
//!
//! To use a hypothesis, a focus goes down through its consequents and conjuncts to one of its
//! *heads*, and leaves the antecedents on the way to be proved. An atom as a head has to be the
//! goal. A head such as `b ∘ c` or `b ∨ c` is *released*: it is assumed, whatever the goal is. The
//! rule for that is a *detour*, with one branch that gets the head from a hypothesis, and another
//! that assumes it and comes back to the same goal. With the hypothesis `a → b ∘ c` and the
//! goal `d`:
//!
//! ```text
//! goal d:               split into "supply b ∘ c" and "with b ∘ c; goal d"
//! supply b ∘ c:         use a → b ∘ c, and go to "goal a"
//! with b ∘ c; goal d:   assume b and c, and go to "goal d"
//! ```
//!
//! So there are five kinds of state:
//!
//! ```text
//! Start                       assume the sequent's hypotheses
//! Goal(A)                     prove A
//! Supply(A)                   use some hypothesis that has the head A
//! Arguments { focus, head }   prove the antecedents on the way from the focus to that head
//! After { assumed, then }     assume a formula, and go on to the state `then`
//! ```
//!
//! E's machine is called *strict*. In E only implications may be used inside a subproof that they
//! were assumed outside of. So to prove `A → B`, a run passes a zero test that keeps just the
//! implications, and only then assumes A. For `(a → b → c) → a → b → c`, the atom `a` cannot get
//! into the subproof. A detour first uses it to get `b → c`, which can. That is why in E an
//! implication may be a head too.
//!
//! `roles.rs` finds the counters and the heads, and
//! docs/oracle.md has all the rules in a table. A rule's *cost* is what it adds to the length of a
//! run, for searches that want a short one. It is the number that each call of `add` ends with.
//!
//! Saved certificates name these states, and searches try the rules in this order. So a change to
//! the machine of a sequent that a release could read needs a new format.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::roles::Roles;
use crate::kernel::{
    Amounts, Counter, Duty, Judgement, Machine, Onward, RuleMeaning, State, StateId, Transition,
    bits,
};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Formula, FormulaId, Formulas};

/// The compiler asks the budget for memory once in this many hypotheses or states.
const BUDGET_INTERVAL: usize = 64;

/// A machine, and the meaning of each of its states, rules and counters.
pub(super) struct Compilation {
    pub machine: Machine,
    pub states: Vec<State>,
    pub readings: Vec<RuleMeaning>,
    pub hypotheses: Vec<FormulaId>,
}

/// Builds the machine whose runs are the proofs of the judgement.
pub(super) fn compile(
    roles: Roles,
    judgement: &Judgement,
    budget: &Budget,
) -> Result<Compilation, Stop> {
    let formulas = roles.problem.formulas();
    // First come the tables that the rules are made from: the formulas that get a counter, each
    // head paired with a hypothesis that *supplies* it, and the heads that are released.
    let hypotheses = roles.hypotheses(judgement);
    let suppliers = suppliers(roles, &hypotheses, budget)?;
    let released = released_heads(roles, &suppliers);

    // This is only a guess at the number of states and rules, to save growing the lists.
    let room = 2 * formulas.len();
    let mut compiler = Compiler {
        roles,
        formulas,
        hypotheses: &hypotheses,
        suppliers: &suppliers,
        released: &released,
        rules: Vec::with_capacity(room),
        readings: Vec::with_capacity(room),
        states: Vec::with_capacity(room),
        ids: FxHashMap::with_capacity_and_hasher(room, Default::default()),
    };
    // The root gets its rules, and then so does every state that can be reached from it.
    compiler.start(judgement);
    compiler.expand_all(budget)?;

    // It remains to describe the counters. `readings` has what each rule means in a derivation.
    let Compiler { rules, readings, states, .. } = compiler;
    let shapes = || hypotheses.iter().map(|&hypothesis| formulas[hypothesis]);
    let duty = |shape: Formula| if shape.is_bang() { Duty::Reusable } else { Duty::Owed };
    // A zero test is the way to prove `!A`, or in E the way into a subproof.
    let is_lasting = |shape: Formula| shape.is_bang() || (roles.strict && shape.is_implication());
    let machine = Machine {
        states: states.len(),
        duties: shapes().map(duty).collect(),
        lasting: bits::collect(shapes().map(is_lasting)),
        rules,
        // A hypothesis can be used only where it has been assumed.
        scoped: true,
    };
    Ok(Compilation { machine, states, readings, hypotheses })
}

/// A head, and a hypothesis that can be used to get it. They sort by head first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Supplier {
    head: FormulaId,
    hypothesis: FormulaId,
}

/// Every head of every hypothesis, sorted.
fn suppliers(
    roles: Roles,
    hypotheses: &[FormulaId],
    budget: &Budget,
) -> Result<Vec<Supplier>, Stop> {
    let mut suppliers = Vec::with_capacity(hypotheses.len());
    for (place, &hypothesis) in hypotheses.iter().enumerate() {
        // Using `!A` puts A in focus, and using any other hypothesis puts the hypothesis itself.
        let focus = roles.problem.formulas().in_focus(hypothesis);
        suppliers.extend(roles.heads(focus).into_iter().map(|head| Supplier { head, hypothesis }));
        if (place + 1) % BUDGET_INTERVAL == 0 {
            budget.afford(2 * size_of_val(&suppliers[..]))?;
        }
    }
    suppliers.sort_unstable();
    Ok(suppliers)
}

/// The heads that are assumed once they are reached, whatever the goal is. Only in E can a head be
/// an implication, and then it is among these.
fn released_heads(roles: Roles, suppliers: &[Supplier]) -> Vec<FormulaId> {
    let formulas = roles.problem.formulas();
    let mut heads: Vec<_> = suppliers.iter().map(|supplier| supplier.head).collect();
    heads.retain(|&head| roles.is_released(head) || formulas[head].is_implication());
    heads.dedup();
    heads
}

/// The first step of one way from a formula in focus to one of its heads.
struct FocusStep {
    /// The conjunct that the step picks, if the formula in focus is a conjunction.
    conjunct: Option<FormulaId>,
    /// Where the antecedents on the rest of the way are proved.
    onward: Onward,
}

/// A machine that is being built. The methods that take a state `from` add rules that leave it.
struct Compiler<'a> {
    roles: Roles<'a>,
    formulas: &'a Formulas,
    /// The hypothesis of each counter, sorted.
    hypotheses: &'a [FormulaId],
    /// Every head of every hypothesis, sorted.
    suppliers: &'a [Supplier],
    /// The heads that are assumed once they are reached, whatever the goal is.
    released: &'a [FormulaId],
    rules: Vec<Transition>,
    /// The meaning of each of the rules.
    readings: Vec<RuleMeaning>,
    /// Every state that has been mentioned, by its id. The later ones may still lack their rules.
    states: Vec<State>,
    ids: FxHashMap<State, StateId>,
}

impl Compiler<'_> {
    /// Makes the root, and gives it its rules.
    fn start(&mut self, judgement: &Judgement) {
        let root = self.state(State::Start);
        let goal = judgement.goal;
        let given = judgement.context.iter();
        if let Some(focus) = judgement.focus {
            self.resume_focus(root, focus, judgement);
        } else if self.roles.strict {
            // E assumes one antecedent at a time, each in a subproof of its own.
            let then = self.state(State::Goal(goal));
            self.assume(root, given, then);
        } else {
            let then = self.state(State::Goal(self.formulas.head(goal)));
            self.assume(root, given.chain(self.formulas.antecedents(goal)), then);
        }
    }

    /// Starts in the middle of using a hypothesis, as when a user asks about an open goal with a
    /// focus, such as `a, [a → b] ⊩ b`. There is a rule for each head that the focus can end at,
    /// which has to be released or to be the goal.
    fn resume_focus(&mut self, from: StateId, focus: FormulaId, judgement: &Judgement) {
        for head in self.roles.heads(focus) {
            let rest = if self.roles.is_released(head) {
                Some(self.after(head, judgement.goal))
            } else if head == judgement.goal {
                None
            } else {
                continue;
            };
            let arguments = self.arguments(focus, head);
            let assumes = self.amounts(judgement.context.iter());
            let onward = share_between(arguments, rest);
            // `Gather` goes on with a focus that has begun already. Here it picks no conjunct.
            self.add(from, RuleMeaning::Gather(None), onward, 1).assumes = assumes;
        }
    }

    /// Gives every state after the root its rules, including the states that those rules mention.
    fn expand_all(&mut self, budget: &Budget) -> Result<(), Stop> {
        // The root has the id 0.
        let mut next = 1;
        while let Some(&state) = self.states.get(next) {
            self.expand(StateId::new(next), state);
            next += 1;
            if next % BUDGET_INTERVAL == 0 {
                let entries = self.rules.len() + self.states.len();
                budget.afford(entries * 2 * size_of::<Transition>())?;
            }
        }
        Ok(())
    }

    fn expand(&mut self, from: StateId, state: State) {
        match state {
            // `start` has given the root its rules.
            State::Start => {}
            State::Goal(goal) => self.prove(from, goal),
            State::Supply(head) => self.use_hypotheses(from, head),
            State::Arguments { focus, head } => {
                for FocusStep { conjunct, onward } in self.focus_steps(focus, head) {
                    // The rule that began the focus has the cost of the antecedents.
                    let cost = if conjunct.is_some() { 1 } else { 0 };
                    self.add(from, RuleMeaning::Gather(conjunct), onward, cost);
                }
            }
            State::After { assumed, then } => {
                // `a ∨ b` has the two *cases* `a` and `b`. Where distribution is tried, so does
                // `a ∧ (b ∨ c)`, whose cases are `a ∧ b` and `a ∧ c`.
                if let Some(cases) = self.roles.cases(assumed) {
                    let branches = cases.map(|assumed| self.state(State::After { assumed, then }));
                    self.add(from, RuleMeaning::Cases(assumed, cases), Onward::Fork(branches), 1);
                } else {
                    self.assume(from, [assumed].into_iter(), then);
                }
            }
        }
    }

    /// Adds the rules of a goal. One that can be taken apart at no risk, such as a conjunction,
    /// gets no other rule, so those cases return early.
    fn prove(&mut self, from: StateId, goal: FormulaId) {
        // `a ∧ b` has the two *halves* `a` and `b`. Where distribution is tried, so does
        // `a ∨ (b ∧ c)`, whose halves are `a ∨ b` and `a ∨ c`.
        if let Some(halves) = self.roles.halves(goal) {
            let branches = halves.map(|half| self.state(State::Goal(half)));
            self.add(from, RuleMeaning::Both(halves), Onward::Fork(branches), 1);
            return;
        }
        match self.formulas[goal] {
            Formula::Top => {
                // The branch ends here, and counts as a use of whatever is still owed.
                self.add(from, RuleMeaning::Top, Onward::Absorb, 1);
                return;
            }
            Formula::Implies(..) if !self.roles.strict => {
                // One rule assumes all the antecedents, and goes on to the last consequent.
                let then = self.state(State::Goal(self.formulas.head(goal)));
                self.assume(from, self.formulas.antecedents(goal), then);
                return;
            }
            // E's subproof shuts out the hypotheses that are atoms, so a detour may have to use
            // them first. That is why this arm does not return.
            Formula::Implies(antecedent, consequent) => {
                let inside = self.after(antecedent, consequent);
                self.add(from, RuleMeaning::Enter, Onward::To(inside), 0).zero_test = true;
            }
            // E's detours serve only to get an implication into a subproof. An atomic goal opens
            // no subproof, so it needs none.
            Formula::Atom(_) if self.roles.strict => {
                self.use_hypotheses(from, goal);
                return;
            }
            Formula::Atom(_) | Formula::Falsity => self.use_hypotheses(from, goal),
            Formula::Truth => {
                self.add(from, RuleMeaning::Unit, Onward::Leaf, 1);
            }
            Formula::Fusion(left, right) => {
                let branches = [left, right].map(|half| self.state(State::Goal(half)));
                self.add(from, RuleMeaning::Pair, Onward::Split(branches), 1);
            }
            Formula::Bang(body) => {
                let to = self.state(State::Goal(body));
                self.add(from, RuleMeaning::Promote, Onward::To(to), 1).zero_test = true;
            }
            Formula::Or(left, right) => {
                for disjunct in [left, right] {
                    let to = self.state(State::Goal(disjunct));
                    self.add(from, RuleMeaning::Either(disjunct), Onward::To(to), 1);
                }
            }
            // `0` has no rule of its own, and a conjunction has halves, so it does not get here.
            Formula::Zero | Formula::And(..) => {}
        }
        // The goal may also be reached by a detour, or by reductio.
        self.prove_indirectly(from, goal);
    }

    /// Adds the rules that do not take the goal apart: a detour for each released head and for each
    /// lemma, and reductio. `Transition::detour` has an example.
    fn prove_indirectly(&mut self, from: StateId, goal: FormulaId) {
        for &head in self.released {
            let branches = [self.state(State::Supply(head)), self.after(head, goal)];
            self.add(from, RuleMeaning::Eliminate, Onward::Split(branches), 0).detour = true;
        }
        for &lemma in &self.roles.distribution.lemmas {
            let branches = [self.state(State::Goal(lemma)), self.after(lemma, goal)];
            self.add(from, RuleMeaning::Cut(lemma), Onward::Split(branches), 1).detour = true;
        }
        // Reductio assumes the goal's negation, and goes on to prove `f`.
        if let Some((denial, falsity)) = self.roles.problem.denial(goal) {
            let assumes = self.amounts([denial].into_iter());
            let to = self.state(State::Goal(falsity));
            self.add(from, RuleMeaning::Reductio, Onward::To(to), 2).assumes = assumes;
        }
    }

    /// Adds a rule for each way to get this head by using a hypothesis.
    fn use_hypotheses(&mut self, from: StateId, head: FormulaId) {
        let first = self.suppliers.partition_point(|supplier| supplier.head < head);
        let with_head = self.suppliers[first..].iter().take_while(|supplier| supplier.head == head);
        for &Supplier { hypothesis, .. } in with_head {
            let focus = self.formulas.in_focus(hypothesis);
            for FocusStep { conjunct, onward } in self.focus_steps(focus, head) {
                let uses = self.amounts([hypothesis].into_iter());
                let cost = 1 + self.formulas.antecedents(conjunct.unwrap_or(focus)).count();
                self.add(from, RuleMeaning::Use(hypothesis, conjunct), onward, cost).uses = uses;
            }
        }
    }

    /// Adds the rule that assumes these formulas and goes on to `then`. To assume `a ∘ (b ∨ c)` is
    /// to raise the counter of `a`, and to go to a state that forks into the cases `b` and `c`.
    fn assume(
        &mut self,
        from: StateId,
        assumed: impl Iterator<Item = FormulaId>,
        mut then: StateId,
    ) {
        // The *factors* of a formula are what is left once its fusions are opened and `t` is
        // dropped.
        let mut factors = SmallVec::<[FormulaId; 8]>::new();
        let mut cost = 0;
        for formula in assumed {
            factors.extend(self.formulas.factors(formula));
            cost += 1;
        }
        // Anything follows from `0`, whatever other hypotheses there are.
        if factors.iter().any(|&factor| self.formulas[factor] == Formula::Zero) {
            self.add(from, RuleMeaning::Assume, Onward::Absorb, cost);
            return;
        }
        // The chain of forks is built from its end, so that a run meets them from left to right.
        for &factor in factors.iter().rev() {
            if self.roles.cases(factor).is_some() {
                then = self.state(State::After { assumed: factor, then });
            }
        }
        let with_counters =
            factors.into_iter().filter(|&factor| self.roles.cases(factor).is_none());
        let assumes = self.amounts(with_counters);
        self.add(from, RuleMeaning::Assume, Onward::To(then), cost).assumes = assumes;
    }

    /// Each way to start from a focus towards one of its heads. From `(a → c) ∧ c` towards `c`
    /// there are two: one picks `a → c` and goes to `goal a`, and the other picks `c` and ends the
    /// branch.
    fn focus_steps(&mut self, focus: FormulaId, head: FormulaId) -> SmallVec<[FocusStep; 1]> {
        let formulas = self.formulas;
        let mut steps = SmallVec::new();
        if focus == head {
            steps.push(FocusStep { conjunct: None, onward: Onward::Leaf });
            return steps;
        }
        // A formula that is no conjunction is its own only conjunct, and is known to have the head.
        for part in formulas.conjuncts(focus) {
            let conjunct = if part == focus { None } else { Some(part) };
            if part == head {
                steps.push(FocusStep { conjunct, onward: Onward::Leaf });
            } else if let Formula::Implies(antecedent, rest) = formulas[part]
                && (part == focus || self.roles.heads(part).contains(&head))
            {
                let first = self.state(State::Goal(antecedent));
                let others = self.arguments(rest, head);
                steps.push(FocusStep { conjunct, onward: share_between(Some(first), others) });
            }
        }
        steps
    }

    /// The state that proves all antecedents between a focus and its head. For a single antecedent
    /// that is just its goal. `None` if the focus is the head, so that nothing is left to prove.
    fn arguments(&mut self, focus: FormulaId, head: FormulaId) -> Option<StateId> {
        if let Formula::Implies(only, rest) = self.formulas[focus]
            && rest == head
        {
            Some(self.state(State::Goal(only)))
        } else if focus == head {
            None
        } else {
            Some(self.state(State::Arguments { focus, head }))
        }
    }

    /// The state that assumes a formula and then proves the goal.
    fn after(&mut self, assumed: FormulaId, goal: FormulaId) -> StateId {
        let then = self.state(State::Goal(goal));
        self.state(State::After { assumed, then })
    }

    /// The counters of these hypotheses, each with the number of times that it occurs among them.
    /// A formula with no counter is passed over. It is then never owed, which can only add runs.
    fn amounts(&self, hypotheses: impl Iterator<Item = FormulaId>) -> Amounts {
        let counter =
            |hypothesis| self.hypotheses.binary_search(&hypothesis).ok().map(Counter::new);
        let mut counters: SmallVec<[Counter; 8]> = hypotheses.filter_map(counter).collect();
        counters.sort_unstable();
        counters
            .chunk_by(|one, other| one == other)
            .map(|copies| (copies[0], copies.len() as u64))
            .collect()
    }

    /// Adds a rule that uses, assumes and tests nothing, and returns it for the caller to fill in.
    fn add(
        &mut self,
        from: StateId,
        reading: RuleMeaning,
        onward: Onward,
        cost: usize,
    ) -> &mut Transition {
        let place = self.rules.len();
        self.readings.push(reading);
        self.rules.push(Transition { from, onward, cost: cost as u32, ..Transition::default() });
        &mut self.rules[place]
    }

    /// The id of a state. A new state gets the next id, so the order of these calls matters.
    fn state(&mut self, state: State) -> StateId {
        *self.ids.entry(state).or_insert_with(|| {
            self.states.push(state);
            StateId::new(self.states.len() - 1)
        })
    }
}

/// Goes on to whichever of the two states there are. With both it splits the hypotheses between
/// them, and with neither it ends the branch.
fn share_between(first: Option<StateId>, second: Option<StateId>) -> Onward {
    match (first, second) {
        (None, None) => Onward::Leaf,
        (Some(only), None) | (None, Some(only)) => Onward::To(only),
        (Some(first), Some(second)) => Onward::Split([first, second]),
    }
}
