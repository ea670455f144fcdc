//! Looks for a smallest Routley–Meyer frame that refutes a sequent.
//!
//! It tries one size after another. The *star* of a frame, which interprets classical negation,
//! exchanges some pairs of worlds and fixes the others. There are few essentially different stars,
//! so each gets a SAT problem of its own, which `frame_encoder.rs` writes. With three worlds, the
//! star exchanges none, or 0 and 1, or 1 and 2. The sequent is always refuted at world 0.

use std::sync::Arc;

use super::frame_encoder::FrameEncoder;
use super::search::SearchResult;
use crate::kernel::{Frame, World};
use crate::support::budget::{Budget, Stop};
use crate::syntax::Problem;

/// The largest frame that is looked for. No search has come near it.
pub const MOST_WORLDS: usize = 12;

/// A search by growing size, which can be resumed after a `Stop`.
pub struct FrameFinder {
    problem: Problem,
    as_one_formula: Problem,
    /// No frame of this size or a smaller one refutes the problem.
    searched: usize,
    /// How many stars have been ruled out at the next size.
    stars_tried: usize,
}

impl FrameFinder {
    pub fn new(problem: &Problem) -> Self {
        Self {
            problem: problem.clone(),
            as_one_formula: problem.as_one_formula(),
            searched: 0,
            stars_tried: 0,
        }
    }

    /// Returns the largest size that has been ruled out.
    pub fn searched(&self) -> usize {
        self.searched
    }

    /// Returns a smallest refuting frame, or `None` if there is none of at most `largest` worlds.
    pub fn up_to(&mut self, largest: usize, budget: &Budget) -> Result<Option<Arc<Frame>>, Stop> {
        while self.searched < largest && self.problem.has_frames() {
            let size = self.searched + 1;
            for star in stars(size, &self.problem).into_iter().skip(self.stars_tried) {
                if let Some(worlds) = FrameEncoder::solve(&self.as_one_formula, star, budget)? {
                    let names = world_names(&self.problem).take(size).collect();
                    let frame = Frame::check(worlds, names, &self.problem, budget)?;
                    return Ok(Some(Arc::new(frame)));
                }
                self.stars_tried += 1;
            }
            self.searched = size;
            self.stars_tried = 0;
        }
        Ok(None)
    }
}

/// Searches up to `largest` worlds, or until the budget runs out.
pub fn find_frame(problem: &Problem, largest: usize, budget: &Budget) -> SearchResult<Arc<Frame>> {
    let mut finder = FrameFinder::new(problem);
    let found = finder.up_to(largest, budget).unwrap_or(None);
    SearchResult { found, searched: finder.searched }
}

/// Returns names for worlds, without end. The first is o, as in the literature. No name is that of
/// an atom, or `f`, `t`, `x` or `y`, which mean something else.
pub fn world_names(problem: &Problem) -> impl Iterator<Item = String> {
    const LETTERS: &str = "oabcdeghijklmn";
    let numbered = (LETTERS.len()..).map(|number| format!("w{number}"));
    let names = LETTERS.chars().map(String::from).chain(numbered);
    names.filter(|name| problem.formulas().names().all(|atom| atom != name))
}

/// Returns every star, up to a renaming that keeps world 0. Each lists the star of every world.
/// Without classical negation the star plays no part, and only the identity is returned.
fn stars(size: usize, problem: &Problem) -> Vec<Vec<World>> {
    let identity = Vec::from_iter(0..size);
    let mut stars = vec![identity.clone()];
    if !problem.has_star() {
        return stars;
    }
    // All that matters is how many pairs are exchanged, and whether world 0 is in one.
    for pairs in 1..=size / 2 {
        for first_exchanged in [0, 1] {
            let end = first_exchanged + 2 * pairs;
            if end > size {
                continue;
            }
            let mut star = identity.clone();
            for neighbours in star[first_exchanged..end].chunks_mut(2) {
                neighbours.reverse();
            }
            stars.push(star);
        }
    }
    stars
}
