//! Named formulas and systems for the user to start from.

pub struct Example {
    pub name: &'static str,
    /// The sequent as it would be typed, or the contents of a `.bvass` file.
    pub text: &'static str,
}

const fn example(name: &'static str, text: &'static str) -> Example {
    Example { name, text }
}

/// Well-known sequents, both provable and unprovable, in the order in which they are listed.
pub const EXAMPLES: [Example; 30] = [
    example("I identity", "a -> a"),
    example("B prefixing", "(a -> b) -> (c -> a) -> c -> b"),
    example("C permutation", "(a -> b -> c) -> b -> a -> c"),
    example("W contraction", "(a -> a -> b) -> a -> b"),
    example("S composition", "(a -> b -> c) -> (a -> b) -> a -> c"),
    example("K weakening", "a -> b -> a"),
    example("mingle", "a -> a -> a"),
    example("Peirce's law", "((a -> b) -> a) -> a"),
    example("explosion", "p & ~p -> q"),
    example("disj. syllogism", "(p | q) & ~p -> q"),
    example("excluded middle", "p | ~p"),
    example("De Morgan", "~(p & q) -> ~p | ~q"),
    example("distribution", "p & (q | r) -> (p & q) | (p & r)"),
    example("Maksimova", "(a -> b -> c) & (b -> a | c) -> b -> c"),
    example("adjunction", "p, q |- p & q"),
    example("the same with ⊨", "p, q |= p & q"),
    example("assertion", "a -> (a -> b) -> b"),
    example("modus ponens", "a, a -> b |- b"),
    example("t as a premise", "a -> t -> a"),
    example("t from anything", "a -> t"),
    example("squaring", "a -> a * a"),
    example("importation", "(a -> b -> c) -> a * b -> c"),
    example("simplification", "a * b -> a"),
    example("K with !", "a -> !b -> a"),
    example("! distributes", "!(a -> b) -> !a -> !b"),
    example("contraposition", "(a -> ~b) -> b -> ~a"),
    example("double negation", "~~a -> a"),
    example("ex falso", "~a -> a -> b"),
    example("! under negation", "~~!a -> b -> b"),
    example("needs six values", "(a -> b -> a) -> ((b -> b) -> a) -> a"),
];

/// Small branching vector addition systems.
pub const SYSTEMS: [Example; 3] = [
    example("doubling", include_str!("systems/doubling.bvass")),
    example("mutex", include_str!("systems/mutex.bvass")),
    example("expansion", include_str!("systems/expansion.bvass")),
];
