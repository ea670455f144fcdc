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
    /// A user typed this text. `has_other_reading` is true if the text has `↔`, which may be a
    /// fusion or a conjunction, or arrows in a row as in `a -> b -> c`, which may group either way.
    Typed { text: Arc<str>, has_other_reading: bool },
    /// The program made the problem that is held here, and then a user asked for it in another
    /// logic or with another negation. With no text to go back to, the next such change starts from
    /// the held problem.
    Switched(Arc<Problem>),
}

impl Problem {
    pub(in crate::syntax) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(in crate::syntax) fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// Returns the typed text, if that has another reading.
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

    /// Whether the problem may have been typed with `↔`. This is also true of a text that has an
    /// equivalence written out, if it has arrows in a row too.
    pub fn has_typed_equivalence(&self) -> bool {
        self.ambiguous_text().is_some() && self.has_equivalence()
    }
}
