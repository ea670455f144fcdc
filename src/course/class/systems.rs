//! Recognises the export of a *course system*, a site that collects homework, by the way in which
//! it names the students' files.
//!
//! Each system is tried on all the files, and the one that leaves the fewest over wins. For
//! example, only Moodle accounts for `Ann Lee_42_assignsubmission_file/week1.answers.txt`, and
//! gives it to Ann Lee, with the id 42.
//!
//! A *claim* is a file with the owner that a system gives it, and a *stray* is a file whose name
//! does not fit the system.

use rustc_hash::{FxHashMap, FxHashSet};

use super::export::{Attribution, CourseExport, is_number};
use super::files::{Content, HandedFile, ending};
use super::gradescope;

impl CourseExport {
    /// Gives each file to the owner that `claim` finds in the first name of its path that fits.
    fn of(
        system: &'static str,
        files: &[HandedFile],
        claim: fn(&str) -> Option<Attribution>,
    ) -> Self {
        let mut export = Self::new(system);
        for file in files {
            match file.path.iter().find_map(|name| claim(name)) {
                Some(claim) => export.claims.push((claim, file.clone())),
                None => export.strays.push(file.clone()),
            }
        }
        export
    }

    /// Returns the export of the system that accounts for the most files, or `None` if no system
    /// accounts for any. Of systems that do equally well, the last in the list wins.
    pub fn recognise(files: &[HandedFile]) -> Option<Self> {
        let all = [
            canvas(files),
            gradescope::export(files),
            blackboard(files),
            Self::of("Moodle", files, moodle_claim),
        ];
        all.into_iter()
            .rev()
            .filter(|export| !export.claims.is_empty())
            .min_by_key(|export| export.strays.len())
    }
}

/// Reads a name of the form `NAME_ID_assignsubmission_…`. A team may have no id.
fn moodle_claim(name: &str) -> Option<Attribution> {
    let (head, _) = name.split_once("_assignsubmission_")?;
    let (name, id) = head.rsplit_once('_').filter(|(_, id)| is_number(id)).unwrap_or((head, ""));
    Some(Attribution { name: name.into(), id: id.into(), ..Attribution::default() })
}

/// Reads the files as Canvas's export. It has no claims if they only happen to have such names.
fn canvas(files: &[HandedFile]) -> CourseExport {
    let mut export = CourseExport::of("Canvas", files, canvas_claim);
    if !is_really_canvas(&export) {
        export.claims.clear();
    }
    for (claim, _) in &mut export.claims {
        // Canvas's second number differs from file to file within one submission, so it does not
        // tell submissions apart.
        claim.attempt.clear();
    }
    export
}

/// People give their own files names like Canvas's too, such as `ann_2024_10_week1.txt`. So most of
/// the files have to fit, have to lie side by side, and must not all have the same numbers.
fn is_really_canvas(export: &CourseExport) -> bool {
    let mut folders = FxHashSet::default();
    let mut numbers = FxHashSet::default();
    let mut names = FxHashSet::default();
    for (claim, file) in &export.claims {
        let place = file.path.iter().position(|name| canvas_claim(name).is_some()).unwrap_or(0);
        // A zip that lies beside what it unpacks to is no second folder.
        if file.path[..place].iter().all(|name| ending(name) != "zip") {
            folders.insert(&file.path[..place]);
        }
        numbers.insert((&claim.id, &claim.attempt));
        names.insert(&file.path[place]);
    }
    // The files lie in one folder, or at least two to a folder on average.
    let lie_side_by_side = folders.len() == 1 || 2 * folders.len() <= names.len();
    let numbers_are_a_date = numbers.len() == 1 && names.len() > 1;
    lie_side_by_side && !numbers_are_a_date && export.claims.len() >= export.strays.len()
}

/// Reads a name of the form `name_ID_NUMBER_FILE` or `name_LATE_ID_NUMBER_FILE`. What was typed
/// into the site has `text.html` after the id.
fn canvas_claim(name: &str) -> Option<Attribution> {
    let parts: Vec<_> = name.split('_').collect();
    let id_at = (1..parts.len()).find(|&id_at| match parts[id_at..] {
        [id, "text.html" | "link.html"] => is_number(id),
        [id, number, _, ..] => is_number(id) && is_number(number),
        _ => false,
    })?;
    let is_late = id_at > 1 && parts[id_at - 1].eq_ignore_ascii_case("late");
    let name_end = if is_late { id_at - 1 } else { id_at };
    Some(Attribution {
        name: parts[..name_end].join("_"),
        id: parts[id_at].into(),
        attempt: parts[id_at + 1].into(),
        note: is_late.then(|| "handed in late".into()),
    })
}

/// Reads the files as Blackboard's export. Beside each submission, Blackboard puts a *receipt*: a
/// text with the student's full name, their comments, and anything that they typed into the site.
fn blackboard(files: &[HandedFile]) -> CourseExport {
    let mut export = CourseExport::of("Blackboard", files, blackboard_claim);
    let full_names = read_receipts(&mut export);
    let task = shared_task(&export);
    for (claim, _) in &mut export.claims {
        let user = match &task {
            Some(task) => claim.id.strip_prefix(task),
            None => claim.id.rsplit('_').next(),
        };
        let user = user.unwrap_or("");
        claim.name = match full_names.get(&claim.id) {
            // Such a name has the user in brackets already.
            Some(name) if name.ends_with(')') => name.clone(),
            Some(name) if !name.is_empty() => format!("{name} ({user})"),
            _ => user.into(),
        };
    }
    export
}

/// Replaces each of Blackboard's receipts by the answer that was typed into the site, if any.
/// Returns the full names that the receipts give, by id.
fn read_receipts(export: &mut CourseExport) -> FxHashMap<String, String> {
    let mut full_names = FxHashMap::default();
    for (claim, file) in &mut export.claims {
        if !file.name().ends_with(&format!("_attempt_{}.txt", claim.attempt)) {
            continue;
        }
        let Some(receipt) = file.text() else { continue };
        if let Some(name) = receipt.lines().find_map(|line| line.strip_prefix("Name:")) {
            full_names.insert(claim.id.clone(), name.trim().to_owned());
        }
        if receipt_field(&receipt, "Comments:", "Files:").is_some() {
            claim.note = Some("the receipt has a comment".into());
        }
        let typed = receipt_field(&receipt, "Submission Field:", "Comments:");
        *file = HandedFile::known(file.path.clone(), typed.map_or(Content::Folder, Content::Text));
    }
    full_names
}

/// Returns the `TASK_` of Blackboard's ids. Both the task and the user may have `_` in them, so it
/// is the longest start that ends in `_` and that all ids share.
fn shared_task(export: &CourseExport) -> Option<String> {
    let (first, _) = export.claims.first()?;
    let is_shared = |task: &&str| export.claims.iter().all(|(claim, _)| claim.id.starts_with(task));
    let mut longest_first = first.id.rmatch_indices('_').map(|(at, _)| &first.id[..=at]);
    longest_first.find(is_shared).map(String::from)
}

/// Reads a name of the form `TASK_USER_attempt_DATE_FILE`, or a receipt's
/// `TASK_USER_attempt_DATE.txt`. The id is `TASK_USER`, and the name is left for `blackboard` to
/// fill in.
fn blackboard_claim(name: &str) -> Option<Attribution> {
    let (head, rest) = name.split_once("_attempt_")?;
    let date = rest.split(['_', '.']).next()?;
    let is_date = date.len() >= 8 && date.split('-').all(is_number);
    (is_date && head.contains('_')).then(|| Attribution {
        id: head.into(),
        attempt: date.into(),
        ..Attribution::default()
    })
}

/// Returns what the student wrote between two of a receipt's headings, or `None` if that is
/// nothing.
fn receipt_field(receipt: &str, heading: &str, next: &str) -> Option<String> {
    let (_, rest) = receipt.split_once(&format!("\n{heading}"))?;
    let text = rest.rsplit_once(&format!("\n{next}")).map_or(rest, |(text, _)| text);
    let text = text.split("\nFiles:").next()?.trim();
    // Blackboard fills an empty field with a sentence of its own.
    let is_blank =
        ["There is no student", "There are no student"].iter().any(|start| text.starts_with(start));
    (!text.is_empty() && !is_blank).then(|| text.into())
}
