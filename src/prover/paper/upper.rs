//! The paper's upper bound, written out: B_F, its padding B†, and the reachable part of B‡.

use rustc_hash::FxHashMap;

use super::{MAX_COUNTERS, MAX_RULES, PaperMachine, PaperRule, PaperState};
use crate::kernel::{Counter, PerState, StateId, System, SystemRule, Vector};
use crate::syntax::{Charset, FormulaId, Formulas, Problem, Sequent};

/// Why a construction was not carried out.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unbuildable {
    #[error("{0} would be too large: it would pass the limit of 200,000 rules or 100,000 counters")]
    TooLarge(&'static str),
    #[error(
        "the encoded formula would be too large: it would pass the limit of 100,000 connectives"
    )]
    FormulaTooLarge,
    #[error("a sequent with ! needs a zero test, which the .bvass format lacks")]
    ZeroTest,
    #[error("{0} has no meaning for a machine with forks")]
    Fork(&'static str),
}

impl System {
    pub(super) fn without_forks(&self, construction: &'static str) -> Result<(), Unbuildable> {
        if self.has_forks() { Err(Unbuildable::Fork(construction)) } else { Ok(()) }
    }

    pub(super) fn within_limits(
        &self,
        more_rules: u128,
        name: &'static str,
    ) -> Result<(), Unbuildable> {
        let fits = self.rules.len() as u128 + more_rules <= MAX_RULES as u128
            && self.counters.len() <= MAX_COUNTERS;
        if fits { Ok(()) } else { Err(Unbuildable::TooLarge(name)) }
    }

    /// B_F: expansively reachable iff the sequent is provable. Hypotheses become antecedents first.
    pub fn expansive(problem: &Problem) -> Result<Self, Unbuildable> {
        if problem.features().bang {
            return Err(Unbuildable::ZeroTest);
        }
        let mut formulas = Formulas::clone(problem.formulas());
        let Sequent { hypotheses, goal } = problem.sequent();
        let goal =
            hypotheses.iter().rfold(*goal, |rest, &hypothesis| formulas.implies(hypothesis, rest));
        let paper = PaperMachine::new(&Problem::new(
            formulas,
            Sequent { hypotheses: Vec::new(), goal },
            problem.negation(),
        ));
        let place =
            |formula: FormulaId| paper.subformulas.partition_point(|&other| other < formula);

        let mut system = Self::default();
        system
            .remarks
            .push("State qN proves subformula N, and counter eN counts it as a hypothesis.".into());
        system.remarks.push(
            "qN_useM and qN_addM are the intermediate states of a left rule on subformula M."
                .into(),
        );
        for (&formula, number) in paper.subformulas.iter().zip(1..) {
            system.add_counter(format!("e{number}"));
            system.within_limits(0, "B_F")?;
            system.remarks.push(format!(
                "{number}: {}",
                paper.formulas().brief(formula, Charset::Ascii, 200)
            ));
        }
        let mut states = Explored::new(|state| match *state {
            PaperState::Goal(goal) => format!("q{}", place(goal) + 1),
            PaperState::Using { goal, hypothesis } => {
                format!("q{}_use{}", place(goal) + 1, place(hypothesis) + 1)
            }
            PaperState::Gaining { goal, consequent } => {
                format!("q{}_add{}", place(goal) + 1, place(consequent) + 1)
            }
            PaperState::Drain => "qd".into(),
            PaperState::Leaf => "ql".into(),
        });
        system.root = states.id(PaperState::Goal(goal), &mut system);
        system.leaf = states.id(PaperState::Leaf, &mut system);
        for &formula in &paper.subformulas {
            _ = states.id(PaperState::Goal(formula), &mut system);
        }
        while let Some((from, state)) = states.next() {
            for rule in paper.rules(state) {
                match (
                    &rule,
                    &rule
                        .targets()
                        .into_iter()
                        .map(|to| states.id(to, &mut system))
                        .collect::<Vec<_>>()[..],
                ) {
                    (PaperRule::Split(..), &[left, right]) => {
                        system.rules.push(SystemRule::Split { from, left, right })
                    }
                    (PaperRule::Fork(..), &[left, right]) => {
                        system.rules.push(SystemRule::Fork { from, left, right })
                    }
                    (_, targets) => {
                        let mut added = rule.added().to_vec();
                        added.sort_unstable();
                        let added = added
                            .chunk_by(|a, b| a == b)
                            .map(|copies| (copies[0], copies.len() as i64));
                        let entries = added.chain(rule.taken().map(|taken| (taken, -1)));
                        let vector: Vector =
                            entries.map(|(formula, n)| (Counter::new(place(formula)), n)).collect();
                        system.add_unary(from, vector, targets[0]);
                    }
                }
            }
            system.within_limits(0, "B_F")?;
        }
        Ok(system)
    }

    /// B†: the leaf can add and take back each counter, so that every branch can increment every counter.
    pub fn padded(&self) -> Result<Self, Unbuildable> {
        self.without_forks("B†, and with it B‡,")?;
        self.within_limits(2 * self.counters.len() as u128 + 1, "B†")?;
        let mut system = self.clone();
        if self.rules.iter().any(|rule| rule.from() == self.leaf) {
            system.leaf = system.add_state(self.states[self.leaf].clone());
            system.add_unary(self.leaf, [], system.leaf);
        }
        for counter in self.counter_ids() {
            let detour = system
                .add_state(format!("{}_{}", system.states[system.leaf], self.counters[counter]));
            system.add_unary(system.leaf, [(counter, 1)], detour);
            system.add_unary(detour, [(counter, -1)], system.leaf);
        }
        Ok(system)
    }

    /// The reachable part of B‡: coverable iff `self` is expansively reachable.
    pub fn covering(&self) -> Result<Self, Unbuildable> {
        let padded = self.padded()?;
        // The leaf alone has a state for every set of counters above the one it is reached with.
        if padded.counters.len() > 24 {
            return Err(Unbuildable::TooLarge("B‡"));
        }
        let dimension = padded.counters.len();
        let mut system = Self {
            counters: padded.counters.clone(),
            remarks: padded.remarks.clone(),
            ..Self::default()
        };
        system.remarks.push(
            "After _s, digit N says whether counter N is in the set s: incremented on the way."
                .into(),
        );
        let mut states = Explored::new(|&(state, set): &(StateId, u32)| {
            let digits: String =
                (0..dimension).map(|place| if set >> place & 1 == 1 { '1' } else { '0' }).collect();
            format!("{}_s{digits}", padded.states[state])
        });
        system.root = states.id((padded.root, 0), &mut system);
        system.leaf = states.id((padded.leaf, (1 << dimension) - 1), &mut system);
        let leaving =
            PerState::new(padded.states.len(), padded.rules.iter().map(SystemRule::from).zip(0..));
        while let Some((from, (state, set))) = states.next() {
            for rule in leaving.at(state).iter().map(|&index: &usize| &padded.rules[index]) {
                let with_sign = |sign| {
                    let entries =
                        rule.vector().iter().filter(|(_, amount)| amount.signum() == sign);
                    entries.fold(0_u32, |set, (counter, _)| set | 1 << counter.index())
                };
                match *rule {
                    SystemRule::Split { left, right, .. } => {
                        let [left, right] =
                            [left, right].map(|branch| states.id((branch, set), &mut system));
                        system.rules.push(SystemRule::Split { from, left, right });
                    }
                    SystemRule::Unary { to, .. } if with_sign(-1) & !set == 0 => {
                        let to = states.id((to, set | with_sign(1)), &mut system);
                        system.add_unary(from, rule.vector(), to);
                    }
                    SystemRule::Unary { .. } | SystemRule::Fork { .. } => {}
                }
            }
            system.within_limits(0, "B‡")?;
        }
        Ok(system)
    }
}

/// Adds states to a system as they are first mentioned, and hands each out once to have its rules added.
struct Explored<S, N> {
    ids: FxHashMap<S, StateId>,
    order: Vec<S>,
    handed_out: usize,
    name: N,
}

impl<S: Copy + Eq + std::hash::Hash, N: Fn(&S) -> String> Explored<S, N> {
    fn new(name: N) -> Self {
        Self { ids: FxHashMap::default(), order: Vec::new(), handed_out: 0, name }
    }

    fn id(&mut self, state: S, system: &mut System) -> StateId {
        *self.ids.entry(state).or_insert_with(|| {
            self.order.push(state);
            system.add_state((self.name)(&state))
        })
    }

    fn next(&mut self) -> Option<(StateId, S)> {
        let state = *self.order.get(self.handed_out)?;
        self.handed_out += 1;
        Some((StateId::new(self.handed_out - 1), state))
    }
}
