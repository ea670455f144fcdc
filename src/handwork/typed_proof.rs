//! A Fitch proof as its writer has it: finished or not, right or wrong.
//!
//! This file has the type, hands it to the kernel, and prints it. An *audit* is the kernel's report
//! on every line, with its indices and its flaw if it has one. A *check* accepts or refuses the
//! proof as a whole.

use unicode_width::UnicodeWidthStr;

use super::directive::Directives;
use super::line::{LineParts, TypedLine};
use crate::kernel::{Audit, Cite, FitchLine, FitchProof, FitchRule, Rejection};
use crate::prover::translate::{Justification, Listing};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Charset, FormulaId, GrowOnly, Problem};

/// An attempt at a Fitch proof. Its lines may be wrong, unreadable or still to be proved.
#[derive(Clone, Debug)]
pub struct TypedProof {
    /// What it sets out to prove. The arena also holds the formula of every line.
    pub problem: Problem,
    pub lines: Vec<TypedLine>,
    /// The comments below the last line, with their `#`.
    pub closing_comments: Vec<String>,
}

impl TypedProof {
    /// Takes lines whose formulas are in the arena of `problem`.
    pub fn of_lines(problem: &Problem, lines: impl IntoIterator<Item = FitchLine>) -> Self {
        Self {
            problem: problem.clone(),
            lines: lines.into_iter().map(TypedLine::from).collect(),
            closing_comments: Vec::new(),
        }
    }

    /// Returns the line with this number, or `None` for 0 and past the end.
    pub fn line(&self, number: usize) -> Option<&FitchLine> {
        self.lines.get(number.checked_sub(1)?).map(|typed| &typed.line)
    }

    /// Returns the formula of a line, which has to exist.
    pub fn formula_at(&self, number: usize) -> FormulaId {
        self.lines[number - 1].line.formula
    }

    /// Opens the arena for the formulas of new lines.
    pub fn formulas_mut(&mut self) -> GrowOnly<'_> {
        self.problem.grow()
    }

    /// Copies the lines in the form that the kernel takes.
    pub(super) fn fitch_lines(&self) -> Vec<FitchLine> {
        self.lines.iter().map(|typed| typed.line.clone()).collect()
    }

    /// Has the kernel judge each line. Where the reader has found a fault, that takes the place of
    /// whatever the kernel says.
    pub fn audit(&self, budget: &Budget) -> Result<Audit, Stop> {
        let mut audit = Audit::new(&self.fitch_lines(), &self.problem, budget)?;
        for (flaw, typed) in audit.flaws.iter_mut().zip(&self.lines) {
            if let Some(cause) = fault_of_form(typed) {
                *flaw = Some(cause);
            }
        }
        Ok(audit)
    }

    /// Has the kernel check that this is a finished proof. A refusal names the first wrong line.
    pub fn check(&self, budget: &Budget) -> Result<FitchProof, Rejection> {
        // A line that could not be read, or is misnumbered, reaches the kernel only as the reader's
        // guess at it, and the kernel might accept that.
        if self.lines.iter().any(|typed| fault_of_form(typed).is_some())
            && let Some(flaw) = self.audit(budget)?.first_flaw()
        {
            return Err(flaw.into());
        }
        FitchProof::check(self.fitch_lines(), &self.problem, budget)
    }

    /// Prepares the lines for the screen and the exports. `audit` has to be that of this proof.
    pub fn listing(&self, audit: &Audit) -> Listing {
        let mut listing = Listing::of_lines(&self.problem, &self.fitch_lines(), audit);
        for (entry, typed) in listing.entries.iter_mut().zip(&self.lines) {
            let Some(misread) = &typed.misread else { continue };
            let claim = &misread.claim;
            // If the formula could not be read, the whole claim is shown in its place, as one atom.
            // Otherwise the rest of the claim is shown as it was typed.
            let has_formula = self.problem.formulas().find_atom(claim) != Some(entry.formula);
            if has_formula {
                let formula_length = LineParts::unnumbered(claim).formula.len();
                entry.cited = claim.get(formula_length..).unwrap_or_default().trim().into();
            }
            entry.justification = Justification::Unread;
            entry.is_pending = true;
        }
        listing
    }

    /// Prints the lines in ASCII, as they could be typed, with the rules lined up.
    pub fn text(&self) -> String {
        /// A line that is wider than this does not push the rules of the others to the right.
        const WIDEST: usize = 72;
        let digits = self.lines.len().to_string().len();
        let mut rows = Vec::new();
        for (typed, number) in self.lines.iter().zip(1..) {
            let [formula, justification] = typed.columns(self.problem.formulas());
            let left = format!("{number:<digits$}  {}{formula}", self.bars(number));
            rows.push((left, justification));
        }
        let widths = rows.iter().map(|(left, _)| left.width());
        let column = widths.filter(|&width| width <= WIDEST).max().unwrap_or(0);

        let mut text = String::new();
        let mut add_line = |line: &str| text.extend([line, "\n"]);
        for ((left, justification), typed) in rows.iter().zip(&self.lines) {
            for comment in &typed.comments {
                add_line(comment);
            }
            let padding = " ".repeat(column.saturating_sub(left.width()));
            add_line(format!("{left}{padding}   {justification}").trim_end());
        }
        for comment in &self.closing_comments {
            add_line(comment);
        }
        text
    }

    /// Prints the bars of a line.
    fn bars(&self, number: usize) -> String {
        let depth = self.lines[number - 1].line.depth;
        // The `+` is a corner, which marks the start of a subproof. Without it, two hypotheses of
        // one subproof would read as two subproofs.
        if depth > 0 && self.has_second_hypothesis(number) {
            "| ".repeat(depth - 1) + "+ "
        } else {
            "| ".repeat(depth)
        }
    }

    /// Whether the line after `first` is a second hypothesis, as in a subproof for `∘E`.
    pub(super) fn has_second_hypothesis(&self, first: usize) -> bool {
        self.line(first + 1).is_some_and(|next| next.rule == FitchRule::SecondHypothesis)
    }

    /// Prints the proof as a file of its own, which says what is to be proved and in which logic.
    pub fn file(&self) -> String {
        let goal = self.problem.shown(Charset::Ascii);
        format!("#! goal {goal}\n{}{}", Directives::text_for(&self.problem), self.text())
    }
}

/// Says what is wrong with a line whatever the other lines are, if anything is.
fn fault_of_form(typed: &TypedLine) -> Option<String> {
    match &typed.misread {
        Some(misread) => Some(misread.cause.clone()),
        None => typed.line.cites.iter().find_map(|&cite| fault_of_citation(cite)),
    }
}

fn fault_of_citation(cite: Cite) -> Option<String> {
    match cite {
        Cite::Line(0) | Cite::Subproof(0, _) => Some("a line that it cites is not there".into()),
        Cite::Subproof(first, last) if last < first => Some(format!(
            "line {last} comes before the hypothesis in line {first}, so it cannot have used that"
        )),
        _ => None,
    }
}
