//! The Prove it tab: one sequent, and the techniques for settling it by hand.
//!
//! Each `Technique` has an editor in a folder here:
//!
//! | folder | the user makes |
//! |---|---|
//! | `fitch` | a Fitch proof |
//! | `tree` | a sequent proof, in the focused calculus or in LR→ |
//! | `tableau` | a tableau |
//! | `model` | a countermodel |
//!
//! `Practice` shows one editor at a time, and passes keys on to it through the trait in
//! `editor.rs`. An editor keeps its work while another is in sight. The two sequent calculi share
//! one editor. In each folder, `mod.rs` has the state and the keys, `hints.rs` the hints,
//! `words.rs` what the editor says about the work, and `draw.rs` the layout. The `draw.rs` here
//! adds what is above them.

mod draw;
mod editor;
mod fitch;
mod model;
mod tableau;
mod tree;

use std::sync::Arc;

use editor::Editor;
use fitch::FitchEditor;
use model::ModelEditor;
use ratatui::layout::Rect;
use tableau::TableauEditor;
pub use tree::TreeEditor;

use super::{Exporter, Screen};
use crate::app::action::{Action, Request, Technique};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::opening::Settings;
use crate::app::overlay::OutputKind;
use crate::app::widget::{Canvas, Field};
use crate::app::work_version::WorkVersion;
use crate::course::Presentation;
use crate::handwork::{Model, TypedModel, TypedProof};
use crate::kernel::{Calculus, Theorem};
use crate::output::{Line, Position, Tone};
use crate::prover::decide::focus_fitch;
use crate::prover::derivations::Draft;
use crate::prover::tableau::TableauDraft;
use crate::support::budget::Stop;
use crate::syntax::{Brackets, ModelKind, Problem};

/// The screen for work by hand on one sequent.
pub struct Practice {
    pub problem: Problem,
    /// A lesson's or a sheet's instructions, which stand above the work.
    pub advice: String,
    /// The technique that the advice is written for, if it is for one.
    advised: Option<Technique>,
    /// Whether open goals and open branches are marked as provable or not.
    pub marks_on: bool,
    /// Whether the sequent was set as an exercise, which must not be solved by repeating one key.
    pub is_exercise: bool,
    /// Whether the machine's panes are left out, for a lesson that comes before the one on
    /// machines.
    pub hides_machine: bool,
    variety: ActionVariety,
    /// The technique whose editor is in sight.
    technique: Technique,
    /// The last technique for proving that was in sight. The key `R` comes back to it from
    /// refuting.
    proving: Technique,
    fitch: FitchEditor,
    tree: Option<TreeEditor>,
    tableau: Option<TableauEditor>,
    model_editor: Option<ModelEditor>,
    /// The job that turns a finished Fitch proof into a focused one. Its flag is true if the proof
    /// was transformed, and false if the oracle had to find another.
    focusing: Option<Job<Result<(Theorem, bool), Stop>>>,
    /// Whether the work was finished at the last update, so that finishing is reported only once.
    was_finished: bool,
    settings: Settings,
}

/// Whether the user has done more than repeat one action since the work was blank.
#[derive(Clone, Copy, PartialEq)]
enum ActionVariety {
    NoneYet,
    Only(Action),
    /// There were different actions, or the work was begun before the first of them.
    Several,
}

impl Practice {
    /// Starts blank work in the given technique, or, if the sequent does not allow that technique,
    /// in the first that it does.
    pub fn new(problem: Problem, technique: Technique, settings: Settings) -> Self {
        let mut practice = Self {
            fitch: FitchEditor::new(Arc::new(TypedProof::blank(&problem)), settings.limits),
            problem,
            advice: String::new(),
            advised: None,
            marks_on: true,
            is_exercise: false,
            hides_machine: false,
            variety: ActionVariety::NoneYet,
            technique: Technique::Fitch,
            proving: Technique::Fitch,
            tree: None,
            tableau: None,
            model_editor: None,
            focusing: None,
            was_finished: false,
            settings,
        };
        // The second turn does nothing if the technique is not allowed, and the first then stands.
        practice.turn_to(practice.techniques()[0]);
        practice.turn_to(technique);
        practice
    }

    /// Opens saved work in its editor.
    pub fn resume(version: WorkVersion, settings: Settings) -> Self {
        let mut practice = Self::new(version.problem().clone(), Technique::Fitch, settings);
        match version {
            WorkVersion::Fitch(proof) => {
                practice.fitch = FitchEditor::new(proof, settings.limits);
                practice.technique = Technique::Fitch;
            }
            WorkVersion::Tableau(draft) => {
                practice.tableau = Some(TableauEditor::new(draft, settings.limits));
                practice.turn_to(Technique::Tableau);
            }
            WorkVersion::Tree(proof) => {
                let draft = Draft::resume(proof, settings.limits);
                practice = Self::of_tree(TreeEditor::new(draft, settings.charset), settings);
            }
            WorkVersion::Model(model) => {
                practice.model_editor = Some(ModelEditor::new(model, settings.limits).resumed());
                practice.technique = Technique::Refute;
            }
        }
        practice.was_finished = practice.is_finished();
        practice
    }

    /// Opens on a sequent proof that has its editor already.
    pub fn of_tree(tree: TreeEditor, settings: Settings) -> Self {
        let problem = tree.draft.problem.clone();
        let technique = Technique::Tree(tree.calculus());
        Self {
            tree: Some(tree),
            technique,
            proving: technique,
            ..Self::new(problem, Technique::Fitch, settings)
        }
    }

    /// Starts blank work in the technique that a lesson is written for.
    pub fn in_style(problem: Problem, style: Presentation, settings: Settings) -> Self {
        let technique = match style {
            // The map of logics has no editor of its own.
            Presentation::Fitch | Presentation::Logics => Technique::Fitch,
            Presentation::Tableau => Technique::Tableau,
            Presentation::Focused => Technique::Tree(Calculus::Focused),
            Presentation::Sequent => Technique::Tree(Calculus::Gentzen),
            Presentation::Matrix | Presentation::Worlds => Technique::Refute,
        };
        let mut practice = Self::new(problem, technique, settings);
        practice.advised = Some(practice.technique);
        // A lesson on matrices starts from the three-valued matrix RM3, unless the logic is FDE,
        // which starts from its own four values.
        if style == Presentation::Matrix
            && practice.problem.model_kind() != ModelKind::FourValues
            && let Some(model) = Model::matrix("RM3")
        {
            practice.model_editor = Some(practice.model_editor_of(model));
        }
        practice
    }

    fn model_editor_of(&self, model: Model) -> ModelEditor {
        let typed = TypedModel { problem: self.problem.clone(), model, comments: Vec::new() };
        ModelEditor::new(Arc::new(typed), self.settings.limits)
    }

    /// Returns the model that a countermodel is built up from.
    fn starting_model(&self) -> Model {
        if self.problem.model_kind() == ModelKind::FourValues
            && let Some(four_values) = Model::matrix("FDE")
        {
            return four_values;
        }
        Model::one_world()
    }

    /// Lists the techniques that the sequent and its logic allow. Refuting is always the last.
    fn techniques(&self) -> Vec<Technique> {
        let mut techniques = Vec::new();
        if self.problem.has_fitch_proofs() {
            techniques.push(Technique::Fitch);
        }
        if self.problem.has_sequents() {
            techniques.push(Technique::Tree(Calculus::Focused));
            if self.problem.features().is_implicational() {
                techniques.push(Technique::Tree(Calculus::Gentzen));
            }
        }
        if self.problem.lack_of_tableaux().is_none() {
            techniques.push(Technique::Tableau);
        }
        techniques.push(Technique::Refute);
        techniques
    }

    /// Brings a technique into sight, and opens its editor if need be. Nothing changes if the
    /// sequent does not allow the technique, or if the editor cannot be opened within the limits.
    fn turn_to(&mut self, technique: Technique) {
        if !self.techniques().contains(&technique) {
            return;
        }
        // The two sequent calculi share one editor, whose `start_over` keeps the work if the
        // calculus is the same. The other editors are opened once, and Fitch's is always open.
        match (technique, &mut self.tree) {
            (Technique::Tree(calculus), Some(tree)) => tree.start_over(calculus),
            (Technique::Tree(calculus), None) => {
                let Ok(draft) = Draft::new(self.problem.clone(), calculus, self.settings.limits)
                else {
                    return;
                };
                self.tree = Some(TreeEditor::new(draft, self.settings.charset));
            }
            (Technique::Refute, _) if self.model_editor.is_none() => {
                self.model_editor = Some(self.model_editor_of(self.starting_model()));
            }
            (Technique::Tableau, _) if self.tableau.is_none() => {
                let budget = self.settings.limits.for_writing();
                let Ok(draft) = TableauDraft::new(&self.problem, &budget) else { return };
                self.tableau = Some(TableauEditor::new(draft.into(), self.settings.limits));
            }
            (Technique::Refute | Technique::Fitch | Technique::Tableau, _) => {}
        }
        self.technique = technique;
        if technique != Technique::Refute {
            self.proving = technique;
        }
    }

    /// Returns the editor for sequent proofs, if that is in sight.
    pub fn tree(&mut self) -> Option<&mut TreeEditor> {
        if let Technique::Tree(_) = self.technique { self.tree.as_mut() } else { None }
    }

    /// Returns the editor that is in sight. A technique is only in sight once its editor is open,
    /// so the last arm is reached for Fitch alone.
    fn editor(&self) -> &dyn Editor {
        match (self.technique, &self.tree, &self.tableau, &self.model_editor) {
            (Technique::Tree(_), Some(tree), ..) => tree,
            (Technique::Tableau, _, Some(tableau), _) => tableau,
            (Technique::Refute, .., Some(model_editor)) => model_editor,
            _ => &self.fitch,
        }
    }

    fn editor_mut(&mut self) -> &mut dyn Editor {
        match (self.technique, &mut self.tree, &mut self.tableau, &mut self.model_editor) {
            (Technique::Tree(_), Some(tree), ..) => tree,
            (Technique::Tableau, _, Some(tableau), _) => tableau,
            (Technique::Refute, .., Some(model_editor)) => model_editor,
            _ => &mut self.fitch,
        }
    }

    /// Lists the editors that have been opened.
    fn editors(&self) -> Vec<&dyn Editor> {
        let mut editors: Vec<&dyn Editor> = vec![&self.fitch];
        editors.extend(self.tree.as_ref().map(|tree| tree as &dyn Editor));
        editors.extend(self.tableau.as_ref().map(|tableau| tableau as &dyn Editor));
        editors.extend(self.model_editor.as_ref().map(|model_editor| model_editor as &dyn Editor));
        editors
    }

    /// Returns the work to keep, and whether it is finished. Finished work is preferred, and then
    /// the work in sight. Returns `None` if no work is begun.
    pub fn work_to_keep(&self) -> Option<(WorkVersion, bool)> {
        let mut begun = self.editors();
        // The editor in sight is listed again at the front, so that it wins a tie.
        begun.insert(0, self.editor());
        begun.retain(|editor| !editor.is_untouched());
        let best = begun.iter().find(|editor| editor.is_finished()).or(begun.first())?;
        Some((best.version(), best.is_finished()))
    }

    /// Returns the work that is in sight.
    pub fn shown_work(&self) -> WorkVersion {
        self.editor().version()
    }

    /// Whether the work in any of the editors is finished.
    pub fn is_finished(&self) -> bool {
        self.work_to_keep().is_some_and(|(_, is_finished)| is_finished)
    }

    pub fn set_brackets(&mut self, brackets: Brackets) {
        self.problem = self.problem.with_brackets(brackets);
        self.fitch.set_brackets(brackets);
        if let Some(tree) = &mut self.tree {
            tree.set_brackets(brackets);
        }
        if let Some(tableau) = &mut self.tableau {
            tableau.set_brackets(brackets);
        }
        if let Some(model_editor) = &mut self.model_editor {
            model_editor.set_brackets(brackets);
        }
    }

    /// Turns to a technique that the user has chosen, and asks for later proofs to start in it too.
    fn choose(&mut self, technique: Technique) -> Option<Request> {
        self.turn_to(technique);
        // A look at another calculus in a lesson is no choice for later work.
        let is_preference = technique != Technique::Refute && self.advised.is_none();
        is_preference.then_some(Request::Prefer(technique))
    }

    /// Turns to the next technique for proving. After the last, and from refuting, that is the
    /// first.
    fn next_calculus(&mut self) -> Option<Request> {
        let mut calculi = self.techniques();
        calculi.retain(|&technique| technique != Technique::Refute);
        if calculi == [self.technique] {
            let logic = self.problem.logic();
            let words = format!("In {logic} the only calculus for this is the tableau.");
            return Some(Request::Notice(Line::text(words)));
        }
        let next = calculi.iter().skip_while(|&&technique| technique != self.technique).nth(1);
        self.choose(*next.or(calculi.first())?)
    }

    /// Starts to turn the finished proof in sight into a focused one.
    fn start_focusing(&mut self, jobs: &JobPool) -> Option<Request> {
        match (self.technique, &self.fitch.checked, &mut self.tree) {
            (Technique::Fitch, Ok(proof), _) => {
                let proof = proof.clone();
                self.focusing = Some(jobs.start(move |budget| focus_fitch(&proof, budget)));
            }
            (Technique::Tree(Calculus::Gentzen), _, Some(tree)) if tree.is_finished() => {
                tree.start_focusing(jobs)
            }
            _ => {
                let words = "Only a finished Fitch or LR→ proof can be focused.";
                return Some(Request::Notice(Line::text(words)));
            }
        }
        None
    }

    /// Passes an action on to the editor in sight. If an exercise is solved by repeating one key,
    /// which takes no thought, the last step is taken back.
    fn edit(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.variety = match self.variety {
            ActionVariety::NoneYet if self.editor().is_untouched() => ActionVariety::Only(action),
            ActionVariety::Only(earlier) if earlier == action => ActionVariety::Only(action),
            _ => ActionVariety::Several,
        };
        let was_finished = self.editor().is_finished();
        let request = self.editor_mut().act(action, jobs);
        let has_just_finished = !was_finished && self.editor().is_finished();
        if self.is_exercise && has_just_finished && self.variety != ActionVariety::Several {
            self.editor_mut().act(Action::Undo, jobs);
            let words =
                "One key alone solves no exercise. Look at the moves with ↓ and ↑, and choose.";
            return Some(Request::Notice(Line::new(words, Tone::Unsure)));
        }
        request
    }

    /// Hands the settings `marks_on` and `hides_machine` to the editors, and lets them take up what
    /// jobs have found.
    fn update_editors(&mut self, jobs: &JobPool) {
        self.fitch.update(jobs);
        if let Some(model_editor) = &mut self.model_editor {
            model_editor.update(jobs);
        }
        if let Some(tableau) = &mut self.tableau {
            tableau.marks_on = self.marks_on;
            tableau.update(jobs);
        }
        if let (Technique::Tree(_), Some(tree)) = (self.technique, &mut self.tree) {
            tree.marks_on = self.marks_on;
            tree.hides_machine = self.hides_machine;
            tree.update(jobs);
            // Undoing or focusing may have changed the calculus of the tree.
            self.technique = Technique::Tree(tree.calculus());
        }
    }
}

/// Asks for the focused form of a Fitch proof to be shown, or says why there is none.
fn present_focused(outcome: &Result<(Theorem, bool), Stop>) -> Request {
    match outcome {
        Ok((theorem, is_transformed)) => {
            let words = if *is_transformed {
                "This is your own proof, focused: it was transformed, not searched for."
            } else {
                "Only a proof with → alone is transformed; this one is the oracle's."
            };
            Request::Present(theorem.clone(), words)
        }
        Err(stop) => {
            Request::Notice(Line::new(format!("It cannot be focused: {stop}."), Tone::Bad))
        }
    }
}

impl Screen for Practice {
    fn problem(&self) -> Option<&Problem> {
        Some(&self.problem)
    }

    fn warning(&self) -> Option<&'static str> {
        let has_marks = matches!(self.technique, Technique::Tree(_) | Technique::Tableau);
        (has_marks && !self.marks_on).then_some("marks off")
    }

    fn exporter(&self, output: OutputKind, settings: Settings) -> Result<Exporter, &'static str> {
        let version = self.shown_work();
        let view = self.editor().view();
        let brackets = self.problem.formulas().brackets;
        Ok(Box::new(move |budget| match output {
            OutputKind::Saved => version.file(budget).map_err(|stop| stop.to_string()),
            OutputKind::Export(format) => version
                .with_brackets(brackets)
                .export(view, format, output.charset(settings.charset), settings.limits)
                .map_err(|cause| cause.to_string()),
        }))
    }

    fn status(&self) -> Line {
        self.editor().status()
    }

    fn scopes(&self) -> Vec<KeyScope> {
        self.editor().scopes()
    }

    fn field(&mut self) -> Option<&mut Field> {
        self.editor_mut().field()
    }

    fn paste(&mut self, text: &str) -> bool {
        self.editor_mut().paste(text)
    }

    fn go_to(&mut self, position: Position) {
        self.editor_mut().go_to(position);
    }

    fn cancel(&mut self) -> bool {
        self.focusing.take().is_some() || self.editor_mut().cancel()
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        let jobs = &context.jobs;
        match action {
            Action::Calculus => return self.next_calculus(),
            Action::Focus => return self.start_focusing(jobs),
            Action::UseTechnique(technique) => return self.choose(technique),
            Action::Refute if self.technique == Technique::Refute => self.turn_to(self.proving),
            Action::Refute => self.turn_to(Technique::Refute),
            Action::Marks => self.marks_on = !self.marks_on,
            _ => return self.edit(action, jobs),
        }
        None
    }

    fn update(&mut self, context: &mut AppContext) -> Option<Request> {
        self.update_editors(&context.jobs);
        if let Some(tree) = &mut self.tree {
            // Long hypotheses are abbreviated by letters if the sequent is too wide for the window.
            tree.choose_letters(context.size.width);
        }
        if let Some(job) = self.focusing.take_if(|job| job.has_ended()) {
            return job.get().map(present_focused);
        }
        let is_finished = self.is_finished();
        let has_just_finished = is_finished && !self.was_finished;
        self.was_finished = is_finished;
        if !has_just_finished {
            return None;
        }
        // Work *is helped* if a hint finished it, or if it began as the oracle's proof.
        let is_helped = self.editors().iter().any(|editor| editor.is_helped());
        Some(Request::Finished { is_helped })
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let rest = self.draw_heading(canvas, area);
        self.editor_mut().draw(canvas, rest);
    }
}
