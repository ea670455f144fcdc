//! Exports a proof or an explanation in one view and one format.
//!
//! An export has two stages. `content` turns its subject into blocks, and this file hands those to
//! the writer for the format: `latex`, `svg`, `html`, or `set_blocks` for plain text. `request` has
//! the types that say what is wanted. `tex_escape` turns lines into LaTeX, and `tsv` stands apart
//! and writes tables for spreadsheets.

mod content;
mod html;
mod latex;
mod request;
mod svg;
mod tex_escape;
pub mod tsv;

pub use request::{Export, Format, Subject};
use tex_escape::Escaper;

use crate::handwork::TypedProof;
use crate::output::{Block, Line, Notation, Refused, Tone, set_blocks};
use crate::syntax::{Charset, Problem};

/// The first line of an export, such as `provable in R→: a → a`.
pub fn headline(problem: &Problem, verdict: &str, charset: Charset) -> Line {
    let lead = format!("{verdict} in {}: ", problem.title(charset));
    Line::new(lead, Tone::Heading).then(&Notation::full(problem, charset).sequent(&[]))
}

/// Writes a headline and blocks in a format. The charset and the width apply only to plain text.
fn page(
    format: Format,
    charset: Charset,
    width: usize,
    escaper: Escaper,
    headline: Line,
    body: Vec<Block>,
) -> Result<String, Refused> {
    let with_headline = |headline, body| [vec![Block::Heading(headline)], body].concat();
    match format {
        Format::Text => Ok(format!("{}\n\n{}", headline.fit(charset), text(&body, width, charset))),
        Format::Svg => svg::svg(&with_headline(headline, body)),
        Format::Html => html::page(&with_headline(headline, body)),
        Format::Latex | Format::LatexFragment | Format::Beamer | Format::BeamerFragment => {
            latex::latex(&with_headline(headline, body), format, escaper)
        }
    }
}

fn text(blocks: &[Block], width: usize, charset: Charset) -> String {
    set_blocks(blocks, width, charset)
        .iter()
        .map(|line| line.to_string().trim_end().to_owned() + "\n")
        .collect()
}

impl Export<'_> {
    /// The width of text that goes to a file.
    pub const WIDTH: usize = 100;

    /// Writes the whole export. Fails if the subject has no such view or part, or if it is too
    /// large for the format.
    pub fn write(&self, subject: Subject) -> Result<String, Refused> {
        // Only plain text can be limited to ASCII.
        let charset = if self.format == Format::Text { self.charset } else { Charset::Unicode };
        let export = Self { charset, ..*self };
        // A proof in HTML gets a page to step through, which does not use these blocks. They are
        // made all the same, so that a proof that is too large for them is refused there too.
        let body = export.body(subject)?;
        let headline = headline(self.problem, subject.verdict(), charset);
        if let Subject::Proof(proof) = subject
            && self.format == Format::Html
            && self.part.is_none()
        {
            return html::stepper(&headline, proof, self.view, self.limits);
        }
        let escaper = Escaper { constants: self.problem.formulas().has_constants() };
        page(self.format, charset, self.width, escaper, headline, body)
    }

    /// Writes a typed proof as it stands, with its wrong lines marked.
    pub fn script(&self, script: &TypedProof) -> Result<String, Refused> {
        let budget = &self.limits.for_writing();
        let audit = script.audit(budget).map_err(|stop| Refused(stop.to_string()))?;
        let verdict = match audit.first_flaw() {
            Some(_) => "wrong proof",
            None if script.check(budget).is_ok() => "provable",
            None => "unfinished proof",
        };
        self.write(Subject::Lines(&script.listing(&audit), verdict))
    }

    /// Writes blocks that are not about one sequent, under a headline.
    pub fn plain(
        format: Format,
        charset: Charset,
        headline: Line,
        body: Vec<Block>,
    ) -> Result<String, Refused> {
        page(format, charset, Self::WIDTH, Escaper { constants: true }, headline, body)
    }

    /// Sets blocks as plain text with no headline, whatever the format.
    pub fn text(&self, blocks: &[Block]) -> String {
        text(blocks, self.width, self.charset)
    }
}
