//! Says in a logician's words what is wrong with an input that the grammar has refused.
//!
//! The grammar's own error would list its rules. So the input is read again one token at a time,
//! keeping track only of whether an operand or a connective is due. In `a -> & b` an operand is due
//! after `->`, and `&` is not an operand, which gives "a formula is missing between -> and &". Some
//! signs from books and shells have messages of their own.

use std::ops::Range;

use pest::Parser;

use super::grammar::{Grammar, Rule};
use super::name::atom_name;
use super::{Logic, SyntaxError};

/// The error for a text that the grammar refused.
pub(super) fn explain(text: &str) -> SyntaxError {
    // If every token is in its place, only the delimiters of LaTeX can be at fault.
    scan(text, usize::MAX).err().unwrap_or_else(|| {
        let at = text.find(['$', '\\']).unwrap_or(0);
        SyntaxError::new(
            text,
            at..at,
            "$…$ and \\(…\\) must come as one pair, around the whole input",
        )
    })
}

pub(super) const TOO_MANY_CONNECTIVES: &str =
    "the input has more than the limit of 100,000 connectives";

pub(super) const SUBSCRIPT: &str = "a connective or a turnstile takes no subscript or superscript; --logic says which logic is meant";

const THEREFORE: &str =
    "for \"therefore\" type |= if truth is to be preserved, or |- if each premise has to be used";

/// Whether a sign is one of Unicode's superscript or subscript letters, such as the `ᴮ` of `⊢ᴮ`.
pub(super) fn is_raised_or_lowered(sign: char) -> bool {
    matches!(sign, 'ʰ'..='ʸ' | 'ᴬ'..='ᵪ' | 'ₐ'..='ₜ' | 'ⱼ')
}

/// The error for a LaTeX command that is no sign and no letter.
pub(super) fn unknown_command(text: &str, span: Range<usize>) -> SyntaxError {
    let command = shortened(&text[span.clone()]);
    if command == "\\therefore" {
        return SyntaxError::new(text, span, THEREFORE);
    }
    SyntaxError::new(text, span, format!("{command} is not a LaTeX command that germane reads"))
}

/// Fails at the bracket that nests deeper than the limit.
pub(super) fn check_depth(text: &str, max_brackets: usize) -> Result<(), SyntaxError> {
    let mut depth = 0_usize;
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > max_brackets {
            return Err(SyntaxError::new(
                text,
                at..at + 1,
                "brackets nest deeper than the limit of 1,000",
            ));
        }
    }
    Ok(())
}

/// Finds the first misplaced token, or the connective that passes the limit.
pub(super) fn scan(text: &str, max_connectives: usize) -> Result<(), SyntaxError> {
    // `at` is the byte from which the next token is read, and `previous` the token before it.
    let mut at = 0;
    let mut connectives = 0;
    let mut dots = 0;
    let mut previous: Option<&str> = None;
    let mut wants_operand = true;
    let mut after_turnstile = false;
    let mut follows_arrow_or_turnstile = false;
    // The scan only asks whether an atom has a name, so letters may stay in their fonts.
    let folds_letters = false;
    loop {
        let (rule, span) = next_token(text, at, wants_operand);
        let token = shortened(&text[span.clone()]);
        let fail = |message: String| Err(SyntaxError::new(text, span.clone(), message));
        // Two habits from books get messages of their own: naming the logic on a sign, as in
        // `|-_R`, and a word such as "therefore" before the conclusion.
        if wants_operand && follows_arrow_or_turnstile && names_a_logic(&text[at..]) {
            return fail(SUBSCRIPT.into());
        }
        // The `/` of `/\` is half a conjunction.
        if !wants_operand && means_therefore(&text[span.start..]) && rule != Rule::and {
            return fail(THEREFORE.into());
        }
        // A token either fits what is due, and may change that, or it ends the scan with a message.
        match (rule, wants_operand) {
            // Only an unknown LaTeX command has no name as an atom.
            (Rule::atom, _) if atom_name(&text[span.clone()], folds_letters).is_none() => {
                return Err(unknown_command(text, span));
            }
            (Rule::other, _) => return fail(unknown_sign(token)),
            // These are LaTeX's signs around mathematics, such as `$`. They are skipped at either
            // end.
            (Rule::delimiter, _) => {
                if previous.is_some()
                    && !text[span.end..].trim_matches(['$', ' ', '\n', '\r']).is_empty()
                {
                    return fail(format!("{token} may only stand around the whole input"));
                }
                at = span.end;
                continue;
            }
            (Rule::comma | Rule::turnstile | Rule::models, _) if after_turnstile => {
                return fail("a sequent has one |- or |=, and exactly one formula after it".into());
            }
            // A turnstile, `|-` or `|=`, follows a formula, or comes first if there is no premise.
            (Rule::turnstile | Rule::models, _) if !wants_operand || previous.is_none() => {
                wants_operand = true;
                after_turnstile = true;
            }
            // In this arm and those below, `true` means that an operand is due, and `false` that a
            // connective is. A prefix or a bracket leaves that as it was.
            (Rule::atom | Rule::truth | Rule::falsity | Rule::top | Rule::zero, true) => {
                wants_operand = false
            }
            (Rule::not | Rule::bang, true) => connectives += 1,
            (Rule::dot, true) => dots += 1,
            (Rule::opening, true) | (Rule::closing, false) => {}
            (
                Rule::implies
                | Rule::horseshoe
                | Rule::fusion
                | Rule::and
                | Rule::or
                | Rule::fission
                | Rule::iff
                | Rule::comma,
                false,
            ) => {
                connectives += 1;
                wants_operand = true;
            }
            // The input may end only after an operand. Any other token is out of place.
            (Rule::EOI, false) => return Ok(()),
            (_, true) => return fail(missing_formula(previous, token)),
            (_, false) => {
                return fail(missing_connective(previous.unwrap_or(""), token, &text[span.end..]));
            }
        }
        // Dots, as in `A ->. B`, are brackets and no connectives, but the same limit bounds them.
        if connectives.max(dots) > max_connectives {
            return fail(TOO_MANY_CONNECTIVES.into());
        }
        follows_arrow_or_turnstile = matches!(rule, Rule::turnstile | Rule::models | Rule::implies);
        previous = Some(token.trim_end());
        at = span.end;
    }
}

/// Whether the text, which follows a turnstile or an arrow, starts with a mark for a logic: `_B`,
/// `^{R}`, `ᴮ`, or a logic's name with a formula after it.
fn names_a_logic(rest: &str) -> bool {
    let is_subscript = rest.trim_start().starts_with('_') && !rest.trim_start().starts_with("_|_");
    let is_name = rest.split_once(' ').is_some_and(|(name, after)| {
        let starts_formula = |sign: char| sign.is_alphabetic() || "(~¬".contains(sign);
        Logic::named(name).is_some() && after.starts_with(starts_formula) && !is_infix_next(after)
    });
    is_name || is_subscript || rest.starts_with(|sign| sign == '^' || is_raised_or_lowered(sign))
}

/// Whether the text starts with `v` or `o` as a connective.
fn is_infix_next(text: &str) -> bool {
    let wants_operand = false;
    let (rule, _) = next_token(text, 0, wants_operand);
    matches!(rule, Rule::or | Rule::fusion)
}

/// Whether the text starts with one of the signs that books put before a conclusion.
fn means_therefore(rest: &str) -> bool {
    let word = rest.split(|sign: char| !sign.is_alphabetic()).next().unwrap_or("");
    ["therefore", "hence", "so", "ergo"].contains(&word)
        || rest.starts_with(":.")
        || rest.starts_with('/')
}

/// The kind and the place of the first token from the byte `at` on. What `o` and `v` are depends on
/// whether an operand is due.
fn next_token(text: &str, at: usize, wants_operand: bool) -> (Rule, Range<usize>) {
    let rule = if wants_operand { Rule::before_operand } else { Rule::after_operand };
    // The first token that the parser yields is `rule` itself, and the second is the one inside it.
    let token = Grammar::parse(rule, &text[at..]).ok().and_then(|tokens| tokens.flatten().nth(1));
    match token {
        Some(token) if token.as_rule() != Rule::EOI => {
            (token.as_rule(), at + token.as_span().start()..at + token.as_span().end())
        }
        _ => (Rule::EOI, text.trim_end().len()..text.trim_end().len()),
    }
}

/// Returns the first 30 characters of a token, to quote in a message. An atom or a run of brackets
/// can be megabytes long.
fn shortened(token: &str) -> &str {
    token.char_indices().nth(30).map_or(token, |(end, _)| &token[..end])
}

/// The message for a token, or the end of the input, where an operand is due.
fn missing_formula(previous: Option<&str>, token: &str) -> String {
    match (previous, token.trim_end()) {
        (None, "") => "there is no formula; try a -> a".into(),
        (None, token) => format!("a formula is missing before {token}"),
        (Some(previous), "") => format!("a formula is missing after {previous}"),
        (Some(previous), token) => format!("a formula is missing between {previous} and {token}"),
    }
}

/// The message for a token where a connective is due. `rest` is the input after it.
fn missing_connective(previous: &str, token: &str, rest: &str) -> String {
    match token.trim_end() {
        "-" if rest.trim().is_empty() => {
            "the arrow has no >. A shell cuts an unquoted a->b to a-, so quote the formula: 'a -> b'".into()
        }
        "-" => "this is half an arrow; implication is written ->".into(),
        "." => "a dot stands after an arrow, as in A ->. B -> C".into(),
        "or" => "a connective is missing before or; disjunction is written | or v".into(),
        "and" => "a connective is missing before and; conjunction is written &".into(),
        // An `o` or a `v` at the edge of an atom, as in `xv~y`, may be meant as a connective.
        token if token.starts_with(['o', 'v']) || (previous.len() > 1 && previous.ends_with(['o', 'v'])) => {
            format!(
                "a connective is missing before {token}; o and v are connectives only with spaces around them"
            )
        }
        token => format!("a connective is missing before {token}"),
    }
}

/// The message for a character that starts no token.
fn unknown_sign(token: &str) -> String {
    match token {
        "=" => {
            "= is half an arrow. A shell cuts an unquoted a=>b to a=, so quote the formula: 'a => b'".into()
        }
        "∴" => THEREFORE.into(),
        ">" => "> is half an arrow; implication is written ->".into(),
        "□" | "◻" | "☐" | "◇" | "◊" | "⋄" | "⥽" => {
            format!(
                "{token} is modal, and germane has no sign for necessity; in E, (A -> A) -> A says that A is necessary"
            )
        }
        ";" => "premises are parted by a comma; with |- it fuses them, as ; does in some books".into(),
        "<" | "←" => "arrows point to the right: -> is implication and <-> is equivalence".into(),

        "'" | "\"" | "‘" | "’" | "“" | "”" => {
            format!("the quotation mark {token} is not part of a formula")
        }

        _ if token.starts_with(|c: char| c.is_ascii_digit()) => {
            format!("{token} is no atom: an atom starts with a letter")
        }
        _ if token.contains(char::is_control) => "a control character is not part of a formula".into(),
        _ => format!("{token} is not a sign of this logic; the connectives are -> & | ~ * ! <->"),
    }
}
