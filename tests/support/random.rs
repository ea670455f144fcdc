//! Seeded generators of formulas and systems, as text. The unit tests share this file.

use fastrand::Rng;

/// The connectives to draw from, besides implication.
#[derive(Clone, Copy, Debug)]
pub struct Signature {
    pub fusion: bool,
    pub bang: bool,
    pub falsity: bool,
    /// ∧ and ∨.
    pub lattice: bool,
    /// ⊤ and 0.
    pub units: bool,
}

impl Signature {
    pub const IMPLICATION: Self =
        Self { fusion: false, bang: false, falsity: false, lattice: false, units: false };
    pub const MULTIPLICATIVE: Self =
        Self { fusion: true, bang: true, falsity: true, ..Self::IMPLICATION };
    /// What textbooks write: →, ∧, ∨ and ¬.
    #[allow(dead_code, reason = "the library's own tests share this file, and do not use it")]
    pub const TEXTBOOK: Self = Self { falsity: true, lattice: true, ..Self::IMPLICATION };
    pub const EVERYTHING: Self = Self { lattice: true, units: true, ..Self::MULTIPLICATIVE };
}

/// A formula over two atoms, so that a fair share of them are provable.
pub fn random_formula(random: &mut Rng, connectives: usize, signature: Signature) -> String {
    if connectives == 0 {
        return match random.usize(..10) {
            0 if signature.fusion => "t",
            1 | 2 if signature.falsity => "f",
            3..6 => "b",
            6 if signature.units => ["\\top", "0"][random.usize(..2)],
            7 if signature.lattice => "c",
            _ => "a",
        }
        .into();
    }
    let kind = random.usize(..10);
    let left = random.usize(..connectives);
    let mut part = |size| random_formula(random, size, signature);
    match kind {
        0 | 1 if signature.bang => format!("!{}", part(connectives - 1)),
        2 if signature.falsity => format!("~{}", part(connectives - 1)),
        3 | 4 if signature.fusion => format!("({} * {})", part(left), part(connectives - 1 - left)),
        5 | 6 if signature.lattice => {
            format!("({} & {})", part(left), part(connectives - 1 - left))
        }
        0 | 7 if signature.lattice => {
            format!("({} | {})", part(left), part(connectives - 1 - left))
        }
        _ => format!("({} -> {})", part(left), part(connectives - 1 - left)),
    }
}

/// The type of a random λI-term with about `size` applications, over so many atoms. In a λI-term
/// every variable is used, so its type is a theorem of R by construction.
pub fn random_theorem(random: &mut Rng, size: usize, atoms: usize) -> String {
    /// Makes a term that applies a variable to up to three arguments, and returns its type. `types`
    /// has the type of every variable so far, and the term's free variables are added to `free` as
    /// indices into that.
    fn term(
        random: &mut Rng,
        size: usize,
        atoms: usize,
        types: &mut Vec<String>,
        free: &mut Vec<usize>,
    ) -> String {
        let mut rest = size;
        let mut arguments = Vec::new();
        while rest > 0 {
            let share = if arguments.len() == 2 { rest } else { random.usize(1..=rest) };
            rest -= share;
            let first_new = types.len();
            let mut inner = Vec::new();
            let mut argument = term(random, share - 1, atoms, types, &mut inner);
            random.shuffle(&mut inner);
            // Only a variable that occurs may be bound, and only one that occurs nowhere else.
            for variable in inner {
                if variable >= first_new && random.usize(..6) == 0 {
                    argument = format!("({} -> {argument})", std::mem::take(&mut types[variable]));
                } else if !free.contains(&variable) {
                    free.push(variable);
                }
            }
            arguments.push(argument);
        }
        let result = format!("p{}", random.usize(..atoms));
        let head = arguments
            .iter()
            .rfold(result.clone(), |rest, argument| format!("({argument} -> {rest})"));
        // Using an old variable again is what calls for contraction.
        let variable = types
            .iter()
            .position(|known| *known == head)
            .filter(|_| random.bool())
            .unwrap_or(types.len());
        if variable == types.len() {
            types.push(head);
        }
        if !free.contains(&variable) {
            free.push(variable);
        }
        result
    }
    let mut types = Vec::new();
    let mut free = Vec::new();
    let result = term(random, size, atoms, &mut types, &mut free);
    random.shuffle(&mut free);
    free.iter().fold(result, |rest, &variable| format!("{} -> {rest}", types[variable]))
}

/// A small `.bvass` file. Its states are named like constants and counters, and its leaf may have
/// rules.
pub fn random_system(random: &mut Rng) -> String {
    let states = &["t", "f", "e1", "x"][..random.usize(2..=4)];
    let mut text = "counters x e1\nroot t\nleaf f\n".to_owned();
    for _ in 0..random.usize(2..=5) {
        let [from, to, other] = [(); 3].map(|()| states[random.usize(..states.len())]);
        let counter = ["x", "x", "e1"][random.usize(..3)];
        text += &match random.usize(..12) {
            0 | 1 => format!("{from} -> {to} + {other}\n"),
            2 => format!("{from} -> {to}\n"),
            3 => {
                format!("{from} -> {to} : x{:+}, e1{:+}\n", random.i32(-2..=2), random.i32(-1..=1))
            }
            4..8 => format!("{from} -> {to} : {counter}+1\n"),
            _ => format!("{from} -> {to} : {counter}-1\n"),
        };
    }
    text
}
