//! The steps that fit some picked lines: forwards from them, and backwards from the goal at the cursor.

use super::goals::Need;
use super::habits::put_major_first;
use super::{InsertionPoint, ScriptLine, TypedProof};
use crate::kernel::{Cite, FitchRule};
use crate::support::budget::Budget;
use crate::syntax::{Formula, FormulaId, GrowOnly, Negation};

/// A changed proof, and the line to go on from.
#[derive(Clone, Debug)]
pub struct Edit {
    pub script: TypedProof,
    pub cursor: usize,
}

#[derive(Clone, Debug)]
pub struct Offer {
    pub rule: FitchRule,
    /// The new line's formula. `None` for a step backwards.
    pub gives: Option<FormulaId>,
    pub meets_goal: bool,
    /// Whether it gives the formula that is wanted there, with the right indices or not.
    pub is_aim: bool,
    pub edit: Edit,
}

impl TypedProof {
    /// The rules that the sequent's connectives have.
    pub fn rules(&self) -> Vec<FitchRule> {
        use FitchRule::*;
        let problem = &self.problem;
        let has = problem.features();
        let groups: [(bool, &[FitchRule]); 11] = [
            (true, &[ImpliesElim, ImpliesIntro, Hypothesis, Reiteration]),
            (problem.has_equivalence(), &[IffIntro, IffElim]),
            (has.and, &[AndIntro, AndElim]),
            (has.or, &[OrIntro, OrElim]),
            (has.or && problem.distributes(), &[Distribution]),
            (has.falsity, &[NegationIntro, Reductio, ModusTollens, DoubleNegation]),
            (has.fusion, &[FusionIntro, FusionElim, SecondHypothesis]),
            (has.truth, &[TruthIntro, TruthElim]),
            (has.top, &[TopIntro]),
            (has.zero, &[ZeroElim]),
            (has.bang, &[BangIntro, BangElim, BangWeaken]),
        ];
        groups
            .into_iter()
            .filter(|(is_wanted, _)| *is_wanted)
            .flat_map(|(_, rules)| rules)
            .copied()
            .collect()
    }

    /// Those whose line the kernel accepts: first what meets a goal, then what works backwards, then the rest.
    pub fn offers(&self, cursor: usize, picked: &[usize], budget: &Budget) -> Vec<Offer> {
        let is_right = |script: &TypedProof, number: usize| {
            script
                .audit(budget)
                .is_ok_and(|audit| audit.flaws.get(number - 1).is_some_and(Option::is_none))
        };
        let spot = self.spot(cursor);
        let mut offers = Vec::new();
        for rule in self.rules().into_iter().filter(|rule| !rule.is_assumption()) {
            for script in self.backwards(cursor, rule, picked) {
                if is_right(&script, cursor + script.lines.len() - self.lines.len()) {
                    let cursor = script.next_goal(cursor).unwrap_or(cursor);
                    offers.push(Offer {
                        rule,
                        gives: None,
                        meets_goal: false,
                        is_aim: false,
                        edit: Edit { script, cursor },
                    });
                }
            }
            for cites in self.citations(spot, rule, picked) {
                let mut start = self.clone();
                for formula in start.conclusions(spot, rule, &cites) {
                    let edit = start.with_line(spot, rule, &cites, formula, budget);
                    if is_right(&edit.script, spot.at + 1) {
                        let meets_goal = edit.script.lines.len() == self.lines.len();
                        offers.push(Offer {
                            rule,
                            gives: Some(formula),
                            meets_goal,
                            is_aim: Some(formula) == self.aim(spot),
                            edit,
                        });
                    }
                }
            }
        }
        // The line just above a goal needs no repeating.
        if let Some(offer) =
            offers.iter_mut().find(|offer| offer.rule == FitchRule::Reiteration && offer.meets_goal)
            && let Some(script) = self.settled(spot.at + 1).filter(|_| picked == [spot.at])
        {
            offer.edit =
                Edit { cursor: script.next_goal(spot.at).unwrap_or(script.lines.len()), script };
        }
        offers.sort_by_key(|offer| {
            (
                !offer.meets_goal,
                !offer.is_aim,
                offer.gives.is_some(),
                offer.rule == FitchRule::Reiteration,
            )
        });
        offers
    }

    /// With one more line, right or wrong.
    pub fn with_line(
        &self,
        spot: InsertionPoint,
        rule: FitchRule,
        cites: &[Cite],
        formula: FormulaId,
        budget: &Budget,
    ) -> Edit {
        let mut depth = self.depth_for(spot, rule, cites);
        if rule == FitchRule::Hypothesis && self.second_case(spot) == Some(formula) {
            depth -= 1;
        }
        let mut script = self.clone();
        let cursor =
            script.write(spot, ScriptLine::new(depth, formula, rule, cites.into()), budget);
        Edit { script, cursor }
    }

    /// The innermost subproof that ends at a spot and that no line cites yet.
    pub fn unclosed(&self, spot: InsertionPoint) -> Option<Cite> {
        let first = self.open_at(spot.at).pop().filter(|&first| !self.is_discharged(first))?;
        Some(Cite::Subproof(first, self.end_of(first)))
    }

    /// The ways to cite the picked lines, each as itself or as its subproof, the likeliest first.
    pub fn citations(
        &self,
        spot: InsertionPoint,
        rule: FitchRule,
        picked: &[usize],
    ) -> Vec<Vec<Cite>> {
        use FitchRule::{FusionElim, IffIntro, ImpliesIntro, NegationIntro, OrElim, Reductio};
        const MOST_AMBIGUOUS: usize = 3;
        let discharges = [ImpliesIntro, NegationIntro, Reductio].contains(&rule);
        if discharges && picked.is_empty() {
            return self.unclosed(spot).into_iter().map(|subproof| vec![subproof]).collect();
        }
        let takes_subproofs = discharges || [OrElim, FusionElim, IffIntro].contains(&rule);
        let mut ways = vec![Vec::new()];
        for &number in picked {
            let mut cites = vec![Cite::Line(number)];
            if let Some(first) = self
                .open_at(number)
                .pop()
                .filter(|_| takes_subproofs && picked.len() <= MOST_AMBIGUOUS)
            {
                let place = usize::from(
                    !discharges && (first != number || rule != IffIntro && ways[0].is_empty()),
                );
                cites.insert(place, Cite::Subproof(first, self.end_of(first)));
            }
            ways = ways
                .iter()
                .flat_map(|way| cites.iter().map(move |&cite| [&way[..], &[cite]].concat()))
                .collect();
        }
        let ordered = |cites| {
            let mut line = ScriptLine::new(0, self.problem.sequent().goal, rule, cites).line;
            put_major_first(&mut line, &self.lines, self.problem.formulas());
            line.cites
        };
        ways.into_iter().map(ordered).collect()
    }

    /// The proof after each way to work backwards from a goal by a rule.
    fn backwards(&self, goal: usize, rule: FitchRule, picked: &[usize]) -> Vec<TypedProof> {
        use Need::{Goal, Line, Subproof};
        let Some(wanted) = self.line(goal).filter(|_| self.is_goal(goal)).map(|line| line.formula)
        else {
            return Vec::new();
        };
        let mut start = self.clone();
        let used = match *picked {
            [] => None,
            [only] if only < goal => Some((only, self.lines[only - 1].line.formula)),
            _ => return Vec::new(),
        };
        if let (FitchRule::ImpliesElim, Some((number, implication))) = (rule, used) {
            return Vec::from_iter(start.through(goal, number, implication));
        }
        let is_classical = self.problem.negation() == Negation::Classical;
        let mut formulas = start.formulas();
        let body = formulas.negated(wanted);
        let ways = match (
            rule,
            formulas[wanted],
            used.map(|(number, formula)| (number, formulas[formula])),
        ) {
            (FitchRule::ImpliesIntro, Formula::Implies(a, b), None) if body.is_none() => {
                vec![vec![Subproof(vec![a], b)]]
            }
            (FitchRule::NegationIntro, Formula::Implies(a, b), None) if body.is_some() => {
                vec![vec![Subproof(vec![a], b)]]
            }
            (FitchRule::AndIntro, Formula::And(a, b), None)
            | (FitchRule::FusionIntro, Formula::Fusion(a, b), None)
            | (FitchRule::IffIntro, Formula::And(a, b) | Formula::Fusion(a, b), None) => {
                vec![vec![Goal(a), Goal(b)]]
            }
            (FitchRule::OrIntro, Formula::Or(a, b), None) if a == b => vec![vec![Goal(a)]],
            (FitchRule::OrIntro, Formula::Or(a, b), None) => vec![vec![Goal(a)], vec![Goal(b)]],
            (FitchRule::BangIntro, Formula::Bang(a), None) => vec![vec![Goal(a)]],
            (FitchRule::Reductio, shape, None) if is_classical && shape != Formula::Falsity => {
                vec![vec![Subproof(
                    vec![formulas.negate(wanted)],
                    formulas.intern(Formula::Falsity),
                )]]
            }
            (FitchRule::DoubleNegation, _, None) => Vec::from_iter(
                body.and_then(|body| formulas.negated(body)).map(|core| vec![Goal(core)]),
            ),
            (FitchRule::OrElim, _, Some((number, Formula::Or(a, b)))) => {
                vec![vec![Line(number), Subproof(vec![a], wanted), Subproof(vec![b], wanted)]]
            }
            (FitchRule::FusionElim, _, Some((number, Formula::Fusion(a, b)))) => {
                vec![vec![Line(number), Subproof(vec![a, b], wanted)]]
            }
            (FitchRule::ModusTollens, _, Some((number, Formula::Implies(a, b))))
                if body == Some(a) =>
            {
                vec![vec![Line(number), Goal(formulas.negate(b))]]
            }
            _ => Vec::new(),
        };
        let reduced = |needs: Vec<Need>| {
            let mut script = start.clone();
            script.reduce(goal, rule, &needs);
            script
        };
        ways.into_iter().map(reduced).collect()
    }

    /// With a goal for each antecedent on the way from an implication to this goal.
    fn through(mut self, goal: usize, number: usize, mut implication: FormulaId) -> Option<Self> {
        let wanted = self.line(goal)?.formula;
        let mut way = Vec::new();
        while way.is_empty() || implication != wanted {
            let Formula::Implies(antecedent, rest) = self.problem.formulas()[implication] else {
                return None;
            };
            way.push((implication, antecedent));
            implication = rest;
        }
        while let Some((implication, antecedent)) = way.pop() {
            let major = if way.is_empty() { Need::Line(number) } else { Need::Goal(implication) };
            self.reduce(goal, FitchRule::ImpliesElim, &[major, Need::Goal(antecedent)]);
        }
        Some(self)
    }

    /// The formulas that a rule may give from what it cites. Whether the line is right is the kernel's to say.
    pub fn conclusions(
        &mut self,
        spot: InsertionPoint,
        rule: FitchRule,
        cites: &[Cite],
    ) -> Vec<FormulaId> {
        let formula = |number| self.line(number).map(|line| line.formula);
        let last = |&(Cite::Line(last) | Cite::Subproof(_, last)): &Cite| formula(last);
        let cited: Vec<_> = cites.iter().filter_map(last).collect();
        let assumed = match cites.last() {
            Some(&Cite::Subproof(first, _)) => formula(first),
            _ => None,
        };
        let aim = self.aim(spot);
        let second_case = self.second_case(spot);
        let mut wholes = self.problem.subformulas().to_vec();
        wholes.extend(aim.filter(|aim| !wholes.contains(aim)));
        let equivalence = self.problem.equivalence();
        let mut formulas = self.formulas();
        let shapes: Vec<_> = cited.iter().map(|&id| formulas[id]).collect();
        let mut found = match (rule, &cited[..], &shapes[..], assumed) {
            (FitchRule::Hypothesis, ..) => {
                Vec::from_iter(second_case.or_else(|| formulas.antecedents(aim?).next()))
            }
            (FitchRule::Reiteration, &[same], ..)
            | (
                FitchRule::FusionElim | FitchRule::TruthElim | FitchRule::BangWeaken,
                &[_, same],
                ..,
            ) => {
                vec![same]
            }
            (FitchRule::ImpliesIntro, &[end], _, Some(assumed)) => {
                vec![formulas.implies(assumed, end)]
            }
            (FitchRule::ImpliesElim, &[_, minor], &[Formula::Implies(a, b), _], _)
                if a == minor =>
            {
                vec![b]
            }
            (FitchRule::ImpliesElim, &[minor, _], &[_, Formula::Implies(a, b)], _)
                if a == minor =>
            {
                vec![b]
            }
            (FitchRule::AndIntro, &[a, b], ..) => {
                in_either_order(&mut formulas, [Formula::And(a, b), Formula::And(b, a)], aim)
            }
            (FitchRule::AndElim, _, &[Formula::And(a, b)], _) => vec![a, b],
            (FitchRule::OrIntro, &[one], ..) => wholes
                .into_iter()
                .filter(
                    |&whole| matches!(formulas[whole], Formula::Or(a, b) if a == one || b == one),
                )
                .collect(),
            (FitchRule::OrElim, &[_, _, end], _, Some(_))
            | (FitchRule::OrElim, _, &[_, _, Formula::Implies(_, end)], None) => vec![end],
            (FitchRule::IffIntro, _, &[Formula::Implies(a, b), _], None) => {
                vec![formulas.equivalence(a, b, equivalence)]
            }
            (FitchRule::IffIntro, &[_, a], _, Some(b)) => {
                vec![formulas.equivalence(a, b, equivalence)]
            }
            (FitchRule::IffElim, &[one, other], ..) => {
                let across = |both, side| {
                    let (a, b) = formulas.equivalents(both)?;
                    [(a, b), (b, a)].into_iter().find_map(|(from, to)| (from == side).then_some(to))
                };
                Vec::from_iter(across(one, other).or(across(other, one)))
            }
            (FitchRule::IffElim, &[both], ..) if formulas.equivalents(both).is_some() => {
                formulas[both].parts().collect()
            }
            (FitchRule::Distribution, _, &[Formula::And(a, cases)], _) => {
                distributed(&mut formulas, a, cases)
            }
            (FitchRule::NegationIntro, .., Some(assumed)) => vec![formulas.negate(assumed)],
            (FitchRule::NegationIntro, _, &[Formula::Implies(_, denial)], _) => vec![denial],
            (FitchRule::ModusTollens, &[_, denial], &[Formula::Implies(a, b), _], _)
                if formulas.negated(denial) == Some(b) =>
            {
                vec![formulas.negate(a)]
            }
            (FitchRule::ModusTollens, _, &[_, Formula::Implies(a, _)], _) => {
                vec![formulas.negate(a)]
            }
            (FitchRule::DoubleNegation, &[one], ..) => {
                let core = formulas.negated(one).and_then(|inner| formulas.negated(inner));
                let once = formulas.negate(one);
                vec![core.unwrap_or_else(|| formulas.negate(once))]
            }
            (FitchRule::Reductio, .., Some(assumed)) => {
                vec![formulas.negated(assumed).unwrap_or_else(|| formulas.negate(assumed))]
            }
            (FitchRule::FusionIntro, &[a, b], ..) => {
                in_either_order(&mut formulas, [Formula::Fusion(a, b), Formula::Fusion(b, a)], aim)
            }
            (FitchRule::TruthIntro, ..) => vec![formulas.intern(Formula::Truth)],
            (FitchRule::TopIntro, ..) => vec![formulas.intern(Formula::Top)],
            (FitchRule::ZeroElim, ..) => Vec::from_iter(aim),
            (FitchRule::BangIntro, &[body], ..) => vec![formulas.intern(Formula::Bang(body))],
            (FitchRule::BangElim, _, &[Formula::Bang(body)], _) => vec![body],
            _ => Vec::new(),
        };
        found.dedup();
        found
    }
}

/// The first, unless the second is the aim.
fn in_either_order(
    formulas: &mut GrowOnly,
    shapes: [Formula; 2],
    aim: Option<FormulaId>,
) -> Vec<FormulaId> {
    vec![
        aim.filter(|&aim| formulas[aim] == shapes[1]).unwrap_or_else(|| formulas.intern(shapes[0])),
    ]
}

fn distributed(formulas: &mut GrowOnly, a: FormulaId, cases: FormulaId) -> Vec<FormulaId> {
    let Formula::Or(b, c) = formulas[cases] else { return Vec::new() };
    let [left, right] = [b, c].map(|case| formulas.intern(Formula::And(a, case)));
    [right, c].map(|right| formulas.intern(Formula::Or(left, right))).into()
}
