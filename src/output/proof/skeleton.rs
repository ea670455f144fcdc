//! Walks a tree with shared subtrees as if it were written out, without ever writing it out.
//!
//! A derivation stores a repeated subproof once, so a few hundred steps can stand for a trillion.
//! One step may then have many *occurrences*, and a `Path` from the root picks one of them.
//! *Reading order* lists a conclusion, then its first premise with all above it, and then its
//! second.
//!
//! ```text
//! stored                  written out, with the index in reading order
//!
//! step 0: no premise      step 0 (2)   step 0 (4)
//! step 1: from 0          step 1 (1)   step 1 (3)
//! step 2: from 1 and 1           step 2 (0)
//! ```
//!
//! A `Skeleton` is the shape of such a tree, without its sequents. It may *hide* steps with one
//! premise, as a view does that shows no focus. In this file a *fork* is any step with two
//! premises, whether or not they share the hypotheses out. A premise's *place* is 0 if it is the
//! first, and 1 if it is the second. The root is at the bottom, so premises are *above* their
//! conclusion.
//!
//! The skeleton knows the size of every subtree. So it finds the index of a path, and the path at
//! an index, in time that depends only on the depth.

use crate::kernel::{Derivation, Premises, Rule, StepId};

/// One occurrence of a step. Unlike a `Path` it means the same in every view of a proof, since no
/// view hides a step with two premises.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// Which premise to take at each step that has two.
    forks: Vec<u8>,
    /// The step itself, or `None` for the root.
    step: Option<StepId>,
}

/// The way from the root to one occurrence of a step. It is never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path(Vec<PathStep>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct PathStep {
    step: StepId,
    /// Which premise of the step before it this is. The root has 0.
    place: u8,
}

impl Path {
    /// The step at which the path ends.
    pub fn step(&self) -> StepId {
        self.0[self.0.len() - 1].step
    }

    /// The steps from the root to the end of the path.
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = StepId> {
        self.0.iter().map(|entry| entry.step)
    }

    /// How many steps lie below the end of the path. The root has the depth 0.
    pub fn depth(&self) -> usize {
        self.0.len() - 1
    }

    /// Which premise the path takes at each step. `Skeleton::along` follows it again.
    pub fn route(&self) -> Vec<usize> {
        self.0[1..].iter().map(|entry| usize::from(entry.place)).collect()
    }

    /// The start of the path, as far as this depth.
    pub fn ancestor(&self, depth: usize) -> Self {
        Self(self.0[..=depth.min(self.depth())].to_vec())
    }

    /// Moves to the conclusion. Returns false at the root.
    pub fn leave(&mut self) -> bool {
        if self.depth() == 0 {
            return false;
        }
        self.0.pop();
        true
    }

    /// Which premise the path takes to reach this depth.
    fn place_at(&self, depth: usize) -> usize {
        usize::from(self.0[depth].place)
    }
}

/// The shape of a tree whose premises have smaller ids than their conclusions.
#[derive(Clone, Debug)]
pub struct Skeleton {
    /// The premises of each step, with the hidden ones passed over.
    premises: Vec<Premises>,
    /// How many steps each subtree has when it is written out. The count saturates.
    sizes: Vec<u128>,
    root: StepId,
}

impl Skeleton {
    /// Takes each step's premises, and whether to hide it. Only a step with one premise can be
    /// hidden.
    pub fn new<'a>(steps: impl Iterator<Item = (&'a Premises, bool)>, root: StepId) -> Self {
        let mut premises = Vec::new();
        let mut sizes = Vec::<u128>::new();
        // For each step, the one that is shown in its place: itself, or the next above it that is
        // not hidden.
        let mut shown = Vec::<StepId>::new();
        for (own, is_hidden) in steps {
            let visible: Premises = own.iter().map(|&premise| shown[premise]).collect();
            let stand_in = match visible[..] {
                [only] if is_hidden => only,
                _ => StepId::new(shown.len()),
            };
            shown.push(stand_in);
            sizes.push(visible.iter().fold(1, |sum, &premise| sizes[premise].saturating_add(sum)));
            premises.push(visible);
        }
        Self { premises, sizes, root: shown[root] }
    }

    /// The shape of a derivation, without the steps that use one of the `hidden` rules.
    pub fn of(derivation: &Derivation, hidden: &[Rule]) -> Self {
        Self::new(
            derivation.steps.iter().map(|step| (&step.premises, hidden.contains(&step.rule))),
            derivation.root,
        )
    }

    pub fn root(&self) -> Path {
        Path(vec![PathStep { step: self.root, place: 0 }])
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = StepId> + use<> {
        (0..self.sizes.len()).map(StepId::new)
    }

    pub fn premises(&self, step: StepId) -> &[StepId] {
        &self.premises[step]
    }

    /// How many steps the subtree of a step has when it is written out, with the step itself.
    pub fn size(&self, step: StepId) -> u128 {
        self.sizes[step]
    }

    /// How many steps the whole tree has when it is written out.
    pub fn total(&self) -> u128 {
        self.sizes[self.root]
    }

    /// Moves to a premise. Returns false if there is no such premise.
    pub fn enter(&self, path: &mut Path, place: usize) -> bool {
        let Some(&step) = self.premises[path.step()].get(place) else { return false };
        path.0.push(PathStep { step, place: place as u8 });
        true
    }

    /// Follows a route from the root, as far as the tree has it.
    pub fn along(&self, route: &[usize]) -> Path {
        let mut path = self.root();
        for &place in route {
            if !self.enter(&mut path, place) {
                break;
            }
        }
        path
    }

    /// Moves to the next step in reading order, and passes over all that is above a step that is
    /// `folded`, which means that the reader has closed its subtree. Returns false at the end.
    pub fn advance(&self, path: &mut Path, folded: impl Fn(StepId) -> bool) -> bool {
        if !folded(path.step()) && self.enter(path, 0) {
            return true;
        }
        // Go back to the last step on the path that has a sibling after it.
        let has_next_sibling =
            |&depth: &usize| path.place_at(depth) + 1 < self.siblings(path, depth).len();
        let Some(depth) = (1..=path.depth()).rfind(has_next_sibling) else { return false };
        let place = path.place_at(depth);
        path.0.truncate(depth);
        self.enter(path, place + 1)
    }

    /// Moves to the previous step in reading order. Returns false at the root.
    pub fn retreat(&self, path: &mut Path, folded: impl Fn(StepId) -> bool) -> bool {
        let place = path.place_at(path.depth());
        if !path.leave() {
            return false;
        }
        // Before a first premise comes its conclusion. Before a second comes the last step of the
        // first one's subtree.
        if place > 0 {
            self.enter(path, place - 1);
            self.to_last(path, folded);
        }
        true
    }

    /// Moves to the last step of the subtree in reading order.
    pub fn to_last(&self, path: &mut Path, folded: impl Fn(StepId) -> bool) {
        while !folded(path.step())
            && let Some(last) = self.premises[path.step()].len().checked_sub(1)
        {
            self.enter(path, last);
        }
    }

    /// Moves to the start of the other branch of the nearest step below that has two premises.
    /// Returns false if there is none.
    pub fn cross(&self, path: &mut Path) -> bool {
        let follows_fork = |&depth: &usize| self.siblings(path, depth).len() > 1;
        let Some(depth) = (1..=path.depth()).rfind(follows_fork) else { return false };
        let place = path.place_at(depth);
        path.0.truncate(depth);
        // This turns the place 0 into 1, and 1 into 0.
        self.enter(path, 1 - place)
    }

    /// How many steps come before this one in reading order.
    pub fn index(&self, path: &Path) -> u128 {
        // Before it come the steps of the path, and every subtree to the left of the path.
        let mut index = path.depth() as u128;
        for depth in 1..=path.depth() {
            for &earlier in &self.siblings(path, depth)[..path.place_at(depth)] {
                index = index.saturating_add(self.sizes[earlier]);
            }
        }
        index
    }

    /// The path to the step with this index in reading order.
    pub fn at_index(&self, mut index: u128) -> Path {
        let mut path = self.root();
        // `index` counts from the step at the end of the path.
        while index > 0
            && let Some(&first) = self.premises[path.step()].first()
        {
            // Pass the step itself, and then the first premise's subtree if the index lies beyond
            // that.
            index -= 1;
            let mut place = 0;
            if index >= self.sizes[first] {
                index -= self.sizes[first];
                place = 1;
            }
            if !self.enter(&mut path, place) {
                break;
            }
        }
        path
    }

    /// Returns the premise taken at each step with two premises, and whether the path ends just
    /// above such a step.
    pub fn forks(&self, path: &Path) -> (Vec<u8>, bool) {
        let mut forks = Vec::new();
        let mut starts_branch = false;
        for depth in 1..=path.depth() {
            starts_branch = self.siblings(path, depth).len() > 1;
            if starts_branch {
                forks.push(path.0[depth].place);
            }
        }
        (forks, starts_branch)
    }

    /// The step at this depth of the path together with its siblings. The depth is at least 1.
    fn siblings(&self, path: &Path, depth: usize) -> &[StepId] {
        &self.premises[path.0[depth - 1].step]
    }

    /// The occurrence at the end of a path, in a form that `locate` can find in another skeleton of
    /// the same tree.
    pub fn position(&self, path: &Path) -> Position {
        let (forks, _) = self.forks(path);
        Position { forks, step: Some(path.step()) }
    }

    /// The path to an occurrence, or to the next one above it if it is hidden here.
    pub fn locate(&self, position: &Position) -> Path {
        let mut path = self.root();
        let mut forks = position.forks.iter().peekable();
        // Ids fall towards the leaves, so a greater id means that the step is still further up.
        while forks.peek().is_some() || position.step.is_some_and(|step| path.step() > step) {
            // At a fork the position says which premise to take. Elsewhere there is at most one.
            let place =
                if self.premises[path.step()].len() > 1 { forks.next().copied() } else { Some(0) };
            if !place.is_some_and(|place| self.enter(&mut path, place.into())) {
                break;
            }
        }
        path
    }
}
