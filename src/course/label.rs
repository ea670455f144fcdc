//! Gives each line of a sheet its label.
//!
//! A line may bring its own label, before a colon as in `K: p -> q -> p`, or as a *numbering* as in
//! `3b. p -> p`. Any other line is called by its *place*, its number among the exercises. A label
//! that is taken already gets `(2)`, `(3)` and so on after it.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rustc_hash::FxHashMap;

use crate::syntax::{Dialect, read};

/// Returns a line's own label, without its punctuation, and the byte at which its sequent starts.
/// The label is empty if the line has none.
pub fn split_label(line: &str) -> (&str, usize) {
    // In LaTeX `\:` is a space, and `:|-:` is a turnstile.
    if let Some(colon) = line.find(':')
        && !line[..colon].ends_with('\\')
        && !line[colon..].starts_with(":|-:")
    {
        return (line[..colon].trim_matches(is_space), colon + 1);
    }
    split_numbering(line).unwrap_or(("", 0))
}

/// Like `split_label`, for a line that starts as `1.`, `1.4`, `2)`, `3b.`, `1(a)` or `(c)` do.
/// Returns `None` for any other line.
fn split_numbering(line: &str) -> Option<(&str, usize)> {
    let text = line.trim_start_matches(is_space);
    let indent = line.len() - text.len();
    let is_in_number = |sign: char| sign.is_ascii_alphanumeric() || sign == '.';
    let is_bracketed = text.starts_with('(');
    let start = if is_bracketed { 1 } else { 0 };
    let mut end = start + text[start..].find(|sign| !is_in_number(sign))?;

    // A number with a part, as in `1(a)`, keeps its brackets.
    let end_of_part = end + "(a)".len();
    if let [b'(', part, b')', ..] = text.as_bytes()[end..]
        && part.is_ascii_alphanumeric()
        && text.starts_with(|sign: char| sign.is_ascii_digit())
        && text[end_of_part..].starts_with(is_space)
    {
        return Some((&text[..end_of_part], indent + end_of_part));
    }

    if text[end..].starts_with(')') {
        end += 1;
    } else if is_bracketed {
        return None;
    } else if !text[..end].ends_with(|sign: char| sign == '.' || sign.is_ascii_digit()) {
        // In `1.p -> p` the scan has run on into the sequent, so go back to the full stop.
        end = text[..end].rfind('.')? + 1;
    }
    let (typed, rest) = text.split_at(end);
    let label = typed.trim_matches(['(', ')', '.']);
    // A numbering ends in `)` or `.`, or is like `1.4` with a space after it.
    let is_set_off =
        typed.ends_with([')', '.']) || (label.contains('.') && rest.starts_with(is_space));
    // A line that is a sequent as it stands, such as `(c) |- c`, has no label.
    let is_label = is_item_number(label)
        && is_set_off
        && could_start_sequent(rest)
        && read(line, Dialect::default()).is_err();
    is_label.then_some((label, indent + end))
}

/// Whether a text could number an item of a list: it has a digit, or is one letter, or is a small
/// Roman numeral.
fn is_item_number(text: &str) -> bool {
    let has_digit = text.contains(|sign: char| sign.is_ascii_digit());
    let is_roman = !text.is_empty() && text.chars().all(|sign| "ivxIVX".contains(sign));
    has_digit || text.len() == 1 || is_roman
}

/// Whether a text is not blank, and does not start with a sign that needs a formula before it.
fn could_start_sequent(text: &str) -> bool {
    let text = text.trim_start_matches(is_space);
    text.starts_with(|sign| !")&∧∨*∘→,".contains(sign)) && !text.starts_with("->")
}

/// Whether a sign is white space, or invisible: a byte-order mark or a space of no width.
pub fn is_space(sign: char) -> bool {
    sign.is_whitespace() || matches!(sign, '\u{FEFF}' | '\u{200B}')
}

/// The labels that a sheet has given out. A sheet that is streamed may have millions, so only their
/// hashes are kept.
#[derive(Default)]
pub struct Labels {
    /// For each line so far, whether it goes by its place.
    by_place: Vec<bool>,
    /// How often each other label was asked for, by its hash.
    times: FxHashMap<u64, usize>,
}

impl Labels {
    /// Returns how many labels have been given out.
    pub fn count(&self) -> usize {
        self.by_place.len()
    }

    /// Gives out the next line's label. `own` is the label on the line, or empty if it has none.
    pub fn next(&mut self, own: &str) -> String {
        let mut label =
            if own.is_empty() { (self.count() + 1).to_string() } else { own.to_owned() };
        // A line with no label goes by its place, unless an earlier line has taken that number as
        // its own label. The test of `times` for emptiness saves hashing on a long sheet that has
        // no labels of its own.
        let is_free_place =
            own.is_empty() && (self.times.is_empty() || !self.times.contains_key(&hash(&label)));
        self.by_place.push(is_free_place);
        if is_free_place {
            return label;
        }
        // A label such as `a (2)` may be taken as well, so go on until one is new.
        loop {
            let uses_as_place = if self.is_given_by_place(&label) { 1 } else { 0 };
            let times = self.times.entry(hash(&label)).or_insert(uses_as_place);
            *times += 1;
            if *times == 1 {
                return label;
            }
            label = format!("{label} ({times})");
        }
    }

    /// Whether a line that goes by its place has this label.
    fn is_given_by_place(&self, label: &str) -> bool {
        // `01` and `+1` parse as 1, but are other labels. This rules out 0 too.
        if label.starts_with(['0', '+']) {
            return false;
        }
        label.parse::<usize>().is_ok_and(|place| self.by_place.get(place - 1) == Some(&true))
    }
}

fn hash(label: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(label)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_a_label_unless_the_line_is_a_sequent_with_it() {
        for (line, label, sequent) in [
            ("1. p -> p", "1", "p -> p"),
            ("  12.p -> p", "12", "p -> p"),
            ("2) ~p", "2", "~p"),
            ("2)(p -> p)", "2", "(p -> p)"),
            ("(c) (p -> q) -> p", "c", "(p -> q) -> p"),
            ("(iv)\t-p | p", "iv", "-p | p"),
            ("1.4 p -> p", "1.4", "p -> p"),
            ("1.4. |- p", "1.4", "|- p"),
            ("3b. 1 -> 1", "3b", "1 -> 1"),
            ("1(a) p", "1(a)", "p"),
            ("1. K: p", "1. K", "p"),
            ("(c) -> c", "", "(c) -> c"),
            ("(c) -> c ->", "", "(c) -> c ->"),
            ("(c) |- c", "", "(c) |- c"),
            ("(c) o c", "", "(c) o c"),
            ("1 -> 1", "", "1 -> 1"),
            ("1. ", "", "1."),
            ("p1 ->. p -> p", "", "p1 ->. p -> p"),
            ("Homework. Prove these", "", "Homework. Prove these"),
        ] {
            let (found, start) = split_label(line);
            assert_eq!((found, line[start..].trim()), (label, sequent), "{line}");
        }
    }

    #[test]
    fn no_label_is_given_out_twice() {
        let mut labels = Labels::default();
        let given = ["", "1", "a", "a", "6", "", "a (2)", "1", "01"].map(|own| labels.next(own));
        assert_eq!(given, ["1", "1 (2)", "a", "a (2)", "6", "6 (2)", "a (2) (2)", "1 (3)", "01"]);
    }
}
