//! A field of character cells, on which lines that meet are drawn with the right junction.

use std::collections::BTreeMap;

use crate::render::{Line, Tone};
use crate::syntax::Charset;

const UP: u8 = 1;
const DOWN: u8 = 2;
const LEFT: u8 = 4;
const RIGHT: u8 = 8;

/// By the directions in which a line leaves the cell.
const JUNCTIONS: [char; 16] =
    [' ', '│', '│', '│', '─', '┘', '┐', '┤', '─', '└', '┌', '├', '─', '┴', '┬', '┼'];

#[derive(Clone, Debug, Default)]
pub struct Grid {
    /// By row and then column.
    strokes: BTreeMap<(usize, usize), u8>,
    texts: BTreeMap<(usize, usize), Line>,
}

impl Grid {
    /// It covers any line beneath it.
    pub fn write(&mut self, row: usize, column: usize, text: Line) {
        self.texts.insert((row, column), text);
    }

    pub fn vertical(&mut self, column: usize, top: usize, bottom: usize) {
        for row in top..bottom {
            *self.strokes.entry((row, column)).or_default() |= DOWN;
            *self.strokes.entry((row + 1, column)).or_default() |= UP;
        }
    }

    pub fn horizontal(&mut self, row: usize, left: usize, right: usize) {
        for column in left..right {
            *self.strokes.entry((row, column)).or_default() |= RIGHT;
            *self.strokes.entry((row, column + 1)).or_default() |= LEFT;
        }
    }

    /// Shows that a vertical line passes over a horizontal one here, and does not join it.
    pub fn bridge(&mut self, row: usize, column: usize) {
        self.strokes.insert((row, column), UP | DOWN);
    }

    pub fn lines(&self, charset: Charset) -> Vec<Line> {
        let cells = || self.strokes.keys().chain(self.texts.keys());
        let rows = cells().map(|&(row, _)| row + 1).max().unwrap_or(0);
        let columns = cells().map(|&(_, column)| column + 1).max().unwrap_or(0);
        (0..rows).map(|row| self.row(row, columns, charset)).collect()
    }

    fn row(&self, row: usize, columns: usize, charset: Charset) -> Line {
        let (mut line, mut column) = (Line::default(), 0);
        while column < columns {
            if let Some(text) = self.texts.get(&(row, column)).filter(|text| text.width() > 0) {
                line = line.padded(column).then(text);
                column += text.width();
                continue;
            }
            if let Some(&stroke) = self.strokes.get(&(row, column)) {
                let sign = match JUNCTIONS[usize::from(stroke)] {
                    sign if charset == Charset::Unicode => sign,
                    '│' => '|',
                    '─' => '-',
                    _ => '+',
                };
                line = line.padded(column).and(sign.to_string(), Tone::Border);
            }
            column += 1;
        }
        line
    }
}
