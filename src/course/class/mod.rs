//! A class's work: from the files that were handed in, to the people, their marks and their
//! feedback.
//!
//! ```text
//! Collection ─roster→ a Person's files ─student→ a Student's answers ─gradebook→ tables, feedback
//! ```
//!
//! A host lists the files as a `Collection` (`files`), and `markup` takes the HTML off what was
//! typed into a website. `roster` works out whose each file is. For that it asks `systems` and
//! `gradescope` whether the files are a download from a *course system*, a site such as Moodle that
//! collects homework. `student` grades one person's files, `gradebook` picks the answers that
//! count, and `feedback` writes what goes back.

mod export;
mod feedback;
mod files;
mod gradebook;
mod gradescope;
mod markup;
mod roster;
mod student;
mod systems;

pub use files::{
    Collection, Content, HandedFile, file_name, foreign_by_name, foreign_by_start, is_hidden,
    is_named_after,
};
pub use gradebook::{Detail, Gradebook};
pub use student::Student;
