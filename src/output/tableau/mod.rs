//! Shows a tableau as the books draw it, from the root down.
//!
//! `rows` turns the kernel's steps into numbered rows, and groups them into *parts*, which are the
//! stretches between forks. `tree` sets the parts side by side. For the row at a cursor, `narrate`
//! gives a sentence, and `worlds` a picture of the frame that the branch has built. This file makes
//! the blocks for an export.

mod narrate;
mod rows;
mod tree;
mod worlds;

pub use narrate::{postulates_used, sentence};
pub use rows::{TableauRows, label, line};
pub use tree::TableauPicture;
pub use worlds::worlds;

use std::collections::VecDeque;

use crate::output::{Block, Line, Notation};
use crate::prover::tableau::TableauDraft;
use crate::syntax::Charset;

const LEGEND: &str = "A, +1 says that A is true at the world 1, and A, −1 that it is not. Each \
    line has its rule, and the lines of its branch that it comes from. × closes a branch.";

/// The whole tableau as blocks. A branch that would make the tree wider than `width` goes on in a
/// tree of its own, under a heading such as "Part 2".
pub fn blocks(tableau: &TableauDraft, width: usize, charset: Charset) -> Vec<Block> {
    let rows = TableauRows::new(tableau);
    let notation = Notation::full(&rows.problem, charset);
    let mut blocks = vec![Block::Paragraph(Line::text(LEGEND))];
    let mut pending = VecDeque::from([0]);
    let mut number = 1;
    while let Some(root) = pending.pop_front() {
        let mut tree = TableauPicture::new(&rows, root, None, width, &notation);
        for stub in tree.parts.iter_mut().filter(|part| part.is_folded) {
            pending.push_back(stub.part);
            // This part did not fit, so it gets a tree of its own, and a reference stays in its
            // place. The trees are numbered in the order of the queue, in which the new one is
            // last.
            let reference = Line::faint(format!("part {}", number + pending.len()));
            stub.cells = vec![[Line::default(), reference, Line::default()]];
        }
        if number > 1 {
            blocks.push(Block::heading(format!("Part {number}")));
        }
        blocks.push(Block::Branching(tree));
        number += 1;
    }
    if tableau.is_closed() {
        blocks.push(Block::Paragraph(Line::text(postulates_used(&rows))));
    }
    blocks
}
