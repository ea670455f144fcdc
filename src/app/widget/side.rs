//! The panes that follow a proof's cursor: the machine B_F, its counters, and the letters.
//!
//! An entry is shown whole or not at all, so that no formula breaks off. A formula that is too long
//! for its place is given as a *number*, such as `#1`, which is explained below if there is room.
//! *Letters* are the capitals that stand for long hypotheses in the proof itself. `MachineNames`
//! prints formulas in these ways, and its `paper` is the machine.

use ratatui::layout::Rect;

use super::Canvas;
use crate::kernel::{Derivation, Rule, StepId};
use crate::output::machine::{Gauge, MachineNames, Titles, flow};
use crate::output::{Line, Tone, table};
use crate::prover::paper::Motion;

/// A formula that is no longer than this has no number in a pane of any usual width.
pub const SHORT: usize = 16;

/// The lines of a pane, and how many entries found no room.
struct PaneContents {
    lines: Vec<Line>,
    height: usize,
    hidden: usize,
    /// Whether the pane shows a number without saying what it stands for.
    has_unexplained: bool,
}

impl PaneContents {
    fn new(inside: Rect) -> Self {
        Self { lines: Vec::new(), height: inside.height.into(), hidden: 0, has_unexplained: false }
    }

    /// How many rows are still free.
    fn room(&self) -> usize {
        self.height - self.lines.len()
    }

    /// Adds an entry if it fits. Once one is left out so are all after it, since their order
    /// matters.
    fn add(&mut self, entry: Vec<Line>) {
        if self.hidden == 0 && entry.len() <= self.room() {
            self.lines.extend(entry);
        } else {
            self.hidden += 1;
        }
    }

    /// Adds what the numbers so far stand for, as far as there is room.
    fn explain(&mut self, names: MachineNames, width: usize) {
        // The second argument is the most definitions to make, which is more than can fit.
        for definition in names.numbers(&self.lines, 2 * self.height) {
            let entry = definition.fit(names.notation.charset).wrapped(width);
            if entry.len() <= self.room() {
                self.lines.extend(entry);
            } else {
                self.has_unexplained = true;
            }
        }
    }

    fn draw(&self, canvas: &mut Canvas, area: Rect, inside: Rect) {
        canvas.lines(inside, &self.lines);
        if self.has_unexplained {
            canvas.footnote(area, "i explains #");
        }
        canvas.note_hidden(area, &[("↓", self.hidden)]);
    }
}

/// The same names, with a number for each formula that is longer than `limit`.
fn within(names: MachineNames, limit: usize) -> MachineNames {
    MachineNames { notation: names.notation.within(limit), ..names }
}

/// What to say of a step at which no rule fires. The motion is `Still` if the machine need not
/// move, and otherwise `Stuck`: it cannot follow. The last arm is for an idle step.
fn why_no_rule_fires(motion: &Motion, rule: Rule) -> Line {
    match (motion, rule) {
        (Motion::Still, Rule::Weaken) => Line::faint("the state forgets a ! hypothesis"),
        (Motion::Still, Rule::Contract) => Line::faint("no move: the ! set needs no copies"),
        (Motion::Still, _) => Line::faint("no move: a focus is only a choice"),
        (_, Rule::Open) => Line::faint("no rule chosen yet"),
        (_, Rule::Cut) => Line::faint("no move: the machine has no cut"),
        (_, Rule::DistLeft | Rule::DistRight) => {
            Line::faint("no move: the machine has no distribution")
        }
        _ => Line::new("stuck: a counter stays above zero", Tone::Bad),
    }
}

/// Draws the machine's state at a step of the proof, the rules that fire there, and its other
/// rules.
pub fn machine(
    canvas: &mut Canvas,
    area: Rect,
    names: MachineNames,
    proof: &Derivation,
    step: StepId,
) {
    if area.is_empty() {
        return;
    }
    let charset = canvas.charset;
    let paper = names.paper;
    let inside = canvas.pane(area, Titles::of(paper).brief);
    let width = usize::from(inside.width);
    // A formula gets a number if it does not fit after a lead such as "fires ", of 6 columns.
    let names = within(names, width.saturating_sub(6));
    let mut pane = PaneContents::new(inside);
    // First comes the state of the machine for the step's conclusion. `entry` sets pieces after a
    // lead, one blank apart, and wraps them.
    let here = paper.configuration(&proof[step].conclusion);
    let motion = paper.motion(proof, step);
    let entry = |lead, pieces: &[Line]| flow(lead, pieces, 1, width, charset);
    let state = names.configuration(&here);
    let lead = if canvas.width(&state[0]) + "state ".len() <= width { "state " } else { "at " };
    pane.add(entry(lead, &state));
    // One step of the proof may take several rules of the machine, called *hops*. An *expansion*
    // copies a unit of a counter, for a contraction.
    match &motion {
        Motion::Hops(hops) => {
            for (place, hop) in hops.iter().enumerate() {
                pane.add(entry(if place == 0 { "fires " } else { "then  " }, &names.rule(hop)));
            }
        }
        Motion::Expansion(formula) => {
            let pieces = [
                Line::new("expansion of", Tone::Rule),
                Line::new(names.formula(*formula), Tone::Formula),
            ];
            pane.add(entry("fires ", &pieces));
        }
        Motion::Still | Motion::Stuck => {
            pane.add(entry("", &[why_no_rule_fires(&motion, proof[step].rule)]))
        }
    }
    pane.explain(names, width);

    // The rest of the pane lists the rules that do not fire, or else its corner counts them.
    let mut others = paper.rules(here.state);
    let mut qualifier = "";
    // Only the first hop starts from this state, so only that can be among its rules.
    if let Motion::Hops(hops) = &motion {
        others.retain(|rule| hops[0] != *rule);
        qualifier = "other ";
    }
    // The list is begun only if there is room for a blank row, its heading and two more rows.
    if pane.room() < 4 || pane.hidden > 0 || others.is_empty() {
        let plural = if others.len() == 1 { "" } else { "s" };
        let count = format!("{} {qualifier}rule{plural}", others.len());
        // Twelve columns of the upper edge are left for the title.
        if count.len() + 12 <= width {
            canvas.corner(area, &count);
        }
        return pane.draw(canvas, area, inside);
    }
    pane.add(vec![Line::default(), Line::faint(format!("{qualifier}rules of this state:"))]);
    // No definitions follow the list, so the pane notes whether that uses any numbers.
    let list_start = pane.lines.len();
    let listed = others.len().min(pane.height);
    for rule in &others[..listed] {
        pane.add(entry("  ", &names.rule(rule)));
    }
    pane.hidden += others.len() - listed;
    pane.has_unexplained |= !names.numbers(&pane.lines[list_start..], usize::MAX).is_empty();
    pane.draw(canvas, area, inside);
}

/// Draws what each counter holds at a step of the proof, and how the step changes it.
pub fn counters(
    canvas: &mut Canvas,
    area: Rect,
    names: MachineNames,
    proof: &Derivation,
    step: StepId,
) {
    if area.is_empty() {
        return;
    }
    let inside = canvas.pane(area, "Counters");
    let charset = canvas.charset;
    let width = usize::from(inside.width);
    let height = usize::from(inside.height);
    // A gauge is one counter's value before and after the step.
    let gauges = Gauge::at(proof, step, &names.notation, height);
    // The columns with the values are measured first, and the names get the room that is left.
    let figures: Vec<_> = gauges.iter().take(height).map(|gauge| gauge.cells().to_vec()).collect();
    let figures_width = table(&figures, 1, charset).iter().map(Line::width).max().unwrap_or(0);
    let room = width.saturating_sub(figures_width + 2);
    let names = within(names, room);
    let mut pane = PaneContents::new(inside);
    // A counter is named by its formula. A letter comes with its definition, if that fits.
    let label = |gauge: &Gauge| {
        if names.notation.letters.of(gauge.formula).is_some() {
            let definition = names.definition(gauge.formula);
            if definition.width() <= room {
                return definition.and(" ", Tone::Text);
            }
        }
        Line::new(names.formula(gauge.formula), Tone::Formula).and(" ", Tone::Text)
    };
    let rows: Vec<_> = gauges
        .iter()
        .zip(figures)
        .map(|(gauge, cells)| [vec![label(gauge)], cells].concat())
        .collect();
    pane.add(if rows.is_empty() {
        vec![Line::faint("all zero")]
    } else {
        table(&rows, 1, charset)
    });
    pane.hidden = gauges.len().saturating_sub(height);
    pane.explain(names, width);
    pane.draw(canvas, area, inside);
    // At a step with two premises, the corner says how the counters pass to them.
    if proof[step].premises.len() == 2 {
        canvas.corner(
            area,
            if proof[step].rule.forks() { "fork: both get all" } else { "split: left | right" },
        );
    }
}

/// Draws what each letter stands for.
pub fn letters(canvas: &mut Canvas, area: Rect, names: MachineNames) {
    let inside = canvas.pane(area, "Letters");
    let mut pane = PaneContents::new(inside);
    let notation = names.notation;
    let room = usize::from(inside.width) * pane.height;
    // A definition that had to be cut short at this limit is too long for the pane, and so is left
    // out.
    for definition in notation.within(room + 8).legend().take(pane.height) {
        pane.add(definition.wrapped(inside.width.into()));
    }
    pane.hidden += notation.letters.len().saturating_sub(pane.height);
    pane.draw(canvas, area, inside);
}
