//! A page as LaTeX, with `bussproofs` for trees.

mod deck;
mod machine;
mod measure;
mod pages;

pub use measure::tree_points;
use measure::{fold, tree_rows};
use pages::Boxed;

use crate::output::export::tex_escape::Escaper;
use crate::output::tableau::Branching;
use crate::output::{
    Block, Format, Hasse, InferenceFigure, Line, Listing, Notation, Refused, Slide, Tone,
    TreePicture,
};
use crate::syntax::Charset;

const MOST_COLUMNS: usize = 1_500;
const TOO_LARGE: &str = "a tree would be larger than the 5 metres that LaTeX can measure";
const HEADING_COLUMNS: usize = 80;
/// The points past which a sequent in a tree is folded.
const SEQUENT_ROOM: usize = 2_000;

pub fn latex(blocks: &[Block], format: Format, escaper: Escaper) -> Result<String, Refused> {
    if let Some(slide) = Slide::of(format) {
        return deck::deck(blocks, format, slide, escaper);
    }
    let whole = format == Format::Latex;
    let setter = if whole {
        Setter {
            escaper,
            paragraph_columns: 80,
            cell_points: 2_000,
            table_rows: 60,
            uncovers: false,
        }
    } else {
        // What a slide holds across, and an article's page down, so that little has to shrink.
        Setter { escaper, paragraph_columns: 60, cell_points: 700, table_rows: 40, uncovers: false }
    };
    let mut boxes = Vec::new();
    for block in blocks {
        for boxed in setter.boxes(block)? {
            boxes.push(Boxed { is_heading: matches!(block, Block::Heading(_)), ..boxed });
        }
    }
    Ok(if whole { pages::document(&boxes) } else { pages::fragment(&boxes) })
}

/// Sets blocks as boxes, and says where lines and tables are broken.
#[derive(Clone, Copy)]
struct Setter {
    escaper: Escaper,
    paragraph_columns: usize,
    cell_points: usize,
    table_rows: usize,
    /// Whether a proof comes step by step, as beamer can show it.
    uncovers: bool,
}

/// A cell or a row of a table.
struct Piece {
    code: String,
    rows: usize,
}

impl Piece {
    fn row(cells: &[Self]) -> Self {
        let codes: Vec<_> = cells.iter().map(|cell| cell.code.as_str()).collect();
        Self {
            code: codes.join(" & "),
            rows: cells.iter().map(|cell| cell.rows).max().unwrap_or(1),
        }
    }
}

impl Setter {
    fn boxes(&self, block: &Block) -> Result<Vec<Boxed>, Refused> {
        match block {
            Block::Heading(line) => {
                let mut boxes = self.stack(&line.wrapped(HEADING_COLUMNS))?;
                for boxed in
                    boxes.iter_mut().filter(|_| line.spans().all(|(_, tone)| tone == Tone::Heading))
                {
                    boxed.code = format!("{{\\large\\rule{{0pt}}{{3.2ex}}{}}}", boxed.code);
                }
                Ok(boxes)
            }
            Block::Paragraph(line) | Block::Display(line) => {
                self.stack(&line.wrapped(self.paragraph_columns))
            }
            Block::Prose(lines) => self.stack(
                &lines
                    .iter()
                    .flat_map(|line| line.wrapped(self.paragraph_columns))
                    .collect::<Vec<_>>(),
            ),
            Block::Lines(lines) => self.stack(lines),
            Block::Table(rows) => self.table(rows),
            Block::Listing(listing) => self.listing(listing),
            Block::Order(hasse) => Ok(vec![self.order(hasse)?]),
            Block::Branching(tree) => Ok(vec![self.branching(tree)?]),
            Block::Drawing(drawing) => Ok(vec![self.drawing(drawing)?]),
            Block::Tree(inferences) => Ok(vec![self.tree(inferences)?]),
        }
    }

    fn stack(&self, lines: &[Line]) -> Result<Vec<Boxed>, Refused> {
        let rows = lines.iter().map(|line| self.cell(line)).collect::<Result<_, _>>()?;
        Ok(self.tabulars("@{}l@{}", rows))
    }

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

    /// Hidden before this step, counted from 1.
    fn at_step(&self, step: usize, code: String) -> String {
        if self.uncovers && step > 1 { format!("\\visible<{step}->{{{code}}}") } else { code }
    }

    fn listing(&self, listing: &Listing) -> Result<Vec<Boxed>, Refused> {
        let mut boxes = self.listing_rows(listing)?;
        for flaw in listing.flaws() {
            boxes.extend(self.stack(&flaw.wrapped(self.paragraph_columns))?);
        }
        Ok(boxes)
    }

    fn listing_rows(&self, listing: &Listing) -> Result<Vec<Boxed>, Refused> {
        // The step and the rows of text so far, in the table that is being filled.
        let mut step = 0;
        let mut used = 0;
        let notation = Notation::full(&listing.problem, Charset::Unicode);
        let mut rows = Vec::new();
        for (entry, number) in listing.entries.iter().zip(1..) {
            let formula = notation.formula(entry.formula);
            fits(formula.width() + 3 * entry.depth + entry.indices_text().len())?;
            let mut bars =
                "\\vline\\hspace{.7em}".repeat(entry.depth - usize::from(entry.opens_subproof));
            if entry.opens_subproof {
                // A subproof's bar starts a little lower, to part it from one that ends just above.
                bars += "\\vrule height 1.6ex\\rlap{\\rule[-.8ex]{2em}{.4pt}}\\hspace{.7em}";
            }
            let mut formula = self.cell(&formula)?;
            formula.code.insert_str(0, &bars);
            if used + formula.rows > self.table_rows {
                step = 0;
                used = 0;
            }
            step += 1;
            used += formula.rows;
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

    /// In LaTeX's own `picture`, which needs no package.
    fn order(&self, hasse: &Hasse) -> Result<Boxed, Refused> {
        const COLUMN: f64 = 6.5;
        const ROW: f64 = 14.0;
        fits(hasse.columns())?;
        let x = |column: usize| (column as f64 + 0.5) * COLUMN;
        let y = |row: f64| (hasse.rows() as f64 - row) * ROW;
        let mut code = format!(
            "{{\\unitlength=1pt\\begin{{picture}}({:.1},{:.1})\n",
            x(hasse.columns()),
            y(0.0)
        );
        for spot in &hasse.spots {
            let centre = x(spot.centre);
            let [upper, lower] = spot.extent().map(y);
            for below in spot.covers.iter().map(|&below| &hasse.spots[below]) {
                let across = x(below.centre);
                let end = y(below.extent()[0]);
                let mid_x = centre.midpoint(across);
                let mid_y = lower.midpoint(end);
                code += &format!(
                    "\\qbezier({centre:.1},{lower:.1})({mid_x:.1},{mid_y:.1})({across:.1},{end:.1})\n"
                );
            }
            for inset in [0.0, 2.0]
                .into_iter()
                .take(spot.vertex.as_ref().map_or(0, |vertex| vertex.border as usize))
            {
                let width = x(spot.width - 1) - 2.0 * inset;
                let height = upper - lower - 2.0 * inset;
                let left = centre - width / 2.0;
                let bottom = lower + inset;
                code += &format!(
                    "\\put({left:.1},{bottom:.1}){{\\framebox({width:.1},{height:.1}){{}}}}\n"
                );
            }
            for (row, line) in spot.label() {
                let middle = y(row as f64 + 0.5);
                let label = self.cell(line)?.code;
                code += &format!("\\put({centre:.1},{middle:.1}){{\\makebox(0,0){{{label}}}}}\n");
            }
        }
        Ok(Boxed { code: code + "\\end{picture}}", rows: hasse.rows() + 1, is_heading: false })
    }

    fn branching(&self, tree: &Branching) -> Result<Boxed, Refused> {
        const COLUMN: f64 = 5.5;
        const ROW: f64 = 14.0;
        fits(tree.columns())?;
        if tree.rows() > 1_000 {
            return Err(Refused(TOO_LARGE.into()));
        }
        let x = |column: usize| column as f64 * COLUMN;
        let y = |row: usize| (tree.rows() - row) as f64 * ROW;
        let mut code =
            format!("{{\\unitlength=1pt\\begin{{picture}}({:.1},{:.1})\n", x(tree.columns()), y(0));
        let mut step = 1;
        for part in &tree.parts {
            let centre = x(part.centre);
            let top = y(part.top);
            if let Some(from) = part.from.map(x) {
                let middle = format!("{:.1},{:.1}", from.midpoint(centre), top + ROW / 2.0);
                let edge = format!(
                    "\\qbezier({from:.1},{:.1})({middle})({centre:.1},{top:.1})",
                    top + ROW
                );
                code += &if self.uncovers {
                    format!("\\only<{step}->{{{edge}}}\n")
                } else {
                    edge + "\n"
                };
            }
            let mut rows = Vec::new();
            for cells in &part.cells {
                let [number, claim, reason] =
                    cells.each_ref().map(|cell| self.at_step(step, self.escaper.line(cell)));
                step += 1;
                rows.push(format!(
                    "\\vrule width 0pt height 10pt depth 4pt{{}}{number} & {claim} & \\footnotesize {reason}"
                ));
            }
            let table = tabular("{@{}r@{\\ \\ }l@{\\quad}l@{}}", &rows);
            code += &format!(
                "\\put({centre:.1},{top:.1}){{\\makebox(0,0)[t]{{\\normalsize{table}}}}}\n"
            );
        }
        Ok(Boxed { code: code + "\\end{picture}}", rows: tree.rows() + 1, is_heading: false })
    }

    fn tree(&self, inferences: &[InferenceFigure]) -> Result<Boxed, Refused> {
        fits(TreePicture::new(inferences.to_vec()).width)?;
        let Some(rows) = tree_rows(inferences, SEQUENT_ROOM) else {
            return Err(Refused(TOO_LARGE.into()));
        };
        let mut code = String::new();
        let mut arrivals = vec![1; inferences.len()];
        for (step, inference) in inferences.iter().enumerate() {
            for &premise in &inference.premises {
                arrivals[premise] = step + 2;
            }
        }
        let mut pending = vec![(0, false)];
        while let Some((step, premises_done)) = pending.pop() {
            let InferenceFigure { conclusion, rule, stand_in, premises } = &inferences[step];
            if !premises_done {
                pending.push((step, true));
                pending.extend(premises.iter().rev().map(|&premise| (premise, false)));
                continue;
            }
            // A tree grows from its root: a sequent comes with the rule below it, and its own rule next.
            let set = |line: &Line| self.folded(line, SEQUENT_ROOM, 'b').code;
            let [shown, proved] = [arrivals[step], step + 2];
            if premises.is_empty() {
                code += &format!(
                    "\\AxiomC{{{}}}\n",
                    self.at_step(proved, stand_in.as_ref().map(set).unwrap_or_default())
                );
            }
            if self.uncovers {
                code += &format!("\\only<-{}>{{\\noLine}}", proved - 1);
            }
            match rule {
                Some(rule) => {
                    code +=
                        &format!("\\RightLabel{{\\scriptsize {}}}", self.at_step(proved, set(rule)))
                }
                None => code += "\\noLine",
            }
            let arity = if premises.len() == 2 { "Binary" } else { "Unary" };
            code += &format!("\\{arity}InfC{{{}}}\n", self.at_step(shown, set(conclusion)));
        }
        Ok(Boxed { code: code + "\\DisplayProof", rows, is_heading: false })
    }

    fn cell(&self, line: &Line) -> Result<Piece, Refused> {
        // An accent takes no column, but it does take room if it is shown by its code point.
        fits(line.width().max(line.to_string().chars().count()))?;
        Ok(self.folded(line, self.cell_points, 't'))
    }

    /// `baseline` is `t` or `b`, for the row that lines up with its neighbours.
    fn folded(&self, line: &Line, room: usize, baseline: char) -> Piece {
        let rows: Vec<_> = fold(line, room).iter().map(|row| self.escaper.line(row)).collect();
        let code = match &rows[..] {
            [only] => only.clone(),
            _ => tabular(&format!("[{baseline}]{{@{{}}l@{{}}}}"), &rows),
        };
        Piece { code, rows: rows.len() }
    }

    /// A long table is cut into several, between which a page can end.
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

fn fits(columns: usize) -> Result<(), Refused> {
    if columns > MOST_COLUMNS {
        return Err(Refused(format!(
            "a line would be {columns} characters wide, past the limit of 1,500 for LaTeX"
        )));
    }
    Ok(())
}

fn tabular(arguments: &str, rows: &[String]) -> String {
    // The empty group keeps a row that starts with [ or * from being read as an argument of \\.
    let guarded =
        |row: &String| if row.starts_with(['[', '*']) { format!("{{}}{row}") } else { row.clone() };
    let body = rows.iter().map(guarded).collect::<Vec<_>>().join(" \\\\\n");
    format!("\\begin{{tabular}}{arguments}\n{body}\n\\end{{tabular}}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::Tone;

    /// No input makes every sign appear, so this cannot be with the other tests that need TeX.
    #[test]
    #[ignore = "needs TeX"]
    fn every_sign_compiles_in_mathematics_and_in_prose() {
        let signs = "a ∧ b ∨ ⊤ ⅋ c ≤ n² ≥ x₁₀ ⋆ y ≠ ω ↦ Σ ✓ ✗ ● ○ ■ □ × · − ‡ ─▶";
        let mut lines = [Tone::Formula, Tone::Marked, Tone::Text, Tone::Heading]
            .map(|tone| Line::new(signs, tone))
            .to_vec();
        lines.push(Line::text("(\"designated\", *) and “designated”"));
        let blocks = [Block::Lines(lines)];
        let fragment = latex(&blocks, Format::LatexFragment, Escaper { constants: false }).unwrap();
        let packages = "\\usepackage{amssymb,bussproofs}\\begin{document}";
        let documents = [
            latex(&blocks, Format::Latex, Escaper { constants: false }).unwrap(),
            format!("\\documentclass{{article}}{packages}{fragment}\\end{{document}}"),
            format!(
                "\\documentclass{{beamer}}{packages}\\begin{{frame}}{fragment}\\end{{frame}}\\end{{document}}"
            ),
        ];
        for document in documents {
            assert!(!document.contains("U+"), "{document}");
            let folder = tempfile::tempdir().unwrap();
            std::fs::write(folder.path().join("signs.tex"), &document).unwrap();
            let mut pdflatex = std::process::Command::new("pdflatex");
            let run = pdflatex
                .args(["-interaction=nonstopmode", "signs.tex"])
                .current_dir(&folder)
                .output();
            let log = std::fs::read(folder.path().join("signs.log")).unwrap();
            let log = String::from_utf8_lossy(&log);
            assert!(run.unwrap().status.success() && !log.contains("Missing character"), "{log}");
        }
    }
}
