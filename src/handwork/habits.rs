//! Brings a proof that is laid out as in another book into the form that the kernel reads.
//!
//! Each pass undoes one habit. A line normally has a *bar* for each subproof that it lies in.
//! Lemmon's book, for one, draws no bars and cites a subproof as two lines:
//!
//! ```text
//! 1  p & q       A                  1  | p & q     hyp
//! 2  p           1 &E               2  | p         &E 1
//! 3  p & q -> p  1,2 CP             3  p & q -> p  ->I 1-2
//! ```
//!
//! The passes only guess what was meant. The kernel checks the result, so a bad guess can make a
//! line wrong, but cannot prove anything.

use rustc_hash::{FxHashMap, FxHashSet};

use super::line::TypedLine;
use crate::kernel::{Cite, FitchLine, FitchRule};
use crate::syntax::{Formula, FormulaId, Formulas};

/// Runs all the passes. `corners` says for each line whether its last bar is a *corner*, `┌` or
/// `+`, which marks the start of a subproof. `premises` are those of the sequent, or none if that
/// is not known.
pub fn normalise(
    lines: &mut [TypedLine],
    corners: &[bool],
    premises: &[FormulaId],
    formulas: &Formulas,
) {
    for place in 0..lines.len() {
        let (earlier, rest) = lines.split_at_mut(place);
        order_citations(&mut rest[0].line, earlier, formulas);
    }
    remove_outer_bar(lines);
    if lines.iter().all(|typed| typed.line.depth == 0) {
        draw_bars(lines, premises);
    }
    pair_hypotheses(lines, corners);
    renumber_indices(lines);
}

/// Brings the citations of one line into the kernel's form. `earlier` are the lines above it.
pub fn order_citations(line: &mut FitchLine, earlier: &[TypedLine], formulas: &Formulas) {
    join_subproofs(line, earlier, formulas);
    put_major_first(line, earlier, formulas);
}

fn line_numbered(lines: &[TypedLine], number: usize) -> Option<&FitchLine> {
    Some(&lines.get(number.checked_sub(1)?)?.line)
}

/// Reads `3, 5` or `5, 3` as the subproof `3–5`, where the rule takes a subproof.
fn join_subproofs(line: &mut FitchLine, earlier: &[TypedLine], formulas: &Formulas) {
    use Cite::{Line, Subproof};
    let assumed_in = |number| {
        let cited = line_numbered(earlier, number)?;
        (cited.rule == FitchRule::Hypothesis).then_some(cited.formula)
    };
    match (line.rule, &line.cites[..]) {
        (
            FitchRule::ImpliesIntro | FitchRule::NegationIntro | FitchRule::Reductio,
            &[Line(one), Line(other)],
        ) => {
            // A subproof starts with a hypothesis. If both lines are hypotheses, we prefer the one
            // that assumes the antecedent, and then the earlier one.
            let antecedent = formulas.antecedents(line.formula).next();
            // The least key wins, and `false` is less than `true`.
            let best = [(one, other), (other, one)]
                .into_iter()
                .filter(|&(first, _)| assumed_in(first).is_some())
                .min_by_key(|&(first, last)| {
                    let assumes_another = assumed_in(first) != antecedent;
                    let runs_backwards = first > last;
                    (assumes_another, runs_backwards)
                });
            if let Some((first, last)) = best {
                line.cites = vec![Subproof(first, last)];
            }
        }
        // Lemmon cites the disjunction, and the first and the last line of each case.
        (FitchRule::OrElim, &[disjunction, Line(a), Line(b), Line(c), Line(d)]) => {
            line.cites = vec![disjunction, Subproof(a, b), Subproof(c, d)];
        }
        _ => {}
    }
}

/// Moves the *major premise* to the front of the citations, where the kernel expects it. That is
/// the line whose connective the rule takes apart, such as the disjunction for `∨E`.
pub fn put_major_first(line: &mut FitchLine, earlier: &[TypedLine], formulas: &Formulas) {
    let is_major = |cite: &Cite| {
        let &Cite::Line(number) = cite else { return false };
        let Some(cited) = line_numbered(earlier, number) else { return false };
        match (line.rule, formulas[cited.formula]) {
            (FitchRule::OrElim, Formula::Or(..))
            | (FitchRule::FusionElim, Formula::Fusion(..))
            | (FitchRule::TruthElim, Formula::Truth)
            | (FitchRule::ZeroElim, Formula::Zero) => true,
            // `!W` drops one cited line, which has a `!`, and repeats the other. Both may have a
            // `!`, and the major premise is the one that is not repeated.
            (FitchRule::BangWeaken, Formula::Bang(_)) => cited.formula != line.formula,
            _ => false,
        }
    };
    if let Some(place) = line.cites.iter().position(is_major) {
        line.cites[..=place].rotate_right(1);
    }
}

/// Takes away the bar that some people draw beside the whole proof.
fn remove_outer_bar(lines: &mut [TypedLine]) {
    // An unfinished proof may lie wholly inside its first subproof, and then the bar is real.
    let starts_a_subproof = lines
        .first()
        .is_some_and(|first| first.line.rule == FitchRule::Hypothesis && first.line.depth == 1);
    if !starts_a_subproof && lines.iter().all(|typed| typed.line.depth > 0) {
        for typed in lines {
            typed.line.depth -= 1;
        }
    }
}

/// Gives depths to the lines of a proof that has no bars. A subproof ends where the line that
/// discharges it says. An outermost hypothesis that is never discharged is a premise, if the
/// sequent has it.
fn draw_bars(lines: &mut [TypedLine], premises: &[FormulaId]) {
    /// The end of a subproof that stays open.
    const NEVER: usize = usize::MAX;
    let cited_ends = cited_ends(lines);
    let paired = subproofs_with_two_hypotheses(lines);
    // The last line of each open subproof, outermost first.
    let mut open_ends: Vec<usize> = Vec::new();
    for (typed, number) in lines.iter_mut().zip(1..) {
        let line = &mut typed.line;
        while open_ends.last().is_some_and(|&end| end < number) {
            open_ends.pop();
        }
        let is_second_of_pair = paired.contains(&(number - 1));
        if line.rule == FitchRule::Hypothesis && !is_second_of_pair {
            let end = cited_ends.get(&number).copied();
            if end.is_none() && open_ends.is_empty() && premises.contains(&line.formula) {
                line.rule = FitchRule::Premise;
            } else {
                // No subproof outlasts the one around it.
                let outer_end = open_ends.last().copied().unwrap_or(NEVER);
                open_ends.push(end.unwrap_or(NEVER).min(outer_end));
            }
        }
        line.depth = open_ends.len();
    }
}

/// Maps the first line of each cited subproof to its last line, by the first citation of it.
fn cited_ends(lines: &[TypedLine]) -> FxHashMap<usize, usize> {
    let mut ends = FxHashMap::default();
    for (typed, number) in lines.iter().zip(1..) {
        for &cite in &typed.line.cites {
            if let Cite::Subproof(first, last) = cite {
                // A citation that runs backwards is wrong. Its subproof ends just above it.
                let end = if last < first { number - 1 } else { last };
                ends.entry(first).or_insert(end);
            }
        }
    }
    ends
}

/// Returns the first lines of the subproofs that `∘E` cites. Each of them has to start with two
/// hypotheses.
fn subproofs_with_two_hypotheses(lines: &[TypedLine]) -> FxHashSet<usize> {
    let mut subproofs = FxHashSet::default();
    for typed in lines.iter().filter(|typed| typed.line.rule == FitchRule::FusionElim) {
        for &cite in &typed.line.cites {
            if let Cite::Subproof(first, _) = cite {
                subproofs.insert(first);
            }
        }
    }
    subproofs
}

/// Finds the hypotheses that share a subproof with the one above. Two in a row at one depth do so
/// if `∘E` cites the subproof, or if only the first has a corner.
fn pair_hypotheses(lines: &mut [TypedLine], corners: &[bool]) {
    let paired = subproofs_with_two_hypotheses(lines);
    for place in 1..lines.len() {
        let upper = &lines[place - 1].line;
        let lower = &lines[place].line;
        let are_in_a_row = upper.rule == FitchRule::Hypothesis
            && lower.rule == FitchRule::Hypothesis
            && upper.depth == lower.depth;
        // Places count from 0 and line numbers from 1, so `place` is also the number of the upper
        // line.
        let is_cited_as_pair = paired.contains(&place);
        let is_drawn_as_pair = corners[place - 1] && !corners[place];
        if are_in_a_row && (is_cited_as_pair || is_drawn_as_pair) {
            lines[place].line.rule = FitchRule::SecondHypothesis;
        }
    }
}

/// Translates written indices that go by depth into the kernel's, which number all premises and
/// hypotheses from 1 in the order in which they appear.
///
/// In some books an index is free again once it is discharged. After the premise `{1}`, both cases
/// of a disjunction are then written `{2}`, where the kernel has `{2}` and `{3}`.
fn renumber_indices(lines: &mut [TypedLine]) {
    struct AssumptionInForce {
        depth: usize,
        /// The kernel's index for it, if its writer indexed it by depth.
        translation: Option<usize>,
    }
    // An index by depth is a position in this list, counted from 1.
    let mut in_force: Vec<AssumptionInForce> = Vec::new();
    let mut assumptions_so_far = 0;
    for TypedLine { line, .. } in lines {
        // The assumptions of the subproofs that this line has left go out of force. A line's
        // `level` is its depth, or one less for a hypothesis, which ends any subproof at its own
        // depth.
        while in_force.last().is_some_and(|assumption| assumption.depth > line.level()) {
            in_force.pop();
        }
        if line.rule.is_assumption() {
            assumptions_so_far += 1;
            // `written` has the indices that the writer gave the line, if any.
            let is_by_depth = line.written.as_deref() == Some(&[in_force.len() + 1]);
            let translation = is_by_depth.then_some(assumptions_so_far);
            in_force.push(AssumptionInForce { depth: line.depth, translation });
        }
        for index in line.written.iter_mut().flatten() {
            let assumption = index.checked_sub(1).and_then(|place| in_force.get(place));
            if let Some(translation) = assumption.and_then(|assumption| assumption.translation) {
                *index = translation;
            }
        }
    }
}
