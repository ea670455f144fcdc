//! Shows what one step of a proof does to the counters, with a bar for each hypothesis.
//!
//! A *gauge* is such a bar with its figures. `■` is a unit that stays, `□` one that comes, and `×`
//! one that goes. So a step that copies a hypothesis which is held once has the bar `■□` and the
//! figures `1 → 2`. A split that sends one of two copies into each premise has `■■` and
//! `2 → 1 | 1`.

use crate::kernel::{Context, Derivation, Rule, StepId};
use crate::output::{Line, Notation, Tone};
use crate::syntax::FormulaId;

/// The counter of one hypothesis, which is above zero before or after a step.
pub struct Gauge {
    pub formula: FormulaId,
    pub before: usize,
    /// The count in each premise. A step that ends its branch has one count, the final zero.
    pub after: Vec<usize>,
    /// Whether this is the hypothesis that a near miss drops here, unused.
    pub idle: bool,
}

impl Gauge {
    /// All the gauges of a step. If there are more than `room`, the gauges that change are put
    /// first, so that the caller can drop the rest.
    pub fn at(proof: &Derivation, step: StepId, notation: &Notation, room: usize) -> Vec<Self> {
        let here = proof[step].conclusion.hypotheses();
        let rule = proof[step].rule;
        let mut premises: Vec<_> =
            proof.premises(step).map(|premise| premise.hypotheses()).collect();
        if premises.is_empty() {
            // An open goal keeps its hypotheses, and a step that ends its branch uses them up.
            premises.push(if rule == Rule::Open { here.clone() } else { Context::default() });
        }
        let all = premises.iter().fold(here.clone(), |all, premise| all.plus(premise));
        // A `!` hypothesis is kept in the state, and has no counter.
        let counted = all
            .listed(notation.problem)
            .into_iter()
            .filter(|&(id, _)| !notation.problem.formulas()[id].is_bang());
        let gauge = |(formula, _)| {
            let before = here.count(formula);
            let after: Vec<_> = premises.iter().map(|premise| premise.count(formula)).collect();
            Self { formula, before, idle: rule == Rule::Idle && after != [before], after }
        };
        let mut gauges: Vec<_> = counted.map(gauge).collect();
        if gauges.len() > room {
            gauges.sort_by_key(|gauge| gauge.after.iter().sum::<usize>() == gauge.before);
        }
        gauges
    }

    /// The bar and the figures.
    pub fn cells(&self) -> [Line; 2] {
        let before = self.before as u64;
        if self.idle {
            return [
                Line::new(units("■", before), Tone::Bad),
                Line::new(format!("{before} stays"), Tone::Bad),
            ];
        }
        bar(before, &self.after.iter().map(|&count| count as u64).collect::<Vec<_>>())
    }
}

/// A counter's bar and figures. `■` is a unit that stays or is shared out, `□` one that comes, `×`
/// one that goes.
fn bar(before: u64, after: &[u64]) -> [Line; 2] {
    let total = after.iter().fold(0, |sum: u64, &count| sum.saturating_add(count));
    let bar = Line::new(units("■", before.min(total)), Tone::Rule)
        .and(units("□", total.saturating_sub(before)), Tone::Good)
        .and(units("×", before.saturating_sub(total)), Tone::Unsure);
    let figures = match after {
        // Both premises have the whole count, which no split allows, so this is a fork.
        [left, right] if before > 0 && [*left, *right] == [before; 2] => {
            format!("{before} → {left} & {right} copied")
        }
        [left, right] => format!("{before} → {left} | {right}"),
        _ if total == before => total.to_string(),
        _ => format!("{before} → {total}"),
    };
    [bar, Line::text(figures)]
}

/// Repeats a sign `count` times, and ends with an ellipsis if that would be too long.
fn units(sign: &str, count: u64) -> String {
    const MOST: u64 = 6;
    sign.repeat(count.min(MOST) as usize) + if count > MOST { "…" } else { "" }
}
