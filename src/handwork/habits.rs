//! Brings a proof that is laid out as in another book into the form that the kernel reads. Nothing here is trusted.

use rustc_hash::{FxHashMap, FxHashSet};

use super::ScriptLine;
use crate::kernel::{Cite, FitchLine, FitchRule};
use crate::syntax::{Formula, FormulaId, Formulas};

/// `corners` says which lines are drawn as the start of a subproof, and `premises` are those of the sequent, if known.
pub fn normalise(
    lines: &mut [ScriptLine],
    corners: &[bool],
    premises: &[FormulaId],
    formulas: &Formulas,
) {
    for place in 0..lines.len() {
        let mut line = lines[place].line.clone();
        order_citations(&mut line, &lines[..place], formulas);
        lines[place].line = line;
    }
    let starts_a_subproof = lines
        .first()
        .is_some_and(|first| first.line.rule == FitchRule::Hypothesis && first.line.depth == 1);
    // Some people draw a bar beside the whole proof.
    if !starts_a_subproof && lines.iter().all(|typed| typed.line.depth > 0) {
        for typed in lines.iter_mut() {
            typed.line.depth -= 1;
        }
    }
    if lines.iter().all(|typed| typed.line.depth == 0) {
        draw_bars(lines, premises);
    }
    pair_hypotheses(lines, corners);
    count_indices_through(lines);
}

pub fn order_citations(line: &mut FitchLine, earlier: &[ScriptLine], formulas: &Formulas) {
    join_subproofs(line, earlier, formulas);
    put_major_first(line, earlier, formulas);
}

fn cited(earlier: &[ScriptLine], number: usize) -> Option<&FitchLine> {
    Some(&earlier.get(number.checked_sub(1)?)?.line)
}

/// `3, 5` for the subproof `3–5`.
fn join_subproofs(line: &mut FitchLine, earlier: &[ScriptLine], formulas: &Formulas) {
    use Cite::{Line, Subproof};
    let assumed = |number| {
        Some(cited(earlier, number).filter(|line| line.rule == FitchRule::Hypothesis)?.formula)
    };
    match (line.rule, &line.cites[..]) {
        (
            FitchRule::ImpliesIntro | FitchRule::NegationIntro | FitchRule::Reductio,
            &[Line(one), Line(other)],
        ) => {
            let antecedent = formulas.antecedents(line.formula).next();
            let ways = [(one, other), (other, one)]
                .into_iter()
                .filter(|&(first, _)| assumed(first).is_some());
            let best =
                ways.min_by_key(|&(first, last)| (assumed(first) != antecedent, first > last));
            if let Some((first, last)) = best {
                line.cites = vec![Subproof(first, last)];
            }
        }
        (FitchRule::OrElim, &[either, Line(a), Line(b), Line(c), Line(d)]) => {
            line.cites = vec![either, Subproof(a, b), Subproof(c, d)];
        }
        _ => {}
    }
}

/// The kernel takes the line that a rule uses up first.
pub fn put_major_first(line: &mut FitchLine, earlier: &[ScriptLine], formulas: &Formulas) {
    let is_major = |cite: &Cite| {
        let &Cite::Line(number) = cite else { return false };
        let Some(&FitchLine { formula, .. }) = cited(earlier, number) else { return false };
        match (line.rule, formulas[formula]) {
            (FitchRule::OrElim, Formula::Or(..))
            | (FitchRule::FusionElim, Formula::Fusion(..))
            | (FitchRule::TruthElim, Formula::Truth)
            | (FitchRule::ZeroElim, Formula::Zero) => true,
            (FitchRule::BangWeaken, Formula::Bang(_)) => formula != line.formula,
            _ => false,
        }
    };
    if let Some(place) = line.cites.iter().position(is_major) {
        line.cites[..=place].rotate_right(1);
    }
}

/// With no bars, a subproof ends where the line that discharges it says.
fn draw_bars(lines: &mut [ScriptLine], premises: &[FormulaId]) {
    let mut ends = FxHashMap::default();
    for (place, typed) in lines.iter().enumerate() {
        for &cite in &typed.line.cites {
            if let Cite::Subproof(first, last) = cite {
                ends.entry(first).or_insert(if last < first { place } else { last });
            }
        }
    }
    let paired = paired(lines);
    let mut open: Vec<usize> = Vec::new();
    for (typed, number) in lines.iter_mut().zip(1..) {
        let line = &mut typed.line;
        while open.pop_if(|end| *end < number).is_some() {}
        if line.rule == FitchRule::Hypothesis && !paired.contains(&(number - 1)) {
            match ends.get(&number) {
                None if open.is_empty() && premises.contains(&line.formula) => {
                    line.rule = FitchRule::Premise
                }
                end => open
                    .push(end.into_iter().chain(open.last()).copied().min().unwrap_or(usize::MAX)),
            }
        }
        line.depth = open.len();
    }
}

/// The first lines of the subproofs that `∘E` cites.
fn paired(lines: &[ScriptLine]) -> FxHashSet<usize> {
    let eliminations = lines.iter().filter(|typed| typed.line.rule == FitchRule::FusionElim);
    let start = |&cite: &Cite| if let Cite::Subproof(first, _) = cite { Some(first) } else { None };
    eliminations.flat_map(|typed| &typed.line.cites).filter_map(start).collect()
}

/// Two hypotheses in a row share a subproof if `∘E` cites it, or if only the first has a corner.
fn pair_hypotheses(lines: &mut [ScriptLine], corners: &[bool]) {
    let paired = paired(lines);
    for second in 1..lines.len() {
        let one = &lines[second - 1].line;
        let other = &lines[second].line;
        let in_a_row = (one.rule, other.rule, one.depth)
            == (FitchRule::Hypothesis, FitchRule::Hypothesis, other.depth);
        if in_a_row && (paired.contains(&second) || (corners[second - 1] && !corners[second])) {
            lines[second].line.rule = FitchRule::SecondHypothesis;
        }
    }
}

/// Some books index a hypothesis by its depth, so that an index is free again once it is discharged.
fn count_indices_through(lines: &mut [ScriptLine]) {
    // For each assumption in force, its depth, and its own index if it is written by its place in this list.
    let mut in_force: Vec<(usize, Option<usize>)> = Vec::new();
    let mut count = 0;
    for ScriptLine { line, .. } in lines {
        let kept = line.level();
        while in_force.pop_if(|(depth, _)| *depth > kept).is_some() {}
        if line.rule.is_assumption() {
            count += 1;
            let is_by_depth = line.written.as_deref() == Some(&[in_force.len() + 1]);
            in_force.push((line.depth, is_by_depth.then_some(count)));
        }
        for index in line.written.iter_mut().flatten() {
            *index =
                in_force.get(index.wrapping_sub(1)).and_then(|&(_, own)| own).unwrap_or(*index);
        }
    }
}
