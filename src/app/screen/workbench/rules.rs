//! The page of the System tab that lists every state, and the rules that leave the selected one.

use ratatui::layout::Rect;

use super::open_system::OpenSystem;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::widget::{Canvas, inset, split_bottom};
use crate::output::{Block, Line, Tone, why::counted};
use crate::syntax::Charset;

const NAME: &str = "States and rules";

pub struct SystemRulesPage;

impl Page<OpenSystem> for SystemRulesPage {
    fn name(&self) -> &'static str {
        NAME
    }

    fn scopes(&self, _: &OpenSystem) -> Vec<KeyScope> {
        vec![KeyScope::List, KeyScope::Directory]
    }

    fn act(
        &mut self,
        action: Action,
        open: &mut OpenSystem,
        _: &mut AppContext,
    ) -> Option<Request> {
        open.states.act(action, open.system.states.len());
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, open: &mut OpenSystem) {
        let [panes, key] = split_bottom(area, 2);
        let system = &open.system;
        let state_row = |index: usize, _| {
            let mut row = Line::new(&system.states[index], Tone::Formula);
            if index == system.root.index() {
                row.push("  root", Tone::Faint);
            }
            if index == system.leaf.index() {
                row.push("  leaf", Tone::Faint);
            }
            row
        };
        let count = system.states.len();
        let (selected, right) =
            open.states.draw(canvas, panes, &counted(count, "state"), count, state_row);

        let rules: Vec<_> =
            system.rules.iter().filter(|rule| rule.from().index() == selected).collect();
        let rule_lines =
            |index: usize, width| Line::text(system.rule_text(rules[index])).wrapped(width);
        open.states.draw_details(
            canvas,
            right,
            &counted(rules.len(), "rule"),
            rules.len(),
            rule_lines,
        );

        let counters =
            if system.counters.is_empty() { "none".into() } else { system.counters.join(", ") };
        let how_to_read = format!(
            "A rule adds its vector, q + r shares the counters between two branches, and q & r copies \
             them to both. Counters: {counters}."
        );
        canvas.paragraph(inset(key, 1, 0), &Line::text(how_to_read));
    }

    fn export(&self, open: &OpenSystem, _: Charset) -> PageExport {
        let lines = open.system.to_string().lines().map(Line::text).collect();
        PageExport::Blocks(vec![Block::heading(NAME), Block::Lines(lines)])
    }
}
