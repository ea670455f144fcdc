//! Works out whose each handed-in file is, and gives the teacher an account of how that was told.
//!
//! If the files are the export of a *course system*, a site such as Moodle, their names say whose
//! they are. Otherwise the students' names stand at some *depth* of the paths. In
//! `week1/ann/answers.txt` that would be `week1` at depth 1 and `ann` at depth 2; at depth 0
//! everything is one student's.
//!
//! Unless the teacher gives the depth, it is guessed. Folders that wrap everything are passed
//! through, and what lies within is taken for the class, unless it looks like one student's files.
//! So `week1/ann.txt` and `week1/bo.txt` give depth 2, with the *doubt* that `week1` might be one
//! student's.
//!
//! *Paperwork* is a file that is no student's, such as the sheet or a list of grades. A file that
//! is given to nobody is a *stray*. A *row* is a student's in the gradebook.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use super::export::CourseExport;
use super::files::{
    Collection, HandedFile, ending, foreign_by_name, is_feedback, is_named_after, stem,
};
use crate::course::{Answers, Grader};
use crate::output::why::counted;

/// One student's files, before they are graded.
#[derive(Default)]
pub struct Person {
    pub files: Vec<HandedFile>,
    /// The submissions that the course system tells apart.
    pub attempts: BTreeSet<String>,
    pub notes: BTreeSet<String>,
}

/// The files of a collection, sorted by owner.
#[derive(Default)]
pub struct Roster {
    /// The students, by the names of their rows in the gradebook.
    pub people: BTreeMap<String, Person>,
    /// A line for the teacher that says which layout was found, and how many students it has.
    pub account: String,
    /// The depth at which the names were taken, or `None` if a course system gave them.
    pub depth: Option<usize>,
    /// If the depth is a guess: a description of the case in which it is wrong, and the depth that
    /// would then be right.
    pub doubt: Option<(String, usize)>,
    /// The paths of the files that are nobody's.
    pub strays: Vec<String>,
}

impl Roster {
    /// Sorts the files by owner, at the given `depth` or else as seems right. `sheet` is the
    /// sheet's file name, and `grader` serves to tell which files hold answers.
    pub fn new(
        collection: &Collection,
        depth: Option<usize>,
        sheet: &str,
        grader: &Grader,
    ) -> Self {
        let files: Vec<_> =
            collection.files.iter().filter(|file| !is_feedback(file)).cloned().collect();
        let builder = RosterBuilder { sheet: stem(sheet), grader };
        let export = if depth.is_none() { CourseExport::recognise(&files) } else { None };
        // A few files may be named as a course system would by chance. So the export is believed
        // only if it claims at least as many files as it leaves over with answers in them.
        let export = export.filter(|export| {
            let with_answers = export.strays.iter().filter(|file| !builder.has_no_answer(file));
            with_answers.count() <= export.claims.len()
        });
        let (mut roster, layout) = match (export, depth) {
            (Some(export), _) => builder.of_export(export),
            (None, Some(depth)) => builder.at_depth(collection, files, depth),
            (None, None) => builder.at_guessed_depth(collection, files),
        };
        roster.account =
            format!("{}: {layout}; {}", collection.name, counted(roster.people.len(), "student"));
        roster
    }

    /// Adds a note to each row such as `ann (1)` if there is a row `ann` too.
    fn note_copies(&mut self) {
        let names: BTreeSet<String> = self.people.keys().cloned().collect();
        for (name, person) in &mut self.people {
            let Some(unclosed) = name.strip_suffix(')') else { continue };
            let Some((original, _)) = unclosed.rsplit_once('(') else { continue };
            let original = original.trim();
            if names.contains(original) {
                let note = format!("this may be another copy by {original}, who has a row too");
                person.notes.insert(note);
            }
        }
    }
}

/// Makes rosters. A method that returns a roster also returns the words that describe its layout to
/// the teacher.
struct RosterBuilder<'a> {
    /// The sheet's name, without the ending.
    sheet: &'a str,
    grader: &'a Grader<'a>,
}

impl RosterBuilder<'_> {
    /// Gives each file to the owner that a course system claims for it. Two people of one name get
    /// their ids after it.
    fn of_export(&self, CourseExport { system, claims, strays }: CourseExport) -> (Roster, String) {
        let mut roster = Roster::default();
        let mut ids: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
        for (claim, _) in &claims {
            ids.entry(claim.name.clone()).or_default().insert(claim.id.clone());
        }
        for (claim, file) in claims {
            let has_namesake = ids[&claim.name].len() > 1;
            let name =
                if has_namesake { format!("{} ({})", claim.name, claim.id) } else { claim.name };
            let person = roster.people.entry(name).or_default();
            person.files.push(file);
            person.attempts.insert(claim.attempt);
            person.notes.extend(claim.note);
        }
        // A file that the system did not name may be an answer that came by mail. It gets a row of
        // its own, and is added to no student's files.
        for file in strays {
            if self.has_no_answer(&file) {
                roster.strays.push(file.shown());
            } else {
                let person = roster.people.entry(file.shown()).or_default();
                person.files.push(file);
                person.notes.insert(format!(
                    "{system} did not name this file, so whose it is is not known"
                ));
            }
        }
        (roster, format!("a {system} export"))
    }

    /// Guesses the depth from the shape of the folders, and notes what else it might be.
    fn at_guessed_depth(
        &self,
        collection: &Collection,
        files: Vec<HandedFile>,
    ) -> (Roster, String) {
        let (wrappers, inside) = self.pass_wrappers(&files);
        let is_one_student = self.seem_from_one_student(&inside, wrappers);
        let folder = inside.first().map_or(String::new(), |file| file.path[..wrappers].join("/"));
        let (depth, mut doubt) = if wrappers == 0 {
            // Nothing wraps the files, so each folder or file at the top is a student's.
            let may_be_one_student = is_one_student && inside.len() > 1;
            (1, may_be_one_student.then(|| ("these files are all one student's".into(), 0)))
        } else if is_one_student {
            // The outermost folder is taken for that student's.
            (1, Some((format!("\"{folder}\" holds a class"), wrappers + 1)))
        } else {
            // The class is what lies within the innermost wrapper.
            (wrappers + 1, Some((format!("\"{folder}\" is one student's"), wrappers)))
        };
        let (mut roster, layout) = self.at_depth(collection, files, depth);
        // Students who are merged into one row matter more than any other doubt.
        let merged =
            roster.people.iter().find(|(_, person)| self.seem_from_several_students(&person.files));
        if let Some((name, _)) = merged {
            doubt = Some((format!("\"{name}\" holds several students"), depth + 1));
        }
        roster.doubt = doubt;
        (roster, layout)
    }

    /// Goes down for as long as there is just one folder, with only strays beside it. Returns the
    /// number of folders that were passed, and the files within the last.
    fn pass_wrappers<'f>(&self, files: &'f [HandedFile]) -> (usize, Vec<&'f HandedFile>) {
        let mut inside: Vec<_> = files.iter().collect();
        let mut wrappers = 0;
        loop {
            // A path lists the folders and then the file's name. So `below` has the files in a
            // further folder, and `beside` those that lie directly in the current one.
            let (below, beside): (Vec<&HandedFile>, Vec<_>) =
                inside.iter().partition(|file| file.path.len() > wrappers + 1);
            let is_one_folder =
                below.iter().all(|file| file.path[wrappers] == below[0].path[wrappers]);
            if below.is_empty() || !is_one_folder {
                break;
            }
            // Beside one student's folder, a file with no answer may be another student's.
            let holds_class = !self.seem_from_one_student(&below, wrappers + 1);
            let is_stray = |file: &&HandedFile| {
                self.is_paperwork(file) || (holds_class && self.has_no_answer(file))
            };
            if !beside.iter().all(is_stray) {
                break;
            }
            inside = below;
            wrappers += 1;
        }
        (wrappers, inside)
    }

    /// Takes each folder or file at `depth` for a student's.
    fn at_depth(
        &self,
        collection: &Collection,
        files: Vec<HandedFile>,
        depth: usize,
    ) -> (Roster, String) {
        let mut roster = Roster { depth: Some(depth), ..Roster::default() };
        let (strays, files): (Vec<_>, Vec<_>) = files
            .into_iter()
            .partition(|file| !collection.is_one_file && self.is_stray_at(file, depth));
        roster.strays = strays.iter().map(HandedFile::shown).collect();
        let shared = shared_folders(&files, depth);
        for file in files {
            let name = owner_name(collection, &file, shared.len(), depth);
            roster.people.entry(name).or_default().files.push(file);
        }
        roster.note_copies();
        let layout = if collection.is_one_file {
            "one file".into()
        } else if depth == 0 {
            "taken for one student's".into()
        } else if depth == 1 {
            "each folder or file in it is taken for a student's".into()
        } else if shared.len() + 1 == depth {
            format!("each folder or file in \"{}\" is taken for a student's", shared.join("/"))
        } else {
            format!("each folder or file at depth {depth} is taken for a student's")
        };
        (roster, layout)
    }

    /// Whether a file is nobody's, if the students' names are at `depth`.
    fn is_stray_at(&self, file: &HandedFile, depth: usize) -> bool {
        match file.path.len().cmp(&depth) {
            // Above the students, only a file with an answer gets a row.
            Ordering::Less => self.has_no_answer(file),
            Ordering::Equal => self.is_paperwork(file),
            Ordering::Greater => false,
        }
    }

    /// Returns the label of each answer in a file, right or wrong. This grades the file.
    fn answered_labels(&self, file: &HandedFile) -> Vec<String> {
        let is_named_json = false;
        let earlier_results = [];
        let graded = file
            .text()
            .map(|text| self.grader.grade(&text, is_named_json, &earlier_results))
            .unwrap_or_default();
        graded.into_iter().map(|graded| graded.label).collect()
    }

    /// Whether a file is named like the sheet, a handout, a list or a notice, and holds no answer.
    fn is_paperwork(&self, file: &HandedFile) -> bool {
        const NAMES: &str =
            "readme index manifest metadata grades gradebook roster instructions handout key";
        let name = stem(file.name()).to_lowercase();
        let is_named_so = NAMES.split(' ').any(|known| known == name)
            || name == self.sheet.to_lowercase()
            || ["csv", "tsv", "xls", "xlsx", "yml", "yaml"].contains(&ending(file.name()).as_str());
        is_named_so && !file.is_folder && self.has_no_answer(file)
    }

    fn has_no_answer(&self, file: &HandedFile) -> bool {
        self.answered_labels(file).is_empty()
    }

    /// Whether a file has the name that germane gives, and so says nothing of its owner. That is
    /// `week1.answers.txt`, or the name of a copy, such as `week1.answers (2).txt`.
    fn has_usual_name(&self, file: &HandedFile) -> bool {
        let name = file.name().to_lowercase();
        let after_sheet =
            name.strip_prefix(&format!("{}.", self.sheet.to_lowercase())).unwrap_or(&name);
        let Some(added) = stem(after_sheet).strip_prefix("answers") else { return false };
        !added.replace("copy", "").contains(char::is_alphabetic)
    }

    /// Whether the files of one row include answers files of different names, or in different
    /// folders. That is a sign that several students have been taken for one.
    fn seem_from_several_students(&self, files: &[HandedFile]) -> bool {
        if files.len() < 2 {
            return false;
        }
        // This says whether a name with `.answers` in it names this sheet. It is `None` for any
        // other name.
        let is_for_sheet = |file: &HandedFile| is_named_after(file.name(), self.sheet);
        let has_file_for_sheet = files.iter().any(|file| is_for_sheet(file) == Some(true));
        let mut owners = BTreeSet::new();
        for file in files {
            let is_for_another_sheet = has_file_for_sheet && is_for_sheet(file) == Some(false);
            if is_for_another_sheet || !has_headers(file) {
                continue;
            }
            // A file of the usual name is its folder's. Any other name may be a student's own.
            let folder = &file.path[..file.path.len() - 1];
            owners.insert(if self.has_usual_name(file) { folder } else { &file.path[..] });
        }
        owners.len() > 1
    }

    /// Whether the files within a folder at `depth` look like one student's: one file, copies of
    /// one answers file, or a file of its own for each of several exercises.
    fn seem_from_one_student(&self, files: &[&HandedFile], depth: usize) -> bool {
        if files.len() == 1 {
            return true;
        } else if files.iter().any(|file| file.path.len() > depth + 1) {
            return false;
        } else if files.iter().all(|file| self.has_usual_name(file)) {
            return true;
        }
        // Each file has to be a bare answer without headers, and no exercise may come twice.
        let mut answered = BTreeSet::new();
        files.iter().all(|file| {
            let is_single_answer = file.text().is_some() && !has_headers(file);
            is_single_answer
                && self.answered_labels(file).into_iter().all(|label| answered.insert(label))
        })
    }
}

/// Returns the folders above `depth` that all the files are in. They are left out of the names.
fn shared_folders(files: &[HandedFile], depth: usize) -> Vec<String> {
    let Some(first) = files.first() else { return Vec::new() };
    for length in (1..depth.min(first.path.len())).rev() {
        let folders = &first.path[..length];
        if files.iter().all(|file| file.path.len() > length && file.path.starts_with(folders)) {
            return folders.to_vec();
        }
    }
    Vec::new()
}

/// Names a file's owner after its path down to `depth`, without the first `shared` folders.
fn owner_name(collection: &Collection, file: &HandedFile, shared: usize, depth: usize) -> String {
    let end = depth.min(file.path.len());
    let name = if depth == 0 { collection.name.clone() } else { file.path[shared..end].join("/") };
    let is_file = end == file.path.len() && !file.is_folder;
    let is_bundle = ["zip", "rtfd"].contains(&ending(&name).as_str());
    // Only known endings are dropped, since in `john.smith` the surname is none.
    let has_ending = is_bundle || (is_file && has_known_ending(file.name()));
    if has_ending { stem(&name).into() } else { name }
}

fn has_known_ending(name: &str) -> bool {
    const OF_TEXTS: &str = "txt text json rtf md markdown tex fitch proof answers ans out dat log";
    OF_TEXTS.split(' ').any(|known| known == ending(name)) || foreign_by_name(name).is_some()
}

/// Whether a file is an answers file, with at least one line `== LABEL`.
fn has_headers(file: &HandedFile) -> bool {
    file.text().is_some_and(|text| {
        Answers::read(&text).is_ok_and(|answers| answers.all().next().is_some())
    })
}
