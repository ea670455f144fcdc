//! Brings the many ways of typing an atom to one spelling, so that they are one atom.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::greek::greek_letter;

/// Returns the name of a typed atom: `\varphi_{12}′` is `φ_12'`. With `folds`, a letter in a
/// mathematical font such as `𝑝` becomes the plain `p`. `None` for an unknown LaTeX command.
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
            // These are the variation selectors, which only choose a glyph for the letter before
            // them.
            '\u{FE00}'..='\u{FE0F}' if folds => {}
            _ if folds => push_plain(&mut name, sign),
            _ => name.push(sign),
        }
    }
    // An accented letter gets one spelling, whether its accent was typed with it or after it.
    Some(name.nfc().collect())
}

/// Replaces each letter in a mathematical font by the plain letter, as `𝑝` by `p`.
pub fn in_plain_letters(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    for sign in text.chars() {
        push_plain(&mut plain, sign);
    }
    plain.into()
}

/// Appends a sign, or the plain letter for a bold, italic, sans-serif, monospaced or full-width
/// one. Script and Fraktur letters stay, since those who use them tell them apart.
fn push_plain(text: &mut String, sign: char) {
    // The first range has the bold and italic Latin letters. The second has the sans-serif and
    // monospaced ones, and then Greek letters and digits in such fonts. `ℎ` is the italic h, which
    // stands apart in Unicode. The last range is the full-width forms from 0 to z.
    let is_only_a_font = matches!(
        sign,
        '\u{1D400}'..='\u{1D49B}' | '\u{1D5A0}'..='\u{1D7FF}' | 'ℎ' | '\u{FF10}'..='\u{FF5A}'
    );
    if is_only_a_font {
        text.extend(std::iter::once(sign).nfkc());
    } else {
        text.push(sign);
    }
}
