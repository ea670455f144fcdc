//! The editor for sequent proofs, with the oracle as tutor.
//!
//! A proof grows from its root upwards. The user chooses a *move*, which is a rule with the formula
//! that it works on, for the sequent at the cursor, and its premises become open *goals*. A move on
//! a step that is proved already replaces all that is above it. A place in the proof is given by
//! its *route*, which says which premise to take at each step from the root.
//!
//! A move is *forced* if the sequent leaves no choice, and a goal is *dead* if it is unprovable.
//! `Draft` makes the moves and keeps the history. `sharing.rs` asks where the hypotheses go when a
//! move has two premises, and `marks.rs` has the oracle judge the open goals.

mod draw;
mod hints;
mod marks;
mod sharing;
mod words;

use hints::SolvedGoal;
use marks::Marks;
use sharing::SharingDialog;

use super::editor::{Editor, Hints};
use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::widget::{ListCursor, ProofView};
use crate::app::work_version::WorkVersion;
use crate::kernel::{Calculus, Judgement, Proof, Rule, Standing};
use crate::output::{Line, Position, Tone, View, narrate};
use crate::prover::decide::Verdict;
use crate::prover::derivations::{Draft, Move, Route, Side, focused, moves};
use crate::support::budget::Stop;
use crate::syntax::{Brackets, Charset, read_formula};

/// Only so many open goals are ever listed. A proof that shares subproofs may have far more.
const MOST_GOALS: usize = 1_000;

/// The state of the editor for sequent proofs.
pub struct TreeEditor {
    pub draft: Draft,
    /// The current version as it is shown, with the cursor.
    view: ProofView,
    /// Whether the oracle's verdicts on open goals are fetched and shown.
    pub marks_on: bool,
    /// Whether the machine's panes are left out.
    pub hides_machine: bool,
    /// Whether each of the user's moves is followed by all the moves that leave no choice.
    auto_force: bool,
    marks: Marks,
    /// The cursor in the menu of moves.
    menu_cursor: ListCursor,
    /// The dialog for a split, while it is open.
    split_dialog: Option<SharingDialog>,
    /// The search for a hint, and the *remark* to the user, which `say` sets.
    hints: Hints<SolvedGoal>,
    /// The goal that the hints so far were about.
    hinted_goal: Route,
    /// The job for the oracle's own proof, to compare a finished one with.
    oracle_proof: Option<Job<Result<Option<SolvedGoal>, Stop>>>,
    /// The job that turns a finished LR→ proof into a focused one.
    focusing: Option<Job<Result<Proof, Stop>>>,
    /// Whether the work began as the oracle's proof, which counts as help.
    taken_over: bool,
}

impl TreeEditor {
    pub fn new(draft: Draft, charset: Charset) -> Self {
        let mut tree = Self {
            view: ProofView::new(draft.proof().clone(), charset, draft.limits),
            draft,
            marks_on: true,
            hides_machine: false,
            auto_force: false,
            marks: Marks::default(),
            menu_cursor: ListCursor::default(),
            split_dialog: None,
            hints: Hints::new(),
            hinted_goal: Route::new(),
            oracle_proof: None,
            focusing: None,
            taken_over: false,
        };
        // With no route to be near, the cursor goes to the first open goal.
        tree.show_current_version(&[]);
        tree
    }

    /// Starts from the oracle's proof, with the step at the end of `route` made an open goal again.
    pub fn taking_over(mut draft: Draft, route: &[usize], charset: Charset) -> Result<Self, Stop> {
        draft.reopen(route)?;
        Ok(Self { taken_over: true, ..Self::new(draft, charset) })
    }

    pub fn calculus(&self) -> Calculus {
        self.draft.proof().calculus
    }

    /// Returns the sequent at the cursor, whether it is open or not.
    fn goal(&self) -> Judgement {
        self.draft.proof()[self.view.step()].conclusion.clone()
    }

    fn is_at_open_goal(&self) -> bool {
        self.draft.proof()[self.view.step()].rule == Rule::Open
    }

    /// Lists the moves for the sequent at the cursor, with those that turn out not to apply.
    fn moves(&self) -> Vec<Move> {
        moves(&self.draft.problem, self.calculus(), &self.goal())
    }

    /// Shows the current version, with the cursor on the open goal whose route has most in common
    /// with `near`, and drops all that was about the old version.
    fn show_current_version(&mut self, near: &[usize]) {
        let goals = self.draft.open_goals(MOST_GOALS);
        let common_steps =
            |route: &&Route| route.iter().zip(near).take_while(|(one, other)| one == other).count();
        // Of equal keys `max_by_key` takes the last, so going backwards gives the first such goal.
        let route = goals.iter().rev().max_by_key(common_steps).cloned().unwrap_or_default();
        self.view.replace(&self.draft.problem, self.draft.proof().clone(), &route);
        self.marks.reset();
        self.hints.reset();
        self.hinted_goal.clear();
        self.menu_cursor = ListCursor::default();
        self.focusing = None;
        self.oracle_proof = None;
    }

    /// Shows the proof anew after its problem has changed, and leaves the cursor where it is.
    fn refresh_view(&mut self) {
        let route = self.view.path().route();
        self.view.replace(&self.draft.problem, self.draft.proof().clone(), &route);
    }

    /// Applies a change to the draft. `change` also gets the route to the cursor.
    fn edit(&mut self, change: impl FnOnce(&mut Draft, &[usize]) -> Result<(), Stop>) {
        let route = self.view.path().route();
        match change(&mut self.draft, &route) {
            Ok(()) => self.show_current_version(&route),
            Err(stop) => self.hints.say(format!("Nothing was changed: {stop}.")),
        }
    }

    /// Makes a move at the cursor. For a split, `sides` says where each hypothesis goes.
    fn play(&mut self, chosen: Move, sides: &[Side]) {
        let then_forced = self.auto_force;
        self.edit(|draft, route| draft.play(route, chosen, sides, then_forced));
    }

    /// Makes a move that the user has chosen, unless it does not apply or needs the dialog first.
    fn choose(&mut self, chosen: Move) {
        let problem = &self.draft.problem;
        let goal = self.goal();
        if let Some(obstacle) = chosen.obstacle(problem, self.calculus(), &goal) {
            let longest_formula = 40;
            let why = narrate::obstacle(obstacle, &self.view.notation().within(longest_formula));
            let is_dead = self.marks_on && self.marks.verdict(&goal) == Some(Verdict::Unprovable);
            let way_out = if is_dead { " This goal has no proof: press u to undo." } else { "" };
            self.hints.remark = Some(
                Line::new(format!("{} does not apply: ", chosen.rule.label()), Tone::Bad)
                    .and(format!("{why}.{way_out}"), Tone::Text),
            );
        } else if !chosen.shared(&goal).is_empty() {
            // The move is a split with hypotheses to share out between its premises.
            self.split_dialog = Some(SharingDialog::new(problem, chosen, goal));
        } else {
            self.play(chosen, &[]);
        }
    }

    /// Starts a cut on the typed formula at the cursor. The error says what is wrong with the
    /// formula.
    pub fn cut(&mut self, typed: &str) -> Result<(), String> {
        let mut problem = self.draft.problem.clone();
        // The formula is read into the arena of a copy, so that an error changes nothing.
        let formula =
            read_formula(typed, &mut problem.grow()).map_err(|error| error.to_string())?;
        if self.calculus() == Calculus::Gentzen && !problem.formulas().are_implicational([formula])
        {
            return Err("in LR→ a lemma is built from atoms and → alone".into());
        }
        self.draft.problem = problem;
        // This adds the negations that reductio needs in order to apply within the lemma.
        self.draft.problem.admit([formula]);
        // A running search has the old arena, whose ids may clash with those of the new formula.
        self.hints.cancel();
        self.refresh_view();
        self.choose(Move::new(Rule::Cut, formula));
        Ok(())
    }

    /// Asks for the formula of a cut, if the calculus has that rule here.
    fn ask_for_cut(&mut self) -> Option<Request> {
        // The focused calculus has cuts only where R goes beyond LR, which takes ∧ or ∨.
        let has_cut = self.calculus() == Calculus::Gentzen
            || (self.draft.problem.distributes() && self.goal().focus.is_none());
        if has_cut {
            return Some(Request::AskForCut);
        }
        self.hints.say(
            "There is no cut here. LR→ has one (press g for it), and so has R with ∧ or ∨, outside \
             a focus.",
        );
        None
    }

    fn go_to_next_goal(&mut self) {
        let cursor = self.view.path().route();
        let goals = self.draft.open_goals(MOST_GOALS);
        // Routes compare in reading order.
        if let Some(next) = goals.iter().find(|&goal| *goal > cursor).or(goals.first()) {
            self.view.go_along(next);
            self.menu_cursor = ListCursor::default();
        }
    }

    /// Makes all the moves that leave no choice, or says why there is none.
    fn make_forced_moves(&mut self) {
        let cursor = self.view.path().route();
        // `force` returns whether it has made any move.
        if let Ok(true) = self.draft.force() {
            self.show_current_version(&cursor);
        } else if self.is_finished() {
            self.hints.say("The proof is finished, so no move is left to make.");
        } else {
            self.hints.say("No move is forced: the next one is your choice.");
        }
    }

    /// Asks for an explanation of the goal at the cursor if that is unprovable, and otherwise of
    /// the first goal that is.
    fn explain_dead_goal(&mut self) -> Option<Request> {
        if self.marks.verdict(&self.goal()) != Some(Verdict::Unprovable) {
            let Some((route, _)) = self.marks.first_dead_goal() else {
                self.hints.say("No goal is known to be unprovable.");
                return None;
            };
            self.view.go_along(route);
        }
        Some(Request::Explain(self.draft.problem.clone(), self.goal()))
    }

    /// Starts to turn a finished LR→ proof into its focused form.
    pub fn start_focusing(&mut self, jobs: &JobPool) {
        let problem = self.draft.problem.clone();
        let proof = self.draft.proof().clone();
        self.focusing = Some(jobs.start(move |budget| focused(&proof, &problem, budget)));
    }

    /// Makes the focused form the current version, once its job has ended.
    fn take_up_focused_proof(&mut self) {
        let Some(job) = self.focusing.take_if(|job| job.has_ended()) else { return };
        self.edit(|draft, _| {
            let proof = job.get().cloned().unwrap_or(Err(Stop::Cancelled))?;
            draft.history.push(proof);
            Ok(())
        });
        // If it failed, `edit` has said so already.
        self.hints.remark.get_or_insert(Line::text(
            "This is your own proof in focused form, with every cut eliminated. It was \
             transformed, not searched for; u goes back.",
        ));
    }

    /// Starts a blank proof in another calculus, which undo can take back. In the same calculus,
    /// the work stays.
    pub fn start_over(&mut self, calculus: Calculus) {
        if calculus == self.calculus() {
            return;
        }
        let problem = self.draft.problem.clone();
        let was_begun = !self.is_untouched();
        self.edit(|draft, _| {
            let blank = Draft::new(problem, calculus, draft.limits)?;
            draft.history.push(blank.proof().clone());
            Ok(())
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
        self.view.view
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
        self.refresh_view();
    }

    fn scopes(&self) -> Vec<KeyScope> {
        if self.split_dialog.is_some() {
            vec![KeyScope::Sharing, KeyScope::Dialog]
        } else {
            vec![
                KeyScope::Tree,
                KeyScope::Practice,
                KeyScope::Steps,
                KeyScope::Proof,
                KeyScope::Anywhere,
            ]
        }
    }

    fn cancel(&mut self) -> bool {
        self.split_dialog.take().is_some() || self.hints.cancel() || self.focusing.take().is_some()
    }

    fn go_to(&mut self, position: Position) {
        self.view.go_to(position);
        self.menu_cursor = ListCursor::default();
        self.hints.remark = None;
    }

    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.hints.remark = None;
        // While the user shares out the hypotheses of a split, every action goes to that dialog.
        // Enter closes it and makes the move.
        if let Some(mut dialog) = self.split_dialog.take() {
            if action == Action::Enter {
                self.play(dialog.split, &dialog.sides);
            } else {
                dialog.act(action);
                self.split_dialog = Some(dialog);
            }
            return None;
        }
        match action {
            // These work the menu of moves. Its cursor's `act` returns whether a move was chosen.
            Action::Up | Action::Down | Action::Enter | Action::Select(_) => {
                let moves = self.moves();
                if self.menu_cursor.act(action, moves.len()) && !self.is_finished() {
                    self.choose(moves[self.menu_cursor.selected]);
                }
            }
            Action::NextGoal => self.go_to_next_goal(),
            Action::Undo | Action::Redo => {
                // This is false if the history has no version to go to.
                if self.hints.undo_or_redo(&mut self.draft.history, action) {
                    self.show_current_version(&self.view.path().route());
                }
            }
            Action::Force => self.make_forced_moves(),
            Action::AutoForce => {
                self.auto_force = !self.auto_force;
                self.hints.say(if self.auto_force {
                    "Forced moves will follow each of yours."
                } else {
                    "Every move is yours again."
                });
            }
            Action::Delete => self.edit(Draft::reopen),
            Action::Hint if self.is_finished() => self.hints.say("No goal is open."),
            Action::Hint => self.ask_for_hint(jobs),
            Action::Why if !self.marks_on => self.hints.say("Marks are off; m turns them on."),
            Action::Why => return self.explain_dead_goal(),
            Action::Cut => return self.ask_for_cut(),
            // The rest go to the view of the proof. They may take the cursor to a sequent with
            // other moves, so the menu starts from the top again.
            _ => {
                self.menu_cursor = ListCursor::default();
                return self.view.act(action);
            }
        }
        None
    }

    fn update(&mut self, jobs: &JobPool) {
        self.take_up_focused_proof();
        if let Some(solution) = self.hints.arrived() {
            self.give_hint(solution);
        }
        if self.marks_on {
            self.marks.update(&self.draft, jobs);
        }
        if self.is_finished() && self.oracle_proof.is_none() {
            let problem = self.draft.problem.clone();
            let calculus = self.calculus();
            let goal = Judgement::of(problem.sequent());
            self.oracle_proof =
                Some(jobs.start(move |budget| hints::solve(&problem, &goal, calculus, budget)));
        }
    }
}
