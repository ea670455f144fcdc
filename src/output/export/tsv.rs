//! Tables for spreadsheets and scripts.

use crate::syntax::{Charset, printable};

pub fn table(rows: &[Vec<String>], charset: Charset) -> String {
    let line = |row: &Vec<String>| {
        row.iter().map(|text| cell(&charset.fit(text))).collect::<Vec<_>>().join("\t")
    };
    rows.iter().map(|row| line(row) + "\n").collect()
}

/// A cell that no spreadsheet runs as a formula, and that no TSV reader takes for the start of a quotation.
/// Spreadsheets may also split at `;` and `,`, so what follows one is guarded like the start.
pub fn cell(text: &str) -> String {
    let mut cell = String::with_capacity(text.len());
    for part in printable(text).split_inclusive([';', ',']) {
        if part.trim_start().starts_with(['=', '+', '-', '@', '"']) {
            cell.push('\'');
        }
        cell += part;
    }
    cell
}
