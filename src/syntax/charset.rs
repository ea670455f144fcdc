//! Unicode, or plain ASCII for terminals that draw our signs at the wrong width.
//!
//! Texts are written with Unicode signs throughout the program, and `fit` respells them at the last
//! moment.

use std::borrow::Cow;

/// The words in germane's own sentences that have letters outside ASCII, with their ASCII
/// spellings. They are replaced as whole words, since an atom may have the same letters.
const WORDS: [(&str, &str); 5] = [
    ("λ-", "lambda-"),
    ("λI-", "lambda-I-"),
    ("called γ", "called gamma"),
    ("Gödel", "Goedel"),
    ("Rezuş", "Rezus"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Unicode,
    Ascii,
}

impl Charset {
    /// Returns `unicode` or `ascii`, whichever belongs to this charset.
    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        match self {
            Self::Unicode => unicode,
            Self::Ascii => ascii,
        }
    }

    /// Like `fit`, for the statement of a rule. That has no atom of the user's in it, so Γ and Δ
    /// can be respelled too.
    pub fn fit_schema(self, text: &str) -> String {
        self.fit(text).replace('Γ', self.pick("Γ", "G")).replace('Δ', self.pick("Δ", "D"))
    }

    /// Spells germane's own signs in this charset. Letters are left alone, since atoms may be made
    /// of them.
    pub fn fit(self, text: &str) -> Cow<'_, str> {
        if self == Self::Unicode || text.is_ascii() {
            return text.into();
        }
        let mut fitted = String::with_capacity(text.len());
        for sign in text.chars() {
            match spelled(sign) {
                Some(ascii) => fitted += ascii,
                None => fitted.push(sign),
            }
        }
        for (word, ascii) in WORDS {
            if fitted.contains(word) {
                fitted = fitted.replace(word, ascii);
            }
        }
        fitted.into()
    }
}

/// The ASCII spelling of one of our signs. `None` for any other character.
fn spelled(sign: char) -> Option<&'static str> {
    Some(match sign {
        '→' => "->",
        '←' => "<-",
        '↔' => "<->",
        '↑' => "^",
        '↓' => "v",
        '∘' => "*",
        '∧' => "&",
        '∨' => "|",
        '⊤' => "\\top",
        '²' => "^2",
        '•' => "@",
        '¬' => "~",
        '⊢' => "|-",
        '⊩' => "||-",
        '⊨' => "|=",
        '⊥' => "bot",
        '⊃' => "the horseshoe",
        '≤' => "<=",
        '…' => "...",
        '⋮' => ":",
        '⋯' => "...",
        '−' | '─' | '–' | '·' => "-",
        '━' | '═' => "=",
        '│' | '┃' => "|",
        '┌' | '┬' | '┴' | '┐' | '┘' | '┼' | '├' | '✓' | '†' => "+",
        '└' => "`",
        '‡' => "++",
        '▶' | '›' | '⟩' => ">",
        '‹' | '⟨' => "<",
        '■' => "#",
        '□' => "o",
        '✗' | '×' => "x",
        '∅' => "{}",
        _ => return None,
    })
}
