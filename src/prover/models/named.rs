//! The matrices that have names, with their values numbered as germane prints them.

use std::sync::{Arc, OnceLock};

use crate::kernel::{Algebra, Tables, Value, sugihara};

/// Each name, and how a sentence calls the matrix.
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

/// The words for each value of a matrix. The first is the one that is shown.
const VALUES: [(&str, &[&str]); 4] = [
    ("RM3", &["false f", "both b i", "true t"]),
    ("G3", &["false f", "half h i", "true t"]),
    ("classical", &["false f", "true t"]),
    ("FDE", &["false f", "neither n", "both b", "true t"]),
];

/// With the simplest `!`: `t` for the designated values, and the least value for the others.
pub fn named_matrix(name: &str) -> Option<Arc<Algebra>> {
    let table = |rows: &[&[Value]], designated: &[Value], f| Tables {
        implication: rows.iter().map(|row| row.to_vec()).collect(),
        designated: designated.into(),
        falsity: Some(f),
        ..Tables::default()
    };
    let tables = match name.to_lowercase().as_str() {
        "classical"
        | "two-valued"
        | "truth table"
        | "truth-table"
        | "the two-valued truth table" => sugihara(2).ok()?.tables(),
        // The table of → is Brady's BN4, which makes it a model of RW too. It has no `!`.
        "fde" => {
            let implication: [&[Value]; 4] =
                [&[3, 3, 3, 3], &[1, 3, 1, 3], &[0, 1, 2, 3], &[0, 1, 0, 3]];
            return Algebra::check(table(&implication, &[2, 3], 2)).ok().map(Arc::new);
        }
        "g3" => table(&[&[2, 2, 2], &[0, 2, 2], &[0, 1, 2]], &[2], 0),
        "c4" => table(&[&[3, 3, 3, 3], &[0, 1, 2, 3], &[0, 0, 1, 3], &[0, 0, 0, 3]], &[1, 2, 3], 2),
        "d4" => table(&[&[3, 3, 3, 3], &[0, 2, 0, 3], &[0, 1, 2, 3], &[0, 0, 0, 3]], &[2, 3], 1),
        "crystal" => table(
            &[
                &[5; 6],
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
            sugihara(other.strip_prefix("rm")?.parse().ok().filter(|size| (2..=16).contains(size))?)
                .ok()?
                .tables()
        }
    };
    let plain = Algebra::check(tables).ok()?;
    let bang = (0..plain.size())
        .map(|value| if plain.is_designated(value) { plain.truth() } else { 0 })
        .collect();
    Algebra::check(Tables { bang: Some(bang), ..plain.tables() }).ok().map(Arc::new)
}

/// The name under which the literature knows an algebra.
pub fn model_name(algebra: &Algebra) -> Option<&'static str> {
    MATRICES.into_iter().find_map(|(name, words)| is_called(algebra, name).then_some(words))
}

fn is_called(algebra: &Algebra, name: &str) -> bool {
    static TABLES: OnceLock<Vec<(&str, Tables)>> = OnceLock::new();
    let tables = |(name, _)| Some((name, named_matrix(name)?.tables()));
    let all = TABLES.get_or_init(|| MATRICES.into_iter().filter_map(tables).collect());
    let own = algebra.tables();
    all.iter().filter(|(known, _)| *known == name).any(|(_, named)| {
        (&named.implication, &named.designated) == (&own.implication, &own.designated)
            && own.falsity.is_none_or(|f| named.falsity == Some(f))
    })
}

fn words_for(algebra: &Algebra) -> &'static [&'static str] {
    VALUES.into_iter().find(|(name, _)| is_called(algebra, name)).map_or(&[], |(_, words)| words)
}

/// What its values are usually called, if they have names.
pub fn value_names(algebra: &Algebra) -> Vec<&'static str> {
    words_for(algebra).iter().filter_map(|words| words.split(' ').next()).collect()
}

/// A value by its word or its number. With `is_signed`, numbers are those of a Sugihara chain: −2, −1, 0, +1, +2.
pub fn value_named(algebra: &Algebra, typed: &str, is_signed: bool) -> Option<Value> {
    let typed = typed.trim_end_matches('*').replace('−', "-").to_lowercase();
    let size = algebra.size();
    let Ok(number) = typed.parse::<isize>() else {
        return words_for(algebra)
            .iter()
            .position(|words| words.split(' ').any(|word| word == typed));
    };
    if !is_signed {
        return usize::try_from(number).ok().filter(|&value| value < size);
    }
    let half = size as isize / 2;
    let is_chain = sugihara(size)
        .is_ok_and(|chain| chain.tables().implication == algebra.tables().implication);
    (-half..=half)
        .filter(|&known| known != 0 || size % 2 == 1)
        .position(|known| is_chain && known == number)
}
