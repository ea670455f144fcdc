//! The page of the Why tab that shows a frame, and steps through the refutation with its picture.

use ratatui::layout::Rect;

use crate::app::widget::{Canvas, ListCursor, split_left, split_top};
use crate::kernel::Frame;
use crate::output::why::frame::{self, WorldClaim};
use crate::output::{Line, Notation, Tone, table};

pub fn draw_frame(canvas: &mut Canvas, area: Rect, model: &Frame, choice: &mut ListCursor) {
    let worlds = model.worlds();
    let names = model.names();
    let charset = canvas.charset;
    let story = frame::story(model, usize::from(area.width) / 2);
    choice.selected = choice.selected.min(story.len() - 1);
    let episode = &story[choice.selected];
    let relation = table(&frame::relation(worlds, names, &episode.triples), 2, charset);
    let beside = relation.iter().map(Line::width).max().unwrap_or(0).max(20) as u16 + 4;
    let columns = usize::from(area.width.saturating_sub(beside + 4));
    let rows = usize::from(area.height).saturating_sub(7);

    let notation = Notation::full(model.as_one_formula(), charset)
        .within((columns / worlds.size()).saturating_sub(9).max(12));
    let note = |claim: &WorldClaim| {
        let (sign, tone) = if claim.holds { ("✓ ", Tone::Good) } else { ("✗ ", Tone::Bad) };
        Line::new(sign, tone).then(
            &notation.formula(claim.formula).toned(if *claim == episode.claim {
                Tone::Cursor
            } else {
                Tone::Focus
            }),
        )
    };
    // With less room, a world shows fewer of the claims that are made about it.
    let picture = |most: usize| {
        let notes = |world| {
            let mut claims: Vec<_> = [&episode.claim]
                .into_iter()
                .chain(&episode.because)
                .filter(|claim| claim.world == world)
                .collect();
            claims.dedup();
            let mut notes: Vec<_> = claims.into_iter().map(note).collect();
            notes.resize(most, Line::default());
            notes
        };
        frame::picture(worlds, names, model.as_one_formula(), notes, charset)
    };
    let fitting = (1..=3)
        .rev()
        .map(picture)
        .find(|picture| picture.rows() <= rows && picture.columns() <= columns);
    let picture = fitting.unwrap_or_else(|| picture(0));

    let [top, bottom] = split_top(area, picture.rows().max(relation.len()).min(rows + 1) + 2);
    let [left, right] = split_left(top, top.width.saturating_sub(beside));
    let inside = canvas.pane(left, "Worlds, and the atoms true at each");
    let margin = Line::default().padded(columns.saturating_sub(picture.columns()) / 2);
    let first = picture.spots[episode.claim.world]
        .top
        .min(picture.rows().saturating_sub(inside.height.into()));
    canvas.lines(
        inside,
        &picture.lines()[first..].iter().map(|line| margin.clone().then(line)).collect::<Vec<_>>(),
    );
    canvas.footnote(left, "double border: normal; truth goes up the lines");
    let inside = canvas.pane(right, "Rxyz");
    canvas.lines(inside, &relation);
    canvas.footnote(right, "z is in row x, col y");
    choice.draw(canvas, bottom, "The refutation", story.len(), |index, width| {
        story[index].words.fit(charset).wrapped(width)
    });
    canvas.corner(bottom, &format!("step {} of {}", choice.selected + 1, story.len()));
}
