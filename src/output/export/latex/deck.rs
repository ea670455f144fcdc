//! A page as beamer frames: each heading starts one, and what would have to shrink too far goes on in the next.

use super::measure::{points, tree_points};
use super::{Setter, pages};
use crate::output::export::tex_escape::Escaper;
use crate::output::{Block, Format, Line, Listing, Notation, Refused, Slide, Tone, page};
use crate::syntax::Charset;

const SLIDE: &str = include_str!("slide.tex");
const PREAMBLE: &str = "\\documentclass[aspectratio=169]{beamer}\n\\usepackage{amssymb,bussproofs}\n\
    \\usefonttheme[onlymath]{serif}\n\\setbeamertemplate{navigation symbols}{}\n";
const ROW: usize = 12;
const GAP: usize = 7;
/// Between two things side by side.
const GUTTER: usize = 20;
/// Words alone are set large, so a frame holds fewer of them.
const MOST_ROWS_OF_WORDS: usize = 11;
const TITLE_COLUMNS: usize = 62;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Words,
    /// It may stand beside another.
    Figure,
    /// It is uncovered step by step, and has its frame to itself.
    Proof,
}

struct Item {
    kind: Kind,
    code: String,
    width: usize,
    height: usize,
}

struct Deck {
    setter: Setter,
    slide: Slide,
    title: String,
    items: Vec<Item>,
    frames: String,
}

/// The first block is the headline.
pub fn deck(
    blocks: &[Block],
    format: Format,
    slide: Slide,
    escaper: Escaper,
) -> Result<String, Refused> {
    let paragraph_columns = slide.text_columns() * 3 / 4;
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
            // A title has one line, so a long one is also given in full.
            if place == 0 || heading.width() > TITLE_COLUMNS {
                deck.title.clear();
                deck.add_block(&Block::Paragraph(heading.clone()))?;
                deck.end_frame();
            }
            let plain = |(text, tone)| {
                Line::new(text, if tone == Tone::Heading { Tone::Text } else { tone })
            };
            let title =
                heading.spans().map(plain).fold(Line::default(), |all, next| all.then(&next));
            deck.title = escaper.line(&title.clipped(TITLE_COLUMNS, Charset::Unicode));
        } else {
            deck.add_block(block)?;
        }
    }
    deck.end_frame();
    let macros = format!("{SLIDE}{}", pages::signs_of(&deck.frames));
    Ok(if format == Format::Beamer {
        format!("{PREAMBLE}{macros}\\begin{{document}}\n{}\\end{{document}}\n", deck.frames)
    } else {
        format!("% Needs \\usepackage{{amssymb,bussproofs}}\n{macros}{}", deck.frames)
    })
}

impl Deck {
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
                self.add(Kind::Figure, block, [hasse.columns() * 13 / 2, hasse.rows() * 14])
            }
            Block::Drawing(drawing) => {
                self.add(Kind::Figure, block, Slide::size_of(&drawing.diagram))
            }
            Block::Branching(tree) => {
                let rows = self.slide.height / 14 - 1;
                for top in (0..tree.rows()).step_by(rows) {
                    let window = tree.window(top, rows);
                    let size = [window.columns() * 11 / 2, window.rows() * 14];
                    self.add(Kind::Proof, &Block::Branching(window), size)?;
                }
                Ok(())
            }
            Block::Tree(inferences) => match tree_points(inferences) {
                size if self.slide.holds(size) => self.add(Kind::Proof, block, size),
                _ => self.add_words(&page::outline(inferences, Charset::Unicode)),
            },
        }
    }

    fn add_words(&mut self, lines: &[Line]) -> Result<(), Refused> {
        let lines: Vec<_> =
            lines.iter().flat_map(|line| line.wrapped(self.setter.paragraph_columns)).collect();
        for part in lines.chunks(MOST_ROWS_OF_WORDS) {
            let width = part.iter().map(points).max().unwrap_or(0).min(self.slide.width);
            self.add(Kind::Words, &Block::Lines(part.into()), [width, part.len() * ROW])?;
        }
        Ok(())
    }

    /// A large one is cut into parts, each with the first row and the first column.
    fn add_table(&mut self, rows: &[Vec<Line>]) -> Result<(), Refused> {
        let Some((head, body)) = rows.split_first() else { return Ok(()) };
        let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
        let width = |column| {
            ROW + rows.iter().filter_map(|row| row.get(column)).map(points).max().unwrap_or(0)
        };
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
            let most = self.slide.height / ROW - 2;
            for start in (0..body.len().max(1)).step_by(most) {
                let part: Vec<_> =
                    [head].into_iter().chain(body[start..].iter().take(most)).map(cut).collect();
                let height = part.len() * ROW;
                self.add(Kind::Figure, &Block::Table(part), [used, height])?;
            }
            first = last;
            if first >= columns {
                return Ok(());
            }
        }
    }

    fn add_listing(&mut self, listing: &Listing) -> Result<(), Refused> {
        let notation = Notation::full(&listing.problem, Charset::Unicode);
        let widest =
            |cell: &dyn Fn(&_) -> usize| listing.entries.iter().map(cell).max().unwrap_or(0);
        let beside = 60
            + widest(&|entry| points(&Line::text(entry.indices_text())))
            + widest(&|entry| points(&entry.reason_line()));
        let bars = widest(&|entry| 8 * entry.depth);
        // A formula that is too long is folded, by an estimate that is on the large side.
        let room = self.slide.width.saturating_sub(beside + bars).max(60);
        let setter =
            Setter { cell_points: room, table_rows: self.slide.height / ROW - 3, ..self.setter };
        let longest = widest(&|entry| points(&notation.formula(entry.formula)));
        let setter =
            if longest <= room { Setter { cell_points: usize::MAX, ..setter } } else { setter };
        for boxed in setter.listing_rows(listing)? {
            self.push(Item {
                kind: Kind::Proof,
                code: boxed.code,
                width: beside + bars + longest.min(room),
                height: boxed.rows * ROW,
            });
        }
        self.add_each(&listing.flaws().collect::<Vec<_>>())
    }

    /// A frame may end between any two of them.
    fn add_each(&mut self, paragraphs: &[Line]) -> Result<(), Refused> {
        for paragraph in paragraphs.chunks(1) {
            self.add_words(paragraph)?;
        }
        Ok(())
    }

    fn add(
        &mut self,
        kind: Kind,
        block: &Block,
        [width, height]: [usize; 2],
    ) -> Result<(), Refused> {
        if kind != Kind::Words && !self.slide.holds([width, height]) {
            return self.add_words(&[Line::text(
                "A picture is left out here, since it is too large to be read on a slide.",
            )]);
        }
        for boxed in self.setter.boxes(block)? {
            self.push(Item { kind, code: boxed.code, width, height });
        }
        Ok(())
    }

    fn push(&mut self, item: Item) {
        let used: usize = self.items.iter().map(|item| item.height + GAP).sum();
        if let Some(last) = self.items.last_mut()
            && (last.kind, item.kind) == (Kind::Figure, Kind::Figure)
            && last.width + GUTTER + item.width <= self.slide.width * 4 / 5
            && used - last.height + item.height <= self.slide.height
        {
            last.code =
                format!("{}\\hspace{{{GUTTER}pt}}{}", centred(&last.code), centred(&item.code));
            last.width += GUTTER + item.width;
            last.height = last.height.max(item.height);
            return;
        }
        let has = |kind| self.items.iter().any(|item| item.kind == kind);
        let room = match item.kind {
            Kind::Proof => 0,
            Kind::Words if has(Kind::Proof) => self.slide.height * 2 / 3,
            Kind::Words if !has(Kind::Figure) => MOST_ROWS_OF_WORDS * ROW,
            // Two figures with no words between them are two ideas.
            Kind::Figure if self.items.last().is_some_and(|last| last.kind != Kind::Words) => 0,
            Kind::Words | Kind::Figure => self.slide.height - ROW,
        };
        if used + item.height > room {
            self.end_frame();
        }
        self.items.push(item);
    }

    fn end_frame(&mut self) {
        if self.items.is_empty() {
            return;
        }
        let boxes: Vec<_> =
            self.items.drain(..).map(|item| format!("\\hbox{{%\n{}}}", item.code)).collect();
        let body = boxes.join(&format!("\\nointerlineskip\\vskip {GAP}pt\n"));
        self.frames += &format!(
            "\\begin{{frame}}{{{}}}\n\\def\\germanepart{{\\vbox{{{body}}}}}\\germaneslide\n\\end{{frame}}\n",
            self.title
        );
    }
}

fn centred(code: &str) -> String {
    format!("$\\vcenter{{\\hbox{{{code}}}}}$")
}
