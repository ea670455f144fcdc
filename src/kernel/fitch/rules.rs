//! The Fitch rules, with one short function for each.
//!
//! Under every rule the new line has the indices of all that it cites, less those of the hypotheses
//! that it *discharges*, which are those of the subproofs that it cites. `audit.rs` works the
//! indices out. What is checked here is the formulas, and whatever a rule asks of the indices. For
//! instance ∧I asks that its two lines have the same ones. So `a` {1} and `b` {2} do not give
//! `a ∧ b`, from which ∧E would get an `a` that claims to have used `b`.
//!
//! `gives` checks that the line has a certain formula. `gives_if` takes the outcome of such a
//! comparison, and words for what the rule gives, which go into the error.
//!
//! Each error is a sentence for the writer of the proof. docs/fitch.md has the rules in a table.

use std::borrow::Cow;

use crate::kernel::{FitchLine, FitchRule, Indices, indices_text};
use crate::syntax::{Charset, Formula, FormulaId, Negation, Problem, Restriction};

/// A line or a subproof that is cited. The number, formula and indices of a subproof are those of
/// its last line.
pub(super) struct Cited<'a> {
    pub number: usize,
    pub formula: FormulaId,
    pub indices: Cow<'a, [usize]>,
    /// Whether it rests on a line that is still to be proved, so that its indices are not known
    /// yet. Then no rule asks anything of them.
    pub is_pending: bool,
    /// Whether it is a subproof whose last two lines contradict each other. It then has the indices
    /// of both.
    pub ends_in_clash: bool,
    /// The hypotheses of a subproof, each with its index. A single line has none.
    pub hypotheses: Vec<(FormulaId, usize)>,
}

impl Cited<'_> {
    /// Its indices once its own hypotheses are discharged.
    pub fn remaining(&self) -> impl Iterator<Item = usize> {
        self.indices
            .iter()
            .copied()
            .filter(|index| self.hypotheses.iter().all(|(_, own)| own != index))
    }
}

/// One line, with all that it cites.
pub(super) struct FitchInference<'a> {
    pub problem: &'a Problem,
    pub line: &'a FitchLine,
    pub cited: &'a [Cited<'a>],
    /// The formula that each index stands for. That of index 1 comes first.
    pub assumed: &'a [FormulaId],
}

/// The outcome of a check. The error says what is wrong with the line.
type LineResult<T = ()> = Result<T, String>;

impl<'a> FitchInference<'a> {
    /// Checks that the problem's logic has the line's rule, and that the line follows it.
    pub fn check(&self) -> LineResult {
        let rule = self.line.rule;
        let logic = self.problem.logic();
        if !self.problem.has_fitch_proofs() && !rule.is_assumption() {
            return Err(format!(
                "in {logic} a proof of this would be a tableau, not a Fitch proof"
            ));
        }
        // Below R, Fitch proofs are for → alone. LR lacks only distribution.
        let lacks = (self.problem.is_below_r() && !rule.is_implicational())
            || (rule == FitchRule::Distribution && !self.problem.has_distribution());
        if lacks {
            return Err(format!("{logic} has no rule {}", rule.label()));
        }
        match rule {
            FitchRule::Premise | FitchRule::Hypothesis | FitchRule::SecondHypothesis => {
                // An assumption may be any formula, but has to cite exactly 0 lines.
                self.lines::<0>()?;
                Ok(())
            }
            FitchRule::Reiteration | FitchRule::Repetition => {
                let [repeated] = self.lines()?;
                self.gives(repeated.formula)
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
                self.lines::<0>()?;
                self.gives_if(self.own_shape() == Formula::Truth, "t")
            }
            FitchRule::TruthElim => self.discards(|shape| shape == Formula::Truth, "t"),
            FitchRule::TopIntro => {
                // This allows any number of cited lines, but no subproof.
                self.only_lines()?;
                self.gives_if(self.own_shape() == Formula::Top, "⊤")
            }
            FitchRule::ZeroElim => self.zero_elim(),
            FitchRule::BangIntro => self.bang_intro(),
            FitchRule::BangElim => self.bang_elim(),
            FitchRule::BangWeaken => self.discards(Formula::is_bang, "a ! formula"),
            FitchRule::Open => self.only_lines(),
        }
    }

    fn implies_intro(&self) -> LineResult {
        let [subproof] = self.cited else { return Err(self.usage()) };
        let [a] = self.discharged(subproof)?;
        let wanted =
            format!("the implication from {} to {}", self.text(a), self.text(subproof.formula));
        self.gives_if(self.own_shape() == Formula::Implies(a, subproof.formula), &wanted)
    }

    fn implies_elim(&self) -> LineResult {
        let [one, other] = self.lines()?;
        // The implication and its antecedent may be cited in either order.
        for (major, minor) in [(one, other), (other, one)] {
            if let Formula::Implies(a, b) = self.shape(major.formula)
                && a == minor.formula
            {
                self.gives(b)?;
                return self.restricted(major, minor);
            }
        }
        Err(format!(
            "→E needs an implication and its antecedent, \
             and neither of lines {} and {} is the antecedent of the other",
            one.number, other.number
        ))
    }

    /// Checks what T and RW ask of →E. `major` is the implication, and `minor` its antecedent.
    fn restricted(&self, major: &Cited, minor: &Cited) -> LineResult {
        if major.is_pending || minor.is_pending {
            return Ok(());
        }
        match self.problem.restriction() {
            // This is T. Indices are sorted, so the last is the latest, and 0 stands for none.
            Some(Restriction::Ticket) => {
                let latest = |cited: &Cited| cited.indices.last().copied().unwrap_or(0);
                if latest(major) > latest(minor) {
                    return Err(format!(
                        "the implication in line {} rests on hypothesis {}, later than any that \
                         its antecedent in line {} rests on, and T forbids that",
                        major.number,
                        latest(major),
                        minor.number
                    ));
                }
            }
            // This is RW.
            Some(Restriction::Linearity) => {
                let is_shared = |index: &&usize| minor.indices.binary_search(index).is_ok();
                if let Some(index) = major.indices.iter().find(is_shared) {
                    return Err(format!(
                        "lines {} and {} both use hypothesis {index}, \
                         and RW lets each be used only once",
                        major.number, minor.number
                    ));
                }
            }
            // E restricts what a subproof may cite, which the audit checks.
            Some(Restriction::Necessity) | None => {}
        }
        Ok(())
    }

    fn and_intro(&self) -> LineResult {
        let [left, right] = self.lines()?;
        let joins = |a: &Cited, b: &Cited| self.own_shape() == Formula::And(a.formula, b.formula);
        self.gives_if(joins(left, right) || joins(right, left), "the conjunction of the two")?;
        self.same_indices(left, right)
    }

    fn and_elim(&self) -> LineResult {
        let [both] = self.lines()?;
        let Formula::And(a, b) = self.shape(both.formula) else {
            return Err(self.needs(both, "a conjunction"));
        };
        self.gives_if(
            [a, b].contains(&self.line.formula),
            &format!("{} or {}", self.text(a), self.text(b)),
        )
    }

    fn or_intro(&self) -> LineResult {
        let [one] = self.lines()?;
        let joins =
            matches!(self.own_shape(), Formula::Or(a, b) if a == one.formula || b == one.formula);
        self.gives_if(joins, &format!("a disjunction with {} on one side", self.text(one.formula)))
    }

    fn or_elim(&self) -> LineResult {
        let [either, left, right] = self.cited else { return Err(self.usage()) };
        // The disjunction has to be cited as a line, which has no hypotheses, and not as a
        // subproof.
        let (Formula::Or(a, b), []) = (self.shape(either.formula), &either.hypotheses[..]) else {
            return Err(self.needs(either, "a disjunction"));
        };
        let (left_assumed, left_end) = self.case(left)?;
        let (right_assumed, right_end) = self.case(right)?;
        if (left_assumed, right_assumed) != (a, b) && (left_assumed, right_assumed) != (b, a) {
            return Err(format!(
                "∨E needs one case for {} and one for {}",
                self.text(a),
                self.text(b)
            ));
        }
        if left_end != right_end {
            return Err(format!(
                "the two cases of ∨E have to end alike, not in {} and {}",
                self.text(left_end),
                self.text(right_end)
            ));
        }
        self.gives(left_end)?;
        self.same_indices(left, right)
    }

    /// What a case assumes and what it concludes. It may be cited as a subproof or as an
    /// implication.
    fn case(&self, case: &Cited) -> LineResult<(FormulaId, FormulaId)> {
        if !case.hypotheses.is_empty() {
            return self.discharged(case).map(|[assumed]| (assumed, case.formula));
        }
        let Formula::Implies(a, c) = self.shape(case.formula) else {
            return Err(self.needs(case, "an implication"));
        };
        Ok((a, c))
    }

    /// Unlike ∧I, this rule does not ask that the two directions have the same indices. Their
    /// fusion implies their conjunction, so it is sound for either reading of ↔.
    fn iff_intro(&self) -> LineResult {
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
        self.gives_if(sides == Some((a, b)) || sides == Some((b, a)), &wanted)
    }

    /// From an equivalence this rule gives either direction, or with one side the other. That is
    /// sound for either reading of ↔: by contraction the fusion of the two directions implies each
    /// of them, as their conjunction does.
    fn iff_elim(&self) -> LineResult {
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
                "↔E with two lines needs an equivalence and one of its sides, \
                 and lines {} and {} are not that",
                one.number, other.number
            ));
        }
        let [both] = self.lines()?;
        let (a, b) = sides(both).ok_or_else(|| self.needs(both, "an equivalence"))?;
        let wanted = format!("an implication between {} and {}", self.text(a), self.text(b));
        self.gives_if(
            [Formula::Implies(a, b), Formula::Implies(b, a)].contains(&self.own_shape()),
            &wanted,
        )
    }

    fn distribution(&self) -> LineResult {
        let [whole] = self.lines()?;
        let wrong = || self.needs(whole, "the form A ∧ (B ∨ C)");
        let Formula::And(a, cases) = self.shape(whole.formula) else { return Err(wrong()) };
        let Formula::Or(b, c) = self.shape(cases) else { return Err(wrong()) };
        let joins_a_to = |formula, case| self.shape(formula) == Formula::And(a, case);
        let spreads = matches!(self.own_shape(), Formula::Or(left, right)
            if joins_a_to(left, b) && (right == c || joins_a_to(right, c)));
        self.gives_if(spreads, "(A ∧ B) ∨ C or (A ∧ B) ∨ (A ∧ C) from A ∧ (B ∨ C)")
    }

    /// This rule gives ¬A from the line `A → ¬A`. With a subproof it is the same as RAA.
    fn negation_intro(&self) -> LineResult {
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

    fn modus_tollens(&self) -> LineResult {
        let [one, other] = self.lines()?;
        let denies = |major: &Cited, minor: &Cited| {
            let Formula::Implies(a, b) = self.shape(major.formula) else { return false };
            self.negated(minor.formula) == Some(b) && self.negated(self.line.formula) == Some(a)
        };
        self.gives_if(denies(one, other) || denies(other, one), "¬A from A → B and ¬B")
    }

    fn double_negation(&self) -> LineResult {
        let [cited] = self.lines()?;
        let undoubled = |formula| self.negated(self.negated(formula)?);
        if undoubled(cited.formula) == Some(self.line.formula) {
            return self.classically();
        }
        self.gives_if(
            undoubled(self.line.formula) == Some(cited.formula),
            "the same formula with ¬¬ added or dropped in front",
        )
    }

    /// From a subproof that ends in an absurdity, this rule gives the opposite of its hypothesis.
    fn reductio(&self) -> LineResult {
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
        self.gives_if(
            self.negated(self.line.formula) == Some(assumed),
            "the opposite of its hypothesis",
        )
    }

    fn fusion_intro(&self) -> LineResult {
        let [left, right] = self.lines()?;
        let joins =
            |a: &Cited, b: &Cited| self.own_shape() == Formula::Fusion(a.formula, b.formula);
        self.gives_if(joins(left, right) || joins(right, left), "the fusion of the two")
    }

    fn fusion_elim(&self) -> LineResult {
        let [fusion, subproof] = self.cited else { return Err(self.usage()) };
        let [a, b] = self.discharged(subproof)?;
        if !fusion.hypotheses.is_empty() || self.shape(fusion.formula) != Formula::Fusion(a, b) {
            return Err(self.needs(fusion, "the fusion of the two hypotheses"));
        }
        self.gives(subproof.formula)
    }

    /// Checks `tE` or `!W`. Each gives its second line again, and counts the first as used. `kind`
    /// names what the first may be.
    fn discards(&self, may_go: impl Fn(Formula) -> bool, kind: &str) -> LineResult {
        let [idle, kept] = self.lines()?;
        if !may_go(self.shape(idle.formula)) {
            return Err(self.needs(idle, kind));
        }
        self.gives(kept.formula)
    }

    fn zero_elim(&self) -> LineResult {
        self.only_lines()?;
        let zero = self.cited.first().ok_or_else(|| self.usage())?;
        if self.shape(zero.formula) == Formula::Zero { Ok(()) } else { Err(self.needs(zero, "0")) }
    }

    fn bang_intro(&self) -> LineResult {
        let [body] = self.lines()?;
        self.gives_if(
            self.own_shape() == Formula::Bang(body.formula),
            "the same formula with ! in front",
        )?;
        // `!A` may go unused, so all that it was proved from has to be free to go unused too.
        match body.indices.iter().find(|&&index| !self.shape(self.assumed[index - 1]).is_bang()) {
            Some(index) => Err(format!(
                "!I needs a line that rests on ! formulas alone, and hypothesis {index} is none"
            )),
            None => Ok(()),
        }
    }

    fn bang_elim(&self) -> LineResult {
        let [bang] = self.lines()?;
        let Formula::Bang(body) = self.shape(bang.formula) else {
            return Err(self.needs(bang, "a ! formula"));
        };
        self.gives(body)
    }

    /// The `N` hypotheses of a subproof, each of which its last line has to use.
    fn discharged<const N: usize>(&self, subproof: &Cited) -> LineResult<[FormulaId; N]> {
        let hypotheses: [_; N] = subproof.hypotheses[..].try_into().map_err(|_| self.usage())?;
        for (_, index) in hypotheses {
            if !subproof.is_pending && subproof.indices.binary_search(&index).is_err() {
                return Err(format!(
                    "{} discharges hypothesis {index}, but line {} does not use it",
                    self.label(),
                    subproof.number
                ));
            }
        }
        Ok(hypotheses.map(|(formula, _)| formula))
    }

    /// Checks that the two rest on the same hypotheses, apart from those that they discharge.
    fn same_indices(&self, one: &Cited, other: &Cited) -> LineResult {
        if one.is_pending || other.is_pending || one.remaining().eq(other.remaining()) {
            return Ok(());
        }
        let [first, second] =
            [one, other].map(|cited| indices_text(&cited.remaining().collect::<Indices>()));
        Err(format!(
            "{} needs both sides to rest on the same hypotheses, \
             but line {} rests on {first} and line {} on {second}",
            self.label(),
            one.number,
            other.number
        ))
    }

    /// Checks that negation is classical, as it has to be for a step that takes a ¬ away.
    fn classically(&self) -> LineResult {
        match self.problem.negation() {
            Negation::Classical => Ok(()),
            Negation::Intuitionistic => {
                Err(format!("{} takes a negation away only if negation is classical", self.label()))
            }
        }
    }

    /// The cited lines, if there are exactly `N` and no subproof is cited.
    fn lines<const N: usize>(&self) -> LineResult<&'a [Cited<'a>; N]> {
        self.only_lines()?;
        self.cited.try_into().map_err(|_| self.usage())
    }

    /// Checks that no subproof is cited.
    fn only_lines(&self) -> LineResult {
        if self.cited.iter().all(|cited| cited.hypotheses.is_empty()) {
            Ok(())
        } else {
            Err(self.usage())
        }
    }

    /// Checks that the line has this formula.
    fn gives(&self, formula: FormulaId) -> LineResult {
        if self.line.formula == formula {
            Ok(())
        } else {
            self.gives_if(false, &self.text(formula))
        }
    }

    /// Passes if `is_right` is true, by which the caller says that the line has a formula that the
    /// rule gives. Otherwise the error says that the rule gives `wanted`.
    fn gives_if(&self, is_right: bool, wanted: &str) -> LineResult {
        if is_right {
            Ok(())
        } else {
            Err(format!("{} gives {wanted}, not {}", self.label(), self.text(self.line.formula)))
        }
    }

    /// The error for a cited line that is not of the kind that the rule needs.
    fn needs(&self, cited: &Cited, kind: &str) -> String {
        format!(
            "{} needs {kind} in line {}, which has {}",
            self.label(),
            cited.number,
            self.text(cited.formula)
        )
    }

    /// The error for citations of the wrong number or kind, which shows how the rule is written.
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
        const MOST_COLUMNS: usize = 60;
        self.problem.formulas().brief(formula, Charset::Unicode, MOST_COLUMNS)
    }

    /// The shape of the line's own formula, which is its outermost connective with the ids of its
    /// parts.
    fn own_shape(&self) -> Formula {
        self.shape(self.line.formula)
    }

    /// The A of a formula ¬A. `None` if the formula is no negation.
    fn negated(&self, formula: FormulaId) -> Option<FormulaId> {
        self.problem.formulas().negated(formula)
    }

    fn shape(&self, formula: FormulaId) -> Formula {
        self.problem.formulas()[formula]
    }
}
