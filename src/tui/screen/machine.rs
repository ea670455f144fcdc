//! The Machine tab: the runs of B_F and B‡, all states and rules, and the oracle's facts.

use ratatui::layout::Rect;

use super::Pages;
use super::facts::FactsPage;
use crate::budget::Stop;
use crate::explain::Answer;
use crate::kernel::{Context, Rule, StepId};
use crate::paper::{Cover, Motion, PaperMachine, PaperState};
use crate::render::{Block, Inference, Line, Notation, Skeleton, Tone, machine, narrate, why::counted};
use crate::syntax::{Charset, Problem};
use crate::tui::action::{Action, Request};
use crate::tui::jobs::{Crew, Job};
use crate::tui::keys::Scope;
use crate::tui::widget::{Browser, Canvas, Directory, Reader, inset, split_bottom};

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Expansive,
    Covering,
    States,
    Facts,
}

const PAGES: [(Page, &str); 4] = [
    (Page::Expansive, "Run in B_F"),
    (Page::Covering, "Run in B‡"),
    (Page::States, "States and rules"),
    (Page::Facts, "Oracle's facts"),
];

pub struct MachineScreen {
    paper: PaperMachine,
    pages: Pages<Page>,
    /// The steps of the proof that are moves of B_F, and those that are moves of B‡.
    skeletons: Option<[Skeleton; 2]>,
    browser: Browser,
    covers: Option<Job<Result<Vec<Cover>, Stop>>>,
    states: Directory,
    facts: FactsPage,
}

impl MachineScreen {
    pub fn new(problem: &Problem) -> Self {
        let (paper, pages, browser) = (PaperMachine::new(problem), Pages::new(&PAGES), Browser::outline());
        Self {
            paper,
            pages,
            skeletons: None,
            browser,
            covers: None,
            states: Directory::default(),
            facts: FactsPage::new(None),
        }
    }

    pub fn take_up(&mut self, answer: &Answer) {
        match answer {
            Answer::Provable(theorem) => {
                let Some(proof) = theorem.derivation() else { return self.pages.show(Page::States) };
                self.paper = PaperMachine::of(proof);
                let hidden: [&[Rule]; 2] =
                    [&[Rule::Focus, Rule::Release], &[Rule::Focus, Rule::Release, Rule::Contract]];
                self.skeletons = Some(hidden.map(|hidden| Skeleton::of(proof, hidden)));
            }
            Answer::Unprovable(refutation) => {
                self.facts = FactsPage::new(Some(refutation));
                self.pages.show(Page::States);
            }
            Answer::Unknown(_) => self.pages.show(Page::States),
        }
    }

    /// What is on screen, for export.
    pub fn page(&self, _reader: Option<&Reader>, _charset: Charset) -> Option<Vec<Block>> {
        None
    }

    pub fn cancel(&self) -> bool {
        self.facts.cancel()
    }

    pub fn scopes(&self, has_run: bool) -> Vec<Scope> {
        match self.pages.current() {
            Page::States | Page::Facts => vec![Scope::Pages, Scope::List, Scope::Directory],
            _ if has_run => vec![Scope::Pages, Scope::Steps],
            _ => vec![Scope::Pages],
        }
    }

    pub fn act(&mut self, action: Action, reader: Option<&mut Reader>) -> Option<Request> {
        match self.pages.current() {
            _ if self.pages.act(action) => {}
            Page::States => self.states.act(action),
            Page::Facts => self.facts.act(action),
            page => {
                let reader = reader?;
                self.browser.position = reader.position().clone();
                self.browser.act(action, &self.skeletons.as_ref()?[page as usize]);
                reader.go_to(self.browser.position.clone());
            }
        }
        None
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, reader: Option<&mut Reader>, crew: &Crew) {
        let area = self.pages.draw(canvas, area);
        match (self.pages.current(), reader) {
            (Page::States, _) => self.draw_states(canvas, area),
            (Page::Facts, _) => self.facts.draw(canvas, area, &self.paper.problem, crew),
            (Page::Covering, _) if self.paper.problem.features.additive() => {
                let why = "B‡ trades expansions for a larger vector at the root. A fork can test that vector for zero, so with ∧, ∨ or their units there is no B‡.";
                canvas.message(area, "Run in B‡", &Line::text(why));
            }
            (page, Some(reader)) => {
                reader.suit(area.width);
                self.draw_run(canvas, area, page, reader, crew);
            }
            (_, None) => canvas.message(
                area,
                "Run",
                &Line::text(
                    "Without a proof there is no run. Press Tab for the states and the oracle's facts.",
                ),
            ),
        }
    }

    fn draw_run(&mut self, canvas: &mut Canvas, area: Rect, page: Page, reader: &Reader, crew: &Crew) {
        let Some(skeleton) = self.skeletons.as_ref().map(|skeletons| &skeletons[page as usize]) else {
            return;
        };
        let (paper, proof, notation) = (&self.paper, &reader.proof, reader.notation());
        let covers = (page == Page::Covering).then(|| {
            let (paper, proof) = (paper.clone(), proof.clone());
            &*self.covers.get_or_insert_with(|| crew.start(move |budget| paper.covering_run(&proof, budget)))
        });
        let covers = match covers.map(|job| (job, job.get())) {
            None => None,
            Some((_, Some(Ok(covers)))) => Some(covers),
            Some((_, Some(Err(stop)))) => {
                return canvas.message(
                    area,
                    "Run in B‡",
                    &Line::text(format!("It could not be replayed: {stop}.")),
                );
            }
            Some((job, None)) => return canvas.message(area, "Run in B‡", &job.progress("Replaying")),
        };
        let counts = |counters: &Context| {
            counters.counts().map(|(formula, n)| (formula, n as u64)).collect::<Vec<_>>()
        };
        let vector = |step: StepId, notation: &Notation| {
            let mut counts = covers.map_or_else(
                || counts(&paper.configuration(&proof[step].conclusion).counters),
                |covers| covers[step].to_vec(),
            );
            counts.sort_by_key(|&(formula, _)| paper.problem.rank(formula));
            machine::vector(counts.into_iter(), notation)
        };

        let [top, details] = split_bottom(area, (usize::from(area.height) / 3).max(9));
        self.browser.position = reader.position().clone();
        self.browser.draw(
            canvas,
            top,
            "State, counters, and the rule that fires",
            skeleton,
            &|step, width| {
                let (notation, state) =
                    (notation.within(width), PaperState::Goal(proof[step].conclusion.goal));
                let conclusion = Line::new(machine::state(state, &notation), Tone::Focus)
                    .and("  ", Tone::Text)
                    .then(&vector(step, &notation));
                let rule = match paper.motion(proof, step) {
                    Motion::Hops(hops) => {
                        Line::new(machine::effect(&hops[0], &notation.within(width / 2)), Tone::Rule)
                    }
                    Motion::Expansion(_) => Line::new("expansion", Tone::Rule),
                    Motion::Still | Motion::Stuck => Line::faint("no move"),
                };
                Inference { conclusion, rule: Some(rule), ..Inference::default() }
            },
        );

        let [details, sentence] = split_bottom(details, 2);
        let (step, inside) = (skeleton.locate(reader.position()).step(), canvas.pane(details, "This move"));
        let notation = notation.within(usize::from(inside.width) * 2 / 3);
        let motion = paper.motion(proof, step);
        let mut lines = vec![
            Line::faint("state  ")
                .then(&machine::full_state(&paper.configuration(&proof[step].conclusion), &notation)),
        ];
        let fired = machine::motion(&motion, proof[step].rule, &notation);
        let mut said = narrate::step(proof, step, &notation.within(usize::from(inside.width) / 3));
        if covers.is_some() {
            let scope =
                paper.scope(proof, &reader.steps_to(&skeleton.position(&skeleton.locate(reader.position()))));
            lines.push(
                Line::faint("set s  ")
                    .and("{", Tone::Text)
                    .then(&notation.context(&scope))
                    .and("}", Tone::Text),
            );
            said = match proof[step].premises.is_empty() {
                true => format!("At the leaf, B‡ adds and takes back each of the {} not yet in s. Then s is full.", counted(paper.counters().count() - scope.len(), "counter")),
                false => "B‡ has no expansions: it starts with a larger vector, and may take only from counters in s, those raised on the way.".into(),
            };
        } else {
            lines.push(Line::faint("vector ").then(&vector(step, &notation)));
        }
        lines.extend(
            fired
                .iter()
                .zip(["fires  ", "then   ", "then   "])
                .map(|(line, lead)| Line::faint(lead).then(line)),
        );
        canvas.lines(inside, &lines);
        canvas.paragraph(inset(sentence, 1, 0), &Line::text(said));
    }

    fn draw_states(&mut self, canvas: &mut Canvas, area: Rect) {
        let ([panes, key], paper) = (split_bottom(area, 2), &self.paper);
        let (notation, count) = (Notation::full(&paper.problem, canvas.charset), paper.subformulas.len());
        let state = |index: usize| {
            count
                .checked_sub(index + 1)
                .map_or(PaperState::Leaf, |place| PaperState::Goal(paper.subformulas[place]))
        };
        let row =
            |index, width| Line::new(machine::state(state(index), &notation.within(width)), Tone::Formula);
        let (selected, right) = self.states.draw(canvas, panes, "States of B_F", count + 1, row);
        let rules = paper.rules(state(selected));
        self.states.draw_details(
            canvas,
            right,
            &counted(rules.len(), "rule"),
            rules.len(),
            |index, width| {
                let (notation, mut lines) = (notation.within(width), Vec::new());
                let number = format!("{:>digits$}. ", index + 1, digits = rules.len().to_string().len());
                let then = format!("{}then ", " ".repeat(number.len()));
                let mut next = Some((rules[index].clone(), &number));
                while let Some((rule, lead)) = next {
                    lines.extend(
                        machine::rule(&rule, &notation)
                            .fit(notation.charset)
                            .hanging(&Line::faint(lead), width),
                    );
                    let between = rule
                        .targets()
                        .into_iter()
                        .find(|to| matches!(to, PaperState::Using { .. } | PaperState::Gaining { .. }));
                    next = between.and_then(|state| paper.rules(state).pop()).map(|rule| (rule, &then));
                }
                lines
            },
        );
        let reading = "Each subformula has a state, for when it is the goal, and a counter: + assumes, − uses, a split shares the counters out, a fork copies them. • is an intermediate state.";
        canvas.paragraph(inset(key, 1, 0), &Line::text(reading));
    }
}
