//! Unicode, or plain ASCII for terminals that draw our signs at the wrong width.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Charset {
    #[default]
    Unicode,
    Ascii,
}

impl Charset {
    pub fn pick<T>(self, unicode: T, ascii: T) -> T {
        match self {
            Self::Unicode => unicode,
            Self::Ascii => ascii,
        }
    }

    /// Like `fit`, for a text of our own with no atom in it, where Γ and Δ can be spelled too.
    pub fn fit_schema(self, text: &str) -> String {
        self.fit(text).replace('Γ', self.pick("Γ", "G")).replace('Δ', self.pick("Δ", "D"))
    }

    /// Spells germane's own signs in this charset. Letters are left alone, since atoms may be made of them.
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
        // These words of ours have letters that are no atom's.
        [("λ-", "lambda-"), ("λI-", "lambda-I-"), ("Gödel", "Goedel"), ("Rezuş", "Rezus")]
            .into_iter()
            .fold(
                fitted,
                |text, (word, ascii)| {
                    if text.contains(word) { text.replace(word, ascii) } else { text }
                },
            )
            .into()
    }
}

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
