//! Draws the Lessons tab: a row of the index of all units, or the unit that is open.
//!
//! A *unit* is a lesson, a teacher's sheet, or the *endless exercises*, which are made at random.
//! It is a list of *passages*, each of which is prose, an example or an exercise.

use std::cmp::Ordering;

use ratatui::layout::Rect;

use super::unit::Unit;
use crate::app::host_kind::HostKind;
use crate::app::widget::{Canvas, ListCursor};
use crate::course::{Progress, SYSTEMS};
use crate::output::{Line, Tone};

/// Longer lines of prose would be hard to read.
const MAX_TEXT_WIDTH: usize = 96;
/// Where the title of a unit starts in the index, and where its tally does.
const TITLE_COLUMN: usize = 9;
const TALLY_COLUMN: usize = 53;

/// Draws the passages of an open unit, with the cursor on one of them.
pub fn draw_unit(
    canvas: &mut Canvas,
    area: Rect,
    unit: &Unit,
    cursor: &mut ListCursor,
    progress: &Progress,
) {
    let charset = canvas.charset;
    let lesson = &unit.lesson;
    cursor.draw(canvas, area, &lesson.title, lesson.passages.len(), |index, width| {
        unit.lines(index, progress, charset, width.min(MAX_TEXT_WIDTH))
    });
    if lesson.passages.is_empty() {
        let advice = Line::text("This sheet has no sequents. Write one on each line.");
        canvas.message(area, &lesson.title, &advice);
    }
    if let Some(homework) = &unit.homework
        && let Some(name) = homework.workbook.path.as_ref().and_then(|path| path.file_name())
    {
        let how = match canvas.host {
            HostKind::Terminal => "beside this sheet",
            HostKind::Browser => "which D downloads",
        };
        canvas.footnote(area, &format!("hand in {}, {how}", name.to_string_lossy()));
    }
    let (done, all) = unit.solved(progress);
    canvas.corner(area, &format!("{done} of {all} solved"));
}

/// One row of the index, which lists the units and then the example systems. `endless` is the index
/// of the endless exercises, which come between the lessons and the sheets.
pub fn index_row(index: usize, units: &[Unit], endless: usize, progress: &Progress) -> Line {
    let Some(unit) = units.get(index) else {
        let name = SYSTEMS[index - units.len()].name;
        let row = Line::faint("system   ").and(name, Tone::Text);
        return row.padded(TALLY_COLUMN + 1).and("an example BVASS", Tone::Faint);
    };
    let kind = match index.cmp(&endless) {
        Ordering::Less => (index + 1).to_string(),
        Ordering::Equal => "practice".into(),
        Ordering::Greater => "sheet".into(),
    };
    let tally = match unit.solved(progress) {
        (_, 0) => Line::default(),
        (done, all) if done == all => Line::new(format!(" {done} of {all} solved ✓"), Tone::Good),
        (done, all) => Line::faint(format!(" {done} of {all} solved")),
    };
    let row = Line::faint(kind).padded(TITLE_COLUMN).and(&unit.lesson.title, Tone::Text);
    row.padded(TALLY_COLUMN).then(&tally)
}
