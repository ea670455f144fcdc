//! A Fitch proof as its writer has it: finished or not, right or wrong.

use unicode_width::UnicodeWidthStr;

use super::habits::{normalise, order_citations};
use super::limits::{MAX_CITATIONS, check_line, check_text};
use super::line::LineParts;
use super::{Directives, ScriptLine, comment_of, directive};
use crate::kernel::{Audit, Cite, FitchLine, FitchProof, FitchRule, Rejection, concludes};
use crate::prover::translate::{Justification, Listing};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{
    Brackets, Charset, Dialect, Equivalence, FormulaId, Formulas, GrowOnly, MAX_BRACKETS, Problem,
    Sequent, bytes_to_read, may_have_equivalence, read, with_other_equivalence,
};

#[derive(Clone, Debug)]
pub struct TypedProof {
    /// What it sets out to prove, with every line's formula in the arena.
    pub problem: Problem,
    pub lines: Vec<ScriptLine>,
    /// The comments below the last line.
    pub remarks: Vec<String>,
}

/// What `prove` prints above a proof.
pub(super) const HEADLINES: [&str; 3] = ["provable in ", "unfinished proof in ", "wrong proof in "];

impl TypedProof {
    /// With the premises, and the conclusion as a goal.
    pub fn blank(problem: &Problem) -> Self {
        let premise = |&formula| ScriptLine::new(0, formula, FitchRule::Premise, Vec::new()).line;
        Self::of_lines(problem, problem.sequent().hypotheses.iter().map(premise)).with_goal()
    }

    pub fn of_lines(problem: &Problem, lines: impl IntoIterator<Item = FitchLine>) -> Self {
        Self {
            problem: problem.clone(),
            lines: lines.into_iter().map(ScriptLine::from).collect(),
            remarks: Vec::new(),
        }
    }

    /// A proof of its last line from its premises; or of what a line `#! goal …` names, as in unfinished work.
    pub fn read(text: &str, dialect: Dialect, budget: &Budget) -> Result<Self, Rejection> {
        if let Some((_, goal)) = text.lines().filter_map(directive).find(|(key, _)| key == "goal") {
            let (problem, _) = read(goal, dialect)
                .map_err(|error| format!("its goal cannot be read at {error}"))?;
            return Self::read_for(text, &problem, budget);
        }
        let has_lattice = text.lines().any(|line| comment_of(line).0.contains(['&', '∧', '∨']));
        let usual = Equivalence::usual(has_lattice);
        let script = Self::read_with(text, dialect, usual, budget)?;
        if !may_have_equivalence(text) {
            return Ok(script);
        }
        script.or_better(|| Self::read_with(text, dialect, usual.other(), budget), budget)
    }

    fn read_with(
        text: &str,
        dialect: Dialect,
        equivalence: Equivalence,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let mut formulas = Formulas::new(dialect.constants);
        let (lines, remarks) = read_lines(text, &[], &mut formulas.grow(), equivalence, budget)?;
        let goal = lines.last().ok_or_else(|| "it has no lines".to_owned())?.line.formula;
        let hypotheses = lines
            .iter()
            .filter(|typed| typed.line.rule == FitchRule::Premise)
            .map(|typed| typed.line.formula)
            .collect();
        let last_typed = text
            .lines()
            .rev()
            .take(1_000)
            .map(|line| LineParts::of(comment_of(line).0).formula)
            .find(|formula| !formula.is_empty());
        let habit = last_typed
            .and_then(|formula| read(formula, Dialect { logic: <_>::default(), ..dialect }).ok());
        formulas.brackets =
            habit.map_or(Brackets::Clear, |(problem, _)| problem.formulas().brackets);
        let problem = Problem::new(formulas, Sequent { hypotheses, goal }, dialect.negation)
            .in_logic(dialect.logic)?;
        Ok(Self { problem: problem.with_equivalence(equivalence), lines, remarks })
    }

    /// An attempt at the given problem, with `↔` in whichever reading serves it better.
    pub fn read_for(text: &str, problem: &Problem, budget: &Budget) -> Result<Self, Rejection> {
        let read = |mut problem: Problem| {
            let premises = problem.sequent().hypotheses.clone();
            let equivalence = problem.equivalence();
            let (lines, remarks) =
                read_lines(text, &premises, &mut problem.grow(), equivalence, budget)?;
            Ok(Self { problem, lines, remarks })
        };
        let script = read(problem.clone())?;
        if !may_have_equivalence(text) && !problem.has_typed_equivalence() {
            return Ok(script);
        }
        script.or_better(|| read(with_other_equivalence(problem)), budget)
    }

    /// One line as it is typed, to stand after the line `at`. Its depth is the number of its bars.
    pub fn read_line(&mut self, text: &str, at: usize) -> ScriptLine {
        let equivalence = self.problem.equivalence();
        let mut typed = LineParts::of(text).read(&mut self.formulas(), equivalence);
        let bare = LineParts::unnumbered(text).read(&mut self.formulas(), equivalence);
        if typed.unread.is_some() && bare.unread.is_none() {
            typed = bare;
        }
        order_citations(&mut typed.line, &self.lines[..at], self.problem.formulas());
        typed
    }

    /// This reading of a text, unless the other stays right for longer.
    fn or_better(
        self,
        other: impl FnOnce() -> Result<Self, Rejection>,
        budget: &Budget,
    ) -> Result<Self, Rejection> {
        let own = self.right_for(budget)?;
        if own == usize::MAX {
            return Ok(self);
        }
        match other() {
            Ok(other) if other.right_for(budget)? > own => Ok(other),
            Ok(_) | Err(Rejection::Invalid(_)) => Ok(self),
            Err(stopped) => Err(stopped),
        }
    }

    /// How many lines come before the first wrong one. A finished proof outranks any number.
    fn right_for(&self, budget: &Budget) -> Result<usize, Stop> {
        let audit = self.audit(budget)?;
        if let Some(place) = audit.flaws.iter().position(Option::is_some) {
            return Ok(place);
        }
        let is_finished = concludes(&self.fitch_lines(), &audit, &self.problem).is_ok();
        let has_premises = self
            .lines
            .iter()
            .zip(&self.problem.sequent().hypotheses)
            .all(|(typed, &given)| typed.line.formula == given);
        Ok(if is_finished { usize::MAX } else { self.lines.len() + usize::from(has_premises) })
    }

    pub fn fitch_lines(&self) -> Vec<FitchLine> {
        self.lines.iter().map(|typed| typed.line.clone()).collect()
    }

    /// The kernel's word on each line; on one that cannot be read, the reader's.
    pub fn audit(&self, budget: &Budget) -> Result<Audit, Stop> {
        let mut audit = Audit::new(&self.fitch_lines(), &self.problem, budget)?;
        for (flaw, typed) in audit.flaws.iter_mut().zip(&self.lines) {
            if let Some((_, cause)) = &typed.unread {
                *flaw = Some(cause.clone());
            } else if let Some(cause) = typed.line.cites.iter().find_map(|&cite| misplaced(cite)) {
                *flaw = Some(cause);
            }
        }
        Ok(audit)
    }

    /// A refusal names the first wrong line.
    pub fn check(&self, budget: &Budget) -> Result<FitchProof, Rejection> {
        let is_misread = |typed: &ScriptLine| {
            typed.unread.is_some() || typed.line.cites.iter().any(|&cite| misplaced(cite).is_some())
        };
        if self.lines.iter().any(is_misread)
            && let Some(flaw) = self.audit(budget)?.first_flaw()
        {
            return Err(flaw.into());
        }
        FitchProof::check(self.fitch_lines(), &self.problem, budget)
    }

    pub fn listing(&self, audit: &Audit) -> Listing {
        let mut listing = Listing::of_lines(&self.problem, &self.fitch_lines(), audit);
        for (entry, typed) in listing.entries.iter_mut().zip(&self.lines) {
            if let Some((claim, _)) = &typed.unread {
                // What cannot be read at all stands in the line as one atom.
                if self.problem.formulas().find_atom(claim) != Some(entry.formula) {
                    entry.cited = claim
                        .get(LineParts::unnumbered(claim).formula.len()..)
                        .unwrap_or_default()
                        .trim()
                        .into();
                }
                entry.justification = Justification::Unread;
                entry.is_pending = true;
            }
        }
        listing
    }

    /// The lines as they could be typed, in ASCII.
    pub fn text(&self) -> String {
        /// Past this column, rules are no longer lined up.
        const WIDEST: usize = 72;
        let digits = self.lines.len().to_string().len();
        let mut rows = Vec::new();
        for (place, typed) in self.lines.iter().enumerate() {
            let [formula, reason] = typed.columns(self.problem.formulas());
            let mut bars = "| ".repeat(typed.line.depth);
            // Without the corner, two hypotheses of one subproof would read as two subproofs.
            if self
                .lines
                .get(place + 1)
                .is_some_and(|next| next.line.rule == FitchRule::SecondHypothesis)
                && !bars.is_empty()
            {
                bars.replace_range(bars.len() - 2.., "+ ");
            }
            rows.push((format!("{:<digits$}  {bars}{formula}", place + 1), reason));
        }
        let column = rows
            .iter()
            .map(|(left, _)| left.width())
            .filter(|&width| width <= WIDEST)
            .max()
            .unwrap_or(0);
        let mut text = String::new();
        for ((left, reason), typed) in rows.iter().zip(&self.lines) {
            text.extend(typed.remarks.iter().map(|remark| format!("{remark}\n")));
            text += format!("{left}{}   {reason}", " ".repeat(column.saturating_sub(left.width())))
                .trim_end();
            text.push('\n');
        }
        text + &self.remarks.iter().map(|remark| format!("{remark}\n")).collect::<String>()
    }

    /// As a file of its own, which says what is to be proved and in which logic.
    pub fn file(&self) -> String {
        format!(
            "#! goal {}\n{}{}",
            self.problem.shown(Charset::Ascii),
            Directives::text_for(&self.problem),
            self.text()
        )
    }
}

fn misplaced(cite: Cite) -> Option<String> {
    match cite {
        Cite::Line(0) | Cite::Subproof(0, _) => Some("a line that it cites is not there".into()),
        Cite::Subproof(first, last) if last < first => Some(format!(
            "line {last} comes before the hypothesis in line {first}, so it cannot have used that"
        )),
        _ => None,
    }
}

fn read_lines(
    text: &str,
    premises: &[FormulaId],
    formulas: &mut GrowOnly,
    equivalence: Equivalence,
    budget: &Budget,
) -> Result<(Vec<ScriptLine>, Vec<String>), Rejection> {
    let mut lines = Vec::<ScriptLine>::new();
    let mut remarks = Vec::new();
    let mut corners = Vec::new();
    check_text(text)?;
    let mut citations = 0;
    let mut is_numbered = false;
    let mut bytes = 0;
    for whole in text.lines() {
        let (typed, comment) = comment_of(whole);
        let place = lines.len() + 1;
        check_line(typed).map_err(|cause| format!("line {place}: {cause}"))?;
        // Its text may be kept, and its numbers are, here and again while it is checked.
        bytes += 512 + 8 * whole.len();
        budget.afford(formulas.bytes() + bytes_to_read(typed) + bytes)?;
        if !comment.is_empty() && !comment.starts_with("#!") {
            remarks.push(comment.to_owned());
        }
        let is_headline = lines.is_empty()
            && HEADLINES
                .iter()
                .any(|start| typed.trim_start_matches('\u{FEFF}').starts_with(start));
        let parts = LineParts::of(if is_headline { "" } else { typed });
        if parts.is_decoration() {
            continue;
        }
        let mut number = parts.number;
        let claim = parts.claim;
        citations += parts.cites.len();
        if citations > MAX_CITATIONS {
            return Err(format!(
                "line {place}: the proof has more than the limit of 400,000 citations"
            )
            .into());
        }
        corners.push(parts.corner);
        let mut line = parts.read(formulas, equivalence);
        if !is_numbered && number.is_some() && (line.unread.is_some() || number != Some(place)) {
            let bare = LineParts::unnumbered(typed).read(formulas, equivalence);
            if bare.unread.is_none() {
                line = bare;
                number = None;
            }
        }
        is_numbered |= number.is_some();
        if let Some(number) = number.filter(|&number| number != place) {
            line.unread.get_or_insert((
                claim.into(),
                format!("it is numbered {number}; lines are numbered 1, 2, 3 and so on"),
            ));
        }
        line.remarks = std::mem::take(&mut remarks);
        lines.push(line);
    }
    normalise(&mut lines, &corners, premises, formulas);
    if let Some(place) = lines.iter().position(|typed| typed.line.depth > MAX_BRACKETS) {
        return Err(
            format!("line {}: subproofs nest deeper than the limit of 1,000", place + 1).into()
        );
    }
    Ok((lines, remarks))
}
