//! The settings that a key changes: the theme, the negation, the logic and the brackets.

use super::action::Tab;
use super::app::App;
use super::overlay::{Overlay, Pick};
use super::widget::Choice;
use crate::render::{Line, Tone};
use crate::syntax::{Brackets, Logic, Negation, Problem};

impl App {
    pub(super) fn next_theme(&mut self) {
        self.themes.rotate_left(1);
        let name = self.themes[0].name.clone();
        match self.home.remember_theme(&name) {
            Ok(()) => self.notify(format!("Theme: {name}"), Tone::Text),
            Err(error) => {
                self.notify(format!("Theme: {name}. It cannot be remembered: {error}."), Tone::Text)
            }
        }
    }

    pub(super) fn switch_negation(&mut self) {
        let current = self
            .shown_problem()
            .filter(|problem| problem.with_negation(Negation::Classical).has_reductio())
            .cloned();
        let (negation, words) =
            match current.as_ref().map_or(self.settings.dialect.negation, |problem| problem.negation) {
                Negation::Classical => (Negation::Intuitionistic, "intuitionistic: there is no reductio"),
                _ => (Negation::Classical, "classical, as in R: reductio is a rule"),
            };
        if !self.is_fixed() {
            self.settings.dialect.negation = negation;
            current.into_iter().for_each(|problem| self.ask_again(problem.with_negation(negation)));
            self.notify(format!("Negation is now {words}."), Tone::Text);
        }
    }

    pub(super) fn offer_logics(&mut self) {
        if self.is_fixed() {
            return;
        }
        let (current, mut choice) = (
            self.shown_problem().map_or(self.settings.dialect.logic, |problem| problem.logic),
            Choice::default(),
        );
        choice.selected = Logic::ALL.iter().position(|&logic| logic == current).unwrap_or(0);
        let item =
            |logic: Logic| (Line::text(format!("{logic:<4}{}", logic.traits().gloss)), Pick::Logic(logic));
        self.overlay =
            Some(Overlay::Menu { title: "Which logic?", items: Logic::ALL.map(item).into(), choice });
    }

    pub(super) fn switch_logic(&mut self, logic: Logic) {
        match self.shown_problem().map(|problem| problem.clone().in_logic(logic)) {
            Some(Err(cause)) => return self.notify(format!("Nothing was changed: {cause}."), Tone::Bad),
            Some(Ok(problem)) => self.ask_again(problem),
            None => self.notify(format!("What you type is now decided in {logic}."), Tone::Text),
        }
        self.settings.dialect.logic = logic;
    }

    pub(super) fn switch_brackets(&mut self) {
        let current =
            self.shown_problem().map(|problem| problem.formulas.brackets).or(self.settings.dialect.brackets);
        let (brackets, words) = match current {
            Some(Brackets::Full) => {
                (Brackets::Clear, "Brackets are left out where arrows group to the right.")
            }
            _ => (Brackets::Full, "Every bracket is written."),
        };
        self.settings.dialect.brackets = Some(brackets);
        self.practice.iter_mut().for_each(|practice| practice.set_brackets(brackets));
        self.study = self.study.take().map(|study| study.with_brackets(brackets, &self.crew));
        self.notify(words, Tone::Text);
    }

    /// Says so, if an exercise is on screen, whose logic is not the student's to choose.
    fn is_fixed(&mut self) -> bool {
        let is_fixed = self.tab == Tab::Tutor && self.files.assignment.is_some();
        if is_fixed {
            self.notify("An exercise keeps the logic in which it was set.", Tone::Text);
        }
        is_fixed
    }

    /// Puts a variant in the place of the problem on screen, and stays where the user was if that makes sense.
    fn ask_again(&mut self, problem: Problem) {
        let (was, style) = (self.tab, self.study.as_ref().map(|study| study.current_style()));
        self.begin(problem.clone(), &[]);
        self.study.iter_mut().zip(style).for_each(|(study, style)| study.style = style);
        match was {
            Tab::Tutor => self.practise(&problem),
            Tab::Machine => self.stay_on(was),
            _ => {}
        }
    }
}
