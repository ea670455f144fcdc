//! Walks a tree with shared subtrees as if it were written out, without ever writing it out.

use crate::kernel::{Derivation, Premises, Rule, StepId};

/// One occurrence of a step. It means the same in every view of a proof, since views hide no branching.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Position {
    /// Which premise to take at each step that has two.
    forks: Vec<u8>,
    /// `None` for the root.
    step: Option<StepId>,
}

/// The steps from the root to one occurrence, each with its place among its siblings. Never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Path(Vec<(StepId, u8)>);

impl Path {
    pub fn step(&self) -> StepId {
        self.0[self.0.len() - 1].0
    }

    pub fn steps(&self) -> impl DoubleEndedIterator<Item = StepId> {
        self.0.iter().map(|&(step, _)| step)
    }

    pub fn depth(&self) -> usize {
        self.0.len() - 1
    }

    /// Which premise to take at each step.
    pub fn route(&self) -> Vec<usize> {
        self.0[1..].iter().map(|&(_, place)| usize::from(place)).collect()
    }

    pub fn ancestor(&self, depth: usize) -> Self {
        Self(self.0[..=depth.min(self.depth())].to_vec())
    }

    /// Moves to the conclusion. Returns false at the root.
    pub fn leave(&mut self) -> bool {
        self.depth() > 0 && self.0.pop().is_some()
    }
}

/// The shape of a tree whose premises have smaller ids than their conclusions.
#[derive(Clone, Debug)]
pub struct Skeleton {
    premises: Vec<Premises>,
    /// The size of each subtree when written out. It saturates.
    sizes: Vec<u128>,
    root: StepId,
}

impl Skeleton {
    /// Takes each step's premises, and whether to hide it. Only a step with one premise can be hidden.
    pub fn new<'a>(steps: impl Iterator<Item = (&'a Premises, bool)>, root: StepId) -> Self {
        let mut premises = Vec::new();
        let mut sizes = Vec::<u128>::new();
        let mut shown = Vec::<StepId>::new();
        for (own, hidden) in steps {
            let visible: Premises = own.iter().map(|&premise| shown[premise]).collect();
            shown.push(if let (true, &[only]) = (hidden, &visible[..]) {
                only
            } else {
                StepId::new(shown.len())
            });
            sizes.push(visible.iter().fold(1, |sum, &premise| sizes[premise].saturating_add(sum)));
            premises.push(visible);
        }
        Self { premises, sizes, root: shown[root] }
    }

    pub fn of(derivation: &Derivation, hidden: &[Rule]) -> Self {
        Self::new(
            derivation.steps.iter().map(|step| (&step.premises, hidden.contains(&step.rule))),
            derivation.root,
        )
    }

    pub fn root(&self) -> Path {
        Path(vec![(self.root, 0)])
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = StepId> + use<> {
        (0..self.sizes.len()).map(StepId::new)
    }

    pub fn premises(&self, step: StepId) -> &[StepId] {
        &self.premises[step]
    }

    pub fn size(&self, step: StepId) -> u128 {
        self.sizes[step]
    }

    pub fn total(&self) -> u128 {
        self.sizes[self.root]
    }

    /// Moves to a premise. Returns false if there is no such premise.
    pub fn enter(&self, path: &mut Path, place: usize) -> bool {
        self.premises[path.step()]
            .get(place)
            .map(|&premise| path.0.push((premise, place as u8)))
            .is_some()
    }

    pub fn along(&self, route: &[usize]) -> Path {
        let mut path = self.root();
        route.iter().all(|&place| self.enter(&mut path, place));
        path
    }

    /// Moves on in reading order: a conclusion, then each premise with all above it.
    pub fn advance(&self, path: &mut Path, folded: impl Fn(StepId) -> bool) -> bool {
        if !folded(path.step()) && self.enter(path, 0) {
            return true;
        }
        let has_sibling = |&depth: &usize| {
            usize::from(path.0[depth].1) + 1 < self.premises[path.0[depth - 1].0].len()
        };
        let Some(depth) = (1..path.0.len()).rfind(has_sibling) else { return false };
        let place = usize::from(path.0[depth].1);
        path.0.truncate(depth);
        self.enter(path, place + 1)
    }

    pub fn retreat(&self, path: &mut Path, folded: impl Fn(StepId) -> bool) -> bool {
        let place = usize::from(path.0[path.depth()].1);
        if !path.leave() {
            return false;
        }
        if place > 0 {
            self.enter(path, place - 1);
            self.to_last(path, folded);
        }
        true
    }

    /// Moves to the last step of the subtree.
    pub fn to_last(&self, path: &mut Path, folded: impl Fn(StepId) -> bool) {
        while !folded(path.step())
            && self.enter(path, self.premises[path.step()].len().wrapping_sub(1))
        {}
    }

    /// Moves to the other branch of the nearest split below.
    pub fn cross(&self, path: &mut Path) -> bool {
        let Some(depth) =
            (1..path.0.len()).rfind(|&depth| self.premises[path.0[depth - 1].0].len() > 1)
        else {
            return false;
        };
        let place = usize::from(path.0[depth].1);
        path.0.truncate(depth);
        self.enter(path, 1 - place)
    }

    /// How many steps come before this one in reading order.
    pub fn index(&self, path: &Path) -> u128 {
        let skipped =
            path.0.windows(2).flat_map(|pair| &self.premises[pair[0].0][..usize::from(pair[1].1)]);
        skipped.fold(path.depth() as u128, |sum, &sibling| sum.saturating_add(self.sizes[sibling]))
    }

    pub fn at_index(&self, mut index: u128) -> Path {
        let mut path = self.root();
        while let (Some(rest), Some(&first)) =
            (index.checked_sub(1), self.premises[path.step()].first())
        {
            let second = rest >= self.sizes[first];
            index = if second { rest - self.sizes[first] } else { rest };
            if !self.enter(&mut path, usize::from(second)) {
                break;
            }
        }
        path
    }

    /// The branch taken at each split on the way, and whether the path ends just above the last of them.
    pub fn forks(&self, path: &Path) -> (Vec<u8>, bool) {
        let splits = |pair: &&[(StepId, u8)]| self.premises[pair[0].0].len() > 1;
        let forks = path.0.windows(2).filter(splits).map(|pair| pair[1].1).collect();
        (forks, path.0.windows(2).next_back().as_ref().is_some_and(splits))
    }

    pub fn position(&self, path: &Path) -> Position {
        Position { forks: self.forks(path).0, step: Some(path.step()) }
    }

    /// The occurrence, or the next one above it that is not hidden.
    pub fn locate(&self, position: &Position) -> Path {
        let mut path = self.root();
        let mut forks = position.forks.iter().peekable();
        while forks.peek().is_some() || position.step.is_some_and(|step| path.step() > step) {
            let place =
                if self.premises[path.step()].len() > 1 { forks.next().copied() } else { Some(0) };
            if !place.is_some_and(|place| self.enter(&mut path, place.into())) {
                break;
            }
        }
        path
    }
}
