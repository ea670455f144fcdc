//! Changes to a Fitch proof that keep its citations right, and what a writer may want to know at a line.
//! Lines are numbered from 1, and `at` is the line after which the next one would stand.

use std::sync::Arc;

use super::{Script, ScriptLine};
use crate::kernel::{Cite, FitchLine, FitchRule};
use crate::syntax::{Formula, FormulaId, Formulas};

impl Script {
    pub fn line(&self, number: usize) -> Option<&FitchLine> {
        self.lines.get(number.checked_sub(1)?).map(|typed| &typed.line)
    }

    pub fn formulas(&mut self) -> &mut Formulas {
        Arc::make_mut(&mut self.problem.formulas)
    }

    /// A subproof that ended at `at` takes the new line in, if that is as deep as its end.
    pub fn insert(&mut self, at: usize, typed: ScriptLine) {
        let extends = self.line(at).is_some_and(|last| typed.line.depth >= last.depth);
        for cite in self.cites() {
            *cite = match *cite {
                Cite::Subproof(first, last) if last == at && extends => Cite::Subproof(first, last + 1),
                other => other.renumbered(|number| number.saturating_add(usize::from(number > at))),
            };
        }
        self.lines.insert(at, typed);
    }

    /// Whatever cited the line is left citing line 0, and so is marked. Its comments go to the next line.
    pub fn remove(&mut self, number: usize) {
        let mut remarks = self.lines.remove(number - 1).remarks;
        let next = self.lines.get_mut(number - 1).map_or(&mut self.remarks, |next| &mut next.remarks);
        remarks.append(next);
        *next = remarks;
        let moved = |line: usize| if line == number { 0 } else { line - usize::from(line > number) };
        for cite in self.cites() {
            *cite = match *cite {
                Cite::Subproof(first, last) if last == number && first < last => {
                    Cite::Subproof(first, last - 1)
                }
                other => other.renumbered(moved),
            };
        }
    }

    fn cites(&mut self) -> impl Iterator<Item = &mut Cite> {
        self.lines.iter_mut().flat_map(|typed| &mut typed.line.cites)
    }

    /// The first lines of the subproofs that `at` lies in, outermost first.
    pub fn open_at(&self, at: usize) -> Vec<usize> {
        let mut open = Vec::new();
        for (typed, number) in self.lines[..at].iter().zip(1..) {
            let opens = typed.line.rule == FitchRule::Hypothesis;
            open.truncate(typed.line.depth.saturating_sub(usize::from(opens)));
            if opens {
                open.push(number);
            }
        }
        open
    }

    /// The subproof that starts at a line, as far as it goes up to `at`.
    pub fn subproof(&self, first: usize, at: usize) -> Cite {
        let depth = self.line(first).map_or(0, |line| line.depth);
        let is_inside = |line: &FitchLine| {
            line.depth > depth || (line.depth == depth && line.rule != FitchRule::Hypothesis)
        };
        let last = (first + 1..=at).take_while(|&number| self.line(number).is_some_and(is_inside)).last();
        Cite::Subproof(first, last.unwrap_or(first))
    }

    /// How deep a new line stands: a hypothesis goes in, and what cites an open subproof goes out of it.
    pub fn depth_for(&self, at: usize, rule: FitchRule, cites: &[Cite]) -> usize {
        let open = self.open_at(at);
        let is_cited = |first: &usize| {
            cites.iter().any(|cite| matches!(cite, Cite::Subproof(start, _) if start == first))
        };
        match rule {
            FitchRule::Premise => 0,
            FitchRule::Hypothesis => open.len() + 1,
            _ => open.iter().position(is_cited).unwrap_or(open.len()),
        }
    }

    /// What the subproof at `at` presumably has to end in, judging by the goal and the hypotheses alone.
    pub fn aim(&self, at: usize) -> Option<FormulaId> {
        let formulas = &self.problem.formulas;
        let mut aim = Some(self.problem.sequent.goal);
        let everywhere = || self.problem.subformulas.iter().rev().copied();
        for first in self.open_at(at) {
            let assumed = self.lines[first - 1].line.formula;
            let after = |whole: FormulaId| match formulas[whole] {
                Formula::Implies(antecedent, consequent) if antecedent == assumed => Some(consequent),
                _ => None,
            };
            let is_case = everywhere()
                .any(|whole| matches!(formulas[whole], Formula::Or(a, b) if a == assumed || b == assumed));
            let is_pair = self.line(first + 1).is_some_and(|next| next.rule == FitchRule::SecondHypothesis);
            aim = match aim {
                Some(goal) if after(goal).is_some() => after(goal),
                Some(goal) if formulas.negated(assumed) == Some(goal) => formulas.find(Formula::Falsity),
                Some(goal) if is_case || is_pair => Some(goal),
                _ => aim
                    .into_iter()
                    .flat_map(|goal| formulas[goal].parts())
                    .chain(everywhere())
                    .find_map(after),
            };
        }
        aim
    }

    /// The formulas that a rule may give from what it cites. Whether the line is right is the kernel's to say.
    pub fn conclusions(&mut self, at: usize, rule: FitchRule, cites: &[Cite]) -> Vec<FormulaId> {
        let formula = |number| self.line(number).map(|line| line.formula);
        let last = |&(Cite::Line(last) | Cite::Subproof(_, last)): &Cite| formula(last);
        let cited: Vec<_> = cites.iter().filter_map(last).collect();
        let assumed = match cites.last() {
            Some(&Cite::Subproof(first, _)) => formula(first),
            _ => None,
        };
        let aim = self.aim(at);
        let wholes = self.problem.subformulas.clone();
        let equivalence = self.problem.equivalence;
        let formulas = self.formulas();
        let shapes: Vec<_> = cited.iter().map(|&id| formulas[id]).collect();
        let mut found = match (rule, &cited[..], &shapes[..], assumed) {
            (FitchRule::Hypothesis, ..) => {
                Vec::from_iter(aim.and_then(|aim| formulas.antecedents(aim).next()))
            }
            (FitchRule::Reiteration, &[same], ..)
            | (FitchRule::FusionElim | FitchRule::TruthElim | FitchRule::BangWeaken, &[_, same], ..) => {
                vec![same]
            }
            (FitchRule::ImpliesIntro, &[end], _, Some(assumed)) => vec![formulas.implies(assumed, end)],
            (FitchRule::ImpliesElim, &[_, minor], &[Formula::Implies(a, b), _], _) if a == minor => vec![b],
            (FitchRule::ImpliesElim, &[minor, _], &[_, Formula::Implies(a, b)], _) if a == minor => vec![b],
            (FitchRule::AndIntro, &[a, b], ..) => vec![formulas.intern(Formula::And(a, b))],
            (FitchRule::AndElim, _, &[Formula::And(a, b)], _) => vec![a, b],
            (FitchRule::OrIntro, &[one], ..) => wholes
                .into_iter()
                .filter(|&whole| matches!(formulas[whole], Formula::Or(a, b) if a == one || b == one))
                .collect(),
            (FitchRule::OrElim, &[_, _, end], _, Some(_))
            | (FitchRule::OrElim, _, &[_, _, Formula::Implies(_, end)], None) => vec![end],
            (FitchRule::IffIntro, _, &[Formula::Implies(a, b), _], None) => {
                vec![formulas.equivalence(a, b, equivalence)]
            }
            (FitchRule::IffElim, &[both], ..) if formulas.equivalents(both).is_some() => {
                formulas[both].parts().collect()
            }
            (FitchRule::Distribution, _, &[Formula::And(a, cases)], _) => distributed(formulas, a, cases),
            (FitchRule::NegationIntro, _, &[Formula::Implies(_, denial)], _) => vec![denial],
            (FitchRule::ModusTollens, &[_, denial], &[Formula::Implies(a, b), _], _)
                if formulas.negated(denial) == Some(b) =>
            {
                vec![formulas.negate(a)]
            }
            (FitchRule::ModusTollens, _, &[_, Formula::Implies(a, _)], _) => vec![formulas.negate(a)],
            (FitchRule::DoubleNegation, &[one], ..) => {
                let core = formulas.negated(one).and_then(|inner| formulas.negated(inner));
                let once = formulas.negate(one);
                vec![core.unwrap_or_else(|| formulas.negate(once))]
            }
            (FitchRule::Reductio, .., Some(assumed)) => {
                vec![formulas.negated(assumed).unwrap_or_else(|| formulas.negate(assumed))]
            }
            (FitchRule::FusionIntro, &[a, b], ..) => vec![formulas.intern(Formula::Fusion(a, b))],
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

fn distributed(formulas: &mut Formulas, a: FormulaId, cases: FormulaId) -> Vec<FormulaId> {
    let Formula::Or(b, c) = formulas[cases] else { return Vec::new() };
    let [left, right] = [b, c].map(|case| formulas.intern(Formula::And(a, case)));
    [right, c].map(|right| formulas.intern(Formula::Or(left, right))).into()
}
