//! A seeded sample of classical tautologies, which is what students bring to R.

use std::collections::BTreeSet;

use fastrand::Rng;

const MOST_CONNECTIVES: usize = 12;
/// Each atom with its column of the truth table.
const ATOMS: [(&str, u8); 3] = [("p", 0b1111_0000), ("q", 0b1100_1100), ("r", 0b1010_1010)];

/// Distinct tautologies. Each try draws its number of connectives, and then each connective, evenly.
pub fn sample(count: usize) -> BTreeSet<String> {
    let mut random = Rng::with_seed(4);
    let mut found = BTreeSet::new();
    while found.len() < count {
        let connectives = random.usize(1..=MOST_CONNECTIVES);
        let (text, column) = formula(&mut random, connectives);
        if column == u8::MAX {
            found.insert(text);
        }
    }
    found
}

fn formula(random: &mut Rng, connectives: usize) -> (String, u8) {
    if connectives == 0 {
        let (name, column) = ATOMS[random.usize(..ATOMS.len())];
        return (name.into(), column);
    }
    let sign = ["->", "&", "|", "~", "*"][random.usize(..5)];
    if sign == "~" {
        let (text, column) = formula(random, connectives - 1);
        return (format!("~{text}"), !column);
    }
    let share = random.usize(..connectives);
    let (left, one) = formula(random, share);
    let (right, other) = formula(random, connectives - 1 - share);
    let column = match sign {
        "->" => !one | other,
        "|" => one | other,
        _ => one & other,
    };
    (format!("({left} {sign} {right})"), column)
}
