//! One sequent under study: its answer, and the Proof, Machine and Why tabs that show it.

use ratatui::layout::Rect;

use super::machine::MachineScreen;
use super::map::MapPage;
use super::why::WhyScreen;
use crate::course::Style;
use crate::explain::{Answer, Effort, Explanation, Verdict, answer, regrouped};
use crate::kernel::{Judgement, Rule, Support, Theorem};
use crate::render::why::matrix;
use crate::render::{Block, Line, Notation, Part, Position, Tone, View, set};
use crate::search::Draft;
use crate::syntax::{Brackets, Charset, Note, Problem};
use crate::tui::action::{Action, Request, Tab};
use crate::tui::jobs::{Crew, Job};
use crate::tui::keys::Scope;
use crate::tui::widget::{Canvas, Linear, Reader, inset, split_bottom};

pub struct Study {
    pub problem: Problem,
    pub answer: Job<Answer>,
    /// Whether the verdict has been taken up.
    settled: bool,
    /// The view and the page to open in.
    pub style: Style,
    reader: Option<Reader>,
    /// In place of a reader, where a theorem has only a Fitch proof.
    lines: Option<Linear>,
    machine: MachineScreen,
    why: Option<WhyScreen>,
    map: Option<MapPage>,
    /// A word on how the sequent may have been meant.
    pub regrouping: Option<Job<Option<Note>>>,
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
            style: Style::Focused,
            reader: None,
            lines: None,
            why: None,
            map: None,
            regrouping: None,
        }
    }

    /// The same, from its first step. A proof is kept, since it may be the user's own.
    pub fn with_brackets(self, brackets: Brackets, crew: &Crew) -> Self {
        let (problem, style) = (self.problem.with_brackets(brackets), self.current_style());
        match self
            .reader
            .and_then(|reader| Theorem::derived(reader.proof.with_brackets(brackets).into()).ok())
        {
            Some(theorem) => {
                Self { style, ..Self::with_answer(problem, Job::ready(Answer::Provable(theorem))) }
            }
            None => Self { style, ..Self::new(problem, crew) },
        }
    }

    pub fn verdict(&self) -> Option<Verdict> {
        self.answer.get().filter(|_| self.settled).map(Answer::verdict)
    }

    /// Takes up what has arrived. Returns the verdict at the moment that it does.
    pub fn update(&mut self, crew: &Crew, charset: Charset) -> Option<Verdict> {
        let view = match self.style {
            Style::Focused => View::Focused,
            Style::Sequent => View::Sequent,
            _ => View::Fitch,
        };
        self.why.iter_mut().for_each(|why| why.update(view, charset, crew));
        if self.why.as_ref().is_some_and(|why| why.near_miss.is_some() && why.near_run().is_none()) {
            self.machine.note_reductio();
        }
        self.map.iter_mut().for_each(|map| map.update(crew));
        let answer = self.answer.get().filter(|_| !self.settled)?;
        match answer {
            Answer::Provable(theorem) => match theorem.support() {
                Support::Derivation(proof) => {
                    self.reader.insert(Reader::new(proof.clone(), charset, crew.limits)).show(view)
                }
                Support::Fitch(proof) => self.lines = Some(Linear::of_fitch(proof)),
                Support::Valuations(_) => {}
            },
            Answer::Unprovable(refutation) => {
                self.why.insert(WhyScreen::new(&self.problem, refutation, crew)).turn_to(self.style);
                let problem = self.problem.clone();
                self.regrouping = Some(crew.start(move |budget| regrouped(&problem, budget)));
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
            || self.map.as_ref().is_some_and(|map| self.shows_map(tab) && map.cancel())
            || self.why.as_ref().is_some_and(|why| tab == Tab::Why && why.cancel())
    }

    /// Where there is nothing to explain, the map is all that the Why tab has.
    fn shows_map(&self, tab: Tab) -> bool {
        tab == Tab::Why && self.settled && self.why.as_ref().is_none_or(WhyScreen::shows_map)
    }

    /// How another study would have to open, to look like this one.
    pub fn current_style(&self) -> Style {
        match (self.why.as_ref().map(|why| (why.shows_map(), why.part())), self.view()) {
            (Some((true, _)), _) => Style::Logics,
            (Some((_, Some(Part::Frame))), _) => Style::Worlds,
            (Some((_, Some(Part::Countermodel))), _) => Style::Matrix,
            (_, View::Focused) if self.lines.is_none() => Style::Focused,
            (_, View::Sequent) => Style::Sequent,
            _ => Style::Fitch,
        }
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

    /// Whether what is on screen is a page of its own, and no part of the answer.
    pub fn has_own_page(&self, tab: Tab) -> bool {
        tab == Tab::Machine || self.shows_map(tab)
    }

    pub fn page(&self, tab: Tab, charset: Charset) -> Option<Vec<Block>> {
        let followed = self.reader.as_ref().or(self.why.as_ref().and_then(WhyScreen::near_run));
        match tab {
            Tab::Machine if self.problem.logic.has_sequents() => self.machine.page(followed, charset),
            Tab::Why => self.map.as_ref()?.page(charset),
            _ => None,
        }
    }

    pub fn explanation(&self) -> Option<Explanation> {
        self.why.as_ref()?.explanation()
    }

    pub fn scopes(&self, tab: Tab) -> Vec<Scope> {
        match (tab, &self.reader, &self.why) {
            (Tab::Proof, Some(_), _) => vec![Scope::Steps, Scope::Proof, Scope::Inspect],
            (Tab::Proof, ..) if self.lines.is_some() => vec![Scope::Story],
            (Tab::Why, _, None) => vec![Scope::Map, Scope::List],
            (Tab::Machine, reader, why) if self.problem.logic.has_sequents() => self
                .machine
                .scopes(reader.is_some() || why.as_ref().is_some_and(|why| why.near_run().is_some())),
            (Tab::Why, _, Some(why)) => why.scopes(),
            _ => Vec::new(),
        }
    }

    pub fn go_to(&mut self, position: Position) {
        let near_miss = self.why.as_mut().and_then(|why| why.near_miss.as_mut());
        if let Some(reader) = self.reader.as_mut().or(near_miss) {
            reader.go_to(position);
        }
    }

    pub fn act(&mut self, tab: Tab, action: Action, crew: &Crew) -> Option<Request> {
        match tab {
            Tab::Machine => self.machine.act(action, followed(&mut self.reader, &mut self.why)),
            Tab::Why if self.shows_map(tab) && !matches!(action, Action::Page(_) | Action::TurnPage(_)) => {
                self.map.as_mut()?.act(action)
            }
            Tab::Why => self.why.as_mut()?.act(action, crew),
            _ if self.lines.is_some() => self.lines.as_mut()?.act(action).and(None),
            _ => {
                let reader = self.reader.as_mut()?;
                match action {
                    Action::Alternatives => {
                        Some(Request::Explore(reader.proof.problem().clone(), choice_point(reader)))
                    }
                    Action::TakeOver => Some(Request::TakeOver(
                        Draft::resume(reader.proof.clone(), reader.limits),
                        reader.path().route(),
                    )),
                    _ => reader.act(action),
                }
            }
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, tab: Tab, crew: &Crew) {
        if self.shows_map(tab) {
            let area = self.why.as_mut().map_or(area, |why| why.draw(canvas, area, crew));
            return self.map.get_or_insert_with(|| MapPage::new(&self.problem, crew)).draw(canvas, area);
        }
        if let Some(lines) = self.lines.as_mut().filter(|_| tab == Tab::Proof) {
            let [pane, sentence] = split_bottom(area, 2);
            lines.draw(
                canvas,
                pane,
                &format!("Fitch proof, by the rules of {}", self.problem.logic),
                &Notation::full(&self.problem, canvas.charset),
            );
            return canvas.paragraph(inset(sentence, 1, 0), &lines.sentence());
        }
        let message = match (tab, &mut self.reader, &mut self.why, self.answer.get()) {
            (Tab::Machine, reader, why, _) => {
                return self.machine.draw(canvas, area, followed(reader, why), crew);
            }
            (Tab::Proof, Some(reader), ..) => return reader.draw(canvas, area, ""),
            (Tab::Why, _, Some(why), _) => {
                why.draw(canvas, area, crew);
                return;
            }
            (.., Some(Answer::Provable(theorem))) if self.settled => {
                let Support::Valuations(validity) = theorem.support() else { return };
                let inside = canvas.pane(area, "A check of every valuation");
                return canvas
                    .lines(inside, &set(&matrix::validity(validity), inside.width.into(), canvas.charset));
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
    reader.as_mut().or(why.as_mut().and_then(WhyScreen::near_run_mut))
}

/// The sequent at the cursor as it was before any contraction, since those are part of the choice.
fn choice_point(reader: &Reader) -> Judgement {
    let (path, proof) = (reader.path(), &reader.proof);
    let copies = path.steps().rev().skip(1).take_while(|&step| proof[step].rule == Rule::Contract);
    proof[copies.last().unwrap_or(path.step())].conclusion.clone()
}
