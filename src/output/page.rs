//! What an export holds, before it is set as text, LaTeX, SVG or HTML.

use super::tableau::Branching;
use super::{
    Drawing, Hasse, InferenceFigure, Line, Listing, Notation, Tone, TreePicture, guides, table,
};
use crate::syntax::Charset;

#[derive(Clone, Debug)]
pub enum Block {
    Heading(Line),
    /// Wrapped to the page.
    Paragraph(Line),
    /// Paragraphs with no gap between them, as wide as there is room.
    Prose(Vec<Line>),
    /// One to a line, and never wrapped.
    Lines(Vec<Line>),
    /// A long formula or term, wrapped to the page.
    Display(Line),
    Tree(Vec<InferenceFigure>),
    /// A tableau, or a part of one.
    Branching(Branching),
    Listing(Listing),
    /// The first row is the header.
    Table(Vec<Vec<Line>>),
    Order(Hasse),
    /// A machine's states and rules.
    Drawing(Drawing),
}

impl Block {
    pub fn heading(text: impl AsRef<str>) -> Self {
        Self::Heading(Line::new(text, Tone::Heading))
    }

    /// A tree that is wider than `width` becomes an outline.
    pub fn lines(&self, width: usize, charset: Charset) -> Vec<Line> {
        let indent = Line::text("  ");
        let indented = |lines: Vec<Line>| {
            lines.iter().map(|line| indent.clone().then(&line.fit(charset))).collect()
        };
        match self {
            Self::Heading(line) => line.fit(charset).wrapped(width),
            Self::Paragraph(line) => line.fit(charset).wrapped(width.min(100)),
            Self::Prose(lines) => {
                lines.iter().flat_map(|line| line.fit(charset).wrapped(width)).collect()
            }
            Self::Lines(lines) => indented(lines.clone()),
            Self::Display(line) => {
                marked_lines(&line.fit(charset).hanging(&indent, width.min(100)))
            }
            Self::Table(rows) => indented(table(rows, 2, charset)),
            Self::Order(hasse) => indented(hasse.lines()),
            Self::Branching(tree) => indented(tree.lines()),
            Self::Drawing(drawing) => indented(drawing.lines()),
            Self::Listing(listing) => {
                let notation = Notation::full(&listing.problem, charset);
                let mut lines =
                    table(&listing.cells(0..listing.entries.len(), &notation), 2, charset);
                lines.extend(
                    listing.flaws().flat_map(|flaw| flaw.fit(charset).wrapped(width.min(100))),
                );
                lines
            }
            Self::Tree(inferences) => {
                let picture =
                    (inferences.len() <= 400).then(|| TreePicture::new(inferences.clone()));
                match picture.filter(|picture| picture.width <= width) {
                    Some(picture) => picture.lines(0..picture.height, None, charset),
                    None => outline(inferences, charset),
                }
            }
        }
    }
}

/// Puts carets under what is marked, so that it shows without colour.
fn marked_lines(lines: &[Line]) -> Vec<Line> {
    let underline = |line: &Line| {
        let under = |(text, tone)| {
            if tone == Tone::Marked { "^" } else { " " }.repeat(Line::text(text).width())
        };
        let carets: String = line.spans().map(under).collect();
        Some(Line::new(carets.trim_end(), Tone::Bad)).filter(|carets| !carets.is_empty())
    };
    lines.iter().flat_map(|line| [Some(line.clone()), underline(line)]).flatten().collect()
}

/// The conclusion first, and each premise below it.
pub fn outline(inferences: &[InferenceFigure], charset: Charset) -> Vec<Line> {
    const MOST_GUIDES: usize = 30;
    let mut lines = Vec::with_capacity(inferences.len());
    let mut forks = Vec::new();
    let mut pending = vec![(0, 0, None)];
    while let Some((step, depth, fork)) = pending.pop() {
        forks.truncate(depth);
        forks.extend(fork);
        let InferenceFigure { conclusion, rule, stand_in, premises } = &inferences[step];
        // The outer guides give way to their number, or a deep proof would take quadratic room.
        let hidden = forks.len().saturating_sub(MOST_GUIDES);
        let margin = Line::faint(if hidden > 0 { format!("+{hidden} ") } else { String::new() });
        let line = margin
            .then(&guides(&forks[hidden..], fork.is_some(), charset))
            .then(conclusion)
            .and("    ", Tone::Text);
        lines.push(rule.iter().chain(stand_in).fold(line, Line::then));
        let branches = premises.iter().enumerate().rev();
        pending.extend(branches.map(|(place, &premise)| {
            (premise, forks.len(), (premises.len() > 1).then_some(place as u8))
        }));
    }
    lines
}

/// The blocks as lines, with a blank line before each that is not the body of a heading.
pub fn set(blocks: &[Block], width: usize, charset: Charset) -> Vec<Line> {
    let mut lines = Vec::new();
    for (place, block) in blocks.iter().enumerate() {
        if place > 0
            && !matches!(
                (&blocks[place - 1], block),
                (Block::Heading(_), Block::Paragraph(_) | Block::Prose(_) | Block::Lines(_))
            )
        {
            lines.push(Line::default());
        }
        lines.extend(block.lines(width, charset));
    }
    lines
}
