//! A short cut past the grammar for one formula in plain ASCII, since on a long sheet the grammar
//! would take more time than the prover.
//!
//! It yields the grammar's own tokens for a text such as `(a -> b1) & ~c`, with a space after each
//! infix sign. It gives up on anything else, and the grammar then reads that. A test holds the two
//! to the same readings.

use super::grammar::Rule;

/// A token's kind, where it starts, and its text.
pub(super) type Token<'a> = (Rule, usize, &'a str);

/// The tokens of a plain formula. `None` if the text is anything else, right or wrong.
pub(super) fn tokens(text: &str) -> Option<Vec<Token<'_>>> {
    /// Room for the tokens of a short formula.
    const SHORT: usize = 32;
    let mut tokens = Vec::with_capacity(SHORT);
    let mut at = 0;
    let mut after_operand = false;
    while at < text.len() {
        // The space after an infix sign shows that it does not start a longer one, such as `|-`.
        let (rule, length) = match (after_operand, &text.as_bytes()[at..]) {
            (_, [b' ', ..]) => {
                at += 1;
                continue;
            }
            (true, [b')', ..]) => (Rule::closing, 1),
            (true, [b'-', b'>', b' ', ..]) => (Rule::implies, 2),
            (true, [b'*', b' ', ..]) => (Rule::fusion, 1),
            (true, [b'&', b' ', ..]) => (Rule::and, 1),
            (true, [b'|', b' ', ..]) => (Rule::or, 1),
            (false, [b'(', ..]) => (Rule::opening, 1),
            (false, [b'~', ..]) => (Rule::not, 1),
            (false, [b'!', ..]) => (Rule::bang, 1),
            (false, [b'a'..=b'z', rest @ ..]) => {
                (Rule::atom, 1 + rest.iter().take_while(|byte| byte.is_ascii_digit()).count())
            }
            _ => return None,
        };
        tokens.push((rule, at, &text[at..at + length]));
        after_operand = matches!(rule, Rule::atom | Rule::closing);
        at += length;
    }
    tokens.push((Rule::EOI, at, ""));
    after_operand.then_some(tokens)
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use crate::syntax::{Charset, Dialect, read};

    #[test]
    fn the_short_cut_reads_as_the_grammar_does() {
        let parts = [
            "a", "o", "v", "t", "f", "p12", "(", ")", "~", "!", " ", " -> ", " * ", " & ", " | ",
            "-", "1",
        ];
        let reading = |text: &str| {
            let read = read(text, Dialect::default()).ok();
            read.map(|(problem, notes)| {
                (problem.text(Charset::Ascii), problem.sequent().clone(), notes)
            })
        };
        let mut random = Rng::with_seed(1);
        let mut taken = 0;
        for round in 0..100_000 {
            let text: String =
                (0..1 + round % 7).map(|_| parts[random.usize(..parts.len())]).collect();
            if super::tokens(&text).is_some() {
                // A tab means nothing, but is not plain.
                assert_eq!(reading(&text), reading(&format!("{text}\t")), "{text}");
                taken += 1;
            }
        }
        assert!(taken > 5_000, "{taken}");
    }
}
