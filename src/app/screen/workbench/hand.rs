//! Firing a system's rules by hand.

use ratatui::layout::Rect;

use super::tree::TITLE;
use crate::app::action::Action;
use crate::app::widget::machine_view::draw_timeline;
use crate::app::widget::{
    Canvas, ListCursor, MachineView, TreeCursor, inset, split_bottom, split_left,
};
use crate::kernel::{Counts, Firing, RunStep, StateId, StepId, System, SystemRule, SystemTask};
use crate::output::machine::{Cursor, Timeline, Unfolded};
use crate::output::system::{self, OfSystem};
use crate::output::{Block, Line, Path, Skeleton, Tone};
use crate::prover::derivations::{Hindrance, Play};
use crate::support::budget::Limits;
use crate::support::history::History;
use crate::syntax::Charset;

pub struct ManualRun {
    history: History<Play>,
    limits: Limits,
    choice: ListCursor,
    /// At a split: the move, what goes left, and the counter being shared.
    pub dividing: Option<(Firing, Counts, ListCursor)>,
    hindrance: Option<Hindrance>,
    machine_view: MachineView<StateId, usize>,
}

/// The tree so far, with the cursor at the node that moves apply to, or at the last one.
struct Standing {
    steps: Vec<RunStep>,
    skeleton: Skeleton,
    path: Path,
    offered: Vec<Firing>,
}

impl ManualRun {
    pub fn new(system: &System, task: SystemTask, limits: Limits) -> Self {
        Self {
            limits,
            history: History::new(Play::new(system, task)),
            choice: ListCursor::default(),
            dividing: None,
            hindrance: None,
            machine_view: MachineView::new(Unfolded::All),
        }
    }

    pub fn act(&mut self, action: Action, system: &System) {
        self.hindrance = None;
        self.machine_view.refresh();
        if action == Action::Undo {
            self.history.undo();
        }
        let Some(node) = self.history.now().open() else { return };
        let vector = &self.history.now().nodes[node].vector;
        if let Some((by, mut left, mut choice)) = self.dividing.take() {
            let share = &mut left[choice.selected].1;
            let all = vector[choice.selected].1;
            match action {
                Action::Enter => return self.fire(system, node, by, &left),
                Action::Previous => *share = all.min(share.saturating_add(1)),
                Action::Next => *share = share.saturating_sub(1),
                _ => _ = choice.act(action, vector.len()),
            }
            self.dividing = Some((by, left, choice));
            return;
        }
        let moves = self.history.now().moves(system, node);
        if self.choice.act(action, moves.len()) {
            match moves[self.choice.selected].clone() {
                by @ Firing::Fire(rule)
                    if matches!(system.rules[rule], SystemRule::Split { .. })
                        && !vector.is_empty() =>
                {
                    self.dividing = Some((
                        by,
                        vector.iter().map(|&(counter, n)| (counter, n.div_ceil(2))).collect(),
                        ListCursor::default(),
                    ));
                }
                by => self.fire(system, node, by, &Counts::new()),
            }
        }
    }

    fn fire(&mut self, system: &System, node: usize, by: Firing, left: &Counts) {
        match self.history.now().after(system, node, by, left) {
            Ok(next) => self.history.push(next),
            Err(hindrance) => return self.hindrance = Some(hindrance),
        }
        self.choice = ListCursor::default();
    }

    fn is_open(&self, step: StepId) -> bool {
        self.history.now().nodes[self.history.now().nodes.len() - 1 - step.index()].by.is_none()
    }

    fn standing(&self, system: &System) -> Standing {
        let steps = self.history.now().steps();
        let skeleton = Skeleton::new(
            steps.iter().map(|step| (&step.premises, false)),
            self.history.now().id(0),
        );
        let mut path = skeleton.root();
        while !self.is_open(path.step()) && skeleton.advance(&mut path, |_| false) {}
        let offered = self
            .history
            .now()
            .open()
            .map_or(Vec::new(), |node| self.history.now().moves(system, node));
        Standing { steps, skeleton, path, offered }
    }

    /// The move that is selected counts as firing, so that the drawing shows where it would lead.
    fn machine<'a>(
        &self,
        system: &'a System,
        standing: &'a Standing,
        charset: Charset,
    ) -> OfSystem<'a> {
        let Standing { steps, path, offered, .. } = standing;
        let open =
            self.is_open(path.step()).then(|| (path.step(), offered.get(self.choice.selected)));
        OfSystem { system, steps, open, charset }
    }

    pub fn page(&self, system: &System, charset: Charset) -> Vec<Block> {
        let standing = self.standing(system);
        let cursor = Cursor::Step(&standing.skeleton, &standing.path);
        self.machine_view.page(TITLE, &self.machine(system, &standing, charset), cursor)
    }

    fn draw_tree(&self, canvas: &mut Canvas, area: Rect, system: &System, standing: &Standing) {
        let mut browser = TreeCursor::outline();
        browser.go_to(standing.skeleton.position(&standing.path));
        browser.draw(canvas, area, "Your tree, from the root", &standing.skeleton, &|step, _| {
            let mut inference = system::inference(system, &standing.steps[step]);
            if self.is_open(step) {
                inference.rule = Some(Line::new("open", Tone::Unsure));
            }
            inference
        });
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, system: &System) {
        let [panes, words] = split_bottom(area, 2);
        let standing = self.standing(system);
        let open = self.history.now().open();
        let Standing { skeleton, path, offered, .. } = &standing;
        let height = usize::from(panes.height);
        let [upper, lower] =
            split_bottom(panes, (system.counters.len() + 4).clamp(7, (height / 3).max(7)));
        let [drawing, tree] = split_bottom(upper, if height >= 28 { height / 5 + 1 } else { 0 });
        let [moves, counters] = split_left(lower, (lower.width / 2 + 2).min(50));
        let machine = self.machine(system, &standing, canvas.charset);
        self.machine_view.draw_pane(canvas, drawing, TITLE, &machine, Cursor::Step(skeleton, path));
        if !tree.is_empty() {
            self.draw_tree(canvas, tree, system, &standing);
        }
        draw_timeline(
            canvas,
            counters,
            &machine,
            skeleton,
            &Timeline::new(&machine, skeleton, path),
            &[],
        );
        self.choice.draw_rows(
            canvas,
            moves,
            "Rules that leave this state",
            offered.len(),
            |index, _| system::label(system, &offered[index]),
        );
        let said = match (open, self.hindrance) {
            (None, _) => match self.history.now().check(system, &self.limits.for_writing()) {
                Ok(_) => Line::new("✓ ", Tone::Good).and(
                    format!(
                        "The checker accepts your tree: the system is {}.",
                        self.history.now().task.yes()
                    ),
                    Tone::Text,
                ),
                Err(rejection) => Line::new("✗ ", Tone::Bad)
                    .and(format!("Every branch has ended, but {rejection}."), Tone::Text),
            },
            (_, Some(Hindrance::BelowZero)) => {
                Line::new("That would take a counter below zero.", Tone::Bad)
            }
            (_, Some(Hindrance::Overflow)) => {
                Line::new("That would take a counter past 64 bits.", Tone::Bad)
            }
            _ if offered.is_empty() => Line::text("This branch is stuck. Press u to undo."),
            _ => Line::text(format!(
                "Every branch has to end in {} with all counters at zero. {}",
                system.states[system.leaf],
                if self.history.now().task.is_expansive() {
                    "A counter above zero may be expanded."
                } else {
                    "What a rule lacks is added to the root's vector."
                }
            )),
        };
        canvas.paragraph(inset(words, 1, 0), &said);

        if let (Some((_, left, choice)), Some(node)) = (&mut self.dividing, open) {
            let popup = canvas.popup(area, 60, left.len() + 2);
            let all = &self.history.now().nodes[node].vector;
            choice.draw_rows(canvas, popup, "Share out the counters", left.len(), |index, _| {
                let (counter, share) = left[index];
                let total = all[index].1;
                Line::text(format!(
                    "{}: {share} left, {} right",
                    system.counters[counter],
                    total - share
                ))
            });
        }
    }
}
