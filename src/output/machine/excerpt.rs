//! Which states and rules of a machine are drawn, and how each stands to the cursor.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Cursor, DrawableMachine};
use crate::kernel::StepId;
use crate::output::picture::diagram::{Arrow, NodeRole, Nodes};
use crate::output::{Diagram, Drawing, Emphasis, Line, Skeleton, Tone};

/// The most rules of a drawing that shows everything, and of one that shows a neighbourhood.
const WHOLE: usize = 60;
const NEAR: usize = 14;
const MOST_STEPS: usize = 2_000;

/// How much of the machine is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unfolded {
    Run,
    /// Also every rule of the current state.
    State,
    All,
}

pub struct Excerpt<State, Rule> {
    states: Vec<State>,
    /// Each with the first step that fires it, by its place in reading order.
    rules: Vec<(Rule, Option<u128>)>,
    /// The state that it was made for, if it would be another for another state.
    centre: Option<State>,
    /// Whether some of what was asked for is left out.
    pub is_partial: bool,
}

impl<State: Copy + PartialEq, Rule: Clone + PartialEq> Excerpt<State, Rule> {
    /// Its rules, for where a drawing has no room.
    pub fn table(
        &self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
    ) -> Vec<Vec<Line>> {
        let mut rows = vec![["from", "rule", "to"].map(Line::text).into()];
        for (rule, _) in &self.rules {
            let (from, targets) = machine.ends(rule);
            let targets: Vec<_> =
                targets.into_iter().map(|state| machine.node(state).name).collect();
            let cells = [machine.node(from).name, machine.label(rule).0, targets.join(",  ")];
            rows.push(cells.map(|cell| Line::new(cell, Tone::Formula)).into());
        }
        rows
    }

    pub fn new(
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
        unfolded: Unfolded,
    ) -> Self {
        let here = cursor.state(machine);
        let starting = |state| Self {
            states: vec![state],
            rules: Vec::new(),
            centre: None,
            is_partial: false,
        };
        // The whole machine comes in its own order, so that it looks the same whatever the run does.
        let mut excerpt = starting(machine.root());
        let is_whole = unfolded == Unfolded::All && excerpt.unfold_all(machine, here, WHOLE);
        if !is_whole {
            excerpt = starting(machine.root());
        }
        let Cursor::Step(skeleton, path) = cursor else {
            if !is_whole {
                excerpt = Self { centre: Some(here), ..starting(here) };
                excerpt.is_partial = !excerpt.unfold_all(machine, here, NEAR);
            }
            return excerpt;
        };
        if !excerpt.follow(machine, skeleton, (skeleton.root().step(), 0), WHOLE + 1) {
            let before = path.ancestor(path.depth().saturating_sub(1));
            if !is_whole {
                excerpt = Self { is_partial: true, ..starting(machine.state(before.step())) };
            }
            excerpt.fire(machine, before.step(), skeleton.index(&before));
            let most = if is_whole { WHOLE } else { NEAR };
            excerpt.follow(machine, skeleton, (path.step(), skeleton.index(path)), most);
        }
        excerpt.add_state(here);
        if unfolded == Unfolded::State || (unfolded == Unfolded::All && !is_whole) {
            excerpt.centre = Some(here);
            excerpt.is_partial |= !excerpt.unfold(machine, here, excerpt.rules.len() + 2 * NEAR);
        }
        if unfolded == Unfolded::All && !is_whole {
            excerpt.is_partial = true;
            excerpt.unfold_all(machine, here, 3 * NEAR);
        }
        excerpt
    }

    /// Whether it still shows the cursor, so that the drawing need not jump.
    pub fn serves(
        &self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
    ) -> bool {
        let here = cursor.state(machine);
        let is_drawn = |rule: &Rule| self.rules.iter().any(|(drawn, _)| drawn == rule);
        self.states.contains(&here)
            && self.centre.is_none_or(|centre| centre == here)
            && fired(machine, cursor).iter().all(is_drawn)
    }

    fn add_state(&mut self, state: State) {
        if !self.states.contains(&state) {
            self.states.push(state);
        }
    }

    fn add_rule(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        rule: Rule,
        index: Option<u128>,
    ) {
        if let Some((_, first)) = self.rules.iter_mut().find(|(drawn, _)| *drawn == rule) {
            *first = first.iter().copied().chain(index).min();
            return;
        }
        let (from, targets) = machine.ends(&rule);
        self.add_state(from);
        for target in targets {
            self.add_state(target);
        }
        self.rules.push((rule, index));
    }

    fn fire(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        step: StepId,
        index: u128,
    ) {
        self.add_state(machine.state(step));
        for rule in machine.fired(step) {
            self.add_rule(machine, rule, Some(index));
        }
    }

    /// Adds the rules that a subtree fires, in reading order. Returns false if it had to stop.
    fn follow(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        skeleton: &Skeleton,
        start: (StepId, u128),
        most: usize,
    ) -> bool {
        let mut pending = vec![start];
        let mut seen = FxHashSet::default();
        while let Some((step, index)) = pending.pop() {
            if !seen.insert(step) {
                continue;
            }
            self.fire(machine, step, index);
            if self.rules.len() > most || seen.len() > MOST_STEPS {
                return false;
            }
            let next = index.saturating_add(1);
            if let [first, second] = *skeleton.premises(step) {
                pending.push((second, next.saturating_add(skeleton.size(first))));
            }
            pending.extend(skeleton.premises(step).first().map(|&first| (first, next)));
        }
        true
    }

    /// Adds a state's rules, each through to the next main states. Returns false if it had to stop.
    fn unfold(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        state: State,
        most: usize,
    ) -> bool {
        for rule in machine.rules(state) {
            if self.rules.len() >= most {
                return false;
            }
            let mut pending = vec![rule];
            while let Some(rule) = pending.pop() {
                for target in machine.ends(&rule).1 {
                    if machine.node(target).role == NodeRole::Between {
                        pending.extend(machine.rules(target));
                    }
                }
                self.add_rule(machine, rule, None);
            }
        }
        true
    }

    /// Unfolds every state that can be reached from those so far, or from `here`.
    fn unfold_all(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        here: State,
        most: usize,
    ) -> bool {
        let mut done = 0;
        while let Some(&state) = self.states.get(done) {
            if !self.unfold(machine, state, most) {
                return false;
            }
            done += 1;
            if done == self.states.len() {
                self.add_state(here);
            }
        }
        true
    }

    fn place(&self, state: State) -> usize {
        self.states.iter().position(|&drawn| drawn == state).unwrap_or(0)
    }

    pub fn diagram(
        &self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        width: usize,
        look: Nodes,
    ) -> Diagram {
        let charset = machine.charset();
        let mut nodes = Vec::new();
        let mut arrows = Vec::new();
        for (rule, _) in &self.rules {
            let (from, targets) = machine.ends(rule);
            let (label, joint) = machine.label(rule);
            let to = targets.into_iter().map(|target| self.place(target)).collect();
            arrows.push(Arrow {
                from: self.place(from),
                label: charset.fit(&label).into(),
                joint,
                to,
            });
        }
        for (place, &state) in self.states.iter().enumerate() {
            let mut node = machine.node(state);
            node.name = charset.fit(&node.name).into();
            if node.role == NodeRole::Leaf && arrows.iter().any(|arrow| arrow.from == place) {
                node.role = NodeRole::Main;
            }
            nodes.push(node);
        }
        let mut diagram = Diagram::new(&nodes, &arrows, width, look, charset);
        if diagram.columns > width && arrows.iter().any(|arrow| arrow.joint.is_some()) {
            // Their signs alone tell a split from a fork.
            for arrow in arrows.iter_mut().filter(|arrow| arrow.joint.is_some()) {
                arrow.label.clear();
            }
            diagram = Diagram::new(&nodes, &arrows, width, look, charset);
        }
        if diagram.columns > width && nodes.iter().any(|node| node.role == NodeRole::Between) {
            // The label beside an intermediate state has its formula too. One that is pointed to needs its whole name.
            for (place, node) in
                nodes.iter_mut().enumerate().filter(|(_, node)| node.role == NodeRole::Between)
            {
                if arrows.iter().filter(|arrow| arrow.to.contains(&place)).count() == 1 {
                    node.name.truncate(node.name.find(' ').unwrap_or(node.name.len()));
                }
            }
            diagram = Diagram::new(&nodes, &arrows, width, look, charset);
        }
        diagram
    }

    /// Unless the cursor is in a run, every rule counts as passed.
    pub fn drawing(
        &self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        diagram: Arc<Diagram>,
        cursor: Option<Cursor<State>>,
    ) -> Drawing {
        let firing = cursor.map_or(Vec::new(), |cursor| fired(machine, cursor));
        let mut nodes = vec![Emphasis::Ahead; self.states.len()];
        let mut arrows = Vec::new();
        let now = match cursor {
            Some(Cursor::Step(skeleton, path)) => Some(skeleton.index(path)),
            _ => None,
        };
        for (rule, first) in &self.rules {
            let is_passed = now.is_none_or(|now| first.is_some_and(|first| first < now));
            if is_passed {
                let (from, targets) = machine.ends(rule);
                for state in targets.into_iter().chain([from]) {
                    nodes[self.place(state)] = Emphasis::Passed;
                }
            }
            if firing.contains(rule) {
                nodes[self.place(machine.ends(rule).0)] = Emphasis::Passed;
            }
            let earlier = if is_passed { Emphasis::Passed } else { Emphasis::Ahead };
            arrows.push(if firing.contains(rule) { Emphasis::Now } else { earlier });
        }
        if let Some(cursor) = cursor {
            nodes[self.place(cursor.state(machine))] = Emphasis::Now;
        }
        Drawing { diagram, nodes, arrows }
    }
}

fn fired<M: DrawableMachine>(machine: &M, cursor: Cursor<M::State>) -> Vec<M::Rule> {
    match cursor {
        Cursor::Step(_, path) => machine.fired(path.step()),
        Cursor::State(_) => Vec::new(),
    }
}
