//! The oracle's own machine, with its facts for each state.

use std::sync::Arc;

use ratatui::layout::Rect;

use crate::app::action::Action;
use crate::app::jobs::{Job, JobPool};
use crate::app::widget::{Canvas, ListWithDetails, inset, split_bottom, split_top};
use crate::kernel::{
    Certificate, Certified, Compiled, Counter, Invariant, Judgement, Machine, Onward, Refutation,
    StateId, Transition,
};
use crate::output::{Block, Line, Notation, Tone, machine, why::counted};
use crate::prover::derivations::OracleQuestion;
use crate::support::budget::Stop;
use crate::syntax::{Charset, Problem};

const LACKS_DISTRIBUTION: &str =
    "This machine is LR's. With no run, R may still have a proof, by distribution.";

pub struct FactsPage {
    source: Source,
    directory: ListWithDetails,
}

type Asking = Job<Result<(Arc<Compiled>, Invariant), Stop>>;

enum Source {
    Certified(Arc<Certified>),
    /// With no certificate at hand, the oracle is asked once the page is first looked at.
    Asked(Option<Asking>),
}

impl FactsPage {
    pub fn new(refutation: Option<&Refutation>) -> Self {
        let source = match refutation {
            Some(Refutation::Certified(certified)) => Source::Certified(certified.clone()),
            _ => Source::Asked(None),
        };
        Self { source, directory: ListWithDetails::default() }
    }

    pub fn cancel(&self) -> bool {
        matches!(&self.source, Source::Asked(Some(job)) if job.cancel())
    }

    pub fn act(&mut self, action: Action) {
        self.directory.act(action);
    }

    /// Every state with its facts, once they are known.
    pub fn page(&self, problem: &Problem, charset: Charset) -> Option<Vec<Block>> {
        let (compiled, facts) = match &self.source {
            Source::Certified(certified) => {
                (certified.compiled(), ShownFacts::Certified(certified.certificate()))
            }
            Source::Asked(job) => {
                let (compiled, invariant) = job.as_ref()?.get()?.as_ref().ok()?;
                (&**compiled, ShownFacts::Found(invariant))
            }
        };
        let notation = Notation::full(problem, charset).within(200);
        let (invariant, certificate) = facts.parts();
        let state = |state| {
            compiled.state_name(state, problem.formulas(), |formula| notation.name(formula))
        };
        let counter = |counter: Counter| notation.grouped(compiled.hypotheses[counter]);
        let mut blocks = vec![Block::heading("The oracle's facts")];
        if problem.distributes() {
            blocks.push(Block::Paragraph(Line::text(LACKS_DISTRIBUTION)));
        }
        blocks.push(Block::Paragraph(reading(compiled.machine(), invariant, charset, &counter)));
        blocks.push(Block::Lines(machine::invariant_lines(
            invariant,
            certificate,
            charset,
            &state,
            &counter,
        )));
        Some(blocks)
    }

    /// Asks the oracle, if the facts are not at hand.
    pub fn prepare(&mut self, problem: &Problem, jobs: &JobPool) {
        let Source::Asked(job @ None) = &mut self.source else { return };
        let problem = problem.clone();
        *job = Some(jobs.start(move |budget| {
            let question =
                OracleQuestion::new(&problem, &Judgement::of(problem.sequent()), budget)?;
            question.facts(budget).map(|facts| (question.compiled, facts))
        }));
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, problem: &Problem) {
        let (compiled, facts) = match &self.source {
            Source::Certified(certified) => {
                (certified.compiled(), ShownFacts::Certified(certified.certificate()))
            }
            Source::Asked(None) => return,
            Source::Asked(Some(job)) => match job.get() {
                Some(Ok((compiled, invariant))) => (&**compiled, ShownFacts::Found(invariant)),
                Some(Err(stop)) => {
                    return canvas.message(
                        area,
                        "Facts",
                        &Line::text(format!("The oracle did not finish: {stop}.")),
                    );
                }
                None => return canvas.message(area, "Facts", &job.progress("Asking the oracle")),
            },
        };
        let [caveat, area] = split_top(area, usize::from(problem.distributes()));
        canvas.put(caveat, 1, 0, &Line::new(LACKS_DISTRIBUTION, Tone::Unsure));
        let notation = Notation::full(problem, canvas.charset).within(usize::from(area.width) / 2);
        let state = |state| {
            compiled.state_name(state, problem.formulas(), |formula| notation.name(formula))
        };
        let counter = |counter: Counter| notation.grouped(compiled.hypotheses[counter]);
        draw_invariant(
            canvas,
            area,
            &mut self.directory,
            compiled.machine(),
            facts,
            &state,
            &counter,
        );
    }
}

#[derive(Clone, Copy)]
pub enum ShownFacts<'a> {
    Certified(&'a Certificate),
    Found(&'a Invariant),
}

impl<'a> ShownFacts<'a> {
    fn parts(self) -> (&'a Invariant, Option<&'a Certificate>) {
        match self {
            Self::Certified(certificate) => (certificate.invariant(), Some(certificate)),
            Self::Found(invariant) => (invariant, None),
        }
    }
}

/// States on the left; on the right the facts and the rules of the selected one.
pub fn draw_invariant(
    canvas: &mut Canvas,
    area: Rect,
    directory: &mut ListWithDetails,
    oracle: &Machine,
    facts: ShownFacts,
    state: &dyn Fn(StateId) -> String,
    counter: &dyn Fn(Counter) -> String,
) {
    let (invariant, certificate) = facts.parts();
    let [panes, key] = split_bottom(area, 3);
    let charset = canvas.charset;
    let row = |index: usize, _| {
        Line::faint(format!("{:>2} ", invariant.facts[index].len()))
            .and(state(StateId::new(index)), Tone::Formula)
    };
    let (selected, right) = directory.draw(canvas, panes, "Facts, state", oracle.states, row);
    let facts = &invariant.facts[selected];
    let rules: Vec<_> = oracle.rules.iter().filter(|rule| rule.from.index() == selected).collect();
    let rule = |rule: &Transition| {
        let amounts = |sign, amounts: &[(Counter, u64)]| -> Vec<String> {
            amounts
                .iter()
                .map(|&(c, n)| {
                    if n == 1 {
                        format!("{sign}{}", counter(c))
                    } else {
                        format!("{sign}{n} {}", counter(c))
                    }
                })
                .collect()
        };
        let effects = [
            amounts('−', &rule.uses),
            amounts('+', &rule.assumes),
            Vec::from_iter(rule.zero_test.then(|| "zero test".into())),
        ];
        let targets: Vec<_> = rule.premises().iter().map(|&premise| state(premise)).collect();
        let targets = match rule.onward {
            Onward::Leaf => "done".into(),
            Onward::Absorb => "done, whatever the counters are".into(),
            Onward::Fork(_) => targets.join("  &  "),
            Onward::To(_) | Onward::Split(_) => targets.join("  +  "),
        };
        let effects = effects.concat();
        Line::new(
            if effects.is_empty() { "no change".into() } else { effects.join(" ") },
            Tone::Rule,
        )
        .and(machine::arrow(charset), Tone::Faint)
        .and(targets, Tone::Formula)
    };
    directory.draw_details(
        canvas,
        right,
        &state(StateId::new(selected)),
        facts.len() + rules.len() + 2,
        |index, width| {
            let (place, line) = match (index.checked_sub(1), index.checked_sub(facts.len() + 2)) {
                (None, _) => {
                    let demands = certificate.and_then(|certificate| {
                        machine::demands(certificate, StateId::new(selected), counter)
                    });
                    let demands = demands
                        .into_iter()
                        .flat_map(|line| line.fit(charset).wrapped(width))
                        .take(4);
                    return [Line::new(counted(facts.len(), "fact"), Tone::Heading)]
                        .into_iter()
                        .chain(demands)
                        .collect();
                }
                (_, Some(place)) => (place, rule(rules[place])),
                (Some(place), _) if place < facts.len() => {
                    (place, machine::fact(&facts[place], charset, counter))
                }
                _ => {
                    return vec![
                        Line::default(),
                        Line::new(counted(rules.len(), "rule"), Tone::Heading),
                    ];
                }
            };
            line.fit(charset).hanging(&Line::faint(format!("{}. ", place + 1)), width)
        },
    );
    canvas.paragraph(inset(key, 1, 0), &reading(oracle, invariant, charset, counter));
}

fn reading(
    oracle: &Machine,
    invariant: &Invariant,
    charset: Charset,
    counter: &dyn Fn(Counter) -> String,
) -> Line {
    let verdict = if invariant.facts[Machine::ROOT].is_empty() {
        "The start has none: there is no run."
    } else {
        "The start has one: there is a run."
    };
    let needs = if oracle.scoped { ", and what it needs assumed" } else { "" };
    let reading =
        format!("A fact says how much a run from its state can use up (pays){needs}. {verdict} ");
    Line::text(reading + &machine::invariant_key(invariant, charset, counter))
}
