//! Finds the results in a text, and reads each within the budget.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::document::{Document, FIRST_FORMAT, FOURTH_FORMAT};
use super::fault::Fault;
use super::system::SystemDocument;
use crate::support::budget::Budget;

#[derive(Debug)]
pub enum Saved {
    Sequent(Box<Document>),
    System(Box<SystemDocument>),
}

/// One result, not yet read.
pub struct ResultRow<'a> {
    header: Header,
    json: &'a str,
}

#[derive(Deserialize)]
struct Header {
    format: u64,
    system: Option<IgnoredAny>,
    /// `batch` writes these for a line of the sheet that it could not read.
    error: Option<String>,
}

/// The results in a text: one, or one after another as `batch` prints them. After a damaged one, it goes on
/// at the next line that starts like a result.
pub fn rows(text: &str) -> impl Iterator<Item = Result<ResultRow<'_>, Fault>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<Header>();
        let row = match values.next()? {
            Ok(header) => {
                let json;
                (json, rest) = rest.split_at(values.byte_offset());
                Ok(ResultRow { header, json })
            }
            Err(error) => {
                // A result that is cut short may have swallowed the next one. To read more again would be quadratic.
                let passed = rest.split_inclusive('\n').take(error.line().saturating_sub(2));
                let passed: usize = passed.map(str::len).sum();
                let blank = rest.len() - rest.trim_start().len();
                rest = rest.get(blank.max(passed.saturating_sub(1))..).unwrap_or("");
                rest = rest.find("\n{\"").map_or("", |end| &rest[end..]);
                Err(damaged(error))
            }
        };
        Some(row)
    })
}

impl ResultRow<'_> {
    /// Returns the result, and what is left of the budget while it is held.
    pub fn read(&self, budget: &Budget) -> Result<(Saved, Budget), Fault> {
        let Header { format, system, error } = &self.header;
        if !(FIRST_FORMAT..=FOURTH_FORMAT).contains(format) {
            return Err(Fault::Unreadable(format!(
                "it is in format {format}, and this germane reads formats {FIRST_FORMAT} to {FOURTH_FORMAT}; a newer version may open it"
            )));
        }
        if let Some(error) = error {
            return Err(Fault::Unreadable(format!("batch could not read this row: {error}")));
        }
        let bytes = bytes_to_hold(self.json);
        budget.afford(bytes).map_err(Fault::Stopped)?;
        let saved = match system {
            None => Saved::Sequent(serde_json::from_str(self.json).map_err(damaged)?),
            Some(_) => Saved::System(serde_json::from_str(self.json).map_err(damaged)?),
        };
        Ok((saved, budget.less(bytes)))
    }
}

/// Reads a text that holds a single result. The text itself counts against the budget.
pub fn read_one(text: &str, budget: &Budget) -> Result<(Saved, Budget), Fault> {
    let mut rows = rows(text);
    let Some(first) = rows.next() else {
        return Err(Fault::Unreadable("the file is empty".into()));
    };
    let first = first?;
    if rows.next().is_some() {
        return Err(Fault::Unreadable("more text follows the first result".into()));
    }
    first.read(&budget.less(text.len()))
}

/// An upper bound on what a result takes as records and then as evidence, with room for lists to grow.
fn bytes_to_hold(json: &str) -> usize {
    let weight = |byte| match byte {
        b'{' => 256,
        b'[' => 64,
        b',' => 24,
        b'"' => 8,
        _ => 1,
    };
    json.bytes().map(weight).sum()
}

fn damaged(error: serde_json::Error) -> Fault {
    Fault::Unreadable(format!("this is not a germane result, or it is damaged: {error}"))
}
