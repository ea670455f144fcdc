//! Finishes a diagram whose lines all have their way: closes up its rows, and finds where lines cross.

use unicode_width::UnicodeWidthStr;

use super::diagram::Diagram;
use super::grid::{Point, towards};

impl Diagram {
    /// Merges each row into the one above if they take different columns, and keeps only the corners of each line.
    pub(super) fn tidied(mut self) -> Self {
        const GAP: usize = 2;
        let mut renamed = Vec::new();
        let mut taken = Vec::<(usize, usize)>::new();
        for spans in self.spans() {
            let meets = |&(left, right): &(usize, usize)| {
                taken.iter().any(|other| left <= other.1 + GAP && other.0 <= right + GAP)
            };
            if spans.iter().any(meets) {
                self.rows += 1;
                taken.clear();
            }
            taken.extend(spans);
            renamed.push(self.rows);
        }
        self.rows += 1;
        let mut columns = 0;
        let mut rename = |point: &mut Point| {
            point.0 = renamed[point.0];
            columns = columns.max(point.1 + 1);
        };
        for point in self.entry.iter_mut().flatten() {
            rename(point);
        }
        for track in &mut self.tracks {
            if let Some((_, point)) = &mut track.joint {
                rename(point);
            }
            for line in track.wires.iter_mut().chain([&mut track.stem]) {
                for point in line.iter_mut() {
                    rename(point);
                }
                *line = corners(line);
            }
        }
        for site in &mut self.sites {
            site.row = renamed[site.row];
            columns = columns.max(site.right() + 1);
        }
        Self { columns, crossings: self.find_crossings(), ..self }
    }

    /// For each row, the first and last columns of all that is in it but the vertical lines that pass through.
    pub(super) fn spans(&self) -> Vec<Vec<(usize, usize)>> {
        let mut rows = Vec::new();
        let mut add = |row: usize, one: usize, other: usize| {
            rows.resize(rows.len().max(row + 1), Vec::new());
            rows[row].push((one.min(other), one.max(other)));
        };
        for site in &self.sites {
            for row in site.rows() {
                add(row, site.left, site.right());
            }
        }
        for track in &self.tracks {
            let (row, column) = track.label_start();
            add(row, column, column + track.label.width());
            for pair in track.wires.iter().chain([&track.stem]).flat_map(|line| line.windows(2)) {
                if pair[0].0 == pair[1].0 {
                    add(pair[0].0, pair[0].1, pair[1].1);
                }
            }
            for wire in &track.wires {
                if let [.., before, last] = wire[..] {
                    let (row, column) = towards(last, before);
                    add(row, column, column);
                }
            }
        }
        rows
    }

    /// Where lines join, one of them has a corner. Where both run straight on, they cross.
    fn find_crossings(&self) -> Vec<Point> {
        let lines = self.tracks.iter().flat_map(|track| track.wires.iter().chain([&track.stem]));
        let pieces = lines
            .flat_map(|line| line.windows(2))
            .map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1])));
        let (level, upright): (Vec<_>, Vec<_>) = pieces.partition(|(start, end)| start.0 == end.0);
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

fn corners(line: &[Point]) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for &point in line {
        if let [.., before, last] = corners[..]
            && ((before.0 == last.0 && last.0 == point.0)
                || (before.1 == last.1 && last.1 == point.1))
        {
            corners.pop();
        }
        if corners.last() != Some(&point) {
            corners.push(point);
        }
    }
    corners
}
