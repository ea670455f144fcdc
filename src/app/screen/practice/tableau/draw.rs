//! How the tableau editor looks: the tree, the moves of the branch at the cursor, and what the selected one gives.

use ratatui::layout::Rect;

use super::{TableauEditor, source};

use crate::app::screen::practice::editor::{Drawn, Editor};
use crate::app::widget::{Canvas, ListCursor, inset, split_bottom, split_left};
use crate::kernel::{Claim, TableauRule, TableauStep};
use crate::output::tableau::{label, line, postulates_used, sentence};
use crate::output::why::{logics, matrix};
use crate::output::{Line, Notation, Tone};
use crate::prover::decide::Verdict;
use crate::prover::explain::joined;
use crate::prover::models::{four_values, frame_of_branch};
use crate::syntax::{Charset, ModelKind};

impl TableauEditor {
    fn notation(&self, width: usize) -> Notation<'_> {
        Notation::full(&self.view.rows.problem, Charset::Unicode).within(width)
    }

    fn branch(&self) -> Vec<Claim> {
        self.end.map(|end| self.lines_to(end)).unwrap_or_default()
    }

    pub(super) fn source_name(&self, step: &TableauStep, width: usize) -> Line {
        let notation = self.notation(width);
        match (source(step).0, step.rule) {
            (Some(number), _) => {
                Line::faint(format!("{number} ")).then(&line(self.branch()[number - 1], &notation))
            }
            (None, TableauRule::Premise(premise)) => {
                Line::new("premise ", Tone::Rule).then(&notation.formula(premise))
            }
            (None, rule) => Line::new(rule.name(), Tone::Rule),
        }
    }

    /// Its rule, what it cites, and what it gives.
    pub(super) fn effect(&self, step: &TableauStep, width: usize) -> Line {
        let branch = self.branch();
        let cited: Vec<_> = step.cites.iter().map(|number| branch[number - 1]).collect();
        let numbers: Vec<_> = step.cites.iter().map(usize::to_string).collect();
        let rule =
            format!("{} {}", label(step.rule, &cited, &self.view.rows.problem), numbers.join(","));
        let verb = if step.branches.is_empty() { " closes the branch" } else { " gives " };
        Line::new(rule.trim_end(), Tone::Rule).and(verb, Tone::Text).then(&self.gains(step, width))
    }

    fn gains(&self, step: &TableauStep, width: usize) -> Line {
        let notation = self.notation(width);
        let parted = |parts: Vec<Line>, word: &str| {
            parts
                .into_iter()
                .reduce(|all, next| all.and(word, Tone::Faint).then(&next))
                .unwrap_or_default()
        };
        let side = |lines: &[Claim]| {
            parted(lines.iter().map(|&claim| line(claim, &notation)).collect(), "  and  ")
        };
        parted(step.branches.iter().map(|lines| side(lines)).collect(), "  or  ")
    }

    /// The moves that are selected: a group, or one of its ways.
    fn selected(&self) -> &[TableauStep] {
        let Some(group) = &self.group else { return &[] };
        let ways = &self.groups[group.selected];
        self.way.as_ref().map_or(ways, |way| &ways[way.selected..=way.selected])
    }

    fn words(&self, width: usize) -> Line {
        let rows = &self.view.rows;
        if let Some(words) = self.hints.words() {
            return words;
        }
        match self.selected() {
            [only] => self.effect(only, width / 3),
            ways @ [_, ..] => {
                Line::text(format!("It can be used in {} ways here. Enter lists them.", ways.len()))
            }
            [] if self.is_finished() && self.view.cursor == 0 => Line::new("✓ ", Tone::Good)
                .and(format!("Checked. {}", postulates_used(rows)), Tone::Text),
            [] if !rows.is_open_end(self.view.cursor) => {
                sentence(rows, self.view.cursor, &self.notation(width / 3))
            }
            [] if self.groups.is_empty() => self.complete(),
            [] if self.marks.get(&self.branch()).and_then(|job| *job.get()?) == Some(false) => {
                Line::new("✗ ", Tone::Bad).and(
                    "No rules close this branch. Go on until it is complete, or press R to refute.",
                    Tone::Text,
                )
            }
            [] => Line::text(
                "Pick a line or a postulate with ↑ and ↓, and press Enter. A branch closes by itself once it has A, +1 and A, −1.",
            ),
        }
    }

    fn complete(&self) -> Line {
        let problem = &self.view.rows.problem;
        let frame = frame_of_branch(&self.branch(), problem, &self.limits.for_writing());
        let row = frame
            .as_ref()
            .filter(|_| problem.model_kind() == ModelKind::FourValues)
            .and_then(four_values);
        let model = match (row, frame) {
            (Some(row), _) => {
                let value = |atom| {
                    let name = problem.formulas().brief(atom, Charset::Unicode, 20);
                    format!("{name} is {}", matrix::name(row.algebra(), row.value(atom)))
                };
                let values = joined(problem.atoms().take(12).map(value).collect());
                format!(
                    " An atom is true if it has +0, and false unless it has +0*. So it is refuted where {values}."
                )
            }
            (None, Some(_)) => {
                " Its worlds and triples make a frame that refutes the sequent.".into()
            }
            (None, None) => String::new(),
        };
        Line::new("This branch is complete, and open: ", Tone::Unsure)
            .and(format!("no rule adds to it.{model} Press R to give a countermodel."), Tone::Text)
    }

    fn draw_moves(&mut self, canvas: &mut Canvas, area: Rect) {
        if self.groups.is_empty() {
            let words = if self.is_finished() {
                "No branch is open."
            } else {
                "None is left on this branch."
            };
            return canvas.message(area, "Moves", &Line::faint(words));
        }
        let [mut group, mut way] = [self.group.take(), self.way.take()];
        let name = |place: usize, width: usize| {
            self.source_name(&self.groups[place][0], width.saturating_sub(8).max(8))
        };
        match (&mut group, &mut way) {
            (Some(group), Some(way)) => {
                let ways = &self.groups[group.selected];
                way.draw_rows(canvas, area, "Which way?", ways.len(), |place, width| {
                    self.gains(&ways[place], width / 2)
                });
            }
            (Some(group), None) => group.draw_rows(canvas, area, "Moves", self.groups.len(), name),
            (None, _) => {
                ListCursor::draw_unselected(canvas, area, "Moves", self.groups.len(), name)
            }
        }
        self.group = group;
        self.way = way;
    }
}

impl Drawn for TableauEditor {
    fn status(&self) -> Line {
        match self.open_ends().count() {
            0 => Line::new("✓ proved", Tone::Good),
            1 => Line::new("1 branch open", Tone::Unsure),
            open => Line::new(format!("{open} branches open"), Tone::Unsure),
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let width = usize::from(inset(area, 1, 0).width);
        let said = canvas.wrap(&self.words(width), width);
        let [panes, words] = split_bottom(area, said.len().clamp(2, 5));
        let [tree, moves] = split_left(panes, panes.width - (panes.width / 3).min(44));
        let branch = self.end.map(|end| self.view.rows.branch(end)).unwrap_or_default();
        let cites = match self.selected() {
            [only] => only.cites.clone(),
            ways => ways.first().and_then(|step| source(step).0).into_iter().collect(),
        };
        self.view.focus = cites.iter().map(|number| branch[number - 1]).collect();
        let mark = |end| {
            let closes = (*self.marks.get(&self.lines_to(end))?.get()?)?;
            Some((
                end,
                logics::sign(Some(if closes { Verdict::Provable } else { Verdict::Unprovable })),
            ))
        };
        self.view.marks = self.open_ends().take(Self::MOST_MARKED).filter_map(mark).collect();
        self.view.draw_panes(canvas, tree, "Your tableau");
        canvas.pick_in(tree);
        self.draw_moves(canvas, moves);
        canvas.lines(inset(words, 1, 0), &said);
    }
}
