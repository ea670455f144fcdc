//! Whose each file is, and a plain account of how that was told.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use super::export::CourseExport;
use super::files::{
    Collection, HandedFile, ending, foreign_by_name, is_feedback, is_named_after, stem,
};
use crate::course::{Answers, Grader};
use crate::output::why::counted;

#[derive(Default)]
pub struct Person {
    pub files: Vec<HandedFile>,
    /// Those that the course system tells apart.
    pub attempts: BTreeSet<String>,
    pub notes: BTreeSet<String>,
}

#[derive(Default)]
pub struct Roster {
    pub people: BTreeMap<String, Person>,
    /// Which layout it is, and how many students it has.
    pub account: String,
    /// At which depth the names were taken, unless a course system gave them.
    pub depth: Option<usize>,
    /// A case in which another depth would be right, and that depth.
    pub doubt: Option<(String, usize)>,
    /// The files that are nobody's.
    pub strays: Vec<String>,
}

impl Roster {
    /// At `depth` 0 it is all one student's; at 1, each folder or file at the top is a student's; and so on.
    pub fn new(
        collection: &Collection,
        depth: Option<usize>,
        sheet: &str,
        grader: &Grader,
    ) -> Self {
        let files: Vec<_> =
            collection.files.iter().filter(|file| !is_feedback(file)).cloned().collect();
        let reader = Reader { sheet: stem(sheet), grader };
        let export = if depth.is_none() { CourseExport::recognise(&files) } else { None };
        // A few files with a system's names do not make the other students' files nobody's.
        let export = export.filter(|export| {
            export.strays.iter().filter(|file| !reader.has_no_answer(file)).count()
                <= export.claims.len()
        });
        let (mut roster, layout) = match (export, depth) {
            (Some(export), _) => reader.of_export(export),
            (None, Some(depth)) => reader.at_depth(collection, files, depth),
            (None, None) => reader.by_shape(collection, files),
        };
        roster.account =
            format!("{}: {layout}; {}", collection.name, counted(roster.people.len(), "student"));
        roster
    }
}

struct Reader<'a> {
    /// Its name, without the ending.
    sheet: &'a str,
    grader: &'a Grader<'a>,
}

impl Reader<'_> {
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
        // An answer that came by mail may have been put among them. It is nobody else's.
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

    /// Goes into outer folders for as long as there is just one.
    fn by_shape(&self, collection: &Collection, files: Vec<HandedFile>) -> (Roster, String) {
        let mut inside: Vec<_> = files.iter().collect();
        let mut outer = 0;
        loop {
            let (below, beside): (Vec<&HandedFile>, Vec<_>) =
                inside.iter().partition(|file| file.path.len() > outer + 1);
            let is_lone = below.iter().all(|file| file.path[outer] == below[0].path[outer]);
            if below.is_empty() || !is_lone {
                break;
            }
            // Beside one student's folder, a file with no answer may be another student's.
            let holds_class = !self.seem_one_students(&below, outer + 1);
            let is_stray = |file: &&HandedFile| {
                self.is_paperwork(file) || (holds_class && self.has_no_answer(file))
            };
            if !beside.iter().all(is_stray) {
                break;
            }
            inside = below;
            outer += 1;
        }
        let is_one = self.seem_one_students(&inside, outer);
        let several = inside.len() > 1;
        let folder = inside.first().map_or(String::new(), |file| file.path[..outer].join("/"));
        let (depth, doubt) = match outer {
            0 if is_one && several => (1, Some(("these files are all one student's".into(), 0))),
            0 => (1, None),
            _ if is_one => (1, Some((format!("\"{folder}\" holds a class"), outer + 1))),
            _ => (outer + 1, Some((format!("\"{folder}\" is one student's"), outer))),
        };
        let (mut roster, layout) = self.at_depth(collection, files, depth);
        let crowded =
            roster.people.iter().find(|(_, person)| self.seem_several_students(&person.files));
        let crowded =
            crowded.map(|(name, _)| (format!("\"{name}\" holds several students"), depth + 1));
        roster.doubt = crowded.or(doubt);
        (roster, layout)
    }

    fn at_depth(
        &self,
        collection: &Collection,
        files: Vec<HandedFile>,
        depth: usize,
    ) -> (Roster, String) {
        let mut roster = Roster { depth: Some(depth), ..Roster::default() };
        let is_stray = |file: &HandedFile| match file.path.len().cmp(&depth) {
            _ if collection.is_one_file => false,
            Ordering::Less => self.has_no_answer(file),
            Ordering::Equal => self.is_paperwork(file),
            Ordering::Greater => false,
        };
        let (strays, files): (Vec<_>, Vec<_>) = files.into_iter().partition(is_stray);
        roster.strays = strays.iter().map(HandedFile::shown).collect();
        let first = files.first().map_or(Vec::new(), |file| file.path.clone());
        let is_shared = |length: &usize| {
            files
                .iter()
                .all(|file| file.path.len() > *length && file.path.starts_with(&first[..*length]))
        };
        let outer = (0..depth.min(first.len())).rev().find(is_shared).unwrap_or(0);
        for file in files {
            let end = depth.min(file.path.len());
            let name =
                if depth == 0 { collection.name.clone() } else { file.path[outer..end].join("/") };
            let is_file = end == file.path.len() && !file.is_folder;
            let is_bundle = ["zip", "rtfd"].contains(&ending(&name).as_str());
            // In `john.smith` the surname is no ending.
            let has_ending = is_bundle || (is_file && has_known_ending(file.name()));
            let name = if has_ending { stem(&name).into() } else { name };
            roster.people.entry(name).or_default().files.push(file);
        }
        for name in roster.people.keys().cloned().collect::<Vec<_>>() {
            let first = name
                .strip_suffix(')')
                .and_then(|rest| rest.rsplit_once('('))
                .map(|(first, _)| first.trim());
            if let Some(first) = first.filter(|first| roster.people.contains_key(*first)) {
                let note = format!("this may be another copy by {first}, who has a row too");
                roster.people.entry(name.clone()).or_default().notes.insert(note);
            }
        }
        let layout = match (depth, outer) {
            _ if collection.is_one_file => "one file".into(),
            (0, _) => "taken for one student's".into(),
            (1, _) => "each folder or file in it is taken for a student's".into(),
            _ if outer + 1 == depth => {
                format!(
                    "each folder or file in \"{}\" is taken for a student's",
                    first[..outer].join("/")
                )
            }
            _ => format!("each folder or file at depth {depth} is taken for a student's"),
        };
        (roster, layout)
    }

    /// The exercises that a file answers, rightly or not.
    fn labels(&self, file: &HandedFile) -> Vec<String> {
        let graded =
            file.text().map(|text| self.grader.grade(&text, false, &[])).unwrap_or_default();
        graded.into_iter().map(|graded| graded.label).collect()
    }

    /// The sheet, a handout, a list or a notice that lies among the students' files.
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
        self.labels(file).is_empty()
    }

    /// Whether it has the name that germane gives, perhaps as a copy.
    fn has_usual_name(&self, file: &HandedFile) -> bool {
        let name = file.name().to_lowercase();
        let rest = name.strip_prefix(&format!("{}.", self.sheet.to_lowercase())).unwrap_or(&name);
        let rest = stem(rest).strip_prefix("answers").map(|rest| rest.replace("copy", ""));
        rest.is_some_and(|rest| !rest.contains(char::is_alphabetic))
    }

    /// Answers files of different names, or in different folders.
    fn seem_several_students(&self, files: &[HandedFile]) -> bool {
        let mut owners = BTreeSet::new();
        let is_for_sheet = |file: &HandedFile| is_named_after(file.name(), self.sheet);
        let has_this_sheets = files.iter().any(|file| is_for_sheet(file) == Some(true));
        let is_for_another = |file| has_this_sheets && is_for_sheet(file) == Some(false);
        for file in
            files.iter().filter(|file| files.len() > 1 && !is_for_another(file) && has_labels(file))
        {
            owners.insert(&file.path[..file.path.len() - usize::from(self.has_usual_name(file))]);
        }
        owners.len() > 1
    }

    /// One file, copies of one answers file, or a file of its own for each of several exercises.
    fn seem_one_students(&self, files: &[&HandedFile], depth: usize) -> bool {
        if files.len() == 1 {
            return true;
        } else if files.iter().any(|file| file.path.len() > depth + 1) {
            return false;
        } else if files.iter().all(|file| self.has_usual_name(file)) {
            return true;
        }
        let mut answered = BTreeSet::new();
        files.iter().all(|file| {
            let is_single_answer = file.text().is_some() && !has_labels(file);
            is_single_answer && self.labels(file).into_iter().all(|label| answered.insert(label))
        })
    }
}

fn has_known_ending(name: &str) -> bool {
    const OF_TEXTS: &str = "txt text json rtf md markdown tex fitch proof answers ans out dat log";
    OF_TEXTS.split(' ').any(|known| known == ending(name)) || foreign_by_name(name).is_some()
}

fn has_labels(file: &HandedFile) -> bool {
    file.text().is_some_and(|text| {
        Answers::read(&text).is_ok_and(|answers| answers.all().next().is_some())
    })
}
