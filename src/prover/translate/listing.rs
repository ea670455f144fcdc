//! A Fitch or a Hilbert proof as numbered lines, each with its reason. This is all that a view
//! needs to draw one, right or wrong.

use super::{Justification, Refused, Terms, UncheckedFitch};
use crate::kernel::{
    Audit, Cite, FitchLine, FitchProof, FitchRule, Standing, check_conclusion, indices_text,
};
use crate::support::budget::{Budget, Stop};
use crate::syntax::{FormulaId, Problem};

/// One line of a listing.
#[derive(Clone, Debug)]
pub struct ListedLine {
    pub formula: FormulaId,
    /// How many subproofs it lies in.
    pub depth: usize,
    pub opens_subproof: bool,
    /// The hypotheses that it depends on, or `None` in a Hilbert proof, which shows none.
    pub indices: Option<Vec<usize>>,
    /// Whether it rests on an open goal, so that its indices are not known yet.
    pub is_pending: bool,
    pub justification: Justification,
    /// The lines that it follows from, such as `3, 4–7`.
    pub cited: String,
    /// The step of the derivation that it comes from, numbered in a walk from the root.
    pub origin: usize,
    /// What the kernel finds wrong with it.
    pub flaw: Option<String>,
}

/// A proof as lines. The line numbered 1 is the first entry.
#[derive(Clone, Debug)]
pub struct Listing {
    /// The problem, with the formulas that the listing adds to its arena.
    pub problem: Problem,
    pub entries: Vec<ListedLine>,
}

impl ListedLine {
    /// The rule and the lines that it cites, such as `→E 2, 3`.
    pub fn reason(&self) -> String {
        format!("{} {}", self.justification.label(), self.cited).trim().into()
    }

    /// The indices, such as `{1,2}`. The text is empty where they are not shown or not known.
    pub fn indices_text(&self) -> String {
        match &self.indices {
            Some(indices) if !self.is_pending => indices_text(indices),
            _ => String::new(),
        }
    }
}

impl Listing {
    /// The lines of a Fitch proof, right or wrong, as the kernel has judged them.
    pub fn of_lines(problem: &Problem, lines: &[FitchLine], audit: &Audit) -> Self {
        let entry = |(place, line): (usize, &FitchLine)| ListedLine {
            formula: line.formula,
            depth: line.depth,
            opens_subproof: line.rule == FitchRule::Hypothesis && line.depth > 0,
            indices: Some(audit.indices[place].clone()),
            is_pending: audit.pending[place],
            justification: Justification::Rule(line.rule),
            cited: line.cites.iter().map(Cite::to_string).collect::<Vec<_>>().join(", "),
            origin: place,
            flaw: audit.flaws[place].clone(),
        };
        Self { problem: problem.clone(), entries: lines.iter().enumerate().map(entry).collect() }
    }

    /// The Fitch view of a derivation. Only a near miss may have a line that the kernel refuses.
    pub fn fitch(terms: &Terms, standing: Standing, budget: &Budget) -> Result<Self, Refused> {
        let UncheckedFitch { problem, lines, origins } = UncheckedFitch::new(terms);
        let audit =
            Audit::new(&lines, &problem, budget).map_err(|stop| Refused(stop.to_string()))?;
        let mut listing = Self::of_lines(&problem, &lines, &audit);
        let wrong_ending = check_conclusion(&lines, &audit, &problem).err();
        if standing == Standing::NearMiss {
            // An idle premise spoils no line, but the last one then lacks its index.
            if let Some(last) = listing.entries.last_mut()
                && let Some(fault) = wrong_ending
            {
                last.flaw.get_or_insert(fault.cause);
            }
        } else {
            let has_flaw = audit.flaws.iter().any(Option::is_some);
            if has_flaw || (wrong_ending.is_some() && standing != Standing::Unfinished) {
                return Err(Refused(Stop::Refused.to_string()));
            }
        }
        for (entry, origin) in listing.entries.iter_mut().zip(origins) {
            entry.origin = origin;
        }
        Ok(listing)
    }

    pub fn of_proof(proof: &FitchProof) -> Self {
        Self::of_lines(proof.problem(), proof.lines(), proof.audit())
    }
}
