//! Shares the hypotheses of a sequent out among the premises that a witness gives it.
//!
//! The witness says of each premise which hypotheses it *needs*, and how many copies of each it has
//! *room* for, which is how often it uses them. Each premise first gets one copy of all that it
//! needs. The other copies go to the first premises that have room.
//!
//! For example, let two premises each need `a`, and let the first use it twice:
//!
//! ```text
//! context       first   second   what has to come first
//! a             a       a        a contraction, since one copy is missing
//! a, a, a       a, a    a        nothing
//! a, a, a, a    a, a    a        an idle step, since one copy is spare
//! ```

use crate::kernel::{Compiled, Context};
use crate::prover::oracle::{NodeId, Witness};
use crate::support::budget::Stop;
use crate::syntax::{FormulaId, Formulas};

/// How a context is shared out among the premises of a focus or a split.
pub struct Apportionment {
    /// The context of each premise.
    pub shares: Vec<Context>,
    /// The copies that the context lacks.
    pub missing: Context,
    /// The copies that no premise has room for.
    pub spare: Context,
}

/// Shares `context` out among the `premises`, which are nodes of the witness. `used` is the
/// hypothesis that the rule itself takes, if it takes one.
pub fn apportion(
    formulas: &Formulas,
    compiled: &Compiled,
    witness: &Witness,
    context: &Context,
    used: Option<FormulaId>,
    premises: &[NodeId],
) -> Result<Apportionment, Stop> {
    let needs = |&premise: &NodeId| {
        let needed = witness.nodes[premise].usage.iter().filter(|usage| usage.needed);
        needed.map(|usage| compiled.hypotheses[usage.counter])
    };
    let wanted: Context = premises.iter().flat_map(needs).chain(used).collect();
    let mut surplus: Vec<_> = context.minus(&wanted).counts().collect();
    let mut shares = Vec::with_capacity(premises.len());
    for premise in premises {
        let mut share: Vec<_> = needs(premise).collect();
        for (formula, copies) in &mut surplus {
            // A `!` hypothesis need not be used, so its surplus copies stay spare.
            if formulas[*formula].is_bang() {
                continue;
            }
            let counter = compiled.counter(*formula).ok_or(Stop::Refused)?;
            let usage = witness.nodes[*premise].usage_of(counter);
            // If the premise needs the formula, its share has one copy already.
            let room = if usage.needed { usage.count.saturating_sub(1) } else { usage.count };
            let taken = room.min(*copies as u64) as usize;
            share.extend(std::iter::repeat_n(*formula, taken));
            *copies -= taken;
        }
        shares.push(share.into_iter().collect());
    }
    let spare = surplus
        .into_iter()
        .flat_map(|(formula, copies)| std::iter::repeat_n(formula, copies))
        .collect();
    Ok(Apportionment { shares, missing: wanted.minus(context), spare })
}
