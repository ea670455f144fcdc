//! Turns lines into LaTeX that pdflatex compiles, whatever letters the user's atoms have.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Line, Tone};
use crate::syntax::greek_command;

#[derive(Clone, Copy)]
pub struct Escaper {
    /// Whether the letters `t` and `f` are the constants, which are set in bold.
    pub constants: bool,
}

impl Escaper {
    /// For text mode.
    pub fn line(self, line: &Line) -> String {
        let spans: Vec<_> = line.spans().collect();
        let runs = spans.chunk_by(|one, other| one.1.is_mathematics() && other.1.is_mathematics());
        let set = |run: &[(&str, Tone)]| match run[0] {
            (text, Tone::Heading) => format!("\\textbf{{{}}}", prose(text)),
            (text, tone) if !tone.is_mathematics() => prose(text),
            _ => format!("${}$", run.iter().map(|&(text, tone)| self.span(text, tone)).collect::<String>()),
        };
        runs.map(set).collect()
    }

    fn span(self, text: &str, tone: Tone) -> String {
        if tone == Tone::Marked {
            format!("\\underline{{{}}}", self.mathematics(text))
        } else {
            self.mathematics(text)
        }
    }

    fn mathematics(self, text: &str) -> String {
        let in_name = |sign: char| sign.is_alphanumeric() || is_combining_mark(sign) || "_'".contains(sign);
        let signs: Vec<char> = text.chars().collect();
        let tokens: Vec<_> = signs.chunk_by(|&one, &other| in_name(one) && in_name(other)).collect();
        let mut out = String::new();
        for (place, token) in tokens.iter().enumerate() {
            let follows_term =
                place > 0 && (in_name(tokens[place - 1][0]) || ").⟩]".contains(tokens[place - 1][0]));
            let precedes_term =
                tokens.get(place + 1).is_some_and(|next| in_name(next[0]) || "(⟨?".contains(next[0]));
            match token[0] {
                sign if in_name(sign) => out += &self.name(&token.iter().collect::<String>()),
                // Math mode drops spaces, and application has no other sign.
                ' ' if follows_term && precedes_term => out += "\\;",
                '!' => out += "{!}",
                sign => out += &symbol(sign).map_or_else(|| letter(sign), |command| format!("{command} ")),
            }
        }
        out
    }

    /// `p_2'` is a letter with a subscript and a prime; any other name is set as it is spelled.
    fn name(self, name: &str) -> String {
        let bare = name.trim_end_matches('\'');
        let primes = &name[bare.len()..];
        let word = |word: &str| -> String {
            let letters: String = word
                .chars()
                .map(|sign| symbol(sign).map_or_else(|| letter(sign), |c| format!("{{{c}}}")))
                .collect();
            let is_word = word.chars().filter(|sign| sign.is_alphabetic()).count() > 1;
            if is_word { format!("\\mathit{{{letters}}}") } else { letters }
        };
        match bare.split_once('_') {
            _ if self.constants && matches!(name, "t" | "f") => format!("\\mathbf{{{name}}}"),
            Some((base, index)) if !base.is_empty() && !index.is_empty() && !index.contains('_') => {
                format!("{{{}}}{primes}_{{{}}}", word(base), word(index))
            }
            _ => format!("{{{}}}{primes}", word(bare)),
        }
    }
}

fn prose(text: &str) -> String {
    let set = |sign| match (sign, symbol(sign)) {
        (' ', _) => " ".into(),
        ('–', _) => "--".into(),
        ('-' | '!' | '?', _) => format!("{{{sign}}}"),
        ('\'', _) => "'".into(),
        (_, Some(command)) => format!("${command}$"),
        _ if sign.is_ascii() => sign.into(),
        _ => format!("${}$", letter(sign)),
    };
    text.chars().map(set).collect::<String>().replace("  ", "\\ \\ ")
}

/// A sign that needs a math-mode command.
fn symbol(sign: char) -> Option<&'static str> {
    Some(match sign {
        '→' => "\\to",
        '↔' => "\\leftrightarrow",
        '∘' => "\\circ",
        '¬' => "\\neg",
        '⊢' => "\\vdash",
        '⊩' => "\\Vdash",
        '⊥' => "\\bot",
        '⟨' => "\\langle",
        '⟩' => "\\rangle",
        '…' => "\\ldots",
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

/// Any other character, for math mode. One that pdflatex has no glyph for is shown by its code point.
fn letter(sign: char) -> String {
    if sign.is_ascii() {
        return sign.into();
    }
    let parts: Vec<char> = std::iter::once(sign).nfd().collect();
    let accent = |mark| {
        "\u{300}`\u{301}'\u{302}^\u{303}~\u{304}=\u{306}u\u{307}.\u{308}\"\u{30A}r\u{30B}H\u{30C}v\u{327}c"
            .split(mark)
            .nth(1)?
            .chars()
            .next()
    };
    let special =
        [('ß', "ss"), ('ø', "o"), ('Ø', "O"), ('æ', "ae"), ('Æ', "AE"), ('œ', "oe"), ('ł', "l"), ('Ł', "L")];
    if let Some(command) = greek_command(sign) {
        format!("{{\\{command}}}")
    } else if ('₀'..='₉').contains(&sign) {
        format!("{{}}_{}", u32::from(sign) - u32::from('₀'))
    } else if let Some((_, command)) = special.iter().find(|&&(known, _)| known == sign) {
        format!("\\mbox{{\\itshape\\{command}}}")
    } else if let [base, mark] = parts[..]
        && let Some(accent) = accent(mark).filter(|_| base.is_ascii_alphabetic())
    {
        format!("\\mbox{{\\itshape\\{accent}{{{base}}}}}")
    } else {
        format!("\\mbox{{\\scriptsize[U+{:04X}]}}", u32::from(sign))
    }
}
