//! What a course system's export says about whose each file is.

use super::files::HandedFile;

/// What a system says about one file.
#[derive(Clone, Debug, Default)]
pub struct Attribution {
    pub name: String,
    /// Tells two people of one name apart.
    pub id: String,
    /// Differs between one person's submissions, where the system keeps several.
    pub attempt: String,
    pub note: Option<String>,
}

pub struct CourseExport {
    pub system: &'static str,
    /// A group's file is there for each member. A receipt with no answer in it stands as an empty folder.
    pub claims: Vec<(Attribution, HandedFile)>,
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
