//! The page of the Why tab that shows a frame, and steps through the refutation beside its picture.
//!
//! The refutation is a list of *episodes*. Each is one sentence, which says why a subformula is
//! true or false at a world. The picture marks the claims of the episode at the cursor.

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::findings::Findings;
use crate::app::widget::{Canvas, ListCursor, split_left, split_top};
use crate::kernel::{Frame, World};
use crate::output::why::frame::{self, Episode};
use crate::output::{Hasse, Line, Notation, Part, Tone, table};
use crate::syntax::Charset;

/// The rows that the picture leaves for its own border and for the sentences below it.
const ROWS_BESIDES_PICTURE: usize = 7;

#[derive(Default)]
pub struct WorldsPage {
    episode: ListCursor,
}

impl WorldsPage {
    pub const NAME: &'static str = "Worlds";

    fn draw_frame(&mut self, canvas: &mut Canvas, area: Rect, model: &Frame) {
        let charset = canvas.charset;
        let story = frame::story(model, usize::from(area.width) / 2);
        let Some(episode) = story.get(self.episode.selected) else { return };
        let relation =
            table(&frame::relation(model.worlds(), model.names(), &episode.triples), 2, charset);
        let relation_width = relation.iter().map(Line::width).max().unwrap_or(0).max(20) as u16 + 4;
        let columns = usize::from(area.width.saturating_sub(relation_width + 4));
        let rows = usize::from(area.height).saturating_sub(ROWS_BESIDES_PICTURE);
        let picture = fitting_picture(model, episode, columns, rows, charset);

        let [top, bottom] = split_top(area, picture.rows().max(relation.len()).min(rows + 1) + 2);
        let [left, right] = split_left(top, top.width.saturating_sub(relation_width));
        let inside = canvas.pane(left, "Worlds, and the atoms true at each");
        // A picture that is too tall is scrolled to the world that the episode is about.
        let last_top_row = picture.rows().saturating_sub(inside.height.into());
        let top_row = picture.spots[episode.claim.world].top.min(last_top_row);
        canvas.centred_lines(inside, &picture.lines()[top_row..], picture.columns());
        canvas.footnote(left, "double border: normal; truth goes up the lines");

        let inside = canvas.pane(right, "Rxyz");
        canvas.lines(inside, &relation);
        canvas.footnote(right, "z is in row x, col y");

        self.episode.draw(canvas, bottom, "The refutation", story.len(), |index, width| {
            story[index].words.fit(charset).wrapped(width)
        });
        canvas.corner(bottom, &format!("step {} of {}", self.episode.selected + 1, story.len()));
    }
}

impl Page<Findings> for WorldsPage {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    fn is_listed(&self, findings: &Findings) -> bool {
        let is_looking = findings.refuted().is_some_and(|refuted| !refuted.frame.has_ended());
        found_frame(findings).is_some() || (is_looking && findings.problem.has_frames())
    }

    fn scopes(&self, _: &Findings) -> Vec<KeyScope> {
        vec![KeyScope::Story]
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        _: &mut AppContext,
    ) -> Option<Request> {
        // The width only cuts formulas short, so any will do for counting the episodes.
        let episodes = frame::story(found_frame(findings)?, 20).len();
        self.episode.act(action, episodes);
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        if let Some(model) = found_frame(findings) {
            return self.draw_frame(canvas, area, model);
        }
        let Some(refuted) = findings.refuted() else { return };
        let message = match refuted.frame.get() {
            None => refuted.frame.progress("Looking for a frame"),
            Some(search) => Line::text(frame::summary(&findings.problem, search)),
        };
        canvas.message(area, Self::NAME, &message);
    }

    fn export(&self, _: &Findings, _: Charset) -> PageExport {
        PageExport::Answer(Some(Part::Frame))
    }
}

fn found_frame(findings: &Findings) -> Option<&Frame> {
    findings.refuted()?.frame.get()?.found.as_deref()
}

/// The picture of the worlds, with as many of the episode's claims in each as the room allows.
fn fitting_picture(
    model: &Frame,
    episode: &Episode,
    columns: usize,
    rows: usize,
    charset: Charset,
) -> Hasse {
    const MOST_CLAIMS: usize = 3;
    let problem = model.as_one_formula();
    let longest_formula = (columns / model.worlds().size()).saturating_sub(9).max(12);
    let notation = Notation::full(problem, charset).within(longest_formula);
    let picture = |claims_in_a_world: usize| {
        let notes = |world| {
            let mut notes = claims_at(world, episode, &notation);
            // Every world gets as many rows, so that the picture stands still from step to step.
            notes.resize(claims_in_a_world, Line::default());
            notes
        };
        frame::picture(model.worlds(), model.names(), problem, notes, charset)
    };
    for claims_in_a_world in (1..=MOST_CLAIMS).rev() {
        let tried = picture(claims_in_a_world);
        if tried.rows() <= rows && tried.columns() <= columns {
            return tried;
        }
    }
    picture(0)
}

/// What an episode claims about one world, with its own claim first.
fn claims_at(world: World, episode: &Episode, notation: &Notation) -> Vec<Line> {
    let mut claims = vec![episode.claim];
    claims.extend(&episode.because);
    claims.retain(|claim| claim.world == world);
    claims.dedup();
    let mut lines = Vec::new();
    for claim in claims {
        let sign =
            if claim.holds { Line::new("✓ ", Tone::Good) } else { Line::new("✗ ", Tone::Bad) };
        let tone = if claim == episode.claim { Tone::Cursor } else { Tone::Focus };
        lines.push(sign.then(&notation.formula(claim.formula).toned(tone)));
    }
    lines
}
