//! Draws what stands below a machine: its counters over time, or only at the cursor, and the
//! legend.

use ratatui::layout::Rect;

use crate::app::action::Click;
use crate::app::widget::Canvas;
use crate::output::machine::{DrawableMachine, Timeline, Titles, UNITS, flow};
use crate::output::{Line, Path, Skeleton, Tone};
use crate::syntax::Charset;

/// The title of the timeline, on screen and in exports.
pub const TIMELINE: &str = "Counters over time";

/// Draws a pane with a timeline, which has a column for each step of a branch and a *band* of rows
/// for the counters of each machine. Each band stands under its title, if there are titles. Returns
/// the lines in sight, for the legend.
pub fn draw_timeline(
    canvas: &mut Canvas,
    area: Rect,
    machine: &impl DrawableMachine,
    skeleton: &Skeleton,
    timeline: &Timeline,
    titles: &[&str],
) -> Vec<Line> {
    let inside = canvas.pane(area, TIMELINE);
    let width = usize::from(inside.width);
    let height = usize::from(inside.height);
    // With two bands, these are B_F and B‡. The *padding* is a line between them, which says what
    // the intermediate machine B† does at the leaf.
    let padding = if titles.len() > 1 && height >= 10 { timeline.padding.as_ref() } else { None };
    // The head takes two rows, and the padding two with its title.
    let fixed_rows = if padding.is_some() { 4 } else { 2 };
    let rows_per_band = height.saturating_sub(fixed_rows + titles.len()) / titles.len().max(1);
    let fitted = timeline.fit(machine, width, rows_per_band);
    // Each title gets a blank row above it, if there is room for all of these.
    let band_rows: usize = fitted.bands.iter().map(|band| band.len() + 2).sum();
    let padding_gap = if padding.is_some() { 1 } else { 0 };
    let has_gaps = fixed_rows + padding_gap + band_rows <= height;
    let add_title = |lines: &mut Vec<Line>, title: &str| {
        if has_gaps {
            lines.push(Line::default());
        }
        lines.push(Line::new(title, Tone::Heading));
    };
    // Stack the head and the bands, with the padding before the second band.
    let mut lines = fitted.head;
    for (place, band) in fitted.bands.into_iter().enumerate() {
        if place > 0
            && let Some(padding) = padding
        {
            add_title(&mut lines, Titles::PADDED);
            lines.push(padding.clone());
        }
        if let Some(title) = titles.get(place) {
            add_title(&mut lines, title);
        }
        if band.is_empty() && fitted.hidden_rows == 0 {
            lines.push(Line::faint("all zero"));
        }
        lines.extend(band);
    }
    lines.truncate(height);
    canvas.lines(inside, &lines);
    // A click on a column goes to its step.
    for (depth, columns) in fitted.places.into_iter().filter(|(_, columns)| columns.end <= width) {
        let target =
            Rect { x: inside.x + columns.start as u16, width: columns.len() as u16, ..inside };
        canvas.on_click(target, Click::Step(skeleton.position(&timeline.branch.ancestor(depth))));
    }
    // A wide pane has room on its edge for `UNITS`, the key to the signs in the cells.
    if width >= 72 {
        canvas.footnote(area, UNITS);
    }
    canvas.note_hidden(
        area,
        &[("←", fitted.earlier.into()), ("↓", fitted.hidden_rows), ("→", fitted.later.into())],
    );
    lines
}

/// Draws the counters at the cursor in one line, where there is no room for a timeline. Returns
/// that line, or `None` if there was no room for it either.
pub fn draw_counts(
    canvas: &mut Canvas,
    area: Rect,
    machine: &impl DrawableMachine,
    path: &Path,
) -> Option<Line> {
    let tally = machine.tally(path.step());
    let mut line = Line::faint("counters");
    for (place, &(counter, count)) in tally.iter().enumerate() {
        let longer = line
            .clone()
            .and(format!("   {}: ", machine.counter(counter)), Tone::Formula)
            .and(count.to_string(), Tone::Rule);
        // Unless this is the last counter, there has to be room to say how many more there are.
        let margin = if place + 1 < tally.len() { 14 } else { 0 };
        if canvas.width(&longer) + margin > area.width.into() {
            line.push(format!("   and {} more", tally.len() - place), Tone::Faint);
            break;
        }
        line = longer;
    }
    if tally.is_empty() {
        line.push("   all zero", Tone::Text);
    }
    let drawn = canvas.put(area, 0, 0, &line);
    if drawn.is_empty() { None } else { Some(line) }
}

/// Sets a legend's entries side by side, as many to a row as fit.
pub fn legend_lines(entries: &[Line], width: usize, charset: Charset) -> Vec<Line> {
    const GAP: usize = 4;
    flow("", entries, GAP, width, charset)
}

/// Draws as many whole entries as fit. One that does not is left out, and later ones are still
/// tried.
pub fn draw_legend(canvas: &mut Canvas, area: Rect, entries: &[Line]) {
    let mut kept = Vec::new();
    let mut lines = Vec::new();
    for entry in entries {
        kept.push(entry.clone());
        let longer = legend_lines(&kept, area.width.into(), canvas.charset);
        if longer.len() <= area.height.into() {
            lines = longer;
        } else {
            kept.pop();
        }
    }
    canvas.lines(area, &lines);
}
