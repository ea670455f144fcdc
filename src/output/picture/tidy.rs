//! Finishes a diagram once all its nodes and lines are placed: closes up its rows, and finds where
//! lines cross.
//!
//! The layout leaves spare rows for lines that have to cross the picture. Here each row moves up
//! into the one above it, unless something in the two would then touch. An upright line that only
//! passes through a row does not count, since it just gets shorter. So an unused row always goes:
//!
//! ```text
//! p ─┬─ x ─▶ q            p ─┬─ x ─▶ q
//!    │           becomes     └─ y ─▶ r
//!    │
//!    └─ y ─▶ r
//! ```

use unicode_width::UnicodeWidthStr;

use super::diagram::{Diagram, Track};
use super::grid::{Point, towards};

/// The first and the last column that something takes in a row.
#[derive(Clone, Copy)]
struct ColumnSpan {
    left: usize,
    right: usize,
}

impl ColumnSpan {
    /// Whether the two would be too close to stand in one row.
    fn touches(self, other: Self) -> bool {
        const GAP: usize = 2;
        self.left <= other.right + GAP && other.left <= self.right + GAP
    }
}

impl Diagram {
    /// Closes up the rows, keeps only the corners of each line, and fills in the size and the
    /// crossings.
    pub(super) fn tidied(mut self) -> Self {
        let new_rows = self.merged_rows();
        self.rows = new_rows.last().map_or(1, |last| last + 1);
        let mut columns = 0;
        let mut move_up = |(row, column): &mut Point| {
            *row = new_rows[*row];
            columns = columns.max(*column + 1);
        };
        for point in self.entry.iter_mut().flatten() {
            move_up(point);
        }
        for track in &mut self.tracks {
            if let Some((_, point)) = &mut track.joint {
                move_up(point);
            }
            for line in track.wires.iter_mut().chain([&mut track.stem]) {
                for point in line.iter_mut() {
                    move_up(point);
                }
                *line = corners(line);
            }
        }
        for site in &mut self.sites {
            site.row = new_rows[site.row];
            columns = columns.max(site.right() + 1);
        }
        Self { columns, crossings: self.find_crossings(), ..self }
    }

    /// For each row, the row that it moves up to.
    fn merged_rows(&self) -> Vec<usize> {
        let mut new_rows = Vec::new();
        let mut current = 0;
        // What stands in the current row so far.
        let mut taken = Vec::new();
        for spans in self.spans() {
            if spans.iter().any(|span| taken.iter().any(|&other| span.touches(other))) {
                current += 1;
                taken.clear();
            }
            taken.extend(spans);
            new_rows.push(current);
        }
        new_rows
    }

    /// How many rows the diagram takes before it is tidied.
    pub(super) fn rows_in_use(&self) -> usize {
        self.spans().len()
    }

    /// For each row, the columns of all that is in it but the upright lines that pass through.
    fn spans(&self) -> Vec<Vec<ColumnSpan>> {
        let mut rows = Vec::new();
        let mut add = |row: usize, one: usize, other: usize| {
            rows.resize(rows.len().max(row + 1), Vec::new());
            rows[row].push(ColumnSpan { left: one.min(other), right: one.max(other) });
        };
        for site in &self.sites {
            for row in site.rows() {
                add(row, site.left, site.right());
            }
        }
        for track in &self.tracks {
            let (row, column) = track.label_start();
            add(row, column, column + track.label.width());
            for ((row, column), (end_row, end_column)) in track.segments() {
                if row == end_row {
                    add(row, column, end_column);
                }
            }
            // Each arrowhead needs its cell.
            for wire in &track.wires {
                if let [.., before, last] = wire[..] {
                    let (row, column) = towards(last, before);
                    add(row, column, column);
                }
            }
        }
        rows
    }

    /// Finds the cells in which two lines both run straight on. Where lines join, one of them has a
    /// corner.
    fn find_crossings(&self) -> Vec<Point> {
        let segments = self.tracks.iter().flat_map(Track::segments);
        let (level, upright): (Vec<_>, Vec<_>) =
            segments.partition(|((row, _), (end_row, _))| row == end_row);
        let mut crossings = Vec::new();
        for &((row, left), (_, right)) in &level {
            for &((top, column), (bottom, _)) in &upright {
                if top < row && row < bottom && left < column && column < right {
                    crossings.push((row, column));
                }
            }
        }
        crossings
    }
}

impl Track {
    /// The straight pieces of an arrow's lines, before its label (the stem) and after it (the
    /// wires), each with its upper or left end first.
    fn segments(&self) -> impl Iterator<Item = (Point, Point)> {
        let lines = self.wires.iter().chain([&self.stem]);
        lines
            .flat_map(|line| line.windows(2))
            .map(|ends| (ends[0].min(ends[1]), ends[0].max(ends[1])))
    }
}

/// Drops the points of a line that are repeated, or at which it runs straight on.
fn corners(line: &[Point]) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for &point in line {
        if let [.., before, last] = corners[..] {
            let in_one_row = before.0 == last.0 && last.0 == point.0;
            let in_one_column = before.1 == last.1 && last.1 == point.1;
            if in_one_row || in_one_column {
                corners.pop();
            }
        }
        if corners.last() != Some(&point) {
            corners.push(point);
        }
    }
    corners
}
