//! The page of the Machine tab that lists every state, and the rules of the selected one.
//!
//! ```text
//! ┌ States ─────┐┌ 2 rules ────────────────┐
//! │ ▶ ⟨b⟩       ││ the rules of ⟨b⟩        │
//! │   ⟨a⟩       ││                         │
//! └─────────────┘└─────────────────────────┘
//!  a legend, which spells out the names that were too long
//!  two rows on how to read a rule
//! ```

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::findings::Findings;
use crate::app::widget::machine_view::{DEFINITIONS, draw_legend, legend_lines};
use crate::app::widget::{Canvas, inset, split_bottom};
use crate::output::machine::{MachineNames, Titles, flow, sheet};
use crate::output::{Block, Line, Tone, why::counted};
use crate::prover::paper::PaperRule;
use crate::syntax::Charset;

const HOW_TO_READ: &str = "Each subformula has a state, for when it is the goal, and a counter: + assumes, \
    − uses, a split shares the counters out, a fork copies them.";

/// The page has no state of its own. Its cursor is kept in `Findings`, since the Drawing page marks
/// the selected state too.
pub struct RulesPage;

impl Page<Findings> for RulesPage {
    fn name(&self) -> &'static str {
        "States and rules"
    }

    fn scopes(&self, _: &Findings) -> Vec<KeyScope> {
        // `Directory` has the keys that scroll the right-hand pane sideways.
        vec![KeyScope::List, KeyScope::Directory]
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        _: &mut AppContext,
    ) -> Option<Request> {
        let count = findings.machine.state_count();
        findings.machine.states.act(action, count);
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        /// The columns of the left pane that its border, cursor and brackets take from a name.
        const AROUND_A_NAME: usize = 8;
        const HOW_TO_READ_ROWS: usize = 2;
        // The names borrow all the findings, so a copy of the list is scrolled and then put back.
        let mut list = findings.machine.states.clone();
        let machine = &findings.machine;
        // A state whose formula is too long for the left pane gets a short name.
        let left_width = usize::from(area.width) * 2 / 5;
        let longest_name = left_width.saturating_sub(AROUND_A_NAME);
        let names = findings.named_machine(canvas.charset, longest_name).names;
        let state_name = |index| Line::new(names.state(machine.state(index)), Tone::Formula);
        let rules = machine.paper.rules(machine.selected_state());

        // The legend defines the short names of the selected state and of the rules that may be in
        // sight, up to `DEFINITIONS` of them.
        let mut in_sight = vec![state_name(list.index.selected)];
        in_sight.extend(rules.iter().take(area.height.into()).flat_map(|rule| names.rule(rule)));
        let definitions = names.legend(&in_sight, DEFINITIONS);
        let legend_width = inset(area, 1, 0).width.into();
        let legend_rows = legend_lines(&definitions, legend_width, canvas.charset).len();
        let most_legend_rows = usize::from(area.height) / 5;
        let [panes, how_to_read] = split_bottom(area, HOW_TO_READ_ROWS);
        let [panes, legend] = split_bottom(panes, legend_rows.min(most_legend_rows));

        let state_row = |index, _width| state_name(index);
        let title = format!("States of the {}", Titles::of(&machine.paper).brief);
        let (_, right) = list.draw(canvas, panes, &title, machine.state_count(), state_row);
        let title = counted(rules.len(), "rule");
        list.draw_details(canvas, right, &title, rules.len(), |index, width| {
            rule_lines(names, &rules, index, width)
        });
        draw_legend(canvas, inset(legend, 1, 0), &definitions);
        canvas.paragraph(inset(how_to_read, 1, 0), &Line::text(HOW_TO_READ));
        findings.machine.states = list;
    }

    fn export(&self, findings: &Findings, charset: Charset) -> PageExport {
        let named = findings.named_machine(charset, sheet::LONGEST_NAME);
        let paper = &findings.machine.paper;
        let selected = findings.machine.selected_state();
        let rules = paper.rules(selected);
        let mut lines = Vec::new();
        for index in 0..rules.len() {
            lines.extend(rule_lines(named.names, &rules, index, sheet::WIDTH));
        }
        let title =
            format!("{}: the rules of {}", Titles::of(paper).full, named.names.state(selected));
        PageExport::Blocks(sheet::with_legend(
            &named,
            vec![Block::heading(&title), Block::Lines(lines)],
        ))
    }
}

/// A numbered rule, and below it the rules of the *intermediate* states that it leads through.
/// Those are the states on the way through one rule of the logic.
fn rule_lines(names: MachineNames, rules: &[PaperRule], index: usize, width: usize) -> Vec<Line> {
    let digits = rules.len().to_string().len();
    let number = format!("{:>digits$}. ", index + 1);
    let then = format!("{}then ", " ".repeat(number.len()));
    let mut lines = Vec::new();
    // This is a stack, so what is to come first is pushed last.
    let mut pending = vec![rules[index].clone()];
    while let Some(rule) = pending.pop() {
        let lead = if lines.is_empty() { &number } else { &then };
        lines.extend(flow(lead, &names.rule(&rule), 1, width, names.notation.charset));
        for target in rule.targets().into_iter().rev() {
            if target.is_intermediate() {
                pending.extend(names.paper.rules(target).into_iter().rev());
            }
        }
    }
    lines
}
