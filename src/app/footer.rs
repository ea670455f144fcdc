//! The footer: one row of hints such as `x export`, each of which can be clicked in place of its
//! key.
//!
//! Each hint comes from a `Binding`, a row of the key table. These hints are not to be confused
//! with `Action::Hint`, which asks for help with a proof.

use ratatui::layout::Rect;

use super::action::{Action, Click};
use super::keys::Binding;
use super::widget::Canvas;
use crate::output::{Line, Tone};

/// The blank columns after each hint.
const GAP: usize = 2;

/// The hints that end the footer however narrow it is, as far as their keys are in force.
const ALWAYS_SHOWN: [(Action, &str); 3] =
    [(Action::Hint, "hint"), (Action::Help, "help"), (Action::Quit, "quit")];

/// Draws the hints of as many bindings as fit, and after them those of `ALWAYS_SHOWN`.
pub fn draw_footer(canvas: &mut Canvas, area: Rect, bindings: &[&Binding]) {
    let mut column = 0;
    for (binding, line) in choose_hints(canvas, area.width.into(), bindings) {
        let line = line.fit(canvas.charset);
        let target = canvas.put(area, column, 0, &line.slice(0, line.width() - GAP));
        record_clicks(canvas, target, binding);
        column += line.width();
    }
}

/// The bindings that the footer shows, from left to right, each with its hint.
fn choose_hints<'a>(
    canvas: &Canvas,
    width: usize,
    bindings: &[&'a Binding],
) -> Vec<(&'a Binding, Line)> {
    let mut last = Vec::new();
    for (action, word) in ALWAYS_SHOWN {
        if let Some(&binding) = bindings.iter().find(|binding| binding.first_action() == action) {
            last.push((binding, hint(binding, word)));
        }
    }
    // The gap after the last hint needs no room.
    let mut room = (width + GAP).saturating_sub(last.iter().map(|(_, line)| line.width()).sum());
    let mut hints = Vec::new();
    for &binding in bindings {
        if binding.hint.is_empty() || binding.first_action() == Action::Hint {
            continue;
        }
        let line = hint(binding, binding.hint);
        let Some(left) = room.checked_sub(canvas.width(&line)) else { break };
        room = left;
        hints.push((binding, line));
    }
    hints.extend(last);
    hints
}

/// A binding's keys and a word for what they do, with the gap after them.
fn hint(binding: &Binding, word: &str) -> Line {
    Line::new(binding.label, Tone::Key).and(format!(" {word}  "), Tone::Text)
}

/// Makes a hint clickable. In one for a pair of keys, such as `←→ step` or `+ - unfold`, each sign
/// stands for its own key.
fn record_clicks(canvas: &mut Canvas, target: Rect, binding: &Binding) {
    let keys = binding.distinct_keys();
    let signs: Vec<_> = binding.label.chars().collect();
    // A pair has two keys, and a label of two signs with perhaps a space between them.
    let (&[(_, first), (_, second)], [_, _] | [_, ' ', _]) = (&keys[..], &signs[..]) else {
        return canvas.on_click(target, Click::Act(binding.first_action()));
    };
    // A click on the word does what leads on: `→` of `←→`, and `+` of `+ -`.
    let of_word = if signs.len() == 2 { second } else { first };
    canvas.on_click(target, Click::Act(of_word));
    let sign_at = |offset: usize| Rect { x: target.x + offset as u16, width: 1, ..target };
    canvas.on_click(sign_at(0), Click::Act(first));
    canvas.on_click(sign_at(signs.len() - 1), Click::Act(second));
}
