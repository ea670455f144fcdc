//! The machine of a sequent: one counter per hypothesis, and rules that follow the focusing calculus.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::budget::{Budget, Stop};
use crate::kernel::{Amounts, Counter, Duty, Judgement, Machine, Onward, StateId, Transition};
use crate::syntax::{Charset, Formula, FormulaId, Formulas, Polarity, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// The sequent that was asked.
    Start,
    Goal(FormulaId),
    /// Prove every antecedent of this formula in focus.
    Arguments(FormulaId),
    /// Use some hypothesis whose head is this positive formula.
    Supply(FormulaId),
    /// Assume the positive formula, and go on with the goal.
    After {
        positive: FormulaId,
        goal: FormulaId,
    },
}

/// What a rule of the machine means in a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    /// Move the antecedents of the goal, or a released focus, into the context.
    Assume,
    /// Focus on a hypothesis. The premises prove its antecedents.
    Use(FormulaId),
    /// Only gathers premises for the rule before it.
    Gather,
    /// A `Supply` and its `After`.
    Eliminate,
    Pair,
    Unit,
    Promote,
    Reductio,
}

#[derive(Clone, Debug)]
pub struct Compiled {
    /// Private, so that nobody can pass another machine off as the sequent's.
    machine: Arc<Machine>,
    pub states: Vec<State>,
    /// One for each rule.
    pub readings: Vec<Reading>,
    /// One for each counter, in the order of their ids.
    pub hypotheses: Vec<FormulaId>,
}

impl Compiled {
    /// The machine has a run iff the judgement is provable. For a judgement in focus, that is after any
    /// contractions and weakenings that could have come before the focus.
    pub fn new(problem: &Problem, judgement: &Judgement, budget: &Budget) -> Result<Self, Stop> {
        let formulas = &*problem.formulas;
        let hypotheses = hypotheses(problem, judgement);
        let duty = |&hypothesis: &FormulaId| {
            if formulas[hypothesis].is_bang() { Duty::Reusable } else { Duty::Owed }
        };
        let mut by_head: Vec<_> =
            hypotheses.iter().map(|&h| (formulas.head(formulas.in_focus(h)), h)).collect();
        by_head.sort_unstable();
        let mut positive_heads: Vec<_> =
            by_head.iter().map(|&(head, _)| head).filter(|&head| formulas[head].is_positive()).collect();
        positive_heads.dedup();

        let room = 2 * formulas.len();
        let duties = hypotheses.iter().map(duty).collect();
        let machine = Machine { states: 0, duties, rules: Vec::with_capacity(room), scoped: true };
        let mut compiler = Compiler {
            problem,
            machine,
            states: Vec::with_capacity(room),
            readings: Vec::with_capacity(room),
            ids: FxHashMap::with_capacity_and_hasher(room, <_>::default()),
            hypotheses: &hypotheses,
            by_head: &by_head,
            positive_heads: &positive_heads,
        };
        compiler.start(judgement);
        let mut next = 1;
        while let Some(&state) = compiler.states.get(next) {
            compiler.expand(StateId::new(next), state);
            next += 1;
            if next % 64 == 0 {
                budget.afford(compiler.machine.bytes())?;
            }
        }
        let Compiler { machine, states, readings, .. } = compiler;
        Ok(Self { machine: Arc::new(machine), states, readings, hypotheses })
    }

    pub fn machine(&self) -> &Arc<Machine> {
        &self.machine
    }

    pub fn counter(&self, hypothesis: FormulaId) -> Option<Counter> {
        self.hypotheses.binary_search(&hypothesis).ok().map(Counter::new)
    }

    /// Certificates name states this way, so the wording is part of the saved format.
    pub fn state_name(&self, state: StateId, text: impl Fn(FormulaId) -> String) -> String {
        match self.states[state] {
            State::Start => "start".into(),
            State::Goal(goal) => format!("goal {}", text(goal)),
            State::Arguments(focus) => format!("focus {}", text(focus)),
            State::Supply(positive) => format!("supply {}", text(positive)),
            State::After { positive, goal } => format!("with {}; goal {}", text(positive), text(goal)),
        }
    }

    /// The names of the states and of the counters, as certificates spell them.
    pub fn names(&self, formulas: &Formulas, budget: &Budget) -> Result<(Vec<String>, Vec<String>), Stop> {
        // Names can take quadratic room, and each is copied twice more on its way into a file.
        let mut bytes = 0;
        let mut counted = |name: String| {
            bytes += 4 * name.len();
            budget.afford(bytes).map(|()| name)
        };
        let text = |formula| formulas.text(formula, Charset::Ascii);
        let states = self
            .machine
            .state_ids()
            .map(|state| counted(self.state_name(state, text)))
            .collect::<Result<_, _>>()?;
        Ok((
            states,
            self.hypotheses.iter().map(|&hypothesis| counted(text(hypothesis))).collect::<Result<_, _>>()?,
        ))
    }
}

/// Every formula that a proof of the judgement can hold as a hypothesis, sorted.
fn hypotheses(problem: &Problem, judgement: &Judgement) -> Vec<FormulaId> {
    use Polarity::{Goal, Hypothesis};
    let formulas = &*problem.formulas;
    let mut pending = Vec::with_capacity(formulas.len());
    let assume =
        |pending: &mut Vec<_>, formula| pending.extend(formulas.factors(formula).map(|h| (h, Hypothesis)));
    let focus_on = |pending: &mut Vec<_>, focus| {
        pending.extend(formulas.antecedents(focus).map(|antecedent| (antecedent, Goal)));
        let head = formulas.head(focus);
        if formulas[head].is_positive() {
            assume(pending, head);
        }
    };
    pending.push((judgement.goal, Goal));
    match judgement.focus {
        // Under a focus it is too late to open a fusion, so it is a hypothesis as it stands.
        Some(focus) => {
            pending.extend(judgement.context.distinct().map(|held| (held, Hypothesis)));
            focus_on(&mut pending, focus);
        }
        None => judgement.context.distinct().for_each(|held| assume(&mut pending, held)),
    }
    let mut seen = vec![[false; 2]; formulas.len()];
    while let Some((formula, polarity)) = pending.pop() {
        if std::mem::replace(&mut seen[formula][polarity as usize], true) {
            continue;
        }
        match (polarity, formulas[formula]) {
            (Hypothesis, _) => focus_on(&mut pending, formulas.in_focus(formula)),
            (Goal, Formula::Implies(antecedent, consequent)) => {
                assume(&mut pending, antecedent);
                pending.push((consequent, Goal));
            }
            (Goal, shape) => {
                pending.extend(shape.parts().map(|part| (part, Goal)));
                if let Some((denial, falsity)) = problem.denial(formula) {
                    pending.extend([(denial, Hypothesis), (falsity, Goal)]);
                }
            }
        }
    }
    (0..formulas.len()).map(FormulaId::new).filter(|&formula| seen[formula][Hypothesis as usize]).collect()
}

struct Compiler<'a> {
    problem: &'a Problem,
    machine: Machine,
    states: Vec<State>,
    readings: Vec<Reading>,
    hypotheses: &'a [FormulaId],
    ids: FxHashMap<State, StateId>,
    /// Each hypothesis after the head that using it yields.
    by_head: &'a [(FormulaId, FormulaId)],
    positive_heads: &'a [FormulaId],
}

type States = SmallVec<[State; 2]>;

impl Compiler<'_> {
    fn start(&mut self, judgement: &Judgement) {
        let formulas = &*self.problem.formulas;
        let (root, goal) = (self.state(State::Start), judgement.goal);
        let Some(focus) = judgement.focus else {
            return self.assume(
                root,
                judgement.context.iter().chain(formulas.antecedents(goal)),
                formulas.head(goal),
            );
        };
        let head = formulas.head(focus);
        let mut premises: States = self.arguments(focus).into_iter().collect();
        if formulas[head].is_positive() {
            premises.push(State::After { positive: head, goal });
        } else if head != goal {
            return;
        }
        let assumes = self.amounts(judgement.context.iter());
        self.add(root, Reading::Gather, premises, 1).assumes = assumes;
    }

    fn expand(&mut self, from: StateId, state: State) {
        let formulas = &*self.problem.formulas;
        match state {
            State::Start => {}
            State::Goal(goal) if formulas[goal].is_implication() => {
                self.assume(from, formulas.antecedents(goal), formulas.head(goal));
            }
            State::Goal(goal) => self.prove(from, goal),
            State::Arguments(focus) => _ = self.add(from, Reading::Gather, self.first_and_rest(focus), 0),
            State::Supply(positive) => self.use_hypotheses(from, positive),
            State::After { positive, goal } => self.assume(from, [positive].into_iter(), goal),
        }
    }

    /// The rules for a goal that is not an implication.
    fn prove(&mut self, from: StateId, goal: FormulaId) {
        match self.problem.formulas[goal] {
            Formula::Truth => _ = self.add(from, Reading::Unit, smallvec![], 1),
            Formula::Fusion(a, b) => {
                _ = self.add(from, Reading::Pair, smallvec![State::Goal(a), State::Goal(b)], 1)
            }
            Formula::Bang(a) => {
                self.add(from, Reading::Promote, smallvec![State::Goal(a)], 1).zero_test = true
            }
            Formula::Atom(_) | Formula::Falsity | Formula::Implies(..) => self.use_hypotheses(from, goal),
        }
        for &positive in self.positive_heads {
            self.add(
                from,
                Reading::Eliminate,
                smallvec![State::Supply(positive), State::After { positive, goal }],
                0,
            );
        }
        if let Some((denial, falsity)) = self.problem.denial(goal) {
            let assumes = self.amounts([denial].into_iter());
            self.add(from, Reading::Reductio, smallvec![State::Goal(falsity)], 2).assumes = assumes;
        }
    }

    fn use_hypotheses(&mut self, from: StateId, head: FormulaId) {
        let formulas = &*self.problem.formulas;
        let candidates = &self.by_head[self.by_head.partition_point(|&(other, _)| other < head)..];
        for &(_, hypothesis) in candidates.iter().take_while(|&&(other, _)| other == head) {
            let focus = formulas.in_focus(hypothesis);
            let (uses, cost) =
                (self.amounts([hypothesis].into_iter()), 1 + formulas.antecedents(focus).count());
            self.add(from, Reading::Use(hypothesis), self.first_and_rest(focus), cost).uses = uses;
        }
    }

    fn assume(&mut self, from: StateId, assumed: impl Iterator<Item = FormulaId>, goal: FormulaId) {
        let mut cost = 0;
        let factors =
            assumed.inspect(|_| cost += 1).flat_map(|formula| self.problem.formulas.factors(formula));
        let assumes = self.amounts(factors);
        self.add(from, Reading::Assume, smallvec![State::Goal(goal)], cost).assumes = assumes;
    }

    /// The one state that proves all antecedents of `focus`, if it has any.
    fn arguments(&self, focus: FormulaId) -> Option<State> {
        let mut antecedents = self.problem.formulas.antecedents(focus);
        let first = antecedents.next()?;
        Some(if antecedents.next().is_some() { State::Arguments(focus) } else { State::Goal(first) })
    }

    fn first_and_rest(&self, focus: FormulaId) -> States {
        let Formula::Implies(first, rest) = self.problem.formulas[focus] else { return smallvec![] };
        [State::Goal(first)].into_iter().chain(self.arguments(rest)).collect()
    }

    fn amounts(&self, hypotheses: impl Iterator<Item = FormulaId>) -> Amounts {
        let mut counters: SmallVec<[Counter; 8]> =
            hypotheses.filter_map(|h| self.hypotheses.binary_search(&h).ok().map(Counter::new)).collect();
        counters.sort_unstable();
        counters.chunk_by(|one, other| one == other).map(|copies| (copies[0], copies.len() as u64)).collect()
    }

    fn add(&mut self, from: StateId, reading: Reading, premises: States, cost: usize) -> &mut Transition {
        let onward = match premises[..] {
            [] => Onward::Leaf,
            [only] => Onward::To(self.state(only)),
            [left, right, ..] => Onward::Split([self.state(left), self.state(right)]),
        };
        self.readings.push(reading);
        let rules = &mut self.machine.rules;
        let place = rules.len();
        rules.push(Transition { from, onward, cost: cost as u32, ..Transition::default() });
        &mut rules[place]
    }

    fn state(&mut self, state: State) -> StateId {
        *self.ids.entry(state).or_insert_with(|| {
            self.states.push(state);
            self.machine.states += 1;
            StateId::new(self.states.len() - 1)
        })
    }
}
