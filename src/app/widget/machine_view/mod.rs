//! The drawing of a machine and its counters over time, under one cursor.
//!
//! The cursor is on a step of a run, or on a state if there is no run. A machine is often too large
//! to draw, so only an *excerpt* of it is laid out. The user *unfolds* that from the states of the
//! run, to all rules of the current state, to everything. `counters.rs` draws what stands below:
//! the *timeline* of the counters along the run, and the *legend*, which defines the short names.
//! In the laid-out `Diagram`, a *site* is the place of a state, and a *track* the arrow of a rule.
//! `Cursor::Step` has the `skeleton`, which is the bare tree of the run's steps, and the `path`
//! from its root to the cursor.

mod counters;

pub use counters::{draw_legend, draw_timeline, legend_lines};

use std::ops::Range;
use std::sync::Arc;

use ratatui::layout::Rect;

use self::counters::{TIMELINE, draw_counts};
use super::scroll::bring_into_sight;
use super::{Canvas, inset, progress, split_bottom, split_top};
use crate::app::action::Action;
use crate::output::machine::{
    Cursor, DrawableMachine, Excerpt, Highlight, Timeline, Unfolded, sheet,
};
use crate::output::{Block, Diagram, Drawing, Emphasis, Line, NodeStyle};

/// The most definitions that a legend is made with. None on screen has room for more.
pub const DEFINITIONS: usize = 24;
/// In an area of this height, so many rows are kept for the timeline however large the drawing is.
const TALL_AREA: usize = 26;
const RESERVED_TIMELINE_ROWS: usize = 9;
/// In a lower area there is a timeline only if the drawing leaves so many rows.
const MIN_TIMELINE_ROWS: usize = 7;
/// Spare rows beyond these go to the drawing's pane.
const MAX_TIMELINE_ROWS: usize = 12;

/// How a machine is shown. The machine and the cursor are passed to each method.
pub struct MachineView<State, Rule> {
    /// How much of the machine the user has asked to see.
    pub unfolded: Unfolded,
    /// The layout that was last drawn.
    scene: Option<Scene<State, Rule>>,
    /// The first row and the first column in sight.
    top: usize,
    left: usize,
    /// Whether the last action scrolled the drawing, so that the pane does not follow the cursor.
    is_scrolled_by_hand: bool,
}

/// A layout, which is kept from one step to the next so that the drawing stands still.
struct Scene<State, Rule> {
    excerpt: Excerpt<State, Rule>,
    diagram: Arc<Diagram>,
    /// The room that it was laid out for.
    room: DrawingRoom,
    /// The rows that its whole legend would take.
    legend_rows: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct DrawingRoom {
    columns: usize,
    rows: usize,
}

impl<State: Copy + PartialEq, Rule: Clone + PartialEq> Scene<State, Rule> {
    fn new(
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
        unfolded: Unfolded,
        room: DrawingRoom,
    ) -> Self {
        // With no run to start from, there is nothing to unfold.
        let unfolded = if let Cursor::State(_) = cursor { Unfolded::All } else { unfolded };
        let excerpt = Excerpt::new(machine, cursor, unfolded);
        // States in boxes look better, but take at least two rows more.
        let mut diagram = excerpt.diagram(machine, room.columns, NodeStyle::Bare);
        if diagram.rows + 2 <= room.rows && diagram.columns <= room.columns {
            let boxed = excerpt.diagram(machine, room.columns, NodeStyle::Boxed);
            if boxed.columns <= room.columns && boxed.rows <= room.rows {
                diagram = boxed;
            }
        }
        // The legend explains the abbreviations in the names of states, rules and counters.
        let mut texts: Vec<_> = diagram.sites.iter().map(|site| Line::text(&site.name)).collect();
        texts.extend(diagram.tracks.iter().map(|track| Line::text(&track.label)));
        if let Cursor::Step(_, path) = cursor {
            // The *tally* has the counters as they stand before the step.
            let counters = machine.tally(path.step()).into_iter().take(DEFINITIONS);
            texts.extend(counters.map(|(counter, _)| Line::text(machine.counter(counter))));
        }
        let legend = machine.legend(&texts, DEFINITIONS);
        let legend_rows = legend_lines(&legend, room.columns, machine.charset()).len();
        Self { excerpt, diagram: Arc::new(diagram), room, legend_rows }
    }
}

impl<State: Copy + PartialEq, Rule: Clone + PartialEq> MachineView<State, Rule> {
    pub fn new(unfolded: Unfolded) -> Self {
        Self { unfolded, scene: None, top: 0, left: 0, is_scrolled_by_hand: false }
    }

    /// Forgets the layout, since the run or the names have changed.
    pub fn refresh(&mut self) {
        self.scene = None;
    }

    /// Scrolls, unfolds or folds the drawing. Returns `false` for any other action, after which the
    /// pane follows the cursor again.
    pub fn act(&mut self, action: Action) -> bool {
        self.is_scrolled_by_hand = false;
        // `+` goes from `Run` to `State` to `All`, and `-` back. Space switches between `Run` and
        // `State`.
        self.unfolded = match (action, self.unfolded) {
            (Action::Scroll(columns, rows), _) => {
                self.top = self.top.saturating_add_signed(rows);
                self.left = self.left.saturating_add_signed(columns);
                self.is_scrolled_by_hand = true;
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

    /// The layout for this room and cursor, which is the last one if that still serves.
    fn lay_out(
        &mut self,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
        room: DrawingRoom,
    ) -> &Scene<State, Rule> {
        let kept = self
            .scene
            .take()
            .filter(|scene| scene.room == room && scene.excerpt.serves(machine, cursor));
        let scene = kept.unwrap_or_else(|| Scene::new(machine, cursor, self.unfolded, room));
        self.scene.insert(scene)
    }

    /// Draws the machine, below it as much of the counters as there is room for, and the legend.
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
        // A run's counters need one row at least.
        let reserved = match cursor {
            Cursor::State(_) => 0,
            Cursor::Step(..) if height >= TALL_AREA => RESERVED_TIMELINE_ROWS,
            Cursor::Step(..) => 1,
        };
        // Lay the drawing out for the rows that the counters and its own border leave. The legend
        // then gets an eighth of the height at most.
        let room = DrawingRoom { columns: width, rows: height.saturating_sub(reserved + 2) };
        let scene = self.lay_out(machine, cursor, room);
        let [panes, legend] = split_bottom(area, scene.legend_rows.min(height / 8));
        // The heights of the drawing's pane, with its border: for all of it, and at most.
        let wanted = scene.diagram.rows + 2;
        let most = usize::from(panes.height).saturating_sub(reserved);
        let spare = usize::from(panes.height).saturating_sub(wanted);
        // A run gets a timeline if the area is tall or the drawing leaves enough spare rows, and
        // otherwise only the counts at the cursor. Spare rows that a timeline cannot use go back to
        // the drawing.
        let is_run = matches!(cursor, Cursor::Step(..));
        let has_timeline = is_run && (height >= TALL_AREA || spare >= MIN_TIMELINE_ROWS);
        let drawing_rows = if has_timeline {
            (wanted + spare.saturating_sub(MAX_TIMELINE_ROWS)).min(most)
        } else {
            most
        };
        let [upper, lower] = split_top(panes, drawing_rows);
        let drawn = self.draw_machine(canvas, upper, title, machine, cursor);
        // The legend defines the abbreviations in `shown` and `drawn`, in that order. It may not
        // have room for all, so the step's sentence, the state and the counters come first.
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

    /// Draws the machine alone.
    pub fn draw_pane(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
    ) {
        let inside = inset(area, 2, 1);
        let room = DrawingRoom { columns: inside.width.into(), rows: inside.height.into() };
        self.lay_out(machine, cursor, room);
        self.draw_machine(canvas, area, title, machine, cursor);
    }

    /// Draws what `lay_out` has prepared. Returns the lines in sight, for the legend.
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
        // Unless the user has scrolled, follow the current state and the rules that fire.
        if !self.is_scrolled_by_hand {
            // A row above and below stays in sight too, and a few columns before.
            for DrawingSpan { row, columns } in in_play(&drawing) {
                self.top = bring_into_sight(self.top, row.saturating_sub(1), row + 2, height);
                self.left = bring_into_sight(
                    self.left,
                    columns.start.saturating_sub(4),
                    columns.end + 1,
                    width,
                );
            }
        }
        self.top = self.top.min(diagram.rows.saturating_sub(height));
        self.left = self.left.min(diagram.columns.saturating_sub(width));
        let Self { top, left, .. } = *self;
        // A drawing that is smaller than the pane stands in its middle.
        let margin = width.saturating_sub(diagram.columns) / 2;
        let gap = height.saturating_sub(diagram.rows) / 2;
        let lines: Vec<_> = drawing.lines().into_iter().skip(top).take(height).collect();
        for (row, line) in lines.iter().enumerate() {
            canvas.put(inside, margin, gap + row, &line.slice(left, width));
        }
        // The pane's edges say how much of the machine is drawn, and in a run also how far the
        // cursor has come and what the kinds of line mean.
        let extent = self.describe_extent(machine.run_noun(), cursor, excerpt);
        // The footnote is the first of these that fits.
        let mut notes = vec![extent.clone()];
        if let Cursor::Step(skeleton, path) = cursor {
            canvas.corner(area, &progress(skeleton, path));
            let key = canvas.charset.pick(
                "━━ fires  ── has fired  ╌╌ has not  ○ split  ◆ fork",
                "== fires  -- has fired  .. has not  o split  & fork",
            );
            notes.insert(0, format!("{extent}   {key}"));
        }
        // Sixteen columns at the right of the edge are kept for what is out of sight.
        if let Some(note) = notes.iter().find(|note| Line::text(note).width() + 16 <= width) {
            canvas.footnote(area, note);
        }
        let below = diagram.rows.saturating_sub(top + height);
        let right = diagram.columns.saturating_sub(left + width);
        canvas.note_hidden_uncounted(area, [("←", left), ("↑", top), ("↓", below), ("→", right)]);
        lines
    }

    /// Says how much of the machine an excerpt has. `run` is the word for what moves through it.
    fn describe_extent(
        &self,
        run: &str,
        cursor: Cursor<State>,
        excerpt: &Excerpt<State, Rule>,
    ) -> String {
        let unfolded = if let Cursor::State(_) = cursor { Unfolded::All } else { self.unfolded };
        // An excerpt *is partial* if some of what was asked for is left out.
        match (unfolded, excerpt.is_partial) {
            (Unfolded::All, true) => "large: the states near this one".into(),
            (Unfolded::All, false) => "all states and rules".into(),
            (Unfolded::Run, true) => format!("the {run} near this step; + shows more"),
            (Unfolded::Run, false) => format!("the states that the {run} visits; + shows more"),
            (Unfolded::State, true) => format!("the {run}, and more rules of this state"),
            (Unfolded::State, false) => format!("the {run}, and every rule of this state"),
        }
    }

    /// The drawing as it is marked on screen, and the counters of a run, for export.
    pub fn page(
        &self,
        title: &str,
        machine: &impl DrawableMachine<State = State, Rule = Rule>,
        cursor: Cursor<State>,
    ) -> Vec<Block> {
        // If nothing has been drawn yet, the states are those that a first drawing would show.
        let first_scene;
        let excerpt = match &self.scene {
            Some(scene) => &scene.excerpt,
            None => {
                // Only the excerpt is used, so the rows of this layout do not matter.
                let room = DrawingRoom { columns: sheet::WIDTH, rows: 0 };
                first_scene = Scene::new(machine, cursor, self.unfolded, room);
                &first_scene.excerpt
            }
        };
        let mut blocks = vec![Block::heading(title)];
        // The last `None` says that the drawing is not for a slide.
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

/// Some columns of one row of a drawing.
#[derive(Clone)]
struct DrawingSpan {
    row: usize,
    columns: Range<usize>,
}

/// The current state and the labels of the rules that fire, which have to be in sight. The most
/// important comes last, so that scrolling to each in turn ends with it.
fn in_play(drawing: &Drawing) -> Vec<DrawingSpan> {
    let mut labels = Vec::new();
    for (_, track, _) in drawing.tracks().into_iter().filter(|&(.., mark)| mark == Emphasis::Now) {
        let (row, column) = track.label_start();
        labels
            .push(DrawingSpan { row, columns: column..column + Line::text(&track.label).width() });
    }
    let mut spans = labels.clone();
    for site in drawing.diagram.sites.iter().filter(|site| drawing.mark_of(site) == Emphasis::Now) {
        spans.push(DrawingSpan { row: site.row, columns: site.left..site.right() });
    }
    // The first rule that fires matters more than a state that is far from it.
    spans.extend(labels.first().cloned());
    spans
}
