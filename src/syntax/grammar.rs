//! The parser that pest makes of `grammar/sequent.pest`, and the limits on what it is given.

/// The longest input, and the most that the names of its atoms may take when it is written out.
pub const MAX_BYTES: usize = 4 << 20;
/// The most connectives of a sequent. Commas count too, and each `↔` counts as written out.
pub const MAX_CONNECTIVES: usize = 100_000;
/// The deepest that typed brackets may nest.
pub const MAX_BRACKETS: usize = 1_000;

/// Deriving the parser also makes the enum `Rule`, with a variant for each rule of the grammar.
#[derive(pest_derive::Parser)]
#[grammar = "grammar/sequent.pest"]
pub(super) struct Grammar;
