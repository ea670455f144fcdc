//! Deduction trees and invariants of a user's system.

use super::{COPY, DrawableMachine, Tally};
use crate::kernel::{
    Certificate, Counter, Counts, Firing, Run, RunStep, StateId, StepId, System, SystemRule,
    TaskMachine,
};
use crate::output::picture::diagram::{DiagramNode, Joint, NodeRole};
use crate::output::{Block, InferenceFigure, Line, Room, Skeleton, Tone, machine, pieces, set};
use crate::syntax::Charset;

/// `q (x=1, y=2)`, and `q (0)` for the zero vector.
pub fn configuration(system: &System, state: StateId, vector: &Counts) -> Line {
    let entries: Vec<_> = vector
        .iter()
        .map(|&(counter, count)| format!("{}={count}", system.counters[counter]))
        .collect();
    let vector = if entries.is_empty() { "0".into() } else { entries.join(", ") };
    Line::new(&system.states[state], Tone::Focus).and(format!(" ({vector})"), Tone::Formula)
}

pub fn label(system: &System, by: &Firing) -> Line {
    let rules: Vec<_> =
        by.rules().iter().map(|&rule| system.rule_text(&system.rules[rule])).collect();
    let text = match by {
        Firing::Leaf => "leaf".into(),
        Firing::Fire(_) => rules.concat(),
        Firing::Repeat { times, .. } => format!("{times} times: {}", rules.join("; ")),
        Firing::Expand { counter, times: 1 } => format!("expand {}", system.counters[*counter]),
        Firing::Expand { counter, times } => {
            format!("{times} times: expand {}", system.counters[*counter])
        }
    };
    Line::new(text, Tone::Rule)
}

pub fn inference(system: &System, step: &RunStep) -> InferenceFigure {
    let conclusion = configuration(system, step.state, &step.vector);
    InferenceFigure {
        conclusion,
        rule: Some(label(system, &step.by)),
        ..InferenceFigure::default()
    }
}

pub fn skeleton(run: &Run) -> Skeleton {
    Skeleton::new(run.steps().iter().map(|step| (&step.premises, false)), run.root())
}

/// The tree as an outline from the root, with shared subtrees named.
pub fn run_lines(system: &System, run: &Run, charset: Charset) -> Vec<Line> {
    const MOST_STEPS: usize = 50_000;
    if run.steps().len() > MOST_STEPS {
        return vec![Line::text(format!(
            "The tree has {} steps, past the limit of 50,000 for text; JSON has it all.",
            run.steps().len()
        ))];
    }
    let room = Room { steps: usize::MAX, columns: usize::MAX };
    let parts =
        pieces(&skeleton(run), room, "Subtree", |step| inference(system, &run.steps()[step]));
    let several = parts.len() > 1;
    let blocks = parts.into_iter().flat_map(|(name, tree)| {
        let heading = several.then(|| Block::Heading(Line::text(name.unwrap_or("Tree".into()))));
        heading.into_iter().chain([Block::Tree(tree)])
    });
    // With no room for a picture, each tree is an outline; only the headings need a width.
    let set_alone = |block: Block| {
        set(std::slice::from_ref(&block), if let Block::Tree(_) = block { 0 } else { 80 }, charset)
    };
    blocks.flat_map(set_alone).collect()
}

pub fn invariant_lines(
    posed: &TaskMachine,
    certificate: &Certificate,
    charset: Charset,
) -> Vec<Line> {
    let invariant = certificate.invariant();
    let name = |counter: Counter| posed.counters[counter].clone();
    let mut lines = vec![
        Line::text(
            "Invariant: each fact bounds what a tree from its state can use up (pay). The start has none.",
        ),
        Line::text(machine::invariant_key(invariant, charset, name)),
    ];
    let state = |state: StateId| posed.states[state].clone();
    lines.extend(machine::invariant_lines(invariant, Some(certificate), charset, &state, &name));
    lines
}

/// A user's system, with the steps of a tree if there is one.
#[derive(Clone, Copy)]
pub struct OfSystem<'a> {
    pub system: &'a System,
    pub steps: &'a [RunStep],
    /// In a tree grown by hand: the step that is to be made, and the move chosen for it.
    pub open: Option<(StepId, Option<&'a Firing>)>,
    pub charset: Charset,
}

impl OfSystem<'_> {
    fn firing(&self, step: StepId) -> Option<&Firing> {
        match self.open {
            Some((open, chosen)) if open == step => chosen,
            _ => Some(&self.steps[step.index()].by),
        }
    }

    fn short(&self, name: &str) -> String {
        Line::text(name).clipped(40, self.charset).to_string()
    }

    /// A rule's vector, in whole entries.
    fn vector(&self, rule: usize) -> String {
        let vector = self.system.rules[rule].vector();
        let mut text = String::new();
        for (place, &(counter, amount)) in vector.iter().enumerate() {
            if text.len() > 28 {
                return format!("{text} and {} more", vector.len() - place);
            }
            text += &format!(
                "{}{}{amount:+}",
                if place > 0 { ", " } else { "" },
                self.counter(counter.index())
            );
        }
        text
    }
}

impl DrawableMachine for OfSystem<'_> {
    type State = StateId;
    type Rule = usize;

    fn charset(&self) -> Charset {
        self.charset
    }

    fn root(&self) -> StateId {
        self.system.root
    }

    fn node(&self, state: StateId) -> DiagramNode {
        let role = if state == self.system.leaf { NodeRole::Leaf } else { NodeRole::Main };
        DiagramNode {
            name: self.short(&self.system.states[state]),
            role,
            is_root: state == self.system.root,
        }
    }

    fn rules(&self, state: StateId) -> Vec<usize> {
        (0..self.system.rules.len())
            .filter(|&rule| self.system.rules[rule].from() == state)
            .collect()
    }

    fn ends(&self, &rule: &usize) -> (StateId, Vec<StateId>) {
        (self.system.rules[rule].from(), self.system.rules[rule].targets().collect())
    }

    fn label(&self, &rule: &usize) -> (String, Option<Joint>) {
        match self.system.rules[rule] {
            SystemRule::Unary { .. } => (self.vector(rule), None),
            SystemRule::Split { .. } => ("split".into(), Some(Joint::Split)),
            SystemRule::Fork { .. } => ("fork".into(), Some(Joint::Fork)),
        }
    }

    fn counter(&self, counter: usize) -> String {
        self.short(&self.system.counters[counter])
    }

    fn legend(&self, _: &[Line], _: usize) -> Vec<Line> {
        Vec::new()
    }

    fn state(&self, step: StepId) -> StateId {
        self.steps[step.index()].state
    }

    fn fired(&self, step: StepId) -> Vec<usize> {
        // A longer cycle would not fit a drawing.
        self.firing(step).map_or(&[][..], Firing::rules).iter().copied().take(24).collect()
    }

    fn tally(&self, step: StepId) -> Tally {
        self.steps[step.index()]
            .vector
            .iter()
            .map(|&(counter, count)| (counter.index(), count))
            .collect()
    }

    fn word(&self, step: StepId) -> Line {
        if self.open.is_some_and(|(open, _)| open == step) {
            return Line::new("?", Tone::Unsure);
        }
        let RunStep { by, premises, .. } = &self.steps[step.index()];
        let word = match by {
            Firing::Leaf => "leaf".into(),
            Firing::Expand { .. } => COPY.into(),
            Firing::Repeat { times, .. } => format!("{times} loops"),
            Firing::Fire(rule) if premises.len() > 1 => self.label(rule).0,
            Firing::Fire(rule) => {
                let to = self.system.rules[*rule].targets().next().unwrap_or(self.system.leaf);
                format!("→ {}", Line::text(&self.system.states[to]).clipped(12, self.charset))
            }
        };
        Line::new(word, Tone::Rule)
    }

    fn sentence(&self, step: StepId) -> Line {
        let Some(by) = self.firing(step) else { return Line::default() };
        let words = match by {
            Firing::Leaf => "All counters are zero in the leaf state, so this branch is done.",
            Firing::Expand { .. } => "An expansion copies a unit of a counter that is above zero.",
            Firing::Repeat { .. } => "The machine goes round this loop again and again.",
            Firing::Fire(rule) => match &self.system.rules[*rule] {
                SystemRule::Split { .. } => "A split: two branches share the counters out.",
                SystemRule::Fork { .. } => "A fork: each of two branches gets all the counters.",
                SystemRule::Unary { vector, .. } if vector.is_empty() => {
                    "The rule changes no counter."
                }
                SystemRule::Unary { .. } => {
                    "The rule adds its vector, and no counter may fall below zero."
                }
            },
        };
        label(self.system, by).and(format!("   {words}"), Tone::Text)
    }

    fn unspent(&self, _: StepId) -> Option<usize> {
        None
    }

    fn goes_to_leaf(&self, _: StepId) -> bool {
        false
    }
}
