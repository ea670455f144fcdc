//! How the tutor looks.

use ratatui::layout::Rect;

use super::TreeEditor;
use super::marks::Blame;
use crate::app::screen::practice::editor::{Drawn, Editor};
use crate::app::screen::study::verdict_mark;
use crate::app::widget::{Canvas, inset, split_bottom, split_left, split_top};
use crate::kernel::{Calculus, Rule};
use crate::output::{Line, Tone, narrate, why::counted};
use crate::prover::derivations::Move;

impl TreeEditor {
    fn draw_moves(&mut self, canvas: &mut Canvas, area: Rect) {
        if self.is_finished() {
            let focus = if self.calculus() == Calculus::Gentzen {
                " Press G to have it focused."
            } else {
                ""
            };
            return canvas.message(
                area,
                "Moves",
                &Line::text(format!(
                    "No goal is open. Press s to save the proof, or ← and → to read it.{focus}"
                )),
            );
        }
        let moves = self.moves();
        let goal = self.goal();
        let calculus = self.calculus();
        let title = if self.draft.proof()[self.reader.step()].rule == Rule::Open {
            "Moves"
        } else {
            "Moves, in place of this step"
        };
        if moves.is_empty() {
            return canvas.message(
                area,
                title,
                &Line::text("There is none: no hypothesis is left. Press u to undo."),
            );
        }
        let notation = self.reader.notation();
        self.choice.draw_rows(canvas, area, title, moves.len(), |index, width| {
            let line = narrate::title(moves[index], &notation.within(width));
            match moves[index].obstacle(notation.problem, calculus, &goal) {
                Some(_) => Line::faint(format!("({line})")),
                None => line,
            }
        });
    }

    /// The most pressing thing to say.
    fn words(&self, width: u16) -> Line {
        let proof = self.draft.proof();
        let notation = self.reader.notation().within(usize::from(width) / 3);
        let at_goal = proof[self.reader.step()].rule == Rule::Open;
        if let Some(line) =
            self.hints.words().or_else(|| Some(self.focusing.as_ref()?.progress("Focusing")))
        {
            return line;
        }
        if self.is_finished() && self.reader.step() == proof.root {
            return self.comparison();
        }
        let lost = Line::new("✗ ", Tone::Bad);
        match self.marks.blame().filter(|_| self.marks_on && at_goal) {
            Some((route, Blame::Move(depth))) => {
                let step = self.draft.steps(route)[depth];
                let by = Move::of(proof, step, self.draft.problem.formulas());
                let which = if by.splits() { "The split at \"" } else { "The move \"" };
                lost.and(which, Tone::Text).then(&narrate::title(by, &notation)).and(
                    "\" lost the proof. Press u to undo, d on that step to delete it, or w to see why.",
                    Tone::Text,
                )
            }
            Some((_, Blame::Uncopied(formula))) => lost
                .and("The focus is right, but ", Tone::Text)
                .then(&notation.formula(formula))
                .and(" is needed again later. Press u to undo, and copy it first.", Tone::Text),
            Some((_, Blame::TheSequent)) => {
                lost.and("The sequent itself is unprovable. Press w to see why.", Tone::Text)
            }
            Some((_, Blame::Unknown)) => {
                lost.and("A goal is unprovable. Press u to undo, or w to see why.", Tone::Text)
            }
            None if !at_goal => self.reader.sentence(width),
            None => match self.moves().get(self.choice.selected) {
                None => Line::default(),
                Some(chosen) => {
                    match chosen.obstacle(&self.draft.problem, self.calculus(), &self.goal()) {
                        Some(obstacle) => Line::text(format!(
                            "{} does not apply: {}.",
                            chosen.rule.label(),
                            narrate::obstacle(obstacle, &notation)
                        )),
                        None => Line::new(chosen.rule.label(), Tone::Rule)
                            .and(format!(" {}", narrate::purpose(chosen.rule)), Tone::Text),
                    }
                }
            },
        }
    }

    fn comparison(&self) -> Line {
        let length = self.draft.proof().length();
        let shortest = self
            .reference
            .as_ref()
            .and_then(|job| job.get()?.as_ref().ok()?.as_ref())
            .map(|(_, proof)| proof.length());
        let comparison = match shortest {
            Some(shortest) if shortest < length => {
                format!(" The shortest that the oracle finds takes {shortest}.")
            }
            Some(_) => " The oracle finds none shorter.".into(),
            None => String::new(),
        };
        Line::new("✓ ", Tone::Good).and(
            format!(
                "Proved and checked, in {length} step{}.{comparison}",
                if length == 1 { "" } else { "s" }
            ),
            Tone::Text,
        )
    }
}

impl Drawn for TreeEditor {
    fn status(&self) -> Line {
        match self.draft.open_goals(100).len() {
            0 => Line::new("✓ proved", Tone::Good),
            100.. => Line::new("many goals open", Tone::Unsure),
            open => Line::new(format!("{} open", counted(open, "goal")), Tone::Unsure),
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let said = canvas.wrap(&self.words(area.width), inset(area, 1, 0).width.into());
        let [panes, words] = split_bottom(area, said.len().clamp(2, 6));
        let (proof, moves, machine, counters);
        if self.is_plain {
            [proof, moves] = split_bottom(panes, (usize::from(panes.height) / 3).clamp(5, 14));
            [machine, counters] = [Rect::ZERO; 2];
        } else if area.width >= 130 {
            let left;
            [left, machine, counters] = self.reader.arrange(panes);
            [proof, moves] = split_bottom(left, usize::from(panes.height) / 3);
        } else {
            let (lower, side);
            [proof, lower] = split_bottom(panes, (usize::from(panes.height) / 2).min(14));
            [moves, side] = split_left(lower, lower.width / 2);
            [machine, counters] = split_top(side, (usize::from(side.height) / 2).max(4));
        }
        let draft = self.draft.proof();
        let marks = self.marks_on.then_some(&self.marks);
        let charset = canvas.charset;
        self.reader.draw_proof(canvas, proof, "By hand: ", &|step| {
            let marks = marks.filter(|_| draft[step].rule == Rule::Open)?;
            Some(verdict_mark(marks.verdict(&draft[step].conclusion)).fit(charset))
        });
        self.reader.draw_sides(canvas, machine, counters);
        self.draw_moves(canvas, moves);
        canvas.lines(inset(words, 1, 0), &said);
        let calculus = self.calculus();
        if let Some(sharing) = &mut self.sharing {
            sharing.draw(
                canvas,
                Rect { width: proof.width, ..panes },
                moves.height.into(),
                &self.reader.notation(),
                calculus,
            );
        }
    }
}
