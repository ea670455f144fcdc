//! Firing a system's rules by hand.

use ratatui::layout::Rect;

use crate::kernel::StepId;
use crate::kernel::{Counts, Firing, System, SystemRule, Task};
use crate::render::{Inference, Line, Skeleton, Tone, system};
use crate::search::{Hindrance, Play};
use crate::tui::action::Action;
use crate::tui::widget::{Browser, Canvas, Choice, inset, split_bottom};

pub struct Hand {
    play: Play,
    earlier: Vec<Play>,
    choice: Choice,
    /// At a split: the move, what goes left, and the counter being shared.
    pub dividing: Option<(Firing, Counts, Choice)>,
    hindrance: Option<Hindrance>,
}

impl Hand {
    pub fn new(system: &System, task: Task) -> Self {
        Self {
            play: Play::new(system, task),
            earlier: Vec::new(),
            choice: Choice::default(),
            dividing: None,
            hindrance: None,
        }
    }

    pub fn act(&mut self, action: Action, system: &System) {
        self.hindrance = None;
        if action == Action::Undo {
            self.play = self.earlier.pop().unwrap_or_else(|| self.play.clone());
        }
        let Some(node) = self.play.open() else { return };
        let vector = &self.play.nodes[node].vector;
        if let Some((by, mut left, mut choice)) = self.dividing.take() {
            let (share, all) = (&mut left[choice.selected].1, vector[choice.selected].1);
            match action {
                Action::Enter => return self.fire(system, node, by, &left),
                Action::Previous => *share = all.min(share.saturating_add(1)),
                Action::Next => *share = share.saturating_sub(1),
                _ => _ = choice.act(action, vector.len()),
            }
            self.dividing = Some((by, left, choice));
            return;
        }
        let moves = self.play.moves(system, node);
        if self.choice.act(action, moves.len()) {
            match moves[self.choice.selected].clone() {
                by @ Firing::Fire(rule)
                    if matches!(system.rules[rule], SystemRule::Split { .. }) && !vector.is_empty() =>
                {
                    self.dividing = Some((
                        by,
                        vector.iter().map(|&(counter, n)| (counter, n.div_ceil(2))).collect(),
                        Choice::default(),
                    ));
                }
                by => self.fire(system, node, by, &Counts::new()),
            }
        }
    }

    fn fire(&mut self, system: &System, node: usize, by: Firing, left: &Counts) {
        match self.play.after(system, node, by, left) {
            Ok(next) => self.earlier.push(std::mem::replace(&mut self.play, next)),
            Err(hindrance) => return self.hindrance = Some(hindrance),
        }
        self.choice = Choice::default();
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, system: &System) {
        let [panes, words] = split_bottom(area, 2);
        let [tree, moves] = split_bottom(panes, (usize::from(panes.height) / 3).max(7));
        let (steps, open) = (self.play.steps(), self.play.open());
        let skeleton = Skeleton::new(steps.iter().map(|step| (&step.premises, false)), self.play.id(0));
        let is_open = |step: StepId| self.play.nodes[steps.len() - 1 - step.index()].by.is_none();
        let (mut path, mut browser) = (skeleton.root(), Browser::outline());
        while !is_open(path.step()) && skeleton.advance(&mut path, |_| false) {}
        browser.go_to(skeleton.position(&path));
        browser.draw(
            canvas,
            tree,
            "Your tree, from the root",
            &skeleton,
            &|step, _| match system::inference(system, &steps[step]) {
                inference if is_open(step) => {
                    Inference { rule: Some(Line::new("open", Tone::Unsure)), ..inference }
                }
                inference => inference,
            },
        );

        let offered = open.map_or(Vec::new(), |node| self.play.moves(system, node));
        self.choice.draw_rows(canvas, moves, "Rules that leave this state", offered.len(), |index, _| {
            system::label(system, &offered[index])
        });
        let said = match (open, self.hindrance) {
            (None, _) => match self.play.check(system) {
                Ok(_) => Line::new("✓ ", Tone::Good).and(
                    format!("The checker accepts your tree: the system is {}.", self.play.task.answer(true)),
                    Tone::Text,
                ),
                Err(rejection) => Line::new("✗ ", Tone::Bad)
                    .and(format!("Every branch has ended, but {rejection}."), Tone::Text),
            },
            (_, Some(Hindrance::BelowZero)) => Line::new("That would take a counter below zero.", Tone::Bad),
            (_, Some(Hindrance::Overflow)) => Line::new("That would take a counter past 64 bits.", Tone::Bad),
            _ if offered.is_empty() => Line::text("This branch is stuck. Press u to undo."),
            _ => Line::text(format!(
                "Every branch has to end in {} with all counters at zero. {}",
                system.states[system.leaf],
                if self.play.task.is_expansive() {
                    "A counter above zero may be expanded."
                } else {
                    "What a rule lacks is added to the root's vector."
                }
            )),
        };
        canvas.paragraph(inset(words, 1, 0), &said);

        if let (Some((_, left, choice)), Some(node)) = (&mut self.dividing, open) {
            let (popup, all) = (canvas.popup(area, 60, left.len() + 2), &self.play.nodes[node].vector);
            choice.draw_rows(canvas, popup, "Share out the counters", left.len(), |index, _| {
                let ((counter, share), total) = (left[index], all[index].1);
                Line::text(format!("{}: {share} left, {} right", system.counters[counter], total - share))
            });
        }
    }
}
