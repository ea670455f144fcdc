//! Material for a class: lessons, named examples, sheets, answers files and grading.

mod answers;
mod examples;
mod foreign;
mod generate;
mod grade;
mod handout;
mod label;
mod lesson;
mod sheet;

pub use answers::{Answers, Help};
pub use examples::{EXAMPLES, SYSTEMS};
pub use foreign::foreign_kind;
pub use generate::Recipe;
pub use grade::{Graded, Grader, Mark, judge_answer};
pub use handout::handout;
pub use lesson::{Activity, Lesson, Passage, Style};
pub use sheet::{Exercise, Item, MAX_SHEET_BYTES, Sheet, SheetLine, SheetReader, unknown_directive};
