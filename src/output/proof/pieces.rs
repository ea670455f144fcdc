//! Cuts a large proof tree into named parts, so that each fits a page and no shared part is written
//! twice.
//!
//! To *cut* a step is here to make its subtree a part of its own; the rule cut has nothing to do
//! with it. Where the step is used, only its conclusion and the name of that part remain:
//!
//! ```text
//! Lemma 1          Proof
//!
//!   ⋮              Lemma 1   Lemma 1
//! ─────             a ⊢ b     a ⊢ b
//! a ⊢ b             ─────────────── ∧R
//!                      a ⊢ b ∧ b
//! ```
//!
//! First the large subtrees that are used more than once are cut. Then one pass goes from the
//! leaves to the root. Where a step with all above it takes too much room, its premises are cut,
//! the largest first, until it fits.

use std::cmp::Reverse;

use crate::kernel::StepId;
use crate::output::{InferenceFigure, Line, Skeleton};

/// A proof with no more steps than this reads better with a repeated part written out again.
const SMALL_PROOF: u128 = 60;
/// A subtree with no more steps than this is repeated rather than named.
const SMALL_SHARED_PART: u128 = 6;
/// A subtree with no more steps than this is never cut to save room.
const SMALL_PART: usize = 3;
/// The columns that are allowed beside a sequent for its rule and the gap to its neighbour.
const LABEL_COLUMNS: usize = 10;

/// The room that one part may take, or that it does take. Sizes are compared by steps first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Room {
    pub steps: usize,
    pub columns: usize,
}

impl Room {
    /// With this room a tree is cut only where it is shared.
    pub const UNLIMITED: Self = Self { steps: usize::MAX, columns: usize::MAX };

    fn holds(self, size: Self) -> bool {
        size.steps <= self.steps && size.columns <= self.columns
    }
}

/// Returns the parts with their names, each after those that it uses. The last is the root's, and
/// has no name. `inference` draws a step without its premises, and `word` is what a part is called,
/// such as "Lemma".
pub fn pieces(
    skeleton: &Skeleton,
    room: Room,
    word: &str,
    inference: impl Fn(StepId) -> InferenceFigure,
) -> Vec<(Option<String>, Vec<InferenceFigure>)> {
    let root = skeleton.root().step();
    let uses = count_uses(skeleton);
    let figures: Vec<_> = skeleton
        .ids()
        .map(|step| if uses[step] > 0 { inference(step) } else { InferenceFigure::default() })
        .collect();
    let is_cut = choose_cuts(skeleton, room, &uses, &figures);
    let named: Vec<_> = skeleton.ids().filter(|&step| is_cut[step] && step != root).collect();
    let name = |step| named.binary_search(&step).ok().map(|place| format!("{word} {}", place + 1));
    let part = |&top: &StepId| (name(top), write_out(skeleton, top, &figures, name));
    named.iter().chain([&root]).map(part).collect()
}

/// How often each step is a premise. The root counts as used once, and a step that it does not lead
/// to as unused.
fn count_uses(skeleton: &Skeleton) -> Vec<usize> {
    let mut uses = vec![0; skeleton.ids().count()];
    uses[skeleton.root().step()] = 1;
    for step in skeleton.ids().rev() {
        if uses[step] > 0 {
            for &premise in skeleton.premises(step) {
                uses[premise] += 1;
            }
        }
    }
    uses
}

/// Says for each step whether it is cut.
/// `uses` says how often each step is a premise, and is 0 for one that is not in the proof.
fn choose_cuts(
    skeleton: &Skeleton,
    room: Room,
    uses: &[usize],
    figures: &[InferenceFigure],
) -> Vec<bool> {
    // First cut the shared subtrees, unless they or the whole proof are small.
    let is_worth_sharing = |step: StepId| {
        uses[step.index()] > 1
            && skeleton.size(step) > SMALL_SHARED_PART
            && skeleton.total() > SMALL_PROOF
    };
    let mut is_cut: Vec<bool> = skeleton.ids().map(is_worth_sharing).collect();
    // This is the room of a step with nothing above it, which is all that a cut premise leaves.
    let alone = |step: StepId| Room {
        steps: 1,
        columns: figures[step.index()].conclusion.width() + LABEL_COLUMNS,
    };
    // The room that each step takes with all above it that is not cut.
    let mut sizes: Vec<Room> = Vec::with_capacity(figures.len());
    // Premises come before their conclusions, so their sizes are known by then.
    for step in skeleton.ids() {
        // Premises stand side by side, so their widths add up. The cuts are passed in, since they
        // change between two calls.
        let measure = |is_cut: &[bool]| {
            let mut steps = 1;
            let mut columns = 0;
            for &premise in skeleton.premises(step) {
                let size = if is_cut[premise.index()] { alone(premise) } else { sizes[premise] };
                steps += size.steps;
                columns += size.columns;
            }
            Room { steps, columns: columns.max(alone(step).columns) }
        };
        let mut largest_first = skeleton.premises(step).to_vec();
        largest_first.sort_by_key(|&premise| Reverse(sizes[premise]));
        for premise in largest_first {
            if uses[step.index()] > 0
                && sizes[premise].steps > SMALL_PART
                && !room.holds(measure(&is_cut))
            {
                is_cut[premise] = true;
            }
        }
        sizes.push(measure(&is_cut));
    }
    is_cut
}

/// Writes out the tree from `top` up, as far as the steps that have a name.
fn write_out(
    skeleton: &Skeleton,
    top: StepId,
    figures: &[InferenceFigure],
    name: impl Fn(StepId) -> Option<String>,
) -> Vec<InferenceFigure> {
    let mut tree: Vec<InferenceFigure> = Vec::new();
    // Each step waits with the place of its conclusion in the tree.
    let mut pending: Vec<(StepId, Option<usize>)> = vec![(top, None)];
    while let Some((step, conclusion)) = pending.pop() {
        let place = tree.len();
        if let Some(conclusion) = conclusion {
            tree[conclusion].premises.push(place);
        }
        let figure = figures[step.index()].clone();
        if step != top
            && let Some(name) = name(step)
        {
            tree.push(InferenceFigure { rule: None, stand_in: Some(Line::text(name)), ..figure });
        } else {
            tree.push(figure);
            for &premise in skeleton.premises(step).iter().rev() {
                pending.push((premise, Some(place)));
            }
        }
    }
    tree
}
