//! Shows why a sequent is unprovable, for the Why view and for the exports. `prover::explain` finds
//! the reasons, and the files here put them into words and pictures.
//!
//! `page` puts the whole explanation together. `matrix` shows a countermodel as tables of values,
//! `frame` shows one as worlds, and `counting` tells the oracle's certificate as an argument.
//! `dead_ends` and `impasse` show how the search for a proof fails, and `logics` shows in which
//! other logics the sequent holds. This file has the sentences that several of them share.

pub mod counting;
pub mod dead_ends;
pub mod frame;
mod impasse;
pub mod logics;
pub mod matrix;
pub mod page;

pub use impasse::attempt;

use crate::kernel::Refutation;
use crate::prover::explain::{Diagnosis, Reason};
use crate::syntax::{ModelKind, Problem};

/// Says why there is no near miss to show.
pub fn no_near_miss(problem: &Problem, diagnosis: &Diagnosis) -> &'static str {
    if problem.is_consequence() || problem.model_kind() == ModelKind::FourValues {
        return "A near miss leaves some assumption unused. This question is only about truth and \
            not about use, so none is looked for.";
    }
    match diagnosis.reason {
        Some(Reason::Falsifiable | Reason::BeyondWeakening) if diagnosis.is_finished => {
            "A near miss is a proof in which some assumption goes unused. Here there is not even \
             that."
        }
        None if diagnosis.is_finished => {
            "A near miss leaves some assumption unused, and that is not what goes wrong here."
        }
        _ => "The search for one did not finish.",
    }
}

/// Says what the kernel has checked in the way of a certificate, or that the verdict rests on a
/// model.
pub fn certificate_summary(refutation: &Refutation) -> String {
    if let Refutation::Exhausted(search) = refutation {
        return format!(
            "Checked: the search for a proof ends with none, after {}.",
            counted(search.sequents(), "sequent")
        );
    }
    let Refutation::Certified(certified) = refutation else {
        return "There is none; the checked model settles the verdict.".into();
    };
    let facts = &certified.certificate().invariant().facts;
    let count = facts.iter().map(Vec::len).sum();
    let states = facts.len();
    // An invariant may leave out the facts that could not help a run from the root, and so may have
    // none.
    if count == 0 {
        return "Checked: no state of the machine has a run that could be part of a proof.".into();
    }
    format!(
        "Checked: the machine has no run, by an invariant of {} over {}.",
        counted(count, "fact"),
        counted(states, "state")
    )
}

/// A number with its noun, as in `1 fact` and `2 facts`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
