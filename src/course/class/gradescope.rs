//! Gradescope's export: a folder `submission_ID` for each submission, and the names in one YAML
//! file.
//!
//! ```text
//! submission_17:
//!   :submitters:
//!   - :name: Ann Lee
//!     :email: ann@example.org
//! ```
//!
//! The YAML is read as a stream of events, so that a damaged file still gives the names before the
//! damage.

use std::collections::BTreeMap;

use saphyr_parser::{Event, Parser};

use super::export::{Attribution, CourseExport, is_number};
use super::files::{Content, HandedFile, stem};

const METADATA: &str = "submission_metadata.yml";

/// Reads the files as Gradescope's export. No file is given an owner unless the YAML file is among
/// them.
pub fn export(files: &[HandedFile]) -> CourseExport {
    let mut export = CourseExport::new("Gradescope");
    let metadata = files.iter().filter(|file| file.name() == METADATA);
    // Without the metadata, such folders may be one student's own.
    if metadata.clone().next().is_none() {
        return export;
    }
    let mut submitters = BTreeMap::new();
    for text in metadata.filter_map(HandedFile::text) {
        submitters.extend(read_submitters(&text));
    }
    let mut without_files = submitters.clone();
    for file in files.iter().filter(|file| file.name() != METADATA) {
        let is_folder = |name: &str| stem(name).strip_prefix("submission_").is_some_and(is_number);
        let Some(key) =
            file.path.iter().find(|name| submitters.contains_key(*name) || is_folder(name))
        else {
            export.strays.push(file.clone());
            continue;
        };
        without_files.remove(key);
        let note = Some(format!("{METADATA} has no name for it"));
        let nameless = vec![Attribution { name: key.clone(), note, ..Attribution::default() }];
        let people = submitters.get(key).unwrap_or(&nameless);
        export.claims.extend(people.iter().map(|claim| (claim.clone(), file.clone())));
    }
    // Someone whose submission is listed but absent still gets a row in the gradebook, by way of an
    // empty folder.
    for (key, people) in without_files {
        let note = Some(format!("{key} is not in the export"));
        let nothing = HandedFile::known(vec![key], Content::Folder);
        for claim in people {
            export.claims.push((Attribution { note: note.clone(), ..claim }, nothing.clone()));
        }
    }
    export
}

/// Returns the people of each submission, by the name of its folder.
fn read_submitters(yaml: &str) -> BTreeMap<String, Vec<Attribution>> {
    let mut reader = MetadataReader::default();
    for (event, _) in Parser::new_from_str(yaml).map_while(Result::ok) {
        reader.take(event);
    }
    reader.submitters
}

/// A YAML mapping or list that has begun and not yet ended.
enum YamlLevel {
    /// A mapping, with the key whose value is being read. With `None`, a key comes next.
    Mapping(Option<String>),
    List,
}

#[derive(Default)]
struct MetadataReader {
    /// The levels around the next event, outermost first.
    levels: Vec<YamlLevel>,
    /// The name and id of the submitter who is being read.
    person: Attribution,
    /// The people who have been read, by submission.
    submitters: BTreeMap<String, Vec<Attribution>>,
}

impl MetadataReader {
    fn take(&mut self, event: Event) {
        match event {
            Event::MappingStart(..) => self.levels.push(YamlLevel::Mapping(None)),
            Event::SequenceStart(..) => self.levels.push(YamlLevel::List),
            Event::Scalar(text, ..) => {
                if let Some(YamlLevel::Mapping(key @ None)) = self.levels.last_mut() {
                    *key = Some(text.into());
                } else {
                    self.take_value(&text);
                    self.end_value();
                }
            }
            Event::MappingEnd | Event::SequenceEnd => {
                if let Some(submission) = self.submission() {
                    self.end_person(submission.to_owned());
                }
                self.levels.pop();
                self.end_value();
            }
            _ => self.end_value(),
        }
    }

    /// Returns the key of the submission, if the reader is directly within one of its submitters.
    fn submission(&self) -> Option<&str> {
        match &self.levels[..] {
            [
                YamlLevel::Mapping(Some(submission)),
                YamlLevel::Mapping(Some(list)),
                YamlLevel::List,
                YamlLevel::Mapping(_),
            ] if list.trim_start_matches(':') == "submitters" => Some(submission),
            _ => None,
        }
    }

    /// Keeps a value if it is a submitter's name, address or student id.
    fn take_value(&mut self, text: &str) {
        let is_null = ["", "~", "null"].contains(&text);
        if is_null || self.submission().is_none() {
            return;
        }
        let Some(YamlLevel::Mapping(Some(field))) = self.levels.last() else { return };
        match field.trim_start_matches(':') {
            "name" => self.person.name = text.into(),
            "email" => self.person.id = text.into(),
            "sid" if self.person.id.is_empty() => self.person.id = text.into(),
            _ => {}
        }
    }

    /// Notes that a value has ended, so that a mapping around it expects a key again.
    fn end_value(&mut self) {
        if let Some(YamlLevel::Mapping(key)) = self.levels.last_mut() {
            *key = None;
        }
    }

    /// Files the person who has been read under a submission, unless nothing is known of them.
    fn end_person(&mut self, submission: String) {
        let Attribution { name, id, .. } = std::mem::take(&mut self.person);
        if name.is_empty() && id.is_empty() {
            return;
        }
        let name = if name.is_empty() { id.clone() } else { name };
        // With no address or student id, two people of one name cannot be told from one who handed
        // in twice. They are then kept apart, by their submissions.
        let id = if id.is_empty() { submission.clone() } else { id };
        let person = Attribution { name, id, attempt: submission.clone(), note: None };
        self.submitters.entry(submission).or_default().push(person);
    }
}
