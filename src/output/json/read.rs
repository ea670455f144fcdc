//! Finds the results in a text, and reads each within the budget.
//!
//! A result is parsed twice. The first pass keeps only its header, and finds where it ends. That
//! tells its format, its kind and about how much memory it will take, before the second pass builds
//! anything.
//!
//! `germane batch` prints one result to a line, and a damaged one does not spoil the others. If the
//! second of three lines is cut short, `rows` gives the first result, a `Fault`, and the third.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::document::{Document, FIRST_FORMAT, FOURTH_FORMAT};
use super::fault::Fault;
use super::system::SystemDocument;
use crate::support::budget::Budget;

/// A result that has been read, and not yet checked.
#[derive(Debug)]
pub enum Saved {
    Sequent(Box<Document>),
    System(Box<SystemDocument>),
}

/// One result that has been found in a text, and not yet read.
pub struct ResultRow<'a> {
    header: Header,
    json: &'a str,
}

/// The fields that say how to read the rest of a result.
#[derive(Deserialize)]
struct Header {
    format: u64,
    /// Only the result for a system has this field.
    system: Option<IgnoredAny>,
    /// `batch` writes this for a line of the sheet that it could not read.
    error: Option<String>,
}

/// The results in a text, which holds one, or one after another as `batch` prints them. After a
/// damaged one, it goes on at the next line that starts like a result.
pub fn rows(text: &str) -> impl Iterator<Item = Result<ResultRow<'_>, Fault>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<Header>();
        let row = match values.next()? {
            Ok(header) => {
                let (json, later) = rest.split_at(values.byte_offset());
                rest = later;
                Ok(ResultRow { header, json })
            }
            Err(error) => {
                rest = after_damage(rest, &error);
                Err(damaged(error))
            }
        };
        Some(row)
    })
}

/// What is left to read of a text whose first result is damaged.
fn after_damage<'a>(text: &'a str, error: &serde_json::Error) -> &'a str {
    // A result that is cut short may have swallowed the next one, so the line before the error is
    // read again. To go back further would take quadratic time.
    let passed_lines = text.split_inclusive('\n').take(error.line().saturating_sub(2));
    let passed: usize = passed_lines.map(str::len).sum();
    // The next result is found by the line break before its `{"`. So the break that ends the passed
    // lines is kept, while blanks before the damaged result are skipped, or that result would be
    // found again.
    let leading_blanks = text.len() - text.trim_start().len();
    let rest = text.get(leading_blanks.max(passed.saturating_sub(1))..).unwrap_or("");
    rest.find("\n{\"").map_or("", |start| &rest[start..])
}

impl ResultRow<'_> {
    /// Returns the result, and what is left of the budget while it is held.
    pub fn read(&self, budget: &Budget) -> Result<(Saved, Budget), Fault> {
        let Header { format, system, error } = &self.header;
        if !(FIRST_FORMAT..=FOURTH_FORMAT).contains(format) {
            return Err(Fault::Unreadable(format!(
                "it is in format {format}, and this germane reads formats {FIRST_FORMAT} to \
                 {FOURTH_FORMAT}; a newer version may open it"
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

/// An upper bound on the memory that a result takes as records and then as evidence. Each object,
/// list and item is charged by the sign that starts it, with room for lists to grow.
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
