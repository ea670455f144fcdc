//! The files that a class has handed in, and what their names say about them.
//!
//! A host lists the files of a folder or a zip, and gives each a function that reads it. So grading
//! does not know where they lie.

use std::path::Path;
use std::sync::Arc;

use super::markup::without_markup;
use crate::course::Mark;
use crate::syntax::printable;

const PDF: &str = "a PDF file";
const WORD: &str = "a Word file";
const PICTURE: &str = "a picture";
const ARCHIVE: &str = "an archive that germane does not open";

/// All that was handed in: the files of a folder or a zip, or one student's file.
#[derive(Clone)]
pub struct Collection {
    pub name: String,
    /// The files, in the order of their paths. A folder is listed only if it is empty.
    pub(super) files: Vec<HandedFile>,
    /// Whether a single file was given, and no folder or zip.
    pub is_one_file: bool,
}

/// One file of a collection. It is read when it is wanted, so that a class is never in memory all
/// at once.
#[derive(Clone)]
pub struct HandedFile {
    /// The names from the top of the collection down to the file; there is at least one. A zip
    /// within the collection counts as a folder.
    pub(super) path: Vec<String>,
    pub(super) is_folder: bool,
    read: Arc<dyn Fn() -> Content + Send + Sync>,
}

/// What reading a handed-in file gives.
#[derive(Clone, Debug)]
pub enum Content {
    Text(String),
    Folder,
    /// The file is not read, and as a whole gets this mark, for this cause.
    Refused(Mark, String),
    /// The file gets no mark, only a note with this cause.
    Skipped(&'static str),
}

impl Content {
    pub fn unreadable(cause: impl ToString) -> Self {
        Self::Refused(Mark::Unreadable, cause.to_string())
    }

    /// Returns the content that stands for a symbolic link, which is never followed.
    pub fn link() -> Self {
        Self::Refused(Mark::Invalid, "it is a link, which might lead to anyone's answer".into())
    }
}

impl Collection {
    pub fn new(name: &str, mut all: Vec<HandedFile>) -> Self {
        all.sort_by(|one, other| one.path.cmp(&other.path));
        let mut files: Vec<HandedFile> = Vec::new();
        for file in all.into_iter().filter(|file| !file.path.is_empty()) {
            // A folder sorts just before what is in it, and is dropped once something is.
            files.pop_if(|last| last.is_folder && file.path.starts_with(&last.path));
            files.push(file);
        }
        Self { name: name.into(), files, is_one_file: false }
    }

    pub fn of_one(file: HandedFile) -> Self {
        Self { name: file.name().into(), files: vec![file], is_one_file: true }
    }

    /// Returns the number of names in the longest path.
    pub fn depth(&self) -> usize {
        self.files.iter().map(|file| file.path.len()).max().unwrap_or(0)
    }
}

impl HandedFile {
    pub fn new(path: Vec<String>, read: impl Fn() -> Content + Send + Sync + 'static) -> Self {
        Self { path, is_folder: false, read: Arc::new(read) }
    }

    /// Makes a file whose content is known without reading anything.
    pub fn known(path: Vec<String>, content: Content) -> Self {
        Self {
            is_folder: matches!(content, Content::Folder),
            ..Self::new(path, move || content.clone())
        }
    }

    /// Reads the file anew. If it is HTML, its text is returned without the tags.
    pub fn read(&self) -> Content {
        match (self.read)() {
            Content::Text(text) => Content::Text(without_markup(&text).unwrap_or(text)),
            other => other,
        }
    }

    pub(super) fn text(&self) -> Option<String> {
        if let Content::Text(text) = self.read() { Some(text) } else { None }
    }

    pub(super) fn name(&self) -> &str {
        self.path.last().map_or("", String::as_str)
    }

    /// Returns the path as the teacher is shown it.
    pub(super) fn shown(&self) -> String {
        self.path.join("/")
    }
}

/// Whether a file of this name was made by an editor, an archiver or the system, and not by a
/// student.
pub fn is_hidden(name: &str) -> bool {
    name.starts_with('.')
        || name.starts_with("~$")
        || ["__MACOSX", "Thumbs.db", "desktop.ini"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name))
}

/// Returns a name without its last ending: `week1.answers` for `week1.answers.txt`.
pub(super) fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// Returns the last ending of a name in lower case, without the dot. It is empty if there is none.
pub(super) fn ending(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether a name such as `week1.answers.txt` has the sheet's stem, which is its name without the
/// ending, in it as a whole word, so that `week1` is not found in `week12`. Returns `None` for a
/// name without `.answers`.
pub fn is_named_after(name: &str, sheet_stem: &str) -> Option<bool> {
    let (start, _) = name.rsplit_once(".answers")?;
    // A course system, or the student, may have put a name before the sheet's or after it.
    let is_boundary = |sign: Option<char>| sign.is_none_or(|sign| !sign.is_alphanumeric());
    Some(start.match_indices(sheet_stem).any(|(at, _)| {
        is_boundary(start[..at].chars().next_back())
            && is_boundary(start[at + sheet_stem.len()..].chars().next())
    }))
}

/// Describes a file by its ending, if that is of a kind that germane cannot read.
pub fn foreign_by_name(name: &str) -> Option<&'static str> {
    Some(match ending(name).as_str() {
        "pdf" => PDF,
        "doc" | "docx" => WORD,
        "odt" | "pages" => "a word processor's file",
        "png" | "jpg" | "jpeg" | "heic" | "gif" | "webp" | "tif" | "tiff" | "bmp" => PICTURE,
        "html" | "htm" => "a web page",
        "7z" | "rar" | "gz" | "tgz" | "tar" => ARCHIVE,
        _ => return None,
    })
}

/// Describes a file by its first bytes, if they are of a kind that germane cannot read.
pub fn foreign_by_start(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [b'%', b'P', b'D', b'F', ..] => PDF,
        // This starts the compound files of older versions of Microsoft Office.
        [0xD0, 0xCF, 0x11, 0xE0, ..] => WORD,
        // This starts a zip, which .docx and .odt files are too.
        [b'P', b'K', 3, 4, ..] => "a word processor's file or an archive",
        // These start a PNG and a JPEG.
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => PICTURE,
        _ => return None,
    })
}

/// Turns any text into a file name that every operating system takes, with no folder in it.
pub fn file_name(typed: &str) -> String {
    /// The limit in bytes, which leaves room for an ending.
    const LONGEST: usize = 180;
    let mut name = String::new();
    for sign in printable(typed).chars() {
        if name.len() < LONGEST {
            name.push(if "<>:\"|?*/\\".contains(sign) { '_' } else { sign });
        }
    }
    let name = name.trim_matches(['.', ' ']);
    // To Windows these are devices, whatever their ending.
    let first = name.split('.').next().unwrap_or("").to_lowercase();
    let is_port =
        first.len() == 4 && ["com", "lpt"].contains(&first.trim_end_matches(char::is_numeric));
    let is_device = is_port || ["con", "prn", "aux", "nul"].contains(&first.as_str());
    if first.is_empty() {
        "untitled".into()
    } else if is_device {
        format!("_{name}")
    } else {
        name.into()
    }
}

pub(super) const FEEDBACK_ENDING: &str = ".feedback.txt";
pub(super) const FEEDBACK_FIRST_WORDS: &str = "Feedback for ";

/// Whether germane wrote this file as feedback. Such a file may lie among the answers, and is not
/// to be graded.
pub(super) fn is_feedback(file: &HandedFile) -> bool {
    file.name().ends_with(FEEDBACK_ENDING)
        && file.text().is_some_and(|text| text.starts_with(FEEDBACK_FIRST_WORDS))
}
