//! The machine of a sequent: one counter per hypothesis, and rules that follow the focusing calculus.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::roles::{Distribution, Roles};
use crate::kernel::{
    Amounts, Context, Counter, Duty, Judgement, Machine, Onward, StateId, Transition, bits,
};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Charset, Formula, FormulaId, Formulas, MachineRole, Problem, Restriction};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// The sequent that was asked.
    Start,
    Goal(FormulaId),
    /// Prove every antecedent on the way from the formula in focus down to its head.
    Arguments {
        focus: FormulaId,
        head: FormulaId,
    },
    /// Use some hypothesis with this head.
    Supply(FormulaId),
    /// Assume the formula, and go on.
    After {
        assumed: FormulaId,
        then: StateId,
    },
}

/// What a rule of the machine means in a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleMeaning {
    /// Move the antecedents of the goal, or a released focus, into the context.
    Assume,
    /// Focus on a hypothesis, and if that is a conjunction, on this conjunct. The premises prove antecedents.
    Use(FormulaId, Option<FormulaId>),
    /// Only gathers premises for the rule before it, perhaps from one conjunct.
    Gather(Option<FormulaId>),
    /// A `Supply` and its `After`.
    Eliminate,
    /// The goal of a lemma, and its `After`.
    Cut(FormulaId),
    /// One branch assumes each case of a hypothesis.
    Cases(FormulaId, [FormulaId; 2]),
    /// One branch proves each of these.
    Both([FormulaId; 2]),
    Either(FormulaId),
    Pair,
    Unit,
    Top,
    Promote,
    Reductio,
    /// E's way into a subproof, which leaves the atoms behind.
    Enter,
}

#[derive(Clone, Debug)]
pub struct Compiled {
    /// Private, so that nobody can pass another machine off as the sequent's.
    machine: Arc<Machine>,
    decided: Option<Problem>,
    pub states: Vec<State>,
    /// One for each rule.
    pub readings: Vec<RuleMeaning>,
    /// One for each counter, in the order of their ids.
    pub hypotheses: Vec<FormulaId>,
}

impl Compiled {
    /// The machine of a problem: that of E for E and for T, which lies within it, and else that of LR.
    pub fn of(problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        let restriction = problem.restriction();
        let strict = matches!(restriction, Some(Restriction::Necessity | Restriction::Ticket));
        let judgement = if strict {
            Judgement::new(Context::default(), problem.curried().ok_or(Stop::Refused)?)
        } else {
            Judgement::of(problem.sequent())
        };
        let roles = Roles { problem, distribution: &Distribution::default(), strict };
        let is_complete = match problem.machine_role() {
            MachineRole::Decides | MachineRole::Refutes => true,
            MachineRole::Proves | MachineRole::Absent => false,
        };
        let decided = is_complete.then(|| problem.clone());
        Ok(Self { decided, ..Compiler::run(roles, &judgement, budget)? })
    }

    /// A machine for a judgement met inside a proof. If that has a focus, a run stands for a proof after any
    /// contractions and weakenings that could have come before the focus.
    pub fn within(
        problem: &Problem,
        judgement: &Judgement,
        distribution: &Distribution,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Compiler::run(Roles { problem, distribution, strict: false }, judgement, budget)
    }

    pub fn machine(&self) -> &Arc<Machine> {
        &self.machine
    }

    /// The problem that it was compiled for, if it is sure to have a run whenever that is provable.
    pub fn decided(&self) -> Option<&Problem> {
        self.decided.as_ref()
    }

    pub fn counter(&self, hypothesis: FormulaId) -> Option<Counter> {
        self.hypotheses.binary_search(&hypothesis).ok().map(Counter::new)
    }

    /// Certificates name states this way, so the wording is part of the saved format.
    pub fn state_name(
        &self,
        mut state: StateId,
        formulas: &Formulas,
        text: impl Fn(FormulaId) -> String,
    ) -> String {
        let mut name = String::new();
        loop {
            let last = match self.states[state] {
                State::After { assumed, then } => {
                    name += &format!("with {}; ", text(assumed));
                    state = then;
                    continue;
                }
                State::Start => "start".into(),
                State::Goal(goal) => format!("goal {}", text(goal)),
                State::Arguments { focus, head } if formulas.head(focus) == head => {
                    format!("focus {}", text(focus))
                }
                State::Arguments { focus, head } => {
                    format!("focus {}; head {}", text(focus), text(head))
                }
                State::Supply(head) => format!("supply {}", text(head)),
            };
            return name + &last;
        }
    }

    /// The names of the states and of the counters, as certificates spell them.
    pub fn names(
        &self,
        formulas: &Formulas,
        budget: &Budget,
    ) -> Result<(Vec<String>, Vec<String>), Stop> {
        // Names can take quadratic room, and each is copied twice more on its way into a file.
        let mut bytes = 0;
        let mut counted = |name: String| {
            bytes += 4 * name.len();
            budget.afford(bytes).map(|()| name)
        };
        let text = |formula| formulas.text(formula, Charset::Ascii);
        let states =
            self.machine.state_ids().map(|state| counted(self.state_name(state, formulas, text)));
        let states = states.collect::<Result<_, _>>()?;
        let counters = self.hypotheses.iter().map(|&hypothesis| counted(text(hypothesis)));
        Ok((states, counters.collect::<Result<_, _>>()?))
    }
}

struct Compiler<'a> {
    roles: Roles<'a>,
    formulas: &'a Formulas,
    rules: Vec<Transition>,
    readings: Vec<RuleMeaning>,
    states: Vec<State>,
    ids: FxHashMap<State, StateId>,
    hypotheses: &'a [FormulaId],
    /// Each hypothesis after each head that using it can yield, sorted.
    by_head: &'a [(FormulaId, FormulaId)],
    /// The heads that are assumed once they are reached, whatever the goal is.
    released: &'a [FormulaId],
}

impl Compiler<'_> {
    fn run(roles: Roles, judgement: &Judgement, budget: &Budget) -> Result<Compiled, Stop> {
        let formulas = roles.problem.formulas();
        let hypotheses = roles.hypotheses(judgement);
        let mut by_head = Vec::with_capacity(hypotheses.len());
        for (place, &hypothesis) in hypotheses.iter().enumerate() {
            by_head.extend(
                roles
                    .heads(formulas.in_focus(hypothesis))
                    .into_iter()
                    .map(|head| (head, hypothesis)),
            );
            if place % 64 == 63 {
                budget.afford(2 * size_of_val(&by_head[..]))?;
            }
        }
        by_head.sort_unstable();
        let mut released: Vec<_> = by_head.iter().map(|&(head, _)| head).collect();
        released.retain(|&head| roles.is_released(head) || formulas[head].is_implication());
        released.dedup();

        let room = 2 * formulas.len();
        let mut compiler = Compiler {
            roles,
            formulas,
            rules: Vec::with_capacity(room),
            readings: Vec::with_capacity(room),
            states: Vec::with_capacity(room),
            ids: FxHashMap::with_capacity_and_hasher(room, <_>::default()),
            hypotheses: &hypotheses,
            by_head: &by_head,
            released: &released,
        };
        compiler.start(judgement);
        let mut next = 1;
        while let Some(&state) = compiler.states.get(next) {
            compiler.expand(StateId::new(next), state);
            next += 1;
            if next % 64 == 0 {
                budget.afford(
                    (compiler.rules.len() + compiler.states.len()) * 2 * size_of::<Transition>(),
                )?;
            }
        }

        let Compiler { rules, readings, states, .. } = compiler;
        let shapes = || hypotheses.iter().map(|&hypothesis| formulas[hypothesis]);
        let duties = shapes()
            .map(|shape| if shape.is_bang() { Duty::Reusable } else { Duty::Owed })
            .collect();
        let lasting = bits::collect(
            shapes().map(|shape| shape.is_bang() || (roles.strict && shape.is_implication())),
        );
        let machine = Machine { states: states.len(), duties, lasting, rules, scoped: true };
        Ok(Compiled { machine: Arc::new(machine), decided: None, states, readings, hypotheses })
    }

    fn start(&mut self, judgement: &Judgement) {
        let root = self.state(State::Start);
        let goal = judgement.goal;
        let Some(focus) = judgement.focus else {
            let eager = !self.roles.strict;
            let antecedents = self.formulas.antecedents(goal).filter(|_| eager);
            let then = self.state(State::Goal(if eager { self.formulas.head(goal) } else { goal }));
            return self.assume(root, judgement.context.iter().chain(antecedents), then);
        };
        for head in self.roles.heads(focus) {
            let rest = self.roles.is_released(head).then(|| self.after(head, goal));
            if rest.is_some() || head == goal {
                let arguments = self.arguments(focus, head);
                let assumes = self.amounts(judgement.context.iter());
                self.add(root, RuleMeaning::Gather(None), shared(arguments, rest), 1).assumes =
                    assumes;
            }
        }
    }

    fn expand(&mut self, from: StateId, state: State) {
        match state {
            State::Start => {}
            State::Goal(goal) => self.prove(from, goal),
            State::Supply(head) => self.use_hypotheses(from, head),
            State::Arguments { focus, head } => {
                for (conjunct, onward) in self.ways(focus, head) {
                    self.add(
                        from,
                        RuleMeaning::Gather(conjunct),
                        onward,
                        usize::from(conjunct.is_some()),
                    );
                }
            }
            State::After { assumed, then } => match self.roles.cases(assumed) {
                None => self.assume(from, [assumed].into_iter(), then),
                Some(cases) => {
                    let branches = cases.map(|assumed| self.state(State::After { assumed, then }));
                    self.add(from, RuleMeaning::Cases(assumed, cases), Onward::Fork(branches), 1);
                }
            },
        }
    }

    fn prove(&mut self, from: StateId, goal: FormulaId) {
        match (self.formulas[goal], self.roles.halves(goal)) {
            (_, Some(halves)) => {
                let branches = halves.map(|half| self.state(State::Goal(half)));
                self.add(from, RuleMeaning::Both(halves), Onward::Fork(branches), 1);
                return;
            }
            (Formula::Top, None) => {
                self.add(from, RuleMeaning::Top, Onward::Absorb, 1);
                return;
            }
            (Formula::Implies(..), None) if !self.roles.strict => {
                let then = self.state(State::Goal(self.formulas.head(goal)));
                return self.assume(from, self.formulas.antecedents(goal), then);
            }
            (Formula::Implies(a, b), None) => {
                let inside = self.after(a, b);
                self.add(from, RuleMeaning::Enter, Onward::To(inside), 0).zero_test = true;
            }
            // E has nothing to release for an atomic goal: there a focus may as well go all the way.
            (Formula::Atom(_), None) if self.roles.strict => {
                return self.use_hypotheses(from, goal);
            }
            (Formula::Atom(_) | Formula::Falsity, None) => self.use_hypotheses(from, goal),
            (Formula::Truth, None) => _ = self.add(from, RuleMeaning::Unit, Onward::Leaf, 1),
            (Formula::Fusion(a, b), None) => {
                let branches = [a, b].map(|half| self.state(State::Goal(half)));
                self.add(from, RuleMeaning::Pair, Onward::Split(branches), 1);
            }
            (Formula::Bang(a), None) => {
                let body = self.state(State::Goal(a));
                self.add(from, RuleMeaning::Promote, Onward::To(body), 1).zero_test = true;
            }
            (Formula::Or(a, b), None) => {
                for disjunct in [a, b] {
                    let to = self.state(State::Goal(disjunct));
                    self.add(from, RuleMeaning::Either(disjunct), Onward::To(to), 1);
                }
            }
            (Formula::Zero | Formula::And(..), None) => {}
        }
        self.prove_indirectly(from, goal);
    }

    /// The rules that every goal has, unless it comes first.
    fn prove_indirectly(&mut self, from: StateId, goal: FormulaId) {
        for &head in self.released {
            let branches = [self.state(State::Supply(head)), self.after(head, goal)];
            self.add(from, RuleMeaning::Eliminate, Onward::Split(branches), 0).detour = true;
        }
        for &lemma in &self.roles.distribution.lemmas {
            let branches = [self.state(State::Goal(lemma)), self.after(lemma, goal)];
            self.add(from, RuleMeaning::Cut(lemma), Onward::Split(branches), 1).detour = true;
        }
        if let Some((denial, falsity)) = self.roles.problem.denial(goal) {
            let assumes = self.amounts([denial].into_iter());
            let to = self.state(State::Goal(falsity));
            self.add(from, RuleMeaning::Reductio, Onward::To(to), 2).assumes = assumes;
        }
    }

    fn use_hypotheses(&mut self, from: StateId, head: FormulaId) {
        let candidates = &self.by_head[self.by_head.partition_point(|&(other, _)| other < head)..];
        for &(_, hypothesis) in candidates.iter().take_while(|&&(other, _)| other == head) {
            let focus = self.formulas.in_focus(hypothesis);
            for (conjunct, onward) in self.ways(focus, head) {
                let uses = self.amounts([hypothesis].into_iter());
                let cost = 1 + self.formulas.antecedents(conjunct.unwrap_or(focus)).count();
                self.add(from, RuleMeaning::Use(hypothesis, conjunct), onward, cost).uses = uses;
            }
        }
    }

    /// Raises the counters of what is assumed. Each disjunction among it then forks, and `0` ends the branch.
    fn assume(
        &mut self,
        from: StateId,
        assumed: impl Iterator<Item = FormulaId>,
        mut then: StateId,
    ) {
        let mut factors = SmallVec::<[FormulaId; 8]>::new();
        let mut cost = 0;
        for formula in assumed {
            factors.extend(self.formulas.factors(formula));
            cost += 1;
        }
        if factors.iter().any(|&factor| self.formulas[factor] == Formula::Zero) {
            self.add(from, RuleMeaning::Assume, Onward::Absorb, cost);
            return;
        }
        let roles = self.roles;
        for &assumed in factors.iter().rev().filter(|&&factor| roles.cases(factor).is_some()) {
            then = self.state(State::After { assumed, then });
        }
        let assumes =
            self.amounts(factors.into_iter().filter(|&factor| roles.cases(factor).is_none()));
        self.add(from, RuleMeaning::Assume, Onward::To(then), cost).assumes = assumes;
    }

    /// Each way to start from a focus towards one of its heads, with the conjunct that it picks.
    fn ways(
        &mut self,
        focus: FormulaId,
        head: FormulaId,
    ) -> SmallVec<[(Option<FormulaId>, Onward); 1]> {
        let formulas = self.formulas;
        let mut ways = SmallVec::new();
        if focus == head {
            ways.push((None, Onward::Leaf));
            return ways;
        }
        for conjunct in formulas.conjuncts(focus) {
            let picked = (conjunct != focus).then_some(conjunct);
            if conjunct == head {
                ways.push((picked, Onward::Leaf));
            } else if let Formula::Implies(antecedent, rest) = formulas[conjunct]
                && (picked.is_none() || self.roles.heads(conjunct).contains(&head))
            {
                let first = self.state(State::Goal(antecedent));
                ways.push((picked, shared(Some(first), self.arguments(rest, head))));
            }
        }
        ways
    }

    /// The one state that proves all antecedents between a focus and its head, unless the two are the same.
    fn arguments(&mut self, focus: FormulaId, head: FormulaId) -> Option<StateId> {
        if let Formula::Implies(only, rest) = self.formulas[focus]
            && rest == head
        {
            return Some(self.state(State::Goal(only)));
        }
        (focus != head).then(|| self.state(State::Arguments { focus, head }))
    }

    fn after(&mut self, assumed: FormulaId, goal: FormulaId) -> StateId {
        let then = self.state(State::Goal(goal));
        self.state(State::After { assumed, then })
    }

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

    fn add(
        &mut self,
        from: StateId,
        reading: RuleMeaning,
        onward: Onward,
        cost: usize,
    ) -> &mut Transition {
        self.readings.push(reading);
        self.rules.push(Transition { from, onward, cost: cost as u32, ..Transition::default() });
        &mut self.rules[self.readings.len() - 1]
    }

    fn state(&mut self, state: State) -> StateId {
        *self.ids.entry(state).or_insert_with(|| {
            self.states.push(state);
            StateId::new(self.states.len() - 1)
        })
    }
}

/// The vector goes to whichever of the two states there are.
fn shared(first: Option<StateId>, second: Option<StateId>) -> Onward {
    match (first, second) {
        (None, None) => Onward::Leaf,
        (Some(only), None) | (None, Some(only)) => Onward::To(only),
        (Some(first), Some(second)) => Onward::Split([first, second]),
    }
}
