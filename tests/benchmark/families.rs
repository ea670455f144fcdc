//! Problems of growing size whose answers are known by construction.

use fastrand::Rng;

fn implication(antecedents: Vec<String>, goal: &str) -> String {
    antecedents.iter().map(|antecedent| format!("({antecedent}) -> ")).collect::<String>() + goal
}

fn shuffled(items: impl Iterator<Item = String>) -> Vec<String> {
    let mut items: Vec<_> = items.collect();
    Rng::with_seed(1).shuffle(&mut items);
    items
}

/// `p0 → p1`, `p1 → p2`, … in any order. The flaw is a shortcut, which leaves links unused.
pub fn chain(length: usize, flawed: bool) -> String {
    let links = (0..length)
        .map(|n| format!("p{n} -> p{}", n + 1))
        .chain(flawed.then(|| format!("p0 -> p{}", length / 2)));
    implication(shuffled(links), &format!("p0 -> p{length}"))
}

/// A function's arguments in any order. The flaw is one argument too many.
pub fn exchange(length: usize, flawed: bool) -> String {
    let atoms = || (0..length).map(|n| format!("p{n}"));
    format!(
        "({}) -> {}",
        implication(atoms().collect(), "q"),
        implication(shuffled(atoms().chain(flawed.then(|| "p0".into()))), "q")
    )
}

/// Detours that all have to be taken. The flaw is a second `a`.
pub fn loops(count: usize, flawed: bool) -> String {
    let detours = (0..count).flat_map(|n| [format!("a -> b{n}"), format!("b{n} -> a")]);
    implication(detours.collect(), if flawed { "a -> a -> a" } else { "a -> a" })
}

/// A proof with 2^levels leaves, and as many assumptions for them. The flaw is one more.
pub fn doubling(levels: usize, flawed: bool) -> String {
    let rules = (0..levels).map(|n| format!("p{n} -> p{n} -> p{}", n + 1));
    implication(
        rules.chain(vec!["p0".into(); (1 << levels) + usize::from(flawed)]).collect(),
        &format!("p{levels}"),
    )
}

/// `((a → a) → a) → …`, provable iff the number of arrows is odd.
pub fn tower(height: usize, flawed: bool) -> String {
    (0..2 * height + 1 + usize::from(flawed)).fold("a".into(), |below, _| format!("({below}) -> a"))
}

/// Pigeons choose holes, and every hole has to be used. The flaw is a hole too many.
pub fn pigeons(count: usize, flawed: bool) -> String {
    let holes = || (0..count + usize::from(flawed)).map(|hole| format!("h{hole}"));
    let choices =
        (0..count).flat_map(|n| holes().map(move |hole| format!("!({hole} -> x{} -> x{n})", n + 1)));
    implication(choices.chain(holes()).collect(), &format!("x{count} -> x0"))
}

/// A lock that passes along a ring of stations. The root asks for two locks; the flaw, here, supplies them.
pub fn ring(stations: usize, flawed: bool) -> String {
    let names: Vec<_> = (0..stations).map(|n| format!("s{n}")).collect();
    let passes: String =
        (0..stations).map(|n| format!("run -> run : s{n}+1, s{}-1\n", (n + 1) % stations)).collect();
    let (supplied, last) = (1 + usize::from(flawed), stations - 1);
    format!(
        "counters {}\nroot ask\nleaf done\nask -> run : s{last}+2\n{passes}run -> done : s0-{supplied}\n",
        names.join(" ")
    )
}
