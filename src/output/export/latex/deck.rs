//! Writes a page as beamer frames.
//!
//! Each block becomes *items*, which are boxes with an estimated size in points. They are put on
//! the current frame one below the other, and two small figures side by side. A frame ends at each
//! heading, and wherever the next item would make it shrink too far. The next frame then has the
//! same title. Tables, listings and tableaux that no frame could hold are cut into several items
//! first.
//!
//! In this file a *frame* is beamer's word for a slide, and an *order* is the diagram of a finite
//! order.

use super::measure::{points, tree_points};
use super::pages;
use super::setter::Setter;
use crate::output::export::tex_escape::Escaper;
use crate::output::{Block, Format, Line, Listing, Notation, Refused, Slide, Tone, page};
use crate::syntax::Charset;

const SLIDE: &str = include_str!("slide.tex");
const PREAMBLE: &str = "\\documentclass[aspectratio=169]{beamer}\n\
    \\usepackage{amssymb,bussproofs}\n\
    \\usefonttheme[onlymath]{serif}\n\\setbeamertemplate{navigation symbols}{}\n";
/// The height of a row of text, in points.
const ROW: usize = 12;
/// The points between two items, one above the other.
const GAP: usize = 7;
/// The points between two figures side by side.
const GUTTER: usize = 20;
/// Words alone are set large, so a frame holds fewer of them.
const MOST_ROWS_OF_WORDS: usize = 11;
/// The height of a row in an order or a tableau, as `figures` draws them.
const FIGURE_ROW: usize = 14;
/// The most columns of a frame's title.
const TITLE_COLUMNS: usize = 62;

#[derive(Clone, Copy, PartialEq, Eq)]
enum SlideItemKind {
    Words,
    /// A picture or a table, which may stand beside another.
    Figure,
    /// A proof, which appears step by step and so starts a frame of its own.
    Proof,
}

/// One box on a frame, with its estimated size in points.
struct SlideItem {
    kind: SlideItemKind,
    code: String,
    width: usize,
    height: usize,
}

/// A deck that is being written.
struct Deck {
    setter: Setter,
    slide: Slide,
    /// The title of the current frame, as LaTeX.
    title: String,
    /// What stands on the current frame so far.
    items: Vec<SlideItem>,
    /// The code of the finished frames.
    frames: String,
}

/// Writes the blocks as a whole deck, or as frames for another. The first block is the headline.
pub fn deck(
    blocks: &[Block],
    format: Format,
    slide: Slide,
    escaper: Escaper,
) -> Result<String, Refused> {
    // Paragraphs keep to three quarters of the slide, since words alone are set larger.
    let paragraph_columns = slide.text_columns() * 3 / 4;
    // The setter is to fold no cell and cut no table, since the deck fits tables to its frames.
    // With `uncovers`, it makes a proof appear step by step.
    let setter = Setter {
        escaper,
        paragraph_columns,
        cell_points: usize::MAX,
        table_rows: usize::MAX,
        uncovers: true,
    };
    let mut deck =
        Deck { setter, slide, title: String::new(), items: Vec::new(), frames: String::new() };
    for (place, block) in blocks.iter().enumerate() {
        if let Block::Heading(heading) = block {
            deck.end_frame();
            // A title has one line. So a long heading first gets a frame with no title, where it
            // stands in full, and so does the headline.
            if place == 0 || heading.width() > TITLE_COLUMNS {
                deck.title.clear();
                deck.add_block(&Block::Paragraph(heading.clone()))?;
                deck.end_frame();
            }
            // Beamer has its own type for titles, so the heading is not made bold.
            let mut title = Line::default();
            for (text, tone) in heading.spans() {
                title.push(text, if tone == Tone::Heading { Tone::Text } else { tone });
            }
            deck.title = escaper.line(&title.clipped(TITLE_COLUMNS, Charset::Unicode));
        } else {
            deck.add_block(block)?;
        }
    }
    deck.end_frame();
    // `Format::Beamer` is a whole document. Otherwise the frames are for pasting into another deck,
    // and come with only the macros that they need.
    let macros = format!("{SLIDE}{}", pages::signs_of(&deck.frames));
    Ok(if format == Format::Beamer {
        format!("{PREAMBLE}{macros}\\begin{{document}}\n{}\\end{{document}}\n", deck.frames)
    } else {
        format!("% Needs \\usepackage{{amssymb,bussproofs}}\n{macros}{}", deck.frames)
    })
}

impl Deck {
    /// Turns a block into items. A picture is added with its width and height in points.
    fn add_block(&mut self, block: &Block) -> Result<(), Refused> {
        match block {
            Block::Heading(line) | Block::Paragraph(line) | Block::Display(line) => {
                self.add_words(std::slice::from_ref(line))
            }
            Block::Lines(lines) => self.add_words(lines),
            Block::Prose(lines) => self.add_each(lines),
            Block::Table(rows) => self.add_table(rows),
            Block::Listing(listing) => self.add_listing(listing),
            Block::Order(hasse) => {
                // A column of an order is 6.5 points wide, and one of a tableau 5.5.
                self.add(
                    SlideItemKind::Figure,
                    block,
                    [hasse.columns() * 13 / 2, hasse.rows() * FIGURE_ROW],
                )
            }
            Block::Drawing(drawing) => {
                self.add(SlideItemKind::Figure, block, Slide::size_of(&drawing.diagram))
            }
            // This is a tableau, which is cut into windows of as many rows as a slide holds.
            Block::Branching(tree) => {
                // One row is kept for the fork that may stand above each portion.
                let rows = self.slide.height / FIGURE_ROW - 1;
                for top in (0..tree.rows()).step_by(rows) {
                    let window = tree.window(top, rows);
                    let size = [window.columns() * 11 / 2, window.rows() * FIGURE_ROW];
                    self.add(SlideItemKind::Proof, &Block::Branching(window), size)?;
                }
                Ok(())
            }
            Block::Tree(inferences) => {
                let size = tree_points(inferences);
                // A proof tree that is too large for a slide becomes an outline, one step to a row.
                if self.slide.holds(size) {
                    self.add(SlideItemKind::Proof, block, size)
                } else {
                    self.add_words(&page::outline(inferences, Charset::Unicode))
                }
            }
        }
    }

    /// Wraps the lines, and adds them in portions that a frame can hold.
    fn add_words(&mut self, lines: &[Line]) -> Result<(), Refused> {
        let lines: Vec<_> =
            lines.iter().flat_map(|line| line.wrapped(self.setter.paragraph_columns)).collect();
        for part in lines.chunks(MOST_ROWS_OF_WORDS) {
            let width = part.iter().map(points).max().unwrap_or(0).min(self.slide.width);
            self.add(SlideItemKind::Words, &Block::Lines(part.into()), [width, part.len() * ROW])?;
        }
        Ok(())
    }

    /// Adds a table. A large one is cut into parts, each of which repeats the first row and the
    /// first column.
    fn add_table(&mut self, rows: &[Vec<Line>]) -> Result<(), Refused> {
        let Some((head, body)) = rows.split_first() else { return Ok(()) };
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        // A column is as wide as its widest cell, and the gap beside it as wide as a row is high.
        let width = |column| {
            ROW + rows.iter().filter_map(|row| row.get(column)).map(points).max().unwrap_or(0)
        };
        // Each round takes column 0, and the columns from `first` to just before `last`, at least
        // one if any is left.
        let mut first = 1;
        loop {
            let mut used = width(0);
            let mut last = first;
            while last < columns && (last == first || used + width(last) <= self.slide.width) {
                used += width(last);
                last += 1;
            }
            let cut = |row: &Vec<Line>| {
                row.iter().take(1).chain(row.iter().take(last).skip(first)).cloned().collect()
            };
            // Two rows are kept back, of which the repeated head takes one.
            let rows_per_part = self.slide.height / ROW - 2;
            for start in (0..body.len().max(1)).step_by(rows_per_part) {
                let part: Vec<_> = [head]
                    .into_iter()
                    .chain(body[start..].iter().take(rows_per_part))
                    .map(cut)
                    .collect();
                let height = part.len() * ROW;
                self.add(SlideItemKind::Figure, &Block::Table(part), [used, height])?;
            }
            first = last;
            if first >= columns {
                return Ok(());
            }
        }
    }

    fn add_listing(&mut self, listing: &Listing) -> Result<(), Refused> {
        // These are widths in points.
        const NUMBERS_AND_GAPS: usize = 60;
        const BAR: usize = 8;
        const LEAST_FORMULA_ROOM: usize = 60;
        let notation = Notation::full(&listing.problem, Charset::Unicode);
        let widest =
            |cell: &dyn Fn(&_) -> usize| listing.entries.iter().map(cell).max().unwrap_or(0);
        // What stands beside the formulas: the numbers and gaps, the indices, the reasons and the
        // bars.
        let beside = NUMBERS_AND_GAPS
            + widest(&|entry| points(&Line::text(entry.indices_text())))
            + widest(&|entry| points(&entry.reason_line()));
        let bars = widest(&|entry| BAR * entry.depth);
        let room = self.slide.width.saturating_sub(beside + bars).max(LEAST_FORMULA_ROOM);
        let longest = widest(&|entry| points(&notation.formula(entry.formula)));
        // The setter breaks a formula into rows by a width that errs on the large side. So that is
        // turned off if every formula fits by the closer estimate of `points`.
        let cell_points = if longest <= room { usize::MAX } else { room };
        // A long listing is cut into tables that are three rows short of a full slide.
        let setter = Setter { cell_points, table_rows: self.slide.height / ROW - 3, ..self.setter };
        for boxed in setter.listing_rows(listing)? {
            self.push(SlideItem {
                kind: SlideItemKind::Proof,
                code: boxed.code,
                width: beside + bars + longest.min(room),
                height: boxed.rows * ROW,
            });
        }
        self.add_each(&listing.flaws().collect::<Vec<_>>())
    }

    /// Adds paragraphs so that a frame may end between any two of them.
    fn add_each(&mut self, paragraphs: &[Line]) -> Result<(), Refused> {
        for paragraph in paragraphs {
            self.add_words(std::slice::from_ref(paragraph))?;
        }
        Ok(())
    }

    /// Adds a block of this size, or a note in its place if it is a picture that no slide holds.
    fn add(
        &mut self,
        kind: SlideItemKind,
        block: &Block,
        [width, height]: [usize; 2],
    ) -> Result<(), Refused> {
        if kind != SlideItemKind::Words && !self.slide.holds([width, height]) {
            return self.add_words(&[Line::text(
                "A picture is left out here, since it is too large to be read on a slide.",
            )]);
        }
        for boxed in self.setter.boxes(block)? {
            self.push(SlideItem { kind, code: boxed.code, width, height });
        }
        Ok(())
    }

    /// Puts an item beside the last one, below it, or on a new frame.
    fn push(&mut self, item: SlideItem) {
        let used_height: usize = self.items.iter().map(|item| item.height + GAP).sum();
        // Two figures stand side by side if together they take at most four fifths of the width,
        // and the frame does not grow too high.
        if let Some(last) = self.items.last_mut()
            && last.kind == SlideItemKind::Figure
            && item.kind == SlideItemKind::Figure
            && last.width + GUTTER + item.width <= self.slide.width * 4 / 5
            && used_height - last.height + item.height <= self.slide.height
        {
            last.code =
                format!("{}\\hspace{{{GUTTER}pt}}{}", centred(&last.code), centred(&item.code));
            last.width += GUTTER + item.width;
            last.height = last.height.max(item.height);
            return;
        }
        if used_height + item.height > self.height_allowed(item.kind) {
            self.end_frame();
        }
        self.items.push(item);
    }

    /// How high the current frame may become by taking an item of this kind. With 0 the item always
    /// starts a new frame.
    fn height_allowed(&self, kind: SlideItemKind) -> usize {
        use SlideItemKind::{Figure, Proof, Words};
        let has = |kind| self.items.iter().any(|item| item.kind == kind);
        match kind {
            Proof => 0,
            // Words go under a proof only while the frame stays well short of full.
            Words if has(Proof) => self.slide.height * 2 / 3,
            Words if !has(Figure) => MOST_ROWS_OF_WORDS * ROW,
            // Two figures with no words between them are two ideas.
            Figure if self.items.last().is_some_and(|last| last.kind != Words) => 0,
            Words | Figure => self.slide.height - ROW,
        }
    }

    fn end_frame(&mut self) {
        if self.items.is_empty() {
            return;
        }
        let boxes: Vec<_> =
            self.items.drain(..).map(|item| format!("\\hbox{{%\n{}}}", item.code)).collect();
        let body = boxes.join(&format!("\\nointerlineskip\\vskip {GAP}pt\n"));
        // `\germaneslide`, from slide.tex, sets `\germanepart` as large as the frame has room for.
        self.frames += &format!(
            "\\begin{{frame}}{{{}}}\n\\def\\germanepart{{\\vbox{{{body}}}}}\\germaneslide\n\
             \\end{{frame}}\n",
            self.title
        );
    }
}

/// Centres a box vertically, so that two figures side by side line up at their middles.
fn centred(code: &str) -> String {
    format!("$\\vcenter{{\\hbox{{{code}}}}}$")
}
