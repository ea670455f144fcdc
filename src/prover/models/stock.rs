//! Every algebra with up to five values, generated on first use.
//!
//! A finite algebra of this kind has a least and a greatest value, and the least one absorbs. Values are
//! numbered along the order, so those two are the first and the last.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::kernel::{Algebra, Table, Tables, Value};

pub const LARGEST: usize = 5;

/// The algebras of one size, each with every choice of `f` and of `!`, and with none.
pub fn algebras(size: usize) -> &'static [Arc<Algebra>] {
    static STOCK: [OnceLock<Vec<Arc<Algebra>>>; LARGEST + 1] =
        [const { OnceLock::new() }; LARGEST + 1];
    STOCK[size].get_or_init(|| {
        let mut seen = FxHashSet::default();
        let mut plain = Vec::new();
        for order in orders(size) {
            for truth in (1..size).rev() {
                fill(&order, truth, &mut vec![vec![None; size]; size], &mut plain);
            }
        }
        plain.retain(|algebra| seen.insert(fingerprint(algebra)));
        plain.iter().flat_map(variants).map(Arc::new).collect()
    })
}

type Order = Vec<Vec<bool>>;

/// Chains first, since their tables are the easiest to read.
fn orders(size: usize) -> impl Iterator<Item = Order> {
    let free: Vec<_> = (1..size - 1).flat_map(|y| (1..y).map(move |x| (x, y))).collect();
    let orders = (0..1_usize << free.len()).rev().map(move |choice| {
        let chosen = |pair| {
            free.iter().position(|&free| free == pair).is_none_or(|bit| choice >> bit & 1 == 1)
        };
        (0..size).map(|x| (0..size).map(|y| x <= y && chosen((x, y))).collect()).collect::<Order>()
    });
    orders.filter(move |le| {
        pairs(size).all(|(x, y)| (0..size).all(|z| !(le[x][y] && le[y][z]) || le[x][z]))
    })
}

fn pairs(size: usize) -> impl Iterator<Item = (Value, Value)> {
    (0..size).flat_map(move |x| (0..size).map(move |y| (x, y)))
}

/// Tries every monotone way to complete the fusion table. It recurses once for each of at most 15 cells.
fn fill(le: &Order, truth: Value, cells: &mut Vec<Vec<Option<Value>>>, found: &mut Vec<Algebra>) {
    let size = le.len();
    let Some((x, y)) = pairs(size).find(|&(x, y)| cells[x][y].is_none()) else {
        let fusion: Table =
            cells.iter().map(|row| row.iter().flatten().copied().collect()).collect();
        return found.extend(residuated(le, truth, fusion));
    };
    for value in 0..size {
        let lawful =
            (x != 0 || value == 0) && (x != truth || value == y) && (y != truth || value == x);
        let monotone = pairs(size).all(|(u, v)| {
            cells[u][v].is_none_or(|w| {
                (!(le[u][x] && le[v][y]) || le[w][value])
                    && (!(le[x][u] && le[y][v]) || le[value][w])
            })
        });
        if lawful && (x != y || le[x][value]) && monotone {
            cells[x][y] = Some(value);
            cells[y][x] = Some(value);
            fill(le, truth, cells, found);
            cells[x][y] = None;
            cells[y][x] = None;
        }
    }
}

fn residuated(le: &Order, truth: Value, fusion: Table) -> Option<Algebra> {
    let values = || 0..le.len();
    // The greatest such value, if there is one, is the last; the checker rejects the other cases.
    let residual = |y: Value, z: Value| values().rfind(|&x| le[fusion[x][y]][z]).unwrap_or(0);
    let implication = values().map(|y| values().map(|z| residual(y, z)).collect()).collect();
    let designated = values().filter(|&value| le[truth][value]).collect();
    Algebra::check(Tables {
        designated,
        implication,
        fusion: Some(fusion),
        truth: Some(truth),
        ..Tables::default()
    })
    .ok()
    .filter(Algebra::contracts)
}

/// Equal for algebras that differ only in the names of their values.
fn fingerprint(algebra: &Algebra) -> Option<Vec<usize>> {
    let size = algebra.size();
    let maps = (0..size.pow(size as u32 - 2)).map(|code| {
        let inner = (0..size as u32 - 2).map(|digit| code / size.pow(digit) % size);
        [0].into_iter().chain(inner).chain([size - 1]).collect::<Vec<_>>()
    });
    let renamings = maps.filter(|map| (0..size).all(|value| map.contains(&value)));
    let tables = renamings.map(|old| {
        let new = |value| old.iter().position(|&other| other == value).unwrap_or(0);
        let cell = |(x, y): (Value, Value)| {
            2 * new(algebra.fuse(old[x], old[y])) + usize::from(algebra.below(old[x], old[y]))
        };
        pairs(size).map(cell).collect()
    });
    tables.min()
}

fn variants(algebra: &Algebra) -> Vec<Algebra> {
    let size = algebra.size();
    // `!x` is the greatest value below x in some set of "reusable" values.
    let interior = |set: usize| {
        (0..size).map(|x| (0..size).rfind(|&y| set >> y & 1 == 1 && algebra.below(y, x))).collect()
    };
    let with = |falsity, bang| Algebra::check(Tables { falsity, bang, ..algebra.tables() }).ok();
    let lawful = |bang: &Vec<Value>| with(None, Some(bang.clone())).is_some();
    let sets = (0..1 << size)
        .filter(|set| (0..size).all(|y| set >> y & 1 == 0 || algebra.below(y, algebra.truth())));
    let bangs: Vec<_> =
        [None].into_iter().chain(sets.filter_map(interior).filter(lawful).map(Some)).collect();
    let falsities = [None].into_iter().chain((0..size).map(Some));
    falsities
        .flat_map(|falsity| bangs.iter().filter_map(move |bang| with(falsity, bang.clone())))
        .collect()
}
