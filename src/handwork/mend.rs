//! Looks for one change that makes a wrong line of a Fitch proof right.

use super::{Edit, TypedProof};
use crate::kernel::{Cite, FitchLine, FitchRule};
use crate::support::budget::{Budget, Stop};
use crate::syntax::Charset;

impl TypedProof {
    /// The change in words, and the proof after it. Of several, the one that leaves the fewest wrong lines.
    pub(super) fn mended(
        &self,
        number: usize,
        budget: &Budget,
    ) -> Result<Option<(String, Edit)>, Stop> {
        let mut start = self.clone();
        let mut best: Option<(usize, String, TypedProof)> = None;
        for (words, line) in start.variants(number) {
            let mut script = start.clone();
            script.lines[number - 1].line = line;
            let flaws = script.audit(budget)?.flaws;
            let wrong = flaws.iter().flatten().count();
            if flaws[number - 1].is_none()
                && best.as_ref().is_none_or(|(fewest, ..)| wrong < *fewest)
            {
                best = Some((wrong, words, script));
            }
        }
        Ok(best.map(|(_, words, script)| (words, Edit { script, cursor: number })))
    }

    /// The line with one thing changed, the likeliest slips first.
    fn variants(&mut self, number: usize) -> Vec<(String, FitchLine)> {
        /// A slip of the pen is near what was meant.
        const FURTHEST: usize = 60;
        let line = self.lines[number - 1].line.clone();
        let mut variants = Vec::new();
        if line.written.is_some() {
            variants.push((
                "leave out its indices, to have them worked out".into(),
                FitchLine { written: None, ..line.clone() },
            ));
        }
        let earlier = (1..number).rev().take(FURTHEST);
        let starts = earlier
            .clone()
            .filter(|&first| self.lines[first - 1].line.rule == FitchRule::Hypothesis);
        let others: Vec<_> = earlier
            .map(Cite::Line)
            .chain(starts.map(|first| Cite::Subproof(first, self.end_of(first))))
            .collect();
        let citing = |cites| FitchLine { cites, ..line.clone() };
        for (place, old) in line.cites.iter().enumerate().take(4) {
            let [before, after] = [&line.cites[..place], &line.cites[place + 1..]];
            variants.extend(others.iter().map(|&new| {
                (format!("cite {new} in place of {old}"), citing([before, &[new], after].concat()))
            }));
            variants.push((format!("do not cite {old}"), citing([before, after].concat())));
        }
        variants.extend(others.iter().map(|&new| {
            (format!("cite {new} as well"), citing([&line.cites[..], &[new]].concat()))
        }));
        for rule in self.rules().into_iter().filter(|rule| !rule.is_assumption()) {
            variants.push((
                format!("give the rule as {}", rule.label()),
                FitchLine { rule, ..line.clone() },
            ));
        }
        if !line.rule.is_assumption() {
            for formula in self.conclusions(self.spot(number - 1), line.rule, &line.cites) {
                let text = self.problem.formulas().brief(formula, Charset::Unicode, 40);
                variants.push((
                    format!("write {text} as its formula"),
                    FitchLine { formula, ..line.clone() },
                ));
            }
        }
        if let Some(depth) = line.depth.checked_sub(1) {
            variants
                .push(("move it out of the subproof".into(), FitchLine { depth, ..line.clone() }));
        }
        variants.push(("move it one bar in".into(), FitchLine { depth: line.depth + 1, ..line }));
        variants
    }
}
