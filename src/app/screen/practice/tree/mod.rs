//! A sequent proof made by hand, with the oracle as tutor.

mod draw;
mod hints;
mod marks;
mod sharing;

use hints::SolvedGoal;
use marks::Marks;
use sharing::Sharing;

use super::editor::{Editor, Hints};
use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::widget::{ListCursor, ProofView};
use crate::app::work_version::WorkVersion;
use crate::kernel::{Calculus, Judgement, Proof, Rule, Standing};
use crate::output::{Line, Position, Tone, View, narrate};
use crate::prover::decide::Verdict;
use crate::prover::derivations::{Draft, Move, Route, Side, focused, moves};
use crate::support::budget::Stop;
use crate::syntax::{Brackets, Charset, read_formula};

pub struct TreeEditor {
    pub draft: Draft,
    pub reader: ProofView,
    /// With marks off there are no verdicts.
    pub marks_on: bool,
    /// Whether the machine's panes are left out.
    pub is_plain: bool,
    auto_force: bool,
    marks: Marks,
    choice: ListCursor,
    sharing: Option<Sharing>,
    hints: Hints<SolvedGoal>,
    /// The goal that the next hint is for.
    hinted_goal: Route,
    /// The oracle's own proof, to compare a finished one with.
    reference: Option<Job<Result<Option<SolvedGoal>, Stop>>>,
    focusing: Option<Job<Result<Proof, Stop>>>,
    /// Whether it began as the oracle's proof.
    taken_over: bool,
}

impl TreeEditor {
    pub fn new(draft: Draft, charset: Charset) -> Self {
        let mut tree = Self {
            reader: ProofView::new(draft.proof().clone(), charset, draft.limits),
            draft,
            marks_on: true,
            is_plain: false,
            auto_force: false,
            marks: Marks::default(),
            choice: ListCursor::default(),
            sharing: None,
            hints: Hints::new(),
            hinted_goal: Route::new(),
            reference: None,
            focusing: None,
            taken_over: false,
        };
        tree.changed(&[]);
        tree
    }

    /// Keeps what lies below the end of the route, and opens the goal there.
    pub fn taking_over(mut draft: Draft, route: &[usize], charset: Charset) -> Result<Self, Stop> {
        draft.reopen(route)?;
        Ok(Self { taken_over: true, ..Self::new(draft, charset) })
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

    /// Shows the new version, at the first open goal from `near` on.
    fn changed(&mut self, near: &[usize]) {
        let goals = self.draft.open_goals(1_000);
        let shared =
            |route: &&Route| route.iter().zip(near).take_while(|(one, other)| one == other).count();
        let route = goals.iter().rev().max_by_key(shared).cloned().unwrap_or_default();
        self.reader.replace(&self.draft.problem, self.draft.proof().clone(), &route);
        self.marks.reset();
        self.hints.reset();
        self.hinted_goal.clear();
        self.choice = ListCursor::default();
        self.focusing = None;
        self.reference = None;
    }

    /// Applies a change to the draft at the cursor.
    fn edit(&mut self, change: impl FnOnce(&mut Draft, &[usize]) -> Result<(), Stop>) {
        let route = self.reader.path().route();
        match change(&mut self.draft, &route) {
            Ok(()) => self.changed(&route),
            Err(stop) => self.hints.say(format!("Nothing was changed: {stop}.")),
        }
    }

    fn play(&mut self, chosen: Move, sides: &[Side]) {
        let then_forced = self.auto_force;
        self.edit(|draft, route| draft.play(route, chosen, sides, then_forced));
    }

    fn choose(&mut self, chosen: Move) {
        let problem = &self.draft.problem;
        let goal = self.goal();
        if let Some(obstacle) = chosen.obstacle(problem, self.calculus(), &goal) {
            let why = narrate::obstacle(obstacle, &self.reader.notation().within(40));
            let is_dead = self.marks_on && self.marks.verdict(&goal) == Some(Verdict::Unprovable);
            let way_out = if is_dead { " This goal has no proof: press u to undo." } else { "" };
            self.hints.remark = Some(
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
        let mut problem = self.draft.problem.clone();
        let formula =
            read_formula(typed, &mut problem.grow()).map_err(|error| error.to_string())?;
        if self.calculus() == Calculus::Gentzen && !problem.formulas().are_implicational([formula])
        {
            return Err("in LR→ a lemma is built from atoms and → alone".into());
        }
        self.draft.problem = problem;
        self.draft.problem.admit([formula]);
        self.hints.cancel();
        self.reader.replace(
            &self.draft.problem,
            self.draft.proof().clone(),
            &self.reader.path().route(),
        );
        self.choose(Move::new(Rule::Cut, formula));
        Ok(())
    }

    fn why(&mut self) -> Option<Request> {
        if self.marks.verdict(&self.goal()) != Some(Verdict::Unprovable) {
            let Some((route, _)) = self.marks.blame() else {
                self.hints.say("No goal is known to be unprovable.");
                return None;
            };
            self.reader.go_along(route);
        }
        Some(Request::Explain(self.draft.problem.clone(), self.goal()))
    }

    /// Has a finished LR→ proof turned into its focused form.
    pub fn focus(&mut self, jobs: &JobPool) {
        let problem = self.draft.problem.clone();
        let proof = self.draft.proof().clone();
        self.focusing = Some(jobs.start(move |budget| focused(&proof, &problem, budget)));
    }

    /// In another calculus. In the same one, the work stays.
    pub fn start_over(&mut self, calculus: Calculus) {
        if calculus == self.calculus() {
            return;
        }
        let problem = self.draft.problem.clone();
        let was_begun = !self.is_untouched();
        self.edit(|draft, _| {
            Draft::new(problem, calculus, draft.limits)
                .map(|fresh| draft.history.push(fresh.proof().clone()))
        });
        if was_begun {
            self.hints.say("Starting over in this calculus; u brings back what you had.");
        }
    }
}

impl Editor for TreeEditor {
    fn version(&self) -> WorkVersion {
        WorkVersion::Tree(self.draft.proof().clone())
    }

    fn view(&self) -> View {
        self.reader.view
    }

    fn is_helped(&self) -> bool {
        self.taken_over || self.draft.history.is_hinted()
    }

    fn is_finished(&self) -> bool {
        self.draft.proof().standing() == Standing::Complete
    }

    fn is_untouched(&self) -> bool {
        self.draft.proof().steps.len() == 1 && !self.is_finished()
    }

    fn set_brackets(&mut self, brackets: Brackets) {
        self.draft.problem = self.draft.problem.with_brackets(brackets);
        self.reader.replace(
            &self.draft.problem,
            self.draft.proof().clone(),
            &self.reader.path().route(),
        );
    }

    fn scopes(&self) -> Vec<Scope> {
        if self.sharing.is_some() {
            vec![Scope::Sharing, Scope::Dialog]
        } else {
            vec![Scope::Tree, Scope::Practice, Scope::Steps, Scope::Proof, Scope::Anywhere]
        }
    }

    fn cancel(&mut self) -> bool {
        self.sharing.take().is_some() || self.hints.cancel() || self.focusing.take().is_some()
    }

    fn go_to(&mut self, position: Position) {
        self.reader.go_to(position);
        self.choice = ListCursor::default();
        self.hints.remark = None;
    }

    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.hints.remark = None;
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
                self.choice = ListCursor::default();
            }
            Action::Undo | Action::Redo => {
                if self.hints.travel(&mut self.draft.history, action) {
                    self.changed(&route);
                }
            }
            Action::Force => match self.draft.force() {
                Ok(true) => self.changed(&route),
                _ if self.is_finished() => {
                    self.hints.say("The proof is finished, so no move is left to make.")
                }
                _ => self.hints.say("No move is forced: the next one is your choice."),
            },
            Action::AutoForce => {
                self.auto_force = !self.auto_force;
                self.hints.say(if self.auto_force {
                    "Forced moves will follow each of yours."
                } else {
                    "Every move is yours again."
                });
            }
            Action::Delete => self.edit(Draft::reopen),
            Action::Why if !self.marks_on => self.hints.say("Marks are off; m turns them on."),
            Action::Hint if self.is_finished() => self.hints.say("No goal is open."),
            Action::Hint => self.ask_for_hint(jobs),
            Action::Why => return self.why(),
            Action::Cut if self.calculus() == Calculus::Gentzen => return Some(Request::AskForCut),
            Action::Cut if self.draft.problem.distributes() && self.goal().focus.is_none() => {
                return Some(Request::AskForCut);
            }
            Action::Cut => self.hints.say(
                "There is no cut here. LR→ has one (press g for it), and so has R with ∧ or ∨, outside a focus.",
            ),

            _ => {
                self.choice = ListCursor::default();
                return self.reader.act(action);
            }
        }
        None
    }

    fn update(&mut self, jobs: &JobPool) {
        if let Some(job) = self.focusing.take_if(|job| job.has_ended()) {
            self.edit(|draft, _| {
                job.get()
                    .cloned()
                    .unwrap_or(Err(Stop::Cancelled))
                    .map(|proof| draft.history.push(proof))
            });
            self.hints.remark.get_or_insert(Line::text("This is your own proof in focused form, with every cut eliminated. It was transformed, not searched for; u goes back."));
        }
        if let Some(solution) = self.hints.arrived() {
            self.give_hint(solution);
        }
        if self.marks_on {
            self.marks.update(&self.draft, jobs);
        }
        if self.is_finished() && self.reference.is_none() {
            let problem = self.draft.problem.clone();
            let calculus = self.calculus();
            let goal = Judgement::of(problem.sequent());
            self.reference =
                Some(jobs.start(move |budget| hints::solve(&problem, &goal, calculus, budget)));
        }
    }
}
