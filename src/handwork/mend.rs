//! Looks for one change that makes a wrong line of a Fitch proof right.
//!
//! Most wrong lines are slips: one citation, the rule, the formula or the depth is off. So we list
//! the *variants* of the line that differ from it in one such thing, and have the kernel audit the
//! proof with each.
//!
//! ```text
//! 1  p -> q   premise
//! 2  p        premise
//! 3  q        ->E 1, 1
//! ```
//!
//! For line 3, the variant `->E 1, 2` is right, and the advice is "cite 2 in place of 1".

use super::edit::Edit;
use super::typed_proof::TypedProof;
use crate::kernel::{Cite, FitchLine, FitchRule};
use crate::support::budget::{Budget, Stop};
use crate::syntax::Charset;

/// How many lines above a wrong line are tried as its citations. A slip is near what was meant.
const FURTHEST: usize = 60;
/// How many of a line's citations are tried for a slip.
const MOST_CITATIONS: usize = 4;
/// How many columns a formula may take in a hint.
pub(super) const FORMULA_WIDTH: usize = 40;

/// A change that makes a wrong line right.
pub(super) struct Correction {
    /// What to do, such as "cite 2 in place of 1".
    pub advice: String,
    pub edit: Edit,
}

/// A line with one thing changed, which may or may not be right.
struct LineVariant {
    advice: String,
    line: FitchLine,
}

impl TypedProof {
    /// Finds a correction for the line `number`. Of several, it takes the one that leaves the
    /// fewest wrong lines in the whole proof, and of those the likeliest.
    pub(super) fn correction(
        &self,
        number: usize,
        budget: &Budget,
    ) -> Result<Option<Correction>, Stop> {
        // The variants may have new formulas, which go into the arena of this copy.
        let mut start = self.clone();
        let mut best = None;
        let mut fewest_wrong = usize::MAX;
        for LineVariant { advice, line } in start.variants(number) {
            let mut proof = start.clone();
            proof.lines[number - 1].line = line;
            let flaws = proof.audit(budget)?.flaws;
            let wrong = flaws.iter().flatten().count();
            if flaws[number - 1].is_none() && wrong < fewest_wrong {
                fewest_wrong = wrong;
                best = Some(Correction { advice, edit: Edit { proof, cursor: number } });
            }
        }
        Ok(best)
    }

    /// Lists the variants of a line, those for the likeliest slips first.
    fn variants(&mut self, number: usize) -> Vec<LineVariant> {
        let line = self.lines[number - 1].line.clone();
        let mut variants = Vec::new();
        let mut add = |advice: String, line| variants.push(LineVariant { advice, line });
        if line.written.is_some() {
            let advice = "leave out its indices, to have them worked out";
            add(advice.into(), FitchLine { written: None, ..line.clone() });
        }
        for (advice, cites) in other_citations(&line.cites, &self.citable_near(number)) {
            add(advice, FitchLine { cites, ..line.clone() });
        }
        for rule in self.available_rules().into_iter().filter(|rule| !rule.is_assumption()) {
            add(format!("give the rule as {}", rule.label()), FitchLine { rule, ..line.clone() });
        }
        if !line.rule.is_assumption() {
            let point = self.insertion_point(number - 1);
            for formula in self.conclusions(point, line.rule, &line.cites) {
                let text = self.problem.formulas().brief(formula, Charset::Unicode, FORMULA_WIDTH);
                add(format!("write {text} as its formula"), FitchLine { formula, ..line.clone() });
            }
        }
        if let Some(depth) = line.depth.checked_sub(1) {
            add("move it out of the subproof".into(), FitchLine { depth, ..line.clone() });
        }
        add("move it one bar in".into(), FitchLine { depth: line.depth + 1, ..line });
        variants
    }

    /// Lists the lines and then the subproofs that start shortly above a line, the nearest first.
    fn citable_near(&self, number: usize) -> Vec<Cite> {
        let earlier = (1..number).rev().take(FURTHEST);
        let mut cites: Vec<_> = earlier.clone().map(Cite::Line).collect();
        for first in earlier {
            if self.lines[first - 1].line.rule == FitchRule::Hypothesis {
                cites.push(self.subproof_from(first));
            }
        }
        cites
    }
}

/// Lists the ways to replace, drop or add one citation, each as advice and as the new citations.
fn other_citations(cites: &[Cite], candidates: &[Cite]) -> Vec<(String, Vec<Cite>)> {
    let mut ways = Vec::new();
    for (place, old) in cites.iter().enumerate().take(MOST_CITATIONS) {
        let before = &cites[..place];
        let after = &cites[place + 1..];
        for &new in candidates {
            ways.push((format!("cite {new} in place of {old}"), [before, &[new], after].concat()));
        }
        ways.push((format!("do not cite {old}"), [before, after].concat()));
    }
    for &new in candidates {
        ways.push((format!("cite {new} as well"), [cites, &[new]].concat()));
    }
    ways
}
