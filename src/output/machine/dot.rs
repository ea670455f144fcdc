//! A system as a Graphviz drawing.

use std::fmt::Write;

use crate::kernel::{System, SystemRule};

pub fn dot(system: &System) -> String {
    let quoted = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let remarks: String = system.remarks.iter().map(|remark| quoted(remark) + "\\l").collect();
    let mut dot =
        format!("digraph bvass {{\n  rankdir=LR;\n  label=\"{remarks}\";\n  labeljust=l;\n");
    dot += "  node [shape=box, style=rounded];\n  start [shape=none, label=\"\"];\n";
    for state in system.state_ids() {
        let rings = if state == system.leaf { ", peripheries=2" } else { "" };
        _ = writeln!(
            dot,
            "  s{} [label=\"{}\"{rings}];",
            state.index(),
            quoted(&system.states[state])
        );
    }
    _ = writeln!(dot, "  start -> s{};", system.root.index());
    for (number, rule) in system.rules.iter().enumerate() {
        let from = rule.from().index();
        _ = match rule {
            SystemRule::Unary { vector, to, .. } => {
                writeln!(
                    dot,
                    "  s{from} -> s{} [label=\"{}\"];",
                    to.index(),
                    quoted(&system.counters.vector_text(vector))
                )
            }
            SystemRule::Split { left, right, .. } | SystemRule::Fork { left, right, .. } => {
                writeln!(
                    dot,
                    "  r{number} [{}, width=0.25, fixedsize=true];\n  \
                 s{from} -> r{number} [arrowhead=none];\n  r{number} -> s{};\n  r{number} -> s{};",
                    if rule.is_fork() {
                        "shape=square, label=\"&amp;\""
                    } else {
                        "shape=circle, label=\"+\""
                    },
                    left.index(),
                    right.index()
                )
            }
        };
    }
    dot + "}\n"
}
