//! A line of text, which is the unit of everything that is shown or exported.
//!
//! A line is a list of *spans*. Each span has a *tone*, which says what kind of text it is, and a
//! theme or an export turns tones into colours and type. Widths are counted in terminal columns, so
//! a wide character takes two and an accent takes none.

use std::fmt;

use serde::Deserialize;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::syntax::{Charset, printable};

/// What kind of text a span is. Theme files use these names.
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
    /// The name of a rule.
    Rule,
    /// A remark that matters less than the text around it.
    Faint,
    Heading,
    /// A key to press, or another sign that has to catch the eye.
    Key,
    /// A success, such as a closed branch.
    Good,
    /// A failure, such as a wrong line.
    Bad,
    /// Something that is open or unknown.
    Unsure,
    /// The text under the cursor.
    Cursor,
    Border,
    /// A part of a proof's scaffolding, which looks like a border. A picture draws it as a real
    /// line.
    #[serde(skip)]
    Stroke(Stroke),
}

/// A piece of the lines that hold a proof together. `Bar` takes one column, and the others two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stroke {
    /// The line under the premises of a rule.
    Bar,
    /// The upright line beside a subproof, or beside a branch of an outline, which is a tree set
    /// with one step to a row.
    Stem,
    /// The start of the line beside a subproof.
    Corner,
    /// The start of a branch of an outline that has another after it.
    Branch,
    /// The start of the last branch.
    LastBranch,
}

impl Stroke {
    /// Returns `count` of these strokes in a row.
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
    /// The tone by which themes and style sheets know this one. To them a stroke is a border.
    pub fn named(self) -> Self {
        if let Self::Stroke(_) = self { Self::Border } else { self }
    }

    /// Whether the text is part of a formula, which LaTeX sets in math mode.
    pub fn is_mathematics(self) -> bool {
        matches!(self, Self::Formula | Self::Focus | Self::Marked)
    }
}

/// One row of text, as spans that each have a tone. It holds no control character.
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

    /// Appends text, and merges it into the last span if that has the same tone. All text enters
    /// here, which is what keeps control characters out.
    pub fn push(&mut self, text: impl AsRef<str>, tone: Tone) {
        let text = printable(text.as_ref());
        match self.spans.last_mut() {
            Some((last, last_tone)) if *last_tone == tone => *last += &text,
            _ if text.is_empty() => {}
            _ => self.spans.push((text.into_owned(), tone)),
        }
    }

    /// Returns the line with `text` appended.
    pub fn and(mut self, text: impl AsRef<str>, tone: Tone) -> Self {
        self.push(text, tone);
        self
    }

    /// Returns the line with another appended, which keeps its own tones.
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

    /// Returns the line with its signs spelled as the charset spells them. The width may change.
    pub fn fit(&self, charset: Charset) -> Self {
        Self {
            spans: self
                .spans()
                .map(|(text, tone)| (charset.fit(text).into_owned(), tone))
                .collect(),
        }
    }

    /// Returns the same text, all in one tone.
    pub fn toned(&self, tone: Tone) -> Self {
        Self::new(self.to_string(), tone)
    }

    /// Appends blanks until the line is at least `width` columns wide.
    pub fn padded(self, width: usize) -> Self {
        let gap = width.saturating_sub(self.width());
        self.and(" ".repeat(gap), Tone::Text)
    }

    /// Returns `width` columns of the line, from `start` on. Half of a wide character becomes a
    /// space.
    pub fn slice(&self, start: usize, width: usize) -> Self {
        let mut slice = Self::default();
        let mut column = 0;
        let end = start.saturating_add(width);
        for (text, tone) in self.spans() {
            let mut kept = String::new();
            for sign in text.chars() {
                // The character takes the columns from `column` to just before `next`, which is
                // none for an accent.
                let next = column + sign.width().unwrap_or(0);
                // An accent at the very start belongs to a letter that is cut off.
                let is_inside = column >= start && next <= end && (next > start || start == 0);
                if is_inside {
                    kept.push(sign);
                } else if next > start && column < end {
                    // This is a wide character that lies across one end of the slice.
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

    /// Cuts the line to at most `width` columns, and ends it with an ellipsis if anything was cut.
    pub fn clipped(&self, width: usize, charset: Charset) -> Self {
        let line = self.fit(charset);
        if line.width() <= width {
            return line;
        }
        let ellipsis = charset.pick("…", "...");
        // The second `slice` cuts the ellipsis itself, if even that is wider than `width`.
        line.slice(0, width.saturating_sub(ellipsis.width()))
            .and(ellipsis, Tone::Faint)
            .slice(0, width)
    }

    /// Breaks the line into at least one line of at most `width` columns. It breaks at spaces, and
    /// inside a word only if that is wider than a whole line.
    pub fn wrapped(&self, width: usize) -> Vec<Self> {
        // A wide character has to fit.
        let width = width.max(2);
        let signs: Vec<_> = self
            .spans()
            .flat_map(|(text, tone)| text.chars().map(move |sign| (sign, tone)))
            .collect();
        let mut lines = Vec::new();
        let mut rest = &signs[..];
        loop {
            let (first, later) = split_first_row(rest, width);
            lines.push(Self::of_signs(first));
            if later.is_empty() {
                return lines;
            }
            rest = later;
        }
    }

    /// Gathers characters that came from a line into spans again.
    fn of_signs(signs: &[TonedSign]) -> Self {
        let mut spans = Vec::new();
        for run in signs.chunk_by(|(_, one), (_, other)| one == other) {
            let (_, tone) = run[0];
            spans.push((run.iter().map(|&(sign, _)| sign).collect(), tone));
        }
        Self { spans }
    }

    /// Like `wrapped`, with `lead` before the first line and blanks of its width before the others.
    pub fn hanging(&self, lead: &Self, width: usize) -> Vec<Self> {
        let indent = Self::default().padded(lead.width());
        let mut lines = self.wrapped(width.saturating_sub(lead.width()));
        for (place, line) in lines.iter_mut().enumerate() {
            let margin = if place == 0 { lead } else { &indent };
            *line = margin.clone().then(line);
        }
        lines
    }
}

type TonedSign = (char, Tone);

/// Splits the signs into those of the first row and the rest. A space at the break is dropped.
fn split_first_row(signs: &[TonedSign], width: usize) -> (&[TonedSign], &[TonedSign]) {
    let mut used = 0;
    let mut last_space = None;
    for (place, &(sign, _)) in signs.iter().enumerate() {
        // A break at a leading space would make an empty row.
        if sign == ' ' && place > 0 {
            last_space = Some(place);
        }
        used += sign.width().unwrap_or(0);
        if used > width {
            return match last_space {
                Some(space) => (&signs[..space], &signs[space + 1..]),
                None => signs.split_at(place.max(1)),
            };
        }
    }
    (signs, &[])
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (text, _) in self.spans() {
            out.write_str(text)?;
        }
        Ok(())
    }
}

/// Sets rows of cells as lines. Each column is as wide as its widest cell, and `gap` blanks stand
/// between two columns.
pub fn table(rows: &[Vec<Line>], gap: usize, charset: Charset) -> Vec<Line> {
    let rows: Vec<Vec<_>> =
        rows.iter().map(|row| row.iter().map(|cell| cell.fit(charset)).collect()).collect();
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width =
        |column| rows.iter().filter_map(|row| row.get(column)).map(Line::width).max().unwrap_or(0);
    let widths: Vec<_> = (0..columns).map(width).collect();
    let mut lines = Vec::with_capacity(rows.len());
    for row in &rows {
        let mut line = Line::default();
        for (column, cell) in row.iter().enumerate() {
            let is_last = column + 1 == row.len();
            // The last cell of a row is not padded.
            let room = if is_last { 0 } else { widths[column] + gap };
            line = line.then(&cell.clone().padded(room));
        }
        lines.push(line);
    }
    lines
}
