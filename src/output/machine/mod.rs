//! Machines drawn and their counters over time; here, one step's counters and the oracle's facts, in symbols.

mod bvass;
pub mod dot;
mod excerpt;
mod formula;
mod names;
pub mod sheet;
pub mod system;
mod timeline;

pub use bvass::{COPY, Cursor, DrawableMachine, Tally};
pub use excerpt::{Excerpt, Unfolded};
pub use formula::{Hop, OfFormula, Titles, lacking, moves, no_cover};
pub use names::{MachineNames, flow};
pub use sheet::part;
pub use timeline::{Highlight, Timeline};

use crate::kernel::{
    Certificate, Counter, Derivation, Fact, Invariant, OMEGA, Rule, StateId, StepId,
};
use crate::output::{Line, Notation, Tone};
use crate::syntax::{Charset, FormulaId};

/// How to read a timeline.
pub const UNITS: &str = "■ a unit that stays   □ one that comes   × one that goes";

/// What stands before a rule's targets. In ASCII it has to differ from an implication.
pub fn arrow(charset: Charset) -> &'static str {
    charset.pick(" ─▶ ", " ==> ")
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
        let here = proof[step].conclusion.hypotheses();
        let rule = proof[step].rule;
        let mut premises: Vec<_> =
            proof.premises(step).map(|premise| premise.hypotheses()).collect();
        if premises.is_empty() {
            premises.push(if rule == Rule::Open { here.clone() } else { <_>::default() });
        }
        let all = premises.iter().fold(here.clone(), |all, premise| all.plus(premise));
        let counted = all
            .listed(notation.problem)
            .into_iter()
            .filter(|&(id, _)| !notation.problem.formulas()[id].is_bang());
        let gauge = |(formula, _)| {
            let before = here.count(formula);
            let after: Vec<_> = premises.iter().map(|premise| premise.count(formula)).collect();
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
fn bar(before: u64, after: &[u64]) -> [Line; 2] {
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
pub fn demands(
    certificate: &Certificate,
    state: StateId,
    name: impl Fn(Counter) -> String,
) -> Option<Line> {
    let names: Vec<_> = certificate.demands(state).map(name).collect();
    let line = Line::faint("only facts that pay ").and(names.join(", "), Tone::Formula);
    (!names.is_empty()).then(|| line.and(" can help the start; no others are kept", Tone::Faint))
}

/// Which counters an invariant counts, and how to read its facts.
pub fn invariant_key(
    invariant: &Invariant,
    charset: Charset,
    name: impl Fn(Counter) -> String,
) -> String {
    const MOST: usize = 8;
    let counted: Vec<_> = (0..invariant.counted.len())
        .map(Counter::new)
        .filter(|&counter| invariant.counted[counter])
        .collect();
    let mut names: Vec<_> = counted.iter().copied().take(MOST).map(name).collect();
    if counted.len() > MOST {
        names.push(format!("and {} more", counted.len() - MOST));
    }
    let omega = charset.pick("ω", "omega");
    match counted.len() {
        0 => format!("No counter had to be counted: all stand at {omega}, any number."),
        all if all == invariant.counted.len() => {
            format!("Every counter is counted; {omega} is any number.")
        }
        _ => format!("Counted: {}. The others stand at {omega}, any number.", names.join(", ")),
    }
}

/// Every state with its facts.
pub fn invariant_lines(
    invariant: &Invariant,
    certificate: Option<&Certificate>,
    charset: Charset,
    state: &dyn Fn(StateId) -> String,
    counter: &dyn Fn(Counter) -> String,
) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, facts) in invariant.facts.iter().enumerate() {
        let id = StateId::new(index);
        lines.push(
            Line::new(state(id), Tone::Focus)
                .and(if facts.is_empty() { ": no facts" } else { ":" }, Tone::Text),
        );
        let listed = facts.iter().map(|known| fact(known, charset, counter));
        let demands = certificate.and_then(|certificate| demands(certificate, id, counter));
        lines.extend(listed.chain(demands).map(|line| Line::text("  ").then(&line)));
    }
    lines
}
