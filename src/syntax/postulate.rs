//! The conditions on a frame, written once. Every checker and every search of frames and tableaux
//! reads this table.
//!
//! A *postulate* says: if these facts about worlds hold, then so do those, for some world y.
//! Contraction is "Rabc gives Raby and Rybc". Its row in `Postulate::law` has `R([A, B, C])` as
//! what is given, and `R([A, B, Y])` and `R([Y, B, C])` as what that gives. The frame checker tries
//! a row on all worlds, the SAT encoding turns it into clauses, and a tableau uses it as a rule
//! with a new world for y.

use std::fmt;

/// A numbered world, such as 3, or its star, 3*. In the table, the numbers stand for the variables
/// in `VARIABLES`. The name is stored as twice the number, plus 1 if it is starred.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct WorldName(u32);

impl WorldName {
    pub const fn new(number: usize) -> Self {
        Self(2 * number as u32)
    }

    /// The star of this world. The star of 3* is 3 again.
    pub const fn star(self) -> Self {
        Self(self.0 ^ 1)
    }

    pub fn number(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_starred(self) -> bool {
        self.0 % 2 == 1
    }

    /// Puts `world` in the place of this name's number. So `a*` with the world 3 gives 3*, and with
    /// the world 3* it gives 3.
    pub fn replaced(self, world: Self) -> Self {
        if self.is_starred() { world.star() } else { world }
    }

    /// Reads `3` or `3*`.
    pub fn read(text: &str) -> Option<Self> {
        let digits = text.strip_suffix('*').unwrap_or(text);
        // The bound keeps twice the number well within 32 bits.
        let world = Self::new(digits.parse().ok().filter(|&number| number < 1 << 30)?);
        Some(if digits == text { world } else { world.star() })
    }
}

impl fmt::Display for WorldName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}{}", self.number(), if self.is_starred() { "*" } else { "" })
    }
}

/// A fact about worlds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation<W = WorldName> {
    /// Rabc: the information at a, applied to that at b, gives no more than is at c.
    Access([W; 3]),
    /// a ≤ b: whatever is true at a is true at b.
    Below([W; 2]),
    /// The world is one of those at which the theorems are true.
    Normal([W; 1]),
}

impl Relation {
    /// The fact that this pattern stands for, given a world for each variable and the star of each
    /// world.
    pub fn filled(self, values: &[usize], star: &[usize]) -> Relation<usize> {
        self.map(|variable| {
            let world = values[variable.number()];
            if variable.is_starred() { star[world] } else { world }
        })
    }
}

impl<W> Relation<W> {
    pub fn worlds(&self) -> &[W] {
        match self {
            Self::Access(worlds) => worlds,
            Self::Below(worlds) => worlds,
            Self::Normal(worlds) => worlds,
        }
    }

    pub fn map<V>(self, change: impl FnMut(W) -> V) -> Relation<V> {
        match self {
            Self::Access(worlds) => Relation::Access(worlds.map(change)),
            Self::Below(worlds) => Relation::Below(worlds.map(change)),
            Self::Normal(worlds) => Relation::Normal(worlds.map(change)),
        }
    }
}

impl<W: fmt::Display> fmt::Display for Relation<W> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Access([a, b, c]) => write!(out, "R {a} {b} {c}"),
            Self::Below([a, b]) => write!(out, "{a} ≤ {b}"),
            Self::Normal([a]) => write!(out, "normal {a}"),
        }
    }
}

/// A condition on frames. Every frame meets the first four, and docs/tableaux.md has the others'
/// axioms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Postulate {
    Identity,
    Order,
    Normality,
    Reversal,
    Contraposition,
    ExcludedMiddle,
    Syllogism,
    Prefixing,
    Suffixing,
    Idempotence,
    Contraction,
    Reductio,
    Necessity,
    Permutation,
    Mingle,
}

/// A postulate's row in the table.
pub struct Law {
    pub name: &'static str,
    /// The facts that it starts from. No variable is starred here.
    pub given: &'static [Relation],
    /// The alternatives that it offers, of which one has to hold with all its facts. Only mingle
    /// has two.
    pub gives: &'static [&'static [Relation]],
}

/// The names of the table's variables, by their numbers.
pub const VARIABLES: [&str; 6] = ["a", "b", "c", "d", "x", "y"];
/// The number of y, which stands for some world. The others stand for any.
pub const SOME_WORLD: usize = 5;

impl Postulate {
    /// Every frame meets these.
    pub const BASIC: Postulates =
        Postulates::of(&[Self::Identity, Self::Order, Self::Normality, Self::Reversal]);

    #[rustfmt::skip]
    pub const ALL: [Self; 15] = [
        Self::Identity, Self::Order, Self::Normality, Self::Reversal, Self::Contraposition, Self::ExcludedMiddle,
        Self::Syllogism, Self::Prefixing, Self::Suffixing, Self::Idempotence, Self::Contraction, Self::Reductio,
        Self::Necessity, Self::Permutation, Self::Mingle,
    ];

    #[rustfmt::skip]
    pub fn law(self) -> Law {
        use Relation::{Access as R, Below, Normal};
        const A: WorldName = WorldName::new(0);
        const B: WorldName = WorldName::new(1);
        const C: WorldName = WorldName::new(2);
        const D: WorldName = WorldName::new(3);
        const X: WorldName = WorldName::new(4);
        const Y: WorldName = WorldName::new(SOME_WORLD);
        const A_STAR: WorldName = A.star();
        const B_STAR: WorldName = B.star();
        const C_STAR: WorldName = C.star();
        let (name, given, gives): (_, &[_], &[&[_]]) = match self {
            Self::Identity       => ("identity",        &[],                           &[&[Normal([Y]), R([Y, A, A])]]),
            Self::Order          => ("order",           &[R([A, B, C]), Normal([A])],  &[&[Below([B, C])]]),
            Self::Normality      => ("normality",       &[Normal([A]), Below([A, B])], &[&[Normal([B])]]),
            Self::Reversal       => ("reversal",        &[Below([A, B])],              &[&[Below([B_STAR, A_STAR])]]),
            Self::Contraposition => ("contraposition",  &[R([A, B, C])],               &[&[R([A, C_STAR, B_STAR])]]),
            Self::ExcludedMiddle => ("excluded-middle", &[Normal([A])],                &[&[Below([A_STAR, A])]]),
            Self::Syllogism      => ("syllogism",       &[R([A, B, C])],               &[&[R([A, B, Y]), R([A, Y, C])]]),
            Self::Prefixing      => ("prefixing",       &[R([A, B, X]), R([X, C, D])], &[&[R([B, C, Y]), R([A, Y, D])]]),
            Self::Suffixing      => ("suffixing",       &[R([A, B, X]), R([X, C, D])], &[&[R([A, C, Y]), R([B, Y, D])]]),
            Self::Idempotence    => ("idempotence",     &[],                           &[&[R([A, A, A])]]),
            Self::Contraction    => ("contraction",     &[R([A, B, C])],               &[&[R([A, B, Y]), R([Y, B, C])]]),
            Self::Reductio       => ("reductio",        &[],                           &[&[R([A, A_STAR, A])]]),
            Self::Necessity      => ("necessity",       &[],                           &[&[Normal([Y]), R([A, Y, A])]]),
            Self::Permutation    => ("permutation",     &[R([A, B, C])],               &[&[R([B, A, C])]]),
            Self::Mingle         => ("mingle",          &[R([A, B, C])],               &[&[Below([A, C])], &[Below([B, C])]]),
        };
        Law { name, given, gives }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|postulate| postulate.law().name.eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Postulate {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.law().name)
    }
}

impl Law {
    /// The variables of the facts that it starts from, with repetitions.
    fn given_variables(&self) -> impl Iterator<Item = WorldName> {
        self.given.iter().flat_map(Relation::worlds).copied()
    }

    /// The variables of the facts that it gives, with repetitions.
    fn gained_variables(&self) -> impl Iterator<Item = WorldName> {
        self.gives.iter().copied().flatten().flat_map(Relation::worlds).copied()
    }

    /// Whether it speaks of the star.
    pub fn has_star(&self) -> bool {
        self.gained_variables().any(WorldName::is_starred)
    }

    /// Whether it speaks of some world y, which a tableau has to make up.
    pub fn has_new_world(&self) -> bool {
        self.gained_variables().any(|variable| variable.number() == SOME_WORLD)
    }

    /// If the law only rearranges one triple, returns what it makes of Rabc. That is Rbac for
    /// permutation and `Rac*b*` for contraposition. Any other law gives `None`.
    pub fn mirror(&self) -> Option<Relation> {
        let ([Relation::Access(_)], [[image @ Relation::Access(_)]]) = (self.given, self.gives)
        else {
            return None;
        };
        Some(*image)
    }

    /// The numbers of its variables but y, in two lists. The first has those that occur in what it
    /// gives. The second has those that only link the given facts, as x does in "Rabx and Rxcd".
    pub fn variables(&self) -> [Vec<usize>; 2] {
        let is_gained =
            |number: &usize| self.gained_variables().any(|variable| variable.number() == *number);
        let is_given =
            |number: &usize| self.given_variables().any(|variable| variable.number() == *number);
        let (gained, others): (Vec<_>, Vec<_>) = (0..SOME_WORLD).partition(is_gained);
        [gained, others.into_iter().filter(is_given).collect()]
    }

    /// The law in words, as in `R a b c gives some y with R a b y and R y b c`. `name` names each
    /// variable by its number.
    pub fn words(&self, name: impl Fn(usize) -> String) -> String {
        let world = |variable: WorldName| {
            let star = if variable.is_starred() { "*" } else { "" };
            name(variable.number()) + star
        };
        let conjunction = |facts: &[Relation]| {
            let facts: Vec<_> = facts.iter().map(|fact| fact.map(world).to_string()).collect();
            facts.join(" and ")
        };
        let mut words = match self.given {
            [] => format!("the world {} has", name(0)),
            [_] => format!("{} gives", conjunction(self.given)),
            _ => format!("{} give", conjunction(self.given)),
        };
        if self.has_new_world() {
            words += &format!(" some {} with", name(SOME_WORLD));
        }
        let alternatives: Vec<_> = self.gives.iter().map(|facts| conjunction(facts)).collect();
        format!("{words} {}", alternatives.join(" or "))
    }
}

/// A set of postulates, with one bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Postulates(u16);

/// A frame that meets all the postulates on the left of a row also meets the postulate on its
/// right.
const CONSEQUENCES: [(&[Postulate], Postulate); 13] = {
    use Postulate::*;
    [
        (&[Contraction], Idempotence),
        (&[Permutation], Necessity),
        (&[Reductio], ExcludedMiddle),
        (&[Idempotence, Prefixing], Syllogism),
        (&[Idempotence, Suffixing], Syllogism),
        (&[Permutation, Prefixing], Suffixing),
        (&[Permutation, Suffixing], Prefixing),
        (&[Contraposition, Prefixing], Suffixing),
        (&[Contraposition, Suffixing], Prefixing),
        (&[Permutation, Syllogism], Idempotence),
        (&[Permutation, Idempotence, Prefixing], Contraction),
        (&[Permutation, Idempotence, Contraposition], Reductio),
        (&[Permutation, Reductio, Contraposition], Idempotence),
    ]
};

impl Postulates {
    pub const fn of(members: &[Postulate]) -> Self {
        match members {
            [] => Self(0),
            [first, rest @ ..] => Self::of(rest).with(*first),
        }
    }

    pub const fn with(self, postulate: Postulate) -> Self {
        Self(self.0 | 1 << postulate as u16)
    }

    /// The union of the two sets.
    pub fn and(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    /// The intersection of the two sets.
    pub fn shared_with(self, others: Self) -> Self {
        Self(self.0 & others.0)
    }

    pub fn has(self, postulate: Postulate) -> bool {
        self.with(postulate) == self
    }

    pub fn includes(self, others: Self) -> bool {
        self.and(others) == self
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn iter(self) -> impl Iterator<Item = Postulate> {
        Postulate::ALL.into_iter().filter(move |&postulate| self.has(postulate))
    }

    /// These postulates, with all that follow from them by `CONSEQUENCES`.
    pub fn closed(mut self) -> Self {
        loop {
            let before = self;
            for (causes, consequence) in CONSEQUENCES {
                if self.includes(Self::of(causes)) {
                    self = self.with(consequence);
                }
            }
            if self == before {
                return self;
            }
        }
    }

    /// Drops syllogism, contraction and suffixing where they follow from the rest, so the same
    /// frames meet the result. These three are costly to check, since each asks for some world y
    /// for every given triple or pair of triples.
    pub fn reduced(mut self) -> Self {
        for costly in [Postulate::Syllogism, Postulate::Contraction, Postulate::Suffixing] {
            let rest = self.without(Self::of(&[costly]));
            if rest.closed().has(costly) {
                self = rest;
            }
        }
        self
    }
}

impl FromIterator<Postulate> for Postulates {
    fn from_iter<I: IntoIterator<Item = Postulate>>(members: I) -> Self {
        members.into_iter().fold(Self::default(), Self::with)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Goes through all frames of two worlds. Bit 4a + 2b + c of `access` is Rabc, `normal` has a
    /// bit for each world, and `swaps` is 1 if the star exchanges the two. In `values`, bit n is
    /// the world of the variable n.
    #[test]
    fn what_is_said_to_follow_holds_in_every_small_frame() {
        // There are 256 relations R, 3 sets of normal worlds that are not empty, and 2 stars.
        for code in 0..256 * 3 * 2_usize {
            let [access, normal, swaps] = [code % 256, code / 256 % 3 + 1, code / 768];
            let r = |a: usize, b: usize, c: usize| access >> (4 * a + 2 * b + c) & 1 == 1;
            let below = |a, b| (0..2).any(|o| normal >> o & 1 == 1 && r(o, a, b));
            // A starred variable stands for the other world if the star exchanges the two.
            let holds = |fact: &Relation, values: usize| match fact.map(|name| {
                (values >> name.number() & 1) ^ (swaps & usize::from(name.is_starred()))
            }) {
                Relation::Access([a, b, c]) => r(a, b, c),
                Relation::Below([a, b]) => below(a, b),
                Relation::Normal([a]) => normal >> a & 1 == 1,
            };
            let all = |facts: &[Relation], values| facts.iter().all(|fact| holds(fact, values));
            let meets = |postulate: &Postulate| {
                let Law { given, gives, .. } = postulate.law();
                // This tries all worlds for the five variables before y, and then either world for
                // y.
                (0..32).all(|values| {
                    !all(given, values)
                        || gives
                            .iter()
                            .any(|way| all(way, values) || all(way, values | 1 << SOME_WORLD))
                })
            };
            // Where a ≤ b, R has to survive going down in its first two places and up in its third.
            // On `bool`, `<=` is "implies".
            let is_monotone = (0..16).map(|code| [8, 4, 2, 1].map(|digit| code / digit % 2)).all(
                |[a, b, x, y]| {
                    !below(a, b)
                        || (r(b, x, y) <= r(a, x, y)
                            && r(x, b, y) <= r(x, a, y)
                            && r(x, y, a) <= r(x, y, b))
                },
            );
            let met: Postulates = Postulate::ALL.into_iter().filter(meets).collect();
            // If this is a frame at all, it meets whatever `CONSEQUENCES` derives from the
            // postulates that it meets.
            assert!(
                !is_monotone || !met.includes(Postulate::BASIC) || met.closed() == met,
                "{code}"
            );
        }
    }
}
