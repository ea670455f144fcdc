//! A field of character cells, on which lines that meet are drawn with the right junction.

use std::collections::BTreeMap;

use crate::output::{Line, Tone};
use crate::syntax::Charset;

/// A row and a column.
pub type Point = (usize, usize);

/// The next cell on the way along a row or a column.
pub fn towards(from: Point, to: Point) -> Point {
    let step = |from: usize, to: usize| to.clamp(from.saturating_sub(1), from + 1);
    (step(from.0, to.0), step(from.1, to.1))
}

/// Where two lines share a cell, the later pen in this list wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pen {
    Dashed,
    Plain,
    Coloured,
    Heavy,
}

impl Pen {
    pub fn tone(self) -> Tone {
        match self {
            Self::Dashed | Self::Plain => Tone::Border,
            Self::Coloured => Tone::Rule,
            Self::Heavy => Tone::Key,
        }
    }
}

/// The lines that leave a cell: up, down, left and right.
type Arms = [Option<Pen>; 4];

/// By the arms as the digits of a number in base 3: none, thin, heavy.
const JUNCTIONS: &str =
    " ─━──╼━╾━│┌┍┐┬┮┑┭┯┃┎┏┒┰┲┓┱┳│└┕┘┴┶┙┵┷│├┝┤┼┾┥┽┿╽┟┢┧╁╆┪╅╈┃┖┗┚┸┺┛┹┻╿┞┡┦╀╄┩╃╇┃┠┣┨╂╊┫╉╋";

#[derive(Clone, Debug, Default)]
pub struct Grid {
    strokes: BTreeMap<Point, Arms>,
    texts: BTreeMap<Point, Line>,
}

impl Grid {
    /// It covers any line beneath it.
    pub fn write(&mut self, row: usize, column: usize, text: Line) {
        self.texts.insert((row, column), text);
    }

    pub fn vertical(&mut self, column: usize, top: usize, bottom: usize) {
        self.path(&[(top, column), (bottom, column)], Pen::Plain);
    }

    pub fn horizontal(&mut self, row: usize, left: usize, right: usize) {
        self.path(&[(row, left), (row, right)], Pen::Plain);
    }

    /// Each corner is in the row or the column of the one before.
    pub fn path(&mut self, corners: &[Point], pen: Pen) {
        for pair in corners.windows(2) {
            let (top, left) = pair[0].min(pair[1]);
            let (bottom, right) = pair[0].max(pair[1]);
            for row in top..bottom {
                self.arm((row, left), 1, pen);
                self.arm((row + 1, left), 0, pen);
            }
            for column in left..right {
                self.arm((top, column), 3, pen);
                self.arm((top, column + 1), 2, pen);
            }
        }
    }

    /// Half a cell of a vertical line.
    pub fn stub(&mut self, row: usize, column: usize, is_upward: bool) {
        self.arm((row, column), usize::from(!is_upward), Pen::Plain);
    }

    fn arm(&mut self, point: Point, side: usize, pen: Pen) {
        let arm = &mut self.strokes.entry(point).or_default()[side];
        *arm = Some(pen).max(*arm);
    }

    /// Shows that two lines cross here and do not join: the vertical one passes over, unless the other is heavy.
    pub fn bridge(&mut self, row: usize, column: usize) {
        let arms = self.strokes.entry((row, column)).or_default();
        let [up, down, left, right] = *arms;
        let vertical = up.max(down).or(Some(Pen::Plain));
        *arms = if left == Some(Pen::Heavy) && vertical < left {
            [None, None, left, right]
        } else {
            [vertical, vertical, None, None]
        };
    }

    pub fn lines(&self, charset: Charset) -> Vec<Line> {
        let mut cells: BTreeMap<Point, Line> = self.texts.clone();
        cells.retain(|_, text| text.width() > 0);
        for (&point, &arms) in &self.strokes {
            cells.entry(point).or_insert_with(|| junction(arms, charset));
        }
        let mut lines: Vec<Line> = Vec::new();
        let mut used = 0;
        for ((row, column), cell) in cells {
            if row >= lines.len() {
                lines.resize(row + 1, Line::default());
                used = 0;
            }
            if column >= used {
                lines[row].push(" ".repeat(column - used), Tone::Text);
                for (text, tone) in cell.spans() {
                    lines[row].push(text, tone);
                }
                used = column + cell.width();
            }
        }
        lines
    }
}

/// The weights of the lines that leave a box-drawing sign, in the order of `Arms`: 0 none, 1 thin, 2 heavy.
pub fn arm_weights(sign: char) -> Option<[usize; 4]> {
    // A sign for a single arm is drawn right across, so its last place is the true one.
    let (number, _) =
        JUNCTIONS.chars().enumerate().skip(1).filter(|&(_, known)| known == sign).last()?;
    Some([27, 9, 3, 1].map(|digit| number / digit % 3))
}

fn junction(arms: Arms, charset: Charset) -> Line {
    let pen = arms.into_iter().flatten().max().unwrap_or(Pen::Plain);
    let weight = |arm: Option<Pen>| arm.map_or(0, |pen| 1 + usize::from(pen == Pen::Heavy));
    let number = arms.into_iter().fold(0, |number, arm| 3 * number + weight(arm));
    let sign = match (JUNCTIONS.chars().nth(number).unwrap_or(' '), pen) {
        ('─', Pen::Dashed) => charset.pick('╌', '.'),
        ('│', Pen::Dashed) => charset.pick('╎', ':'),
        (sign, _) if charset == Charset::Unicode => sign,
        ('│', _) => '|',
        ('─', _) => '-',
        ('━', _) => '=',
        (_, Pen::Heavy) => '#',
        _ => '+',
    };
    Line::new(sign.encode_utf8(&mut [0; 4]), pen.tone())
}
