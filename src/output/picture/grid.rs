//! A canvas of character cells, on which lines that meet are drawn with the right junction.
//!
//! A cell does not hold a sign but up to four *arms*, which are the half lines from its middle to
//! its four sides. Drawing a line only adds arms, and the sign is chosen at the end. So the order
//! in which lines are drawn does not matter:
//!
//! ```text
//! left, right       down        left, right, down
//!      ─        +     ╷     =           ┬
//! ```

use std::collections::BTreeMap;

use crate::output::{Line, Tone};
use crate::syntax::Charset;

/// A row and a column, counted from the top left.
pub type Point = (usize, usize);

/// The next cell on the way from one point to another in the same row or column.
pub fn towards(from: Point, to: Point) -> Point {
    let step = |from: usize, to: usize| to.clamp(from.saturating_sub(1), from + 1);
    (step(from.0, to.0), step(from.1, to.1))
}

/// How a line is drawn. Where two lines share an arm, the later pen in this list wins.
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

/// One of the four ways out of a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GridDirection {
    Up,
    Down,
    Left,
    Right,
}

impl GridDirection {
    pub const ALL: [Self; 4] = [Self::Up, Self::Down, Self::Left, Self::Right];

    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Up | Self::Down)
    }

    pub fn opposite(self) -> Self {
        match self {
            Self::Up => Self::Down,
            Self::Down => Self::Up,
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }
}

/// The pen of each arm of a cell, indexed by `GridDirection`.
type Arms = [Option<Pen>; 4];

/// The sign for each combination of arms. Its index has the weights of the arms up, down, left and
/// right as its digits in base 3: 0 for none, 1 for thin and 2 for heavy. So `┬`, with thin arms
/// down, left and right, has the digits 0111 and the index 13.
const JUNCTIONS: &str =
    " ─━──╼━╾━│┌┍┐┬┮┑┭┯┃┎┏┒┰┲┓┱┳│└┕┘┴┶┙┵┷│├┝┤┼┾┥┽┿╽┟┢┧╁╆┪╅╈┃┖┗┚┸┺┛┹┻╿┞┡┦╀╄┩╃╇┃┠┣┨╂╊┫╉╋";

/// Lines and texts at their places. The grid grows as far as they reach.
#[derive(Clone, Debug, Default)]
pub struct Grid {
    strokes: BTreeMap<Point, Arms>,
    texts: BTreeMap<Point, Line>,
}

impl Grid {
    /// Puts a text at a place. It covers any line beneath it.
    pub fn write(&mut self, row: usize, column: usize, text: Line) {
        self.texts.insert((row, column), text);
    }

    pub fn vertical(&mut self, column: usize, top: usize, bottom: usize) {
        self.path(&[(top, column), (bottom, column)], Pen::Plain);
    }

    pub fn horizontal(&mut self, row: usize, left: usize, right: usize) {
        self.path(&[(row, left), (row, right)], Pen::Plain);
    }

    /// Draws a line through these corners. Each has to be in the row or the column of the one
    /// before.
    pub fn path(&mut self, corners: &[Point], pen: Pen) {
        for pair in corners.windows(2) {
            let (top, left) = pair[0].min(pair[1]);
            let (bottom, right) = pair[0].max(pair[1]);
            for row in top..bottom {
                self.arm((row, left), GridDirection::Down, pen);
                self.arm((row + 1, left), GridDirection::Up, pen);
            }
            for column in left..right {
                self.arm((top, column), GridDirection::Right, pen);
                self.arm((top, column + 1), GridDirection::Left, pen);
            }
        }
    }

    /// Draws half a line, from the middle of a cell to one of its sides.
    pub fn half_line(&mut self, row: usize, column: usize, side: GridDirection) {
        self.arm((row, column), side, Pen::Plain);
    }

    fn arm(&mut self, point: Point, side: GridDirection, pen: Pen) {
        let arm = &mut self.strokes.entry(point).or_default()[side as usize];
        *arm = Some(pen).max(*arm);
    }

    /// Shows that two lines cross here and do not join: the vertical one passes over, unless the
    /// other is heavy.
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

    /// Sets the grid as text. A cell that an earlier text in its row reaches over is left out.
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

/// The weights of the arms of a box-drawing sign, in the order up, down, left, right: 0 for none, 1
/// for thin and 2 for heavy. Returns `None` for any other character.
pub fn arm_weights(sign: char) -> Option<[usize; 4]> {
    // `JUNCTIONS` has a whole line such as `─` for a single arm too. Of the places at which such a
    // sign stands, the last is that with both arms.
    let (number, _) =
        JUNCTIONS.chars().enumerate().skip(1).filter(|&(_, known)| known == sign).last()?;
    Some([27, 9, 3, 1].map(|digit| number / digit % 3))
}

/// The sign for a cell with these arms, in the tone of its strongest pen.
fn junction(arms: Arms, charset: Charset) -> Line {
    let pen = arms.into_iter().flatten().max().unwrap_or(Pen::Plain);
    let mut number = 0;
    for arm in arms {
        let weight = match arm {
            None => 0,
            Some(Pen::Heavy) => 2,
            Some(_) => 1,
        };
        number = 3 * number + weight;
    }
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
