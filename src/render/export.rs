//! A proof or an explanation, in one view and one format.

use super::page::{Block, set};
use super::pieces::{Room, pieces};
use super::{Lambda, Letters, Line, Listing, Notation, Refused, Tone, View, latex, svg, table, why};
use crate::budget::Stop;
use crate::explain::{Answer, Diagnosis, Explanation};
use crate::kernel::{Derivation, Proof, Refutation, Standing};
use crate::syntax::{Charset, Problem};
use crate::translate::Terms;

/// A format for people to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Plain text.
    Text,
    /// A whole LaTeX document, on pages cut to fit.
    Latex,
    /// LaTeX to paste into a document that loads `amssymb` and `bussproofs`.
    LatexFragment,
    /// A self-contained picture.
    Svg,
}

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Proof(&'a Proof),
    Explanation(&'a Explanation, &'a Refutation),
}

impl<'a> Subject<'a> {
    /// Fails if there is nothing to show: the verdict is unknown, or not yet explained.
    pub fn of(answer: &'a Answer, explanation: Option<&'a Explanation>) -> Result<Self, Stop> {
        match answer {
            Answer::Provable(theorem) => Ok(Self::Proof(theorem.proof())),
            Answer::Unprovable(refutation) => {
                Ok(Self::Explanation(explanation.ok_or(Stop::Time)?, refutation))
            }
            Answer::Unknown(stop) => Err(*stop),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Export<'a> {
    pub problem: &'a Problem,
    pub view: View,
    pub format: Format,
    pub charset: Charset,
    /// The columns that text may take.
    pub width: usize,
}

/// `provable in R→: a → a`.
pub fn headline(problem: &Problem, verdict: &str, charset: Charset) -> Line {
    let lead = format!("{verdict} in {}: ", problem.logic().name(charset));
    Line::new(lead, Tone::Heading).then(&Notation::full(problem, charset).sequent(&[]))
}

impl Export<'_> {
    /// The width of text that goes to a file.
    pub const WIDTH: usize = 100;

    pub fn write(&self, subject: Subject) -> Result<String, Refused> {
        let export = Self {
            charset: if self.format == Format::Text { self.charset } else { Charset::Unicode },
            ..*self
        };
        let (verdict, body) = match subject {
            Subject::Proof(proof) if proof.standing() == Standing::Complete => {
                ("provable", export.proof(proof)?)
            }
            Subject::Proof(proof) if proof.standing() == Standing::NearMiss => {
                ("near miss", export.proof(proof)?)
            }
            Subject::Proof(proof) => ("unfinished proof", export.proof(proof)?),
            Subject::Explanation(Explanation { diagnosis, search }, refutation) => (
                "unprovable",
                [export.diagnosis(diagnosis), why::evidence(self.problem, search, refutation)].concat(),
            ),
        };
        let headline = headline(self.problem, verdict, export.charset);
        if self.format == Format::Text {
            return Ok(format!("{headline}\n\n{}", export.text(&body)));
        }
        let blocks = [vec![Block::Heading(headline)], body].concat();
        match self.format {
            Format::Svg => svg::svg(&blocks),
            _ => latex::latex(&blocks, self.format == Format::Latex, self.problem.formulas.has_constants()),
        }
    }

    pub fn text(&self, blocks: &[Block]) -> String {
        set(blocks, self.width, self.charset)
            .iter()
            .map(|line| line.to_string().trim_end().to_owned() + "\n")
            .collect()
    }

    /// The sentence, the core, the near miss and the repairs.
    pub fn diagnosis(&self, diagnosis: &Diagnosis) -> Vec<Block> {
        let mut blocks = why::opening(self.problem, diagnosis, usize::MAX);
        if let Some(near_miss) = &diagnosis.near_miss {
            let view = if self.view.is_tree() { self.view } else { View::Focused };
            blocks.push(Block::Heading(Line::new(
                "Near miss: a proof but for the steps marked idle",
                Tone::Heading,
            )));
            let too_large = |Refused(cause)| {
                vec![Block::Paragraph(Line::text(format!("It is left out, since {cause}.")))]
            };
            blocks.extend(Self { view, ..*self }.proof(near_miss).unwrap_or_else(too_large));
        }
        if !diagnosis.repairs.is_empty() {
            blocks.push(Block::Heading(Line::new("Repairs, each confirmed provable", Tone::Heading)));
            let row = |repair| why::repair(repair, usize::MAX).to_vec();
            blocks.push(Block::Lines(table(
                &diagnosis.repairs.iter().map(row).collect::<Vec<_>>(),
                2,
                self.charset,
            )));
        }
        blocks
    }

    pub fn proof(&self, proof: &Proof) -> Result<Vec<Block>, Refused> {
        let (view, notation) = (self.view.for_proof(proof), Notation::full(self.problem, self.charset));
        if view.is_tree() {
            return self.trees(proof, view);
        }
        let terms = Terms::new(self.problem, proof)?;
        let listing = match view {
            View::Fitch => Listing::fitch(self.problem, &terms),
            View::Hilbert => Listing::hilbert(self.problem, &terms)?,
            _ => {
                let lambda = Lambda::new(&terms, self.charset);
                let typed = lambda
                    .term(None)
                    .and(" : ", Tone::Formula)
                    .then(&notation.formula(self.problem.sequent.goal));
                let declarations: Vec<_> = lambda.declarations(&notation).collect();
                let legend = [Block::Heading(Line::text("where")), Block::Lines(declarations)];
                return Ok([Block::Display(typed)]
                    .into_iter()
                    .chain(legend.into_iter().filter(|_| !terms.variables.is_empty()))
                    .collect());
            }
        };
        let widest = listing
            .entries
            .iter()
            .map(|entry| listing.problem.formulas.text_bytes(entry.formula) + 4 * entry.depth)
            .max();
        self.within_limit(widest.unwrap_or(0).saturating_mul(listing.entries.len()))?;
        Ok(vec![Block::Listing(listing)])
    }

    fn trees(&self, proof: &Derivation, view: View) -> Result<Vec<Block>, Refused> {
        let formulas = &self.problem.formulas;
        let bytes = |step| {
            proof[step].conclusion.sequent().formulas().map(|id| formulas.text_bytes(id) + 2).sum::<usize>()
        };
        let (widest, total) =
            proof.ids().map(bytes).fold((0, 0), |(widest, total), bytes| (bytes.max(widest), total + bytes));
        self.within_limit(total)?;
        let letters = if widest > 130 { Letters::new(self.problem) } else { Letters::default() };
        let notation = Notation { letters: &letters, ..Notation::full(self.problem, self.charset) };
        let room = match self.format {
            Format::Text => Room { steps: usize::MAX, columns: usize::MAX },
            _ => Room { steps: 60, columns: 260 },
        };
        let mut blocks = Vec::new();
        if !letters.is_empty() {
            blocks.extend([
                Block::Heading(Line::new("Abbreviations", Tone::Heading)),
                Block::Lines(notation.legend().collect()),
            ]);
        }
        for (name, tree) in
            pieces(&view.skeleton(proof), room, "Lemma", |step| view.inference(proof, step, &notation))
        {
            let heading = name.or_else(|| (!blocks.is_empty()).then(|| "Proof".into()));
            blocks.extend(heading.map(|heading| Block::Heading(Line::new(heading, Tone::Heading))));
            blocks.push(Block::Tree(tree));
        }
        Ok(blocks)
    }

    fn within_limit(&self, bytes: usize) -> Result<(), Refused> {
        let (limit, name) = if self.format == Format::Text { (64, "text") } else { (2, "LaTeX and SVG") };
        match bytes > limit << 20 {
            true => Err(Refused(format!(
                "written out it would pass the limit of {limit} MiB for {name}; JSON is more compact"
            ))),
            false => Ok(()),
        }
    }
}
