//! The two panes that follow a proof's cursor: the machine B_F, and its counters.

use ratatui::layout::Rect;

use super::Canvas;
use crate::kernel::{Derivation, StepId};
use crate::paper::{Motion, PaperMachine};
use crate::render::machine::{self, Gauge};
use crate::render::{Line, Notation, Tone, table};

pub fn machine(
    canvas: &mut Canvas,
    area: Rect,
    paper: &PaperMachine,
    proof: &Derivation,
    step: StepId,
    notation: &Notation,
) {
    if area.is_empty() {
        return;
    }
    let inside = canvas.pane(area, "Machine B_F");
    let (width, height) = (usize::from(inside.width), usize::from(inside.height));
    let (here, motion) = (paper.configuration(&proof[step].conclusion), paper.motion(proof, step));
    let mut lines = vec![Line::faint("state ").then(&machine::full_state(&here, &notation.within(width)))];
    let notation = notation.within(width / 2);
    let fired = machine::motion(&motion, proof[step].rule, &notation);
    lines.extend(fired.iter().zip(["fires ", "then  ", "then  "]).map(|(line, lead)| match motion {
        Motion::Hops(_) | Motion::Expansion(_) => Line::faint(lead).then(line),
        Motion::Still | Motion::Stuck => line.clone(),
    }));

    let mut others = paper.rules(here.state);
    others.retain(|rule| !matches!(&motion, Motion::Hops(hops) if hops[0] == *rule));
    let room = height.saturating_sub(lines.len());
    if room > 3 {
        let has_fired = matches!(motion, Motion::Hops(_));
        let heading = if has_fired { "other rules of this state:" } else { "rules of this state:" };
        lines.extend([Line::default(), Line::faint(heading)]);
        let shown = height - lines.len();
        lines.extend(
            others.iter().take(shown).map(|rule| Line::text("  ").then(&machine::rule(rule, &notation))),
        );
        canvas.beyond(area, &[("↓", others.len().saturating_sub(shown))]);
    } else if room > 0 {
        let effects: Vec<_> =
            others.iter().take(width).map(|rule| machine::effect(rule, &notation)).collect();
        let listed = Line::faint(if effects.is_empty() { "none".into() } else { effects.join(", ") });
        lines.extend(listed.fit(canvas.charset).hanging(&Line::faint("other "), width));
    }
    canvas.lines(inside, &lines);
    if room == 0 {
        canvas.corner(area, &format!("{} other rules", others.len()));
    }
}

pub fn counters(canvas: &mut Canvas, area: Rect, proof: &Derivation, step: StepId, notation: &Notation) {
    if area.is_empty() {
        return;
    }
    let inside = canvas.pane(area, "Counters");
    let (width, height) = (usize::from(inside.width), usize::from(inside.height));
    let gauges = Gauge::at(proof, step, notation, height);
    let figures: Vec<_> = gauges.iter().take(height).map(|gauge| gauge.cells().to_vec()).collect();
    let room = width
        .saturating_sub(table(&figures, 1, canvas.charset).iter().map(Line::width).max().unwrap_or(0) + 2);
    let label = |gauge: &Gauge| {
        notation.within(room).definition(gauge.formula).clipped(room, canvas.charset).and(" ", Tone::Text)
    };
    let rows: Vec<_> =
        gauges.iter().zip(figures).map(|(gauge, cells)| [vec![label(gauge)], cells].concat()).collect();
    canvas.lines(
        inside,
        &if rows.is_empty() { vec![Line::faint("all zero")] } else { table(&rows, 1, canvas.charset) },
    );
    canvas.beyond(area, &[("↓", gauges.len().saturating_sub(height))]);
    if proof[step].premises.len() == 2 {
        canvas.corner(
            area,
            if proof[step].rule.forks() { "fork: both get all" } else { "split: left | right" },
        );
    }
}
