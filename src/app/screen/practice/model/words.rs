//! What the builder says: about the cell at the cursor, and about what still stands in the way.

use super::{ModelEditor, Prospect, Row};
use crate::app::jobs::Job;
use crate::handwork::Model;
use crate::kernel::{Breach, Condition, Worlds};
use crate::output::why::frame::FrameNarrator;
use crate::output::{Line, Tone};
use crate::syntax::{Charset, Postulate};

impl ModelEditor {
    /// Why the cell at the cursor is as it is. A matrix has its reasons beside its values.
    pub(super) fn cell_words(&self, width: usize) -> Option<Line> {
        let Model::Frame { worlds, names } = &self.sketch().model else { return None };
        if let Some(part) = self.inspected {
            let whole = self.whole();
            let teller = FrameNarrator::new(worlds, names, &whole, width / 3)?;
            return Some(
                teller.episode(teller.claim(whole.visible_parts()[part], self.column)).words,
            );
        }
        let z = &names[self.column];
        let is_in = |set: u32| set >> self.column & 1 == 1;
        Some(Line::faint(match *self.rows().get(self.row.selected)? {
            Row::Normal if is_in(worlds.normal) => {
                format!("{z} is normal: a world at which every theorem has to be true.")
            }
            Row::Normal => format!("{z} is not normal, so even a theorem may be false there."),
            Row::Star => format!(
                "{z}* is {0}: ¬A is true at {z} just if A is false at {0}.",
                names[worlds.star[self.column]]
            ),
            Row::Atom(atom) => {
                let holds = worlds.truths.get(&atom).is_some_and(|&set| is_in(set));
                format!(
                    "{} is {holds} at {z}, as you set it. → goes on to the other formulas.",
                    self.problem.formulas().brief(atom, Charset::Unicode, 20)
                )
            }
            Row::Access(first, second) => {
                let [x, y] = [&names[first], &names[second]];
                let state =
                    if worlds.has([first, second, self.column]) { "holds" } else { "would say" };
                let order = if worlds.normal >> first & 1 == 1 {
                    format!(" As {x} is normal, that is {y} ≤ {z}.")
                } else {
                    String::new()
                };
                format!("R {x} {y} {z} {state}: A → B at {x} and A at {y} give B at {z}.{order}")
            }
        }))
    }

    pub(super) fn words(&self) -> Vec<Line> {
        let mut lines = Vec::from_iter(self.hints.words());
        let checked = |words| {
            Line::new("✓ ", Tone::Good).and(format!("Refuted and checked: {words}."), Tone::Text)
        };
        match (&self.outcome, &self.sketch().model) {
            (Ok(()), Model::Frame { .. }) => {
                lines.push(checked("every condition holds, and it is false at a normal world"))
            }
            (Ok(()), Model::Matrix { .. }) => {
                lines.push(checked("it takes a value that is not designated"))
            }
            (Err(cause), Model::Frame { worlds, names }) => {
                lines.extend(self.obstacles(worlds, names, &cause.to_string()))
            }
            (Err(cause), Model::Matrix { .. }) => lines.push(Line::text(format!(
                "It is no countermodel yet: {cause}. Enter chooses a value, and M another matrix."
            ))),
        }
        lines
    }

    fn obstacles(&self, worlds: &Worlds, names: &[String], cause: &str) -> Vec<Line> {
        let breaches = worlds.breaches(&self.problem, 12);
        let warning = |words| Line::new(words, Tone::Unsure);
        let mut lines = Vec::from_iter(
            match self.prospect.as_ref().and_then(Job::get).and_then(Option::as_ref) {
                _ if worlds.normal == 0
                    || breaches.first().is_some_and(|breach| {
                        matches!(breach.condition, Condition::Heredity(_))
                    }) =>
                {
                    None
                }
                Some(Prospect { forced: None, .. }) => Some(warning(
                    "No frame of this logic has these triples, normal worlds and stars. Change one.",
                )),
                Some(Prospect { forced: Some(forced), .. }) if !forced.is_empty() => {
                    Some(Line::text("Press f to add the triples that these conditions force."))
                }
                Some(Prospect { by_triples: false, .. }) => {
                    Some(warning(if self.rows().contains(&Row::Star) {
                        "No valuation refutes it on this frame, even with more triples. Change a star or which worlds are normal, drop a triple, or add a world with +."
                    } else {
                        "No valuation refutes it on this frame, even with more triples. Change which worlds are normal, drop a triple, or add a world with +."
                    }))
                }
                Some(Prospect { by_valuation: false, .. }) if breaches.is_empty() => Some(warning(
                    "No valuation refutes it on this frame as it is. It needs another triple.",
                )),
                _ if breaches.is_empty() => Some(Line::text(format!(
                    "It is no countermodel yet: {cause}. Enter switches a cell."
                ))),
                _ => None,
            },
        );
        for (place, breach) in breaches.iter().enumerate() {
            lines.push(
                Line::new("✗ ", Tone::Bad).and(breach.words(names, &self.problem), Tone::Text),
            );
            lines.extend(gloss(breach).filter(|_| place == 0).map(Line::faint));
        }
        if lines.is_empty() {
            lines.push(Line::text(format!("It is no countermodel yet: {cause}.")));
        }
        lines
    }
}

fn gloss(breach: &Breach) -> Option<&'static str> {
    Some(match breach.condition {
        Condition::Heredity(_) => {
            "x ≤ y says that y knows all that x does; a triple from a normal world says so. Heredity is just that: what is true at x is true at y."
        }
        Condition::Monotony => {
            "x ≤ y says that y knows all that x does. Monotony asks that Rxyz stay true with a world that knows less for x or y, or more for z."
        }
        Condition::Postulate(
            Postulate::Normality
            | Postulate::Reversal
            | Postulate::ExcludedMiddle
            | Postulate::Mingle,
        ) => "x ≤ y says that y knows all that x does. It holds if Roxy does, for a normal o.",
        Condition::Postulate(_) | Condition::Involution => return None,
    })
}
