//! The matrices that the literature has names for, and the words for their values.
//!
//! People may type these names, and a matrix that a search has found is shown under its name. The
//! values are numbered from 0 along their order, as germane prints them.

use std::sync::{Arc, OnceLock};

use crate::kernel::{Algebra, Tables, Value, sugihara};

/// The short name of each matrix, and the phrase for it in a sentence.
pub const MATRICES: [(&str, &str); 9] = [
    ("RM3", "RM3, the three-valued Sugihara matrix"),
    ("RM4", "RM4, the four-valued Sugihara matrix"),
    ("RM5", "RM5, the five-valued Sugihara matrix"),
    ("C4", "C4, the four-valued chain that refutes mingle"),
    ("D4", "D4, the four-valued diamond"),
    ("crystal", "the crystal lattice"),
    ("G3", "G3, Gödel's three-valued matrix"),
    ("classical", "the two-valued truth table"),
    ("FDE", "FDE, the four values of Belnap and Dunn"),
];

/// For the matrices whose values have names, the words for each value, with spaces between them.
/// Any of the words may be typed, and the first is shown.
const VALUE_WORDS: [(&str, &[&str]); 4] = [
    ("RM3", &["false f", "both b i", "true t"]),
    ("G3", &["false f", "half h i", "true t"]),
    ("classical", &["false f", "true t"]),
    ("FDE", &["false f", "neither n", "both b", "true t"]),
];

/// The largest n for which the name RMn is understood.
const LARGEST_CHAIN: usize = 16;

/// Returns the matrix with this name, in upper or lower case, or `None` for an unknown name. All
/// but FDE have the simplest `!`: `t` for the designated values, and the least value for the rest.
pub fn named_matrix(name: &str) -> Option<Arc<Algebra>> {
    let name = name.to_lowercase();
    let plain = Algebra::check(named_tables(&name)?).ok()?;
    if name == "fde" {
        return Some(Arc::new(plain));
    }
    let bang_of = |value| if plain.is_designated(value) { plain.truth() } else { 0 };
    let bang = (0..plain.size()).map(bang_of).collect();
    Algebra::check(Tables { bang: Some(bang), ..plain.tables() }).ok().map(Arc::new)
}

/// Returns the tables for a name in lower case.
fn named_tables(name: &str) -> Option<Tables> {
    let tables = |implication: &[&[Value]], designated: &[Value], falsity: Value| Tables {
        implication: implication.iter().map(|row| row.to_vec()).collect(),
        designated: designated.into(),
        falsity: Some(falsity),
        ..Tables::default()
    };
    // The arguments of `tables` are the rows of →, with the antecedent as the row and the
    // consequent as the column; the designated values; and the value of `f`.
    Some(match name {
        "classical"
        | "two-valued"
        | "truth table"
        | "truth-table"
        | "the two-valued truth table" => sugihara(2).ok()?.tables(),
        // The table of → is Brady's BN4, which makes FDE's matrix a model of RW too.
        "fde" => tables(&[&[3, 3, 3, 3], &[1, 3, 1, 3], &[0, 1, 2, 3], &[0, 1, 0, 3]], &[2, 3], 2),
        // These are Gödel's three values.
        "g3" => tables(&[&[2, 2, 2], &[0, 2, 2], &[0, 1, 2]], &[2], 0),
        "c4" => {
            tables(&[&[3, 3, 3, 3], &[0, 1, 2, 3], &[0, 0, 1, 3], &[0, 0, 0, 3]], &[1, 2, 3], 2)
        }
        "d4" => tables(&[&[3, 3, 3, 3], &[0, 2, 0, 3], &[0, 1, 2, 3], &[0, 0, 0, 3]], &[2, 3], 1),
        "crystal" => tables(
            &[
                &[5, 5, 5, 5, 5, 5],
                &[0, 1, 2, 3, 4, 5],
                &[0, 0, 2, 0, 2, 5],
                &[0, 0, 0, 3, 3, 5],
                &[0, 0, 0, 0, 1, 5],
                &[0, 0, 0, 0, 0, 5],
            ],
            &[1, 2, 3, 4, 5],
            4,
        ),
        other => {
            // Any other name has to be one such as `rm3`, the Sugihara chain with that many values.
            let size = other.strip_prefix("rm")?.parse().ok()?;
            if !(2..=LARGEST_CHAIN).contains(&size) {
                return None;
            }
            sugihara(size).ok()?.tables()
        }
    })
}

/// Returns the phrase for an algebra that is one of `MATRICES`.
pub fn model_name(algebra: &Algebra) -> Option<&'static str> {
    let (_, phrase) = MATRICES.into_iter().find(|(name, _)| is_called(algebra, name))?;
    Some(phrase)
}

/// Whether an algebra has the tables of the matrix with this short name. It may lack `f`, and its
/// `!` is ignored.
fn is_called(algebra: &Algebra, name: &str) -> bool {
    static TABLES: OnceLock<Vec<(&str, Tables)>> = OnceLock::new();
    let with_tables = |(name, _)| Some((name, named_matrix(name)?.tables()));
    let all = TABLES.get_or_init(|| MATRICES.into_iter().filter_map(with_tables).collect());
    let Some((_, named)) = all.iter().find(|(known, _)| *known == name) else { return false };
    let own = algebra.tables();
    own.implication == named.implication
        && own.designated == named.designated
        && (own.falsity.is_none() || own.falsity == named.falsity)
}

/// Returns an algebra's entry of `VALUE_WORDS`, or nothing if it has none.
fn value_words(algebra: &Algebra) -> &'static [&'static str] {
    let entry = VALUE_WORDS.into_iter().find(|(name, _)| is_called(algebra, name));
    entry.map_or(&[], |(_, words)| words)
}

/// Returns the usual name of each value of an algebra, or nothing if its values have no names.
pub fn value_names(algebra: &Algebra) -> Vec<&'static str> {
    value_words(algebra).iter().filter_map(|words| words.split(' ').next()).collect()
}

/// Reads a value that is typed as a word or as a number, with or without the `*` that marks it as
/// designated. With `is_signed`, numbers are those of a Sugihara chain, such as −2, −1, 0, +1, +2.
pub fn value_named(algebra: &Algebra, typed: &str, is_signed: bool) -> Option<Value> {
    let typed = typed.trim_end_matches('*').replace('−', "-").to_lowercase();
    let Ok(number) = typed.parse::<isize>() else {
        let has_word = |words: &&str| words.split(' ').any(|word| word == typed);
        return value_words(algebra).iter().position(has_word);
    };
    if is_signed {
        value_in_chain(algebra, number)
    } else {
        usize::try_from(number).ok().filter(|&value| value < algebra.size())
    }
}

/// Returns the value with a signed number, if the algebra is a Sugihara chain that has it.
fn value_in_chain(algebra: &Algebra, number: isize) -> Option<Value> {
    let size = algebra.size();
    if sugihara(size).ok()?.tables().implication != algebra.tables().implication {
        return None;
    }
    let half = size as isize / 2;
    // Only a chain of odd size has 0.
    let mut numbers = (-half..=half).filter(|&known| known != 0 || size % 2 == 1);
    numbers.position(|known| known == number)
}
