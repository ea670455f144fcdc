//! What a line of a sheet is called.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rustc_hash::FxHashMap;

use crate::syntax::{Dialect, read};

/// The label of a line, without its punctuation, and the byte at which its sequent starts.
pub fn split_label(line: &str) -> (&str, usize) {
    // In LaTeX `\:` is a space, and `:|-:` is a turnstile.
    let colon =
        line.find(':').filter(|&at| !line[..at].ends_with('\\') && !line[at..].starts_with(":|-:"));
    match colon {
        Some(at) => (line[..at].trim_matches(is_space), at + 1),
        None => numbering(line).unwrap_or(("", 0)),
    }
}

/// `1.`, `1.4`, `2)`, `3b.`, `1(a)` or `(c)`, at the start of a line that is no sequent as it stands.
fn numbering(line: &str) -> Option<(&str, usize)> {
    let text = line.trim_start_matches(is_space);
    let is_in_number = |sign: char| sign.is_ascii_alphanumeric() || sign == '.';
    let mut end = usize::from(text.starts_with('('));
    end += text[end..].find(|sign| !is_in_number(sign))?;
    if let [b'(', part, b')', ..] = text.as_bytes()[end..]
        && part.is_ascii_alphanumeric()
        && text.starts_with(|sign: char| sign.is_ascii_digit())
        && text[end + 3..].starts_with(is_space)
    {
        return Some((&text[..end + 3], line.len() - text.len() + end + 3));
    }
    if text[end..].starts_with(')') {
        end += 1;
    } else if text.starts_with('(') {
        return None;
    } else if !text[..end].ends_with(|sign: char| sign == '.' || sign.is_ascii_digit()) {
        // As in `1.p -> p`.
        end = text[..end].rfind('.')? + 1;
    }
    let (typed, rest) = text.split_at(end);
    let label = typed.trim_matches(['(', ')', '.']);
    let is_number = label.contains(|sign: char| sign.is_ascii_digit())
        || label.len() == 1
        || label.chars().all(|sign| "ivxIVX".contains(sign));
    let is_closed =
        typed.ends_with([')', '.']) || (label.contains('.') && rest.starts_with(is_space));
    let goes_on = rest.trim_start_matches(is_space).starts_with(|sign| !")&∧∨*∘→,".contains(sign))
        && !rest.trim_start_matches(is_space).starts_with("->");
    // `(c) |- c` and `1.` have always been sequents.
    let is_label = !label.is_empty()
        && is_number
        && is_closed
        && goes_on
        && read(line, Dialect::default()).is_err();
    is_label.then_some((label, line.len() - rest.len()))
}

pub fn is_space(sign: char) -> bool {
    sign.is_whitespace() || matches!(sign, '\u{FEFF}' | '\u{200B}')
}

/// The labels that a sheet has given out. A stream may have millions, so no text is kept.
#[derive(Default)]
pub struct Labels {
    /// For each line so far, whether it goes by its place.
    by_place: Vec<bool>,
    /// How often each other label was asked for, by its hash.
    times: FxHashMap<u64, usize>,
}

impl Labels {
    pub fn count(&self) -> usize {
        self.by_place.len()
    }

    /// The next line's label: its own or else its place, with `(2)` after it if that is taken.
    pub fn next(&mut self, own: &str) -> String {
        let mut label =
            if own.is_empty() { (self.count() + 1).to_string() } else { own.to_owned() };
        let is_free_place =
            own.is_empty() && (self.times.is_empty() || !self.times.contains_key(&hash(&label)));
        self.by_place.push(is_free_place);
        if is_free_place {
            return label;
        }
        loop {
            let earlier = usize::from(self.is_a_place(&label));
            let times = self.times.entry(hash(&label)).or_insert(earlier);
            *times += 1;
            if *times == 1 {
                return label;
            }
            label = format!("{label} ({times})");
        }
    }

    fn is_a_place(&self, label: &str) -> bool {
        let place = label.parse::<usize>().ok().filter(|_| !label.starts_with(['0', '+']));
        place.is_some_and(|place| self.by_place.get(place - 1) == Some(&true))
    }
}

fn hash(label: &str) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(label)
}

/// Finds the label that a student means, where only one can be meant.
pub struct LabelIndex {
    /// The places of the labels, by each of `SPELLINGS`.
    places: [FxHashMap<String, Vec<usize>>; 3],
}

/// From the closest to the freest.
const SPELLINGS: [fn(&str) -> String; 3] = [str::to_owned, loose, bare];

impl LabelIndex {
    pub fn new<'a>(labels: impl Iterator<Item = &'a str>) -> Self {
        let mut index = Self { places: <_>::default() };
        for (place, label) in labels.enumerate() {
            for (places, spelling) in index.places.iter_mut().zip(SPELLINGS) {
                places.entry(spelling(label)).or_default().push(place);
            }
        }
        index
    }

    /// The places of the labels that it is closest to.
    pub fn candidates(&self, typed: &str) -> &[usize] {
        let mut spellings = self.places.iter().zip(SPELLINGS);
        spellings
            .find_map(|(places, spelling)| places.get(&spelling(typed)))
            .map_or(&[], Vec::as_slice)
    }
}

/// Without its case and the punctuation around it.
pub fn loose(label: &str) -> String {
    label.trim_start_matches('(').trim_end_matches([':', '.', ')']).to_lowercase()
}

/// Also without a word such as `Q` or `Exercise` before its number, and with one kind of gap between its parts.
pub fn bare(label: &str) -> String {
    const LEADS: &str = "q qu question ex exercise prob problem task no nr number answer";
    let signs: Vec<char> = loose(label.split(": ").next().unwrap_or("")).chars().collect();
    let is_gap = |sign: char| sign.is_whitespace() || "()[].:_-".contains(sign);
    let runs = signs.chunk_by(|&one, &next| {
        one.is_ascii_digit() == next.is_ascii_digit() && is_gap(one) == is_gap(next)
    });
    let mut parts: Vec<String> =
        runs.filter(|run| !is_gap(run[0])).map(String::from_iter).collect();
    if parts.len() > 1 && LEADS.split(' ').any(|lead| lead == parts[0]) {
        parts.remove(0);
    }
    for part in parts.iter_mut().filter(|part| part.len() == 2 && part.starts_with('0')) {
        part.remove(0);
    }
    parts.join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_is_found_by_any_spelling_that_fits_no_other() {
        let index =
            LabelIndex::new(["1", "q2", "3", "4(a)", "5", "Q5", "1.2", "12", "p'"].into_iter());
        for (typed, places) in [
            ("Q1", &[0][..]),
            ("02", &[1]),
            ("1: p -> p", &[0]),
            ("(3)", &[2]),
            ("3.", &[2]),
            ("Exercise 3:", &[2]),
            ("Ex. 4a", &[3]),
            ("q5", &[5]),
            ("(5)", &[4]),
            ("Question 5", &[4, 5]),
            ("Q1.2", &[6]),
            ("4", &[]),
            ("p", &[]),
            ("p1", &[]),
        ] {
            assert_eq!(index.candidates(typed), places, "{typed}");
        }
    }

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
