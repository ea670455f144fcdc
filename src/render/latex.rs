//! A page as LaTeX, with `bussproofs` for trees.

use super::page::Block;
use super::tex_escape::Escaper;
use super::{Inference, Line, Listing, Notation, Picture, Refused};
use crate::syntax::Charset;

/// TeX can measure no box wider than about 3,000 characters.
const MOST_COLUMNS: usize = 1_500;
const ROWS_PER_PAGE: usize = 90;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amssymb,bussproofs}
% Each page is cut to the size of what stands on it.
\newbox\sheet
\newcommand\fitpage[1]{%
  \setbox\sheet=\vbox{#1}%
  \pdfpagewidth=\dimexpr\wd\sheet+2cm\relax
  \pdfpageheight=\dimexpr\ht\sheet+\dp\sheet+2cm\relax
  \hoffset=\dimexpr1cm-1in\relax \voffset=\hoffset
  \shipout\box\sheet}
\begin{document}
";

/// One unbreakable box, and about how many rows it takes.
type Boxed = (String, usize);

pub fn latex(blocks: &[Block], whole: bool, constants: bool) -> Result<String, Refused> {
    let escaper = Escaper { constants };
    let mut all: Vec<(Boxed, bool)> = Vec::new();
    for block in blocks {
        all.extend(
            boxes(block, escaper)?.into_iter().map(|boxed| (boxed, matches!(block, Block::Heading(_)))),
        );
    }
    let (mut pages, mut used): (Vec<Vec<String>>, _) = (Vec::new(), 0);
    // A heading stays with what follows it.
    for group in all.split_inclusive(|&(_, is_heading)| !is_heading) {
        let rows: usize = group.iter().map(|((_, rows), _)| rows + 1).sum();
        let codes = group.iter().map(|((code, _), _)| code.clone());
        match pages.last_mut().filter(|_| used + rows <= ROWS_PER_PAGE) {
            Some(page) => page.extend(codes),
            None => {
                pages.push(codes.collect());
                used = 0;
            }
        }
        used += rows;
    }
    if !whole {
        let paragraphs: Vec<_> =
            pages.concat().iter().map(|code| format!("\\noindent{{}}{code}\n")).collect();
        return Ok(format!(
            "% Needs \\usepackage{{amssymb,bussproofs}}\n{}",
            paragraphs.join("\n\\medskip\n")
        ));
    }
    let page = |page: &Vec<String>| {
        let boxes: Vec<_> = page.iter().map(|code| format!("\\hbox{{%\n{code}}}\n")).collect();
        format!("\\fitpage{{%\n{}}}\n", boxes.join("\\vskip 2ex\n"))
    };
    Ok(format!("{PREAMBLE}{}\\end{{document}}\n", pages.iter().map(page).collect::<String>()))
}

fn boxes(block: &Block, escaper: Escaper) -> Result<Vec<Boxed>, Refused> {
    let stacked = |lines: &[Line]| -> Result<_, Refused> {
        lines.iter().try_for_each(|line| fits(line.width()))?;
        Ok(tabular("@{}l@{}", lines.iter().map(|line| escaper.line(line)).collect()))
    };
    match block {
        Block::Heading(line) | Block::Paragraph(line) | Block::Display(line) => stacked(&line.wrapped(80)),
        Block::Lines(lines) => stacked(lines),
        Block::Table(rows) => {
            let row = |cells: &Vec<Line>| {
                cells.iter().map(|cell| escaper.line(cell)).collect::<Vec<_>>().join(" & ")
            };
            let mut lines: Vec<_> = rows.iter().map(row).collect();
            lines.iter_mut().skip(1).take(1).for_each(|first| first.insert_str(0, "\\hline "));
            Ok(tabular(&format!("l|{}", "l".repeat(rows.first().map_or(1, Vec::len) - 1)), lines))
        }
        Block::Listing(listing) => numbered(listing, escaper),
        Block::Tree(inferences) => {
            let picture = Picture::new(inferences.clone());
            fits(picture.width)?;
            Ok(vec![(tree(inferences, escaper), picture.height * 2 / 3)])
        }
    }
}

fn fits(columns: usize) -> Result<(), Refused> {
    match columns > MOST_COLUMNS {
        true => Err(Refused(format!(
            "a line would be {columns} characters wide, past the limit of 1,500 for LaTeX"
        ))),
        false => Ok(()),
    }
}

fn tabular(columns: &str, rows: Vec<String>) -> Vec<Boxed> {
    // The empty group keeps a row that starts with [ or * from being read as an argument of \\.
    let guarded = |row: &String| if row.starts_with(['[', '*']) { format!("{{}}{row}") } else { row.clone() };
    let page = |rows: &[String]| {
        let body = rows.iter().map(guarded).collect::<Vec<_>>().join(" \\\\\n");
        (format!("\\begin{{tabular}}{{{columns}}}\n{body}\n\\end{{tabular}}"), rows.len())
    };
    rows.chunks(ROWS_PER_PAGE * 2 / 3).map(page).collect()
}

fn numbered(listing: &Listing, escaper: Escaper) -> Result<Vec<Boxed>, Refused> {
    let notation = Notation::full(&listing.problem, Charset::Unicode);
    let mut rows = Vec::new();
    for (entry, number) in listing.entries.iter().zip(1..) {
        let formula = notation.formula(entry.formula);
        fits(formula.width() + 3 * entry.depth + entry.indices_text().len())?;
        let bars = "\\vline\\hspace{.7em}".repeat(entry.depth - usize::from(entry.opens_subproof));
        // A subproof's bar starts a little lower, to part it from one that ends just above.
        let own = if entry.opens_subproof {
            "\\vrule height 1.6ex\\rlap{\\rule[-.8ex]{2em}{.4pt}}\\hspace{.7em}"
        } else {
            ""
        };
        let indices = escaper.line(&Line::text(entry.indices_text()));
        let reason = escaper.line(&Line::text(entry.reason()));
        rows.push(format!("{number} & {bars}{own}{} & {indices} & {reason}", escaper.line(&formula)));
    }
    Ok(tabular("rlll", rows))
}

fn tree(inferences: &[Inference], escaper: Escaper) -> String {
    let mut code = String::new();
    let mut pending = vec![(0, false)];
    while let Some((step, premises_done)) = pending.pop() {
        let Inference { conclusion, rule, stand_in, premises } = &inferences[step];
        if !premises_done {
            pending.push((step, true));
            pending.extend(premises.iter().rev().map(|&premise| (premise, false)));
            continue;
        }
        if premises.is_empty() {
            code += &format!(
                "\\AxiomC{{{}}}\n",
                stand_in.as_ref().map_or(String::new(), |line| escaper.line(line))
            );
        }
        code += &rule
            .as_ref()
            .map_or("\\noLine".into(), |rule| format!("\\RightLabel{{\\scriptsize {}}}", escaper.line(rule)));
        code += &format!(
            "\\{}InfC{{{}}}\n",
            if premises.len() == 2 { "Binary" } else { "Unary" },
            escaper.line(conclusion)
        );
    }
    code + "\\DisplayProof"
}
