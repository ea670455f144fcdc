//! Draws what stands above every editor: the strip of techniques with its two keys, and the advice.
//!
//! ```text
//! [Fitch]  FR→   LR→   Tableau   Countermodel            g calculus  R refute
//! ```
//!
//! The *advice* is a lesson's or a sheet's instructions for the exercise.

use ratatui::layout::Rect;

use super::Practice;
use crate::app::action::{Action, Click, Technique};
use crate::app::screen::draw_strip;
use crate::app::widget::{Canvas, inset, split_left, split_top};
use crate::output::{Line, Tone};

const MOST_ADVICE_ROWS: usize = 3;

impl Practice {
    /// Draws the strip and the advice, and returns the room that is left for the editor.
    pub(super) fn draw_heading(&self, canvas: &mut Canvas, area: Rect) -> Rect {
        let [strip, below_strip] = split_top(area, 1);
        let features = self.problem.features();
        let entry = |technique: Technique| {
            (technique.name(features), technique == self.technique, Action::UseTechnique(technique))
        };
        let free_column = draw_strip(canvas, strip, self.techniques().into_iter().map(entry));
        self.draw_keys(canvas, strip, free_column);

        let width = usize::from(area.width).saturating_sub(2);
        let mut advice = canvas.wrap(&self.current_advice(), width);
        advice.retain(|line| !line.is_empty());
        let [advice_area, rest] = split_top(below_strip, advice.len().min(MOST_ADVICE_ROWS));
        canvas.lines(inset(advice_area, 1, 0), &advice);
        rest
    }

    /// Draws the keys that change the technique at the right of the strip, if there is room for
    /// them.
    fn draw_keys(&self, canvas: &mut Canvas, strip: Rect, free_column: usize) {
        let other = if self.technique == Technique::Refute { " prove" } else { " refute" };
        let calculus_key = Line::new("g", Tone::Key).and(" calculus ", Tone::Faint);
        let calculus_width = canvas.width(&calculus_key) as u16;
        let keys = calculus_key.and(" ", Tone::Faint).and("R", Tone::Key).and(other, Tone::Faint);
        if usize::from(strip.width) <= free_column + keys.width() + 2 {
            return;
        }
        let room = inset(strip, 1, 0);
        if self.focusing.is_some() {
            canvas.put_right(room, 0, &Line::new("Focusing…", Tone::Unsure));
            return;
        }
        let drawn = canvas.put_right(room, 0, &keys);
        let [calculus_target, refute_target] = split_left(drawn, calculus_width);
        canvas.on_click(calculus_target, Click::Act(Action::Calculus));
        canvas.on_click(refute_target, Click::Act(Action::Refute));
    }

    /// Returns the advice. If the advice is written for a technique that is not in sight, the line
    /// says instead how to get back there.
    fn current_advice(&self) -> Line {
        let Some(advised) = self.advised.filter(|&advised| advised != self.technique) else {
            return Line::text(&self.advice);
        };
        let key = if advised == Technique::Refute { 'R' } else { 'g' };
        let name = advised.name(self.problem.features());
        Line::text(format!(
            "The lesson's steps are for {name}: {key} leads back there, and Esc to the lesson."
        ))
    }
}
