//! The next step of a Fitch proof, from its writer's own lines and goals.

use rustc_hash::FxHashMap;

use super::{Edit, ScriptLine, TypedProof};
use crate::kernel::{Audit, Cite, FitchLine, FitchRule};
use crate::prover::decide::proof_term;
use crate::prover::translate::{Terms, UncheckedFitch};
use crate::support::budget::{Budget, Stop};
use crate::support::stack::grow;
use crate::syntax::{Calculi, Charset, Formula, FormulaId, Sequent};

#[derive(Clone, Debug)]
pub struct Hint {
    /// The line that it is about.
    pub line: usize,
    pub nudge: String,
    pub detail: Option<String>,
    pub step: Option<Edit>,
    /// The whole proof, unless a line has to be mended first.
    pub finished: Option<TypedProof>,
}

/// For some hypotheses and a goal, whether that follows from just those.
type Known = FxHashMap<(Vec<FormulaId>, FormulaId), bool>;

impl TypedProof {
    /// Fails with the reason why there is none.
    pub fn hint(&self, cursor: usize, budget: &Budget) -> Result<Hint, String> {
        match self.clone().with_goal().find_hint(cursor, budget) {
            Ok(Some(hint)) => Ok(hint),
            Ok(None) => Err(self.why_no_hint(budget)),
            Err(stop) => Err(format!("There is no hint: {stop}.")),
        }
    }

    fn why_no_hint(&self, budget: &Budget) -> String {
        match proof_term(&self.problem, budget) {
            Ok(None) if self.problem.calculi() == Calculi::Valuations => {
                "The Fitch rules are those of R, and there it has no proof.".into()
            }
            Ok(None) => {
                format!(
                    "It has no proof in {}. Press R to refute it instead.",
                    self.problem.logic()
                )
            }
            _ => "I know no way to meet these goals from these lines. Take a step back with u."
                .into(),
        }
    }

    fn find_hint(mut self, cursor: usize, budget: &Budget) -> Result<Option<Hint>, Stop> {
        let audit = self.audit(budget)?;
        if let Some(place) = audit.flaws.iter().position(Option::is_some) {
            return self.hint_for_flaw(place + 1, &audit, budget).map(Some);
        }
        // It ends in the conclusion, but with too few of the premises.
        if self.goals().next().is_none() {
            self.lines.push(ScriptLine::new(
                0,
                self.problem.sequent().goal,
                FitchRule::Open,
                Vec::new(),
            ));
        }
        let Some(goal) = self.next_goal(cursor) else { return Ok(None) };
        let mut known = Known::default();
        for start in [self.with_aims(goal), self] {
            let mut planned = start.clone();
            if planned.plan(&start.goals().collect::<Vec<_>>(), &mut known, budget)?
                && let Some(hint) = start.hint_for_goal(goal, planned, budget)?
            {
                return Ok(Some(hint));
            }
        }
        Ok(None)
    }

    fn hint_for_flaw(&self, line: usize, audit: &Audit, budget: &Budget) -> Result<Hint, Stop> {
        let (nudge, step) = match self.mended(line, budget)? {
            Some((words, edit)) => (format!("in line {line}, {words}"), Some(edit)),
            None => {
                let flaw = audit.flaws[line - 1].as_deref().unwrap_or_default();
                (format!("change or delete line {line} first: {flaw}"), None)
            }
        };
        Ok(Hint { line, nudge, detail: None, step, finished: None })
    }

    /// With each subproof that was opened just above a goal, to prove that, given a goal of its own. The innermost has
    /// the number of the old one.
    fn with_aims(&self, goal: usize) -> Self {
        let mut script = self.clone();
        for (first, depth) in
            self.open_at(goal - 1).into_iter().zip(1..).skip(self.spot(goal).depth)
        {
            let wanted = script.lines[goal - 1].line.formula;
            let assumed = script.lines[first - 1].line.formula;
            let mut formulas = script.formulas();
            let (rule, end) = match formulas[wanted] {
                Formula::Implies(antecedent, end) if antecedent == assumed => {
                    (FitchRule::ImpliesIntro, end)
                }
                _ if formulas.negated(assumed) == Some(wanted) => {
                    (FitchRule::Reductio, formulas.intern(Formula::Falsity))
                }
                _ => break,
            };
            script.insert(goal - 1, ScriptLine::new(depth, end, FitchRule::Open, Vec::new()));
            script.lines[goal].line =
                ScriptLine::new(depth - 1, wanted, rule, vec![Cite::Subproof(first, goal)]).line;
        }
        script
    }

    /// Has each of these goals cite the assumptions that it is to use, so that all can be proved and every line is
    /// right. Returns whether that can be done.
    fn plan(&mut self, goals: &[usize], known: &mut Known, budget: &Budget) -> Result<bool, Stop> {
        /// The outer ones beyond these are always used.
        const MOST_OPTIONAL: usize = 8;
        let [goal, later @ ..] = goals else { return Ok(true) };
        let assumptions = self.assumptions(self.spot(*goal));
        let mut omissions: Vec<usize> = (0..1 << assumptions.len().min(MOST_OPTIONAL)).collect();
        omissions.sort_by_key(|omitted| omitted.count_zeros());
        for omitted in omissions {
            let is_used =
                |&(_, place): &(&usize, usize)| place >= MOST_OPTIONAL || omitted >> place & 1 == 0;
            let mut used: Vec<_> = assumptions
                .iter()
                .rev()
                .zip(0..)
                .filter(is_used)
                .map(|(&number, _)| number)
                .collect();
            used.reverse();
            let line = &mut self.lines[goal - 1].line;
            line.cites = used.iter().copied().map(Cite::Line).collect();
            line.written = used.is_empty().then(Vec::new);
            if !self.is_sound(budget)? {
                continue;
            }
            let Sequent { hypotheses, goal: wanted } = self.sequent_of(*goal);
            let follows = match known.get(&(hypotheses.clone(), wanted)) {
                Some(&follows) => follows,
                None => self.term_for(*goal, budget)?.is_some(),
            };
            known.insert((hypotheses, wanted), follows);
            if follows && grow(|| self.plan(later, known, budget))? {
                return Ok(true);
            }
        }
        self.reopen(*goal);
        Ok(false)
    }

    /// Whether no line is wrong, and the last may yet use every premise.
    fn is_sound(&self, budget: &Budget) -> Result<bool, Stop> {
        budget.check()?;
        let audit = self.audit(budget)?;
        let last = self.lines.len() - 1;
        let mut premises =
            (0..=last).filter(|&place| self.lines[place].line.rule == FitchRule::Premise);
        let is_used = |place: usize| {
            audit.indices[place].iter().all(|index| audit.indices[last].contains(index))
        };
        Ok(audit.first_flaw().is_none() && (audit.pending[last] || premises.all(is_used)))
    }

    fn given(&self, goal: usize) -> Vec<usize> {
        self.lines[goal - 1]
            .line
            .cites
            .iter()
            .map(|&(Cite::Line(number) | Cite::Subproof(number, _))| number)
            .collect()
    }

    fn sequent_of(&self, goal: usize) -> Sequent {
        let formula = |number: usize| self.lines[number - 1].line.formula;
        Sequent {
            hypotheses: self.given(goal).into_iter().map(formula).collect(),
            goal: formula(goal),
        }
    }

    fn term_for(&self, goal: usize, budget: &Budget) -> Result<Option<Terms>, Stop> {
        proof_term(
            &self.problem.with_sequent(self.problem.formulas().clone(), self.sequent_of(goal)),
            budget,
        )
    }

    /// The lines that meet a planned goal, and the first line of a subproof above it that they have no use for.
    fn lines_for(
        &mut self,
        goal: usize,
        budget: &Budget,
    ) -> Result<(Vec<FitchLine>, Option<usize>), Stop> {
        let terms = self.term_for(goal, budget)?.ok_or(Stop::Refused)?;
        let above = &self.fitch_lines()[..goal - 1];
        let audit = Audit::new(above, &self.problem, budget)?;
        let (mut written, left) =
            UncheckedFitch::after(&terms, above, &audit, &self.given(goal), self.spot(goal).depth);
        if !self.problem.adopt_formulas(&written.problem) {
            return Err(Stop::Refused);
        }
        Ok((written.lines.split_off(goal - 1), left))
    }

    fn hint_for_goal(
        &self,
        goal: usize,
        mut planned: Self,
        budget: &Budget,
    ) -> Result<Option<Hint>, Stop> {
        let mut own = (Vec::new(), None);
        for open in self.goals().rev() {
            let (lines, left) = planned.lines_for(open, budget)?;
            for (line, at) in lines.iter().zip(open - 1..) {
                planned.insert(at, line.clone().into());
            }
            let Some(settled) = planned.settled(open + lines.len()) else { return Ok(None) };
            planned = settled;
            if open == goal {
                own = (lines, left);
            }
        }
        if planned.check(budget).is_err() {
            return Ok(None);
        }
        let mut start = self.clone();
        if !start.problem.adopt_formulas(&planned.problem) {
            return Err(Stop::Refused);
        }
        let (lines, left) = own;
        let (nudge, detail, step) = start
            .backward_step(goal, &lines, budget)
            .unwrap_or_else(|| start.forward_step(goal, &lines, budget));
        let lead = left.map_or(String::new(), |first| {
            format!(
                "the proof that I know has no use for the subproof from line {first}; outside it, "
            )
        });
        Ok(Some(Hint {
            line: goal,
            nudge: lead + &nudge,
            detail,
            step: Some(step),
            finished: Some(planned),
        }))
    }

    /// The last of the lines as a step backwards, if it builds on none that is there already, but for cases.
    fn backward_step(
        &self,
        goal: usize,
        lines: &[FitchLine],
        budget: &Budget,
    ) -> Option<(String, Option<String>, Edit)> {
        let last =
            lines.last().filter(|_| self.open_at(goal - 1).len() == self.spot(goal).depth)?;
        let new = |&(Cite::Line(number) | Cite::Subproof(number, _)): &Cite| {
            lines.get(number.checked_sub(goal)?)
        };
        let mut cites = &last.cites[..];
        let mut picked = Vec::new();
        if let (FitchRule::OrElim | FitchRule::FusionElim, [major, rest @ ..]) = (last.rule, cites)
        {
            let source = new(major)
                .filter(|line| line.rule == FitchRule::Reiteration)
                .map_or(*major, |line| line.cites[0]);
            let (Cite::Line(number) | Cite::Subproof(number, _)) = source;
            picked.push(Some(number).filter(|&number| number < goal)?);
            cites = rest;
        }
        let first = cites.iter().map(new).collect::<Option<Vec<_>>>()?.first()?.formula;
        let is_negation = last.rule == FitchRule::ImpliesIntro
            && self.problem.formulas().negated(last.formula).is_some();
        let rule = if is_negation { FitchRule::NegationIntro } else { last.rule };
        let mut offers = self.offers(goal, &picked, budget).into_iter();
        let offer = offers.find(|offer| {
            offer.rule == rule
                && offer.gives.is_none()
                && offer.edit.script.lines[goal - 1].line.formula == first
        })?;
        let with = picked.first().map_or(String::new(), |number| format!(", with line {number}"));
        Some((format!("work backwards from the goal by {}{with}", rule.label()), None, offer.edit))
    }

    fn forward_step(
        &self,
        goal: usize,
        lines: &[FitchLine],
        budget: &Budget,
    ) -> (String, Option<String>, Edit) {
        let Some(next) = lines.first() else {
            let script = self.settled(goal).unwrap_or_else(|| self.clone());
            let cursor = script.next_goal(goal).unwrap_or(script.lines.len());
            return (
                format!("line {} is what was wanted, and < takes it as that", goal - 1),
                None,
                Edit { script, cursor },
            );
        };
        let mut script = self.clone();
        let mut cursor = script.write(self.spot(goal), next.clone().into(), budget);
        if let Some(second) = lines.get(1).filter(|line| line.rule == FitchRule::SecondHypothesis) {
            cursor = script.write(script.spot(cursor), second.clone().into(), budget);
        }
        let formula = self.problem.formulas().brief(next.formula, Charset::Unicode, 40);
        let cited: Vec<_> = next.cites.iter().map(Cite::to_string).collect();
        let rule = next.rule.label();
        let (nudge, detail) = match next.rule {
            FitchRule::Hypothesis => ("open a subproof".into(), format!("assume {formula}")),
            _ => (
                format!("the next rule is {rule}"),
                format!("write {formula} by {rule} {}", cited.join(", ")),
            ),
        };
        (nudge, Some(detail.trim_end().into()), Edit { script, cursor })
    }
}
