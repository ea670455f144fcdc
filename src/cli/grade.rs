//! `germane grade`.

use std::collections::BTreeMap;
use std::path::Path;

use walkdir::{DirEntry, WalkDir};

use super::args::{Common, Grade, TableFormat};
use super::batch::read_sheet;
use super::console::{CommandError, Console, Exit, cell};
use crate::course::{Graded, Grader, Mark, Sheet};
use crate::render::{Line, table};
use crate::report::Fault;
use crate::store::{FileFault, has_ending, read_within};

const MAX_ANSWER_BYTES: usize = 64 << 20;

/// Each student's answers, with the file that each was found in.
type Class = BTreeMap<String, (Vec<String>, Vec<Graded>)>;

pub fn run(arguments: &Grade, common: &Common, console: Console) -> Result<Exit, CommandError> {
    let Grade { folder, format, by_student, .. } = arguments;
    let (sheet, exit) = read_sheet(&arguments.sheet, common, console)?;
    folder.read_dir().map_err(|error| FileFault::new(folder, error))?;
    let grader = Grader::new(&sheet, common.limits(1));
    let class = collect(arguments, &grader, console);
    if class.values().all(|(files, _)| files.is_empty()) {
        console.remark("note", &FileFault::new(folder, "it holds no answer").to_string());
    }
    let rows = if *by_student { gradebook(&class, &sheet, &grader, *format) } else { answers(&class) };
    let lines: Vec<String> = match format {
        TableFormat::Tsv => rows
            .iter()
            .map(|row| row.iter().map(|text| cell(&console.charset.fit(text))).collect::<Vec<_>>().join("\t"))
            .collect(),
        TableFormat::Text => {
            let cells: Vec<Vec<_>> = rows.iter().map(|row| row.iter().map(Line::text).collect()).collect();
            table(&cells, 2, console.charset).iter().map(|line| line.to_string().trim_end().into()).collect()
        }
    };
    console.print(&(lines.join("\n") + "\n"))?;
    if *by_student
        && *format == TableFormat::Text
        && rows.iter().skip(1).any(|row| row[1..].iter().any(|mark| mark.ends_with('*')))
    {
        console.print("* after hints, or after the answer was revealed\n")?;
    }
    Ok(exit)
}

fn collect(Grade { sheet, folder, .. }: &Grade, grader: &Grader, console: Console) -> Class {
    // Hidden files are an editor's or an archiver's, not a student's.
    let is_visible = |entry: &DirEntry| {
        !entry.file_name().as_encoded_bytes().starts_with(b".") && entry.file_name() != "__MACOSX"
    };
    let mut class = Class::new();
    let sheet = sheet.canonicalize().ok();
    for entry in WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter().filter_entry(is_visible) {
        let path =
            entry.as_ref().map_or_else(|error| error.path().unwrap_or(folder), DirEntry::path).to_owned();
        let within = path.strip_prefix(folder).unwrap_or(&path);
        let skip = |why: &str| {
            console.remark("note", &FileFault::new(within, format!("skipped: {why}")).to_string())
        };
        let student = student(within, path.is_dir());
        let earlier = class.get(&student).map_or(&[][..], |(_, graded)| graded);
        let graded = match entry {
            Err(error) => vec![Graded::new(Mark::Invalid, error)],
            Ok(entry) if entry.path_is_symlink() && path.is_dir() => {
                skip("it is a link to a folder, and links are not followed");
                Vec::new()
            }
            Ok(entry) if entry.path_is_symlink() => {
                vec![Graded::new(Mark::Invalid, "it is a link, which might lead to anyone's answer")]
            }
            Ok(entry) if entry.file_type().is_dir() => Vec::new(),
            Ok(entry) => {
                let graded =
                    if entry.file_type().is_file() { grade_file(&path, grader, earlier) } else { Vec::new() };
                if graded.is_empty() && path.canonicalize().ok() == sheet {
                    continue;
                } else if graded.is_empty() {
                    skip("it is no answers file, proof or countermodel");
                }
                graded
            }
        };
        let (files, all) = class.entry(student).or_default();
        files.extend(graded.iter().map(|_| within.display().to_string()));
        all.extend(graded);
    }
    class
}

fn grade_file(path: &Path, grader: &Grader, earlier: &[Graded]) -> Vec<Graded> {
    match read_within(path, MAX_ANSWER_BYTES, grader.limits.bytes / 4) {
        Ok(Ok(text)) => grader.grade(&text, has_ending(path, "json"), earlier),
        Ok(Err(stop)) => vec![Fault::Stopped(stop).into()],
        Err(fault) => vec![Graded::new(Mark::Invalid, fault)],
    }
}

/// A folder directly under the one that is graded, or the stem of a file directly in it.
fn student(within: &Path, is_folder: bool) -> String {
    let mut names = within.iter();
    let first = names.next().unwrap_or_default();
    let name = if is_folder || names.next().is_some() { first } else { within.file_stem().unwrap_or(first) };
    name.to_string_lossy().into_owned()
}

fn answers(class: &Class) -> Vec<Vec<String>> {
    let mut found: Vec<_> = class.values().flat_map(|(files, graded)| files.iter().zip(graded)).collect();
    found.sort_by_key(|(file, _)| Path::new(*file));
    let row = |(file, graded): (&String, &Graded)| {
        vec![
            file.clone(),
            graded.label.clone(),
            graded.mark.name().into(),
            graded.answer.into(),
            graded.remarks(),
        ]
    };
    [["file", "label", "result", "answer", "cause"].map(String::from).into()]
        .into_iter()
        .chain(found.into_iter().map(row))
        .collect()
}

fn gradebook(class: &Class, sheet: &Sheet, grader: &Grader, format: TableFormat) -> Vec<Vec<String>> {
    let labels: Vec<_> = sheet.problems().map(|(label, _)| label).collect();
    let twins: Vec<_> = labels.iter().map(|label| grader.twins(label)).collect();
    let mut rows =
        vec![[&["student"], &labels[..], &["total"]].concat().into_iter().map(String::from).collect()];
    for (student, (_, graded)) in class {
        let mut row = vec![student.clone()];
        let mut total = 0;
        for (label, twins) in labels.iter().zip(&twins) {
            // A correct answer to one of two equal lines is one to the other as well.
            let counts = |graded: &&Graded| {
                graded.label == *label
                    || (graded.mark == Mark::Correct && twins.contains(&graded.label.as_str()))
            };
            let best = graded
                .iter()
                .filter(counts)
                .max_by_key(|graded| (graded.mark, graded.help.words().is_none()));
            let is_helped =
                format == TableFormat::Text && best.is_some_and(|best| best.help.words().is_some());
            row.push(format!(
                "{}{}",
                best.map_or("missing", |best| best.mark.name()),
                if is_helped { "*" } else { "" }
            ));
            total += usize::from(best.is_some_and(|best| best.mark == Mark::Correct));
        }
        row.push(total.to_string());
        rows.push(row);
    }
    rows
}
