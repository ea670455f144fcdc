//! What the countermodel editor says: about the cell at the cursor, and about what still keeps the
//! model from being a countermodel.
//!
//! A *switch* is a cell by which the user sets the model. A *breach* is one place at which a frame
//! fails a condition of its logic. A frame's *prospect* is what a job has found out about it: which
//! missing triples the logic forces, and whether any valuation on it refutes the sequent. A set of
//! worlds is a number with one bit for each world.

use super::{ModelEditor, Prospect, SwitchRow};
use crate::app::jobs::Job;
use crate::handwork::Model;
use crate::kernel::{Breach, Condition, Rejection, WorldSet, Worlds};
use crate::output::why::frame::FrameNarrator;
use crate::output::{Line, Tone};
use crate::syntax::{Charset, Postulate};

const MOST_BREACHES: usize = 12;

impl ModelEditor {
    /// Explains the cell at the cursor. Returns `None` for a matrix, which has its reasons beside
    /// its values.
    pub(super) fn cell_words(&self, width: usize) -> Option<Line> {
        let Model::Frame { worlds, names } = &self.attempt().model else { return None };
        if let Some(part) = self.inspected {
            let whole = self.whole_formula();
            let narrator = FrameNarrator::new(worlds, names, &whole, width / 3)?;
            let claim = narrator.claim(whole.visible_parts()[part], self.column);
            return Some(narrator.episode(claim).words);
        }
        let row = *self.rows().get(self.row.selected)?;
        Some(Line::faint(self.switch_words(row, worlds, names)))
    }

    /// Says what the switch of a row means in the cursor's column, whose world is called z here.
    fn switch_words(&self, row: SwitchRow, worlds: &Worlds, names: &[String]) -> String {
        let z = &names[self.column];
        let has_z = |set: WorldSet| set >> self.column & 1 == 1;
        match row {
            SwitchRow::Normal if has_z(worlds.normal) => {
                format!("{z} is normal: a world at which every theorem has to be true.")
            }
            SwitchRow::Normal => {
                format!("{z} is not normal, so even a theorem may be false there.")
            }
            SwitchRow::Star => {
                let star = &names[worlds.star[self.column]];
                format!("{z}* is {star}: ¬A is true at {z} just if A is false at {star}.")
            }
            SwitchRow::Atom(atom) => {
                let name = self.problem.formulas().brief(atom, Charset::Unicode, 20);
                let truth = worlds.truths.get(&atom).is_some_and(|&set| has_z(set));
                format!("{name} is {truth} at {z}, as you set it. → goes on to the other formulas.")
            }
            SwitchRow::Access(first, second) => {
                let x = &names[first];
                let y = &names[second];
                let verb =
                    if worlds.has([first, second, self.column]) { "holds" } else { "would say" };
                let mut words =
                    format!("R {x} {y} {z} {verb}: A → B at {x} and A at {y} give B at {z}.");
                let is_x_normal = worlds.normal >> first & 1 == 1;
                if is_x_normal {
                    words += &format!(" As {x} is normal, that is {y} ≤ {z}.");
                }
                words
            }
        }
    }

    /// Returns the text of the lower pane: any hint or remark, and then how the model stands.
    pub(super) fn words(&self) -> Vec<Line> {
        let mut lines = Vec::from_iter(self.hints.words());
        let success = |words| {
            Line::new("✓ ", Tone::Good).and(format!("Refuted and checked: {words}."), Tone::Text)
        };
        match (&self.checked, &self.attempt().model) {
            (Ok(()), Model::Frame { .. }) => {
                lines.push(success("every condition holds, and it is false at a normal world"))
            }
            (Ok(()), Model::Matrix { .. }) => {
                lines.push(success("it takes a value that is not designated"))
            }
            (Err(cause), Model::Frame { worlds, names }) => {
                lines.extend(self.obstacles(worlds, names, cause))
            }
            (Err(cause), Model::Matrix { .. }) => lines.push(Line::text(format!(
                "It is no countermodel yet: {cause}. Enter chooses a value, and M another matrix."
            ))),
        }
        lines
    }

    /// Says what to do next about a frame that the kernel refuses for `cause`, and lists its
    /// breaches.
    fn obstacles(&self, worlds: &Worlds, names: &[String], cause: &Rejection) -> Vec<Line> {
        let breaches = worlds.breaches(&self.problem, MOST_BREACHES);
        let mut lines = Vec::from_iter(self.next_move(worlds, &breaches, cause));
        for (place, breach) in breaches.iter().enumerate() {
            let words = breach.words(names, &self.problem);
            lines.push(Line::new("✗ ", Tone::Bad).and(words, Tone::Text));
            if place == 0 {
                lines.extend(explain_order(breach).map(Line::faint));
            }
        }
        if lines.is_empty() {
            lines.push(Line::text(format!("It is no countermodel yet: {cause}.")));
        }
        lines
    }

    /// Suggests what to change in a frame, by its prospect if that is known.
    fn next_move(&self, worlds: &Worlds, breaches: &[Breach], cause: &Rejection) -> Option<Line> {
        // No added triple mends the lack of a normal world or a failure of heredity, so advice
        // about triples would only distract.
        let fails_heredity = breaches
            .first()
            .is_some_and(|breach| matches!(breach.condition, Condition::Heredity(_)));
        if worlds.normal == 0 || fails_heredity {
            return None;
        }
        let warning = |words: &str| Some(Line::new(words, Tone::Unsure));
        // Once the prospect is known, name the first obstacle: the triples fit no frame of the
        // logic, forced triples are missing, or no valuation refutes the sequent.
        if let Some(Some(prospect)) = self.prospect.as_ref().and_then(Job::get) {
            let Prospect { forced: Some(forced), .. } = prospect else {
                return warning(
                    "No frame of this logic has these triples, normal worlds and stars. Change \
                     one.",
                );
            };
            if !forced.is_empty() {
                return Some(Line::text("Press f to add the triples that these conditions force."));
            }
            if !prospect.refutes_with_more_triples {
                let or_star =
                    if self.rows().contains(&SwitchRow::Star) { "a star or " } else { "" };
                return warning(&format!(
                    "No valuation refutes it on this frame, even with more triples. Change \
                     {or_star}which worlds are normal, drop a triple, or add a world with +."
                ));
            }
            if !prospect.refutes_as_it_is && breaches.is_empty() {
                return warning(
                    "No valuation refutes it on this frame as it is. It needs another triple.",
                );
            }
        }
        // `cause`, the checker's reason to reject the model, is given only if there is no breach.
        if !breaches.is_empty() {
            return None;
        }
        Some(Line::text(format!("It is no countermodel yet: {cause}. Enter switches a cell.")))
    }
}

/// Explains the order ≤ among worlds, if the condition that is breached mentions it.
fn explain_order(breach: &Breach) -> Option<&'static str> {
    match breach.condition {
        Condition::Heredity(_) => Some(
            "x ≤ y says that y knows all that x does; a triple from a normal world says so. \
             Heredity is just that: what is true at x is true at y.",
        ),
        Condition::Monotony => Some(
            "x ≤ y says that y knows all that x does. Monotony asks that Rxyz stay true with a \
             world that knows less for x or y, or more for z.",
        ),
        Condition::Postulate(
            Postulate::Normality
            | Postulate::Reversal
            | Postulate::ExcludedMiddle
            | Postulate::Mingle,
        ) => {
            Some("x ≤ y says that y knows all that x does. It holds if Roxy does, for a normal o.")
        }
        Condition::Postulate(_) | Condition::Involution => None,
    }
}
