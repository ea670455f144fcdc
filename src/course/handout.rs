//! A sheet on paper: the handout, and its answer key.

use super::{Sheet, SheetItem};
use crate::output::{Block, Export, Format, Line, Notation, Part, Refused, Tone, View};
use crate::prover::decide::{Answer, Effort, Verdict, answer};
use crate::prover::explain::Explanation;
use crate::prover::models::SearchDepth;
use crate::support::budget::Limits;
use crate::syntax::{Charset, ModelKind, Problem};

/// A whole LaTeX document. With limits it is the key, and the verdicts that went into it are returned too.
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
    let title = format!(
        "{} {}",
        if key.is_some() { "Answer key, in" } else { "Exercises, in" },
        sheet.dialect.logic
    );
    let fragment = Export::plain(
        Format::LatexFragment,
        Charset::Unicode,
        Line::new(title, Tone::Heading),
        body,
    )?;
    let preamble = "\\documentclass{article}\n\\usepackage{amssymb,bussproofs}\n\\addtolength\\textwidth{3cm}\\addtolength\\hoffset{-1.5cm}\n";
    Ok((format!("{preamble}\\begin{{document}}\n{fragment}\\end{{document}}\n"), verdicts))
}

/// A Fitch proof or a tableau; or the reason, and a frame or else a matrix.
fn solution(problem: &Problem, limits: Limits) -> (Verdict, Vec<Block>) {
    let budget = limits.start();
    let say = |words: String| vec![Block::Paragraph(Line::text(words))];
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
    let blocks = match (&answer, Explanation::of(problem, &answer, SearchDepth::Any, &budget)) {
        (Answer::Provable(theorem), _) => export
            .theorem(theorem)
            .or_else(|_| Export { view: View::Focused, ..export }.theorem(theorem))
            .unwrap_or_else(|cause| say(format!("The proof is left out, since {cause}."))),
        (Answer::Unprovable(refutation), Some(Explanation { diagnosis, models })) => {
            let part =
                if models.frame.found.is_some() && problem.model_kind() != ModelKind::FourValues {
                    Part::Frame
                } else {
                    Part::Countermodel
                };
            [
                say(diagnosis.sentence),
                Export { part: Some(part), ..export }.evidence(&models, refutation),
            ]
            .concat()
        }
        _ => say("No verdict was reached in the time allowed.".into()),
    };
    (answer.verdict(), blocks)
}
