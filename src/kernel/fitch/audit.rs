//! Goes through the lines of a Fitch proof, right or wrong, and finds the indices and the flaw of
//! each.
//!
//! A line passes four checks, and its flaw is the first that fails:
//!
//! 1. It stands at a depth where it may.
//! 2. What it cites comes before it, and is not shut away in a closed subproof.
//! 3. It follows from that by its rule, which `rules.rs` checks.
//! 4. The indices that its writer claims, if any, are the true ones. Those are the indices of all
//!    that it cites, less those that it discharges, and its own if it is an assumption.
//!
//! The *depth* of a line is the number of subproofs around it, each drawn as a bar. To *discharge*
//! a hypothesis is to close its subproof and drop its index, as →I does.
//!
//! ```text
//! 1  ┌ a        {1}   hyp
//! 2  │ ┌ b      {2}   hyp
//! 3  │ │ a      {1}   reit 1
//! 4  │ b → a    {1}   →I 2–3
//! ```
//!
//! Line 4 passes the first two checks: it has depth 1, so it closes the subproof 2–3 and may cite
//! it. It fails the third, since →I discharges the index 2, which line 3 does not have.
//!
//! An *open line* has the rule `open`, and is still to be proved. It may cite the lines that it is
//! going to use.
//!
//! A *number* counts lines from 1, as citations do, and a *place* counts them from 0.

use super::rules::{Cited, FitchInference};
use crate::kernel::{Cite, FitchLine, FitchRule, Flaw, Indices, indices_text};
use crate::support::budget::{Budget, Meter, Stop};
use crate::syntax::{Charset, Formula, FormulaId, Problem, Restriction};

/// What is known of each line of a Fitch proof. A wrong line gets the indices that it would have if
/// it were right, so that one slip is marked only once. An audit is no evidence: only a
/// `FitchProof` is.
#[derive(Clone, Debug, Default)]
pub struct Audit {
    /// The indices of each line.
    pub indices: Vec<Indices>,
    /// What is wrong with each line, or `None` if it is correct.
    pub flaws: Vec<Option<String>>,
    /// For each line, whether it is or rests on an open line that does not say what it will use.
    /// Its indices are then not known yet. No finished proof has such a line.
    pub pending: Vec<bool>,
    /// The numbers of the first lines of the subproofs that are open after the last line, outermost
    /// first.
    pub open: Vec<usize>,
    /// For each line, the number of the first line of the innermost subproof that it lies in. It is
    /// 0 outside every subproof.
    homes: Vec<usize>,
    /// For each line that starts a closed subproof, the number of that subproof's last line. For
    /// any other line it is 0.
    ends: Vec<usize>,
    /// For each line, how many subproofs and premises it comes under. E treats a premise like a
    /// subproof that is never closed.
    levels: Vec<usize>,
    /// The formula that each index stands for. That of index 1 comes first.
    assumed: Vec<FormulaId>,
    /// How many premises there have been so far.
    premises: usize,
}

/// What an `Audit` records of one line.
struct LineAudit {
    indices: Indices,
    flaw: Option<String>,
    is_pending: bool,
}

impl Audit {
    /// Audits the lines. The problem gives the arena, the logic and the negation.
    pub fn new(lines: &[FitchLine], problem: &Problem, budget: &Budget) -> Result<Self, Stop> {
        /// An estimate of the bytes that a line takes, apart from its indices and its flaw.
        const LINE_BYTES: usize = 512;
        let mut audit = Self::default();
        let mut meter = Meter::new(budget);
        let mut bytes = 0;
        // Indices count from 1, and there is at most one for each line. No line has the place
        // `usize::MAX`.
        let mut taken_by = vec![usize::MAX; lines.len() + 1];
        for place in 0..lines.len() {
            let LineAudit { indices, flaw, is_pending } =
                audit.check_line(&lines[..=place], problem, &mut taken_by, &mut meter)?;
            // The allocator takes up to an eighth more than it is asked for.
            bytes += LINE_BYTES + size_of_val(&indices[..]) * 9 / 8;
            bytes += flaw.as_ref().map_or(0, String::capacity);
            // The budget is asked only now and then, unless the line is large.
            if place % 64 == 63 || indices.len() > 64 {
                budget.afford(bytes)?;
            }
            audit.indices.push(indices);
            audit.flaws.push(flaw);
            audit.pending.push(is_pending);
        }
        Ok(audit)
    }

    /// Checks the last of the lines, given that all the others have been audited.
    ///
    /// For each index, `taken_by` has the place of the last line that has taken it on. It tells at
    /// once whether this line has the index already.
    fn check_line(
        &mut self,
        lines: &[FitchLine],
        problem: &Problem,
        taken_by: &mut [usize],
        meter: &mut Meter,
    ) -> Result<LineAudit, Stop> {
        let place = lines.len() - 1;
        let line = &lines[place];
        // The first check is of the depth. It also opens and closes subproofs for this line.
        let mut flaw = self.record_position(line, &lines[..place]).err();

        // The second check is of the citations. It goes on after a flaw, since a wrong line gets
        // indices too.
        let mut cited = Vec::with_capacity(line.cites.len());
        for &cite in &line.cites {
            match self.resolve(cite, lines, problem) {
                Ok(found) => cited.push(found),
                Err(cause) => flaw = flaw.or(Some(cause)),
            }
            // This is the estimated work of one citation.
            meter.spend(16)?;
        }

        // The line takes on each index that a citation does not discharge, and takes it once.
        let mut indices = Indices::new();
        for found in &cited {
            meter.spend(found.indices.len())?;
            for index in found.remaining() {
                if taken_by[index] != place {
                    taken_by[index] = place;
                    indices.push(index);
                }
            }
        }
        if line.rule.is_assumption() {
            // `record_position` has just added its formula, so its index is the last.
            indices.push(self.assumed.len());
        }
        indices.sort();
        indices.shrink_to_fit();

        // An open line that cites nothing and claims no indices does not say what it will use. It
        // is *pending*, as is all that rests on it: the true indices are not known yet.
        let is_bare_goal =
            line.rule == FitchRule::Open && line.cites.is_empty() && line.written.is_none();
        let is_pending = is_bare_goal || cited.iter().any(|found| found.is_pending);
        // The third check is of the rule, and the fourth of the indices that the writer claims.
        if flaw.is_none() {
            let inference = FitchInference { problem, line, cited: &cited, assumed: &self.assumed };
            flaw = inference.check().err();
        }
        if flaw.is_none() && !is_pending {
            flaw = check_written_indices(line, &indices).err();
        }
        Ok(LineAudit { indices, flaw, is_pending })
    }

    /// The audit of so many lines whose check was stopped. None of them passes.
    pub fn unchecked(lines: usize, stop: Stop) -> Self {
        let flaws = vec![Some(format!("it was not checked, since {stop}")); lines];
        Self {
            indices: vec![Indices::new(); lines],
            flaws,
            pending: vec![false; lines],
            ..Self::default()
        }
    }

    pub fn first_flaw(&self) -> Option<Flaw> {
        let place = self.flaws.iter().position(Option::is_some)?;
        Some(Flaw { line: Some(place + 1), cause: self.flaws[place].clone()? })
    }

    /// Whether a line after the last could cite this one, if it stayed in all the open subproofs.
    pub fn is_in_reach(&self, number: usize) -> bool {
        self.is_open(self.homes[number - 1])
    }

    /// The last line of the closed subproof that starts at this line.
    pub fn end_of(&self, first: usize) -> Option<usize> {
        Some(self.ends[first - 1]).filter(|&last| last > 0)
    }

    /// Whether the subproof that starts at this line is still open. 0 stands for the whole proof,
    /// which always is.
    fn is_open(&self, subproof: usize) -> bool {
        subproof == 0 || self.open.binary_search(&subproof).is_ok()
    }

    /// Closes the subproofs that the line has left, and opens the one that it starts. The line is
    /// recorded even if it may not stand where it does, which the error then says.
    fn record_position(&mut self, line: &FitchLine, earlier: &[FitchLine]) -> Result<(), String> {
        let number = earlier.len() + 1;
        let opens = line.rule == FitchRule::Hypothesis;
        // This many of the open subproofs go on around the line.
        let kept = line.level();
        let too_deep = kept > self.open.len();
        for first in self.open.split_off(kept.min(self.open.len())) {
            self.ends[first - 1] = number - 1;
        }
        if opens {
            self.open.push(number);
        }
        if line.rule.is_assumption() {
            self.assumed.push(line.formula);
        }
        if line.rule == FitchRule::Premise {
            self.premises += 1;
        }
        self.homes.push(self.open.last().copied().unwrap_or(0));
        self.ends.push(0);
        self.levels.push(self.open.len() + self.premises);

        let follows_first = earlier
            .last()
            .is_some_and(|last| last.rule == FitchRule::Hypothesis && last.depth == line.depth);
        if too_deep {
            Err("it has more bars than there are open subproofs; only hyp opens one".into())
        } else if opens && line.depth == 0 {
            Err("a hypothesis opens a subproof, so it needs a bar; what is given is a premise"
                .into())
        } else if line.rule == FitchRule::Premise && line.depth > 0 {
            Err("a premise stands outside every subproof".into())
        } else if line.rule == FitchRule::SecondHypothesis && !follows_first {
            Err("a second hypothesis comes right after the first".into())
        } else {
            Ok(())
        }
    }

    /// What the last of the lines gets by a citation, or why it may not cite that.
    fn resolve(
        &self,
        cite: Cite,
        lines: &[FitchLine],
        problem: &Problem,
    ) -> Result<Cited<'_>, String> {
        let (first, last) = match cite {
            Cite::Line(number) => (number, number),
            Cite::Subproof(first, last) => (first, last),
        };
        if first == 0 || first > last || last >= lines.len() {
            return Err(format!("it cites {cite}, which does not come before it"));
        }
        match cite {
            Cite::Line(_) => {
                self.check_reach(last, lines, problem)?;
                Ok(self.cited_line(last, lines))
            }
            Cite::Subproof(..) => {
                self.check_subproof(first, last, lines)?;
                Ok(self.cited_subproof(first, last, lines, problem))
            }
        }
    }

    /// Checks that the last of the lines may cite the earlier line with this number.
    fn check_reach(
        &self,
        number: usize,
        lines: &[FitchLine],
        problem: &Problem,
    ) -> Result<(), String> {
        if !self.is_in_reach(number) {
            return Err(format!("line {number} lies in a subproof that is closed"));
        }
        let formula = lines[number - 1].formula;
        // The cited line is outside if a subproof or a premise has begun since, and is still in
        // force.
        let is_outside = self.levels[number - 1] < self.levels[lines.len() - 1];
        // Only E has this restriction. Its Fitch proofs have → alone, so what is no implication is
        // an atom.
        let is_e = problem.restriction() == Some(Restriction::Necessity);
        if is_e && is_outside && !problem.formulas()[formula].is_implication() {
            let atom = problem.formulas().brief(formula, Charset::Unicode, 40);
            return Err(format!(
                "it brings the atom {atom} of line {number} into a subproof, \
                 and E lets only implications in"
            ));
        }
        Ok(())
    }

    fn cited_line(&self, number: usize, lines: &[FitchLine]) -> Cited<'_> {
        Cited {
            number,
            formula: lines[number - 1].formula,
            indices: self.indices[number - 1][..].into(),
            is_pending: self.pending[number - 1],
            ends_in_clash: false,
            hypotheses: Vec::new(),
        }
    }

    /// What the last of the lines gets from a subproof that it may cite.
    fn cited_subproof(
        &self,
        first: usize,
        last: usize,
        lines: &[FitchLine],
        problem: &Problem,
    ) -> Cited<'_> {
        let mut cited = self.cited_line(last, lines);
        // For ¬I and RAA, a subproof may end in A and ¬A in place of the f that →E would give.
        // The line before the last, at the place `last - 2`, has to lie directly in the same
        // subproof. The citation then has the indices of both lines.
        let citing_rule = lines[lines.len() - 1].rule;
        cited.ends_in_clash = [FitchRule::NegationIntro, FitchRule::Reductio]
            .contains(&citing_rule)
            && first < last
            && self.homes[last - 2] == first
            && problem.formulas()[cited.formula] != Formula::Falsity
            && problem.formulas().contradict(lines[last - 2].formula, cited.formula);
        if cited.ends_in_clash {
            let indices = cited.indices.to_mut();
            indices.extend(&self.indices[last - 2]);
            indices.sort_unstable();
            indices.dedup();
            cited.is_pending |= self.pending[last - 2];
        }
        // `lines[first]` is the line after the one with the number `first`.
        let has_second = lines[first].rule == FitchRule::SecondHypothesis;
        let last_hypothesis = if has_second { first + 1 } else { first };
        for number in first..=last_hypothesis {
            // A hypothesis has the newest index so far, so that is the last of its sorted indices.
            let own_index = self.indices[number - 1].last().copied().unwrap_or(0);
            cited.hypotheses.push((lines[number - 1].formula, own_index));
        }
        cited
    }

    /// Checks that the lines from `first` to `last` are a closed subproof which the last of `lines`
    /// may cite.
    fn check_subproof(&self, first: usize, last: usize, lines: &[FitchLine]) -> Result<(), String> {
        if lines[first - 1].rule != FitchRule::Hypothesis {
            return Err(format!("no subproof starts at line {first}"));
        }
        let Some(end) = self.end_of(first) else {
            return Err(format!(
                "the subproof from line {first} is still open; \
                 a line that discharges it stands outside it"
            ));
        };
        // The subproof just around it has to be open still. One that has since been opened at that
        // depth starts after it.
        let outer_depth = lines[first - 1].level();
        let is_shut_away =
            outer_depth > 0 && self.open.get(outer_depth - 1).is_none_or(|&around| around > first);
        if end != last {
            Err(format!("the subproof from line {first} ends at line {end}, not at {last}"))
        } else if self.homes[last - 1] != first {
            Err(format!("the subproof from line {first} ends inside another one"))
        } else if is_shut_away {
            Err(format!("the subproof {first}–{last} lies in a subproof that is closed"))
        } else {
            Ok(())
        }
    }
}

/// Checks that the indices which the writer claims for a line, if any, are the true ones.
fn check_written_indices(line: &FitchLine, indices: &Indices) -> Result<(), String> {
    if let Some(written) = &line.written
        && written != indices
    {
        return Err(format!(
            "its indices are {}, not {}",
            indices_text(indices),
            indices_text(written)
        ));
    }
    Ok(())
}
