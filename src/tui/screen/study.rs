//! One sequent under study: its answer, and the Proof, Machine and Why tabs that show it.

use ratatui::layout::Rect;

use super::machine::MachineScreen;
use super::why::WhyScreen;
use crate::explain::{Answer, Effort, Explanation, Verdict, answer};
use crate::kernel::{Judgement, Rule};
use crate::render::{Block, Line, Part, Position, Tone, View};
use crate::search::Draft;
use crate::syntax::{Charset, Problem};
use crate::tui::action::{Action, Request, Tab};
use crate::tui::jobs::{Crew, Job};
use crate::tui::keys::Scope;
use crate::tui::widget::{Canvas, Reader};

pub struct Study {
    pub problem: Problem,
    pub answer: Job<Answer>,
    /// Whether the verdict has been taken up.
    settled: bool,
    reader: Option<Reader>,
    machine: MachineScreen,
    why: Option<WhyScreen>,
}

/// A verdict as a sign and a word, so that it never rests on colour.
pub fn verdict_mark(verdict: Option<Verdict>) -> Line {
    match verdict {
        Some(Verdict::Provable) => Line::new("✓ provable", Tone::Good),
        Some(Verdict::Unprovable) => Line::new("✗ unprovable", Tone::Bad),
        Some(Verdict::Unknown) => Line::new("? unknown", Tone::Unsure),
        None => Line::new("? not yet known", Tone::Unsure),
    }
}

impl Study {
    pub fn new(problem: Problem, crew: &Crew) -> Self {
        let asked = problem.clone();
        Self::with_answer(problem, crew.start(move |budget| answer(&asked, Effort::Evidence, budget)))
    }

    pub fn with_answer(problem: Problem, answer: Job<Answer>) -> Self {
        Self {
            machine: MachineScreen::new(&problem),
            problem,
            answer,
            settled: false,
            reader: None,
            why: None,
        }
    }

    pub fn verdict(&self) -> Option<Verdict> {
        self.answer.get().filter(|_| self.settled).map(Answer::verdict)
    }

    /// Takes up what has arrived. Returns the verdict at the moment that it does.
    pub fn update(&mut self, crew: &Crew, charset: Charset) -> Option<Verdict> {
        self.why.iter_mut().for_each(|why| why.update(charset));
        let answer = self.answer.get().filter(|_| !self.settled)?;
        match answer {
            Answer::Provable(theorem) => {
                self.reader = theorem.derivation().map(|proof| Reader::new(proof.clone(), charset))
            }
            Answer::Unprovable(refutation) => {
                self.why = Some(WhyScreen::new(&self.problem, refutation, crew))
            }
            Answer::Unknown(_) => {}
        }
        self.machine.take_up(answer);
        self.settled = true;
        Some(answer.verdict())
    }

    pub fn cancel(&self, tab: Tab) -> bool {
        self.answer.cancel()
            || (tab == Tab::Machine && self.machine.cancel())
            || self.why.as_ref().is_some_and(|why| tab == Tab::Why && why.cancel())
    }

    pub fn view(&self) -> View {
        self.reader
            .as_ref()
            .or(self.why.as_ref().and_then(|why| why.near_miss.as_ref()))
            .map_or(View::Focused, |reader| reader.view)
    }

    /// The part of the explanation that is on screen, if that tab is.
    pub fn part(&self, tab: Tab) -> Option<Part> {
        self.why.as_ref().filter(|_| tab == Tab::Why)?.part()
    }

    /// The page of the Machine tab that is on screen.
    pub fn machine_page(&self, charset: Charset) -> Option<Vec<Block>> {
        self.machine
            .page(self.reader.as_ref().or(self.why.as_ref().and_then(|why| why.near_miss.as_ref())), charset)
    }

    pub fn explanation(&self) -> Option<Explanation> {
        self.why.as_ref()?.explanation()
    }

    pub fn scopes(&self, tab: Tab) -> Vec<Scope> {
        match (tab, &self.reader, &self.why) {
            (Tab::Proof, Some(_), _) => vec![Scope::Steps, Scope::Proof, Scope::Inspect],
            (Tab::Machine, reader, why) => self
                .machine
                .scopes(reader.is_some() || why.as_ref().is_some_and(|why| why.near_miss.is_some())),
            (Tab::Why, _, Some(why)) => why.scopes(),
            _ => Vec::new(),
        }
    }

    pub fn go_to(&mut self, position: Position) {
        followed(&mut self.reader, &mut self.why)
            .into_iter()
            .for_each(|reader| reader.go_to(position.clone()));
    }

    pub fn act(&mut self, tab: Tab, action: Action, crew: &Crew) -> Option<Request> {
        match tab {
            Tab::Machine => self.machine.act(action, followed(&mut self.reader, &mut self.why)),
            Tab::Why => self.why.as_mut()?.act(action, crew),
            _ => {
                let reader = self.reader.as_mut()?;
                match action {
                    Action::Alternatives => {
                        Some(Request::Explore(reader.proof.problem().clone(), choice_point(reader)))
                    }
                    Action::TakeOver => {
                        Some(Request::TakeOver(Draft::resume(reader.proof.clone()), reader.path().route()))
                    }
                    _ => reader.act(action),
                }
            }
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, tab: Tab, crew: &Crew) {
        let message = match (tab, &mut self.reader, &mut self.why, self.answer.get()) {
            (Tab::Machine, reader, why, _) => {
                return self.machine.draw(canvas, area, followed(reader, why), crew);
            }
            (Tab::Proof, Some(reader), ..) => return reader.draw(canvas, area, ""),
            (Tab::Why, _, Some(why), _) => return why.draw(canvas, area, crew),
            (_, Some(_), ..) => {
                Line::text("It is provable, so there is nothing to explain. Press 1 for the proof.")
            }
            (_, _, Some(_), _) => Line::text("There is no proof. Press 3 to see why, or 2 for the machine."),
            (.., Some(Answer::Unknown(stop))) => Line::text(format!(
                "The verdict is unknown: {stop}. That says nothing either way. To try again press e, ↑ and Enter; \
                 the options --timeout and --memory allow more."
            )),
            _ => self.answer.progress("Searching"),
        };
        canvas.message(area, if tab == Tab::Why { "Why" } else { "Proof" }, &message);
    }
}

/// What the shared cursor is in: the proof, or else the near miss.
fn followed<'a>(reader: &'a mut Option<Reader>, why: &'a mut Option<WhyScreen>) -> Option<&'a mut Reader> {
    reader.as_mut().or(why.as_mut().and_then(|why| why.near_miss.as_mut()))
}

/// The sequent at the cursor as it was before any contraction, since those are part of the choice.
fn choice_point(reader: &Reader) -> Judgement {
    let (path, proof) = (reader.path(), &reader.proof);
    let copies = path.steps().rev().skip(1).take_while(|&step| proof[step].rule == Rule::Contract);
    proof[copies.last().unwrap_or(path.step())].conclusion.clone()
}
