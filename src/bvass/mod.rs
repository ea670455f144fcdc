//! Branching vector addition systems with states: the machine that the oracle runs, the checker for its
//! certificates, users' own systems, and the paper's constructions.

pub mod bits;
mod bvas;
mod compile;
mod invariant;
mod lower;
mod machine;
mod paper;
mod parse;
mod readback;
mod run;
mod scope;
mod shortcut;
mod system;
mod task;
mod trace;
mod upper;
mod witness;

pub use bvas::Bvas;
pub use compile::{Compiled, Reading};
pub use invariant::{Certificate, Fact, Invariant, OMEGA};
pub use lower::{Encoding, Source, Staged};
pub use machine::{Amounts, Counter, Duty, Machine, PerState, RuleId, StateId, Transition};
pub use paper::{PaperMachine, PaperRule, PaperState};
pub use parse::{MAX_COUNTERS, MAX_FILE_BYTES, MAX_RULES};
pub use run::{Counts, Move, Run, RunStep, count_of, shifted, widened};
pub use scope::Scopes;
pub use system::{Names, System, SystemRule, Vector};
pub use task::{Posed, Task};
pub use trace::{Configuration, Cover, Motion};
pub use upper::Unbuildable;
pub use witness::{NodeId, Witness};
