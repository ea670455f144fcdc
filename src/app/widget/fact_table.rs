//! The oracle's facts for a machine: its states on the left, and on the right the facts and the
//! rules of the selected state. A *fact* says how much a run from its state can use up;
//! docs/oracle.md has an example.

use ratatui::layout::Rect;

use super::{Canvas, ListWithDetails, inset, split_bottom};
use crate::kernel::{Certificate, Counter, Invariant, Machine, Onward, StateId, Transition};
use crate::output::{Line, Tone, machine, why::counted};
use crate::syntax::Charset;

/// What the table shows, borrowed for one drawing. Its cursor belongs to the caller.
#[derive(Clone, Copy)]
pub struct FactTable<'a> {
    pub machine: &'a Machine,
    pub invariant: &'a Invariant,
    /// The certificate, if the kernel has accepted the facts. It knows each state's *demands*: the
    /// counters that a fact has to pay for in order to be kept.
    pub certificate: Option<&'a Certificate>,
    pub state_name: &'a dyn Fn(StateId) -> String,
    pub counter_name: &'a dyn Fn(Counter) -> String,
}

impl FactTable<'_> {
    pub fn draw(&self, canvas: &mut Canvas, area: Rect, list: &mut ListWithDetails) {
        let [panes, key] = split_bottom(area, 3);
        let charset = canvas.charset;
        let row = |index: usize, _| {
            let count = Line::faint(format!("{:>2} ", self.invariant.facts[index].len()));
            count.and((self.state_name)(StateId::new(index)), Tone::Formula)
        };
        let (selected, right) = list.draw(canvas, panes, "Facts, state", self.machine.states, row);

        let state = StateId::new(selected);
        let facts = &self.invariant.facts[selected];
        let rules: Vec<_> = self.machine.rules.iter().filter(|rule| rule.from == state).collect();
        // The items are a heading, the facts, another heading, and the rules.
        let rules_heading = facts.len() + 1;
        let item = |index: usize, width: usize| {
            let numbered = |number: usize, line: Line| {
                line.fit(charset).hanging(&Line::faint(format!("{number}. ")), width)
            };
            if index == 0 {
                self.facts_heading(state, width, charset)
            } else if index < rules_heading {
                numbered(index, machine::fact(&facts[index - 1], charset, self.counter_name))
            } else if index == rules_heading {
                vec![Line::default(), Line::new(counted(rules.len(), "rule"), Tone::Heading)]
            } else {
                let number = index - rules_heading;
                numbered(number, self.rule_line(rules[number - 1], charset))
            }
        };
        list.draw_details(
            canvas,
            right,
            &(self.state_name)(state),
            rules_heading + 1 + rules.len(),
            item,
        );
        canvas.paragraph(inset(key, 1, 0), &self.how_to_read(charset));
    }

    /// Says what a fact means, and what these facts show.
    pub fn how_to_read(&self, charset: Charset) -> Line {
        let verdict = if self.invariant.facts[Machine::ROOT].is_empty() {
            "The start has none: there is no run."
        } else {
            "The start has one: there is a run."
        };
        let needs = if self.machine.scoped { ", and what it needs assumed" } else { "" };
        let key = machine::invariant_key(self.invariant, charset, self.counter_name);
        Line::text(format!(
            "A fact says how much a run from its state can use up (pays){needs}. {verdict} {key}"
        ))
    }

    /// How many facts a state has, and what it demands of them.
    fn facts_heading(&self, state: StateId, width: usize, charset: Charset) -> Vec<Line> {
        const MOST_ROWS_OF_DEMANDS: usize = 4;
        let count = self.invariant.facts[state].len();
        let mut lines = vec![Line::new(counted(count, "fact"), Tone::Heading)];
        if let Some(certificate) = self.certificate
            && let Some(demands) = machine::demands(certificate, state, self.counter_name)
        {
            lines
                .extend(demands.fit(charset).wrapped(width).into_iter().take(MOST_ROWS_OF_DEMANDS));
        }
        lines
    }

    /// What a rule does to the counters, and where it leads.
    fn rule_line(&self, rule: &Transition, charset: Charset) -> Line {
        let mut effects = Vec::new();
        for (sign, amounts) in [('−', &rule.uses), ('+', &rule.assumes)] {
            for &(counter, amount) in amounts.iter() {
                let name = (self.counter_name)(counter);
                effects.push(if amount == 1 {
                    format!("{sign}{name}")
                } else {
                    format!("{sign}{amount} {name}")
                });
            }
        }
        if rule.zero_test {
            effects.push("zero test".into());
        }
        let effects = if effects.is_empty() { "no change".into() } else { effects.join(" ") };

        let targets: Vec<_> =
            rule.premises().iter().map(|&state| (self.state_name)(state)).collect();
        let targets = match rule.onward {
            Onward::Leaf => "done".into(),
            Onward::Absorb => "done, whatever the counters are".into(),
            Onward::Fork(_) => targets.join("  &  "),
            Onward::To(_) | Onward::Split(_) => targets.join("  +  "),
        };
        Line::new(effects, Tone::Rule)
            .and(machine::arrow(charset), Tone::Faint)
            .and(targets, Tone::Formula)
    }
}
