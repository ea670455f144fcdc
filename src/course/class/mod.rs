//! A class's work: from the files that were handed in, to the people, their marks and their feedback.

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
