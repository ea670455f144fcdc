//! A proof or an explanation, in one view and one format.

mod html;
mod latex;
mod svg;
mod tex_escape;
pub mod tsv;

use tex_escape::Escaper;

use super::why::page::{Extent, Part, WhyReport};
use super::{machine, narrate};
use crate::handwork::TypedProof;
use crate::kernel::{Derivation, Proof, ProofKind, Refutation, Standing, Theorem};
use crate::output::{
    Block, Lambda, Letters, Line, Listing, Notation, Refused, Room, Slide, Tone, View, pieces, set,
    tableau, why,
};
use crate::prover::decide::Answer;
use crate::prover::explain::{Diagnosis, Explanation, Models};
use crate::prover::tableau::TableauDraft;
use crate::prover::translate::Terms;
use crate::support::budget::{Limits, Stop};
use crate::syntax::{Charset, Problem};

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
    /// A self-contained web page, on which a reader steps through a proof.
    Html,
    /// Slides, as a whole beamer document.
    Beamer,
    /// Their frames, for a beamer document that loads `amssymb` and `bussproofs`.
    BeamerFragment,
}

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    /// Finished or not.
    Proof(&'a Proof),
    /// Under this word: the lines may be wrong, or unfinished.
    Lines(&'a Listing, &'a str),
    /// Closed or not.
    Tableau(&'a TableauDraft),
    Theorem(&'a Theorem),
    Explanation(&'a Explanation, &'a Refutation),
}

impl<'a> Subject<'a> {
    /// Fails if there is nothing to show: the verdict is unknown, or not yet explained.
    pub fn of(answer: &'a Answer, explanation: Option<&'a Explanation>) -> Result<Self, Stop> {
        match answer {
            Answer::Provable(theorem) => {
                Ok(theorem.derivation().map_or(Self::Theorem(theorem), |proof| Self::Proof(proof)))
            }
            Answer::Unprovable(refutation) => {
                Ok(Self::Explanation(explanation.ok_or(Stop::Time)?, refutation))
            }
            Answer::Unknown(undecided) => Err(undecided.stop),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Export<'a> {
    pub problem: &'a Problem,
    pub view: View,
    /// `None` for the whole of an explanation.
    pub part: Option<Part>,
    pub format: Format,
    pub charset: Charset,
    /// The columns that text may take.
    pub width: usize,
    pub limits: Limits,
}

/// `provable in R→: a → a`.
pub fn headline(problem: &Problem, verdict: &str, charset: Charset) -> Line {
    let lead = format!("{verdict} in {}: ", problem.title(charset));
    Line::new(lead, Tone::Heading).then(&Notation::full(problem, charset).sequent(&[]))
}

fn page(
    format: Format,
    charset: Charset,
    width: usize,
    escaper: Escaper,
    headline: Line,
    body: Vec<Block>,
) -> Result<String, Refused> {
    if format == Format::Text {
        return Ok(format!("{}\n\n{}", headline.fit(charset), text(&body, width, charset)));
    }
    let blocks = [vec![Block::Heading(headline)], body].concat();
    match format {
        Format::Svg => svg::svg(&blocks),
        Format::Html => html::page(&blocks),
        _ => latex::latex(&blocks, format, escaper),
    }
}

fn text(blocks: &[Block], width: usize, charset: Charset) -> String {
    set(blocks, width, charset)
        .iter()
        .map(|line| line.to_string().trim_end().to_owned() + "\n")
        .collect()
}

impl Export<'_> {
    /// The width of text that goes to a file.
    pub const WIDTH: usize = 100;

    pub fn write(&self, subject: Subject) -> Result<String, Refused> {
        let export = Self {
            charset: if self.format == Format::Text { self.charset } else { Charset::Unicode },
            ..*self
        };
        let proof = if let Subject::Proof(proof) = subject { Some(proof) } else { None };
        let verdict = match subject {
            Subject::Proof(proof) if proof.standing() == Standing::NearMiss => "near miss",
            Subject::Proof(proof) if proof.standing() == Standing::Unfinished => "unfinished proof",
            Subject::Tableau(draft) if !draft.is_closed() => "unfinished proof",
            Subject::Proof(_) | Subject::Tableau(_) | Subject::Theorem(_) => "provable",
            Subject::Lines(_, word) => word,
            Subject::Explanation(..) => "unprovable",
        };
        let body = match (subject, self.part) {
            (_, Some(part @ (Part::Machine | Part::Counters))) => {
                let near_miss = if let Subject::Explanation(known, _) = subject {
                    known.diagnosis.near_run().map(|proof| &**proof)
                } else {
                    None
                };
                export.machine(part, proof.or(near_miss))?
            }
            (Subject::Explanation(Explanation { diagnosis, models }, refutation), _) => {
                [export.diagnosis(diagnosis), export.evidence(models, refutation)].concat()
            }
            (_, Some(_)) => {
                return Err(Refused(
                    "that is a part of an explanation, and this has a proof".into(),
                ));
            }
            (Subject::Proof(proof), None)
                if Slide::of(self.format).is_some() && self.view == View::Focused =>
            {
                let run = [Part::Machine, Part::Counters]
                    .map(|part| export.machine(part, Some(proof)).unwrap_or_default());
                [export.proof(proof)?, run.concat()].concat()
            }
            (Subject::Proof(proof), None) => export.proof(proof)?,
            (Subject::Lines(listing, _), None) => export.listing(listing.clone())?,
            (Subject::Tableau(draft), None) => export.tableau(draft)?,
            (Subject::Theorem(theorem), None) => export.theorem(theorem)?,
        };
        let headline = headline(self.problem, verdict, export.charset);
        match proof.filter(|_| self.format == Format::Html && self.part.is_none()) {
            Some(proof) => html::stepper(&headline, proof, self.view, self.limits),
            None => export.page(headline, body),
        }
    }

    fn machine(&self, part: Part, proof: Option<&Proof>) -> Result<Vec<Block>, Refused> {
        machine::part(part, self.problem, proof, self.charset, Slide::of(self.format), self.limits)
    }

    /// A typed proof as it stands, with its wrong lines marked.
    pub fn script(&self, script: &TypedProof) -> Result<String, Refused> {
        let budget = &self.limits.for_writing();
        let audit = script.audit(budget).map_err(|stop| Refused(stop.to_string()))?;
        let word = match audit.first_flaw() {
            Some(_) => "wrong proof",
            None if script.check(budget).is_ok() => "provable",
            None => "unfinished proof",
        };
        self.write(Subject::Lines(&script.listing(&audit), word))
    }

    /// Blocks that are about no one sequent, under a headline.
    pub fn plain(
        format: Format,
        charset: Charset,
        headline: Line,
        body: Vec<Block>,
    ) -> Result<String, Refused> {
        page(format, charset, Self::WIDTH, Escaper { constants: true }, headline, body)
    }

    fn page(&self, headline: Line, body: Vec<Block>) -> Result<String, Refused> {
        page(
            self.format,
            self.charset,
            self.width,
            Escaper { constants: self.problem.formulas().has_constants() },
            headline,
            body,
        )
    }

    /// What a theorem rests on. The default view stands for whichever one it has.
    pub fn theorem(&self, theorem: &Theorem) -> Result<Vec<Block>, Refused> {
        let lacks = |has: &str| {
            Err(Refused(format!(
                "its proof in {} is {has}, which has no such view",
                self.problem.logic()
            )))
        };
        match (theorem.support(), self.view) {
            (ProofKind::Derivation(proof), _) => self.proof(proof),
            (ProofKind::Tableau(tableau), View::Tableau | View::Focused) => {
                self.tableau(&TableauDraft::of(tableau))
            }
            (ProofKind::Tableau(_), _) => lacks("a tableau"),
            (ProofKind::Fitch(proof), View::Fitch | View::Focused) => {
                self.listing(Listing::of_proof(proof))
            }
            (ProofKind::Fitch(_), _) => lacks("a Fitch proof"),
            (ProofKind::Valuations(validity), View::Focused) => Ok(why::matrix::validity(validity)),
            (ProofKind::Valuations(_), _) => lacks("a check of every valuation"),
        }
    }

    pub fn tableau(&self, tableau: &TableauDraft) -> Result<Vec<Block>, Refused> {
        let lines = tableau.steps().iter().flat_map(|step| step.branches.iter().flatten());
        let formulas = lines.filter_map(|line| line.signed());
        self.within_limit(
            formulas.map(|(formula, ..)| 40 + tableau.problem.formulas().text_bytes(formula)).sum(),
        )?;
        let drawn = Slide::of(self.format).map_or(Self::WIDTH, Slide::text_columns);
        let width = if self.format == Format::Text { self.width.saturating_sub(2) } else { drawn };
        Ok(tableau::blocks(tableau, width, self.charset))
    }

    pub fn text(&self, blocks: &[Block]) -> String {
        text(blocks, self.width, self.charset)
    }

    fn why(&self) -> WhyReport<'_> {
        WhyReport {
            problem: self.problem,
            charset: self.charset,
            extent: self.part.map_or(Extent::Whole, Extent::Only),
        }
    }

    /// The sentence, the near miss and the repairs.
    pub fn diagnosis(&self, diagnosis: &Diagnosis) -> Vec<Block> {
        self.why().diagnosis(diagnosis, |near_miss| {
            let view = if matches!(self.view, View::Hilbert | View::Tableau) {
                View::Focused
            } else {
                self.view
            };
            let heading = Block::heading(match view {
                View::Fitch => "Near miss: a proof but for the lines marked ✗",
                View::Lambda => "Near miss: a term in which a variable goes unused",
                _ => "Near miss: a proof but for the steps marked idle",
            });
            let too_large = |Refused(cause)| {
                vec![Block::Paragraph(Line::text(format!("It is left out, since {cause}.")))]
            };
            [vec![heading], Self { view, ..*self }.proof(near_miss).unwrap_or_else(too_large)]
                .concat()
        })
    }

    pub fn evidence(&self, models: &Models, refutation: &Refutation) -> Vec<Block> {
        self.why().evidence(models, refutation, None)
    }

    pub fn proof(&self, proof: &Proof) -> Result<Vec<Block>, Refused> {
        if self.view == View::Tableau {
            return Err(Refused("an unfinished proof has no tableau".into()));
        }
        let view = self.view.for_proof(proof);
        let export = Export { problem: proof.problem(), ..*self };
        let mut blocks =
            if view.is_tree() { export.trees(proof, view)? } else { export.linear(proof, view)? };
        if proof.problem().distributes() && proof.standing() == Standing::Complete {
            // As a comment, so that a Fitch proof can still be read back.
            let lead = if (view, self.format) == (View::Fitch, Format::Text) { "# " } else { "" };
            blocks.push(Block::Paragraph(Line::faint(format!(
                "{lead}{}",
                narrate::distribution(proof)
            ))));
        }
        Ok(blocks)
    }

    fn linear(&self, proof: &Proof, view: View) -> Result<Vec<Block>, Refused> {
        let terms = Terms::new(self.problem, proof)?;
        let notation = Notation::full(self.problem, self.charset);
        let listing = match view {
            View::Fitch => Listing::fitch(&terms, proof.standing(), &self.limits.for_writing())?,
            View::Hilbert => Listing::hilbert(&terms, proof.standing())?,
            _ => {
                let lambda = Lambda::new(&terms, self.charset);
                let typed = lambda
                    .term(None)
                    .and(" : ", Tone::Formula)
                    .then(&notation.formula(self.problem.sequent().goal));
                let declarations: Vec<_> = lambda.declarations(&notation).collect();
                let legend = [Block::Heading(Line::text("where")), Block::Lines(declarations)];
                return Ok([Block::Display(typed)]
                    .into_iter()
                    .chain(legend.into_iter().filter(|_| !terms.variables.is_empty()))
                    .collect());
            }
        };
        self.listing(listing)
    }

    pub fn listing(&self, listing: Listing) -> Result<Vec<Block>, Refused> {
        let widest = listing
            .entries
            .iter()
            .map(|entry| listing.problem.formulas().text_bytes(entry.formula) + 4 * entry.depth)
            .max();
        self.within_limit(widest.unwrap_or(0).saturating_mul(listing.entries.len()))?;
        Ok(vec![Block::Listing(listing)])
    }

    fn trees(&self, proof: &Derivation, view: View) -> Result<Vec<Block>, Refused> {
        let formulas = self.problem.formulas();
        let bytes = |step| {
            proof[step]
                .conclusion
                .sequent()
                .formulas()
                .map(|id| formulas.text_bytes(id) + 2)
                .sum::<usize>()
        };
        let (widest, total) = proof
            .ids()
            .map(bytes)
            .fold((0, 0), |(widest, total), bytes| (bytes.max(widest), total + bytes));
        self.within_limit(total)?;
        let slide = Slide::of(self.format);
        let letters = if widest > slide.map_or(130, Slide::text_columns) {
            Letters::new(self.problem)
        } else {
            Letters::default()
        };
        let notation = Notation { letters: &letters, ..Notation::full(self.problem, self.charset) };
        let mut room = match self.format {
            Format::Text => Room { steps: usize::MAX, columns: usize::MAX },
            _ => Room { steps: 60, columns: 260 },
        };
        let skeleton = view.skeleton(proof);
        let parts = loop {
            let parts =
                pieces(&skeleton, room, "Lemma", |step| view.inference(proof, step, &notation));
            let fits =
                |slide: Slide| parts.iter().all(|(_, tree)| slide.holds(latex::tree_points(tree)));
            if room.steps <= 4 || slide.is_none_or(fits) {
                break parts;
            }
            room.steps = room.steps * 3 / 4;
        };
        let mut blocks = Vec::new();
        if !letters.is_empty() {
            blocks.extend([
                Block::heading("Abbreviations"),
                Block::Lines(notation.legend().collect()),
            ]);
        }
        for (name, tree) in parts {
            let heading = name.or_else(|| (!blocks.is_empty()).then(|| "Proof".into()));
            blocks.extend(heading.map(Block::heading));
            blocks.push(Block::Tree(tree));
        }
        Ok(blocks)
    }

    fn within_limit(&self, bytes: usize) -> Result<(), Refused> {
        let (limit, name) =
            if self.format == Format::Text { (64, "text") } else { (2, "LaTeX, SVG and HTML") };
        if bytes > limit << 20 {
            Err(Refused(format!(
                "written out it would pass the limit of {limit} MiB for {name}; JSON is more compact"
            )))
        } else {
            Ok(())
        }
    }
}
