//! Sets blocks as unbreakable boxes of LaTeX. Text, tables and listings are done here, and
//! `figures` and `machine` add the pictures.
//!
//! TeX is never left to break a line. Lines are broken here and stacked in a `tabular`, so that
//! each box has a natural size to which a page can be cut, or by which it can be scaled.

use super::measure::fold;
use super::pages::Boxed;
use crate::output::export::tex_escape::Escaper;
use crate::output::{Block, Line, Listing, Notation, Refused, Tone};
use crate::syntax::Charset;

/// No line or picture may be wider than this.
const MOST_COLUMNS: usize = 1_500;
const HEADING_COLUMNS: usize = 80;

/// The settings that say where lines and tables are broken.
#[derive(Clone, Copy)]
pub struct Setter {
    pub escaper: Escaper,
    /// A paragraph is wrapped to this many columns.
    pub paragraph_columns: usize,
    /// A cell that is wider than this many points is folded into several rows.
    pub cell_points: usize,
    /// A table is cut after this many rows of text.
    pub table_rows: usize,
    /// Whether a proof appears step by step, as beamer can show it.
    pub uncovers: bool,
}

/// The code of a cell or of a row of a table.
pub struct Piece {
    pub code: String,
    /// How many rows of text it is high.
    rows: usize,
}

/// Which row of a line that is broken into several lines up with its neighbours.
#[derive(Clone, Copy)]
pub enum Baseline {
    Top,
    Bottom,
}

impl Piece {
    /// Joins cells into a row.
    fn row(cells: &[Self]) -> Self {
        let codes: Vec<_> = cells.iter().map(|cell| cell.code.as_str()).collect();
        Self {
            code: codes.join(" & "),
            rows: cells.iter().map(|cell| cell.rows).max().unwrap_or(1),
        }
    }
}

impl Setter {
    /// Sets one block. A long text or table makes several boxes.
    pub fn boxes(&self, block: &Block) -> Result<Vec<Boxed>, Refused> {
        match block {
            Block::Heading(line) => self.heading(line),
            Block::Paragraph(line) | Block::Display(line) => {
                self.stack(&line.wrapped(self.paragraph_columns))
            }
            Block::Prose(paragraphs) => {
                let lines = paragraphs.iter().flat_map(|line| line.wrapped(self.paragraph_columns));
                self.stack(&lines.collect::<Vec<_>>())
            }
            Block::Lines(lines) => self.stack(lines),
            Block::Table(rows) => self.table(rows),
            Block::Listing(listing) => self.listing(listing),
            // The pictures are an order, a tableau, a machine and a proof tree.
            Block::Order(hasse) => Ok(vec![self.order(hasse)?]),
            Block::Branching(tree) => Ok(vec![self.branching(tree)?]),
            Block::Drawing(drawing) => Ok(vec![self.drawing(drawing)?]),
            Block::Tree(inferences) => Ok(vec![self.tree(inferences)?]),
        }
    }

    /// A heading is set large, unless it has a formula or other text in it.
    fn heading(&self, line: &Line) -> Result<Vec<Boxed>, Refused> {
        let mut boxes = self.stack(&line.wrapped(HEADING_COLUMNS))?;
        if line.spans().all(|(_, tone)| tone == Tone::Heading) {
            for boxed in &mut boxes {
                // The rule of no width is a strut, which makes room above the heading.
                boxed.code = format!("{{\\large\\rule{{0pt}}{{3.2ex}}{}}}", boxed.code);
            }
        }
        Ok(boxes)
    }

    /// Sets lines one below the other, flush left.
    fn stack(&self, lines: &[Line]) -> Result<Vec<Boxed>, Refused> {
        let rows = lines.iter().map(|line| self.cell(line)).collect::<Result<_, _>>()?;
        Ok(self.tabulars("@{}l@{}", rows))
    }

    /// Sets a table with a rule below its first row and beside its first column.
    fn table(&self, table: &[Vec<Line>]) -> Result<Vec<Boxed>, Refused> {
        let mut rows = Vec::new();
        for lines in table {
            let cells: Vec<_> =
                lines.iter().map(|line| self.cell(line)).collect::<Result<_, _>>()?;
            rows.push(Piece::row(&cells));
        }
        if let Some(below_header) = rows.get_mut(1) {
            below_header.code.insert_str(0, "\\hline ");
        }
        let columns = table.iter().map(Vec::len).max().unwrap_or(0);
        Ok(self.tabulars(&format!("l|{}", "l".repeat(columns.saturating_sub(1))), rows))
    }

    /// On slides, hides the code until this step, counted from 1.
    pub fn at_step(&self, step: usize, code: String) -> String {
        if self.uncovers && step > 1 { format!("\\visible<{step}->{{{code}}}") } else { code }
    }

    /// Sets a proof in numbered lines, and below it what is wrong with it.
    fn listing(&self, listing: &Listing) -> Result<Vec<Boxed>, Refused> {
        let mut boxes = self.listing_rows(listing)?;
        for flaw in listing.flaws() {
            boxes.extend(self.stack(&flaw.wrapped(self.paragraph_columns))?);
        }
        Ok(boxes)
    }

    /// Sets the numbered lines alone.
    pub fn listing_rows(&self, listing: &Listing) -> Result<Vec<Boxed>, Refused> {
        // `tabulars` cuts a long listing into several tables. On slides each table has a slide of
        // its own, on which its lines appear one by one from step 1. So the cuts are foreseen here:
        // `step` counts the lines of the current table, and `used_rows` its rows of text.
        let mut step = 0;
        let mut used_rows = 0;
        let notation = Notation::full(&listing.problem, Charset::Unicode);
        let mut rows = Vec::new();
        for (entry, number) in listing.entries.iter().zip(1..) {
            let formula = notation.formula(entry.formula);
            // The bar of each subproof is counted as three columns.
            check_width(formula.width() + 3 * entry.depth + entry.indices_text().len())?;
            // `outer_depth` counts the subproofs around the line, without one that it opens itself.
            let mut bars = "\\vline\\hspace{.7em}".repeat(entry.outer_depth());
            if entry.opens_subproof {
                // A subproof's bar starts a little lower, to part it from one that ends just above.
                bars += "\\vrule height 1.6ex\\rlap{\\rule[-.8ex]{2em}{.4pt}}\\hspace{.7em}";
            }
            let mut formula = self.cell(&formula)?;
            formula.code.insert_str(0, &bars);
            if used_rows + formula.rows > self.table_rows {
                step = 0;
                used_rows = 0;
            }
            step += 1;
            used_rows += formula.rows;
            // A row has the line's number, its formula, its indices, and its rule with what that
            // cites.
            let cells = [
                Piece { code: format!("{number}"), rows: 1 },
                formula,
                self.cell(&Line::text(entry.indices_text()))?,
                self.cell(&entry.reason_line())?,
            ];
            rows.push(Piece::row(
                &cells.map(|cell| Piece { code: self.at_step(step, cell.code), ..cell }),
            ));
        }
        Ok(self.tabulars("rlll", rows))
    }

    /// Sets a line as the cell of a table, folded if it is too wide.
    pub fn cell(&self, line: &Line) -> Result<Piece, Refused> {
        // An accent takes no column, but it does take room if it is shown by its code point.
        check_width(line.width().max(line.to_string().chars().count()))?;
        Ok(self.folded(line, self.cell_points, Baseline::Top))
    }

    /// Sets a line in as many rows as it needs to keep within `room` points.
    pub fn folded(&self, line: &Line, room: usize, baseline: Baseline) -> Piece {
        let baseline = match baseline {
            Baseline::Top => 't',
            Baseline::Bottom => 'b',
        };
        let rows: Vec<_> = fold(line, room).iter().map(|row| self.escaper.line(row)).collect();
        let code = match &rows[..] {
            [only] => only.clone(),
            _ => tabular(&format!("[{baseline}]{{@{{}}l@{{}}}}"), &rows),
        };
        Piece { code, rows: rows.len() }
    }

    /// Sets rows as tables with these column specifiers. A long table is cut into several, between
    /// which a page can end.
    fn tabulars(&self, columns: &str, rows: Vec<Piece>) -> Vec<Boxed> {
        let mut boxes = Vec::new();
        let mut rows = rows.into_iter().peekable();
        while let Some(first) = rows.next() {
            let mut codes = vec![first.code];
            let mut used = first.rows;
            while let Some(row) = rows.next_if(|row| used + row.rows <= self.table_rows) {
                codes.push(row.code);
                used += row.rows;
            }
            boxes.push(Boxed {
                code: tabular(&format!("{{{columns}}}"), &codes),
                rows: used,
                is_heading: false,
            });
        }
        boxes
    }
}

/// Refuses a line or a picture that is too wide for TeX.
pub fn check_width(columns: usize) -> Result<(), Refused> {
    if columns > MOST_COLUMNS {
        return Err(Refused(format!(
            "a line would be {columns} characters wide, past the limit of 1,500 for LaTeX"
        )));
    }
    Ok(())
}

/// One `tabular` environment. `arguments` has its brackets and braces already.
pub fn tabular(arguments: &str, rows: &[String]) -> String {
    // The empty group keeps a row that starts with [ or * from being read as an argument of \\.
    let guarded =
        |row: &String| if row.starts_with(['[', '*']) { format!("{{}}{row}") } else { row.clone() };
    let body = rows.iter().map(guarded).collect::<Vec<_>>().join(" \\\\\n");
    format!("\\begin{{tabular}}{arguments}\n{body}\n\\end{{tabular}}")
}
