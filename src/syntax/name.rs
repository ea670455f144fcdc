//! The one spelling of an atom.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::greek::greek_letter;

/// `\varphi_{12}′` is `φ_12'`, and with `folds`, `𝑝` is `p`. `None` for an unknown LaTeX command.
pub(super) fn atom_name(typed: &str, folds: bool) -> Option<Cow<'_, str>> {
    if typed.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return Some(typed.into());
    }
    let mut name = String::new();
    let mut rest = typed;
    if let Some(command) = typed.strip_prefix('\\') {
        let end = command.find(|sign: char| !sign.is_ascii_alphabetic()).unwrap_or(command.len());
        rest = &command[end..];
        // The grammar lets a brace follow only a command that chooses a font.
        if !rest.starts_with('{') {
            name.push(greek_letter(&command[..end])?);
        }
    }
    for sign in rest.chars() {
        match sign {
            '{' | '}' => {}
            '′' | '’' => name.push('\''),
            '\u{FE00}'..='\u{FE0F}' if folds => {}
            _ if folds => name.extend(plain_letter(sign)),
            _ => name.push(sign),
        }
    }
    Some(name.nfc().collect())
}

/// The text with its letters as they are read when typed.
pub fn in_plain_letters(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.chars().flat_map(plain_letter).collect() }
}

/// Bold, italic, sans-serif, monospaced and full-width letters are the plain ones. Script and Fraktur ones are
/// told apart by those who use them.
fn plain_letter(sign: char) -> impl Iterator<Item = char> {
    let is_only_a_font = matches!(sign, '\u{1D400}'..='\u{1D49B}' | '\u{1D5A0}'..='\u{1D7FF}' | 'ℎ' | '\u{FF10}'..='\u{FF5A}');
    is_only_a_font.then_some(sign).into_iter().nfkc().chain((!is_only_a_font).then_some(sign))
}
