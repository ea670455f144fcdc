//! A page as a list of blocks, which say what it holds and leave the format open.
//!
//! This file sets blocks as lines, for the screen and for plain text. The files in `export` set the
//! same blocks as LaTeX, SVG and HTML.

use super::tableau::TableauPicture;
use super::{
    Drawing, Hasse, InferenceFigure, Line, Listing, Notation, Tone, TreePicture, guides, table,
};
use crate::syntax::Charset;

/// A paragraph is wrapped to this many columns even where there is more room.
const MOST_PARAGRAPH_COLUMNS: usize = 100;
/// A tree with more steps is always shown as an outline.
const MOST_DRAWN_STEPS: usize = 400;

/// One part of a page.
#[derive(Clone, Debug)]
pub enum Block {
    Heading(Line),
    /// A paragraph, which is wrapped to a width that is easy to read.
    Paragraph(Line),
    /// Paragraphs with no gap between them, which take the full width.
    Prose(Vec<Line>),
    /// Lines that are indented and never wrapped.
    Lines(Vec<Line>),
    /// A long formula or term, wrapped to the page.
    Display(Line),
    /// A proof tree, with its root first.
    Tree(Vec<InferenceFigure>),
    /// A tableau, or a part of one.
    Branching(TableauPicture),
    /// A Fitch or Hilbert proof in numbered lines.
    Listing(Listing),
    /// Rows of cells. The first row is the header.
    Table(Vec<Vec<Line>>),
    /// The diagram of an order, such as that of a frame's worlds.
    Order(Hasse),
    /// A machine's states and rules.
    Drawing(Drawing),
}

impl Block {
    pub fn heading(text: impl AsRef<str>) -> Self {
        Self::Heading(Line::new(text, Tone::Heading))
    }

    /// Sets the block as lines. A tree that is wider than `width` becomes an `outline`, with one
    /// step to a row.
    pub fn lines(&self, width: usize, charset: Charset) -> Vec<Line> {
        let paragraph_width = width.min(MOST_PARAGRAPH_COLUMNS);
        let indent = Line::text("  ");
        let indented = |lines: Vec<Line>| {
            lines.iter().map(|line| indent.clone().then(&line.fit(charset))).collect()
        };
        match self {
            Self::Heading(line) => line.fit(charset).wrapped(width),
            Self::Paragraph(line) => line.fit(charset).wrapped(paragraph_width),
            Self::Prose(lines) => {
                lines.iter().flat_map(|line| line.fit(charset).wrapped(width)).collect()
            }
            Self::Lines(lines) => indented(lines.clone()),
            Self::Display(line) => {
                with_carets(&line.fit(charset).hanging(&indent, paragraph_width))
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
                    listing.flaws().flat_map(|flaw| flaw.fit(charset).wrapped(paragraph_width)),
                );
                lines
            }
            Self::Tree(inferences) => {
                if inferences.len() <= MOST_DRAWN_STEPS {
                    let picture = TreePicture::new(inferences.clone());
                    if picture.width <= width {
                        return picture.lines(0..picture.height, None, charset);
                    }
                }
                outline(inferences, charset)
            }
        }
    }
}

/// Puts a row of carets under each line that has marked text, so that it shows without colour.
fn with_carets(lines: &[Line]) -> Vec<Line> {
    let mut result = Vec::new();
    for line in lines {
        let mut carets = String::new();
        for (text, tone) in line.spans() {
            let sign = if tone == Tone::Marked { "^" } else { " " };
            carets += &sign.repeat(Line::text(text).width());
        }
        result.push(line.clone());
        let carets = carets.trim_end();
        if !carets.is_empty() {
            result.push(Line::new(carets, Tone::Bad));
        }
    }
    result
}

/// A step that is waiting for its row in an outline.
struct OutlineStep {
    step: usize,
    /// How many steps with two premises lie between the root and its conclusion.
    earlier_forks: usize,
    /// Which premise it is, if its conclusion has two.
    side: Option<u8>,
}

/// Sets a tree with one step to a row: the conclusion first, and each premise below it. Only a step
/// with two premises indents what follows.
///
/// ```text
/// a, a → b ⊢ b    →L
/// ├ a ⊢ a    Id
/// └ b ⊢ b    Id
/// ```
pub fn outline(inferences: &[InferenceFigure], charset: Charset) -> Vec<Line> {
    const MOST_GUIDES: usize = 30;
    let mut lines = Vec::with_capacity(inferences.len());
    // The side taken at each fork on the way to the current step.
    let mut forks = Vec::new();
    let mut pending = vec![OutlineStep { step: 0, earlier_forks: 0, side: None }];
    while let Some(OutlineStep { step, earlier_forks, side }) = pending.pop() {
        forks.truncate(earlier_forks);
        forks.extend(side);
        let InferenceFigure { conclusion, rule, stand_in, premises } = &inferences[step];
        // The guides are the signs such as `│` and `├` in the margin. The outer ones are replaced
        // by their number, or a deep proof would take quadratic room.
        let hidden = forks.len().saturating_sub(MOST_GUIDES);
        let margin = if hidden > 0 { Line::faint(format!("+{hidden} ")) } else { Line::default() };
        let mut line = margin
            .then(&guides(&forks[hidden..], side.is_some(), charset))
            .then(conclusion)
            .and("    ", Tone::Text);
        for label in [rule, stand_in].into_iter().flatten() {
            line = line.then(label);
        }
        lines.push(line);
        for (place, &premise) in premises.iter().enumerate().rev() {
            let side = (premises.len() > 1).then_some(place as u8);
            pending.push(OutlineStep { step: premise, earlier_forks: forks.len(), side });
        }
    }
    lines
}

/// Sets the blocks as lines. A blank line parts two blocks, except a heading and the text below it.
pub fn set_blocks(blocks: &[Block], width: usize, charset: Charset) -> Vec<Line> {
    let mut lines = Vec::new();
    for (place, block) in blocks.iter().enumerate() {
        let follows_heading = place > 0 && matches!(blocks[place - 1], Block::Heading(_));
        let is_text = matches!(block, Block::Paragraph(_) | Block::Prose(_) | Block::Lines(_));
        if place > 0 && !(follows_heading && is_text) {
            lines.push(Line::default());
        }
        lines.extend(block.lines(width, charset));
    }
    lines
}
