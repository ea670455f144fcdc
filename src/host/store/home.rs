//! What is remembered between runs: settings, solved exercises and the input history.
//!
//! The settings are in `config.toml`, which the user may edit too. The rest is in plain files with
//! one item a line.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use toml_edit::{DocumentMut, Item, Value};

use super::{Existing, write_atomically};

/// The user's folders for configuration and for state. Without them nothing is remembered, and
/// everything else works.
#[derive(Clone, Debug, Default)]
pub struct Home {
    config: Option<PathBuf>,
    state: Option<PathBuf>,
}

impl Home {
    /// How many of the latest inputs are offered again.
    const MOST_INPUTS: usize = 200;

    /// Finds this platform's usual folders for configuration and for state.
    pub fn of_user() -> Self {
        let Some(folders) = directories::ProjectDirs::from("", "", "germane") else {
            return Self::default();
        };
        let state = folders.state_dir().unwrap_or(folders.data_local_dir());
        Self { config: Some(folders.config_dir().into()), state: Some(state.into()) }
    }

    #[cfg(test)]
    pub fn within(folder: &Path) -> Self {
        Self { config: Some(folder.into()), state: Some(folder.into()) }
    }

    /// Returns the string that `config.toml` has under a top-level key.
    pub fn setting(&self, key: &str) -> Option<String> {
        let settings = parse_settings(&self.settings_text().ok()?).ok()?;
        settings.get(key)?.as_str().map(String::from)
    }

    /// Changes one value and leaves the rest as the user wrote it. A file that cannot be read is
    /// left alone.
    pub fn remember(&self, key: &str, value: &str) -> io::Result<()> {
        let old_text = self.settings_text()?;
        let mut settings = parse_settings(&old_text)?;
        let is_empty = settings.is_empty();
        let mut text = match settings.get_mut(key) {
            Some(Item::Value(old)) => {
                let mut new = Value::from(value);
                // A comment at the end of the line belongs to the value.
                *new.decor_mut() = old.decor().clone();
                *old = new;
                settings.to_string()
            }
            Some(_) => {
                return Err(io::Error::other(format!("config.toml has a table named {key}")));
            }
            None if is_empty => {
                // A file of nothing but comments keeps them on top.
                let comments = settings.to_string();
                let mut entry = DocumentMut::new();
                entry.insert(key, toml_edit::value(value));
                format!("{}\n{entry}", comments.trim_end()).trim_start().to_owned()
            }
            None => {
                settings.insert(key, toml_edit::value(value));
                settings.to_string()
            }
        };
        // The file keeps its kind of line end.
        if old_text.contains("\r\n") {
            text = text.replace("\r\n", "\n").replace('\n', "\r\n");
        }
        write_atomically(
            &ensure_folder(self.config.as_deref())?.join("config.toml"),
            &text,
            Existing::Replace,
        )
    }

    /// Reads `config.toml`. A missing file counts as empty. An unreadable one is an error, so that
    /// it is not written over.
    fn settings_text(&self) -> io::Result<String> {
        let Some(folder) = &self.config else { return Ok(String::new()) };
        match fs::read(folder.join("config.toml")) {
            Ok(bytes) => {
                String::from_utf8(bytes).map_err(|_| io::Error::other("config.toml is not UTF-8"))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(String::new()),
            Err(error) => {
                Err(io::Error::other(format!("config.toml cannot be read ({})", error.kind())))
            }
        }
    }

    /// Returns the solved problems, each by the name that `Progress::name` makes from its sequent.
    pub fn solved(&self) -> Vec<String> {
        self.lines("solved.txt")
    }

    pub fn record_solved(&self, name: &str) -> io::Result<()> {
        self.append("solved.txt", name)
    }

    /// Returns the latest inputs, oldest first.
    pub fn history(&self) -> Vec<String> {
        let mut lines = self.lines("history.txt");
        lines.split_off(lines.len().saturating_sub(Self::MOST_INPUTS))
    }

    pub fn record_input(&self, input: &str) -> io::Result<()> {
        self.append("history.txt", input)
    }

    /// Returns the path of the answers file for the lessons' exercises, and creates its folder.
    pub fn lesson_answers(&self) -> Option<PathBuf> {
        ensure_folder(self.state.as_deref()).ok().map(|folder| folder.join("lessons.answers.txt"))
    }

    /// Returns the folder for copies of unsaved work, and creates it.
    pub(super) fn unsaved_folder(&self) -> io::Result<PathBuf> {
        ensure_folder(self.state.as_ref().map(|state| state.join("unsaved")).as_deref())
    }

    /// Returns the lines of a file in the state folder, or none if it cannot be read.
    fn lines(&self, name: &str) -> Vec<String> {
        let bytes = self
            .state
            .as_ref()
            .and_then(|folder| fs::read(folder.join(name)).ok())
            .unwrap_or_default();
        String::from_utf8_lossy(&bytes).lines().map(String::from).collect()
    }

    /// Adds a line to a file in the state folder. Appending lets two copies of the program write
    /// without losing each other's lines.
    fn append(&self, name: &str, line: &str) -> io::Result<()> {
        let path = ensure_folder(self.state.as_deref())?.join(name);
        fs::OpenOptions::new()
            .create(true)
            .append(true)
            .open(path)?
            .write_all(format!("{line}\n").as_bytes())
    }
}

fn parse_settings(text: &str) -> io::Result<DocumentMut> {
    text.parse().map_err(|_| io::Error::other("config.toml is not valid TOML"))
}

/// Creates a folder if it is missing, and returns its path.
fn ensure_folder(folder: Option<&Path>) -> io::Result<PathBuf> {
    let folder = folder.ok_or_else(|| io::Error::other("there is no home folder"))?;
    fs::create_dir_all(folder).map(|()| folder.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn remembering_changes_one_value_and_nothing_else() {
        let cases = [
            ("", "theme = \"dark\"\n"),
            ("# mine", "# mine\ntheme = \"dark\"\n"),
            (
                "# a\ntheme  =  'mono' # b\nz = 1\n# c\n",
                "# a\ntheme  =  \"dark\" # b\nz = 1\n# c\n",
            ),
            ("# a\r\ntheme = 3\r\n", "# a\r\ntheme = \"dark\"\r\n"),
            ("z = 1\n[own] # a\ntheme = 2\n", "z = 1\ntheme = \"dark\"\n[own] # a\ntheme = 2\n"),
        ];
        for (before, after) in cases {
            let folder = tempfile::tempdir().unwrap();
            let home = Home::within(folder.path());
            let path = folder.path().join("config.toml");
            fs::write(&path, before).unwrap();
            home.remember("theme", "dark").unwrap();
            assert_eq!(fs::read_to_string(&path).unwrap(), after);
            home.remember("other", "a \"b\"").unwrap();
            assert_eq!(home.setting("other").unwrap(), "a \"b\"");
            assert_eq!(home.setting("theme").unwrap(), "dark");
        }
    }

    #[test]
    fn settings_that_cannot_be_understood_are_left_alone() {
        let files: [&[u8]; 5] =
            [b"# caf\xE9\n", b"\xFF\xFE#\0", b"#\0\n\0", b"theme = ", b"[theme]\na = 1\n"];
        for bytes in files {
            let folder = tempfile::tempdir().unwrap();
            let home = Home::within(folder.path());
            let path = folder.path().join("config.toml");
            fs::write(&path, bytes).unwrap();
            assert!(home.remember("theme", "dark").is_err() && home.setting("theme").is_none());
            assert_eq!(fs::read(&path).unwrap(), bytes);
        }
    }
}
