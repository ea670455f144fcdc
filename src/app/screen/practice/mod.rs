//! The Prove it tab: one sequent, and the ways to settle it by hand. Each way keeps its own work.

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

use super::{Exporter, Screen, draw_strip};
use crate::app::action::{Action, Click, Request, Technique};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::opening::Settings;
use crate::app::overlay::Output;
use crate::app::widget::{Canvas, Field, inset, split_left, split_top};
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

pub struct Practice {
    pub problem: Problem,
    /// Stands above the work.
    pub advice: String,
    /// The way that the advice is written for, if it is for one.
    advised: Option<Technique>,
    /// Whether a tree's open goals get the oracle's verdict.
    pub marks_on: bool,
    pub is_exercise: bool,
    /// Whether it is for a lesson that comes before the one on machines.
    pub is_plain: bool,
    /// The different actions since it was blank, up to two.
    actions: Vec<Action>,
    way: Technique,
    /// The way that R comes back to.
    proving: Technique,
    fitch: FitchEditor,
    tree: Option<TreeEditor>,
    tableau: Option<TableauEditor>,
    model_editor: Option<ModelEditor>,
    focusing: Option<Job<Result<(Theorem, bool), Stop>>>,
    /// Whether the work was finished when it was last looked at.
    was_finished: bool,
    settings: Settings,
}

impl Practice {
    /// In its first way, if the sequent does not allow the one that is asked for.
    pub fn new(problem: Problem, way: Technique, settings: Settings) -> Self {
        let mut practice = Self {
            fitch: FitchEditor::new(Arc::new(TypedProof::blank(&problem)), settings.limits),
            problem,
            advice: String::new(),
            advised: None,
            marks_on: true,
            is_exercise: false,
            is_plain: false,
            actions: Vec::new(),
            way: Technique::Fitch,
            proving: Technique::Fitch,
            tree: None,
            tableau: None,
            model_editor: None,
            focusing: None,
            was_finished: false,
            settings,
        };
        practice.turn_to(practice.ways()[0]);
        practice.turn_to(way);
        practice
    }

    pub fn resume(version: WorkVersion, settings: Settings) -> Self {
        let mut practice = Self::new(version.problem().clone(), Technique::Fitch, settings);
        match version {
            WorkVersion::Fitch(script) => {
                practice.fitch = FitchEditor::new(script, settings.limits);
                practice.way = Technique::Fitch;
            }
            WorkVersion::Tableau(draft) => {
                practice.tableau = Some(TableauEditor::new(draft, settings.limits));
                practice.turn_to(Technique::Tableau);
            }
            WorkVersion::Tree(proof) => {
                practice = Self::of_tree(
                    TreeEditor::new(Draft::resume(proof, settings.limits), settings.charset),
                    settings,
                )
            }
            WorkVersion::Model(sketch) => {
                practice.model_editor = Some(ModelEditor::new(sketch, settings.limits).begun());
                practice.way = Technique::Refute;
            }
        }
        practice.was_finished = practice.is_finished();
        practice
    }

    pub fn of_tree(tree: TreeEditor, settings: Settings) -> Self {
        let problem = tree.draft.problem.clone();
        let way = Technique::Tree(tree.calculus());
        Self {
            tree: Some(tree),
            way,
            proving: way,
            ..Self::new(problem, Technique::Fitch, settings)
        }
    }

    /// As a lesson sets it.
    pub fn in_style(problem: Problem, style: Presentation, settings: Settings) -> Self {
        let way = match style {
            Presentation::Fitch | Presentation::Logics => Technique::Fitch,
            Presentation::Tableau => Technique::Tableau,
            Presentation::Focused => Technique::Tree(Calculus::Focused),
            Presentation::Sequent => Technique::Tree(Calculus::Gentzen),
            Presentation::Matrix | Presentation::Worlds => Technique::Refute,
        };
        let mut practice = Self::new(problem, way, settings);
        practice.advised = Some(practice.way);
        if let Some(model) = Model::matrix("RM3").filter(|_| {
            style == Presentation::Matrix && practice.problem.model_kind() != ModelKind::FourValues
        }) {
            practice.model_editor = Some(practice.model_editor_of(model));
        }
        practice
    }

    fn model_editor_of(&self, model: Model) -> ModelEditor {
        ModelEditor::new(
            Arc::new(TypedModel { problem: self.problem.clone(), model, remarks: Vec::new() }),
            self.settings.limits,
        )
    }

    /// The paper's calculi are for R and LR, and its LR→ for implication alone.
    fn ways(&self) -> Vec<Technique> {
        let mut ways = Vec::from_iter(self.problem.has_fitch_proofs().then_some(Technique::Fitch));
        if self.problem.has_sequents() {
            ways.push(Technique::Tree(Calculus::Focused));
            if self.problem.features().is_implicational() {
                ways.push(Technique::Tree(Calculus::Gentzen));
            }
        }
        if self.problem.lack_of_tableaux().is_none() {
            ways.push(Technique::Tableau);
        }
        ways.push(Technique::Refute);
        ways
    }

    fn turn_to(&mut self, way: Technique) {
        if !self.ways().contains(&way) {
            return;
        }
        match (way, &mut self.tree) {
            (Technique::Tree(calculus), Some(tree)) => tree.start_over(calculus),
            (Technique::Tree(calculus), None) => {
                let Ok(draft) = Draft::new(self.problem.clone(), calculus, self.settings.limits)
                else {
                    return;
                };
                self.tree = Some(TreeEditor::new(draft, self.settings.charset));
            }
            (Technique::Refute, _) if self.model_editor.is_none() => {
                let four_values = Model::matrix("FDE")
                    .filter(|_| self.problem.model_kind() == ModelKind::FourValues);
                self.model_editor =
                    Some(self.model_editor_of(four_values.unwrap_or_else(Model::one_world)))
            }
            (Technique::Tableau, _) if self.tableau.is_none() => {
                let Ok(draft) =
                    TableauDraft::new(&self.problem, &self.settings.limits.for_writing())
                else {
                    return;
                };
                self.tableau = Some(TableauEditor::new(draft.into(), self.settings.limits));
            }
            (Technique::Refute | Technique::Fitch | Technique::Tableau, _) => {}
        }
        self.way = way;
        self.proving = if way == Technique::Refute { self.proving } else { way };
    }

    pub fn tree(&mut self) -> Option<&mut TreeEditor> {
        self.tree.as_mut().filter(|_| matches!(self.way, Technique::Tree(_)))
    }

    /// The one in sight.
    fn editor(&self) -> &dyn Editor {
        match (self.way, &self.tree, &self.tableau, &self.model_editor) {
            (Technique::Tree(_), Some(tree), ..) => tree,
            (Technique::Tableau, _, Some(tableau), _) => tableau,
            (Technique::Refute, .., Some(model_editor)) => model_editor,
            _ => &self.fitch,
        }
    }

    fn editor_mut(&mut self) -> &mut dyn Editor {
        match (self.way, &mut self.tree, &mut self.tableau, &mut self.model_editor) {
            (Technique::Tree(_), Some(tree), ..) => tree,
            (Technique::Tableau, _, Some(tableau), _) => tableau,
            (Technique::Refute, .., Some(model_editor)) => model_editor,
            _ => &mut self.fitch,
        }
    }

    /// All that have been opened.
    fn editors(&self) -> Vec<&dyn Editor> {
        let mut editors: Vec<&dyn Editor> = vec![&self.fitch];
        editors.extend(self.tree.as_ref().map(|tree| tree as &dyn Editor));
        editors.extend(self.tableau.as_ref().map(|tableau| tableau as &dyn Editor));
        editors.extend(self.model_editor.as_ref().map(|model_editor| model_editor as &dyn Editor));
        editors
    }

    /// The work to keep, and whether it is finished: that in sight, unless only another is finished.
    pub fn best(&self) -> Option<(WorkVersion, bool)> {
        let begun = [self.editor()]
            .into_iter()
            .chain(self.editors())
            .filter(|editor| !editor.is_untouched());
        let best = begun.min_by_key(|editor| !editor.is_finished())?;
        Some((best.version(), best.is_finished()))
    }

    pub fn shown(&self) -> WorkVersion {
        self.editor().version()
    }

    pub fn is_finished(&self) -> bool {
        self.best().is_some_and(|(_, is_finished)| is_finished)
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

    fn choose(&mut self, way: Technique) -> Option<Request> {
        self.turn_to(way);
        // A look at another calculus in a lesson is no choice for later work.
        (way != Technique::Refute && self.advised.is_none()).then_some(Request::Prefer(way))
    }

    fn next_calculus(&mut self) -> Option<Request> {
        let mut proofs = self.ways();
        proofs.pop();
        if let [only] = proofs[..]
            && only == self.way
        {
            let words =
                format!("In {} the only calculus for this is the tableau.", self.problem.logic());
            return Some(Request::Notice(Line::text(words)));
        }
        let later = proofs.iter().skip_while(|&&way| way != self.way).nth(1);
        self.choose(*later.or(proofs.first())?)
    }

    fn focus(&mut self, jobs: &JobPool) -> Option<Request> {
        match (self.way, &self.fitch.proof, &mut self.tree) {
            (Technique::Fitch, Ok(proof), _) => {
                let proof = proof.clone();
                self.focusing = Some(jobs.start(move |budget| focus_fitch(&proof, budget)));
            }
            (Technique::Tree(Calculus::Gentzen), _, Some(tree)) if tree.is_finished() => {
                tree.focus(jobs)
            }
            _ => {
                return Some(Request::Notice(Line::text(
                    "Only a finished Fitch or LR→ proof can be focused.",
                )));
            }
        }
        None
    }

    fn advice(&self) -> Line {
        let Some(advised) = self.advised.filter(|&advised| advised != self.way) else {
            return Line::text(&self.advice);
        };
        let key = if advised == Technique::Refute { 'R' } else { 'g' };
        let name = advised.name(self.problem.features());
        Line::text(format!(
            "The lesson's steps are for {name}: {key} leads back there, and Esc to the lesson."
        ))
    }

    /// Takes back a step that would solve an exercise by one key alone.
    fn edit(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        if self.actions.is_empty() && !self.editor().is_untouched() {
            self.actions.push(Action::Open);
        }
        if self.actions.len() < 2 && !self.actions.contains(&action) {
            self.actions.push(action);
        }
        let was_finished = self.editor().is_finished();
        let request = self.editor_mut().act(action, jobs);
        if !self.is_exercise
            || was_finished
            || self.actions.len() > 1
            || !self.editor().is_finished()
        {
            return request;
        }
        self.editor_mut().act(Action::Undo, jobs);
        let words = "One key alone solves no exercise. Look at the moves with ↓ and ↑, and choose.";
        Some(Request::Notice(Line::new(words, Tone::Unsure)))
    }
}

impl Screen for Practice {
    fn problem(&self) -> Option<&Problem> {
        Some(&self.problem)
    }

    fn warning(&self) -> Option<&'static str> {
        (matches!(self.way, Technique::Tree(_) | Technique::Tableau) && !self.marks_on)
            .then_some("marks off")
    }

    fn writer(&self, output: Output, settings: Settings) -> Result<Exporter, &'static str> {
        let version = self.shown();
        let view = self.editor().view();
        let brackets = self.problem.formulas().brackets;
        Ok(Box::new(move |budget| match output {
            Output::Saved => version.file(budget).map_err(|stop| stop.to_string()),
            Output::Export(format) => version
                .with_brackets(brackets)
                .export(view, format, output.charset(settings.charset), settings.limits)
                .map_err(|cause| cause.to_string()),
        }))
    }

    fn status(&self) -> Line {
        self.editor().status()
    }

    fn scopes(&self) -> Vec<Scope> {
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
            Action::Focus => return self.focus(jobs),
            Action::Way(way) => return self.choose(way),
            Action::Refute => self.turn_to(if self.way == Technique::Refute {
                self.proving
            } else {
                Technique::Refute
            }),
            Action::Marks => self.marks_on = !self.marks_on,
            _ => return self.edit(action, jobs),
        }
        None
    }

    fn update(&mut self, context: &mut AppContext) -> Option<Request> {
        let jobs = &context.jobs;
        self.fitch.update(jobs);
        if let Some(model_editor) = &mut self.model_editor {
            model_editor.update(jobs);
        }
        if let Some(tableau) = &mut self.tableau {
            tableau.marks_on = self.marks_on;
            tableau.update(jobs);
        }
        if let (Technique::Tree(_), Some(tree)) = (self.way, &mut self.tree) {
            tree.marks_on = self.marks_on;
            tree.is_plain = self.is_plain;
            tree.update(jobs);
            self.way = Technique::Tree(tree.calculus());
        }
        if let Some(job) = self.focusing.take_if(|job| job.has_ended()) {
            return Some(match job.get()? {
                Ok((theorem, true)) => Request::Present(
                    theorem.clone(),
                    "This is your own proof, focused: it was transformed, not searched for.",
                ),
                Ok((theorem, false)) => Request::Present(
                    theorem.clone(),
                    "Only a proof with → alone is transformed; this one is the oracle's.",
                ),
                Err(stop) => {
                    Request::Notice(Line::new(format!("It cannot be focused: {stop}."), Tone::Bad))
                }
            });
        }
        let is_finished = self.is_finished();
        if std::mem::replace(&mut self.was_finished, is_finished) || !is_finished {
            return None;
        }
        Some(Request::Finished {
            is_helped: self.editors().iter().any(|editor| editor.is_helped()),
        })
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let mut advice = canvas.wrap(&self.advice(), usize::from(area.width).saturating_sub(2));
        advice.retain(|line| !line.is_empty());
        let [strip, rest] = split_top(area, 1);
        let [above, body] = split_top(rest, advice.len().min(3));
        let ways = self
            .ways()
            .into_iter()
            .map(|way| (way.name(self.problem.features()), way == self.way, Action::Way(way)));
        let column = draw_strip(canvas, strip, ways);
        let other = if self.way == Technique::Refute { "prove" } else { "refute" };
        let keys = Line::new("g", Tone::Key)
            .and(" calculus  ", Tone::Faint)
            .and("R", Tone::Key)
            .and(format!(" {other}"), Tone::Faint);
        if usize::from(strip.width) > column + keys.width() + 2 {
            let shown =
                self.focusing.as_ref().map_or(keys, |_| Line::new("Focusing…", Tone::Unsure));
            let [first, second] = split_left(canvas.put_right(inset(strip, 1, 0), 0, &shown), 11);
            if self.focusing.is_none() {
                canvas.on_click(first, Click::Act(Action::Calculus));
                canvas.on_click(second, Click::Act(Action::Refute));
            }
        }
        canvas.lines(inset(above, 1, 0), &advice);
        self.editor_mut().draw(canvas, body);
    }
}
