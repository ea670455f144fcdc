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
    let choices = (0..count)
        .flat_map(|n| holes().map(move |hole| format!("!({hole} -> x{} -> x{n})", n + 1)));
    implication(choices.chain(holes()).collect(), &format!("x{count} -> x0"))
}

/// A lock that passes along a ring of stations. The root asks for two locks; the flaw, here,
/// supplies them.
pub fn ring(stations: usize, flawed: bool) -> String {
    let names: Vec<_> = (0..stations).map(|n| format!("s{n}")).collect();
    let passes: String = (0..stations)
        .map(|n| format!("run -> run : s{n}+1, s{}-1\n", (n + 1) % stations))
        .collect();
    let supplied = 1 + usize::from(flawed);
    let last = stations - 1;
    format!(
        "counters {}\nroot ask\nleaf done\nask -> run : s{last}+2\n{passes}run -> done : s0-{supplied}\n",
        names.join(" ")
    )
}

fn joined(parts: impl Iterator<Item = String>, sign: &str) -> String {
    format!("({})", parts.collect::<Vec<_>>().join(&format!(" {sign} ")))
}

/// A conjunction in another order. The flaw is a conjunct out of nowhere.
pub fn conjuncts(count: usize, flawed: bool) -> String {
    let atoms = |count| (0..count).map(|n| format!("p{n}"));
    let wanted = shuffled(atoms(count + usize::from(flawed)));
    format!("{} -> {}", joined(atoms(count), "&"), joined(wanted.into_iter(), "&"))
}

/// A chain in which each link parts into two cases that meet again. The flaw is that the last two
/// have to be used together.
pub fn diamonds(count: usize, flawed: bool) -> String {
    let links = (0..count).flat_map(|n| {
        let sign = if flawed && n + 1 == count { "*" } else { "&" };
        [format!("p{n} -> a{n} | b{n}"), format!("(a{n} -> p{0}) {sign} (b{n} -> p{0})", n + 1)]
    });
    implication(shuffled(links), &format!("p0 -> p{count}"))
}

/// Disjunctions, each turned round: 2^count cases. The flaw is a case that is left out.
pub fn cases(count: usize, flawed: bool) -> String {
    let turned =
        (0..count).map(|n| if flawed && n == 0 { "b0".into() } else { format!("(b{n} | a{n})") });
    implication(shuffled((0..count).map(|n| format!("a{n} | b{n}"))), &joined(turned, "*"))
}

/// With one pigeon more than holes, two share a hole. The flaw is that pigeon's absence.
pub fn crowding(holes: usize, flawed: bool) -> String {
    let pigeons = holes + usize::from(!flawed);
    let choices = (0..pigeons)
        .map(|n| format!("!{}", joined((0..holes).map(|hole| format!("!p{n}_{hole}")), "|")));
    let mut clashes = Vec::new();
    for hole in 0..holes {
        for one in 0..pigeons {
            clashes.extend((0..one).map(|other| format!("p{one}_{hole} & p{other}_{hole}")));
        }
    }
    implication(choices.collect(), &joined(clashes.into_iter(), "|"))
}
