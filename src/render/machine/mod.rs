//! The paper's machines and the oracle's facts, in symbols.

pub mod dot;
pub mod system;

use super::{Block, Part, Refused};
use crate::kernel::{Certificate, Counter, Derivation, Fact, Invariant, OMEGA, Proof, Rule, StateId, StepId};
use crate::paper::{Configuration, Motion, PaperRule, PaperState};
use crate::render::{Line, Notation, Tone};
use crate::syntax::{Charset, FormulaId, Problem};

/// A goal state is `⟨C⟩`. An intermediate one, which has a single rule, is a dot as in the paper.
pub fn state(state: PaperState, notation: &Notation) -> String {
    let (open, close) = notation.charset.pick(('⟨', '⟩'), ('{', '}'));
    match state {
        PaperState::Goal(goal) => format!("{open}{}{close}", notation.name(goal)),
        PaperState::Using { .. } | PaperState::Gaining { .. } => "•".into(),
        PaperState::Drain => "drain".into(),
        PaperState::Leaf => "leaf".into(),
    }
}

/// What a rule does to the counters.
pub fn effect(rule: &PaperRule, notation: &Notation) -> String {
    let taken = rule.taken().map(|formula| format!("−{}", notation.grouped(formula)));
    let added = rule.added().iter().map(|&formula| format!("+{}", notation.grouped(formula)));
    let changes = taken.into_iter().chain(added).collect::<Vec<_>>().join(" ");
    match rule {
        PaperRule::Split(..) => "split".into(),
        PaperRule::Fork(..) => "fork".into(),
        PaperRule::ZeroTest(_) => "zero test".into(),
        PaperRule::Fetch { bang, .. } => format!("{changes} if {}", notation.name(*bang)),
        PaperRule::Shift { .. } if changes.is_empty() => "0".into(),
        PaperRule::Shift { .. } => changes,
    }
}

/// What stands before a rule's targets. In ASCII it has to differ from an implication.
pub fn arrow(charset: Charset) -> &'static str {
    charset.pick(" ─▶ ", " ==> ")
}

/// `+a ─▶ ⟨b⟩`.
pub fn rule(rule: &PaperRule, notation: &Notation) -> Line {
    let targets: Vec<_> = rule.targets().into_iter().map(|target| state(target, notation)).collect();
    let head = Line::new(effect(rule, notation), Tone::Rule).and(arrow(notation.charset), Tone::Faint);
    head.and(targets.join(if let PaperRule::Fork(..) = rule { " & " } else { " + " }), Tone::Formula)
}

/// What the machine does for a step, one rule to a line.
pub fn motion(motion: &Motion, step: Rule, notation: &Notation) -> Vec<Line> {
    match (motion, step) {
        (Motion::Hops(hops), _) => hops.iter().map(|hop| rule(hop, notation)).collect(),
        (Motion::Expansion(formula), _) => {
            vec![Line::new("expansion of ", Tone::Rule).then(&notation.formula(*formula))]
        }
        (Motion::Still, Rule::Weaken) => vec![Line::faint("the state forgets a ! hypothesis")],
        (Motion::Still, Rule::Contract) => vec![Line::faint("no move: the ! set needs no copies")],
        (Motion::Still, _) => vec![Line::faint("no move: a focus is only a choice")],
        (Motion::Stuck, Rule::Open) => vec![Line::faint("no rule chosen yet")],
        (Motion::Stuck, Rule::Cut) => vec![Line::faint("no move: the machine has no cut")],
        (Motion::Stuck, Rule::DistLeft | Rule::DistRight) => {
            vec![Line::faint("no move: the machine is LR's, with no distribution")]
        }
        (Motion::Stuck, _) => vec![Line::new("stuck: a counter stays above zero", Tone::Bad)],
    }
}

/// The state, with its set of `!` hypotheses if it has any.
pub fn full_state(configuration: &Configuration, notation: &Notation) -> Line {
    let line = Line::new(state(configuration.state, notation), Tone::Formula);
    if configuration.stored.is_empty() {
        return line;
    }
    line.and(" with {", Tone::Text).then(&notation.context(&configuration.stored)).and("}", Tone::Text)
}

/// `a: 2, a → b: 1`, cut short at the notation's limit.
pub fn vector(counts: impl ExactSizeIterator<Item = (FormulaId, u64)>, notation: &Notation) -> Line {
    let (mut line, total) = (Line::default(), counts.len());
    for (place, (formula, count)) in counts.enumerate() {
        if line.width() > notation.limit {
            return line.and(format!(", … {} more", total - place), Tone::Faint);
        }
        let count = if count == u64::MAX { "over 2^64".into() } else { count.to_string() };
        line = line
            .and(if place > 0 { ", " } else { "" }, Tone::Text)
            .and(notation.grouped(formula), Tone::Formula)
            .and(format!(": {count}"), Tone::Text);
    }
    if total == 0 { Line::faint("all zero") } else { line }
}

/// A hypothesis whose counter is above zero before or after a step.
pub struct Gauge {
    pub formula: FormulaId,
    pub before: usize,
    /// One count for each premise; for a leaf, the final zero.
    pub after: Vec<usize>,
    pub idle: bool,
}

impl Gauge {
    /// Those that change come first, if not all `room` fit.
    pub fn at(proof: &Derivation, step: StepId, notation: &Notation, room: usize) -> Vec<Self> {
        let (here, rule) = (proof[step].conclusion.hypotheses(), proof[step].rule);
        let mut premises: Vec<_> = proof.premises(step).map(|premise| premise.hypotheses()).collect();
        if premises.is_empty() {
            premises.push(if rule == Rule::Open { here.clone() } else { <_>::default() });
        }
        let all = premises.iter().fold(here.clone(), |all, premise| all.plus(premise));
        let counted = all
            .listed(notation.problem)
            .into_iter()
            .filter(|&(id, _)| !notation.problem.formulas[id].is_bang());
        let gauge = |(formula, _)| {
            let (before, after): (_, Vec<_>) =
                (here.count(formula), premises.iter().map(|premise| premise.count(formula)).collect());
            Self { formula, before, idle: rule == Rule::Idle && after != [before], after }
        };
        let mut gauges: Vec<_> = counted.map(gauge).collect();
        if gauges.len() > room {
            gauges.sort_by_key(|gauge| gauge.after.iter().sum::<usize>() == gauge.before);
        }
        gauges
    }

    pub fn cells(&self) -> [Line; 2] {
        let before = self.before as u64;
        if self.idle {
            return [
                Line::new(units("■", before), Tone::Bad),
                Line::new(format!("{before} stays"), Tone::Bad),
            ];
        }
        bar(before, &self.after.iter().map(|&count| count as u64).collect::<Vec<_>>())
    }
}

/// A counter's bar and figures. `■` is a unit that stays or is shared out, `□` one that comes, `×` one that goes.
pub fn bar(before: u64, after: &[u64]) -> [Line; 2] {
    let total = after.iter().fold(0, |sum: u64, &count| sum.saturating_add(count));
    let bar = Line::new(units("■", before.min(total)), Tone::Rule)
        .and(units("□", total.saturating_sub(before)), Tone::Good)
        .and(units("×", before.saturating_sub(total)), Tone::Unsure);
    let figures = match after {
        // A split would have to share it out, so this is a fork.
        [left, right] if before > 0 && [*left, *right] == [before; 2] => {
            format!("{before} → {left} & {right} copied")
        }
        [left, right] => format!("{before} → {left} | {right}"),
        _ if total == before => total.to_string(),
        _ => format!("{before} → {total}"),
    };
    [bar, Line::text(figures)]
}

fn units(sign: &str, count: u64) -> String {
    const MOST: u64 = 6;
    sign.repeat(count.min(MOST) as usize) + if count > MOST { "…" } else { "" }
}

/// One ω-vector of an invariant, with the counters that it needs in scope.
pub fn fact(fact: &Fact, charset: Charset, name: impl Fn(Counter) -> String) -> Line {
    let count = |&(counter, count): &(Counter, u64)| match count {
        OMEGA => format!("{}: {}", name(counter), charset.pick("ω", "omega")),
        _ => format!("{}: {count}", name(counter)),
    };
    let counts: Vec<_> = fact.count.iter().map(count).collect();
    let line = Line::faint("pays ")
        .and(if counts.is_empty() { "nothing".into() } else { counts.join(", ") }, Tone::Formula);
    if fact.need.is_empty() {
        return line;
    }
    line.and("; needs ", Tone::Faint)
        .and(fact.need.iter().copied().map(name).collect::<Vec<_>>().join(", "), Tone::Formula)
}

/// Why a state may have fewer facts than one would think.
pub fn demands(certificate: &Certificate, state: StateId, name: impl Fn(Counter) -> String) -> Option<Line> {
    let names: Vec<_> = certificate.demands(state).map(name).collect();
    let line = Line::faint("only facts that pay ").and(names.join(", "), Tone::Formula);
    (!names.is_empty()).then(|| line.and(" can help the start; no others are kept", Tone::Faint))
}

/// Which counters an invariant counts, and how to read its facts.
pub fn invariant_key(invariant: &Invariant, charset: Charset, name: impl Fn(Counter) -> String) -> String {
    const MOST: usize = 8;
    let counted: Vec<_> = (0..invariant.counted.len())
        .map(Counter::new)
        .filter(|&counter| invariant.counted[counter])
        .collect();
    let mut names: Vec<_> = counted.iter().copied().take(MOST).map(name).collect();
    names.extend((counted.len() > MOST).then(|| format!("and {} more", counted.len() - MOST)));
    let omega = charset.pick("ω", "omega");
    match counted.len() {
        0 => format!("No counter had to be counted: all stand at {omega}, any number."),
        all if all == invariant.counted.len() => format!("Every counter is counted; {omega} is any number."),
        _ => format!("Counted: {}. The others stand at {omega}, any number.", names.join(", ")),
    }
}

/// The drawing of a sequent's machine, or its counters over time, for a proof or a near miss if there is one.
pub fn part(
    _part: Part,
    _problem: &Problem,
    _proof: Option<&Proof>,
    _charset: Charset,
) -> Result<Vec<Block>, Refused> {
    Err(Refused("there is no drawing of it".into()))
}
