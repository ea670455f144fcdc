//! Hints in grades, which go on from the student's own lines: the rule, the line, that line written, the rest.

use super::FitchEditor;
use crate::app::jobs::JobPool;
use crate::app::screen::practice::editor::{Level, hint};
use crate::budget::Budget;
use crate::decide::proof_term;
use crate::kernel::{Audit, FitchProof, FitchRule};
use crate::render::{Line, Listing, Notation, Tone};
use crate::syntax::{Charset, Logic};
use crate::translate::UncheckedFitch;
use crate::typed::{Script, ScriptLine};

/// A checked proof that starts with the student's lines, and the first line of an open subproof that it leaves
/// unused.
pub type Continuation = (FitchProof, Option<usize>);

impl FitchEditor {
    pub(super) fn ask_for_hint(&mut self, jobs: &JobPool) {
        let script = self.script().clone();
        let audit = self.audit.clone();
        let is_amiss = |place: &usize| {
            audit.flaws[*place].is_some() || script.lines[*place].line.rule == FitchRule::Open
        };
        if self.proof.is_ok() {
            self.hints.say("The proof is finished.");
        } else if let Some(place) = (0..script.lines.len()).find(is_amiss) {
            self.cursor.selected = place;
            let flaw = audit.flaws[place].as_deref().unwrap_or("it is open");
            self.hints.remark =
                Some(hint(&Line::text(format!("change or delete line {} first: {flaw}", place + 1))));
        } else {
            self.hints.ask(jobs, move |budget| continuation(&script, &audit, budget));
        }
    }

    pub(super) fn give_hint(&mut self, proof: &FitchProof, left: Option<usize>) {
        let listing = Listing::of_proof(proof);
        let Some(next) = listing.entries.get(self.script().lines.len()) else {
            return self.hints.say("No line is missing.");
        };
        let lead = Line::text(left.map_or(String::new(), |first| {
            format!("the proof that I know has no use for the subproof from line {first}; outside it, ")
        }));
        match self.hints.level {
            Level::Nudge if next.opens_subproof => {
                self.hints.give(
                    &lead.and("open a subproof", Tone::Text),
                    "for its hypothesis",
                    Level::Detail,
                );
            }
            Level::Nudge => {
                let words = lead.and(format!("the next rule is {}", next.justification.label()), Tone::Text);
                self.hints.give(&words, "for the whole line", Level::Detail);
            }
            Level::Detail => {
                let formula =
                    Notation::full(&listing.problem, Charset::Unicode).within(40).formula(next.formula);
                let words =
                    Line::text("write ").then(&formula).and(format!(" by {}", next.reason()), Tone::Text);
                self.hints.give(&words, "to have it written", Level::Step);
            }
            Level::Step => {
                self.take_lines(proof, 1);
                self.hints.level = Level::Finish;
                if self.proof.is_err() {
                    self.hints.say("That line was written for you. Go on yourself, or press h again to have the proof finished.");
                }
            }
            Level::Finish => {
                self.take_lines(proof, usize::MAX);
                self.hints.say("The proof was finished for you; u takes that back.");
            }
        }
        self.cursor.selected = self.script().lines.len().saturating_sub(1);
    }

    fn take_lines(&mut self, proof: &FitchProof, most: usize) {
        let mut script = Script::clone(self.script());
        let missing = &proof.lines()[script.lines.len()..];
        script.problem.formulas = proof.problem().formulas.clone();
        script.lines.extend(missing.iter().take(most).cloned().map(ScriptLine::from));
        self.commit(script, usize::MAX);
        if self.proof.is_ok() {
            self.history.mark_hinted();
        }
    }
}

fn continuation(script: &Script, audit: &Audit, budget: &Budget) -> Result<Continuation, String> {
    let problem = &script.problem;
    let lines = script.fitch_lines();
    let premises: Vec<_> =
        lines.iter().take_while(|line| line.rule == FitchRule::Premise).map(|line| line.formula).collect();
    if premises != problem.sequent.hypotheses
        || lines[premises.len()..].iter().any(|line| line.rule == FitchRule::Premise)
    {
        return Err(
            "A hint needs the proof to start with the premises of the sequent, in their order.".into()
        );
    }
    let terms = match proof_term(problem, budget).map_err(|stop| format!("There is no hint: {stop}."))? {
        Some(terms) => terms,
        None if problem.logic == Logic::RM => {
            return Err("The Fitch rules are those of R, and there it has no proof.".into());
        }
        None => return Err(format!("It has no proof in {}. Press R to refute it instead.", problem.logic)),
    };
    let (written, left) = UncheckedFitch::after(&terms, &lines, audit);
    let proof = written
        .check(budget)
        .map_err(|_| "No proof that I know goes on from these lines. Take some back with u.".to_owned())?;
    Ok((proof, left))
}
