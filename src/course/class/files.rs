//! The files that a class has handed in, wherever they lie.

use std::path::Path;
use std::sync::Arc;

use super::markup::without_markup;
use crate::course::Mark;
use crate::syntax::printable;

const PDF: &str = "a PDF file";
const WORD: &str = "a Word file";
const PICTURE: &str = "a picture";
const ARCHIVE: &str = "an archive that germane does not open";

/// A folder, a zip, or one student's file.
#[derive(Clone)]
pub struct Collection {
    pub name: String,
    /// In the order of their paths. A folder is there only if it is empty.
    pub(super) files: Vec<HandedFile>,
    pub is_one_file: bool,
}

/// It is read when it is wanted, so that a class is never in memory all at once.
#[derive(Clone)]
pub struct HandedFile {
    /// Never empty. A zip within the collection counts as a folder.
    pub(super) path: Vec<String>,
    pub(super) is_folder: bool,
    read: Arc<dyn Fn() -> Content + Send + Sync>,
}

#[derive(Clone, Debug)]
pub enum Content {
    Text(String),
    Folder,
    /// The whole file gets this mark, for this cause.
    Refused(Mark, String),
    Skipped(&'static str),
}

impl Content {
    pub fn unreadable(cause: impl ToString) -> Self {
        Self::Refused(Mark::Unreadable, cause.to_string())
    }

    pub fn link() -> Self {
        Self::Refused(Mark::Invalid, "it is a link, which might lead to anyone's answer".into())
    }
}

impl Collection {
    pub fn new(name: &str, mut all: Vec<HandedFile>) -> Self {
        all.sort_by(|one, other| one.path.cmp(&other.path));
        let mut files: Vec<HandedFile> = Vec::new();
        for file in all.into_iter().filter(|file| !file.path.is_empty()) {
            files.pop_if(|last| last.is_folder && file.path.starts_with(&last.path));
            files.push(file);
        }
        Self { name: name.into(), files, is_one_file: false }
    }

    pub fn of_one(file: HandedFile) -> Self {
        Self { name: file.name().into(), files: vec![file], is_one_file: true }
    }

    /// The length of its longest path.
    pub fn depth(&self) -> usize {
        self.files.iter().map(|file| file.path.len()).max().unwrap_or(0)
    }
}

impl HandedFile {
    pub fn new(path: Vec<String>, read: impl Fn() -> Content + Send + Sync + 'static) -> Self {
        Self { path, is_folder: false, read: Arc::new(read) }
    }

    pub fn known(path: Vec<String>, content: Content) -> Self {
        Self {
            is_folder: matches!(content, Content::Folder),
            ..Self::new(path, move || content.clone())
        }
    }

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

    pub(super) fn shown(&self) -> String {
        self.path.join("/")
    }
}

/// Such a file is an editor's or an archiver's, not a student's.
pub fn is_hidden(name: &str) -> bool {
    name.starts_with('.')
        || name.starts_with("~$")
        || ["__MACOSX", "Thumbs.db", "desktop.ini"]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(name))
}

pub(super) fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

pub(super) fn ending(name: &str) -> String {
    Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether a name such as `week1.answers.txt` has this sheet's in it. `None` for another kind of name.
pub fn is_named_after(name: &str, sheet_stem: &str) -> Option<bool> {
    let (start, _) = name.rsplit_once(".answers")?;
    // A course system, or the student, may have put a name before the sheet's or after it.
    let is_apart = |sign: Option<char>| sign.is_none_or(|sign| !sign.is_alphanumeric());
    Some(start.match_indices(sheet_stem).any(|(at, _)| {
        is_apart(start[..at].chars().next_back())
            && is_apart(start[at + sheet_stem.len()..].chars().next())
    }))
}

/// What a file of this name is, if germane cannot read such files.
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

pub fn foreign_by_start(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [b'%', b'P', b'D', b'F', ..] => PDF,
        [0xD0, 0xCF, 0x11, 0xE0, ..] => WORD,
        [b'P', b'K', 3, 4, ..] => "a word processor's file or an archive",
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => PICTURE,
        _ => return None,
    })
}

/// A name that any system takes, with no folder in it.
pub fn file_name(typed: &str) -> String {
    /// In bytes, with room for an ending.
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
    match first.as_str() {
        "" => "untitled".into(),
        _ if is_port || ["con", "prn", "aux", "nul"].contains(&first.as_str()) => {
            format!("_{name}")
        }
        _ => name.into(),
    }
}

pub(super) const FEEDBACK_ENDING: &str = ".feedback.txt";
pub(super) const FEEDBACK_FIRST_WORDS: &str = "Feedback for ";

/// So that feedback which lies among the answers is not graded.
pub(super) fn is_feedback(file: &HandedFile) -> bool {
    file.name().ends_with(FEEDBACK_ENDING)
        && file.text().is_some_and(|text| text.starts_with(FEEDBACK_FIRST_WORDS))
}
