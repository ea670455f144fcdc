//! How large typed work may be. Each limit is far above what anyone writes, and keeps a reader quick.

use crate::syntax::MAX_BYTES;

/// For any one typed proof or countermodel, and for a file of them.
pub const MAX_TYPED_BYTES: usize = 16 << 20;
const MAX_LINES: usize = 200_000;
const MAX_NUMBERS_IN_A_LINE: usize = 20_000;
pub(super) const MAX_CITATIONS: usize = 400_000;
/// For all the lines of a countermodel but `refutes`.
pub(super) const MAX_MODEL_BYTES: usize = 1 << 20;

pub fn check_length(text: &str) -> Result<(), String> {
    if text.len() > MAX_TYPED_BYTES {
        return Err("it is longer than the limit of 16 MiB".into());
    }
    Ok(())
}

pub(super) fn check_text(text: &str) -> Result<(), String> {
    check_length(text)?;
    if text.lines().nth(MAX_LINES).is_some() {
        return Err("it has more than the limit of 200,000 lines".into());
    }
    Ok(())
}

/// For a line of a Fitch proof, before the parser keeps a token for each number in it.
pub(super) fn check_line(line: &str) -> Result<(), &'static str> {
    if line.len() > MAX_BYTES {
        return Err("it is longer than the limit of 4 MiB");
    }
    let starts_a_number = |pair: &&[u8]| {
        pair[1].is_ascii_digit() && !pair[0].is_ascii_alphanumeric() && pair[0] != b'_'
    };
    if line.as_bytes().windows(2).filter(starts_a_number).nth(MAX_NUMBERS_IN_A_LINE).is_some() {
        return Err("it has more than the limit of 20,000 numbers");
    }
    Ok(())
}
