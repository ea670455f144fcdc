//! Finds the label on a sheet that a student means by what they typed.
//!
//! Labels are compared in three *spellings*, each freer than the last: exactly, `loose` and `bare`.
//! The first spelling in which any label fits decides. On a sheet with the labels `5` and `Q5`, the
//! text `q5` loosely fits `Q5` alone. `Question 5` fits only when bare, and then fits both, so it
//! is ambiguous.

use rustc_hash::FxHashMap;

/// The labels of a sheet, ready to be looked up in any spelling.
pub struct LabelIndex {
    /// For each of `SPELLINGS`, a map from a label so spelt to the places of all labels that fit.
    places: [FxHashMap<String, Vec<usize>>; 3],
}

/// The ways to spell a label, from the strictest to the freest.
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

    /// Returns the places, from 0, of the labels that `typed` fits best. Several mean that it is
    /// ambiguous.
    pub fn candidates(&self, typed: &str) -> &[usize] {
        for (places, spelling) in self.places.iter().zip(SPELLINGS) {
            if let Some(found) = places.get(&spelling(typed)) {
                return found;
            }
        }
        &[]
    }
}

/// Returns a label in lower case and without the punctuation around it: `(3B)` becomes `3b`.
pub fn loose(label: &str) -> String {
    label.trim_start_matches('(').trim_end_matches([':', '.', ')']).to_lowercase()
}

/// Reduces a label to its numbers and words, with one space between them. A word such as `Q` or
/// `Exercise` at the start is dropped: `Ex. 04(a)` becomes `4 a`.
pub fn bare(label: &str) -> String {
    const LEADING_WORDS: &str = "q qu question ex exercise prob problem task no nr number answer";
    // A student may have copied the sequent too, as in `1: p -> p`.
    let signs: Vec<char> = loose(label.split(": ").next().unwrap_or("")).chars().collect();
    let is_gap = |sign: char| sign.is_whitespace() || "()[].:_-".contains(sign);
    // Each run is all digits, all gap, or all other signs.
    let runs = signs.chunk_by(|&one, &next| {
        one.is_ascii_digit() == next.is_ascii_digit() && is_gap(one) == is_gap(next)
    });
    let mut parts: Vec<String> =
        runs.filter(|run| !is_gap(run[0])).map(String::from_iter).collect();
    if parts.len() > 1 && LEADING_WORDS.split(' ').any(|lead| lead == parts[0]) {
        parts.remove(0);
    }
    // `02` is `2`.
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
}
