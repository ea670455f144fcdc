//! What the export of a *course system*, a site such as Moodle that collects homework, says about
//! whose each file is.
//!
//! An *export* is the zip of all submissions that a teacher downloads. `systems` and `gradescope`
//! fill in these types, and `roster` groups the files by them.

use super::files::HandedFile;

/// Whose a file is, according to a course system.
#[derive(Clone, Debug, Default)]
pub struct Attribution {
    pub name: String,
    /// The system's id for the person, which tells two people of one name apart.
    pub id: String,
    /// A text that differs between one person's submissions, where the system keeps several.
    pub attempt: String,
    /// Something to tell the teacher, such as that the file came late.
    pub note: Option<String>,
}

/// All the handed-in files, as one course system would have named them.
pub struct CourseExport {
    pub system: &'static str,
    /// The files that the system accounts for, each with its owner. A group's file is there once
    /// for each member. A receipt, which Blackboard writes for each submission, may have no answer
    /// in it. It then stands as an empty folder, so that its owner still gets a row in the
    /// gradebook.
    pub claims: Vec<(Attribution, HandedFile)>,
    /// The files whose names do not fit the system.
    pub strays: Vec<HandedFile>,
}

impl CourseExport {
    pub fn new(system: &'static str) -> Self {
        Self { system, claims: Vec::new(), strays: Vec::new() }
    }
}

pub fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
