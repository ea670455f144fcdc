//! The matrices that have names, with their values numbered as germane prints them.

use std::sync::Arc;

use crate::kernel::{Algebra, Tables, Value, sugihara};

/// Each name, and how a sentence calls the matrix.
pub const MATRICES: [(&str, &str); 8] = [
    ("RM3", "RM3, the three-valued Sugihara matrix"),
    ("RM4", "RM4, the four-valued Sugihara matrix"),
    ("RM5", "RM5, the five-valued Sugihara matrix"),
    ("C4", "C4, the four-valued chain that refutes mingle"),
    ("D4", "D4, the four-valued diamond"),
    ("crystal", "the crystal lattice"),
    ("G3", "G3, Gödel's three-valued matrix"),
    ("classical", "the two-valued truth table"),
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
        "classical" | "two-valued" | "truth table" | "truth-table" | "the two-valued truth table" => {
            sugihara(2).ok()?.tables()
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
        other => sugihara(other.strip_prefix("rm")?.parse().ok().filter(|size| (2..=16).contains(size))?)
            .ok()?
            .tables(),
    };
    let plain = Algebra::check(tables).ok()?;
    let bang =
        (0..plain.size()).map(|value| if plain.is_designated(value) { plain.truth() } else { 0 }).collect();
    Algebra::check(Tables { bang: Some(bang), ..plain.tables() }).ok().map(Arc::new)
}

/// The name under which the literature knows an algebra.
pub fn model_name(algebra: &Algebra) -> Option<&'static str> {
    let own = algebra.tables();
    let is_same = |name| {
        let Some(named) = named_matrix(name).map(|named| named.tables()) else { return false };
        (&named.implication, &named.designated) == (&own.implication, &own.designated)
            && own.falsity.is_none_or(|f| named.falsity == Some(f))
    };
    MATRICES.into_iter().find_map(|(name, words)| is_same(name).then_some(words))
}
