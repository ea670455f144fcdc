//! The parser that pest makes of `grammar/sequent.pest`, and the limits on what it is given.

pub const MAX_BYTES: usize = 4 << 20;
pub const MAX_CONNECTIVES: usize = 100_000;
pub const MAX_BRACKETS: usize = 1_000;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/sequent.pest"]
pub(super) struct Grammar;
