//! The layout of the Fitch editor: the proof, the menu of rules beside it while one is picked, and
//! below them a pane with the field for typing and the text from `words.rs`.

use ratatui::layout::Rect;

use super::picker::{Picker, letter};
use super::words::effect;
use super::{FitchEditor, FitchMode};
use crate::app::screen::practice::editor::Drawn;
use crate::app::widget::{Canvas, ListCursor, draw_listing, split_bottom, split_left, split_top};
use crate::handwork::TypedProof;
use crate::kernel::FitchRule;
use crate::output::why::counted;
use crate::output::{Line, Notation, Tone};

impl Drawn for FitchEditor {
    fn status(&self) -> Line {
        if self.checked.is_ok() {
            return Line::new("✓ proved", Tone::Good);
        }
        match self.audit.flaws.iter().flatten().count() {
            0 => Line::new("unfinished", Tone::Unsure),
            wrong => Line::new(format!("✗ {}", counted(wrong, "wrong line")), Tone::Bad),
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        // The border of a pane takes two rows, and with its margins four columns.
        let width = usize::from(area.width).saturating_sub(4);
        let (title, words) = self.words(width);
        let words: Vec<_> = words.iter().flat_map(|line| canvas.wrap(line, width)).collect();
        let field_rows = if let FitchMode::Typing(..) = self.mode { 1 } else { 0 };
        let [top, bottom] = split_bottom(area, (field_rows + words.len()).clamp(4, 7) + 2);
        let menu_width = match self.mode {
            FitchMode::Picking(_) => (area.width * 3 / 8).clamp(14, 50),
            FitchMode::Browsing | FitchMode::Typing(..) => 0,
        };
        let [proof_area, menu_area] = split_left(top, top.width.saturating_sub(menu_width));

        self.draw_proof(canvas, proof_area);
        let [field_area, words_area] = split_top(canvas.pane(bottom, &title), field_rows);
        canvas.lines(words_area, &words);
        let cursor = self.cursor();
        match &mut self.mode {
            FitchMode::Picking(picker) => {
                // A click on a line of the proof picks it, and does not move the cursor.
                canvas.turn_selects_into_picks(proof_area);
                draw_menu(canvas, menu_area, picker, self.history.current(), cursor);
            }
            FitchMode::Typing(_, field) => field.draw(canvas, field_area, None),
            FitchMode::Browsing => {}
        }
    }
}

impl FitchEditor {
    fn draw_proof(&mut self, canvas: &mut Canvas, area: Rect) {
        let (title, row) = if self.is_above_first_line {
            ("▶ above line 1", None)
        } else {
            ("Your Fitch proof", Some(&mut self.row))
        };
        if self.listing.entries.is_empty() {
            return canvas.message(area, title, &Line::faint("It has no line yet."));
        }
        let picked: &[usize] =
            if let FitchMode::Picking(picker) = &self.mode { &picker.picked } else { &[] };
        let notation = Notation::full(&self.listing.problem, canvas.charset);
        draw_listing(canvas, area, title, &self.listing, row, picked, &notation);
    }
}

/// Draws the menu of rules. An *offer*, which is a step that fits the picked lines, shows what it
/// would write. Any other rule shows what it would have to cite.
fn draw_menu(
    canvas: &mut Canvas,
    area: Rect,
    Picker { menu, menu_cursor, .. }: &mut Picker,
    proof: &TypedProof,
    cursor: usize,
) {
    /// The columns for a rule's key and its label.
    const LEAD: usize = 7;
    let charset = canvas.charset;
    let row = |place: usize, width: usize| {
        let rule = menu.rule(place);
        let key = Line::new(format!("{} ", letter(rule)), Tone::Key);
        // The rules that apply here, the offers, are the first rows of the menu.
        if let Some(offer) = menu.offers.get(place) {
            let effect = effect(offer, proof, cursor, width, charset);
            key.and(rule.label(), Tone::Rule).padded(LEAD).then(&effect)
        } else if rule == FitchRule::SecondHypothesis {
            // `∘E` assumes two formulas at once. This row adds the second to the hypothesis above.
            key.and("hyp  a second", Tone::Faint)
        } else {
            key.and(rule.label(), Tone::Faint).padded(LEAD).and(rule.pattern(), Tone::Faint)
        }
    };
    match menu_cursor {
        Some(menu_cursor) => menu_cursor.draw_rows(canvas, area, "Rules", menu.len(), row),
        None => ListCursor::draw_unselected(canvas, area, "Rules", menu.len(), row),
    }
}
