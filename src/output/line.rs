//! A line of text whose parts carry a meaning. Themes turn meanings into colours.

use std::fmt;

use serde::Deserialize;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::syntax::{Charset, printable};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tone {
    #[default]
    Text,
    Formula,
    /// The formula in focus.
    Focus,
    /// The part of a formula that an explanation is about.
    Marked,
    Rule,
    Faint,
    Heading,
    Key,
    Good,
    Bad,
    Unsure,
    Cursor,
    Border,
    /// A part of a proof's scaffolding, which looks like a border. A picture draws it as a real line.
    #[serde(skip)]
    Stroke(Stroke),
}

/// All but a bar take two columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stroke {
    /// Under the premises of a rule.
    Bar,
    /// Beside a subproof, and at its start.
    Stem,
    Corner,
    /// Where a branch of an outline starts.
    Branch,
    LastBranch,
}

impl Stroke {
    pub fn line(self, count: usize) -> Line {
        let signs = match self {
            Self::Bar => "─",
            Self::Stem => "│ ",
            Self::Corner => "┌ ",
            Self::Branch => "├ ",
            Self::LastBranch => "└ ",
        };
        Line::new(signs.repeat(count), Tone::Stroke(self))
    }
}

impl Tone {
    /// The one that themes and style sheets know it by.
    pub fn named(self) -> Self {
        if let Self::Stroke(_) = self { Self::Border } else { self }
    }

    pub fn is_mathematics(self) -> bool {
        matches!(self, Self::Formula | Self::Focus | Self::Marked)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    spans: Vec<(String, Tone)>,
}

impl Line {
    pub fn new(text: impl AsRef<str>, tone: Tone) -> Self {
        Self::default().and(text, tone)
    }

    pub fn text(text: impl AsRef<str>) -> Self {
        Self::new(text, Tone::Text)
    }

    pub fn faint(text: impl AsRef<str>) -> Self {
        Self::new(text, Tone::Faint)
    }

    /// All text enters here, so no control character gets into a line.
    pub fn push(&mut self, text: impl AsRef<str>, tone: Tone) {
        let text = printable(text.as_ref());
        match self.spans.last_mut() {
            Some((last, last_tone)) if *last_tone == tone => *last += &text,
            _ if text.is_empty() => {}
            _ => self.spans.push((text.into_owned(), tone)),
        }
    }

    pub fn and(mut self, text: impl AsRef<str>, tone: Tone) -> Self {
        self.push(text, tone);
        self
    }

    pub fn then(mut self, rest: &Self) -> Self {
        for (text, tone) in rest.spans() {
            self.push(text, tone);
        }
        self
    }

    pub fn spans(&self) -> impl Iterator<Item = (&str, Tone)> {
        self.spans.iter().map(|(text, tone)| (text.as_str(), *tone))
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    pub fn width(&self) -> usize {
        self.spans().map(|(text, _)| text.width()).sum()
    }

    pub fn fit(&self, charset: Charset) -> Self {
        Self {
            spans: self
                .spans()
                .map(|(text, tone)| (charset.fit(text).into_owned(), tone))
                .collect(),
        }
    }

    pub fn toned(&self, tone: Tone) -> Self {
        Self::new(self.to_string(), tone)
    }

    pub fn padded(self, width: usize) -> Self {
        let gap = width.saturating_sub(self.width());
        self.and(" ".repeat(gap), Tone::Text)
    }

    /// The columns from `start`, `width` of them. Half of a wide character becomes a space.
    pub fn slice(&self, start: usize, width: usize) -> Self {
        let mut slice = Self::default();
        let mut column = 0;
        let end = start.saturating_add(width);
        for (text, tone) in self.spans() {
            let mut kept = String::new();
            for sign in text.chars() {
                let next = column + sign.width().unwrap_or(0);
                if column >= start && next <= end && (next > start || start == 0) {
                    kept.push(sign);
                } else if next > start && column < end {
                    kept.push(' ');
                }
                column = next;
                if column > end {
                    return slice.and(kept, tone);
                }
            }
            slice.push(kept, tone);
        }
        slice
    }

    /// At most `width` columns, with an ellipsis where something was cut.
    pub fn clipped(&self, width: usize, charset: Charset) -> Self {
        let line = self.fit(charset);
        if line.width() <= width {
            return line;
        }
        let ellipsis = charset.pick("…", "...");
        line.slice(0, width.saturating_sub(ellipsis.width()))
            .and(ellipsis, Tone::Faint)
            .slice(0, width)
    }

    /// Breaks at spaces, and inside a word only if it is wider than a whole line.
    pub fn wrapped(&self, width: usize) -> Vec<Self> {
        let width = width.max(2);
        let signs: Vec<_> = self
            .spans()
            .flat_map(|(text, tone)| text.chars().map(move |sign| (sign, tone)))
            .collect();
        let mut lines = Vec::new();
        let mut rest = &signs[..];
        loop {
            let mut used = 0;
            let overflow = rest.iter().position(|(sign, _)| {
                used += sign.width().unwrap_or(0);
                used > width
            });
            let space = overflow
                .and_then(|end| rest[..=end].iter().rposition(|&(sign, _)| sign == ' '))
                .filter(|&at| at > 0);
            let end = space.or(overflow).unwrap_or(rest.len()).max(1).min(rest.len());
            let runs = rest[..end].chunk_by(|one, other| one.1 == other.1);
            lines.push(Self {
                spans: runs
                    .map(|run| (run.iter().map(|&(sign, _)| sign).collect(), run[0].1))
                    .collect(),
            });
            rest = &rest[end + usize::from(space.is_some())..];
            if rest.is_empty() {
                return lines;
            }
        }
    }

    /// Like `wrapped`, with `lead` before the first line and blanks of its width before the others.
    pub fn hanging(&self, lead: &Self, width: usize) -> Vec<Self> {
        let indent = Self::default().padded(lead.width());
        let lines = self.wrapped(width.saturating_sub(lead.width())).into_iter().enumerate();
        lines
            .map(|(place, line)| if place == 0 { lead } else { &indent }.clone().then(&line))
            .collect()
    }
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (text, _) in self.spans() {
            out.write_str(text)?;
        }
        Ok(())
    }
}

/// Rows of cells as lines, with each column as wide as its widest cell.
pub fn table(rows: &[Vec<Line>], gap: usize, charset: Charset) -> Vec<Line> {
    let rows: Vec<Vec<_>> =
        rows.iter().map(|row| row.iter().map(|cell| cell.fit(charset)).collect()).collect();
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width =
        |column| rows.iter().filter_map(|row| row.get(column)).map(Line::width).max().unwrap_or(0);
    let widths: Vec<_> = (0..columns).map(width).collect();
    let line = |row: &Vec<Line>| {
        let cells = row.iter().zip(&widths).enumerate();
        let cells = cells.map(|(column, (cell, width))| {
            cell.clone().padded(if column + 1 < row.len() { width + gap } else { 0 })
        });
        cells.fold(Line::default(), |line, cell| line.then(&cell))
    };
    rows.iter().map(line).collect()
}
