//! What a problem was made from.

use std::sync::Arc;

use super::Problem;

/// A logic may read its input in a way of its own, as FDE reads → as ⊨, so
/// another logic has to start from the input and not from that reading.
#[derive(Clone, Debug)]
pub(super) enum Origin {
    /// The program made the sequent.
    Built,
    /// A user typed it. It has another reading with `↔`, or with arrows in a row and no brackets.
    Typed { text: Arc<str>, has_other_reading: bool },
    /// The program made this problem, and then a user asked for another logic or negation.
    Switched(Arc<Problem>),
}

impl Origin {
    /// What was typed, if it has another reading.
    pub fn ambiguous_text(&self) -> Option<&str> {
        match self {
            Self::Typed { text, has_other_reading: true } => Some(text),
            _ => None,
        }
    }
}
