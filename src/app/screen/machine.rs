//! The Machine tab: the drawing of B_F, the counters of B_F and B‡ over time, all rules, and the oracle's facts.

use ratatui::layout::Rect;

use super::Pages;
use super::facts::FactsPage;
use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::widget::machine_view::{DEFINITIONS, draw_legend, draw_timeline};
use crate::app::widget::{
    Canvas, ListWithDetails, MachineView, ProofView, TreeCursor, inset, progress, split_bottom,
};
use crate::output::machine::{
    self, Cursor, DrawableMachine, Hop, MachineNames, OfFormula, Titles, Unfolded, flow, sheet,
};
use crate::output::{Block, Line, Notation, Skeleton, Tone, why::counted};
use crate::prover::decide::Answer;
use crate::prover::paper::{Cover, PaperMachine, PaperRule, PaperState};
use crate::support::budget::Stop;
use crate::syntax::{Charset, Problem};

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Drawing,
    Counters,
    Rules,
    Facts,
}

const PAGES: [(Page, &str); 4] = [
    (Page::Drawing, "Drawing"),
    (Page::Counters, "Counters"),
    (Page::Rules, "States and rules"),
    (Page::Facts, "Oracle's facts"),
];

type Replay = Job<Result<Vec<Cover>, Stop>>;

pub struct MachineScreen {
    paper: PaperMachine,
    pages: Pages<Page>,
    /// The steps of the proof, or of the near miss, that are moves of the machine.
    moves: Option<Skeleton>,
    /// What to say of the drawing while there is no run.
    no_run: &'static str,
    machine_view: MachineView<PaperState, Hop>,
    /// Whether the drawing was laid out with letters.
    lettered: bool,
    /// The run of B‡, or why there is none.
    covers: Option<Result<Replay, &'static str>>,
    hides_covers: bool,
    states: ListWithDetails,
    facts: FactsPage,
}

impl MachineScreen {
    pub fn new(problem: &Problem) -> Self {
        let mut screen = Self {
            paper: PaperMachine::new(problem),
            pages: Pages::new(&PAGES),
            moves: None,
            no_run: "No run is known.",
            machine_view: MachineView::new(Unfolded::Run),
            lettered: false,
            covers: None,
            hides_covers: false,
            states: ListWithDetails::default(),
            facts: FactsPage::new(None),
        };
        screen.select_root();
        screen
    }

    fn select_root(&mut self) {
        let goal = self.paper.problem.sequent().goal;
        self.states.index.selected =
            self.paper.subformulas.iter().rev().position(|&id| id == goal).unwrap_or(0);
    }

    pub fn take_up(&mut self, answer: &Answer) {
        if let Answer::Unprovable(refutation) = answer {
            self.facts = FactsPage::new(Some(refutation));
            self.no_run = "No run ends in the leaf with all counters at zero.";
        }
    }

    pub fn note_reductio(&mut self) {
        self.no_run =
            "There is no run, and the near miss needs a reductio, which this machine lacks.";
    }

    /// Takes up the proof or the near miss when it first comes.
    fn follow(&mut self, reader: &ProofView) {
        if self.moves.is_none() {
            self.paper = reader.paper.clone();
            self.moves = Some(machine::moves(&reader.proof));
            self.select_root();
            self.machine_view.refresh();
        }
    }

    /// The main states, from the whole formula down, and then the leaf.
    fn state(&self, index: usize) -> PaperState {
        self.paper
            .subformulas
            .iter()
            .rev()
            .nth(index)
            .map_or(PaperState::Leaf, |&goal| PaperState::Goal(goal))
    }

    fn covers(&self) -> Option<&[Cover]> {
        let covers = self.covers.as_ref()?.as_ref().ok()?.get()?.as_deref().ok();
        covers.filter(|_| !self.hides_covers)
    }

    /// What is on screen, for export.
    pub fn page(&self, reader: Option<&ProofView>, charset: Charset) -> Option<Vec<Block>> {
        let machine = named(&self.paper, reader, charset, sheet::LONGEST_NAME);
        let selected = self.state(self.states.index.selected);
        let run = self
            .moves
            .as_ref()
            .zip(reader)
            .map(|(moves, reader)| (moves, moves.locate(reader.position())));
        let blocks = match (self.pages.current(), &run) {
            _ if machine::lacking(&self.paper.problem).is_some() => return None,
            (Page::Drawing, Some((moves, path))) => {
                return Some(self.machine_view.page(
                    Titles::of(&self.paper).full,
                    &machine,
                    Cursor::Step(moves, path),
                ));
            }
            (Page::Drawing, None) => {
                return Some(self.machine_view.page(
                    Titles::of(&self.paper).full,
                    &machine,
                    Cursor::State(selected),
                ));
            }
            (Page::Counters, run) => {
                let (moves, path) = run.as_ref()?;
                let timeline = sheet::both_machines(&machine, moves, path, self.covers());
                sheet::timeline(
                    &machine,
                    &timeline,
                    &Titles::of(&self.paper).bands,
                    machine::Highlight::Cursor,
                )
            }
            (Page::Rules, _) => {
                let rules = self.paper.rules(selected);
                let lines = (0..rules.len())
                    .flat_map(|index| rule_lines(machine.names, &rules, index, sheet::WIDTH));
                let title = format!(
                    "{}: the rules of {}",
                    Titles::of(&self.paper).full,
                    machine.names.state(selected)
                );
                vec![Block::heading(&title), Block::Lines(lines.collect())]
            }
            (Page::Facts, _) => return self.facts.page(&self.paper.problem, charset),
        };
        Some(sheet::with_legend(&machine, blocks))
    }

    pub fn cancel(&self) -> bool {
        self.facts.cancel()
    }

    pub fn scopes(&self, has_run: bool) -> Vec<Scope> {
        match self.pages.current() {
            _ if machine::lacking(&self.paper.problem).is_some() => Vec::new(),
            Page::Rules | Page::Facts => vec![Scope::Pages, Scope::List, Scope::Directory],
            Page::Drawing if has_run => vec![Scope::Pages, Scope::Steps, Scope::Drawing],
            Page::Drawing => vec![Scope::Pages, Scope::List],
            Page::Counters if has_run => vec![Scope::Pages, Scope::Steps],
            Page::Counters => vec![Scope::Pages],
        }
    }

    pub fn act(&mut self, action: Action, reader: Option<&mut ProofView>) -> Option<Request> {
        match (self.pages.current(), reader) {
            _ if self.pages.act(action) => {}
            (Page::Rules, _) => self.states.act(action),
            (Page::Facts, _) => self.facts.act(action),
            (Page::Drawing, _) if self.machine_view.act(action) => {}
            (Page::Counters, _) if action == Action::Fold => self.hides_covers = !self.hides_covers,
            (_, None) => _ = self.states.index.act(action, self.paper.subformulas.len() + 1),
            (_, Some(reader)) => {
                let mut browser = TreeCursor::outline();
                browser.position = reader.position().clone();
                browser.act(action, self.moves.as_ref()?);
                reader.go_to(browser.position);
            }
        }
        None
    }

    /// Takes up the run, and starts what the page in sight needs.
    pub fn prepare(&mut self, reader: Option<&ProofView>, jobs: &JobPool) {
        if !self.paper.problem.has_sequents() {
            return;
        }
        if let Some(reader) = reader {
            self.follow(reader);
        }
        match (self.pages.current(), reader) {
            (Page::Facts, _) => self.facts.prepare(&self.paper.problem, jobs),
            (Page::Counters, Some(reader)) if self.covers.is_none() => {
                let paper = self.paper.clone();
                let proof = reader.proof.clone();
                self.covers = Some(match machine::no_cover(&paper.problem, &proof) {
                    Some(cause) => Err(cause),
                    None => Ok(jobs.start(move |budget| paper.covering_run(&proof, budget))),
                });
            }
            _ => {}
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, mut reader: Option<&mut ProofView>) {
        if let Some(cause) = machine::lacking(&self.paper.problem) {
            return canvas.message(area, "Machine", &Line::text(cause + "."));
        }
        let area = self.pages.draw(canvas, area);
        if let Some(reader) = &mut reader {
            reader.suit(area.width);
        }
        match (self.pages.current(), reader.as_deref()) {
            (Page::Drawing, reader) => self.draw_drawing(canvas, area, reader),
            (Page::Counters, Some(reader)) => self.draw_counters(canvas, area, reader),
            (Page::Counters, None) => {
                let words = format!("{} So there are no counters to follow.", self.no_run);
                canvas.message(area, "Counters over time", &Line::text(words));
            }
            (Page::Rules, reader) => self.draw_rules(canvas, area, reader),
            (Page::Facts, _) => self.facts.draw(canvas, area, &self.paper.problem),
        }
    }

    fn draw_drawing(&mut self, canvas: &mut Canvas, area: Rect, reader: Option<&ProofView>) {
        let [panes, words] = split_bottom(area, 2);
        let selected = self.state(self.states.index.selected);
        let machine = named(&self.paper, reader, canvas.charset, longest_name(area));
        let lettered = !machine.names.notation.letters.is_empty();
        if std::mem::replace(&mut self.lettered, lettered) != lettered {
            self.machine_view.refresh();
        }
        let sentence = match self.moves.as_ref().zip(reader) {
            Some((moves, reader)) => {
                let path = moves.locate(reader.position());
                self.machine_view.draw(
                    canvas,
                    panes,
                    Titles::of(&self.paper).full,
                    &machine,
                    Cursor::Step(moves, &path),
                );
                machine.sentence(path.step())
            }
            None => {
                self.machine_view.draw(
                    canvas,
                    panes,
                    Titles::of(&self.paper).full,
                    &machine,
                    Cursor::State(selected),
                );
                Line::text(format!(
                    "{} A state is a goal, and a counter holds the copies of a hypothesis.",
                    self.no_run
                ))
            }
        };
        canvas.paragraph(inset(words, 1, 0), &sentence);
    }

    fn draw_counters(&mut self, canvas: &mut Canvas, area: Rect, reader: &ProofView) {
        let Some(moves) = &self.moves else { return };
        let machine = named(&self.paper, Some(reader), canvas.charset, longest_name(area));
        let path = moves.locate(reader.position());
        let timeline = sheet::both_machines(&machine, moves, &path, self.covers());
        let titles = &Titles::of(&self.paper).bands[..1 + usize::from(self.covers().is_some())];
        let [_, covering] = Titles::of(&self.paper).names;
        let remark = match &self.covers {
            Some(Err(cause)) => vec![Line::faint(cause)],
            Some(Ok(job)) => match job.get() {
                None => vec![job.progress(&format!("Replaying the run in {covering}"))],
                Some(Err(stop)) => {
                    vec![Line::text(format!(
                        "The run could not be replayed in {covering}: {stop}."
                    ))]
                }
                Some(Ok(_)) if self.hides_covers => {
                    vec![Line::faint(format!("Space shows {covering} again."))]
                }
                Some(Ok(_)) => {
                    let scope =
                        self.paper.scope(&reader.proof, &reader.steps_to(&moves.position(&path)));
                    let subject = if self.paper.is_in_the_paper() { covering } else { "It" };
                    let lead = Line::faint(format!(
                        "{subject} takes only from counters raised on the way: s ="
                    ));
                    [vec![lead], machine.names.set(scope.distinct().collect())].concat()
                }
            },
            None => Vec::new(),
        };
        let remark = flow("", &remark, 1, inset(area, 1, 0).width.into(), canvas.charset);

        let [panes, words] = split_bottom(area, 2);
        let wanted = if timeline.padding.is_some() { 6 } else { 4 }
            + titles.len() * (timeline.counters().max(1) + 1);
        let spare = usize::from(panes.height).saturating_sub(wanted);
        let has_letters = !machine.names.notation.letters.is_empty();
        let [panes, legend] = split_bottom(
            panes,
            if has_letters { usize::from(area.height) / 8 } else { spare.saturating_sub(4).min(1) },
        );
        let [pane, below] =
            split_bottom(panes, if spare >= remark.len() { remark.len() } else { 0 });
        let shown = draw_timeline(canvas, pane, &machine, moves, &timeline, titles);
        canvas.corner(pane, &progress(moves, &path));
        canvas.lines(inset(below, 1, 0), &remark);
        draw_legend(canvas, inset(legend, 1, 0), &machine.legend(&shown, DEFINITIONS));
        canvas.paragraph(inset(words, 1, 0), &machine.sentence(path.step()));
    }

    fn draw_rules(&mut self, canvas: &mut Canvas, area: Rect, reader: Option<&ProofView>) {
        let [panes, key] = split_bottom(area, 2);
        let count = self.paper.subformulas.len() + 1;
        let names = named(
            &self.paper,
            reader,
            canvas.charset,
            (usize::from(area.width) * 2 / 5).saturating_sub(8),
        )
        .names;
        let mut directory = std::mem::take(&mut self.states);
        directory.index.selected = directory.index.selected.min(count - 1);
        let selected = self.state(directory.index.selected);
        let rules = self.paper.rules(selected);
        let row = |index, _| Line::new(names.state(self.state(index)), Tone::Formula);
        let first_rules = rules.iter().take(area.height.into()).flat_map(|rule| names.rule(rule));
        let entries = names.legend(
            &[row(directory.index.selected, 0)].into_iter().chain(first_rules).collect::<Vec<_>>(),
            DEFINITIONS,
        );
        let rows = flow("", &entries, 4, inset(area, 1, 0).width.into(), canvas.charset).len();
        let [panes, legend] = split_bottom(panes, rows.min(usize::from(area.height) / 5));
        let title = format!("States of the {}", Titles::of(&self.paper).brief);
        let (_, right) = directory.draw(canvas, panes, &title, count, row);
        let title = counted(rules.len(), "rule");
        directory.draw_details(canvas, right, &title, rules.len(), |index, width| {
            rule_lines(names, &rules, index, width)
        });
        draw_legend(canvas, inset(legend, 1, 0), &entries);
        let reading = "Each subformula has a state, for when it is the goal, and a counter: + assumes, − uses, a split shares the counters out, a fork copies them.";
        canvas.paragraph(inset(key, 1, 0), &Line::text(reading));
        self.states = directory;
    }
}

fn longest_name(area: Rect) -> usize {
    sheet::LONGEST_NAME.min(usize::from(area.width) * 2 / 5)
}

/// The machine, with the letters that the proof has on screen.
fn named<'a>(
    paper: &'a PaperMachine,
    reader: Option<&'a ProofView>,
    charset: Charset,
    limit: usize,
) -> OfFormula<'a> {
    let notation = reader.map_or(Notation::full(&paper.problem, charset), ProofView::notation);
    let names = MachineNames { paper, notation: Notation { charset, limit, ..notation } };
    OfFormula { names, proof: reader.map(|reader| &**reader.proof) }
}

/// A numbered rule, and below it those of the intermediate states that it leads through.
fn rule_lines(names: MachineNames, rules: &[PaperRule], index: usize, width: usize) -> Vec<Line> {
    let number = format!("{:>digits$}. ", index + 1, digits = rules.len().to_string().len());
    let then = format!("{}then ", " ".repeat(number.len()));
    let mut lines = Vec::new();
    let mut pending = vec![rules[index].clone()];
    while let Some(rule) = pending.pop() {
        let lead = if lines.is_empty() { &number } else { &then };
        lines.extend(flow(lead, &names.rule(&rule), 1, width, names.notation.charset));
        for target in rule.targets().into_iter().rev().filter(|target| target.is_intermediate()) {
            pending.extend(names.paper.rules(target).into_iter().rev());
        }
    }
    lines
}
