//! What a problem was made from.
//!
//! A logic may read its input in a way of its own, as FDE reads → as ⊨. Another logic then has to
//! start from the input and not from that reading, so a problem remembers its input. No verdict
//! depends on it.

use std::sync::Arc;

use super::Problem;

#[derive(Clone, Debug)]
pub(in crate::syntax) enum Origin {
    /// The program made the sequent.
    Built,
    /// A user typed it. It has another reading with `↔`, or with arrows in a row and no brackets.
    Typed { text: Arc<str>, has_other_reading: bool },
    /// The program made this problem, and then a user asked for another logic or negation.
    Switched(Arc<Problem>),
}

impl Problem {
    pub(in crate::syntax) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(in crate::syntax) fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// What was typed, if it has another reading.
    pub(in crate::syntax) fn ambiguous_text(&self) -> Option<&str> {
        match &self.origin {
            Origin::Typed { text, has_other_reading: true } => Some(text),
            _ => None,
        }
    }

    /// Whether some subformula is `A ↔ B`, in either reading.
    pub fn has_equivalence(&self) -> bool {
        self.subformulas.iter().any(|&id| self.formulas.equivalents(id).is_some())
    }

    /// Whether it was typed with `↔`, or at least may have been.
    pub fn has_typed_equivalence(&self) -> bool {
        self.ambiguous_text().is_some() && self.has_equivalence()
    }
}
