//! Where an export goes, and in which format.

use std::path::Path;

use super::args::{OutputOption, ProofFormat};
use super::console::{CommandError, Console};
use crate::host::store::{Existing, FileFault, write_atomically};
use crate::output::Format;

impl OutputOption {
    /// Returns the ending of the output file's name, as it was typed.
    pub fn ending(&self) -> Option<&str> {
        self.output.as_ref()?.extension()?.to_str()
    }

    /// Returns the format that was `named` by `--format`, or else the format that the file's ending
    /// implies. `None` stands for JSON, which is not written as an export.
    pub fn format(&self, named: Option<ProofFormat>) -> Option<Format> {
        Some(match (named, self.ending().map(str::to_lowercase).as_deref()) {
            (Some(ProofFormat::Json), _) | (None, Some("json")) => return None,
            (Some(ProofFormat::Svg), _) | (None, Some("svg")) => Format::Svg,
            (Some(ProofFormat::Html), _) | (None, Some("html" | "htm")) => Format::Html,
            (Some(ProofFormat::Beamer), _) if self.fragment => Format::BeamerFragment,
            (Some(ProofFormat::Beamer), _) => Format::Beamer,
            (Some(ProofFormat::Latex) | None, _) if self.fragment => Format::LatexFragment,
            (Some(ProofFormat::Latex), _) | (None, Some("tex")) => Format::Latex,
            _ => Format::Text,
        })
    }

    /// Writes the text to the output file, or to standard output if there is none or it is `-`.
    pub fn deliver(&self, text: &str, console: Console) -> Result<(), CommandError> {
        match &self.output {
            Some(path) if path != Path::new("-") => {
                Ok(write_atomically(path, text, Existing::Replace)
                    .map_err(|error| FileFault::new(path, error))?)
            }
            _ => console.print_verdict(text),
        }
    }
}
