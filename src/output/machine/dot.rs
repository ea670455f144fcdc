//! Writes a user's system in the DOT language, for Graphviz to lay out.
//!
//! State number n is the node `sn`. A rule with one target is an edge. A split or a fork with
//! number n gets a small node `rn` of its own, since an edge in DOT cannot branch.
//!
//! For example, a split from state 0 into the states 1 and 2, as rule 3, gives the edges
//! `s0 -> r3`, `r3 -> s1` and `r3 -> s2`.

use std::fmt::Write;

use crate::kernel::{System, SystemRule};

pub fn dot(system: &System) -> String {
    // `\l` ends a line of a label and sets it flush left.
    let remarks: String = system.remarks.iter().map(|remark| escaped(remark) + "\\l").collect();
    let mut dot =
        format!("digraph bvass {{\n  rankdir=LR;\n  label=\"{remarks}\";\n  labeljust=l;\n");
    dot += "  node [shape=box, style=rounded];\n  start [shape=none, label=\"\"];\n";
    for state in system.state_ids() {
        let name = escaped(&system.states[state]);
        let rings = if state == system.leaf { ", peripheries=2" } else { "" };
        _ = writeln!(dot, "  s{} [label=\"{name}\"{rings}];", state.index());
    }
    _ = writeln!(dot, "  start -> s{};", system.root.index());
    for (number, rule) in system.rules.iter().enumerate() {
        let from = rule.from().index();
        match rule {
            SystemRule::Unary { vector, to, .. } => {
                let label = escaped(&system.counters.vector_text(vector));
                _ = writeln!(dot, "  s{from} -> s{} [label=\"{label}\"];", to.index());
            }
            SystemRule::Split { left, right, .. } | SystemRule::Fork { left, right, .. } => {
                let look = if rule.is_fork() {
                    "shape=square, label=\"&amp;\""
                } else {
                    "shape=circle, label=\"+\""
                };
                _ = writeln!(dot, "  r{number} [{look}, width=0.25, fixedsize=true];");
                _ = writeln!(dot, "  s{from} -> r{number} [arrowhead=none];");
                _ = writeln!(dot, "  r{number} -> s{};", left.index());
                _ = writeln!(dot, "  r{number} -> s{};", right.index());
            }
        }
    }
    dot + "}\n"
}

/// Makes a text safe between the quotes of a label, in which Graphviz also reads HTML entities.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
