//! A seeded sample of classical tautologies, which is what students bring to R.

use std::collections::BTreeSet;

use fastrand::Rng;

const MOST_CONNECTIVES: usize = 12;
/// Each atom with its column of the truth table.
const ATOMS: [(&str, u8); 3] = [("p", 0b1111_0000), ("q", 0b1100_1100), ("r", 0b1010_1010)];

/// Distinct tautologies. Each try draws its number of connectives, and then each connective,
/// evenly.
pub fn sample(count: usize) -> BTreeSet<String> {
    sample_of(count, MOST_CONNECTIVES, &["->", "&", "|", "~", "*"], |_| true)
}

pub fn sample_of(
    count: usize,
    most: usize,
    signs: &[&str],
    is_wanted: impl Fn(&str) -> bool,
) -> BTreeSet<String> {
    let mut random = Rng::with_seed(4);
    let mut found = BTreeSet::new();
    while found.len() < count {
        let connectives = random.usize(1..=most);
        let (text, column) = formula(&mut random, connectives, signs);
        if column == u8::MAX && !found.contains(&text) && is_wanted(&text) {
            found.insert(text);
        }
    }
    found
}

fn formula(random: &mut Rng, connectives: usize, signs: &[&str]) -> (String, u8) {
    if connectives == 0 {
        let (name, column) = ATOMS[random.usize(..ATOMS.len())];
        return (name.into(), column);
    }
    let sign = signs[random.usize(..signs.len())];
    if sign == "~" {
        let (text, column) = formula(random, connectives - 1, signs);
        return (format!("~{text}"), !column);
    }
    let share = random.usize(..connectives);
    let (left, one) = formula(random, share, signs);
    let (right, other) = formula(random, connectives - 1 - share, signs);
    let column = match sign {
        "->" => !one | other,
        "|" => one | other,
        _ => one & other,
    };
    (format!("({left} {sign} {right})"), column)
}
