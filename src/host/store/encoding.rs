//! Recognises UTF-16 that has no byte-order mark.
//!
//! Text that is not clean UTF-8 is read in pairs of bytes, in both orders. A pair speaks for an
//! order if it is then a sign that formulas have, or a letter of some alphabet. It speaks against
//! UTF-16 if one of its bytes alone is a space, a line end or `>`. The order with more in its
//! favour wins, if that outweighs what is against. For example, `61 00 20 00` is a letter and a
//! space in little-endian order, and neither in big-endian order. But `é -> é` in Windows-1252 has
//! no pair in favour of either order, and three against.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// The signs that stand between atoms. With its bytes swapped, none of them is a common character.
const SIGNS: &str = " \t\r\n()->,→↔⇒⇔⟶⟹⊸⊃⊢⊩∘◦⊗⊥∧∨";

/// Returns the kind of UTF-16 that a text seems to be in, or `None` if it has a mark or seems to be
/// something else. It judges by all of `start`, since the first character may be of any script.
pub fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    if Encoding::for_bom(start).is_some() || is_clean_utf8(start) {
        return None;
    }
    let little = PairCounts::of(start, u16::from_le_bytes);
    let big = PairCounts::of(start, u16::from_be_bytes);
    // Signs go first, since a letter can mislead: 一 with its bytes swapped is N.
    let is_big = (big.signs, big.letters) > (little.signs, little.letters);
    let (encoding, counts) = if is_big { (UTF_16BE, big) } else { (UTF_16LE, little) };
    if counts.signs + counts.letters > counts.against { Some(encoding) } else { None }
}

/// Whether the bytes are UTF-8 without stray controls. ASCII in UTF-16 is valid UTF-8, but has
/// zeros.
fn is_clean_utf8(start: &[u8]) -> bool {
    let is_valid = match std::str::from_utf8(start) {
        Ok(_) => true,
        // The start of a long text may end in the middle of a character. A start of no more than
        // 256 bytes is taken for the whole text, which may not.
        Err(error) => error.error_len().is_none() && start.len() > 256,
    };
    is_valid && !start.iter().any(|&byte| is_stray_control(byte))
}

/// Whether a byte is a control code that 8-bit text has no use for. In UTF-16, such a byte is the
/// upper half of most alphabets' letters.
fn is_stray_control(byte: u8) -> bool {
    const ESCAPE: u8 = 0x1B;
    byte < b' ' && !byte.is_ascii_whitespace() && byte != ESCAPE
}

/// How many pairs of bytes look like what, in one byte order.
#[derive(Default)]
struct PairCounts {
    /// Pairs that are one of `SIGNS`.
    signs: usize,
    /// Other pairs whose upper byte is a stray control.
    letters: usize,
    /// Pairs that hold a space, a line end or an arrowhead of a single byte.
    against: usize,
}

impl PairCounts {
    fn of(start: &[u8], unit: fn([u8; 2]) -> u16) -> Self {
        let mut counts = Self::default();
        for &pair in start.as_chunks().0 {
            let unit = unit(pair);
            let [upper, _] = unit.to_be_bytes();
            if char::from_u32(unit.into()).is_some_and(|sign| SIGNS.contains(sign)) {
                counts.signs += 1;
            } else if unit != 0 && is_stray_control(upper) {
                counts.letters += 1;
            } else if pair.iter().any(|byte| b" \n>".contains(byte)) {
                counts.against += 1;
            }
        }
        counts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utf16_is_recognised_whatever_it_starts_with() {
        let texts = [
            "a",
            "φ",
            "φ → φ\n",
            "φ→φ",
            "⊢ a -> a",
            "雨→雨",
            "一→一",
            "上 -> 上",
            "א→א",
            "да→да",
            "𝐭\n",
            "क→क",
        ];
        for text in texts {
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            assert_eq!(unmarked_utf16(&little), Some(UTF_16LE), "{text}");
            assert_eq!(unmarked_utf16(&big), Some(UTF_16BE), "{text}");
        }
    }

    #[test]
    fn other_text_is_not_taken_for_utf16_even_if_it_is_damaged() {
        let texts: [&[u8]; 7] = [
            b"",
            "a→!a".as_bytes(),
            b"!\xE9->\xE9",
            b"\xACa",
            b"a\0 -> a\nb -> b\n",
            b"a\x07->b",
            b"\x1B[1ma\x1B[0m",
        ];
        for text in texts {
            assert_eq!(unmarked_utf16(text), None, "{text:?}");
        }
    }
}
