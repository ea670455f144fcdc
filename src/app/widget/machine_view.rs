//! The drawing of a machine and its counters over time, under one cursor.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::{Canvas, inset, progress, split_bottom, split_top};
use crate::app::action::{Action, Click};
use crate::output::Nodes;
use crate::output::machine::{
    Cursor, DrawableMachine, Excerpt, Highlight, Timeline, Titles, UNITS, Unfolded, flow, sheet,
};
use crate::output::{Block, Diagram, Drawing, Emphasis, Line, Path, Skeleton, Tone};

/// No legend on screen has room for more.
pub const DEFINITIONS: usize = 24;
const TIMELINE: &str = "Counters over time";

pub struct MachineView<State, Rule> {
    pub unfolded: Unfolded,
    scene: Option<Scene<State, Rule>>,
    /// The first row and column in sight.
    offset: (usize, usize),
    /// Whether the user has scrolled away from the cursor.
    adrift: bool,
}

/// What is kept from frame to frame, so that the drawing stands still.
struct Scene<State, Rule> {
    excerpt: Excerpt<State, Rule>,
    diagram: Arc<Diagram>,
    /// The columns and rows that it was laid out for.
    room: (usize, usize),
    legend_rows: usize,
}

impl<State: Copy + PartialEq, Rule: Clone + PartialEq> MachineView<State, Rule> {
    pub fn new(unfolded: Unfolded) -> Self {
        Self { unfolded, scene: None, offset: (0, 0), adrift: false }
    }

    /// Forgets the layout, since the run or the names have changed.
    pub fn refresh(&mut self) {
        self.scene = None;
    }

    /// Returns whether the action was about the drawing.
    pub fn act(&mut self, action: Action) -> bool {
        self.adrift = false;
        self.unfolded = match (action, self.unfolded) {
            (Action::Scroll(columns, rows), _) => {
                self.offset = (
                    self.offset.0.saturating_add_signed(rows),
                    self.offset.1.saturating_add_signed(columns),
                );
                self.adrift = true;
                return true;
            }
            (Action::More(1..) | Action::Fold, Unfolded::Run) => Unfolded::State,
            (Action::More(1..), _) => Unfolded::All,
            (Action::More(_), Unfolded::All) => Unfolded::State,
            (Action::More(_) | Action::Fold, _) => Unfolded::Run,
            _ => return false,
        };
        self.refresh();
        true
    }

    /// Boxes look better, but take more room.
    fn lay_out(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
        room: (usize, usize),
    ) -> &Scene<State, Rule> {
        let kept = self
            .scene
            .take()
            .filter(|scene| scene.room == room && scene.excerpt.serves(machine, cursor));
        let scene = kept.unwrap_or_else(|| {
            let unfolded =
                if let Cursor::State(_) = cursor { Unfolded::All } else { self.unfolded };
            let excerpt = Excerpt::new(machine, cursor, unfolded);
            let mut diagram = excerpt.diagram(machine, room.0, Nodes::Bare);
            if diagram.rows + 2 <= room.1 && diagram.columns <= room.0 {
                let boxed = excerpt.diagram(machine, room.0, Nodes::Boxed);
                if boxed.columns <= room.0 && boxed.rows <= room.1 {
                    diagram = boxed;
                }
            }
            let names = diagram.sites.iter().map(|site| &site.name);
            let mut texts: Vec<_> = names
                .chain(diagram.tracks.iter().map(|track| &track.label))
                .map(Line::text)
                .collect();
            if let Cursor::Step(_, path) = cursor {
                let counters = machine.tally(path.step()).into_iter().take(DEFINITIONS);
                texts.extend(counters.map(|(counter, _)| Line::text(machine.counter(counter))));
            }
            let legend_rows =
                flow("", &machine.legend(&texts, DEFINITIONS), 4, room.0, machine.charset()).len();
            Scene { excerpt, diagram: Arc::new(diagram), room, legend_rows }
        });
        self.scene.insert(scene)
    }

    /// The drawing, and below it as much of the counters as there is room for.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
    ) {
        let width = usize::from(inset(area, 2, 1).width);
        let height = usize::from(area.height);
        let reserved = match cursor {
            Cursor::State(_) => 0,
            Cursor::Step(..) if height >= 26 => 9,
            Cursor::Step(..) => 1,
        };
        let scene = self.lay_out(machine, cursor, (width, height.saturating_sub(reserved + 2)));
        let [panes, legend] = split_bottom(area, scene.legend_rows.min(height / 8));
        let wanted = scene.diagram.rows + 2;
        let most = usize::from(panes.height).saturating_sub(reserved);
        let spare = usize::from(panes.height).saturating_sub(wanted);
        let has_timeline = reserved > 1 || (reserved > 0 && spare >= 7);
        let rows = if has_timeline { (wanted + spare.saturating_sub(12)).min(most) } else { most };
        let [upper, lower] = split_top(panes, rows);
        let drawn = self.draw_machine(canvas, upper, title, machine, cursor);
        // The legend may not have room for all, so what is in play comes first.
        let mut shown = vec![Line::text(machine.node(cursor.state(machine)).name)];
        if let Cursor::Step(skeleton, path) = cursor {
            shown.insert(0, machine.sentence(path.step()));
            if has_timeline {
                let timeline = Timeline::new(machine, skeleton, path);
                shown.extend(draw_timeline(canvas, lower, machine, skeleton, &timeline, &[]));
            } else {
                shown.extend(draw_counts(canvas, inset(lower, 1, 0), machine, path));
            }
        }
        draw_legend(
            canvas,
            inset(legend, 1, 0),
            &machine.legend(&[shown, drawn].concat(), DEFINITIONS),
        );
    }

    /// The drawing alone.
    pub fn draw_pane(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
    ) {
        let inside = inset(area, 2, 1);
        self.lay_out(machine, cursor, (inside.width.into(), inside.height.into()));
        self.draw_machine(canvas, area, title, machine, cursor);
    }

    /// Returns the lines in sight.
    fn draw_machine(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
    ) -> Vec<Line> {
        let Some(Scene { excerpt, diagram, .. }) = &self.scene else { return Vec::new() };
        let inside = canvas.pane(area, title);
        let width = usize::from(inside.width);
        let height = usize::from(inside.height);
        let drawing = excerpt.drawing(machine, diagram.clone(), Some(cursor));
        if !self.adrift {
            for (row, left, right) in in_play(&drawing) {
                self.offset.0 =
                    self.offset.0.max((row + 2).saturating_sub(height)).min(row.saturating_sub(1));
                self.offset.1 = self
                    .offset
                    .1
                    .max((right + 1).saturating_sub(width))
                    .min(left.saturating_sub(4));
            }
        }
        let top = self.offset.0.min(diagram.rows.saturating_sub(height));
        let left = self.offset.1.min(diagram.columns.saturating_sub(width));
        self.offset = (top, left);
        let margin = width.saturating_sub(diagram.columns) / 2;
        let gap = height.saturating_sub(diagram.rows) / 2;
        let lines: Vec<_> = drawing.lines().into_iter().skip(top).take(height).collect();
        for (row, line) in lines.iter().enumerate() {
            canvas.put(inside, margin, gap + row, &line.slice(left, width));
        }
        let run = machine.visitor();
        let extent = match (cursor, self.unfolded, excerpt.is_partial) {
            (Cursor::State(_), _, true) | (_, Unfolded::All, true) => {
                "large: the states near this one".into()
            }
            (Cursor::State(_), ..) | (_, Unfolded::All, _) => "all states and rules".into(),
            (_, Unfolded::Run, true) => format!("the {run} near this step; + shows more"),
            (_, Unfolded::Run, false) => format!("the states that the {run} visits; + shows more"),
            (_, Unfolded::State, true) => format!("the {run}, and more rules of this state"),
            (_, Unfolded::State, false) => format!("the {run}, and every rule of this state"),
        };
        let mut notes = vec![extent.clone()];
        if let Cursor::Step(skeleton, path) = cursor {
            canvas.corner(area, &progress(skeleton, path));
            let key = canvas.charset.pick(
                "━━ fires  ── has fired  ╌╌ has not  ○ split  ◆ fork",
                "== fires  -- has fired  .. has not  o split  & fork",
            );
            notes.insert(0, format!("{extent}   {key}"));
        }
        // The right of the edge is for what is out of sight.
        if let Some(note) = notes.iter().find(|note| Line::text(note).width() + 16 <= width) {
            canvas.footnote(area, note);
        }
        let below = diagram.rows.saturating_sub(top + height);
        let right = diagram.columns.saturating_sub(left + width);
        canvas.beyond(
            area,
            &[("←", left.min(1)), ("↑", top.min(1)), ("↓", below.min(1)), ("→", right.min(1))],
        );
        lines
    }

    /// The drawing as it is marked on screen, and the counters of a run, for export.
    pub fn page(
        &self,
        title: &str,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
    ) -> Vec<Block> {
        let Some(Scene { excerpt, .. }) = &self.scene else { return Vec::new() };

        let mut blocks = vec![Block::heading(title)];
        blocks.extend(sheet::drawing(machine, excerpt, Some(cursor), None));
        if let Cursor::Step(skeleton, path) = cursor {
            blocks.extend(sheet::timeline(
                machine,
                &Timeline::new(machine, skeleton, path),
                &[TIMELINE],
                Highlight::Cursor,
            ));
            blocks.push(Block::Paragraph(machine.sentence(path.step())));
        }
        sheet::with_legend(machine, blocks)
    }
}

/// The row and the columns of what has to be in sight, the most important last.
fn in_play(drawing: &Drawing) -> Vec<(usize, usize, usize)> {
    let mut spans = Vec::new();
    for site in drawing.diagram.sites.iter().filter(|site| drawing.mark_of(site) == Emphasis::Now) {
        spans.push((site.row, site.left, site.right()));
    }
    let mut labels = Vec::new();
    for (_, track, _) in drawing.tracks().into_iter().filter(|&(.., mark)| mark == Emphasis::Now) {
        let (row, column) = track.label_start();
        labels.push((row, column, column + Line::text(&track.label).width()));
    }
    // The first rule that fires matters more than a state that is far from it.
    [labels.clone(), spans, labels.into_iter().take(1).collect()].concat()
}

/// A pane with a timeline, each band under its title if there are titles. Returns the lines in sight.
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
    let padding = timeline.padding.as_ref().filter(|_| titles.len() > 1 && height >= 10);
    let fixed = if padding.is_some() { 4 } else { 2 };
    let fitted = timeline.fit(
        machine,
        width,
        height.saturating_sub(fixed + titles.len()) / titles.len().max(1),
    );
    let is_airy = fixed
        + usize::from(padding.is_some())
        + fitted.bands.iter().map(|band| band.len() + 2).sum::<usize>()
        <= height;
    let mut lines = fitted.head;
    for (place, band) in fitted.bands.into_iter().enumerate() {
        if let Some(padding) = padding.filter(|_| place > 0) {
            lines.extend(is_airy.then(Line::default));
            lines.extend([Line::new(Titles::PADDED, Tone::Heading), padding.clone()]);
        }
        if let Some(title) = titles.get(place) {
            lines.extend(is_airy.then(Line::default));
            lines.push(Line::new(title, Tone::Heading));
        }
        if band.is_empty() && fitted.hidden_rows == 0 {
            lines.push(Line::faint("all zero"));
        }
        lines.extend(band);
    }
    lines.truncate(height);
    canvas.lines(inside, &lines);
    for (depth, columns) in fitted.places.into_iter().filter(|(_, columns)| columns.end <= width) {
        let target =
            Rect { x: inside.x + columns.start as u16, width: columns.len() as u16, ..inside };
        canvas.on_click(target, Click::Step(skeleton.position(&timeline.branch.ancestor(depth))));
    }
    if width >= 72 {
        canvas.footnote(area, UNITS);
    }
    canvas.beyond(
        area,
        &[("←", fitted.earlier.into()), ("↓", fitted.hidden_rows), ("→", fitted.later.into())],
    );
    lines
}

/// The counters at the cursor in one line, where there is no room for a timeline.
fn draw_counts(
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
        let margin = if place + 1 < tally.len() { 14 } else { 0 };
        if canvas.width(&longer) + margin > area.width.into() {
            line.push(format!("   and {} more", tally.len() - place), Tone::Faint);
            break;
        }
        line = longer;
    }
    line.push(if tally.is_empty() { "   all zero" } else { "" }, Tone::Text);
    (!canvas.put(area, 0, 0, &line).is_empty()).then_some(line)
}

/// As many whole entries as fit.
pub fn draw_legend(canvas: &mut Canvas, area: Rect, entries: &[Line]) {
    let mut kept = Vec::new();
    let mut lines = Vec::new();
    for entry in entries {
        kept.push(entry.clone());
        let longer = flow("", &kept, 4, area.width.into(), canvas.charset);
        if longer.len() <= area.height.into() {
            lines = longer;
        } else {
            kept.pop();
        }
    }
    canvas.lines(area, &lines);
}
