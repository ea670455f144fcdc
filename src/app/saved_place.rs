//! Where the user is, in a form that outlives the program, and the way back there.
//!
//! A browser stores a [`SavedPlace`] so that a reload comes back to the same screen. The place
//! holds a question and never its answer, which is searched for again.

use serde::{Deserialize, Serialize};

use super::action::{Action, ExerciseAddress, Tab};
use super::context::AppContext;
use super::screens::Screens;
use super::{dialogs, homework};
use crate::syntax::{Dialect, Logic, Negation, Problem, read};

/// A screen, with enough of its contents to open it again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum SavedPlace {
    /// On the input line, with this text.
    Typing(TypedSequent),
    /// At the automatic answer to this sequent, on this tab.
    Studying(TypedSequent, Tab),
    /// In the Lessons tab, with the cursor on a *unit*, which is a lesson or a sheet. If the unit
    /// is open, the cursor is on one of its *passages*: prose, an example or an exercise.
    Lessons { unit: usize, passage: Option<usize> },
    /// At work on an exercise. The sequent tells whether the address still means the same one.
    Exercise(ExerciseAddress, TypedSequent),
    /// At work by hand that is no exercise. The text is that of its *safety copy*, which the host
    /// keeps of unsaved work, and by which the work is found again.
    Scratch(String),
}

/// A sequent as it is typed, with the way to read it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TypedSequent {
    text: String,
    logic: String,
    negation: Negation,
}

impl TypedSequent {
    fn new(text: &str, dialect: Dialect) -> Self {
        Self { text: text.into(), logic: dialect.logic.to_string(), negation: dialect.negation }
    }

    fn of(problem: &Problem) -> Self {
        Self::new(&problem.as_asked(), problem.dialect())
    }

    /// Puts the text on the input line, and takes over its logic and its negation.
    fn type_in(&self, screens: &mut Screens, context: &mut AppContext) {
        let dialect = &mut context.settings.dialect;
        dialect.logic = Logic::named(&self.logic).unwrap_or(dialect.logic);
        dialect.negation = self.negation;
        screens.welcome.set(&self.text, *dialect);
        screens.editing = true;
    }

    /// Reads the sequent. It is `None` if the text or the name of the logic cannot be read.
    fn problem(&self, context: &AppContext) -> Option<Problem> {
        let mut dialect = context.settings.dialect;
        dialect.logic = Logic::named(&self.logic)?;
        dialect.negation = self.negation;
        Some(read(&self.text, dialect).ok()?.0)
    }
}

impl SavedPlace {
    /// The place that shows the answer to a sequent, as a link does.
    pub fn studying(text: &str, dialect: Dialect) -> Self {
        Self::Studying(TypedSequent::new(text, dialect), Tab::Proof)
    }

    /// Turns a place that would start a search into the input line with its sequent. Any other
    /// place stays as it is.
    pub fn before_any_search(self) -> Self {
        match self {
            Self::Studying(question, _) => Self::Typing(question),
            other => other,
        }
    }

    /// Where the user is.
    pub(super) fn of(screens: &mut Screens, context: &AppContext) -> Self {
        if screens.editing {
            return Self::Typing(TypedSequent::new(
                screens.welcome.text(),
                context.settings.dialect,
            ));
        }
        let question = screens.shown_problem().as_ref().map(TypedSequent::of);
        match (screens.tab, question, &screens.drafts.assignment, &screens.drafts.copy) {
            (Tab::Practice, Some(question), Some(assignment), _) => {
                Self::Exercise(assignment.address, question)
            }
            (Tab::Practice, _, None, Some(copy)) => Self::Scratch(copy.text.clone()),
            (tab, Some(question), ..) => Self::Studying(question, tab),
            _ => {
                let (unit, passage) = screens.course.cursor();
                Self::Lessons { unit, passage }
            }
        }
    }

    /// The tab of a place that shows an automatic answer.
    pub(super) fn tab(&self) -> Option<Tab> {
        if let Self::Studying(_, tab) = self { Some(*tab) } else { None }
    }

    /// Goes towards the place, and returns the action that leads the rest of the way, if any. The
    /// caller treats that action like a key of the user's, so that a reload cannot reveal an answer
    /// to homework unrecorded.
    pub(super) fn go(self, screens: &mut Screens, context: &mut AppContext) -> Option<Action> {
        match self {
            Self::Typing(question) => question.type_in(screens, context),
            Self::Studying(question, _) => {
                question.type_in(screens, context);
                return Some(Action::Enter);
            }
            Self::Lessons { unit, passage } => {
                screens.course.turn_to(unit, passage);
                return Some(Action::Show(Tab::Lessons));
            }
            Self::Exercise(address, question) => {
                screens.editing = false;
                screens.stay_on(Tab::Lessons);
                if let Some(problem) = question.problem(context)
                    && let Some(address) = screens.course.find_again(address, problem)
                {
                    screens.course.turn_to(address.unit, Some(address.passage));
                    homework::ask_for_answer(address, screens, context);
                }
            }
            Self::Scratch(text) => {
                if let Some(place) =
                    screens.drafts.unsaved.iter().position(|unsaved| unsaved.text == text)
                {
                    dialogs::recover(place, screens, context);
                }
            }
        }
        None
    }
}
