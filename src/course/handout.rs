//! A sheet on paper: the handout for the students, and the teacher's answer key, both in LaTeX.

use super::{Sheet, SheetItem};
use crate::output::{Block, Export, Format, Line, Notation, Part, Refused, Tone, View};
use crate::prover::decide::{Answer, Effort, Verdict, answer};
use crate::prover::explain::Explanation;
use crate::prover::models::SearchDepth;
use crate::support::budget::Limits;
use crate::syntax::{Charset, ModelKind, Problem};

const PREAMBLE: &str = "\\documentclass{article}\n\
    \\usepackage{amssymb,bussproofs}\n\
    \\addtolength\\textwidth{3cm}\\addtolength\\hoffset{-1.5cm}\n";

/// Writes a sheet as a whole LaTeX document, without the lines that cannot be read.
///
/// With `key`, it is the answer key: each exercise is solved within those limits, and the verdicts
/// are returned too.
pub fn handout(sheet: &Sheet, key: Option<Limits>) -> Result<(String, Vec<Verdict>), Refused> {
    let mut body = Vec::new();
    let mut verdicts = Vec::new();
    for item in &sheet.items {
        match item {
            SheetItem::Heading(heading) => body.push(Block::heading(heading)),
            SheetItem::Exercise(exercise) => {
                let Ok((problem, _)) = &exercise.reading else { continue };
                let sequent = Notation::full(problem, Charset::Unicode).sequent(&[]);
                let line = Line::text(format!("({})  ", exercise.label)).then(&sequent);
                let Some(limits) = key else {
                    body.push(Block::Paragraph(line));
                    continue;
                };
                let (verdict, blocks) = solution(problem, limits);
                body.push(Block::Heading(line.and(format!("  is {verdict}."), Tone::Text)));
                body.extend(blocks);
                verdicts.push(verdict);
            }
        }
    }
    let lead = if key.is_some() { "Answer key, in" } else { "Exercises, in" };
    let title = format!("{lead} {}", sheet.dialect.logic);
    let fragment = Export::plain(
        Format::LatexFragment,
        Charset::Unicode,
        Line::new(title, Tone::Heading),
        body,
    )?;
    Ok((format!("{PREAMBLE}\\begin{{document}}\n{fragment}\\end{{document}}\n"), verdicts))
}

/// Solves one exercise for the key. A theorem gets a Fitch proof or a tableau. Anything else gets
/// the reason why it fails, and a frame or else a matrix.
fn solution(problem: &Problem, limits: Limits) -> (Verdict, Vec<Block>) {
    let budget = limits.start();
    let paragraph = |words: String| vec![Block::Paragraph(Line::text(words))];
    let answer = answer(problem, Effort::Evidence, &budget);
    let format = Format::LatexFragment;
    let charset = Charset::Unicode;
    let export = Export {
        problem,
        view: View::Fitch,
        part: None,
        format,
        charset,
        width: Export::WIDTH,
        limits,
    };
    let explanation = Explanation::of(problem, &answer, SearchDepth::Any, &budget);
    let blocks = match (&answer, explanation) {
        (Answer::Provable(theorem), _) => export
            .theorem(theorem)
            // A theorem with no Fitch proof is shown by whatever proof it has.
            .or_else(|_| Export { view: View::Focused, ..export }.theorem(theorem))
            .unwrap_or_else(|cause| paragraph(format!("The proof is left out, since {cause}."))),
        (Answer::Unprovable(refutation), Some(Explanation { diagnosis, models })) => {
            // FDE is taught by its four values, so there the matrix is shown.
            let shows_frame =
                models.frame.found.is_some() && problem.model_kind() != ModelKind::FourValues;
            let part = if shows_frame { Part::Frame } else { Part::Countermodel };
            let mut blocks = paragraph(diagnosis.sentence);
            blocks.extend(Export { part: Some(part), ..export }.evidence(&models, refutation));
            blocks
        }
        _ => paragraph("No verdict was reached in the time allowed.".into()),
    };
    (answer.verdict(), blocks)
}
