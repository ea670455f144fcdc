//! Formulas, sequents and logics: how they are stored, read and printed. The kernel trusts this
//! folder.
//!
//! | files | job |
//! |---|---|
//! | `formula.rs`, `sequent.rs`, `id.rs`, `spread.rs` | the arena that formulas live in, and operations on them |
//! | `logic.rs`, `postulate.rs` | the tables of the logics and of their conditions on frames |
//! | `problem/` | a sequent in a logic, which is what evidence is checked against |
//! | `parse.rs`, `reread.rs` | from a text to a problem |
//! | `grammar.rs`, `plain.rs`, `reader.rs`, `precedence.rs`, `polish.rs`, `name.rs`, `greek.rs` | the steps of reading: text to tokens, and tokens to formulas |
//! | `error.rs`, `diagnose.rs`, `note.rs`, `arrows.rs`, `suspect.rs` | errors, and notes on how an input was read |
//! | `print.rs`, `charset.rs` | from a formula to a text |

mod arrows;
mod charset;
mod diagnose;
mod error;
mod formula;
mod grammar;
mod greek;
mod id;
mod logic;
mod name;
mod note;
mod parse;
mod plain;
mod polish;
mod postulate;
mod precedence;
mod print;
mod problem;
mod reader;
mod reread;
mod sequent;
mod spread;
mod suspect;
#[cfg(test)]
mod tests;

pub use charset::Charset;
pub use error::{SyntaxError, printable};
pub use formula::{Brackets, Equivalence, Formula, FormulaId, Formulas, GrowOnly};
pub use grammar::{MAX_BRACKETS, MAX_BYTES, MAX_CONNECTIVES};
pub use greek::greek_command;
pub(crate) use id::id;
pub use logic::{Language, Logic, LogicName, Restriction};
pub use name::in_plain_letters;
pub use note::Note;
pub use parse::{
    Dialect, bytes_to_read, canonical_sign, may_have_equivalence, read, read_formula, read_sequent,
    read_typed,
};
pub use postulate::{Law, Postulate, Postulates, Relation, SOME_WORLD, VARIABLES, WorldName};
pub use print::{Occurrence, Polarity, Treatment};
pub use problem::{Calculi, MachineRole, ModelKind, Problem, SequentKey};
pub use reader::excess_size;
pub use reread::{left_grouped, with_other_equivalence};
pub use sequent::{Features, Negation, Sequent, Turnstile};
