//! How large typed work may be.
//!
//! Each limit is far above what anyone writes, and keeps the readers quick on any input. An error
//! from here is a clause for the user, such as "it is longer than the limit of 16 MiB".

use crate::syntax::MAX_BYTES;

/// The most bytes in one typed proof or countermodel, and in a file of them.
pub const MAX_TYPED_BYTES: usize = 16 << 20;
const MAX_LINES: usize = 200_000;
const MAX_NUMBERS_IN_A_LINE: usize = 20_000;
/// The most citations in all the lines of a proof together.
pub(super) const MAX_CITATIONS: usize = 400_000;
/// The most bytes in a countermodel, not counting its comments and the line `refutes …`, which
/// states its sequent.
pub(super) const MAX_MODEL_BYTES: usize = 1 << 20;

/// Refuses a text that has too many bytes.
pub fn check_length(text: &str) -> Result<(), String> {
    if text.len() > MAX_TYPED_BYTES {
        return Err("it is longer than the limit of 16 MiB".into());
    }
    Ok(())
}

/// Refuses a text that has too many bytes or too many lines.
pub(super) fn check_text(text: &str) -> Result<(), String> {
    check_length(text)?;
    if text.lines().nth(MAX_LINES).is_some() {
        return Err("it has more than the limit of 200,000 lines".into());
    }
    Ok(())
}

/// Refuses a line of a Fitch proof that has too many bytes or too many numbers. Call it before the
/// parser, which keeps a token for each number.
pub(super) fn check_line(line: &str) -> Result<(), &'static str> {
    if line.len() > MAX_BYTES {
        return Err("it is longer than the limit of 4 MiB");
    }
    // The digits in a name such as `p1` or `p_1` are no number.
    let starts_a_number = |pair: &&[u8]| {
        pair[1].is_ascii_digit() && !pair[0].is_ascii_alphanumeric() && pair[0] != b'_'
    };
    if line.as_bytes().windows(2).filter(starts_a_number).nth(MAX_NUMBERS_IN_A_LINE).is_some() {
        return Err("it has more than the limit of 20,000 numbers");
    }
    Ok(())
}
