//! Shows the BVASS of a formula, with a proof or a near miss as its run.
//!
//! The machine's state is the goal of a sequent, and it has a counter for each hypothesis. So →R
//! adds one to a counter, and →L splits the counters between two branches. One step of a proof may
//! take several rules of the machine, with intermediate states between them.
//!
//! The paper has three machines. B_F may copy a hypothesis at any time, which is called an
//! *expansion*. B† is the same, padded so that every branch raises every counter. B‡ does no
//! copying, and starts with all the copies that it will need. Its counters at a step are called a
//! *cover*. For `(a → a → b) → a → b`, B_F assumes one `a` and then copies it, while B‡ has the
//! second `a` from the start.
//!
//! A `!` hypothesis has no counter, and is kept in the state. The state *drain*, which follows ⊤R
//! and 0L, may empty any counter.
//!
//! A *tally* lists the counters that are above zero, each by the index of its formula and with its
//! count. A *timeline* is a table of tallies along one branch, with a column for each step.

use super::{COPY, DrawableMachine, MachineNames, Tally};
use crate::kernel::{Derivation, Rule, StepId};
use crate::output::picture::diagram::{DiagramNode, Joint, NodeRole};
use crate::output::{Line, Skeleton, Tone};
use crate::prover::paper::{CoveringVector, Motion, PaperMachine, PaperRule, PaperState};
use crate::syntax::{Charset, FormulaId, Problem};

/// What two machines are called: the formula's machine, and its variant that does no copying. Each
/// pair has them in that order.
pub struct Titles {
    /// The name for where there is little room.
    pub brief: &'static str,
    /// The name for a heading.
    pub full: &'static str,
    /// The names of the two machines inside a sentence.
    pub names: [&'static str; 2],
    /// The captions of the two machines above their counters in a timeline.
    pub bands: [&'static str; 2],
}

impl Titles {
    /// The caption of B†.
    pub const PADDED: &'static str =
        "B†, the same run, padded so that each branch raises every counter";
    /// The titles for a machine. The paper's names are used only for a machine that the paper has.
    pub fn of(paper: &PaperMachine) -> Self {
        if paper.is_in_the_paper() {
            return Self {
                brief: "BVASS B_F",
                full: "B_F, the formula's BVASS",
                names: ["B_F", "B‡"],
                bands: [
                    "B_F, the formula's BVASS: it copies a hypothesis when it needs another",
                    "B‡, the machine with no copying: it has all its copies from the start",
                ],
            };
        }
        Self {
            brief: "BVASS",
            full: "The formula's BVASS",
            names: ["the formula's BVASS", "the machine with no copying"],
            bands: [
                "The formula's BVASS: it copies a hypothesis when it needs another",
                "The same with no copying: it has all its copies from the start",
            ],
        }
    }
}

/// A formula's machine, with the proof or near miss that is shown as its run.
#[derive(Clone, Copy)]
pub struct FormulaMachine<'a> {
    pub names: MachineNames<'a>,
    pub proof: Option<&'a Derivation>,
}

/// One arrow in the drawing of a formula's machine. The first field of each variant is the state
/// that the arrow leaves.
#[derive(Clone, PartialEq)]
pub enum MachineArrow {
    /// A rule of the machine.
    Rule(PaperState, PaperRule),
    /// A copy of a hypothesis, which the machine may make in any state.
    Expansion(PaperState, FormulaId),
    /// A cut or a distribution, which joins two runs and is no rule of the machine. The list has
    /// the states in which the premises go on.
    Gap(PaperState, Vec<PaperState>),
}

/// Says why a logic has no machine to show, or returns `None` if it has one.
pub fn why_no_machine(problem: &Problem) -> Option<String> {
    // Only R and LR have sequent derivations.
    if problem.has_sequents() {
        return None;
    }
    let logic = problem.logic();
    Some(format!(
        "{logic} lacks the machine view: its proofs are no runs of a BVASS, as those of R and LR are"
    ))
}

/// The shape of a proof without the steps that only move the focus, since the machine does nothing
/// at those steps.
pub fn machine_steps(proof: &Derivation) -> Skeleton {
    Skeleton::of(proof, &[Rule::Focus, Rule::Release])
}

/// Says why a proof gives no run of the machine with no copying, or returns `None` if it gives one.
pub fn why_no_cover(problem: &Problem, proof: &Derivation) -> Option<&'static str> {
    if proof.uses(Rule::Idle) || proof.uses(Rule::Open) {
        Some("Only a whole proof gives a run with no copying.")
    } else if problem.features().additive() {
        Some(
            "With ∧, ∨ or their units, copying cannot be left out: a fork could test a larger \
             vector for zero.",
        )
    } else if proof.uses(Rule::Cut) {
        Some("No machine can follow a cut.")
    } else {
        None
    }
}

impl FormulaMachine<'_> {
    /// Makes a tally, in the order in which the problem lists its formulas.
    fn ranked(&self, counts: impl Iterator<Item = (FormulaId, u64)>) -> Tally {
        let mut counts: Vec<_> = counts.collect();
        counts.sort_by_key(|&(formula, _)| self.names.paper.problem.rank(formula));
        counts.into_iter().map(|(formula, count)| (formula.index(), count)).collect()
    }

    /// The counters of B‡ at a step.
    pub fn cover(&self, cover: &CoveringVector) -> Tally {
        self.ranked(cover.iter().copied())
    }

    /// Says what B† adds at the end of the branch with these steps. B† raises and at once lowers
    /// each counter that the branch itself has never raised. Returns `None` if there is no proof,
    /// or if the paper has no B† for the formula.
    pub fn padding(&self, branch: &[StepId]) -> Option<Line> {
        const MOST_NAMED: usize = 3;
        let paper = self.names.paper;
        let proof = self.proof?;
        if !paper.is_in_the_paper() || paper.problem.features().bang {
            return None;
        }
        // These are the counters that the branch has raised.
        let raised = paper.scope(proof, branch);
        let never_raised: Vec<_> =
            paper.counters().filter(|&counter| !raised.contains(counter)).collect();
        let names: Vec<_> = never_raised
            .iter()
            .take(MOST_NAMED)
            .map(|&counter| self.names.formula(counter))
            .collect();
        if names.is_empty() {
            return Some(Line::faint("adds nothing: this branch has raised them all"));
        }
        let mut line = Line::faint("adds and takes one, at the leaf, of ")
            .and(names.join(",  "), Tone::Formula);
        let more = never_raised.len() - names.len();
        if more > 0 {
            line.push(format!(" and {more} more"), Tone::Faint);
        }
        Some(line)
    }

    /// Whether the formula that a step's rule works on has a counter. A `!` formula is kept in the
    /// state.
    fn has_counter(&self, step: StepId) -> bool {
        let formulas = self.names.paper.formulas();
        self.proof.is_some_and(|proof| !formulas[proof.principal(step, formulas)].is_bang())
    }

    /// Says what one rule does, as words to follow "The machine".
    fn rule_in_words(&self, rule: &PaperRule) -> String {
        let name = |&formula: &FormulaId| self.names.formula(formula);
        let gain = |formula: &FormulaId| {
            if self.names.paper.formulas()[*formula].is_bang() {
                format!("keeps {} in its state", name(formula))
            } else {
                format!("adds one {}", name(formula))
            }
        };
        let added = rule.added().iter().map(gain).collect::<Vec<_>>().join(" and ");
        // `taken` is the formula whose counter the rule lowers, if any. A rule that takes one is
        // described by that alone.
        match (rule, rule.taken()) {
            (PaperRule::Split(..), _) => "splits the counters between two branches".into(),
            (PaperRule::Fork(..), _) => {
                "forks into two branches that both get all the counters".into()
            }
            (PaperRule::ZeroTest(_), _) => "checks that all counters are zero".into(),
            (_, Some(taken)) => format!("takes one {}", name(&taken)),
            _ if added.is_empty() => "changes no counter".into(),
            _ => added,
        }
    }

    /// Says what the rules of one step do, in their order. The rules after a split or a fork belong
    /// to its branches.
    fn rules_in_words(&self, rules: &[PaperRule]) -> String {
        let branching = rules.iter().position(|rule| rule.targets().len() > 1);
        let (trunk, branches) = rules.split_at(branching.map_or(rules.len(), |at| at + 1));
        let listed = |rules: &[PaperRule], between| {
            rules.iter().map(|rule| self.rule_in_words(rule)).collect::<Vec<_>>().join(between)
        };
        let start = format!("The machine {}", listed(trunk, " and "));
        match branches {
            [] => start + &self.ending(trunk.last()),
            [right] => format!("{start}. The second {}.", self.rule_in_words(right)),
            _ => format!("{start}. The first {}.", listed(branches, ", and the second ")),
        }
    }

    /// The end of the sentence, which says where the last rule leads.
    fn ending(&self, last: Option<&PaperRule>) -> String {
        match last.map(PaperRule::targets).as_deref() {
            Some([PaperState::Leaf]) => {
                ". Then all counters are zero, so this branch ends in the leaf.".into()
            }
            Some([PaperState::Drain]) => ", and may then empty every counter and end.".into(),
            Some(&[to]) => format!(", and goes to {}.", self.names.state(to)),
            _ => ".".into(),
        }
    }
}

impl DrawableMachine for FormulaMachine<'_> {
    type State = PaperState;
    type Rule = MachineArrow;

    fn charset(&self) -> Charset {
        self.names.notation.charset
    }

    fn root(&self) -> PaperState {
        PaperState::Goal(self.names.paper.problem.sequent().goal)
    }

    fn node(&self, state: PaperState) -> DiagramNode {
        let role = match state {
            PaperState::Goal(_) | PaperState::Drain => NodeRole::Main,
            PaperState::Using { .. } | PaperState::Gaining { .. } => NodeRole::Between,
            PaperState::Leaf => NodeRole::Leaf,
        };
        DiagramNode { name: self.names.state(state), role, is_root: state == self.root() }
    }

    fn rules(&self, state: PaperState) -> Vec<MachineArrow> {
        self.names
            .paper
            .rules(state)
            .into_iter()
            .map(|rule| MachineArrow::Rule(state, rule))
            .collect()
    }

    fn ends(&self, arrow: &MachineArrow) -> (PaperState, Vec<PaperState>) {
        match arrow {
            MachineArrow::Rule(from, rule) => (*from, rule.targets().into_vec()),
            MachineArrow::Expansion(state, _) => (*state, vec![*state]),
            MachineArrow::Gap(from, to) => (*from, to.clone()),
        }
    }

    fn label(&self, arrow: &MachineArrow) -> (String, Option<Joint>) {
        let rule = match arrow {
            MachineArrow::Gap(..) => return ("no rule".into(), None),
            MachineArrow::Expansion(_, copied) => {
                return (format!("{COPY} {}", self.names.formula(*copied)), None);
            }
            MachineArrow::Rule(_, rule) => rule,
        };
        let label = self.names.effect(rule).join(" ");
        match rule {
            PaperRule::Split(..) => (label, Some(Joint::Split)),
            PaperRule::Fork(..) => (label, Some(Joint::Fork)),
            // A rule that takes nothing and adds nothing gets no label.
            PaperRule::Shift { minus: None, plus, .. } if plus.is_empty() => (String::new(), None),
            _ => (label, None),
        }
    }

    fn counter(&self, counter: usize) -> String {
        self.names.formula(FormulaId::new(counter))
    }

    fn legend(&self, shown: &[Line], most: usize) -> Vec<Line> {
        self.names.legend(shown, most)
    }

    fn state(&self, step: StepId) -> PaperState {
        self.proof.map_or(self.root(), |proof| PaperState::Goal(proof[step].conclusion.goal))
    }

    fn fired(&self, step: StepId) -> Vec<MachineArrow> {
        let Some(proof) = self.proof else { return Vec::new() };
        let here = self.state(step);
        let rule = proof[step].rule;
        if matches!(rule, Rule::Cut | Rule::DistLeft | Rule::DistRight) {
            let elsewhere = proof[step].premises.iter().map(|&premise| self.state(premise));
            let mut to: Vec<_> = elsewhere.filter(|&to| to != here).collect();
            to.dedup();
            // Even where the goal stays, the run is broken.
            return vec![MachineArrow::Gap(here, if to.is_empty() { vec![here] } else { to })];
        }
        let rules = match self.names.paper.motion(proof, step) {
            Motion::Hops(rules) => rules,
            Motion::Expansion(copied) => return vec![MachineArrow::Expansion(here, copied)],
            Motion::Still | Motion::Stuck => return Vec::new(),
        };
        // The rules come depth first, and do not say which state they leave. So `waiting` is a
        // stack of the intermediate states that have been entered and not yet left, and each rule
        // leaves the top one. For →L that is a take into `use`, a split from there, and an add from
        // `get`.
        let mut waiting = vec![here];
        let mut arrows = Vec::new();
        for rule in rules {
            let from = waiting.pop().unwrap_or(here);
            let targets = rule.targets().into_iter().rev();
            waiting.extend(targets.filter(|to| to.is_intermediate()));
            arrows.push(MachineArrow::Rule(from, rule));
        }
        arrows
    }

    fn tally(&self, step: StepId) -> Tally {
        let Some(proof) = self.proof else { return Tally::new() };
        let counters = self.names.paper.configuration(&proof[step].conclusion).counters;
        self.ranked(counters.counts().map(|(formula, count)| (formula, count as u64)))
    }

    /// One word for what the machine does at a step, to head its column in a timeline.
    fn word(&self, step: StepId) -> Line {
        let word = match self.proof.map_or(Rule::Open, |proof| proof[step].rule) {
            Rule::ImpRight | Rule::Reductio | Rule::Derelict => "add",
            Rule::Atomic | Rule::Identity | Rule::TruthLeft => "take",
            Rule::Contract if self.has_counter(step) => COPY,
            Rule::ImpLeft | Rule::FusionRight => "split",
            Rule::AndRight | Rule::OrLeft => "fork",
            Rule::AndLeft | Rule::OrRight => "pick",
            Rule::FusionLeft => "unpack",
            Rule::TruthRight => "end",
            Rule::TopRight | Rule::ZeroLeft => "drain",
            Rule::Promote => "test",
            Rule::Focus | Rule::Release | Rule::Weaken | Rule::Contract => {
                return Line::faint("wait");
            }
            rule @ (Rule::Cut | Rule::DistLeft | Rule::DistRight | Rule::Open) => {
                return Line::new(rule.label(), Tone::Unsure);
            }
            Rule::Idle => return Line::new("idle", Tone::Bad),
        };
        Line::new(word, Tone::Rule)
    }

    fn sentence(&self, step: StepId) -> Line {
        let Some(proof) = self.proof else { return Line::default() };
        let paper = self.names.paper;
        let rule = proof[step].rule;
        // This names the formula that the step's rule works on.
        let principal = self.names.formula(proof.principal(step, paper.formulas()));
        // For one step the machine fires rules (`Hops`), copies a unit (`Expansion`), has nothing
        // to count (`Still`), or cannot follow the proof (`Stuck`).
        let words = match (paper.motion(proof, step), rule) {
            (Motion::Hops(rules), _) => self.rules_in_words(&rules),
            (Motion::Expansion(_), _) => {
                let aside = if paper.is_in_the_paper() { ", which B‡ does without" } else { "" };
                format!(
                    "The machine stays in its state and copies one {principal}. This is an \
                     expansion{aside}."
                )
            }
            (Motion::Still, Rule::Weaken) => {
                format!("The state forgets {principal}, which has no counter.")
            }
            (Motion::Still, Rule::Contract) => {
                format!("{principal} is kept in the state, so it needs no copy.")
            }
            (Motion::Still, _) => {
                "The machine does not move: a focus only chooses the next rule.".into()
            }
            (Motion::Stuck, Rule::Open) => "No rule has been chosen here yet.".into(),
            (Motion::Stuck, Rule::Idle) => {
                format!(
                    "No rule takes this {principal}, so its counter never reaches zero, and this \
                     is no run."
                )
            }
            (Motion::Stuck, _) => format!(
                "The machine has no rule for {}, so it cannot follow this step. One run stops \
                 here, and each premise starts another.",
                if rule == Rule::Cut { "cut" } else { "distribution" }
            ),
        };
        Line::new(format!("{}: ", rule.label()), Tone::Rule).and(words, Tone::Text)
    }

    /// The counter from which an idle step drops a unit that no rule takes.
    fn unspent(&self, step: StepId) -> Option<usize> {
        let proof = self.proof.filter(|proof| proof[step].rule == Rule::Idle)?;
        Some(proof.principal(step, self.names.paper.formulas()).index())
    }

    /// What to call the steps, which are a run only if each is something that the machine can do.
    fn run_noun(&self) -> &'static str {
        match self.proof {
            Some(proof) if proof.uses(Rule::Idle) => "near miss",
            Some(proof) if proof.uses(Rule::Cut) || proof.uses_distribution() => "proof",
            _ => "run",
        }
    }

    /// Whether a step with no premise brings the counters to zero, as any does but an open one.
    fn goes_to_leaf(&self, step: StepId) -> bool {
        self.proof.is_some_and(|proof| proof[step].rule != Rule::Open)
    }
}
