//! The Fitch rules, one short function each. In every rule the new line has the indices of all that it cites,
//! less those that are discharged; what is checked here is the formulas, and what a rule asks of the indices.

use std::borrow::Cow;

use crate::kernel::{FitchLine, FitchRule, Indices, indices_text};
use crate::syntax::{Charset, Formula, FormulaId, Negation, Problem, Restriction};

/// A line, or a subproof by its last line.
pub(super) struct Cited<'a> {
    pub number: usize,
    pub formula: FormulaId,
    pub indices: Cow<'a, [usize]>,
    /// Whether it rests on a goal whose indices are not known yet. Then nothing is asked of its own.
    pub is_pending: bool,
    /// Whether it is a subproof whose last two lines contradict each other. It has the indices of both.
    pub ends_in_clash: bool,
    /// Those of a subproof, each with its index.
    pub hypotheses: Vec<(FormulaId, usize)>,
}

impl Cited<'_> {
    pub fn remaining(&self) -> impl Iterator<Item = usize> {
        self.indices
            .iter()
            .copied()
            .filter(|index| self.hypotheses.iter().all(|(_, own)| own != index))
    }
}

pub(super) struct FitchInference<'a> {
    pub problem: &'a Problem,
    pub line: &'a FitchLine,
    pub cited: &'a [Cited<'a>],
    /// The formula of each index, from 1.
    pub assumed: &'a [FormulaId],
}

type Checked<T = ()> = Result<T, String>;

impl<'a> FitchInference<'a> {
    pub fn check(&self) -> Checked {
        let rule = self.line.rule;
        let logic = self.problem.logic();
        if !self.problem.has_fitch_proofs() && !rule.is_assumption() {
            return Err(format!(
                "in {logic} a proof of this would be a tableau, not a Fitch proof"
            ));
        }
        let lacks = (self.problem.is_below_r() && !rule.is_implicational())
            || (rule == FitchRule::Distribution && !self.problem.has_distribution());
        if lacks {
            return Err(format!("{logic} has no rule {}", rule.label()));
        }
        match rule {
            FitchRule::Premise | FitchRule::Hypothesis | FitchRule::SecondHypothesis => {
                self.lines::<0>().map(drop)
            }
            FitchRule::Reiteration | FitchRule::Repetition => {
                self.gives(self.lines::<1>()?[0].formula)
            }
            FitchRule::ImpliesIntro => self.implies_intro(),
            FitchRule::ImpliesElim => self.implies_elim(),
            FitchRule::AndIntro => self.and_intro(),
            FitchRule::AndElim => self.and_elim(),
            FitchRule::OrIntro => self.or_intro(),
            FitchRule::OrElim => self.or_elim(),
            FitchRule::IffIntro => self.iff_intro(),
            FitchRule::IffElim => self.iff_elim(),
            FitchRule::Distribution => self.distribution(),
            FitchRule::NegationIntro => self.negation_intro(),
            FitchRule::ModusTollens => self.modus_tollens(),
            FitchRule::DoubleNegation => self.double_negation(),
            FitchRule::Reductio => self.reductio(),
            FitchRule::FusionIntro => self.fusion_intro(),
            FitchRule::FusionElim => self.fusion_elim(),
            FitchRule::TruthIntro => {
                self.lines::<0>().and_then(|_| self.is(self.here() == Formula::Truth, "t"))
            }
            FitchRule::TruthElim => self.discards(|shape| shape == Formula::Truth, "t"),
            FitchRule::TopIntro => {
                self.only_lines().and_then(|()| self.is(self.here() == Formula::Top, "⊤"))
            }
            FitchRule::ZeroElim => self.zero_elim(),
            FitchRule::BangIntro => self.bang_intro(),
            FitchRule::BangElim => self.bang_elim(),
            FitchRule::BangWeaken => self.discards(Formula::is_bang, "a ! formula"),
            FitchRule::Open => self.only_lines(),
        }
    }

    fn implies_intro(&self) -> Checked {
        let [subproof] = self.cited else { return Err(self.usage()) };
        let [a] = self.discharged(subproof)?;
        let wanted =
            || format!("the implication from {} to {}", self.text(a), self.text(subproof.formula));
        self.is(self.here() == Formula::Implies(a, subproof.formula), &wanted())
    }

    fn implies_elim(&self) -> Checked {
        let [one, other] = self.lines()?;
        for (major, minor) in [(one, other), (other, one)] {
            if let Formula::Implies(a, b) = self.shape(major.formula)
                && a == minor.formula
            {
                self.gives(b)?;
                return self.restricted(major, minor);
            }
        }
        Err(format!(
            "→E needs an implication and its antecedent, and neither of lines {} and {} is the antecedent of the other",
            one.number, other.number
        ))
    }

    /// What T and RW ask of →E.
    fn restricted(&self, major: &Cited, minor: &Cited) -> Checked {
        if major.is_pending || minor.is_pending {
            return Ok(());
        }
        let greatest = |cited: &Cited| cited.indices.last().copied().unwrap_or(0);
        let shared = major.indices.iter().find(|index| minor.indices.binary_search(index).is_ok());
        match (self.problem.restriction(), shared) {
            (Some(Restriction::Ticket), _) if greatest(major) > greatest(minor) => Err(format!(
                "the implication in line {} rests on hypothesis {}, later than any that its antecedent in line {} rests on, and T forbids that",
                major.number,
                greatest(major),
                minor.number
            )),
            (Some(Restriction::Linearity), Some(index)) => Err(format!(
                "lines {} and {} both use hypothesis {index}, and RW lets each be used only once",
                major.number, minor.number
            )),
            (
                Some(Restriction::Ticket | Restriction::Linearity | Restriction::Necessity) | None,
                _,
            ) => Ok(()),
        }
    }

    fn and_intro(&self) -> Checked {
        let [left, right] = self.lines()?;
        let joins = |a: &Cited, b: &Cited| self.here() == Formula::And(a.formula, b.formula);
        self.is(joins(left, right) || joins(right, left), "the conjunction of the two")?;
        self.same_indices(left, right)
    }

    fn and_elim(&self) -> Checked {
        let [both] = self.lines()?;
        let Formula::And(a, b) = self.shape(both.formula) else {
            return Err(self.needs(both, "a conjunction"));
        };
        self.is(
            [a, b].contains(&self.line.formula),
            &format!("{} or {}", self.text(a), self.text(b)),
        )
    }

    fn or_intro(&self) -> Checked {
        let [one] = self.lines()?;
        let joins =
            matches!(self.here(), Formula::Or(a, b) if a == one.formula || b == one.formula);
        self.is(joins, &format!("a disjunction with {} on one side", self.text(one.formula)))
    }

    fn or_elim(&self) -> Checked {
        let [either, left, right] = self.cited else { return Err(self.usage()) };
        let (Formula::Or(a, b), []) = (self.shape(either.formula), &either.hypotheses[..]) else {
            return Err(self.needs(either, "a disjunction"));
        };
        let (first, one) = self.case(left)?;
        let (second, other) = self.case(right)?;
        if (first, second) != (a, b) && (first, second) != (b, a) {
            return Err(format!(
                "∨E needs one case for {} and one for {}",
                self.text(a),
                self.text(b)
            ));
        }
        if one != other {
            return Err(format!(
                "the two cases of ∨E have to end alike, not in {} and {}",
                self.text(one),
                self.text(other)
            ));
        }
        self.gives(one)?;
        self.same_indices(left, right)
    }

    /// What a case assumes and what it concludes. It is an implication, or a subproof.
    fn case(&self, case: &Cited) -> Checked<(FormulaId, FormulaId)> {
        if !case.hypotheses.is_empty() {
            return self.discharged(case).map(|[assumed]| (assumed, case.formula));
        }
        let Formula::Implies(a, c) = self.shape(case.formula) else {
            return Err(self.needs(case, "an implication"));
        };
        Ok((a, c))
    }

    /// Their fusion implies their conjunction, so the two directions need not have the same indices.
    fn iff_intro(&self) -> Checked {
        let [forth, back] = self.cited else { return Err(self.usage()) };
        let (a, b) = self.case(forth)?;
        if self.case(back)? != (b, a) {
            return Err(format!(
                "↔I needs one way from {0} to {1}, and one from {1} to {0}",
                self.text(a),
                self.text(b)
            ));
        }
        let sides = self.problem.formulas().equivalents(self.line.formula);
        let wanted = format!("the equivalence of {} and {}", self.text(a), self.text(b));
        self.is(sides == Some((a, b)) || sides == Some((b, a)), &wanted)
    }

    /// By contraction, the fusion of the two directions implies each, as their conjunction does.
    fn iff_elim(&self) -> Checked {
        self.only_lines()?;
        let sides = |cited: &Cited| self.problem.formulas().equivalents(cited.formula);
        if let [one, other] = self.cited {
            for (major, minor) in [(one, other), (other, one)] {
                if let Some((a, b)) = sides(major)
                    && [a, b].contains(&minor.formula)
                {
                    return self.gives(if minor.formula == a { b } else { a });
                }
            }
            return Err(format!(
                "↔E with two lines needs an equivalence and one of its sides, and lines {} and {} are not that",
                one.number, other.number
            ));
        }
        let [both] = self.lines()?;
        let (a, b) = sides(both).ok_or_else(|| self.needs(both, "an equivalence"))?;
        let wanted = format!("an implication between {} and {}", self.text(a), self.text(b));
        self.is([Formula::Implies(a, b), Formula::Implies(b, a)].contains(&self.here()), &wanted)
    }

    fn distribution(&self) -> Checked {
        let [whole] = self.lines()?;
        let wrong = || self.needs(whole, "the form A ∧ (B ∨ C)");
        let Formula::And(a, cases) = self.shape(whole.formula) else { return Err(wrong()) };
        let Formula::Or(b, c) = self.shape(cases) else { return Err(wrong()) };
        let spreads = matches!(self.here(), Formula::Or(left, right)
            if self.shape(left) == Formula::And(a, b) && (right == c || self.shape(right) == Formula::And(a, c)));
        self.is(spreads, "(A ∧ B) ∨ C or (A ∧ B) ∨ (A ∧ C) from A ∧ (B ∨ C)")
    }

    fn negation_intro(&self) -> Checked {
        if self.cited.iter().any(|cited| !cited.hypotheses.is_empty()) {
            return self.reductio();
        }
        let [cited] = self.lines()?;
        let wrong = || self.needs(cited, "the form A → ¬A");
        let Formula::Implies(a, denial) = self.shape(cited.formula) else { return Err(wrong()) };
        if self.negated(denial) != Some(a) {
            return Err(wrong());
        }
        self.gives(denial)
    }

    fn modus_tollens(&self) -> Checked {
        let [one, other] = self.lines()?;
        let denies = |major: &Cited, minor: &Cited| {
            matches!(self.shape(major.formula), Formula::Implies(a, b)
                if self.negated(minor.formula) == Some(b) && self.negated(self.line.formula) == Some(a))
        };
        self.is(denies(one, other) || denies(other, one), "¬A from A → B and ¬B")
    }

    fn double_negation(&self) -> Checked {
        let [cited] = self.lines()?;
        let core = |formula| self.negated(self.negated(formula)?);
        if core(cited.formula) == Some(self.line.formula) {
            return self.classically();
        }
        self.is(
            core(self.line.formula) == Some(cited.formula),
            "the same formula with ¬¬ added or dropped in front",
        )
    }

    fn reductio(&self) -> Checked {
        let [subproof] = self.cited else { return Err(self.usage()) };
        let [assumed] = self.discharged(subproof)?;
        let end = self.shape(subproof.formula);
        let is_absurd = subproof.ends_in_clash
            || end == Formula::Falsity
            || matches!(end, Formula::And(a, b) if self.problem.formulas().contradict(a, b));
        if !is_absurd {
            return Err(self.needs(subproof, "f, which →E gives from ¬A and A,"));
        }
        if self.negated(assumed) == Some(self.line.formula) {
            return self.classically();
        }
        self.is(self.negated(self.line.formula) == Some(assumed), "the opposite of its hypothesis")
    }

    fn fusion_intro(&self) -> Checked {
        let [left, right] = self.lines()?;
        let joins = |a: &Cited, b: &Cited| self.here() == Formula::Fusion(a.formula, b.formula);
        self.is(joins(left, right) || joins(right, left), "the fusion of the two")
    }

    fn fusion_elim(&self) -> Checked {
        let [fusion, subproof] = self.cited else { return Err(self.usage()) };
        let [a, b] = self.discharged(subproof)?;
        if !fusion.hypotheses.is_empty() || self.shape(fusion.formula) != Formula::Fusion(a, b) {
            return Err(self.needs(fusion, "the fusion of the two hypotheses"));
        }
        self.gives(subproof.formula)
    }

    /// `tE` and `!W`: the second line again, with the first counted as used.
    fn discards(&self, may_go: impl Fn(Formula) -> bool, kind: &str) -> Checked {
        let [idle, kept] = self.lines()?;
        if !may_go(self.shape(idle.formula)) {
            return Err(self.needs(idle, kind));
        }
        self.gives(kept.formula)
    }

    fn zero_elim(&self) -> Checked {
        self.only_lines()?;
        let zero = self.cited.first().ok_or_else(|| self.usage())?;
        if self.shape(zero.formula) == Formula::Zero { Ok(()) } else { Err(self.needs(zero, "0")) }
    }

    fn bang_intro(&self) -> Checked {
        let [body] = self.lines()?;
        self.is(self.here() == Formula::Bang(body.formula), "the same formula with ! in front")?;
        match body.indices.iter().find(|&&index| !self.shape(self.assumed[index - 1]).is_bang()) {
            Some(index) => Err(format!(
                "!I needs a line that rests on ! formulas alone, and hypothesis {index} is none"
            )),
            None => Ok(()),
        }
    }

    fn bang_elim(&self) -> Checked {
        let [bang] = self.lines()?;
        let Formula::Bang(body) = self.shape(bang.formula) else {
            return Err(self.needs(bang, "a ! formula"));
        };
        self.gives(body)
    }

    /// The hypotheses of a subproof, each of which its last line has to use.
    fn discharged<const N: usize>(&self, subproof: &Cited) -> Checked<[FormulaId; N]> {
        let hypotheses: [_; N] = subproof.hypotheses[..].try_into().map_err(|_| self.usage())?;
        match hypotheses.iter().find(|(_, index)| {
            !subproof.is_pending && subproof.indices.binary_search(index).is_err()
        }) {
            Some((_, index)) => Err(format!(
                "{} discharges hypothesis {index}, but line {} does not use it",
                self.label(),
                subproof.number
            )),
            None => Ok(hypotheses.map(|(formula, _)| formula)),
        }
    }

    fn same_indices(&self, one: &Cited, other: &Cited) -> Checked {
        if one.is_pending || other.is_pending || one.remaining().eq(other.remaining()) {
            return Ok(());
        }
        let [first, second] =
            [one, other].map(|cited| indices_text(&cited.remaining().collect::<Indices>()));
        Err(format!(
            "{} needs both sides to rest on the same hypotheses, but line {} rests on {first} and line {} on {second}",
            self.label(),
            one.number,
            other.number
        ))
    }

    fn classically(&self) -> Checked {
        match self.problem.negation() {
            Negation::Classical => Ok(()),
            Negation::Intuitionistic => {
                Err(format!("{} takes a negation away only if negation is classical", self.label()))
            }
        }
    }

    /// Exactly so many single lines.
    fn lines<const N: usize>(&self) -> Checked<&'a [Cited<'a>; N]> {
        self.only_lines()?;
        self.cited.try_into().map_err(|_| self.usage())
    }

    fn only_lines(&self) -> Checked {
        if self.cited.iter().all(|cited| cited.hypotheses.is_empty()) {
            Ok(())
        } else {
            Err(self.usage())
        }
    }

    fn gives(&self, formula: FormulaId) -> Checked {
        if self.line.formula == formula { Ok(()) } else { self.is(false, &self.text(formula)) }
    }

    fn is(&self, right: bool, wanted: &str) -> Checked {
        if right {
            Ok(())
        } else {
            Err(format!("{} gives {wanted}, not {}", self.label(), self.text(self.line.formula)))
        }
    }

    fn needs(&self, cited: &Cited, kind: &str) -> String {
        format!(
            "{} needs {kind} in line {}, which has {}",
            self.label(),
            cited.number,
            self.text(cited.formula)
        )
    }

    fn usage(&self) -> String {
        match self.line.rule.pattern().as_str() {
            "" => format!("{} cites no line", self.label()),
            pattern if self.line.rule == FitchRule::FusionElim => {
                format!("∘E is written ∘E {pattern}, with two hypotheses in the subproof")
            }
            pattern => format!("{0} is written {0} {pattern}", self.label()),
        }
    }

    fn label(&self) -> &'static str {
        self.line.rule.label()
    }

    fn text(&self, formula: FormulaId) -> String {
        self.problem.formulas().brief(formula, Charset::Unicode, 60)
    }

    fn here(&self) -> Formula {
        self.shape(self.line.formula)
    }

    fn negated(&self, formula: FormulaId) -> Option<FormulaId> {
        self.problem.formulas().negated(formula)
    }

    fn shape(&self, formula: FormulaId) -> Formula {
        self.problem.formulas()[formula]
    }
}
