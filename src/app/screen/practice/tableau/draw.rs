//! The layout of the tableau editor: the tableau, the menu of moves beside it, and below them the
//! text from `words.rs`.
//!
//! The first menu has an entry for each *group* of moves that use the same line or rule. If a group
//! has several moves, a second menu asks which *way* to take.

use ratatui::layout::Rect;

use super::TableauEditor;
use super::moves::MoveDescriber;
use crate::app::screen::practice::editor::{Drawn, Editor};
use crate::app::widget::{Canvas, ListCursor, inset, split_bottom, split_left};
use crate::output::{Line, Tone};

const WIDEST_MENU: u16 = 44;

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
        let words = canvas.wrap(&self.words(width), width);
        let [panes, words_area] = split_bottom(area, words.len().clamp(2, 5));
        let menu_width = (panes.width / 3).min(WIDEST_MENU);
        let [tableau_area, menu_area] = split_left(panes, panes.width - menu_width);
        self.view.draw_panes(canvas, tableau_area, "Your tableau");
        // Clicks on the tableau become `Action::Pick`, to tell them from those on the menu.
        canvas.turn_selects_into_picks(tableau_area);
        self.draw_menu(canvas, menu_area);
        canvas.lines(inset(words_area, 1, 0), &words);
    }
}

impl TableauEditor {
    /// Draws the groups of moves, or the moves of one group while the second menu is open.
    fn draw_menu(&mut self, canvas: &mut Canvas, area: Rect) {
        if self.groups.is_empty() {
            let words = if self.is_finished() {
                "No branch is open."
            } else {
                "None is left on this branch."
            };
            return canvas.message(area, "Moves", &Line::faint(words));
        }
        // This borrows only the problem, which leaves the cursors free to scroll.
        let describer = MoveDescriber { problem: &self.view.rows.problem, branch: self.branch() };
        let groups = &self.groups;
        let group_row = |place: usize, width: usize| {
            describer.group_name(&groups[place][0], width.saturating_sub(8).max(8))
        };
        match (&mut self.group, &mut self.way) {
            (Some(group), Some(way)) => {
                let ways = &groups[group.selected];
                way.draw_rows(canvas, area, "Which way?", ways.len(), |place, width| {
                    describer.new_lines(&ways[place], width / 2)
                });
            }
            (Some(group), None) => group.draw_rows(canvas, area, "Moves", groups.len(), group_row),
            (None, _) => {
                ListCursor::draw_unselected(canvas, area, "Moves", groups.len(), group_row)
            }
        }
    }
}
