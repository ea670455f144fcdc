//! Turns lines into LaTeX that pdflatex compiles, whatever letters the user's atoms have.
//!
//! The result is plain ASCII. Spans with a mathematical tone are set in math mode, so that `a → b`
//! becomes `${a} \to  {b}$`, and the rest as prose. A character for which TeX has no glyph is shown
//! by its code point, as in `[U+05D0]`.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::output::{Line, Tone};
use crate::syntax::greek_command;

/// Sets lines as LaTeX.
#[derive(Clone, Copy)]
pub struct Escaper {
    /// Whether the letters `t` and `f` are the constants, which are set in bold.
    pub constants: bool,
}

impl Escaper {
    /// The code for a line, to stand in text mode.
    pub fn line(self, line: &Line) -> String {
        let spans: Vec<_> = line.spans().collect();
        let mut out = String::new();
        // This is the character before the current run. A line starts as if after a blank.
        let mut before = ' ';
        // Neighbouring spans of a formula share one pair of dollar signs. Any other span is a run
        // by itself.
        for run in
            spans.chunk_by(|(_, one), (_, other)| one.is_mathematics() && other.is_mathematics())
        {
            let (text, tone) = run[0];
            if tone.is_mathematics() {
                let code: String = run.iter().map(|&(text, tone)| self.span(text, tone)).collect();
                out += &format!("${code}$");
            } else if matches!(tone, Tone::Heading | Tone::Cursor) {
                out += &format!("\\textbf{{{}}}", prose(text, before));
            } else {
                out += &prose(text, before);
            }
            before = run.last().and_then(|(text, _)| text.chars().next_back()).unwrap_or(before);
        }
        out
    }

    /// The code for one span of a formula, in math mode. Marked text is underlined.
    fn span(self, text: &str, tone: Tone) -> String {
        if tone == Tone::Marked {
            format!("\\underline{{{}}}", self.mathematics(text))
        } else {
            self.mathematics(text)
        }
    }

    /// The code for the text of a formula, in math mode.
    fn mathematics(self, text: &str) -> String {
        let in_name =
            |sign: char| sign.is_alphanumeric() || is_combining_mark(sign) || "_'".contains(sign);
        let signs: Vec<char> = text.chars().collect();
        // A token is a whole name, or one other sign.
        let tokens: Vec<_> =
            signs.chunk_by(|&one, &other| in_name(one) && in_name(other)).collect();
        let mut out = String::new();
        for (place, token) in tokens.iter().enumerate() {
            // These say whether the token before ends a part of a λ-term, and whether the next
            // starts one.
            let follows_term = place > 0
                && (in_name(tokens[place - 1][0]) || ").⟩]".contains(tokens[place - 1][0]));
            let precedes_term = tokens
                .get(place + 1)
                .is_some_and(|next| in_name(next[0]) || "(⟨?".contains(next[0]));
            match token[0] {
                sign if in_name(sign) => out += &self.name(&token.iter().collect::<String>()),
                // Math mode drops spaces, but in a λ-term such as `x y` the space is all that shows
                // an application.
                ' ' if follows_term && precedes_term => out += "\\;",
                // Without braces, TeX would space `!` as a sign that closes something.
                '!' => out += "{!}",
                sign => match symbol(sign) {
                    Some(command) => out += &format!("{command} "),
                    None => out += &letter(sign),
                },
            }
        }
        out
    }

    /// The code for the name of an atom or a variable. `p_2'` is a letter with a subscript and a
    /// prime, and any other name is set as it is spelled.
    fn name(self, name: &str) -> String {
        if self.constants && matches!(name, "t" | "f") {
            return format!("\\mathbf{{{name}}}");
        }
        let bare = name.trim_end_matches('\'');
        let primes = &name[bare.len()..];
        if let Some((base, index)) = bare.split_once('_')
            && !base.is_empty()
            && !index.is_empty()
            && !index.contains('_')
        {
            return format!("{{{}}}{primes}_{{{}}}", word(base), word(index));
        }
        format!("{{{}}}{primes}", word(bare))
    }
}

/// The math-mode code for a run of letters and digits. Several letters are spaced as a word, and
/// not as a product.
fn word(text: &str) -> String {
    let mut code = String::new();
    for sign in text.chars() {
        match symbol(sign) {
            Some(command) => code += &format!("{{{command}}}"),
            None => code += &letter(sign),
        }
    }
    let letters = text.chars().filter(|sign| sign.is_alphabetic()).count();
    if letters > 1 { format!("\\mathit{{{code}}}") } else { code }
}

/// The code for ordinary text. `before` is the character that precedes it, which tells an opening
/// quote from a closing one.
fn prose(text: &str, mut before: char) -> String {
    let mut out = String::new();
    for sign in text.chars() {
        let opens = before.is_whitespace() || "([{–—".contains(before);
        // The braces keep a sign from forming a ligature with its neighbour.
        out += &match sign {
            '"' if opens => "{``}".into(),
            '“' => "{``}".into(),
            '"' | '”' => "{''}".into(),
            '‘' => "{`}".into(),
            '\'' | '’' => "'".into(),
            '–' => "--".into(),
            '—' => "---".into(),
            '-' | '!' | '?' => format!("{{{sign}}}"),
            _ => match symbol(sign) {
                Some(command) => format!("${command}$"),
                None if sign.is_ascii() => sign.into(),
                None => format!("${}$", letter(sign)),
            },
        };
        before = sign;
    }
    // Double blanks are kept, and the name of the machine B_F gets its subscript.
    out.replace("  ", "\\ \\ ").replace("B$\\_$F", "B$_F$")
}

/// The math-mode command for a sign that needs one.
fn symbol(sign: char) -> Option<&'static str> {
    Some(match sign {
        '→' => "\\to",
        '↔' => "\\leftrightarrow",
        '∘' => "\\circ",
        '¬' => "\\neg",
        '⊢' => "\\vdash",
        '⊩' => "\\Vdash",
        '⊨' => "\\vDash",
        '⊥' => "\\bot",
        '⊤' => "\\top",
        '∧' => "\\wedge",
        '∨' => "\\vee",
        '⅋' => "\\parr",
        '⋆' => "\\star",
        '≤' => "\\leq",
        '≥' => "\\geq",
        '≠' => "\\neq",
        '↦' => "\\mapsto",
        '✓' => "\\checkmark",
        '✗' => "{\\times}",
        '●' => "{\\bullet}",
        '○' => "{\\circ}",
        '■' => "{\\blacksquare}",
        '□' => "{\\square}",
        '×' => "{\\times}",
        '·' => "{\\cdot}",
        '−' => "{-}",
        '─' => "{-}\\!\\!",
        '▶' => "{\\blacktriangleright}",
        '†' => "{\\dagger}",
        '‡' => "{\\ddagger}",
        '⟨' => "\\langle",
        '⟩' => "\\rangle",
        '…' => "\\ldots",
        '⋯' => "\\cdots",
        '*' => "{\\ast}",
        '<' => "<",
        '>' => ">",
        '|' => "|",
        '_' => "\\_",
        '{' => "\\{",
        '}' => "\\}",
        '#' => "\\#",
        '$' => "\\$",
        '%' => "\\%",
        '&' => "\\&",
        '^' => "\\wedge",
        '~' => "\\sim",
        '\\' => "\\backslash",
        '\'' => "{}'",
        _ => return None,
    })
}

/// Whether a character is set as itself, and not as its code point.
pub fn has_glyph(sign: char) -> bool {
    symbol(sign).is_some() || glyph(sign).is_some()
}

/// The math-mode code for a character that is no `symbol`: its glyph, or else its code point.
fn letter(sign: char) -> String {
    glyph(sign).unwrap_or_else(|| format!("\\mbox{{\\scriptsize[U+{:04X}]}}", u32::from(sign)))
}

/// The math-mode code for a character that is ASCII, Greek, a small digit, or a Latin letter with
/// at most one accent.
fn glyph(sign: char) -> Option<String> {
    if sign.is_ascii() {
        return Some(sign.into());
    }
    if let Some(command) = greek_command(sign) {
        return Some(format!("{{\\{command}}}"));
    }
    if let Some(digit) = "₀₁₂₃₄₅₆₇₈₉".chars().position(|known| known == sign) {
        return Some(format!("{{}}_{digit}"));
    }
    if let Some(digit) = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|known| known == sign) {
        return Some(format!("{{}}^{digit}"));
    }
    if let Some(command) = latin_letter(sign) {
        return Some(format!("\\mbox{{\\itshape{command}}}"));
    }
    // Unicode's decomposition parts a letter from its accent.
    let parts: Vec<char> = std::iter::once(sign).nfd().collect();
    match parts[..] {
        [base, mark] if base.is_ascii_alphabetic() => {
            Some(format!("\\mbox{{\\itshape{}{{{base}}}}}", accent(mark)?))
        }
        _ => None,
    }
}

/// The command for a Latin letter that is not a plain one with an accent.
fn latin_letter(sign: char) -> Option<&'static str> {
    Some(match sign {
        'ß' => "\\ss",
        'ø' => "\\o",
        'Ø' => "\\O",
        'æ' => "\\ae",
        'Æ' => "\\AE",
        'œ' => "\\oe",
        'Œ' => "\\OE",
        'ł' => "\\l",
        'Ł' => "\\L",
        _ => return None,
    })
}

/// The text-mode command for a combining mark.
fn accent(mark: char) -> Option<&'static str> {
    Some(match mark {
        '\u{300}' => "\\`",  // grave
        '\u{301}' => "\\'",  // acute
        '\u{302}' => "\\^",  // circumflex
        '\u{303}' => "\\~",  // tilde
        '\u{304}' => "\\=",  // macron
        '\u{306}' => "\\u",  // breve
        '\u{307}' => "\\.",  // dot above
        '\u{308}' => "\\\"", // diaeresis
        '\u{30A}' => "\\r",  // ring
        '\u{30B}' => "\\H",  // double acute
        '\u{30C}' => "\\v",  // caron
        '\u{327}' => "\\c",  // cedilla
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const ESCAPER: Escaper = Escaper { constants: false };

    #[test]
    fn quotes_open_and_close() {
        assert_eq!(
            ESCAPER.line(&Line::text("(\"a\", “b”) \"c\"")),
            "({``}a{''}, {``}b{''}) {``}c{''}"
        );
        // A quote after a formula closes, though it starts a span of its own.
        let around_a_formula = Line::text("\"").and("a", Tone::Formula).and("\"", Tone::Text);
        assert_eq!(ESCAPER.line(&around_a_formula), "{``}${a}${''}");
    }

    #[test]
    fn signs_and_accented_letters_become_ascii_commands_and_not_code_points() {
        for sign in "∧∨⊤⅋≤≥²⋆≠✓✗ωΣ↦●○₀₉àéîõāğżüåőčçß".chars()
        {
            for tone in [Tone::Text, Tone::Formula] {
                let code = ESCAPER.line(&Line::new(sign.to_string(), tone));
                assert!(code.is_ascii() && !code.contains("U+"), "{sign}: {code}");
            }
        }
    }
}
