//! Chooses which states and rules of a machine are drawn, and marks them for a cursor.
//!
//! A machine may have far more rules than a picture can hold, so only an *excerpt* is drawn. It
//! grows in two ways. To *follow* a run adds the rules that its steps fire, and to *unfold* a state
//! adds all the rules that leave it. The excerpt is the first of these that is asked for and small
//! enough:
//!
//! 1. the whole machine;
//! 2. all that the run fires;
//! 3. the neighbourhood of the cursor.
//!
//! For `a → a` the run gives `⟨a → a⟩ ─ +a ─▶ ⟨a⟩ ─ −a ─▶ leaf`. An excerpt is kept for as long as
//! it shows the cursor, so that the picture stands still while the reader steps through it.
//!
//! A rule is marked as passed once the cursor is beyond the first step that fires it. To tell that,
//! steps are given an *index*, from 0, in *reading order*: a step, then its first premise with all
//! above it, and then its second. A `Skeleton` is the bare shape of the run's tree, and a `Path`
//! picks one occurrence of a step in it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Cursor, DrawableMachine};
use crate::kernel::StepId;
use crate::output::picture::diagram::{Arrow, DiagramNode, NodeRole, NodeStyle};
use crate::output::{Diagram, Drawing, Emphasis, Line, Path, Skeleton, Tone};

/// About the most rules of a drawing that shows all of a machine, or all of a run.
const WHOLE: usize = 60;
/// About the most rules of a drawing that shows the neighbourhood of the cursor.
const NEAR: usize = 14;
/// No more steps of a run than this are followed.
const MOST_STEPS: usize = 2_000;

/// How much of the machine is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unfolded {
    /// The rules that the run fires.
    Run,
    /// The rules that the run fires, and every rule of the current state.
    State,
    /// Every rule, as far as there is room.
    All,
}

/// The states and rules that are drawn. Their indices are those of the diagram's nodes and arrows.
pub struct Excerpt<State, Rule> {
    states: Vec<State>,
    rules: Vec<DrawnRule<Rule>>,
    /// The state that the excerpt was unfolded around, if any. Such an excerpt has to be made anew
    /// when the cursor leaves that state.
    centre: Option<State>,
    /// Whether some of what was asked for is left out.
    pub is_partial: bool,
}

struct DrawnRule<Rule> {
    rule: Rule,
    /// The index in reading order of the first step that is known to fire it.
    first_fired: Option<u128>,
}

impl<State: Copy + PartialEq, Rule: Clone + PartialEq> Excerpt<State, Rule> {
    /// The rules as a table, for where a drawing has no room.
    pub fn table(
        &self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
    ) -> Vec<Vec<Line>> {
        let mut rows = vec![["from", "rule", "to"].map(Line::text).into()];
        for DrawnRule { rule, .. } in &self.rules {
            let (from, targets) = machine.ends(rule);
            let targets: Vec<_> =
                targets.into_iter().map(|state| machine.node(state).name).collect();
            let (label, _joint) = machine.label(rule);
            let cells = [machine.node(from).name, label, targets.join(",  ")];
            rows.push(cells.map(|cell| Line::new(cell, Tone::Formula)).into());
        }
        rows
    }

    /// Chooses what to draw for a cursor.
    pub fn new(
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
        unfolded: Unfolded,
    ) -> Self {
        let here = cursor.state(machine);
        if unfolded == Unfolded::All {
            // The whole machine comes in its own order, so that it looks the same whatever the run
            // does.
            let mut whole = Self::starting_at(machine.root());
            let machine_fits = whole.unfold_all(machine, here, WHOLE);
            if machine_fits {
                // Following the run notes when each rule first fires, and adds any arrow that is no
                // rule of the machine, such as a copy.
                if let Cursor::Step(skeleton, path) = cursor {
                    if !whole.follow_from_root(machine, skeleton) {
                        whole.follow_from_cursor(machine, skeleton, path, WHOLE);
                    }
                    whole.add_state(here);
                }
                return whole;
            }
        }
        // With no run, the excerpt is what can be reached from the cursor's state.
        let Cursor::Step(skeleton, path) = cursor else {
            let mut near = Self { centre: Some(here), ..Self::starting_at(here) };
            near.is_partial = !near.unfold_all(machine, here, NEAR);
            return near;
        };
        let mut excerpt = Self::of_run(machine, skeleton, path);
        excerpt.add_state(here);
        if unfolded != Unfolded::Run {
            excerpt.centre = Some(here);
            // The rules of the current state come on top of the run's, with an allowance of their
            // own.
            let most_rules = excerpt.rules.len() + 2 * NEAR;
            excerpt.is_partial |= !excerpt.unfold(machine, here, most_rules);
        }
        if unfolded == Unfolded::All {
            // The whole machine was too large, so as much is added as a picture holds.
            excerpt.is_partial = true;
            excerpt.unfold_all(machine, here, 3 * NEAR);
        }
        excerpt
    }

    fn starting_at(state: State) -> Self {
        Self { states: vec![state], rules: Vec::new(), centre: None, is_partial: false }
    }

    /// All that the run fires, or if that is too much, what it fires around `path`.
    fn of_run(
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        skeleton: &Skeleton,
        path: &Path,
    ) -> Self {
        let mut whole = Self::starting_at(machine.root());
        if whole.follow_from_root(machine, skeleton) {
            return whole;
        }
        let start = machine.state(step_before(path).step());
        let mut near = Self { is_partial: true, ..Self::starting_at(start) };
        near.follow_from_cursor(machine, skeleton, path, NEAR);
        near
    }

    /// Adds the rules that the whole run fires. Returns false if it had to stop.
    fn follow_from_root(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        skeleton: &Skeleton,
    ) -> bool {
        let root_index = 0;
        self.follow(machine, skeleton, (skeleton.root().step(), root_index), WHOLE + 1)
    }

    /// Adds the rules of the step before `path`, and those from there on until there are more than
    /// `most`.
    fn follow_from_cursor(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        skeleton: &Skeleton,
        path: &Path,
        most: usize,
    ) {
        let before = step_before(path);
        self.fire(machine, before.step(), skeleton.index(&before));
        self.follow(machine, skeleton, (path.step(), skeleton.index(path)), most);
    }

    /// Whether the excerpt still shows the cursor's state and rules, so that it can be kept.
    pub fn serves(
        &self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
    ) -> bool {
        let here = cursor.state(machine);
        let is_drawn = |rule: &Rule| self.rules.iter().any(|drawn| drawn.rule == *rule);
        self.states.contains(&here)
            && self.centre.is_none_or(|centre| centre == here)
            && fired(machine, cursor).iter().all(is_drawn)
    }

    fn add_state(&mut self, state: State) {
        if !self.states.contains(&state) {
            self.states.push(state);
        }
    }

    /// Adds a rule with its states. `index` is that of a step that fires it, in reading order.
    fn add_rule(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        rule: Rule,
        index: Option<u128>,
    ) {
        if let Some(drawn) = self.rules.iter_mut().find(|drawn| drawn.rule == rule) {
            drawn.first_fired = drawn.first_fired.into_iter().chain(index).min();
            return;
        }
        let (from, targets) = machine.ends(&rule);
        self.add_state(from);
        for target in targets {
            self.add_state(target);
        }
        self.rules.push(DrawnRule { rule, first_fired: index });
    }

    /// Adds the state and the rules of one step, which has this index in reading order.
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

    /// Adds the rules that a subtree fires, in reading order. `start` is its root with that step's
    /// index. Returns false if it had to stop, at more than `most` rules or too many steps.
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
            // The first premise has the next index, and the second comes after the first's whole
            // subtree.
            let next = index.saturating_add(1);
            if let [first, second] = *skeleton.premises(step) {
                pending.push((second, next.saturating_add(skeleton.size(first))));
            }
            pending.extend(skeleton.premises(step).first().map(|&first| (first, next)));
        }
        true
    }

    /// Adds a state's rules. Where a rule leads to an intermediate state, which lies within one
    /// step of a proof, that state's rules are added too, so that no step is drawn by half. Returns
    /// false if it had to stop, at `most` rules.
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
                let (_, targets) = machine.ends(&rule);
                for target in targets {
                    if machine.node(target).role == NodeRole::Between {
                        pending.extend(machine.rules(target));
                    }
                }
                self.add_rule(machine, rule, None);
            }
        }
        true
    }

    /// Unfolds every state that can be reached from the excerpt's states, or from `here`. Returns
    /// false if it had to stop, at `most` rules.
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
            // `here` comes last, if nothing has led to it, and is then unfolded too.
            if done == self.states.len() {
                self.add_state(here);
            }
        }
        true
    }

    fn index_of(&self, state: State) -> usize {
        self.states.iter().position(|&drawn| drawn == state).unwrap_or(0)
    }

    /// Lays the excerpt out. If it comes out wider than `width`, labels and names are shortened.
    pub fn diagram(
        &self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        width: usize,
        look: NodeStyle,
    ) -> Diagram {
        let charset = machine.charset();
        // Each rule becomes an arrow and each state a node. An arrow names its ends by their
        // indices among the excerpt's states.
        let mut nodes = Vec::new();
        let mut arrows = Vec::new();
        for DrawnRule { rule, .. } in &self.rules {
            let (from, targets) = machine.ends(rule);
            let (label, joint) = machine.label(rule);
            let to = targets.into_iter().map(|target| self.index_of(target)).collect();
            arrows.push(Arrow {
                from: self.index_of(from),
                label: charset.fit(&label).into(),
                joint,
                to,
            });
        }
        for (place, &state) in self.states.iter().enumerate() {
            let mut node = machine.node(state);
            node.name = charset.fit(&node.name).into();
            // A leaf is drawn anew at the end of each arrow. But a user's leaf state may have rules
            // of its own, and then needs a single place for them to start from.
            if node.role == NodeRole::Leaf && arrows.iter().any(|arrow| arrow.from == place) {
                node.role = NodeRole::Main;
            }
            nodes.push(node);
        }
        // Try the full text first. While that is too wide, drop the labels of branching arrows, and
        // then shorten the names of the states that lie within one step of a proof.
        let mut diagram = Diagram::new(&nodes, &arrows, width, look, charset);
        if diagram.columns > width && arrows.iter().any(|arrow| arrow.joint.is_some()) {
            // The sign at the joint, where an arrow branches, is enough to tell a split from a
            // fork.
            for arrow in arrows.iter_mut().filter(|arrow| arrow.joint.is_some()) {
                arrow.label.clear();
            }
            diagram = Diagram::new(&nodes, &arrows, width, look, charset);
        }
        if diagram.columns > width && nodes.iter().any(|node| node.role == NodeRole::Between) {
            shorten_intermediate_names(&mut nodes, &arrows);
            diagram = Diagram::new(&nodes, &arrows, width, look, charset);
        }
        diagram
    }

    /// Marks the excerpt's diagram for a cursor. Unless the cursor is in a run, every rule counts
    /// as passed.
    pub fn drawing(
        &self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        diagram: Arc<Diagram>,
        cursor: Option<Cursor<State>>,
    ) -> Drawing {
        let firing = cursor.map_or(Vec::new(), |cursor| fired(machine, cursor));
        let mut nodes = vec![Emphasis::Ahead; self.states.len()];
        let mut arrows = Vec::new();
        // This is the index of the cursor's step, or `None` outside a run.
        let now = match cursor {
            Some(Cursor::Step(skeleton, path)) => Some(skeleton.index(path)),
            _ => None,
        };
        // A state is passed if a passed rule touches it, or a firing rule leaves it.
        for DrawnRule { rule, first_fired } in &self.rules {
            let is_passed = now.is_none_or(|now| first_fired.is_some_and(|first| first < now));
            let is_firing = firing.contains(rule);
            if is_passed || is_firing {
                let (from, targets) = machine.ends(rule);
                nodes[self.index_of(from)] = Emphasis::Passed;
                // A rule that fires for the first time has not reached its targets yet.
                if is_passed {
                    for target in targets {
                        nodes[self.index_of(target)] = Emphasis::Passed;
                    }
                }
            }
            arrows.push(if is_firing {
                Emphasis::Now
            } else if is_passed {
                Emphasis::Passed
            } else {
                Emphasis::Ahead
            });
        }
        if let Some(cursor) = cursor {
            nodes[self.index_of(cursor.state(machine))] = Emphasis::Now;
        }
        Drawing { diagram, nodes, arrows }
    }
}

/// The rules that fire at the cursor.
fn fired<M: DrawableMachine>(machine: &M, cursor: Cursor<M::State>) -> Vec<M::Rule> {
    match cursor {
        Cursor::Step(_, path) => machine.fired(path.step()),
        Cursor::State(_) => Vec::new(),
    }
}

/// The path to the step below the end of this one, or to the root if it ends there.
fn step_before(path: &Path) -> Path {
    path.ancestor(path.depth().saturating_sub(1))
}

/// Cuts names such as `use a → b` down to their first word, since the label beside an intermediate
/// state has the formula too. A state that several arrows lead to may be referred to by words such
/// as "to use a → b" in place of a line, and so keeps its name.
fn shorten_intermediate_names(nodes: &mut [DiagramNode], arrows: &[Arrow]) {
    for (index, node) in nodes.iter_mut().enumerate() {
        let entering = arrows.iter().filter(|arrow| arrow.to.contains(&index));
        if node.role == NodeRole::Between
            && entering.count() == 1
            && let Some(blank) = node.name.find(' ')
        {
            node.name.truncate(blank);
        }
    }
}
