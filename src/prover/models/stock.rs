//! The *stock*: every algebra for R with up to five values, generated on first use.
//!
//! An algebra is fixed by its order, its value for `t` and its table for fusion; implication
//! follows from those. So this tries every order, every `t` and every monotone table, and keeps
//! what the kernel accepts. Then it drops the algebras that only rename the values of an earlier
//! one, and adds each choice of `f` and of `!`.
//!
//! A finite algebra of this kind has a least and a greatest value, and the least one absorbs under
//! fusion. Values are numbered along the order, so those two are the first and the last. With two
//! values there is no choice: `t` is 1, and fusion is the conjunction of the truth table.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::kernel::{Algebra, Table, Tables, Value};

/// The most values that an algebra of the stock has.
pub const LARGEST: usize = 5;

/// A partial order on the values. `le[x][y]` says that x ≤ y.
type ValueOrder = Vec<Vec<bool>>;

/// A table of fusion whose empty cells are `None`.
type PartialTable = Vec<Vec<Option<Value>>>;

/// Returns the algebras of one size, each with every choice of `f` and of `!`, and with none.
/// `size` must be from 2 to `LARGEST`.
pub fn algebras(size: usize) -> &'static [Arc<Algebra>] {
    static STOCK: [OnceLock<Vec<Arc<Algebra>>>; LARGEST + 1] =
        [const { OnceLock::new() }; LARGEST + 1];
    STOCK[size].get_or_init(|| {
        let mut plain = Vec::new();
        for order in orders(size) {
            for truth in (1..size).rev() {
                fill(&order, truth, &mut vec![vec![None; size]; size], &mut plain);
            }
        }
        let mut seen = FxHashSet::default();
        plain.retain(|algebra| seen.insert(fingerprint(algebra)));
        plain.iter().flat_map(with_falsity_and_bang).map(Arc::new).collect()
    })
}

/// Returns the orders that agree with the numbering of the values, and have a least and a greatest
/// one. The chain comes first, since its tables are the easiest to read.
fn orders(size: usize) -> Vec<ValueOrder> {
    // Only two values strictly between the least and the greatest can be incomparable.
    let inner_pairs: Vec<_> = (1..size - 1).flat_map(|y| (1..y).map(move |x| (x, y))).collect();
    let mut orders = Vec::new();
    // Each bit of `comparable` says whether one of those pairs is ordered.
    for comparable in (0..1_usize << inner_pairs.len()).rev() {
        let mut le: ValueOrder = (0..size).map(|x| (0..size).map(|y| x <= y).collect()).collect();
        for (bit, &(x, y)) in inner_pairs.iter().enumerate() {
            le[x][y] = comparable >> bit & 1 == 1;
        }
        if is_transitive(&le) {
            orders.push(le);
        }
    }
    orders
}

fn is_transitive(le: &ValueOrder) -> bool {
    let size = le.len();
    pairs(size).all(|(x, y)| (0..size).all(|z| !(le[x][y] && le[y][z]) || le[x][z]))
}

fn pairs(size: usize) -> impl Iterator<Item = (Value, Value)> {
    (0..size).flat_map(move |x| (0..size).map(move |y| (x, y)))
}

/// Tries every way to complete a table of fusion, and adds the resulting algebras to `found`. The
/// table is symmetric, so this recurses once for each of at most 15 cells.
fn fill(le: &ValueOrder, truth: Value, cells: &mut PartialTable, found: &mut Vec<Algebra>) {
    let size = le.len();
    let Some((x, y)) = pairs(size).find(|&(x, y)| cells[x][y].is_none()) else {
        let fusion = cells.iter().map(|row| row.iter().flatten().copied().collect()).collect();
        found.extend(algebra_with_fusion(le, truth, fusion));
        return;
    };
    for value in 0..size {
        let least_absorbs = x != 0 || value == 0;
        let truth_is_unit = (x != truth || value == y) && (y != truth || value == x);
        // Contraction is the law x ≤ x ∘ x.
        let contracts = x != y || le[x][value];
        if least_absorbs && truth_is_unit && contracts && stays_monotone(le, cells, [x, y], value) {
            cells[x][y] = Some(value);
            cells[y][x] = Some(value);
            fill(le, truth, cells, found);
            cells[x][y] = None;
            cells[y][x] = None;
        }
    }
}

/// Whether x ∘ y = `value` agrees with the order and the cells that are filled.
fn stays_monotone(le: &ValueOrder, cells: &PartialTable, [x, y]: [Value; 2], value: Value) -> bool {
    for (u, v) in pairs(le.len()) {
        let Some(other) = cells[u][v] else { continue };
        let is_lower_cell = le[u][x] && le[v][y];
        let is_higher_cell = le[x][u] && le[y][v];
        if (is_lower_cell && !le[other][value]) || (is_higher_cell && !le[value][other]) {
            return false;
        }
    }
    true
}

/// Completes an order and a fusion to an algebra. Returns `None` if that breaks a law of R.
fn algebra_with_fusion(le: &ValueOrder, truth: Value, fusion: Table) -> Option<Algebra> {
    let values = || 0..le.len();
    // y → z is the greatest x with x ∘ y ≤ z. If there is a greatest, it is the last; the checker
    // rejects the other cases.
    let residual = |y: Value, z: Value| values().rfind(|&x| le[fusion[x][y]][z]).unwrap_or(0);
    let tables = Tables {
        designated: values().filter(|&value| le[truth][value]).collect(),
        implication: values().map(|y| values().map(|z| residual(y, z)).collect()).collect(),
        fusion: Some(fusion),
        truth: Some(truth),
        ..Tables::default()
    };
    Algebra::check(tables).ok().filter(Algebra::contracts)
}

/// Returns a key that two algebras share iff they differ only in the names of their values. It is
/// the least of the tables of fusion and order under all renamings.
fn fingerprint(algebra: &Algebra) -> Option<Vec<(Value, bool)>> {
    let renamed_tables = |old: Vec<Value>| {
        let new = |value| old.iter().position(|&other| other == value).unwrap_or(0);
        let cell = |(x, y): (Value, Value)| {
            (new(algebra.fuse(old[x], old[y])), algebra.below(old[x], old[y]))
        };
        pairs(algebra.size()).map(cell).collect()
    };
    renamings(algebra.size()).into_iter().map(renamed_tables).min()
}

/// Returns every permutation of the values that leaves the first and the last in their places.
fn renamings(size: usize) -> Vec<Vec<Value>> {
    let inner_values = size as u32 - 2;
    let mut renamings = Vec::new();
    for code in 0..size.pow(inner_values) {
        // The digits of `code` are the images of the inner values.
        let mut map = vec![0];
        map.extend((0..inner_values).map(|digit| code / size.pow(digit) % size));
        map.push(size - 1);
        if (0..size).all(|value| map.contains(&value)) {
            renamings.push(map);
        }
    }
    renamings
}

/// Returns an algebra with each choice of `f` and each of `!`, where none is the first choice.
fn with_falsity_and_bang(algebra: &Algebra) -> Vec<Algebra> {
    let with = |falsity, bang| Algebra::check(Tables { falsity, bang, ..algebra.tables() }).ok();
    let mut bangs = vec![None];
    for reusable in 0..1 << algebra.size() {
        if let Some(bang) = bang_table(algebra, reusable)
            && with(None, Some(bang.clone())).is_some()
        {
            bangs.push(Some(bang));
        }
    }
    let mut variants = Vec::new();
    for falsity in std::iter::once(None).chain((0..algebra.size()).map(Some)) {
        for bang in &bangs {
            variants.extend(with(falsity, bang.clone()));
        }
    }
    variants
}

/// Returns the table in which `!x` is the greatest reusable value below x. `reusable` has a bit for
/// each value. It is `None` if a reusable value is not below `t`, or some x has none below it.
fn bang_table(algebra: &Algebra, reusable: usize) -> Option<Vec<Value>> {
    let values = || 0..algebra.size();
    let is_reusable = |value: Value| reusable >> value & 1 == 1;
    if values().any(|y| is_reusable(y) && !algebra.below(y, algebra.truth())) {
        return None;
    }
    values().map(|x| values().rfind(|&y| is_reusable(y) && algebra.below(y, x))).collect()
}
