//! Helps with a frame that is being built by hand, by asking a SAT solver what can become of it.
//!
//! The worlds, the normal worlds, the star and the triples that the frame has all stay. The solver
//! may add triples and choose the valuation. For example, in a logic with permutation, a frame that
//! has Rabc is *forced* to have Rbac too: every completion of it does.

use batsat::Lit;

use super::frame_encoder::FrameEncoder;
use crate::kernel::{Triple, Worlds};
use crate::support::budget::{Budget, Stop};
use crate::support::solver::tuples;
use crate::syntax::Problem;

/// What the solver may choose.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Freedom {
    /// It chooses only where the atoms are true.
    Valuation,
    /// It may also add triples.
    Triples,
}

/// A triple that the frame lacks, and the literal that says that a completion has it.
struct MissingTriple {
    triple: Triple,
    literal: Lit,
}

/// Returns the missing triples that every completion has, or `None` if there is no completion.
pub fn forced_triples(
    worlds: &Worlds,
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<Vec<Triple>>, Stop> {
    let mut encoder = completions_of(worlds, problem, budget)?;
    if !encoder.solver.solve()? {
        return Ok(None);
    }
    // A triple stays a candidate as long as every completion so far has it.
    let mut candidates = missing_triples(worlds, &encoder);
    candidates.retain(|other| encoder.solver.holds(other.literal));
    let mut forced = Vec::new();
    while let Some(MissingTriple { triple, literal }) = candidates.pop() {
        if encoder.solver.solve_assuming(&[!literal])? {
            candidates.retain(|other| encoder.solver.holds(other.literal));
        } else {
            forced.push(triple);
        }
    }
    Ok(Some(forced))
}

/// Returns an unchecked completion that refutes the problem, or `None` if there is none.
pub fn refuting_on(
    worlds: &Worlds,
    freedom: Freedom,
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<Worlds>, Stop> {
    let problem = &problem.as_one_formula();
    let mut encoder = completions_of(worlds, problem, budget)?;
    if freedom == Freedom::Valuation {
        for missing in missing_triples(worlds, &encoder) {
            encoder.solver.clause([!missing.literal]);
        }
    }
    encoder.refute_at(worlds.members(worlds.normal))
}

/// Returns an encoder whose solutions are the frames that complete `worlds`.
fn completions_of<'a>(
    worlds: &Worlds,
    problem: &'a Problem,
    budget: &'a Budget,
) -> Result<FrameEncoder<'a>, Stop> {
    let mut encoder = FrameEncoder::new(problem, worlds.star.clone(), budget)?;
    for (world, &normal) in encoder.normal.iter().enumerate() {
        let is_normal = worlds.normal >> world & 1 == 1;
        encoder.solver.clause([if is_normal { normal } else { !normal }]);
    }
    for [a, b, c] in worlds.triples() {
        encoder.solver.clause([encoder.r(a, b, c)]);
    }
    Ok(encoder)
}

fn missing_triples(worlds: &Worlds, encoder: &FrameEncoder) -> Vec<MissingTriple> {
    tuples(worlds.size())
        .filter(|&triple| !worlds.has(triple))
        .map(|[a, b, c]| MissingTriple { triple: [a, b, c], literal: encoder.r(a, b, c) })
        .collect()
}
