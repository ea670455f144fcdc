//! `germane grade`.

use std::path::Path;

use walkdir::WalkDir;

use super::args::{Common, Grade, TableFormat};
use super::console::{CommandError, Console, Exit, cell};
use crate::course::{Exercise, Grader, MAX_SHEET_BYTES, Mark};
use crate::render::{Line, table};
use crate::store::{FileFault, is_json, read_text};

const MAX_PROOF_BYTES: usize = 64 << 20;

pub fn run(
    Grade { sheet, folder, format }: &Grade,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    let exercises = Exercise::all(&read_text(sheet, MAX_SHEET_BYTES)?, common.dialect());
    let mut exit = Exit::Yes;
    for exercise in &exercises {
        if let Err(error) = &exercise.reading {
            let fault =
                FileFault::new(sheet, format!("line {}, {error}\n{}", exercise.line, error.pointer()));
            console.remark("error", &fault.to_string());
            exit = Exit::BadInput;
        }
    }
    folder.read_dir().map_err(|error| FileFault::new(folder, error))?;

    let grader = Grader::new(&exercises, common.dialect());
    let mut rows = vec![["file", "label", "result", ""].map(String::from)];
    // Hidden files are an editor's or an archiver's, not a student's.
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(is_visible) {
        let (path, text) = match entry {
            Ok(entry) if !(entry.path().is_file() && is_json(entry.path())) => continue,
            Ok(entry) => (
                entry.path().to_owned(),
                read_text(entry.path(), MAX_PROOF_BYTES).map_err(|fault| fault.to_string()),
            ),
            Err(error) => (error.path().unwrap_or(Path::new("")).to_owned(), Err(error.to_string())),
        };
        let (label, mark) = text.map_or_else(
            |cause| ("", Mark::Invalid(cause)),
            |text| grader.grade(&text, &common.limits(1).start()),
        );
        let cause = if let Mark::Invalid(cause) = &mark { cause.clone() } else { String::new() };
        rows.push([
            path.strip_prefix(folder).unwrap_or(&path).display().to_string(),
            label.into(),
            mark.name().into(),
            cause,
        ]);
    }
    if rows.len() == 1 {
        console.remark("note", &FileFault::new(folder, "it holds no saved proof").to_string());
    }

    let lines: Vec<String> = match format {
        TableFormat::Tsv => rows
            .iter()
            .map(|row| row[..3].iter().map(|text| cell(text)).collect::<Vec<_>>().join("\t"))
            .collect(),
        TableFormat::Text => {
            let cells: Vec<Vec<_>> =
                rows.iter().map(|row| row.iter().map(|text| Line::text(cell(text))).collect()).collect();
            table(&cells, 2, console.charset).iter().map(|line| line.to_string().trim_end().into()).collect()
        }
    };
    console.print(&(lines.join("\n") + "\n")).map(|()| exit)
}
