//! Reads a whole text as a Fitch proof.
//!
//! A wrong or unreadable line does not stop the reading, since the proof has to open in the editor
//! all the same. A text is refused only if it passes a limit, or if it states no sequent that its
//! logic takes.
//!
//! `A ↔ B` has two *readings*, `(A → B) ∘ (B → A)` and `(A → B) ∧ (B → A)`, and a proof may use the
//! rules for either. So a text with `↔` that is no proof in one reading is read again in the other,
//! and the reading that stays right for longer is kept. Take the lines `x <-> y premise` and
//! `x -> y ∧E 1` for the sequent `x <-> y |- x -> y`. That has `↔` as a fusion, to which ∧E does
//! not apply, so the proof is kept with the conjunction.

use super::directive::{directive, is_plain_comment, split_comment};
use super::habits::{normalise, order_citations};
use super::limits::{MAX_CITATIONS, check_line, check_text};
use super::line::{LineParts, MisreadLine, TypedLine};
use super::typed_proof::TypedProof;
use crate::kernel::{FitchRule, Rejection, check_conclusion};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{
    Brackets, Dialect, Equivalence, FormulaId, Formulas, GrowOnly, Logic, MAX_BRACKETS, Problem,
    Sequent, bytes_to_read, may_have_equivalence, read, with_other_equivalence,
};

/// How far one reading of a text is right. A greater value is better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Correctness {
    /// This many lines come before the first wrong one.
    RightFor(usize),
    /// No line is wrong, but the first lines are not the premises of the sequent.
    OtherPremises,
    Unfinished,
    Finished,
}

impl TypedProof {
    /// Reads a proof of the sequent that a line `#! goal …` names. With no such line, the text is a
    /// proof of its last line from its premises.
    pub fn read(text: &str, dialect: Dialect, budget: &Budget) -> Result<Self, Rejection> {
        if let Some((_, goal)) = text.lines().filter_map(directive).find(|(key, _)| key == "goal") {
            let (problem, _notes) = read(goal, dialect)
                .map_err(|error| format!("its goal cannot be read at {error}"))?;
            return Self::read_for(text, &problem, budget);
        }
        // The reading to try first is the conjunction if the text has `&`, `∧` or `∨` outside its
        // comments, and otherwise the fusion.
        let has_lattice = text.lines().any(|line| split_comment(line).0.contains(['&', '∧', '∨']));
        let usual = Equivalence::usual(has_lattice);
        let proof = Self::read_without_goal(text, dialect, usual, budget)?;
        if !may_have_equivalence(text) {
            return Ok(proof);
        }
        proof.or_better(|| Self::read_without_goal(text, dialect, usual.other(), budget), budget)
    }

    /// Reads a text in one reading of `↔`, and takes the sequent from its lines.
    fn read_without_goal(
        text: &str,
        dialect: Dialect,
        equivalence: Equivalence,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let mut formulas = Formulas::new(dialect.constants);
        let (lines, closing_comments) =
            read_lines(text, &[], &mut formulas.grow(), equivalence, budget)?;
        let goal = lines.last().ok_or_else(|| "it has no lines".to_owned())?.line.formula;
        let premises = lines.iter().filter(|typed| typed.line.rule == FitchRule::Premise);
        let hypotheses = premises.map(|typed| typed.line.formula).collect();
        // `Clear` also prints brackets wherever two different ones of ∘, ∧ and ∨ meet.
        formulas.brackets = style_of_brackets(text, dialect).unwrap_or(Brackets::Clear);
        let problem = Problem::new(formulas, Sequent { hypotheses, goal }, dialect.negation)
            .in_logic(dialect.logic)?
            .with_equivalence(equivalence);
        Ok(Self { problem, lines, closing_comments })
    }

    /// Reads an attempt at the given problem, with `↔` in whichever reading serves it better.
    pub fn read_for(text: &str, problem: &Problem, budget: &Budget) -> Result<Self, Rejection> {
        let read_as = |mut problem: Problem| {
            let premises = problem.sequent().hypotheses.clone();
            let equivalence = problem.equivalence();
            let (lines, closing_comments) =
                read_lines(text, &premises, &mut problem.grow(), equivalence, budget)?;
            Ok(Self { problem, lines, closing_comments })
        };
        let proof = read_as(problem.clone())?;
        // The other reading matters only if `↔` was typed in the proof or in its sequent.
        if !may_have_equivalence(text) && !problem.has_typed_equivalence() {
            return Ok(proof);
        }
        proof.or_better(|| read_as(with_other_equivalence(problem)), budget)
    }

    /// Reads one line that is to stand after the line `after`, and does not insert it. Its depth is
    /// the number of its bars.
    pub fn read_line(&mut self, text: &str, after: usize) -> TypedLine {
        let equivalence = self.problem.equivalence();
        let mut typed = LineParts::of(text).read(&mut self.formulas_mut(), equivalence);
        // What looks like the number of the line may be the constant 0 or 1.
        let unnumbered = LineParts::unnumbered(text).read(&mut self.formulas_mut(), equivalence);
        if typed.misread.is_some() && unnumbered.misread.is_none() {
            typed = unnumbered;
        }
        order_citations(&mut typed.line, &self.lines[..after], self.problem.formulas());
        typed
    }

    /// Returns this reading of a text, unless the other has a greater `Correctness`.
    fn or_better(
        self,
        read_other: impl FnOnce() -> Result<Self, Rejection>,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let own = self.correctness(budget)?;
        if own == Correctness::Finished {
            return Ok(self);
        }
        match read_other() {
            Ok(other) if other.correctness(budget)? > own => Ok(other),
            Ok(_) | Err(Rejection::Invalid(_)) => Ok(self),
            Err(stopped) => Err(stopped),
        }
    }

    fn correctness(&self, budget: &Budget) -> Result<Correctness, Stop> {
        // The audit has the kernel's objection to each line, or `None` for a line that is right.
        let audit = self.audit(budget)?;
        if let Some(place) = audit.flaws.iter().position(Option::is_some) {
            return Ok(Correctness::RightFor(place));
        }
        if check_conclusion(&self.fitch_lines(), &audit, &self.problem).is_ok() {
            return Ok(Correctness::Finished);
        }
        let mut pairs = self.lines.iter().zip(&self.problem.sequent().hypotheses);
        if pairs.all(|(typed, &premise)| typed.line.formula == premise) {
            Ok(Correctness::Unfinished)
        } else {
            Ok(Correctness::OtherPremises)
        }
    }
}

/// Whether a line is the verdict that `germane prove` prints above a proof.
pub(super) fn is_headline(line: &str) -> bool {
    const STARTS: [&str; 3] = ["provable in ", "unfinished proof in ", "wrong proof in "];
    STARTS.iter().any(|start| line.starts_with(start))
}

/// Tells from the last formula of a text how its writer sets brackets, to print them the same way.
fn style_of_brackets(text: &str, dialect: Dialect) -> Option<Brackets> {
    const MOST_LINES: usize = 1_000;
    let upward = text.lines().rev().take(MOST_LINES);
    let last_formula = upward
        .map(|line| LineParts::of(split_comment(line).0).formula)
        .find(|formula| !formula.is_empty())?;
    // Only the brackets matter here, so the proof's own logic should not refuse a connective.
    let (problem, _) = read(last_formula, Dialect { logic: Logic::default(), ..dialect }).ok()?;
    Some(problem.formulas().brackets)
}

/// Returns the lines of a text in the kernel's form, and the comments below the last of them.
/// `premises` are those of the sequent, or none if that is not known.
fn read_lines(
    text: &str,
    premises: &[FormulaId],
    formulas: &mut GrowOnly,
    equivalence: Equivalence,
    budget: &Budget,
) -> Result<(Vec<TypedLine>, Vec<String>), Rejection> {
    // These estimates allow for a copy of a line's text, and for its citations and indices, which
    // are held here and again while the line is checked.
    const BYTES_PER_LINE: usize = 512;
    const BYTES_PER_TYPED_BYTE: usize = 8;

    check_text(text)?;
    let mut reader = NumberedLineReader { equivalence, has_seen_a_number: false };
    let mut lines = Vec::new();
    // This says for each line whether its last bar is `┌` or `+`, which starts a subproof.
    let mut corners = Vec::new();
    // A comment waits here for the next line of the proof, which keeps it.
    let mut waiting_comments = Vec::new();
    let mut citations = 0;
    let mut bytes = 0;
    for whole in text.lines() {
        let (content, comment) = split_comment(whole);
        let number = lines.len() + 1;
        check_line(content).map_err(|cause| format!("line {number}: {cause}"))?;
        bytes += BYTES_PER_LINE + BYTES_PER_TYPED_BYTE * whole.len();
        // The memory has to hold the arena, the parsing of this line, and all the lines so far.
        budget.afford(formulas.bytes() + bytes_to_read(content) + bytes)?;
        // A comment that starts with `#!` is an option, and is not kept.
        if is_plain_comment(comment) {
            waiting_comments.push(comment.to_owned());
        }
        // Two kinds of text are no line of the proof: the verdict that `germane prove` prints above
        // it, perhaps after a byte order mark; and a blank line, or a stroke under a hypothesis.
        if lines.is_empty() && is_headline(content.trim_start_matches('\u{FEFF}')) {
            continue;
        }
        let parts = LineParts::of(content);
        if parts.is_decoration() {
            continue;
        }
        citations += parts.cites.len();
        if citations > MAX_CITATIONS {
            let cause = "the proof has more than the limit of 400,000 citations";
            return Err(format!("line {number}: {cause}").into());
        }
        corners.push(parts.has_corner);
        let mut typed = reader.read(content, parts, number, formulas);
        typed.comments = std::mem::take(&mut waiting_comments);
        lines.push(typed);
    }
    // People write proofs in many styles, such as with citations in another order. This brings the
    // lines to the kernel's style, so their depths are checked only afterwards.
    normalise(&mut lines, &corners, premises, formulas);
    if let Some(place) = lines.iter().position(|typed| typed.line.depth > MAX_BRACKETS) {
        let number = place + 1;
        return Err(format!("line {number}: subproofs nest deeper than the limit of 1,000").into());
    }
    Ok((lines, waiting_comments))
}

/// Reads the lines of one proof in order, and checks the numbers that they were given.
struct NumberedLineReader {
    equivalence: Equivalence,
    /// Until some line has had a number, a digit at the start of a line may be a constant.
    has_seen_a_number: bool,
}

impl NumberedLineReader {
    /// Reads the line `text`, which has these parts and should have the number `expected`.
    fn read(
        &mut self,
        text: &str,
        parts: LineParts,
        expected: usize,
        formulas: &mut GrowOnly,
    ) -> TypedLine {
        let LineParts { number, claim, .. } = parts;
        let mut typed = parts.read(formulas, self.equivalence);
        let Some(number) = number else { return typed };
        // In `1 -> 1 ->I 1-1` the first digit is a constant. So a line that fails with its number
        // is tried again as one that has none.
        if !self.has_seen_a_number && (typed.misread.is_some() || number != expected) {
            let unnumbered = LineParts::unnumbered(text).read(formulas, self.equivalence);
            if unnumbered.misread.is_none() {
                return unnumbered;
            }
        }
        self.has_seen_a_number = true;
        if number != expected && typed.misread.is_none() {
            let cause = format!("it is numbered {number}; lines are numbered 1, 2, 3 and so on");
            typed.misread = Some(MisreadLine { claim: claim.into(), cause });
        }
        typed
    }
}
