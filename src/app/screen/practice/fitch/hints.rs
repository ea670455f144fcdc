//! Hints in grades, which go on from the student's own lines: the rule, the line, that line written, the rest.

use super::Composer;
use crate::app::jobs::JobPool;
use crate::budget::Budget;
use crate::explain::proof_term;
use crate::kernel::{Audit, FitchProof, Ground};
use crate::render::{Line, Listing, Notation, Tone};
use crate::syntax::{Charset, Logic};
use crate::translate::Written;
use crate::typed::{Script, ScriptLine};

/// A checked proof that starts with the student's lines, and the first line of an open subproof that it leaves
/// unused; or why there is none.
pub type Continuation = Result<(FitchProof, Option<usize>), String>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Rule,
    Line,
    Step,
    Finish,
}

impl Composer {
    pub(super) fn ask_for_hint(&mut self, jobs: &JobPool) {
        let (script, audit) = (self.script().clone(), self.audit.clone());
        let is_amiss =
            |place: &usize| audit.flaws[*place].is_some() || script.lines[*place].line.ground == Ground::Open;
        if self.proof.is_ok() {
            self.say("The proof is finished.");
        } else if let Some(place) = (0..script.lines.len()).find(is_amiss) {
            self.cursor.selected = place;
            let flaw = audit.flaws[place].as_deref().unwrap_or("it is open");
            self.remark =
                Some(hint(Line::text(format!("change or delete line {} first: {flaw}", place + 1)), ""));
        } else {
            self.hinting = Some(jobs.start(move |budget| continuation(&script, &audit, budget)));
        }
    }

    pub fn update(&mut self) {
        let Some(job) = self.hinting.take_if(|job| job.get().is_some()) else { return };
        match job.get() {
            Some(Ok((proof, left))) => self.give_hint(proof, *left),
            Some(Err(cause)) => self.say(cause),
            None => {}
        }
    }

    fn give_hint(&mut self, proof: &FitchProof, left: Option<usize>) {
        let (mut script, listing) = (Script::clone(self.script()), Listing::of_proof(proof));
        let written = script.lines.len();
        let Some(next) = listing.entries.get(written) else { return self.say("No line is missing.") };
        let formula = Notation::full(&listing.problem, Charset::Unicode).within(40).formula(next.formula);
        let detour = left.map_or(String::new(), |first| {
            format!("the proof that I know has no use for the subproof from line {first}; outside it, ")
        });
        let lead = Line::text(detour);
        let (words, grade, taken) = match self.grade {
            Grade::Rule if next.opens_subproof => {
                (hint(lead.and("open a subproof", Tone::Text), "for its hypothesis"), Grade::Line, 0)
            }
            Grade::Rule => (
                hint(
                    lead.and(format!("the next rule is {}", next.warrant.label()), Tone::Text),
                    "for the whole line",
                ),
                Grade::Line,
                0,
            ),
            Grade::Line => (
                hint(
                    Line::text("write ").then(&formula).and(format!(" by {}", next.reason()), Tone::Text),
                    "to have it written",
                ),
                Grade::Step,
                0,
            ),
            Grade::Step => (
                Line::text(
                    "That line was written for you. Go on yourself, or press h again to have the proof finished.",
                ),
                Grade::Finish,
                1,
            ),
            Grade::Finish => {
                (Line::text("The proof was finished for you; u takes that back."), Grade::Rule, usize::MAX)
            }
        };
        if taken > 0 {
            script.problem.formulas = proof.problem().formulas.clone();
            script.lines.extend(proof.lines()[written..].iter().take(taken).cloned().map(ScriptLine::from));
            self.commit(script, usize::MAX);
            self.finished_by_hint = self.proof.is_ok().then(|| self.script().clone());
        }
        self.cursor.selected = self.script().lines.len().saturating_sub(1);
        (self.remark, self.grade) = (Some(words).filter(|_| self.proof.is_err() || taken > 1), grade);
    }
}

fn hint(words: Line, more: &str) -> Line {
    let ending = if more.is_empty() { ".".into() } else { format!(". Press h again {more}.") };
    Line::new("Hint: ", Tone::Unsure).then(&words).and(ending, Tone::Text)
}

fn continuation(script: &Script, audit: &Audit, budget: &Budget) -> Continuation {
    let (problem, lines) = (&script.problem, script.fitch_lines());
    let premises: Vec<_> =
        lines.iter().take_while(|line| line.ground == Ground::Premise).map(|line| line.formula).collect();
    if premises != problem.sequent.hypotheses
        || lines[premises.len()..].iter().any(|line| line.ground == Ground::Premise)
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
    let (written, left) = Written::after(&terms, &lines, audit);
    let proof = written
        .check(budget)
        .map_err(|_| "No proof that I know goes on from these lines. Take some back with u.".to_owned())?;
    Ok((proof, left))
}
