//! The Fitch editor. New lines go below the one at the cursor; a wrong line is marked, and stays.

mod draw;
mod hints;

use std::sync::Arc;

use hints::Continuation;

use super::editor::{Editor, Hints};
use crate::app::action::{Action, Request};
use crate::app::jobs::JobPool;
use crate::app::keys::Scope;
use crate::app::widget::{Choice, Field};
use crate::app::work::Version;
use crate::budget::Limits;
use crate::history::History;
use crate::kernel::{Audit, Cite, FitchLine, FitchProof, FitchRule, Rejection, Slot};
use crate::render::{Line, Listing, Tone};
use crate::syntax::{Brackets, Charset, Formula, FormulaId, MAX_BRACKETS, read_typed};
use crate::typed::{Script, ScriptLine};

pub struct FitchEditor {
    history: History<Script>,
    limits: Limits,
    /// What the kernel makes of the current version.
    audit: Audit,
    listing: Listing,
    pub proof: Result<Arc<FitchProof>, Rejection>,
    cursor: Choice,
    mode: Mode,
    brackets: Brackets,
    hints: Hints<Continuation>,
}

/// A line that has its rule, and is gathering its citations and then its formula.
#[derive(Clone)]
struct Application {
    rule: FitchRule,
    cites: Vec<Cite>,
}

enum Mode {
    Reading,
    Rules(Choice),
    Pointing(Application, Choice),
    /// Among the formulas that the rule may give, which are in this script's arena.
    Picking(Application, Box<Script>, Vec<FormulaId>, Choice),
    Typing(Entry, Field),
}

#[derive(Clone)]
enum Entry {
    Formula(Application),
    NewLine,
    ThisLine,
}

impl FitchEditor {
    pub fn new(script: Arc<Script>, limits: Limits) -> Self {
        let mut fitch = Self {
            limits,
            audit: Audit::default(),
            listing: Listing { problem: script.problem.clone(), entries: Vec::new() },
            proof: Err(Rejection::Invalid(String::new())),
            cursor: Choice::default(),
            mode: Mode::Reading,
            brackets: script.problem.formulas.brackets,
            hints: Hints::new(),
            history: History::new(script),
        };
        fitch.changed(usize::MAX);
        let first_wrong = fitch.audit.flaws.iter().position(Option::is_some);
        fitch.cursor.selected = first_wrong.unwrap_or(fitch.cursor.selected);
        fitch
    }

    pub fn script(&self) -> &Arc<Script> {
        self.history.now()
    }

    /// The number of the line at the cursor, or 0 if there is none.
    fn at(&self) -> usize {
        self.script().lines.len().min(self.cursor.selected + 1)
    }

    /// Has the current version checked, and puts the cursor on a line.
    fn changed(&mut self, number: usize) {
        let script = self.script().clone();
        let budget = self.limits.for_writing();
        self.audit = script.audit(&budget).unwrap_or_else(|stop| Audit::unchecked(script.lines.len(), stop));
        self.listing = script.listing(&self.audit);
        self.proof = script.check(&budget).map(Arc::new);
        self.set_brackets(self.brackets);
        self.cursor.selected = number.min(script.lines.len()).saturating_sub(1);
        self.hints.reset();
    }

    fn commit(&mut self, script: Script, number: usize) {
        self.history.push(script);
        self.changed(number);
    }

    fn command(&mut self, action: Action, jobs: &JobPool) {
        let mut script = Script::clone(self.script());
        let at = self.at();
        match action {
            Action::Enter => self.mode = Mode::Rules(Choice::default()),
            Action::Assume => self.conclude(Application { rule: FitchRule::Hypothesis, cites: Vec::new() }),
            Action::Discharge => self.discharge(),
            Action::Write => self.mode = Mode::Typing(Entry::NewLine, Field::default()),
            Action::Change | Action::Reopen | Action::Indent(_) if at == 0 => {
                self.hints.say("There is no line yet.")
            }
            Action::Change => {
                let text = script.lines[at - 1].columns(&script.problem.formulas).join("  ");
                self.mode = Mode::Typing(Entry::ThisLine, Field::new(text.trim_end()));
            }
            Action::Reopen => {
                script.remove(at);
                self.commit(script, at - 1);
            }
            Action::Indent(by) => {
                let depth = &mut script.lines[at - 1].line.depth;
                if let Some(moved) =
                    depth.checked_add_signed(by).filter(|&moved| moved <= at.min(MAX_BRACKETS))
                {
                    *depth = moved;
                    self.commit(script, at);
                }
            }
            Action::Undo | Action::Redo => {
                if self.hints.travel(&mut self.history, action) {
                    self.changed((at + self.script().lines.len()).saturating_sub(script.lines.len()));
                }
            }
            Action::Hint => self.ask_for_hint(jobs),
            _ => _ = self.cursor.act(action, script.lines.len()),
        }
    }

    /// The rules that the sequent's connectives have.
    fn rules(&self) -> Vec<FitchRule> {
        use FitchRule::*;
        let problem = &self.script().problem;
        let has = problem.features;
        let groups: [(bool, &[FitchRule]); 11] = [
            (true, &[ImpliesElim, ImpliesIntro, Hypothesis, Reiteration]),
            (problem.has_equivalence(), &[IffIntro, IffElim]),
            (has.and, &[AndIntro, AndElim]),
            (has.or, &[OrIntro, OrElim]),
            (has.or && problem.distributes(), &[Distribution]),
            (has.falsity, &[Reductio, NegationIntro, ModusTollens, DoubleNegation]),
            (has.fusion, &[FusionIntro, FusionElim, SecondHypothesis]),
            (has.truth, &[TruthIntro, TruthElim]),
            (has.top, &[TopIntro]),
            (has.zero, &[ZeroElim]),
            (has.bang, &[BangIntro, BangElim, BangWeaken]),
        ];
        groups.into_iter().filter(|(is_wanted, _)| *is_wanted).flat_map(|(_, rules)| rules).copied().collect()
    }

    /// Pointing at a hypothesis cites its subproof, where the rule takes one.
    fn citation(&self, application: &Application, number: usize) -> Cite {
        let script = self.script();
        let takes_subproof = application.rule.slots().get(application.cites.len()) == Some(&Slot::Subproof);
        let is_hypothesis = script.line(number).is_some_and(|line| line.rule == FitchRule::Hypothesis);
        let first = script
            .open_at(number)
            .pop()
            .filter(|_| takes_subproof && (is_hypothesis || application.rule != FitchRule::OrElim));
        first.map_or(Cite::Line(number), |first| script.subproof(first, self.at()))
    }

    fn gather(&mut self, application: Application, pointer: Choice) {
        match application.rule {
            FitchRule::ImpliesIntro | FitchRule::Reductio
                if application.cites.is_empty() && !self.script().open_at(self.at()).is_empty() =>
            {
                self.close(application.rule)
            }
            _ if application.cites.len() == application.rule.fewest_citations() => self.conclude(application),
            _ if self.at() == 0 => {
                self.hints.say("There is no line to cite yet. Press > to assume something.")
            }
            _ => self.mode = Mode::Pointing(application, pointer),
        }
    }

    /// Closes the subproof at the cursor: by reductio if it leads from ¬A to f, unless ¬¬A is wanted sooner than A.
    fn discharge(&mut self) {
        let script = self.script();
        let at = self.at();
        let Some(&first) = script.open_at(at).last() else {
            return self.hints.say("The cursor is in no subproof. Press > to open one.");
        };
        let formulas = &script.problem.formulas;
        let assumed = script.lines[first - 1].line.formula;
        let is_absurd = formulas[script.lines[at - 1].line.formula] == Formula::Falsity;
        let denial =
            formulas.find_negation(assumed).filter(|(denial, _)| script.problem.subformulas.contains(denial));
        let is_reductio = is_absurd
            && formulas
                .negated(assumed)
                .is_some_and(|core| denial.is_none() || script.aim(first - 1) == Some(core));
        self.close(if is_reductio { FitchRule::Reductio } else { FitchRule::ImpliesIntro });
    }

    fn close(&mut self, rule: FitchRule) {
        let script = self.script().clone();
        let Some(first) = script.open_at(self.at()).pop() else { return };
        let subproof @ Cite::Subproof(_, last) = script.subproof(first, script.lines.len()) else { return };
        self.cursor.selected = last - 1;
        self.conclude(Application { rule, cites: vec![subproof] });
    }

    /// Fills the formula in, or asks for it.
    fn conclude(&mut self, application: Application) {
        let mut script = Script::clone(self.script());
        let formulas = script.conclusions(self.at(), application.rule, &application.cites);
        let is_free = application.rule.is_assumption() || application.rule == FitchRule::ZeroElim;
        match formulas[..] {
            [only] if !is_free => self.write(script, application, only),
            [_, _, ..] => self.mode = Mode::Picking(application, script.into(), formulas, Choice::default()),
            [] if !is_free && application.rule != FitchRule::OrIntro => self.refuse(script, application),
            _ => {
                let guess = formulas
                    .first()
                    .map(|&guess| script.problem.formulas.brief(guess, Charset::Ascii, usize::MAX));
                self.mode =
                    Mode::Typing(Entry::Formula(application), Field::suggesting(&guess.unwrap_or_default()));
            }
        }
    }

    /// No formula follows, and the kernel says why.
    fn refuse(&mut self, mut script: Script, application: Application) {
        let at = self.at();
        let goal = script.problem.sequent.goal;
        script.insert(at, application.line(&script, at, goal).into());
        let flaw = script.audit(&self.limits.for_writing()).ok().and_then(|mut audit| audit.flaws[at].take());
        self.hints.remark = Some(
            Line::new("Nothing follows: ", Tone::Bad)
                .and(format!("{}.", flaw.unwrap_or_default()), Tone::Text),
        );
    }

    fn write(&mut self, mut script: Script, application: Application, formula: FormulaId) {
        let at = self.at();
        script.insert(at, application.line(&script, at, formula).into());
        self.commit(script, at + 1);
    }

    /// Returns false if the text has to be mended first.
    fn take_typed(&mut self, entry: Entry, text: &str) -> bool {
        let mut script = Script::clone(self.script());
        let at = self.at();
        let equivalence = script.problem.equivalence;
        if let Entry::Formula(application) = entry {
            match read_typed(text, script.formulas(), equivalence) {
                Ok(formula) => self.write(script, application, formula),
                Err(error) => self.hints.remark = Some(Line::new(error.message(), Tone::Bad)),
            }
            return self.hints.remark.is_none();
        }
        let mut typed = ScriptLine::read(text, script.formulas(), equivalence);
        if let Some((_, cause)) = &typed.unread {
            self.hints.remark = Some(Line::new(format!("This is no line yet: {cause}."), Tone::Bad));
            return false;
        }
        let FitchLine { depth, rule, cites, .. } = &mut typed.line;
        if let Entry::NewLine = entry {
            *depth = if *depth > 0 { MAX_BRACKETS.min(*depth) } else { script.depth_for(at, *rule, cites) };
            script.insert(at, typed);
            self.commit(script, at + 1);
        } else {
            let old = &mut script.lines[at - 1];
            if (old.line.rule, *rule) == (FitchRule::SecondHypothesis, FitchRule::Hypothesis) {
                *rule = old.line.rule;
            }
            *depth = old.line.depth;
            old.line = typed.line;
            old.unread = None;
            self.commit(script, at);
        }
        true
    }
}

impl Editor for FitchEditor {
    fn version(&self) -> Version {
        Version::Fitch(self.script().clone())
    }

    fn is_finished(&self) -> bool {
        self.proof.is_ok()
    }

    fn is_helped(&self) -> bool {
        self.history.is_hinted()
    }

    fn update(&mut self, _: &JobPool) {
        if let Some((proof, left)) = self.hints.arrived() {
            self.give_hint(&proof, left);
        }
    }

    fn is_untouched(&self) -> bool {
        self.history.is_fresh()
            && self.script().lines.iter().all(|typed| typed.line.rule == FitchRule::Premise)
            && self.proof.is_err()
    }

    fn set_brackets(&mut self, brackets: Brackets) {
        self.brackets = brackets;
        self.listing.problem = self.listing.problem.with_brackets(brackets);
    }

    fn scopes(&self) -> Vec<Scope> {
        match self.mode {
            Mode::Reading => vec![Scope::Fitch, Scope::Practice, Scope::List, Scope::Anywhere],
            Mode::Typing(..) => vec![Scope::Prompt],
            _ => vec![Scope::List, Scope::Prompt, Scope::Dialog],
        }
    }

    fn field(&mut self) -> Option<&mut Field> {
        if let Mode::Typing(_, field) = &mut self.mode { Some(field) } else { None }
    }

    fn cancel(&mut self) -> bool {
        self.hints.remark = None;
        !matches!(std::mem::replace(&mut self.mode, Mode::Reading), Mode::Reading) || self.hints.cancel()
    }

    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.hints.remark = None;
        match std::mem::replace(&mut self.mode, Mode::Reading) {
            Mode::Reading => self.command(action, jobs),
            Mode::Rules(mut choice) => {
                let rules = self.rules();
                if choice.act(action, rules.len()) {
                    self.gather(
                        Application { rule: rules[choice.selected], cites: Vec::new() },
                        self.cursor.clone(),
                    )
                } else {
                    self.mode = Mode::Rules(choice)
                }
            }
            Mode::Pointing(mut application, mut choice) => {
                if choice.act(action, self.at()) {
                    application.cites.push(self.citation(&application, choice.selected + 1));
                }
                self.gather(application, choice);
            }
            Mode::Picking(application, script, formulas, mut choice) => {
                if choice.act(action, formulas.len()) {
                    self.write(*script, application, formulas[choice.selected])
                } else {
                    self.mode = Mode::Picking(application, script, formulas, choice)
                }
            }
            Mode::Typing(entry, field) => {
                if action != Action::Enter || !self.take_typed(entry.clone(), field.text()) {
                    self.mode = Mode::Typing(entry, field);
                }
            }
        }
        None
    }
}

impl Application {
    fn line(self, script: &Script, at: usize, formula: FormulaId) -> FitchLine {
        let Self { rule, cites } = self;
        FitchLine { depth: script.depth_for(at, rule, &cites), formula, rule, cites, written: None }
    }
}
