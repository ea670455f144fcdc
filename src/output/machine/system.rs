//! Shows a system that a user wrote in a `.bvass` file.
//!
//! The answer yes to a question about a system comes with a *deduction tree*, which is a run, and
//! the answer no with an invariant. This file prints both, and lets the system be drawn.
//!
//! A step of a tree fires one rule, repeats a cycle of rules, or makes an *expansion*, which copies
//! a unit of a counter that is above zero.

use super::{COPY, DrawableMachine, Tally};
use crate::kernel::{
    Certificate, Counter, Counts, Firing, Run, RunStep, StateId, StepId, System, SystemRule,
    TaskMachine,
};
use crate::output::picture::diagram::{DiagramNode, Joint, NodeRole};
use crate::output::{Block, InferenceFigure, Line, Room, Skeleton, Tone, machine, pieces};
use crate::syntax::Charset;

/// The most columns that the name of a state or a counter may take in a drawing or a timeline.
const NAME_COLUMNS: usize = 40;
/// The most columns that the name of a state may take at the head of a timeline's column.
const TARGET_COLUMNS: usize = 12;
/// A rule's label gets no further entry once it has more bytes than this.
const LABEL_BYTES: usize = 28;
/// Of a cycle, only this many rules count as fired, since more would not fit a drawing.
const MOST_FIRED: usize = 24;

/// Prints a state with its counters as `q (x=1, y=2)`, or as `q (0)` if all are zero.
pub fn configuration(system: &System, state: StateId, vector: &Counts) -> Line {
    let entries: Vec<_> = vector
        .iter()
        .map(|&(counter, count)| format!("{}={count}", system.counters[counter]))
        .collect();
    let vector = if entries.is_empty() { "0".into() } else { entries.join(", ") };
    Line::new(&system.states[state], Tone::Focus).and(format!(" ({vector})"), Tone::Formula)
}

/// Names what a step of a tree does: its rule, its cycle of rules, or its expansion.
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

/// Draws one step of a tree, without its premises.
pub fn inference(system: &System, step: &RunStep) -> InferenceFigure {
    let conclusion = configuration(system, step.state, &step.vector);
    InferenceFigure {
        conclusion,
        rule: Some(label(system, &step.by)),
        ..InferenceFigure::default()
    }
}

/// The shape of a tree, with no step hidden.
pub fn skeleton(run: &Run) -> Skeleton {
    let is_hidden = false;
    Skeleton::new(run.steps().iter().map(|step| (&step.premises, is_hidden)), run.root())
}

/// Sets a tree as an outline from the root, with names for its shared subtrees.
pub fn run_lines(system: &System, run: &Run, charset: Charset) -> Vec<Line> {
    const HEADING_COLUMNS: usize = 80;
    const MOST_STEPS: usize = 50_000;
    if run.steps().len() > MOST_STEPS {
        return vec![Line::text(format!(
            "The tree has {} steps, past the limit of 50,000 for text; JSON has it all.",
            run.steps().len()
        ))];
    }
    let figure = |step| inference(system, &run.steps()[step]);
    // The parts are the shared subtrees, whose names start with "Subtree", and the main tree, which
    // has no name.
    let parts = pieces(&skeleton(run), Room::UNLIMITED, "Subtree", figure);
    let has_several = parts.len() > 1;
    let mut lines = Vec::new();
    for (name, tree) in parts {
        if has_several {
            let heading = Block::Heading(Line::text(name.unwrap_or("Tree".into())));
            lines.extend(heading.lines(HEADING_COLUMNS, charset));
        }
        // With no room for a picture, the tree is set as an outline.
        let picture_columns = 0;
        lines.extend(Block::Tree(tree).lines(picture_columns, charset));
    }
    lines
}

/// Lists the invariant of a certificate, after a key to it. `posed` is the machine that was built
/// from the system and the question about it, and has the names of the states and counters.
pub fn invariant_lines(
    posed: &TaskMachine,
    certificate: &Certificate,
    charset: Charset,
) -> Vec<Line> {
    let invariant = certificate.invariant();
    let name = |counter: Counter| posed.counters[counter].clone();
    let mut lines = vec![
        Line::text(
            "Invariant: each fact bounds what a tree from its state can use up (pay). The start \
             has none.",
        ),
        Line::text(machine::invariant_key(invariant, charset, name)),
    ];
    let state = |state: StateId| posed.states[state].clone();
    lines.extend(machine::invariant_lines(invariant, Some(certificate), charset, &state, &name));
    lines
}

/// A user's system, with the steps of a tree if there is one.
#[derive(Clone, Copy)]
pub struct SystemMachine<'a> {
    pub system: &'a System,
    pub steps: &'a [RunStep],
    /// For a tree that is grown by hand, the step that is to be made next and the move chosen for
    /// it, if any.
    pub open: Option<(StepId, Option<&'a Firing>)>,
    pub charset: Charset,
}

impl SystemMachine<'_> {
    /// What a step does, or `None` if it is open and no move is chosen.
    fn firing(&self, step: StepId) -> Option<&Firing> {
        match self.open {
            Some((open, chosen)) if open == step => chosen,
            _ => Some(&self.steps[step.index()].by),
        }
    }

    fn clipped_name(&self, name: &str) -> String {
        Line::text(name).clipped(NAME_COLUMNS, self.charset).to_string()
    }

    /// Prints a rule's vector as `x+1, y-2`. A long one is cut between two entries.
    fn vector(&self, rule: usize) -> String {
        let vector = self.system.rules[rule].vector();
        let mut text = String::new();
        for (place, &(counter, amount)) in vector.iter().enumerate() {
            if text.len() > LABEL_BYTES {
                return format!("{text} and {} more", vector.len() - place);
            }
            if place > 0 {
                text += ", ";
            }
            text += &format!("{}{amount:+}", self.counter(counter.index()));
        }
        text
    }
}

/// A rule is given by its index in `System::rules`.
impl DrawableMachine for SystemMachine<'_> {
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
            name: self.clipped_name(&self.system.states[state]),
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
        self.clipped_name(&self.system.counters[counter])
    }

    /// A system's names are the user's own, so there are no abbreviations to define.
    fn legend(&self, _: &[Line], _: usize) -> Vec<Line> {
        Vec::new()
    }

    fn state(&self, step: StepId) -> StateId {
        self.steps[step.index()].state
    }

    fn fired(&self, step: StepId) -> Vec<usize> {
        let Some(firing) = self.firing(step) else { return Vec::new() };
        firing.rules().iter().copied().take(MOST_FIRED).collect()
    }

    /// The counters before a step.
    fn tally(&self, step: StepId) -> Tally {
        self.steps[step.index()]
            .vector
            .iter()
            .map(|&(counter, count)| (counter.index(), count))
            .collect()
    }

    /// What heads the step's column in a timeline. The open step has a question mark.
    fn word(&self, step: StepId) -> Line {
        if self.open.is_some_and(|(open, _)| open == step) {
            return Line::new("?", Tone::Unsure);
        }
        let RunStep { by, premises, .. } = &self.steps[step.index()];
        let word = match by {
            Firing::Leaf => "leaf".into(),
            Firing::Expand { .. } => COPY.into(),
            Firing::Repeat { times, .. } => format!("{times} loops"),
            // A rule with two premises goes by the text on its arrow, "split" or "fork".
            Firing::Fire(rule) if premises.len() > 1 => self.label(rule).0,
            Firing::Fire(rule) => {
                let to = self.system.rules[*rule].targets().next().unwrap_or(self.system.leaf);
                format!(
                    "→ {}",
                    Line::text(&self.system.states[to]).clipped(TARGET_COLUMNS, self.charset)
                )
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
}
