//! The page of the System tab on which the user grows a deduction tree from the root, one rule at a
//! time.
//!
//! The tree so far is a `Play`. Each node has a state and a *vector*, the values of the counters,
//! and is *open* until a move is made there. A move, or `Firing`, fires one rule, ends a branch at
//! the leaf state, or *expands* a counter, which is to raise one that is above zero. Only some
//! tasks, the *expansive* ones, allow that. Moves always apply to the first open node. At a split
//! the user says in a dialog how much of each counter goes to the left branch. Once no node is
//! open, the kernel checks the tree.

use ratatui::layout::Rect;

use super::open_system::OpenSystem;
use super::run_view::TITLE;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::widget::machine_view::draw_timeline;
use crate::app::widget::{
    Canvas, ListCursor, MachineView, TreeCursor, inset, split_bottom, split_left,
};
use crate::kernel::{Counts, Firing, RunStep, StateId, StepId, System, SystemRule, SystemTask};
use crate::output::machine::{Cursor, Timeline, Unfolded};
use crate::output::system::{self, SystemMachine};
use crate::output::{Line, Path, Skeleton, Tone};
use crate::prover::derivations::{Hindrance, Play};
use crate::support::budget::Limits;
use crate::support::history::History;
use crate::syntax::Charset;

pub struct ByHandPage {
    history: History<Play>,
    limits: Limits,
    /// The cursor among the moves on offer.
    offer: ListCursor,
    /// The dialog for a split, while it is open.
    division: Option<Division>,
    /// Why the last move was refused, if it was.
    hindrance: Option<Hindrance>,
    machine_view: MachineView<StateId, usize>,
}

/// A split whose counters are being shared out.
struct Division {
    split: Firing,
    /// How much of each counter goes to the left branch. The rest goes to the right one.
    left: Counts,
    counter: ListCursor,
}

/// The tree so far, in the form in which it is drawn.
struct TreeSoFar {
    steps: Vec<RunStep>,
    skeleton: Skeleton,
    /// The path to the node that moves apply to, or to the last node if none is open.
    path: Path,
    offered: Vec<Firing>,
}

impl ByHandPage {
    pub fn new(system: &System, task: SystemTask, limits: Limits) -> Self {
        Self {
            history: History::new(Play::new(system, task)),
            limits,
            offer: ListCursor::default(),
            division: None,
            hindrance: None,
            machine_view: MachineView::new(Unfolded::All),
        }
    }

    fn choose_move(&mut self, action: Action, system: &System, node: usize) {
        let play = self.history.current();
        let moves = play.moves(system, node);
        if !self.offer.act(action, moves.len()) {
            return;
        }
        let chosen = moves[self.offer.selected].clone();
        let vector = &play.nodes[node].vector;
        let is_split = match chosen {
            Firing::Fire(rule) => matches!(system.rules[rule], SystemRule::Split { .. }),
            _ => false,
        };
        if is_split && !vector.is_empty() {
            // The dialog starts with half of each counter on the left, rounded up.
            let left = vector.iter().map(|&(counter, all)| (counter, all.div_ceil(2))).collect();
            self.division = Some(Division { split: chosen, left, counter: ListCursor::default() });
        } else {
            self.fire(system, node, chosen, &Counts::new());
        }
    }

    /// Handles a key in the dialog for a split. ← sends one more unit of the selected counter to
    /// the left branch, and → one more to the right.
    fn divide(&mut self, mut division: Division, action: Action, system: &System, node: usize) {
        let vector = &self.history.current().nodes[node].vector;
        let (_, all) = vector[division.counter.selected];
        let (_, left) = &mut division.left[division.counter.selected];
        match action {
            Action::Enter => return self.fire(system, node, division.split, &division.left),
            Action::Previous => *left = all.min(left.saturating_add(1)),
            Action::Next => *left = left.saturating_sub(1),
            _ => {
                division.counter.act(action, vector.len());
            }
        }
        self.division = Some(division);
    }

    fn fire(&mut self, system: &System, node: usize, firing: Firing, left: &Counts) {
        match self.history.current().after(system, node, firing, left) {
            Ok(next) => {
                self.history.push(next);
                self.offer = ListCursor::default();
            }
            Err(hindrance) => self.hindrance = Some(hindrance),
        }
    }

    fn is_open(&self, step: StepId) -> bool {
        // The steps are the nodes in reverse, since premises come before their conclusion there.
        let nodes = &self.history.current().nodes;
        nodes[nodes.len() - 1 - step.index()].by.is_none()
    }

    fn tree(&self, system: &System) -> TreeSoFar {
        let play = self.history.current();
        let steps = play.steps();
        let is_hidden = false;
        let shape = steps.iter().map(|step| (&step.premises, is_hidden));
        let skeleton = Skeleton::new(shape, play.id(0));
        let none_is_folded = |_| false;
        // Walk to the first open node in reading order.
        let mut path = skeleton.root();
        while !self.is_open(path.step()) {
            if !skeleton.advance(&mut path, none_is_folded) {
                break;
            }
        }
        let offered = play.open().map_or(Vec::new(), |node| play.moves(system, node));
        TreeSoFar { steps, skeleton, path, offered }
    }

    /// The move that is selected counts as firing, so that the drawing shows where it would lead.
    fn machine<'a>(
        &self,
        system: &'a System,
        tree: &'a TreeSoFar,
        charset: Charset,
    ) -> SystemMachine<'a> {
        let step = tree.path.step();
        let open = self.is_open(step).then(|| (step, tree.offered.get(self.offer.selected)));
        SystemMachine { system, steps: &tree.steps, open, charset }
    }

    fn draw_outline(&self, canvas: &mut Canvas, area: Rect, system: &System, tree: &TreeSoFar) {
        let mut cursor = TreeCursor::outline();
        cursor.go_to(tree.skeleton.position(&tree.path));
        cursor.draw(canvas, area, "Your tree, from the root", &tree.skeleton, &|step, _| {
            let mut inference = system::inference(system, &tree.steps[step]);
            if self.is_open(step) {
                inference.rule = Some(Line::new("open", Tone::Unsure));
            }
            inference
        });
    }

    /// The kernel's verdict on a finished tree, or else what to do next.
    fn sentence(&self, system: &System, tree: &TreeSoFar) -> Line {
        let play = self.history.current();
        if play.open().is_none() {
            return match play.check(system, &self.limits.for_writing()) {
                Ok(_) => {
                    let words = format!(
                        "The checker accepts your tree: the system is {}.",
                        play.task.yes()
                    );
                    Line::new("✓ ", Tone::Good).and(words, Tone::Text)
                }
                Err(rejection) => {
                    let words = format!("Every branch has ended, but {rejection}.");
                    Line::new("✗ ", Tone::Bad).and(words, Tone::Text)
                }
            };
        }
        match self.hindrance {
            Some(Hindrance::BelowZero) => {
                Line::new("That would take a counter below zero.", Tone::Bad)
            }
            Some(Hindrance::Overflow) => {
                Line::new("That would take a counter past 64 bits.", Tone::Bad)
            }
            None if tree.offered.is_empty() => Line::text("This branch is stuck. Press u to undo."),
            None => {
                let leaf = &system.states[system.leaf];
                let leeway = if play.task.is_expansive() {
                    "A counter above zero may be expanded."
                } else {
                    "What a rule lacks is added to the root's vector."
                };
                Line::text(format!(
                    "Every branch has to end in {leaf} with all counters at zero. {leeway}"
                ))
            }
        }
    }

    fn draw_division(&mut self, canvas: &mut Canvas, area: Rect, system: &System) {
        let play = self.history.current();
        let (Some(Division { left, counter: cursor, .. }), Some(node)) =
            (&mut self.division, play.open())
        else {
            return;
        };
        let popup = canvas.popup(area, 60, left.len() + 2);
        cursor.draw_rows(canvas, popup, "Share out the counters", left.len(), |index, _| {
            let (counter, share) = left[index];
            let (_, all) = play.nodes[node].vector[index];
            Line::text(format!("{}: {share} left, {} right", system.counters[counter], all - share))
        });
    }
}

impl Page<OpenSystem> for ByHandPage {
    fn name(&self) -> &'static str {
        "By hand"
    }

    fn scopes(&self, _: &OpenSystem) -> Vec<KeyScope> {
        if self.division.is_some() {
            vec![KeyScope::Dividing, KeyScope::Dialog]
        } else {
            vec![KeyScope::List, KeyScope::ByHand]
        }
    }

    fn cancel(&mut self) -> bool {
        self.division.take().is_some()
    }

    fn act(
        &mut self,
        action: Action,
        open: &mut OpenSystem,
        _: &mut AppContext,
    ) -> Option<Request> {
        self.hindrance = None;
        self.machine_view.refresh();
        if action == Action::Undo {
            self.history.undo();
        }
        let node = self.history.current().open()?;
        match self.division.take() {
            Some(division) => self.divide(division, action, &open.system, node),
            None => self.choose_move(action, &open.system, node),
        }
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, open: &mut OpenSystem) {
        /// A pane with fewer rows has no room for the outline of the tree.
        const HEIGHT_FOR_OUTLINE: usize = 28;
        let system = &*open.system;
        let [panes, words] = split_bottom(area, 2);
        let height = usize::from(panes.height);
        let lower_rows = (system.counters.len() + 4).clamp(7, (height / 3).max(7));
        let [upper, lower] = split_bottom(panes, lower_rows);
        let outline_rows = if height >= HEIGHT_FOR_OUTLINE { height / 5 + 1 } else { 0 };
        let [drawing, outline] = split_bottom(upper, outline_rows);
        let [moves, counters] = split_left(lower, (lower.width / 2 + 2).min(50));

        let tree = self.tree(system);
        let TreeSoFar { skeleton, path, offered, .. } = &tree;
        let machine = self.machine(system, &tree, canvas.charset);
        self.machine_view.draw_pane(canvas, drawing, TITLE, &machine, Cursor::Step(skeleton, path));
        if !outline.is_empty() {
            self.draw_outline(canvas, outline, system, &tree);
        }
        let timeline = Timeline::new(&machine, skeleton, path);
        draw_timeline(canvas, counters, &machine, skeleton, &timeline, &[]);
        let label = |index: usize, _| system::label(system, &offered[index]);
        self.offer.draw_rows(canvas, moves, "Rules that leave this state", offered.len(), label);
        canvas.paragraph(inset(words, 1, 0), &self.sentence(system, &tree));
        self.draw_division(canvas, area, system);
    }

    fn export(&self, open: &OpenSystem, charset: Charset) -> PageExport {
        let tree = self.tree(&open.system);
        let machine = self.machine(&open.system, &tree, charset);
        PageExport::Blocks(self.machine_view.page(
            TITLE,
            &machine,
            Cursor::Step(&tree.skeleton, &tree.path),
        ))
    }
}
