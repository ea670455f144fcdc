//! Self-contained web pages.

use crate::kernel::Proof;
use crate::render::{Block, Line, Refused, View};

/// A page to read. The first block is its headline.
pub fn page(_blocks: &[Block]) -> Result<String, Refused> {
    Err(Refused("there is no web page for it".into()))
}

/// A page on which a reader steps through a proof.
pub fn stepper(_headline: &Line, _proof: &Proof, _view: View) -> Result<String, Refused> {
    Err(Refused("there is no web page for it".into()))
}
