//! Writes tables as tab-separated values, for spreadsheets and scripts.
//!
//! Cells may hold text from a student's file, so each is guarded against being run as a
//! spreadsheet's formula: `=1+1` is written as `'=1+1`.

use crate::syntax::{Charset, printable};

/// One line for each row, with tabs between its cells.
pub fn table(rows: &[Vec<String>], charset: Charset) -> String {
    let line = |row: &Vec<String>| {
        row.iter().map(|text| cell(&charset.fit(text))).collect::<Vec<_>>().join("\t")
    };
    rows.iter().map(|row| line(row) + "\n").collect()
}

/// Guards a text so that no spreadsheet runs it as a formula, and no TSV reader takes it for the
/// start of a quotation. Spreadsheets may also split at `;` and `,`, so what follows one is guarded
/// like the start.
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
