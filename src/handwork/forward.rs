//! Steps forwards: from lines that are there to a new line.
//!
//! The user picks some lines and a rule, and types no formula. Three functions fill in the rest:
//! `ways_to_cite` turns the picked lines into citations, `conclusions` works out the formula, and
//! `with_line` adds the line. Here line 2 and `→I` are picked:
//!
//! ```text
//! 1  | p & q   hyp          ways_to_cite   the subproof 1-2, or else the line 2
//! 2  | p       &E 1         conclusions    p & q -> p from the subproof, and none from the line
//!                           with_line      3  p & q -> p   ->I 1-2
//! ```
//!
//! All three only propose, and the kernel may refuse the line.
//!
//! A `point` is where the new line would stand. The *aim* there is the formula that the writer
//! seems to be heading for in that subproof.

use super::aim::other_disjunct;
use super::edit::Edit;
use super::habits::put_major_first;
use super::line::TypedLine;
use super::subproofs::{InsertionPoint, last_line};
use super::typed_proof::TypedProof;
use crate::kernel::{Cite, FitchLine, FitchRule};
use crate::support::budget::Budget;
use crate::syntax::{Formula, FormulaId, GrowOnly};

/// With more picked lines than this, each is cited only as itself. No rule that takes subproofs has
/// more citations, and each pick with two meanings doubles the ways.
const MOST_AMBIGUOUS: usize = 3;

impl TypedProof {
    /// Lists the ways for a rule to cite the picked lines, the likeliest first. A picked line may
    /// stand for itself, or for the innermost subproof that it lies in.
    pub fn ways_to_cite(
        &self,
        point: InsertionPoint,
        rule: FitchRule,
        picked: &[usize],
    ) -> Vec<Vec<Cite>> {
        // With nothing picked, such a rule takes a subproof whose hypothesis is not discharged yet.
        if closes_a_subproof(rule) && picked.is_empty() {
            return match self.undischarged_subproof(point) {
                Some(subproof) => vec![vec![subproof]],
                None => Vec::new(),
            };
        }
        // A way takes one meaning of each pick, and every combination is listed.
        let mut ways = vec![Vec::new()];
        for place in 0..picked.len() {
            let meanings = self.meanings_of_pick(rule, picked, place);
            let mut longer_ways = Vec::new();
            for way in &ways {
                for &cite in &meanings {
                    longer_ways.push([&way[..], &[cite]].concat());
                }
            }
            ways = longer_ways;
        }
        ways.into_iter().map(|cites| self.with_major_first(rule, cites)).collect()
    }

    /// Lists what the line `picked[place]` may stand for, the likelier first.
    fn meanings_of_pick(&self, rule: FitchRule, picked: &[usize], place: usize) -> Vec<Cite> {
        use FitchRule::{FusionElim, IffIntro, OrElim};
        let number = picked[place];
        let line = Cite::Line(number);
        let takes_subproofs =
            closes_a_subproof(rule) || matches!(rule, OrElim | FusionElim | IffIntro);
        if !takes_subproofs || picked.len() > MOST_AMBIGUOUS {
            return vec![line];
        }
        // `first` is the number of the first line of the innermost subproof around the pick.
        let Some(first) = self.subproofs_around(number).pop() else { return vec![line] };
        let subproof = self.subproof_from(first);
        // Whoever picks a hypothesis usually means its subproof. But ∨E and ∘E start with a line,
        // the disjunction or the fusion, and that may well be a hypothesis itself.
        let is_hypothesis = number == first;
        let is_major_premise = place == 0 && matches!(rule, OrElim | FusionElim);
        if closes_a_subproof(rule) || (is_hypothesis && !is_major_premise) {
            vec![subproof, line]
        } else {
            vec![line, subproof]
        }
    }

    /// Moves the *major* premise, the line whose connective the rule takes apart, to the front of
    /// the citations. The kernel expects it there, but lines may be picked in any order.
    fn with_major_first(&self, rule: FitchRule, cites: Vec<Cite>) -> Vec<Cite> {
        // The formula of the new line is not known yet, so the conclusion stands in for it.
        let formula = self.problem.sequent().goal;
        let mut line = FitchLine { depth: 0, formula, rule, cites, written: None };
        put_major_first(&mut line, &self.lines, self.problem.formulas());
        line.cites
    }

    /// Lists the formulas that a rule may give at `point` from what it cites, and adds them to the
    /// arena. Where a rule could give endlessly many, the aim or the sequent decides.
    pub fn conclusions(
        &mut self,
        point: InsertionPoint,
        rule: FitchRule,
        cites: &[Cite],
    ) -> Vec<FormulaId> {
        let formula_of = |number| self.line(number).map(|line| line.formula);
        let step = ForwardStep {
            rule,
            cited: cites.iter().filter_map(|&cite| formula_of(last_line(cite))).collect(),
            assumed: match cites.last() {
                Some(&Cite::Subproof(first, _)) => formula_of(first),
                _ => None,
            },
            aim: self.aim(point),
            second_case: self.second_case(point),
        };
        let mut found = step.conclusions(self);
        found.dedup();
        found
    }

    /// Returns the proof with the new line at `point`, whether that is right or wrong, and the line
    /// for the cursor. The new line may take the place of a line below it that is still `open`.
    pub fn with_line(
        &self,
        point: InsertionPoint,
        rule: FitchRule,
        cites: &[Cite],
        formula: FormulaId,
        budget: &Budget,
    ) -> Edit {
        let mut depth = self.depth_for(point, rule, cites);
        // The second case of a disjunction stands beside the first, and not inside it.
        if rule == FitchRule::Hypothesis && self.second_case(point) == Some(formula) {
            depth -= 1;
        }
        let mut proof = self.clone();
        let typed = TypedLine::new(depth, formula, rule, cites.into());
        let cursor = proof.add_line(point, typed, budget);
        Edit { proof, cursor }
    }
}

/// Whether a rule is usually applied to one subproof and nothing else.
fn closes_a_subproof(rule: FitchRule) -> bool {
    matches!(rule, FitchRule::ImpliesIntro | FitchRule::NegationIntro | FitchRule::Reductio)
}

/// What the formula of a new line is worked out from.
struct ForwardStep {
    rule: FitchRule,
    /// The formula of each citation. For a subproof, that is the formula of its last line.
    cited: Vec<FormulaId>,
    /// The hypothesis of the last citation, if that is a subproof.
    assumed: Option<FormulaId>,
    aim: Option<FormulaId>,
    /// The disjunct to assume next, if a first case has just ended.
    second_case: Option<FormulaId>,
}

impl ForwardStep {
    /// This is the table of the rules, read forwards. Citations of the wrong shape give nothing.
    fn conclusions(&self, proof: &mut TypedProof) -> Vec<FormulaId> {
        use FitchRule::*;
        use Formula::{And, Bang, Fusion, Implies};
        let Self { rule, assumed, aim, .. } = *self;
        // The other disjunct of ∨I is in no cited line, so it has to be guessed.
        if let (OrIntro, &[side]) = (rule, &self.cited[..]) {
            return self.disjunctions_with(side, proof);
        }
        // This says whether the problem joins the two implications of `↔` by ∧ or by ∘.
        let equivalence = proof.problem.equivalence();
        let formulas = &mut proof.formulas_mut();
        // The same formulas as `cited`, opened up so that patterns can see their connectives.
        let shapes: Vec<_> = self.cited.iter().map(|&id| formulas[id]).collect();
        // `cited` has the formula of each citation, which for a subproof is that of its last line.
        // `assumed` is the hypothesis of the last citation, if that is a subproof. Where a rule has
        // several arms, each is one form of it, and the first that fits is taken.
        match (rule, &self.cited[..], &shapes[..], assumed) {
            (Hypothesis, ..) => {
                // The next case of an ∨E comes first. Otherwise the guess is A, for the aim A → B.
                let antecedent_of_aim = aim.and_then(|aim| formulas.antecedents(aim).next());
                Vec::from_iter(self.second_case.or(antecedent_of_aim))
            }
            (Reiteration, &[same], ..) => vec![same],

            (ImpliesIntro, &[end], _, Some(assumed)) => vec![formulas.implies(assumed, end)],
            (ImpliesElim, &[_, minor], &[Implies(a, b), _], _) if a == minor => vec![b],
            (ImpliesElim, &[minor, _], &[_, Implies(a, b)], _) if a == minor => vec![b],

            (AndIntro, &[a, b], ..) => vec![self.in_wanted_order(And, a, b, formulas)],
            (AndElim, _, &[And(a, b)], _) => vec![a, b],
            (Distribution, _, &[And(a, cases)], _) => distributed(a, cases, formulas),

            // The cases of ∨E and the halves of ↔I are either subproofs or implications.
            (OrElim, &[_, _, end], _, Some(_)) => vec![end],
            (OrElim, _, &[_, _, Implies(_, end)], None) => vec![end],
            (IffIntro, &[_, a], _, Some(b)) => vec![formulas.equivalence(a, b, equivalence)],
            (IffIntro, _, &[Implies(a, b), _], None) => {
                vec![formulas.equivalence(a, b, equivalence)]
            }
            // With two citations, one is A ↔ B and the other is a side of it, in either order. With
            // one, the choices are its two implications.
            (IffElim, &[one, other], ..) => {
                let side = other_side(one, other, formulas).or(other_side(other, one, formulas));
                Vec::from_iter(side)
            }
            (IffElim, &[both], ..) if formulas.equivalents(both).is_some() => {
                formulas[both].parts().collect()
            }

            (NegationIntro, .., Some(assumed)) => vec![formulas.negate(assumed)],
            // From A → ¬A.
            (NegationIntro, _, &[Implies(_, denial)], None) => vec![denial],
            // ¬B is an implication too, so the shapes alone do not tell which line is A → B.
            (ModusTollens, &[_, denial], &[Implies(a, b), _], _)
                if formulas.negated(denial) == Some(b) =>
            {
                vec![formulas.negate(a)]
            }
            (ModusTollens, _, &[_, Implies(a, _)], _) => vec![formulas.negate(a)],
            (DoubleNegation, &[one], ..) => vec![toggle_double_negation(one, formulas)],
            // Assuming ¬A gives A, and assuming any other A gives ¬A.
            (Reductio, .., Some(assumed)) => {
                vec![formulas.negated(assumed).unwrap_or_else(|| formulas.negate(assumed))]
            }

            (FusionIntro, &[a, b], ..) => vec![self.in_wanted_order(Fusion, a, b, formulas)],
            // These rules use up their first citation, and repeat the second.
            (FusionElim | TruthElim | BangWeaken, &[_, same], ..) => vec![same],
            (TruthIntro, ..) => vec![formulas.intern(Formula::Truth)],
            (TopIntro, ..) => vec![formulas.intern(Formula::Top)],
            // Anything follows from `0`, so only the aim is proposed.
            (ZeroElim, ..) => Vec::from_iter(aim),
            (BangIntro, &[body], ..) => vec![formulas.intern(Bang(body))],
            (BangElim, _, &[Bang(body)], _) => vec![body],
            _ => Vec::new(),
        }
    }

    /// Lists the disjunctions with this side that occur in the sequent, or are the aim.
    fn disjunctions_with(&self, side: FormulaId, proof: &TypedProof) -> Vec<FormulaId> {
        let mut candidates = proof.problem.subformulas().to_vec();
        if let Some(aim) = self.aim
            && !candidates.contains(&aim)
        {
            candidates.push(aim);
        }
        let formulas = proof.problem.formulas();
        candidates.retain(|&whole| other_disjunct(formulas[whole], side).is_some());
        candidates
    }

    /// Joins two formulas in the order in which they were picked, unless the aim joins them the
    /// other way round.
    fn in_wanted_order(
        &self,
        connective: fn(FormulaId, FormulaId) -> Formula,
        first: FormulaId,
        second: FormulaId,
        formulas: &mut GrowOnly,
    ) -> FormulaId {
        match self.aim {
            Some(aim) if formulas[aim] == connective(second, first) => aim,
            _ => formulas.intern(connective(first, second)),
        }
    }
}

/// If `equivalence` is `A ↔ B` and `side` is one of A and B, returns the other.
fn other_side(equivalence: FormulaId, side: FormulaId, formulas: &GrowOnly) -> Option<FormulaId> {
    let (left, right) = formulas.equivalents(equivalence)?;
    if side == left {
        Some(right)
    } else if side == right {
        Some(left)
    } else {
        None
    }
}

/// Takes `¬¬` off a formula that starts with it, and puts it on any other.
fn toggle_double_negation(formula: FormulaId, formulas: &mut GrowOnly) -> FormulaId {
    let core = formulas.negated(formula).and_then(|inner| formulas.negated(inner));
    let negation = formulas.negate(formula);
    core.unwrap_or_else(|| formulas.negate(negation))
}

/// Returns both results of `dist` on `A ∧ (B ∨ C)`: `(A ∧ B) ∨ (A ∧ C)`, and `(A ∧ B) ∨ C`.
fn distributed(a: FormulaId, cases: FormulaId, formulas: &mut GrowOnly) -> Vec<FormulaId> {
    let Formula::Or(b, c) = formulas[cases] else { return Vec::new() };
    let a_and_b = formulas.intern(Formula::And(a, b));
    let a_and_c = formulas.intern(Formula::And(a, c));
    vec![formulas.intern(Formula::Or(a_and_b, a_and_c)), formulas.intern(Formula::Or(a_and_b, c))]
}
