//! A sequent's machine, bound to the problem that it was compiled for.
//!
//! `compile.rs` builds the machine. This file chooses which machine a problem gets, records whether
//! the lack of a run would refute the problem, and names the states for saved certificates. The
//! machine and that record are private, and no verdict rests on the public fields.

use std::sync::Arc;

use super::compile::{Compilation, compile};
use super::roles::{Distribution, Roles};
use crate::kernel::{Context, Counter, Judgement, Machine, RuleMeaning, State, StateId};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Charset, FormulaId, Formulas, MachineRole, Problem, Restriction};

/// The machine of a sequent, with what its states, rules and counters stand for.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// It is private, so that nobody can pass another machine off as the sequent's.
    machine: Arc<Machine>,
    /// The problem that a certificate for the machine would refute, if there is one.
    decided: Option<Problem>,
    /// The meaning of each state, by its id.
    pub states: Vec<State>,
    /// The meaning of each rule, by its id.
    pub meanings: Vec<RuleMeaning>,
    /// The hypothesis that each counter stands for. They are sorted.
    pub hypotheses: Vec<FormulaId>,
}

impl Compiled {
    /// The machine of a problem. With → alone, E and T get the machine of E, since T lies within E.
    /// Every other problem gets that of LR.
    pub fn of(problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        let restriction = problem.restriction();
        // These are the restrictions of E and of T, and `strict` asks for the machine of E.
        let strict = matches!(restriction, Some(Restriction::Necessity | Restriction::Ticket));
        let judgement = if strict {
            // In E the order of the hypotheses matters, so they are taken as antecedents.
            Judgement::new(Context::default(), problem.curried().ok_or(Stop::Refused)?)
        } else {
            Judgement::of(problem.sequent())
        };
        let roles = Roles { problem, distribution: &Distribution::default(), strict };
        let decided = match problem.machine_role() {
            MachineRole::Decides | MachineRole::Refutes => Some(problem.clone()),
            MachineRole::Proves | MachineRole::Absent => None,
        };
        Ok(Self::new(compile(roles, &judgement, budget)?, decided))
    }

    /// A machine for a judgement that is met inside a proof. It serves to find proofs, and refutes
    /// no problem. `distribution` has the extra rules with which R goes beyond LR. If the judgement
    /// has a focus, a run stands for a proof after any contractions and weakenings that could have
    /// come before the focus.
    pub fn within(
        problem: &Problem,
        judgement: &Judgement,
        distribution: &Distribution,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let roles = Roles { problem, distribution, strict: false };
        Ok(Self::new(compile(roles, judgement, budget)?, None))
    }

    fn new(compilation: Compilation, decided: Option<Problem>) -> Self {
        let Compilation { machine, states, readings, hypotheses } = compilation;
        Self { machine: Arc::new(machine), decided, states, meanings: readings, hypotheses }
    }

    pub fn machine(&self) -> &Arc<Machine> {
        &self.machine
    }

    /// The problem that it was compiled for, if the machine is sure to have a run whenever that is
    /// provable. `None` means that the lack of a run refutes nothing, as in R with ∧ and ∨.
    pub fn decided(&self) -> Option<&Problem> {
        self.decided.as_ref()
    }

    /// The counter of a hypothesis. `None` if no proof can hold the formula as one.
    pub fn counter(&self, hypothesis: FormulaId) -> Option<Counter> {
        self.hypotheses.binary_search(&hypothesis).ok().map(Counter::new)
    }

    /// The name of a state, such as `with a; goal b`, with each formula written by `text`.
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
                // The head goes without saying if it is simply the last consequent.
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

    /// The names of the states and then those of the counters, as certificates spell them.
    pub fn names(
        &self,
        formulas: &Formulas,
        budget: &Budget,
    ) -> Result<(Vec<String>, Vec<String>), Stop> {
        // Names can take quadratic room, and each is copied twice more on its way into a file.
        let mut bytes = 0;
        let mut charged = |name: String| -> Result<String, Stop> {
            bytes += 4 * name.len();
            budget.afford(bytes)?;
            Ok(name)
        };
        let text = |formula| formulas.text(formula, Charset::Ascii);
        let mut states = Vec::new();
        for state in self.machine.state_ids() {
            states.push(charged(self.state_name(state, formulas, text))?);
        }
        let mut counters = Vec::new();
        for &hypothesis in &self.hypotheses {
            counters.push(charged(text(hypothesis))?);
        }
        Ok((states, counters))
    }
}
