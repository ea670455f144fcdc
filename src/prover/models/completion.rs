//! What can become of a frame that is being built by hand, if its worlds, normal worlds and stars stay.

use batsat::Lit;

use super::frames::FrameEncoder;
use crate::kernel::{Triple, Worlds};
use crate::support::budget::{Budget, Stop};
use crate::support::solver::tuples;
use crate::syntax::Problem;

/// What may be chosen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Freedom {
    Valuation,
    /// More triples, and the valuation.
    Triples,
}

/// The missing triples that every frame with these has. `None` if no frame has these.
pub fn forced_triples(
    worlds: &Worlds,
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<Vec<Triple>>, Stop> {
    let mut encoder = extending(worlds, problem, budget)?;
    if !encoder.solver.solve()? {
        return Ok(None);
    }
    let mut doubtful = missing(worlds, &encoder);
    doubtful.retain(|&(_, literal)| encoder.solver.holds(literal));
    let mut forced = Vec::new();
    while let Some((triple, literal)) = doubtful.pop() {
        if encoder.solver.solve_assuming(&[!literal])? {
            doubtful.retain(|&(_, literal)| encoder.solver.holds(literal));
        } else {
            forced.push(triple);
        }
    }
    Ok(Some(forced))
}

/// A frame and a valuation that refute the problem, for the kernel to check.
pub fn refuting_on(
    worlds: &Worlds,
    freedom: Freedom,
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<Worlds>, Stop> {
    let problem = &problem.as_one_formula();
    let mut encoder = extending(worlds, problem, budget)?;
    for (_, literal) in
        missing(worlds, &encoder).into_iter().filter(|_| freedom == Freedom::Valuation)
    {
        encoder.solver.clause([!literal]);
    }
    let values = encoder.falsify(worlds.members(worlds.normal))?;
    Ok(if encoder.solver.solve()? { encoder.decode(&values) } else { None })
}

fn extending<'a>(
    worlds: &Worlds,
    problem: &'a Problem,
    budget: &'a Budget,
) -> Result<FrameEncoder<'a>, Stop> {
    let mut encoder = FrameEncoder::new(problem, worlds.star.clone(), budget)?;
    for (world, &normal) in encoder.normal.iter().enumerate() {
        encoder.solver.clause([if worlds.normal >> world & 1 == 1 { normal } else { !normal }]);
    }
    for [a, b, c] in worlds.triples() {
        encoder.solver.clause([encoder.r(a, b, c)]);
    }
    Ok(encoder)
}

fn missing(worlds: &Worlds, encoder: &FrameEncoder) -> Vec<(Triple, Lit)> {
    tuples(worlds.size())
        .filter(|&triple| !worlds.has(triple))
        .map(|[a, b, c]| ([a, b, c], encoder.r(a, b, c)))
        .collect()
}
