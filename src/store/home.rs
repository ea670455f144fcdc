//! What is remembered between runs: the theme, solved exercises and the input history.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Existing, write_atomically};
use crate::syntax::{Charset, Problem};

/// Without a home folder nothing is remembered, and everything else works.
#[derive(Clone, Debug, Default)]
pub struct Home {
    config: Option<PathBuf>,
    state: Option<PathBuf>,
}

/// The sequents that the user has proved by hand.
#[derive(Clone, Debug, Default)]
pub struct Progress(BTreeSet<String>);

impl Progress {
    pub fn has(&self, problem: &Problem) -> bool {
        self.0.contains(&problem.text(Charset::Ascii))
    }
}

impl Home {
    const HISTORY: usize = 200;

    /// The platform's folders for configuration and for state.
    pub fn of_user() -> Self {
        let Some(folders) = directories::ProjectDirs::from("", "", "germane") else { return Self::default() };
        let state = folders.state_dir().unwrap_or(folders.data_local_dir());
        Self { config: Some(folders.config_dir().into()), state: Some(state.into()) }
    }

    #[cfg(test)]
    pub fn within(folder: &Path) -> Self {
        Self { config: Some(folder.into()), state: Some(folder.into()) }
    }

    /// A theme's name, or the path of its file.
    pub fn theme(&self) -> Option<String> {
        let settings = self.settings().ok()?;
        settings.get("theme")?.as_str().map(String::from)
    }

    pub fn remember_theme(&self, theme: &str) -> io::Result<()> {
        let mut settings = self.settings()?;
        settings.insert("theme".into(), theme.into());
        write_atomically(
            &created(self.config.as_deref())?.join("config.toml"),
            &settings.to_string(),
            Existing::Replace,
        )
    }

    /// A damaged file is an error, so that it is not written over.
    fn settings(&self) -> io::Result<toml::Table> {
        let text =
            self.config.as_ref().and_then(|folder| fs::read_to_string(folder.join("config.toml")).ok());
        text.unwrap_or_default().parse().map_err(|_| io::Error::other("config.toml is not valid TOML"))
    }

    pub fn progress(&self) -> Progress {
        Progress(self.lines("solved.txt").into_iter().collect())
    }

    pub fn record_solved(&self, problem: &Problem, progress: &mut Progress) -> io::Result<()> {
        let text = problem.text(Charset::Ascii);
        if progress.0.insert(text.clone()) { self.append("solved.txt", &text) } else { Ok(()) }
    }

    /// Oldest first.
    pub fn history(&self) -> Vec<String> {
        let mut lines = self.lines("history.txt");
        lines.split_off(lines.len().saturating_sub(Self::HISTORY))
    }

    pub fn record_input(&self, input: &str) -> io::Result<()> {
        self.append("history.txt", input)
    }

    pub(super) fn unsaved_folder(&self) -> io::Result<PathBuf> {
        created(self.state.as_ref().map(|state| state.join("unsaved")).as_deref())
    }

    fn lines(&self, name: &str) -> Vec<String> {
        let bytes =
            self.state.as_ref().and_then(|folder| fs::read(folder.join(name)).ok()).unwrap_or_default();
        String::from_utf8_lossy(&bytes).lines().map(String::from).collect()
    }

    /// Appending lets two copies of the program write without losing each other's lines.
    fn append(&self, name: &str, line: &str) -> io::Result<()> {
        let path = created(self.state.as_deref())?.join(name);
        fs::OpenOptions::new().create(true).append(true).open(path)?.write_all(format!("{line}\n").as_bytes())
    }
}

fn created(folder: Option<&Path>) -> io::Result<PathBuf> {
    let folder = folder.ok_or_else(|| io::Error::other("there is no home folder"))?;
    fs::create_dir_all(folder).map(|()| folder.into())
}
