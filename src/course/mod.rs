//! Material for a class: lessons, named examples, sheets, answers files and grading.
//!
//! A teacher sets a *sheet*, a text with one sequent a line, each of which is an *exercise* with a
//! *label*. A student hands in an *answers file*, with a piece of *work* (a proof or a
//! countermodel) under each label. Grading gives each answer a *mark*. Everything here works on
//! texts; the hosts read and write the files.
//!
//! - Setting: `sheet` reads a sheet, with `label` to name its lines. `generate` makes one up, and
//!   `handout` prints one.
//! - Studying: `lesson` and `examples` hold the built-in material, and `progress` what is solved.
//! - Answering: `answers` reads and updates an answers file, `work` reads one piece of work, and
//!   `kind` tells what a text is.
//! - Grading: `judge` gives one answer its `mark`. `grade` does so for a whole file, with
//!   `label_index` to find the exercise that is meant, and `class` for a whole class.

mod answers;
mod class;
mod examples;
mod generate;
mod grade;
mod handout;
mod judge;
mod kind;
mod label;
mod label_index;
mod lesson;
mod mark;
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
pub use grade::Grader;
pub use handout::handout;
pub use judge::judge_answer;
pub use kind::{FileKind, WorkKind};
pub use lesson::{Activity, Lesson, Passage, Presentation};
pub use mark::{Graded, Mark};
pub use progress::Progress;
pub use sheet::{
    Exercise, MAX_SHEET_BYTES, Sheet, SheetItem, SheetLine, SheetReader, unknown_directive,
};
pub use work::Work;
