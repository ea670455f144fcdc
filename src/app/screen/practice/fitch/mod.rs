//! A Fitch proof made by hand, forwards from its lines and backwards from its goals. Every line is checked at once.

mod draw;
mod hints;
mod picker;

use std::sync::Arc;

use picker::{Picked, Picker};

use super::editor::{Editor, Hints};
use crate::app::action::{Action, Request};
use crate::app::jobs::JobPool;
use crate::app::keys::Scope;
use crate::app::widget::{Field, ListCursor};
use crate::app::work_version::WorkVersion;
use crate::handwork::{
    Edit, Hint, InsertionPoint, ScriptLine, TypedProof, check_length, is_fitch_line,
};
use crate::kernel::{Audit, Cite, FitchLine, FitchProof, FitchRule, Rejection};
use crate::output::{Line, Listing, Tone};
use crate::support::budget::{Budget, Limits};
use crate::support::history::History;
use crate::syntax::{Brackets, Charset, Formula, MAX_BRACKETS, read_typed};

pub struct FitchEditor {
    history: History<TypedProof>,
    limits: Limits,
    /// What the kernel makes of the current version.
    audit: Audit,
    listing: Listing,
    pub proof: Result<Arc<FitchProof>, Rejection>,
    row: ListCursor,
    /// Whether the cursor has gone up past the first line.
    is_above: bool,
    mode: Mode,
    brackets: Brackets,
    hints: Hints<Hint>,
}

enum Mode {
    Reading,
    Picking(Picker),
    Typing(Entry, Field),
}

#[derive(Clone)]
enum Entry {
    /// That of a line with this rule and these citations.
    Formula(FitchRule, Vec<Cite>),
    NewLine,
    ThisLine,
}

impl FitchEditor {
    pub fn new(script: Arc<TypedProof>, limits: Limits) -> Self {
        let mut fitch = Self {
            limits,
            audit: Audit::default(),
            listing: Listing { problem: script.problem.clone(), entries: Vec::new() },
            proof: Err(Rejection::Invalid(String::new())),
            row: ListCursor::default(),
            is_above: false,
            mode: Mode::Reading,
            brackets: script.problem.formulas().brackets,
            hints: Hints::new(),
            history: History::new(script),
        };
        fitch.changed();
        fitch.go_to_work();
        fitch
    }

    pub fn script(&self) -> &Arc<TypedProof> {
        self.history.now()
    }

    fn budget(&self) -> Budget {
        self.limits.for_writing()
    }

    /// The number of the line at the cursor, or 0 above the first.
    fn cursor(&self) -> usize {
        if self.is_above { 0 } else { self.script().lines.len().min(self.row.selected + 1) }
    }

    fn spot(&self) -> InsertionPoint {
        self.script().spot(self.cursor())
    }

    fn go_to_line(&mut self, number: usize) {
        self.row.selected = number.min(self.script().lines.len()).saturating_sub(1);
        self.is_above = false;
    }

    /// To the first wrong line, or else to where the writer left off.
    fn go_to_work(&mut self) {
        let wrong = self.audit.flaws.iter().position(Option::is_some).map(|place| place + 1);
        let script = self.script();
        let unclosed = |goal| {
            script.unclosed(script.spot(goal)).is_some()
                && script.open_at(goal - 1).len() > script.spot(goal).depth
        };
        let goal = script.next_goal(1).map(|goal| goal - usize::from(unclosed(goal)));
        self.go_to_line(wrong.or(goal).unwrap_or(usize::MAX));
    }

    /// Has the current version checked.
    fn changed(&mut self) {
        let script = self.script().clone();
        let budget = self.budget();
        self.audit =
            script.audit(&budget).unwrap_or_else(|stop| Audit::unchecked(script.lines.len(), stop));
        self.listing = script.listing(&self.audit);
        self.proof = script.check(&budget).map(Arc::new);
        self.set_brackets(self.brackets);
        self.hints.reset();
    }

    fn commit(&mut self, Edit { script, cursor }: Edit) {
        self.history.push(script.with_goal());
        self.changed();
        self.go_to_line(cursor);
    }

    fn command(&mut self, action: Action, jobs: &JobPool) {
        let mut script = TypedProof::clone(self.script());
        let cursor = self.cursor();
        match action {
            Action::Enter => {
                self.mode = Mode::Picking(Picker::new(&script, cursor, &self.budget()))
            }
            Action::Assume => self.ask_for_formula(FitchRule::Hypothesis, Vec::new()),
            Action::Discharge => self.discharge(),
            Action::Write => self.mode = Mode::Typing(Entry::NewLine, Field::default()),
            Action::NextGoal => self.go_to_line(script.next_goal(cursor + 1).unwrap_or(cursor)),
            Action::Change | Action::Delete | Action::Indent(_) | Action::Shift(_)
                if cursor == 0 =>
            {
                self.hints.say("The cursor is on no line.")
            }
            Action::Change => {
                let text = script.lines[cursor - 1].columns(script.problem.formulas()).join("  ");
                self.mode = Mode::Typing(Entry::ThisLine, Field::new(text.trim_end()));
            }
            Action::Delete => self.delete(),
            Action::Indent(by) if script.indent(cursor, by) => self.commit(Edit { script, cursor }),
            Action::Indent(_) => self.hints.say("There is no subproof to move it into, or out of."),
            Action::Shift(direction) => match script.shift(cursor, direction) {
                Some(cursor) => self.commit(Edit { script, cursor }),
                None => self.hints.say(
                    "It is at the end of its subproof. { and } move it out of one, or into one.",
                ),
            },
            Action::Undo | Action::Redo => {
                if self.hints.travel(&mut self.history, action) {
                    self.changed();
                    self.go_to_work();
                }
            }
            Action::Hint => self.ask_for_hint(jobs),
            Action::Up if cursor <= 1 => self.is_above = true,
            Action::Down if self.is_above => self.go_to_line(1),
            _ => {
                self.is_above = false;
                if self.row.act(action, script.lines.len()) {
                    self.command(Action::Enter, jobs);
                }
            }
        }
    }

    /// A line that others need stays as a goal, the first time.
    fn delete(&mut self) {
        let mut script = TypedProof::clone(self.script());
        let cursor = self.cursor();
        let typed = &script.lines[cursor - 1];
        let is_proved = !typed.line.rule.is_assumption() && typed.line.rule != FitchRule::Open;
        if is_proved && script.is_cited(cursor) {
            script.reopen(cursor);
            self.commit(Edit { script, cursor });
            return self.hints.say(format!(
                "Line {cursor} is cited, so it is a goal again. Press d again to remove it."
            ));
        }
        script.remove(cursor);
        self.commit(Edit { script, cursor: cursor - 1 });
        self.go_to_work();
    }

    /// What `<` would do: meet the goal at the cursor by the line above it, or close the subproof there.
    fn discharged(&self) -> Result<Edit, String> {
        let mut script = TypedProof::clone(self.script());
        let budget = self.budget();
        let spot = self.spot();
        if let Some(script) = script.settled(spot.at + 1) {
            return Ok(Edit { cursor: script.next_goal(spot.at).unwrap_or(usize::MAX), script });
        }
        let Some(subproof @ Cite::Subproof(first, last)) = script.unclosed(spot) else {
            return Err(
                "No subproof is waiting to be closed here. Press Enter for the rules.".into()
            );
        };
        let formulas = script.problem.formulas();
        let assumed = script.lines[first - 1].line.formula;
        let is_absurd = formulas[script.lines[last - 1].line.formula] == Formula::Falsity;
        let denial = formulas
            .find_negation(assumed)
            .filter(|(denial, _)| script.problem.subformulas().contains(denial));
        let outside = InsertionPoint { at: last, depth: script.open_at(first).len() - 1 };
        // From ¬A to f is a reductio, unless ¬¬A is wanted sooner than A.
        let is_reductio = is_absurd
            && formulas
                .negated(assumed)
                .is_some_and(|core| denial.is_none() || script.aim(outside) == Some(core));
        let rule = if is_reductio { FitchRule::Reductio } else { FitchRule::ImpliesIntro };
        let formula =
            script.conclusions(outside, rule, &[subproof]).pop().ok_or("Nothing follows.")?;
        Ok(script.with_line(outside, rule, &[subproof], formula, &budget))
    }

    fn discharge(&mut self) {
        match self.discharged() {
            Ok(edit) => self.commit(edit),
            Err(cause) => self.hints.say(cause),
        }
    }

    fn ask_for_formula(&mut self, rule: FitchRule, cites: Vec<Cite>) {
        let mut script = TypedProof::clone(self.script());
        let guess = script.conclusions(self.spot(), rule, &cites).into_iter().next();
        let guess =
            guess.map(|guess| script.problem.formulas().brief(guess, Charset::Ascii, usize::MAX));
        self.mode = Mode::Typing(
            Entry::Formula(rule, cites),
            Field::suggesting(&guess.unwrap_or_default()),
        );
    }

    /// Asks for the formula if the rule leaves that open, and else has the kernel say why the rule does not fit.
    fn take_rule(&mut self, rule: FitchRule, picker: Picker) {
        let mut script = TypedProof::clone(self.script());
        let spot = self.spot();
        let picked = if rule.is_assumption() { &[] } else { &picker.picked[..] };
        let cites = script.citations(spot, rule, picked).into_iter().next().unwrap_or_default();
        if rule.is_assumption() || (rule == FitchRule::OrIntro && cites.len() == 1) {
            return self.ask_for_formula(rule, cites);
        }
        let formula =
            script.conclusions(spot, rule, &cites).pop().unwrap_or(script.problem.sequent().goal);
        script.insert(
            spot.at,
            ScriptLine::new(script.depth_for(spot, rule, &cites), formula, rule, cites),
        );
        let flaw =
            script.audit(&self.budget()).ok().and_then(|mut audit| audit.flaws[spot.at].take());
        self.hints.remark = Some(
            Line::new("Nothing follows: ", Tone::Bad)
                .and(format!("{}.", flaw.unwrap_or_default()), Tone::Text),
        );
        self.mode = Mode::Picking(picker);
    }

    /// Fails with what has to be mended first.
    fn take_typed(&mut self, entry: Entry, text: &str) -> Result<(), String> {
        let mut script = TypedProof::clone(self.script());
        let spot = self.spot();
        let mut cursor = self.cursor();
        let equivalence = script.problem.equivalence();
        if let Entry::Formula(rule, cites) = entry {
            let formula = read_typed(text, &mut script.formulas(), equivalence)
                .map_err(|error| error.message().to_owned())?;
            self.commit(script.with_line(spot, rule, &cites, formula, &self.budget()));
            return Ok(());
        }
        let mut typed = script.read_line(text, spot.at);
        if let Some((_, cause)) = &typed.unread {
            return Err(format!("This is no line yet: {cause}."));
        }
        let FitchLine { depth, rule, cites, .. } = &mut typed.line;
        if let Entry::NewLine = entry {
            *depth = if *depth > 0 {
                MAX_BRACKETS.min(*depth)
            } else {
                script.depth_for(spot, *rule, cites)
            };
            cursor = script.write(spot, typed, &self.budget());
        } else {
            let old = &mut script.lines[cursor - 1];
            if (old.line.rule, *rule) == (FitchRule::SecondHypothesis, FitchRule::Hypothesis) {
                *rule = old.line.rule;
            }
            *depth = old.line.depth;
            old.line = typed.line;
            old.unread = None;
        }
        self.commit(Edit { script, cursor });
        Ok(())
    }
}

impl Editor for FitchEditor {
    fn version(&self) -> WorkVersion {
        WorkVersion::Fitch(self.script().clone())
    }

    fn is_finished(&self) -> bool {
        self.proof.is_ok()
    }

    fn is_helped(&self) -> bool {
        self.history.is_hinted()
    }

    fn update(&mut self, _: &JobPool) {
        if let Some(hint) = self.hints.arrived() {
            self.give_hint(hint);
        }
    }

    fn is_untouched(&self) -> bool {
        let is_given =
            |typed: &ScriptLine| [FitchRule::Premise, FitchRule::Open].contains(&typed.line.rule);
        self.history.is_fresh() && self.script().lines.iter().all(is_given) && self.proof.is_err()
    }

    fn set_brackets(&mut self, brackets: Brackets) {
        self.brackets = brackets;
        self.listing.problem = self.listing.problem.with_brackets(brackets);
    }

    fn scopes(&self) -> Vec<Scope> {
        match self.mode {
            Mode::Reading => vec![Scope::Fitch, Scope::Practice, Scope::List, Scope::Anywhere],
            Mode::Picking(_) => vec![Scope::Picking, Scope::Prompt],
            Mode::Typing(..) => vec![Scope::Prompt],
        }
    }

    fn field(&mut self) -> Option<&mut Field> {
        if let Mode::Typing(_, field) = &mut self.mode { Some(field) } else { None }
    }

    /// Several lines take the place of the whole proof, and one is added at the cursor.
    fn paste(&mut self, text: &str) -> bool {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        if check_length(&text).is_err() || !text.lines().any(is_fitch_line) {
            return false;
        }
        if text.trim().lines().count() == 1 {
            if self.field().is_none() {
                self.mode = Mode::Typing(Entry::NewLine, Field::default());
            }
            return false;
        }
        self.mode = Mode::Reading;
        match TypedProof::read_for(&text, &self.script().problem, &self.budget()) {
            Ok(script) => {
                self.commit(Edit { script, cursor: 1 });
                self.go_to_work();
                self.hints
                    .say("The pasted proof has taken the place of yours; u brings that back.");
            }
            Err(cause) => self.hints.say(format!("Nothing was pasted: {cause}.")),
        }
        true
    }

    fn cancel(&mut self) -> bool {
        self.hints.remark = None;
        !matches!(std::mem::replace(&mut self.mode, Mode::Reading), Mode::Reading)
            || self.hints.cancel()
    }

    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.hints.remark = None;
        match std::mem::replace(&mut self.mode, Mode::Reading) {
            Mode::Reading => self.command(action, jobs),
            Mode::Picking(mut picker) => {
                match picker.act(action, self.script(), self.cursor(), &self.budget()) {
                    Some(Picked::Offer(offer)) => self.commit(offer.edit),
                    Some(Picked::Rule(rule)) => self.take_rule(rule, picker),
                    None => self.mode = Mode::Picking(picker),
                }
            }
            Mode::Typing(entry, field) if action != Action::Enter => {
                self.mode = Mode::Typing(entry, field)
            }
            Mode::Typing(entry, field) => {
                if let Err(cause) = self.take_typed(entry.clone(), field.text()) {
                    self.hints.remark = Some(Line::new(cause, Tone::Bad));
                    self.mode = Mode::Typing(entry, field);
                }
            }
        }
        None
    }
}
