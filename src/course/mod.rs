//! Material for a class: lessons, named examples, sheets, answers files and grading.

mod answers;
mod class;
mod examples;
mod generate;
mod grade;
mod handout;
mod kind;
mod label;
mod lesson;
mod progress;
mod sheet;
mod work;

pub use answers::{Answers, Help};
pub use class::{
    Collection, Content, Detail, Gradebook, HandedFile, Student, file_name, foreign_by_name,
    foreign_by_start, is_hidden, is_named_after,
};
pub use examples::{EXAMPLES, SYSTEMS};
pub use generate::Recipe;
pub use grade::{Graded, Grader, Mark, judge_answer};
pub use handout::handout;
pub use kind::{FileKind, WorkKind};
pub use lesson::{Activity, Lesson, Passage, Presentation};
pub use progress::Progress;
pub use sheet::{
    Exercise, MAX_SHEET_BYTES, Sheet, SheetItem, SheetLine, SheetReader, unknown_directive,
};
pub use work::Work;
