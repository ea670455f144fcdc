//! `germane grade`: grades a class's files against a sheet, prints the table and writes the
//! feedback.
//!
//! The `Gradebook` has every student's marks. *Feedback* is a file for each student, with each
//! answer marked and explained. The *depth* is the level of folders at which the students' names
//! stand; it is guessed unless `--depth` gives it. A *stray* is a file that belongs to no student.

use std::fs;
use std::path::Path;

use super::args::{Common, Grade, TableFormat};
use super::batch::read_sheet;
use super::console::{CommandError, Console, Exit};
use crate::course::{Detail, Gradebook};
use crate::host::store::{Existing, FileFault, collect, write_atomically};
use crate::output::{Line, table, tsv, why::counted};
use crate::syntax::{Charset, printable};

pub fn run(arguments: &Grade, common: &Common, console: Console) -> Result<Exit, CommandError> {
    let Grade { folder, depth, feedback, .. } = arguments;
    let (sheet, exit) = read_sheet(&arguments.sheet, common, console)?;
    let limits = common.limits(1);
    let collection = collect(folder, limits.bytes)?;
    let name = arguments.sheet.file_name().unwrap_or_default().to_string_lossy();
    let detail = if feedback.is_some() { Detail::Feedback } else { Detail::Marks };
    let book = Gradebook::new(
        (&name, sheet.into()),
        &collection,
        *depth,
        detail,
        limits,
        &limits.for_writing(),
    )?;
    if let Some(folder) = feedback {
        let existing = if arguments.replace { Existing::Replace } else { Existing::Keep };
        write_feedback(&book, folder, existing, common)?;
    }

    console.print_verdict(&table_text(&book, arguments, console.charset))?;
    for remark in remarks(&book, arguments) {
        console.remark("note", &printable(&remark));
    }
    Ok(exit)
}

/// Writes the table that the options ask for: a row for each student, or one for each answer.
fn table_text(book: &Gradebook, arguments: &Grade, charset: Charset) -> String {
    let is_by_student = arguments.by_student || arguments.notes;
    // This sign follows the mark of an answer that had help. Only the text format has it.
    let help_sign = if arguments.format == TableFormat::Text { "*" } else { "" };
    let mut rows = if is_by_student { book.by_student(help_sign) } else { book.by_answer() };
    if is_by_student && !arguments.notes {
        // The last column has the notes, which go to standard error instead.
        for row in &mut rows {
            row.pop();
        }
    }
    if arguments.format == TableFormat::Tsv {
        return tsv::table(&rows, charset);
    }
    let cells: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(Line::text).collect()).collect();
    let mut text = String::new();
    for line in table(&cells, 2, charset) {
        text += line.to_string().trim_end();
        text.push('\n');
    }
    let is_helped = |student| book.entries(student).any(|entry| entry.is_helped);
    if is_by_student && book.students.iter().any(is_helped) {
        text += "* after hints, or after the answer was revealed\n";
    }
    text
}

/// Returns the notes for standard error. They follow the table, so that a long one does not push
/// them out of sight.
fn remarks(book: &Gradebook, arguments: &Grade) -> Vec<String> {
    let mut remarks = Vec::new();
    if !arguments.notes {
        for student in &book.students {
            remarks.extend(student.notes.iter().map(|note| format!("{}: {note}", student.name)));
        }
    }
    remarks.extend(
        book.strays.iter().map(|file| format!("{file}: skipped: it is no student's answer")),
    );
    if !book.has_answers() {
        remarks.push(FileFault::new(&arguments.folder, "it holds no answer").to_string());
    }
    remarks.push(book.layout_summary.clone());
    remarks.extend(
        book.other_depth.iter().map(|(case, depth)| format!("if {case}, add --depth {depth}")),
    );
    if let Some(folder) = &arguments.feedback {
        remarks.push(format!(
            "feedback for {} is in {}",
            counted(book.students.len(), "student"),
            folder.display()
        ));
    }
    remarks
}

/// Writes a file for each student into `folder`. All the names are checked first, so that if one of
/// the files may not be written, none is.
fn write_feedback(
    book: &Gradebook,
    folder: &Path,
    existing: Existing,
    common: &Common,
) -> Result<(), FileFault> {
    let paths: Vec<_> = book.feedback_names().iter().map(|name| folder.join(name)).collect();
    for path in &paths {
        let cause = match path.symlink_metadata() {
            Ok(found) if !found.is_file() => "it is a link or a folder, so no feedback was written",
            Ok(_) if existing == Existing::Keep => {
                "it exists, so no feedback was written; --replace allows it"
            }
            _ => continue,
        };
        return Err(FileFault::new(path, cause));
    }
    fs::create_dir_all(folder).map_err(|error| FileFault::new(folder, error))?;
    let limits = common.limits(1);
    for (student, path) in book.students.iter().zip(&paths) {
        let text = book.feedback_text(student, common.charset(), limits, &limits.for_writing());
        write_atomically(path, &text, existing).map_err(|error| FileFault::new(path, error))?;
    }
    Ok(())
}
