//! The BVASS of a formula, with a proof or a near miss as its run.

use super::{COPY, DrawableMachine, MachineNames, Tally};
use crate::kernel::{Derivation, Rule, StepId};
use crate::output::picture::diagram::{DiagramNode, Joint, NodeRole};
use crate::output::{Line, Skeleton, Tone};
use crate::prover::paper::{Cover, Motion, PaperMachine, PaperRule, PaperState};
use crate::syntax::{Charset, FormulaId, Problem};

/// What a formula's machine is called, and the same one with no expansions.
pub struct Titles {
    pub brief: &'static str,
    pub full: &'static str,
    /// The two machines inside a sentence.
    pub names: [&'static str; 2],
    /// The two above their counters.
    pub bands: [&'static str; 2],
}

impl Titles {
    pub const PADDED: &'static str =
        "B†, the same run, padded so that each branch raises every counter";
    /// The paper's names are for the paper's machines alone.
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

#[derive(Clone, Copy)]
pub struct OfFormula<'a> {
    pub names: MachineNames<'a>,
    pub proof: Option<&'a Derivation>,
}

#[derive(Clone, PartialEq)]
pub enum Hop {
    Rule(PaperState, PaperRule),
    /// A copy of a hypothesis, which the machine may make in any state.
    Expansion(PaperState, FormulaId),
    /// A cut or a distribution, which joins two runs and is no rule of the machine.
    Gap(PaperState, Vec<PaperState>),
}

/// Why a logic's theorems are no runs, if they are none.
pub fn lacking(problem: &Problem) -> Option<String> {
    let logic = problem.logic();
    let words = format!(
        "{logic} lacks this view: its proofs are no runs of a BVASS, as those of R and LR are"
    );
    (!problem.has_sequents()).then_some(words)
}

/// The steps of a proof that are moves of the machine.
pub fn moves(proof: &Derivation) -> Skeleton {
    Skeleton::of(proof, &[Rule::Focus, Rule::Release])
}

/// Why a proof is no run of the machine with no copying, if it is none.
pub fn no_cover(problem: &Problem, proof: &Derivation) -> Option<&'static str> {
    if proof.uses(Rule::Idle) || proof.uses(Rule::Open) {
        Some("Only a whole proof gives a run with no copying.")
    } else if problem.features().additive() {
        Some(
            "With ∧, ∨ or their units, copying cannot be left out: a fork could test a larger vector for zero.",
        )
    } else if proof.uses(Rule::Cut) {
        Some("No machine can follow a cut.")
    } else {
        None
    }
}

impl OfFormula<'_> {
    fn ranked(&self, counts: impl Iterator<Item = (FormulaId, u64)>) -> Tally {
        let mut counts: Vec<_> = counts.collect();
        counts.sort_by_key(|&(formula, _)| self.names.paper.problem.rank(formula));
        counts.into_iter().map(|(formula, count)| (formula.index(), count)).collect()
    }

    /// The counters of B‡ at a step.
    pub fn cover(&self, cover: &Cover) -> Tally {
        self.ranked(cover.iter().copied())
    }

    /// What B† adds to the branch that ends in these steps, where the paper has that machine.
    pub fn padding(&self, branch: &[StepId]) -> Option<Line> {
        const MOST_NAMED: usize = 3;
        let paper = self.names.paper;
        let proof =
            self.proof.filter(|_| paper.is_in_the_paper() && !paper.problem.features().bang)?;
        let raised = paper.scope(proof, branch);
        let others: Vec<_> =
            paper.counters().filter(|&counter| !raised.contains(counter)).collect();
        let names: Vec<_> =
            others.iter().take(MOST_NAMED).map(|&counter| self.names.formula(counter)).collect();
        if names.is_empty() {
            return Some(Line::faint("adds nothing: this branch has raised them all"));
        }
        let line = Line::faint("adds and takes one, at the leaf, of ")
            .and(names.join(",  "), Tone::Formula);
        let more = others.len() - names.len();
        Some(
            line.and(
                if more > 0 { format!(" and {more} more") } else { String::new() },
                Tone::Faint,
            ),
        )
    }

    /// Whether a step is about a formula with a counter. A `!` formula is kept in the state.
    fn has_counter(&self, step: StepId) -> bool {
        let formulas = self.names.paper.formulas();
        self.proof.is_some_and(|proof| !formulas[proof.principal(step, formulas)].is_bang())
    }

    fn deed(&self, rule: &PaperRule) -> String {
        let name = |&formula: &FormulaId| self.names.formula(formula);
        let gain = |formula: &FormulaId| {
            if self.names.paper.formulas()[*formula].is_bang() {
                format!("keeps {} in its state", name(formula))
            } else {
                format!("adds one {}", name(formula))
            }
        };
        let added = rule.added().iter().map(gain).collect::<Vec<_>>().join(" and ");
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

    fn story(&self, hops: &[PaperRule]) -> String {
        let branching =
            hops.iter().position(|hop| hop.targets().len() > 1).map_or(hops.len(), |at| at + 1);
        let deeds = |hops: &[PaperRule], between| {
            hops.iter().map(|hop| self.deed(hop)).collect::<Vec<_>>().join(between)
        };
        let story = format!("The machine {}", deeds(&hops[..branching], " and "));
        match (&hops[branching..], hops.last().map(PaperRule::targets).as_deref()) {
            ([right], _) => format!("{story}. The second {}.", self.deed(right)),
            ([_, _, ..], _) => {
                format!("{story}. The first {}.", deeds(&hops[branching..], ", and the second "))
            }
            (_, Some([PaperState::Leaf])) => {
                format!("{story}. Then all counters are zero, so this branch ends in the leaf.")
            }
            (_, Some([PaperState::Drain])) => {
                format!("{story}, and may then empty every counter and end.")
            }
            (_, Some(&[to])) => format!("{story}, and goes to {}.", self.names.state(to)),
            _ => story + ".",
        }
    }
}

impl DrawableMachine for OfFormula<'_> {
    type State = PaperState;
    type Rule = Hop;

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

    fn rules(&self, state: PaperState) -> Vec<Hop> {
        self.names.paper.rules(state).into_iter().map(|rule| Hop::Rule(state, rule)).collect()
    }

    fn ends(&self, hop: &Hop) -> (PaperState, Vec<PaperState>) {
        match hop {
            Hop::Rule(from, rule) => (*from, rule.targets().into_vec()),
            Hop::Expansion(state, _) => (*state, vec![*state]),
            Hop::Gap(from, to) => (*from, to.clone()),
        }
    }

    fn label(&self, hop: &Hop) -> (String, Option<Joint>) {
        let rule = match hop {
            Hop::Gap(..) => return ("no rule".into(), None),
            Hop::Expansion(_, copied) => {
                return (format!("{COPY} {}", self.names.formula(*copied)), None);
            }
            Hop::Rule(_, rule) => rule,
        };
        let label = self.names.effect(rule).join(" ");
        match rule {
            PaperRule::Split(..) => (label, Some(Joint::Split)),
            PaperRule::Fork(..) => (label, Some(Joint::Fork)),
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

    fn fired(&self, step: StepId) -> Vec<Hop> {
        let Some(proof) = self.proof else { return Vec::new() };
        let here = self.state(step);
        let rule = proof[step].rule;
        if matches!(rule, Rule::Cut | Rule::DistLeft | Rule::DistRight) {
            let elsewhere = proof[step].premises.iter().map(|&premise| self.state(premise));
            let mut to: Vec<_> = elsewhere.filter(|&to| to != here).collect();
            to.dedup();
            // Even where the goal stays, the run is broken.
            return vec![Hop::Gap(here, if to.is_empty() { vec![here] } else { to })];
        }
        let rules = match self.names.paper.motion(proof, step) {
            Motion::Hops(rules) => rules,
            Motion::Expansion(copied) => return vec![Hop::Expansion(here, copied)],
            Motion::Still | Motion::Stuck => return Vec::new(),
        };
        // The rules come in reading order, so each leaves the nearest intermediate state that is still waiting.
        let mut waiting = vec![here];
        let mut hops = Vec::new();
        for rule in rules {
            let from = waiting.pop().unwrap_or(here);
            let targets = rule.targets().into_iter().rev();
            waiting.extend(targets.filter(|to| to.is_intermediate()));
            hops.push(Hop::Rule(from, rule));
        }
        hops
    }

    fn tally(&self, step: StepId) -> Tally {
        let Some(proof) = self.proof else { return Tally::new() };
        let counters = self.names.paper.configuration(&proof[step].conclusion).counters;
        self.ranked(counters.counts().map(|(formula, count)| (formula, count as u64)))
    }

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
        let it = self.names.formula(proof.principal(step, paper.formulas()));
        let words = match (paper.motion(proof, step), rule) {
            (Motion::Hops(hops), _) => self.story(&hops),
            (Motion::Expansion(_), _) => {
                let aside = if paper.is_in_the_paper() { ", which B‡ does without" } else { "" };
                format!(
                    "The machine stays in its state and copies one {it}. This is an expansion{aside}."
                )
            }
            (Motion::Still, Rule::Weaken) => {
                format!("The state forgets {it}, which has no counter.")
            }
            (Motion::Still, Rule::Contract) => {
                format!("{it} is kept in the state, so it needs no copy.")
            }
            (Motion::Still, _) => {
                "The machine does not move: a focus only chooses the next rule.".into()
            }
            (Motion::Stuck, Rule::Open) => "No rule has been chosen here yet.".into(),
            (Motion::Stuck, Rule::Idle) => {
                format!(
                    "No rule takes this {it}, so its counter never reaches zero, and this is no run."
                )
            }
            (Motion::Stuck, _) => format!(
                "The machine has no rule for {}, so it cannot follow this step. One run stops here, and each premise starts another.",
                if rule == Rule::Cut { "cut" } else { "distribution" }
            ),
        };
        Line::new(format!("{}: ", rule.label()), Tone::Rule).and(words, Tone::Text)
    }

    fn unspent(&self, step: StepId) -> Option<usize> {
        let proof = self.proof.filter(|proof| proof[step].rule == Rule::Idle)?;
        Some(proof.principal(step, self.names.paper.formulas()).index())
    }

    fn visitor(&self) -> &'static str {
        match self.proof {
            Some(proof) if proof.uses(Rule::Idle) => "near miss",
            Some(proof) if proof.uses(Rule::Cut) || proof.uses_distribution() => "proof",
            _ => "run",
        }
    }

    fn goes_to_leaf(&self, step: StepId) -> bool {
        self.proof.is_some_and(|proof| proof[step].rule != Rule::Open)
    }
}
