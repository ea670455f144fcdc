//! Reads and writes the settings after `#` in the page's address.
//!
//! For example, `#sequent=a-%3Ea&logic=E` opens the page on `a -> a` in E. A link may carry a whole
//! sheet, as `#name=week1.txt&sheet=…`.

use std::time::Duration;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::message::File;
use crate::handwork::Directives;
use crate::syntax::{Logic, Negation, Problem, printable};

/// The bytes that are escaped in a link. Mail and chat programs end a link at a bracket or a full
/// stop, so those are among them.
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-');

/// What a link asks for.
#[derive(Debug, Default)]
pub struct Link {
    pub sequent: Option<String>,
    pub sheet: Option<File>,
    /// The logic and the negation, where the link gives them.
    pub options: Directives,
    pub timeout: Option<Duration>,
    pub theme: Option<String>,
    /// A message for each setting that was not understood. With any, the link may mean something
    /// other than it seems to.
    pub faults: Vec<String>,
}

impl Link {
    /// Reads the part of an address from its `#` on.
    pub fn read(fragment: &str) -> Self {
        let mut link = Self::default();
        let mut name = "sheet.txt".to_owned();
        let mut sheet = None;
        for setting in split_settings(fragment.trim_start_matches('#')) {
            let (key, value) = setting.split_once('=').unwrap_or((&setting, ""));
            match percent_decode_str(value).decode_utf8() {
                Err(_) => link.faults.push(format!(
                    "its {} is not UTF-8; it may have been cut short",
                    printable(key)
                )),
                Ok(value) if key == "name" => name = value.into(),
                Ok(value) if key == "sheet" => {
                    sheet = Some(value.replace("\r\n", "\n").replace('\r', "\n"))
                }
                Ok(value) => {
                    let fault = link.take(key, &value).err();
                    link.faults.extend(fault);
                }
            }
        }
        link.sheet = sheet.map(|text| File { name, text: link.with_options(text) });
        link
    }

    /// Applies one decoded setting, other than `name` and `sheet`. An error describes the fault.
    fn take(&mut self, key: &str, value: &str) -> Result<(), String> {
        let shown = printable(value);
        match key {
            "sequent" => self.sequent = Some(value.into()),
            "theme" => self.theme = Some(value.into()),
            "logic" => {
                self.options.logic =
                    Some(Logic::named(value).ok_or(format!("\"{shown}\" is no logic"))?)
            }
            "negation" if value == "classical" => self.options.negation = Some(Negation::Classical),
            "negation" if value == "intuitionistic" => {
                self.options.negation = Some(Negation::Intuitionistic)
            }
            "negation" => {
                return Err(format!("negation is classical or intuitionistic, not \"{shown}\""));
            }
            "timeout" => {
                let time = value
                    .parse()
                    .ok()
                    .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
                let time = time.filter(|time| !time.is_zero());
                self.timeout = Some(time.ok_or(format!("\"{shown}\" is no number of seconds"))?);
            }
            _ => {
                let known = "sequent, sheet, name, logic, negation, timeout and theme";
                return Err(format!("\"{}\" is no setting; there are {known}", printable(key)));
            }
        }
        Ok(())
    }

    /// Appends the link's options to its sheet, so that they stay with it. They outweigh the
    /// sheet's own options, since of two `#!` lines the later one counts.
    fn with_options(&self, mut sheet: String) -> String {
        if let Some(logic) = self.options.logic {
            sheet += &format!("\n#! logic {logic}");
        }
        match self.options.negation {
            Some(Negation::Classical) => sheet + "\n#! negation classical",
            Some(Negation::Intuitionistic) => sheet + "\n#! negation intuitionistic",
            None => sheet,
        }
    }

    /// Whether the link says what to start on, and not only how to look or how long to search.
    pub fn has_subject(&self) -> bool {
        self.sequent.is_some() || self.sheet.is_some() || self.options != Directives::default()
    }
}

/// Splits a fragment into its settings. A link typed by hand may have a bare `&` for ∧, so only an
/// `&` that is followed by `word=` ends a setting: `sequent=p&q->p&logic=E` has two settings.
fn split_settings(fragment: &str) -> Vec<String> {
    let starts_setting = |piece: &str| {
        piece.split_once('=').is_some_and(|(key, value)| {
            let is_word =
                key.len() > 1 && key.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_');
            // In `p&rain=>p`, the `=` is part of an arrow.
            is_word && !value.starts_with('>') && !value.to_uppercase().starts_with("%3E")
        })
    };
    let mut settings: Vec<String> = Vec::new();
    // The screen advises adding `#timeout=60` to the address, which may have a `#` already.
    for piece in
        fragment.replace("#timeout=", "&timeout=").split('&').filter(|piece| !piece.is_empty())
    {
        match settings.last_mut() {
            Some(last) if !starts_setting(piece) => *last += &format!("&{piece}"),
            _ => settings.push(piece.into()),
        }
    }
    settings
}

/// Returns what follows `#` in a link to a problem.
pub fn to_sequent(problem: &Problem) -> String {
    let mut link = format!("sequent={}", escaped(&problem.as_asked()));
    if problem.logic() != Logic::R {
        link += &format!("&logic={}", escaped(&problem.logic().to_string()));
    }
    if problem.negation() == Negation::Intuitionistic {
        link += "&negation=intuitionistic";
    }
    link
}

/// Returns what follows `#` in a link that carries a sheet.
pub fn to_sheet(sheet: &File) -> String {
    format!("name={}&sheet={}", escaped(&sheet.name), escaped(&sheet.text))
}

fn escaped(text: &str) -> String {
    utf8_percent_encode(text, ESCAPED).to_string()
}
