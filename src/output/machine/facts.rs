//! Prints the facts of an invariant, which is the oracle's evidence that a machine has no run.
//!
//! A *fact* bounds what a run from one state can use up, or *pay*, and lists the counters that it
//! *needs* to have in scope. It is printed as `pays a: 1; needs b`. The count ω stands for any
//! number.

use crate::kernel::{Certificate, Counter, Fact, Invariant, OMEGA, StateId};
use crate::output::{Line, Tone};
use crate::syntax::Charset;

/// Prints one fact. `name` gives the name of a counter.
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

/// Names the counters that a run from this state has to pay for, to be part of a run from the root.
/// A certificate may leave out the facts that do not pay for them, so this explains why the state
/// has few facts. Returns `None` if there are no such counters.
pub fn demands(
    certificate: &Certificate,
    state: StateId,
    name: impl Fn(Counter) -> String,
) -> Option<Line> {
    let names: Vec<_> = certificate.demands(state).map(name).collect();
    if names.is_empty() {
        return None;
    }
    Some(
        Line::faint("only facts that pay ")
            .and(names.join(", "), Tone::Formula)
            .and(" can help the start; no others are kept", Tone::Faint),
    )
}

/// Says which counters an invariant counts, and what ω means. To keep its facts few, an invariant
/// may give real counts for only some counters, and ω for all the others.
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
    if counted.is_empty() {
        format!("No counter had to be counted: all stand at {omega}, any number.")
    } else if counted.len() == invariant.counted.len() {
        format!("Every counter is counted; {omega} is any number.")
    } else {
        format!("Counted: {}. The others stand at {omega}, any number.", names.join(", "))
    }
}

/// Lists every state with its facts. `state` and `counter` give the names.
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
