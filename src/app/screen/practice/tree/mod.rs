//! A sequent proof made by hand, with the oracle as tutor.

mod draw;
mod hints;
mod marks;
mod sharing;

use std::sync::Arc;

use hints::{Grade, Help, Solution};
use marks::Marks;
use sharing::Sharing;

use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::widget::{Choice, Reader};
use crate::budget::Stop;
use crate::explain::Verdict;
use crate::kernel::{Calculus, Derivation, Judgement, Proof, Rule, Standing};
use crate::render::{Line, Position, Tone, narrate};
use crate::search::{Draft, Move, Route, Side, focused, moves};
use crate::syntax::{Brackets, Charset, Formulas, read_formula};

pub struct Tutor {
    pub draft: Draft,
    pub reader: Reader,
    /// With marks off there are no verdicts.
    pub marks_on: bool,
    auto_force: bool,
    marks: Marks,
    choice: Choice,
    sharing: Option<Sharing>,
    /// The next hint's grade and the goal that it is for, and the search for it once it is asked.
    hint: (Grade, Route),
    hinting: Option<Job<Solution>>,
    /// The oracle's own proof, to compare a finished one with.
    reference: Option<Job<Solution>>,
    focusing: Option<Job<Result<Proof, Stop>>>,
    /// What to say until the next key.
    remark: Option<Line>,
    /// Whether it began as the oracle's proof.
    taken_over: bool,
    finished_by_hint: Option<Arc<Proof>>,
}

impl Tutor {
    pub fn new(draft: Draft, charset: Charset) -> Self {
        let mut tutor = Self {
            reader: Reader::new(draft.proof().clone(), charset, draft.limits),
            draft,
            marks_on: true,
            auto_force: false,
            marks: Marks::default(),
            choice: Choice::default(),
            sharing: None,
            hint: (Grade::Formula, Route::new()),
            hinting: None,
            reference: None,
            focusing: None,
            remark: None,
            taken_over: false,
            finished_by_hint: None,
        };
        tutor.changed(&[]);
        tutor
    }

    /// Keeps what lies below the end of the route, and opens the goal there.
    pub fn taking_over(mut draft: Draft, route: &[usize], charset: Charset) -> Result<Self, Stop> {
        draft.reopen(route)?;
        Ok(Self { taken_over: true, ..Self::new(draft, charset) })
    }

    pub fn is_finished(&self) -> bool {
        self.draft.proof().standing() == Standing::Complete
    }

    pub fn is_helped(&self) -> bool {
        self.taken_over
            || self.finished_by_hint.as_ref().is_some_and(|proof| Arc::ptr_eq(proof, self.draft.proof()))
    }

    pub fn set_brackets(&mut self, brackets: Brackets) {
        self.draft.problem = self.draft.problem.with_brackets(brackets);
        self.reader.replace(&self.draft.problem, self.draft.proof().clone(), &self.reader.path().route());
    }

    pub fn is_untouched(&self) -> bool {
        self.draft.proof().steps.len() == 1 && !self.is_finished()
    }

    pub fn scopes(&self) -> Vec<Scope> {
        if self.sharing.is_some() {
            vec![Scope::Sharing, Scope::Dialog]
        } else {
            vec![Scope::Tutor, Scope::Practice, Scope::Steps, Scope::Proof, Scope::Anywhere]
        }
    }

    /// Closes the dialog or stops a search. Returns whether there was one.
    pub fn cancel(&mut self) -> bool {
        self.sharing.take().is_some() || self.hinting.take().is_some() || self.focusing.take().is_some()
    }

    pub fn go_to(&mut self, position: Position) {
        self.reader.go_to(position);
        (self.choice, self.remark) = (Choice::default(), None);
    }

    pub fn calculus(&self) -> Calculus {
        self.draft.proof().calculus
    }

    fn goal(&self) -> Judgement {
        self.draft.proof()[self.reader.step()].conclusion.clone()
    }

    fn moves(&self) -> Vec<Move> {
        moves(&self.draft.problem, self.calculus(), &self.goal())
    }

    fn say(&mut self, text: &str) {
        self.remark = Some(Line::text(text));
    }

    /// Shows the new version, at the first open goal from `near` on.
    fn changed(&mut self, near: &[usize]) {
        let goals = self.draft.open_goals(1_000);
        let shared = |route: &&Route| route.iter().zip(near).take_while(|(one, other)| one == other).count();
        let route = goals.iter().rev().max_by_key(shared).cloned().unwrap_or_default();
        self.reader.replace(&self.draft.problem, self.draft.proof().clone(), &route);
        self.marks.reset();
        (self.choice, self.hint) = (Choice::default(), (Grade::Formula, Route::new()));
        (self.hinting, self.focusing, self.reference) = (None, None, None);
    }

    /// Applies a change to the draft at the cursor.
    fn edit(&mut self, change: impl FnOnce(&mut Draft, &[usize]) -> Result<(), Stop>) {
        let route = self.reader.path().route();
        match change(&mut self.draft, &route) {
            Ok(()) => self.changed(&route),
            Err(stop) => self.say(&format!("Nothing was changed: {stop}.")),
        }
    }

    fn play(&mut self, chosen: Move, sides: &[Side]) {
        let then_forced = self.auto_force;
        self.edit(|draft, route| draft.play(route, chosen, sides, then_forced));
    }

    fn choose(&mut self, chosen: Move) {
        let (problem, goal) = (&self.draft.problem, self.goal());
        if let Some(obstacle) = chosen.obstacle(problem, self.calculus(), &goal) {
            let why = narrate::obstacle(obstacle, &self.reader.notation().within(40));
            let is_dead = self.marks_on && self.marks.verdict(&goal) == Some(Verdict::Unprovable);
            let way_out = if is_dead { " This goal has no proof: press u to undo." } else { "" };
            self.remark = Some(
                Line::new(format!("{} does not apply: ", chosen.rule.label()), Tone::Bad)
                    .and(format!("{why}.{way_out}"), Tone::Text),
            );
        } else if !chosen.shared(&goal).is_empty() {
            self.sharing = Some(Sharing::new(problem, chosen, goal));
        } else {
            self.play(chosen, &[]);
        }
    }

    pub fn cut(&mut self, typed: &str) -> Result<(), String> {
        let mut formulas = Formulas::clone(&self.draft.problem.formulas);
        let formula = read_formula(typed, &mut formulas).map_err(|error| error.to_string())?;
        if self.calculus() == Calculus::Gentzen && !formulas.are_implicational([formula]) {
            return Err("in LR→ a lemma is built from atoms and → alone".into());
        }
        self.draft.problem.formulas = Arc::new(formulas);
        self.draft.problem.admit([formula]);
        self.hinting = None;
        self.reader.replace(&self.draft.problem, self.draft.proof().clone(), &self.reader.path().route());
        self.choose(Move::new(Rule::Cut, formula));
        Ok(())
    }

    pub fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.remark = None;
        if let Some(mut sharing) = self.sharing.take() {
            if action == Action::Enter {
                self.play(sharing.by, &sharing.sides);
            } else {
                sharing.act(action);
                self.sharing = Some(sharing);
            }
            return None;
        }
        let route = self.reader.path().route();
        match action {
            Action::Up | Action::Down | Action::Enter | Action::Select(_) => {
                let moves = self.moves();
                if self.choice.act(action, moves.len()) && !self.is_finished() {
                    self.choose(moves[self.choice.selected]);
                }
            }
            Action::NextGoal => {
                let goals = self.draft.open_goals(1_000);
                self.reader.go_along(goals.iter().find(|&goal| *goal > route).or(goals.first())?);
                self.choice = Choice::default();
            }
            Action::Undo if !self.draft.undo() => self.say("There is nothing to undo."),
            Action::Redo if !self.draft.redo() => self.say("There is nothing to redo."),
            Action::Undo | Action::Redo => self.changed(&route),
            Action::Force => match self.draft.force() {
                Ok(true) => self.changed(&route),
                _ if self.is_finished() => self.say("The proof is finished, so no move is left to make."),
                _ => self.say("No move is forced: the next one is your choice."),
            },
            Action::AutoForce => {
                self.auto_force = !self.auto_force;
                self.say(if self.auto_force {
                    "Forced moves will follow each of yours."
                } else {
                    "Every move is yours again."
                });
            }
            Action::Reopen => self.edit(Draft::reopen),
            Action::Why if !self.marks_on => self.say("Marks are off; m turns them on."),
            Action::Hint if self.is_finished() => self.say("No goal is open."),
            Action::Hint => {
                let goal = self.hint_goal();
                self.hinting = Some(hints::solve(&self.draft.problem, goal, self.calculus(), jobs));
            }
            Action::Why => return self.why(),
            Action::Cut if self.calculus() == Calculus::Gentzen => return Some(Request::AskForCut),
            Action::Cut if self.draft.problem.distributes() && self.goal().focus.is_none() => {
                return Some(Request::AskForCut);
            }
            Action::Cut => self.say(
                "There is no cut here. LR→ has one (press g), and so has R with ∧ or ∨, outside a focus.",
            ),

            _ => {
                self.choice = Choice::default();
                return self.reader.act(action);
            }
        }
        None
    }

    /// The goal at the cursor; but after one step was done by a hint, the goal where it was done.
    fn hint_goal(&mut self) -> Judgement {
        if self.hint.0 == Grade::Finish {
            self.reader.go_along(&self.hint.1);
        } else if self.hint.1 != self.reader.path().route() {
            self.hint = (Grade::Formula, self.reader.path().route());
        }
        self.goal()
    }

    fn why(&mut self) -> Option<Request> {
        if self.marks.verdict(&self.goal()) != Some(Verdict::Unprovable) {
            let Some((route, _)) = self.marks.blame() else {
                self.say("No goal is known to be unprovable.");
                return None;
            };
            self.reader.go_along(route);
        }
        Some(Request::Explain(self.draft.problem.clone(), self.goal()))
    }

    /// Has a finished LR→ proof turned into its focused form.
    pub fn focus(&mut self, jobs: &JobPool) {
        let (problem, proof) = (self.draft.problem.clone(), self.draft.proof().clone());
        self.focusing = Some(jobs.start(move |budget| focused(&proof, &problem, budget)));
    }

    /// In another calculus. In the same one, the work stays.
    pub fn start_over(&mut self, calculus: Calculus) {
        if calculus == self.calculus() {
            return;
        }
        let (problem, was_begun) = (self.draft.problem.clone(), !self.is_untouched());
        self.edit(|draft, _| {
            Draft::new(problem, calculus, draft.limits).map(|fresh| draft.replace(fresh.proof().clone()))
        });
        if was_begun {
            self.say("Starting over in this calculus; u brings back what you had.");
        }
    }

    /// Takes up what has arrived.
    pub fn update(&mut self, jobs: &JobPool) {
        if let Some(job) = self.focusing.take_if(|job| job.get().is_some()) {
            self.edit(|draft, _| {
                job.get().cloned().unwrap_or(Err(Stop::Cancelled)).map(|proof| draft.replace(Arc::new(proof)))
            });
            self.remark.get_or_insert(Line::text("This is your own proof in focused form, with every cut eliminated. It was transformed, not searched for; u goes back."));
        }
        match self.hinting.take_if(|job| job.get().is_some()).as_ref().and_then(Job::get) {
            Some(Ok(Some((problem, solution)))) => {
                // Distribution may have brought in new formulas.
                self.draft.problem.formulas = problem.formulas.clone();
                self.reader.paper.problem.formulas = problem.formulas.clone();
                self.give_hint(solution)
            }
            Some(Ok(None)) => {
                self.say("This goal has no proof. Press u to take back a move, or w to see why.")
            }
            Some(Err(stop)) => self.say(&format!("There is no hint: {stop}.")),
            None => {}
        }
        if self.marks_on {
            self.marks.update(&self.draft, jobs);
        }
        if self.is_finished() && self.reference.is_none() {
            let problem = &self.draft.problem;
            self.reference =
                Some(hints::solve(problem, Judgement::of(&problem.sequent), self.calculus(), jobs));
        }
    }

    fn give_hint(&mut self, solution: &Derivation) {
        let (grade, route) = self.hint.clone();
        self.reader.go_along(&route);
        let (help, next) = grade.help(solution, &self.reader.notation().within(200));
        let (Help::Words(words) | Help::Deed(_, words)) = &help;
        self.remark = Some(words.clone());
        if let Help::Deed(derivation, _) = &help {
            self.edit(|draft, route| draft.adopt(route, derivation));
            self.finished_by_hint = self.is_finished().then(|| self.draft.proof().clone());
        }
        self.hint = (next, route);
    }
}
