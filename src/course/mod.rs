//! Material for a class: sheets, lessons, named examples and grading.

mod examples;
mod grade;
mod lesson;
mod sheet;

pub use examples::{EXAMPLES, SYSTEMS};
pub use grade::{Grader, Mark};
pub use lesson::{Activity, Lesson, Part};
pub use sheet::{Exercise, MAX_SHEET_BYTES, SheetLine};
