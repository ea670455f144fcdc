//! Recognises UTF-16 that has no byte-order mark.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

/// What stands between atoms. With its bytes swapped, none of these is a common character.
const SIGNS: &str = " \t\r\n()->,→↔⇒⇔⟶⟹⊸⊃⊢⊩∘◦⊗⊥∧∨";

/// Judges by all of `start`, since the first character may be of any script.
pub fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    if Encoding::for_bom(start).is_some() || is_clean_utf8(start) {
        return None;
    }
    let little = Evidence::of(start, u16::from_le_bytes);
    let big = Evidence::of(start, u16::from_be_bytes);
    // Signs go first, since a letter can mislead: 一 with its bytes swapped is N.
    let is_big = (big.signs, big.letters) > (little.signs, little.letters);
    let (encoding, evidence) = if is_big { (UTF_16BE, big) } else { (UTF_16LE, little) };
    if evidence.signs + evidence.letters > evidence.against { Some(encoding) } else { None }
}

fn is_clean_utf8(start: &[u8]) -> bool {
    let is_valid = match std::str::from_utf8(start) {
        Ok(_) => true,
        // The start of a long text may end in the middle of a character.
        Err(error) => error.error_len().is_none() && start.len() > 256,
    };
    is_valid && !start.iter().any(|&byte| is_stray_control(byte))
}

/// A byte that text of one byte to the unit has no use for. It is the upper half of most alphabets' letters.
fn is_stray_control(byte: u8) -> bool {
    const ESCAPE: u8 = 0x1B;
    byte < b' ' && !byte.is_ascii_whitespace() && byte != ESCAPE
}

/// What the pairs of bytes look like in one byte order.
#[derive(Default)]
struct Evidence {
    signs: usize,
    letters: usize,
    /// Pairs that hold a space, a line end or an arrowhead of a single byte.
    against: usize,
}

impl Evidence {
    fn of(start: &[u8], unit: fn([u8; 2]) -> u16) -> Self {
        let mut evidence = Self::default();
        for &pair in start.as_chunks().0 {
            let unit = unit(pair);
            let [upper, _] = unit.to_be_bytes();
            if char::from_u32(unit.into()).is_some_and(|sign| SIGNS.contains(sign)) {
                evidence.signs += 1;
            } else if unit != 0 && is_stray_control(upper) {
                evidence.letters += 1;
            } else if pair.iter().any(|byte| b" \n>".contains(byte)) {
                evidence.against += 1;
            }
        }
        evidence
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
