//! Shows machines and their runs.
//!
//! A machine is a BVASS: it has states, counters that may not fall below zero, and rules that
//! change the counters or branch. A run is a tree of steps. `bvass` has the trait
//! `DrawableMachine`, which `formula` implements for the machine of a formula and `system` for one
//! that a user wrote. `names` says what the parts of a formula's machine are called.
//!
//! On that trait rest `excerpt`, which chooses what to draw, and `timeline`, which shows the
//! counters along a branch. `sheet` makes blocks of both for the exports. Apart from them, `gauge`
//! shows the counters at a single step, `facts` prints an invariant, and `dot` writes Graphviz.

mod bvass;
pub mod dot;
mod excerpt;
mod facts;
mod formula;
mod gauge;
mod names;
pub mod sheet;
pub mod system;
mod timeline;

pub use bvass::{COPY, Cursor, DrawableMachine, Tally};
pub use excerpt::{Excerpt, Unfolded};
pub use facts::{demands, fact, invariant_key, invariant_lines};
pub use formula::{
    FormulaMachine, MachineArrow, Titles, machine_steps, why_no_cover, why_no_machine,
};
pub use gauge::Gauge;
pub use names::{MachineNames, flow};
pub use sheet::machine_page;
pub use timeline::{Highlight, Timeline};

use crate::syntax::Charset;

/// The key to the signs in a timeline.
pub const UNITS: &str = "■ a unit that stays   □ one that comes   × one that goes";

/// The arrow before a rule's targets. In ASCII it has to differ from an implication.
pub fn arrow(charset: Charset) -> &'static str {
    charset.pick(" ─▶ ", " ==> ")
}
